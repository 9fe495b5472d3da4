"""Counting any class up to a size, by running its states one value at a time.

A *layer* has the states after some values, each with its number of ways. The first layers are
dictionaries. Once they are large enough to pay for circuits, they are packed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...._support.permutations.basics import Perm
from ...._support.work.limits import check_total
from ...._support.work.scheduler import Task
from .. import costs
from ..states.gridded import Locator
from ..states.moves import Moves
from ..states.states import FREE_STATE, States
from ..words import gain_of
from .packed import layers as packed
from .packed import portable
from .packed.layers import Mover, PackedLayer


class PlainGroup(dict[bytes, int]):
    """The states of a layer that have one number of slots."""

    @property
    def nbytes(self) -> int:
        return len(self) * (130 + len(next(iter(self), b"")))

    def total(self) -> int:
        return sum(self.values())

    def ways_on(self, states: list[bytes]) -> list[int]:
        return [self.get(state, 0) for state in states]


PlainLayer = dict[int, PlainGroup]
# Is given the list of counts of a run as it starts. The list grows, and is right at any time.
NoteCounts = Callable[[list[int]], None]


def _bytes(layer: PlainLayer | PackedLayer) -> int:
    return sum(group.nbytes for group in layer.values())


class Sweep:
    """A run to one size. If it is kept, the layers are there by the number of values to come."""

    def __init__(self, states: States, size: int, keep: bool) -> None:
        self.states, self.size, self.counts, self._keep = states, size, [1], keep
        self.plain: dict[int, PlainLayer] = {}
        self.packed: dict[int, PackedLayer] = {}
        self._meter, self.direction = states.meter, states.direction
        self._mover: Mover | None = None
        # The bytes of the layers that are kept, and the most that all have held at once.
        self._kept = self.peak = 0

    def most_spare(self, slots: int) -> int:
        """Return the greatest excess of a state with that many slots, which took values too."""
        return self.size - 2 * slots + 1

    def _moves(self, slots: int, remaining: int) -> Task[Moves]:
        return self.states.tables.moves(slots, self.most_spare(slots) if remaining > slots else 0)

    def run(self) -> Task[None]:
        layer, remaining = {1: PlainGroup({FREE_STATE: 1})}, self.size
        while remaining and not self._is_worth_packing(layer):
            self._begin(layer)
            following = yield from self._advance(layer, remaining)
            if self._keep:
                self.plain[remaining], self._kept = layer, self._kept + _bytes(layer)
            layer, remaining = self._without_the_end(following), remaining - 1
        if remaining:
            yield from self._run_packed(packed.pack(layer), remaining)
        yield self._meter.step()

    def _run_packed(self, layer: PackedLayer, first: int) -> Task[None]:
        self._mover = mover = Mover(self.states.tables, self.most_spare)
        for remaining in range(first, 0, -1):
            self._begin(layer)
            following = yield from mover.advance(layer, remaining, self._keep, self._kept)
            if self._keep:
                self.packed[remaining] = layer
                # Each state will get a word for its completions.
                self._kept += _bytes(layer) + 8 * sum(map(len, layer.values()))
            self.counts.append(following.pop(0).total() if 0 in following else 0)
            layer = following
        self.peak = max(self.peak, mover.peak)

    def _is_worth_packing(self, layer: PlainLayer) -> bool:
        is_large = sum(map(len, layer.values())) >= costs.PACKED_STATES
        return is_large and Locator.can_serve(self.states.tables.shapes, self.size // 2 + 2)

    def _begin(self, layer: PlainLayer | PackedLayer) -> None:
        number, value = sum(map(len, layer.values())), len(self.counts)
        self._meter.stage = f"counting to size {self.size}, with {number:,} states at value {value}"
        if packed.KERNEL is portable:
            self._meter.stage += " (not compiled)"

    def _without_the_end(self, layer: PlainLayer) -> PlainLayer:
        self.counts.append(layer.pop(0, PlainGroup()).total())
        return layer

    def _advance(self, layer: PlainLayer, remaining: int) -> Task[PlainLayer]:
        """Add the ways to each live state to each of its next states."""
        following: PlainLayer = defaultdict(PlainGroup)
        for slots, reached in layer.items():
            targets: list[PlainGroup] = []
            for state, ways in reached.items():
                if not self.states.alive[slots].knows_alive(state) and not (
                    yield from self.states.survives(slots, state)
                ):
                    continue
                if not targets:
                    moves = yield from self._moves(slots, remaining)
                    letters, cut = moves.cutter(remaining - slots)
                    targets = [following[slots + gain_of(letter)] for letter in letters]
                for target, key in zip(targets, cut(moves.apply(state))):
                    target[key] = target.get(key, 0) + ways
                self._meter.work += len(targets)
                if self._meter.is_due():
                    self.peak = max(self.peak, self._kept + _bytes(layer) + _bytes(following))
                    check_total(self.peak, self._meter.stage)
                    yield self._meter.step()
        return dict(following)

    def count_completions(self) -> Task[Sweep]:
        """Give each state of a sweep that was kept the ways to finish from it."""
        if self._mover:
            self.packed[0] = packed.pack({0: {FREE_STATE: 1}})
            self.packed[0][0].completions = np.array([1, 0], np.uint64)
        else:
            self.plain[0] = {0: PlainGroup({FREE_STATE: 1})}
        for remaining in range(1, self.size + 1):
            self._meter.stage = f"ranking by merged states, {remaining} values"
            layer = self.packed.get(remaining) or self.plain.get(remaining, {})
            # ``branches`` cannot pause, so it must find its tables ready.
            for slots in layer:
                yield from self._moves(slots, remaining)
            if self._mover and remaining in self.packed:
                later = self.packed[remaining - 1]
                yield from self._mover.count_back(self.packed[remaining], later, remaining)
                continue
            for slots, reached in self.plain[remaining].items():
                for state in reached:
                    is_alive = self.states.alive[slots].knows_alive(state)
                    options = self.branches(remaining, slots, state) if is_alive else ()
                    reached[state] = sum([ways for _, _, ways in options])
                    self._meter.work += slots
                    yield from self._meter.pause()
        return self

    def branches(
        self, remaining: int, slots: int, state: bytes
    ) -> Iterator[tuple[int, bytes, int]]:
        """Yield each letter from a state, with its next state and the ways to finish from that."""
        excess = self.most_spare(slots) if remaining > slots else 0
        moves = self.states.tables.made(slots, excess)
        letters, cut = moves.cutter(remaining - slots)
        targets, gains = cut(moves.apply(state)), list(map(gain_of, letters))
        later = self.packed.get(remaining - 1) or self.plain.get(remaining - 1, {})
        ways = {
            gain: iter(
                later[slots + gain].ways_on([t for t, g in zip(targets, gains) if g == gain])
            )
            for gain in set(gains)
            if slots + gain in later
        }
        return zip(letters, targets, [next(ways[gain]) if gain in ways else 0 for gain in gains])


def sweep(
    patterns: Sequence[Perm], direction: str, size: int, keep: bool, note: NoteCounts | None = None
) -> Task[Sweep]:
    states = yield from States.of(patterns, direction, f"counting to size {size} by merged states")
    found = Sweep(states, size, keep)
    if note:
        note(found.counts)
    yield from found.run()
    return found
