"""The states of the insertion encoding when each letter inserts an interval, not one value.

An interval can supply several lowest points of a gridded pattern at once, when they stand
together in one slot and form a block that its profile holds. A state here is an integer. It
follows either the basis or one of its blocks, which is then its *goal*.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

from ..._support.permutations.basics import Perm
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Task
from ..insertion.states.gridded import find_shapes
from ..insertion.states.moves import Moves
from ..insertion.states.tables import Tables
from ..insertion.words import all_letters, turn
from . import costs
from .head_table import STAGE
from .profiles import Blocks

# In place of the bit of a block, as a goal.
BASIS = 0
# In place of the bit of a block, for the single point that every interval holds.
_POINT = 0


class Effects(NamedTuple):
    """The next state after a single point, and after each block that gives another, by size."""

    plain: int
    added: dict[int, int]


class _Images(dict[int, int]):
    """The next state of one letter after a single point, for each minimal bit or negated goal."""

    def __init__(self, cut: Callable[[int], dict[int, int]]) -> None:
        self._cut = cut
        # What the blocks add, for those that have any.
        self.added: dict[int, list[tuple[int, int]]] = {}

    def __missing__(self, key: int) -> int:
        parts = self._cut(key)
        plain = self[key] = parts.pop(_POINT, 0)
        if parts:
            self.added[key] = list(parts.items())
        return plain


class Threats:
    def __init__(self, tables: Tables, basis: Sequence[Perm], blocks: Blocks) -> None:
        self.meter, self._containing = tables.meter, blocks.containing
        bits = dict(zip(turn(blocks.bits, tables.direction), blocks.bits.values()))
        self._goals = {bit: [block] for block, bit in bits.items()}
        self._goals[BASIS] = turn(basis, tables.direction)
        self._bits = {**bits, (0,): _POINT}
        # For each number of slots: the least state that holds the empty pattern.
        self.complete = [128]
        self._moves: dict[int, Moves] = {}
        self._wide: dict[tuple[int, int], dict[int, int]] = {}
        self._images: dict[tuple[int, int], _Images] = {}
        self._minimal: dict[tuple[int, int], list[int]] = {}
        # For each block, the set of the profiles that hold it.
        self.holding: dict[int, int] = {}

    @classmethod
    def of(cls, basis: Sequence[Perm], blocks: Blocks, direction: str, width: int) -> Task[Threats]:
        """No state may have more slots than ``width``."""
        shapes = yield from find_shapes(turn(blocks.bits, direction), STAGE)
        tables = Tables([], direction, shapes, Meter(STAGE))
        threats = cls(tables, basis, blocks)
        for slots in range(1, width + 1):
            threats._moves[slots] = yield from tables.moves(slots, tables.ample)
            threats.complete.append(1 << 8 * tables.layout(slots).ends[-1] - 1)
            for letter in all_letters(slots):
                threats._images[slots, letter] = _Images(partial(threats._cut, slots, letter))
        return threats

    def admit(self, profiles: Sequence[int]) -> None:
        # A state keeps only its minimal members, so an excused block must be put back wherever
        # a larger one shows that it is there.
        for block, larger in self._containing.items():
            self.holding[block] = sum(1 << place for place, p in enumerate(profiles) if p & larger)

    def split(self, profiles: int, effects: Effects) -> list[tuple[int, int]]:
        """Group some profiles by the next state that they give."""
        groups = {effects.plain: profiles}
        for block, more in effects.added.items():
            if holding := self.holding[block] & profiles:
                before, groups = groups, {}
                for state, group in before.items():
                    for after, part in ((state, group & ~holding), (state | more, group & holding)):
                        if part:
                            groups[after] = groups.get(after, 0) | part
        return [(group, state) for state, group in groups.items()]

    def plain(self, goal: int, slots: int, state: int, letter: int) -> int:
        """Return the next state after a single point."""
        images, members = self._images[slots, letter], self._members(slots, state)
        return reduce(or_, map(images.__getitem__, members), images[-goal])

    def effects(self, goal: int, slots: int, state: int, letter: int) -> Effects:
        plain, by_member = self.plain(goal, slots, state, letter), self._images[slots, letter].added
        added: dict[int, int] = {}
        for key in by_member.keys() & [-goal, *self._members(slots, state)]:
            for block, more in by_member[key]:
                added[block] = added.get(block, plain) | more
        return Effects(plain, {b: more for b, more in sorted(added.items()) if more != plain})

    def _members(self, slots: int, state: int) -> list[int]:
        members = self._minimal.get((slots, state))
        if members is None:
            members = self._minimal[slots, state] = self._moves[slots].minimal(state)
        self.meter.work += costs.following_members(len(members))
        return members

    def _cut(self, slots: int, letter: int, key: int) -> dict[int, int]:
        moves = self._moves[slots]
        if (slots, key) not in self._wide:
            wide = self._wide[slots, key] = {}
            patterns: Sequence[Perm | int] = [key] if key > 0 else self._goals[-key]
            for pattern in patterns:
                for block, more in moves.by_blocks(pattern).items():
                    wide[self._bits[block]] = wide.get(self._bits[block], 0) | more
        cut = ((block, moves.part(more, letter)) for block, more in self._wide[slots, key].items())
        return {block: more for block, more in cut if more}
