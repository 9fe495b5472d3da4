"""Listing the involutions of any class, and no other member.

An occurrence of a pattern of size k lies in at most k cycles. So an involution with more cycles is
a member if k + 1 of the involutions with one cycle fewer are. Only the others are searched.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from ..._support.permutations.basics import Perm
from ..._support.permutations.batches import Array
from ..._support.permutations.containment import avoids_all
from ..._support.work.limits import TooLarge, check_total
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Computation, Task
from ..statistics import costs

# An entry is one byte.
_MAX_SIZE = 126
_ROWS_AT_ONCE = 1 << 15


def _keys(rows: Array) -> Array:
    """Return each row as a string, which has no zero byte. They sort as the rows do."""
    padded = np.hstack([rows + 1, np.ones((len(rows), 1), np.int8)])
    return padded.view(f"S{padded.shape[1]}")[:, 0]


def _with_a_cycle(rows: Array, place: int | None) -> Array:
    """Add a fixed point at the end, or a pair of the end and another place."""
    size = rows.shape[1] + 1 + (place is not None)
    if place is None:
        return np.insert(rows, size - 1, size - 1, axis=1)
    return np.insert(rows + (rows >= place), [place, size - 2], [size - 1, place], axis=1)


def _without(rows: Array, places: Array, width: int) -> Array:
    """Delete the cycle through a place of each row. All those cycles have ``width`` points."""
    first, second = places[:, None], rows[np.arange(len(rows)), places][:, None]
    lowered = rows - (rows > first) - (rows > second) * np.int8(width - 1)
    return lowered[(rows != first) & (rows != second)].reshape(len(rows), rows.shape[1] - width)


class InvolutionListing:
    """For patterns that are not empty. A level has the members of one size as rows, in order."""

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self._patterns, self._longest = patterns, max(map(len, patterns), default=0)
        self._levels: dict[int, Computation[Array]] = {}

    def levels(self, size: int) -> Task[list[Array]]:
        if size > _MAX_SIZE:
            raise TooLarge(f"listing involutions stops at size {_MAX_SIZE}")
        levels = [np.zeros((0, 0), np.int8), np.zeros((1, 0), np.int8)]
        for next_size in range(1, size + 1):
            start = partial(self._next_level, *levels[-2:])
            levels.append(
                (yield from self._levels.setdefault(next_size, Computation(start)).finish())
            )
            least = costs.least_continuation(list(map(len, levels[1:])), size)
            # A byte for each point, and a few copies.
            check_total(4 * least * size, f"the involutions of size {size}")
        return levels[1:]

    def _next_level(self, before: Array, last: Array) -> Task[Array]:
        size, known = last.shape[1] + 1, {1: _keys(last), 2: _keys(before)}
        meter, found = (
            Meter(f"listing the involutions of size {size}"),
            [np.zeros((0, size), np.int8)],
        )
        for smaller, place in [(last, None), *((before, place) for place in range(size - 1))]:
            for start in range(0, len(smaller), _ROWS_AT_ONCE):
                rows = _with_a_cycle(smaller[start : start + _ROWS_AT_ONCE], place)
                yield meter.step(50 + self._longest * (150 + len(rows) // 2))
                rows = self._with_member_deletions(rows, known)
                is_member = (rows >= np.arange(size)).sum(axis=1) > self._longest
                for row in np.flatnonzero(~is_member):
                    is_member[row] = avoids_all(tuple(rows[row].tolist()), self._patterns)
                    yield meter.step(costs.SEARCHING * len(self._patterns))
                found.append(rows[is_member])
        rows = np.concatenate(found)
        return rows[np.argsort(_keys(rows))]

    def _with_member_deletions(self, rows: Array, known: dict[int, Array]) -> Array:
        """Keep the rows that are members without each of their first cycles, beside the last."""
        for cycle in range(self._longest):
            is_start = (rows >= np.arange(rows.shape[1])) & (rows < rows.shape[1] - 1)
            is_chosen = is_start & (is_start.cumsum(axis=1) == cycle + 1)
            chosen, places = np.nonzero(is_chosen)
            is_fixed, is_kept = rows[chosen, places] == places, np.ones(len(rows), bool)
            for width, group in ((1, is_fixed), (2, ~is_fixed)):
                if group.any():
                    keys = _keys(
                        _without(rows[chosen[group]], places[group].astype(np.int8), width)
                    )
                    there = known[width].searchsorted(keys, "right") - known[width].searchsorted(
                        keys
                    )
                    is_kept[chosen[group]] = there > 0
            rows = rows[is_kept]
        return rows


def as_permutations(level: Array) -> Iterator[Perm]:
    starts = range(0, len(level), _ROWS_AT_ONCE)
    return chain.from_iterable(map(tuple, level[a : a + _ROWS_AT_ONCE].tolist()) for a in starts)
