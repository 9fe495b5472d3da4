"""The automaton that reads an inflation of a simple permutation, and finds its profile.

It reads the letters of the skeleton, each with the profile of its child. A set of profiles is a
mask of their places in a list.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from .._grammars.graphs import merge_alike
from .._insertion.table import START, Table
from .._insertion.words import GAIN
from .._permutations.basics import Perm
from .._permutations.containment import contains
from .._work.scheduler import Step, Task
from .profiles import Blocks
from .threats import BASIS, STAGE, Threats

# A state of the automaton of the simples, and one that follows the basis.
_Pair = tuple[int, int]
# Each block that is not found yet, with its state.
_Goals = tuple[tuple[int, int], ...]


class Edge(NamedTuple):
    letter: int
    profiles: int
    target: int


class HeadTable(NamedTuple):
    """State 0 is the start. Each of ``results`` has no edge, and ends with a profile."""

    edges: list[list[Edge]]
    results: dict[int, int]

    def merged(self, numbers: Mapping[int, int]) -> Task[HeadTable]:
        """Put its number for each profile at the end, and merge the states that are then alike."""
        edges, results = self
        yield Step(STAGE, 8 * len(edges) + 2 * sum(map(len, edges)))

        def row(state: int, alike: list[int]) -> dict[tuple[int, int], int]:
            found: dict[tuple[int, int], int] = {}
            for letter, profiles, target in edges[state]:
                found[letter, alike[target]] = found.get((letter, alike[target]), 0) | profiles
            return found

        def signature(state: int, alike: list[int]) -> Hashable:
            return (
                numbers[results[state]]
                if state in results
                else frozenset(row(state, alike).items())
            )

        alike = merge_alike({s: [e.target for e in own] for s, own in enumerate(edges)}, signature)
        new = {old: number for number, old in enumerate(sorted(set(alike)))}
        return HeadTable(
            [[Edge(a, own, new[t]) for (a, t), own in row(old, alike).items()] for old in new],
            {new[alike[state]]: numbers[profile] for state, profile in results.items()},
        )

    def distinctions(self, numbers: Mapping[int, int]) -> Task[set[int]]:
        """Return the sets of profiles that lead to the same numbers, from some state."""
        return {edge.profiles for own in (yield from self.merged(numbers)).edges for edge in own}


def slots_of(table: Table) -> list[int]:
    slots, queue = {START: 1}, [START]
    for state in queue:
        for letter, target in table.moves[state].items():
            if target not in slots:
                slots[target] = slots[state] + GAIN[letter & 3]
                queue.append(target)
    return [slots.get(state, 0) for state in range(len(table.moves))]


class Heads:
    """The automaton over the profiles met so far, with ``edges`` and ``results`` as in a table."""

    def __init__(self, simples: Table, blocks: Blocks, threats: Threats) -> None:
        self._simples, self._slots, self._threats = simples, slots_of(simples), threats
        proper = {b: bit for b, bit in blocks.bits.items() if not bit & blocks.forbidden}
        self._all_blocks = sum(proper.values())
        # Every simple contains one of these two.
        doubtful = [
            bit
            for block, bit in proper.items()
            if not (contains((1, 3, 0, 2), block) and contains((2, 0, 3, 1), block))
        ]
        self._states: list[tuple[_Pair, _Goals]] = [((START, 0), tuple((b, 0) for b in doubtful))]
        self._numbers = {self._states[0]: 0}
        self.edges: list[list[Edge]] = [[]]
        self.results: dict[int, int] = {}
        # The number of profiles that each state has read, and those that hold each block.
        self._read = [0]
        self._holding = dict.fromkeys(blocks.bits.values(), 0)
        self._known = 0
        self._alive: dict[_Pair, bool] = {}
        self._outcomes: dict[tuple[int, ...], list[tuple[int, int]]] = {}
        self._pair_moves: dict[tuple[_Pair, int], list[tuple[int, int, _Pair]]] = {}

    @classmethod
    def of(cls, simples: Table, basis: Sequence[Perm], blocks: Blocks) -> Task[Heads]:
        width = max(slots_of(simples))
        threats = yield from Threats.of(basis, blocks.bits, simples.direction, width)
        return cls(simples, blocks, threats)

    def extend(self, profiles: Sequence[int]) -> Task[set[int]]:
        """Add the edges for new profiles at the end of ``profiles``; return all the results."""
        for place in range(self._known, len(profiles)):
            for block in self._holding:
                self._holding[block] |= bool(profiles[place] & block) << place
        self._known, threats = len(profiles), self._threats
        self._pair_moves.clear()
        for number, (pair, goals) in enumerate(self._states):
            fresh = (1 << len(profiles)) - (1 << self._read[number])
            self._read[number] = len(profiles)
            if not fresh or number in self.results:
                continue
            if (pair, fresh) not in self._pair_moves:
                self._pair_moves[pair, fresh] = yield from self._moves_of(pair, fresh)
            for letter, allowed, target in self._pair_moves[pair, fresh]:
                for own, after in self._follow(
                    goals, self._slots[pair[0]], letter, allowed, target
                ):
                    self.edges[number].append(Edge(letter, own, self._number(target, after)))
                    threats.held += 150
            threats.work += 3
            if threats.work > 1000:
                yield from self._pause()
        return set(self.results.values())

    def _pause(self) -> Task[None]:
        threats, stage = self._threats, f"{STAGE}, with {len(self._states):,} states so far"
        work, threats.work = threats.work, 0
        step = threats.states.step(stage, 0, threats.held)
        yield step._replace(work=step.work + work)

    def _number(self, pair: _Pair, goals: _Goals) -> int:
        number = self._numbers.setdefault((pair, goals), len(self._states))
        if number == len(self._states):
            self._states.append((pair, goals))
            self.edges.append([])
            self._read.append(0)
            self._threats.held += 400 + sum(100 + state.bit_length() // 8 for _, state in goals)
            if pair[0] == self._simples.final:
                self.results[number] = self._all_blocks - sum(block for block, _ in goals)
        return number

    def _split(self, allowed: int, plain: int, added: dict[int, int]) -> list[tuple[int, int]]:
        """Group some profiles by the next state that they give."""
        groups = {plain: allowed}
        for block, more in added.items():
            if holding := self._holding[block] & allowed:
                before, groups = groups, {}
                for state, own in before.items():
                    for after, part in ((state, own & ~holding), (state | more, own & holding)):
                        if part:
                            groups[after] = groups.get(after, 0) | part
                self._threats.work += len(before)
        return [(own, state) for state, own in groups.items()]

    def _moves_of(self, pair: _Pair, profiles: int) -> Task[list[tuple[int, int, _Pair]]]:
        """Return each letter with the profiles that lead to one live pair."""
        simple, state = pair
        found = []
        for letter, target in self._simples.moves[simple].items():
            plain, added = self._threats.effects(BASIS, self._slots[simple], state, letter)
            if not (yield from self._survives((target, plain))):
                continue
            allowed = profiles
            # The blocks come by size, so a small one that is fatal spares a look at many.
            for block in sorted(added):
                if self._holding[block] & allowed and not (
                    yield from self._survives((target, plain | added[block]))
                ):
                    allowed &= ~self._holding[block]
            for own, after in self._split(allowed, plain, added) if allowed else ():
                if (yield from self._survives((target, after))):
                    found.append((letter, own, (target, after)))
        return found

    def _survives(self, first: _Pair) -> Task[bool]:
        """Tell whether single points can complete a simple skeleton without a basis element."""
        alive, threats, slots = self._alive, self._threats, self._slots
        if first in alive:
            return alive[first]
        before: dict[_Pair, _Pair | None] = {first: None}
        pending = [first]
        while pending:
            simple, state = pair = pending.pop()
            if state >= threats.complete[slots[simple]] or alive.get(pair) is False:
                continue
            if pair in alive or simple == self._simples.final:
                ancestor: _Pair | None = pair
                while ancestor:
                    alive[ancestor], ancestor = True, before[ancestor]
                return True
            # Last the letters that leave the fewest slots, which are then tried first.
            for letter, target in sorted(self._simples.moves[simple].items(), key=_fewest_last):
                after = target, threats.effects(BASIS, slots[simple], state, letter).plain
                if after not in before:
                    before[after] = pair
                    pending.append(after)
                    threats.held += 150 + state.bit_length() // 8
            if threats.work > 1000:
                yield from self._pause()
        alive.update(dict.fromkeys(before, False))
        return False

    def _follow(
        self, goals: _Goals, slots: int, letter: int, allowed: int, target: _Pair
    ) -> list[tuple[int, _Goals]]:
        """Group some profiles by what becomes of the goals."""
        threats = self._threats
        groups: list[tuple[int, _Goals]] = [(allowed, ())]
        complete, possible = threats.complete[self._slots[target[0]]], ~target[1]
        for goal, state in goals:
            key = goal, slots, state, letter, allowed
            if (outcomes := self._outcomes.get(key)) is None:
                outcomes = self._outcomes[key] = self._split(allowed, *threats.effects(*key[:4]))
                threats.held += 200 + len(outcomes) * (100 + state.bit_length() // 8)
            options: dict[_Goals, int] = {}
            for own, after in outcomes:
                # What would complete a basis element cannot come, and need not be followed.
                kept = () if after >= complete else ((goal, after & possible),)
                options[kept] = options.get(kept, 0) | own
            groups = [
                (both, earlier + kept)
                for own, earlier in groups
                for kept, others in options.items()
                if (both := own & others)
            ]
            threats.work += 2 + len(groups) // 2
        return groups


def _fewest_last(move: tuple[int, int]) -> int:
    return -GAIN[move[0] & 3]
