"""The simples of one class, as a subset of it."""

from __future__ import annotations

from typing import Any

from .._series.sampling.ranking import Ranking
from .._series.statistics.question import Question
from .._support.work.scheduler import Task
from .enumerations import Enumerations
from .refined.subsets import SubsetEnumerations


class SimpleEnumerations(SubsetEnumerations):
    def counts(self, size: int) -> Task[list[Any]]:
        counts = yield from self.known.simple_counts(size)
        self._rows |= {n: {(): count} if count else {} for n, count in enumerate(counts)}
        return counts

    def count(self, size: int) -> Task[Any]:
        return (yield from self.counts(size))[size]

    def ranking(self, size: int) -> Task[Ranking]:
        return self.known.simple_ranking(size)


def subset_of(known: Enumerations, question: Question) -> SubsetEnumerations:
    kind = SimpleEnumerations if question.subsets == ("simple",) else SubsetEnumerations
    return kind(known, question)
