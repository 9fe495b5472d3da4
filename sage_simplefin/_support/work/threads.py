"""Threads: how many there may be, running some, and taking turns on Sage's arithmetic.

Sage finds out how two kinds of number combine when they first meet, in tables that all threads
share. A second thread that does the same meanwhile is told of an "infinite loop".
"""

from __future__ import annotations

import resource
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from math import inf
from pathlib import Path
from threading import RLock
from typing import Any

from loky import cpu_count

# Hold it for short stretches, and never wait for the lock of a class while holding it.
ARITHMETIC = RLock()
# The address space that a thread reserves for its stack and for the allocator's arena.
_RESERVED_BY_A_THREAD = 80 * 2**20
# Under ``ulimit -v``, the threads may reserve this share of what is left.
_SHARE_FOR_THREADS = 0.25


def usable_cores() -> int:
    """Return the cores that this process may run on, or fewer if its container has a quota."""
    return int(cpu_count())


def _room_for_threads() -> float:
    allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
    if allowed == resource.RLIM_INFINITY:
        return inf
    used = 0
    with suppress(OSError):
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    return _SHARE_FOR_THREADS * (allowed - used) // _RESERVED_BY_A_THREAD


def side_by_side(function: Callable[[Any], Any], parts: Sequence[Any], threads: int) -> list[Any]:
    """Return the function of each part, with as many of the threads as the system will start.

    The caller is one of them. The others have ended by then, even after an interrupt.
    """
    if min(threads, len(parts)) < 2:
        return list(map(function, parts))
    results: list[Any] = [None] * len(parts)
    # Taking the next of these is atomic.
    waiting, assistants = enumerate(parts), []

    def work() -> None:
        try:
            for place, part in waiting:
                results[place] = function(part)
        finally:
            # After an error or an interrupt, leave nothing for the others.
            list(waiting)

    with ThreadPoolExecutor(threads) as pool:
        with suppress(RuntimeError):
            for _ in range(int(min(threads - 1, len(parts) - 1, _room_for_threads()))):
                assistants.append(pool.submit(work))
        work()
    for assistant in assistants:
        assistant.result()
    return results
