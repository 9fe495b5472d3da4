"""A finite set of permutations in a fixed order."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import permutations
from math import factorial

from ..._support.permutations.basics import Perm


class Ranking(ABC):
    """A bijection between the integers below ``count`` and some permutations."""

    count: int

    @abstractmethod
    def unrank(self, rank: int) -> Perm:
        """Return the member of a rank below ``count``."""

    @abstractmethod
    def rank(self, perm: Perm) -> int:
        """Return the rank of a permutation that is known to be a member."""

    def iterate(self) -> Iterator[Perm]:
        return map(self.unrank, range(self.count))

    def any_unrank(self, rank: int) -> Perm:
        """Like ``unrank``, in whichever order is the cheapest: enough for a random member."""
        return self.unrank(rank)


class SortedRanking(Ranking):
    """Permutations that are held in a list, in lexicographic order."""

    def __init__(self, perms: Sequence[Perm]) -> None:
        self._perms = perms
        self.count = len(perms)

    def unrank(self, rank: int) -> Perm:
        return self._perms[rank]

    def rank(self, perm: Perm) -> int:
        return bisect_left(self._perms, perm)

    def iterate(self) -> Iterator[Perm]:
        return iter(self._perms)


class AllPermutations(Ranking):
    """Every permutation of one size, in lexicographic order."""

    def __init__(self, size: int) -> None:
        self._size, self.count = size, factorial(size)

    def unrank(self, rank: int) -> Perm:
        digits = []
        for base in range(1, self._size + 1):
            rank, digit = divmod(rank, base)
            digits.append(digit)
        return tuple(map(list(range(self._size)).pop, reversed(digits)))

    def rank(self, perm: Perm) -> int:
        rank, unused = 0, list(range(self._size))
        for value in perm:
            digit = bisect_left(unused, value)
            rank = rank * len(unused) + digit
            del unused[digit]
        return rank

    def iterate(self) -> Iterator[Perm]:
        return permutations(range(self._size))
