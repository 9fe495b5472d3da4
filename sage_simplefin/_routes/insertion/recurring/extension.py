"""Values for the states of a box, extended to all states by a recurrence."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Generic, TypeVar

from ..counters.cores import Counted

Value = TypeVar("Value")


class Extension(dict[Counted, Value], Generic[Value]):
    """``combine`` takes the values at ``order`` consecutive counters, and gives the next."""

    def __init__(
        self, box: dict[Counted, Value], order: int, combine: Callable[[tuple[Value, ...]], Value]
    ) -> None:
        super().__init__(box)
        self._order, self._combine = order, cache(combine)

    def __missing__(self, state: Counted) -> Value:
        if (greatest := max(state.counters, default=-1)) < self._order:
            raise KeyError(state)
        run = state.counters.index(greatest)
        earlier = [self[state.changed(run, back)] for back in range(-self._order, 0)]
        self[state] = self._combine(tuple(earlier))
        return self[state]
