"""Exact arithmetic in x and z, over a tower and some square roots that hold z."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.quotients import Numerators, Quotient
from ...._series.rings import INTEGRAL
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import MOST_GENERATORS, Element, Extension, Tower
from ...._support.work.apart import checkpoint
from .. import costs
from ..marks import Scalar

IN_Z = PolynomialRing(QQ, "z")
# First terms in x, each a polynomial in z.
SERIES = PolynomialRing(IN_Z, "x")
# The variables of the square roots leave room for the tower to grow. Those after them are free.
_FIRST_ROOT, FIRST_FREE = MOST_GENERATORS + 1, 2 * MOST_GENERATORS + 1


class Field(Numerators):
    """A tower over Q(x), and on top of it the square roots of polynomials in z over that tower.

    A numerator is an element that may hold z. A factor is a polynomial in x and z that does hold z.
    """

    def __init__(self, lower: Tower) -> None:
        self.lower, self.tower = lower, Tower()
        self.upper: list[Extension] = []
        self.follow_lower()
        # The radicand of each further generator, and the lowest term of its root.
        self.roots: list[tuple[Polynomial, Any]] = []
        self._known_terms: dict[tuple[Polynomial, Any], list[Any]] = {}
        # The most terms of the lower generators that any result so far rests on.
        self.terms_used = 0
        # For some factors: power series that were shown to be prime to them.
        self.prime_to: defaultdict[Polynomial, list[Element]] = defaultdict(list)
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
            raise ZeroDivisionError("the square roots depend on one another")
        rest = self.tower.element(norm)
        below: Counter[Polynomial] = Counter()
        for factor in roots.factors_with_y(norm) if norm.degree(0) > 0 else ():
            rest, below[factor] = self.without(rest, factor)
        numerator = self.tower.element(cofactor * above.denominator, rest.numerator)
        return Quotient(self, numerator, below).cancelled()


    def holds_a_root(self, polynomial: Polynomial) -> bool:
        return any(polynomial.degree(extension.variable) > 0 for extension in self.upper)

    def roots_under(self, polynomial: Polynomial) -> list[Extension]:
        """Return those that it holds, and those in their radicands."""
        found, users = list[Extension](), [polynomial]
        for root in reversed(self.upper):
            if any(user.degree(root.variable) > 0 for user in users):
                found.append(root)
                users += root.relation
        return found

    def content(self, polynomial: Polynomial, common: Polynomial | None = None) -> Polynomial:
        """Return its greatest divisor that holds no such root, and divides ``common`` if given."""
        parts = polynomial.parts([root.variable for root in self.upper])
        found = common or parts.pop()
        for part in parts:
            found = roots.gcd(self.lower, part, found)
        return found

    def is_free_of_z(self, value: Quotient) -> bool:
        numerator = value.above.numerator
        return not (value.below or numerator.degree(0) > 0 or self.holds_a_root(numerator))

    def adjoin_root(self, radicand: Polynomial, lowest: Any) -> Quotient:
        """``lowest`` is a power of x times a polynomial in z."""
        if len(self.upper) == MOST_GENERATORS:
            raise OverflowError(f"the series needs more than {MOST_GENERATORS} square roots with y")
        zero, variable = Polynomial({}), _FIRST_ROOT + len(self.upper)
        self.roots.append((radicand, SERIES(lowest)))
        self.upper.append(Extension(variable, [-radicand, zero], [Polynomial.of(2), zero]))
        self.follow_lower()
        return self.of(Polynomial.variable(variable))

    def first_terms(self, polynomial: Polynomial) -> Any:
        """Return enough terms to show the lowest."""
        terms = 8
        while not (series := self.expand(polynomial, terms)):
            terms *= 2
            if terms > costs.MOST_TERMS:
                raise roots.Contradiction
        return series

    def expand(self, polynomial: Polynomial, terms: int) -> Any:
        """Return the first terms in x. Each radicand must begin with the square it claims."""
        checkpoint()
        for index, extension in reversed(list(enumerate(self.upper))):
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
        root = self._known_terms.setdefault(self.roots[index], [first])
        if len(root) < terms - shift:
            square = self.expand(radicand, terms + shift) >> 2 * shift
        for power in range(len(root), terms - shift):
            checkpoint()
            inner = sum(root[k] * root[power - k] for k in range(1, power))
            term, rest = (square[power] - inner).quo_rem(2 * first)
            if rest:
                raise roots.Contradiction
            root.append(term)
        return (SERIES(root[:terms]) << shift).truncate(terms)
