"""The Aho–Corasick automaton of a set of words of M (Appendix C.1)."""

from __future__ import annotations

from collections.abc import Iterable

from ..pins.words import DIRECTIONS

LETTER_INDEX = {letter: index for index, letter in enumerate(DIRECTIONS)}


class AhoCorasick:
    """Tables over the prefixes of some words. State 0 is the empty prefix.

    After any text, the state is the longest suffix of the text that is a prefix.

    - ``moves[4 * state + letter]``: the next state, for letters numbered as ``DIRECTIONS``
    - ``fallback[state]``: the longest proper suffix of the prefix that is a state
    - ``depth[state]``: the length of the prefix
    - ``parent[state]``, ``last[state]``: the prefix without its last letter, and that letter
    - ``match[state]``: the longest suffix of the prefix that is a whole word, or 0
    - ``ends[word]``: the state of a word
    """

    def __init__(self, words: Iterable[str]) -> None:
        moves = [0, 0, 0, 0]
        depth = [0]
        self.parent, self.last = [0], [""]
        self.ends: dict[str, int] = {}
        for word in words:
            state = 0
            for letter in word:
                slot = 4 * state + LETTER_INDEX[letter]
                if not moves[slot]:
                    moves[slot] = len(depth)
                    moves += (0, 0, 0, 0)
                    depth.append(depth[state] + 1)
                    self.parent.append(state)
                    self.last.append(letter)
                state = moves[slot]
            self.ends[word] = state

        fallback = [0] * len(depth)
        match = [0] * len(depth)
        for state in self.ends.values():
            match[state] = state
        queue = [child for child in moves[:4] if child]
        for state in queue:
            shorter = fallback[state]
            match[state] = match[state] or match[shorter]
            offset = 4 * (shorter - state)
            for slot in range(4 * state, 4 * state + 4):
                child = moves[slot]
                if child:
                    fallback[child] = moves[slot + offset]
                    queue.append(child)
                else:
                    moves[slot] = moves[slot + offset]
        self.moves, self.fallback, self.depth, self.match = moves, fallback, depth, match

    def prefix(self, state: int) -> str:
        letters = []
        while state:
            letters.append(self.last[state])
            state = self.parent[state]
        return "".join(reversed(letters))
