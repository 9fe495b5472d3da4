"""Moving a whole layer of packed states by one value, on several threads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from ....._support.permutations.batches import Array
from ....._support.work.limits import check_total, limits
from ....._support.work.scheduler import Task
from ....._support.work.threads import side_by_side
from ... import costs
from ...states.moves import ONE_POINT, Profile
from ...states.tables import Tables
from . import portable
from .circuits import Circuit, Wiring, find_starts, words_for
from .limbs import as_limbs, as_words, limbs_for, total

KERNEL: Any = portable
with suppress(ImportError):
    KERNEL = import_module(f"{__package__}.compiled")
HASH_MASK = 2**64 - 1


class Group:
    """The states of a layer that have one number of slots."""

    def __init__(self, words: int, limbs: int, expected: int) -> None:
        shards = costs.shards(expected, limits.threads, KERNEL is portable)
        self.table: portable.Table = KERNEL.Table(words, limbs, shards, HASH_MASK)
        self.is_indexed = True
        # Once counted: the ways to finish from each state by its number, and then a 0.
        self.completions: Array = None

    def __len__(self) -> int:
        return len(self.table)

    @property
    def nbytes(self) -> int:
        return len(self) * costs.row_bytes(self.table.words + self.table.limbs, self.is_indexed)

    def forget_index(self) -> None:
        self.table.forget_index()
        self.is_indexed = False

    def total(self) -> int:
        return sum(total(rows[:, self.table.words :]) for rows in self.table.pieces())

    def ways_on(self, states: list[bytes]) -> list[int]:
        found = self.table.find(as_words(states, self.table.words))
        return list(self.completions[found].tolist())


PackedLayer = dict[int, Group]


def pack(layer: Mapping[int, Mapping[bytes, int]]) -> PackedLayer:
    limbs = limbs_for(sum(sum(reached.values()) for reached in layer.values()))
    packed = {}
    for slots, reached in layer.items():
        if reached:
            words = words_for(len(next(iter(reached))))
            group = packed[slots] = Group(words, limbs, len(reached))
            group.table.add(
                np.hstack([as_words(reached, words), as_limbs(reached.values(), limbs)])
            )
            group.table.close()
    return packed


class Mover:
    """The circuits of one sweep. ``most_spare`` bounds the excess of each number of slots.

    With a ``profile``, a move inserts an interval, which takes ``extra`` values more than one.
    """

    def __init__(
        self,
        tables: Tables,
        most_spare: Callable[[int], int],
        profile: Profile = ONE_POINT,
        extra: int = 0,
    ) -> None:
        self._tables, self._meter, self._most_spare = tables, tables.meter, most_spare
        self._starts, self._extra = find_starts(tables, profile), extra
        self._wirings: dict[int, Wiring] = {}
        self._circuits: dict[tuple[int, int], dict[int, Circuit]] = {}
        # The most bytes that the layers have held at once.
        self.peak = 0

    def circuits(self, slots: int, excess: int) -> Task[dict[int, Circuit]]:
        """Return those of each gain."""
        tables, ample = self._tables, self._tables.ample + self._extra
        excess = min(excess, ample)
        if slots not in self._wirings:
            most = self._most_spare(slots)
            wires = tables.moved_bits(slots, most - self._extra)
            starts = sum(map(len, self._starts))
            yield self._meter.step(costs.wiring(wires, starts), 100 * wires)
            self._wirings[slots] = Wiring(tables, self._starts, slots, most, self._extra)
        if found := self._circuits.get((slots, excess)):
            return found
        made = {gain: self._wirings[slots].circuit(excess, gain) for gain in (-1, 0, 1)}
        found = {gain: circuit for gain, circuit in made.items() if circuit}
        self._meter.work += costs.circuits(sum(len(circuit.inputs) for circuit in found.values()))
        # Only those with ample values come again.
        if excess == ample:
            self._circuits[slots, excess] = found
        return found

    def advance(
        self, layer: PackedLayer, remaining: int, keep: bool, held: int
    ) -> Task[PackedLayer]:
        """Return the next layer. Unless this one is to be kept, it is used up."""
        # No state can be reached in more ways than there are moves out of this layer.
        moves = sum(4 * slots * group.total() for slots, group in layer.items())
        limbs = max([limbs_for(moves), *(group.table.limbs for group in layer.values())])
        following: PackedLayer = {}

        def absorb(circuits: dict[int, Circuit], slots: int, rows: Array) -> None:
            for gain, circuit in circuits.items():
                following[slots + gain].table.absorb(rows, circuit)

        for group in () if keep else layer.values():
            group.forget_index()
        for slots in sorted(layer):
            circuits = yield from self.circuits(slots, remaining - slots)
            for gain, circuit in circuits.items():
                if slots + gain not in following:
                    nearby = sum(len(layer.get(slots + gain + k, ())) for k in (-1, 0, 1))
                    following[slots + gain] = Group(circuit.target_words, limbs, nearby)
            yield from self.each(
                partial(absorb, circuits, slots), layer[slots].table.pieces(), circuits
            )
            # Now the memory is the same, in whatever order the rows came.
            for gain in circuits:
                following[slots + gain].table.close()
            groups = [*layer.values(), *following.values()]
            self.peak = max(self.peak, held + sum(group.nbytes for group in groups))
            check_total(self.peak, self._meter.stage)
            yield self._meter.step()
            if not keep:
                del layer[slots]
                if slots > 1:
                    following[slots - 1].forget_index()
        return {slots: group for slots, group in following.items() if len(group)}

    def count_back(self, layer: PackedLayer, later: PackedLayer, remaining: int) -> Task[None]:
        """Give each state of a layer the sum of the completions of its next states."""
        most = max((int(group.completions.max()) for group in later.values()), default=0)
        for slots, group in layer.items():
            kind = np.uint64 if 4 * slots * most < 2**64 else object
            circuits = yield from self.circuits(slots, remaining - slots)
            onward = [(later[slots + g], c) for g, c in circuits.items() if slots + g in later]

            def ways_on(rows: Array, onward: Any = onward, kind: Any = kind) -> Array:
                ways = np.zeros(len(rows), kind)
                for target, circuit in onward:
                    found = target.completions[target.table.targets(rows, circuit)]
                    ways += found.astype(kind, copy=False).sum(axis=1)
                return ways

            parts = yield from self.each(ways_on, group.table.pieces(), circuits)
            group.completions = np.concatenate([*parts, np.zeros(1, kind)])

    def each(
        self, function: Callable[[Array], Any], pieces: list[Array], circuits: dict[int, Circuit]
    ) -> Task[list[Any]]:
        """Apply a function to some rows, in parts, with a step for each round of threads.

        No thread outlives a round, so a task that is paused can be dropped or forked.
        """
        each = sum(costs.moving(len(c.letters), c.target_words) for c in circuits.values())
        parts = list(_cut(pieces, costs.rows_at_once(each, KERNEL is portable)))
        threads = costs.threads_for(each * sum(map(len, pieces)), limits.threads)
        results, done = [], 0
        for first in range(0, len(parts), per_round := costs.PARTS_PER_THREAD * threads):
            now = parts[first : first + per_round]
            before, done = done, done + sum(map(len, now))
            yield self._meter.step(int(each * done) - int(each * before))
            results += side_by_side(function, now, threads)
        return results


def _cut(pieces: list[Array], most: int) -> Iterator[Array]:
    for rows in pieces:
        yield from np.array_split(rows, -(-len(rows) // most))
