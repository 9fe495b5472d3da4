"""The roots z of a kernel that tend to 0 with x, and the linear equations that they give.

A power series in x and z has no pole there. The roots may hold fractional powers of x, but the
monic polynomial that has them all, the *small factor*, has power series for coefficients.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from ...._series.quotients import Quotient
from ...._series.rings import IN_X
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial, Y
from ...._series.solving.tower import Element, Extension, Tower
from ...._support.work.apart import checkpoint
from .field import IN_Z, Field
from .finding import Finder

# The first terms of a series in x, as a list of polynomials in z.
Terms = list[Any]


def small_factor(series: Terms) -> Terms:
    """By Hensel's lemma. The first term is not 0."""
    order = int(series[0].valuation())
    factor, other = [IN_Z.gen() ** order], [series[0] >> order]
    inverse = other[0].inverse_series_trunc(order)
    for n in range(1, len(series)):
        checkpoint()
        rest = series[n] - sum((factor[k] * other[n - k] for k in range(1, n)), IN_Z.zero())
        factor.append((rest * inverse).truncate(order))
        other.append((rest - factor[n] * other[0]) >> order)
    return factor


def remainder(series: Terms, factor: Terms) -> Terms:
    """Divide by a small factor."""
    order, quotient, found = factor[0].degree(), list[Any](), []
    used = [k for k in range(1, len(series)) if factor[k]]
    for n, term in enumerate(series):
        checkpoint()
        rest = term - sum((factor[k] * quotient[n - k] for k in used if k <= n), IN_Z.zero())
        found.append(rest.truncate(order))
        quotient.append(rest >> order)
    return found


class SmallRoots:
    """Those of one kernel: a polynomial in z and the generators of a field."""

    def __init__(self, field: Field, finder: Finder, kernel: Polynomial) -> None:
        self._field, self._finder = field, finder
        first = field.first_terms(kernel)
        shift = int(first.valuation())
        self.count = int(first[shift].valuation())
        self._terms: Callable[[int], Terms] = cache(
            lambda n: small_factor(field.expand(kernel, n + shift).padded_list(n + shift)[shift:])
        )
        self._factor: Polynomial | None = None
        self._others: dict[int, Polynomial] = {}

    def _found(self, terms: Callable[[int], Terms]) -> Element:
        """Return a polynomial in z of a lower degree than the small factor, given its terms."""

        def coefficient(power: int, n: int) -> Any:
            return IN_X([term[power] for term in terms(n)])

        tower, series = self._field.lower, [partial(coefficient, k) for k in range(self.count)]
        # The sum of the roots is the simplest, and so the best generator.
        found = reversed(self._finder.elements(series[::-1]))
        return tower.sum_of_products((c, tower.element(Y**k)) for k, c in enumerate(found))

    def factor(self) -> Polynomial:
        """Return the small factor, times a polynomial in x."""
        if self._factor is None:
            self._factor = (self._found(self._terms) + self._field.lower.element(Y**self.count)).numerator
        return self._factor

    def _other_sign(self, root: Extension) -> Polynomial:
        """Return what vanishes at the small roots if, and only if, a square root changes its sign."""
        field = self._field
        if root.variable not in self._others:

            def value(n: int) -> Terms:
                return remainder(field.expand(root.generator, n).padded_list(n), self._terms(n))

            found = self._found(cache(value))
            self._others[root.variable] = root.generator * found.denominator + found.numerator
        return self._others[root.variable]

    def conditions(self, value: Quotient) -> Iterator[Polynomial]:
        """Yield polynomials, free of z, that must be 0 if the value has no pole at these roots."""
        field = self._field
        for below, times in value.below.items():
            if below.constant()[0]:
                continue
            shared = roots.gcd(field.lower, below, self.factor())
            if shared.degree(0) < 1:
                continue
            modulus = field.lower.reduce(shared**times)
            rest = roots.pseudo_divide(field.lower, value.above.numerator, modulus)[1]
            square_roots = field.roots_under(rest)
            for other in [*map(self._other_sign, square_roots)] * times:
                product = field.tower.reduce(rest * other)
                rest = roots.pseudo_divide(field.lower, product, modulus)[1]
            yield from rest.parts([0, *(root.variable for root in square_roots)])


def solve_linear(
    tower: Tower, conditions: Iterable[Polynomial], variables: Sequence[int]
) -> list[Element]:
    """Return the values of some free variables, from as few of the conditions as determine them."""
    rows: dict[int, Polynomial] = {}

    def cleared(row: Polynomial, variable: int) -> Polynomial:
        if row.degree(variable) < 1:
            return row
        (others, factor), (rest, pivot) = (r.coefficients(variable) for r in (row, rows[variable]))
        return tower.reduce(others * pivot - rest * factor).cancel()[0]

    for row in conditions:
        for variable in rows:
            row = cleared(row, variable)
        factors = {v: row.coefficients(v)[1] for v in variables if row.degree(v) > 0}
        if factors:
            chosen = min(factors, key=lambda v: (len(factors[v].terms), factors[v].degree_in_x()))
            rows[chosen] = tower.quotient(row, factors[chosen]).numerator
        elif row:
            break
        if len(rows) == len(variables):
            values = {}
            for variable in reversed(rows):
                for later in values:
                    rows[variable] = cleared(rows[variable], later)
                rest, pivot = rows[variable].coefficients(variable)
                values[variable] = tower.element(-rest, pivot)
            return [values[variable] for variable in variables]
    raise roots.Contradiction
