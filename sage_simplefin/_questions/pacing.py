"""Counting for a given time, through ever greater sizes. The clock decides only how far it gets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf, log
from time import monotonic
from typing import Any

from .._routes.descriptions import Descriptions
from .._support.permutations.basics import Perm
from .._support.work.limits import OutOfTime, TooLarge
from .._support.work.scheduler import Task
from .enumerated import Enumerated

# Runs a task, for at most some seconds.
Run = Callable[[Task[Any], float], Any]

_FIRST_SIZE = 8
# The most of the time that goes to a search for a proof, and then of the rest to trying counters.
# Both wait until a size has taken the third share.
_PROOF_SHARE, _TRIAL_SHARE, _BEFORE_THE_TRIAL = 0.3, 0.25, 0.02
# Each size is to take so many times as long as the one before, while that leaves so many times as
# much. The last is to take this share of the time that is left.
_LONGER, _ROOM, _LAST_SHARE = 4, 6, 0.85
# Shorter timings tell nothing.
_TELLING_SECONDS = 0.02
# Only methods whose time is a power of the size get this far.
_POWERS_FROM = 45
# That power is at least the first with a model, and the second without. Work that is done only once
# can make it seem less.
_LEAST_POWERS = 2, 4
# A power is read from a size under this share of the last. Nearer timings differ mostly by noise.
_WELL_BELOW = 0.95
# Where an exponential growth has quickened, it is expected to do so again, by this share.
_RISE = 0.5
# Without timings, a size goes up by one, and one more for every so many.
_CAUTIOUS_SHARE = 30


def basis_within(descriptions: Descriptions, run: Run, seconds: float) -> Sequence[Perm]:
    """Return the basis or, if that takes too long, the given patterns, which include it."""
    with suppress(OutOfTime):
        basis: Sequence[Perm] = run(descriptions.basis(), seconds)
        return basis
    return descriptions.patterns


class Pacer:
    """One call, with its deadline. What it has begun, the next call goes on with.

    With ``seeks_proof``, it gives some time to a search that the caller has not made.
    """

    def __init__(
        self, known: Enumerated, run: Run, seconds: float, seeks_proof: bool = False
    ) -> None:
        self._known, self._run, self._seeks_proof = known, run, seeks_proof
        self._seconds, self._end = seconds, monotonic() + seconds
        # A limit has refused the size after this one.
        self._ceiling: float = inf
        self._has_tried_counters = self._do_counters_serve = False

    def left(self) -> float:
        return max(0.0, self._end - monotonic())

    @property
    def lacks_time(self) -> bool:
        """Tell whether more of it would count further."""
        return self._known.held_size() < self._ceiling

    def count_to(self, last: float = inf) -> None:
        while self.advance(last):
            pass

    def advance(self, last: float) -> bool:
        """Count to some further size up to ``last``. Tell whether time and limits allowed it."""
        known, reached = self._known, self._known.held_size()
        while self.left() and reached < (last := min(last, self._ceiling, known.last_size())):
            self._try_counters(reached)
            size, start = int(min(last, self._next_size(reached))), monotonic()
            try:
                self._run(known.counts(size), self.left())
                break
            except OutOfTime:
                break
            except TooLarge as error:
                # A size can be refused at once, and a smaller one may still fit.
                self._ceiling = max(error._reach, (reached + size) // 2)
                start = inf
            finally:
                if start < inf:
                    known.pace[size] = known.pace.get(size, 0.0) + monotonic() - start
                else:
                    known.pace.pop(size, None)
        return known.held_size() > reached

    def _try_counters(self, reached: int) -> None:
        is_slow = self._known.pace.get(reached, inf) > _BEFORE_THE_TRIAL * self._seconds
        if is_slow and reached >= _FIRST_SIZE and not self._has_tried_counters:
            self._has_tried_counters = True
            if self._seeks_proof:
                self._seek_proof()
            with suppress(OutOfTime):
                trial = self._known.prepare_long_counts()
                self._do_counters_serve = self._run(trial, _TRIAL_SHARE * self.left())

    def _seek_proof(self) -> None:
        """Left to the counts, the search would be taken for the cost of one size."""
        end = monotonic() + _PROOF_SHARE * self.left()
        with suppress(ValueError):
            self._run(self._known.descriptions.decided(), end - monotonic())
            self._run(self._known.formulas.model("counting"), max(0.0, end - monotonic()))

    def _next_size(self, reached: int) -> int:
        """Choose a size from the seconds that others have taken."""
        pace, has_model = self._known.pace, self._known.has_model_at_hand()
        if begun := [size for size in pace if size > reached]:
            return min(begun)
        if reached < _FIRST_SIZE:
            return _FIRST_SIZE
        if reached not in pace:
            # These counts came from another call, at a cost that is not known.
            return reached + 1 + reached // _CAUTIOUS_SHARE
        is_power = has_model or self._do_counters_serve or reached >= _POWERS_FROM
        # An exponential growth often quickens at small sizes, so the steps there are short.
        most = 2 * reached if is_power else reached + 1 + reached // 6
        if (seconds := pace[reached]) < _TELLING_SECONDS:
            return most
        wanted = _LONGER * seconds
        if _ROOM * wanted > self.left():
            wanted = _LAST_SHARE * self.left()
        below = _WELL_BELOW * reached if is_power else reached
        earlier = max([size for size in pace if size < below], default=1)
        least = _LEAST_POWERS[not has_model] * log(reached / earlier)
        growth = max(least, log(seconds / (pace.get(earlier) or seconds)))
        if not is_power:
            growth += _RISE * self._rise(earlier, reached) * (reached - earlier)
        # So many times the last step.
        steps = log(max(1, wanted / seconds)) / growth
        size = (
            reached * (reached / earlier) ** steps
            if is_power
            else reached + steps * (reached - earlier)
        )
        return max(reached + 1, min(most * (3 if has_model else 1), int(size)))

    def _rise(self, earlier: int, reached: int) -> float:
        """Return how much the growth with each size has quickened. At first, tables hide it."""
        pace = self._known.pace
        first = max([size for size in pace if size < earlier], default=0)
        if not (first and pace[first] and pace[earlier]):
            return 0
        late = log(pace[reached] / pace[earlier]) / (reached - earlier)
        return max(0, late - max(0, log(pace[earlier] / pace[first]) / (earlier - first)))
