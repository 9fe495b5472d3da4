"""The product of the automata A_π with that of M (Section 5.3), as far as it is reached."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._support.permutations.basics import Perm
from ..pins.description import describe_all
from ..pins.words import DIRECTIONS, TURNS
from .aho_corasick import LETTER_INDEX
from .limits import check_state_count
from .pin_automaton import SINK, PinAutomaton


class State(NamedTuple):
    allowed: str
    # The number of letters read, up to 2.
    length: int
    # The states of the components. Packing keeps a thousand of them within 4 kB.
    packed: bytes


# A state with more components than this counts several times towards the limit.
_COMPONENTS_PER_STATE = 256


class PinProduct:
    """The reverses of the words of M that are in no L_π, for π among some patterns."""

    def __init__(self, patterns: Sequence[Perm], max_states: int) -> None:
        self._patterns = list(describe_all(patterns))
        self._automata = [PinAutomaton(pattern) for pattern in self._patterns]
        self._max_states = max_states
        self._weight = 1 + len(self._patterns) // _COMPONENTS_PER_STATE
        self.start = State(DIRECTIONS, 0, _pack([a.start for a in self._automata]))
        # The patterns that have cut a transition.
        self.stoppers: set[Perm] = set()

    def successors(self, state: State) -> Iterator[tuple[str, State]]:
        allowed, length, packed = state
        components = memoryview(packed).cast("I")
        for letter in allowed:
            index = LETTER_INDEX[letter]
            targets = [a.step(q, index) for a, q in zip(self._automata, components)]
            if SINK in targets:
                self.stoppers.add(self._patterns[targets.index(SINK)])
            else:
                yield letter, State(TURNS[letter], min(length + 1, 2), _pack(targets))

    def check_size(self, count: int) -> None:
        check_state_count(count * self._weight, self._max_states)

    def find_cycle(self) -> str | None:
        """Return the letters of a cycle. Its states are final, so it needs no trimming."""
        finished = set()
        depth_on_path = {self.start: 0}
        path = [("", self.start, self.successors(self.start))]
        while path:
            _, _, moves = path[-1]
            move = next(moves, None)
            if move is None:
                _, state, _ = path.pop()
                del depth_on_path[state]
                finished.add(state)
                continue
            letter, state = move
            if state in depth_on_path:
                cycle = path[depth_on_path[state] + 1 :]
                return "".join(earlier for earlier, _, _ in cycle) + letter
            if state not in finished:
                depth_on_path[state] = len(path)
                path.append((letter, state, self.successors(state)))
                self.check_size(len(finished) + len(path))
        return None

    def longest_word(self) -> str:
        """Return a longest word that it can read. There must be no cycle."""
        longest: dict[State, str] = {}
        path = [(self.start, list(self.successors(self.start)))]
        while path:
            state, moves = path[-1]
            if waiting := next((target for _, target in moves if target not in longest), None):
                path.append((waiting, list(self.successors(waiting))))
                self.check_size(len(longest) + len(path))
                continue
            words = (letter + longest[target] for letter, target in moves)
            longest[path.pop()[0]] = max(words, key=len, default="")
        return longest[self.start]


def _pack(states: list[int]) -> bytes:
    return array("I", states).tobytes()
