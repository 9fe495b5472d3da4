"""Differential approximants (Guttmann): the singularities of equations that fit the last counts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from sage.rings.real_mpfr import RealField

from ..._support.work.apart import checkpoint

ORDERS = (1, 2, 3)
# More unknowns take long and add little. With fewer than this share of the counts, an approximant
# is too crude to be compared with the others.
_MOST_UNKNOWNS, _LEAST_SHARE, _MOST_LENGTHS = 28, 0.65, 3
# Up to this many of the last counts are left out, to see how much they matter.
_MOST_LEFT_OUT = 2
_REALS = RealField(1_200)
# Rounding leaves far less than this of a column that depends on the others.
_NOTHING = _REALS(2) ** -800


class Singularity(NamedTuple):
    """It would make the counts grow like rate^n n^exponent."""

    rate: float
    exponent: float


def approximants(counts: Sequence[int], scale: float) -> Iterator[list[Singularity]]:
    """Yield the singularities on the positive axis of each. ``scale`` is about the rate."""
    scaled = [_REALS(count) / _REALS(scale) ** size for size, count in enumerate(counts)]
    for last in range(len(counts) - 1 - _MOST_LEFT_OUT, len(counts)):
        for order in ORDERS:
            most = min(_MOST_UNKNOWNS, last) // (order + 1)
            least = max(2, int(_LEAST_SHARE * most) + 1, most + 1 - _MOST_LENGTHS)
            for length in range(least, most + 1):
                operator = _operator(scaled[: last + 1], order, length)
                yield [Singularity(scale / root, power) for root, power in _singular(operator)]


def _operator(terms: Sequence[Any], order: int, length: int) -> list[list[Any]]:
    """Return polynomials Q_k with ``length`` coefficients, such that Σ Q_k (x d/dx)^k kills the
    last terms of the series."""
    unknowns = [(shift, power) for shift in range(length) for power in range(order + 1)]
    sizes = range(len(terms) + 1 - len(unknowns), len(terms))
    rows = [
        [terms[n - j] * (n - j) ** k if n >= j else _REALS(0) for j, k in unknowns] for n in sizes
    ]
    solution = _first_dependence(np.array(rows, object)) + [_REALS(0)] * len(unknowns)
    return [solution[power :: order + 1][:length] for power in range(order + 1)]


def _first_dependence(matrix: Any) -> list[Any]:
    """Return the weights with which the fewest first columns add up to 0."""
    column, sizes = 0, abs(matrix).max(axis=0)
    while column < len(matrix):
        checkpoint()
        pivot = column + int(abs(matrix[column:, column]).argmax())
        if abs(matrix[pivot, column]) <= _NOTHING * sizes[column]:
            break
        matrix[[column, pivot]] = matrix[[pivot, column]]
        matrix[column, column:] /= matrix[column, column]
        matrix[column + 1 :, column:] -= np.outer(
            matrix[column + 1 :, column], matrix[column, column:]
        )
        column += 1
    weights = [_REALS(1)]
    for row in reversed(range(column)):
        weights.insert(0, -matrix[row, row + 1 : column + 1].dot(weights))
    return weights


def _value(polynomial: Sequence[Any], point: Any) -> Any:
    total = _REALS(0)
    for coefficient in reversed(polynomial):
        total = total * point + coefficient
    return total


def _singular(operator: list[list[Any]]) -> Iterator[tuple[float, float]]:
    """Yield the positive roots of the leading polynomial, each with the exponent of the counts."""
    greatest = max(abs(c) for polynomial in operator for c in polynomial)
    while operator and all(abs(c) <= _NOTHING * greatest for c in operator[-1]):
        operator = operator[:-1]
    *lower, leading = operator
    slope = [k * c for k, c in enumerate(leading)][1:]
    # The roots crowd about 1. Floating point tells them apart only if that is moved to 0.
    shifted = list(leading)
    for done in range(len(shifted) - 1):
        for k in reversed(range(done, len(shifted) - 1)):
            shifted[k] += shifted[k + 1]
    size = max(map(abs, shifted))
    for root in np.roots([float(c / size) for c in reversed(shifted)]):
        # Rounding splits a double root by about this much.
        if root.real > -1 and abs(root.imag) < 1e-6 * abs(root):
            point = 1 + _REALS(float(root.real))
            derivative = point * _value(slope, point)
            # Without derivatives the series is rational, and the root is a pole.
            exponent = (
                _value(lower[-1], point) / derivative - len(lower) if lower and derivative else 0
            )
            yield float(point), float(exponent)
