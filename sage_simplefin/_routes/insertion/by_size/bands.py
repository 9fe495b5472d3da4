"""One step of counting with counters, on long numbers held as digits in arrays.

A *band* is all the states with some range of slots, so its targets lie in it and its two
neighbours. Each state has a row of digits, from the lowest up. They have room for a sum of many.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._support.permutations.batches import Array
from .counted_states import Targets, spread


class _Sums:
    """Adds up some rows of a window for each source, a column of terms at a time."""

    def __init__(self, size: int, sources: Array) -> None:
        degrees = np.bincount(sources, minlength=size)
        # The sources with the most terms have the first rows, so a column is for some first ones.
        self.row_of = np.argsort(np.argsort(-degrees, kind="stable")).astype(np.int32)
        by_source, choices = np.argsort(sources, kind="stable"), spread(degrees)[1]
        self._order = by_source[np.lexsort([self.row_of[sources[by_source]], choices])]
        self._cuts = np.bincount(choices).cumsum()[:-1]

    def connect(self, terms: Array) -> None:
        self._columns = np.split(terms[self._order].astype(np.int32), self._cuts)
        del self._order

    def put(self, window: Array, sums: Array) -> None:
        first, *others = self._columns
        sums[: len(first)], sums[len(first) :] = window.take(first, axis=0), 0
        for column in others:
            sums[: len(column)] += window.take(column, axis=0)


class Band:
    """The moves of some states, by the rows of a *window*.

    That has the rows of three bands, a row of zeros, and the sum of each segment and each bundle.
    """

    def __init__(self, size: int, targets: Targets) -> None:
        sources, self._keys, segments, sharers, self._shared = targets
        self._line_keys, starts, stops = segments.laid_out()
        self._starts, self._stops = starts.astype(np.int32), stops.astype(np.int32)
        sources = np.concatenate([sources, segments.sources])
        self._is_bundled, bundles = sources >= size, int(self._shared.max(initial=-1)) + 1
        self._bundles = _Sums(bundles, sources[self._is_bundled] - size)
        self._states = _Sums(size, np.concatenate([sources[~self._is_bundled], sharers]))
        self.size, self.row_of = size, self._states.row_of
        self.moves = len(sources) + len(sharers) + len(self._line_keys) + 2 * len(starts)
        lengths = np.concatenate([np.ones(len(self._keys)), stops - starts])
        terms = np.bincount(sources, lengths, size + bundles)
        terms = terms[:size] + np.bincount(sharers, terms[size + self._shared], size)
        self.most_terms = int(terms.max(initial=1))

    def connect(self, keys: Array, rows: Array) -> None:
        """Take the keys of the window in order, and the row of each."""

        def rows_of(sought: Array) -> Array:
            # A state that is not there has too many slots to matter.
            places = keys.searchsorted(sought)
            is_there = keys.take(places, mode="clip") == sought
            return np.where(is_there, rows.take(places, mode="clip"), len(keys)).astype(np.int32)

        first_segment, first_bundle = len(keys) + 1, len(keys) + 1 + len(self._starts)
        terms = np.concatenate([rows_of(self._keys), np.arange(first_segment, first_bundle)])
        self._bundles.connect(terms[self._is_bundled])
        shared = first_bundle + self._bundles.row_of[self._shared]
        self._states.connect(np.concatenate([terms[~self._is_bundled], shared]))
        # A first row of zeros starts the running sum.
        self._lines = np.append(np.int32(len(keys)), rows_of(self._line_keys))
        del self._keys, self._line_keys, self._is_bundled, self._shared

    def step(self, neighbours: Sequence[Array], bits: int) -> Array:
        """Return the sum over the moves of each state, given the digits of the three bands."""
        return _carried(self.sums(neighbours), bits)

    def sums(self, neighbours: Sequence[Array]) -> Array:
        """Like ``step``, with each column by itself."""
        digits = max(part.shape[1] for part in neighbours)
        first_segment, filled = sum(map(len, neighbours)) + 1, 0
        first_bundle = first_segment + len(self._starts)
        window = np.empty((first_bundle + len(self._bundles.row_of), digits), np.uint64)
        for part in (*neighbours, np.zeros((1, 0), np.uint64)):
            rows, filled = window[filled : filled + len(part)], filled + len(part)
            rows[:, : part.shape[1]], rows[:, part.shape[1] :] = part, 0
        if len(self._starts):
            # A running sum may overflow, but the difference of two is right.
            running = window.take(self._lines, axis=0)
            running.cumsum(axis=0, out=running)
            ends = running.take(self._stops, axis=0), running.take(self._starts, axis=0)
            np.subtract(*ends, out=window[first_segment:first_bundle])
        if len(window) > first_bundle:
            self._bundles.put(window, window[first_bundle:])
        self._states.put(window, sums := np.empty((self.size, digits), np.uint64))
        return sums


def digit_bits(bands: Sequence[Band]) -> int:
    """A digit stays below twice its base, so the sum of all the targets of a state fits."""
    return 63 - max(band.most_terms for band in bands).bit_length()


def _carried(sums: Array, bits: int) -> Array:
    carries = sums >> np.uint64(bits)
    sums &= np.uint64((1 << bits) - 1)
    if carries[:, -1].any():
        sums = np.hstack([sums, np.zeros((len(sums), 1), np.uint64)])
        sums[:, 1:] += carries
    else:
        # No last digit has a carry to pass to the next row.
        sums.reshape(-1)[1:] += carries.reshape(-1)[:-1]
    return sums[:, :-1] if sums.shape[1] > 1 and not sums[:, -1].any() else sums


def as_integers(digits: Array, bits: int) -> Array:
    numbers = digits[:, -1].astype(object)
    for column in digits.T[-2::-1]:
        numbers = (numbers << bits) + column.astype(object)
    return numbers
