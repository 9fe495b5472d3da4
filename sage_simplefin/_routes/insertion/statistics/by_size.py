"""A distribution or a subset of any class at one size, by states from the cheapest side."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm
from ...._support.permutations.mesh import Mesh, image
from ...._support.work.limits import limits
from ...._support.work.scheduler import Budget, Computation, Task, race
from ...descriptions import Descriptions
from ..by_size.foresight import Tried, cheapest
from ..regular.model import AutomatonModel, automaton_of
from ..regular.paths import Paths
from ..regular.table import Table
from ..words import DIRECTIONS
from .model import check_layers
from .occurrences import RestWords
from .ranks import PathRanking
from .sources import STAGE, AllWords, CoreWords, MergedWords, Source, TableWords
from .sums import Run


def _distinct_directions(basis: Sequence[Perm], question: Question) -> list[str]:
    """Leave out those in which a question about patterns alone looks as it does in another."""
    if question.features:
        return list(DIRECTIONS)
    roles = [(Mesh(perm, frozenset()), 0) for perm in basis] + [*question.conditions]
    roles += [(mesh, -1) for mesh in (*question.patterns, *question.chosen)]
    looks: dict[object, str] = {}
    for direction, symmetry in DIRECTIONS.items():
        turned = frozenset((image(mesh, symmetry), role) for mesh, role in roles)
        mirrored = frozenset((image(mesh, "reverse"), role) for mesh, role in turned)
        looks.setdefault(frozenset([turned, mirrored]), direction)
    return list(looks.values())


class WordsBySize:
    """Its methods give the distributions up to a size or, with ``ranks``, the ranking of a subset.

    ``most`` bounds the number of members of each size up to a given one.
    """

    def __init__(
        self,
        descriptions: Descriptions,
        question: Question,
        most: Callable[[int], Task[int]],
        ranks: bool,
    ) -> None:
        self._descriptions, self._question = descriptions, question
        self._most, self._ranks = most, ranks
        self._tried: dict[str, Tried] = defaultdict(Tried)

    def by_merged_states(self, size: int) -> Task[Any]:
        kind = MergedWords if self._descriptions.patterns else AllWords
        return self._along("merged states", kind.of, list(DIRECTIONS), size)

    def by_rests(self, size: int) -> Task[Any]:
        """The basis has rests too. So a state is made only if it is needed, and more are alike."""

        def source(basis: Sequence[Perm], direction: str, size: int) -> Task[Source]:
            return RestWords(
                (yield from AllWords.of(basis, direction, size)), basis, self._question
            )

        directions = _distinct_directions(self._descriptions.patterns, self._question)
        return (yield from self._along("rests", source, directions, size))

    def by_counters(self, size: int) -> Task[Any]:
        return self._along("counters", CoreWords.of, list(DIRECTIONS), size)

    def by_automaton(self, size: int) -> Task[Any]:
        """For a regular encoding."""

        def source(basis: Sequence[Perm], direction: str, size: int) -> Task[Source]:
            words = TableWords((yield from automaton_of(self._descriptions, direction)))
            return RestWords(words, (), self._question) if self._question.patterns else words

        return self._along("automaton", source, self._descriptions.directions, size)

    @staticmethod
    def model(descriptions: Descriptions, question: Question) -> Task[AutomatonModel]:
        """Return an automaton of the members that meet the conditions of a question.

        With a regular encoding it is finite. Otherwise this is a search.
        """
        conditions, basis = Question((), question.conditions), (yield from descriptions.basis())

        def along(direction: str) -> Task[Table]:
            if not descriptions.directions:
                return (yield from RestWords(AllWords(direction), basis, conditions).automaton())
            words = TableWords((yield from automaton_of(descriptions, direction)))
            return (yield from RestWords(words, (), conditions).automaton())

        directions = descriptions.directions or _distinct_directions(basis, conditions)
        search = race(*(Computation(partial(along, direction)) for direction in directions))
        if not descriptions.directions:
            failure = "the states of the occurrences keep coming"
            search = Budget(limits.search, failure).spend_on(search)
        return AutomatonModel((yield from Paths.of((yield from search))))

    def _along(
        self, method: str, make: Callable[..., Task[Source]], directions: Sequence[str], size: int
    ) -> Task[Any]:
        check_layers(size)
        basis = yield from self._descriptions.basis()

        def run(direction: str, size: int) -> Task[Any]:
            source = yield from make(basis, direction, size)
            if self._ranks:
                return (yield from PathRanking(source, self._question, size).run())
            return (
                yield from Run(source, self._question, size, (yield from self._most(size))).run()
            )

        first = max(map(len, [*basis, *(p.perm for p in self._question.patterns)]), default=0) + 1
        prepare = None if self._ranks else self._most
        found = yield from cheapest(
            STAGE, run, directions, first, size, self._tried[method], prepare
        )
        return found if self._ranks else found.rows
