"""The equations of a grammar, as sums and products of two, in an order for solving."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import zip_longest
from math import inf
from typing import Any, NamedTuple

from .graphs import cycle_breakers, merge_alike, reachable, strong_components
from .rules import Label, Rule, Rules, alias_order

# The type that makes a component linear is the total of a profile, a few unions from a product.
_LONGEST_WAY = 10


class Component(NamedTuple):
    """Nodes that depend on one another.

    Every cycle passes through one of the ``unknowns``. Once those have values, ``nodes``
    can be evaluated in order. Unless it is ``tangled``, it is linear once the last is fixed.
    """

    nodes: list[int]
    unknowns: list[int]
    nonlinear: bool
    tangled: bool = False


def _count_alike(
    rules: Rules, coefficients: Mapping[Label, int], given: Collection[int]
) -> list[int]:
    """Return for each type one with the same equation, once such types are identified."""
    uses = {n: [part for rule in options for part in rule.parts] for n, options in enumerate(rules)}

    def equation(number: int, alike: list[int]) -> tuple[object, ...]:
        terms = [
            (coefficients.get(label, 1), point, *sorted([alike[part] for part in parts]))
            for label, parts, point in rules[number]
        ]
        return (number,) if number in given else tuple(sorted(terms))

    return merge_alike(uses, equation)


class System:
    """Nodes with generating functions: the types, then x, then products of two nodes.

    Of the types that count alike, the equations use one. The others are copies of it.
    """

    def __init__(
        self,
        rules: Rules,
        coefficients: Mapping[Label, int] | None = None,
        given: Collection[int] = (),
    ) -> None:
        """A rule counts as often as the coefficient of its label, and by default once.

        The types that are ``given`` have no rules, and get their series from elsewhere.
        """
        coefficients, self.given = coefficients or {}, frozenset(given)
        self.rules, self.alike = rules, _count_alike(rules, coefficients, self.given)
        self.x = len(rules)
        self.products: dict[int, tuple[int, int]] = {}
        self._product_nodes: dict[tuple[int, int], int] = {}
        # For each type, the node of each of its rules.
        self.rule_nodes = [list(map(self._node_of, options)) for options in rules]
        sums = {n: Counter([] if other == n else [other]) for n, other in enumerate(self.alike)}
        for number in set(self.alike):
            for rule, node in zip(rules[number], self.rule_nodes[number]):
                sums[number][node] += coefficients.get(rule.label, 1)
        same_size = {n: [Rule((), (t,)) for t in terms if t < self.x] for n, terms in sums.items()}
        self.sums = {n: sums[n] for n in alias_order(same_size) if n not in self.given}
        self.size = self.x + 1 + len(self.products)

    def _node_of(self, rule: Rule) -> int:
        """Sorting the factors of a product lets more of them be shared."""
        factors = sorted([self.alike[part] for part in rule.parts])
        *others, node = [self.x, *factors] if rule.point else factors
        for factor in reversed(others):
            pair = (factor, node)
            node = self._product_nodes.setdefault(pair, self.x + 1 + len(self.products))
            self.products[node] = pair
        return node

    def inputs(self, node: int) -> Collection[int]:
        return self.products.get(node) or self.sums.get(node, ())

    def needed_for(self, nodes: Collection[int]) -> list[int]:
        """Return some nodes and all that they depend on."""
        return reachable(nodes, self.inputs)

    def evaluate(self, node: int, values: Any) -> Any:
        """Return the right-hand side of a node, given values with ``+`` and ``*``.

        A type without members, which only an empty class has, gives ``None``.
        """
        if node in self.products:
            first, second = self.products[node]
            return values[first] * values[second]
        terms = [values[n] if k == 1 else values[n] * k for n, k in self.sums[node].items()]
        return sum(terms[1:], terms[0]) if terms else None

    @cached_property
    def convolutions(self) -> int:
        """The number of products of two infinite series, which take quadratic time to expand."""
        infinite: set[int] = set()
        for nodes, unknowns, _, _ in self.components:
            if unknowns or infinite.intersection(self.inputs(nodes[0])):
                infinite.update(nodes)
        return sum(map(infinite.issuperset, self.products.values()))

    @cached_property
    def components(self) -> list[Component]:
        """The strongly connected components that type 0 needs, each after those that it uses."""
        return self.components_below([0])

    def components_below(self, nodes: Collection[int]) -> list[Component]:
        groups = strong_components({node: self.inputs(node) for node in self.needed_for(nodes)})
        known = {self.x, *self.given}
        return [self._component(group) for group in groups if group[0] not in known]

    def greatest_size(self) -> float:
        """Return that of a member of type 0: ``inf`` with cycles, and 0 if there is none."""
        sizes = {self.x: 1}
        for nodes, unknowns, _, _ in self.components:
            if unknowns:
                return inf
            (node,) = nodes
            below = [sizes[used] for used in self.inputs(node)]
            sizes[node] = sum(below) if node in self.products else max(below, default=0)
        return sizes[0]

    def components_for(self, node: int) -> list[Component]:
        """Return the components that one of their nodes needs."""
        needed = set(self.needed_for([node]))
        return [component for component in self.components if component.nodes[0] in needed]

    def _component(self, group: list[int]) -> Component:
        if len(group) == 1:
            return Component(group, [], False)
        inside, types = set(group), {node for node in group if node < self.x}
        pairs = (self.products[node] for node in group if node in self.products)
        factors = next(filter(inside.issuperset, pairs), ())
        # A type that makes a factor constant lies on every way down from it.
        ways = zip_longest(*(self._way_down(factor, inside) for factor in factors))
        likely = (node for step in ways for node in step if node in types)
        last = next(([node] for node in likely if self._is_linear(inside, node)), [])
        uses = {node: self.inputs(node) for node in group if node not in last}
        unknowns = cycle_breakers(uses, types) + last
        cut = inside.difference(unknowns)
        needs = {node: cut.intersection(self.inputs(node)) for node in group}
        nodes = list(TopologicalSorter(needs).static_order())
        return Component(nodes, unknowns, bool(factors), bool(factors) and not last)

    def _way_down(self, node: int, inside: set[int]) -> list[int]:
        way: list[int] = []
        while node not in way and len(way) < _LONGEST_WAY:
            way.append(node)
            node = next(used for used in self.inputs(node) if used in inside)
        return way

    def _is_linear(self, inside: set[int], fixed: int) -> bool:
        """Tell whether, with one type fixed, no product has two factors that depend on a cycle."""
        needs = {node: inside.intersection(self.inputs(node)) for node in inside - {fixed}}
        sorter, varying = TopologicalSorter(needs), set(inside)
        with suppress(CycleError):
            sorter.prepare()
        while constant := sorter.get_ready():
            varying.difference_update(constant)
            sorter.done(*constant)
        return not any(varying.issuperset(self.products[n]) for n in varying if n > self.x)
