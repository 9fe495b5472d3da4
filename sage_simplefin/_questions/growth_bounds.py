"""Proved bounds on the growth rate of an infinite class, as far as some time allows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice, starmap
from time import monotonic
from typing import NamedTuple

from .._routes.descriptions import Descriptions
from .._series.sums_bound import rate_of_sums
from .._support.permutations.basics import (
    Perm,
    by_size,
    is_monotone,
    reverse,
    size_bound,
    spell_briefly,
    spell_some,
    without_point,
)
from .._support.permutations.containment import avoids_all, contains
from .._support.permutations.decomposition import SKEW, SUM, decompose
from .._support.permutations.exchanges import MONOTONE, simplifications
from .._support.permutations.regularity import is_polynomial
from .._support.work.limits import OutOfTime
from .class_formulas import ClassFormulas
from .pacing import Run, basis_within
from .table import bounds_by_few_slots

_BITS = 30
# So many subclasses are tried, and so many superclasses.
_MOST_CLASSES = 40
# Containment and the exchanges are quick up to these sizes of pattern.
_SHORT, _LONGEST_EXCHANGED = 12, 1_000
# Their class has finitely many simples, and so every subclass of it has a proof.
_SEPARABLE = (1, 3, 0, 2), (2, 0, 3, 1)


class Bound(NamedTuple):
    value: Fraction
    # It follows the value in a sentence, after a comma.
    reason: str


def closed_under(basis: Sequence[Perm]) -> str | None:
    roots = {decompose(pattern).label for pattern in basis}
    return "sums" if SUM not in roots else "skew sums" if SKEW not in roots else None


def by_regev(pattern: Perm) -> Bound | None:
    """Return the rate of the class of one pattern, if it has the counts of a monotone one."""
    size = len(pattern)
    rate, reason = Fraction((size - 1) ** 2), f"the rate of Av({spell_briefly(pattern)}), by Regev"
    if is_monotone(pattern, True) or is_monotone(pattern, False):
        return Bound(rate, reason)
    if size <= _LONGEST_EXCHANGED and (tuple(range(size)),) in simplifications([pattern]):
        return Bound(rate, f"{reason} and by {MONOTONE}")
    return None


def _like_monotone(size: int) -> Iterator[Perm]:
    """Yield the rising pattern with a falling summand at either end, and the reverses."""
    rising = tuple(range(size))
    for first, last in combinations(range(1, size + 1), 2):
        pattern = reverse(rising[:first]) + rising[first : last - 1] + reverse(rising[last - 1 :])
        yield from (pattern, reverse(pattern))


def _by_a_shared_pattern(basis: Sequence[Perm]) -> Bound | None:
    """If every pattern of the basis contains one pattern, the class holds the class of that."""
    if len(basis) == 1 and (own := by_regev(basis[0])):
        return own
    # In a long pattern, only a monotone one is quick to find.
    is_short, bound = len(basis[-1]) <= _SHORT, None
    for size in range(3, min(len(basis[0]), _SHORT) + 1):
        rising = tuple(range(size))
        for pattern in (rising, reverse(rising), *(_like_monotone(size) if is_short else ())):
            if all(contains(text, pattern) for text in basis):
                bound = by_regev(pattern)
                break
        else:
            break
    return bound


def _subclasses(basis: Sequence[Perm]) -> Iterator[tuple[Perm, ...]]:
    """Yield the basis of the separable members, and those in which a pattern has lost a point."""
    if len(basis[-1]) > _SHORT:
        return
    yield by_size([*basis, *_SEPARABLE])
    for pattern in reversed(basis if len(basis) > 1 else ()):
        for shorter in by_size(without_point(pattern, place) for place in range(len(pattern))):
            yield by_size([shorter, *(other for other in basis if avoids_all(other, [shorter]))])


def _superclasses(basis: Sequence[Perm]) -> Iterator[tuple[Perm, ...]]:
    """Yield parts of the basis. Past size 3, no single pattern gets a proof."""
    yield from ((pattern,) for pattern in basis[:1] if len(pattern) < 4 and len(basis) > 1)
    # Small parts are the quicker to try, and large ones give the better bounds.
    for size in sorted(range(2, len(basis)), key=lambda size: size not in (2, len(basis) - 1)):
        yield from islice(combinations(basis, size), _MOST_CLASSES // 2)


def _proved_rates(
    bases: Iterable[tuple[Perm, ...]], run: Run, end: float
) -> Iterator[tuple[Bound, Bound]]:
    """Yield a lower and an upper bound for each infinite class that gets a proof in time."""
    waiting = [Descriptions(b) for b in islice(bases, _MOST_CLASSES) if size_bound(b) is None]
    # Each gets a turn, and those that need more get another from what is left.
    while waiting and (left := end - monotonic()) > 0:
        for each in list(waiting):
            try:
                turn = max(0, min(left / len(waiting), end - monotonic()))
                run(each.decided(), turn)
                low, high = run(ClassFormulas(each).growth_bounds(_BITS), turn)
                reason = f"the rate of Av({spell_some(each.patterns)})"
                yield Bound(low, reason), Bound(high, reason)
            except OutOfTime:
                continue
            except ValueError:
                pass
            waiting.remove(each)


def lower_bound(basis: Sequence[Perm], counts: Sequence[int], run: Run, seconds: float) -> Bound:
    """The counts must be our own."""
    end = monotonic() + seconds
    bounds = [Bound(Fraction(1), "as the class is infinite"), _by_a_shared_pattern(basis)]
    if closed := closed_under(basis):
        reason = f"as it holds all {closed} of its members up to size {len(counts) - 1}"
        bounds.append(Bound(rate_of_sums(counts), reason))
    else:
        bounds += starmap(Bound, bounds_by_few_slots(basis, run, seconds))
    bounds += (low for low, _ in _proved_rates(_subclasses(basis), run, end))
    return max(filter(None, bounds), key=lambda bound: bound.value)


def upper_bound(descriptions: Descriptions, run: Run, seconds: float) -> Bound | None:
    end, basis = monotonic() + seconds, basis_within(descriptions, run, seconds)
    if is_polynomial(basis):
        return Bound(Fraction(1), "as the counts are a polynomial, by Homberger and Vatter")
    bounds = list(filter(None, map(by_regev, basis[:_MOST_CLASSES])))
    bounds += (high for _, high in _proved_rates(_superclasses(basis), run, end))
    return min(bounds, key=lambda bound: bound.value, default=None)


def bound_of_the_class(descriptions: Descriptions, run: Run, seconds: float) -> Bound | None:
    """Return an upper bound for any subset of an infinite class."""
    with suppress(ValueError):
        run(descriptions.decided(), seconds / 2)
        _, high = run(ClassFormulas(descriptions).growth_bounds(_BITS), seconds / 2)
        return Bound(high, "the rate of its class")
    found = upper_bound(descriptions, run, seconds / 2)
    return found and Bound(found.value, f"as is that of its class, {found.reason}")
