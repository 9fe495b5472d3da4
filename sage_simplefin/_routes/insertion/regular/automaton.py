"""The minimal automaton of a class with a regular insertion encoding."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

from ...._support.permutations.basics import Perm
from ...._support.work.scheduler import Computation, Step, Task, favour
from .. import costs
from ..states.states import FREE_STATE, States, distinct_directions
from ..words import gain_of
from .table import Table, minimize

FINAL = 1
_STAGE = "the insertion automaton"


def cheapest_automaton(patterns: Sequence[Perm], directions: Sequence[str]) -> Task[Table]:
    """Grow the automata of some regular directions side by side: their sizes differ widely."""
    rivals = [partial(_explore, patterns, d) for d in distinct_directions(patterns, directions)]
    return (yield from minimize((yield from favour(list(map(Computation, rivals))))))


class Explorer:
    """Numbers the live states of a class as they are met, and finds their moves on demand."""

    def __init__(self, states: States) -> None:
        self.states = states
        self.rows: list[dict[int, int] | None] = [None, {}]
        self._found = [(1, FREE_STATE), (0, FREE_STATE)]
        # By the number of slots.
        self._numbers: dict[int, dict[bytes, int]] = defaultdict(dict, {0: {FREE_STATE: FINAL}})
        self._expanded, states.meter.states = 0, self.rows

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str) -> Task[Explorer]:
        return cls((yield from States.of(patterns, direction, _STAGE)))

    def expand(self, number: int) -> Task[dict[int, int]]:
        slots, state = self._found[number]
        successors = yield from self.states.successors(slots, state)
        row = {a: self._number(slots + gain_of(a), target) for a, target in successors}
        self.rows[number] = row
        yield from self._pause()
        return row

    def _number(self, slots: int, state: bytes) -> int:
        number = self._numbers[slots].setdefault(state, len(self._found))
        if number == len(self._found):
            self._found.append((slots, state))
            self.rows.append(None)
        return number

    def _pause(self) -> Iterable[Step]:
        self._expanded += 1
        self.states.meter.outlook = costs.outlook(len(self._found), self._expanded)
        return self.states.meter.pause()


def _explore(patterns: Sequence[Perm], direction: str) -> Task[Table]:
    if () in patterns:
        return Table(direction, [{}, {}], FINAL)
    explorer = yield from Explorer.of(patterns, direction)
    rows = []
    for number, row in enumerate(explorer.rows):
        rows.append((yield from explorer.expand(number)) if row is None else row)
    return Table(direction, rows, FINAL)
