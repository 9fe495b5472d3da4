"""Counting for a given time, with the counts ready for Sage when it ends."""

from __future__ import annotations

from math import inf, sqrt
from typing import Any

from sage.rings.integer_ring import ZZ

from ..._questions.enumerated import Enumerated
from ..._questions.pacing import Pacer, Run
from ..._support.work.scheduler import Task
from ..glue.conversions import bytes_of

# So many counts are converted between two looks at the clock. Fewer are always returned whole.
_CONVERTED_AT_ONCE = 500
# A step may begin again from size 0, so it must have room for this many times the size.
_LEAST_ROOM = 1.1


def held_counts(known: Enumerated, run: Run) -> list[Any]:
    """Return the integers that are held, of whichever type, and no copies."""
    return list(run(known.counts(int(min(known.held_size(), known.last_size()))), inf))


class TimedCounts(Pacer):
    """Counts for some seconds, or until the counts fill about ``most_bytes``.

    Converting huge counts for Sage takes as long as finding them, so it is paced with them.
    """

    def __init__(self, known: Enumerated, run: Run, seconds: float, most_bytes: float) -> None:
        super().__init__(known, self._run_and_convert, seconds, seeks_proof=True)
        self._plain_run, self._most_bytes = run, most_bytes
        self._converted = list(map(ZZ, held_counts(self._known, self._plain_run)))

    def advance(self, last: float) -> bool:
        # Their memory grows about as the square of the size, or more slowly.
        room = sqrt(self._most_bytes / bytes_of(self._converted))
        return room > _LEAST_ROOM and super().advance(min(last, room * len(self._converted)))

    def so_far(self) -> list[Any]:
        self._convert()
        return self._converted[: len(held_counts(self._known, self._plain_run))]

    def _run_and_convert(self, task: Task[Any], seconds: float) -> Any:
        result = self._plain_run(task, seconds)
        self._convert()
        return result

    def _convert(self) -> None:
        counts = held_counts(self._known, self._plain_run)
        for first in range(len(self._converted), len(counts), _CONVERTED_AT_ONCE):
            self._converted += map(ZZ, counts[first : first + _CONVERTED_AT_ONCE])
            if not self.left():
                break
