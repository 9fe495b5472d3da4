"""A minimal polynomial as plain data, which can pass between processes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .._support.work.apart import checkpoint
from .rings import Integers, in_x, in_x_and_y, plain_together

# The counts from size 0 to a given size.
Known = Callable[[int], list[Any]]


def value_and_slope(rows: Sequence[Any], series: Any, terms: int) -> tuple[Any, Any]:
    """Return the first terms of a polynomial in y and of its slope, with ``series`` for y."""
    value = slope = series - series
    for row in reversed(rows):
        checkpoint()
        slope = slope.multiplication_trunc(series, terms) + value
        value = value.multiplication_trunc(series, terms) + row.truncate(terms)
    return value, slope


class Solution(NamedTuple):
    """The irreducible P(x, y)."""

    # The coefficient of each power of y, as by ``plain_together``.
    rows: list[Integers]
    # Unless it is rational, the pickled tower in which its system was solved.
    workings: bytes = b""
    # Unless it is rational or has a system: enough first coefficients to single out its root.
    first: Integers = ()

    @classmethod
    def of_quotient(
        cls, numerator: Sequence[int], denominator: Sequence[int], constant: int
    ) -> Solution:
        below = in_x(denominator)
        above = in_x(numerator) + constant * below
        common = above.gcd(below)
        return cls(plain_together([-above // common, below // common]))

    @property
    def degree(self) -> int:
        return len(self.rows) - 1

    @property
    def degree_in_x(self) -> int:
        return max(map(len, self.rows)) - 1

    def in_x(self) -> list[Any]:
        return list(map(in_x, self.rows))

    def at(self, series: Any, terms: int) -> tuple[Any, Any]:
        return value_and_slope([in_x(row[:terms]) for row in self.rows], series, terms)

    def fits(self, counts: Sequence[Any]) -> bool:
        """Tell whether P vanishes at a series that begins so, as far as those terms show."""
        return not counts or not self.at(in_x(counts), len(counts))[0]

    def is_singled_out_by(self, first: Sequence[Any]) -> bool:
        """Tell whether at most one root begins so: the slope of P begins within those terms."""
        return bool(first and self.at(in_x(first), len(first))[1])

    def continued(self, first: Sequence[Any], size: int) -> list[Any]:
        """Return the coefficients to ``size`` of the root that begins so, by Newton's method.

        The slope of P there must begin within those terms.
        """
        series, known = in_x(first), len(first)
        while known <= size:
            value, slope = self.at(series, 3 * known)
            loss = slope.valuation()
            if loss >= known:
                raise ArithmeticError("the first terms do not single out a root")
            known = 2 * known - loss
            inverse = (slope >> loss).inverse_series_trunc(known)
            series = (series - (value >> loss) * inverse).truncate(known)
        return list(series.padded_list(known)[: size + 1])

    def polynomial(self) -> Any:
        return in_x_and_y(self.rows)
