"""The formulas of the even members of a grammar: half the sum of all, and of all with signs."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...._series.counting import Counts
from ...._series.formulas import Formulas
from ...._series.grammars.grammar import Grammar
from ...._series.grammars.rules import Rule, Rules
from ...._series.grammars.system import System
from ...._series.models import SOLVING, GrammarModel, RuleSeries, Series, algebra
from ...._support.work.apart import apart
from ...._support.work.scheduler import Keeper, Task
from .parity import MINUS

if TYPE_CHECKING:
    from ...._series.analysis.residues import Terms
    from ...._series.solution import Solution


def _with_signs(rules: Rules) -> Counts:
    return Counts(System(rules, {MINUS: -1}))


def _after(rules: Rules, types: int, is_signed: bool) -> Rules:
    """Number the types after some others."""
    return tuple(
        tuple(
            Rule(label if is_signed else (), tuple([p + types for p in parts]), point)
            for label, parts, point in options
        )
        for options in rules
    )


class EvenModel(GrammarModel):
    """Its own system ranks and samples. It is solved by way of the two others."""

    is_solved_directly = False

    def __init__(self, grammar: Grammar, whole: Rules, signed: Rules) -> None:
        super().__init__(grammar)
        self._whole, self._signed, self._keeper = whole, signed, Keeper()

    def solve(self, constant: int) -> Task[Solution]:
        with algebra():
            from ...._series.solving.algebra import solve_in_tower, solved
        if self.is_finite():
            return super().solve(constant)
        first = 1 + len(self._signed)
        both = (Rule((), (1,)), Rule((), (first,)))
        twice = _with_signs(
            (both, *_after(self._signed, 1, True), *_after(self._whole, first, False))
        )
        return apart(SOLVING, lambda: solved(twice, solve_in_tower(twice), constant, 2), brief=True)

    def quick_terms(self) -> Task[Terms | None]:
        with algebra():
            from ...._series.analysis.signs import halved

        def whole(purpose: str) -> Task[Series]:
            yield from ()
            return RuleSeries(self._whole)

        if self.is_finite():
            return None
        terms = yield from Formulas(self._keeper, 0, whole).leading_terms()
        start = partial(
            apart, "the signed series", partial(halved, terms, _with_signs(self._signed)), True
        )
        return (yield from self._keeper.kept("halved", start).finish())
