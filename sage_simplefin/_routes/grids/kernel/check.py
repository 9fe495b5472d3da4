"""The proof that some values are the series of the types. The manual has it in full."""

from __future__ import annotations

from typing import Any

from ...._series.quotients import Quotient
from ...._series.rings import INTEGRAL
from ...._series.solving.fitting import are_power_series
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import Extension
from ...._support.work.apart import checkpoint
from ..marks import MarkedSystem
from . import newton
from .clearing import clearings
from .field import Field

_TERMS = (8, 24, 72, 216)


def is_proof(
    system: MarkedSystem, field: Field, types: dict[int, Quotient], at_one: dict[int, Quotient]
) -> bool:
    """Tell whether the values of the ``types`` are power series that satisfy all the equations.

    ``at_one`` has what each fused type is claimed to be at y = 1.
    """
    x, y, over_z = field.of(INTEGRAL.gen()), field.one + field.z, field.z.inverse()
    values = {**types, system.x: x, system.xy: x * y}
    values.update({number: field.scalar(scalar) for number, scalar in system.scalars.items()})
    for node in system.products:
        values[node] = system.evaluate(node, values)
    if any(system.evaluate(number, values) - values[number] for number in system.sums):
        return False
    must_be_series = list(types.values())
    for number, fused, is_marked in system.fusions:
        cut = (values[fused] - y * at_one[fused]) * over_z
        if not field.is_free_of_z(at_one[fused]) or (is_marked and cut - values[number]):
            return False
        if not is_marked:
            if not field.is_free_of_z(values[number]):
                return False
            must_be_series.append((cut - values[number]) * over_z)
    for number, marked in system.at_one.items():
        if not field.is_free_of_z(values[number]):
            return False
        must_be_series.append((values[marked] - values[number]) * over_z)
    return (
        all(is_root(field, *root) for root in zip(field.upper, field.beginnings))
        and all(is_series(field, value) for value in [*must_be_series, *at_one.values()])
        # The generators are power series, and begin with all the terms that were used.
        and are_power_series(field.lower, [field.lower.element(0)], field.terms_used)
    )


def is_root(field: Field, extension: Extension, beginning: newton.Beginning) -> bool:
    """Tell whether Hensel's lemma gives a relation a power series for a root that begins so."""
    first, loss = beginning
    value, slope = newton.at(extension, field.expand, first, 2 * loss + 1)
    return bool(not value and slope.valuation() == loss and slope[loss][0])


def is_series(field: Field, value: Quotient) -> bool:
    """Tell whether a value is x times a power series in x and z."""
    if field.expand(value.above.numerator, int(value.above.denominator.valuation()) + 1):
        return False
    through_origin = [f for f in value.below if not f.constant()[0]]
    return all(_cancels(field, value, factor) for factor in through_origin)


def _cancels(field: Field, value: Quotient, factor: Polynomial) -> bool:
    """A factor may cancel on our branch alone. Then a series prime to it clears it on all."""
    times = value.below[factor]

    def clears(series: Polynomial) -> bool:
        return field.without(value.above * field.tower.element(series), factor, times)[1] == times

    # Most values have their poles on the same branches.
    if any(map(clears, field.prime_to[factor])):
        return True
    for series in filter(clears, clearings(field, value, factor)):
        if any(are_coprime(field.expand(factor, n), field.expand(series, n), n) for n in _TERMS):
            field.prime_to[factor].append(series)
            return True
    return False


def are_coprime(first: Any, second: Any, terms: int) -> bool:
    """Tell whether that many terms in x show that two series in x and z have no common factor.

    The first is no multiple of x. This is Euclid's algorithm: a multiple of the one whose term
    in x^0 has the lower order in z cancels that term of the other, which is then divided by x.
    """
    # Each step costs one term in x, and as many in z as that order.
    known = first[0].valuation() * terms + 1
    first, second = (
        [series[k].truncate(known) for k in range(terms)] for series in (first, second)
    )
    while second:
        checkpoint()
        if second[0].valuation() < first[0].valuation():
            first, second = second, first
        if not (order := first[0].valuation()):
            return True
        known -= order
        inverse = (first[0] >> order).inverse_series_trunc(known)
        ratio = ((second[0] >> order) * inverse).truncate(known)
        second = [(b - ratio * a).truncate(known) for a, b in zip(first[1:], second[1:])]
    return False
