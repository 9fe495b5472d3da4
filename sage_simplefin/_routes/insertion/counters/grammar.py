"""The unambiguous grammar of an automaton with one counter.

States that count alike are merged first. So a label is no letter, but the place of a move among
those of its state, and the automaton itself turns these into letters.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from ...._series.grammars.grammar import Expand, Grammar, Part, Ready, Text
from ...._series.grammars.parsing import Parser, Phrase
from ...._series.grammars.refinement import refinements
from ...._series.grammars.rules import Draft, Label, Rule, Rules
from ...._support.permutations.basics import Perm
from ...._support.work.scheduler import Step, Task
from .. import costs
from ..regular.automaton import FINAL
from ..words import decode, encode, gain_of, shifted
from .one_counter import CounterAutomaton

_STAGE = "the grammar of the counter"
# The change in the number of slots, the target and the label of a move.
_Move = tuple[int, int, Label]
# Those of each merged state.
_Rows = dict[int, list[_Move]]


class CounterGrammar(Grammar):
    def __init__(self, rules: Rules, automaton: CounterAutomaton, merged: list[int]) -> None:
        super().__init__(rules)
        self.automaton, self.merged = automaton, merged
        self._choices = [
            sorted(
                [(letter, gain_of(letter), target) for letter, target in row.items()],
                key=lambda move: (move[1], merged[move[2]]),
            )
            for row in automaton.moves
        ]

    @classmethod
    def of(cls, automaton: CounterAutomaton) -> Task[CounterGrammar]:
        _, _, moves, phases, below = automaton
        rows: list[list[_Move]] = [[(gain_of(a), t, ()) for a, t in row.items()] for row in moves]
        rules, merged = yield from counter_rules(rows, phases, below, FINAL)
        return cls(rules, automaton, merged)

    def derive(
        self, whole: Part, expand: Expand, small: int = 0, ready: Ready | None = None
    ) -> Text:
        text: list[int] = []
        pending = [whole]
        while pending:
            part = pending.pop()
            if part[1] <= small and ready:
                text += ready(*part)
            else:
                label, parts = expand(*part)
                text += label
                pending += parts[::-1]
        return tuple(text)

    def permutation(self, text: Text) -> Perm:
        (direction, level, _, _, below), choices = self.automaton, self._choices
        state, slots, word = 0, 1, []
        for choice in text:
            letter, gain, state = choices[state][choice]
            word.append(letter if letter >= 0 else shifted(letter, slots))
            slots += gain
            if slots == level - 1 and gain < 0:
                state = below[state]
        return decode(word, direction)

    def parse(self, perm: Perm, parser: Parser) -> Phrase:
        direction, level, _, _, below = self.automaton
        state, slots, steps = 0, 1, []
        for letter in encode(perm, direction):
            # A stretched run pushes apart the slots counted from the left and from the right.
            choice, (_, gain, state) = next(
                (choice, move)
                for choice, move in enumerate(self._choices[state])
                if move[0] in (letter, shifted(letter, -slots))
            )
            steps.append((choice, slots, gain))
            slots += gain
            if slots == level - 1 and gain < 0:
                state = below[state]
        # From the end: the words that lead to one slot fewer, on top of the rest of the word.
        stack: list[Phrase] = []
        for choice, slots, gain in reversed(steps):
            if slots >= level:
                parts = [stack.pop() for _ in range(gain + 1)]
            elif slots + gain == level:
                parts = [parser.join((), stack.pop(), stack.pop())]
            else:
                parts = [stack.pop()] if stack else []
            first, rest = [*parts, None, None][:2]
            stack.append(parser.join((choice,), first, rest, point=True))
        return stack.pop()


def counter_rules(
    rows: list[list[_Move]], phases: set[int], below: dict[int, int], final: int
) -> Task[tuple[Rules, list[int]]]:
    """Return the rules, and a number for each state that is the same for those that are alike.

    A move without a label gets its place among those of its state.
    """

    def moves(state: int, merged: list[int]) -> list[_Move]:
        return sorted([(gain, merged[target], label) for gain, target, label in rows[state]])

    def signatures(merged: list[int]) -> Iterator[Hashable]:
        for state in range(len(rows)):
            yield merged[below[state]] if state in below else None, *moves(state, merged)

    kinds = ((state in phases, state == final) for state in range(len(rows)))
    for merged in refinements(kinds, signatures):  # noqa: B007
        yield Step(_STAGE, len(rows) + sum(map(len, rows)))
    labelled = {
        number: [
            (gain, t, label or (i,)) for i, (gain, t, label) in enumerate(moves(state, merged))
        ]
        for number, state in dict(zip(merged, range(len(rows)))).items()
    }
    lower = {merged[phase]: merged[state] for phase, state in below.items()}
    return (yield from _rules(labelled, {merged[s] for s in phases}, lower, merged[final])), merged


def _arrivals(rows: _Rows, phases: set[int]) -> Task[dict[int, set[int]]]:
    """For each phase, find those in which one slot fewer can be reached for the first time."""
    arrivals = {p: {target for gain, target, _ in rows[p] if gain < 0} for p in phases}
    while True:
        before = sum(map(len, arrivals.values()))
        yield Step(_STAGE, before + len(phases))
        for phase, reached in arrivals.items():
            for gain, target, _ in rows[phase]:
                if gain >= 0:
                    reached.update(*[arrivals[r] for r in (arrivals[target] if gain else [target])])
        if sum(map(len, arrivals.values())) == before:
            return arrivals


def _rules(rows: _Rows, phases: set[int], below: dict[int, int], final: int) -> Task[Rules]:
    """A type is a state, for the words from it to the end, or a phase with one of its arrivals."""
    arrivals = yield from _arrivals(rows, phases)
    draft = Draft()
    of = draft.type
    for state, row in rows.items():
        to_the_end = draft.rules[of(state)]
        if state not in phases:
            to_the_end += [Rule(label, () if t == final else (of(t),), True) for _, t, label in row]
            continue
        for end in sorted(arrivals[state]):
            to_the_end.append(Rule((), (of((state, end)), of(below[end]))))
            passages = draft.rules[of((state, end))]
            for gain, target, label in row:
                if gain < 0 and target == end:
                    passages.append(Rule(label, (), True))
                elif not gain and end in arrivals[target]:
                    passages.append(Rule(label, (of((target, end)),), True))
                elif gain > 0:
                    passages += [
                        Rule(label, (of((target, middle)), of((middle, end))), True)
                        for middle in sorted(arrivals[target])
                        if end in arrivals[middle]
                    ]
            yield Step(_STAGE, costs.COUNTER_RULE * len(passages))
    return draft.trimmed(of(0))
