"""Profiles, and how those of its children give the profile of an inflation.

The profile of a permutation is the set of blocks of basis elements that it contains, as
a bit mask (Brignall, Huczynska and Vatter). Each skeleton gets an automaton that reads
the profiles of its children from right to left.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._permutations.basics import Perm, by_size, standardize
from .._permutations.containment import contains
from .._permutations.occurrences import PatternTrie
from .work import Report

POINT_PROFILE = 0
_STAGE = "profiles"

# A block to be found in the inflation, then the blocks that it needs inside children as
# position, bit, position, bit, ... from right to left. Single points need no mention.
_Embedding = tuple[int, ...]
# The blocks found so far, and the embeddings that the children read so far allow.
State = tuple[int, frozenset[_Embedding]]


def _intervals(perm: Perm, start: int) -> Iterator[tuple[int, Perm]]:
    """Yield the end and the pattern of each block of ``perm`` that begins at ``start``."""
    low = high = perm[start]
    for end in range(start + 1, len(perm) + 1):
        low, high = min(low, perm[end - 1]), max(high, perm[end - 1])
        if high - low == end - start - 1:
            yield end, tuple([value - low for value in perm[start:end]])


class Blocks:
    """The blocks of a basis, and the ways to write each as an inflation of a skeleton."""

    def __init__(self, basis: Sequence[Perm], most_parts: int, report: Report) -> None:
        found: set[Perm] = set()
        for perm in basis:
            for start in range(len(perm)):
                found.update(block for _, block in _intervals(perm, start) if len(block) > 1)
                report(_STAGE, len(perm) ** 2 // 10)
        self._bits = {block: 1 << index for index, block in enumerate(by_size(found))}
        self.forbidden = sum(self._bits[perm] for perm in basis)
        self.containing = {}
        self._forms: PatternTrie[tuple[int, tuple[int, ...]]] = PatternTrie()
        for block, bit in self._bits.items():
            self.containing[bit] = sum(b for p, b in self._bits.items() if contains(p, block))
            report(_STAGE, 30 * len(found))
            self._add_forms(block, most_parts, report)

    def _add_forms(self, block: Perm, most_parts: int, report: Report) -> None:
        intervals = [list(_intervals(block, start)) for start in range(len(block))]
        pending: list[tuple[int, tuple[int, ...], tuple[int, ...]]] = [(0, (), ())]
        while pending:
            start, values, bits = pending.pop()
            report(_STAGE, 5)
            if start == len(block):
                if len(bits) > 1:
                    self._forms.add(standardize(values), (self._bits[block], bits))
            elif len(bits) < most_parts:
                for end, part in intervals[start]:
                    pending.append((end, (*values, block[start]), (*bits, self._bits.get(part, 0))))

    def embeddings(self, skeleton: Perm) -> set[_Embedding]:
        """Return the ways for a block to lie across two or more children."""
        found = set()
        for forms, positions, _ in self._forms.occurrences(skeleton):
            for goal, bits in forms:
                embedding = [goal]
                for position, bit in zip(reversed(positions), reversed(bits)):
                    if bit:
                        embedding += (position, bit)
                found.add(tuple(embedding))
        return found


class Inflations:
    """The automaton of one skeleton, over the profiles met so far.

    ``layers[position]`` maps a state and the profile of that child to the next state, or
    to ``None`` if a basis element appears. The last states hold only the profile.
    """

    def __init__(self, skeleton: Perm, blocks: Blocks) -> None:
        self.skeleton = skeleton
        self._forbidden = blocks.forbidden
        embeddings = blocks.embeddings(skeleton)
        # Most children are confined outright, which rules out most embeddings.
        self._banned = [0] * len(skeleton)
        for embedding in embeddings:
            if len(embedding) == 3 and embedding[0] & blocks.forbidden:
                self._banned[embedding[1]] |= blocks.containing[embedding[2]]
        possible = [
            e for e in embeddings if not any(self._banned[p] & b for p, b in zip(e[1::2], e[2::2]))
        ]
        self.layers: list[dict[State, dict[int, State | None]]] = [{} for _ in skeleton]
        start = self._settle(0, possible)
        if start is not None:
            self.layers[-1][start] = {}

    def _settle(self, found: int, embeddings: list[_Embedding]) -> State | None:
        for embedding in embeddings:
            if len(embedding) == 1:
                found |= embedding[0]
        if found & self._forbidden:
            return None
        return found, frozenset([e for e in embeddings if not e[0] & found])

    def extend(self, profiles: Sequence[int], report: Report) -> Iterator[int]:
        """Add the transitions for new profiles at the end of ``profiles``; yield results."""
        for position in reversed(range(len(self.skeleton))):
            allowed = [profile for profile in profiles if not profile & self._banned[position]]
            for (found, embeddings), moves in self.layers[position].items():
                fresh = allowed[len(moves) :]
                if not fresh:
                    continue
                report(_STAGE, len(fresh) * (3 + len(embeddings) // 3))
                waiting = [e for e in embeddings if e[1] != position]
                due = [(e[2], e[:1] + e[3:]) for e in embeddings if e[1] == position]
                for profile in fresh:
                    advanced = [rest for bit, rest in due if bit & profile]
                    state = moves[profile] = self._settle(found | profile, waiting + advanced)
                    if state is None:
                        continue
                    if position:
                        self.layers[position - 1].setdefault(state, {})
                    else:
                        yield state[0]


def explore(
    basis: Sequence[Perm], skeletons: Sequence[Perm], report: Report
) -> tuple[list[int], list[Inflations]]:
    """Return the profiles of all members of a class, and the automaton of each skeleton."""
    blocks = Blocks(basis, max(map(len, skeletons)), report)
    automata = []
    for skeleton in skeletons:
        automata.append(Inflations(skeleton, blocks))
        report(_STAGE, 5 * len(skeleton) ** 2)
    profiles, seen, settled = [POINT_PROFILE], {POINT_PROFILE}, 0
    while settled < len(profiles):
        settled = len(profiles)
        for automaton in automata:
            fresh = set(automaton.extend(profiles, report)) - seen
            seen |= fresh
            profiles += sorted(fresh)
    return profiles, automata


def merge_alike(
    profiles: Sequence[int], automata: Sequence[Inflations], report: Report
) -> dict[int, int]:
    """Number the profiles, alike if no inflation around them tells them apart."""
    numbers = dict.fromkeys(profiles, 0)
    while True:
        behaviour: dict[int, list[tuple[int, int]]] = {profile: [] for profile in profiles}
        context = 0
        for automaton in automata:
            futures: dict[State | None, int] = {}
            for position, layer in enumerate(automaton.layers):
                rows: dict[tuple[tuple[int, int], ...], int] = {}
                earlier: dict[State | None, int] = {}
                for state, moves in layer.items():
                    report(_STAGE, len(moves))
                    row = tuple(
                        (profile, futures[target] if position else numbers[target[0]])
                        for profile, target in moves.items()
                        if target is not None and (not position or target in futures)
                    )
                    if row:
                        earlier[state] = rows.setdefault(row, len(rows))
                for row in rows:
                    context += 1
                    for profile, future in row:
                        behaviour[profile].append((context, future))
                futures = earlier
        distinct: dict[tuple[object, ...], int] = {}
        refined = {
            profile: distinct.setdefault((numbers[profile], *behaviour[profile]), len(distinct))
            for profile in profiles
        }
        if refined == numbers:
            return numbers
        numbers = refined
