"""A distribution or a subset at one size: by a route, by states, or by listing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import comb, factorial, inf, prod
from typing import Any

from ..._series.formulas import Formulas
from ..._series.listing.involutions import InvolutionListing, as_permutations
from ..._series.listing.members import members as listed_members
from ..._series.models import Model
from ..._series.sampling.ranking import Ranking, SortedRanking
from ..._series.statistics import costs
from ..._series.statistics.question import Distribution, Question, Weight
from ..._support.permutations.basics import Perm
from ..._support.work.limits import check_time
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Computation, Result, Step, Task, handicapped, race
from .. import handicaps
from ..enumerations import Enumerations
from ..members import Resumable
from ..table import WordsBySize
from .following import RefinedRoutes

Rows = dict[int, Distribution]
# Takes some members, and their number.
_ByListing = Callable[[Iterable[Perm], int], Task[Result]]
# 20! is below 2^64.
_FACTORIAL_IN_A_WORD = 20


def _as_rows(counts: Sequence[Any]) -> Rows:
    return {n: {(): count} if count else {} for n, count in enumerate(counts) if n}


class RefinedBySize(Resumable):
    """For the sizes from 1 at which ``known`` keeps the same patterns as at ``size``."""

    def __init__(self, known: Enumerations, size: int, question: Question) -> None:
        super().__init__()
        self._known, self._question = known, question
        self.descriptions, self._members, _ = known.up_to(size)
        self.routes = RefinedRoutes(self.descriptions, question)
        self._involutions = InvolutionListing(self.descriptions.patterns)
        # For distributions, and for ranks.
        self._words = [
            WordsBySize(self.descriptions, question, self._bound, ranks) for ranks in (False, True)
        ]

    def model(self) -> Task[Model]:
        """For a subset."""
        if not self._question.items:
            return (yield from self._members.model())
        found = yield from self.routes.product().finish()
        assert isinstance(found, Model)
        return found

    def size_bound(self) -> float:
        """For a subset: its greatest size if a model at hand shows that, and otherwise ``inf``."""
        product = self.routes.product()
        if not product.done:
            return inf
        assert isinstance(product.result, Model)
        return product.result.greatest_size

    def rows(self, sizes: Sequence[int], formulas: Formulas | None = None) -> Task[Rows]:
        """Return that of the last size, and any that come cheap. A subset has ``formulas``."""
        return self.resume(("rows", len(sizes)), sizes[-1], partial(self._rows, sizes, formulas))

    def _rows(self, sizes: Sequence[int], formulas: Formulas | None) -> Task[Rows]:
        question, size, routes = self._question, sizes[-1], self.routes
        if not question.items and not question.chosen:
            return _as_rows((yield from self._known.counts(size)))
        if formulas and routes.has_series:
            return _as_rows((yield from formulas.counts(size)))
        # Distributions are unique, so they may depend on what is known.
        found: Any = routes.ready().result if routes.ready().done else None

        def by_listing(members: Iterable[Perm], count: int) -> Task[Rows]:
            if not question.without("involutions").items:
                return {size: {(): count} if count else {}}
            tally: Counter[Weight] = Counter()
            yield from self._weigh(members, count, size, lambda _, weight: tally.update([weight]))
            return {size: dict(tally)}

        found = found or (yield from self._race(size, by_listing, False, formulas))
        if not isinstance(found, Model):
            return dict(found)
        if formulas:
            return _as_rows((yield from formulas.counts(size)))
        most = int(max((yield from found.first_counts(size, 1))))
        return (yield from found.distributions(question, sizes, most, routes.product()))

    def _bound(self, size: int) -> Task[int]:
        """Bound the counts up to a size. A question that prunes may reach further than those."""
        choices = prod(comb(size, min(size // 2, len(m.perm))) for m in self._question.chosen)
        is_pruned = self._question.is_bounded or self._question.conditions
        if size <= _FACTORIAL_IN_A_WORD or (is_pruned and not self._known.has_model_at_hand()):
            return choices * factorial(size)
        return choices * max(map(int, (yield from self._known.counts(size))))

    def ranking(self, size: int) -> Task[Ranking]:
        if not self._question.items:
            return self._known.ranking(size)
        return self.resume("ranking", size, partial(self._rank, size))

    def _rank(self, size: int) -> Task[Ranking]:
        def by_listing(members: Iterable[Perm], count: int) -> Task[Ranking]:
            kept: list[Perm] = []
            yield from self._weigh(members, count, size, lambda perm, _: kept.append(perm))
            return SortedRanking(sorted(kept))

        found = yield from self._race(size, by_listing, ranks=True)
        if isinstance(found, Ranking):
            return found
        return (yield from (yield from self.model()).ranking(size))

    def _race(
        self, size: int, by_listing: _ByListing[Any], ranks: bool, formulas: Formulas | None = None
    ) -> Task[Any]:
        """Return the result of the method that takes the least work, or else the base model."""
        descriptions, routes, words = self.descriptions, self.routes, self._words[ranks]

        def listed() -> Task[Any]:
            if routes.are_involutions:
                level = (yield from self._involutions.levels(size))[-1]
                return (yield from by_listing(as_permutations(level), len(level)))
            if self._question.is_named:
                levels = yield from self._members.listing.levels(size)
                return (yield from by_listing(listed_members(levels), int(levels[-1].firsts[-1])))
            self._foresee((yield from self._known.count(size)), size)
            ranking = yield from self._known.ranking(size)
            return (yield from by_listing(ranking.iterate(), ranking.count))

        def modelled() -> Task[Any]:
            if routes.obstacle() and descriptions.directions:
                return (yield from words.by_automaton(size))
            return (yield from routes.base().finish())

        def among_simples() -> Task[Any]:
            self._foresee((yield from self._known.simple_counts(size))[size], size)
            simples = yield from self._known.simple_ranking(size)
            members = map(simples.any_unrank, range(simples.count))
            return (yield from by_listing(members, simples.count))

        if "simple" in self._question.subsets:
            return listed() if routes.are_involutions else among_simples()
        if not self._question.is_named:
            return listed()
        if not routes.are_involutions and self._question.needs_rests:
            return self._race_with_rests(size, words, listed, ranks, formulas)
        if not descriptions.patterns:
            return listed() if routes.are_involutions else words.by_merged_states(size)
        if routes.are_involutions:
            slowed = Computation(lambda: handicapped(listed(), handicaps.one_size_handicap(size)))
            return race(slowed, routes.base(), unique=not ranks)
        swept, counted = partial(words.by_merged_states, size), partial(words.by_counters, size)
        reluctance = handicaps.statistics_handicap(size)
        return self._members.race_methods(
            size, [listed, swept], counted, modelled, reluctance, unique=not ranks
        )

    def _race_with_rests(
        self,
        size: int,
        words: WordsBySize,
        listed: Callable[[], Task[Any]],
        ranks: bool,
        formulas: Formulas | None,
    ) -> Task[Any]:
        """What serves all sizes may be far larger than the states of one, so it has no favour."""
        question, routes = self._question, self.routes
        # The base model knows nothing of bounds, or of chosen occurrences.
        has_base = not (question.is_bounded or question.chosen or routes.obstacle())

        def searching() -> Task[Any]:
            yield Step("", handicaps.STATES_FIRST)
            if formulas:
                return _as_rows((yield from formulas.counts(size)))
            return (yield from routes.ready().finish())

        is_of_class = not (question.patterns or question.is_bounded)
        ways: list[Callable[[], Task[Any]]] = [
            partial(words.by_merged_states if is_of_class else words.by_rests, size)
        ]
        if not question.chosen:
            ways.append(lambda: handicapped(listed(), handicaps.LISTING_FOR_OCCURRENCES))
        if self.descriptions.directions:
            ways.append(routes.ready().finish if has_base else partial(words.by_automaton, size))
        elif has_base:
            ways.append(lambda: handicapped(searching(), handicaps.formula_handicap(size)))
        return race(*map(Computation, ways), unique=not ranks)

    def _foresee(self, count: int, size: int) -> int:
        each = 4 + size + 20 * (not self._question.is_named)
        work = int(count) * (each + costs.SEARCHING * len(self._question.patterns))
        check_time(work, f"going through the {count:,} members of size {size:,}")
        return work

    def _weigh(
        self,
        members: Iterable[Perm],
        count: int,
        size: int,
        note: Callable[[Perm, Weight], None],
    ) -> Task[None]:
        meter = Meter(f"going through the {count:,} members of size {size:,}")
        yield meter.step(self._foresee(count, size))
        for done, perm in enumerate(members, 1):
            if (weight := self._question.weigh(perm)) is not None:
                note(perm, weight)
            if not done % costs.WEIGHED_AT_ONCE:
                yield meter.step(costs.WEIGHED_AT_ONCE)
