"""What is known about one question, at all sizes."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any

from ..._series import costs
from ..._series.formulas import Formulas
from ..._series.statistics.question import Distribution, Question
from ..._support.work.limits import check_memory
from ..._support.work.scheduler import Task
from ..enumerations import Enumerations
from .by_size import RefinedBySize, Rows
from .following import RefinedRoutes


class Refinement:
    def __init__(self, known: Enumerations, question: Question) -> None:
        self.known, self.question = known, question
        self.descriptions, self.lock = known.descriptions, known.lock
        self._by_patterns: dict[int, RefinedBySize] = {}
        self._named: dict[str, RefinedRoutes] = {}
        self._rows: dict[int, Distribution] = {}

    @property
    def routes(self) -> RefinedRoutes:
        """Those of the class with all its patterns."""
        return self._at(max(map(len, self.descriptions.patterns), default=0)).routes

    def routes_by(self, algorithm: str | None) -> RefinedRoutes:
        if algorithm and algorithm not in self._named:
            self._named[algorithm] = RefinedRoutes(self.descriptions, self.question, algorithm)
        return self._named[algorithm] if algorithm else self.routes

    def findings(self) -> dict[str, Any]:
        """A function may have changed by the time that it is loaded, so its rows are not saved."""
        rows = {
            size: {tuple(map(int, weight)): int(count) for weight, count in row.items()}
            for size, row in dict(self._rows).items()
        }
        return {"rows": rows} if rows and self.question.is_named else {}

    def restore(self, findings: dict[str, Any]) -> None:
        self._rows |= findings["rows"]

    def _at(self, size: int) -> RefinedBySize:
        kept = len(self.known.up_to(size).descriptions.patterns)
        if kept not in self._by_patterns:
            self._by_patterns[kept] = RefinedBySize(self.known, size, self.question)
        return self._by_patterns[kept]

    def _formulas_at(self, size: int) -> Formulas | None:
        """Return those that give the counts of a subset."""
        return None

    def _check(self, rows: Rows) -> Task[None]:
        """Raise an error if some new rows contradict what else is known."""
        yield from ()

    @property
    def _of_the_empty_one(self) -> Distribution:
        is_counted = self.descriptions.empty_count and not self.question.chosen
        weight = self.question.weigh(()) if is_counted else None
        return {} if weight is None else {weight: 1}

    def distributions(self, sizes: Sequence[int]) -> Task[list[Distribution]]:
        """For sizes in increasing order."""
        # The length of a huge range overflows.
        check_memory(
            costs.list_bytes(8 * (sizes[-1] - sizes[0])), f"the rows to size {sizes[-1]:,}"
        )
        longest = inf if self.known.size_bound is None else self.known.size_bound
        if not sizes[0]:
            self._rows[0] = self._of_the_empty_one
        if sizes[0] <= longest + 1 <= sizes[-1]:
            self._rows[int(longest) + 1] = {}
        missing = [size for size in sizes if size not in self._rows and size <= longest]
        while missing:
            size = missing[-1]
            if self.question.has_room_at(size) and (yield from self.known.has_size(size)):
                rows = yield from self._at(size).rows(missing, self._formulas_at(size))
                yield from self._check(rows)
                self._rows |= rows
            else:
                self._rows[size] = {}
            missing = [size for size in missing if size not in self._rows]
        return [self._rows.get(size, {}) for size in sizes]
