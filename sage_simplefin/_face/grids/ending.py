"""The end of a proof in prose: from the equations to the formula."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING

from ..._routes.grids.naming import listed, product_name, value_name
from ..._routes.grids.plain import Reversed
from ..._routes.grids.reversed.words import unknown_names
from ..._routes.grids.statements import lacks_the_empty_member
from ..results.collected import collected, extent, is_short
from ..results.numerals import Typeset
from . import latex
from .formulas import Printer
from .prose import displayed, paragraph

if TYPE_CHECKING:
    from ..._routes.grids.kernel.worked import Factor, Kernel, Worked
    from ..._routes.grids.kernel.writer import NamedRoot
    from ..._routes.grids.plain import Proof

# In characters. Unless all is asked for, a longer formula is left out.
_LONGEST = 1_500
# The series of all the types are shown if they are no longer than so many formulas.
_IN_A_LIST = 2


class _Formulas:
    """Shows equations, and then says what the roots in them are."""

    def __init__(self, printer: Printer, named: list[NamedRoot], longest: float) -> None:
        self.printer, self.longest, self._shown = printer, longest, ""
        self._named, self._defined = {root.name: root for root in named}, set[str]()

    def equation(self, left: str, right: Typeset, end: str = "") -> Typeset:
        start = f"{left} = " * bool(left)
        if len(right.text) > self.longest:
            size = f"({len(right.text):,} characters, which describe(short=False) shows)"
            return displayed(start + size, rf"{latex.mathematics(start)}\text{{{size}}}")
        self._shown += f" {right.text}"
        typeset = latex.mathematics(start) + right.latex + latex.mathematics(end)
        return displayed(start + right.text + end, typeset)

    def roots(self) -> Iterator[Typeset]:
        printer = self.printer
        while names := [n for n in re.findall(r"\b[rs]\d+", self._shown) if n not in self._defined]:
            self._defined.add(name := names[0])
            if name not in self._named:
                root = next(root for root, its in printer.named.items() if its == name)
                yield from (paragraph("where"), self.equation(name, root))
            else:
                yield paragraph(f"where ${name}$ is the only power series with")
                yield self.equation("", printer.up_to_sign(self._named[name].polynomial), " = 0")
                yield self.equation(name, printer.written(self._named[name].first_terms), " + ...")


def _method(kernel: Kernel) -> str:
    if kernel.equation and kernel.is_linear:
        what, why = f"the coefficient of ${kernel.fused}$", "so does the rest of the equation"
    elif kernel.equation:
        what = f"the derivative of the left side by ${kernel.fused}$"
        why = f"so does the derivative by $y$ with ${kernel.fused}$ held fixed, by the chain rule"
    else:
        what = "the determinant of that system, without its denominators"
        why = "so do the numerators in Cramer's rule"
    these = "these factors" if kernel.factors[1:] else "this factor"
    return (
        f"The kernel is {what}. If it vanishes at a $y$ that tends to 1 with $x$, then {why}. That "
        "is one more equation for the series that are free of $y$. At the solution, such roots "
        f"other than 1 come from {these} of the kernel:"
    )


def _factor(formulas: _Formulas, factor: Factor) -> Iterator[Typeset]:
    written = formulas.printer.written
    yield formulas.equation("K", formulas.printer.up_to_sign(factor.value))
    yield from formulas.roots()
    if factor.roots > 1:
        yield paragraph(f"It has {factor.roots} of them, which may hold fractional powers of $x$.")
        return
    shown = written(factor.first_terms)
    if factor.root is not None and len((root := written(factor.root)).text) <= formulas.longest / 2:
        shown = Typeset(f"{root.text} = {shown.text}", f"{root.latex} = {shown.latex}")
    yield from (paragraph("It has one, which is"), formulas.equation("Y", shown, " + ..."))
    yield from formulas.roots()


def _kernel(formulas: _Formulas, kernel: Kernel, names: list[str]) -> Iterator[Typeset]:
    start = f"The marked series {listed(names)} depend on one another, through a fusion."
    if kernel.equation:
        yield paragraph(f"{start} Eliminating all but ${kernel.fused}$ leaves", "Kernel.")
        yield formulas.equation("", formulas.printer.up_to_sign(kernel.equation), " = 0")
    elif kernel.is_linear:
        yield paragraph(f"{start} Their equations are a linear system for them.", "Kernel.")
    else:
        how = "Differentiated by $y$, their equations are a linear system for their derivatives."
        yield paragraph(f"{start} {how}", "Kernel.")
    yield paragraph(_method(kernel))
    for factor in kernel.factors:
        yield from _factor(formulas, factor)


def _solution(formulas: _Formulas, values: dict[str, Typeset]) -> Iterator[Typeset]:
    at_one = [name for name in values if name.endswith("(1)")]
    is_whole = sum(len(value.text) for value in values.values()) <= _IN_A_LIST * formulas.longest
    others = [name for name in values if name not in at_one] if is_whole else ["C"]
    if at_one:
        yield paragraph("The values at $y = 1$ are", "Solution.")
        yield from (formulas.equation(name, values[name]) for name in at_one)
        yield from (*formulas.roots(), paragraph("With them, the equations give"))
    else:
        yield paragraph("The equations give", "Solution.")
    yield from (formulas.equation(name, values[name]) for name in others)
    yield from formulas.roots()
    which = "These" if is_whole else "The method solution() gives the series of all the types. They"
    why = " in $x$ and $y - 1$, since each pole near $y = 1$ cancels, with those values at 1"
    yield paragraph(
        f"{which} satisfy all the equations, as substituting them shows. They are power "
        f"series{why * bool(at_one)}. So they are the only solution."
    )


def _result(formulas: _Formulas, worked: Worked, whole: str) -> Iterator[Typeset]:
    start = f"The generating function of the class is $f = {whole}$."
    value = worked.closed_form and formulas.printer.closed(worked.closed_form)
    if value and len(value.text) <= formulas.longest:
        yield from (paragraph(f"{start} So", "Result."), formulas.equation("f", value))
        yield from formulas.roots()
    elif worked.rows and is_short(worked.rows):
        text, typeset = (side.replace("y", "f") for side in collected(worked.rows))
        yield paragraph(f"{start} Its minimal equation is", "Result.")
        yield displayed(f"{text.replace('*', ' ')} = 0", f"{typeset} = 0")
    elif worked.rows:
        size = extent(worked.rows).replace(" in x", " in $x$").replace(" in y", " in $f$")
        yield paragraph(f"{start} Its minimal equation has {size}.", "Result.")
    else:
        yield paragraph(start, "Result.")


def ending(proof: Proof, worked: Worked, is_whole: bool) -> Iterator[Typeset]:
    longest = inf if is_whole else _LONGEST
    unknowns = unknown_names(proof).items() if isinstance(proof, Reversed) else ()
    products = {name: f"({product_name(unknown)})" for unknown, name in unknowns if unknown[1:]}

    def shown(name: str) -> str:
        return products.get(name) or value_name(name)

    formulas = _Formulas(Printer(shown), worked.named, longest)
    formulas.printer.add_roots(worked.radicands)
    for kernel in worked.kernels:
        yield from _kernel(formulas, kernel, [f"${shown(name)}$" for name in kernel.unknowns])
    values = {shown(name): formulas.printer.written(value) for name, value in worked.values.items()}
    yield from _solution(formulas, values)
    yield from _result(formulas, worked, "1 + C" if lacks_the_empty_member(proof) else "C")
