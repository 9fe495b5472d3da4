"""A lower bound on the growth rate of any class, from a finite part of its automaton.

Every state leads to a member, so the members are at least as many as the walks in that part.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any

import numpy as np

from ...._series.grammars.graphs import strong_components
from ...._support.permutations.basics import Perm
from ...._support.work.limits import OutOfTime, TooLarge
from ...._support.work.scheduler import Step, Task
from ..states.states import distinct_directions
from ..words import DIRECTIONS, gain_of
from .automaton import Explorer

_ITERATIONS = 400
# The weights of the states are integers up to 2 to this power.
_BITS = 40
# Exploring an automaton gets this share of its time, since the bound then takes as long again.
_EXPLORING_SHARE, _LONGEST_EXPLORING = 0.3, 1.0


def explore(patterns: Sequence[Perm], direction: str, rows: dict[int, list[int]]) -> Task[None]:
    """Put the targets of ever more states into ``rows``, those with the fewest slots first."""
    explorer = yield from Explorer.of(patterns, direction)
    pending, seen = [(1, 0)], {0}
    while pending:
        slots, state = heappop(pending)
        row = yield from explorer.expand(state)
        rows[state] = list(row.values())
        for letter, target in row.items():
            if target not in seen and slots + gain_of(letter):
                seen.add(target)
                heappush(pending, (slots + gain_of(letter), target))


def rate_of_walks(rows: Mapping[int, Sequence[int]]) -> Task[Fraction]:
    """Return a number that is at most the spectral radius of the states that have a row."""
    inside = {state: [t for t in targets if t in rows] for state, targets in rows.items()}
    best = Fraction(0)
    for group in strong_components(inside):
        numbers = {state: number for number, state in enumerate(group)}
        moves = [(numbers[s], numbers[t]) for s in group for t in inside[s] if t in numbers]
        if len(moves) > best * best:
            yield Step("a lower bound", len(moves))
            sources, targets = np.array(moves).T
            best = max(best, _least_gain(sources, targets, len(group)))
    return best


def _least_gain(sources: Any, targets: Any, states: int) -> Fraction:
    """If A v ≥ λ v for some v ≥ 0 other than 0, the radius is at least λ (Collatz and Wielandt).

    Floating point only chooses v.
    """
    vector = np.ones(states)
    for _ in range(_ITERATIONS):
        # Adding the vector itself keeps a periodic graph from oscillating.
        vector += np.bincount(sources, vector[targets], states)
        vector /= vector.max()
    weights, image = (vector * 2**_BITS).astype(np.int64), np.zeros(states, np.int64)
    np.add.at(image, sources, weights[targets])
    return min(Fraction(a, b) for a, b in zip(image.tolist(), weights.tolist()) if b)


def bounds_by_few_slots(
    basis: Sequence[Perm], run: Callable[[Task[Any], float], Any], seconds: float
) -> Iterator[tuple[Fraction, str]]:
    """Yield a lower bound from each side, with its reason. ``run`` gives a task some seconds."""
    directions = distinct_directions(basis, list(DIRECTIONS))
    for direction in directions:
        rows: dict[int, list[int]] = {}
        share = min(_LONGEST_EXPLORING, _EXPLORING_SHARE * seconds / len(directions))
        with suppress(OutOfTime, TooLarge):
            run(explore(basis, direction, rows), share)
        reason = f"by the members that {len(rows):,} states accept, read from the {direction}"
        with suppress(OutOfTime):
            yield (run(rate_of_walks(rows), seconds), reason)
