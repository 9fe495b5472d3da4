"""The graph whose cycles are the periodic words of M, marked with the factors they hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..automata.aho_corasick import LETTER_INDEX, AhoCorasick
from ..pins.words import DIRECTIONS, TURNS

_TURN_INDICES = {last: [LETTER_INDEX[turn] for turn in turns] for last, turns in TURNS.items()}


class FactorGraph:
    """The Aho–Corasick automaton of some words, without its root and on M alone.

    Each state has two successors. A word occurs in the periodic word of a cycle exactly
    when it ends at a state of the cycle.
    """

    def __init__(self, words: Iterable[str]) -> None:
        # With every letter in the trie, a state knows the axis that it was entered on.
        self.matcher = matcher = AhoCorasick([*DIRECTIONS, *words])
        self.successors: list[tuple[int, ...]] = [()]
        for state in range(1, len(matcher.depth)):
            first, second = _TURN_INDICES[matcher.last[state]]
            self.successors.append(
                (matcher.moves[4 * state + first], matcher.moves[4 * state + second])
            )
        self.alive = [bool(successors) for successors in self.successors]

    def ban(self, words: Iterable[str]) -> list[str]:
        """Kill the states that contain one of ``words``, and all that then lead nowhere.

        Return the words that were needed for this.
        """
        matcher, alive = self.matcher, self.alive
        banned = {matcher.ends[word]: word for word in words}
        if not banned:
            return []
        predecessors: list[list[int]] = [[] for _ in alive]
        for state, successors in enumerate(self.successors):
            for successor in successors:
                predecessors[successor].append(state)
        needed = {}
        for state in sorted(range(1, len(alive)), key=matcher.depth.__getitem__):
            inherited = banned.get(matcher.parent[state]) or banned.get(matcher.fallback[state])
            word = inherited or banned.get(state)
            if word is None:
                continue
            banned[state] = word
            if alive[state]:
                needed[word] = True
                self._kill(state, predecessors)
        return list(needed)

    def _kill(self, state: int, predecessors: list[list[int]]) -> None:
        alive, successors = self.alive, self.successors
        alive[state] = False
        dead = [state]
        while dead:
            for earlier in predecessors[dead.pop()]:
                first, second = successors[earlier]
                if alive[earlier] and not alive[first] and not alive[second]:
                    alive[earlier] = False
                    dead.append(earlier)

    def live_states(self) -> list[int]:
        return [state for state, alive in enumerate(self.alive) if alive]

    def suffixes(self, states: Iterable[int]) -> set[int]:
        """Return the states that are suffixes of any of ``states``."""
        found = {0}
        for state in states:
            while state not in found:
                found.add(state)
                state = self.matcher.fallback[state]
        return found

    def cycle(self, chosen: Callable[[int], bool]) -> list[int]:
        """Return a short cycle of live ``chosen`` states. Each must have such a successor."""

        def onward(state: int) -> list[int]:
            return [s for s in self.successors[state] if self.alive[s] and chosen(s)]

        shallowest = self.matcher.depth.__getitem__
        start = min(filter(chosen, self.live_states()), key=shallowest)
        seen = set()
        while start not in seen:
            seen.add(start)
            start = min(onward(start), key=shallowest)
        parents: dict[int, int] = {}
        queue = [start]
        for state in queue:
            for successor in onward(state):
                if successor not in parents:
                    parents[successor] = state
                    queue.append(successor)
            if start in parents:
                break
        cycle = [start]
        while parents[cycle[-1]] != start:
            cycle.append(parents[cycle[-1]])
        return cycle[::-1]

    def spell(self, cycle: Iterable[int]) -> str:
        return "".join(self.matcher.last[state] for state in cycle)


class CycleFormula:
    """Clauses over one variable a live state: "this word occurs in the infinite word"."""

    def __init__(self, graph: FactorGraph) -> None:
        self._graph = graph
        self._variables = {state: number for number, state in enumerate(graph.live_states(), 1)}
        self.variable_count = len(self._variables)

    def clauses(self) -> Iterator[list[int]]:
        graph, variables = self._graph, self._variables
        parent, fallback = graph.matcher.parent, graph.matcher.fallback
        yield [variable for state, variable in variables.items() if not parent[state]]
        for state, variable in variables.items():
            yield [-variable, *[variables[s] for s in graph.successors[state] if s in variables]]
            if parent[state]:
                yield [-variable, variables[fallback[state]]]
                # Not needed for correctness, but it spares the solver most of its search.
                yield [-variable, variables[parent[state]]]

    def variable(self, word: str) -> int:
        """Return the variable of a word, or 0 if its state is dead."""
        return self._variables.get(self._graph.matcher.ends[word], 0)

    def cycle(self, model: list[int]) -> list[int]:
        return self._graph.cycle(lambda state: model[self._variables[state] - 1] > 0)
