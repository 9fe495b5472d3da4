"""Following one root of a polynomial in x and y along a path, with a proof at every step.

All numbers are complex balls. A polynomial in y is the list of its coefficients.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._support.work.apart import checkpoint
from ..solution import value_and_slope
from .convergence import Undecided

# The terms of the polynomial that predicts a step. Two roots that touch to a higher order than
# this need short steps.
_ORDER = 8
# A step this much shorter than the way that is left shows a lack of precision.
_SHORTEST_SHARE = 2.0**-40


class Place(NamedTuple):
    x: Any
    y: Any


def shifted(coefficients: Sequence[Any], centre: Any) -> list[Any]:
    """Return the coefficients in u of a polynomial at ``centre`` + u."""
    table = list(coefficients)
    for low in range(len(table) - 1):
        for power in reversed(range(low, len(table) - 1)):
            table[power] = table[power] + table[power + 1] * centre
    return table


def roots_within(coefficients: Sequence[Any], radius: Any) -> int | None:
    """Return how many roots have a modulus below ``radius``, if one term outweighs the others.

    That is Rouché's theorem. No root then has exactly that modulus.
    """
    terms = [abs(coefficient) * radius**power for power, coefficient in enumerate(coefficients)]
    largest = max(range(len(terms)), key=lambda power: terms[power].mid())
    others = sum(terms[:largest] + terms[largest + 1 :], 0 * radius)
    return largest if terms[largest] > others else None


def narrowed(coefficients: Sequence[Any], centre: Any, radius: Any, count: int) -> Any:
    """Return a tiny ball for all the ``count`` roots that a disc is known to hold."""
    field, point = centre.parent(), centre
    # Roots that coincide are a simple root of a derivative.
    for _ in range(field.precision().bit_length() + 4):
        table = shifted(coefficients, point)
        step = table[count - 1] / (count * table[count])
        if not abs(step) < 2 * radius:
            raise Undecided
        point = field((point - step).mid())
        if step.contains_zero():
            break
    table = shifted(coefficients, point)
    tiny = max(
        (
            4
            * (abs(table[power]) / abs(table[count])).above_abs()
            ** (field.base_ring()(1) / (count - power))
            for power in range(count)
            if not table[power].is_zero()
        ),
        key=lambda bound: bound.mid(),
        default=radius >> field.precision(),
    )
    if roots_within(table, tiny) != count or not abs(point - centre) + tiny < radius:
        raise Undecided
    return point.add_error(tiny)


def _norm(polynomial: Any) -> Any:
    """Bound a polynomial on the unit disc."""
    return sum(map(abs, polynomial.list()), polynomial.base_ring().base_ring()(0))


def _predictor(rows: Sequence[Any], start: Any) -> Any:
    """Return the first terms of the root through ``start``. They need not be right."""
    ring, terms = rows[0].parent(), 1
    series = ring(ring.base_ring()(start.mid()))
    while terms < _ORDER:
        terms *= 2
        value, slope = value_and_slope(rows, series, terms)
        if slope[0].contains_zero():
            raise Undecided
        series -= value.multiplication_trunc(slope.inverse_series_trunc(terms), terms)
    return ring([coefficient.mid() for coefficient in series.list()])


def _step(rows: Sequence[Any], place: Place, end: Any) -> Place | None:
    """Go to ``end``, if just one root stays near the predictor on the whole disc through it."""
    ring = rows[0].parent()
    on_the_way = [row(ring([place.x, end - place.x])) for row in rows]
    predictor = _predictor(on_the_way, place.y)
    error, slope, *curvature = shifted(on_the_way, predictor)
    least_slope = abs(slope[0]) - _norm(slope.shift(-1))
    if not least_slope > 0:
        return None
    radius = (4 * (_norm(error) / least_slope + abs(place.y - predictor[0]))).above_abs()
    if roots_within([_norm(error), least_slope, *map(_norm, curvature)], radius) != 1:
        return None
    try:
        return Place(end, narrowed([row(end) for row in rows], predictor(1), radius, 1))
    except Undecided:
        return None


def walk(rows: Sequence[Any], place: Place, end: Any) -> Place:
    """Follow a root along a segment, on which it must meet no other. A row is a polynomial in x."""
    share = 0.5
    while True:
        checkpoint()
        after = _step(
            rows, place, end if share >= 1 else place.x + (end - place.x) * end.parent()(share)
        )
        if after and share >= 1:
            return after
        place, share = after or place, share * (1.4 if after else 0.4)
        if share < _SHORTEST_SHARE:
            raise Undecided
