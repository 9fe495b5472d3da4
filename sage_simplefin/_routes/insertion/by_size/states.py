"""The counts and the ranks of any class at one size, by merged states or by counters."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from math import inf
from typing import Any

from ...._series.sampling.ranking import Ranking
from ...._support.permutations.exchanges import Basis, straightened
from ...._support.work.scheduler import Task
from ...descriptions import Descriptions, search_budget
from ..ranks import sweep_ranking, tally_ranking
from .foresight import Tried, cheapest_sweep
from .tally import Tally, Trial, foreseen_tally, tally, trial_size, try_directions

# The cores of three runs take this many times the work of a search for one counter.
_CORES_PER_SEARCH = 2
# A race has no more runs than these under way.
_RUNS_NOTED = 8
# Small sizes are counted from the basis itself, so that they check the theorem on equivalents.
_OWN_SIZES = 12


class StatesBySize:
    """For a class with no pattern longer than the sizes asked for, and no empty one."""

    def __init__(self, descriptions: Descriptions) -> None:
        self._descriptions = descriptions
        # Then no other method for one size can beat the counters.
        self.runs_are_bounded = False
        # The counts of the latest runs, finished or not, and first the longest of the others.
        self._begun: list[list[int]] = [[]]
        self._tried: dict[Basis, Tried] = defaultdict(Tried)

    def _note(self, counts: list[int]) -> None:
        older, latest = self._begun[:-_RUNS_NOTED], self._begun[-_RUNS_NOTED:]
        self._begun = [max(older, key=len, default=[]), *latest, counts]

    def partial_counts(self) -> list[int]:
        """Return the most that any run has found, although it may have been stopped."""
        return max(self._begun, key=len)

    def _easiest_basis(self) -> Task[Basis]:
        """It has the same counts, but other members."""
        return straightened((yield from self._descriptions.basis()))

    def try_counters(self) -> Task[Trial]:
        return (yield from self.trial((yield from self._easiest_basis()), inf))

    def trial(self, basis: Basis, size: float) -> Task[Trial]:
        """Choose the direction for counters, or find that the runs seem unbounded."""
        size = min(size, trial_size(basis))
        start = partial(try_directions, basis, int(size), _CORES_PER_SEARCH * search_budget(basis))
        found = yield from self._descriptions.kept(("counters", basis, size), start).finish()
        self.runs_are_bounded |= size == trial_size(basis) and basis == straightened(basis)
        return found

    def _tally(self, basis: Basis, size: int, keep: bool) -> Task[Tally]:
        trial = yield from self.trial(basis, size)
        run = partial(tally, basis, trial.direction, keep=keep, budget=inf, note=self._note)
        return (yield from foreseen_tally(run, trial, size))

    def merged_counts(self, size: int) -> Task[list[Any]]:
        basis = yield from (
            self._easiest_basis if size > _OWN_SIZES else self._descriptions.basis
        )()
        return (
            yield from cheapest_sweep(basis, size, False, self._note, self._tried[basis])
        ).counts

    def counter_counts(self, size: int) -> Task[list[Any]]:
        return (yield from self._tally((yield from self._easiest_basis()), size, False)).counts

    def merged_ranking(self, size: int) -> Task[Ranking]:
        run = yield from cheapest_sweep((yield from self._descriptions.basis()), size, True)
        return sweep_ranking((yield from run.count_completions()))

    def counter_ranking(self, size: int) -> Task[Ranking]:
        basis = yield from self._descriptions.basis()
        return tally_ranking((yield from self._tally(basis, size, True)))
