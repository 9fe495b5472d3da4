"""What can be said of the growth of a set in some time. No proved result uses this."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

from ..._series.models import algebra
from ..._support.permutations.basics import Perm, size_bound
from ..._support.reading.counts import Entries
from ..._support.work.apart import apart
from ..._support.work.limits import OutOfTime, TooLarge
from ..choice import series_at_hand
from ..enumerated import Enumerated
from ..enumerations import Enumerations
from ..growth_bounds import Bound, bound_of_the_class, by_regev, lower_bound, upper_bound
from ..pacing import Pacer, Run, basis_within
from .given_counts import GivenCounts, compared

if TYPE_CHECKING:
    from ..._series.analysis.growth import Root
    from ..._series.estimating.growth import Estimate

# The most of the time that goes to a proof and to each bound, and what is kept for the estimate.
_PROOF_SHARE, _BOUND_SHARE, _ESTIMATE_SHARE = 0.2, 0.1, 0.1
_ESTIMATE_SECONDS = 3
# The counts show a pattern only some sizes past its own.
_PAST_A_PATTERN = 6
# More would not improve an estimate or a bound. With a proof, its plot needs the second number.
_LAST_SIZE, _PLOTTED_SIZE = 1_000, 60


class Exact(NamedTuple):
    """The root is ``None`` for a finite class, and so is the exponent if it was not found."""

    rate: Root | None
    exponent: Fraction | None


class Growth(NamedTuple):
    found: Exact | Estimate
    # Those that the estimate rests on, or that a plot shows.
    counts: list[int]
    given: GivenCounts | None = None
    lower: Bound | None = None
    upper: Bound | None = None


def find_growth(known: Enumerated, run: Run, seconds: float, entries: Entries | None) -> Growth:
    if not isinstance(known, Enumerations):
        return _of_subset(known, run, seconds, entries)
    if not known.descriptions.patterns:
        raise ValueError("Av() has no growth rate: n! grows faster than any exponential")
    end, share = monotonic() + seconds, _BOUND_SHARE * seconds
    given = compared(known, entries, run, seconds) if entries else None
    if given:
        _check_possible(given.counts)
    if exact := _exact(known, run, seconds):
        Pacer(known, run, share).count_to(_PLOTTED_SIZE)
        return Growth(exact, known.held_counts()[: _PLOTTED_SIZE + 1])
    upper = upper_bound(known.descriptions, run, share)
    if _exponent_by_regev(basis_within(known.descriptions, run, share)) is not None:
        Pacer(known, run, share).count_to(_PLOTTED_SIZE)
    elif not given:
        spare = min(_ESTIMATE_SHARE * seconds, _ESTIMATE_SECONDS) + share
        Pacer(known, run, end - monotonic() - spare).count_to(_LAST_SIZE)
    return estimated(known, run, share, upper, given)


def _of_subset(known: Enumerated, run: Run, seconds: float, entries: Entries | None) -> Growth:
    """It lies in its class, and no other bound holds for every subset."""
    with algebra():
        from ..._series.estimating.growth import Estimate
        from ..._series.estimating.subsets import estimate_of_subset
    end, share = monotonic() + seconds, _BOUND_SHARE * seconds
    given = compared(known, entries, run, seconds) if entries else None
    if exact := _exact(known, run, seconds):
        Pacer(known, run, share).count_to(_PLOTTED_SIZE)
        return Growth(exact, known.held_counts()[: _PLOTTED_SIZE + 1])
    descriptions = known.descriptions
    upper = bound_of_the_class(descriptions, run, share) if descriptions.patterns else None
    if not given:
        spare = min(_ESTIMATE_SHARE * seconds, _ESTIMATE_SECONDS)
        Pacer(known, run, end - monotonic() - spare).count_to(_LAST_SIZE)
    counts, found = (given.counts if given else known.held_counts())[: _LAST_SIZE + 1], Estimate()
    basis = basis_within(descriptions, run, share)
    if len(counts) > max(map(len, basis), default=0) + _PAST_A_PATTERN:
        # A class with a pattern grows at most exponentially (Marcus and Tardos).
        estimating = partial(estimate_of_subset, counts, may_be_factorial=not basis)
        found = run(apart("estimating the growth", estimating, True), inf)
    if upper and found.rate and found.error and found.rate - found.error > upper.value:
        found = Estimate(is_stretched=found.is_stretched)
    return Growth(found, counts, given, None, upper)


def _check_possible(counts: Sequence[int]) -> None:
    """A member of size n is one of size n - 1, with a new maximum in one of n places."""
    for size in range(1, len(counts)):
        if counts[size] > size * counts[size - 1]:
            raise ValueError(
                f"the given count of size {size} is more than {size} times the one before, "
                "which is so in no class"
            )


def _exponent_by_regev(basis: Sequence[Perm]) -> Fraction | None:
    size = len(basis[0])
    return Fraction(size * (2 - size), 2) if len(basis) == 1 and by_regev(basis[0]) else None


def _exact(known: Enumerated, run: Run, seconds: float) -> Exact | None:
    if size_bound(known.descriptions.patterns) is not None:
        return Exact(None, None)
    rate, exponent, end = None, None, monotonic() + seconds / 2
    with suppress(ValueError):
        run(known.descriptions.decided(), seconds / 2)
        if run(known.formulas.model("the growth rate"), _PROOF_SHARE * seconds).is_finite():
            return Exact(None, None)
        rate = run(known.formulas.growth_rate(), max(0, end - monotonic()))
        terms = run(known.formulas.leading_terms(), seconds / 4)
        exponent = max(term.exponent for term in terms if term and term.rate.is_same(rate))
    return Exact(rate, exponent) if rate else None


def estimated(
    known: Enumerations, run: Run, seconds: float, upper: Bound | None, given: GivenCounts | None
) -> Growth:
    """From the counts that are given or else held, with that much time for a lower bound."""
    with algebra():
        from ..._series.analysis.growth import Root
        from ..._series.estimating.growth import Estimate, estimate
    basis = basis_within(known.descriptions, run, seconds)
    held = known.held_counts()[: _LAST_SIZE + 1]
    lower = lower_bound(basis, held, run, seconds)
    if series_at_hand(known.descriptions):
        with suppress(TooLarge, OutOfTime):
            ends = run(known.formulas.growth_bounds(53), seconds)
            lower, upper = (Bound(end, "by the proof of its series") for end in ends)
    if upper and upper.value == (rate := lower.value):
        root = Root((-rate.numerator, rate.denominator), rate, rate)
        return Growth(Exact(root, _exponent_by_regev(basis)), held, None, lower, upper)
    counts, found = given.counts[: _LAST_SIZE + 1] if given else held, Estimate()
    if len(counts) > len(basis[-1]) + _PAST_A_PATTERN:
        found = run(apart("estimating the growth", partial(estimate, counts), True), inf)
    if found.rate and found.error:
        is_too_high = upper and found.rate - found.error > upper.value
        if is_too_high or found.rate + found.error < lower.value:
            found = Estimate(is_stretched=found.is_stretched)
    return Growth(found, counts, given, lower, upper)
