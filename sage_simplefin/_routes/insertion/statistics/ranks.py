"""The members of one size that lie in some subsets, in the order of their paths through layers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...._series.statistics.question import Question
from ...._support.permutations.batches import Array
from ...._support.work.scheduler import Task
from ..ranks import Branch, WordRanking
from . import costs
from .layers import END, Layers, distinct
from .sources import Source


class _Layer(NamedTuple):
    """The moves of node i are those from ``firsts[i]`` on. A target is a node of the next layer."""

    firsts: Array
    letters: Array
    targets: Array


class PathRanking(WordRanking):
    """It ranks once it has run. The trials of directions compare its ``peak`` of bytes."""

    def __init__(self, source: Source, question: Question, size: int) -> None:
        self._product, self._size = Layers(source, question, size), size
        self.direction, self.peak = source.direction, 0
        self._layers: list[_Layer] = []
        # For each layer, the ways to finish along each move.
        self._ways: list[Array] = []

    def run(self) -> Task[PathRanking]:
        product, meter, nodes = self._product, self._product.meter, self._product.start
        kept = 0
        for remaining in range(self._size, 0, -1):
            meter.stage = f"ranking at size {self._size}, with {len(nodes):,} states"
            if not len(nodes):
                self.count = 0
                return self
            letters = yield from product.prepare(nodes, remaining)
            yield meter.step(0, costs.RANKED_EDGE_BYTES * int(letters.sum()))
            sources, letters, keys, *_ = yield from product.edges(slice(None))
            is_in_time = (keys == END) == (remaining == 1)
            firsts = sources[is_in_time].searchsorted(range(len(nodes) + 1))
            nodes, targets = distinct(keys[is_in_time])
            self._layers.append(_Layer(firsts, letters[is_in_time].astype(np.int32), targets))
            kept += costs.KEPT_EDGE_BYTES * len(targets)
            self.peak = max(self.peak, kept + product.held)
        ways = np.ones(len(nodes), object)
        for firsts, _, targets in reversed(self._layers):
            yield meter.step(len(targets) // 10)
            self._ways.insert(0, ways[targets])
            ways = np.diff(np.append(0, self._ways[0]).cumsum()[firsts])
        super().__init__(self.direction, self._size, 0, self._branches)
        return self

    def _branches(self, node: int, remaining: int) -> Iterator[Branch]:
        depth = self._size - remaining
        firsts, letters, targets = self._layers[depth]
        part = slice(firsts[node], firsts[node + 1])
        return zip(letters[part].tolist(), targets[part].tolist(), self._ways[depth][part].tolist())
