"""The route by an automaton with one counter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ...._series.models import Followed, GrammarModel
from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm
from ...._support.work.scheduler import Task, budgeted
from ...descriptions import Descriptions, search_budget
from ..statistics.model import WordModel, of_words
from ..statistics.products import counter_product
from ..statistics.sources import CounterWords, Source
from ..words import DIRECTIONS
from .grammar import CounterGrammar
from .one_counter import CounterAutomaton, counter_from, find_counter


class CounterModel(GrammarModel, WordModel):
    grammar: CounterGrammar

    @classmethod
    def why_cannot_follow(cls, question: Question) -> str | None:
        return "it does not follow parity" if "even" in question.subsets else None

    def follow(self, question: Question) -> Task[Followed]:
        return _follow(self.grammar.automaton, question)

    def other_ways_to_follow(
        self, question: Question, basis: Sequence[Perm]
    ) -> list[Callable[[], Task[Followed]]]:
        """A statistic that needs a second counter from one side may need none from another."""

        def along(direction: str) -> Task[Followed]:
            search = budgeted(counter_from(basis, direction), search_budget(basis))
            return (yield from _follow((yield from search), question))

        own = self.grammar.automaton.direction
        return [partial(along, direction) for direction in DIRECTIONS if direction != own]

    def words(self) -> Source:
        return CounterWords(self.grammar.automaton)


def _follow(automaton: CounterAutomaton, question: Question) -> Task[Followed]:
    found = yield from counter_product(automaton, question)
    if question.statistics:
        return (yield from of_words(found, len(question.statistics)))
    product = CounterAutomaton(
        automaton.direction, found.level, found.moves(), found.phases, found.below
    )
    return CounterModel((yield from CounterGrammar.of(product)))


def find_counter_model(descriptions: Descriptions) -> Task[CounterModel]:
    basis = yield from descriptions.basis()
    automaton = yield from budgeted(find_counter(basis), search_budget(basis))
    return CounterModel((yield from CounterGrammar.of(automaton)))


def why_no_counters(descriptions: Descriptions) -> str | None:
    return "the encoding is regular" if descriptions.directions else None
