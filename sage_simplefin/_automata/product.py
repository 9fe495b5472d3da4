"""The product of the automata A_π with that of M (Section 5.3), as far as it is reached."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence

from .._permutations.basics import Perm
from .._pins.description import describe_all
from .._pins.words import DIRECTIONS, TURNS
from .aho_corasick import LETTER_INDEX
from .limits import check_state_count
from .pin_automaton import SINK, PinAutomaton

# The letters allowed next, the number of letters read up to 2, and the packed states of
# the components. Packing keeps a state of a thousand patterns within 4 kB.
State = tuple[str, int, bytes]

# A state with more components than this counts several times towards the limit.
_COMPONENTS_PER_STATE = 256


class Product:
    """The reverses of the words of M that are in no L_π, for π among some patterns."""

    def __init__(self, patterns: Sequence[Perm], max_states: int) -> None:
        self._patterns = list(describe_all(patterns))
        self._automata = [PinAutomaton(pattern) for pattern in self._patterns]
        self._max_states = max_states
        self._weight = 1 + len(self._patterns) // _COMPONENTS_PER_STATE
        self.start: State = (DIRECTIONS, 0, _pack([a.start for a in self._automata]))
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
                yield letter, (TURNS[letter], min(length + 1, 2), _pack(targets))

    def check_size(self, count: int) -> None:
        check_state_count(count * self._weight, self._max_states)

    def find_cycle(self) -> str | None:
        """Return the letters of a cycle. Its states are final, so it needs no trimming."""
        finished = set()
        depth_on_path = {self.start: 0}
        path = [("", self.start, self.successors(self.start))]
        while path:
            move = next(path[-1][2], None)
            if move is None:
                state = path.pop()[1]
                del depth_on_path[state]
                finished.add(state)
                continue
            letter, state = move
            if state in depth_on_path:
                return "".join(step[0] for step in path[depth_on_path[state] + 1 :]) + letter
            if state not in finished:
                depth_on_path[state] = len(path)
                path.append((letter, state, self.successors(state)))
                self.check_size(len(finished) + len(path))
        return None


def _pack(states: list[int]) -> bytes:
    return array("I", states).tobytes()
