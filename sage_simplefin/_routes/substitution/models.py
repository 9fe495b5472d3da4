"""The routes whose grammars derive decomposition trees."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from ..._series.grammars.grammar import Grammar
from ..._series.grammars.rules import Rules
from ..._series.models import Followed, GrammarModel
from ..._series.statistics.question import Question
from ..._series.statistics.weighted.grammar import of_trees
from ..._support.permutations.basics import Perm
from ..._support.work.limits import TooLarge, limits
from ..._support.work.scheduler import Task
from ..descriptions import Descriptions
from ..insertion.simples.by_size import check_simples, simple_directions, simple_paths
from .inflating import Inflating
from .involutions import Involutions, build_involutions
from .meanings import meanings
from .specification import build_along, build_grammar
from .statistics.even import EvenModel
from .statistics.parity import even_members, signed_members
from .statistics.situations import in_situations


class TreeModel(GrammarModel):
    """Its rules inflate whole skeletons."""

    are_involutions = False

    def __init__(self, rules: Rules, direction: str | None = None) -> None:
        self._direction = direction
        super().__init__(self._grammar_of(rules))

    def _grammar_of(self, rules: Rules) -> Grammar:
        return Inflating(rules, self._direction)

    @classmethod
    def why_cannot_follow(cls, question: Question) -> str | None:
        return None

    def meanings(self, basis: Sequence[Perm]) -> Task[dict[int, str]]:
        if self._direction or self.are_involutions:
            return {}
        return (yield from meanings(basis, self.grammar.rules))

    def follow(self, question: Question) -> Task[Followed]:
        rules, local = self.grammar.rules, question.without("even", "involutions")
        if local.items:
            rules = yield from in_situations(rules, self._direction, local)
        is_even = "even" in question.subsets
        chosen = (yield from even_members(rules, self.are_involutions)) if is_even else rules
        if question.statistics:
            return (yield from of_trees(chosen, len(question.statistics)))
        if is_even:
            signed = yield from signed_members(rules, self.are_involutions)
            return EvenModel(self._grammar_of(chosen), rules, signed)
        return GrammarModel(self._grammar_of(chosen))


class InflationModel(TreeModel):
    """Its rules read the simple skeletons letter by letter."""

    @classmethod
    def why_cannot_follow(cls, question: Question) -> str | None:
        return "it does not follow parity" if "even" in question.subsets else None


class InvolutionModel(TreeModel):
    are_involutions = True

    def _grammar_of(self, rules: Rules) -> Grammar:
        return Involutions(rules)


def why_no_specification(descriptions: Descriptions) -> str | None:
    return "the simples are infinitely many" if descriptions.why_infinite() else None


def why_no_inflation(descriptions: Descriptions) -> str | None:
    if descriptions.directions:
        return "the encoding is regular"
    return None if simple_directions(descriptions) else "their slots are unbounded"


def _all_simples(descriptions: Descriptions) -> Task[list[Perm]]:
    levels = yield from descriptions.listed_simples.up_to(inf, limits.simples)
    simples = [simple for level in levels for simple in level]
    check_simples(len(simples), "at least ")
    return simples


def find_specification(descriptions: Descriptions) -> Task[TreeModel]:
    simples = yield from _all_simples(descriptions)
    return TreeModel((yield from build_grammar((yield from descriptions.basis()), simples)))


def find_inflation(descriptions: Descriptions) -> Task[InflationModel]:
    simples = (yield from simple_paths(descriptions).finish()).table
    rules = yield from build_along((yield from descriptions.basis()), simples)
    return InflationModel(rules, simples.direction)


def find_involutions(descriptions: Descriptions) -> Task[InvolutionModel]:
    """For a class that holds the inverses of its members."""
    yield descriptions.deciding
    if descriptions.why_infinite():
        raise TooLarge(
            "the involutions need finitely many simples in the class that also avoids the "
            "inverses of the basis"
        )
    simples = yield from _all_simples(descriptions)
    return InvolutionModel(
        (yield from build_involutions((yield from descriptions.basis()), simples))
    )
