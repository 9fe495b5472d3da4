"""Pattern containment in many short permutations at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ..work.reports import report
from .basics import Perm

# The search recurses on a pattern, and a batch compares every two columns.
MAX_SIZE = 127
_TRIES_OF_A_REPORT = 5_000

Array = Any


class Batch:
    """The rows of an array. A set of them is an integer, with a bit for each."""

    def __init__(self, rows: Array) -> None:
        self.count, self.size = rows.shape
        self.everyone, columns, self._tries = (1 << self.count) - 1, rows.T.copy(), 0
        # For two columns, the rows whose entry in the first is the less.
        self._less = [[0] * self.size for _ in columns]
        for left, right in combinations(range(self.size), 2):
            bits = np.packbits(columns[left] < columns[right], bitorder="little")
            self._less[left][right] = int.from_bytes(bits.tobytes(), "little")
            self._less[right][left] = self.everyone ^ self._less[left][right]

    def flags(self, chosen: int) -> Array:
        """Return for each row whether it is in a set."""
        packed = np.frombuffer(chosen.to_bytes(self.count // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=self.count, bitorder="little").astype(bool)

    def containing(self, patterns: Iterable[Perm], columns: Sequence[int], among: int) -> int:
        """Return the rows of a set whose entries in some columns contain one of the patterns."""
        found = 0
        for pattern in patterns:
            if len(pattern) <= len(columns) and found != among:
                found |= self._extend(_neighbours(pattern), [], columns, among ^ found)
        return found

    def _extend(
        self, neighbours: list[tuple[int, int]], used: list[int], free: Sequence[int], among: int
    ) -> int:
        """In the rows ``among``, the first points of a pattern occur in the columns ``used``."""
        if len(used) == len(neighbours):
            return among
        self._tries += 1
        if not self._tries % _TRIES_OF_A_REPORT:
            report("", _TRIES_OF_A_REPORT)
        (lower, higher), found = neighbours[len(used)], 0
        for index in range(len(free) + len(used) + 1 - len(neighbours)):
            column = free[index]
            rows = among if lower < 0 else among & self._less[used[lower]][column]
            rows = rows if higher < 0 else rows & self._less[column][used[higher]]
            if rows and (
                more := self._extend(neighbours, [*used, column], free[index + 1 :], rows)
            ):
                found, among = found | more, among ^ more
        return found


def _neighbours(pattern: Perm) -> list[tuple[int, int]]:
    """For each point, return the earlier ones that are next below and above it, or -1."""
    found = []
    for place, value in enumerate(pattern):
        order = [-1, *sorted(range(place + 1), key=pattern.__getitem__), -1]
        rank = 1 + sum(earlier < value for earlier in pattern[:place])
        found.append((order[rank - 1], order[rank + 1]))
    return found


def avoid_all(perms: Sequence[Sequence[int]], patterns: Iterable[Perm]) -> list[bool]:
    """Tell which of some sequences of one length contain none of the patterns."""
    if not perms:
        return []
    batch = Batch(np.array(perms, np.int32))
    return list(~batch.flags(batch.containing(patterns, range(batch.size), batch.everyone)))
