"""The minimal automaton of a class with a regular insertion encoding."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from .._permutations.basics import Perm
from .._work.scheduler import Computation, Task, favour
from .states import START_STATE, States, distinct_directions
from .table import Table, minimize
from .words import GAIN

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
        self._found = [(1, START_STATE), (0, bytes(1))]
        # By the number of slots.
        self._numbers: dict[int, dict[bytes, int]] = defaultdict(dict, {0: {bytes(1): FINAL}})
        self._expanded = 0

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str) -> Task[Explorer]:
        return cls((yield from States.of(patterns, direction, _STAGE)))

    def expand(self, number: int) -> Task[dict[int, int]]:
        states, found, row = self.states, self._found, {}
        slots, state = found[number]
        for letter, target in (yield from states.successors(slots, state, _STAGE)):
            after = slots + GAIN[letter & 3]
            row[letter] = self._numbers[after].setdefault(target, len(found))
            if row[letter] == len(found):
                found.append((after, target))
                self.rows.append(None)
                states.extra += 400 + len(target) + 60 * after
        self.rows[number] = row
        self._expanded += 1
        # The more states wait for their turn, the further off the end is.
        states.outlook = ((len(found) + 8) / (self._expanded + 8)) ** 3
        if not self._expanded % 8:
            yield states.step(f"{_STAGE}, with {len(found):,} states so far")
        return row


def _explore(patterns: Sequence[Perm], direction: str) -> Task[Table]:
    if () in patterns:
        return Table(direction, [{}, {}], FINAL)
    explorer = yield from Explorer.of(patterns, direction)
    rows = []
    for number, row in enumerate(explorer.rows):
        rows.append((yield from explorer.expand(number)) if row is None else row)
    return Table(direction, rows, FINAL)
