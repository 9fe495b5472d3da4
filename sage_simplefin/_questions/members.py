"""The members of a class at one size: how many they are, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate
from operator import mul, sub
from typing import Any

from .._routes.descriptions import Descriptions
from .._series.costs import RANKED_SIZE
from .._series.listing.from_above import LONGEST_SHORT, MOST_ADDED, lost_counts
from .._series.listing.members import Listing
from .._series.listing.ranks import ListedRanking
from .._series.models import Model, Series
from .._series.sampling.bounds import Draw
from .._series.sampling.ranking import AllPermutations, Ranking
from .._series.sampling.shuffling import by_shuffling, most_avoid
from .._support.permutations.bijections import carried
from .._support.permutations.exchanges import chain
from .._support.work.limits import TooLarge, check_memory, with_reasons
from .._support.work.scheduler import (
    Computation,
    Result,
    Step,
    Task,
    budgeted,
    handicapped,
    race,
    succeeds,
    until,
)
from .._support.work.turns import in_turn
from . import handicaps
from .choice import (
    chosen_model,
    chosen_series,
    is_transcendental,
    own_transcendental,
    quick_series,
    series_at_hand,
)
from .class_formulas import ClassFormulas
from .table import StatesBySize

_RACES_KEPT = 4
# Up to here, merged states may count a monotone pattern before the algebra is even imported.
_RACED_SIZE = 60
# About half a second for each of four rivals, before their handicap.
_WORK_FOR_RANKS = 2_000_000


class Resumable:
    def __init__(self) -> None:
        self._latest: dict[object, Computation[Any]] = {}

    def resume(self, key: object, size: int, start: Callable[[], Task[Result]]) -> Task[Result]:
        """Answer a question about one size, keeping the last few, finished or not."""
        computation: Computation[Result] = self._latest.pop((key, size), Computation(start))
        self._latest[key, size] = computation
        for old in list(self._latest)[:-_RACES_KEPT]:
            del self._latest[old]
        try:
            return (yield from computation.finish())
        except TooLarge as error:
            reach = min(error._reach, size - 1)
            advice = f"size {reach:,} should work" if reach else "smaller sizes may work"
            message = with_reasons(f"size {size:,} is out of reach; {advice}", error)
            raise TooLarge(message)._reaching(reach) from None


class MembersBySize(Resumable):
    """For a class with no pattern longer than the sizes asked for, and no empty one.

    ``whole`` is the class with its longer patterns, which may have finitely many simples when
    this one has not.
    """

    def __init__(self, descriptions: Descriptions, whole: Descriptions) -> None:
        super().__init__()
        self._descriptions, self._whole = descriptions, whole
        self.listing = Listing(descriptions.patterns)
        self.states = StatesBySize(descriptions)
        self._without_long: MembersBySize | None = None

    def model(self) -> Task[Model]:
        return self._or_larger(chosen_model)

    def own_sampler(self, size: int) -> Task[Draw | None]:
        """Return what draws members with neither a model nor ranks, if anything does."""
        patterns = self._descriptions.patterns
        if size > LONGEST_SHORT and most_avoid(patterns, size):
            return by_shuffling(patterns, size)
        if series := (yield from own_transcendental(self._descriptions)):
            return (yield from self.resume("sampler", size, partial(series.own_sampler, size)))
        if is_transcendental(self._descriptions):
            return (yield from self.resume("sampler", size, partial(self._by_bijection, size)))
        return None

    def _by_bijection(self, size: int) -> Task[Draw | None]:
        """For a pattern that is equivalent to a monotone one. Ranks, if cheap, draw faster."""
        work = _WORK_FOR_RANKS * handicaps.one_size_handicap(size)
        if size <= RANKED_SIZE and (yield from succeeds(budgeted(self.ranking(size), work))):
            return None
        pattern = self._descriptions.patterns[0]
        monotone = Descriptions([tuple(sorted(pattern))])
        draw = yield from MembersBySize(monotone, monotone).own_sampler(size)
        links = chain(monotone.patterns, [pattern])
        return (lambda rng: carried(draw(rng), links)) if draw and links else None

    def _or_larger(self, choose: Callable[[Descriptions], Task[Result]]) -> Task[Result]:
        descriptions, whole = self._descriptions, self._whole
        if whole is descriptions or not descriptions.why_infinite():
            return choose(descriptions)

        def larger() -> Task[Result]:
            yield whole.deciding
            if reason := whole.why_infinite():
                raise TooLarge(reason)
            return (yield from choose(whole))

        return in_turn(partial(choose, descriptions), larger)

    def counts(self, size: int) -> Task[list[Any]]:
        return self.resume("counts", size, lambda: self._count(size))

    def _count(self, size: int) -> Task[list[Any]]:
        descriptions = self._descriptions
        if not descriptions.patterns:
            check_memory(size**2 * size.bit_length() / 16, "the factorials")
            yield Step("the factorials", size)
            return list(accumulate(range(1, size + 1), mul, initial=1))

        def listed() -> Task[list[Any]]:
            levels = yield from self.listing.levels(size)
            return [1, *[int(level.firsts[-1]) for level in levels]]

        # Counts are unique, so they may depend on what is known.
        def unless_counters_serve(method: Callable[[], Task[Result]]) -> Task[Result]:
            task = handicapped(method(), handicaps.merged_states_handicap(size))
            return until(task, lambda: self.states.runs_are_bounded, "the other methods are slower")

        def counted_by(series: Series) -> Task[list[Any]]:
            owner = descriptions if series_at_hand(descriptions) else self._whole
            return series.counts(size, ClassFormulas(owner).relation, 1)

        def modelled() -> Task[list[Any] | Series]:
            series = series_at_hand(descriptions) or (yield from self._or_larger(chosen_series))
            return (yield from unless_quick(series))

        def glimpsed() -> Task[list[Any] | Series]:
            search = handicapped(quick_series(descriptions), handicaps.quick_search_handicap(size))
            series = yield from search
            return (yield from handicapped(unless_quick(series), handicaps.one_size_handicap(size)))

        def unless_quick(series: Series) -> Task[list[Any] | Series]:
            try:
                return series if series.has_quick_counts else (yield from counted_by(series))
            except ImportError as error:
                raise TooLarge(str(error)) from None

        # Where the theorem's counts are refused, the other methods would only take long to fail.
        if size > _RACED_SIZE and is_transcendental(descriptions):
            with suppress(ImportError):
                return (yield from counted_by((yield from chosen_series(descriptions))))

        swept = partial(self.states.merged_counts, size)
        tallied = partial(self.states.counter_counts, size)
        plain: list[Any] = [] if self.states.runs_are_bounded else [listed, swept]
        methods = [partial(unless_counters_serve, method) for method in plain]
        found: list[Any] | Series | None = series_at_hand(descriptions)
        if not (isinstance(found, Series) and found.has_quick_counts):
            others = [*self._subtractions(size), glimpsed]
            found = yield from self.race_methods(
                size, methods, tallied, modelled, unique=True, others=others
            )
        return found if isinstance(found, list) else (yield from counted_by(found))

    def _subtractions(self, size: int) -> list[Callable[[], Task[Any]]]:
        """A long pattern swells every table. But near its own size, few members contain it."""

        def subtracted() -> Task[list[Any]]:
            basis = yield from self._descriptions.basis()
            short = tuple(pattern for pattern in basis if len(pattern) <= LONGEST_SHORT)
            lost = [0] * (size + 1)
            if long := basis[len(short) :]:
                factor = handicaps.one_size_handicap(size)
                lost = yield from handicapped(lost_counts(short, long, size), factor)
            if not self._without_long:
                descriptions = Descriptions(short)
                self._without_long = MembersBySize(descriptions, descriptions)
            return list(map(sub, (yield from self._without_long.counts(size)), lost))

        sizes = [len(p) for p in self._descriptions.patterns if len(p) > LONGEST_SHORT]
        return [subtracted] if sizes and size <= sizes[0] + MOST_ADDED else []

    def race_methods(
        self,
        size: int,
        methods: Sequence[Callable[[], Task[Result]]],
        tallied: Callable[[], Task[Result]],
        modelled: Callable[[], Task[Result]],
        reluctance: int = 1,
        *,
        unique: bool,
        others: Sequence[Callable[[], Task[Result]]] = (),
    ) -> Task[Result]:
        """The methods for one size have ``reluctance`` as a further handicap, ``others`` none."""
        factor = reluctance * handicaps.one_size_handicap(size)

        def patiently() -> Task[Result]:
            handicap = handicaps.promised_model_handicap(size)
            yield Step("", handicap * self._descriptions.deciding.work)
            descriptions = self._descriptions
            if not (is_transcendental(descriptions) or descriptions.is_known_algebraic()):
                handicap = handicaps.search_handicap(size)
            return (yield from handicapped(modelled(), handicap))

        def rival(method: Callable[[], Task[Result]], handicap: int = 1) -> Computation[Result]:
            return Computation(lambda: handicapped(method(), factor * handicap))

        rivals = [*map(rival, methods), Computation(patiently), *map(Computation, others)]
        if not self._descriptions.directions:
            rivals.append(rival(tallied, handicaps.counters_handicap(size) if methods else 1))
        return race(*rivals, unique=unique)

    def ranking(self, size: int) -> Task[Ranking]:
        return self.resume("ranking", size, lambda: self._rank(size))

    def _rank(self, size: int) -> Task[Ranking]:
        """The method depends on the class and the size alone, so a seed gives one result."""
        if not self._descriptions.patterns:
            return AllPermutations(size)

        def listed() -> Task[Ranking | Model]:
            return ListedRanking((yield from self.listing.levels(size)))

        def modelled(size: int) -> Task[Model]:
            model = yield from self.model()
            yield Step("", model.work_of_ranking(size))
            return model

        def after_listing(method: Callable[[int], Task[Ranking | Model]]) -> Task[Ranking | Model]:
            yield Step("", handicaps.listing_first(size))
            return (yield from method(size))

        swept, tallied, by_model = (
            partial(after_listing, method)
            for method in (self.states.merged_ranking, self.states.counter_ranking, modelled)
        )
        winner = yield from self.race_methods(
            size, [listed, swept], tallied, by_model, unique=False
        )
        # Outside the race, since its work depends on how far earlier calls have counted.
        return winner if isinstance(winner, Ranking) else (yield from winner.ranking(size))
