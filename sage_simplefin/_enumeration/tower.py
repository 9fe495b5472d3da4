"""Exact arithmetic with algebraic power series, in a tower of extensions of Q(x).

An element is a polynomial in x and generators t_0, t_1, ... over a polynomial in x. Each
generator is a known power series with a monic relation, irreducible over those before it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

# A power series: its truncation, in Q[x], to any number of terms.
Series = Callable[[int], Any]

_MAX_GENERATORS = 12
_NAMES = ["y", "u0", "u1", "u2", "u3", *(f"t{i}" for i in reversed(range(_MAX_GENERATORS))), "x"]
# In this order the relations are a Gröbner basis.
RING = PolynomialRing(QQ, _NAMES, order="lex")
Y, *UNKNOWNS = RING.gens()[:5]
X = RING.gens()[-1]
SERIES_RING = PolynomialRing(QQ, "x")


def coefficients(polynomial: Any, variable: Any) -> list[Any]:
    """Return the coefficients of the powers of one variable, from the constant up."""
    return [polynomial.coefficient({variable: k}) for k in range(polynomial.degree(variable) + 1)]


def terms_in_x_and_y(polynomial: Any) -> dict[tuple[int, int], Any]:
    return {(e[len(_NAMES) - 1], e[0]): c for e, c in polynomial.dict().items()}


def univariate(polynomial: Any) -> Any:
    return SERIES_RING({power: c for (power, _), c in terms_in_x_and_y(polynomial).items()})


@dataclass(frozen=True)
class Element:
    """A fraction in lowest terms, whose numerator may also hold ``Y`` and ``UNKNOWNS``."""

    tower: Tower
    numerator: Any
    denominator: Any

    def __add__(self, other: Element) -> Element:
        if not self.numerator:
            return other
        common = self.denominator.gcd(other.denominator)
        own, others = self.denominator // common, other.denominator // common
        return self.tower.element(
            self.numerator * others + other.numerator * own, self.denominator * others
        )

    def __mul__(self, other: Element | int) -> Element:
        if isinstance(other, int):
            return Element(self.tower, self.numerator * other, self.denominator)
        product = self.tower.reduce(self.numerator * other.numerator)
        return self.tower.element(product, self.denominator * other.denominator)


class Extension(NamedTuple):
    generator: Any
    relation: Any
    series: Series
    # The traces of the powers of the generator, one for each up to the degree.
    traces: list[Any]


class Tower:
    def __init__(self) -> None:
        self.extensions: list[Extension] = []

    def element(self, numerator: Any, denominator: Any = 1) -> Element:
        numerator, denominator = RING(numerator), RING(denominator)
        if not denominator.is_constant():
            common = denominator.gcd(numerator)
            numerator, denominator = numerator // common, denominator // common
        scale = ~denominator.lc()
        return Element(self, numerator * scale, denominator * scale)

    def reduce(self, polynomial: Any) -> Any:
        if not self.extensions:
            return polynomial
        return polynomial.reduce([extension.relation for extension in self.extensions])

    def divide(self, dividend: Element, divisor: Element) -> Element:
        scale = self.element(divisor.denominator, dividend.denominator)
        return self._quotient(dividend.numerator, divisor.numerator) * scale

    def substitute(self, polynomial: Any, values: dict[Any, Element]) -> Element:
        """Evaluate a polynomial at values for at most five variables."""
        present = [variable for variable in values if polynomial.degree(variable) > 0]
        if not present:
            return self.element(polynomial)
        total = self.element(0)
        for coefficient in reversed(coefficients(polynomial, present[0])):
            total = total * values[present[0]] + self.substitute(coefficient, values)
        return total

    def adjoin(self, relation: list[Any], series: Series) -> Any:
        """Return a new generator, given the lower coefficients of its monic relation."""
        if len(self.extensions) == _MAX_GENERATORS:
            raise OverflowError(f"the series needs more than {_MAX_GENERATORS} field extensions")
        degree, generator = len(relation), RING(f"t{len(self.extensions)}")
        # Newton's identities.
        traces = [RING(degree)]
        for k in range(1, degree):
            earlier = sum(relation[degree - i] * traces[k - i] for i in range(1, k))
            traces.append(self.reduce(-k * relation[degree - k] - earlier))
        polynomial = generator**degree + sum(c * generator**k for k, c in enumerate(relation))
        self.extensions.append(Extension(generator, polynomial, cache(series), traces))
        return generator

    def expand(self, polynomial: Any, terms: int, series: Series | None = None) -> Any:
        """Return the first terms of the series of a polynomial, with ``series`` for ``Y``."""
        known = [(e.generator, e.series) for e in self.extensions]
        for variable, expansion in [(Y, series), *known] if series else known:
            if polynomial.degree(variable) > 0:
                value, total = expansion(terms), SERIES_RING.zero()
                for coefficient in reversed(coefficients(polynomial, variable)):
                    total = (total * value + self.expand(coefficient, terms)).truncate(terms)
                return total
        return univariate(polynomial).truncate(terms)

    def norm(self, polynomial: Any, extension: Extension) -> tuple[Any, Any]:
        """Return a cofactor and its product with ``polynomial``, free of the generator.

        This is the method of Faddeev and LeVerrier; the product is the norm, up to sign.
        """
        cofactor, product = RING.one(), polynomial
        if polynomial.degree(extension.generator) > 0:
            for k in range(1, len(extension.traces)):
                powers = coefficients(product, extension.generator)
                trace = self.reduce(sum(c * t for c, t in zip(powers, extension.traces)))
                cofactor = product - trace * ~QQ(k)
                product = self.reduce(polynomial * cofactor)
        return cofactor, product

    def _quotient(self, numerator: Any, denominator: Any) -> Element:
        """Divide by a nonzero polynomial in x and the generators."""
        for extension in reversed(self.extensions):
            if denominator.degree(extension.generator) > 0:
                cofactor, denominator = self.norm(denominator, extension)
                numerator = self.reduce(numerator * cofactor)
                common = self.content(denominator).gcd(numerator)
                numerator, denominator = numerator // common, denominator // common
        return self.element(numerator, denominator)

    def content(self, polynomial: Any) -> Any:
        """Return the greatest factor in Q[x] of a nonzero polynomial in x and the generators."""
        leading = polynomial
        for extension in self.extensions:
            leading = coefficients(leading, extension.generator)[-1]
        return leading.gcd(polynomial)

    def normalize(self, polynomial: Any) -> Any:
        """Scale a polynomial in ``Y`` so that it is primitive, and led by a term of Q[x]."""
        leading = polynomial.coefficient({Y: polynomial.degree(Y)})
        return self._quotient(polynomial, leading).numerator

    def branch_points(self) -> list[Any]:
        """Return polynomials in Q[x] away from whose roots every generator is analytic."""
        polynomials = []
        for extension in self.extensions:
            slope = extension.relation.derivative(extension.generator)
            # Its inverse has a pole wherever it vanishes, on any branch.
            polynomials.append(univariate(self._quotient(RING.one(), slope).denominator))
        return polynomials
