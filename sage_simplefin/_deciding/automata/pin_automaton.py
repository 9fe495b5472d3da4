"""The deterministic automaton A_π (Appendix C), built state by state on demand.

A word is in the reverse of L_π when it leads from π to the empty block, each step
reading the reverse of φ of an ending, anywhere after the step before. A state is the
set of *searches* under way, each for the endings from one block to another.

Two rules keep that set small. Both hold because a block inside another is a pattern of
it, and so has the larger language. Once a block is reached,

- a search for a block around it is dropped;
- a search from a block around it may finish the matches it has begun, but starts no more.
"""

from __future__ import annotations

from ..._support.permutations.basics import Perm
from ..pins.blocks import EMPTY, Block, Diagram, is_inside
from ..pins.words import reversed_phi
from .aho_corasick import AhoCorasick

SINK = 0
_OPEN = -1

# The block searched from, the block searched for, the index of a matcher, its state, and
# the number of letters read since new matches were barred (or _OPEN).
_Search = tuple[Block, Block, int, int, int]
_State = tuple[_Search, ...]


class PinAutomaton:
    """A_π for a pin-permutation π. States are integers, and only ``SINK`` is final."""

    def __init__(self, perm: Perm) -> None:
        self._diagram = Diagram(perm)
        self._matchers: list[AhoCorasick] = []
        self._matcher_indices: dict[tuple[str, ...], int] = {}
        self._fresh_searches: dict[Block, list[_Search]] = {}
        self._states: list[_State] = [()]
        self._indices: dict[_State, int] = {}
        self._moves: dict[int, int] = dict.fromkeys(range(4), SINK)
        self.start = self._index(self._searches_from(self._diagram.whole)) if perm else SINK

    def step(self, state: int, letter: int) -> int:
        slot = 4 * state + letter
        target = self._moves.get(slot)
        if target is None:
            target = self._moves[slot] = self._advance(self._states[state], letter)
        return target

    def progress(self, state: int) -> tuple[list[Perm], dict[tuple[Perm, str], list[str]]]:
        """Return the patterns of which any one is left to find, and the last factors under way.

        Those are listed by their pattern, and by the letters that have begun them.
        """
        left: dict[Perm, None] = {}
        begun: dict[tuple[Perm, str], list[str]] = {}
        for source, target, index, position, barred in self._states[state]:
            pattern, letters = self._diagram.pattern(source), self._matchers[index].prefix(position)
            if barred == _OPEN:
                left[pattern] = None
            for factor, rest in self._diagram.endings(source) if letters else ():
                if rest == target and any(w.startswith(letters) for w in reversed_phi(factor)):
                    begun.setdefault((pattern, letters), []).append(factor)
        return list(left), {key: sorted(set(factors)) for key, factors in begun.items()}

    def _advance(self, state: _State, letter: int) -> int:
        searches, reached = [], set()
        for source, target, index, position, barred in state:
            matcher = self._matchers[index]
            position = matcher.moves[4 * position + letter]
            if barred != _OPEN:
                barred += 1
            if matcher.depth[matcher.match[position]] > max(barred, 0):
                reached.add(target)
            elif matcher.depth[position] > barred:
                searches.append((source, target, index, position, barred))
        if EMPTY in reached:
            return SINK
        innermost = [b for b in reached if not any(is_inside(c, b) for c in reached - {b})]
        for block in innermost:
            searches = self._outdo(searches, block)
        for block in innermost:
            searches += self._searches_from(block)
        return self._index(searches)

    def _outdo(self, searches: list[_Search], reached: Block) -> list[_Search]:
        kept = []
        for source, target, index, position, barred in searches:
            if is_inside(reached, target):
                continue
            if barred != _OPEN or not is_inside(reached, source):
                kept.append((source, target, index, position, barred))
            elif position:
                kept.append((source, target, index, position, 0))
        return kept

    def _searches_from(self, block: Block) -> list[_Search]:
        if block not in self._fresh_searches:
            words: dict[Block, list[str]] = {}
            for factor, rest in self._diagram.endings(block):
                words.setdefault(rest, []).extend(reversed_phi(factor))
            self._fresh_searches[block] = [
                (block, rest, self._matcher(tuple(images)), 0, _OPEN)
                for rest, images in words.items()
            ]
        return self._fresh_searches[block]

    def _matcher(self, words: tuple[str, ...]) -> int:
        if words not in self._matcher_indices:
            self._matcher_indices[words] = len(self._matchers)
            self._matchers.append(AhoCorasick(words))
        return self._matcher_indices[words]

    def _index(self, searches: list[_Search]) -> int:
        state = tuple(sorted(searches))
        index = self._indices.setdefault(state, len(self._states))
        if index == len(self._states):
            self._states.append(state)
        return index
