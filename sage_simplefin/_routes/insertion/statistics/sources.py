"""The moves of a class, one value at a time, as arrays. The states of each layer have numbers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.work.limits import TooLarge
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Task
from ..by_size.packed.layers import Mover, pack
from ..counters.cores import Cores, Counted
from ..counters.one_counter import CounterAutomaton
from ..regular.table import START, Table
from ..states.gridded import Locator
from ..states.states import FREE_STATE
from ..states.tables import Tables
from ..words import all_letters, gain_of, shifted
from . import costs

STAGE = "counting by statistics"


class Moves(NamedTuple):
    """Those of some states in turn: how many each has, and then all their letters and targets."""

    lengths: Array
    letters: Array
    targets: Array
    # If it counts patterns: a row for each move, with what that adds to each statistic.
    found: Array = None


class Source(ABC):
    """The first layer is state 0. A move may lead to a dead end."""

    direction: str
    meter: Meter
    # The bytes of its own states, if they matter.
    held = 0

    @abstractmethod
    def moves(self, states: Array, remaining: int) -> Task[Moves]:
        """Return the moves of some states of the layer with that many values to come."""


class _Lasting(Source):
    """One whose states are the same in every layer."""

    def __init__(self, direction: str, start: Hashable, meter: Meter | None = None) -> None:
        self.direction, self.meter = direction, meter or Meter(STAGE)
        self._states: list[Any] = [start]
        self._numbers: dict[Hashable, int] = {start: 0}
        self._rows: dict[int, Array] = {}

    @abstractmethod
    def _moves_of(self, state: Any) -> list[tuple[int, Hashable]]:
        """Return each letter with its target."""

    def _prepare(self, state: Any) -> Task[None]:
        yield from self.meter.pause()

    def _number(self, state: Hashable) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self._states)
            self._states.append(state)
        return self._numbers[state]

    def moves(self, states: Array, remaining: int) -> Task[Moves]:
        numbers = states.tolist()
        for number in numbers:
            if number not in self._rows:
                yield from self._prepare(self._states[number])
                row = [(a, self._number(t)) for a, t in self._moves_of(self._states[number])]
                self._rows[number] = np.array(row, np.int64).reshape(-1, 2)
                self.meter.work += costs.row(len(row))
        rows = [self._rows[number] for number in numbers]
        return Moves(np.array(list(map(len, rows))), *np.concatenate(rows).T)


class AllWords(_Lasting):
    """A state is its number of slots."""

    def __init__(self, direction: str) -> None:
        super().__init__(direction, 1)

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, size: int) -> Task[Source]:
        source = cls(direction)
        yield source.meter.step()
        return source

    def _moves_of(self, state: int) -> list[tuple[int, Hashable]]:
        return [(letter, state + gain_of(letter)) for letter in all_letters(state)]


class TableWords(_Lasting):
    def __init__(self, table: Table) -> None:
        super().__init__(table.direction, START)
        self._table = table

    def _moves_of(self, state: int) -> list[tuple[int, Hashable]]:
        return list(self._table.moves[state].items())


class CounterWords(_Lasting):
    """A state is one of the automaton, with its number of slots."""

    def __init__(self, automaton: CounterAutomaton) -> None:
        super().__init__(automaton.direction, (START, 1))
        self._automaton = automaton

    def _moves_of(self, state: tuple[int, int]) -> list[tuple[int, Hashable]]:
        (number, slots), (_, level, moves, _, below) = state, self._automaton
        found: list[tuple[int, Hashable]] = []
        for letter, target in moves[number].items():
            after = slots + gain_of(letter)
            target = below[target] if after < level == slots else target
            found.append((shifted(letter, slots * (letter < 0)), (target, after)))
        return found


class CoreWords(_Lasting):
    def __init__(self, cores: Cores) -> None:
        super().__init__(cores.states.direction, cores.start, cores.meter)
        self._cores = cores

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, size: int) -> Task[Source]:
        return cls((yield from Cores.of(patterns, direction, STAGE)))

    def _prepare(self, state: Counted) -> Task[None]:
        yield from self._cores.prepare(state)
        yield from self.meter.pause()

    def _moves_of(self, state: Counted) -> list[tuple[int, Hashable]]:
        return [(move.letter, move.target) for _, move in self._cores.moves(state)]


class MergedWords(Source):
    """The merged states of one size. Those of a layer are numbered by their slots."""

    def __init__(self, tables: Tables, size: int) -> None:
        self.direction, self.meter = tables.direction, tables.meter
        self._mover = Mover(tables, lambda slots: size - 2 * slots + 1)
        self._layer = pack({1: {FREE_STATE.ljust(tables.length(1, size - 1), FREE_STATE): 1}})

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, size: int) -> Task[Source]:
        tables = yield from Tables.of(patterns, direction, STAGE)
        if not Locator.can_serve(tables.shapes, size // 2 + 2):
            raise TooLarge("the patterns are too long for merged states")
        return cls(tables, size)

    def moves(self, states: Array, remaining: int) -> Task[Moves]:
        layer = {slots: group for slots, group in self._layer.items() if slots}
        later = self._layer = yield from self._mover.advance(layer, remaining, True, 0)
        # The end comes last, since it leaves the layer.
        order = sorted(later, key=lambda slots: (not slots, slots))
        firsts = dict(zip(order, np.cumsum([0, *(len(later[slots]) for slots in order)])))
        parts, first = [], 0
        for slots in sorted(layer):
            rows = np.concatenate(layer[slots].table.pieces())
            chosen = states[(first <= states) & (states < first + len(rows))] - first
            first += len(rows)
            circuits = yield from self._mover.circuits(slots, remaining - slots)
            letters, columns = [], [np.zeros((len(chosen), 0), np.int64)]
            for gain, circuit in circuits.items():
                if slots + gain in later and len(chosen):
                    yield self.meter.step(100 + len(chosen) * len(circuit.letters) // 20)
                    found = later[slots + gain].table.targets(rows[chosen], circuit)
                    columns.append(np.where(found < 0, -1, found + firsts[slots + gain]))
                    letters += circuit.letters
            is_move = (targets := np.hstack(columns)) >= 0
            used = np.array(letters, np.int64)[np.nonzero(is_move)[1]]
            parts.append((is_move.sum(axis=1), used, targets[is_move]))
        return Moves(*map(np.concatenate, zip(*parts)))
