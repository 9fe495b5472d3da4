"""The simples of one class, as a subset of it."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Any

from .._series.formulas import Formulas
from .._series.models import Model
from .._series.sampling.bounds import Draw
from .._series.sampling.ranking import Ranking
from .._series.statistics.question import Question
from .._support.work.limits import TooLarge, with_reasons
from .._support.work.scheduler import Task
from .enumerated import size_ahead
from .enumerations import Enumerations
from .refined.classical import in_least_class
from .refined.subsets import SubsetEnumerations
from .samples import by_rank

_NO_MEMBERS = (
    "the simples of size {:,} are out of reach: they come from simples(), which lists them unless "
    "they have an automaton; counts() goes further"
)


class SimpleEnumerations(SubsetEnumerations):
    """Its rows are only what is saved. The class holds the counts and the formulas."""

    def formulas_by(self, algorithm: str | None) -> Formulas:
        return self.known.simples.formulas_by(algorithm)

    def has_model_at_hand(self) -> bool:
        return self.known.simples.has_quick_counts

    def counts(self, size: int) -> Task[list[Any]]:
        if size < len(held := self.held_counts()):
            return held[: size + 1]
        return self._keep((yield from self.known.simple_counts(size)))

    def _keep(self, counts: list[Any]) -> list[Any]:
        for size in range(len(self._rows), len(counts)):
            self._rows[size] = {(): counts[size]} if counts[size] else {}
        return counts

    def held_counts(self) -> list[int]:
        self._keep(self.known.simples.held)
        return super().held_counts()

    def count(self, size: int) -> Task[Any]:
        if size not in self._rows:
            is_next = size - 1 in self._rows and self.has_model_at_hand()
            yield from self.counts(size_ahead(size) if is_next else size)
        return self._rows[size].get((), 0)

    def last_size(self) -> float:
        """Two sizes in a row without a simple are the end (Schmerl and Trotter)."""
        counts = self.held_counts()
        ends = (size for size in range(4, len(counts) - 1) if not any(counts[size : size + 2]))
        return min(next(ends, inf), self.known.last_size())

    def prepare_long_counts(self) -> Task[bool]:
        return self.known.prepare_long_counts()

    def has_size(self, size: int) -> Task[bool]:
        return size < self.last_size() and bool((yield from self.ranking(size)).count)

    def ranking(self, size: int) -> Task[Ranking]:
        try:
            return (yield from self.known.simple_ranking(size))
        except TooLarge as error:
            raise TooLarge(with_reasons(_NO_MEMBERS.format(size), error)) from None

    def sampler(self, size: int) -> Task[Draw]:
        return partial(by_rank, (yield from self.ranking(size)))

    def infinite_model(self, size: int) -> Task[Model | None]:
        yield from ()
        return None

    def _size_bound_at(self, size: int) -> float:
        return self.last_size()


def subset_of(known: Enumerations, question: Question) -> SubsetEnumerations:
    known, question = in_least_class(known, question)
    kind = SimpleEnumerations if question.subsets == ("simple",) else SubsetEnumerations
    return kind(known, question)
