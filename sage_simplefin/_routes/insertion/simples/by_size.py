"""What the insertion encoding can do for the simples of one class. The questions choose."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import partial
from math import inf

from ...._deciding.conditions.families import FAMILIES, stops
from ...._series.models import Series
from ...._series.sampling.ranking import Ranking, SortedRanking
from ...._support.permutations.basics import Perm
from ...._support.work.limits import TooLarge, limits
from ...._support.work.progress import run
from ...._support.work.scheduler import Computation, Task, budgeted, race, succeeds
from ...._support.work.turns import in_turn
from ...descriptions import Descriptions, search_budget
from ..by_size.states import StatesBySize
from ..ranks import table_ranking
from ..regular.model import AutomatonModel, automaton_of
from ..regular.paths import Paths, Quotient
from ..words import DIRECTIONS, width
from .automaton import longest_word, narrow_simples, simples_automaton
from .clusters import Basis, Clusters
from .equations import Describe, signed_series
from .lexicographic import (
    LexicographicRanking,
    Restriction,
    restrict_by_position,
    restrict_by_value,
)
from .signed_sweep import by_merged_states
from .signed_tally import by_counters

# Given a size: one that no count of simples up to it passes.
Bound = Callable[[int], Task[int]]
# The numbers of simples of a subclass, up to a size.
CountsOf = Callable[[Basis, int], Task[list[int]]]

# Up to this many simples of a size are sorted, if finding them in order needs more than the
# automaton at hand.
_MOST_SORTED = 100_000


# An alternation or a wedge of this size has at most 4 slots, or about half as many as points.
_WIDE_SIZE = 40


def check_simples(count: int, qualifier: str = "") -> None:
    if count > limits.simples:
        raise TooLarge(
            f"this class has {qualifier}{count:,} simples, too many for a specification "
            f"(limits.simples is {limits.simples:,})"
        )


def simple_directions(descriptions: Descriptions) -> list[str]:
    """Return those in which the slots of the simples may be bounded. A regular one is enough."""
    if descriptions.directions:
        return descriptions.directions
    held = [family for family, stop in zip(FAMILIES, stops(descriptions.patterns)) if not stop]
    return [
        direction
        for direction in DIRECTIONS
        if all(width(family.member(_WIDE_SIZE), direction) < _WIDE_SIZE // 4 for family in held)
    ]


def simple_paths(descriptions: Descriptions, direction: str | None = None) -> Computation[Paths]:
    """The automaton of the simples in one of their directions, by default the cheapest."""

    def build() -> Task[Paths]:
        if descriptions.directions:
            table = yield from simples_automaton((yield from automaton_of(descriptions, direction)))
        else:
            basis = yield from descriptions.basis()
            yield descriptions.deciding
            directions = [direction] if direction else simple_directions(descriptions)
            budget = search_budget(basis) if descriptions.why_infinite() else inf
            table = yield from budgeted(narrow_simples(basis, directions), budget)
        return (yield from Paths.of(table))

    return descriptions.kept(("simples", direction), build)


def all_simple_counts(descriptions: Descriptions, most_listed: float = inf) -> Task[list[int]]:
    """Count the simples, which must be finitely many, by size from 0 to the longest."""
    automaton = simple_paths(descriptions)

    def listed() -> Task[list[int]]:
        levels = yield from descriptions.listed_simples.up_to(inf, most_listed)
        counts = [len(level) for level in levels]
        if sum(counts) > most_listed:
            check_simples(sum(counts), "at least ")
        while counts and not counts[-1]:
            counts.pop()
        return counts

    def counted() -> Task[list[int]]:
        paths = yield from automaton.finish()
        longest = longest_word(paths.table)
        if longest is None:
            raise ArithmeticError("the automaton contradicts the verdict; please report this")
        return (yield from paths.counts(longest)) if longest else []

    start = counted if automaton.done else partial(in_turn, listed, counted)
    return descriptions.kept(("simple counts", most_listed), start).finish()


def _quotient(descriptions: Descriptions) -> Task[Quotient | None]:
    """Return the series of the simples, if they are finitely many or have an automaton."""
    yield descriptions.deciding
    if not descriptions.why_infinite():
        return Quotient((yield from all_simple_counts(descriptions)), [1])
    paths = simple_paths(descriptions)
    if simple_directions(descriptions) and (yield from succeeds(paths.finish())):
        return (yield from paths.result.quotient.finish())
    return None


def _clusters(basis: Basis, bound: Bound, counts_of: CountsOf, size: int) -> Task[Clusters]:
    most = yield from bound(size)
    return (yield from Clusters.of(basis, size, most, lambda subclass: counts_of(subclass, size)))


class SimplesBySize:
    """Each method whose name begins with "by" returns their counts from size 0."""

    def __init__(self, descriptions: Descriptions, lock: AbstractContextManager[object]) -> None:
        self._descriptions, self._lock = descriptions, lock
        self._rankings: dict[int, Ranking] = {}

    def _source(self, size: int) -> Task[list[list[Perm]] | Paths]:
        descriptions = self._descriptions
        methods: list[Callable[[], Task[list[list[Perm]] | Paths]]]
        methods = [partial(descriptions.listed_simples.up_to, size)]
        if simple_directions(descriptions):
            methods.append(simple_paths(descriptions).finish)
        return in_turn(*methods)

    @property
    def may_have_automaton(self) -> bool:
        return bool(simple_directions(self._descriptions))

    @property
    def has_automaton(self) -> bool:
        return simple_paths(self._descriptions).done

    def all_counts(self) -> Task[list[int]]:
        return all_simple_counts(self._descriptions)

    def by_listing(self, size: int) -> Task[list[int]]:
        levels = yield from self._descriptions.listed_simples.up_to(size)
        return [len(level) for level in levels[: size + 1]] + [0] * (size + 1 - len(levels))

    def by_automaton(self, size: int) -> Task[list[int]]:
        return (yield from (yield from simple_paths(self._descriptions).finish()).counts(size))

    def by_merged_states(self, size: int, bound: Bound, counts_of: CountsOf) -> Task[list[int]]:
        basis = yield from self._descriptions.basis()
        return (
            yield from by_merged_states(basis, partial(_clusters, basis, bound, counts_of), size)
        )

    def by_counters(
        self, size: int, bound: Bound, counts_of: CountsOf, states: StatesBySize
    ) -> Task[list[int]]:
        basis = yield from self._descriptions.basis()
        trial = yield from states.trial(basis, size)
        clusters = partial(_clusters, basis, bound, counts_of)
        return (yield from by_counters(basis, clusters, trial, size))

    def automaton_series(self) -> Task[Series]:
        return AutomatonModel((yield from simple_paths(self._descriptions).finish()))

    def signed_series(self, describe: Describe) -> Task[Series]:
        return (yield from signed_series(self._descriptions, describe, _quotient))

    def ranking(self, size: int) -> Task[Ranking]:
        """Return those of one size, in lexicographic order."""
        ranking = self._rankings.get(size) or (yield from self._rank(size))
        self._rankings = {size: ranking}
        return ranking

    def _rank(self, size: int) -> Task[Ranking]:
        source = yield from self._source(size)
        if not isinstance(source, Paths):
            return SortedRanking(source[size] if size < len(source) else [])
        longest = longest_word(source.table)
        if size < 4 or (longest is not None and size > longest):
            return SortedRanking([])
        yield from source.reach(size)

        def restriction() -> Restriction:
            # Only order needs this, so random members and ``an_element`` do not wait for it.
            with self._lock:
                return run(self._restriction(source, size))

        most_sorted = 2_000 if source.table.direction in ("bottom", "top") else _MOST_SORTED
        return LexicographicRanking(table_ranking(source, size), size, restriction, most_sorted)

    def _restriction(self, paths: Paths, size: int) -> Task[Restriction]:
        descriptions = self._descriptions
        if paths.table.direction in ("left", "right") and "top" in simple_directions(descriptions):
            # Without a regular encoding, pin sequences may still have many slots from there.
            with suppress(TooLarge):
                paths = yield from race(*(simple_paths(descriptions, d) for d in ("bottom", "top")))
        if paths.table.direction == "right":
            paths = yield from simple_paths(descriptions, "left").finish()
        yield from paths.reach(size)
        restrict = restrict_by_position if paths.table.direction == "left" else restrict_by_value
        return restrict(paths, size)
