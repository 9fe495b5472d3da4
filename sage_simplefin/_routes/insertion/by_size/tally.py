"""Counting a class up to a size, with a counter for every long run of twin slots.

While the runs are bounded in number, so are the cores, and the states are polynomially many.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ...._series.costs import counts_bytes
from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.work.limits import check_total, limits
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Computation, Task, race
from ...._support.work.threads import side_by_side
from .. import costs
from ..counters.cores import Cores, Counted
from ..states.states import distinct_directions
from ..words import DIRECTIONS
from .bands import Band, as_integers, digit_bits
from .counted_states import CountedStates
from .foresight import Trials
from .sweep import NoteCounts


class Watcher(Protocol):
    states: list[Counted]

    def see(self, values: int, digits: Array, bits: int) -> None:
        """Take a row of digits for each state: its completions by that many values."""


class Tally:
    """A run to one size. If kept, ``ways[r]`` counts the completions by r values of each state."""

    def __init__(self, cores: Cores, size: int, budget: float) -> None:
        # The cores may serve another run, so the stage of their meter is left as it is.
        self.cores, self._size, self._meter = cores, size, Meter(cores.meter.stage)
        self._states = CountedStates(cores, size, budget)
        self._bands: list[Band] = []
        self.counts: list[int] = [1]
        self.ways: list[Array] = []
        # The most bytes that the states and their numbers have held.
        self.peak = 0

    def run(self, keep: bool, watcher: Watcher | None = None) -> Task[None]:
        """With a watcher, the run is shorter by the values that its widest state would take."""
        watched = [self.cores.start, *(watcher.states if watcher else ())]
        values = self._size + 1 - max(state.slots for state in watched)
        starts = np.array(list(map(self._key, watched)))
        self._keys = keys = yield from self._states.explore(starts, values)
        slots = keys // self._states.spelling.per_slot
        self._edges = band_edges(slots)
        fewest = slots[self._edges[:-1]]
        del slots
        yield from self._make_bands()
        held = costs.tally_bytes(len(keys), sum(band.moves for band in self._bands))
        bits, stage = digit_bits(self._bands), self._meter.stage
        ends = [self._key(self.cores.end), self._key(self.cores.start)]
        end, start = self._bands[0].row_of[keys.searchsorted(ends)]
        rows_by_band = self._rows_by_band(starts[1:])
        digits = [np.zeros((band.size, 1), np.uint64) for band in self._bands]
        digits[0][end], used = 1, 1
        for remaining in range(1, values + 1):
            if keep:
                self.ways.append(
                    np.concatenate([as_integers(part, bits) for part in digits[:used]])
                )
                held += int(counts_bytes(self.counts[-1].bit_length(), 1, len(self.ways[-1])))
                self._meter.work += costs.reading(sum(part.size for part in digits[:used]))
            # A state needs a value for each slot, and took one for each but the first.
            used = int(fewest.searchsorted(min(remaining, self._size - remaining + 1), "right"))
            self._meter.stage = f"{stage}, at size {remaining}"
            yield from self._step(digits, used, bits, held)
            self.counts.append(as_integers(digits[0][start : start + 1], bits)[0])
            if watcher:
                seen = np.zeros((len(starts) - 1, max(d.shape[1] for d in digits)), np.uint64)
                for part, (places, rows) in zip(digits, rows_by_band):
                    seen[places, : part.shape[1]] = part[rows]
                watcher.see(remaining, seen, bits)
                self._meter.work += costs.reading(seen.size)

    def _rows_by_band(self, keys: Array) -> list[tuple[Array, Array]]:
        """Return for each band the places of those keys that it holds, and their rows."""
        indices, found = self._keys.searchsorted(keys), []
        for band, first in zip(self._bands, self._edges):
            places = np.flatnonzero((first <= indices) & (indices < first + band.size))
            found.append((places, band.row_of[indices[places] - first]))
        return found

    def _key(self, state: Counted) -> int:
        return self._states.spelling.key(state)

    def _make_bands(self) -> Task[None]:
        edges, bands = self._edges, self._bands
        for number, (first, last) in enumerate(pairwise(edges)):
            keys = self._keys[first:last]
            bands.append(Band(len(keys), (yield from self._states.targets(keys))))
            yield self._meter.step()
            if number:
                self._connect(number - 1)
        self._connect(len(bands) - 1)

    def _connect(self, number: int) -> None:
        near = range(max(0, number - 1), min(number + 2, len(self._bands)))
        first, last = self._edges[near.start], self._edges[near.stop]
        rows = [self._bands[n].row_of + (self._edges[n] - first) for n in near]
        self._bands[number].connect(self._keys[first:last], np.concatenate(rows))

    def _step(self, digits: list[Array], used: int, bits: int, held: int) -> Task[None]:
        """Give the first ``used`` bands one more value, in place. Later ones do not matter."""
        works = [
            costs.band_step(b.moves, part.shape[1]) for b, part in zip(self._bands[:used], digits)
        ]
        threads = costs.threads_for_bands(sum(works) / used, limits.threads)
        widest = max(part.nbytes for part in digits)
        self.peak = max(self.peak, held + costs.digits_bytes(sum(p.nbytes for p in digits), widest))
        check_total(self.peak, self._meter.stage)
        before: list[Array] = []
        for first in range(0, used, per_round := costs.BANDS_PER_THREAD * threads):
            now = range(first, min(used, first + per_round))
            yield self._meter.step(sum(works[first : now.stop]))
            old = [*before, *digits[first : now.stop + 1]]
            windows = [
                old[max(0, k - 1) : k + 2] for k in range(len(before), len(before) + len(now))
            ]
            jobs = [partial(self._bands[n].step, window, bits) for n, window in zip(now, windows)]
            before = [digits[now.stop - 1]]
            digits[first : now.stop] = side_by_side(lambda job: job(), jobs, threads)
        # Past the middle, the bands that are no longer used give their memory back.
        digits[used + 1 : used + 2] = [part[:, :1].copy() for part in digits[used + 1 : used + 2]]

    @cached_property
    def _places(self) -> dict[int, int]:
        rows = [band.row_of + first for band, first in zip(self._bands, self._edges)]
        return dict(zip(self._keys.tolist(), np.concatenate(rows).tolist()))

    def branches(self, state: Counted, remaining: int) -> Iterator[tuple[int, Counted, int]]:
        """Yield each letter from a state on the way to a member, its target, and the ways on."""
        ways = self.ways[remaining - 1]
        for _, (letter, target, *_) in self.cores.moves(state):
            place = self._places.get(self._key(target), len(ways))
            yield letter, target, ways[place] if place < len(ways) else 0


def band_edges(slots: Array) -> list[int]:
    """Cut the states between numbers of slots. The first band has the end and the start."""
    edges = [0]
    for edge in slots.searchsorted(range(2, slots[-1] + 1)).tolist():
        if edge - edges[-1] >= costs.STATES_OF_A_BAND:
            edges.append(edge)
    return [*edges, len(slots)]


class Trial(NamedTuple):
    """The direction that is the cheapest at a small size, with the bytes that it held."""

    direction: str
    size: int
    held: int


def trial_size(patterns: Sequence[Perm]) -> int:
    return costs.TRIAL_PER_SLOT * max(1, len(patterns[-1]) - 1)


def try_directions(patterns: Sequence[Perm], size: int, budget: float) -> Task[Trial]:
    directions = distinct_directions(patterns, list(DIRECTIONS))
    rivals = [partial(tally, patterns, d, size, False, budget) for d in directions]
    found = yield from race(*map(Computation, rivals))
    return Trial(found.cores.states.direction, size, found.peak)


class _Measured(Protocol):
    peak: int


_Run = TypeVar("_Run", bound=_Measured)


def foreseen_tally(count_to: Callable[[int], Task[_Run]], trial: Trial, size: int) -> Task[_Run]:
    """Count to a large size by way of smaller ones, which show when it is hopeless."""
    trials, last = Trials("counting with counters"), trial.size
    while costs.FORESIGHT * last < size:
        last *= 2
        run = Computation(partial(count_to, last))
        trials.add(last, (yield from run.finish()).peak, run.spent)
        trials.check(size, 1, costs.SLOWING_OF_COUNTERS)
    return (yield from count_to(size))


def tally(
    patterns: Sequence[Perm],
    direction: str,
    size: int,
    keep: bool,
    budget: float,
    note: NoteCounts | None = None,
) -> Task[Tally]:
    cores = yield from Cores.of(patterns, direction, f"counting to size {size} with counters")
    found = Tally(cores, size, budget)
    if note:
        note(found.counts)
    yield from found.run(keep)
    return found
