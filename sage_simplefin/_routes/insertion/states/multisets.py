"""States that are multisets of rests, and their moves. ``compiled.pyx`` is the twin of this file.

Each rest belongs to an *account*, which counts the occurrences of a pattern. Its *room* is how many
more may come. Account 0 has no room: its rests are forbidden.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...._support.permutations.batches import Array
from ..words import gain_of
from .rest_table import RestTable
from .rests import ends_closed

# What an account asks: to stay within its room, to use it up, nothing, or one occurrence or more.
# The last has a room of 1 until it gets that.
AT_MOST, EXACTLY, ANY, SOME = range(4)
# A multiplicity stops here.
MOST_TIMES = 2**30


class Account(NamedTuple):
    kind: int
    room: int


class Start(NamedTuple):
    """Where the occurrences of a pattern of the table go, and the ends that they need open."""

    account: int
    ends: int


class _State(NamedTuple):
    slots: int
    open_ends: int
    rooms: tuple[int, ...]
    # A rest and its account, with its multiplicity. Whole patterns are left out.
    rests: frozenset[tuple[tuple[int, int], int]]


class Layer:
    """Some states, numbered as they come."""

    def __init__(self) -> None:
        self.states: list[_State] = []
        self._numbers: dict[_State, int] = {}
        # The rests of all of them.
        self.entries = 0

    def __len__(self) -> int:
        return len(self.states)

    def number(self, state: _State) -> int:
        number = self._numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self.states.append(state)
            self.entries += len(state.rests)
        return number


class Stepper:
    def __init__(
        self, table: RestTable, accounts: Sequence[Account], starts: Sequence[Start]
    ) -> None:
        self._table, self._accounts, self._starts = table, accounts, starts
        self._after, self._begun = cache(table.after), cache(table.begun)
        self._implied: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        # How many rests all the moves have handled.
        self.handled = 0

    def first_layer(self) -> Layer:
        layer, ends = Layer(), 0
        for start in self._starts:
            ends |= start.ends
        layer.number(_State(1, ends, tuple([room for _, room in self._accounts]), frozenset()))
        return layer

    def step(
        self, layer: Layer, later: Layer, states: Array, letters: Array
    ) -> tuple[Array, Array]:
        """Return the target of each move in ``later``, or -1, and what each account got by it."""
        targets = np.full(len(states), -1, np.int64)
        found = np.zeros((len(states), len(self._accounts)), np.int64)
        for move, (state, letter) in enumerate(zip(states.tolist(), letters.tolist())):
            if result := self._move(layer.states[state], letter):
                targets[move], found[move] = later.number(result[0]), result[1]
        return targets, found

    def _move(self, state: _State, letter: int) -> tuple[_State, list[int]] | None:
        slots = state.slots + gain_of(letter)
        if (spare := self._table.remaining - slots) < 0:
            return None
        rests = self._moved(state, letter, spare)
        found = [rests.pop((0, account), 0) for account in range(len(self._accounts))]
        sure = [0] * len(self._accounts)
        for (rest, account), times in rests.items():
            sure[account] += times * self._table.are_sure[rest]
        rooms = list(state.rooms)
        for account, (kind, _) in enumerate(self._accounts):
            if kind == SOME:
                rooms[account] *= not (found[account] or sure[account])
            elif kind != ANY:
                rooms[account] -= found[account]
                if rooms[account] < sure[account]:
                    return None
            if not slots and kind in (EXACTLY, SOME) and rooms[account]:
                return None
        ends = state.open_ends & ~ends_closed(state.slots, letter)
        return _State(slots, ends, tuple(rooms), self._reduced(rests, rooms, sure)), found

    def _moved(self, state: _State, letter: int, spare: int) -> dict[tuple[int, int], int]:
        parts = [(self._after(rest, letter), a, times) for (rest, a), times in sorted(state.rests)]
        for pattern, (account, ends) in enumerate(self._starts):
            is_over = self._accounts[account].kind == SOME and not state.rooms[account]
            if not is_over and not ends & ~state.open_ends:
                parts.append((self._begun(pattern, state.slots, letter), account, 1))
        rests: defaultdict[tuple[int, int], int] = defaultdict(int)
        for numbers, account, times in parts:
            self.handled += len(numbers)
            for rest in numbers:
                if self._table.excesses[rest] <= spare:
                    rests[rest, account] += times
        for host, other, times in self._table.implications:
            self._implied[host].append((other, times))
        self._table.implications.clear()
        return rests

    def _reduced(
        self, rests: dict[tuple[int, int], int], rooms: list[int], sure: list[int]
    ) -> frozenset[tuple[tuple[int, int], int]]:
        """Forbid the rests that would overfill their account, and drop those that tell nothing."""
        forbidden, others = set(), []
        for (rest, account), times in rests.items():
            kind, implied = self._accounts[account].kind, self._implied[rest]
            if kind == SOME:
                is_needless = any(b != rest and (b, account) in rests for b, _ in implied)
                if rooms[account] and not is_needless:
                    others.append(((rest, account), 1))
            elif not account or (
                kind != ANY
                and sum(more * rests.get((b, account), 0) for b, more in implied)
                > rooms[account] - sure[account]
            ):
                forbidden.add(rest)
            else:
                others.append(((rest, account), min(times, MOST_TIMES)))

        def is_least(rest: int) -> bool:
            return not any(b != rest and b in forbidden for b, _ in self._implied[rest])

        kept = [entry for entry in others if entry[0][0] not in forbidden and is_least(entry[0][0])]
        return frozenset([*kept, *(((rest, 0), 1) for rest in forbidden if is_least(rest))])
