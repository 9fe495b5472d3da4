"""Words with some occurrences chosen. Their number is a total over the members."""

from __future__ import annotations

from itertools import product
from typing import Any

from ...._series.statistics.question import Question, Weight
from ...._support.permutations.mesh import Mesh, image
from ..states.rests import DONE, Rest, after, begun, ends_closed, ends_needed, settled
from ..words import DIRECTIONS, gain_of
from .reader import Memories, Weigher
from .trackers import Memory


class Chooser(Weigher):
    """A word has a run for each way to choose an occurrence of each of the ``chosen`` patterns.

    For each there is one more memory: the rest of that occurrence or, until it has begun, the ends
    that it needs.
    """

    def __init__(self, question: Question, direction: str, size: int) -> None:
        super().__init__(question, direction, size)
        self._meshes = [image(mesh, DIRECTIONS[direction]) for mesh in question.chosen]
        self.first = (*self.start, *[Memory(rest=ends_needed(mesh)) for mesh in self._meshes])

    def weights(self, memories: Memories, slots: int, letter: int) -> list[tuple[Weight, Memories]]:
        own, chosen = memories[: len(self.start)], memories[len(self.start) :]
        ways = [_next(mesh, m.rest, slots, letter) for mesh, m in zip(self._meshes, chosen)]
        if not slots + gain_of(letter):
            return [
                (weight, self.first)
                for weight, _ in super().weights(own, slots, letter)
                for _ in product(*ways)
            ]
        return [
            (weight, (*later, *[Memory(rest=rest) for rest in rests]))
            for weight, later in super().weights(own, slots, letter)
            for rests in product(*ways)
        ]


def _next(mesh: Mesh, rest: Rest | int, slots: int, letter: int) -> list[Any]:
    if rest == DONE:
        return [DONE]
    rests = after(rest, letter) if isinstance(rest, Rest) else begun(mesh, slots, letter)
    found: list[Any] = [kept for kept in map(settled, rests) if kept]
    if isinstance(rest, int) and slots + gain_of(letter) and not rest & ends_closed(slots, letter):
        found.append(rest)
    return found
