"""A distribution or a subset at one size: by a route, by states, or by listing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import factorial, inf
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
from ..._support.work.scheduler import Computation, Result, Task, handicapped, race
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


class RefinedBySize(Resumable):
    """For the sizes from 1 at which ``known`` keeps the same patterns as at ``size``."""

    def __init__(self, known: Enumerations, size: int, question: Question) -> None:
        super().__init__()
        self._known, self._question = known, question
        self.descriptions, self._members, _ = known.up_to(size)
        self.routes = RefinedRoutes(self.descriptions, question)
        self._involutions = InvolutionListing(self.descriptions.patterns)

    def model(self) -> Task[Model]:
        """For a subset."""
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
        # Distributions are unique, so they may depend on what is known.
        found: Any = routes.base().result if routes.base().done else None

        def by_listing(members: Iterable[Perm], count: int) -> Task[Rows]:
            if not question.without("involutions").items:
                return {size: {(): count} if count else {}}
            tally: Counter[Weight] = Counter()
            yield from self._weigh(members, count, size, lambda _, weight: tally.update([weight]))
            return {size: dict(tally)}

        found = found or (yield from self._race(size, by_listing, ranks=False))
        if not isinstance(found, Model):
            return dict(found)
        if formulas:
            counts = yield from formulas.counts(size)
            return {n: {(): count} if count else {} for n, count in enumerate(counts) if n}
        most = int(max((yield from found.first_counts(size, 1))))
        return (yield from found.distributions(question, sizes, most, routes.product()))

    def _bound(self, size: int) -> Task[int]:
        if size <= _FACTORIAL_IN_A_WORD:
            return factorial(size)
        return max(map(int, (yield from self._known.counts(size))))

    def ranking(self, size: int) -> Task[Ranking]:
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

    def _race(self, size: int, by_listing: _ByListing[Any], ranks: bool) -> Task[Any]:
        """Return the result of the method that takes the least work, or else the base model."""
        descriptions, routes = self.descriptions, self.routes
        words = WordsBySize(descriptions, self._question, self._bound, ranks)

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

    def _foresee(self, count: int, size: int) -> int:
        work = int(count) * (4 + size + 20 * (not self._question.is_named))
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
