"""The product of the local features with a grammar whose rules inflate a skeleton.

The *situation* of a block is its features, as if it were one point. A rule hands situations down to
its children, and at a leaf the situation is that of a real point, which gets its weight or is
rejected. In an involution a block may stand in two places, and then has a situation for each copy.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache
from typing import Any

from ...._series.grammars.rules import POINT, Draft, Label, Rule, Rules
from ...._series.statistics import costs
from ...._series.statistics.features import LOCAL, feature_of_each
from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm, inverse
from ...._support.work.limits import limits
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Budget, Task
from ...insertion.statistics.reader import Memories, Reader
from ...insertion.words import gain_of
from ..inflating import is_letter_label
from ..involutions import PAIR, free_positions, mirrored_skeleton
from .occurrences import meeting

_Features = tuple[Any, ...]
# Those of the one copy of a block, or of it and its mirror image.
_Situation = tuple[_Features, ...]
# The slots and memories after the letters of a head.
_View = tuple[int, Memories]
_ARRIVAL = 3


def in_situations(rules: Rules, direction: str | None, question: Question) -> Task[Rules]:
    """With statistics, the label of each leaf becomes its weight."""
    if question.conditions:
        budget = Budget(limits.search, "the specification of the occurrences is too large")
        rules = yield from budget.spend_on(meeting(rules, question.conditions))
    return (yield from _SplitBySituation(rules, direction, question).build())


class _SplitBySituation:
    def __init__(self, rules: Rules, direction: str | None, question: Question) -> None:
        self._rules, self._question = rules, question
        self._nestings = [LOCAL[name] for name in question.features]
        self._reader = Reader(question.features, direction or "bottom")
        self._meter, self._draft = Meter("the product with the grammar"), Draft()
        # A type, the situations of the children that it holds, and the view if it is a head.
        self._keys: list[tuple[int, tuple[_Situation, ...], _View | None]] = []
        self._meter.states = self._keys
        # For each head and view: the rules that end there, with the features and the view before.
        self._arrivals: dict[int, dict[_View, list[tuple[Rule, _Features, _View]]]] = {}
        self._points, self._inside = cache(self._find_points), cache(self._find_inside)

    def build(self) -> Task[Rules]:
        yield from self._read_heads()
        root = self._type(0, ((tuple([nesting.whole for nesting in self._nestings]),),))
        for key in self._keys:
            number, situations, view = key
            found = (
                self._head_rules(number, situations[0], view) if view else self._rules_of(*key[:2])
            )
            made = self._draft.rules[self._draft.type(key)] = list(found)
            self._meter.work += costs.split_rules(len(made))
            yield from self._meter.pause()
        yield self._meter.step(costs.trimming(sum(map(len, self._draft.rules.values()))))
        return self._draft.trimmed(root)

    def _type(
        self, number: int, situations: tuple[_Situation, ...], view: _View | None = None
    ) -> int:
        if self._is_head(number) and view is None:
            view = 0, self._reader.start
        key: Hashable = number, situations, view
        if key not in self._draft:
            self._keys.append((number, situations, view))
        return self._draft.type(key)

    def _is_head(self, number: int) -> bool:
        return bool(self._rules[number]) and is_letter_label(self._rules[number][0].label)

    def _find_points(self, skeleton: Perm) -> list[_Features]:
        columns = [feature_of_each(name, skeleton) for name in self._question.features]
        return [tuple([column[place] for column in columns]) for place in range(len(skeleton))]

    def _find_inside(self, outer: _Features, inner: _Features) -> _Features:
        return tuple([n.inside(a, b) for n, a, b in zip(self._nestings, outer, inner)])

    def _children(self, label: Label, situation: _Situation) -> tuple[_Situation, ...]:
        if skeleton := mirrored_skeleton(label):
            points = [self._inside(situation[0], point) for point in self._points(skeleton)]
            places = (sorted({place, skeleton[place]}) for place in free_positions(skeleton))
            return tuple([tuple([points[place] for place in pair]) for pair in places])
        turned = self._points(inverse(label))
        copies = zip(self._points(label), [turned[value] for value in label])
        return tuple([tuple(map(self._inside, situation, points)) for points in copies])

    def _rules_of(self, number: int, situations: tuple[_Situation, ...]) -> Iterator[Rule]:
        for rule in self._rules[number]:
            if rule.point:
                yield from self._leaf(rule, situations[0])
                continue
            children = self._children(rule.label, situations[0]) if rule.label else situations
            *firsts, last = rule.parts
            parts = [self._type(part, (child,)) for part, child in zip(firsts, children)]
            yield Rule(rule.label, (*parts, self._type(last, children[len(firsts) :])))

    def _leaf(self, rule: Rule, situation: _Situation) -> Iterator[Rule]:
        weights: list[Any] = list(map(self._question.weigh_point, situation))
        if None not in weights:
            labels = weights if self._question.statistics else [rule.label, POINT.label]
            second = (self._draft.defined_as([Rule(labels[-1], (), True)]),)
            yield Rule(labels[0], second * (rule.label == PAIR), True)

    def _head_rules(self, number: int, situation: _Situation, view: _View) -> Iterator[Rule]:
        for rule, features, before in self._arrivals.get(number, {}).get(view, ()):
            child, *head = rule.parts
            parts = [self._type(child, ((self._inside(situation[0], features),),))]
            yield Rule(rule.label, (*parts, *[self._type(h, (situation,), before) for h in head]))

    def _read_heads(self) -> Task[None]:
        """Run the trackers along the heads, from the first letter."""
        onward: dict[int | None, list[tuple[int, Rule]]] = {}
        for number in filter(self._is_head, range(len(self._rules))):
            for rule in self._rules[number]:
                onward.setdefault((*rule.parts, None)[1], []).append((number, rule))
        step = cache(lambda view, letter: list(self._reader.step(view[1], view[0], letter)))
        queue: list[tuple[int | None, _View]] = [(None, (1, self._reader.start))]
        for head, view in queue:
            for target, rule in onward.get(head, ()):
                letter, arrivals = ~rule.label[0], self._arrivals.setdefault(target, {})
                for features, memories in step(view, letter):
                    after = view[0] + gain_of(letter), memories
                    if after not in arrivals:
                        queue.append((target, after))
                    arrivals.setdefault(after, []).append((rule, features, view))
                    self._meter.work += _ARRIVAL
            yield from self._meter.pause()
