"""The roots z of a kernel that tend to 0 with x, and the linear equations that they give.

A power series in x and z has no pole there. The roots may hold fractional powers of x, but the
monic polynomial that has them all, the *small factor*, has power series for coefficients.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from math import prod
from typing import Any

from ...._series.quotients import Quotient
from ...._series.rings import IN_X
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial, Y
from ...._series.solving.tower import Element, Extension, Tower
from .field import Field
from .finding import Finder
from .remainders import Remainders, Rows, small_factor


class SmallRoots:
    """Those of one kernel: a polynomial in z and the generators of a field."""

    def __init__(self, field: Field, finder: Finder, kernel: Polynomial) -> None:
        self._field, self._finder, self._kernel = field, finder, kernel
        first = field.first_terms(kernel)
        self._shift = int(first.valuation())
        self.count = int(first[self._shift].valuation())
        # The small factor, to so many terms.
        self._rows, self._known = [IN_X.zero()] * self.count + [IN_X.one()], 1
        self._others: dict[int, Polynomial] = {}

    def _factor_to(self, terms: int) -> Rows:
        while self._known < terms:
            half = terms
            while half > self._known:
                half = (half + 1) // 2
            known = [row.truncate(half) for row in self._rows]
            self._rows = small_factor(self._field, self._kernel, self._shift, known, half)
            self._known = 2 * half
        return [row.truncate(terms) for row in self._rows]

    def _found(self, rows: Callable[[int], Rows], *over: Polynomial) -> Element:
        """Return a polynomial in z of a lower degree than the small factor, given its terms."""

        def coefficient(power: int, terms: int) -> Any:
            return [*rows(terms)[power:], IN_X.zero()][0]

        tower, series = self._field.lower, [partial(coefficient, k) for k in range(self.count)]
        # The sum of the roots is the simplest, and so the best generator.
        relations = [
            c for each in over for root in self._field.roots_under(each) for c in root.relation
        ]
        found = reversed(self._finder.elements(series[::-1], [*over, *relations]))
        return tower.sum_of_products((c, tower.element(Y**k)) for k, c in enumerate(found))

    @cached_property
    def factor(self) -> Polynomial:
        """The small factor, times a polynomial in x."""
        return (
            self._found(self._factor_to, self._kernel) + self._field.lower.element(Y**self.count)
        ).numerator

    def _at_others(self, root: Extension) -> Polynomial:
        """Return what is 0 at the small roots on every branch of a generator but ours."""
        field = self._field
        if root.variable not in self._others:

            def rows(terms: int) -> Rows:
                return Remainders(field, self._factor_to(terms)).expand(root.generator, terms).rows

            # Its relation, divided by the generator less its value.
            value, generator = (
                field.of(self._found(cache(rows), self.factor, root.generator)),
                field.of(root.generator),
            )
            coefficient = quotient = field.one
            for lower in reversed(root.relation[1:]):
                coefficient = coefficient * value + field.of(lower)
                quotient = quotient * generator + coefficient
            self._others[root.variable] = field.remainder(quotient.above.numerator, self.factor)
        return self._others[root.variable]

    @cached_property
    def _unit(self) -> Polynomial:
        """A multiple of the kernel, over the small factor. It clears the poles that are left."""
        field = self._field
        multiple = prod(map(self._at_others, field.roots_under(self._kernel)), start=self._kernel)
        return field.quotient(multiple, self.factor)

    def conditions(self, value: Quotient) -> Iterator[Polynomial]:
        """Yield polynomials, free of z, that must be 0 if the value has no pole at these roots."""
        field = self._field
        for below, times in value.below.items():
            if below.constant()[0]:
                continue
            shared = roots.gcd(field.lower, below, self.factor)
            if shared.degree(0) > 0:
                field.hints[below].add(self._unit)
                rest = field.remainder(value.above.numerator, below**times)
                yield from self._at_roots(rest, shared, times).numerator.parts([0])

    def _at_roots(self, polynomial: Polynomial, shared: Polynomial, times: int) -> Element:
        """Return a unit times its remainder on our branch, by a power of a part of the factor.

        Its coefficients are short and many, so they are multiplied only at the end.
        """
        tower, generators = self._field.tower, self._field.roots_under(polynomial)
        modulus, z = tower.reduce(shared**times), tower.element(Y)

        def reduced(element: Element) -> Element:
            return roots.divide(element, modulus)[1]

        # This is 0 on the other branches. So its last coefficient there tells its value on ours.
        selector = tower.element(1)
        for generator in generators * times:
            selector = reduced(selector * tower.element(self._at_others(generator)))
        terms = [(polynomial, selector)]
        for extension in generators:
            powers = [tower.element(extension.generator**k) for k in range(len(extension.relation))]
            terms = [
                (part, reduced(factor * power))
                for whole, factor in terms
                for part, power in zip(whole.coefficients(extension.variable), powers)
            ]
        pairs = []
        for whole, factor in terms:
            last = factor.numerator
            for extension in generators:
                coefficients = last.coefficients(extension.variable)
                last = (
                    coefficients[-1]
                    if len(coefficients) == len(extension.relation)
                    else Polynomial({})
                )
            factor = tower.element(last, factor.denominator)
            for part in whole.coefficients(0):
                pairs.append((tower.element(part), factor))
                factor = reduced(factor * z)
        return tower.sum_of_products(pairs)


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
            # Dividing keeps the rows short, unless it brings in a long norm.
            is_divided = not tower.has_long_norm(factors[chosen])
            rows[chosen] = tower.quotient(row, factors[chosen]).numerator if is_divided else row
        elif row:
            break
        if len(rows) == len(variables):
            values: dict[int, Element] = {}
            for variable in reversed(rows):
                for later in values:
                    rows[variable] = cleared(rows[variable], later)
                rest, pivot = rows[variable].coefficients(variable)
                value = values[variable] = tower.quotient(-rest, pivot)
                rows[variable] = Polynomial.variable(variable) * value.denominator - value.numerator
            return [values[variable] for variable in variables]
    raise roots.Contradiction
