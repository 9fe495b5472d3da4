"""The counts and the formulas of the simples of one class: which method gives them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from math import factorial
from operator import ne
from typing import Any

from .._routes.descriptions import Descriptions
from .._series.formulas import Formulas
from .._series.inversion import InvertedSeries, can_invert, inverted_counts
from .._series.models import Series
from .._support.permutations.basics import Perm
from .._support.permutations.decomposition import is_simple
from .._support.work.limits import NoRoute, TooLarge, with_reasons
from .._support.work.scheduler import (
    Computation,
    Keeper,
    Step,
    Task,
    handicapped,
    race,
    succeeds,
    until,
)
from .._support.work.turns import in_turn
from . import handicaps
from .class_formulas import ClassFormulas
from .members import MembersBySize, Resumable
from .table import AUTOMATON, COUNTER, SimplesBySize

# New counts are compared with listing up to this size, and with so many of those that are held.
_LISTED_SIZE, _MOST_COMPARED = 7, 200
# Up to this size, n! is a good enough bound on the counts: it takes three moduli.
_BY_THE_FACTORIAL = 25
_Method = Callable[[], Task[list[Any]]]


class ClassSimples(Resumable):
    """The signed sum needs those of some subclasses too, which the ``whole`` class keeps."""

    def __init__(
        self,
        descriptions: Descriptions,
        lock: AbstractContextManager[object],
        members: MembersBySize,
        whole: ClassSimples | None = None,
    ) -> None:
        super().__init__()
        self._descriptions, self._lock, self._members = descriptions, lock, members
        self.methods = SimplesBySize(descriptions, lock)
        self._whole = whole
        self._subclasses: dict[tuple[Perm, ...], ClassSimples] = {}
        # The work on the formulas, by the algorithm that a user has named.
        self._keepers: dict[str | None, Keeper] = {}
        self.held: list[Any] = [0]

    def _subclass(self, basis: tuple[Perm, ...]) -> ClassSimples:
        if self._whole:
            return self._whole._subclass(basis)
        if basis not in self._subclasses:
            descriptions = Descriptions(basis)
            members = MembersBySize(descriptions, descriptions)
            self._subclasses[basis] = ClassSimples(descriptions, self._lock, members, self)
        return self._subclasses[basis]

    def _has_simple_basis(self) -> Task[bool]:
        return all(map(is_simple, (yield from self._descriptions.basis())))

    def all_counts(self) -> Task[list[int]]:
        return self.methods.all_counts()

    @property
    def has_quick_counts(self) -> bool:
        return self.methods.has_automaton or self._series(None).done

    def counts(self, size: int) -> Task[list[Any]]:
        """Return their numbers from size 0 to ``size``."""
        if size >= len(self.held):
            found = yield from self.resume("counts", size, partial(self._count, size))
            yield from self._compare(found)
            self.held = found
        return self.held[: size + 1]

    def _compare(self, found: list[Any]) -> Task[None]:
        listed = yield from self.methods.by_listing(min(len(found) - 1, _LISTED_SIZE))
        if any(any(map(ne, found, old)) for old in (listed, self.held[:_MOST_COMPARED])):
            raise ArithmeticError("two counts of the simples disagree; please report this")

    def _count(self, size: int) -> Task[list[Any]]:
        """Counts are unique, so they may depend on what is known."""
        methods = self.methods
        if methods.has_automaton:
            return methods.by_automaton(size)
        if self.has_quick_counts:
            return self.formulas_by(None).counts(size)
        if size <= handicaps.ONLY_LISTED_SIMPLES:
            return methods.by_listing(size)

        def late(handicap: int) -> Task[list[Any]]:
            yield Step("", handicaps.LISTING_SIMPLES_FIRST)
            return (yield from handicapped(self._by_signs(size), handicap))

        rivals, patience = [partial(methods.by_listing, size)], 1
        if methods.may_have_automaton:
            # It serves every size and gives the members too, but a subclass needs neither.
            doubt = handicaps.many_simples_handicap(size) if self._whole else 1
            patience = 1 if self._whole else handicaps.one_size_handicap(size)
            rivals.append(partial(_slowed, partial(methods.by_automaton, size), doubt))
        rivals.append(partial(late, patience))
        return race(*map(Computation, rivals), weight=1, unique=True)

    def _by_signs(self, size: int) -> Task[list[Any]]:
        """By the signed sum or, if every pattern is simple, by what it then comes to."""
        descriptions, methods = self._descriptions, self.methods
        solved = partial(self.formulas_by(None).counts, size)
        given = size, self._bound, self._subclass_counts
        rivals: list[tuple[_Method, int]]
        all_simple = yield from self._has_simple_basis()
        if all_simple and (can_invert() or not descriptions.patterns):
            rivals = [(partial(inverted_counts, self._members.counts, size), 1)]
            if descriptions.patterns:
                rivals.append((solved, handicaps.search_handicap(size)))
        else:
            states = self._members.states

            def swept() -> Task[list[Any]]:
                task = methods.by_merged_states(*given)
                return until(task, lambda: states.runs_are_bounded, "merged states are slower")

            # The tables of the merged states are made for each profile, so counters pay sooner.
            rivals = [(swept, handicaps.merged_states_handicap(size * 3 // 2))]
            if not descriptions.directions:
                tallied = partial(methods.by_counters, *given, states)
                rivals.append((tallied, handicaps.many_simples_handicap(size)))
            if not all_simple:
                rivals.append((solved, handicaps.many_simples_handicap(size)))
        slowed = [Computation(partial(_slowed, *rival)) for rival in rivals]
        return (yield from race(*slowed, weight=1, unique=True))

    def _subclass_counts(self, basis: tuple[Perm, ...], size: int) -> Task[list[Any]]:
        return self._subclass(basis).counts(size)

    def _bound(self, size: int) -> Task[int]:
        if self._whole:
            return (yield from self._whole._bound(size))
        if size > _BY_THE_FACTORIAL and (yield from succeeds(self._members.counts(size))):
            return max(map(int, (yield from self._members.counts(size))))
        return factorial(size)

    def formulas_by(self, algorithm: str | None) -> Formulas:
        def model(purpose: str) -> Task[Series]:
            try:
                return (yield from self._series(algorithm).finish())
            except TooLarge as error:
                advice = "try conjecture(), or counts()"
                if not algorithm and self._descriptions.is_known_algebraic():
                    raise TooLarge(
                        with_reasons(f"{purpose} is out of reach; {advice}", error)
                    ) from None
                headline = f"{purpose} needs a proof, and none was found; {advice}"
                raise NoRoute(with_reasons(headline, error)) from None

        return Formulas(self._keeper(algorithm), 0, model, held=lambda: self.held)

    def _keeper(self, algorithm: str | None) -> Keeper:
        return self._keepers.setdefault(algorithm, Keeper())

    def _series(self, algorithm: str | None) -> Computation[Series]:
        return self._keeper(algorithm).kept("series", partial(self._checked_series, algorithm))

    def _checked_series(self, algorithm: str | None) -> Task[Series]:
        series = yield from self._find_series(algorithm)
        yield from self._compare((yield from series.first_counts(_LISTED_SIZE, 0)))
        return series

    def _find_series(self, algorithm: str | None) -> Task[Series]:
        descriptions, methods = self._descriptions, self.methods
        if not descriptions.patterns:
            raise TooLarge("the simples of all permutations grow like n!, so they have no formula")
        yield descriptions.deciding
        signed = partial(methods.signed_series, lambda basis: self._subclass(basis)._descriptions)
        if not descriptions.why_infinite():
            is_named = algorithm == AUTOMATON.algorithm
            return (yield from methods.automaton_series() if is_named else signed())
        ways: list[Callable[[], Task[Series]]] = []
        if algorithm in (None, AUTOMATON.algorithm) and methods.may_have_automaton:
            ways.append(methods.automaton_series)
        if (yield from self._has_simple_basis()):
            ways.append(partial(_inverted, ClassFormulas(descriptions, algorithm=algorithm)))
        elif algorithm in (None, COUNTER.algorithm) and not descriptions.directions:
            ways.append(signed)
        if not ways:
            raise TooLarge("that algorithm does not describe the simples of this class")
        return (yield from in_turn(*ways, unique=True))


def _slowed(method: _Method, handicap: int) -> Task[list[Any]]:
    return handicapped(method(), handicap)


def _inverted(of_the_class: Formulas) -> Task[Series]:
    try:
        yield from of_the_class.model("the class")
    except NoRoute:
        raise TooLarge("they would follow from a proof for the class, which has none") from None
    return InvertedSeries(of_the_class)
