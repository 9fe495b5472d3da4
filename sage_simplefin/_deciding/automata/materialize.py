"""A_π and A_C as Sage automata, with states numbered from 0 in breadth-first order."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from sage.combinat.finite_state_machine import Automaton, FSMState, FSMTransition

from ..._support.permutations.allocation import collector_paused
from ..._support.permutations.basics import Perm
from ..._support.work.reports import report
from ..pins.description import describe
from ..pins.words import DIRECTIONS, TURNS
from .aho_corasick import LETTER_INDEX
from .limits import check_state_count
from .pin_automaton import SINK, PinAutomaton
from .product import PinProduct

# For each state, its target on each letter.
Table = Sequence[dict[str, int]]
_State = TypeVar("_State", bound=Hashable)


def sage_automaton(
    table: Table, finals: Iterable[int], alphabet: Iterable[str] = DIRECTIONS
) -> Any:
    """Return the deterministic automaton of ``table``, which starts in state 0."""
    automaton = Automaton(input_alphabet=list(alphabet))
    states = [automaton.add_state(FSMState(label)) for label in range(len(table))]
    states[0].is_initial = True
    for label in finals:
        states[label].is_final = True
    for label, (state, row) in enumerate(zip(states, table), 1):
        if not label % 256:
            report(f"Sage's automaton, state {label:,} of {len(table):,}", 256)
        for letter, target in row.items():
            automaton.add_transition(FSMTransition(state, states[target], [letter]))
    return automaton


def reachable_table(
    start: _State,
    successors: Callable[[_State], Iterable[tuple[str, _State]]],
    check_size: Callable[[int], None],
) -> tuple[Table, dict[_State, int]]:
    """Return the transitions that ``start`` leads to, and the number given to each state."""
    labels = {start: 0}
    queue = [start]
    table = []
    for state in queue:
        row = {}
        for letter, target in successors(state):
            row[letter] = labels.setdefault(target, len(labels))
            if len(labels) > len(queue):
                queue.append(target)
                check_size(len(queue))
        table.append(row)
    return table, labels


@collector_paused()
def pin_automaton(perm: Perm, optimized: bool, max_states: int) -> Any:
    """Return A_π. The optimized form follows only the words of M; any other move is a loop."""
    if describe(perm) is None:
        return sage_automaton([dict.fromkeys(DIRECTIONS, state) for state in (0, 1)], [1])
    automaton = PinAutomaton(perm)
    labels = {automaton.start: 0}
    table = [dict.fromkeys(DIRECTIONS, 0)]
    queue = [(automaton.start, DIRECTIONS)]
    queued = set(queue)
    for state, allowed in queue:
        for letter in allowed:
            target = automaton.step(state, LETTER_INDEX[letter])
            label = table[labels[state]][letter] = labels.setdefault(target, len(labels))
            if label == len(table):
                table.append(dict.fromkeys(DIRECTIONS, label))
                check_state_count(len(table), max_states)
            visit = (target, TURNS[letter] if optimized else DIRECTIONS)
            if visit not in queued:
                queued.add(visit)
                queue.append(visit)
    return sage_automaton(table, [labels[SINK]])


def class_automaton(patterns: Sequence[Perm], max_states: int) -> Any:
    """Return the accessible part of A_C."""
    product = PinProduct(patterns, max_states)
    table, labels = reachable_table(product.start, product.successors, product.check_size)
    return sage_automaton(table, [label for state, label in labels.items() if state.length == 2])
