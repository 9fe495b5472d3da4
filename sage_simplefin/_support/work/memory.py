"""Measuring how far a call has grown, and who must give way when that passes the limit."""

from __future__ import annotations

import ctypes
import gc
import os
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from functools import cached_property, lru_cache
from math import inf
from time import monotonic
from weakref import WeakSet

import psutil

_READINGS_PER_SECOND = 300
# The allocators take and keep so much by themselves that no lower limit can be measured.
_LEAST_MEGABYTES = 10
# Freed memory may stay with the process. So after one rival has dropped out, the others get this
# further share of the limit. No allocation that is foreseen may pass the second share.
_GRACE, _UTMOST = 0.05, 1.35
# The growth that earlier calls may leave before their garbage is collected.
_UNSWEPT_BYTES = 300e6

# Making the handle of a process takes longer than a reading.
_process = lru_cache(maxsize=8)(psutil.Process)


class Shortage(MemoryError):
    """A lack of memory that may pass, on its way through the tasks of a call.

    It is no ``TooLarge``, so no task can take it for a failed search, and try something else.
    The user gets it as ``OutOfMemory``.
    """


def lack_of_memory(error: MemoryError, stage: str) -> str:
    """Put it in words, unless the package has done so."""
    if isinstance(error, (Shortage, ValueError)):
        return str(error)
    return f"the memory ran out{stage and ' at this stage: '}{stage}"


def resident(pid: int) -> int:
    """Return the bytes that a process holds, apart from the libraries that it has loaded."""
    try:
        memory = _process(pid).memory_info()
    except psutil.Error:
        return 0
    return int(memory.rss - getattr(memory, "shared", 0))


def own_bytes() -> int:
    """Return those of this process, as they were a few milliseconds ago at most."""
    return _reading(os.getpid(), int(monotonic() * _READINGS_PER_SECOND))


@lru_cache(maxsize=1)
def _reading(pid: int, moment: int) -> int:
    return resident(pid)


def give_back() -> None:
    """Return to the system what has been freed. The allocator of glibc must be asked to."""
    gc.collect()
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
    _reading.cache_clear()


class _Sweeper:
    """A class that was dropped lies in cycles, which Python seldom collects, as it counts only
    objects. Its compiled tables are large and few, so a loop over classes would fill the memory.
    """

    # The least that the process has held since the last collection.
    level = inf

    def sweep_if_grown(self) -> None:
        now = own_bytes()
        self.level = min(self.level, now)
        if now > self.level + max(_UNSWEPT_BYTES, self.level / 2) and gc.isenabled():
            give_back()
            self.level = own_bytes()


sweep_if_grown = _Sweeper().sweep_if_grown


class Holder:
    """Work that holds memory: a computation, or the rest of a call."""

    # By how many bytes its own turns have made the process grow, in this call and earlier ones.
    grown = 0
    stage = ""

    @property
    def is_paused(self) -> bool:
        return False

    def drop_out(self, reason: str) -> None:
        """Give up the work and its memory, for the rest of this call."""


class Gauge:
    """The growth of one call. Each change is put down to the holder whose turn it is."""

    def __init__(self, in_use: Callable[[], int]) -> None:
        self._in_use, self._last, self._grown = in_use, in_use(), 0
        self._caller = self._worker = Holder()
        # The growth that is allowed since the last holder dropped out, if that passes the limit.
        self._allowed = 0.0

    @cached_property
    def _holders(self) -> WeakSet[Holder]:
        return WeakSet()

    def _read(self) -> None:
        now = self._in_use()
        change, self._last = now - self._last, now
        self._grown += change
        self._worker.grown = max(0, self._worker.grown + change)

    def turn_to(self, holder: Holder) -> Holder:
        """Return the holder whose turn it was. One that is resumed brings its earlier growth."""
        self._read()
        if holder is not self._caller and holder not in self._holders:
            self._holders.add(holder)
            self._grown += holder.grown
        before, self._worker = self._worker, holder
        return before

    def make_room(self, megabytes: float, stage: str, wanted: float = 0) -> None:
        """Past the limit, let the holder that has grown most drop out. Raise if it is at work."""
        limit = 1e6 * max(megabytes, _LEAST_MEGABYTES)
        self._read()
        while self._grown > max(limit, self._allowed) or self._grown + wanted > _UTMOST * limit:
            paused = [holder for holder in self._holders if holder.is_paused]
            largest = max(paused, key=lambda holder: holder.grown, default=self._worker)
            if largest.grown <= self._worker.grown + wanted:
                raise Shortage(_past_the_limit(stage, megabytes))
            largest.drop_out(_past_the_limit(largest.stage or stage, megabytes))
            # What is freed now is not the worker's.
            worker = self.turn_to(largest)
            give_back()
            self.turn_to(worker)
            self._allowed = min(self._grown + _GRACE * limit, _UTMOST * limit)


def _past_the_limit(stage: str, megabytes: float) -> str:
    return f"{stage}: the call has outgrown its memory (limits.megabytes is {megabytes:,})"


# That of the call under way, which the calls inside it share.
GAUGE: ContextVar[Gauge | None] = ContextVar("gauge", default=None)
