"""Computations that can be paused, and races between them.

Turns go by units of work, never by the clock. The winner of a race is the computation that
needs the least work in all, whatever was done before, so a seed always gives one result.
A lack of memory depends on what else is going on, so it may end such a race but never decides it.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from time import monotonic
from typing import Any, Generic, NamedTuple, TypeVar

from .limits import OutOfMemory, TooLarge, limits
from .memory import GAUGE, Gauge, Holder, Shortage, give_back, lack_of_memory

Result = TypeVar("Result")

# The work of one turn.
_TURN = 2_000


class Step(NamedTuple):
    """Some units of work, each of about a microsecond, and what to tell the user about them.

    A task yields a large step before it does the work, so that a rival can go first.
    """

    stage: str
    work: int
    # How many times over the work is likely to be repeated. A race pays it no heed.
    outlook: float = 1


Task = Generator[Step, None, Result]


class _Refusal(NamedTuple):
    reason: str
    # It holds under these limits or, if memory was lacking, during this one call.
    scope: tuple[float, ...] | Gauge | None
    reach: int = 0

    @property
    def is_passing(self) -> bool:
        return isinstance(self.scope, Gauge)


class Computation(Holder, Generic[Result]):
    """A task that is kept between calls, with its result once it has one.

    If an exception stops the task, it starts afresh at its next turn.
    """

    def __init__(self, start: Callable[[], Task[Result]]) -> None:
        self._start = start
        # Each with the work so far. One assignment stores both, whenever an interrupt comes.
        self._paused: tuple[Task[Result], int] | None = None
        self._finished: tuple[Result, int] | None = None
        self._refusal: _Refusal | None = None

    @property
    def done(self) -> bool:
        return self._finished is not None

    @property
    def result(self) -> Result:
        assert self._finished is not None
        return self._finished[0]

    @property
    def spent(self) -> int:
        latest = self._finished or self._paused
        return latest[1] if latest else 0

    @property
    def refusal(self) -> str | None:
        last = self._refusal
        return last.reason if last and last.scope in (limits._bounds(), GAUGE.get()) else None

    @property
    def is_paused(self) -> bool:
        return self._paused is not None

    def drop_out(self, reason: str) -> None:
        self._paused, self._refusal = None, _Refusal(reason, GAUGE.get())

    def take_turn(self) -> Step:
        """Do a little of the work, and return it as one step."""
        if not self._paused:
            self.grown = 0
        if not (gauge := GAUGE.get()):
            return self._advance()
        waiting = gauge.turn_to(self)
        try:
            return self._advance()
        finally:
            gauge.turn_to(waiting)
            if self.done:
                waiting.grown += self.grown

    def _advance(self) -> Step:
        task, spent = self._paused or (_started(self._start), 0)
        self._paused = self._refusal = None
        stage, outlook, before = self.stage, 1.0, spent
        try:
            while spent < before + _TURN:
                stage, work, outlook = next(task)
                # A step of no work must end the turn too, or a race inside would hold it.
                if not work:
                    break
                spent += work
        except StopIteration as end:
            self._finished = end.value, spent
        except MemoryError as error:
            if not GAUGE.get():
                raise
            self.drop_out(lack_of_memory(error, stage))
        except TooLarge as error:
            self._refusal = _Refusal(str(error), limits._bounds(), error._reach)
        else:
            self._paused = task, spent
        if self._refusal and self._refusal.is_passing:
            give_back()
        self.stage = stage
        return Step(stage, spent - before, outlook)

    def finish(self) -> Task[Result]:
        return race(self)


class Keeper:
    def __init__(self) -> None:
        self._computations: dict[object, Computation[Any]] = {}

    def kept(self, key: object, start: Callable[[], Task[Result]]) -> Computation[Result]:
        """Return the one computation with this key."""
        if key not in self._computations:
            self._computations[key] = Computation(start)
        return self._computations[key]


def _started(start: Callable[[], Task[Result]]) -> Task[Result]:
    """What makes a task may refuse at once, and that is then a refusal of its first turn."""
    return (yield from start())


def race(
    *rivals: Computation[Result], weight: float | None = None, unique: bool = False
) -> Task[Result]:
    """Return the result that takes the least work. Rivals that pass a limit drop out.

    The work reported is that of the winner times ``weight``, by default the number of rivals,
    even if they were under way before. So a race inside a race leaves the outer winner
    independent of history.

    If a rival lacks memory, the others go on only for an answer that is ``unique``. That changes
    the work reported, so no race for an order of members may wait for such a race.
    """
    weight = weight or len(rivals)
    reported, stage = 0, ""
    while True:
        last = min(_running(rivals, unique), key=lambda rival: rival.spent)
        level = last.spent
        yield Step(stage, max(0, int(weight * level) - reported))
        reported = max(reported, int(weight * level))
        # Another race may have moved it in the meantime.
        if last.spent == level and last.refusal is None:
            if last.done:
                return last.result
            stage = last.take_turn().stage or stage


def favour(rivals: Sequence[Computation[Result]]) -> Task[Result]:
    """Like ``race``, for new computations that can tell how far they are from their end."""
    expected = dict.fromkeys(rivals, 0.0)
    while True:
        best = min(_running(rivals), key=expected.__getitem__)
        stage, work, outlook = best.take_turn()
        yield Step(stage, work)
        if best.done:
            return best.result
        expected[best] = best.spent * outlook


def _running(
    rivals: Sequence[Computation[Result]], unique: bool = False
) -> list[Computation[Result]]:
    running = [rival for rival in rivals if rival.refusal is None]
    if len(running) == len(rivals):
        return running
    refusals = [rival._refusal for rival in rivals if rival._refusal and rival not in running]
    lacks = [refusal.reason for refusal in refusals if refusal.is_passing]
    if running and (unique or not lacks):
        return running
    # Where the rivals say how far they reach, only the best of them is of interest.
    best = max(refusals, key=lambda refusal: refusal.reach)
    reasons = [best.reason] if best.reach else [refusal.reason for refusal in refusals]
    message = "\n".join(dict.fromkeys(lacks if running else lacks + reasons))
    raise Shortage(message) if lacks else TooLarge(message)._reaching(best.reach)


def _adjusted(task: Task[Result], adjust: Callable[[Step], Step]) -> Task[Result]:
    while True:
        try:
            step = next(task)
        except StopIteration as end:
            result: Result = end.value
            return result
        yield adjust(step)


def handicapped(task: Task[Result], factor: int) -> Task[Result]:
    """Count the work of ``task`` several times over, so that it gets fewer turns."""
    return _adjusted(task, lambda step: Step(step.stage, factor * step.work))


def with_outlook(task: Task[Result], outlook: float) -> Task[Result]:
    return _adjusted(task, lambda step: Step(step.stage, step.work, outlook))


class Budget:
    """The work that may go into a search that need not end, in one task or in several."""

    def __init__(self, work: float, failure: str = "none found", foresight: float = 1) -> None:
        """Once the share ``foresight`` is spent, the outlook of a step can end the search too."""
        self._work, self._failure, self._foresight = work, failure, foresight
        self.spent = 0

    def spend_on(self, task: Task[Result]) -> Task[Result]:
        """Give up at a step that would pass the budget."""
        return _adjusted(task, self._charge)

    def _charge(self, step: Step) -> Step:
        self.spent += step.work
        foreseen = self.spent
        if self.spent > self._foresight * self._work:
            foreseen = max(foreseen, int(self.spent * step.outlook))
        if foreseen > self._work:
            raise TooLarge(f"{self._failure} (limits.search is {limits.search:,})")
        return step


def budgeted(task: Task[Result], work: float) -> Task[Result]:
    return Budget(work).spend_on(task)


def until(task: Task[Result], is_needless: Callable[[], bool], reason: str) -> Task[Result]:
    """Give up once something has been learnt. Only an answer that is unique may depend on that."""

    def check(step: Step) -> Step:
        if is_needless():
            raise TooLarge(reason)
        return step

    return _adjusted(task, check)


def for_at_most(task: Task[Result], seconds: float, reason: str) -> Task[Result]:
    """Give up once the task itself has taken that long. The same caution holds as for ``until``."""
    while seconds > 0:
        start = monotonic()
        try:
            step = next(task)
        except StopIteration as end:
            result: Result = end.value
            return result
        seconds -= monotonic() - start
        yield step
    raise TooLarge(reason)


def succeeds(task: Task[object]) -> Task[bool]:
    """Tell whether a task ends within the limits. A lack of memory tells nothing, and is raised."""
    try:
        yield from task
    except OutOfMemory:
        raise
    except TooLarge:
        return False
    return True


def complete(task: Task[Result], watch: Callable[[Step], Any] = lambda step: None) -> Result:
    """Run a task to its end. ``watch`` sees every step, and may raise to stop it."""
    while True:
        try:
            step = next(task)
        except StopIteration as end:
            result: Result = end.value
            return result
        watch(step)
