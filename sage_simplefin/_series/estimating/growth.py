"""An estimate of the growth rate from some counts, with its error.

The numbers here were chosen on classes whose rate is known. The benchmark ``estimates`` tries
them on others.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import exp, log, sqrt
from statistics import median
from typing import NamedTuple

import numpy as np

from .approximants import Singularity, approximants

_LEAST_SIZE = 12
# The error of an extrapolation is the step to it from the last term, and so many times its change
# over the last third of the terms.
_LIMIT_DRIFTS = 3
# The error of the approximants is so many times their spread, and so many times the change since
# the counts ended a fifth earlier. It is never less than floating point can tell.
_SPREADS, _DRIFTS, _LEAST_ERROR = 5, 2, 1e-7
# While the ratios are far from their limit, the approximants can be close together and all wrong.
# So the error is also so many times the geometric mean of their spread and the error of the ratios.
_MEANS = 1.5
# The approximants *agree* if most are this close, relatively. Then they have found the equation.
_AGREEING = 2e-5
# A singularity that they find this well is taken before any that is further out.
_WELL_FOUND = 2e-3
# It may belong to another branch of the series. The counts cannot tell, if a second gives
# terms that are still this large beside its own at the last size, or is nearer to the ratios.
_AS_LARGE = 0.3
# An exponent has settled if the approximants give it this closely, now and with fewer counts.
_SETTLED = 0.05
# With a factor μ^(n^σ), the local exponent grows like n^σ, and its steps fall like n^(σ - 1).
# Without one it settles, and its steps fall like n^-2.
_LEAST_GROWTH, _STEEPEST_STEPS = 0.17, -1
_DIFFERENCES = (0, 3, 6)
_STRETCHES = (1 / 3, 1 / 2, 2 / 3)
_LEAST_STRETCHED_ERROR = 0.03
# An estimate with a greater relative error is none.
_USELESS = 0.5


class Estimate(NamedTuple):
    rate: float | None = None
    error: float | None = None
    exponent: float | None = None
    is_stretched: bool = False


class _Range(NamedTuple):
    middle: float
    error: float

    def holds(self, value: float) -> bool:
        return abs(value - self.middle) <= self.error


class _Cluster(NamedTuple):
    rate: float
    # Three in four of the approximants have a singularity this close to it.
    spread: float
    exponent: float
    exponent_spread: float
    # How far it is to the far side of another singularity that may be the true one.
    to_a_second: float = 0.0

    @property
    def is_agreed(self) -> bool:
        return self.spread < _AGREEING * self.rate


def estimate(counts: Sequence[int]) -> Estimate:
    sizes = range(len(counts) // 2, len(counts))
    if len(counts) <= _LEAST_SIZE or not all(0 < counts[n - 1] <= counts[n] for n in sizes):
        return Estimate()
    # This is rough, but no other branch of the series can mislead it.
    ratios = _limit(partial(_ratio, counts), len(counts) - 1)
    cluster = _by_approximants(counts, ratios)
    if not (cluster and cluster.is_agreed) and _looks_stretched(counts):
        found = _stretched(counts, ratios)
    else:
        found = _with_error(counts, cluster, ratios) if cluster else Estimate(*ratios)
    if found.rate and found.error and found.error < _USELESS * found.rate:
        return found
    return Estimate(is_stretched=found.is_stretched)


def _ratio(counts: Sequence[int], size: int) -> float:
    return counts[size] / counts[size - 1]


def _limit(term: Callable[[int], float], last: int) -> _Range:
    """Extrapolate a sequence linearly in 1/n."""
    sizes = range(last - last // 3, last + 1)
    *earlier, limit = (n * term(n) - (n - 1) * term(n - 1) for n in sizes)
    drift = max(abs(limit - other) for other in earlier)
    return _Range(
        limit, abs(limit - term(last)) + _LIMIT_DRIFTS * drift + _LEAST_ERROR * abs(limit)
    )


def _has_settled(counts: Sequence[int], found: _Cluster, earlier: _Cluster) -> bool:
    """Tell whether the exponent has. Near a second singularity it has not, however well found."""
    error = max(_SPREADS * found.exponent_spread, abs(found.exponent - earlier.exponent))
    local = _limit(lambda n: n * (_ratio(counts, n) / found.rate - 1), len(counts) - 1)
    fits_the_ratios = abs(found.exponent - local.middle) < local.error + _SETTLED
    # The differences change the exponent at 1.
    is_apart = not found.to_a_second and found.rate > 1 + _WELL_FOUND
    return error < _SETTLED and fits_the_ratios and is_apart


def _with_error(counts: Sequence[int], found: _Cluster, ratios: _Range) -> Estimate:
    """Fall back on the ratios, where those do better."""
    fewer = counts[: len(counts) - len(counts) // 5]
    earlier = found if found.is_agreed else _by_approximants(fewer, ratios)
    if not earlier:
        return Estimate(*ratios)
    error = max(
        _SPREADS * found.spread,
        _DRIFTS * abs(found.rate - earlier.rate),
        0 if found.is_agreed else _MEANS * sqrt(found.spread * ratios.error),
        _LEAST_ERROR * found.rate,
        found.to_a_second,
    )
    if error > ratios.error:
        return Estimate(*ratios)
    exponent = found.exponent if _has_settled(counts, found, earlier) else None
    return Estimate(found.rate, error, exponent)


def _by_approximants(counts: Sequence[int], ratios: _Range) -> _Cluster | None:
    """Many series have a pole of high order at 1, which differences of the counts take out."""
    found, terms = [], list(counts)
    for times in range(_DIFFERENCES[-1] + 1):
        if times in _DIFFERENCES and (cluster := _shared_singularity(counts, terms, ratios)):
            found.append(cluster)
            if cluster.is_agreed:
                break
        terms = [later - earlier for earlier, later in zip([0, *terms], terms)]
    return min(found, key=lambda cluster: cluster.spread, default=None)


def _middle(values: Sequence[float]) -> tuple[float, float]:
    """Return the median, and the distance from it within which three in four lie."""
    middle = median(values)
    return middle, float(np.quantile([abs(value - middle) for value in values], 0.75))


def _shared_singularity(
    counts: Sequence[int], terms: Sequence[int], ratios: _Range
) -> _Cluster | None:
    """A true singularity is one that they share. Each has spurious ones of its own.

    They also share those of other branches of the series, which only the ratios rule out.
    """
    last = len(counts) - 1
    found = [each for each in approximants(terms, _ratio(counts, last)) if each]

    def nearest(rate: float) -> list[Singularity]:
        return [min(each, key=lambda other: abs(other.rate - rate)) for each in found]

    def cluster(rate: float) -> _Cluster:
        rates, exponents = zip(*nearest(median(other.rate for other in nearest(rate))))
        return _Cluster(*_middle(rates), *_middle(exponents))

    clusters = [cluster(rate) for each in found for rate, _ in each if ratios.holds(rate)]
    clusters = [each for each in clusters if ratios.holds(each.rate)]
    if not clusters:
        return None
    well_found = [each for each in clusters if each.spread < _WELL_FOUND * each.rate]
    least = (1 - _WELL_FOUND) * max((each.rate for each in well_found), default=0)
    best = min((each for each in clusters if each.rate >= least), key=lambda each: each.spread)

    def may_be_true(second: _Cluster) -> bool:
        is_nearer = abs(second.rate - ratios.middle) < abs(best.rate - ratios.middle)
        return is_nearer or (second.rate / best.rate) ** last > _AS_LARGE

    distances = [
        best.rate - each.rate + _SPREADS * each.spread + _LEAST_ERROR * each.rate
        for each in well_found
        if each.rate < least and may_be_true(each)
    ]
    return best._replace(to_a_second=max(distances, default=0.0))


def _looks_stretched(counts: Sequence[int]) -> bool:
    last = len(counts) - 1
    step = max(2, last // 8)
    sizes = last - 2 * step, last - step, last
    first, second, third = (
        n * (n - 1) * (1 - _ratio(counts, n) / _ratio(counts, n - 1)) for n in sizes
    )
    if not third < second < first < 0:
        return False
    growth = log(third / second) / log(sizes[2] / sizes[1])
    steps = log((third - second) / (second - first)) / log(
        (2 * last - step) / (2 * last - 3 * step)
    )
    return growth > _LEAST_GROWTH and steps > _STEEPEST_STEPS


def _stretched(counts: Sequence[int], ratios: _Range) -> Estimate:
    """Fit the logarithm of the ratios to 1, n^(σ - 1) and 1/n, for several σ."""

    def fit(stretch: float, last: int) -> float:
        sizes = range(last - max(4, last // 5), last + 1)
        rows = [[1, n**stretch - (n - 1) ** stretch, log(n / (n - 1))] for n in sizes]
        logarithms = [log(_ratio(counts, n)) for n in sizes]
        return exp(np.linalg.lstsq(np.array(rows), np.array(logarithms), rcond=None)[0][0])

    last = len(counts) - 1
    rate = fit(1 / 2, last)
    others = [fit(stretch, size) for stretch in _STRETCHES for size in (last, last - last // 5)]
    # An algebraic series can look stretched for a while, and then the ratios are right.
    others.append(ratios.middle)
    error = max(_LEAST_STRETCHED_ERROR * rate, *(abs(other - rate) for other in others))
    return Estimate(rate, error, None, True)
