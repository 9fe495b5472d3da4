"""Profiles, and how those of its children give the profile of an inflation.

The profile of a permutation is the set of blocks of basis elements that it contains, as
a bit mask (Brignall, Huczynska and Vatter), less those that the others excuse. Each skeleton
gets an automaton that reads the profiles of its children from right to left.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import starmap
from typing import NamedTuple

from ..._support.permutations.basics import Perm, by_size, standardize
from ..._support.permutations.containment import contains
from ..._support.permutations.occurrences import PatternTrie
from ..._support.work.limits import check_memory
from ..._support.work.scheduler import Step, Task
from . import costs
from .contexts import excuses, intervals

POINT_PROFILE = 0
_STAGE = "profiles"


class _Need(NamedTuple):
    """A block that the child at a position must contain."""

    position: int
    block: int


class _Embedding(NamedTuple):
    """A block to be found in the inflation, and its needs from right to left.

    Single points need no mention.
    """

    goal: int
    needs: tuple[_Need, ...]


class State(NamedTuple):
    """The blocks found so far, and the embeddings that the children read so far allow."""

    found: int
    embeddings: frozenset[_Embedding]


class Blocks:
    """The blocks of a basis, and the ways to write each as an inflation of a skeleton."""

    def __init__(self, may_excuse: bool = True) -> None:
        self._may_excuse = may_excuse
        self.forbidden = 0
        self.containing: dict[int, int] = {}
        self.bits: dict[Perm, int] = {}
        self._excuses: list[tuple[int, set[int]]] = []
        self._reduced: dict[int, tuple[int, int]] = {}
        self._forms: PatternTrie[_Embedding] = PatternTrie()

    def read(self, basis: Sequence[Perm], most_parts: int) -> Task[None]:
        found: set[Perm] = set()
        for perm in basis:
            size = len(perm)
            check_memory(costs.blocks_bytes(size), f"the blocks of a pattern of size {size:,}")
            for start in range(len(perm)):
                yield Step(_STAGE, costs.blocks_from_one_start(size))
                found.update(block for _, block in intervals(perm, start) if len(block) > 1)
        self.bits = {block: 1 << index for index, block in enumerate(by_size(found))}
        self.forbidden = sum(self.bits[perm] for perm in basis)
        yield Step(_STAGE, len(basis))
        if self._may_excuse:
            self._excuses = sorted(excuses(basis, self.bits).items(), reverse=True)
        for block, bit in self.bits.items():
            self.containing[bit] = bit
            for larger, its_bit in self.bits.items():
                if len(larger) > len(block):
                    yield Step(_STAGE, costs.containment(len(larger)))
                    self.containing[bit] |= its_bit * contains(larger, block)
            yield from self._add_forms(block, most_parts)

    def reduce(self, found: int) -> tuple[int, int]:
        """Return what a profile must keep of some blocks, and all that need no more looking for."""
        if found not in self._reduced:
            kept, settled = found, found
            for bit, masks in self._excuses:
                if all(mask & kept for mask in masks):
                    kept, settled = kept & ~bit, settled | bit
            self._reduced[found] = kept, settled
        return self._reduced[found]

    def _add_forms(self, block: Perm, most_parts: int) -> Task[None]:
        starting = [list(intervals(block, start)) for start in range(len(block))]
        pending: list[tuple[int, tuple[int, ...], tuple[int, ...]]] = [(0, (), ())]
        while pending:
            start, values, bits = pending.pop()
            yield Step(_STAGE, costs.FORM)
            if start == len(block):
                if len(bits) > 1:
                    needs = [_Need(index, bit) for index, bit in enumerate(bits) if bit]
                    form = _Embedding(self.bits[block], tuple(reversed(needs)))
                    self._forms.add(standardize(values), form)
            elif len(bits) < most_parts:
                for end, part in starting[start]:
                    pending.append((end, (*values, block[start]), (*bits, self.bits.get(part, 0))))

    def embeddings(self, skeleton: Perm) -> tuple[list[int], list[_Embedding]]:
        """Return the blocks banned from each child, and the ways that remain for a block to
        lie across two or more children. Most children are confined outright.
        """
        occurrences = [(forms, places) for forms, places, _ in self._forms.occurrences(skeleton)]
        banned = [0] * len(skeleton)
        for forms, positions in occurrences:
            for goal, parts in forms:
                if len(parts) == 1 and goal & self.forbidden:
                    ((index, block),) = parts
                    banned[positions[index]] |= self.containing[block]
        found = set()
        for forms, positions in occurrences:
            for goal, parts in forms:
                for index, block in parts:
                    if banned[positions[index]] & block:
                        break
                else:
                    found.add((goal, tuple([(positions[index], block) for index, block in parts])))
        return banned, [_Embedding(goal, tuple(starmap(_Need, needs))) for goal, needs in found]


class Inflations:
    """The automaton of one skeleton, over the profiles met so far.

    ``layers[position]`` maps a state and the profile of that child to the next state, or
    to ``None`` if a basis element appears. The last states hold only the profile.
    """

    def __init__(self, skeleton: Perm, blocks: Blocks) -> None:
        self.skeleton = skeleton
        self._forbidden, self._reduce = blocks.forbidden, blocks.reduce
        self._banned, possible = blocks.embeddings(skeleton)
        self.layers: list[dict[State, dict[int, State | None]]] = [{} for _ in skeleton]
        start = self._settle(0, possible)
        if start is not None:
            self.layers[-1][start] = {}

    def _settle(self, found: int, embeddings: list[_Embedding]) -> State | None:
        for embedding in embeddings:
            if not embedding.needs:
                found |= embedding.goal
        if found & self._forbidden:
            return None
        found, settled = self._reduce(found)
        return State(found, frozenset([e for e in embeddings if not e.goal & settled]))

    def extend(self, profiles: Sequence[int]) -> Task[set[int]]:
        """Add the transitions for new profiles at the end of ``profiles``; return results."""
        results = set()
        for position in reversed(range(len(self.skeleton))):
            allowed = [profile for profile in profiles if not profile & self._banned[position]]
            for (found, embeddings), moves in self.layers[position].items():
                fresh = allowed[len(moves) :]
                if not fresh:
                    continue
                yield Step(_STAGE, costs.transitions(len(fresh), len(embeddings)))
                waiting = [e for e in embeddings if e.needs[0].position != position]
                due = [
                    (needs[0].block, _Embedding(goal, needs[1:]))
                    for goal, needs in embeddings
                    if needs[0].position == position
                ]
                for profile in fresh:
                    advanced = [rest for bit, rest in due if bit & profile]
                    state = moves[profile] = self._settle(found | profile, waiting + advanced)
                    if state is None:
                        continue
                    if position:
                        self.layers[position - 1].setdefault(state, {})
                    else:
                        results.add(state.found)
        return results

    def profile(self, children: Sequence[int]) -> int:
        """Return that of an inflation which is in the class, from those of its children."""
        (state,) = self.layers[-1]
        for layer, child in zip(reversed(self.layers), reversed(children)):
            target = layer[state][child]
            assert target is not None
            state = target
        return state.found


def explore(
    blocks: Blocks,
    skeletons: Sequence[Perm],
    further: Callable[[Sequence[int]], Task[set[int]]] | None = None,
) -> Task[tuple[list[int], list[Inflations]]]:
    """Return the profiles of all members of a class, and the automaton of each skeleton.

    ``further`` gives those of the inflations of all other skeletons, from those of the children.
    """
    automata = []
    for skeleton in skeletons:
        automata.append(Inflations(skeleton, blocks))
        yield Step(_STAGE, costs.skeleton(len(skeleton)))
    profiles, seen, settled = [POINT_PROFILE], {POINT_PROFILE}, 0

    def add(found: set[int]) -> None:
        profiles.extend(sorted(found - seen))
        seen.update(found)

    while settled < len(profiles):
        settled = len(profiles)
        for automaton in automata:
            add((yield from automaton.extend(profiles)))
        if further and settled == len(profiles):
            add((yield from further(profiles)))
    return profiles, automata


def merge_profiles(
    profiles: Sequence[int],
    automata: Sequence[Inflations],
    further: Callable[[dict[int, int]], Task[set[int]]] | None = None,
) -> Task[dict[int, int]]:
    """Number the profiles, alike if no inflation around them tells them apart.

    ``further`` gives masks of the places in ``profiles`` that all other skeletons tell apart.
    """
    numbers, slow_turn = dict.fromkeys(profiles, 0), False
    while True:
        behaviour: dict[int, list[tuple[int, int]]] = {profile: [] for profile in profiles}
        row_number = 0
        for automaton in automata:
            futures: dict[State | None, int] = {}
            for position, layer in enumerate(automaton.layers):
                rows: dict[tuple[tuple[int, int], ...], int] = {}
                earlier: dict[State | None, int] = {}
                for state, moves in layer.items():
                    yield Step(_STAGE, len(moves))
                    row = tuple(
                        (profile, futures[target] if position else numbers[target.found])
                        for profile, target in moves.items()
                        if target is not None and (not position or target in futures)
                    )
                    if row:
                        earlier[state] = rows.setdefault(row, len(rows))
                for row in rows:
                    row_number += 1
                    for profile, future in row:
                        behaviour[profile].append((row_number, future))
                futures = earlier
        if further and slow_turn:
            groups = [(1 << len(profiles)) - 1]
            for mask in (yield from further(numbers)):
                groups = [part for g in groups for part in (g & mask, g & ~mask) if part]
                yield Step(_STAGE, len(groups))
            for place, profile in enumerate(profiles):
                behaviour[profile].append((0, next(g for g in groups if g >> place & 1)))
        distinct: dict[tuple[object, ...], int] = {}
        refined = {
            profile: distinct.setdefault((numbers[profile], *behaviour[profile]), len(distinct))
            for profile in profiles
        }
        if refined == numbers and (slow_turn or not further):
            return numbers
        numbers, slow_turn = refined, refined == numbers
