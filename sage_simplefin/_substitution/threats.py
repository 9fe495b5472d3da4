"""The states of the insertion encoding when each letter inserts an interval, not one value.

An interval can supply several lowest points of a gridded pattern at once, when they stand
together in one slot and form a block that its profile holds. A state here is an integer. It
follows either the basis or one of its blocks, which is then its *goal*.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._insertion.gridded import find_shapes
from .._insertion.moves import Moves
from .._insertion.states import States
from .._insertion.words import turn
from .._permutations.basics import Perm
from .._work.scheduler import Task

# In place of the bit of a block, as a goal.
BASIS = 0
STAGE = "inflating the simples"
# In place of the bit of a block, for the single point that every interval holds.
_POINT = 0


class Effects(NamedTuple):
    """The next state after a single point, and what each block of an interval adds to it."""

    plain: int
    added: dict[int, int]


class Threats:
    def __init__(self, states: States, goals: dict[int, list[Perm]], bits: dict[Perm, int]) -> None:
        self.states, self._goals, self._bits = states, goals, bits
        # For each number of slots: the least state that holds the empty pattern.
        self.complete = [128]
        self._tables: list[Moves | None] = [None]
        self._wide: dict[tuple[int, int, int], dict[int, int]] = {}
        self._parts: dict[tuple[int, int, int, int], list[tuple[int, int]]] = {}
        self._minimal: dict[tuple[int, int], list[int]] = {}
        self.work = self.held = 0

    @classmethod
    def of(
        cls, basis: Sequence[Perm], blocks: Mapping[Perm, int], direction: str, width: int
    ) -> Task[Threats]:
        """``blocks`` has the bit of each block. No state may have more slots than ``width``."""
        bits = dict(zip(turn(blocks, direction), blocks.values()))
        goals = {BASIS: turn(basis, direction), **{bit: [block] for block, bit in bits.items()}}
        states = States([], direction, (yield from find_shapes(list(bits), STAGE)))
        threats = cls(states, goals, {**bits, (0,): _POINT})
        for slots in range(1, width + 1):
            threats._tables.append((yield from states.moves(slots, states.ample, STAGE)))
            threats.complete.append(1 << 8 * states.layout(slots).ends[-1] - 1)
        return threats

    def effects(self, goal: int, slots: int, state: int, letter: int) -> Effects:
        moves = self._tables[slots]
        assert moves is not None
        members = self._minimal.get((slots, state))
        if members is None:
            members = self._minimal[slots, state] = moves.minimal(state)
            self.held += 200 + state.bit_length() // 8 + 8 * len(members)
        added: dict[int, int] = {}
        # Bit 0 stands for the whole patterns of the goal.
        for key in [(slots, goal, 0, letter), *[(slots, 0, bit, letter) for bit in members]]:
            parts = self._parts.get(key)
            for block, more in self._cut(moves, key) if parts is None else parts:
                added[block] = added.get(block, 0) | more
        self.work += 4 + len(members)
        plain = added.pop(_POINT, 0)
        return Effects(plain, {block: more for block, more in added.items() if more & ~plain})

    def _cut(self, moves: Moves, key: tuple[int, int, int, int]) -> list[tuple[int, int]]:
        _, goal, bit, letter = key
        if key[:3] not in self._wide:
            wide = self._wide[key[:3]] = {}
            patterns: Sequence[Perm | int] = [bit] if bit else self._goals[goal]
            for pattern in patterns:
                for block, more in moves.by_blocks(pattern).items():
                    wide[self._bits[block]] = wide.get(self._bits[block], 0) | more
            self.held += sum(more.bit_length() for more in wide.values()) // 8
        cut = ((block, moves.part(more, letter)) for block, more in self._wide[key[:3]].items())
        parts = self._parts[key] = [(block, more) for block, more in cut if more]
        self.held += 200 + sum(more.bit_length() for _, more in parts) // 8
        return parts
