"""Random members of a class that holds a good share of all the permutations of a size."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import comb, factorial
from random import Random

from ..._support.permutations.basics import Perm
from ..._support.permutations.containment import avoids_all
from ..._support.work.limits import check_memory
from .bounds import Draw


def most_avoid(patterns: Sequence[Perm], size: int) -> bool:
    """Tell whether a permutation has, on average, at most one half of an occurrence of them."""
    means = (Fraction(comb(size, len(pattern)), factorial(len(pattern))) for pattern in patterns)
    return all(2 * total <= 1 for total in accumulate(means))


def by_shuffling(patterns: Sequence[Perm], size: int) -> Draw:
    """Return what shuffles until a permutation avoids the patterns."""
    check_memory(100 * size, f"a permutation of size {size:,}")

    def draw(rng: Random) -> Perm:
        while not avoids_all(member := tuple(rng.sample(range(size), size)), patterns):
            pass
        return member

    return draw
