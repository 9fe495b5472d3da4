"""A series that is a sum of others with signs, known by their minimal polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ..._support.work.apart import apart, checkpoint
from ..._support.work.limits import TooLarge
from ..._support.work.scheduler import Task
from ..formulas import FindSeries, Formulas
from ..models import SOLVING, Bounds, FindRelation, Series, algebra, counts_from_solution

if TYPE_CHECKING:
    from ..solution import Solution

_FIRST_TERMS = 16


class Difference(Series):
    """Its solution has the constant term, and enough first counts to single it out."""

    def __init__(self, solution: Solution, described: FindSeries) -> None:
        """It has no equations, so it shows those of the same series as ``described`` finds it."""
        self._solution, self._described = solution, described

    @classmethod
    def of(
        cls, terms: Sequence[tuple[int, Formulas]], purpose: str, described: FindSeries
    ) -> Task[Difference]:
        signed = []
        for sign, formulas in terms:
            solution, size = (yield from formulas.solution(purpose)), _FIRST_TERMS
            while not solution.is_singled_out_by(first := (yield from formulas.counts(size))):
                size *= 2
            signed.append((sign, solution._replace(first=tuple(map(int, first)))))
        return cls((yield from apart(SOLVING, partial(_total, signed), brief=True)), described)

    def equations(self) -> Task[object]:
        return (yield from (yield from self._described()).equations())

    def is_finite(self) -> bool:
        return self._solution.degree == 1 and len(self._solution.rows[1]) == 1

    def solve(self, constant: int) -> Task[Solution]:
        yield from ()
        return self._solution

    def first_counts(self, size: int, constant: int) -> Task[list[Any]]:
        yield from ()
        return list(self._solution.first)

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        raise TooLarge("without a grammar, the growth rate comes from the minimal polynomial")

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        return counts_from_solution(self._solution, size, relation)


def _total(signed: Sequence[tuple[int, Solution]]) -> Solution:
    with algebra():
        from ..solution import Solution
    total = Solution([(), (1,)], first=(0,))
    for sign, solution in signed:
        total = _sum(total, sign, solution)
    return total


def _sum(first: Solution, sign: int, second: Solution) -> Solution:
    """The sum is a root of a resultant, and its counts tell of which factor."""
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
    from sage.rings.rational_field import QQ

    from ..rings import in_x, plain_together, rows_of
    from ..solution import Solution
    from ..solving.polynomials import Polynomial
    from ..solving.roots import minimal_factor

    def counts(terms: int) -> list[int]:
        pairs = zip(*(each.continued(each.first, terms - 1) for each in (first, second)))
        return [int(a + sign * b) for a, b in pairs]

    x, y, z = PolynomialRing(QQ, ["x", "y", "z"]).gens()
    checkpoint(heavy=first.degree * second.degree > 4)
    both = first.polynomial()(x, y).resultant(second.polynomial()(x, sign * (z - y)), y)
    multiple = Polynomial.of_rows(plain_together(rows_of(both)))
    least = minimal_factor(multiple, lambda terms: in_x(counts(terms)))
    found, terms = Solution(plain_together(least.rows())), _FIRST_TERMS
    while not found.is_singled_out_by(counts(terms)):
        terms *= 2
    return found._replace(first=tuple(counts(terms)))
