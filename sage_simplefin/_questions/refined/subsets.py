"""The counts and formulas of a subset of one class."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import count, takewhile
from math import inf
from typing import Any

from ..._series import costs
from ..._series.counting import sizes_of
from ..._series.formulas import Formulas
from ..._series.models import Followed, Model, Series
from ..._series.statistics.differences import Difference
from ..._series.statistics.question import Question
from ..._support.work.limits import NoRoute, TooLarge, with_reasons
from ..._support.work.scheduler import Task, succeeds
from ..._support.work.turns import in_turn
from ..enumerated import Enumerated, size_ahead
from ..enumerations import Enumerations
from .classical import classical, signed_bases, subclass
from .following import RefinedRoutes
from .refinement import Refinement


def _series(finding: Task[Followed]) -> Task[Series]:
    found = yield from finding
    assert isinstance(found, Series)
    return found


class SubsetEnumerations(Refinement, Enumerated):
    def __init__(self, known: Enumerations, question: Question) -> None:
        super().__init__(known, question)
        self.pace = {}

    def _formulas_of(self, routes: RefinedRoutes, held: Callable[[], list[int]]) -> Formulas:
        def model(purpose: str) -> Task[Series]:
            if classical(self.question) and routes.may_subtract:
                return self._as_difference(routes, purpose)
            return _series(routes.required(purpose))

        rivals = [lambda: _series(routes.regular_product())] if routes.is_regular else []
        return Formulas(routes, len(self._of_the_empty_one), model, lambda first: rivals, held)

    def _as_difference(self, routes: RefinedRoutes, purpose: str) -> Task[Series]:
        """The permutations with at most so many occurrences of a classical pattern are a class."""
        conditions = classical(self.question)
        others = self.question.without(*conditions)

        def described() -> Task[Series]:
            return _series(routes.required("the system"))

        def subtracted() -> Task[Series]:
            terms = []
            try:
                for basis, sign in (yield from signed_bases(conditions)).items():
                    known = subclass(Enumerations(routes.patterns), basis)
                    terms.append((sign, SubsetEnumerations(known, others).formulas))
                return (yield from Difference.of(terms, purpose, described))
            except TooLarge as error:
                lead = "- as a difference of classes with few occurrences, it needs their formulas"
                raise TooLarge(with_reasons(lead, error)) from None

        find = partial(in_turn, subtracted, lambda: _series(routes.product().finish()), unique=True)
        routes.difference = routes.kept("difference", find)
        try:
            return (yield from routes.difference.finish())
        except TooLarge as error:
            headline = f"{purpose} needs a proof, and none was found; try conjecture(), or counts()"
            raise NoRoute(with_reasons(headline, error)) from None

    def formulas_by(self, algorithm: str | None) -> Formulas:
        if not self.question.items:
            return self.known.formulas_by(algorithm)
        return self._formulas_of(self.routes_by(algorithm), self.held_counts)

    def _formulas_at(self, size: int) -> Formulas:
        if not self.question.items:
            return self.known._formulas_at(size)
        # Without its long patterns, the subset has other counts than those that are held.
        routes = self._at(size).routes
        return self._formulas_of(routes, self.held_counts if routes is self.routes else list)

    def has_model_at_hand(self) -> bool:
        return self.routes.has_series if self.question.items else self.known.has_model_at_hand()

    def counts(self, size: int) -> Task[list[Any]]:
        return [row.get((), 0) for row in (yield from self.distributions(range(size + 1)))]

    def count(self, size: int) -> Task[Any]:
        if size not in self._rows and size - 1 in self._rows and self.has_model_at_hand():
            yield from self.counts(size_ahead(size))
        return (yield from self.distributions([size]))[0].get((), 0)

    def held_counts(self) -> list[int]:
        sizes = takewhile(self._rows.__contains__, count(1))
        return [len(self._of_the_empty_one), *(int(self._rows[n].get((), 0)) for n in sizes)]

    def last_size(self) -> float:
        return self.known.last_size()

    def prepare_long_counts(self) -> Task[bool]:
        yield from ()
        return False

    def has_size(self, size: int) -> Task[bool]:
        """With a model, the sizes of the members are far cheaper than their numbers."""
        if size > self._size_bound_at(size):
            return False
        if size <= costs.RANKED_SIZE or not (yield from succeeds(self._model_at(size))):
            return bool((yield from self.count(size)))
        if size > self._size_bound_at(size):
            return False
        system = (yield from self._model_at(size)).system()
        sizes = yield from self._at(size).resume("sizes", size, partial(sizes_of, system, size))
        return bool(sizes >> size & 1)

    def _model_at(self, size: int) -> Task[Model]:
        return self._at(size).model()

    def _size_bound_at(self, size: int) -> float:
        of_the_class = inf if self.known.size_bound is None else self.known.size_bound
        return min(of_the_class, self._at(size).size_bound())

    def _class_has_size(self, size: int) -> Task[bool]:
        return self.known.has_size(size)
