"""The solution of a proof, and the way to it, as formulas. They are plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...._series.counting import Counts
from ...._series.rings import Integers
from ...._series.solving.layout import Formula, Layout, Radicals, Sum
from ..statements import lacks_the_empty_member
from . import explaining
from .values import Values
from .writer import NamedRoot, Writer, closed_form, collected

if TYPE_CHECKING:
    from ..plain import Proof


class Factor(NamedTuple):
    """See ``explaining.Factor``."""

    value: Formula
    roots: int
    first_terms: Any
    root: Formula | None


class Kernel(NamedTuple):
    """See ``explaining.Kernel``."""

    unknowns: list[str]
    fused: str
    equation: Sum | None
    is_linear: bool
    factors: list[Factor]


class Worked(NamedTuple):
    # Those of the square roots in the formulas. Their other roots have names.
    radicands: dict[Any, Formula]
    named: list[NamedRoot]
    values: dict[str, Formula]
    kernels: list[Kernel]
    # The minimal polynomial of the whole class, and its closed form.
    rows: list[Integers] | None = None
    closed_form: Radicals | None = None


def worked_out(
    proof: Proof,
    counts: Counts,
    equations: Mapping[Any, Any],
    names: Sequence[str],
    is_explained: bool,
) -> Worked:
    """Find the series with those names. To explain them, find the kernels and the last formula."""
    values = Values(proof, counts)
    exact = {name: value for name in names if (value := values.of(name)) is not None}
    kernels = list(explaining.kernels(equations, values)) if is_explained else []
    factors = [factor for kernel in kernels for factor in kernel.factors]
    others = [value for factor in factors for value in (factor.value, factor.root) if value]
    # A derivative that is not always asked for must not decide what the roots are.
    known = [value for name, value in exact.items() if not name.startswith("d")]
    writer = Writer(values.field, known, [*exact.values(), *others])

    def factor(its: explaining.Factor) -> Factor:
        root = None if its.root is None else writer.written(its.root)
        return Factor(writer.kernel(its.value), its.roots, its.first_terms, root)

    def kernel(its: explaining.Kernel) -> Kernel:
        equation = its.equation and collected(its.equation, its.fused, Layout())
        unknowns, shown = list(map(str, its.unknowns)), list(map(factor, its.factors))
        return Kernel(unknowns, str(its.fused), equation, its.is_linear, shown)

    written = {name: writer.written(value) for name, value in exact.items()}
    worked = Worked(writer.layout.radicands, writer.named, written, list(map(kernel, kernels)))
    if not is_explained:
        return worked
    whole = exact["C"] + values.field.of(int(lacks_the_empty_member(proof)))
    rows, radicals = closed_form(values.field, whole)
    return worked._replace(rows=rows, closed_form=radicals)
