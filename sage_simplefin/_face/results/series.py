"""Generating functions and their constants, as Sage's series, expressions and intervals."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING, Any

from sage.rings.rational_field import QQ

from ..._series.models import algebra
from ..._support.work.interrupts import optional_part, undisturbed

if TYPE_CHECKING:
    from ..._series.solving.layout import Formula, Radicals


def lazy_series(coefficient: Callable[[int], Any]) -> Any:
    with undisturbed():
        from sage.rings import lazy_series_ring as rings

        ring = getattr(rings, "LazyPowerSeriesRing", rings.LazyLaurentSeriesRing)
        return ring(QQ, "x")(coefficient, valuation=0)


def rational(number: Fraction) -> Any:
    return QQ((number.numerator, number.denominator))


def real_interval(low: Fraction, high: Fraction, bits: int) -> Any:
    with algebra():
        from sage.rings.real_mpfi import RealIntervalField

        return RealIntervalField(bits)(rational(low), rational(high))


def load_symbolics() -> Any:
    """Return the symbolic ring."""
    with optional_part("closed forms", "passagemath-symbolics"):
        from sage.symbolic.ring import SR
    return SR


def symbolic(radicals: Radicals) -> Any:
    ring = load_symbolics()
    with algebra():
        from ..._series.solving.layout import Product, Sum
    roots: dict[str, Any] = {}

    def written(formula: Formula) -> Any:
        if isinstance(formula, Sum):
            return sum(map(written, formula.terms))
        if isinstance(formula, Product):
            # Sage multiplies a sum out by a number, if that is the only other factor so far.
            powers = (written(base) ** power for base, power in formula.powers)
            return prod(powers, start=ring.one()) * formula.number
        names = formula.parent().variable_names()
        symbols = [roots[name] if name in roots else ring.symbol(name) for name in names]
        return sum(prod(map(pow, symbols, e), start=ring(c)) for e, c in formula.dict().items())

    with undisturbed():
        for generator, radicand in radicals.radicands.items():
            roots[str(generator)] = written(radicand) ** QQ((1, 2))
        return written(radicals.value)
