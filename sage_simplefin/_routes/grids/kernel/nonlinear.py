"""Marked types with nonlinear equations: eliminate down to one, and adjoin its root."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.grammars.system import Component, System
from ...._series.linear import evaluate
from ...._series.quotients import Quotient
from ...._series.rings import scaled_alike
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial
from ...._support.work.apart import checkpoint
from .adjoining import roots_of
from .check import is_series
from .field import FIRST_FREE, Field

# With more terms than this, a resultant may take a good part of a second.
_HEAVY_TERMS = 300


def solve_nonlinear(
    system: System, component: Component, field: Field, values: dict[int, Quotient]
) -> None:
    """Put the values of the nodes of a component into ``values``."""
    free = dict(enumerate(component.unknowns, FIRST_FREE))
    values.update({node: field.of(Polynomial.variable(index)) for index, node in free.items()})
    evaluate(system, component, values)
    equations = [(system.evaluate(n, values) - values[n]).above.numerator for n in free.values()]
    elimination = _Elimination(field, list(free))
    for found in elimination.solutions(list(map(elimination.to_sage, equations)), list(free), []):
        values.update({free[index]: value for index, value in found.items()})
        evaluate(system, component, values)
        if not any(system.evaluate(n, values) - values[n] for n in free.values()):
            return
    raise roots.Contradiction


class _Elimination:
    """In Singular, where the generators are mere letters. So a false factor stays in sight."""

    def __init__(self, field: Field, free: list[int]) -> None:
        self._field = field
        self._indices = [0, *(each.variable for each in field.tower.extensions), *free]
        self._ring = PolynomialRing(QQ, ["x", *(f"v{index}" for index in self._indices)])
        self._letters = dict(zip(self._indices, self._ring.gens()[1:]))

    def to_sage(self, polynomial: Polynomial) -> Any:
        return self._ring(polynomial.by_exponents(self._indices))

    def solutions(
        self, equations: list[Any], free: list[int], pivots: list[Any]
    ) -> Iterator[dict[int, Quotient]]:
        """Yield all the power series that may solve them. No pivot is taken to be 0."""
        if not free:
            yield {}
            return
        letters = self._letters

        def pivot_of(equation: Any, index: int) -> Any:
            return equation.coefficient({letters[index]: equation.degree(letters[index])})

        def cost(equation: Any, index: int) -> tuple[int, ...]:
            in_pivot = sum(pivot_of(equation, index).degree(letters[other]) for other in free)
            return equation.degree(letters[index]), in_pivot, equation.number_of_terms()

        choices = [(e, index) for e in equations for index in free if e.degree(letters[index]) > 0]
        if not choices:
            return
        chosen, index = min(choices, key=lambda choice: cost(*choice))
        letter, pivots = letters[index], [*pivots, pivot_of(chosen, index)]
        checkpoint(heavy=sum(e.number_of_terms() for e in equations) > _HEAVY_TERMS)
        others = [_without(e, chosen, letter, pivots) for e in equations if e is not chosen]
        factors = sorted((f for f, _ in chosen.factor()), key=lambda f: f.degree(letter))
        for known in self.solutions(others, [each for each in free if each != index], pivots):
            for factor in factors:
                polynomial = Polynomial.of_exponents(
                    scaled_alike([factor])[0].dict(), self._indices
                )
                row = [
                    self._field.substituted(part, known) for part in polynomial.coefficients(index)
                ]
                yield from ({**known, index: value} for value in self._series_roots(row))

    def _series_roots(self, row: list[Quotient]) -> Iterator[Quotient]:
        while row and not row[-1]:
            row.pop()
        return (value for value in roots_of(self._field, row) if is_series(self._field, value))


def _without(equation: Any, chosen: Any, letter: Any, pivots: list[Any]) -> Any:
    if equation.degree(letter) < 1:
        return equation
    found = equation.resultant(chosen, letter)
    for pivot in pivots:
        while found and not (common := found.gcd(pivot)).is_constant():
            found //= common
    return found
