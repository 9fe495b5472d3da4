"""Running a task for a user: within the limits of time and memory, and not in silence."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from contextvars import copy_context
from functools import partial
from math import inf
from time import monotonic
from typing import Any

from .apart import bytes_in_use, pause_children, stop_children
from .guests import as_guest, is_main_thread, make_way
from .limits import OutOfMemory, OutOfTime, TooLarge, limits, with_reasons
from .memory import GAUGE, Gauge, give_back, lack_of_memory, sweep_if_grown
from .reports import LISTENER, report
from .scheduler import Result, Step, Task, complete

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_UPDATES = 0.25
# A shorter call cannot have grown much, and would be slowed by measuring.
_UNMEASURED_SECONDS = 0.001
# Tables of states are millions of tuples without cycles. Python's collector, which by default
# starts after 700 new objects, would spend a sixth of the time on them.
_OBJECTS_PER_COLLECTION = 100_000


def run(task: Task[Result], progress: bool | None = None, seconds: float = inf) -> Result:
    if GAUGE.get() is None:
        sweep_if_grown()
    thresholds = gc.get_threshold()
    is_eager = 0 < thresholds[0] < _OBJECTS_PER_COLLECTION
    try:
        if is_eager:
            gc.set_threshold(_OBJECTS_PER_COLLECTION)
        result = watched(partial(complete, task, _after), progress, min(seconds, limits.seconds))
        # A rival may have won against the child that an earlier call is still waiting for.
        pause_children(only_resumed=True)
        return result
    except (TooLarge, OutOfTime) as error:
        if isinstance(error, OutOfTime):
            pause_children()
        # Without the traceback through the scheduler, which would also keep its memory.
        raise error.with_traceback(None) from None
    finally:
        if is_eager:
            gc.set_threshold(*thresholds)
        stop_children()


def _after(step: Step) -> None:
    stop_children(spare_wanted=True)
    report(step.stage, step.work)


def watched(
    work: Callable[[], Result], progress: bool | None = None, seconds: float = inf
) -> Result:
    """Return ``work()``, and show what it reports.

    With ``progress=None``, that is left to the watched call around this one. If there is none,
    it shows after a while if a person is there to see it.
    """
    if progress not in (True, False, None):
        raise TypeError(f"progress must be True, False or None, not {progress!r:.80}")
    watcher = _Watcher(progress, seconds)
    # In a context of its own, so that no interrupt can leave the watcher and its deadline behind.
    if is_main_thread():
        return copy_context().run(watcher.follow, work)
    with as_guest():
        return copy_context().run(watcher.follow, work)


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def _someone_watches() -> bool:
    return _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


class _NotebookLine:
    """Like tqdm's line. A notebook keeps a red box for whatever was written to ``stderr``."""

    def __init__(self, text: str, leave: bool) -> None:
        from IPython.display import display

        self._leave, self._handle = leave, display({"text/plain": text}, raw=True, display_id=True)

    def set_description_str(self, text: str) -> None:
        self._handle.update({"text/plain": text}, raw=True)

    def close(self) -> None:
        if not self._leave:
            self._handle.update({"text/plain": "", "text/html": ""}, raw=True)


class _Watcher:
    def __init__(self, progress: bool | None, seconds: float) -> None:
        self._stage, self._work = "starting", 0
        self._progress, self._seconds = progress, seconds
        self._start = monotonic()
        self._next_update = 0.0 if progress else _QUIET_SECONDS
        self._line: Any = None
        self._outer = LISTENER.get()
        self._gauge = GAUGE.get() or Gauge(bytes_in_use)

    def follow(self, work: Callable[[], Result]) -> Result:
        LISTENER.set(self._hear)
        GAUGE.set(self._gauge)
        try:
            return work()
        except OutOfMemory:
            raise
        except MemoryError as error:
            # Raised below, once the traceback has let go of what filled the memory.
            reasons = lack_of_memory(error, self._stage)
        finally:
            if self._line is not None:
                self._line.close()
        give_back()
        headline = "there is not enough memory for this; ask for less, or allow it more"
        raise OutOfMemory(with_reasons(headline, reasons))

    def _hear(self, stage: str, work: int) -> None:
        make_way()
        self._stage = stage or self._stage
        self._work += work
        elapsed = monotonic() - self._start
        if elapsed > self._seconds:
            raise OutOfTime(
                with_reasons(
                    f"stopped after {self._seconds:,g} s (limits.seconds); call again to go on, "
                    "raise the limit, or ask for less",
                    f"it was at this stage: {self._stage}",
                )
            )
        if elapsed > _UNMEASURED_SECONDS:
            self._gauge.make_room(limits.megabytes, self._stage)
        if self._progress is None and self._outer is not None:
            self._outer(stage, work)
        elif elapsed >= self._next_update:
            self._next_update = elapsed + _SECONDS_BETWEEN_UPDATES
            if self._progress or (self._progress is None and _someone_watches()):
                self._show(f"{self._stage}: {self._work:,} steps [{elapsed:.0f} s]")

    def _show(self, text: str) -> None:
        if self._line is not None:
            self._line.set_description_str(text)
        elif _in_notebook():
            self._line = _NotebookLine(text, bool(self._progress))
        else:
            from tqdm import tqdm

            self._line = tqdm(desc=text, bar_format="{desc}", leave=bool(self._progress))
