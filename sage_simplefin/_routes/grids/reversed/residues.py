"""The terms of a proof with reversed rules, modulo a prime. ``plain.Solver`` has them exactly."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from ...._series.grammars.graphs import reachable
from ...._series.modular import inverses
from ...._support.permutations.batches import Array
from ...._support.work.apart import checkpoint
from .. import plain
from ..plain import FUSE, SIDES, Reversed, Rule
from ..residues import Residues

if TYPE_CHECKING:
    from ..plain import Unknown

# A placement, solved for its unknown: the series, power of x and factor of each other term.
_Solved = list[tuple["Unknown", int, Any]]


def residues_of_reversed(
    proof: Reversed, unknowns: list[Unknown], prime: int, last: int
) -> dict[Unknown, Array]:
    """Return the terms of some unknowns at y = 1, to size ``last``."""
    rules = plain.needed_rules(proof)
    numbers = {unknown: number for number, unknown in enumerate(rules)}
    uses = [[numbers[used] for used in plain.gains(proof, rule)] for rule in rules.values()]
    needed = set(reachable(map(numbers.__getitem__, unknowns), uses.__getitem__))
    due = [(u, size) for u, size in plain.terms_due(proof, last) if numbers[u] in needed]
    table = Residues(prime, max(size for _, size in due), partial(plain.is_marked, proof))
    # The empty product.
    table[()][0] = 1
    placements = {
        unknown: _solved(proof, rule, table)
        for unknown, rule in rules.items()
        if rule.move and rule.move.name in SIDES
    }
    for unknown, size in due:
        checkpoint()
        _, left, move, summands = rule = rules[unknown]
        if unknown in placements:
            terms = placements[unknown]
            value = sum(table[u][size - power] * k for u, power, k in terms if power <= size)
        elif not move and unknown == left:
            value = table.product(left[:1], left[1:], size)
        elif not move:
            value = table[left][size] - table.product(unknown, plain.divisor_of(rule), size)
        else:
            marked = table[plain.product_of(summands[0])][size]
            value = table.at_one(marked)
            if move.name == FUSE:
                value = table.cut(table.y * marked - value, plain.is_marked(proof, unknown))
        table[unknown][size] = value % prime
    return {unknown: table.at_one(table[unknown][: last + 1]) for unknown in unknowns}


def _solved(proof: Reversed, rule: Rule, table: Residues) -> _Solved:
    form = plain.linear_form(proof, rule)
    lowest, factors = min(form[rule.gives])[0], dict[tuple["Unknown", int], Any]()
    y = table.y if plain.is_marked(proof, rule.gives) else table.y[:1]
    for unknown, factor in form.items():
        for (of_x, of_y), times in factor.items():
            key = unknown, of_x - lowest
            factors[key] = factors.get(key, 0) + times * y**of_y
    over = inverses(-factors.pop((rule.gives, 0)), table.prime)
    return [(*key, factor * over % table.prime) for key, factor in factors.items()]
