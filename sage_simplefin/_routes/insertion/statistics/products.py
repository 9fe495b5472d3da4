"""The product of the trackers with an automaton that is finite, or has one counter.

In a phase the slots are as many as can be, so a marker counts from the nearer end, as a letter
does. That is right as long as nothing counted from the left can pass what is counted from the
right.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from ...._series.statistics.question import Question, Weight
from ...._support.work.limits import TooLarge
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Task
from ..counters.one_counter import CounterAutomaton
from ..regular.automaton import FINAL
from ..regular.table import START, Table
from ..words import gain_of, shifted, slot_of
from . import costs
from .reader import Memories, Weigher
from .trackers import Memory

# More slots than any level, so that the two ends are far apart.
_FAR = 10**6


class Edge(NamedTuple):
    letter: int
    target: int
    weight: Weight


class WeightedAutomaton(NamedTuple):
    """Like a ``CounterAutomaton``. Without statistics it is deterministic."""

    level: int
    edges: list[list[Edge]]
    phases: set[int]
    below: dict[int, int]

    def moves(self) -> list[dict[int, int]]:
        return [{letter: target for letter, target, _ in row} for row in self.edges]


class _State(NamedTuple):
    """One with ``_FAR`` slots is a phase."""

    old: int
    slots: int
    memories: frozenset[Memories]


def table_product(table: Table, question: Question) -> Task[WeightedAutomaton]:
    automaton = CounterAutomaton(table.direction, _FAR, table.moves, set(), {})
    found = yield from _at_level(automaton, question, _FAR)
    assert found is not None
    return found


def counter_product(automaton: CounterAutomaton, question: Question) -> Task[WeightedAutomaton]:
    for level in range(automaton.level, costs.highest_level(automaton.level)):
        if found := (yield from _at_level(automaton, question, level)):
            return found
    raise TooLarge(f"read from the {automaton.direction}, this takes a second counter")


def _markers(memories: Iterable[Memories]) -> Iterator[int]:
    return (marker for each in memories for marker, _ in each if marker is not None)


def _stretched(memories: frozenset[Memories], old: int, new: int) -> frozenset[Memories]:
    """Change the number of slots, in the middle."""

    def moved(memory: Memory) -> Memory:
        marker, rest = memory
        return Memory(marker + new - old, rest) if marker and 2 * marker > old else memory

    return frozenset([tuple(map(moved, each)) for each in memories])


def _are_apart(places: Iterable[int], level: int) -> bool:
    """Tell whether, with as few slots as the level, those from the two ends stay out of touch."""
    left, right = -inf, inf
    for place in places:
        if 2 * place > _FAR:
            right = min(right, place - _FAR + level)
        else:
            left = max(left, place)
    return left + 1 < right and left < level and right >= 0


def _at_level(
    automaton: CounterAutomaton, question: Question, level: int
) -> Task[WeightedAutomaton | None]:
    weigher, meter = Weigher(question, automaton.direction), Meter("the product with the automaton")
    start = frozenset([weigher.start])
    states = meter.states = [_State(START, 1, start), _State(FINAL, 0, start)]
    numbers, found = {states[START]: START}, WeightedAutomaton(level, [], set(), {})
    outcomes_of: dict[object, list[tuple[Weight, frozenset[Memories]]]] = {}

    def number(old: int, slots: int, memories: frozenset[Memories]) -> int:
        if not slots:
            return FINAL
        if slots >= level:
            slots, memories = _FAR, _stretched(memories, slots, _FAR)
        elif slots == automaton.level - 1:
            old = automaton.below.get(old, old)
        if (state := _State(old, slots, memories)) not in numbers:
            numbers[state] = len(states)
            states.append(state)
        return numbers[state]

    def outcomes(state: _State, letter: int) -> list[tuple[Weight, frozenset[Memories]]]:
        if (key := (state.slots, state.memories, letter)) not in outcomes_of:
            each = [o for m in state.memories for o in weigher.weights(m, state.slots, letter)]
            if question.statistics or not each:
                outcomes_of[key] = [(weight, frozenset([after])) for weight, after in each]
            else:
                outcomes_of[key] = [((), frozenset(after for _, after in each))]
            meter.work += costs.TRACKING
        return outcomes_of[key]

    for source, state in enumerate(states):
        row: list[Edge] = []
        is_phase = state.slots == _FAR
        for letter, old in automaton.moves[state.old].items() if state.slots else ():
            actual, gain = shifted(letter, state.slots * (letter < 0)), gain_of(letter)
            if is_phase and not _are_apart([slot_of(actual), *_markers(state.memories)], level):
                return None
            for weight, after in outcomes(state, actual):
                target = number(old, state.slots + gain, after)
                if is_phase and gain < 0:
                    fewer = _stretched(after, _FAR - 1, level - 1)
                    found.below[target] = number(old, level - 1, fewer)
                row.append(Edge(letter if is_phase else actual, target, weight))
        found.edges.append(row)
        if is_phase:
            found.phases.add(source)
        meter.work += costs.row(len(row))
        yield from meter.pause()
    return found
