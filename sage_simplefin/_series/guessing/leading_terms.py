"""The leading term of a sequence that obeys a recurrence, found numerically. It is no proof."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.real_mpfr import RealField

from ..._support.work.apart import checkpoint
from ..._support.work.scheduler import complete
from ..analysis.asymptotics import LeadingTerm
from ..analysis.growth import possible_rates
from ..analysis.recurrence import Relation, continue_counts
from ..analysis.residues import Terms
from ..rings import fraction_of, in_x

_REALS = RealField(600)
# A limit is extrapolated from so many terms that are so far apart, at two sizes. They must agree
# to this many bits.
_TERMS, _GAP, _SIZES, _BITS = 24, 12, (1_500, 2_000), 70
_PERIODS, _MOST_DENOMINATOR = (1, 2), 12
_UNSETTLED = "the recurrence shows no leading term of the form K γ^n n^α with a rational α"


def terms_of_recurrence(relation: Relation, first: Sequence[int]) -> Terms:
    """``first`` must reach past the start of the recurrence, and its last zero."""
    extending = continue_counts(relation, list(map(ZZ, first)), 4 + max(_SIZES))
    counts = complete(extending, lambda step: checkpoint())
    for period in _PERIODS:
        try:
            return [_term(relation, counts, period, residue) for residue in range(period)]
        except ArithmeticError:
            continue
    raise ValueError(_UNSETTLED)


def _limit(term: Callable[[int], Any], residue: int) -> Any:
    """By Richardson's extrapolation, as a polynomial in 1/n."""

    def at(last: int) -> Any:
        sizes = [last + residue - _GAP * k for k in range(_TERMS)]
        return sum(term(n) * prod(_REALS(n) / (n - m) for m in sizes if m != n) for n in sizes)

    earlier, later = map(at, _SIZES)
    if not abs(later - earlier) <= max(abs(later), 2**-_BITS) * 2**-_BITS:
        raise ArithmeticError
    return later


def _term(relation: Relation, counts: list[Any], period: int, residue: int) -> LeadingTerm | None:
    if not any(counts[min(_SIZES) + residue :: period]):
        return None

    def ratio(size: int) -> Any:
        if min(counts[size], counts[size - period]) <= 0:
            raise ArithmeticError
        return (_REALS(counts[size]) / counts[size - period]) ** (_REALS(1) / period)

    limit, degree = _limit(ratio, residue), max(map(len, relation.coefficients))
    leading = in_x([p[-1] if len(p) == degree else 0 for p in relation.coefficients])
    near = fraction_of(limit)
    roots = [root.narrowed(400) for root in possible_rates([leading.reverse()])]
    root = next((r for r in roots if abs(r.low - near) < near * Fraction(2) ** (8 - _BITS)), None)
    if root is None:
        raise ArithmeticError
    rate = _REALS(root.low.numerator) / root.low.denominator
    # Shifted, so that an exponent of 0 is found to as many bits as any other.
    shifted = _limit(lambda n: n * (ratio(n) / rate - 1) + 100, residue)
    exponent = (fraction_of(shifted) - 100).limit_denominator(_MOST_DENOMINATOR)
    power = _REALS(exponent.numerator) / exponent.denominator
    constant = fraction_of(_limit(lambda n: counts[n] / (rate**n * _REALS(n) ** power), residue))
    doubt = constant / 2 ** (_BITS - 4)
    return LeadingTerm(root, exponent, constant - doubt, constant + doubt, None)
