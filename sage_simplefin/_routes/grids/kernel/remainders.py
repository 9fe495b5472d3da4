"""Power series in x and z, modulo a polynomial in z whose roots all tend to 0 with x.

A remainder is a few series in x alone, which FLINT multiplies quickly.
"""

from __future__ import annotations

from itertools import product, zip_longest
from typing import Any

from ...._series.rings import IN_X
from ...._series.solving.polynomials import Polynomial
from ...._support.work.apart import checkpoint
from . import newton
from .field import Field

# A polynomial in z: the series in x of each power, from the constant up.
Rows = list[Any]
_ZERO, _ONE = IN_X.zero(), IN_X.one()


def times(first: Rows, second: Rows, terms: int) -> Rows:
    checkpoint()
    total = [_ZERO] * (len(first) + len(second) - 1)
    for (i, a), (j, b) in product(enumerate(first), enumerate(second)):
        total[i + j] += a.multiplication_trunc(b, terms)
    return total


def divided(dividend: Rows, monic: Rows, terms: int) -> tuple[Rows, Rows]:
    """Return the quotient and the remainder."""
    rest, quotient = list(dividend), Rows()
    while len(rest) >= len(monic):
        quotient.insert(0, rest.pop())
        for power, coefficient in enumerate(monic[:-1], 1 - len(monic)):
            rest[power] -= quotient[0].multiplication_trunc(coefficient, terms)
    return quotient, rest


class Remainder:
    """It has what Newton's method asks of a series in x, under Sage's names."""

    def __init__(self, modulus: Rows, rows: Rows) -> None:
        self.modulus, self.rows = modulus, rows

    def _like(self, rows: Any) -> Remainder:
        return Remainder(self.modulus, list(rows))

    def __add__(self, other: Remainder) -> Remainder:
        return self._like(a + b for a, b in zip_longest(self.rows, other.rows, fillvalue=_ZERO))

    def __sub__(self, other: Remainder) -> Remainder:
        return self + self._like(-row for row in other.rows)

    def __lshift__(self, power: int) -> Remainder:
        return self._like(row << power for row in self.rows)

    def __rshift__(self, power: int) -> Remainder:
        return self._like(row >> power for row in self.rows)

    def truncate(self, terms: int) -> Remainder:
        return self._like(row.truncate(terms) for row in self.rows)

    def valuation(self) -> Any:
        return min(row.valuation() for row in [_ZERO, *self.rows])

    def multiplication_trunc(self, other: Remainder, terms: int) -> Remainder:
        return self._like(divided(times(self.rows, other.rows, terms), self.modulus, terms)[1])

    def inverse_series_trunc(self, terms: int) -> Remainder:
        """Its constant term is not 0."""
        if terms == 1:
            inverse = IN_X([row[0] for row in self.rows]).inverse_series_trunc(
                len(self.modulus) - 1
            )
            return self._like(map(IN_X, inverse.list()))
        half = self.inverse_series_trunc((terms + 1) // 2)
        error = self.multiplication_trunc(half, terms) - self._like([_ONE])
        return half - half.multiplication_trunc(error, terms)


class Remainders:
    """Those of the polynomials of a field."""

    def __init__(self, field: Field, modulus: Rows) -> None:
        self._field, self._modulus = field, modulus
        self._roots = []
        for extension, (first, loss) in zip(field.upper, field.beginnings):
            degree = max([term.degree() for term in first], default=0)
            rows = [IN_X([term[k] for term in first]) for k in range(degree + 1)]
            start = newton.Beginning(self._of_rows(rows, loss + 1), loss)
            self._roots.append(newton.continued(extension, start, self.expand, newton.by_inverse))

    def _of_rows(self, rows: Rows, terms: int) -> Remainder:
        return Remainder(self._modulus, divided(rows, self._modulus, terms)[1])

    def expand(self, polynomial: Polynomial, terms: int) -> Remainder:
        found: Remainder = self._field.expand_with(polynomial, terms, self._roots, self._of_rows)
        return found


def small_factor(field: Field, kernel: Polynomial, shift: int, known: Rows, terms: int) -> Rows:
    """Return twice as many terms of the small factor of a kernel that begins at x^``shift``."""
    wide = Remainders(field, times(known, known, 2 * terms))
    unit, error = divided((wide.expand(kernel, 2 * terms + shift) >> shift).rows, known, 2 * terms)
    inverse = Remainder(known, unit).inverse_series_trunc(terms)
    step = (Remainder(known, error) >> terms).multiplication_trunc(inverse, terms)
    return (Remainder(known, known) + (step << terms)).rows
