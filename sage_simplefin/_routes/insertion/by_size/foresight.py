"""Trials at smaller sizes, which choose a direction and show when a size is out of reach."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import exp, log
from typing import NamedTuple, Protocol, TypeVar

from ...._support.permutations.basics import Perm
from ...._support.work.limits import TooLarge, check_time, limits
from ...._support.work.scheduler import Computation, Step, Task, race
from .. import costs
from ..states.states import distinct_directions
from ..words import DIRECTIONS
from .sweep import NoteCounts, Sweep, sweep

# Floating point ends soon after this power of e.
_HUGE = 600


class Forecast:
    """Bytes or work, which grow with the size, from a power to an exponential."""

    def __init__(self) -> None:
        self.trials: list[tuple[int, float]] = []

    @property
    def is_telling(self) -> bool:
        return (
            len(self.trials) > 1 and self.trials[-1][1] > self.trials[-2][1] > costs.TELLING_BYTES
        )

    def is_surely_below(self, held: float, size: int) -> bool:
        last, so_far = self.trials[-1] if self.trials else (size, 0)
        return (size - last) * log(costs.WORST_GROWTH) < log(held / max(1, so_far))

    def at(self, size: int, slowing: float) -> float:
        """Continue the last two trials, as a power if ``slowing`` is 1, and exponentially if 0."""

        def scale(size: int) -> float:
            return log(size) if slowing == 1 else float(size ** (1 - slowing))

        (earlier, before), (last, held) = self.trials[-2:]
        steps = (scale(size) - scale(last)) / (scale(last) - scale(earlier))
        return held * exp(min(_HUGE, steps * log(held / before)))

    def slowing(self) -> float:
        """Return how the growth has been slowing down, if three trials show it."""
        if len(self.trials) < 3:
            return 1
        (a, first), (b, second), (c, third) = self.trials[-3:]
        if not third > second > first > 0:
            return 1
        early, late = log(second / first) / (b - a), log(third / second) / (c - b)
        return min(1, max(0, log(early / late) / log((b + c) / (a + b))))

    def reach(self, held: float, size: int, slowing: float = 0) -> int:
        """Return the greatest size, up to ``size``, that should need no more than ``held``."""
        reached = self.trials[-1][0]
        while reached < size and self.at(reached + 1, slowing) <= held:
            reached += 1
        return reached


class Trials:
    """What one method has taken at some sizes."""

    def __init__(self, method: str) -> None:
        self._method, self.memory, self.work = method, Forecast(), Forecast()

    def add(self, size: int, held: float, work: float) -> None:
        self.memory.trials.append((size, held))
        self.work.trials.append((size, work))

    def take_back(self) -> int:
        """Forget the last trial, and return its size."""
        self.work.trials.pop()
        return self.memory.trials.pop()[0]

    def check_time(self, size: int) -> None:
        """Refuse a size that would take far too long, even if the work grew only like a power."""
        if self.work.is_telling and self.work.trials[-1][1] > costs.TELLING_WORK:
            work = self.work.at(size, 1) / costs.DOUBT_OF_TIME
            check_time(work, f"{self._method} to size {size:,}")

    def advice(self, size: int, slowing: float) -> int:
        """Return a smaller size that is within the limits of memory and time, with room to spare.

        It stays near the sizes that were tried, since the growth may change its pace further on.
        """
        last, _ = self.memory.trials[-1]
        if not (self.memory.is_telling and self.work.is_telling):
            return last
        size = min(size - 1, costs.FURTHEST_ADVICE * last)
        size = self.memory.reach(costs.SAFE_SHARE * 1e6 * limits.megabytes, size, slowing)
        return self.work.reach(costs.SAFE_SHARE_OF_TIME * 1e6 * limits.seconds, size, slowing)

    def check(self, size: int, slowing: float, cautious: float) -> None:
        """Refuse a size that would take too much memory. The advice has a ``cautious`` slowing."""
        if not self.memory.is_telling:
            return
        (last, held), expected = self.memory.trials[-1], self.memory.at(size, slowing) / 1e6
        if expected > costs.DOUBT * limits.megabytes:
            amount = f"about {float(f'{expected:.2g}'):,.0f} MB" if expected < 1e7 else "far more"
            raise TooLarge(
                f"{self._method} takes {held / 1e6:,.0f} MB at size {last:,}, and {amount} at "
                f"{size:,} (limits.megabytes is {limits.megabytes:,})"
            )._reaching(self.advice(size, cautious))


class Run(Protocol):
    direction: str
    # The most bytes that it has held at once.
    peak: int


_Run = TypeVar("_Run", bound=Run)


class _Winner(NamedTuple):
    direction: str
    peak: int
    work: int


class Tried:
    """The finished trials of one method. Counts to ever greater sizes all begin with the same."""

    def __init__(self) -> None:
        # Each with the work of its whole race, which is reported again.
        self._winners: dict[object, tuple[_Winner, int]] = {}

    def winner(
        self, run: Callable[[str, int], Task[Run]], directions: Sequence[str], size: int
    ) -> Task[_Winner]:
        key = size, tuple(directions), limits.megabytes
        if key in self._winners:
            yield Step("", self._winners[key][1])
        else:
            rivals = [Computation(partial(run, direction, size)) for direction in directions]
            found = yield from race(*rivals)
            work = rivals[directions.index(found.direction)].spent
            self._winners[key] = _Winner(found.direction, found.peak, work), len(rivals) * work
        return self._winners[key][0]


def cheapest_sweep(
    patterns: Sequence[Perm],
    size: int,
    keep: bool,
    note: NoteCounts | None = None,
    tried: Tried | None = None,
) -> Task[Sweep]:
    def run(direction: str, size: int) -> Task[Sweep]:
        return sweep(patterns, direction, size, keep, note)

    directions, first = distinct_directions(patterns, list(DIRECTIONS)), len(patterns[-1]) + 1
    return cheapest("counting by merged states", run, directions, first, size, tried)


def cheapest(
    method: str,
    run: Callable[[str, int], Task[_Run]],
    directions: Sequence[str],
    first: int,
    size: int,
    tried: Tried | None = None,
    prepare: Callable[[int], Task[object]] | None = None,
) -> Task[_Run]:
    """Run to ``size`` in the direction that is the cheapest at smaller sizes, from ``first`` on.

    What all the runs to one size share is done by ``prepare``, and is no part of their work.
    """
    trials, limit = Trials(method), 1e6 * limits.megabytes
    forecast, tried = trials.memory, tried or Tried()
    best, trial = directions[0], max(costs.FIRST_TRIAL, first)
    try:
        while trial < size:
            is_early = trial <= costs.CHOOSING_SHARE * size
            if forecast.is_telling:
                if forecast.at(size, 1) > costs.HOPELESS_FACTOR * limit:
                    break
                if forecast.at(trial, 0) > costs.TRIAL_SHARE * limit:
                    break
                if not is_early and forecast.at(size, 0) < limit:
                    break
            elif not is_early and forecast.is_surely_below(limit, size):
                break
            is_far = trial + costs.CHOOSING_GAP <= size
            is_open = is_early or (is_far and not forecast.is_telling)
            if prepare:
                yield from prepare(trial)
            winner = yield from tried.winner(run, directions if is_open else [best], trial)
            has_turned, best = winner.direction != best, winner.direction
            if has_turned and is_far and forecast.trials and winner.peak > costs.TELLING_BYTES:
                # Beside a trial in a worse direction, the growth would seem too slow.
                before = trials.take_back()
                again = yield from tried.winner(run, [best], before)
                trials.add(before, again.peak, again.work)
            trials.add(trial, winner.peak, winner.work)
            trials.check_time(size)
            # The states of odd and even sizes differ in kind, so the steps are even.
            trial += 2 * max(1, trial // 7)
        trials.check(size, forecast.slowing(), forecast.slowing() / 2)
        return (yield from run(best, size))
    except TooLarge as error:
        if not error._reach and forecast.trials:
            error._reaching(trials.advice(size, 0))
        raise
