"""Guessing, from its polynomial alone, towers of square roots that hold a series.

The field of such a series has an automorphism of order 2, which maps the series to another root
of its polynomial, its *partner*. What is symmetric in the two has half the degree, and so on down.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

import numpy as np

from ..._support.permutations.batches import Array
from ..guessing.relations import MOST_TERMS, guess, primes, product
from ..rings import in_x
from ..solution import Solution
from .branches import Branch, Residues, branches, reduced, shifted, simple_root
from .polynomials import Polynomial
from .radicands import NotFound, extended, length, relation, residues_of, shortened, times
from .tower import Tower

# The product of two partners, each plus a number, generates their field for all but few numbers.
_OFFSETS = (2, -3, 5, 7)
_SPARE = 16
# Every partner is tried in degree 4, and where the two degrees have at most this product.
# Up to half of it, two towers are compared.
_MOST_COMPARED = 200


def towers(solution: Solution, first: Sequence[int]) -> Iterator[tuple[Tower, Residues]]:
    """Yield some, each with the series. It is the one root that begins with ``first``."""
    # With no pole at x = 0, no root of 1 / (y - pole) escapes the search among power series.
    at_zero = in_x(row[0] if row else 0 for row in solution.rows)
    pole = next(number for number in count(0, -1) if at_zero(number))
    rows = shifted(solution.in_x(), pole)[::-1]
    start = in_x(first) - pole
    found = list(branches(rows))
    inverse = start.inverse_series_trunc(len(first))
    ours = _among(found, lambda prime, _: reduced(inverse, prime, len(first)))

    def series(prime: int, terms: int) -> Array:
        inverse, one = ours.residues(prime, terms), np.eye(1, terms, dtype=np.int64)[0]
        below = (-one - pole * inverse) % prime
        return simple_root([below, inverse], first[0] % prime, prime)

    is_small = solution.degree * solution.degree_in_x <= _MOST_COMPARED // 2
    for tower in islice(_towers(rows, found, ours), 2 if is_small else 1):
        yield tower, series


def _among(found: list[Branch], series: Residues) -> Branch:
    prime, terms = next(primes()), max((len(branch.first) for branch in found), default=1)
    known = series(prime, terms)[:terms]
    for branch in found:
        if (branch.residues(prime, len(known)) == known).all():
            return branch
    raise NotFound


def _towers(rows: list[Any], found: list[Branch], ours: Branch) -> Iterator[Tower]:
    """Yield towers of the field of our root, from that over the shortest tower of a subfield."""
    degree, height = len(rows) - 1, max(row.degree() for row in rows)
    if degree == 2:
        c, b, a = (Polynomial.of(row.numerator()) for row in rows)
        yield extended(Tower(), shortened(Tower(), b * b - a * c * 4))
        return
    lower: list[Tower] = []
    halves = (_half(degree // 2, height, ours, other) for other in found if other is not ours)
    for half, series in filter(None, halves):
        below = list(branches(half))
        lower += islice(_towers(half, below, _among(below, series)), 1)
        if lower and degree > 4 and degree * height > _MOST_COMPARED:
            break
    for tower in sorted(lower, key=_cost):
        one = residues_of(tower, Polynomial.of(1))
        powers = [one, ours.residues, times(ours.residues, ours.residues)]
        c, b, a = relation(tower, powers, 2 * height)
        yield extended(tower, shortened(tower, tower.reduce(b * b - a * c * 4)))


def _cost(tower: Tower) -> int:
    """Each root is written about three times as often as the next."""
    return sum(length(e.relation[0]) * 3**k for k, e in enumerate(reversed(tower.extensions)))


def _half(
    degree: int, height: int, ours: Branch, other: Branch
) -> tuple[list[Any], Residues] | None:
    """If two roots are partners, return a series of that degree in both, and its polynomial.

    It has no more poles than they, so its degree in x is at most ``height``, like theirs.
    """
    terms = (degree + 1) * (height + 1) + _SPARE
    if terms > MOST_TERMS:
        raise NotFound
    for offset in _OFFSETS:

        def series(prime: int, terms: int, offset: int = offset) -> Array:
            first, second = ours.residues(prime, terms), other.residues(prime, terms)
            return (product(first, second, prime) + offset * (first + second)) % prime

        def powers(prime: int, series: Residues = series) -> Array:
            found, factor = [np.eye(1, terms, dtype=np.int64)[0]], series(prime, terms)
            for _ in range(degree):
                found.append(product(found[-1], factor, prime))
            return np.array(found)

        found = guess(powers, _SPARE)
        if not found:
            return None
        if any(found.polynomials[-1]):
            return list(map(in_x, found.polynomials)), series
    return None
