"""The algorithm "brv": the procedure of Brignall, Ruškuc and Vatter (Section 4.1).

It works on strict pin words and the order ≼ themselves, so it shares neither φ on the
patterns nor the automata A_π with the other algorithms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from ..._support.permutations.basics import Perm, spell_briefly
from ..automata.limits import StateLimitError, check_state_count
from ..automata.materialize import reachable_table, sage_automaton
from ..pins.description import describe_all
from ..pins.ranks import iterate_words
from ..pins.words import DIRECTIONS, NUMERALS, TURNS, quadrant
from .evidence import Period, PinEvidence, PinStoppers

MAX_PATTERN_SIZE = 8
MAX_PIN_WORDS = 5_000
MAX_STATES = 50_000

_ALPHABET = NUMERALS + DIRECTIONS
# A state: the letters of u still to match, the last letter of w, and whether it was matched.
_State = tuple[str, str, bool]
_ACCEPTED = ("", "", False)


def decide_pins_by_brv(patterns: Sequence[Perm], max_states: int) -> PinEvidence:
    descriptions = describe_all(patterns)
    words: list[str] = []
    for pattern, description in descriptions.items():
        if len(pattern) > MAX_PATTERN_SIZE:
            raise _refusal(f"size {MAX_PATTERN_SIZE}, and {spell_briefly(pattern)} is longer")
        words += iterate_words(description)
        if len(words) > MAX_PIN_WORDS:
            raise _refusal(f"{MAX_PIN_WORDS} pin words in all, and this basis has more")
    containing = _containing_automaton(words, max_states)
    avoiding = containing.complement().intersection(_strict_words_automaton())
    cycle = _cycle(avoiding.coaccessible_components().digraph(lambda t: t.word_in[0]))
    return PinStoppers(tuple(descriptions)) if cycle is None else Period.of_cycle(cycle)


def _refusal(limit: str) -> ValueError:
    return ValueError(
        f"algorithm='brv' takes pin-permutations up to {limit}; use the default algorithm"
    )


def _strict_words_automaton() -> Any:
    table = [dict.fromkeys(NUMERALS, 1), {"U": 2, "D": 2, "L": 3, "R": 3}]
    table += [dict.fromkeys("LR", 3), dict.fromkeys("UD", 2)]
    return sage_automaton(table, [1, 2, 3], _ALPHABET)


def _targets(state: _State, letter: str) -> list[_State]:
    """Return the moves of the nondeterministic automaton, which guesses where each factor is."""
    rest, last, matched = state
    if letter not in (TURNS.get(last, DIRECTIONS) if last else NUMERALS):
        return []
    advanced = (rest[1:], letter, True) if rest[1:] else _ACCEPTED
    if rest[0] not in NUMERALS:
        return [advanced] if letter == rest[0] else []
    waiting = (rest, letter, False)
    can_begin = not matched and quadrant(last + letter, len(last)) == rest[0]
    return [waiting, advanced] if can_begin else [waiting]


def _containing_automaton(words: Sequence[str], max_states: int) -> Any:
    """Return a deterministic automaton for the strict w with u ≼ w for a u in ``words``.

    This is the subset construction, with all the accepting subsets as one. Sage's own
    ``determinisation`` keeps them apart and takes no limit on its states.
    """
    accepted, targets = frozenset([_ACCEPTED]), cache(_targets)

    def collapse(states: list[_State]) -> frozenset[_State]:
        return accepted if _ACCEPTED in states else frozenset(states)

    def successors(subset: frozenset[_State]) -> Iterator[tuple[str, frozenset[_State]]]:
        for letter in _ALPHABET:
            if subset == accepted:
                yield letter, accepted
            else:
                yield letter, collapse([t for state in subset for t in targets(state, letter)])

    def check_size(count: int) -> None:
        if count > MAX_STATES:
            raise StateLimitError(
                f"the automaton has more than {MAX_STATES} states, the most that algorithm='brv' "
                "takes whatever max_states is; use the default algorithm"
            )
        check_state_count(count, max_states)

    start = collapse([(word, "", False) for word in words])
    table, labels = reachable_table(start, successors, check_size)
    return sage_automaton(table, [labels[accepted]] if accepted in labels else [], _ALPHABET)


def _cycle(graph: Any) -> str | None:
    acyclic, cycle = graph.is_directed_acyclic(certificate=True)
    if acyclic:
        return None
    return "".join(graph.edge_label(u, v)[0] for u, v in zip(cycle, cycle[1:] + cycle[:1]))
