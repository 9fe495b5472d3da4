"""What a class and a subset of one have in common."""

from __future__ import annotations

from math import inf
from typing import Any

from .._questions.enumerated import Enumerated
from .._series.sampling.ranking import Ranking
from .._support.permutations.basics import Perm
from .._support.work.progress import run
from .._support.work.scheduler import Result, Task
from .storage import Stored


class Counted(Stored):
    """A set of permutations with counts by size. The methods of a class or a subset build on it."""

    _known: Enumerated

    def _run(
        self, task: Task[Result], progress: bool | None = None, seconds: float = inf
    ) -> Result:
        """Run a task on what is known, which only one thread may do at a time."""
        with self._known.lock:
            return run(task, progress, seconds)

    def _run_for(self, task: Task[Result], seconds: float, progress: bool | None = None) -> Result:
        """For one part of a call. One ``watched`` around all the parts limits their memory."""
        return self._run(task, progress, seconds)

    def _findings(self) -> dict[str, Any]:
        return self._known.findings()

    def __setstate__(self, findings: dict[str, Any]) -> None:
        self._known.restore(findings)

    def _ranking(self, size: int) -> Ranking:
        return self._run(self._known.ranking(size))

    def _basis(self) -> tuple[Perm, ...]:
        """Return that of the class."""
        return self._run(self._known.descriptions.basis())

    def _holds(self, perm: Perm) -> bool:
        raise NotImplementedError

    def _latex_(self) -> str:
        raise NotImplementedError

    def _is_finite(self, purpose: str, progress: bool | None = None) -> bool:
        """If that takes a route, a refusal names the purpose."""
        raise NotImplementedError

    def _is_known_polynomial(self) -> bool | None:
        """Return ``None`` if only the generating function can tell."""
        return None

    def _drawn_from_all(self) -> Any:
        """Return a member of any size, or say that a size is needed."""
        raise NotImplementedError

    def _obvious_member(self, size: int) -> Perm | None:
        return None
