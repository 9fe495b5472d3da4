"""The counts, rankings and samplers of one class, for each size."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from math import inf
from threading import RLock
from typing import Any, NamedTuple

from .._routes.descriptions import Descriptions, Saved
from .._series import costs
from .._series.models import Model
from .._series.sampling.bounds import Draw
from .._series.sampling.ranking import Ranking
from .._series.sampling.shuffling import by_shuffling
from .._support.permutations.basics import Perm, size_bound
from .._support.work.limits import check_memory
from .._support.work.scheduler import Task, succeeds
from .choice import chosen_model, model_at_hand, series_at_hand, to_save
from .class_formulas import ClassFormulas
from .enumerated import Enumerated, size_ahead
from .members import MembersBySize
from .simples import ClassSimples

# New counts are compared with no more of the old ones than these.
_MOST_COMPARED = 200


class Shortened(NamedTuple):
    descriptions: Descriptions
    members: MembersBySize
    simples: ClassSimples


class Enumerations(Enumerated):
    """The parts are made when first used, since most classes are only decided."""

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self.descriptions = Descriptions(patterns)
        self.lock = RLock()
        self._by_size: dict[int, Shortened] = {}
        self._counts: list[Any] = [self.descriptions.empty_count]
        self.pace = {}
        self.size_bound = size_bound(patterns)

    def formulas_by(self, algorithm: str | None) -> ClassFormulas:
        return ClassFormulas(self.descriptions, self.held_counts, algorithm)

    def has_model_at_hand(self) -> bool:
        return model_at_hand(self.descriptions) is not None

    def up_to(self, size: int) -> Shortened:
        """Return the class without the patterns that are longer than ``size``.

        It has the same members up to that size, and long patterns are what make one large.
        """
        patterns = self.descriptions.patterns
        kept = bisect(patterns, size, key=len)
        if kept not in self._by_size:
            shorter = self.descriptions if kept == len(patterns) else Descriptions(patterns[:kept])
            members = MembersBySize(shorter, self.descriptions)
            simples = ClassSimples(shorter, self.lock, members)
            self._by_size[kept] = Shortened(shorter, members, simples)
        return self._by_size[kept]

    def counts(self, size: int) -> Task[list[Any]]:
        check_memory(costs.list_bytes(size), f"the counts to size {size:,}")
        reach = size if self.size_bound is None else min(size, self.size_bound)
        if self.held_size() < reach and self._counts[-1]:
            held = self._counts[:_MOST_COMPARED]
            found = yield from self.up_to(reach).members.counts(reach)
            if found[: len(held)] != held:
                raise ArithmeticError("two ways of counting disagree; please report this")
            self._counts = found
        if size > reach and len(self._counts) == reach + 1 and self._counts[-1]:
            self._counts = [*self._counts, 0]
        return self._counts[: size + 1] + [0] * (size + 1 - len(self._counts))

    def held_size(self) -> int:
        """A run that was stopped has left the counts of the sizes that it had passed."""
        for shortened in list(self._by_size.values()):
            if len(found := shortened.members.states.partial_counts()) > len(self._counts):
                self._counts = list(found)
        return len(self._counts) - 1

    def held_counts(self) -> list[int]:
        size = self.held_size()
        return list(map(int, self._counts[: size + 1]))

    def findings(self) -> dict[str, Any]:
        counts, proof = self.held_counts(), to_save(self.descriptions)
        return {"counts": counts, "proof": proof and tuple(proof)} if counts[1:] or proof else {}

    def restore(self, findings: dict[str, Any]) -> None:
        self._counts = list(findings["counts"])
        self.descriptions.saved = findings["proof"] and Saved(*findings["proof"])

    def last_size(self) -> float:
        if not self._counts[-1]:
            return self._counts.index(0)
        return inf if self.size_bound is None else self.size_bound + 1

    def prepare_long_counts(self) -> Task[bool]:
        patterns = self.descriptions.patterns
        if not patterns or self.descriptions.directions or series_at_hand(self.descriptions):
            return False
        return (yield from succeeds(self.up_to(len(patterns[-1])).members.states.try_counters()))

    def count(self, size: int) -> Task[Any]:
        if self.size_bound is not None and size > self.size_bound:
            return 0
        if size >= len(self._counts):
            is_next = size == len(self._counts) and series_at_hand(self.descriptions)
            yield from self.counts(size_ahead(size) if is_next else size)
        return self._counts[size] if size < len(self._counts) else 0

    def has_size(self, size: int) -> Task[bool]:
        """An infinite class has a monotone member of every size."""
        return self.size_bound is None or bool((yield from self.count(size)))

    def all_counts(self) -> Task[list[Any]]:
        """Return the numbers of members of each size of a finite class, up to the longest."""
        size = 8
        while (counts := (yield from self.counts(size)))[-1]:
            size *= 2
        return counts[: counts.index(0)]

    def _at(self, size: int) -> MembersBySize:
        return self.up_to(size).members

    def _model_at(self, size: int) -> Task[Model]:
        return chosen_model(self.up_to(size).descriptions)

    def _formulas_at(self, size: int) -> ClassFormulas:
        return ClassFormulas(self.up_to(size).descriptions)

    def _size_bound_at(self, size: int) -> float:
        if not self._counts[-1]:
            return self._counts.index(0)
        return inf if self.size_bound is None else self.size_bound

    def _class_has_size(self, size: int) -> Task[bool]:
        return self.has_size(size)

    @property
    def simples(self) -> ClassSimples:
        """Those of the class with all its patterns."""
        return self.up_to(max(map(len, self.descriptions.patterns), default=0)).simples

    def simple_counts(self, size: int) -> Task[list[int]]:
        check_memory(costs.list_bytes(size), "the numbers of simples")
        simples = self.simples if self.simples.has_quick_counts else self.up_to(size).simples
        return simples.counts(size)

    def simple_ranking(self, size: int) -> Task[Ranking]:
        return self.up_to(size).simples.methods.ranking(size)

    def sampler(self, size: int) -> Task[Draw]:
        if size and not self.up_to(size).descriptions.patterns:
            return by_shuffling((), size)
        return (yield from super().sampler(size))
