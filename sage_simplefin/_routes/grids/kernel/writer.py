"""Writing the elements of a field as formulas in x, y, square roots and named roots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import prod
from typing import Any, NamedTuple

from sage.arith.misc import gcd
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.quotients import Quotient
from ...._series.rings import INTEGRAL, Integers, plain_together, scaled_alike
from ...._series.solution import Solution
from ...._series.solving import roots
from ...._series.solving.layout import Formula, Layout, Product, Radicals, Sum
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.radicals import in_radicals
from ...._series.solving.tower import Extension, needed_for
from .field import Field
from .values import at_one, expanded, first_term, sides

_LEAST_TERMS = 6


class NamedRoot(NamedTuple):
    """It is the only power series in x that begins so, and at which the polynomial vanishes."""

    name: str
    polynomial: Formula
    first_terms: Any


class _Generator(NamedTuple):
    extension: Extension
    # Unless it is a square root: a series in which it is linear, with its square roots if any do.
    series: Quotient | None = None
    radicals: Radicals | None = None


def _by_powers(polynomial: Any, variable: Any) -> list[Any]:
    return [polynomial.coefficient({variable: k}) for k in range(polynomial.degree(variable) + 1)]


def _primitive(polynomial: Any, variables: list[Any]) -> Any:
    """Divide it by the common factor of its coefficients, as a polynomial in some variables."""
    rows = [polynomial]
    for variable in variables:
        rows = [part for row in rows for part in _by_powers(row, variable) if part]
    return scaled_alike([polynomial // gcd(rows)])[0]


def collected(polynomial: Any, variable: Any, layout: Layout) -> Sum:
    """Write it by powers of one variable, from the highest down."""
    terms = []
    for power, row in enumerate(_by_powers(polynomial, variable)):
        if row:
            number, factors = layout.formula(row)
            terms.append(Product(number, [*factors, *[(variable, power)] * bool(power)]))
    return Sum(terms[::-1])


def closed_form(field: Field, value: Quotient) -> tuple[list[Integers], Radicals | None]:
    """Return the minimal polynomial of a series in x, and its form in square roots, if any."""
    element, series = field.lower.element(*sides(value)), partial(at_one, field, value)
    rows = plain_together(roots.minimal_polynomial(field.lower, element, series).rows())
    with suppress(ValueError):
        return rows, in_radicals(Solution(rows), lambda n: series(n + 1).padded_list(n + 1))
    return rows, None


def _generator(field: Field, extension: Extension, known: Sequence[Quotient]) -> _Generator:
    """A ``known`` series takes its place if it can. Otherwise it is scaled to begin with 1."""
    degree = len(extension.relation)
    if degree == 2 and not extension.relation[1]:
        return _Generator(extension)

    def is_linear(series: Quotient) -> bool:
        above, below = sides(series)
        parts = above.coefficients(extension.variable)
        return len(parts) == 2 and all(part.is_constant() for part in (*parts, below))

    # Either has integer coefficients, which a closed form needs.
    generator = field.of(extension.generator)
    series = next(filter(is_linear, known), generator)
    may_have_a_form = field.is_free_of_z(series) and not degree & (degree - 1)
    radicals = closed_form(field, series)[1] if may_have_a_form else None
    if series is generator and not radicals:
        power, first = first_term(field, generator)
        lowest = int(first.leading_coefficient()) * INTEGRAL.gen() ** power
        series *= field.of(field.tower.element(1, lowest))
    return _Generator(extension, series, radicals)


def _evaluated(formula: Formula, values: Mapping[str, Any]) -> Any:
    if isinstance(formula, Sum):
        return sum(_evaluated(term, values) for term in formula.terms)
    if isinstance(formula, Product):
        powers = (_evaluated(base, values) ** power for base, power in formula.powers)
        return prod(powers, start=values["x"] ** 0 * formula.number)
    # A root that has no value yet does not occur.
    point = [values.get(name, values["x"]) for name in formula.parent().variable_names()]
    return values["x"] ** 0 * formula(*point)


class Writer:
    def __init__(self, field: Field, known: Sequence[Quotient], others: Sequence[Quotient]) -> None:
        """It can write those series and the ``others``."""
        numerators = [value.above.numerator for value in (*known, *others)]
        needed = needed_for(numerators, field.tower.extensions)
        used = [_generator(field, extension, known) for extension in needed][::-1]
        named = [f"r{k + 1}" for k in range(sum(bool(g.series and not g.radicals) for g in used))]
        squares = sum(len(g.radicals.radicands) if g.radicals else not g.series for g in used)
        names = [*named, *(f"s{k}" for k in range(squares))]
        self._field, self._ring = field, PolynomialRing(QQ, [*names[::-1], "x", "y"], order="lex")
        self._x, self._y = self._ring.gens()[-2:]
        self.layout, self.named = Layout(), list[NamedRoot]()
        # As fractions over the ring: each generator, and the radicand of each square root.
        self._images: dict[int, Any] = {}
        self._radicands: dict[Any, Any] = {}
        for extension, series, radicals in used:
            if not series:
                self._add_square_root(extension)
            elif radicals:
                self._put(extension, series, self._of_radicals(radicals))
            else:
                self._add_named_root(extension, series)

    def written(self, value: Quotient) -> Formula:
        above, below = self._sides(value)
        return self.layout.quotient(above, below) if above else above

    def kernel(self, value: Quotient) -> Formula:
        """Leave out its factors in x alone."""
        others = [variable for variable in self._ring.gens() if variable != self._x]
        return self.layout.quotient(*(_primitive(side, others) for side in self._sides(value)))

    def _sides(self, value: Quotient) -> tuple[Any, Any]:
        above, below = map(self._converted, sides(value))
        fraction = above / below
        return fraction.numerator(), fraction.denominator()

    def _converted(self, polynomial: Polynomial) -> Any:
        for variable, image in self._images.items():
            if len(parts := polynomial.coefficients(variable)) > 1:
                return self._reduced(
                    sum(self._converted(p) * image**k for k, p in enumerate(parts))
                )
        blank = (0,) * (self._ring.ngens() - 2)
        in_y = polynomial.shifted(Polynomial.of(-1)).by_exponents([0])
        return self._ring.fraction_field()(self._ring({blank + e: c for e, c in in_y.items()}))

    def _reduced(self, fraction: Any) -> Any:
        """Leave no square root below, and no power of one above."""
        for root, radicand in reversed(self._radicands.items()):
            both = fraction.numerator(), fraction.denominator()
            if both[1].degree(root) > 0:
                both = both[0] * (other := both[1].subs({root: -root})), both[1] * other
            above, below = (
                sum(row * root ** (k % 2) * radicand ** (k // 2) for k, row in enumerate(rows))
                for rows in (_by_powers(side, root) or [side] for side in both)
            )
            fraction = above / below
        return fraction

    def _in_y(self, series: Any) -> Any:
        return self._ring(sum(self._x**k * its(self._y - 1) for k, its in enumerate(series)))

    def _root_of(self, radicand: Any) -> Any:
        root, radicand = self._ring(f"s{len(self._radicands)}"), self._reduced(radicand)
        self.layout.add_root(root, radicand.numerator(), radicand.denominator())
        self._radicands[root] = radicand
        return self._ring.fraction_field()(root)

    def _add_square_root(self, extension: Extension) -> None:
        """It is scaled so that it tends to 1."""
        power, coefficient = first_term(self._field, self._field.of(extension.generator))
        first = self._x**power * self._in_y([coefficient])
        radicand = self._converted(-extension.relation[0]) / first**2
        self._images[extension.variable] = first * self._root_of(radicand)

    def _of_radicals(self, radicals: Radicals) -> Any:
        values = {"x": self._ring.fraction_field()(self._x)}
        for generator, radicand in radicals.radicands.items():
            values[str(generator)] = self._root_of(_evaluated(radicand, values))
        return self._reduced(_evaluated(radicals.value, values))

    def _put(self, extension: Extension, series: Quotient, value: Any) -> None:
        """Let the generator be what gives that value to a series in which it is linear."""
        above, below = sides(series)
        constant, slope = map(self._converted, above.coefficients(extension.variable))
        self._images[extension.variable] = (value * self._converted(below) - constant) / slope

    def _add_named_root(self, extension: Extension, series: Quotient) -> None:
        field, root = self._field, self._ring(f"r{len(self.named) + 1}")
        self._put(extension, series, root)
        polynomial = _primitive(self._converted(extension.polynomial()).numerator(), [root])
        # By Hensel's lemma, the terms up to the first of its derivative single out the root.
        *lower, leading = _by_powers(polynomial, root)
        order = field.first_terms(extension.slope()).valuation() + self._order(leading)
        order -= (len(lower) - 1) * self._order(self._images[extension.variable].derivative(root))
        terms = max(_LEAST_TERMS, order + 1)
        # The last that is shown is not 0, so that it is plain how far they go.
        while not (first := expanded(field, series, terms))[terms - 1]:
            terms += 1
        written = collected(polynomial, root, self.layout)
        self.named.append(NamedRoot(str(root), written, self._in_y(first)))

    def _order(self, fraction: Any) -> int:
        """Return the power of x in it."""
        both = map(self._ring, (fraction.numerator(), fraction.denominator()))
        above, below = (min(tuple(e)[-2] for e in side.exponents()) for side in both)
        return int(above - below)
