"""A guessed formula, as users see it. Every way to show one says that it is a conjecture."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._questions.unproved.conjectures import Outcome, Shortfall
from ..._series.models import BRIEF_DEGREE, algebra
from ..._support.work.apart import apart
from ..._support.work.interrupts import undisturbed
from ..._support.work.scheduler import Result
from ..glue.notebook import TypesetIfShort
from ..storage import Stored, stored_as
from .asymptotics import GuessedAsymptotics, by_residue
from .collected import collected, extent, is_short
from .line_breaks import LINE_WIDTH, broken, stacked
from .numerals import Typeset, words
from .recurrence import Recurrence
from .series import load_symbolics, symbolic

if TYPE_CHECKING:
    from ..._series.rings import Integers
    from ..._series.solution import Known, Solution

_WIDTH = 100
_MEANING = "the generating function y satisfies"
_Pairs = tuple[tuple[int, int], ...]


def given_remark(size: int, given: tuple[int, int] | None) -> str:
    """Name the counts to a size. Given ones come with how far they were checked, and a shift."""
    if not given:
        return f"counts to size {size}"
    checked, shift = given
    reading = f" (entry n is size n {'+' if shift > 0 else '-'} {abs(shift)})" if shift else ""
    confirmed = f"of which ours confirm those to size {checked}"
    return f"given counts to size {size}{reading}, {confirmed}"


@stored_as("conjecture")
class Conjecture(Stored, TypesetIfShort, SageObject):
    r"""
    A formula that fits the counts of a class, from :meth:`PermutationClass.conjecture`.

    - ``is_proved`` -- whether it is a theorem after all; otherwise nothing here is proved
    - ``polynomial`` -- like :meth:`~PermutationClass.minimal_polynomial`, or ``None``
    - ``recurrence`` -- like :meth:`~PermutationClass.recurrence`, or ``None``
    - ``spare_terms`` -- the number of counts that it was checked on, beyond those that determine
      it; ``None`` if it is proved, or if nothing was found

    It is false in a condition if nothing was found, and then prints what the counts rule out.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: guess = Av(1234).conjecture(1, counts=Av(1234).counts(30)); guess
        Av(1234): a conjecture, not proved, that fits the given counts to size 30, ... to spare.
          (n^2 + 8*n + 16)*c(n+2) - (10*n^2 + 42*n + 41)*c(n+1) + (9*n^2 + 18*n + 9)*c(n) = 0
          for n ≥ 0
        sage: bool(guess), guess.is_proved, guess.polynomial
        (True, False, None)
    """

    def __init__(
        self,
        owner: Any,
        is_proved: bool,
        rows: tuple[Integers, ...] | None,
        recurrence: Recurrence | None,
        spare_terms: int | None,
        counts: tuple[int, ...],
        ruled_out: tuple[_Pairs, _Pairs],
        shortfall: tuple[int, int, bool] | None,
        given: tuple[int, int] | None,
    ) -> None:
        found = is_proved, rows, recurrence, spare_terms
        self._stored = owner, *found, counts, ruled_out, shortfall, given
        self._given = given
        self._shortfall = shortfall and Shortfall(*shortfall)
        self._owner, self._rows, self._counts, self._ruled_out = owner, rows, counts, ruled_out
        self.is_proved, self.recurrence = is_proved, recurrence
        self.spare_terms = None if spare_terms is None else ZZ(spare_terms)
        with algebra():
            from ..._series.solution import Solution

            self.polynomial = Solution(list(rows)).polynomial() if rows else None

    @classmethod
    def _of(cls, owner: Any, outcome: Outcome) -> Conjecture:
        (rows, relation, spare, *ruled_out), is_proved, counts, shortfall, given = outcome
        recurrence = relation and Recurrence(tuple(relation.coefficients), relation.start)
        equations, recurrences = ruled_out
        equation = tuple(rows) if rows else None
        return cls(
            owner,
            is_proved,
            equation,
            recurrence,
            spare,
            tuple(counts),
            (equations, recurrences),
            # A plain tuple, since it is stored.
            shortfall[:] if shortfall else None,
            given[1:] if given else None,
        )

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def __bool__(self) -> bool:
        return bool(self._rows or self.recurrence)

    def closed_form(self) -> Any:
        r"""
        Return the root of ``polynomial`` that begins with the counts, with square roots.

        Unless it is proved, it is as much a guess as ``polynomial``.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: counts = Av(1342, 1432).counts(20)
            sage: Av(1342, 1423).conjecture(1, counts=counts).closed_form()
            -1/2*x - 1/2*sqrt(x^2 - 6*x + 1) + 3/2
        """
        if self.is_proved:
            return self._owner.closed_form()
        load_symbolics()
        with algebra():
            from ..._series.solving.radicals import in_radicals
        return symbolic(self._derived("the closed form", in_radicals))

    def asymptotics(self) -> Any:
        r"""
        Return the leading term of the counts that the guess would imply.

        From a recurrence alone it is found numerically, by continuing the counts to size 2,000.

        OUTPUT: a :class:`GuessedAsymptotics`; if the polynomial is proved, what
        :meth:`PermutationClass.asymptotics` gives

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1234).conjecture(1, counts=Av(1234).counts(30)).asymptotics()
            c_n ~ 2.791102533… · 9^n · n^(-4) (a conjecture, not proved)
        """
        if self.is_proved:
            return self._owner.asymptotics()
        if self.recurrence and not self._rows:
            with algebra():
                from ..._series.analysis.recurrence import Relation
                from ..._series.guessing.leading_terms import terms_of_recurrence
            coefficients, start = self.recurrence._data()
            relation = Relation(list(coefficients), start, start)
            find_terms = partial(terms_of_recurrence, relation, self._counts)
            terms = self._owner._run(apart("the asymptotic formula", find_terms, True))
            return GuessedAsymptotics(by_residue(terms))
        with algebra():
            from ..._series.analysis.residues import terms_by_residue
        find = partial(terms_by_residue, counts=None, rate=None)
        return GuessedAsymptotics(by_residue(self._derived("the asymptotic formula", find)))

    def _derived(self, purpose: str, derive: Callable[[Solution, Known], Result]) -> Result:
        if not self._rows:
            raise ValueError(f"no polynomial equation is conjectured for {self._owner!r}")
        with algebra():
            from ..._series.solution import Solution
        solution = Solution(list(self._rows))
        find = partial(derive, solution, partial(solution.continued, self._counts))
        brief = solution.degree * solution.degree_in_x <= BRIEF_DEGREE
        found: Result = self._owner._run(apart(purpose, find, brief))
        return found

    def _status(self) -> str:
        """Return what stands after the name of the class."""
        size = len(self._counts) - 1
        counts = given_remark(size, self._given)
        if self.is_proved:
            return "proved, so no conjecture is needed"
        if self:
            fit = f"fits the {counts}, with {self.spare_terms} terms to spare"
            return f"a conjecture, not proved, that {fit}"
        if not self._shortfall:
            return f"no conjecture was made from the {counts}"
        spare, needed, lacks_time = self._shortfall
        advice = "; raise seconds to count further" * lacks_time
        given, comma = ("given ", ",") if self._given else ("", "")
        if needed:
            short = f"the {given}counts reach size {size} and a guess needs {needed}"
            return f"no conjecture, since {short}{advice}"
        return f"no conjecture fits the {counts}{comma} with {spare} terms to spare{advice}"

    def _heading(self) -> str:
        return f"{self._owner!r}: {self._status()}."

    def _exclusions(self) -> list[str]:
        equations, recurrences = (", ".join(map(str, pairs)) for pairs in self._ruled_out)
        claims = (
            ("every equation with degrees (in y, in x) up to", equations),
            ("every recurrence from n = 0 with (degree, order) up to", recurrences),
        )
        return [
            f"The {'given ' * bool(self._given)}counts rule out {claim} {pairs}."
            for claim, pairs in claims
            if pairs
        ]

    @undisturbed()
    def _formula(self) -> Typeset:
        if self._rows is None:
            return Typeset(repr(self.recurrence), str(latex(self.recurrence)))
        return Typeset(*(f"{side} = 0" for side in collected(self._rows)))

    def _remarks(self) -> list[str]:
        if self._rows and not is_short(self._rows):
            return [f"That is shortened: its attribute polynomial has {extent(self._rows)}."]
        return self._exclusions()

    def _repr_(self) -> str:
        if self:
            formula = self._formula().text
            if self._rows:
                formula = f"{_MEANING} {formula}"
            return "\n  ".join([self._heading(), formula, *self._remarks()])
        paragraphs = [self._heading(), *self._remarks()]
        return "\n".join(textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in paragraphs)

    def _latex_(self) -> str:
        def prose(*paragraphs: str) -> list[str]:
            return [words(line).latex for p in paragraphs for line in textwrap.wrap(p, LINE_WIDTH)]

        lines = prose(self._heading())
        if self._rows:
            lines.append(r"\text{The generating function } y = \sum c_n x^n \text{ satisfies}")
        elif self:
            lines.append(r"\text{The numbers } c_n \text{ of members of size } n \text{ satisfy}")
        lines += broken(self._formula().latex) if self else []
        return stacked([*lines, *prose(*self._remarks())])
