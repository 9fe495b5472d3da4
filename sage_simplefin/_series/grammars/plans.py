"""How the size of a member is shared among the parts of its rule."""

from __future__ import annotations

from .rules import alias_order
from .system import System

_MOST_WRITTEN_OUT = 8


class Plan:
    """A rule, with the products of a system by which its size is shared among its parts."""

    __slots__ = ("inner", "label", "last", "node", "parts", "point", "rule", "splits")

    def __init__(self, system: System, number: int, choice: int) -> None:
        self.label, self.parts, self.point = self.rule = system.rules[number][choice]
        self.node = node = system.rule_nodes[number][choice]
        if self.point and self.parts:
            node = system.products[node][1]
        # The node of the parts alone.
        self.inner = node
        factors = [system.alike[part] for part in self.parts]
        *others, self.last = sorted(range(len(factors)), key=factors.__getitem__) or [0]
        # For each product in turn: its node, the type of its first factor, its second factor,
        # and which part the first is.
        self.splits = []
        for index in others:
            second = system.products[node][1]
            self.splits.append((node, self.parts[index], second, index))
            node = second


def plans(system: System) -> list[list[Plan]]:
    """Return the rules of each type. A small union is written out, which saves a choice."""
    found: dict[int, list[Plan]] = {}
    for number in alias_order(dict(enumerate(system.rules))):
        found[number] = []
        for choice, rule in enumerate(system.rules[number]):
            if rule.is_alias() and len(found[rule.parts[0]]) <= _MOST_WRITTEN_OUT:
                found[number] += found[rule.parts[0]]
            else:
                found[number].append(Plan(system, number, choice))
    return [found[number] for number in range(system.x)]


def share_of_first(size: int, index: int) -> int:
    """Return the first size of a split, from both ends inwards: uneven ones are the likely ones."""
    return size - 1 - index // 2 if index % 2 else 1 + index // 2
