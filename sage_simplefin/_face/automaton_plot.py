"""The public way to draw an automaton."""

from __future__ import annotations

from collections.abc import Hashable
from heapq import heappop, heappush
from itertools import count
from typing import Any

from sage.combinat.finite_state_machine import Automaton

from .._support.reading.objects import brief
from .glue.conversions import plotting
from .pictures.layout import Layout, lay_out

MOST_DRAWN = 100


def names_of_states(automaton: Any) -> dict[Hashable, str]:
    """Return what each state is called in pictures and lists, by its label.

    Sage makes long labels for derived automata. Those give way to numbers that no other state has.
    """
    labels = [state.label() for state in automaton.iter_states()]
    numerals = {label: str(label) for label in labels if hasattr(label, "__index__")}
    taken = set(numerals.values())
    # The text "1" is quoted if another state is the number 1.
    texts = {s: repr(s) if s in taken else s for s in labels if isinstance(s, str)}
    short, every = numerals | texts, set(labels)
    free = (str(n) for n in count() if n not in every and str(n) not in every)
    return {label: short[label] if label in short else next(free) for label in labels}


def shortest_words(automaton: Any) -> dict[Hashable, list[Any]]:
    """Return a word for the label of each state that one leads to, the shortest first."""
    # A transition may read any number of letters. Of two words as long, the earlier is taken.
    turn = count()
    queue: list[Any] = [(0, next(turn), state, []) for state in automaton.iter_initial_states()]
    words: dict[Hashable, list[Any]] = {}
    while queue:
        _, _, state, word = heappop(queue)
        if state.label() not in words:
            words[state.label()] = word
            for move in state.transitions:
                longer = word + list(move.word_in)
                heappush(queue, (len(longer), next(turn), move.to_state, longer))
    return words


def layout_of(automaton: Any) -> Layout:
    names = names_of_states(automaton)
    labels = list(dict.fromkeys([*shortest_words(automaton), *names]))
    return lay_out(list(map(automaton.state, labels)), [names[label] for label in labels])


def plot_automaton(automaton: Any) -> Any:
    r"""
    Return a picture of an automaton with at most 100 states.

    Graphviz lays it out. Final states are ringed, and transitions between the same two states share
    an arrow. The cycles that can lead on to a final state are red: there are some exactly when
    infinitely many words are accepted. A state whose label is no number or text gets a number, as
    in the automaton's ``describe()``. If the arrows are so many and so long that the layout would
    take more than a few seconds, :class:`TooLarge` is raised at once.

    INPUT:

    - ``automaton`` -- a Sage automaton

    EXAMPLES::

        sage: from sage_simplefin import plot_automaton
        sage: plot_automaton(Permutation([1]).pin_automaton().minimization())
        Graphics object consisting of ... graphics primitives
    """
    if not isinstance(automaton, Automaton):
        raise TypeError(f"{brief(automaton)} is not a Sage automaton")
    states = automaton.states()
    if not 0 < len(states) <= MOST_DRAWN:
        raise ValueError(
            f"a picture holds 1 to {MOST_DRAWN} states, and this automaton has {len(states)}; "
            "try its minimization()"
        )
    layout = layout_of(automaton)
    with plotting():
        from .pictures.automata import draw
    return draw(layout)
