"""A lower bound on the growth rate of a class that holds the sums of its members."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

_BITS = 32


def rate_of_sums(counts: Sequence[int]) -> Fraction:
    """Bound from below the rate of the sums of the indecomposables that the counts show.

    With I their series, those sums have the series 1 / (1 - I). So their rate is at least any
    r with I(1/r) ≥ 1.
    """
    indecomposable = [0]
    for size in range(1, len(counts)):
        indecomposable.append(counts[size] - sum(map(mul, indecomposable, counts[size:0:-1])))

    def is_reached(scaled: int) -> bool:
        """For r = scaled / 2^_BITS, in integers."""
        total = -1
        for size, count in enumerate(indecomposable[1:], 1):
            total = total * scaled + (count << _BITS * size)
        return total >= 0

    low, high = 0, len(counts) << _BITS
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_reached(middle) else (low, middle)
    return Fraction(low, 2**_BITS)
