"""A row of the table of routes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from .._series.models import Series
from .._support.work.limits import TooLarge
from .._support.work.scheduler import Computation, Step, Task
from .descriptions import Descriptions

_Found = TypeVar("_Found", bound=Series, covariant=True)


@dataclass(frozen=True, eq=False)
class Route(Generic[_Found]):
    # What a user gives as ``algorithm``, and what the messages say.
    algorithm: str
    name: str
    # What it builds. That class says whether it describes members, and what it can follow.
    kind: type[_Found]
    build: Callable[[Descriptions], Task[_Found]]
    # Why it cannot apply, if that is quickly seen.
    obstacle: Callable[[Descriptions], str | None] = lambda descriptions: None
    # Whether a theorem says that it succeeds. If not, it is a search, and may fail.
    is_promised: Callable[[Descriptions], bool] = lambda descriptions: False

    def model(self, descriptions: Descriptions) -> Computation[_Found]:
        return descriptions.kept(self.name, partial(self._start, descriptions))

    def _start(self, descriptions: Descriptions) -> Task[_Found]:
        if descriptions.saved and descriptions.saved.algorithm == self.algorithm:
            yield Step("", descriptions.saved.work)
            basis = yield from descriptions.basis()
            found: _Found = yield from self.kind.checked(descriptions.saved.data, basis)
            return found
        return (yield from self.build(descriptions))

    def attempt(self, descriptions: Descriptions) -> Task[_Found]:
        """Return what it finds, or refuse in one line that names it."""
        try:
            if reason := self.obstacle(descriptions):
                raise TooLarge(reason)
            return (yield from self.model(descriptions).finish())
        except TooLarge as error:
            raise TooLarge(self.says(error)) from None

    def says(self, reason: object) -> str:
        """Of the reasons of several directions, one will do."""
        return f"{self.name}: {str(reason).splitlines()[0]}"
