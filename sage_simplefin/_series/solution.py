"""A minimal polynomial as plain data, which can pass between processes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .rings import IN_X_AND_Y, Integers, in_x, plain_together


class Solution(NamedTuple):
    """The irreducible P(x, y)."""

    # The coefficient of each power of y, as by ``plain_together``.
    rows: list[Integers]
    # Unless it is rational, the pickled tower in which its system was solved.
    workings: bytes = b""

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

    def polynomial(self) -> Any:
        rows = enumerate(self.rows)
        return IN_X_AND_Y({(i, j): c for j, row in rows for i, c in enumerate(row) if c})
