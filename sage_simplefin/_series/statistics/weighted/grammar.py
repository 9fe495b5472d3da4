"""Weighted grammars, made from the products, and the grammars of their moments."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import NamedTuple

from ...._support.work.scheduler import Step, Task
from ...grammars.rules import Draft, Rule, Rules
from ...grammars.system import System
from .. import costs

_STAGE = "the grammar with weights"


class Weighted(NamedTuple):
    rules: Rules
    statistics: int
    # Then it is an automaton: every rule is a point, and at most one part.
    is_regular: bool
    # The most that one point adds to each statistic.
    per_point: tuple[int, ...]

    @property
    def heaviest(self) -> int:
        return max((max(rule.label) for options in self.rules for rule in options), default=0)

    def system(self) -> System:
        """Return one whose shape is right, and whose coefficients are not."""
        labels = sorted({rule.label for options in self.rules for rule in options})
        return System(self.rules, dict(zip(labels, range(1, len(labels) + 1))))

    def at(self, values: list[int]) -> dict[tuple[int, ...], int]:
        """Return the coefficient for each label, with some integers for the variables."""
        labels = {rule.label for options in self.rules for rule in options}
        return {label: prod(map(pow, values, label)) for label in labels}


def most_per_point(rules: Rules, statistics: int) -> tuple[int, ...]:
    labels = {rule.label for options in rules for rule in options if rule.point}
    return tuple(max((label[k] for label in labels), default=0) for k in range(statistics))


def of_trees(rules: Rules, statistics: int) -> Task[Weighted]:
    """Only the labels of points count.

    Each type then gives up its least weight to the rules that use it. So types that differ by a
    factor become alike.
    """
    yield Step(_STAGE, (2 + statistics) * costs.trimming(sum(map(len, rules))))
    per_point = most_per_point(rules, statistics)
    if not rules[0]:
        return Weighted(rules, statistics, False, per_point)
    leasts = [_least(rules, index) for index in range(statistics)]

    def moved(number: int, rule: Rule) -> Rule:
        label = [
            (rule.label[index] if rule.point else 0)
            + sum(least[p] for p in rule.parts)
            - least[number]
            for index, least in enumerate(leasts)
        ]
        return Rule(tuple(label), tuple([part + 1 for part in rule.parts]), rule.point)

    root = Rule(tuple([least[0] for least in leasts]), (1,))
    others = [tuple([moved(n, rule) for rule in options]) for n, options in enumerate(rules)]
    return Weighted(((root,), *others), statistics, False, per_point)


def _least(rules: Rules, index: int) -> dict[int, int]:
    """Return the least value of a statistic in each type, by Knuth's form of Dijkstra's search."""
    waiting: dict[int, list[tuple[int, Rule]]] = {}
    least: dict[int, int] = {}
    heap = []
    for number, options in enumerate(rules):
        for rule in options:
            if not rule.parts:
                heap.append((rule.label[index], number))
            for part in set(rule.parts):
                waiting.setdefault(part, []).append((number, rule))
    heapify(heap)
    while heap:
        value, number = heappop(heap)
        if number not in least:
            least[number] = value
            for user, (label, parts, point) in waiting.get(number, ()):
                if user not in least and all(part in least for part in parts):
                    heappush(
                        heap,
                        ((label[index] if point else 0) + sum(map(least.__getitem__, parts)), user),
                    )
    return least


def moment(weighted: Weighted, index: int, order: int) -> Task[Rules]:
    """Return a grammar that has C(s, ``order``) copies of each member whose statistic is s.

    Its type (T, k) has the members of T with k units of the statistic chosen. They are shared among
    the rule and its parts in all ways.
    """
    draft, rules = Draft(), weighted.rules
    alike = weighted.system().alike

    def chosen(rule: Rule, units: int) -> Iterator[Rule]:
        for shares in _shares(units, len(rule.parts)):
            parts = [draft.type((alike[part], share)) for part, share in zip(rule.parts, shares)]
            yield from [Rule((), tuple(parts), rule.point)] * comb(
                rule.label[index], units - sum(shares)
            )

    for number, units in product(sorted(set(alike)), range(order + 1)):
        made = [new for rule in rules[number] for new in chosen(rule, units)]
        draft.rules[draft.type((number, units))] += made
        yield Step(_STAGE, costs.split_rules(len(made)))
    return draft.trimmed(draft.type((0, order)))


def _shares(units: int, parts: int) -> Iterator[list[int]]:
    """Yield the ways to give each part some of the units, or none."""
    for given in range(units + 1):
        for owners in combinations_with_replacement(range(parts), given):
            yield [owners.count(part) for part in range(parts)]
