"""The first terms of the series of many states, in the two forms that a guess needs."""

from __future__ import annotations

from itertools import product
from math import inf

import numpy as np
from numpy.random import default_rng

from ...._support.permutations.batches import Array
from ...._support.work.scheduler import Task
from ..by_size.tally import Tally, Watcher
from ..counters.cores import Cores, Counted

# The lines are added up in this many groups, each with a random weight below the second number.
_GROUPS, _WEIGHTS = 4, 1 << 12
# The other counters of a line take these values. At 0 a part of the recurrence may be hidden.
_OTHERS = (0, 2)


def box(cores: Cores, order: int) -> list[Counted]:
    """Return the states whose counters are all below ``order``."""
    return [
        Counted(core, counters)
        for core in cores.cores
        for counters in product(range(order), repeat=len(core.runs))
    ]


def _watch(cores: Cores, watcher: Watcher, terms: int) -> Task[list[int]]:
    """Return the counts of the class, as far as they were needed."""
    tally = Tally(cores, terms + 2 * max(state.slots for state in watcher.states), inf)
    yield from tally.run(False, watcher)
    return tally.counts


class LineSums:
    """A *line* is a state with one counter running from 0. Random sums of lines obey what all do.

    ``sums[group, counter]`` is a series.
    """

    def __init__(self, cores: Cores, length: int, terms: int) -> None:
        starts = [
            (Counted(core, (*others[:run], 0, *others[run:])), run)
            for core in cores.cores
            for run in range(len(core.runs))
            for others in product(_OTHERS, repeat=len(core.runs) - 1)
        ]
        starts.sort(key=lambda start: start[0].slots)
        self.states = [state.changed(run, k) for state, run in starts for k in range(length)]
        self._slots, self._firsts = np.unique([s.slots for s, _ in starts], return_index=True)
        self._weights = default_rng(0).integers(1, _WEIGHTS, (_GROUPS, len(starts))).astype(float)
        self.sums = np.zeros((_GROUPS, length, terms), object)
        self.counts: list[int] = []

    @classmethod
    def of(cls, cores: Cores, length: int, terms: int) -> Task[LineSums]:
        lines = cls(cores, length, terms)
        lines.counts = yield from _watch(cores, lines, terms)
        return lines

    def see(self, values: int, digits: Array, bits: int) -> None:
        (groups, length, terms), lines = self.sums.shape, self._weights.shape[1]
        # In pieces of 16 bits the weighted sums are exact in floating point.
        pieces = digits.astype("<u8").view("<u2").reshape(lines, -1).astype(float)
        powers = [1 << bits * k + 16 * j for k in range(digits.shape[1]) for j in range(4)]
        for slots, first, last in zip(self._slots, self._firsts, [*self._firsts[1:], lines]):
            degrees = values - slots - np.arange(length)
            if len(counters := np.flatnonzero((degrees >= 0) & (degrees < terms))):
                sums = np.einsum("gl,lp->gp", self._weights[:, first:last], pieces[first:last])
                wanted = sums.astype(np.int64).reshape(groups, length, -1)[:, counters]
                self.sums[:, counters, degrees[counters]] += wanted.astype(object) @ np.array(
                    powers, object
                )


class Fingerprints:
    """A number for each state of a box. It is likely to be equal only where the series are."""

    def __init__(self, cores: Cores, order: int, terms: int) -> None:
        self.states = box(cores, order)
        self._slots = np.array([state.slots for state in self.states])
        self._weights = default_rng(0).integers(0, 1 << 64, terms + 1, np.uint64)
        self._weights[-1] = 0
        self.numbers = np.where(self._slots, np.uint64(0), self._weights[0])

    @classmethod
    def of(cls, cores: Cores, order: int, terms: int) -> Task[dict[Counted, int]]:
        found = cls(cores, order, terms)
        yield from _watch(cores, found, terms)
        return dict(zip(found.states, found.numbers.tolist()))

    def see(self, values: int, digits: Array, bits: int) -> None:
        # All this is modulo 2^64.
        scales = np.array([(1 << bits * k) % (1 << 64) for k in range(digits.shape[1])], np.uint64)
        weights = self._weights[np.clip(values - self._slots, -1, len(self._weights) - 1)]
        self.numbers += (digits * scales).sum(axis=1, dtype=np.uint64) * weights
