"""The equations of a grid specification, as Sage's polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._routes.grids import naming
from ..._routes.grids.models import GridSystem
from ..._routes.grids.moves import move_of
from ..._routes.grids.plain import Type
from ..._routes.grids.rules import has_mark, marked_system, rules_of
from ..._support.work.threads import ARITHMETIC
from ..results.equations import Equations, Meanings, named_equations, shown_equations


def grid_equations(types: Sequence[Type]) -> dict[Any, Any]:
    names = list(map(naming.type_name, range(len(types))))
    meanings = partial(naming.meanings, types)
    if not has_mark(types):
        return named_equations(rules_of(types), names, meanings)
    fused = sorted({fusion.fused for fusion in marked_system(types).fusions})
    at_one = [f"{derivative}T{number}_1" for number in fused for derivative in ("", "d")]
    with ARITHMETIC:
        ring = PolynomialRing(QQ, ["x", "y", *names, *at_one])
        variable = ring.gens_dict().__getitem__
        sides = [move_of(its).side(its, variable) for its in types]
        equations = Equations(zip(map(variable, names), sides), range(len(types)), meanings)
        equations.renamed = {
            str(latex(ring(f"{derivative}T{number}_1"))): f"T_{{{number}}}{prime}(1)"
            for number in fused
            for derivative, prime in (("d", "'"), ("", ""))
        }
        return equations


@shown_equations.register
def _of_grids(system: GridSystem, meanings: Meanings) -> Any:
    return grid_equations(system.types)
