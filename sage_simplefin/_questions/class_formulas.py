"""The formulas of a whole class, by whichever route describes it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from .._routes.descriptions import Descriptions
from .._series.formulas import Formulas
from .._series.models import algebra
from .._support.work.scheduler import Task
from .choice import required_series, rivals_of

if TYPE_CHECKING:
    from .._series.analysis.recurrence import Relation


class ClassFormulas(Formulas):
    def __init__(
        self,
        descriptions: Descriptions,
        held: Callable[[], list[int]] = list,
        algorithm: str | None = None,
    ) -> None:
        constant, self._has_patterns = descriptions.empty_count, bool(descriptions.patterns)
        model = partial(required_series, descriptions, algorithm=algorithm)
        rivals = partial(rivals_of, descriptions, algorithm=algorithm)
        keeper = descriptions.by_algorithm[algorithm] if algorithm else descriptions
        super().__init__(keeper, constant, model, rivals, held)

    def relation(self) -> Task[Relation]:
        with algebra():
            from .._series.analysis.recurrence import FACTORIALS
        return (yield from super().relation()) if self._has_patterns else FACTORIALS
