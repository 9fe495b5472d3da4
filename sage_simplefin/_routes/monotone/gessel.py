"""Gessel's determinant, and the counts and the recurrence that follow from it.

With J_s the sum of t^n / (n! (n + s)!), it is the sum of c_n t^n / n!^2. The proofs are in
``doc/methods/monotone.rst``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import factorial, prod
from operator import floordiv, mul
from typing import Any

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ

from ..._series.analysis.recurrence import Relation, eliminated, tightened
from ..._series.rings import IN_X, INTEGRAL
from ..._support.work.apart import checkpoint

_Operation = Callable[[Any, Any], Any]
# The coefficient of t^e J_0^(rows - j) J_1^j, by (e, j). The power e may be negative.
InBessel = dict[tuple[int, int], int]
# The sum over s of a polynomial in n times m(n + s), where m has the coefficients of J_0^rows.
_Shifts = dict[int, Any]


def _condensed(entries: list[Any], times: _Operation, over: _Operation) -> Any:
    """Return the determinant, given its first row, by Dodgson's condensation.

    The minors of one order depend only on their distance from the diagonal.
    """
    smaller, minors = [entries[0].parent().one()] * len(entries), entries
    for order in range(1, len(entries)):
        lefts, larger = [minors[1] << order, *minors], []
        for left, middle, right, inner in zip(lefts, minors, minors[1:], smaller):
            checkpoint()
            larger.append(over(times(middle, middle) - times(left, right), inner))
        smaller, minors = minors, larger
    return minors[0]


def expanded(rows: int, size: int) -> list[int]:
    """Return the counts to a size, from the series of the entries."""

    def times(first: Any, second: Any) -> Any:
        return first.multiplication_trunc(second, size + 1)

    def over(above: Any, below: Any) -> Any:
        return times(above, below.inverse_series_trunc(size + 1))

    checkpoint(heavy=size > 300)
    factorials = [ZZ(factorial(n)) for n in range(size + rows)]
    entries = [
        IN_X([1 / (factorials[n] * factorials[n + s]) for n in range(size + 1)])
        for s in range(rows)
    ]
    series = _condensed(entries, times, over)
    return [int(ZZ(series[n] * factorials[n] ** 2)) for n in range(size + 1)]


def in_bessel(rows: int) -> InBessel:
    """Write the determinant in J_0 and J_1, as J_(s+1) is (J_(s-1) - s J_s) / t.

    Every entry is multiplied by t^rows. J_0 is written as 1, and J_1 as a power of t that is
    higher than any other in a minor.
    """
    checkpoint(heavy=rows > 12)
    t, gap = INTEGRAL.gen(), 2 * rows**2 + 1
    entries = [t**rows, t ** (rows + gap)]
    for s in range(1, rows - 1):
        entries.append((entries[s - 1] - s * entries[s]) >> 1)
    packed = _condensed(entries[:rows], mul, floordiv).dict()
    return {(int(k) % gap - rows**2, int(k) // gap): int(c) for k, c in packed.items()}


def _moved(shifts: _Shifts, step: int) -> _Shifts:
    """Put n + ``step`` for n."""
    return {s + step: p(IN_X.gen() + step) for s, p in shifts.items()}


def _combined(*terms: tuple[Any, _Shifts]) -> _Shifts:
    total: _Shifts = defaultdict(IN_X.zero)
    for factor, shifts in terms:
        checkpoint()
        for s, polynomial in shifts.items():
            total[s] += factor * polynomial
    return {s: polynomial for s, polynomial in total.items() if polynomial}


def _products(rows: int) -> list[_Shifts]:
    """Return the coefficient of t^n in J_0^(rows - j) (t J_1)^j for each j, and then one that is 0.

    Applying t d/dt to one product gives rows - j times the next, and j t times the one before.
    """
    found: list[_Shifts] = [{}, {0: IN_X.one()}]
    for j in range(rows + 1):
        share = 1 / ZZ(max(1, rows - j))
        lower = _moved(found[-2], -1)
        found.append(_combined((share * IN_X.gen(), found[-1]), (-j * share, lower)))
    return found[1:]


def _lowered(scale: Any, shifts: _Shifts, zero: _Shifts, end: int) -> tuple[Any, _Shifts]:
    """Write ``shifts`` / ``scale`` with shifts below ``end``, by a sum that is ``zero``."""
    while (top := max(shifts)) >= end:
        relation = _moved(zero, top)
        shifts = _combined((relation[top], shifts), (-shifts[top], relation))
        scale *= relation[top]
        common = gcd([scale, *shifts.values()])
        scale, shifts = scale // common, {s: p // common for s, p in shifts.items()}
    return scale, shifts


def find_recurrence(rows: int) -> Relation:
    """All the shifts of c_n / n!^2 lie in the span of a few shifts of m, so they are dependent."""
    n, (*products, zero) = IN_X.gen(), _products(rows)
    terms = in_bessel(rows).items()
    shifts = _combined(*((c, _moved(products[j], j - e)) for (e, j), c in terms))
    order, low, scale = -min(zero), min(shifts), IN_X.one()
    echelon: list[tuple[int, list[Any]]] = []
    for step in range(order + 1):
        scale, shifts = _lowered(scale, shifts, zero, low + order)
        row = [shifts.get(low + s, IN_X.zero()) for s in range(order)]
        row = eliminated(row + [scale * int(s == step) for s in range(order + 1)], echelon)
        pivots = [s for s in range(order) if row[s]]
        if not pivots:
            break
        echelon.append((pivots[0], row))
        scale, shifts = scale(n + 1), _moved(shifts, 1)
    polynomials = [
        row[order + s] * prod((n + i) ** 2 for i in range(s + 1, step + 1)) for s in range(step + 1)
    ]
    # Only powers of n + s were divided by, for s from low + order on.
    common = gcd(polynomials)
    return tightened([p // common for p in polynomials], 1 - low - order, partial(expanded, rows))
