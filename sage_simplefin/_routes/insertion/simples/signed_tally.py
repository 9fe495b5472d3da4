"""The signed sum for the simples, with a counter for every long run of twin slots.

It counts the completions of each state by ever more values. Those that begin with a cluster of one
profile are the completions of its targets, summed over the sizes of the cluster with their weights.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf, prod

import numpy as np

from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.work.limits import check_memory, check_time, check_total
from ...._support.work.scheduler import Task
from .. import costs
from ..by_size.bands import Band
from ..by_size.counted_states import CountedStates
from ..by_size.tally import Trial, band_edges, foreseen_tally
from ..counters.cores import Cores
from .clusters import Clusters, Residues


class SignedTally:
    def __init__(self, cores: Cores, clusters: Clusters, size: int) -> None:
        self._cores, self._size, self._meter = cores, size, cores.meter
        self._residues = Residues(clusters, cores.states.direction, size)
        self.counts, self.peak = self._residues.counts, 0
        # For each profile, its moves from each band.
        self._bands: list[list[Band]] = []
        # For each band: the numbers of values for which its states matter, and their completions
        # by each of those numbers, by modulus and by state.
        self._spans: list[range] = []
        self._ways: list[Array] = []

    @classmethod
    def of(
        cls, basis: Sequence[Perm], clusters: Clusters, direction: str, size: int
    ) -> Task[SignedTally]:
        stage = f"counting the simples to size {size} with counters"
        found = cls((yield from Cores.of(basis, direction, stage)), clusters, size)
        yield from found._run()
        return found

    def _run(self) -> Task[None]:
        end, start = yield from self._prepare()
        stage, moduli = self._meter.stage, self._residues.moduli
        self._ways[0][0, :, end] = 1
        for remaining in range(1, self._size + 1):
            self._meter.stage = f"{stage}, at size {remaining}"
            # The simples of this size are clusters too, so the start comes first.
            self._residues.settle((yield from self._completions(remaining, 1))[0][start])
            used = sum(remaining in span for span in self._spans)
            found = yield from self._completions(remaining, used)
            for ways, span, sums in zip(self._ways, self._spans, found):
                ways[remaining - span.start] = (sums % moduli).T

    def _prepare(self) -> Task[tuple[int, int]]:
        """Find the states and their moves, and return the places of the end and the start.

        A cluster is a word of letters, so it leads to no state that points do not.
        """
        cores, size, residues = self._cores, self._size, self._residues
        points = CountedStates(cores, size, inf)
        ends = [points.spelling.key(state) for state in (cores.end, cores.start)]
        keys = yield from points.explore(np.array(ends[1:]), size)
        slots = keys // points.spelling.per_slot
        edges, moduli = band_edges(slots), len(residues.moduli)
        # A state needs a value for each slot, and took one for each but the first.
        self._spans = [range(few, size + 2 - max(1, few)) for few in slots[edges[:-1]].tolist()]
        shapes = [(len(s), moduli, b - a) for s, (a, b) in zip(self._spans, pairwise(edges))]
        terms = sum(map(prod, shapes))
        check_time(costs.convolving(terms * size // 4), self._meter.stage)
        self.peak = 4 * terms
        for profile in residues.profiles:
            states = CountedStates(cores, size, inf, profile) if profile else points
            self._bands.append(bands := [])
            for number, (first, last) in enumerate(pairwise(edges)):
                bands.append(Band(last - first, (yield from states.targets(keys[first:last]))))
                window = keys[edges[max(0, number - 1)] : edges[min(number + 2, len(edges) - 1)]]
                bands[-1].connect(window, np.arange(len(window)))
                self.peak += costs.tally_bytes(last - first, bands[-1].moves)
                check_total(self.peak, self._meter.stage)
        check_memory(4 * terms, self._meter.stage)
        self._ways = [np.zeros(shape, np.uint32) for shape in shapes]
        end, start = keys.searchsorted(ends)
        return end, start

    def _completions(self, remaining: int, used: int) -> Task[list[Array]]:
        """Return those by that many values, for the first bands."""
        moduli = self._residues.moduli
        found = [np.zeros((ways.shape[2], len(moduli)), np.uint64) for ways in self._ways[:used]]
        for profile, bands in enumerate(self._bands):
            weighed = []
            for number in range(min(used + 1, len(bands))):
                weighed.append((yield from self._weighed(profile, number, remaining)))
            for number, band in enumerate(bands[:used]):
                yield self._meter.step(costs.band_step(band.moves, len(moduli)))
                found[number] += band.sums(weighed[max(0, number - 1) : number + 2])[band.row_of]
        return found

    def _weighed(self, profile: int, band: int, remaining: int) -> Task[Array]:
        """Return the completions of each state, summed over the sizes of the cluster before it."""
        residues, span = self._residues, self._spans[band]
        sizes = residues.sizes[profile]
        first = max(span.start, remaining - sizes.stop + 1)
        stop = max(first, min(span.stop, remaining - sizes.start + 1))
        ways = self._ways[band][first - span.start : stop - span.start]
        weights = residues.weights[profile, remaining - np.arange(first, stop)]
        yield self._meter.step(costs.convolving(ways.size))
        return np.einsum("rm,rms->ms", weights, ways).T % residues.moduli


def by_counters(
    basis: Sequence[Perm], clusters: Callable[[int], Task[Clusters]], trial: Trial, size: int
) -> Task[list[int]]:
    def run(to: int) -> Task[SignedTally]:
        return (yield from SignedTally.of(basis, (yield from clusters(to)), trial.direction, to))

    return (yield from foreseen_tally(run, trial, size)).counts
