"""The roots of a polynomial whose coefficients hold z, as far as they may be power series."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...._series.quotients import Quotient
from ...._series.rings import IN_X, in_x_and_y, rows_of
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial, Y
from ...._series.solving.tower import Extension, Tower
from ...._support.work.apart import checkpoint
from . import newton
from .check import is_root
from .field import IN_Z, SERIES, Field

# So many terms of its coefficients must tell the roots of a relation apart.
_TERMS = 40


def roots_of(field: Field, row: list[Quotient]) -> Iterator[Quotient]:
    """The coefficients are from the constant up, and the last is not 0. The field may grow."""
    if len(row) == 2:
        yield -row[0] * row[1].inverse()
    elif len(row) == 3:
        c, b, a = row
        if (root := _square_root(field, b * b - a * c * 4)) is not None:
            over = (a * 2).inverse()
            yield from ((root * sign - b) * over for sign in (1, -1))
    elif len(row) > 3:
        yield from _higher_roots(field, row)


def _higher_roots(field: Field, row: list[Quotient]) -> Iterator[Quotient]:
    """The generator is the root times the last coefficient, so that its relation is monic."""
    for index in range(len(row)):
        below = row[index].denominator() * field.tower.element(row[index].above.denominator)
        row = [coefficient * field.of(below) for coefficient in row]
    *lower, leading = (coefficient.above.numerator for coefficient in row)
    relation = [field.tower.reduce(c * leading**k) for k, c in enumerate(reversed(lower))][::-1]
    extension = field.next_extension(relation)
    # The root is a multiple of x.
    zeros = [IN_Z.zero()] * (int(field.first_terms(leading).valuation()) + 1)
    for beginning in _beginnings(field, extension, zeros):
        generator = field.adjoin(field.next_extension(relation), beginning)
        yield generator * field.of(leading).inverse()


def _beginnings(field: Field, extension: Extension, first: list[Any]) -> Iterator[newton.Beginning]:
    """Yield those that continue some first terms. The next is a root of the lowest terms."""
    checkpoint()
    series = SERIES(first)
    loss = newton.at(extension, field.expand, series, len(first))[1].valuation()
    if loss < len(first):
        beginning = newton.Beginning(series.truncate(loss + 1), int(loss))
        yield from [beginning] * is_root(field, extension, beginning)
        return
    t = PolynomialRing(SERIES, "t").gen()
    rows = [
        field.expand(each, _TERMS)
        for each in extension.polynomial().coefficients(extension.variable)
    ]
    shifted = t.parent()(rows)(series + (t * (SERIES.one() << len(first)))).list()
    if (lowest := min(row.valuation() for row in shifted)) < _TERMS:
        for factor, _ in in_x_and_y(row[lowest] for row in shifted).factor():
            if len(rows := rows_of(factor)) == 2 and rows[1].is_constant():
                yield from _beginnings(
                    field, extension, [*first, IN_Z((-rows[0] / rows[1][0]).list())]
                )


def _square_root(field: Field, square: Quotient) -> Quotient | None:
    """Take the squares out first: only then is the radicand a unit, up to a power of x."""
    if not square:
        return square
    tower, outside = field.lower, field.one
    while (repeated := _repeated_part(tower, field.content(square.above.numerator))).degree(0) > 0:
        while (deeper := _repeated_part(tower, repeated)).degree(0) > 0:
            repeated = deeper
        inverse = field.of(repeated).inverse()
        square, outside = square * inverse * inverse, outside * field.of(repeated)
    for factor, times in list(square.below.items()):
        half = field.of(factor ** ((times + 1) // 2))
        square, outside = square * half * half, outside * half.inverse()
    radicand = square.above.numerator * square.above.denominator
    in_x = roots.square_part(radicand)
    root = _root_of_radicand(field, radicand // in_x**2)
    return root and root * outside * field.of(tower.element(in_x, square.above.denominator))


def _repeated_part(tower: Tower, polynomial: Polynomial) -> Polynomial:
    return roots.gcd(tower, polynomial, polynomial.derivative(0))


def _root_of_radicand(field: Field, radicand: Polynomial) -> Quotient | None:
    series = field.first_terms(radicand)
    power = series.valuation()
    is_square, first = series[power].is_square(root=True)
    if power % 2 or not is_square or not first[0]:
        return None
    # A radicand that is another one, or 1, times a function of x needs no new root with z.
    square_roots = [each for each in field.upper if len(each.relation) == 2]
    known = [(field.of(-each.relation[0]), field.of(each.generator)) for each in square_roots]
    for other, generator in [(field.one, field.one), *known]:
        ratio = field.of(radicand) * other.inverse()
        if field.is_free_of_z(ratio):
            root = _root_in_lower(field, ratio.above.numerator * ratio.above.denominator)
            return root and generator * root * field.of(ratio.above.denominator).inverse()
    beginning = newton.Beginning(SERIES([first]) << power // 2, int(power) // 2)
    return field.adjoin(field.next_extension([-radicand, Polynomial({})]), beginning)


def _root_in_lower(field: Field, radicand: Polynomial) -> Quotient | None:
    tower, first = field.lower, field.first_terms(radicand)
    power = int(first.valuation())
    if power % 2 or not first[power][0].is_square():
        return None
    extension = field.next_extension([-radicand, Polynomial({})])
    beginning = newton.Beginning(IN_X(first[power][0].sqrt()) << power // 2, power // 2)
    series = newton.continued(extension, beginning, tower.expand, newton.by_inverse)
    return field.lower_root(Y * Y - radicand, series)
