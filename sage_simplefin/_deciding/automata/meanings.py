"""What a state of A_π or of A_C stands for, in words. Both read directions from the last pin."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ..._support.permutations.basics import Perm, spell_briefly
from ..pins.description import describe_all
from ..pins.words import TURNS
from .aho_corasick import LETTER_INDEX
from .pin_automaton import SINK, PinAutomaton

_MOST_PATTERNS = 12


class Meanings:
    """A state is known by a word that leads to it."""

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self._automata = {pattern: PinAutomaton(pattern) for pattern in describe_all(patterns)}

    def _of_pattern(self, pattern: Perm, word: str) -> str:
        automaton, name = self._automata[pattern], spell_briefly(pattern)
        state = reduce(automaton.step, map(LETTER_INDEX.__getitem__, word), automaton.start)
        if state == SINK:
            return f"{name} is found"
        left, begun = automaton.progress(state)
        rests = " or ".join(map(spell_briefly, left))
        parts = [
            f"{name} is still to be found" if left == [pattern] else f"{rests} is left of {name}"
        ]
        for (block, letters), factors in begun.items():
            whole = f" of {spell_briefly(block)}" * (left != [block])
            parts.append(f"{letters} begins the last factor {' or '.join(factors)}{whole}")
        return ", and ".join(parts)

    def of_pin_state(self, word: str) -> str:
        """For one pattern."""
        if not self._automata:
            return "nothing is found, since the permutation has no pin word"
        return self._of_pattern(next(iter(self._automata)), word)

    def of_class_state(self, word: str) -> str:
        parts = [f"{' or '.join(TURNS[word[-1]])} comes next"] if word else []
        parts += [self._of_pattern(p, word) for p in list(self._automata)[:_MOST_PATTERNS]]
        if (more := len(self._automata) - _MOST_PATTERNS) > 0:
            parts.append(f"and so on for {more:,} more patterns")
        return "; ".join(parts) or "no pattern of the basis has a pin word"
