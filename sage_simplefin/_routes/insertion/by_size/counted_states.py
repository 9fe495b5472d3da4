"""The states with counters that a member of one size can pass, as arrays of integers.

A *key* spells a state: its slots first, then its core, then its counters. Adding a slot to a run
adds a fixed *weight* to the key, so one list of moves serves all the stretchings of a state.
"""

from __future__ import annotations

from collections import defaultdict
from math import log2
from typing import NamedTuple

import numpy as np

from ...._support.permutations.batches import Array
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Budget, Task
from .. import costs
from ..counters.cores import Cores, Counted
from ..states.gridded import NOTHING
from ..states.moves import ONE_POINT, Profile

_KEY_BITS, _MOST_CORES = 63, 2**17


class Spelling:
    """The keys of one size. The first counter follows from the slots, and is left out."""

    def __init__(self, size: int) -> None:
        # A state needs a value for each slot, and took one for each but the first.
        self._radix = size // 2 + 4
        self.most_runs = int((_KEY_BITS - log2(_MOST_CORES)) / log2(self._radix) - 1e-9)
        self._per_core = self._radix ** max(0, self.most_runs - 1)
        self.per_slot = self._per_core * _MOST_CORES
        self.weights = [
            self.per_slot + self._radix**run // self._radix for run in range(self.most_runs)
        ]

    def key(self, state: Counted) -> int:
        core, counters = state
        if len(counters) > self.most_runs or core.number >= _MOST_CORES:
            raise TooLarge("the runs of slots are too many for counters at this size")
        stretching = sum(map(int.__mul__, counters, self.weights))
        return int(core.slots * self.per_slot + core.number * self._per_core + stretching)

    def read(self, keys: Array, core_slots: Array, runs: int) -> tuple[Array, Array]:
        """Return the core of each key, and a row for each of the first counters."""
        cores = keys % self.per_slot // self._per_core
        later = [keys // self._radix ** (run - 1) % self._radix for run in range(1, runs)]
        first = keys // self.per_slot - core_slots[cores] - sum(later)
        return cores, np.array([first, *later])


class Segments(NamedTuple):
    """The targets of moves that split a run, one for each way to share its slots.

    They lie on a *line*: the keys ``origin + shift * place``, for a range of places.
    """

    sources: Array
    origins: Array
    shifts: Array
    firsts: Array
    lasts: Array

    def laid_out(self) -> tuple[Array, Array, Array]:
        """Return the keys of the lines, end to end, and where each segment starts and stops.

        Segments of one line share their keys.
        """
        examples, line_of = distinct_pairs(self.shifts, self.origins)
        firsts, lasts = self.firsts[examples], self.lasts[examples]
        np.minimum.at(firsts, line_of, self.firsts)
        np.maximum.at(lasts, line_of, self.lasts)
        lengths = lasts + 1 - firsts
        lines, places = spread(lengths)
        keys = self.origins[examples][lines] + self.shifts[examples][lines] * (
            firsts[lines] + places
        )
        zeros = (lengths.cumsum() - lengths - firsts)[line_of]
        return keys, zeros + self.firsts, zeros + self.lasts + 1


class Targets(NamedTuple):
    """The moves of some states. A source is a place among those states, or a *bundle* after them.

    A bundle has the moves within one run. If those join two other runs, their targets depend only
    on the sum of two counters, so many states share the bundle.
    """

    sources: Array
    keys: Array
    segments: Segments
    # Each pair of a state and one of its bundles, which are numbered from 0.
    sharers: Array
    bundles: Array


class _Part(NamedTuple):
    """Some moves of a state, which serve its stretchings too.

    A row has the key of the target, three numbers for a move that splits a run, and the weight of
    each further slot of each run. Those of a split run are all put on the right. The three numbers
    are what moving one to the left adds, the run, and the counter on the left.
    """

    rows: Array
    # For a bundle: a weight for each run, the same for those that its moves join. Else empty.
    joined: list[int]


def spread(lengths: Array) -> tuple[Array, Array]:
    """Return each pair of a place in ``lengths`` and a number below that length."""
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - (lengths.cumsum() - lengths)[owners]


def _items(lengths: list[int], chosen: Array) -> tuple[Array, Array]:
    """Lists stand end to end. Return each place in ``chosen`` with each item of that list."""
    sizes = np.array(lengths)
    places, within = spread(sizes[chosen])
    return places, (sizes.cumsum() - sizes)[chosen][places] + within


def distinct_pairs(major: Array, minor: Array) -> tuple[Array, Array]:
    """Number the distinct pairs in order. Return a place of each, and the number at each place."""
    order = np.lexsort([minor, major])
    major, minor, is_new = major[order], minor[order], np.ones(len(order), bool)
    is_new[1:] = (major[1:] != major[:-1]) | (minor[1:] != minor[:-1])
    numbers = np.empty_like(order)
    numbers[order] = is_new.cumsum() - 1
    return order[is_new], numbers


class CountedStates:
    def __init__(
        self, cores: Cores, size: int, budget: float, profile: Profile = ONE_POINT
    ) -> None:
        """The cores may take ``budget``: more suggests that they are unbounded."""
        self._cores, self._size, self._profile = cores, size, profile
        self._budget = Budget(budget, "the runs of slots seem unbounded")
        self.spelling, self._meter = Spelling(size), cores.meter
        self._menus: dict[int, list[_Part]] = {}

    def explore(self, starts: Array, values: int) -> Task[Array]:
        """Return in order the keys that some lead to, with at most that many values to come."""
        found = np.union1d(fresh := np.unique(starts), [self.spelling.key(self._cores.end)])
        for remaining in range(values, 0, -1):
            if not len(fresh := fresh[fresh // self.spelling.per_slot <= remaining]):
                break
            self._meter.states = found
            _, keys, segments, _, _ = yield from self.targets(fresh)
            keys = np.sort(np.concatenate([keys, segments.laid_out()[0]]))
            keys = keys[np.diff(keys, prepend=-1) > 0]
            keys = keys[keys // self.spelling.per_slot < remaining]
            places = found.searchsorted(keys)
            is_fresh = found.take(places, mode="clip") != keys
            fresh = keys[is_fresh]
            found = np.insert(found, places[is_fresh], fresh)
            yield self._meter.step()
        self._meter.states = ()
        return found

    def targets(self, keys: Array) -> Task[Targets]:
        cores = self._cores.cores
        runs = min(self.spelling.most_runs, max([1, *(len(core.runs) for core in cores)]))
        stretches = np.array([[*core.stretches, *[0] * runs][:runs] for core in cores]).T
        numbers, counters = self.spelling.read(keys, np.array([c.slots for c in cores]), runs)
        # Past its greatest stretch, more slots in a run change no move.
        beyond = np.maximum(0, counters - stretches[:, numbers])
        clipped = keys - np.dot(self.spelling.weights[:runs], beyond)
        kinds, examples, kind_of = np.unique(clipped, return_index=True, return_inverse=True)
        for kind, example in zip(kinds.tolist(), examples.tolist()):
            if kind not in self._menus:
                core = cores[numbers[example]]
                kept = (counters[:, example] - beyond[:, example]).tolist()[: len(core.runs)]
                self._menus[kind] = yield from self._menu(Counted(core, tuple(kept)))
        menus = [self._menus[kind] for kind in kinds.tolist()]
        parts = [part for menu in menus for part in menu]
        states, chosen = _items(list(map(len, menus)), kind_of)
        joined = np.array([part.joined[:runs] or [0] * runs for part in parts])
        shared = joined[chosen, 0] != 0
        sharers, sharing = states[shared], chosen[shared]
        sums = (joined[sharing].T * beyond[:, sharers]).sum(axis=0)
        firsts, bundles = distinct_pairs(sharing, sums)
        # Each bundle takes its moves from the first state that has it.
        owners = np.concatenate([states[~shared], len(keys) + np.arange(len(firsts))])
        states = np.concatenate([states[~shared], sharers[firsts]])
        chosen = np.concatenate([chosen[~shared], sharing[firsts]])
        places, moves = _items([len(part.rows) for part in parts], chosen)
        yield self._meter.step(costs.counted_moves(len(cores), len(moves) + len(sums), runs))
        sources, states = owners[places], states[places]
        bases, shifts, used, lefts, *weights = np.concatenate([part.rows for part in parts]).T
        targets = bases[moves] + sum(w[moves] * more[states] for w, more in zip(weights, beyond))
        splits = used[moves] != NOTHING
        moves = moves[splits]
        origins = targets[splits] - shifts[moves] * lefts[moves]
        lasts = lefts[moves] + beyond[used[moves], states[splits]]
        segments = Segments(sources[splits], origins, shifts[moves], lefts[moves], lasts)
        return Targets(sources[~splits], targets[~splits], segments, sharers, bundles)

    def _menu(self, state: Counted) -> Task[list[_Part]]:
        """Return the moves that are in no bundle, and then each bundle."""
        yield from self._prepare(state)
        weights = self.spelling.weights
        rows: dict[int | None, list[list[int]]] = defaultdict(list)
        homes_of: dict[int | None, list[tuple[int | None, ...]]] = defaultdict(list)
        for used, (_, target, homes, left, right) in self._cores.moves(state, self._profile):
            key, split = self.spelling.key(target), (0, NOTHING, 0)
            if used is not None and left is not None and right is not None:
                split = weights[left] - weights[right], used, target.counters[left]
            rest = left if right is None else right
            more = [weights[(rest or 0) if home is None else home] for home in homes]
            rows[used].append([key, *split, *more, *[0] * (len(weights) - len(more))])
            homes_of[used].append(homes)
        self._meter.work += costs.menu(state.core.slots)
        plain, bundles = [], []
        for used, homes_by_move in homes_of.items():
            by_run = list(zip(*homes_by_move))
            if len(set(by_run)) < len(by_run) and len(rows[used]) > 1:
                joined = [weights[by_run.index(homes)] for homes in by_run]
                bundles.append(_Part(np.array(rows[used]), joined + weights[len(joined) :]))
            else:
                plain += rows[used]
        return [_Part(np.array(plain, np.int64).reshape(-1, 4 + len(weights)), []), *bundles]

    def _prepare(self, state: Counted) -> Task[None]:
        # The budget is for the cores alone.
        yield self._meter.step()
        yield from self._budget.spend_on(self._cores.prepare(state, self._profile))
