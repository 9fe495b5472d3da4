"""The automaton that reads an inflation of a simple permutation, and finds its profile."""

from __future__ import annotations

from collections.abc import Sequence

from ..._support.permutations.basics import Perm
from ..._support.permutations.containment import contains
from ..._support.work.scheduler import Task
from ..insertion.regular.table import Table
from . import costs
from .head_table import HeadTable
from .inflated_members import InflatedMembers, slots_of
from .profiles import Blocks
from .threats import Threats

# Each block that is still looked for, with its state.
_Goals = tuple[tuple[int, int], ...]
# Every simple contains one of these.
_LEAST_SIMPLES = (1, 3, 0, 2), (2, 0, 3, 1)


class Heads:
    """``table`` is the automaton over the profiles met so far."""

    def __init__(self, simples: Table, blocks: Blocks, threats: Threats) -> None:
        self._members, self._threats = InflatedMembers(simples, threats), threats
        self._reduce = blocks.reduce
        proper = {b: bit for b, bit in blocks.bits.items() if not bit & blocks.forbidden}
        certain = [bit for b, bit in proper.items() if all(contains(s, b) for s in _LEAST_SIMPLES)]
        found, settled = blocks.reduce(sum(certain))
        # A state of the members, the blocks found, and those still looked for.
        start = 0, found, tuple((bit, 0) for bit in proper.values() if not bit & settled)
        self._states, self._numbers = [start], {start: 0}
        # For each state, how many edges of its state of the members it has followed.
        self._followed = [0]
        self._outcomes: dict[tuple[int, ...], list[tuple[int, int]]] = {}
        self.table = HeadTable([[]], {})

    @classmethod
    def of(cls, simples: Table, basis: Sequence[Perm], blocks: Blocks) -> Task[Heads]:
        width = max(slots_of(simples))
        threats = yield from Threats.of(basis, blocks, simples.direction, width)
        return cls(simples, blocks, threats)

    def extend(self, profiles: Sequence[int]) -> Task[set[int]]:
        """Add the edges for new profiles at the end of ``profiles``; return all the results."""
        members, meter = self._members, self._threats.meter
        yield from members.extend(profiles)
        for number, (member, found, goals) in enumerate(self._states):
            edges = self.table.edges[number]
            for letter, allowed, target in members.edges[member][self._followed[number] :]:
                groups = self._follow(goals, member, letter, allowed, target)
                for group, more, rest in groups:
                    edges.append((letter, group, self._number(target, found, more, rest)))
                meter.work += costs.following_goals(len(goals), len(groups))
            self._followed[number] = len(members.edges[member])
            yield from meter.pause()
        return set(self.table.results.values())

    def _number(self, member: int, found: int, more: int, goals: _Goals) -> int:
        if more:
            found, settled = self._reduce(found | more)
            goals = tuple([(goal, state) for goal, state in goals if not goal & settled])
        number = self._numbers.setdefault((member, found, goals), len(self._states))
        if number == len(self._states):
            self._states.append((member, found, goals))
            self._followed.append(0)
            self.table.edges.append([])
            if self._members.pairs[member][0] == self._members.final:
                self.table.results[number] = found
        return number

    def _follow(
        self, goals: _Goals, source: int, letter: int, allowed: int, target: int
    ) -> list[tuple[int, int, _Goals]]:
        """Group some profiles by the goals that are then found, and the states of the others."""
        threats, members = self._threats, self._members
        slots, (simple, forbidden) = members.slots[members.pairs[source][0]], members.pairs[target]
        # What would complete a basis element cannot come, and need not be followed.
        complete, possible = threats.complete[members.slots[simple]], ~forbidden
        # For most goals all the profiles do the same.
        found, rest, forks = 0, [], []
        for goal, state in goals:
            key = goal, slots, state, letter, allowed
            options: dict[int | None, int] = {}
            for group, after in self._outcomes.get(key) or self._find_outcomes(*key):
                kept = None if after >= complete else after & possible
                options[kept] = options.get(kept, 0) | group
            if len(options) > 1:
                forks.append((goal, options))
            elif kept is None:
                found |= goal
            else:
                rest.append((goal, kept))
        groups = [(allowed, found, rest)]
        for goal, options in forks:
            groups = [
                (both, found | goal, rest) if kept is None else (both, found, [*rest, (goal, kept)])
                for group, found, rest in groups
                for kept, others in options.items()
                if (both := group & others)
            ]
        return [(group, found, tuple(sorted(rest))) for group, found, rest in groups]

    def _find_outcomes(
        self, goal: int, slots: int, state: int, letter: int, allowed: int
    ) -> list[tuple[int, int]]:
        outcomes = self._threats.split(allowed, self._threats.effects(goal, slots, state, letter))
        self._outcomes[goal, slots, state, letter, allowed] = outcomes
        return outcomes
