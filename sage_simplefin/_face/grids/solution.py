"""The exact series of the types, as symbolic expressions."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex

from ..._routes.grids.naming import value_name
from ..._series.models import algebra
from ..._support.work.apart import apart
from ..._support.work.interrupts import undisturbed
from ..._support.work.limits import TooLarge
from ..._support.work.scheduler import Task
from ..results.line_breaks import stacked
from ..results.series import load_symbolics, symbolic
from .latex import mathematics

if TYPE_CHECKING:
    from ..._routes.grids.kernel.worked import Worked
    from ..._series.solving.layout import Formula


class Solution(dict[Any, Any]):
    """A dictionary from unknowns to their series, which says what its named roots are."""

    def __init__(self, values: Mapping[Any, Any], roots: dict[Any, tuple[Any, Any]]) -> None:
        """Each root has a polynomial that vanishes at it, and first terms that single it out."""
        super().__init__(values)
        self.roots = roots

    def __repr__(self) -> str:
        lines = ["{" + ",\n ".join(f"{name}: {value}" for name, value in self.items()) + "}"]
        for name, (polynomial, first) in self.roots.items():
            lines.append(f"where {name} is the root of {polynomial} that begins with {first}")
        return "\n".join(lines)

    @undisturbed()
    def _latex_(self) -> str:
        lines = [f"{mathematics(value_name(str(k)))} & = {latex(v)}" for k, v in self.items()]
        for name, (polynomial, first) in self.roots.items():
            lines += [f"0 & = {latex(polynomial)}", f"{latex(name)} & = {latex(first)} + \\dots"]
        return stacked(lines, "rl")

    def __reduce__(self) -> tuple[Any, ...]:
        # As a dictionary of Python that takes attributes, so that no pickle names this module.
        return OrderedDict, (list(self.items()),), {"roots": self.roots}


def used_names(equations: Mapping[Any, Any]) -> tuple[str, ...]:
    """Return those of the unknowns, and of the values at y = 1 that the equations hold."""
    held = {str(v) for side in equations.values() for v in side.numerator().variables()}
    return tuple(name for name in all_names(equations) if name in held or name[-2:] != "_1")


def all_names(equations: Mapping[Any, Any]) -> tuple[str, ...]:
    return tuple(next(iter(equations)).parent().variable_names())


def working_out(*arguments: Any) -> Task[Worked]:
    """See ``worked_out``."""
    with algebra():
        from ..._routes.grids.kernel.worked import worked_out
    try:
        return (yield from apart("the series of the types", partial(worked_out, *arguments)))
    except OverflowError as error:
        raise TooLarge(str(error)) from None


def solution_of(worked: Worked, ring: Any) -> Solution:
    with algebra():
        from ..._series.solving.layout import Radicals

    def expression(formula: Formula) -> Any:
        return symbolic(Radicals(worked.radicands, formula))

    with undisturbed():
        values = {ring(name): expression(value) for name, value in worked.values.items()}
        roots = {
            load_symbolics().symbol(name): (expression(polynomial), expression(first))
            for name, polynomial, first in worked.named
        }
    return Solution(values, roots)
