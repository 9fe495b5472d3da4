"""Sage's automata, as users get them: drawn in a notebook, typeset, and able to explain a state."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any

from sage.combinat.finite_state_machine import Automaton, FSMState, setup_latex_preamble

from ..._deciding.automata.meanings import Meanings
from ..._routes.insertion.words import configuration, read_letter
from ..._support.permutations.basics import Perm
from ..._support.reading.objects import brief
from ..._support.work.limits import TooLarge
from ..automaton_plot import MOST_DRAWN, layout_of, names_of_states, plot_automaton, shortest_words
from ..glue.notebook import Drawn, in_sage_notebook
from ..glue.text import Text, paragraphs
from .tikz import tikz

# More states would be too small to read on a page.
_MOST_TYPESET = 300
_MOST_DESCRIBED = 200
PINS, CLASS, INSERTION = "pins", "class", "insertion"
_READ_BACKWARDS = (
    "Letters are read from the last pin backwards, so a factor of a pin word is met as the reverse "
    "of its image under φ."
)


class ShownAutomaton(Automaton, Drawn):
    """A Sage automaton that a notebook draws if it is small, and otherwise describes."""

    # Which kind it is, and of which patterns. What Sage derives from it has neither.
    _subject: tuple[str, tuple[Perm, ...]] = ("", ())

    # Sage's class must come first for ``shown`` to work, but these are to win over its own.
    _repr_png_, _repr_latex_ = Drawn._repr_png_, Drawn._repr_latex_

    def __reduce__(self) -> tuple[Any, ...]:
        # As Sage's own kind, so that no pickle names this module.
        return Automaton, (), self.__getstate__()

    def _picture(self) -> Any:
        return plot_automaton(self) if 0 < len(self.states()) <= MOST_DRAWN else None

    def _outline(self) -> str:
        final, moves = len(self.final_states()), sum(1 for _ in self.iter_transitions())
        text = f"{self} ({final:,} final) and {moves:,} transition{'' if moves == 1 else 's'}"
        if len(self.states()) > MOST_DRAWN:
            text += ": too large to draw; see minimization()"
        return text

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        drawn = Drawn._rich_repr_(self, display_manager, **options)
        if drawn is None and in_sage_notebook(display_manager):
            return display_manager.types.OutputHtml(self._outline())
        return drawn

    def _repr_html_(self) -> str | None:
        return self._outline() if self._picture_if_possible() is None else None

    def _latex_(self) -> str:
        """Sage's own serves where the user has placed the states, or Graphviz cannot."""
        is_placed = any(hasattr(state, "coordinates") for state in self.iter_states())
        if not is_placed and 0 < len(self.states()) <= _MOST_TYPESET:
            setup_latex_preamble()
            with suppress(ImportError, TooLarge):
                return tikz(layout_of(self))
        return str(super()._latex_())

    def describe(self, state: Any = None) -> Text:
        r"""
        Return what a state stands for, or by default what each of the first 200 does.

        A state of ``insertion_automaton()`` shows a shortest configuration that leads to it, with ◇
        for each slot. One of ``pin_automaton()`` or ``proper_pin_automaton()`` says how much of
        each pattern has been found. Any other state gives a shortest word that leads to it.

        INPUT:

        - ``state`` -- a state, its label, its number in the list and the picture, or ``None``
          (default)

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(123, 3142).insertion_automaton("left").describe(3)
            ◇1◇
            sage: Permutation([2, 1]).pin_automaton().describe(1)
            after U: 21 is still to be found, and U begins the last factor 1U or 2 or 4U
        """
        meaning, words, names = self._meaning(), shortest_words(self), names_of_states(self)

        def line(label: Hashable) -> str:
            return meaning(words[label]) if label in words else "no word leads to it"

        if state is not None:
            return Text(line(_label_of(state, names)))
        lines = [f"{names[label]}: {line(label)}" for label in list(names)[:_MOST_DESCRIBED]]
        if len(names) > _MOST_DESCRIBED:
            lines.append(f"... ({len(names):,} states; describe(state) gives any)")
        return paragraphs([*lines, *[_READ_BACKWARDS] * (self._subject[0] in (PINS, CLASS))])

    def _meaning(self) -> Callable[[list[Any]], str]:
        kind, patterns = self._subject
        if kind == INSERTION:
            return lambda word: configuration(list(map(read_letter, word)))
        meanings = Meanings(patterns)

        def meaning(letters: list[Any]) -> str:
            word = ("" if all(len(str(a)) == 1 for a in letters) else " ").join(map(str, letters))
            reached = f"after {word}" if word else "at the start"
            explain = meanings.of_pin_state if kind == PINS else meanings.of_class_state
            return f"{reached}: {explain(word)}" if kind else reached

        return meaning


def _label_of(state: Any, names: dict[Hashable, str]) -> Hashable:
    label = state.label() if isinstance(state, FSMState) else state
    if isinstance(label, Hashable) and label in names:
        return label
    for label, name in names.items():
        if name == str(state) and not isinstance(state, FSMState):
            return label
    raise ValueError(f"{brief(state)} is no state of this automaton")


def shown(automaton: Any, kind: str, patterns: tuple[Perm, ...] = ()) -> Any:
    """Change the class in place. What Sage derives from the automaton then has it too."""
    automaton.__class__, automaton._subject = ShownAutomaton, (kind, patterns)
    return automaton
