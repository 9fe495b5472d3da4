"""Exact arithmetic in x and z, over a tower and some roots that hold z."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.quotients import Numerators, Quotient
from ...._series.rings import INTEGRAL
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import MOST_GENERATORS, Element, Extension, Series, Tower, needed_for
from ...._support.work.apart import checkpoint
from .. import costs
from ..marks import Scalar
from .newton import Beginning, continued

IN_Z = PolynomialRing(QQ, "z")
# First terms in x, each a polynomial in z.
SERIES = PolynomialRing(IN_Z, "x")
# The upper generators leave room for the tower to grow. Those after them are free.
_FIRST_ROOT, FIRST_FREE = MOST_GENERATORS + 1, 2 * MOST_GENERATORS + 1


class Field(Numerators):
    """A tower over Q(x), and on top of it the ``upper`` generators, whose relations hold z.

    A numerator is an element that may hold z. A factor is a polynomial in x and z that does hold z.
    """

    def __init__(self, lower: Tower) -> None:
        self.lower, self.tower = lower, Tower()
        self.upper: list[Extension] = []
        self.follow_lower()
        # Of each of those generators.
        self.beginnings: list[Beginning] = []
        self._series: list[Series] = []
        # The most terms of the lower generators that any result so far rests on.
        self.terms_used = 0
        # For some factors: power series that were shown to be prime to them.
        self.prime_to: defaultdict[Polynomial, list[Polynomial]] = defaultdict(list)
        # For some factors: series whose product may clear them.
        self.hints: defaultdict[Polynomial, set[Polynomial]] = defaultdict(set)
        self.one, self.z = self.of(1), self.of(Polynomial.variable(0))

    def follow_lower(self) -> None:
        """Take in the generators that the lower tower has gained."""
        self.tower.extensions = [*self.lower.extensions, *self.upper]

    def of(self, value: Any) -> Quotient:
        """Convert an integer, a polynomial, or an element of the lower tower."""
        if isinstance(value, Element):
            return Quotient(self, Element(self.tower, value.numerator, value.denominator))
        return Quotient(self, self.tower.element(value))

    def scalar(self, scalar: Scalar) -> Quotient:
        x, y = INTEGRAL.gen(), Polynomial.variable(0) + Polynomial.of(1)
        above, below = (
            self.of(sum((y**of_y * (k * x**of_x) for (of_x, of_y), k in side), Polynomial({})))
            for side in scalar
        )
        return above * below.inverse()

    def product(self, first: Element, second: Element) -> Element:
        return first * second

    def times(self, above: Element, factor: Polynomial) -> Element:
        return Element(self.tower, above.numerator * factor, above.denominator)

    def divided(self, above: Element, factor: Polynomial) -> Element | None:
        """By Gauss's lemma, the coefficients of a quotient lie in Z[x]."""
        *lower, leading = factor.rows()
        rest, quotient = above.numerator.coefficients(0), []
        while len(rest) > len(lower):
            top = rest.pop()
            quotient.append(top // leading)
            if quotient[-1] * leading != top:
                return None
            for power, coefficient in enumerate(lower, -len(lower)):
                rest[power] -= quotient[-1] * coefficient
        numerator = Polynomial.from_coefficients(reversed(quotient), 0)
        return None if any(rest) else Element(self.tower, numerator, above.denominator)

    def inverse(self, above: Element) -> Quotient:
        cofactor, norm = self.tower.conjugated(above.numerator)
        if not norm:
            raise ZeroDivisionError("the roots depend on one another")
        rest = self.tower.element(norm)
        below: Counter[Polynomial] = Counter()
        for factor in roots.factors_with_y(norm) if norm.degree(0) > 0 else ():
            rest, below[factor] = self.without(rest, factor)
        numerator = self.tower.element(cofactor * above.denominator, rest.numerator)
        return Quotient(self, numerator, below).cancelled()

    def holds_a_root(self, polynomial: Polynomial) -> bool:
        return any(polynomial.degree(extension.variable) > 0 for extension in self.upper)

    def roots_under(self, polynomial: Polynomial) -> list[Extension]:
        """Return those that it holds, and those in their relations."""
        return needed_for([polynomial], self.upper)

    def substituted(self, polynomial: Polynomial, values: dict[int, Quotient]) -> Quotient:
        """Put values for some of its variables."""
        for variable, value in values.items():
            if polynomial.degree(variable) > 0:
                total = self.of(0)
                for part in reversed(polynomial.coefficients(variable)):
                    total = total * value + self.substituted(part, values)
                return total
        return self.of(self.tower.reduce(polynomial))

    def lower_root(self, polynomial: Polynomial, series: Series) -> Quotient:
        """Return a series in x that satisfies a polynomial in z. The lower tower may grow."""
        root = roots.root(self.lower, polynomial, series)
        self.follow_lower()
        return self.of(root)

    def content(self, polynomial: Polynomial, common: Polynomial | None = None) -> Polynomial:
        """Return its greatest divisor that holds no such root, and divides ``common`` if given."""
        parts = polynomial.parts([root.variable for root in self.upper])
        found = common or parts.pop()
        for part in parts:
            found = roots.gcd(self.lower, part, found)
        return found

    def quotient(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial:
        """By a polynomial in z that is led by a term of Z[x], and up to a factor in Z[x]."""
        found, _ = roots.divide(self.tower.element(self.tower.reduce(dividend)), divisor)
        return found.numerator.cancel()[0]

    def remainder(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial:
        """Likewise."""
        _, found = roots.divide(self.tower.element(self.tower.reduce(dividend)), divisor)
        return found.numerator.cancel()[0]

    def is_free_of_z(self, value: Quotient) -> bool:
        numerator = value.above.numerator
        return not (value.below or numerator.degree(0) > 0 or self.holds_a_root(numerator))

    def next_extension(self, relation: list[Polynomial]) -> Extension:
        """Take the lower coefficients of a monic relation."""
        if len(self.upper) == MOST_GENERATORS:
            raise OverflowError(f"the series needs more than {MOST_GENERATORS} roots with y")
        return self.tower.extension(_FIRST_ROOT + len(self.upper), relation)

    def adjoin(self, extension: Extension, beginning: Beginning) -> Quotient:
        self.upper.append(extension)
        self.beginnings.append(beginning)
        self._series.append(continued(extension, beginning, self.expand, series_quotient))
        self.follow_lower()
        return self.of(extension.generator)

    def first_terms(self, polynomial: Polynomial) -> Any:
        """Return enough terms to show the lowest."""
        terms = 8
        while not (series := self.expand(polynomial, terms)):
            terms *= 2
            if terms > costs.MOST_TERMS:
                raise roots.Contradiction
        return series

    def expand(self, polynomial: Polynomial, terms: int) -> Any:
        """Return the first terms in x."""
        return self.expand_with(polynomial, terms, self._series, _by_powers_of_x)

    def expand_with(
        self,
        polynomial: Polynomial,
        terms: int,
        upper: list[Series],
        of_rows: Callable[[list[Any], int], Any],
    ) -> Any:
        """In any ring. ``of_rows`` makes an element from the series in x of each power of z."""
        checkpoint()
        for extension, series in zip(self.upper, upper):
            if polynomial.degree(extension.variable) > 0:
                total = of_rows([], terms)
                for part in reversed(polynomial.coefficients(extension.variable)):
                    total = total.multiplication_trunc(series(terms), terms)
                    total += self.expand_with(part, terms, upper, of_rows)
                return total
        self.terms_used = max(self.terms_used, terms)
        return of_rows([self.lower.expand(p, terms) for p in polynomial.coefficients(0)], terms)


def _by_powers_of_x(rows: list[Any], terms: int) -> Any:
    return SERIES([IN_Z(list(column)) for column in zip(*(row.padded_list(terms) for row in rows))])


def series_quotient(dividend: Any, divisor: Any, terms: int) -> Any:
    """Each of its terms must be a polynomial in z."""
    found: list[Any] = []
    for power in range(terms):
        checkpoint()
        rest = dividend[power] - sum(found[k] * divisor[power - k] for k in range(power))
        term, left = rest.quo_rem(divisor[0])
        if left:
            raise roots.Contradiction
        found.append(term)
    return SERIES(found)
