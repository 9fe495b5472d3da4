"""The generating function of a class or a subset, and what follows from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .._support.work.apart import apart
from .._support.work.limits import TooLarge, check_memory, with_reasons
from .._support.work.scheduler import Keeper, Result, Task
from .._support.work.turns import in_turn
from . import costs
from .counting import Counts
from .models import BRIEF_DEGREE, Bounds, Series, Transcendental, algebra

if TYPE_CHECKING:
    from .analysis.growth import Root
    from .analysis.recurrence import Relation
    from .analysis.residues import Terms
    from .solution import Known, Solution
    from .solving.radicals import Radicals


FindSeries = Callable[[], Task[Series]]
# A polynomial is compared with no more counts than these, which takes a few milliseconds.
_MOST_COMPARED = 200
# It is compared with this many from its own series, even if none are held.
_LEAST_COMPARED = 12


class NotAlgebraic(TooLarge):
    """The series is proved to have no minimal polynomial."""


class _Solved(NamedTuple):
    solution: Solution
    model: Series


def _compare(solution: Solution, counts: list[Any]) -> None:
    with algebra():
        fits = solution.fits(counts)
    if not fits:
        raise ArithmeticError(
            f"a minimal polynomial contradicts the counts to size {len(counts) - 1}; "
            "please report this"
        )


class Formulas:
    """Those of ``constant`` plus the series that ``model`` finds, when it is told the purpose.

    The algebra of a grammar takes turns with that of its ``rivals``, the series of other routes.
    The minimal polynomial is compared with the counts that are ``held``.
    """

    def __init__(
        self,
        keeper: Keeper,
        constant: int,
        model: Callable[[str], Task[Series]],
        rivals: Callable[[Series], Sequence[FindSeries]] = lambda first: (),
        held: Callable[[], list[int]] = list,
    ) -> None:
        self._keeper, self._constant, self.model = keeper, constant, model
        self._rivals, self._held = rivals, held

    def _solved(self, purpose: str) -> Task[_Solved]:
        model = yield from self.model(purpose)
        if isinstance(model, Transcendental):
            headline = "the series is not algebraic; see recurrence() and asymptotics()"
            raise NotAlgebraic(with_reasons(headline, model.why_not_algebraic()))
        try:
            solved = yield from self._keeper.kept("solution", partial(self._solve, model)).finish()
        except TooLarge as error:
            headline = f"{purpose} is out of reach; {model.without_algebra}"
            raise TooLarge(with_reasons(headline, error)) from None
        _compare(solved.solution, self._held()[:_MOST_COMPARED])
        return solved

    def _solve(self, first: Series) -> Task[_Solved]:
        def solve(finding: FindSeries | None) -> Task[_Solved]:
            model = (yield from finding()) if finding else first
            try:
                solution = yield from model.solve(self._constant)
            except OverflowError as error:
                # Its tower is too high. That of a rival may not be.
                raise TooLarge(str(error)) from None
            _compare(solution, (yield from model.first_counts(_LEAST_COMPARED, self._constant)))
            return _Solved(solution, model)

        rivals = self._rivals(first) if first.has_algebra_to_do else ()
        return in_turn(*(partial(solve, finding) for finding in [None, *rivals]), unique=True)

    def solution(self, purpose: str) -> Task[Solution]:
        return (yield from self._solved(purpose)).solution

    def _derived(
        self, purpose: str, derive: Callable[[Solution, Known, Counts | None], Result]
    ) -> Task[Result]:
        """Apply a function to the solution, its counts and, unless it is rational, its system."""
        solution, model = yield from self._solved(purpose)
        counts, constant = model.series if solution.degree > 1 else None, self._constant

        def known(size: int) -> list[Any]:
            if counts is None:
                return solution.continued(solution.first or [constant], size)
            return [constant, *counts.series(0, size)[1:]]

        brief = solution.degree * solution.degree_in_x <= BRIEF_DEGREE
        start = partial(apart, purpose, partial(derive, solution, known, counts), brief)
        return (yield from self._keeper.kept(purpose, start).finish())

    def counts(self, size: int) -> Task[list[Any]]:
        model = yield from self.model("counting")
        return (yield from model.counts(size, self.relation, self._constant))

    def growth_rate(self) -> Task[Root]:
        with algebra():
            from .analysis.residues import rate_of
        model = yield from self.model("the growth rate")
        if isinstance(model, Transcendental):
            return model.growth_rate()
        return (yield from self._derived("the growth rate", rate_of))

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        """Enclose the growth rate of an infinite class, to that many significant bits."""
        model = yield from self.model("the growth rate")
        solving = self._keeper.kept("solution", partial(self._solve, model))

        def exactly() -> Task[Bounds]:
            rate = yield from self.growth_rate()
            return (yield from apart("the growth rate", partial(rate.bounds, bits), bits < 100))

        methods: list[Callable[[], Task[Bounds]]] = [partial(model.growth_bounds, bits), exactly]
        if solving.done:
            methods.reverse()
        return (yield from in_turn(*methods, unique=True))

    def leading_terms(self) -> Task[Terms]:
        with algebra():
            from .analysis.residues import terms_by_residue
        if terms := (yield from (yield from self.model("the asymptotic formula")).quick_terms()):
            return terms
        solution, model = yield from self._solved("the asymptotic formula")
        has_system = model.series and model.is_solved_directly and solution.degree > 1
        rate = (yield from self.growth_rate()) if has_system else None
        return (
            yield from self._derived("the asymptotic formula", partial(terms_by_residue, rate=rate))
        )

    def radicals(self) -> Task[Radicals]:
        with algebra():
            from .solving.radicals import in_radicals
        return self._derived("the closed form", lambda found, known, _: in_radicals(found, known))

    def relation(self) -> Task[Relation]:
        with algebra():
            from .analysis.recurrence import check_size, find_relation
        model = yield from self.model("the recurrence")
        if isinstance(model, Transcendental):
            return (yield from model.relation())
        check_size((yield from self.solution("the recurrence")))
        return (
            yield from self._derived(
                "the recurrence", lambda found, known, _: find_relation(found, known)
            )
        )

    def counting_polynomial(self) -> Task[tuple[list[Fraction], int]]:
        with algebra():
            from .analysis.recurrence import counting_polynomial
        return self._derived(
            "the counting polynomial", lambda solution, *_: counting_polynomial(solution)
        )


def check_precision(bits: int) -> None:
    check_memory(costs.precision_bytes(bits), "a growth rate of that precision")
