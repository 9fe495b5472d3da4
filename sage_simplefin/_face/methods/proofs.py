"""The descriptions of a class that a user can ask for by name."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..._deciding.automata.materialize import sage_automaton
from ..._questions.choice import by_name
from ..._questions.table import SPECIFICATION
from ..._routes.descriptions import Descriptions
from ..._routes.grids.models import GridModel
from ..._routes.grids.reversed.series import ReversedSeries
from ..._routes.insertion.regular.model import automaton_of
from ..._routes.insertion.regular.table import START
from ..._routes.insertion.simples.by_size import all_simple_counts, check_simples
from ..._routes.insertion.words import all_letters, name_letter
from ..._series.models import Model
from ..._support.permutations.allocation import collector_paused
from ..._support.work.limits import NoRoute, TooLarge, limits, with_reasons
from ..._support.work.progress import watched
from ..._support.work.scheduler import Task
from ..glue.conversions import read_direction
from ..grids.specification import GridSpecification
from ..permutations.automaton import INSERTION, shown
from ..results.specification import Specification
from .basis import BasisMethods

if TYPE_CHECKING:
    from ..._routes.grids.plain import Proof


def _required_grids(descriptions: Descriptions) -> Task[Proof]:
    try:
        if not descriptions.patterns:
            raise TooLarge("the counts n! have no algebraic series")
        found = yield from by_name(descriptions, "grids")
    except TooLarge as error:
        headline = "no grid specification was found; try minimal_polynomial(), or conjecture()"
        raise NoRoute(with_reasons(headline, error)) from None
    assert isinstance(found, (GridModel, ReversedSeries))
    return found.proof if isinstance(found, ReversedSeries) else found.grammar.types


def _required_specification(descriptions: Descriptions) -> Task[Model]:
    """Refuse as early as the automaton of the simples allows."""
    if reason := descriptions.why_infinite():
        raise ValueError(f"a specification needs finitely many simple permutations, but {reason}")
    try:
        if not SPECIFICATION.model(descriptions).done:
            check_simples(sum((yield from all_simple_counts(descriptions, limits.simples))))
        return (yield from SPECIFICATION.model(descriptions).finish())
    except TooLarge as error:
        if descriptions.directions:
            advice = "generating_function() need none; see insertion_automaton()"
        else:
            advice = "minimal_polynomial() need none"
        advice = f"counts(), simple_counts() and {advice}"
        raise TooLarge(
            with_reasons(f"the specification is out of reach; {advice}", error)
        ) from None


class ProofMethods(BasisMethods):
    def specification(self, *, progress: bool | None = None) -> Specification:
        r"""
        Return an unambiguous grammar of the nonempty members.

        The class must have finitely many simples, and no more than ``limits.simples``.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231, 312").specification()
            Specification of Av(231, 312)
            C = T1 + ⊕[T1, C]
            T1 = 1 + ⊖[1, T1]
            sage: PermutationClass("123").specification()
            Traceback (most recent call last):
            ...
            ValueError: a specification needs finitely many simple permutations, but this class
            has infinitely many simples: it holds all parallel alternations (symmetry: reverse)
        """
        model = self._run(_required_specification(self._known.descriptions), progress)
        return Specification(self._patterns, model.system().rules)

    def grid_specification(self, *, progress: bool | None = None) -> GridSpecification:
        r"""
        Return a proof of the counts that a person can read, and a referee can check.

        It is searched for within ``limits.search``, whether or not the class has another proof.
        A grammar is preferred. Failing that, it is a system with reversed rules, which subtract
        and divide. If neither is found, this raises :exc:`NoRoute`.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`GridSpecification`

        ALGORITHM:

        A game on the tilings of [ABCNPU2022]_ that have few cells; see :doc:`/methods/grids`.
        Then all the moves of the nearest grids; see :doc:`/methods/reversed`.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: S = Av(1324, 4231).grid_specification()
            sage: S.counts(8), S.verify()
            ([1, 1, 2, 6, 22, 86, 336, 1282, 4758], True)
        """
        proof = self._run(_required_grids(self._known.descriptions), progress)
        return GridSpecification(self._basis(), proof)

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
