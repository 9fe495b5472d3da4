"""The moments and the formulas of some statistics."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import comb
from typing import TYPE_CHECKING

from ..._series.formulas import Formulas
from ..._series.models import Followed, RuleSeries, Series, algebra
from ..._series.statistics.question import Distribution, Item, Question
from ..._series.statistics.weighted.grammar import Weighted, moment
from ..._support.permutations.mesh import Mesh
from ..._support.work.apart import apart
from ..._support.work.limits import TooLarge, with_reasons
from ..._support.work.scheduler import (
    Computation,
    Keeper,
    Result,
    Task,
    handicapped,
    race,
    succeeds,
)
from .. import handicaps
from ..enumerations import Enumerations
from ..members import Resumable
from ..simple_subset import subset_of
from ..table import weighted_quotient, weighted_series
from .by_size import Rows
from .following import RefinedRoutes
from .refinement import Refinement

if TYPE_CHECKING:
    from ..._series.solving.radicals import Radicals
    from ..._series.statistics.weighted.lifting import RefinedSolution

_Find = Callable[[], Task[Followed]]
_SOLVING = "the minimal polynomial with statistics"
# A polynomial is compared with the distributions up to this size, which come in a moment.
_COMPARED = 8
# Past this size a moment is cheaper by a grammar of its own than by the distribution.
_MOMENTS_FROM = 60
_LISTED = {"involutions", "simple"}


def _as_pattern(statistic: Item) -> Mesh | None:
    if statistic == "inversions":
        return Mesh((1, 0), frozenset())
    return statistic if isinstance(statistic, Mesh) else None


def _weighted(finding: Task[Followed]) -> Task[Weighted]:
    found = yield from finding
    assert isinstance(found, Weighted)
    return found


def _moment_series(find: _Find, index: int, order: int) -> Task[Series]:
    weighted = yield from _weighted(find())
    rules = yield from moment(weighted, index, order)
    return (yield from weighted_series(rules)) if weighted.is_regular else RuleSeries(rules)


def _by_packing(find: _Find, constant: int) -> Task[RefinedSolution]:
    with algebra():
        from ..._series.statistics.weighted.lifting import RefinedSolution, solve
    weighted = yield from _weighted(find())
    if not weighted.is_regular:
        return (yield from apart(_SOLVING, partial(solve, weighted, constant), brief=True))
    quotient = yield from weighted_quotient(weighted)
    reduce = partial(RefinedSolution.of_quotient, weighted.statistics, constant, *quotient)
    return (yield from apart(_SOLVING, reduce, brief=True))


def _by_elimination(find: _Find, constant: int) -> Task[RefinedSolution]:
    with algebra():
        from ..._series.statistics.weighted.elimination import eliminated
    weighted = yield from _weighted(find())
    return (yield from apart(_SOLVING, partial(eliminated, weighted, constant), brief=True))


class StatisticEnumerations(Refinement):
    def __init__(self, known: Enumerations, question: Question) -> None:
        super().__init__(known, question)
        self._subsets = Question((), question.subsets)
        self.members = subset_of(known, self._subsets) if question.subsets else known
        # Otherwise the members are listed, and a part of a distribution costs as much as all of it.
        self._is_along_words = question.is_named and _LISTED.isdisjoint(question.subsets)
        # What is known with the latest bound, with chosen occurrences, and of each statistic alone.
        self._bounded: Refinement | None = None
        self._chosen: dict[int, Refinement] = {}
        self._alone: dict[int, StatisticEnumerations] = {}
        self._races = Resumable()

    def _or_whole(
        self,
        key: object,
        size: int,
        part: Callable[[], Task[Result]],
        whole: Callable[[], Task[Result]],
    ) -> Task[Result]:
        """Race a way that should be cheaper with one that needs the whole distribution."""
        slowed = Computation(lambda: handicapped(whole(), handicaps.WHOLE_DISTRIBUTION))
        return self._races.resume(key, size, partial(race, Computation(part), slowed, unique=True))

    def distribution_up_to(self, size: int, most: int) -> Task[Distribution]:
        """Return the terms in which no statistic passes ``most``."""

        def whole() -> Task[Distribution]:
            (row,) = yield from self.distributions([size])
            return {weight: count for weight, count in row.items() if max(weight) <= most}

        def pruned() -> Task[Distribution]:
            if self._bounded is None or self._bounded.question.up_to != most:
                statistics = [_as_pattern(item) or item for item in self.question.statistics]
                question = Question(statistics, self.question.subsets, most)
                self._bounded = Refinement(self.known, question)
            return (yield from self._bounded.distributions([size]))[0]

        if size in self._rows or not self._is_along_words:
            return whole()
        return self._or_whole(("up to", most), size, pruned, whole)

    def _check(self, rows: Rows) -> Task[None]:
        """Compare the total of each with its count. A user's function is not asked twice."""
        if not self._subsets.is_named:
            return
        for size in sorted(rows, reverse=True):
            with suppress(TooLarge):
                if sum(rows[size].values()) != (yield from self.members.count(size)):
                    raise ArithmeticError(
                        f"a distribution contradicts the count of size {size}; please report this"
                    )

    def moment(self, size: int, index: int, order: int) -> Task[int]:
        """Return the sum of C(s, ``order``) over the members of a size, for one statistic s."""
        statistics = self.question.statistics
        if size in self._rows or not self._is_along_words or not any(map(_as_pattern, statistics)):
            return self._moment(size, index, order)
        if not order:
            return self.members.count(size)
        if len(statistics) > 1:
            alone = Question([statistics[index]], self.question.subsets)
            known = self._alone.setdefault(index, StatisticEnumerations(self.known, alone))
            return known.moment(size, 0, order)
        by_choosing = partial(self._by_choosing, size, order)
        return self._or_whole(order, size, by_choosing, partial(self._moment, size, 0, order))

    def _by_choosing(self, size: int, order: int) -> Task[int]:
        """For one pattern, to order 2. To choose an occurrence k times gives the sum of s^k."""
        pattern, powers = _as_pattern(self.question.statistics[0]), []
        assert pattern
        for power in range(1, order + 1):
            question = Question((), self.question.subsets, chosen=[pattern] * power)
            known = self._chosen.setdefault(power, Refinement(self.known, question))
            powers.append(int((yield from known.distributions([size]))[0].get((), 0)))
        return powers[0] if order == 1 else (powers[1] - powers[0]) // 2

    def _moment(self, size: int, index: int, order: int) -> Task[int]:
        if size > _MOMENTS_FROM and size not in self._rows:
            routes = self._at(size).routes
            if (yield from succeeds(routes.product().finish())):
                counts = self._moment_formulas(routes, index, order).counts
                found = yield from self._at(size).resume(
                    (index, order), size, partial(counts, size)
                )
                return int(found[size])
        (row,) = yield from self.distributions([size])
        return sum(comb(weight[index], order) * int(count) for weight, count in row.items())

    def _moment_formulas(self, routes: RefinedRoutes, index: int, order: int) -> Formulas:
        """Their series lack the empty permutation."""
        keeper = routes.moments.setdefault((index, order), Keeper())

        def model(purpose: str) -> Task[Series]:
            yield from routes.required(purpose)
            start = partial(_moment_series, routes.product().finish, index, order)
            return (yield from keeper.kept("series", start).finish())

        def rational() -> Task[Series]:
            return _moment_series(routes.regular_product, index, order)

        return Formulas(keeper, 0, model, lambda first: [rational] if routes.is_regular else [])

    def total(self, index: int) -> Formulas:
        """Return those of the sum of one statistic over the members of each size."""
        return self._moment_formulas(self.routes, index, 1)

    def solution(self, purpose: str, algorithm: str | None = None) -> Task[RefinedSolution]:
        routes, constant = self.routes_by(algorithm), len(self._of_the_empty_one)
        first = yield from _weighted(routes.required(purpose))
        findings: list[_Find] = [routes.product().finish]
        if routes.is_regular and not first.is_regular:
            findings.append(routes.regular_product)

        methods = [_by_packing]
        if len(self.question.statistics) > 1:
            methods.insert(0, _by_elimination)

        def solve() -> Task[RefinedSolution]:
            ways = [partial(method, find, constant) for method in methods for find in findings]
            solution = yield from race(*map(Computation, ways), unique=True)
            rows = yield from self.distributions(range(_COMPARED + 1))
            with algebra():
                fits = solution.fits(rows)
            if not fits:
                raise ArithmeticError(
                    "a minimal polynomial contradicts the first distributions; please report this"
                )
            return solution

        try:
            return (yield from routes.kept("solution", solve).finish())
        except TooLarge as error:
            advice = "distribution(), mean() and mean_asymptotics() need none"
            raise TooLarge(with_reasons(f"{purpose} is out of reach; {advice}", error)) from None

    def radicals(self) -> Task[Radicals]:
        with algebra():
            from ..._series.statistics.weighted.radicals import in_radicals
        find = partial(in_radicals, (yield from self.solution("the closed form")))
        start = partial(apart, "the closed form", find, True)
        return (yield from self.routes.kept("the closed form", start).finish())
