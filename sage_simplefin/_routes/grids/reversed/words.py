"""Reversed rules as they are shown: each as its move gives it, and then what it is solved for."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TYPE_CHECKING, Any

from .. import plain
from ..moves import Fusion, Placement
from ..naming import cell_names, product_name, type_name
from ..plain import FUSE, UNMARK, Reversed, Rule, Type

if TYPE_CHECKING:
    from ..plain import Unknown


def quotient(above: str, below: str) -> str:
    return "/".join(f"({side})" if " " in side else side for side in (above, below))


def formula(proof: Reversed, rule: Rule) -> str:
    """Return the right-hand side of a move, or else what a division gives."""
    _, left, move, summands = rule
    if not move:
        return quotient(product_name(left), product_name(plain.divisor_of(rule)))
    its = Type(*proof.types[left[0]], move, summands)
    # A grid with no member has no term at all.
    first = product_name(plain.product_of(summands[0])) if summands else "0"
    if move.name == UNMARK:
        return f"{first}(1)"
    if move.name == FUSE:
        return f"(y {first} - {first}(1))/(y - 1)" if its.marked else f"{first}'(1) + {first}(1)"
    return f"{first} + {Placement(*move).formula(its._replace(summands=summands[1:]))}"


def reason(rule: Rule) -> str:
    gives, left, move, _ = rule
    if not move:
        return "dividing"
    if move.name == UNMARK:
        return f"marking {cell_names(move.cells)}"
    solved = f"; solved for {product_name(gives)}" if gives != left else ""
    return (Fusion if move.name == FUSE else Placement)(*move).words() + solved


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
