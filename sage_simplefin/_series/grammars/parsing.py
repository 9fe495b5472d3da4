"""Finding the one derivation of a member in a grammar."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from .rules import Label, Rule, Rules, alias_order


class Phrase(NamedTuple):
    """What some rule derives, with the types that hold it."""

    size: int
    types: frozenset[int]
    label: Label
    # The first part, and the others as one phrase.
    first: Phrase | None
    rest: Phrase | None


class Parser:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._order = [
            number
            for number in alias_order(dict(enumerate(rules)))
            if any(rule.is_alias() for rule in rules[number])
        ]
        self._by_label: dict[Label, list[tuple[int, tuple[int, ...]]]] = {}
        for number, options in enumerate(rules):
            for rule in options:
                if not rule.is_alias():
                    self._by_label.setdefault(rule.label, []).append((number, rule.parts))
        self._with_unions = lru_cache(10_000)(self._add_unions)

    def join(
        self, label: Label, first: Phrase | None, rest: Phrase | None, point: bool = False
    ) -> Phrase:
        size = point + sum(part.size for part in (first, rest) if part)
        phrase = Phrase(size, frozenset(), label, first, rest)
        rules = self._by_label.get(label, ())
        types = frozenset(n for n, parts in rules if _match(parts, phrase) is not None)
        return phrase._replace(types=self._with_unions(types))

    def _add_unions(self, types: frozenset[int]) -> frozenset[int]:
        found = set(types)
        for number in self._order:
            if any(rule.is_alias() and rule.parts[0] in found for rule in self._rules[number]):
                found.add(number)
        return frozenset(found)


def rule_for(rules: Sequence[Rule], phrase: Phrase) -> tuple[int, list[Phrase]]:
    """Return which rule of a type derives a phrase, and the phrase of each part."""
    for choice, rule in enumerate(rules):
        if rule.is_alias():
            if rule.parts[0] in phrase.types:
                return choice, [phrase]
        elif rule.label == phrase.label:
            parts = _match(rule.parts, phrase)
            if parts is not None:
                return choice, parts
    raise ValueError("the permutation is not a member")


def _match(parts: tuple[int, ...], phrase: Phrase) -> list[Phrase] | None:
    """Return a phrase for each part, if the children fit. The last part takes all that remain."""
    if len(parts) < 2:
        only = phrase.first
        if phrase.rest or bool(only) != bool(parts):
            return None
        if not only:
            return []
        return [only] if parts[0] in only.types else None
    matched: list[Phrase] = []
    for part in parts[:-1]:
        first, rest = phrase.first, phrase.rest
        if not first or not rest or part not in first.types or (matched and phrase.label):
            return None
        matched.append(first)
        phrase = rest
    return [*matched, phrase] if parts[-1] in phrase.types else None
