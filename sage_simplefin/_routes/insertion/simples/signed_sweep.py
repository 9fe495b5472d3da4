"""The signed sum for the simples, by merged states.

A row has a state, and then its signed number of ways modulo each of some numbers. Those are so
small that a table never carries from one to the next. Each layer is moved once by each profile.
What results then waits, and joins every later layer with the weight of the size in between.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.work.limits import check_total
from ...._support.work.scheduler import Task
from .. import costs
from ..by_size.foresight import cheapest
from ..by_size.packed.circuits import words_for
from ..by_size.packed.layers import Group, Mover
from ..by_size.packed.limbs import as_words
from ..by_size.sweep import Sweep, sweep
from ..states.gridded import Locator
from ..states.states import DEAD, States, distinct_directions
from ..words import DIRECTIONS, gain_of
from .clusters import Clusters, Residues

# Pieces are joined until they have this many rows.
_ROWS_AT_ONCE = 100_000
# The rows with each number of slots.
_Layer = dict[int, list[Array]]


class _Moved(NamedTuple):
    """The states after a cluster of one profile, which came after so many values."""

    profile: int
    values: int
    slots: int
    rows: Array


class SignedSweep:
    def __init__(self, states: States, clusters: Clusters, size: int) -> None:
        self._states, self._tables, self._meter = states, states.tables, states.meter
        self.direction, self._size, self.peak = states.direction, size, 0
        self._residues = Residues(clusters, self.direction, size)
        self.counts, self._limbs = self._residues.counts, len(self._residues.moduli)
        self._waiting: list[_Moved] = []
        self._movers: list[Mover] = []

    @classmethod
    def of(
        cls, basis: Sequence[Perm], clusters: Clusters, direction: str, size: int
    ) -> Task[SignedSweep]:
        states = yield from States.of(basis, direction, f"counting the simples to size {size}")
        found = cls(states, clusters, size)
        yield from found._run()
        return found

    def _run(self) -> Task[None]:
        stage, words = self._meter.stage, words_for(self._length(1, 0))
        layer = {1: [np.array([[0] * words + [1] * self._limbs], np.uint64)]}
        for values in range(self._size):
            number = sum(len(rows) for pieces in layer.values() for rows in pieces)
            self._meter.stage = f"{stage}, with {number:,} states at value {values + 1}"
            if number >= costs.PACKED_STATES and not self._movers:
                self._make_movers()
            yield from self._move(layer, values)
            layer = yield from self._gather(values + 1)

    def _length(self, slots: int, values: int) -> int:
        """Return the bytes of a state after that many values."""
        return self._tables.length(slots, self._size - values - slots)

    def _most_spare(self, slots: int) -> int:
        return self._size - 2 * slots + 1

    def _make_movers(self) -> None:
        if Locator.can_serve(self._tables.shapes, self._size // 2 + 2):
            self._movers = [
                Mover(self._tables, self._most_spare, profile, sizes.start - 1)
                for profile, sizes in zip(self._residues.profiles, self._residues.sizes)
            ]

    def _move(self, layer: _Layer, values: int) -> Task[None]:
        """Use up a layer."""
        for profile, sizes in enumerate(self._residues.sizes):
            after, groups = values + sizes.start, {}
            for slots in range(min(max(layer, default=-2) + 1, self._size - after) + 1):
                nearby = sum(len(rows) for k in (-1, 0, 1) for rows in layer.get(slots + k, ()))
                groups[slots] = Group(words_for(self._length(slots, after)), self._limbs, nearby)
            for slots, pieces in layer.items():
                if slots - 1 in groups:
                    move = self._by_circuits if self._movers else self._by_masks
                    yield from move(pieces, slots, values, profile, groups)
                    self._check(layer, groups)
            for slots in list(groups):
                reduced = self._reduced(groups.pop(slots))
                self._waiting += [_Moved(profile, values, slots, rows) for rows in reduced]
        layer.clear()

    def _by_circuits(
        self, pieces: list[Array], slots: int, values: int, profile: int, groups: dict[int, Group]
    ) -> Task[None]:
        mover = self._movers[profile]
        circuits = yield from mover.circuits(slots, self._size - values - slots)

        def absorb(rows: Array) -> None:
            for gain, circuit in circuits.items():
                groups[slots + gain].table.absorb(rows, circuit)

        yield from mover.each(absorb, pieces, circuits)

    def _by_masks(
        self, pieces: list[Array], slots: int, values: int, profile: int, groups: dict[int, Group]
    ) -> Task[None]:
        states, length = self._states, self._length(slots, values)
        excess = self._size - values - slots
        for rows in pieces:
            alive = {}
            for place, row in enumerate(rows.astype("<u8", copy=False)):
                state = row.tobytes()[:length]
                if states.alive[slots].knows_alive(state) or (
                    yield from states.survives(slots, state)
                ):
                    alive[place] = state
            if not alive:
                continue
            moves = yield from self._tables.moves(slots, self._most_spare(slots) if excess else 0)
            moves = moves.of_interval(self._residues.profiles[profile])
            letters, cut = moves.cutter(excess + 1 - self._residues.sizes[profile].start)
            targets: dict[int, dict[bytes, list[int]]] = defaultdict(lambda: defaultdict(list))
            by_letter = [targets[slots + gain_of(letter)] for letter in letters]
            for place, state in alive.items():
                for sources, key in zip(by_letter, cut(moves.apply(state))):
                    sources[key].append(place)
                self._meter.work += len(letters)
                yield from self._meter.pause()
            for after, sources in targets.items():
                table = groups[after].table
                keys = as_words(sources, table.words).repeat(list(map(len, sources.values())), 0)
                places = [place for some in sources.values() for place in some]
                table.add(np.hstack([keys, rows[places, -self._limbs :]]))
                self._meter.work += costs.weighing(len(keys), keys.shape[1])

    def _gather(self, values: int) -> Task[_Layer]:
        """Return the layer after that many values, and find the simples of that size."""
        residues, layer = self._residues, {}
        self._waiting = [
            moved
            for moved in self._waiting
            if moved.slots <= self._size - values
            and values - moved.values < residues.sizes[moved.profile].stop
        ]
        due: dict[int, list[_Moved]] = defaultdict(list)
        for moved in self._waiting:
            if values - moved.values in residues.sizes[moved.profile]:
                due[moved.slots].append(moved)
        # The simples of this size are clusters too, so the end comes first.
        ends = yield from self._weighed(due.pop(0, []), 0, values)
        total = sum((rows[:, -self._limbs :].sum(axis=0) for rows in ends), 0 * residues.moduli)
        residues.settle(total)
        for slots in sorted(due):
            if pieces := (yield from self._weighed(due[slots], slots, values)):
                layer[slots] = pieces
                self._check(layer, {})
        return layer

    def _weighed(self, due: list[_Moved], slots: int, values: int) -> Task[list[Array]]:
        residues, length = self._residues, self._length(slots, values)
        words = words_for(length)
        group = Group(words, self._limbs, sum(len(moved.rows) for moved in due))
        # A state with fewer values to come is the beginning of one with more.
        mask = as_words([b"\xff" * length], words)
        for moved in due:
            weight = residues.weights[moved.profile, values - moved.values]
            if weight.any():
                yield self._meter.step(costs.weighing(len(moved.rows), words + self._limbs))
                ways = moved.rows[:, -self._limbs :] * weight % residues.moduli
                group.table.add(np.hstack([moved.rows[:, :words] & mask, ways]))
        return self._reduced(group)

    def _reduced(self, group: Group) -> list[Array]:
        """Return the rows of a table, without the dead ones and those whose ways have cancelled."""
        group.table.close()
        group.forget_index()
        found = []
        for rows in _joined(group.table.pieces()):
            ways = rows[:, -self._limbs :] % self._residues.moduli
            kept = ways.any(axis=1) & (rows[:, 0] & np.uint64(DEAD) == 0)
            if len(rows := rows[kept]):
                rows[:, -self._limbs :] = ways[kept]
                found.append(rows)
            self._meter.work += costs.weighing(len(kept), rows.shape[1])
        return found

    def _check(self, layer: _Layer, groups: dict[int, Group]) -> None:
        held = sum(rows.nbytes for pieces in layer.values() for rows in pieces)
        held += sum(moved.rows.nbytes for moved in self._waiting)
        self.peak = max(self.peak, held + sum(group.nbytes for group in groups.values()))
        check_total(self.peak, self._meter.stage)


def by_merged_states(
    basis: Sequence[Perm], clusters: Callable[[int], Task[Clusters]], size: int
) -> Task[list[int]]:
    """The trials count the class itself, which has the same states and needs no subclass."""

    def run(direction: str, to: int) -> Task[Sweep | SignedSweep]:
        if to == size:
            return (yield from SignedSweep.of(basis, (yield from clusters(size)), direction, size))
        trial = yield from sweep(basis, direction, to, False)
        trial.peak *= costs.SIGNED_LAYERS
        return trial

    directions, first = distinct_directions(basis, list(DIRECTIONS)), len(basis[-1]) + 1
    method = "counting the simples by merged states"
    return (yield from cheapest(method, run, directions, first, size)).counts


def _joined(pieces: list[Array]) -> Iterator[Array]:
    """Put small pieces together, since each costs some calls for every later layer."""
    some: list[Array] = []
    for done, rows in enumerate(pieces, 1):
        some.append(rows)
        if done == len(pieces) or sum(map(len, some)) >= _ROWS_AT_ONCE:
            yield np.concatenate(some) if len(some) > 1 else rows
            some = []
