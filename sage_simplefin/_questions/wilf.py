"""Telling sets apart by their counts or distributions, or proving that they have one series."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from contextlib import suppress
from math import inf
from threading import RLock
from typing import TYPE_CHECKING, Any, NamedTuple

from .._routes.descriptions import Descriptions
from .._series.listing.from_above import LONGEST_SHORT, MOST_ADDED
from .._series.models import algebra
from .._support.permutations.basics import Perm
from .._support.work.limits import TooLarge
from .._support.work.scheduler import Computation, Step, Task, budgeted, for_at_most, race
from .._support.work.turns import HEAD_START
from .enumerations import Enumerations
from .refined.statistics import StatisticEnumerations
from .refined.subsets import SubsetEnumerations

if TYPE_CHECKING:
    from .._series.solution import Solution
    from .._series.statistics.weighted.lifting import RefinedSolution

_PURPOSE = "Wilf equivalence"
# Counts tell most classes apart with this much work for each, so the search for a proof waits.
_COUNTING_FIRST = 150_000
# The first size at which they are compared. It then goes up by one, and one more for every so many.
_FIRST_COMPARED, _COMPARED_SHARE = 7, 7
_COMPARING_A_TERM = 2
# Enough for the first searches to find what is easy.
_LEAST_SEARCH = 1.5 * HEAD_START


class Compared(ABC):
    """A series whose *terms* are counts or distributions."""

    # If it counts a whole class.
    patterns: Sequence[Perm] | None = None
    # Those of its class.
    descriptions: Descriptions
    # To be held while its tasks run.
    lock: RLock

    @abstractmethod
    def terms(self, size: int) -> Task[list[Any]]:
        """Return those of sizes 0 to ``size``."""

    @abstractmethod
    def model(self) -> Task[object]:
        """Find what the solution is found from."""

    @abstractmethod
    def solution(self) -> Task[Solution | RefinedSolution]: ...


class ClassCounts(Compared):
    def __init__(self, known: Enumerations) -> None:
        self._known, self.lock, self.patterns = known, known.lock, known.descriptions.patterns
        self.descriptions = known.descriptions

    def terms(self, size: int) -> Task[list[Any]]:
        return self._known.counts(size)

    def model(self) -> Task[object]:
        return self._known.formulas.model(_PURPOSE)

    def solution(self) -> Task[Solution]:
        return self._known.formulas.solution(_PURPOSE)


class SubsetCounts(Compared):
    def __init__(self, subset: SubsetEnumerations) -> None:
        self._subset, self.lock, self.descriptions = subset, subset.lock, subset.descriptions

    def terms(self, size: int) -> Task[list[Any]]:
        return self._subset.counts(size)

    def model(self) -> Task[object]:
        return self._subset.formulas.model(_PURPOSE)

    def solution(self) -> Task[Solution]:
        """Any subset of a finite class has one."""
        with algebra():
            from .._series.solution import Solution
        if self._subset.known.size_bound is None:
            return (yield from self._subset.formulas.solution(_PURPOSE))
        counts = yield from self.terms(len((yield from self._subset.known.all_counts())))
        with algebra():
            return Solution.of_quotient(counts, [1], 0)


class Distributions(Compared):
    def __init__(self, known: StatisticEnumerations) -> None:
        self._known, self.lock, self.descriptions = known, known.lock, known.descriptions

    def terms(self, size: int) -> Task[list[Any]]:
        return self._known.distributions(range(size + 1))

    def model(self) -> Task[object]:
        return self._known.routes.required(_PURPOSE)

    def solution(self) -> Task[RefinedSolution]:
        with algebra():
            from .._series.statistics.weighted.lifting import RefinedSolution
        if self._known.known.size_bound is None:
            return (yield from self._known.solution(_PURPOSE))
        rows = yield from self.terms(len((yield from self._known.known.all_counts())))
        statistics = len(self._known.question.statistics)
        with algebra():
            return RefinedSolution.of_quotient(statistics, 0, rows, [{(0,) * statistics: 1}])


class Comparison(NamedTuple):
    """The terms agree below ``size``. Without keys or a solution, nothing more is known."""

    size: int
    # If they differ at that size: for each series a key, which is equal where its term is.
    keys: list[Hashable] | None = None
    # If all are proved to be one root of it.
    solution: Solution | RefinedSolution | None = None


def _by_first_patterns(group: Sequence[Compared]) -> Comparison | None:
    """Up to the size of its shortest patterns, those are all that a class lacks."""
    bases = [each.patterns for each in group if each.patterns is not None]
    if len(bases) < len(group):
        return None
    size = min(len(basis[0]) for basis in bases if basis)
    lacking: list[Hashable] = [sum(len(pattern) == size for pattern in basis) for basis in bases]
    return Comparison(size, lacking) if len(set(lacking)) > 1 else None


def _key(term: Any) -> Hashable:
    if isinstance(term, dict):
        return frozenset((weight, int(count)) for weight, count in term.items())
    return int(term)


def _by_terms(group: Sequence[Compared], size: int) -> Task[Comparison | None]:
    rows = []
    for each in group:
        rows.append(map(_key, (yield from each.terms(size))))
        # The terms of a finite set take no work to find, but some to compare.
        yield Step("", _COMPARING_A_TERM * size)
    for first, keys in enumerate(zip(*rows)):
        if len(set(keys)) > 1:
            return Comparison(first, list(keys))
    return None


def _by_series(group: Sequence[Compared], seconds: float) -> Task[Comparison]:
    """The searches for models share the seconds, as units of work. Promised ones need none."""
    yield Step("", _COUNTING_FIRST * len(group))
    for each in group if seconds < inf else ():
        yield each.descriptions.deciding
        if not each.descriptions.is_known_algebraic():
            yield from budgeted(each.model(), _LEAST_SEARCH + 1e6 * seconds / len(group))
    solutions = []
    for each in group:
        solutions.append((yield from each.solution()))
    is_shared, size = all(each.rows == solutions[0].rows for each in solutions), 8
    # Roots of different irreducible polynomials differ, so this ends.
    while not (difference := (yield from _by_terms(group, size))):
        terms = yield from group[0].terms(size)
        with algebra():
            if is_shared and solutions[0].is_singled_out_by(terms):
                return Comparison(size + 1, solution=solutions[0])
        size *= 2
    return difference


def compare(group: Sequence[Compared], seconds: float, searching: float) -> Task[Comparison]:
    """For sets that are not all equal. Counts take about ``seconds``, searches ``searching``."""
    lengths = {len(pattern) for each in group for pattern in each.patterns or ()}
    # Just past its size, a long pattern is counted cheaply, and most often tells the classes apart.
    near = {n + added for n in lengths if n > LONGEST_SHORT for added in range(MOST_ADDED + 1)}
    reached = 0

    def counting() -> Task[Comparison]:
        nonlocal reached
        while True:
            size = max(_FIRST_COMPARED, reached + 1 + reached // _COMPARED_SHARE)
            size = min([size, *(n for n in near if n > reached)])
            if difference := (yield from _by_terms(group, size)):
                return difference
            reached = size

    if difference := _by_first_patterns(group):
        return difference
    counted = Computation(lambda: for_at_most(counting(), seconds, "the time is over"))
    # Until every pattern has had its effect, equal counts are no reason to look for a proof.
    while reached < max(lengths, default=0) + MOST_ADDED and not (counted.done or counted.refusal):
        yield counted.take_turn()
    if counted.done:
        return counted.result
    with suppress(TooLarge):
        proved = Computation(lambda: _by_series(group, searching))
        return (yield from race(counted, proved, unique=True))
    return Comparison(reached + 1)
