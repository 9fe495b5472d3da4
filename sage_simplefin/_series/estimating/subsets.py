"""An estimate for a subset, whose counts may oscillate, be 0, or outgrow every exponential."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, log

from .growth import Estimate, estimate

_PERIODS = (1, 2, 3, 4, 6)
# Fewer counts in all, or of one residue, say nothing of a factorial.
_LEAST_SIZE, _LEAST_STEPS = 12, 9
# With a rate, the ratios grow like a power of n that falls to 0: about like 1/n, or like 1/√n if
# the counts are stretched. Without one the power stays, as 1 for n! and 1/2 for the involutions.
_LEAST_POWER, _STAYING, _SURE_POWER = 0.35, 0.93, 0.95


def estimate_of_subset(counts: Sequence[int], may_be_factorial: bool) -> Estimate:
    """The rate is the greatest among the residues of the size, and ``inf`` if there is none."""
    found = Estimate()
    may_be_factorial &= len(counts) > _LEAST_SIZE
    for period in _PERIODS:
        rows = [counts[residue::period] for residue in range(period)]
        rows = [row for row in rows if any(row[len(row) // 2 :])]
        if not rows or not all(all(row[len(row) // 2 - 1 :]) for row in rows):
            continue
        if may_be_factorial and any(_seems_factorial(row) for row in rows):
            return Estimate(inf)
        estimates = list(map(estimate, rows))
        if all(each.rate for each in estimates):
            return _of_one_size(estimates, period)
        found = Estimate(is_stretched=found.is_stretched or estimates[0].is_stretched)
    return found


def _of_one_size(estimates: list[Estimate], period: int) -> Estimate:
    """Given those for steps of ``period`` sizes. Any of them may be the greatest."""
    ranges = [(each.rate or 0, each.error or 0) for each in estimates]
    low, middle, high = (
        max(middle + side * error for middle, error in ranges) ** (1 / period)
        for side in (-1, 0, 1)
    )
    rivals = [
        each
        for each, (its, error) in zip(estimates, ranges)
        if (its + error) ** (1 / period) >= low
    ]
    exponents = [each.exponent for each in rivals if each.exponent is not None]
    exponent = max(exponents) if len(exponents) == len(rivals) else None
    error = max(middle - low, high - middle)
    return Estimate(middle, error, exponent, any(each.is_stretched for each in rivals))


def _seems_factorial(counts: Sequence[int]) -> bool:
    last = len(counts) - 1
    if last < _LEAST_STEPS:
        return False

    def power(size: int) -> float:
        """Two sizes at a time, since odd and even ones may differ."""
        first, second, third = (log(counts[n]) for n in (size - 4, size - 2, size))
        return (first - 2 * second + third) / (2 * log((size - 1) / (size - 3)))

    earlier = last - 2 * max(1, last // 8)
    if not all(counts[earlier - 4 :]):
        return False
    return power(last) > min(_SURE_POWER, max(_LEAST_POWER, _STAYING * power(earlier)))
