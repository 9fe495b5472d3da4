"""A recurrence of the counts, as users see it."""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._support.work.interrupts import undisturbed
from ..glue.notebook import LONGEST_TYPESET
from ..storage import Stored, stored_as
from .collected import shifted_counts
from .line_breaks import broken, stacked
from .numerals import Typeset, Written


@stored_as("recurrence")
class Recurrence(Written, Stored, SageObject):
    r"""
    A linear recurrence, from :meth:`PermutationClass.recurrence`.

    The sum of ``coefficients[i](n)`` times `c_{n+i}` is 0 for every `n` from ``start`` on.
    The ``coefficients`` are coprime polynomials in ℤ[n], and ``start`` is least.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: R = PermutationClass("2413, 3142").recurrence()
        sage: R.coefficients, R.start
        ([n - 1, -6*n - 3, n + 2], 0)
        sage: latex(R)
        (n + 2) c_{n+2} - (6...n + 3) c_{n+1} + (n - 1) c_{n} = 0 \quad (n \geq 0)
    """

    def __init__(self, coefficients: tuple[tuple[int, ...], ...], start: int) -> None:
        self._coefficients = coefficients
        with undisturbed():
            self.coefficients = [ZZ["n"](list(polynomial)) for polynomial in coefficients]
        self.start = ZZ(start)

    def _data(self) -> tuple[Any, ...]:
        return self._coefficients, int(self.start)

    def _typeset(self) -> Typeset:
        (text, latex), start = shifted_counts(self._coefficients), self.start
        return Typeset(f"{text} = 0 for n ≥ {start}", rf"{latex} = 0 \quad (n \geq {start})")

    def _repr_latex_(self) -> str | None:
        formula = self._latex_()
        return f"$${stacked(broken(formula))}$$" if len(formula) <= LONGEST_TYPESET else None
