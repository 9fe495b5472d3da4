"""Conditions on classical patterns, in terms of classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from math import prod

from ..._routes.descriptions import Descriptions
from ..._series.statistics.question import Condition, Question
from ..._support.permutations.basics import Perm, by_size
from ..._support.work.scheduler import Task
from ..constructions.few_occurrences import at_most
from ..enumerations import Enumerations

Basis = tuple[Perm, ...]


def classical(question: Question) -> list[Condition]:
    return [condition for condition in question.conditions if not condition.mesh.shaded]


def subclass(known: Enumerations, patterns: Iterable[Perm]) -> Enumerations:
    joined = by_size([*known.descriptions.patterns, *patterns])
    if joined == tuple(known.descriptions.patterns):
        return known
    smaller = Enumerations(joined)
    smaller.lock = known.lock
    return smaller


def in_least_class(known: Enumerations, question: Question) -> tuple[Enumerations, Question]:
    """Move the classical patterns that are avoided into the class, so that every route serves."""
    avoided = [condition for condition in classical(question) if condition.times == 0]
    if not avoided:
        return known, question
    return subclass(known, (mesh.perm for mesh, _ in avoided)), question.without(*avoided)


def around(descriptions: Descriptions, question: Question) -> Task[Descriptions]:
    """Return the members with no more occurrences of classical patterns than a question wants."""
    patterns = list(descriptions.patterns)
    for (perm, _), times in classical(question):
        if times is not None:
            patterns += yield from at_most(perm, times)
    is_same = len(patterns) == len(descriptions.patterns)
    return descriptions if is_same else Descriptions(by_size(patterns))


def signed_bases(conditions: Sequence[Condition]) -> Task[dict[Basis, int]]:
    """Return classes that add up, with signs, to the permutations that meet all the conditions.

    Each condition asks for one occurrence or more.
    """
    differences: list[list[tuple[int, Basis]]] = []
    for (perm, _), times in conditions:
        wider = () if times is None else (yield from at_most(perm, times))
        differences.append([(1, wider), (-1, (yield from at_most(perm, (times or 1) - 1)))])
    total: Counter[Basis] = Counter()
    for terms in product(*differences):
        total[by_size(p for _, basis in terms for p in basis)] += prod(sign for sign, _ in terms)
    return {basis: sign for basis, sign in total.items() if sign}
