"""The layouts and the moves of one class in one direction, made on demand."""

from __future__ import annotations

from collections.abc import Sequence

from ...._support.permutations.basics import Perm
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Task
from .. import costs
from ..words import all_letters, gain_of, turn
from .gridded import Layout, Shapes, find_shapes, layout_size, make_layout, state_length
from .moves import ONE_POINT, Moves, Profile, excess_after


class Tables:
    """For nonempty patterns, already turned. No two computations share tables."""

    def __init__(
        self, patterns: Sequence[Perm], direction: str, shapes: Shapes, meter: Meter
    ) -> None:
        self.patterns, self.direction, self.shapes, self.meter = patterns, direction, shapes, meter
        # No gridded pattern has more points, or a greater excess.
        self.most_points = max(1, len(shapes.perms[-1]))
        self.most_excess = max(0, len(shapes.perms[-1]) - 1)
        # With this many values to spare, nothing is dropped before or after a move.
        self.ample = self.most_excess + 2
        self._layouts: dict[tuple[int, int], Layout] = {}
        self._moves: dict[tuple[int, int], Moves] = {}

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, stage: str) -> Task[Tables]:
        turned = turn(patterns, direction)
        return cls(turned, direction, (yield from find_shapes(turned, stage)), Meter(stage))

    def layout(self, slots: int, excess: int | None = None) -> Layout:
        """Return the layout with at most that excess, by default that of whole states."""
        key = slots, self.most_excess if excess is None else min(excess, self.most_excess)
        if key not in self._layouts:
            self._layouts[key] = make_layout(self.shapes, *key)
        return self._layouts[key]

    def length(self, slots: int, excess: int) -> int:
        """Return the bytes of a state with at most that excess."""
        return state_length(self.shapes, slots, excess)

    def moved_bits(self, slots: int, excess: int) -> int:
        """Return the bits of all the next states of one."""
        lefts = ((gain_of(letter), excess_after(excess, letter)) for letter in all_letters(1))
        return 8 * slots * sum(self.length(slots + gain, left) for gain, left in lefts if left >= 0)

    def moves(self, slots: int, excess: int) -> Task[Moves]:
        """Return the moves for states with at most ``excess`` values to spare."""
        excess = min(excess, self.ample)
        if (slots, excess) not in self._moves:
            source = slots, min(excess, self.most_excess)
            keys = {
                letter: (slots + gain_of(letter), min(left, self.most_excess))
                for letter in all_letters(slots)
                if (left := excess_after(excess, letter)) >= 0
            }
            sizes = {key: layout_size(self.shapes, *key) for key in {source, *keys.values()}}
            bits, points = sum(sizes[key] for key in keys.values()), self.most_points
            yield self.meter.step(
                costs.tables(slots, points, bits, sum(sizes.values())),
                bits * (20 + points * slots // 8),
            )
            targets = {letter: self.layout(*key) for letter, key in keys.items()}
            self._moves[slots, excess] = Moves(
                self.patterns, self.shapes, self.layout(*source), targets, self.meter
            )
        return self._moves[slots, excess]

    def made(self, slots: int, excess: int) -> Moves:
        """Return what ``moves`` has made."""
        return self._moves[slots, min(excess, self.ample)]

    def next_states(
        self, slots: int, state: bytes, profile: Profile = ONE_POINT
    ) -> Task[list[tuple[int, bytes]]]:
        """Return each letter from a whole state with its next state, alive or not."""
        moves = self._moves.get((slots, self.ample)) or (yield from self.moves(slots, self.ample))
        moves = moves.of_interval(profile) if profile else moves
        letters, cut = moves.cutter(self.ample)
        self.meter.work += costs.cutting(len(letters))
        return list(zip(letters, cut(moves.apply(state))))

    def fillings(self, slots: int, state: bytes) -> Task[list[bytes]]:
        """Return the next state after filling each slot, with no value to spare."""
        moves = self._moves.get((slots, 0)) or (yield from self.moves(slots, 0))
        self.meter.work += costs.cutting(slots)
        yield from self.meter.pause()
        return list(moves.cutter(0).cut(moves.apply(state)))
