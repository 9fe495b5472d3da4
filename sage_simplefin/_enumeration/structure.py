"""What has been computed about one class, and the choice of a method for each question."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._automata.limits import DEFAULT_MAX_STATES
from .._decision.decide import decide
from .._decision.evidence import Evidence, Stoppers, name_witness
from .._permutations.basics import Perm
from .._permutations.containment import minimal_patterns
from .counting import Counts
from .insertion import MAX_SIZE, MAX_STORED, Level, TooManyMembers
from .simples import Simples
from .specification import build_grammar
from .system import System
from .work import Report, silent

if TYPE_CHECKING:
    from .algebra import Solution

# Up to this size members are listed, whatever a specification would cost.
_LISTED_SIZE = 8


class _Listed(Exception):
    """Listing reached the size wanted before the specification was ready."""


class Structure:
    """Each result is stored only when it is whole, so an interruption loses nothing else."""

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self.patterns = patterns
        self.simples = Simples(patterns)
        self._counts: Counts | None = None
        self._solution: Solution | None = None
        self._growth_rate: Any = None
        self._level: Level | None = None
        self._truncated: Structure | None = None
        self._listed_counts = {0: int(() not in patterns)}

    @cached_property
    def basis(self) -> tuple[Perm, ...]:
        return minimal_patterns(self.patterns)

    @cached_property
    def evidence(self) -> Evidence:
        return decide(self.patterns, "sat", DEFAULT_MAX_STATES)

    def why_infinite(self) -> str | None:
        if isinstance(self.evidence, Stoppers):
            return None
        return f"this class has infinitely many simples: it holds all {name_witness(self.evidence)}"

    def specified(self, purpose: str, report: Report = silent) -> Counts:
        """Return the specification with its counts, or refuse in the name of ``purpose``."""
        if self._counts is None:
            if reason := self.why_infinite():
                raise ValueError(f"{purpose} needs finitely many simple permutations, but {reason}")
            simples = list(self.simples.iterate(report))
            self._counts = Counts(System(build_grammar(self.basis, simples, report)))
        return self._counts

    def counts(self, size: int, report: Report = silent) -> list[Any]:
        if size not in self._listed_counts and self._counts is None:
            if easier := self._easier(size):
                return easier.counts(size, report)
            if self.why_infinite():
                self._listed(size, report)
            elif size <= MAX_SIZE:
                self._race(size, report)
            else:
                self.specified("counting", report)
        if size in self._listed_counts or self._counts is None:
            return [self._listed_counts[n] for n in range(size + 1)]
        return [self._listed_counts[0], *self._counts.series(0, size, report)[1:]]

    def _easier(self, size: int) -> Structure | None:
        """Return the class without the patterns longer than ``size``, if it has a specification.

        It has the same members up to that size, and long patterns are what make one large.
        """
        kept = [pattern for pattern in self.patterns if len(pattern) <= size]
        if size <= _LISTED_SIZE or len(kept) == len(self.patterns):
            return None
        if self._truncated is None or self._truncated.patterns != kept:
            self._truncated = Structure(kept)
        return None if self._truncated.why_infinite() else self._truncated

    def _race(self, size: int, report: Report) -> None:
        """Share the work between the specification and listing, until one has the count.

        A class can have finitely many simples and still far too many to find.
        """
        credit = 0

        def alternate(stage: str, work: int) -> None:
            nonlocal credit
            report(stage, work)
            credit += work
            level = self._level or self._listed(1, report)
            while level.size < size and 5 * level.count <= min(credit, MAX_STORED):
                credit -= 5 * level.count
                level = self._listed(level.size + 1, report)
            if level.size >= size:
                raise _Listed

        with suppress(_Listed):
            self.specified("counting", alternate)

    def _listed(self, size: int, report: Report) -> Level:
        try:
            if size > MAX_SIZE:
                raise TooManyMembers
            level = self._level
            if level is None or level.size > size:
                level = Level.first(self.patterns)
            while True:
                self._listed_counts[level.size] = level.count
                self._level = level
                if level.size == size:
                    return level
                level = level.next(report)
        except TooManyMembers:
            raise ValueError(
                f"size {size} has too many members to list, and any other method needs finitely "
                f"many simple permutations, but {self.why_infinite()}"
            ) from None

    def ranking(self, size: int) -> tuple[int, Callable[[int], Perm]]:
        """Return the number of members of a size, and a bijection from ranks to them.

        The method depends on the class and the size alone, so a seed always gives one result.
        """
        if not size:
            return self._listed_counts[0], lambda rank: ()
        if easier := self._easier(size):
            return easier.ranking(size)
        if size <= _LISTED_SIZE or self.why_infinite():
            level = self._listed(size, silent)
            return level.count, level.unrank
        counts = self.specified("sampling")
        return counts.series(0, size)[size], lambda rank: counts.unrank(size, rank)

    def solution(self, purpose: str, report: Report = silent) -> Solution:
        if self._solution is None:
            counts = self.specified(purpose, report)
            from .algebra import solve

            self._solution = solve(counts, self._listed_counts[0], report)
        return self._solution

    def growth_rate(self, report: Report = silent) -> Any:
        if self._growth_rate is None:
            system = self.specified("the growth rate", report).system
            from .growth import growth_rate

            self._growth_rate = growth_rate(
                system, self.solution("the growth rate", report), report
            )
        return self._growth_rate
