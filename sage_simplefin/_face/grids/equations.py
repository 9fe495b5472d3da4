"""The equations of a grid specification, as Sage's polynomials."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._routes.grids import naming
from ..._routes.grids.models import GridSystem
from ..._routes.grids.moves import move_of
from ..._routes.grids.plain import FUSE, UNMARK, Reversed, moves_of
from ..._routes.grids.reversed import words
from ..._routes.grids.rules import has_mark, marked_system, rules_of
from ..._support.work.threads import ARITHMETIC
from ..results.equations import Equations, Meanings, named_equations, shown_equations

if TYPE_CHECKING:
    from ..._routes.grids.plain import Proof


def grid_equations(proof: Proof) -> dict[Any, Any]:
    if isinstance(proof, Reversed):
        return _reversed_equations(proof)
    names = list(map(naming.type_name, range(len(proof))))
    meanings = partial(naming.meanings, proof)
    if not has_mark(proof):
        return named_equations(rules_of(proof), names, meanings)
    sides = {name: partial(move_of(its).side, its) for name, its in zip(names, proof)}
    return _with_mark(sides, {fusion.fused for fusion in marked_system(proof).fusions}, meanings)


def _reversed_equations(proof: Reversed) -> dict[Any, Any]:
    names, rules = words.unknown_names(proof), {rule.gives: rule for rule in proof.rules}
    given = [unknown for unknown in names if unknown in rules]
    sides = {names[unknown]: partial(words.side, proof, rules[unknown]) for unknown in given}
    at_one = {
        its.summands[0].parts[0].type
        for _, its in moves_of(proof)
        if its.move.name in (FUSE, UNMARK)
    }

    def meanings() -> dict[int, str]:
        of_types = naming.meanings(proof.types)
        return {
            k: of_types[u[0]] if len(u) == 1 else f"the product {naming.product_name(u)}"
            for k, u in enumerate(given)
        }

    return _with_mark(sides, at_one, meanings)


def _with_mark(
    sides: Mapping[str, Callable[..., Any]], at_one: Collection[int], meanings: Meanings
) -> dict[Any, Any]:
    """Each side is given the variables. They use the values of some types at y = 1."""
    values = [f"{derivative}T{number}_1" for number in sorted(at_one) for derivative in ("", "d")]
    with ARITHMETIC:
        ring = PolynomialRing(QQ, ["x", "y", *sides, *values])
        variable = ring.gens_dict().__getitem__
        found = [(variable(name), side(variable)) for name, side in sides.items()]
        equations = Equations(found, range(len(sides)), meanings)
        equations.renamed = {
            str(latex(ring(f"{derivative}T{number}_1"))): f"T_{{{number}}}{prime}(1)"
            for number in sorted(at_one)
            for derivative, prime in (("d", "'"), ("", ""))
        }
        return equations


@shown_equations.register
def _of_grids(system: GridSystem, meanings: Meanings) -> Any:
    return grid_equations(system.types)


@shown_equations.register
def _of_reversed(proof: Reversed, meanings: Meanings) -> Any:
    return grid_equations(proof)
