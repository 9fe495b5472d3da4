"""The trackers of some features side by side, for the words of one direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from ...._series.statistics.features import LEFT, NONE, RIGHT, after_turning
from ...._series.statistics.question import Question, Weight
from ..words import DIRECTIONS, gain_of, keeps_left, keeps_right, slot_of
from .trackers import BLANK, FOR_ONE_SIZE, Memory, Move, tracker_of

Memories = tuple[Memory, ...]
_SIDES = LEFT, NONE, RIGHT


class Reader:
    def __init__(self, features: Sequence[str], direction: str, size: int = 0) -> None:
        turned = [after_turning(name, DIRECTIONS[direction]) for name in features]
        self._names = [name for name, _ in turned]
        self._trackers = [tracker_of(name, size) for name in self._names]
        self._flips = [flips for _, flips in turned]
        self.is_for_one_size = any(name in FOR_ONE_SIZE for name in self._names)
        self.start: Memories = (BLANK,) * len(features)

    def step(
        self, memories: Memories, slots: int, letter: int
    ) -> Iterator[tuple[tuple[Any, ...], Memories]]:
        """Yield the features that the new point may have, each with the next memories."""
        move = Move(slot_of(letter), slots, keeps_left(letter), keeps_right(letter))
        for outcomes in product(*[f(memory, move) for f, memory in zip(self._trackers, memories)]):
            features = [
                -value if flips else value for (value, _), flips in zip(outcomes, self._flips)
            ]
            after = self.start if move.is_last else tuple([memory for _, memory in outcomes])
            yield tuple(features), after


class Weigher(Reader):
    """It guesses less: where a feature is the side of the next value, a point is weighed late.

    One more memory then has the weights of the last point, for the next on its left and its right.
    """

    def __init__(self, question: Question, direction: str, size: int = 0) -> None:
        super().__init__(question.features, direction, size)
        self._weigh, self._nothing = question.weigh_point, (0,) * len(question.statistics)
        self._late = self._names.index("above") if "above" in self._names else None
        if self._late is not None:
            self._trackers[self._late] = tracker_of("below", size)
            self.start += (BLANK,)
        # The memories before the first letter, and after the last.
        self.first = self.start

    def weights(self, memories: Memories, slots: int, letter: int) -> list[tuple[Weight, Memories]]:
        """Return what a letter may add, with the next memories, unless a point fails a subset."""
        found = []
        for features, after in self.step(memories, slots, letter):
            if self._late is None:
                weights = [self._weigh(features)]
            else:
                before, (below, *rest) = features[: self._late], features[self._late :]
                on_left, alone, on_right = (self._weigh((*before, s, *rest)) for s in _SIDES)
                weights = [memories[-1].rest[below == LEFT]] if below else [self._nothing]
                if slots + gain_of(letter):
                    after = (*after, Memory(rest=(on_left, on_right)))
                else:
                    weights.append(alone)
            if None not in weights:
                found.append((tuple(map(sum, zip(*filter(None, weights)))), after))
        return found
