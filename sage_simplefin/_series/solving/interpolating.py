"""Guessing the solution of linear equations over Q(x), from its values modulo primes.

The work follows the size of the solution. That is far less than that of the determinant, if most
of the determinant cancels.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from ..guessing.relations import least_relation, primes, product, without_denominators
from ..modular import Lift, inverses
from ..rings import integral

# Small numbers are often roots.
_FIRST_POINT = 1_009
_SPARE = 8
_MOST_PRIMES = 200


def solutions(columns: Sequence[Sequence[Any]], most_degree: int) -> Iterator[list[Any]]:
    """Take the columns of a square matrix over Z[x], and then those of the right-hand sides.

    A guess has the numerators of one solution after another, and last their denominator. There
    is none if their degree is above ``most_degree``.
    """
    length = 1 + max(entry.degree() for column in columns for entry in column)
    rows = [[list(map(int, entry.padded_list(length))) for entry in column] for column in columns]
    exact, points, lift = np.array(rows, object), _points_for(length // 2), Lift()
    for prime, _ in zip(primes(), range(_MOST_PRIMES)):
        residues = (exact % prime).astype(np.int64)
        while (found := _modulo(residues, points, prime)) is None:
            if (points := points * 3 // 2) > _points_for(most_degree):
                return
        width = found.shape[1]
        points = min(points, _points_for(width))
        lift.add(found.ravel().tolist(), prime)
        if len(lift) == found.size and (whole := without_denominators(lift)):
            yield [integral(whole[start : start + width]) for start in range(0, len(whole), width)]


def _points_for(degree: int) -> int:
    return (2 * degree + _SPARE) * 8 // 7 + 2


def _modulo(columns: Array, count: int, prime: int) -> Array | None:
    """Return a row of coefficients for each polynomial, unless that many points are too few."""
    points = np.arange(_FIRST_POINT, _FIRST_POINT + count)
    powers = np.ones((max(count, columns.shape[-1]), count), np.int64)
    # The polynomial that is 0 at all the points, from its top down.
    vanishing = np.eye(1, count, dtype=np.int64)[0]
    one = vanishing.copy()
    for k in range(1, len(powers)):
        powers[k] = powers[k - 1] * points % prime
    for point in points.tolist():
        vanishing[1:] = (vanishing[1:] - point * vanishing[:-1]) % prime
    by_point = np.ascontiguousarray(powers[: columns.shape[-1]].T)
    values = _solved(np.inner(columns, by_point) % prime, prime).reshape(-1, count)
    # By Lagrange, the polynomial with some values is ``vanishing`` times a series in 1 / x.
    factorials = np.array([*accumulate(range(1, count), lambda a, b: a * b % prime, initial=1)])
    weights = inverses(factorials * factorials[::-1] % prime, prime) * (-1) ** np.arange(count)

    def series_of(rows: Array) -> Array:
        found: Array = np.inner(rows * weights % prime, powers[:count]) % prime
        return found

    # That of a quotient has its denominator, but for the last terms if the numerator is long.
    mixed = np.random.default_rng(0).integers(prime, size=len(values)) @ values % prime
    for terms in (count * 7 // 8, count // 2):
        relation, fitted = least_relation(np.array([series_of(mixed), one])[:, :terms], prime)
        if terms - fitted >= _SPARE:
            break
    else:
        return None
    below = np.trim_zeros(np.array([*relation, 0][::2][::-1]), "b")
    at_points = below @ powers[: len(below)] % prime
    series = series_of(np.vstack([values * at_points % prime, at_points]))
    found = np.array([product(row, vanishing, prime)[::-1] for row in series])
    width = 1 + np.flatnonzero(found.any(axis=0))[-1]
    scale = pow(int(found[-1, len(below) - 1]), -1, prime)
    return found[:, :width] * scale % prime if width + len(below) + _SPARE <= count else None


def _solved(columns: Array, prime: int) -> Array:
    """Gauss and Jordan, at all the points at once. They are the last axis."""
    size = columns.shape[1]
    for step in range(size):
        checkpoint()
        pivot = step + int(np.count_nonzero(columns[0, step:] % prime, axis=1).argmax())
        columns[:, [step, pivot]] = columns[:, [pivot, step]]
        factors, columns = columns[0] % prime, columns[1:]
        row = columns[:, step] % prime * inverses(factors[step], prime) % prime
        columns -= row[:, None] * factors
        columns[:, step] = row
    return columns % prime
