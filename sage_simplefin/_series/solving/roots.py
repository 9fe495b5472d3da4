"""Roots and minimal polynomials of known power series, in a tower.

Series only ever choose among the factors of a polynomial that is known to vanish.
"""

from __future__ import annotations

from itertools import accumulate, count
from math import prod
from operator import mul
from random import Random
from typing import Any

from sage.arith.functions import lcm

from ..._support.work.apart import checkpoint
from ..rings import IN_X, INTEGRAL, factors, in_x_and_y, integral, plain, plain_together, rows_of
from .interpolating import solutions
from .polynomials import ONE, Polynomial, Y
from .tower import Element, Series, Tower

# Values for x at which a polynomial is likely to stay irreducible, if it is. Any would do.
_POINTS = (3, -5)


class Contradiction(ArithmeticError):
    """A series is no root of a polynomial that it should satisfy."""


def root(tower: Tower, polynomial: Polynomial, series: Series) -> Element:
    """Return ``series`` as an element, given a polynomial in y that it satisfies."""
    polynomial = tower.normalize(polynomial)
    # Sums and skew sums alone lead to square roots, which need no factoring.
    radical = all(len(e.traces) == 2 and not e.traces[1] for e in tower.extensions)
    if polynomial.degree(0) != 2 or not radical:
        polynomial = _minimal(tower, polynomial, series, len(tower.extensions))
    *lower, leading = polynomial.coefficients(0)
    if len(lower) == 1:
        return tower.element(-lower[0], leading)
    if len(lower) == 2:
        return _quadratic_root(tower, polynomial, series, irreducible=not radical)
    scale = Polynomial.of(_integral_scale(lower, leading.constant()))
    relation = [c * scale ** (len(lower) - k) // leading.constant() for k, c in enumerate(lower)]
    generator = tower.adjoin(relation, lambda terms: tower.expand(scale * Y, terms, series))
    return tower.element(generator, scale)


def _integral_scale(lower: list[Polynomial], leading: Any) -> Any:
    """Return a small s such that s times a root of a polynomial has a monic relation."""
    scale = ONE
    for power, coefficient in enumerate(reversed(lower), 1):
        denominator = leading // coefficient.content(leading)
        while not (missing := denominator // denominator.gcd(scale**power)).is_unit():
            scale *= missing // missing.gcd(missing.derivative()) * missing.content()
    return scale


def minimal_polynomial(tower: Tower, element: Element, series: Series) -> Polynomial:
    """Return the irreducible polynomial in x and y that an element satisfies."""
    # Norms give a power of it.
    power = vanishing_polynomial(tower, element)
    if power.degree(0) == 1:
        return power
    for special in map(_in_y, map(power.at, _POINTS)):
        if special.degree() == power.degree(0) and not special.gcd(special.derivative()).degree():
            return power
    return _minimal(tower, power, series, 0)


def vanishing_polynomial(tower: Tower, element: Element) -> Polynomial:
    """Return some polynomial in x and y that an element satisfies, primitive over Z[x]."""
    if tower.has_long_norm(element.numerator) and (found := _from_powers(tower, element)):
        return found
    return _by_norms(tower, element.numerator, element.denominator)


def _by_norms(tower: Tower, numerator: Polynomial, denominator: Any) -> Polynomial:
    polynomial: Polynomial = Y * denominator - numerator
    for extension in reversed(tower.extensions):
        if polynomial.degree(extension.variable) > 0:
            polynomial = tower.normalize(tower.norm(polynomial, extension)[1])
    return polynomial


def _from_powers(tower: Tower, element: Element) -> Polynomial | None:
    """Guess the least linear relation among its powers, and check it."""
    point = next(k for k in count(_POINTS[0]) if element.denominator(k))
    at_point = _in_y(
        _by_norms(tower.at(point), element.numerator.at(point), element.denominator(point))
    )
    # It has at least as many conjugates as values there.
    degree = at_point.degree() - at_point.gcd(at_point.derivative()).degree()
    powers = list(accumulate([element] * degree, mul, initial=tower.element(1)))
    common = lcm([power.denominator for power in powers])
    scaled = [power.numerator * (common // power.denominator) for power in powers]
    # As many sums of the coordinates as there are unknowns.
    keys, random = sorted({key for each in scaled for key in each.terms}), Random(0)
    mixtures = [{key: random.randrange(1, 100) for key in keys} for _ in range(degree)]
    columns = [
        [sum(c * mix[key] for key, c in each.terms.items()) for mix in mixtures] for each in scaled
    ]
    for *lower, leading in solutions(columns, 2 * max(each.degree_in_x() for each in scaled)):
        rows = [*(-row for row in lower), leading]
        if not sum((power * row for power, row in zip(scaled, rows)), Polynomial({})):
            return Polynomial.of_rows(rows).cancel()[0]
    return None


def exact_quotient(tower: Tower, dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """Return the quotient of polynomials in y, up to a factor without y, if there is one."""
    quotient, remainder = divide(tower.element(dividend), tower.normalize(divisor))
    return None if remainder else quotient.numerator.cancel()[0]


def _in_y(polynomial: Polynomial) -> Any:
    """Convert a polynomial with neither x nor generators."""
    return integral(row[0] for row in polynomial.rows())


def _quadratic_root(
    tower: Tower, polynomial: Polynomial, series: Series, irreducible: bool
) -> Element:
    c, b, a = polynomial.coefficients(0)
    discriminant = tower.reduce(b * b - a * c * 4)
    slope = a * Y * 2 + b
    known = None if irreducible else _square_root(tower, discriminant, len(tower.extensions))
    if known is not None:
        linear = [slope * known.denominator + known.numerator * sign for sign in (1, -1)]
        return root(tower, _vanishing(tower, linear[: 1 + bool(discriminant)], series), series)
    # Taking the squares out from under the root keeps all later degrees low.
    outside = square_part(discriminant)

    def generator_series(terms: int) -> Any:
        shift = outside.valuation()
        dividend = tower.expand(slope, terms + shift, series) >> shift
        return (dividend * IN_X(outside >> shift).inverse_series_trunc(terms)).truncate(terms)

    generator = tower.adjoin([-discriminant // outside**2, Polynomial({})], generator_series)
    return tower.element(generator * outside - b, a * 2)


def square_part(polynomial: Polynomial) -> Any:
    """Return the greatest primitive polynomial in x whose square divides another."""
    squares = IN_X(polynomial.content()).squarefree_decomposition()
    return prod((integral(plain(f)) ** (power // 2) for f, power in squares), start=ONE)


def _square_root(tower: Tower, square: Polynomial, height: int) -> Element | None:
    """Return a square root within the first ``height`` extensions, all by square roots."""
    if not height:
        is_square, result = IN_X(square.constant()).is_square(root=True)
        return tower.element(INTEGRAL(result)) if is_square else None
    extension = tower.extensions[height - 1]
    generator, radicand = extension.generator, -extension.relation[0]
    even, odd = [*square.coefficients(extension.variable), Polynomial({}), Polynomial({})][:2]
    if not odd:
        result = _square_root(tower, even, height - 1)
        if result is not None:
            return result
        result = _square_root(tower, tower.reduce(even * radicand), height - 1)
        return None if result is None else tower.divide(result, tower.element(generator))
    # If the root is p + q t, then 4 p^2 is twice the even part plus or minus a root of the norm.
    norm = _square_root(tower, tower.reduce(even * even - odd * odd * radicand), height - 1)
    if norm is None:
        return None
    for sign in (2, -2):
        scaled = (even * norm.denominator * 2 + norm.numerator * sign) * norm.denominator
        result = _square_root(tower, scaled, height - 1)
        if result is not None:
            twice_p = result * tower.element(1, norm.denominator)
            q_t = tower.divide(tower.element(odd * generator), twice_p)
            return twice_p * tower.element(1, 2) + q_t
    return None


def _stays_irreducible(tower: Tower, polynomial: Polynomial, height: int, point: int) -> bool:
    """Tell whether a norm is irreducible with an integer for x. Then so is the polynomial."""
    special, norm, degree = tower.at(point), polynomial.at(point), polynomial.degree(0)
    for extension in reversed(special.extensions[:height]):
        shifted = special.reduce(norm.shifted(-extension.generator))
        norm, degree = special.norm(shifted, extension)[1], degree * len(extension.relation)
    return [len(factor) - 1 for factor, _ in factors(_in_y(norm))] == [degree]


def factors_with_y(polynomial: Polynomial) -> list[Polynomial]:
    bivariate = in_x_and_y(polynomial.rows())
    checkpoint(heavy=bivariate.number_of_terms() > 300)
    found = (rows_of(factor) for factor, _ in bivariate.factor())
    return [Polynomial.of_rows(plain_together(rows)) for rows in found if len(rows) > 1]


def minimal_factor(polynomial: Polynomial, series: Series) -> Polynomial:
    """Return the irreducible factor of a polynomial in x and y that a series satisfies."""
    return _vanishing(Tower(), factors_with_y(polynomial), series)


def _minimal(tower: Tower, polynomial: Polynomial, series: Series, height: int) -> Polynomial:
    """Return the factor of ``series`` over the first ``height`` extensions (Trager)."""
    if polynomial.degree(0) == 1 or any(
        _stays_irreducible(tower, polynomial, height, point) for point in _POINTS
    ):
        return polynomial
    if not height:
        return minimal_factor(polynomial, series)
    extension, generator_series = tower.extensions[height - 1], tower.series[height - 1]
    order = len(extension.relation)
    shifts = count()
    while polynomial.degree(0) > 1:
        shift = next(shifts)

        def shifted(terms: int, shift: int = shift) -> Any:
            return series(terms) + shift * generator_series(terms)

        step = extension.generator * shift
        norm = tower.norm(tower.reduce(polynomial.shifted(-step)), extension)[1]
        below = _minimal(tower, tower.normalize(norm), shifted, height - 1)
        # The degree of ``below`` is at most ``order`` times the one sought.
        if below.degree(0) < order * polynomial.degree(0):
            multiple = tower.reduce(below.shifted(step))
            polynomial = gcd(tower, multiple, polynomial)
        if below.degree(0) == order * polynomial.degree(0):
            break
    return polynomial


def divide(dividend: Element, divisor: Polynomial) -> tuple[Element, Element]:
    """Return the quotient and the remainder, by a polynomial in y that is led by a term of Z[x]."""
    tower, rest = dividend.tower, dividend
    monic, quotient = tower.element(divisor, divisor.coefficients(0)[-1]), tower.element(0)
    while (excess := rest.numerator.degree(0) - divisor.degree(0)) >= 0:
        top = tower.element(rest.numerator.coefficients(0)[-1] * Y**excess, rest.denominator)
        quotient, rest = quotient + top, rest - top * monic
    return quotient, rest


def gcd(tower: Tower, first: Polynomial, second: Polynomial) -> Polynomial:
    while second:
        second = tower.normalize(second)
        first, second = second, divide(tower.element(first), second)[1].numerator
    return first


def _vanishing(tower: Tower, candidates: list[Polynomial], series: Series) -> Polynomial:
    """Return the candidate that is 0 at ``series``: a nonzero term rules out the others."""
    terms = 16
    while True:
        candidates = [c for c in candidates if not tower.expand(c, terms, series)]
        if len(candidates) == 1:
            return candidates[0]
        if not candidates:
            raise Contradiction("the equations contradict their own series; please report this")
        terms *= 2
