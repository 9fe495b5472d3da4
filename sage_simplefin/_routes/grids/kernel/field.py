"""Exact arithmetic in x and z, over a tower and some square roots that hold z."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.quotients import Numerators, Quotient
from ...._series.rings import IN_X, INTEGRAL
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import Element, Extension, Tower
from ...._support.work.apart import checkpoint
from ..marks import Scalar

IN_Z = PolynomialRing(QQ, "z")
# First terms in x, each a polynomial in z.
SERIES = PolynomialRing(IN_Z, "x")


class Field(Numerators):
    """A tower over Q(x), and on top of it the square roots of polynomials in z over that tower.

    A numerator is an element that may hold z. A factor is a polynomial in x and z that does hold z.
    """

    def __init__(self, lower: Tower) -> None:
        self.lower, self.tower = lower, Tower()
        self.tower.extensions = list(lower.extensions)
        # The radicand of each further generator, and the lowest term of its root.
        self.roots: list[tuple[Polynomial, Any]] = []
        # The most terms of the lower generators that any result so far rests on.
        self.terms_used = 0
        # For some factors: power series that were shown to be prime to them.
        self.prime_to: defaultdict[Polynomial, list[Element]] = defaultdict(list)
        self.one, self.z = self.of(1), self.of(Polynomial.variable(0))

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
            raise ZeroDivisionError("the square roots depend on one another")
        rest = self.tower.element(norm)
        below: Counter[Polynomial] = Counter()
        for factor in roots.factors_with_y(norm) if norm.degree(0) > 0 else ():
            rest, below[factor] = self.without(rest, factor)
        numerator = self.tower.element(cofactor * above.denominator, rest.numerator)
        return Quotient(self, numerator, below).cancelled()

    @property
    def upper(self) -> list[Extension]:
        return self.tower.extensions[len(self.lower.extensions) :]

    def holds_a_root(self, polynomial: Polynomial) -> bool:
        return any(polynomial.degree(extension.variable) > 0 for extension in self.upper)

    def is_free_of_z(self, value: Quotient) -> bool:
        numerator = value.above.numerator
        return not (value.below or numerator.degree(0) > 0 or self.holds_a_root(numerator))

    def adjoin_root(self, radicand: Polynomial, lowest: Any) -> Quotient:
        """The radicand holds no such root. ``lowest`` is a monomial of Q[x]."""
        self.roots.append((radicand, lowest))
        return self.of(self.tower.adjoin([-radicand, Polynomial({})], IN_X))

    def expand(self, polynomial: Polynomial, terms: int) -> Any:
        """Return the first terms in x. Each radicand must begin with the square it claims."""
        checkpoint()
        for index, extension in enumerate(self.upper):
            if len(parts := polynomial.coefficients(extension.variable)) > 1:
                even, odd = (self.expand(p, terms) for p in parts)
                return (even + odd * self._root(index, terms)).truncate(terms)
        self.terms_used = max(self.terms_used, terms)
        rows = [self.lower.expand(part, terms) for part in polynomial.coefficients(0)]
        columns = zip(*(row.padded_list(terms) for row in rows))
        return SERIES([IN_Z(list(column)) for column in columns])

    def _root(self, index: int, terms: int) -> Any:
        radicand, lowest = self.roots[index]
        shift, first = int(lowest.degree()), lowest.leading_coefficient()
        square, root = self.expand(radicand, terms + shift) >> 2 * shift, [IN_Z(first)]
        for power in range(1, terms - shift):
            checkpoint()
            inner = sum(root[k] * root[power - k] for k in range(1, power))
            root.append((square[power] - inner) * (1 / (2 * first)))
        return SERIES(root) << shift
