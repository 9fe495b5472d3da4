"""The even members of a specification, or of a grammar of involutions.

An inflation has the inversions of its children and, for each inversion of the skeleton, the product
of two sizes. So each type is split by the parities of its size and of its inversions. An involution
is even if its pairs are evenly many.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...._series.grammars.rules import Draft, Rule, Rules
from ...._series.statistics import costs
from ...._support.permutations.basics import Perm
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Task

MINUS = (1,)


class _Wanted(NamedTuple):
    """Some parts, the last of which may be a tail, with the parities that they are to have."""

    parts: tuple[int, ...]
    size: int
    inversions: int
    # If they hold several children: the values of those in the skeleton, and for each the parity
    # of the points of the earlier children above it. These count among the inversions.
    values: Perm = ()
    above: tuple[int, ...] = ()


def even_members(rules: Rules, are_involutions: bool) -> Task[Rules]:
    return _SplitByParity(rules, are_involutions, False).build()


def signed_members(rules: Rules, are_involutions: bool) -> Task[Rules]:
    """Return rules for the even members less the odd ones. Those with the label ``MINUS`` subtract.

    They have half as many types, so they are far easier to solve.
    """
    return _SplitByParity(rules, are_involutions, True).build()


class _SplitByParity:
    def __init__(self, rules: Rules, are_involutions: bool, is_signed: bool) -> None:
        self._rules, self._are_involutions, self._is_signed = rules, are_involutions, is_signed
        self._meter, self._draft = Meter("the even members of the grammar"), Draft()
        self._keys: list[_Wanted] = []
        self._meter.states = self._keys
        # For each type, the parities that its sizes can have.
        self._sizes: list[set[int]] = [set() for _ in rules]

    def build(self) -> Task[Rules]:
        yield from self._find_sizes()
        root = self._draft.union([self._type(_Wanted((0,), size, 0)) for size in self._sizes[0]])
        for key in self._keys:
            made = self._draft.rules[self._draft.type(key)] = list(self._rules_of(key))
            if self._is_signed:
                made[:] = map(self._signed, made)
            self._meter.work += costs.split_rules(len(made))
            yield from self._meter.pause()
        yield self._meter.step(costs.trimming(sum(map(len, self._draft.rules.values()))))
        return self._draft.trimmed(root)

    def _sizes_of(self, parts: tuple[int, ...], point: bool = False) -> set[int]:
        """In an involution they do not matter, and all count as even."""
        sums = {int(point and not self._are_involutions)}
        for part in parts:
            sums = {a ^ b for a in sums for b in self._sizes[part]}
        return sums

    def _find_sizes(self) -> Task[None]:
        while True:
            before = sum(map(len, self._sizes))
            yield self._meter.step(costs.trimming(sum(map(len, self._rules))))
            for sizes, options in zip(reversed(self._sizes), reversed(self._rules)):
                sizes.update(*[self._sizes_of(rule.parts, rule.point) for rule in options])
            if sum(map(len, self._sizes)) == before:
                return

    def _type(self, key: _Wanted) -> int:
        if len(key.values) == 1:
            key = _Wanted(key.parts, key.size, key.inversions ^ key.size & key.above[0])
        if self._is_signed and key.inversions:
            return ~self._type(key._replace(inversions=0))
        if key not in self._draft:
            self._keys.append(key)
        return self._draft.type(key)

    def _signed(self, rule: Rule) -> Rule:
        """A part ~n, which is the odd members less the even, is minus the part n."""
        minuses = sum(part < 0 for part in rule.parts)
        if rule.point and rule.parts:
            # A pair of an involution is a transposition.
            minuses += 1
        parts = tuple([~part if part < 0 else part for part in rule.parts])
        return Rule(MINUS if minuses % 2 else (), parts, rule.point)

    def _rules_of(self, wanted: _Wanted) -> Iterator[Rule]:
        if len(wanted.parts) > 1:
            yield from self._splits((), wanted)
            return
        for label, parts, point in self._rules[wanted.parts[0]]:
            if wanted.size not in self._sizes_of(parts, point):
                continue
            # A leaf with a part is a pair of an involution.
            if point and (self._is_signed or wanted.inversions == len(parts)):
                pair = tuple([self._type(_Wanted((part,), 0, 0)) for part in parts])
                yield Rule(label, pair, True)
            elif not point:
                has_crossings = label and not self._are_involutions
                children = (label, (0,) * len(label)) if has_crossings else wanted[3:]
                yield from self._splits(label, _Wanted(parts, *wanted[1:3], *children))

    def _splits(self, label: tuple[int, ...], wanted: _Wanted) -> Iterator[Rule]:
        """Yield a rule for each choice of the parities of the first part."""
        parts, size, inversions, values, above = wanted
        if len(parts) == 1:
            yield Rule(label, (self._type(wanted),))
            return
        for odd_size in sorted(self._sizes[parts[0]]):
            if size ^ odd_size not in self._sizes_of(parts[1:]):
                continue
            later = [a ^ odd_size & (value < values[0]) for a, value in zip(above[1:], values[1:])]
            crossing = odd_size and above[0]
            for odd in range(2 - self._is_signed):
                rest = parts[1:], size ^ odd_size, inversions ^ odd ^ crossing
                first = self._type(_Wanted(parts[:1], odd_size, odd))
                yield Rule(label, (first, self._type(_Wanted(*rest, values[1:], tuple(later)))))
