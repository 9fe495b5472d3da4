"""The route by the insertion automaton, for a class whose encoding is regular."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ...._series.grammars.rules import POINT, Rule, Rules
from ...._series.grammars.system import System
from ...._series.models import (
    BRIEF_DEGREE,
    SOLVING,
    Bounds,
    FindRate,
    FindRelation,
    Followed,
    algebra,
)
from ...._series.sampling.bounds import Draw
from ...._series.sampling.ranking import Ranking
from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm
from ...._support.work.apart import apart
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Step, Task, handicapped
from ...descriptions import Descriptions
from .. import costs
from ..ranks import table_ranking
from ..statistics.model import WordModel, of_words
from ..statistics.products import table_product
from ..statistics.sources import Source, TableWords
from ..words import configuration
from . import bounds
from .automaton import FINAL, cheapest_automaton
from .paths import Paths
from .table import START, Table, minimize, trim

if TYPE_CHECKING:
    from ...._series.sampling.boltzmann import Sampler
    from ...._series.solution import Solution


class AutomatonModel(WordModel):
    def __init__(self, paths: Paths) -> None:
        self.paths = paths

    @classmethod
    def why_cannot_follow(cls, question: Question) -> str | None:
        return None

    def follow(self, question: Question) -> Task[Followed]:
        found = yield from table_product(self.paths.table, question)
        if question.statistics:
            return (yield from of_words(found, len(question.statistics)))
        table = trim(Table(self.paths.table.direction, found.moves(), FINAL))
        return AutomatonModel((yield from Paths.of((yield from minimize(table)))))

    def words(self) -> Source:
        return TableWords(self.paths.table)

    def system(self) -> System:
        transfer = self.paths.transfer
        rows = [row for state, row in enumerate(transfer.rows()) if state != transfer.final]

        def rule(target: int) -> Rule:
            part = target - (target > transfer.final)
            return POINT if target == transfer.final else Rule((), (part,), True)

        return System(tuple(tuple(map(rule, row)) for row in rows))

    def meanings(self, basis: Sequence[Perm]) -> Task[dict[int, str]]:
        (direction, moves, _), transfer = self.paths.table, self.paths.transfer
        words: dict[int, list[int]] = {START: []}
        found: dict[int, str] = {}
        queue = [START]
        for state in queue:
            yield Step("describing the states", len(moves[state]) * len(words[state]))
            merged = transfer.merged[state]
            if merged != transfer.final and (number := merged - (merged > transfer.final)):
                slots = f"{configuration(words[state])}, read from the {direction}"
                found.setdefault(number, f"the ways to fill the slots of {slots}")
            for letter, target in moves[state].items():
                if target not in words:
                    words[target] = [*words[state], letter]
                    queue.append(target)
        return found

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        return [constant, *(yield from self.paths.counts(size))[1:]]

    def solve(self, constant: int) -> Task[Solution]:
        with algebra():
            from ...._series.solution import Solution
        quotient = yield from self.paths.quotient.finish()
        reduce = partial(Solution.of_quotient, *quotient, constant)
        return (yield from apart(SOLVING, reduce, len(quotient.denominator) <= BRIEF_DEGREE))

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        raise TooLarge("the growth rate of an automaton comes from its generating function")

    def ranking(self, size: int) -> Task[Ranking]:
        yield from self.paths.reach(size)
        return table_ranking(self.paths, size)

    def exact_sampler(self, size: int) -> Task[Draw]:
        return bounds.automaton_sampler(self.paths, size)

    def boltzmann_sampler(self, size: int, rate: FindRate) -> Task[Sampler]:
        with algebra():
            from .boltzmann import automaton_sampler
        _, high = yield from rate()
        return (yield from automaton_sampler(self.paths, 1 / high, size))


def why_not_regular(descriptions: Descriptions) -> str | None:
    return None if descriptions.directions else "the encoding is regular in no direction"


def automaton_of(descriptions: Descriptions, direction: str | None = None) -> Task[Table]:
    """Return the minimal automaton in a regular direction, by default the cheapest."""

    def build() -> Task[Table]:
        directions = [direction] if direction else descriptions.directions
        return (yield from cheapest_automaton((yield from descriptions.basis()), directions))

    return descriptions.kept(("automaton", direction), build).finish()


def find_automaton(descriptions: Descriptions) -> Task[AutomatonModel]:
    table = yield from handicapped(automaton_of(descriptions), costs.of_basis(descriptions.points))
    return AutomatonModel((yield from Paths.of(table)))


def weighted_series(rules: Rules) -> Task[AutomatonModel]:
    """For rules that are each a point and at most one part. Its letters stand for nothing."""
    moves = [dict(enumerate((*rule.parts, len(rules))[0] for rule in options)) for options in rules]
    return AutomatonModel((yield from Paths.of(Table("bottom", [*moves, {}], len(rules)))))
