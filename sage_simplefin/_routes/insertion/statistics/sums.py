"""Distributions, by adding up the ways to reach each node of each layer.

The ways of a node are a table by the first statistic, and by the modulus to which they are exact. A
further statistic has few values at each node, so the totals of those are part of the node.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import inf, prod

import numpy as np

from ...._series.modular import Lift, coprime_below
from ...._series.statistics.question import Distribution, Question
from ...._support.permutations.batches import Array
from ...._support.work.scheduler import Task
from ..by_size.counted_states import distinct_pairs, spread
from . import costs
from .layers import END, Edges, Layers, distinct, distinct_rows
from .sources import STAGE, Source

# Room for the sum over the moves into one node.
_MODULUS_BOUND = 2**40
_WORD = 2**64
# More at once would hold back an interrupt, and fall out of the cache.
_EDGES_AT_ONCE = 200_000


class Run:
    """``rows`` gets the distribution at each size from 1 that the run shows.

    That is only the last, if a tracker needs the size. No count may pass ``bound``.
    """

    def __init__(self, source: Source, question: Question, size: int, bound: int) -> None:
        self._layers, self._meter, self._size = Layers(source, question, size), source.meter, size
        self._statistics = len(question.statistics)
        self._up_to = question.up_to
        # Arithmetic modulo 2^64 is free.
        self._moduli = [_WORD] if bound < _WORD else coprime_below(_MODULUS_BOUND, bound)
        self._has_further = self._statistics > 1
        # A row for each list of further totals in the layer. A node has the number of its row.
        self._totals = np.zeros((1, max(0, self._statistics - 1)), np.int64)
        self.direction, self.peak = source.direction, 0
        self.rows: dict[int, Distribution] = {}

    def run(self) -> Task[Run]:
        keys, totals = self._layers.start, np.zeros(1, np.int64)
        ways = np.ones((1, 1, len(self._moduli)), np.uint64)
        for size in range(1, self._size + 1):
            self._meter.stage = (
                f"{STAGE} to size {self._size}, with {len(keys):,} states at value {size}"
            )
            if len(keys):
                keys, totals, ways = yield from self._advance(
                    keys, totals, ways, self._size - size + 1
                )
            ended = int(keys.searchsorted(END, "right"))
            if size == self._size or not self._layers.is_for_one_size:
                self.rows[size] = dict(self._read(totals[:ended], ways[:ended]))
            keys, totals, ways = keys[ended:], totals[ended:], ways[ended:]
        return self

    def _advance(
        self, keys: Array, totals: Array, ways: Array, remaining: int
    ) -> Task[tuple[Array, Array, Array]]:
        nodes, node_of = distinct(keys)
        copies = np.bincount(node_of)
        firsts, letters = (
            copies.cumsum() - copies,
            (yield from self._layers.prepare(nodes, remaining)),
        )
        parts, held = [], ways.nbytes
        for part in _cut(letters * copies, _EDGES_AT_ONCE):
            edges = yield from self._layers.edges(part)
            parts.append(self._of_each_copy(edges, firsts, copies, totals))
            held += costs.EDGE_BYTES * len(parts[-1][0])
        sources, shifts, keys, totals = map(np.concatenate, zip(*parts))
        del parts
        yield self._meter.step(costs.handling_edges(len(sources)), 4 * sources.nbytes)
        if self._has_further:
            totals = self._renumbered(totals)
            places, targets = distinct_pairs(keys, totals)
        else:
            places, targets = _representatives(keys)
        shape = len(places), ways.shape[1] + int(shifts.max(initial=0)), ways.shape[2]
        self.peak = max(self.peak, held + self._layers.held + 8 * prod(shape))
        yield self._meter.step(0, 8 * prod(shape))
        sums = np.zeros(shape, np.uint64)
        for group in _groups(targets, shifts, 1 + _EDGES_AT_ONCE // prod(ways.shape[1:])):
            yield self._meter.step(costs.adding_ways(len(group), prod(ways.shape[1:])))
            shift = int(shifts[group[0]])
            sums[targets[group], shift : shift + ways.shape[1]] += ways[sources[group]]
        if self._moduli != [_WORD]:
            sums %= np.array(self._moduli, np.uint64)
        keys, totals = keys[places], totals[places]
        if self._up_to < inf:
            keys, totals, sums = _within(int(self._up_to), self._totals, keys, totals, sums)
        degree = 1 + np.flatnonzero(sums.any(axis=(0, 2))).max(initial=0)
        return keys, totals, sums[:, :degree]

    def _of_each_copy(
        self, edges: Edges, firsts: Array, copies: Array, totals: Array
    ) -> tuple[Array, Array, Array, Array]:
        """Return the source, first weight, target and further totals of the moves of each copy.

        The last is a number for the totals of the source together with the outcome of the move.
        """
        sources, _, targets, weights, outcomes = edges
        if self._has_further:
            chosen, copy = spread(copies[sources])
            sources, targets, weights = (
                firsts[sources][chosen] + copy,
                targets[chosen],
                weights[chosen],
            )
            totals = outcomes[chosen] * len(self._totals) + totals[sources]
        else:
            totals = np.zeros(len(sources), np.int8)
        shifts = weights[:, :1].sum(axis=1).astype(np.int32)
        return sources.astype(np.int32), shifts, targets, totals

    def _renumbered(self, pairs: Array) -> Array:
        """Add up each pair of totals and an outcome. Return the number of its sum."""
        ordered, pair_of = distinct(pairs)
        outcomes, before = np.divmod(ordered, len(self._totals))
        sums = self._totals[before] + self._layers.weights(outcomes)[:, 1:]
        places, numbers = distinct_rows(sums)
        self._totals = sums[places]
        return numbers[pair_of]

    def _read(self, totals: Array, ways: Array) -> Iterator[tuple[tuple[int, ...], int]]:
        for total, table in zip(totals.tolist(), ways):
            further = self._totals[total].tolist()
            lift = Lift(len(table))
            for residues, modulus in zip(table.T.tolist(), self._moduli):
                lift.add(residues, modulus)
            for first, count in enumerate(lift.residues):
                if count:
                    yield (first, *further)[: self._statistics], count


def _within(
    most: int, further: Array, keys: Array, totals: Array, ways: Array
) -> tuple[Array, Array, Array]:
    """No statistic ever falls, so what has passed the bound can go."""
    ways = ways[:, : most + 1]
    is_kept = ways.any(axis=(1, 2)) & (further[totals] <= most).all(axis=1)
    return keys[is_kept], totals[is_kept], ways[is_kept]


def _representatives(keys: Array) -> tuple[Array, Array]:
    """Number the distinct keys in order. Return a place of each, and the number at each place."""
    ordered, numbers = distinct(keys)
    places = np.zeros(len(ordered), np.int64)
    places[numbers] = np.arange(len(keys))
    return places, numbers


def _cut(sizes: Array, most: int) -> Iterator[slice]:
    ends = sizes.cumsum()
    edges = np.unique(ends.searchsorted(range(most, int(ends[-1]), most)))
    return (slice(a, b) for a, b in pairwise([0, *edges.tolist(), len(sizes)]) if a < b)


def _groups(targets: Array, shifts: Array, most: int) -> Iterator[Array]:
    """Yield the moves in groups with one shift and no target twice, so that they add at once."""
    order = np.argsort(shifts.astype(np.int64) << 32 | targets, kind="stable")
    shifts, targets = shifts[order], targets[order]
    is_new = np.append(True, (targets[1:] != targets[:-1]) | (shifts[1:] != shifts[:-1]))
    starts = np.flatnonzero(is_new[: len(order)])
    lengths = np.diff(starts, append=len(order))
    for shift in np.unique(shifts[starts]):
        chosen = shifts[starts] == shift
        places, left = starts[chosen], lengths[chosen]
        while len(places):
            yield from (order[places[a : a + most]] for a in range(0, len(places), most))
            places, left = places[left > 1] + 1, left[left > 1] - 1
