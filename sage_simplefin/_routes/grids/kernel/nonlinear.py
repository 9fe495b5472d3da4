"""Marked types with nonlinear equations: eliminate down to one, and take square roots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.grammars.system import Component, System
from ...._series.linear import evaluate
from ...._series.quotients import Quotient
from ...._series.rings import IN_X, scaled_alike
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial, Y
from ...._support.work.apart import checkpoint
from ...._support.work.limits import TooLarge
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
    if elimination.degree > 2:
        raise TooLarge(f"a marked type satisfies an equation of degree {elimination.degree}")
    raise roots.Contradiction


class _Elimination:
    """In Singular, where the generators are mere letters. So a false factor stays in sight."""

    def __init__(self, field: Field, free: list[int]) -> None:
        self._field = field
        self._indices = [0, *(each.variable for each in field.tower.extensions), *free]
        self._ring = PolynomialRing(QQ, ["x", *(f"v{index}" for index in self._indices)])
        self._letters = dict(zip(self._indices, self._ring.gens()[1:]))
        # The greatest that was met.
        self.degree = 0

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
                polynomial = Polynomial.of_exponents(scaled_alike([factor])[0].dict(), self._indices)
                row = [self._at(part, known) for part in polynomial.coefficients(index)]
                yield from ({**known, index: value} for value in self._series_roots(row))

    def _at(self, polynomial: Polynomial, known: dict[int, Quotient]) -> Quotient:
        for index, value in known.items():
            if polynomial.degree(index) > 0:
                total = self._field.of(0)
                for part in reversed(polynomial.coefficients(index)):
                    total = total * value + self._at(part, known)
                return total
        return self._field.of(self._field.tower.reduce(polynomial))

    def _series_roots(self, row: list[Quotient]) -> Iterator[Quotient]:
        """The coefficients are from the constant up."""
        field, found = self._field, []
        while row and not row[-1]:
            row.pop()
        self.degree = max(self.degree, len(row) - 1)
        if len(row) == 2:
            found = [-row[0] * row[1].inverse()]
        elif len(row) == 3:
            c, b, a = row
            if (root := square_root(field, b * b - a * c * 4)) is not None:
                over = (a * 2).inverse()
                found = [(root * sign - b) * over for sign in (1, -1)]
        return (value for value in found if is_series(field, value))


def _without(equation: Any, chosen: Any, letter: Any, pivots: list[Any]) -> Any:
    if equation.degree(letter) < 1:
        return equation
    found = equation.resultant(chosen, letter)
    for pivot in pivots:
        while found and not (common := found.gcd(pivot)).is_constant():
            found //= common
    return found


def square_root(field: Field, square: Quotient) -> Quotient | None:
    """Take the squares out first: only then is the radicand a unit, up to a power of x."""
    if not square:
        return square
    tower, outside = field.lower, field.one
    while (repeated := _repeated_part(tower, field.content(square.above.numerator))).degree(0) > 0:
        while (deeper := _repeated_part(tower, repeated)).degree(0) > 0:
            repeated = deeper
        inverse = field.of(repeated).inverse()
        square, outside = square * inverse * inverse, outside * field.of(repeated)
    for factor, times in list(square.below.items()):
        half = field.of(factor ** ((times + 1) // 2))
        square, outside = square * half * half, outside * half.inverse()
    radicand = square.above.numerator * square.above.denominator
    in_x = roots.square_part(radicand)
    root = _root_of_radicand(field, radicand // in_x**2)
    return root and root * outside * field.of(tower.element(in_x, square.above.denominator))


def _repeated_part(tower: Any, polynomial: Polynomial) -> Polynomial:
    return roots.gcd(tower, polynomial, polynomial.derivative(0))


def _root_of_radicand(field: Field, radicand: Polynomial) -> Quotient | None:
    series = field.first_terms(radicand)
    power = series.valuation()
    is_square, first = series[power].is_square(root=True)
    if power % 2 or not is_square or not first[0]:
        return None
    # A radicand that is another one, or 1, times a function of x needs no new root with z.
    known = [(field.of(r), field.of(e.generator)) for (r, _), e in zip(field.roots, field.upper)]
    for other, generator in [(field.one, field.one), *known]:
        ratio = field.of(radicand) * other.inverse()
        if field.is_free_of_z(ratio):
            root = _root_in_lower(field, ratio.above.numerator * ratio.above.denominator)
            return root and generator * root * field.of(ratio.above.denominator).inverse()
    return field.adjoin_root(radicand, series.parent()(first) << power // 2)


def _root_in_lower(field: Field, radicand: Polynomial) -> Quotient | None:
    tower, first = field.lower, field.first_terms(radicand)
    power = int(first.valuation())
    if power % 2 or not first[power][0].is_square():
        return None

    def series(terms: int) -> Any:
        square = (tower.expand(radicand, terms + power) >> power) / first[power][0]
        root = square._nth_root_series(2, terms) * first[power][0].sqrt()
        return IN_X(root << power // 2).truncate(terms)

    root = roots.root(tower, Y * Y - radicand, series)
    field.follow_lower()
    return field.of(root)
