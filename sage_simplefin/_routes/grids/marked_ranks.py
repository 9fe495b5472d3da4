"""The members of one size, in the order that a grid specification with a mark gives them.

Every type and product is ranked at one size and one number of marked points.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TypeVar

from ..._series.grammars.grammar import Part
from ..._series.grammars.plans import Plan, plans, share_of_first
from ..._series.grammars.rules import Label
from ..._series.sampling.ranking import Ranking
from ..._support.permutations.basics import Perm
from .grammar import GridGrammar
from .marked_counts import MarkedCounts

_Option = TypeVar("_Option")
_MOST_ROWS_KEPT = 20_000


def _option_at(options: Iterable[tuple[_Option, int]], rank: int) -> tuple[_Option, int]:
    """Return the option that holds a rank, and the rank within it."""
    for option, ways in options:
        if rank < ways:
            return option, rank
        rank -= ways
    raise IndexError(rank)


def _before(options: Iterable[tuple[_Option, int]], wanted: _Option) -> int:
    total = 0
    for option, ways in options:
        if option == wanted:
            return total
        total += ways
    raise ValueError("the permutation is not a member")


class MarkedRanking(Ranking):
    def __init__(self, grammar: GridGrammar, counts: MarkedCounts, size: int) -> None:
        """The table of ``counts`` must reach ``size``."""
        self._grammar, self._system, self._size = grammar, counts.system, size
        self._row = lru_cache(_MOST_ROWS_KEPT)(counts.by_marks)
        self._plans = plans(counts.system)
        self._fusions = {fusion.type: fusion for fusion in counts.system.fusions}
        self.count = self._ways(0, size, 0)

    def _ways(self, node: int, size: int, marks: int) -> int:
        row = self._row(node, size)
        return row[marks] if marks < len(row) else 0

    def _terms(self, number: int, size: int, marks: int) -> Iterator[tuple[Plan, int]]:
        return ((plan, self._ways(plan.node, size, marks)) for plan in self._plans[number])

    def _shares(self, node: int, size: int, marks: int) -> Iterator[tuple[tuple[int, int], int]]:
        """Yield each size and number of marks that the first factor of a product can have."""
        first, second = self._system.products[node]
        for share in (share_of_first(size, choice) for choice in range(size - 1)):
            if any(lefts := self._row(first, share)):
                rights = self._row(second, size - share)
                for some in range(max(0, marks + 1 - len(rights)), min(marks + 1, len(lefts))):
                    yield (share, some), lefts[some] * rights[marks - some]

    def _cuts(self, number: int, size: int, marks: int) -> Iterator[tuple[tuple[int, int], int]]:
        """Yield each number of points in the fused cell, with that in the marked or first twin."""
        _, fused, is_marked = self._fusions[number]
        for both, ways in enumerate(self._row(fused, size)):
            if not is_marked:
                yield from (((both, share), ways) for share in range(1, both))
            elif 0 < marks < both:
                yield (both, marks), ways

    def unrank(self, rank: int) -> Perm:
        return self._grammar.derive((0, self._size, (0, rank)), self._expand)

    def _expand(self, number: int, size: int, token: tuple[int, int]) -> tuple[Label, list[Part]]:
        marks, rank = token
        if number in self._fusions:
            (both, share), rank = _option_at(self._cuts(number, size, marks), rank)
            return (number, 0, share), [(self._fusions[number].fused, size, (both, rank))]
        plan, rank = _option_at(self._terms(number, size, marks), rank)
        parts: dict[int, Part] = {}
        size -= plan.point
        for node, first, second, index in plan.splits:
            (share, some), rank = _option_at(self._shares(node, size, marks), rank)
            size, marks = size - share, marks - some
            first_rank, rank = divmod(rank, self._ways(second, size, marks))
            parts[index] = first, share, (some, first_rank)
        if plan.parts:
            parts[plan.last] = plan.parts[plan.last], size, (marks, rank)
        return plan.label, [parts[index] for index in sorted(parts)]

    def rank(self, perm: Perm) -> int:
        steps = self._grammar.derivation(perm)
        # How much one step of the rank of each adds to the whole.
        rank, weights = 0, {0: 1}
        for step, ((number, choice, *cut), size, marks, factors) in enumerate(steps):
            weight = weights.pop(step)
            weights.update(dict.fromkeys(factors, weight))
            shares = [(steps[factor].size, steps[factor].marked) for factor in factors]
            if cut:
                rank += weight * _before(self._cuts(number, size, marks), (shares[0][1], cut[0]))
                continue
            plan = self._plans[number][choice]
            rank += weight * _before(self._terms(number, size, marks), plan)
            # A marked point is a last part.
            shares.append((1, 1))
            size -= plan.point
            for node, _, second, index in plan.splits:
                rank += weight * _before(self._shares(node, size, marks), shares[index])
                size, marks = size - shares[index][0], marks - shares[index][1]
                if index < len(factors):
                    weights[factors[index]] *= self._ways(second, size, marks)
        return rank
