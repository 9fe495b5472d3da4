"""The product of a source with the trackers, one value at a time.

A *node* of a layer is a state of the source, with its slots and memories as one number: its *view*.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._series.statistics.question import Question
from ...._support.permutations.batches import Array
from ...._support.work.scheduler import Task
from ..by_size.counted_states import distinct_pairs, spread
from ..words import gain_of
from . import costs
from .choosing import Chooser
from .reader import Memories, Weigher
from .sources import Source

# A key has a view in its low bits, and above them a state or a letter.
_VIEW_BITS = 28
_VIEW_MASK = (1 << _VIEW_BITS) - 1
# The view of the end, and the key of its one node.
END = 0


class Edges(NamedTuple):
    """Some moves out of a layer. A source is a place in it, and a target the key of a node."""

    sources: Array
    letters: Array
    targets: Array
    # A row for each move, and a column for each statistic.
    weights: Array
    # Moves with the same number here have the same weight: see ``Layers.weights``.
    outcomes: Array


def distinct(keys: Array) -> tuple[Array, Array]:
    """Return them in order, and the place of each. NumPy's own is slow on short arrays."""
    ordered = np.sort(keys)
    ordered = ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(keys)]]
    return ordered, ordered.searchsorted(keys)


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Number them in order. Return a place of each, and the number at each place."""
    numbers = np.zeros(len(rows), np.int64)
    for column in rows.T:
        places, numbers = distinct_pairs(numbers, column)
    return places, numbers


class Layers:
    """The nodes of a layer are given as their keys, in order."""

    def __init__(self, source: Source, question: Question, size: int) -> None:
        self._source, self.meter, self.direction = source, source.meter, source.direction
        self._weigher = (Chooser if question.chosen else Weigher)(question, source.direction, size)
        self.is_for_one_size = self._weigher.is_for_one_size
        self._views: list[tuple[int, Memories]] = [(slots, self._weigher.first) for slots in (0, 1)]
        self._numbers = {view: number for number, view in enumerate(self._views)}
        self.start = np.array([1])
        # For each letter and view so far, in order: where its rows start, and how many they are.
        # A row is the next view, its slots and a weight.
        self._known, self._starts, self._lengths = np.zeros((3, 0), np.int64)
        self._rows = np.zeros((0, 2 + len(question.statistics)), np.int64)
        # With patterns among several statistics: the weight of each outcome of this layer.
        self._sums: list[Array] = []

    @property
    def held(self) -> int:
        return self._source.held

    def _number(self, view: tuple[int, Memories]) -> int:
        if view not in self._numbers:
            self._numbers[view] = len(self._views)
            self._views.append(view)
        return self._numbers[view]

    def _learn(self, keys: Array) -> Task[None]:
        fresh, rows, lengths = np.setdiff1d(keys, self._known, True), [], []
        if not len(fresh):
            return
        for key in fresh.tolist():
            (slots, memories), letter = self._views[key & _VIEW_MASK], key >> _VIEW_BITS
            outcomes, after = (
                self._weigher.weights(memories, slots, letter),
                slots + gain_of(letter),
            )
            rows += [(self._number((after, m)), after, *weight) for weight, m in outcomes]
            lengths.append(len(outcomes))
            self.meter.work += costs.TRACKING
            yield from self.meter.pause()
        places, starts = self._known.searchsorted(fresh), len(self._rows) + np.cumsum([0, *lengths])
        self._known = np.insert(self._known, places, fresh)
        self._starts = np.insert(self._starts, places, starts[:-1])
        self._lengths = np.insert(self._lengths, places, lengths)
        self._rows = np.vstack(
            [self._rows, np.array(rows, np.int64).reshape(-1, self._rows.shape[1])]
        )

    def prepare(self, nodes: Array, remaining: int) -> Task[Array]:
        """Begin a layer. Return for each node the number of its letters."""
        states, self._state_of = distinct(nodes >> _VIEW_BITS)
        self._nodes, self._remaining, self._sums = nodes, remaining, []
        self._moves = yield from self._source.moves(states, remaining)
        self._firsts = self._moves.lengths.cumsum() - self._moves.lengths
        return self._moves.lengths[self._state_of]

    def edges(self, part: slice) -> Task[Edges]:
        """Return the moves of some nodes of that layer, if they leave a value for each slot."""
        states = self._state_of[part]
        sources, choices = spread(self._moves.lengths[states])
        yield self.meter.step(costs.handling_edges(len(sources)))
        moves = self._firsts[states][sources] + choices
        letters = self._moves.letters[moves]
        keys, key_of = distinct(letters << _VIEW_BITS | self._nodes[part][sources] & _VIEW_MASK)
        yield from self._learn(keys)
        places = self._known.searchsorted(keys)[key_of]
        chosen, choices = spread(self._lengths[places])
        outcomes = self._starts[places][chosen] + choices
        fits = self._rows[outcomes, 1] < self._remaining
        chosen, outcomes = chosen[fits], outcomes[fits]
        rows = self._rows[outcomes]
        views = rows[:, 0]
        targets = np.where(
            views == END, END, self._moves.targets[moves[chosen]] << _VIEW_BITS | views
        )
        sources = sources[chosen] + (part.start or 0)
        weights = rows[:, 2:]
        if self._moves.found is not None:
            weights = weights + self._moves.found[moves[chosen]]
            if weights.shape[1] > 1:
                places, outcomes = distinct_rows(weights)
                outcomes += sum(map(len, self._sums))
                self._sums.append(weights[places])
        return Edges(sources, letters[chosen], targets, weights, outcomes)

    def weights(self, outcomes: Array) -> Array:
        return np.vstack(self._sums)[outcomes] if self._sums else self._rows[outcomes, 2:]
