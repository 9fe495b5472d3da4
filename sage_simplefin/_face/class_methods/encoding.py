"""The insertion encoding of a class."""

from __future__ import annotations

from typing import Any

from ..._automata.materialize import sage_automaton
from ..._insertion.regular.model import automaton_of
from ..._insertion.regular.regularity import is_polynomial
from ..._insertion.regular.table import START
from ..._insertion.words import all_letters, name_letter
from ..._permutations.allocation import collector_paused
from ..._work.progress import watched
from ..glue.conversions import read_direction
from ..permutations.automaton import INSERTION, shown
from .base import ClassBase


class Encoding(ClassBase):
    def is_insertion_encodable(self) -> bool:
        r"""
        Return whether the insertion encodings form a regular language in some direction.

        Then the generating function is rational. This takes linear time [ALR2005]_.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 3142").is_insertion_encodable()
            True
            sage: PermutationClass("2413, 3142").is_insertion_encodable()
            False
        """
        return bool(self._known.descriptions.directions)

    def is_polynomial(self) -> bool:
        r"""
        Return whether the counts are a polynomial in the size from some size on.

        Finite classes are. This takes linear time [HV2016]_.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("1324, 4321").is_polynomial()
            True
            sage: PermutationClass("231, 312").is_polynomial()
            False
        """
        return is_polynomial(self._patterns)

    def insertion_automaton(
        self, direction: str | None = None, *, progress: bool | None = None
    ) -> Any:
        r"""
        Return the minimal automaton of the insertion encodings of the members.

        INPUT:

        - ``direction`` -- ``"bottom"``, ``"top"``, ``"left"`` or ``"right"``, as in
          ``Permutation.insertion_encoding``; by default the first of these that is regular.
          The sizes can differ by a factor of 50
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a deterministic Sage automaton without a dead state, whose attribute
        ``direction`` says how it reads; the empty word stands for the empty permutation. Its
        ``describe()`` shows a configuration for each state, turned so that it is read from below

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: A = PermutationClass("123, 3142").insertion_automaton(); A
            Automaton with 5 states
            sage: A.direction
            'left'
            sage: A(Permutation([2, 4, 1, 3]).insertion_encoding(A.direction))
            True
        """
        descriptions = self._known.descriptions
        regular = descriptions.directions
        if direction is not None and read_direction(direction) not in regular and regular:
            raise ValueError(
                f"the insertion encoding of {self!r} is not regular from the {direction}, only "
                f"from the {' and the '.join(regular)}"
            )
        if not regular:
            raise ValueError(
                f"the insertion encoding of {self!r} is regular in no direction: it holds "
                "arbitrarily long alternations, both vertical and horizontal"
            )
        table = self._run(automaton_of(descriptions, direction or regular[0]), progress)
        moves, finals = table.moves, [START, table.final]
        if not moves[START]:
            moves, finals = [{}], [START] * descriptions.empty_count
        elif any(START in row.values() for row in moves):
            # The start is final, for the empty word, so words that come back need a copy of it.
            moves = [{a: target or len(moves) for a, target in row.items()} for row in moves]
            moves.append(moves[START])
        rows = [{name_letter(a): target for a, target in row.items()} for row in moves]
        slots = 1 + max(max(row, default=0) for row in moves) // 4
        letters = map(name_letter, all_letters(slots))
        with collector_paused():
            automaton = watched(lambda: sage_automaton(rows, finals, letters), progress)
        automaton.direction = table.direction
        return shown(automaton, INSERTION)
