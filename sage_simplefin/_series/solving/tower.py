"""Exact arithmetic with algebraic power series, in a tower of extensions of Q(x).

An element is a polynomial in generators t_0, t_1, ... with coefficients in Z[x], over a
polynomial in x. Each generator is a known power series with a monic relation, irreducible
over those before it. Sage's function fields have no such towers: they cannot factor over an
extension of an extension.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from ..._support.work.apart import checkpoint
from ..linear import Arithmetic
from ..rings import IN_X
from .interpolating import solutions
from .polynomials import ONE, ZERO, Polynomial

# A power series: its truncation, in Q[x], to any number of terms.
Series = Callable[[int], Any]

MOST_GENERATORS = 12
# From this degree in one generator on, a result is guessed more quickly than a norm is taken.
_LEAST_INTERPOLATED = 5


class Element:
    """A fraction in lowest terms, whose numerator may also hold y."""

    __slots__ = ("denominator", "numerator", "tower")

    def __init__(self, tower: Tower, numerator: Polynomial, denominator: Any) -> None:
        self.tower, self.numerator, self.denominator = tower, numerator, denominator

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __neg__(self) -> Element:
        return Element(self.tower, -self.numerator, self.denominator)

    def __sub__(self, other: Element) -> Element:
        return self + -other

    def __add__(self, other: Element) -> Element:
        checkpoint()
        if not self:
            return other
        # Only a common factor of the denominators can cancel (Henrici).
        if self.denominator == other.denominator:
            return self.tower.element(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        first, second = self.denominator // common, other.denominator // common
        total, cancelled = (self.numerator * second + other.numerator * first).cancel(common)
        return Element(self.tower, total, self.denominator // cancelled * second)

    def __mul__(self, other: Element | int) -> Element:
        checkpoint()
        if isinstance(other, int):
            other = Element(self.tower, Polynomial.of(other), ONE)
        left, first = self.numerator.cancel(other.denominator)
        right, second = other.numerator.cancel(self.denominator)
        product = left * right
        denominator = (self.denominator // second) * (other.denominator // first)
        if self.numerator.is_constant() or other.numerator.is_constant():
            return Element(self.tower, product, denominator)
        return self.tower.element(self.tower.reduce(product), denominator)


class Extension(NamedTuple):
    # The number of the generator among the variables of a polynomial.
    variable: int
    # The coefficients of its monic relation, from the constant up, without the last.
    relation: list[Polynomial]
    # The traces of the powers of the generator below the degree.
    traces: list[Polynomial]

    @property
    def generator(self) -> Polynomial:
        return Polynomial.variable(self.variable)

    def polynomial(self) -> Polynomial:
        return Polynomial.from_coefficients([*self.relation, Polynomial.of(1)], self.variable)

    def slope(self) -> Polynomial:
        """Return the derivative of the relation by the generator."""
        return self.polynomial().derivative(self.variable)


def needed_for(polynomials: Iterable[Polynomial], extensions: list[Extension]) -> list[Extension]:
    """Return those that the polynomials hold, and those in their relations, from the top down."""
    found, users = [], list(polynomials)
    for extension in reversed(extensions):
        if any(user.degree(extension.variable) > 0 for user in users):
            found.append(extension)
            users += extension.relation
    return found


class Tower:
    def __init__(self) -> None:
        self.extensions: list[Extension] = []
        # Of each generator. Pickles have only its first term.
        self.series: list[Series] = []
        self._first_terms: list[Any] = []

    def __getstate__(self) -> dict[str, Any]:
        return {"extensions": self.extensions, "series": [], "_first_terms": self.first_terms()}

    def first_terms(self) -> list[Any]:
        for series in self.series[len(self._first_terms) :]:
            terms = 8
            while not (known := series(terms)):
                terms *= 2
            self._first_terms.append(known.truncate(known.valuation() + 1))
        return self._first_terms

    def element(self, numerator: Any, denominator: Any = ONE) -> Element:
        checkpoint()
        numerator, denominator = Polynomial.of(numerator), Polynomial.of(denominator).constant()
        if denominator.leading_coefficient() < 0:
            numerator, denominator = -numerator, -denominator
        numerator, common = numerator.cancel(denominator)
        return Element(self, numerator, denominator // common)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        checkpoint()
        for variable, relation, _ in reversed(self.extensions):
            if polynomial.degree(variable) >= len(relation):
                parts = polynomial.coefficients(variable)
                while len(parts) > len(relation):
                    top = parts.pop()
                    for power, coefficient in enumerate(relation, -len(relation)):
                        parts[power] -= top * coefficient
                polynomial = Polynomial.from_coefficients(parts, variable)
        return polynomial

    def divide(self, dividend: Element, divisor: Element) -> Element:
        scale = self.element(divisor.denominator, dividend.denominator)
        return self.quotient(dividend.numerator, divisor.numerator) * scale

    def sum_of_products(self, pairs: Iterable[tuple[Element, Element]]) -> Element:
        """It is reduced and cancelled only once."""
        total, common = Polynomial({}), ONE
        for first, second in pairs:
            if first and second:
                term = first.numerator * second.numerator
                below = first.denominator * second.denominator
                if below != common:
                    shared = below.gcd(common)
                    ours, theirs = common // shared, below // shared
                    total, term, common = total * theirs, term * ours, common * theirs
                total += term
        return self.element(self.reduce(total), common)

    @property
    def arithmetic(self) -> Arithmetic:
        return Arithmetic(self.element(1), self.star)

    def star(self, gain: Element) -> Element:
        """Return 1 / (1 - ``gain``)."""
        below = Polynomial.of(gain.denominator)
        return self.quotient(below, below - gain.numerator)

    def substitute(self, polynomial: Polynomial, value: Element) -> Element:
        """Evaluate a polynomial at a value for y."""
        total = self.element(0)
        for coefficient in reversed(polynomial.coefficients(0)):
            total = total * value + self.element(coefficient)
        return total

    def adjoin(self, relation: list[Polynomial], series: Series) -> Polynomial:
        """Return a new generator, given the lower coefficients of its monic relation."""
        if len(self.extensions) == MOST_GENERATORS:
            raise OverflowError(f"the series needs more than {MOST_GENERATORS} field extensions")
        self.extensions.append(self.extension(len(self.extensions) + 1, relation))
        self.series.append(cache(series))
        return self.extensions[-1].generator

    def extension(self, variable: int, relation: list[Polynomial]) -> Extension:
        # Newton's identities.
        traces = [Polynomial.of(len(relation))]
        for k in range(1, len(relation)):
            total = sum((relation[-i] * traces[k - i] for i in range(1, k)), relation[-k] * k)
            traces.append(self.reduce(-total))
        return Extension(variable, relation, traces)

    def keep(self, height: int) -> None:
        """Undo all but the first ``height`` extensions."""
        del self.extensions[height:], self.series[height:], self._first_terms[height:]

    def at(self, point: int) -> Tower:
        """Return the relations with an integer for x. They need not be irreducible."""
        tower = Tower()
        for variable, *parts in self.extensions:
            tower.extensions.append(
                Extension(variable, *([p.at(point) for p in part] for part in parts))
            )
        return tower

    def expand(self, polynomial: Polynomial, terms: int, series: Series | None = None) -> Any:
        """Return the first terms of the series of a polynomial, with ``series`` for y."""
        checkpoint()
        for variable, expansion in enumerate([series, *self.series]):
            if expansion and polynomial.degree(variable) > 0:
                value, total = expansion(terms), IN_X.zero()
                for coefficient in reversed(polynomial.coefficients(variable)):
                    total = (total * value + self.expand(coefficient, terms)).truncate(terms)
                return total
        return IN_X(polynomial.constant().truncate(terms))

    def norm(self, polynomial: Polynomial, extension: Extension) -> tuple[Polynomial, Polynomial]:
        """Return a cofactor and its product with ``polynomial``, free of the generator.

        This is the method of Faddeev and LeVerrier. The product is the norm up to sign, or
        ``polynomial`` itself if that is already free.
        """
        variable, relation, traces = extension
        cofactor, product = Polynomial.of(1), polynomial
        if polynomial.degree(variable) < 1:
            return cofactor, product
        if len(traces) == 2 and not traces[1]:
            even, odd = polynomial.coefficients(variable)
            square = even * even + self.reduce(odd * odd) * relation[0]
            return Polynomial.from_coefficients([even, -odd], variable), self.reduce(square)
        for k in range(1, len(traces)):
            terms = (c * trace for c, trace in zip(product.coefficients(variable), traces))
            cofactor = product - self.reduce(sum(terms, Polynomial({}))) // k
            product = self.reduce(polynomial * cofactor)
        return cofactor, product

    def conjugated(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Like ``norm``, for all the generators."""
        cofactors = Polynomial.of(1)
        for extension in reversed(self.extensions):
            cofactor, polynomial = self.norm(polynomial, extension)
            cofactors = self.reduce(cofactors * cofactor)
        return cofactors, polynomial

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> Element:
        """Divide by a nonzero polynomial in the generators."""
        if numerator and self.has_long_norm(denominator):
            numerator, common = numerator.cancel(denominator.content())
            denominator //= common
            if found := self._small_quotient(numerator, denominator):
                return found
        for extension in reversed(self.extensions):
            if denominator.degree(extension.variable) > 0:
                numerator, common = numerator.cancel(denominator.content())
                cofactor, denominator = self.norm(denominator // common, extension)
                numerator = self.reduce(numerator * cofactor)
        return self.element(numerator, denominator)

    def has_long_norm(self, polynomial: Polynomial) -> bool:
        return any(polynomial.degree(e.variable) >= _LEAST_INTERPOLATED for e in self.extensions)

    def _small_quotient(self, numerator: Polynomial, denominator: Polynomial) -> Element | None:
        """In powers of a generator, short elements look long, and their norms are far longer.

        So look for a quotient that is about as long as the polynomials themselves.
        """
        held = [e for e in self.extensions if denominator.degree(e.variable) > 0]
        longest = max(extension.polynomial().degree_in_x() for extension in held)
        # The products with the denominator stay among these.
        used = needed_for([denominator], self.extensions)[::-1]
        basis, columns = [Polynomial.of(1)], [denominator]
        for extension in used:
            for start in range(len(basis) * (len(extension.relation) - 1)):
                basis.append(basis[start] * extension.generator)
                columns.append(self.reduce(columns[start] * extension.generator))
        sides = numerator.split([extension.variable for extension in used])
        keys = [key for monomial in basis for key in monomial.terms]
        matrix = [
            [each.terms.get(key, ZERO) for key in keys] for each in [*columns, *sides.values()]
        ]
        most = 2 * max(numerator.degree_in_x(), denominator.degree_in_x()) + 3 * longest
        for *above, below in solutions(matrix, most):
            monomials = (outer + key for outer in sides for key in keys)
            found = Polynomial({key: entry for key, entry in zip(monomials, above) if entry})
            if self.reduce(found * denominator) == numerator * below:
                return self.element(found, below)
        return None

    def normalize(self, polynomial: Polynomial) -> Polynomial:
        """Scale a polynomial in y so that it is primitive, and led by a term of Z[x]."""
        return self.quotient(polynomial, polynomial.coefficients(0)[-1]).numerator

    def branch_points(self) -> list[Any]:
        """Return polynomials in x away from whose roots every generator is analytic."""
        # The inverse of a slope has a pole wherever that vanishes, on any branch.
        slopes = [extension.slope() for extension in self.extensions]
        return [self.quotient(Polynomial.of(1), slope).denominator for slope in slopes]
