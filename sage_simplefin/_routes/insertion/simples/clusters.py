"""The clusters of the signed sum for the simples, by their profiles.

The sum is over the members of a class, each cut into *clusters*. One is a rising or a falling run
of size m, with the sign (-1)^(m-1), or a simple, with the sign -1. All cancel but the member of
size 1. The page on the simples in the manual has the proof.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import isqrt
from typing import NamedTuple, TypeVar

import numpy as np

from ...._series.modular import Lift, coprime_below
from ...._support.permutations.basics import Perm, by_size, is_monotone, standardize
from ...._support.permutations.batches import Array
from ...._support.permutations.containment import avoids_all, contains
from ...._support.work.scheduler import Step, Task
from .. import costs
from ..states.moves import ONE_POINT, Profile
from ..words import turn

Basis = tuple[Perm, ...]
# What is known about the simples of a class: their counts, or their series.
_Simples = TypeVar("_Simples")
LEAST_SIMPLE = 4
_STAGE = "the profiles of the simples"


class Run(NamedTuple):
    """The rising or the falling runs with one profile. The last ones may have no end."""

    profile: Profile
    first: int
    last: int | None


def _blocks(pattern: Perm) -> Iterator[Perm]:
    for first, low in enumerate(pattern):
        high = low
        for last in range(first + 1, len(pattern) - (not first)):
            low, high = min(low, pattern[last]), max(high, pattern[last])
            if high - low == last - first:
                yield standardize(pattern[first : last + 1])


def _is_in_every_simple(block: Perm) -> bool:
    return len(block) < LEAST_SIMPLE and block not in ((0, 1, 2), (2, 1, 0))


def full_profile(basis: Basis) -> Task[Profile]:
    """Return all the proper blocks of a minimal basis."""
    found: set[Perm] = set()
    for pattern in basis:
        yield Step(_STAGE, costs.blocks(len(pattern)))
        found.update(_blocks(pattern))
    return frozenset(found)


def runs(basis: Basis, full: Profile) -> list[Run]:
    """Return those in the class, which must have a member of size 1. The point comes first."""
    found = [Run(ONE_POINT, 1, 1)]
    for is_rising in (True, False):
        blocks = by_size(block for block in full if is_monotone(block, is_rising))
        longest = next((len(p) - 1 for p in basis if is_monotone(p, is_rising)), None)
        # A block of a block is a block, so theirs are the sizes from 2 on.
        found += [Run(frozenset(blocks[: len(b) - 1]), len(b), len(b)) for b in blocks[:-1]]
        if longest != 1:
            found.append(Run(frozenset(blocks), max(2, len(blocks) + 1), longest))
    return found


def lower_profiles(
    basis: Basis, full: Profile, simples_of: Callable[[Basis], Task[_Simples | None]]
) -> Task[dict[Profile, _Simples]]:
    """For each profile but the full one, return the simples with that one or a part of it.

    They are those of a subclass, which are ``None`` if there are none. Those are left out, and the
    others come from the least profile up.
    """
    found: dict[Profile, _Simples] = {}
    queue, seen = [full], {full}
    for profile in queue:
        for block in by_size(profile):
            yield Step(_STAGE, 5 * len(profile) * len(block))
            lower = profile - {block}
            if lower in seen or _is_in_every_simple(block):
                continue
            if any(contains(other, block) for other in lower):
                continue
            seen.add(lower)
            patterns = by_size([*basis, *(full - lower)])
            yield Step(_STAGE, 5 * len(patterns) * sum(map(len, patterns)))
            minimal = tuple(p for k, p in enumerate(patterns) if avoids_all(p, patterns[:k]))
            if (simples := (yield from simples_of(minimal))) is not None:
                found[lower] = simples
                queue.append(lower)
    return dict(reversed(found.items()))


def turned(profile: Profile, direction: str) -> Profile:
    return frozenset(turn(profile, direction))


class Clusters(NamedTuple):
    """For each profile, the sum of the signs of its clusters of each size: its *weights*.

    The simples of the class are still to be taken from the weights of the ``full`` one.
    """

    weights: dict[Profile, list[int]]
    full: Profile
    # No size has more simples.
    bound: int

    @classmethod
    def of(
        cls, basis: Basis, size: int, bound: int, counts_of: Callable[[Basis], Task[list[int]]]
    ) -> Task[Clusters]:
        """``counts_of`` gives the numbers of simples of a subclass, to that size."""

        def if_any(subclass: Basis) -> Task[list[int] | None]:
            counts = yield from counts_of(subclass)
            return counts if any(counts) else None

        full = yield from full_profile(basis)
        exactly: dict[Profile, list[int]] = {}
        for profile, counts in (yield from lower_profiles(basis, full, if_any)).items():
            parts = [row for lower, row in exactly.items() if lower < profile]
            yield Step(_STAGE, len(exactly) + size * len(parts) // 10)
            exactly[profile] = [total - sum(others) for total, *others in zip(counts, *parts)]
        weights: dict[Profile, list[int]] = defaultdict(lambda: [0] * (size + 1))
        for profile, first, last in runs(basis, full):
            for length in range(first, 1 + min(size, last or size)):
                weights[profile][length] += (-1) ** (length - 1)
        for profile, counts in exactly.items():
            for length, count in enumerate(counts):
                weights[profile][length] -= count
                weights[full][length] += count
        kept = {profile: row for profile, row in weights.items() if any(row)}
        return cls(kept | {full: weights[full]}, full, max(1, bound))


class Residues:
    """The weights of one run modulo some numbers. It finds the simples size by size.

    The profiles are numbered, and turned to its direction.
    """

    def __init__(self, clusters: Clusters, direction: str, size: int) -> None:
        weights, full, bound = clusters
        # A sum of one product for each size fits in a word.
        self._moduli = coprime_below(min(2**31, isqrt(2**64 // (size + 1))), bound)
        self.moduli = np.array(self._moduli, np.uint64)
        self.profiles = [turned(profile, direction) for profile in weights]
        self._full = list(weights).index(full)
        # By profile, size and modulus.
        self.weights = np.array(
            [[self._of(weight) for weight in row[: size + 1]] for row in weights.values()]
        )
        # For each profile, the sizes at which its weight may be other than 0.
        self.sizes = []
        for profile, row in weights.items():
            sizes = [length for length, weight in enumerate(row) if weight]
            if profile == full:
                sizes += [LEAST_SIMPLE, max(size, LEAST_SIMPLE)]
            # A cluster is as long as its blocks, whatever the simples turn out to be.
            self.sizes.append(range(max([min(sizes), *map(len, profile)]), max(sizes) + 1))
        self.counts = [0]

    def _of(self, number: int) -> Array:
        return np.array([number % modulus for modulus in self._moduli], np.uint64)

    def settle(self, total: Array) -> None:
        """Take the sum for the next size, which lacks only the simples that are one cluster."""
        size, lift, weights = len(self.counts), Lift(1), self.weights[self._full]
        if size < self.sizes[self._full].start:
            # No move has brought this term, since no cluster of the full profile is so short.
            total = total + weights[size]
        for residue, modulus in zip(total.tolist(), self._moduli):
            lift.add([residue], modulus)
        count = lift.residues[0] - (size == 1)
        if count and size < LEAST_SIMPLE:
            raise ArithmeticError("the signed sum does not cancel; please report this")
        self.counts.append(count)
        weights[size] = (weights[size] + self._of(-count)) % self.moduli
