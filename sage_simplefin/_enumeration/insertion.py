"""The members of any class, by inserting a new maximum into those one size smaller."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate

from .._permutations.basics import Perm
from .work import Report, silent

# The most permutations held in memory at once.
MAX_STORED = 20_000_000
# A class with infinitely many simples grows at least like 2^n, so it is hopeless past this.
MAX_SIZE = 40


class TooManyMembers(Exception):
    """The members of one size would not fit in memory."""


class Level:
    """The members of one size, held as those one smaller with the places for the maximum."""

    def __init__(self, patterns: Sequence[Perm], size: int, sites: dict[bytes, int]) -> None:
        self._patterns = patterns
        self.size = size
        self._sites = sites
        self.count = sum(mask.bit_count() for mask in sites.values())
        self._index: tuple[list[bytes], list[int]] | None = None

    @classmethod
    def first(cls, patterns: Sequence[Perm]) -> Level:
        return cls(patterns, 1, {b"": int(all(len(pattern) > 1 for pattern in patterns))})

    def next(self, report: Report = silent) -> Level:
        """Return the members of the next size.

        If a new maximum completes a pattern of size k, it still does without one of any k
        other points. So the places allowed are those that k deletions all allow.
        """
        if self.count > MAX_STORED:
            raise TooManyMembers
        size, known = self.size, self._sites
        stage = f"members of size {size + 1}"
        longest = max((len(p) for p in self._patterns if len(p) <= size + 1), default=0)
        deletions = [
            (value, bytes(v - (v > value) for v in range(256)), bytes([value]))
            for value in range(max(0, size - longest), size - 1)
        ]
        forbidden: dict[bytes, int] = {}
        for pattern in self._patterns:
            if len(pattern) == size + 1:
                rest = bytes(value for value in pattern if value != size)
                forbidden[rest] = forbidden.get(rest, 0) | 1 << pattern.index(size)
        # Putting back the point at a position splits the place there in two.
        up_to = [(2 << position) - 1 for position in range(size)]
        maximum = bytes([size - 1])
        sites = {}
        for parent, places in known.items():
            for place in range(size):
                if places >> place & 1:
                    member = parent[:place] + maximum + parent[place:]
                    allowed = places & up_to[place] | places >> place << place + 1
                    for value, table, letter in deletions:
                        mask, at = known[member.translate(table, letter)], member.index(value)
                        allowed &= mask & up_to[at] | mask >> at << at + 1
                    sites[member] = allowed
            report(stage, 10)
        for member in forbidden.keys() & sites.keys():
            sites[member] &= ~forbidden[member]
        return Level(self._patterns, size + 1, sites)

    def unrank(self, rank: int) -> Perm:
        if self._index is None:
            totals = accumulate(mask.bit_count() for mask in self._sites.values())
            self._index = list(self._sites), [0, *totals]
        parents, before = self._index
        index = bisect(before, rank) - 1
        parent = parents[index]
        places = [place for place in range(self.size) if self._sites[parent] >> place & 1]
        place = places[rank - before[index]]
        return (*parent[:place], self.size - 1, *parent[place:])
