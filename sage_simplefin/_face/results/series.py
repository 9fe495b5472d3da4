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
    from ..._series.rings import Factored
    from ..._series.solving.radicals import Radicals, Sum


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
    roots: dict[str, Any] = {}

    def written(polynomial: Any) -> Any:
        names = polynomial.parent().variable_names()
        symbols = [roots[name] if name in roots else ring.symbol(name) for name in names]
        return sum(prod(map(pow, symbols, e), start=ring(c)) for e, c in polynomial.dict().items())

    def product(factored: Factored) -> Any:
        powers = (written(factor) ** power for factor, power in factored.factors.items())
        return prod(powers, start=ring(factored.unit))

    def total(expression: Sum) -> Any:
        outside = product(expression.above) / product(expression.below)
        return outside * sum(map(product, expression.terms)) if expression.terms else outside

    with undisturbed():
        for generator, radicand in radicals.radicands.items():
            value = total(radicand)
            # Without a denominator, a radicand reads best multiplied out.
            is_flat = not radicand.terms and not radicand.below.factors
            roots[str(generator)] = (value.expand() if is_flat else value) ** QQ((1, 2))
        return total(radicals.value)
