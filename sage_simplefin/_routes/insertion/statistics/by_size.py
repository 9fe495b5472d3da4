"""A distribution or a subset of any class at one size, by states from the cheapest side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm
from ...._support.work.scheduler import Task
from ...descriptions import Descriptions
from ..by_size.foresight import cheapest
from ..regular.model import automaton_of
from ..words import DIRECTIONS
from .model import check_layers
from .ranks import PathRanking
from .sources import STAGE, AllWords, CoreWords, MergedWords, Source, TableWords
from .sums import Run


class WordsBySize:
    """Its methods give the distributions up to a size or, with ``ranks``, the ranking of a subset.

    ``most`` bounds the number of members of each size up to a given one.
    """

    def __init__(
        self,
        descriptions: Descriptions,
        question: Question,
        most: Callable[[int], Task[int]],
        ranks: bool,
    ) -> None:
        self._descriptions, self._question = descriptions, question
        self._most, self._ranks = most, ranks

    def by_merged_states(self, size: int) -> Task[Any]:
        kind = MergedWords if self._descriptions.patterns else AllWords
        return self._along(kind.of, list(DIRECTIONS), size)

    def by_counters(self, size: int) -> Task[Any]:
        return self._along(CoreWords.of, list(DIRECTIONS), size)

    def by_automaton(self, size: int) -> Task[Any]:
        """For a regular encoding."""

        def source(basis: Sequence[Perm], direction: str, size: int) -> Task[Source]:
            return TableWords((yield from automaton_of(self._descriptions, direction)))

        return self._along(source, self._descriptions.directions, size)

    def _along(
        self, make: Callable[..., Task[Source]], directions: Sequence[str], size: int
    ) -> Task[Any]:
        check_layers(size)
        basis = yield from self._descriptions.basis()

        def run(direction: str, size: int) -> Task[Any]:
            source = yield from make(basis, direction, size)
            if self._ranks:
                return (yield from PathRanking(source, self._question, size).run())
            return (
                yield from Run(source, self._question, size, (yield from self._most(size))).run()
            )

        first = max(map(len, basis), default=0) + 1
        found = yield from cheapest(STAGE, run, directions, first, size)
        return found if self._ranks else found.rows
