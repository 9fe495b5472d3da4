"""Series that may clear a factor from a denominator, for the check to try. None is trusted."""

from __future__ import annotations

from collections.abc import Iterator

from ...._series.quotients import Quotient
from ...._series.solving import roots
from ...._series.solving.polynomials import Polynomial
from .field import Field

# Any number would do. The proof fails only if a series takes this value all along a curve.
_UNLIKELY = 7919


def clearings(field: Field, value: Quotient, factor: Polynomial) -> Iterator[Polynomial]:
    """At a root of the factor, each is meant to be 0 just on the branches where there is a pole."""
    times, hinted = value.below[factor], Polynomial.of(1)
    if hints := list(field.hints[factor]):
        for hint in hints * times:
            hinted = field.tower.reduce(hinted * hint)
        yield hinted
    yield _by_conjugates(field, value.above.numerator, factor, times)


def _by_conjugates(
    field: Field, numerator: Polynomial, factor: Polynomial, times: int
) -> Polynomial:
    tower, modulus = field.tower, factor**times
    # This has the same poles, and vanishes nowhere to a higher order than the modulus.
    norm = field.remainder(numerator, modulus) + modulus * _UNLIKELY
    conjugates = Polynomial.of(1)
    for generator in reversed(field.upper):
        cofactor, norm = tower.norm(norm, generator)
        conjugates = tower.reduce(conjugates * cofactor)
    while conjugates and (shared := field.content(conjugates, factor)).degree(0) > 0:
        conjugates, norm = field.quotient(conjugates, shared), field.quotient(norm, shared)
    others = field.quotient(modulus, roots.gcd(field.lower, norm, modulus))
    return tower.reduce(conjugates * others)
