"""The automaton with one counter, for a class whose slots are alike but for a few.

States with fewer slots than a *level* are kept as they are. A state at that level, with one of
its long runs, is a *phase*: it stands for all the stretchings of that run.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ...._support.permutations.basics import Perm
from ...._support.work.scheduler import Computation, Task, race
from .. import costs
from ..regular.automaton import FINAL
from ..states.moves import ONE_POINT, Profile
from ..states.states import distinct_directions
from ..words import DIRECTIONS, gain_of, shifted, slot_of
from .cores import Cores, Counted


class CounterAutomaton(NamedTuple):
    """State 0 is the start. A word is accepted if it leads to ``FINAL``."""

    direction: str
    level: int
    # The letters of each state, with their targets. A letter less than 0 counts its slot from
    # the right, as Python does.
    moves: list[dict[int, int]]
    phases: set[int]
    # What a phase becomes when a move leaves fewer slots than the level.
    below: dict[int, int]


class _Phase(NamedTuple):
    state: Counted
    # None below the level.
    run: int | None


def find_counter(patterns: Sequence[Perm]) -> Task[CounterAutomaton]:
    """Try ever higher levels, in all directions side by side. This need not end."""
    directions = distinct_directions(patterns, list(DIRECTIONS))
    return race(*(Computation(partial(counter_from, patterns, d)) for d in directions))


def counter_from(patterns: Sequence[Perm], direction: str) -> Task[CounterAutomaton]:
    return (yield from counters_from(patterns, direction, [ONE_POINT]))[0]


def counters_from(
    patterns: Sequence[Perm], direction: str, profiles: Sequence[Profile]
) -> Task[list[CounterAutomaton]]:
    """Return one automaton for the intervals of each profile. They differ only in their moves."""
    cores = yield from Cores.of(patterns, direction, "the search for a counter")
    for level in count(cores.long + 1):
        if found := (yield from _at_level(cores, level, profiles)):
            return found
    raise AssertionError


def _at_level(
    cores: Cores, level: int, profiles: Sequence[Profile] = (ONE_POINT,)
) -> Task[list[CounterAutomaton] | None]:
    cores.meter.stage = f"one counter from {level} slots on"
    start = _Phase(cores.start, None)
    numbers = {start: 0, _Phase(cores.end, None): FINAL}
    phases: set[int] = set()
    below: dict[int, int] = {}
    found = [
        CounterAutomaton(cores.states.direction, level, [{}, {}], phases, below) for _ in profiles
    ]
    # Most slots first: if the level is too low, that shows at a phase.
    pending = [(-1, 0, start)]

    def number(state: Counted, run: int | None) -> int:
        if (key := _Phase(state, run)) not in numbers:
            numbers[key] = len(numbers)
            for automaton in found:
                automaton.moves.append({})
            heappush(pending, (-state.slots, numbers[key], key))
        return numbers[key]

    while pending:
        _, source, (state, run) = heappop(pending)
        moves = []
        for profile, automaton in zip(profiles, found):
            yield from cores.prepare(state, profile)
            moves += [(automaton.moves[source], *each) for each in cores.moves(state, profile)]
        yield cores.meter.step(costs.phase(len(moves)))
        if run is None:
            for row, _, (letter, target, *_) in moves:
                counters = target.counters
                if target.slots == level and not counters:
                    return None
                longest = counters.index(max(counters)) if target.slots == level else None
                row[letter] = number(target, longest)
            continue
        phases.add(source)
        if not state.core.walled[run] or state.counters[run] < state.core.stretches[run]:
            return None
        first = state.core.runs[run].start + sum(state.counters[:run])
        for row, used, move in moves:
            on_right = move.right is None if used == run else slot_of(move.letter) > first
            home = move.homes[run] if used != run else move.left if on_right else move.right
            assert home is not None
            if move.target.counters[home] < (gain := gain_of(move.letter)):
                return None
            phase = number(move.target.changed(home, -gain), home)
            row[shifted(move.letter, -level * on_right)] = phase
            if gain < 0:
                below[phase] = number(move.target, None)
    return found
