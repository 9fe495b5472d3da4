"""The rules of an unambiguous grammar, and their simplification."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

from .graphs import reachable

Label = tuple[int, ...]


class Rule(NamedTuple):
    """One alternative of a type: a member of each part, and with ``point`` one point more.

    The label tells the grammar how to put them together. Without one, they stand side by side.
    """

    label: Label
    parts: tuple[int, ...]
    point: bool = False

    def is_alias(self) -> bool:
        return not self.label and len(self.parts) == 1

    def keeps_size(self) -> bool:
        return len(self.parts) == 1 and not self.point


POINT = Rule((0,), (), True)

# The rules of each type. Type 0 is the whole class, without the empty permutation.
Rules = tuple[tuple[Rule, ...], ...]


class Draft:
    """A grammar under construction, whose types have keys of any kind."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self.rules: dict[int, list[Rule]] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._numbers

    def type(self, key: Hashable) -> int:
        number = self._numbers.setdefault(key, len(self._numbers))
        self.rules.setdefault(number, [])
        return number

    def defined_as(self, rules: Sequence[Rule]) -> int:
        """Return the one type that has exactly these rules."""
        number = self.type(frozenset(rules))
        self.rules[number] = list(rules)
        return number

    def union(self, types: Sequence[int]) -> int:
        return self.defined_as([Rule((), (number,)) for number in types])

    def finish(self, root: int) -> Rules:
        """Return the grammar of ``root``, without empty, unused or duplicate types."""
        rules = _productive(self.rules)
        if root not in rules:
            return ((),)
        while True:
            before = len(rules)
            rules, root = _merge_duplicates(_reachable(rules, root), root)
            rules = _reachable(_inline(rules, root), root)
            if len(rules) == before:
                break
        return _numbered(rules)

    def trimmed(self, root: int) -> Rules:
        """Return the grammar of ``root``, without empty or unused types."""
        rules = _productive(self.rules)
        return _numbered(_reachable(rules, root)) if root in rules else ((),)


_Types = dict[int, list[Rule]]


def _numbered(rules: _Types) -> Rules:
    numbers = {old: new for new, old in enumerate(rules)}
    return tuple(
        tuple(sorted(_renamed(options, numbers), key=_reading_order)) for options in rules.values()
    )


def _reading_order(rule: Rule) -> tuple[int, Rule]:
    return len(rule.label), rule


def _renamed(rules: Sequence[Rule], names: Mapping[int, int]) -> list[Rule]:
    return [Rule(r.label, tuple([names.get(p, p) for p in r.parts]), r.point) for r in rules]


def _productive(rules: _Types) -> _Types:
    # For each type, the rules that wait for it. A rule waits for one part at a time.
    waiting: dict[int, list[tuple[int, Rule]]] = {}
    pending = [(number, rule) for number, options in rules.items() for rule in options]
    productive: set[int] = set()
    while pending:
        number, rule = entry = pending.pop()
        if number not in productive:
            missing = next((part for part in rule.parts if part not in productive), None)
            if missing is None:
                productive.add(number)
                pending += waiting.pop(number, ())
            else:
                waiting.setdefault(missing, []).append(entry)
    return {n: [r for r in rules[n] if productive.issuperset(r.parts)] for n in sorted(productive)}


def _reachable(rules: _Types, root: int) -> _Types:
    kept = reachable([root], lambda n: [part for rule in rules[n] for part in rule.parts])
    return {number: rules[number] for number in kept}


def _merge_duplicates(rules: _Types, root: int) -> tuple[_Types, int]:
    """Replace each type that is another's alias, or has the same rules, by that other."""
    names: dict[int, int] = {}
    first: dict[frozenset[Rule], int] = {}
    for number in alias_order(rules):
        options = rules[number]
        if len(options) == 1 and options[0].is_alias():
            names[number] = names[options[0].parts[0]]
        else:
            names[number] = first.setdefault(frozenset(options), number)
    return {n: _renamed(rules[n], names) for n in first.values()}, names[root]


def _inline(rules: _Types, root: int) -> _Types:
    """Write out the tails with one rule, and the types that only one union mentions."""
    uses = Counter(part for options in rules.values() for rule in options for part in rule.parts)
    uses[root] += 1
    inlined: _Types = {}
    for number in alias_order(rules):
        inlined[number] = []
        for rule in rules[number]:
            if rule.is_alias() and uses[rule.parts[0]] == 1:
                inlined[number] += inlined[rule.parts[0]]
                continue
            parts = rule.parts
            while parts and len(last := rules[parts[-1]]) == 1 and not last[0].label:
                parts = parts[:-1] + last[0].parts
            inlined[number].append(Rule(rule.label, parts, rule.point))
    return inlined


def alias_order(rules: Mapping[int, Sequence[Rule]]) -> list[int]:
    """Return the types, each after those that it uses at the same size."""
    needs = {n: [r.parts[0] for r in options if r.keeps_size()] for n, options in rules.items()}
    return list(TopologicalSorter(needs).static_order())
