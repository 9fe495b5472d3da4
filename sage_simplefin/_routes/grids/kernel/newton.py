"""The series of a generator, from its relation and its first terms, by Newton's method."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...._series.solution import value_and_slope
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.roots import Contradiction
from ...._series.solving.tower import Extension, Series

# The first terms of a polynomial in the generators, as a series in x over some ring.
Expand = Callable[[Polynomial, int], Any]


class Beginning(NamedTuple):
    """The first ``loss`` + 1 terms of a root. The slope of its relation starts at x^``loss``."""

    first: Any
    loss: int


def at(extension: Extension, expand: Expand, series: Any, terms: int) -> tuple[Any, Any]:
    """Return the first terms of its relation and of the slope, with a series for the generator."""
    coefficients = [*extension.relation, Polynomial.of(1)]
    return value_and_slope([expand(each, terms) for each in coefficients], series, terms)


def continued(
    extension: Extension, start: Beginning, expand: Expand, divide: Callable[[Any, Any, int], Any]
) -> Series:
    """``divide`` returns some first terms of a quotient."""
    found, loss = start
    known = loss + 1

    def series(terms: int) -> Any:
        nonlocal found, known
        while known < terms:
            # Each step doubles the number of terms past the loss.
            reach = terms
            while reach > 2 * known - loss:
                reach = (reach + loss + 1) // 2
            value, slope = at(extension, expand, found, reach + loss)
            # So no term that was handed out ever changes.
            if value.valuation() < known + loss or slope.valuation() != loss:
                raise Contradiction
            step = divide(value >> known + loss, slope >> loss, reach - known)
            found, known = found - (step << known), reach
        return found.truncate(terms)

    return series


def by_inverse(dividend: Any, divisor: Any, terms: int) -> Any:
    return dividend.multiplication_trunc(divisor.inverse_series_trunc(terms), terms)
