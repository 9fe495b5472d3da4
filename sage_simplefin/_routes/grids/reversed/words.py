"""Reversed rules as they are shown: each as its move gives it, and then what it is solved for."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TYPE_CHECKING, Any

from .. import plain
from ..moves import Fusion, Piece, Placement, Statement
from ..naming import cell_names, latex_name, product_name, type_name
from ..plain import FUSE, UNMARK, Reversed, Rule, Type

if TYPE_CHECKING:
    from ..plain import Unknown


def _latex(unknown: Unknown) -> str:
    return " ".join(map(latex_name, unknown))


def _division(rule: Rule) -> Statement:
    divisor = plain.divisor_of(rule)
    below = f"({product_name(divisor)})" if len(divisor) > 1 else product_name(divisor)
    formula = f"({product_name(rule.left)})/{below}"
    piece = Piece(formula, rf"\dfrac{{{_latex(rule.left)}}}{{{_latex(divisor)}}}", ())
    return Statement(rule.gives, formula, [piece], "dividing")


def _statement(proof: Reversed, rule: Rule) -> Statement:
    gives, left, move, summands = rule
    if not move:
        return _division(rule)
    marked = proof.types[left[0]].marked
    if move.name in (FUSE, UNMARK):
        factors = plain.product_of(summands[0])
        f, g = product_name(factors), _latex(factors)
        if move.name == UNMARK:
            formula, latex, role = f"{f}(1)", f"{g}(1)", "the members of"
            words = f"marking {cell_names(move.cells)}"
        else:
            formula, latex, role = f"{f}'(1) + {f}(1)", f"{g}'(1) + {g}(1)", "the cuts of"
            words = Fusion(*move).words()
            if marked:
                formula = f"(y {f} - {f}(1))/(y - 1)"
                latex = rf"\dfrac{{y {g} - {g}(1)}}{{y - 1}}"
        piece = Piece(f"{formula}, {role}", rf"{latex}\text{{, {role} }}", factors)
        return Statement(left, formula, [piece], words)
    placement, rest = Placement(*move), plain.product_of(summands[0])
    placed = Type(*proof.types[left[0]], move, summands[1:])
    first, *others = placement.pieces(placed)
    one = "" if rest else "1"
    pieces = [Piece(one, one, rest), Piece(f"+ {first.text}", f"+ {first.latex}", first.types)]
    formula = f"{product_name(rest)} + {placement.formula(placed)}"
    words = placement.words() + (f"; solved for {product_name(gives)}" if gives != left else "")
    return Statement(left, formula, [*pieces, *others], words)


def statements(proof: Reversed, number: int) -> list[Statement]:
    """Return the moves of a type, and the divisions that give it or a product that it begins."""
    own = [rule for rule in proof.rules if (rule.left if rule.move else rule.gives)[0] == number]
    return [_statement(proof, rule) for rule in own]


def unknown_names(proof: Reversed) -> dict[Unknown, str]:
    """Name the types, and then the products that have a rule of their own."""
    products = sorted(rule.gives for rule in proof.rules if len(rule.gives) > 1)
    names: dict[Unknown, str] = {(number,): type_name(number) for number in range(len(proof.types))}
    return {**names, **{unknown: f"P{k}" for k, unknown in enumerate(products, 1)}}


def side(proof: Reversed, rule: Rule, variable: Callable[[str], Any]) -> Any:
    """Return what a rule gives. The variables are x, y, T1, P1, T1_1, dT1_1, and so on."""
    names, x, y = unknown_names(proof), variable("x"), variable("y")

    def series(unknown: Unknown) -> Any:
        if unknown in names:
            return variable(names[unknown])
        return prod(map(series, (unknown[:1], unknown[1:]))) if unknown else 1

    gives, left, move, summands = rule
    if not move:
        return series(left) / series(plain.divisor_of(rule))
    if move.name in (FUSE, UNMARK):
        f = names[plain.product_of(summands[0])]
        if move.name == UNMARK:
            return variable(f"{f}_1")
        if proof.types[left[0]].marked:
            return (y * variable(f) - variable(f"{f}_1")) / (y - 1)
        return variable(f"d{f}_1") + variable(f"{f}_1")
    form = plain.linear_form(proof, rule)
    lowest, own, total = min(form[gives])[0], 0, 0
    for unknown, factor in form.items():
        for (of_x, of_y), times in factor.items():
            if (unknown, of_x) == (gives, lowest):
                own -= times * x**of_x * y**of_y
            else:
                total += times * x**of_x * y**of_y * series(unknown)
    # So that what it is divided by has no minus sign.
    return total if own == 1 else -total / -own
