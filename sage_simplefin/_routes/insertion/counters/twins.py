"""Runs of slots that a state cannot tell apart, and the state with more or fewer of them.

To *drop* a slot is to discard the gridded patterns that touch it. Neighbours are *twins* if
dropping either gives the same state, and a *run* is a maximal sequence of twins.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from ...._support.permutations.batches import Array
from ..states.gridded import NOTHING, Locator
from ..states.tables import Tables


class Twins:
    """For whole states."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._locators: dict[int, Locator] = {}
        self._sources: dict[Hashable, Array] = {}

    def runs(self, slots: int, state: bytes) -> list[range]:
        if slots < 2:
            return [range(slots)]

        def without_each() -> Array:
            kept = ([*range(slot), *range(slot + 1, slots)] for slot in range(slots))
            return np.array([self._keeping(slots, others) for others in kept])

        dropped = self._take(state, ("each", slots), without_each)
        starts = [0, *(1 + np.flatnonzero((dropped[1:] != dropped[:-1]).any(axis=1))).tolist()]
        return list(map(range, starts, [*starts[1:], slots]))

    def keep(self, slots: int, state: bytes, kept: Sequence[int]) -> bytes:
        """Drop all the other slots."""
        bits = self._take(state, (slots, *kept), lambda: self._keeping(slots, kept))
        return bytes(np.packbits(bits))

    def stretch(self, slots: int, state: bytes, run: range, length: int) -> bytes:
        """Lengthen a run that has a slot for each point of any gridded pattern."""

        def sources() -> Array:
            more = length - len(run)
            layout = self._tables.layout(slots + more)
            old = layout.slots
            inside = (old >= run.start) & (old < run.stop + more)
            # Only the order in which a pattern uses the slots of the run matters.
            fresh = inside & (np.diff(old, axis=0, prepend=NOTHING) != 0)
            packed = run.start + np.cumsum(fresh, axis=0) - 1
            new = np.where(inside, packed, old - more * (old >= run.stop))
            return self._places(slots, layout.shapes, new)

        return bytes(np.packbits(self._take(state, (slots, run, length), sources)))

    def _take(self, state: bytes, key: Hashable, sources: Callable[[], Array]) -> Array:
        if key not in self._sources:
            self._sources[key] = sources()
        # One byte more, for the bits that stand for no pattern.
        return np.unpackbits(np.frombuffer(state + bytes(1), np.uint8)).take(self._sources[key])

    def _keeping(self, slots: int, kept: Sequence[int]) -> Array:
        layout = self._tables.layout(len(kept))
        return self._places(slots, layout.shapes, np.array([*kept, NOTHING])[layout.slots])

    def _places(self, slots: int, shapes: Array, griddings: Array) -> Array:
        """Return the bit of each of some gridded patterns."""
        if slots not in self._locators:
            self._locators[slots] = Locator(slots, self._tables.layout(slots))
        return np.where(
            shapes == NOTHING, NOTHING, self._locators[slots].bits_of(shapes, griddings)
        )
