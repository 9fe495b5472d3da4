"""Towers of square roots with short radicands. Nothing here is proved.

Every radicand is a polynomial in x and the roots before it, and is positive at x = 0. Its
generator is the principal root. Sage cannot expand a root of anything that is 0 there.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from math import prod
from operator import mul
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support.permutations.batches import Array
from ..guessing.relations import MOST_TERMS, guess, product
from ..rings import IN_X, integral
from . import roots
from .branches import Residues, reduced
from .layout import square_factor
from .polynomials import Polynomial
from .tower import Element, Tower


class NotFound(ArithmeticError):
    """A guess was false, or would take too many terms."""


def residues_of(tower: Tower, polynomial: Polynomial) -> Residues:
    exact = cache(lambda terms: tower.expand(polynomial, terms))
    return lambda prime, terms: reduced(exact(terms), prime, terms)


def times(first: Residues, second: Residues) -> Residues:
    return lambda prime, terms: product(first(prime, terms), second(prime, terms), prime)


def relation(tower: Tower, series: Sequence[Residues], zeros: int) -> list[Polynomial]:
    """Guess the least elements of a tower whose products with some series have the sum 0.

    A short sum that is not 0 should begin within about ``zeros`` terms.
    """
    monomials = [Polynomial.of(1)]
    for extension in tower.extensions:
        monomials += [monomial * extension.generator for monomial in monomials]
    count = len(series)
    terms = 2 * zeros + 4 * count * len(monomials) + 16

    def rows(prime: int) -> Array:
        found = [each(prime, terms) for each in series]
        for generator in tower.series:
            root = reduced(generator(terms), prime, terms)
            found += [product(row, root, prime) for row in found]
        return np.array(found)

    weights = [int(degree) for degree in _degrees(tower) for _ in series]
    while not (found := guess(rows, 12 + terms // 5, weights)):
        terms += terms // 2
        if terms > MOST_TERMS:
            raise NotFound
    parts = list(map(integral, found.polynomials))
    pairs = (zip(monomials, parts[k::count]) for k in range(count))
    return [sum((monomial * c for monomial, c in each), Polynomial({})) for each in pairs]


def _degrees(tower: Tower) -> list[float]:
    """Return that in x of each product of the roots. A root has half that of its radicand."""
    of_roots: list[float] = []
    of_products = [0.0]
    for extension in tower.extensions:
        terms = extension.relation[0].monomials(len(of_roots))
        of_roots.append(max(of_x + sum(map(mul, others, of_roots)) for of_x, *others in terms) / 2)
        of_products += [degree + of_roots[-1] for degree in of_products]
    return of_products


def extended(tower: Tower, radicand: Polynomial) -> Tower:
    """Return a new tower, with the principal root of a radicand on top."""
    start = at_zero(tower, radicand)
    if start <= 0 or not start.is_square():
        raise NotFound

    def root(terms: int) -> Any:
        square = tower.expand(radicand, terms)
        # Newton's method for the reciprocal of the root needs no division.
        inverse, known = IN_X(1 / start.sqrt()), 1
        while known < terms:
            known = min(2 * known, terms)
            error = inverse.power_trunc(2, known).multiplication_trunc(square, known)
            inverse = inverse.multiplication_trunc(3 - error, known) / 2
        return inverse.multiplication_trunc(square, terms)

    higher = Tower()
    higher.extensions, higher.series = list(tower.extensions), list(tower.series)
    higher.adjoin([-radicand, Polynomial({})], root)
    return higher


def below_top(tower: Tower) -> Tower:
    lower = Tower()
    lower.extensions, lower.series = tower.extensions[:-1], tower.series[:-1]
    return lower


def rebuilt(element: Element) -> Element:
    """Move an element to a tower of this kind, if it needs only square roots in its own."""
    old, tower = element.tower, Tower()
    needed, users = [], [element.numerator]
    for extension, first in reversed(list(zip(old.extensions, old.first_terms()))):
        if any(user.degree(extension.variable) > 0 for user in users):
            if len(extension.relation) != 2 or extension.relation[1]:
                raise NotFound
            needed.append((extension, first.leading_coefficient().sign()))
            users.append(extension.relation[0])
    values: dict[int, Element] = {}

    def moved(polynomial: Polynomial) -> Element:
        for variable in reversed(values):
            if polynomial.degree(variable) > 0:
                even, odd = polynomial.coefficients(variable)
                return moved(even) + moved(odd) * values[variable]
        return tower.element(polynomial)

    for extension, sign in reversed(needed):
        square = moved(-extension.relation[0])
        root = positive_root(tower, square.numerator * square.denominator)
        tower = root.tower
        values = {k: Element(tower, v.numerator, v.denominator) for k, v in values.items()}
        values[extension.variable] = root * tower.element(sign, square.denominator)
    return moved(element.numerator) * tower.element(1, element.denominator)


def positive_root(tower: Tower, square: Polynomial) -> Element:
    """Return the root that is positive for small positive x, in a new tower."""
    radicand, factor = not_vanishing(tower, square)
    tower = extended(tower, radicand)
    root = tower.quotient(tower.extensions[-1].generator * factor.denominator, factor.numerator)
    return root * sign_of(tower, root.numerator * root.denominator)


def sign_of(tower: Tower, polynomial: Polynomial) -> int:
    """Return the sign of its first term."""
    terms = 2
    while not (start := tower.expand(polynomial, terms)):
        terms *= 2
    return int(start[start.valuation()].sign())


def shortened(tower: Tower, radicand: Polynomial) -> Polynomial:
    """Multiply by squares for as long as that makes it shorter, and so that it starts at x^0."""
    if not radicand:
        raise NotFound
    best = _without_squares(radicand)
    seen = [best]
    while tower.extensions:
        others = [_without_squares(other) for other in _neighbours(tower, best) if other]
        seen += others
        shortest = min(others, key=length)
        if length(shortest) >= length(best):
            break
        best = shortest
    usable: list[Polynomial] = []
    for each in sorted(seen, key=length):
        if usable and length(each) >= min(map(length, usable)):
            break
        usable.append(not_vanishing(tower, each)[0])
    return min(usable, key=length)


def not_vanishing(tower: Tower, radicand: Polynomial) -> tuple[Polynomial, Element]:
    """Return a product that is not 0 at x = 0, and the factor by whose square it is multiplied."""
    factor = tower.element(1)
    while True:
        outside = _outside(radicand)
        radicand, factor = radicand // outside**2, factor * tower.element(1, outside)
        if at_zero(tower, radicand):
            return radicand, factor
        step = multiplier(tower, [radicand], 2)
        radicand, factor = _times_square(tower, radicand, step), factor * tower.element(step)


def multiplier(tower: Tower, polynomials: Sequence[Polynomial], order: int) -> Polynomial:
    """Given some that are 0 to that order at x = 0, return an e that is not 0 there.

    Their products with e^order are multiples of x^order. If each generator t begins with c, then
    the product of all t + c will do. Often a few of them are enough.
    """
    sums = [e.generator + start for e, start in zip(tower.extensions, _starts(tower))]
    lowest = [Polynomial({k: c.truncate(order) for k, c in p.terms.items()}) for p in polynomials]
    for some in (each for k in range(len(sums)) for each in combinations(sums, k + 1)):
        products = lowest
        for factor in some * order:
            products = [tower.reduce(each * factor) for each in products]
        if not any(c.truncate(order) for each in products for c in each.terms.values()):
            return prod(some[1:], start=some[0])
    raise NotFound


def _neighbours(tower: Tower, radicand: Polynomial) -> Iterator[Polynomial]:
    """Yield its products with some squares, which may then be divided by a square in x."""
    for extension, start in zip(tower.extensions, _starts(tower)):
        for step in (start, -start, Polynomial({})):
            yield _times_square(tower, radicand, extension.generator + step)
    inverse = tower.quotient(Polynomial.of(1), radicand)
    yield inverse.numerator * inverse.denominator
    if roots.square_part(Polynomial.of(inverse.denominator)).degree() > 0:
        simple = _with_simple_zeros(tower, radicand)
        quotient = tower.element(tower.reduce(simple * simple)) * inverse
        yield quotient.numerator * quotient.denominator


def _with_simple_zeros(tower: Tower, radicand: Polynomial) -> Polynomial:
    """Return the denominator of its logarithmic derivative: b·r, if the radicand is b²·r."""

    @cache
    def slope(terms: int) -> Any:
        # The derivatives of the generators have no other denominators than the generators.
        found = tower.expand(radicand, terms + 1).derivative()
        for generator in tower.series:
            found = found.multiplication_trunc(generator(terms), terms)
        return found

    series = [lambda p, terms: reduced(slope(terms), p, terms), residues_of(tower, radicand)]
    return relation(tower, series, radicand.degree_in_x())[0]


def _times_square(tower: Tower, radicand: Polynomial, factor: Polynomial) -> Polynomial:
    return tower.reduce(radicand * tower.reduce(factor * factor))


def _outside(radicand: Polynomial) -> Any:
    return roots.square_part(radicand) * square_factor(radicand.content().content())


def _without_squares(radicand: Polynomial) -> Polynomial:
    inside: Polynomial = radicand // _outside(radicand) ** 2
    return inside


def at_zero(tower: Tower, polynomial: Polynomial) -> Any:
    return tower.expand(polynomial, 1)[0]


def _starts(tower: Tower) -> list[Polynomial]:
    return [Polynomial.of(ZZ(series(1)[0])) for series in tower.series]


def length(polynomial: Polynomial) -> int:
    """Return about the number of characters in its coefficients."""
    numbers = (c for row in polynomial.terms.values() for c in row.coefficients())
    return sum(7 + int(c.nbits()) // 3 for c in numbers) + 15 * len(polynomial.terms)
