"""The members of a class at one size: how many they are, and in what order."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from math import inf
from operator import mul
from typing import Any

from .._insertion.counters import Tally, Trial, foreseen_tally, trial_size, try_directions
from .._insertion.layers import cheapest_sweep, count_completions
from .._insertion.listing import Listing
from .._sampling.listed_ranks import ListedRanking
from .._sampling.ranking import AllPermutations, Ranking
from .._sampling.word_ranks import sweep_ranking, tally_ranking
from .._work.limits import TooLarge, check_memory
from .._work.scheduler import Computation, Result, Step, Task, handicapped, race
from .descriptions import Descriptions
from .formulas import Formulas
from .models import Model
from .routes import SPECIFICATION, chosen_model, model_at_hand

_RACES_KEPT = 4
# Listed members are the quickest to go through, so up to this size and work listing wins.
_LISTED_SIZE, _SHORT_LISTING = 12, 45_000
# The specification of a class with longer patterns is a last resort.
_LARGER_HANDICAP = 4
# A model serves every size, so the larger the size the more it is worth waiting for. The methods
# for one size are handicapped by the square of the size over 50, up to size 60. Below size 10
# they seldom take a millisecond, and the model is handicapped instead.
_EVEN_SQUARE, _MOST_SIZE, _SMALL_SQUARE = 50, 60, 100
# A search that may fail gets as many turns as they do from this size on, and far fewer below.
_SEARCHING_SIZE = 140
# So do counters from this size on. Below it, merged states are seldom slow where those work.
_COUNTING_SIZE = 60
# The cores of three runs take this many times the work of a search for one counter.
_CORES_PER_SEARCH = 2


class MembersBySize:
    """For a class with no pattern longer than the sizes asked for, and no empty one.

    ``whole`` is the class with its longer patterns, which may have a specification when
    this one has none.
    """

    def __init__(self, descriptions: Descriptions, whole: Descriptions) -> None:
        self._own, self._whole = descriptions, whole
        self._listing = Listing(descriptions.patterns)
        self._runs_are_bounded = False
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
            raise TooLarge(
                f"size {size:,} is out of reach: {error}; smaller sizes may work"
            ) from None

    def model(self) -> Task[Model]:
        own, whole = self._own, self._whole
        if whole is own or not own.why_infinite():
            return (yield from chosen_model(own).finish())
        larger = Computation(
            lambda: handicapped(SPECIFICATION.model(whole).finish(), _LARGER_HANDICAP)
        )
        return (yield from race(chosen_model(own), larger))

    def trial(self, size: float = inf) -> Task[Trial]:
        """Choose the direction for counters, or find that the runs seem unbounded."""
        own = self._own
        basis = yield from own.basis()
        size, budget = min(size, trial_size(basis)), _CORES_PER_SEARCH * own.search_budget(basis)
        start = partial(try_directions, basis, int(size), budget)
        found = yield from own.kept(("counters", size), start).finish()
        self._runs_are_bounded |= size == trial_size(basis)
        return found

    def _tally(self, size: int, keep: bool) -> Task[Tally]:
        trial = yield from self.trial(size)
        return (yield from foreseen_tally((yield from self._own.basis()), trial, size, keep))

    def counts(self, size: int) -> Task[list[Any]]:
        return self.resume("counts", size, lambda: self._count(size))

    def _count(self, size: int) -> Task[list[Any]]:
        own = self._own
        if not own.patterns:
            check_memory(size**2 * size.bit_length() / 16, "the factorials")
            yield Step("the factorials", size)
            return list(accumulate(range(1, size + 1), mul, initial=1))

        def listed() -> Task[list[Any] | Model]:
            levels = yield from self._listing.levels(size)
            return [1, *[int(level.firsts[-1]) for level in levels]]

        def swept() -> Task[list[Any] | Model]:
            return (yield from cheapest_sweep((yield from own.basis()), size, False)).counts

        def tallied() -> Task[list[Any] | Model]:
            return (yield from self._tally(size, False)).counts

        # Counts are unique, so they may depend on what is known.
        methods = [] if self._runs_are_bounded else [listed, swept]
        found = model_at_hand(own) or (yield from self._race(size, methods, tallied, self.model))
        if isinstance(found, list):
            return found
        owner = own if model_at_hand(own) else self._whole
        return (yield from found.counts(size, Formulas(owner).relation))

    def _race(
        self,
        size: int,
        methods: list[Callable[[], Task[Result]]],
        tallied: Callable[[], Task[Result]],
        modelled: Callable[[], Task[Result]],
    ) -> Task[Result]:
        factor = max(1, min(size, _MOST_SIZE) ** 2 // _EVEN_SQUARE)

        def patiently() -> Task[Result]:
            handicap = max(1, _SMALL_SQUARE // size**2)
            yield Step("", handicap * self._own.deciding.work * (not self._own.directions))
            if not self._own.is_known_algebraic():
                handicap = factor * max(1, _SEARCHING_SIZE**2 // size**2)
            return (yield from handicapped(modelled(), handicap))

        def rival(method: Callable[[], Task[Result]], handicap: int = 1) -> Computation[Result]:
            return Computation(lambda: handicapped(method(), factor * handicap))

        rivals = [*map(rival, methods), Computation(patiently)]
        if not self._own.directions:
            rivals.append(rival(tallied, max(1, _COUNTING_SIZE**3 // size**3) if methods else 1))
        try:
            return (yield from race(*rivals))
        except TooLarge as error:
            known = "" if self._own.is_known_algebraic() else f"; {self._own.why_infinite()}"
            raise TooLarge(f"it has too many members for every method: {error}{known}") from None

    def ranking(self, size: int) -> Task[Ranking]:
        return self.resume("ranking", size, lambda: self._rank(size))

    def _rank(self, size: int) -> Task[Ranking]:
        """The method depends on the class and the size alone, so a seed gives one result."""
        if not self._own.patterns:
            return AllPermutations(size)

        head_start = Step("", _SHORT_LISTING * (size <= _LISTED_SIZE))

        def listed() -> Task[Ranking | Model]:
            return ListedRanking((yield from self._listing.levels(size)))

        def swept() -> Task[Ranking | Model]:
            yield head_start
            run = yield from cheapest_sweep((yield from self._own.basis()), size, True)
            return sweep_ranking((yield from count_completions(run)))

        def tallied() -> Task[Ranking | Model]:
            yield head_start
            return tally_ranking((yield from self._tally(size, True)))

        def modelled() -> Task[Ranking | Model]:
            yield head_start
            return (yield from self.model())

        winner = yield from self._race(size, [listed, swept], tallied, modelled)
        # Outside the race, since its work depends on how far earlier calls have counted.
        return winner if isinstance(winner, Ranking) else (yield from winner.ranking(size))
