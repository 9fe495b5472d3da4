"""Regev's asymptotic formula."""

from __future__ import annotations

from fractions import Fraction

from sage.rings.integer_ring import ZZ
from sage.rings.real_mpfi import RealIntervalField

from ..._series.analysis.asymptotics import ACCURACY, LeadingTerm
from ..._series.analysis.growth import Root
from ..._series.rings import fraction_of

# With more rows, the exact constant fills lines.
_MOST_EXACT = 11


def leading_term(rate: Root, rows: int) -> LeadingTerm:
    field, power = RealIntervalField(2 * ACCURACY), rows**2 - 1
    is_exact = rows <= _MOST_EXACT
    number = ZZ if is_exact else field
    # That of the constant, times π^(rows - 1).
    square = number(rows) ** (rows**2) / number(2) ** (power + rows - 1)
    for j in range(1, rows):
        square *= number(j) ** (2 * (rows - j))
    low, high = map(fraction_of, (field(square) / field.pi() ** (rows - 1)).sqrt().endpoints())
    over_pi = (fraction_of(square).as_integer_ratio(), rows - 1) if is_exact else None
    return LeadingTerm(rate, Fraction(-power, 2), low, high, None, over_pi)
