"""The summary of a class, as text and LaTeX."""

from __future__ import annotations

import textwrap
from typing import Any

from sage.structure.sage_object import SageObject

from ..glue.notebook import LONGEST_TYPESET, AlwaysTypeset
from ..storage import Stored, stored_as
from .line_breaks import broken, fits, prose, stacked
from .numerals import words

_WIDTH = 100
# As long as the name of a row.
_LONGEST_NAME = 20


def _lines(text: str, formula: str) -> list[str]:
    """Return lines of LaTeX that fit the page: of the formula if it can be broken, else of text."""
    if formula != words(text).latex and len(formula) <= LONGEST_TYPESET and fits(formula):
        return [rf"\displaystyle {line}" for line in broken(formula)]
    return prose(text)


@stored_as("summary")
class Summary(AlwaysTypeset, Stored, SageObject):
    r"""
    What is known about a class, from :meth:`PermutationClass.summary`.

    It is for reading: its wording may change. Programs should call the methods of the class.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: S = Av(1234).summary(300); S
        Av(1234)
          verdict             infinitely many simples
          ...
          proved by           Gessel's determinant
          growth rate         9
          ...
        sage: latex(S)
        \begin{array}{ll}
        \operatorname{Av}(1234) & \\
        \text{verdict} & \text{infinitely many simples} \\
        ...
    """

    def __init__(
        self,
        title: tuple[str, str],
        rows: tuple[tuple[str, str, str], ...],
        left_out: tuple[tuple[str, str], ...],
    ) -> None:
        """The title and the value of each named row come as text and as LaTeX."""
        self._title, self._rows, self._left_out = title, rows, left_out

    def _data(self) -> tuple[Any, ...]:
        return self._title, self._rows, self._left_out

    def _all_rows(self) -> list[tuple[str, str, str]]:
        omitted = [("left out", *words(f"{names}: {cause}")) for names, cause in self._left_out]
        return [*self._rows, *omitted]

    def _repr_(self) -> str:
        (title, _), rows = self._title, self._all_rows()
        lines, indent = [title], 4 + max(len(name) for name, _, _ in rows)
        for name, text, _ in rows:
            lines += textwrap.wrap(
                text,
                _WIDTH,
                initial_indent=f"  {name}".ljust(indent),
                subsequent_indent=" " * indent,
                break_long_words=False,
                break_on_hyphens=False,
            )
        return "\n".join(lines)

    def _latex_(self) -> str:
        abridged, title = self._title
        # A long title would push the second column off the page, so it stands above both.
        is_long = len(abridged) > _LONGEST_NAME
        lines = [] if is_long else [f"{title} &"]
        for name, text, formula in self._all_rows():
            first, *others = _lines(text, formula)
            lines += [f"{words(name).latex} & {first}", *(f"& {line}" for line in others)]
        table = stacked(lines, "ll")
        return stacked([*_lines(abridged, title), table]) if is_long else table

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"
