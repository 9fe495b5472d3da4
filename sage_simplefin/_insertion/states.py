"""The states of the insertion encoding of one class, read in one direction."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from .._permutations.basics import Perm, reverse
from .._work.limits import check_memory
from .._work.scheduler import Step, Task
from .gridded import NOTHING, Layout, Shapes, find_shapes, layout_size, make_layout
from .moves import Moves, excess_after
from .words import GAIN, turn

# One slot, and nothing forbidden beyond the basis: any number of zero bytes.
START_STATE = bytes(1)
# The first bit stands for the empty pattern, which cannot be avoided.
_DEAD = 128
# In one of the units in which the tables count their work.
_MICROSECONDS = 2


class _Filling(NamedTuple):
    slots: int
    state: bytes
    # The states with one slot fewer that it leads to.
    untried: list[bytes]


def distinct_directions(patterns: Sequence[Perm], directions: Sequence[str]) -> list[str]:
    """Leave out the directions in which a symmetric class looks as it does in another."""
    looks: dict[frozenset[frozenset[Perm]], str] = {}
    for direction in directions:
        turned = turn(patterns, direction)
        looks.setdefault(frozenset([frozenset(turned), frozenset(map(reverse, turned))]), direction)
    return list(looks.values())


class States:
    """Tables made on demand, for nonempty patterns. No two computations share them."""

    def __init__(self, patterns: Sequence[Perm], direction: str, shapes: Shapes) -> None:
        self.direction, self._patterns, self._shapes = direction, patterns, shapes
        # No gridded pattern has more points, or a greater excess.
        self.most_points = max(1, len(shapes.perms[-1]))
        self._most_excess = max(0, len(shapes.perms[-1]) - 1)
        # With this many values to spare, nothing is dropped before or after a move.
        self.ample = self._most_excess + 2
        self._layouts: dict[tuple[int, int], Layout] = {}
        self._moves: dict[tuple[int, int], Moves] = {}
        # By the number of slots: the bytes of excess 0, and whether each such state is alive.
        self.strict_width: dict[int, int] = {0: 1}
        self.alive: dict[int, dict[bytes, bool]] = {0: {bytes(1): True, bytes([_DEAD]): False}}
        self._reported = 0
        # For the caller to keep up to date: the bytes that it holds, and its outlook.
        self.extra, self.outlook = 0, 1.0

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, stage: str) -> Task[States]:
        turned = turn(patterns, direction)
        return cls(turned, direction, (yield from find_shapes(turned, stage)))

    def held(self) -> int:
        verdicts = sum(len(own) * (100 + self.strict_width[k]) for k, own in self.alive.items())
        return self.extra + verdicts + sum(moves.held for moves in self._moves.values())

    def step(self, stage: str, work: int = 0, held: int = 0) -> Step:
        """Account for the work since the last step, and for ``held`` bytes to come."""
        check_memory(held + self.held(), stage)
        total = int(sum(moves.work for moves in self._moves.values()))
        work, self._reported = work + total - self._reported, total
        return Step(stage, _MICROSECONDS * work, self.outlook)

    def moves(self, slots: int, excess: int, stage: str) -> Task[Moves]:
        """Return the moves for states with at most ``excess`` values to spare."""
        excess = min(excess, self.ample)
        if (slots, excess) not in self._moves:
            keys = {
                letter: (slots + GAIN[letter & 3], min(left, self._most_excess))
                for letter in range(4 * slots)
                if (left := excess_after(excess, letter)) >= 0
            }
            own = (slots, min(excess, self._most_excess))
            sizes = {key: layout_size(self._shapes, *key) for key in {own, *keys.values()}}
            bits, points = sum(sizes[key] for key in keys.values()), self._most_excess + 1
            work = points * (40 + 4 * slots + bits * (slots + 8) // 2000) + sum(sizes.values()) // 4
            yield self.step(stage, 100 + work, bits * (20 + points * slots // 8))
            for key in sizes.keys() - self._layouts.keys():
                self._layouts[key] = make_layout(self._shapes, *key)
            targets = {letter: self._layouts[key] for letter, key in keys.items()}
            layout = self._layouts[own]
            self._moves[slots, excess] = Moves(self._patterns, self._shapes, layout, targets)
        return self._moves[slots, excess]

    def tables(self, slots: int, excess: int) -> Moves:
        """Return what ``moves`` has made."""
        return self._moves[slots, min(excess, self.ample)]

    def layout(self, slots: int) -> Layout:
        """Return the layout of whole states, once ``moves`` has led to that many slots."""
        return self._layouts[slots, self._most_excess]

    def successors(
        self, slots: int, state: bytes, stage: str, only: Container[int] | None = None
    ) -> Task[list[tuple[int, bytes]]]:
        """Return the letters from a whole state, or from ``only`` some slots, but no dead end."""
        moves = self._moves.get((slots, self.ample))
        if moves is None:
            moves = yield from self.moves(slots, self.ample, stage)
            yield from self.admit(slots + 1, stage)
        letters, cut = moves.cutter(self.ample)
        found, filled = [], NOTHING
        for letter, target in zip(letters, cut(moves.apply(state))):
            # If a value cannot fill a slot, it cannot go there and leave a gap either.
            if letter >> 2 != filled and (letter & 3 or (only and letter >> 2 not in only)):
                continue
            after = slots + GAIN[letter & 3]
            alive = self.alive[after].get(target[: self.strict_width[after]])
            if alive is None:
                alive = yield from self.survives(after, target, stage)
            if alive:
                found.append((letter, target))
                filled = letter >> 2
        moves.work += 4 + len(letters) // 2
        return found

    def admit(self, slots: int, stage: str) -> Task[None]:
        """Prepare ``alive`` and ``strict_width`` for states with up to this many slots."""
        for more in range(len(self.alive), slots + 1):
            yield from self.moves(more, 0, stage)
            self.strict_width[more] = self._layouts[more, 0].ends[0]
            self.alive[more] = {}

    def survives(self, slots: int, state: bytes, stage: str) -> Task[bool]:
        """Tell whether some order of filling each slot with one value avoids everything.

        Any completion contains such a one, so the other states lead nowhere.
        """
        first = state[: self.strict_width[slots]]
        path: list[_Filling] = []
        candidate, steps = first, 0
        while True:
            verdict = self.alive[slots].get(candidate) if candidate[0] < _DEAD else False
            if verdict:
                for level, ancestor, _ in path:
                    self.alive[level][ancestor] = True
                return True
            if verdict is None:
                moves = self._moves[slots, 0]
                filled = moves.cutter(0).cut(moves.apply(candidate))
                path.append(_Filling(slots, candidate, list(filled)))
                moves.work += 2 + slots / 3
                steps += 1
                if not steps % 100:
                    yield self.step(stage)
            while path and not path[-1].untried:
                level, ancestor, _ = path.pop()
                self.alive[level][ancestor] = False
            if not path:
                return False
            slots, candidate = path[-1].slots - 1, path[-1].untried.pop()
