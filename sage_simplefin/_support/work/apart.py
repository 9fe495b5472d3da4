"""Running compiled algebra in a child process, which can be stopped at any moment.

Sage's own ``fork`` decorator waits for its child, and so could give no rival a turn.
"""

from __future__ import annotations

import atexit
import ctypes
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from math import inf
from multiprocessing import Pipe
from time import monotonic
from typing import Any, NoReturn

from .interrupts import interrupts_deferred, undisturbed
from .memory import GAUGE, Shortage, own_bytes, resident
from .reports import LISTENER
from .scheduler import Result, Step, Task

_POLL_MICROSECONDS = 5_000
# An interrupt may wait this long. Starting and ending a child takes a good part of it.
_BRIEF_SECONDS = 0.25
_PR_SET_PDEATHSIG = 1
# A paused child holds its memory. A summary waits for no more than this many at once.
_MOST_PAUSED = 3


class _NotBrief(Exception):
    """A function has run here for as long as an interrupt may wait."""


class _Children(threading.local):
    def __init__(self) -> None:
        # From the one that worked longest ago.
        self.alive: dict[_Child, None] = {}
        # While a function is tried in this process: when it must give up.
        self.deadline = inf


_children = _Children()


def apart(stage: str, function: Callable[[], Result], brief: bool = False) -> Task[Result]:
    """Return ``function()``, which must be plain data. If it may be ``brief``, try it here first.

    The work reported depends on the clock, so this may race only for an answer that is unique.
    """
    yield Step(stage, _POLL_MICROSECONDS)
    if brief:
        with undisturbed(), suppress(_NotBrief):
            _children.deadline = monotonic() + _BRIEF_SECONDS
            try:
                return function()
            finally:
                _children.deadline = inf
    child = None
    try:
        while True:
            # An interrupt ends the children of a call, so a resumed task may need another.
            if child is None or not child.resume():
                with undisturbed():
                    child = _Child(function)
            if child.answers.poll(_POLL_MICROSECONDS / 1e6):
                break
            # Read in the turn of its own task, to which the growth is then put down.
            child.grown = max(0, resident(child.pid) - child.inherited)
            yield Step(stage, _POLL_MICROSECONDS)
        try:
            failed, outcome = child.answers.recv()
        except EOFError:
            raise Shortage(f"{stage} was ended by the system, perhaps for lack of memory") from None
    finally:
        # No call here: Python discards an interrupt that comes while it frees a paused task.
        if child is not None:
            child.wanted = False
    if failed:
        raise outcome
    result: Result = outcome
    return result


def checkpoint(heavy: bool = False) -> None:
    """Mark a place where a function can give up, to start again in a child.

    Call it between compiled steps, with ``heavy`` before one that may take long by itself.
    """
    if _children.deadline < (inf if heavy else monotonic()):
        raise _NotBrief


def pause_children(only_resumed: bool = False) -> None:
    """Keep the work of the children for a later call."""
    for child in list(_children.alive):
        if child.resumed or not only_resumed:
            child.pause()


def stop_children(spare_wanted: bool = False) -> None:
    """End the children of dropped tasks and, unless they are spared, all but the last paused."""
    for child in list(_children.alive):
        if not (child.wanted and (spare_wanted or child.paused)):
            child.stop()
    if not spare_wanted:
        for child in list(_children.alive)[:-_MOST_PAUSED]:
            child.stop()


@atexit.register
def _stop_all() -> None:
    for child in list(_children.alive):
        child.stop()


def end_with_parent() -> None:
    """In a child: leave Ctrl-C to the parent and, where the system can, die if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def bytes_in_use() -> int:
    """Return what this process holds, and what the children of this thread have added to it."""
    in_use = own_bytes()
    for child in _children.alive:
        in_use += child.grown
    return in_use


class _Child:
    def __init__(self, function: Callable[[], Any]) -> None:
        receiver, sender = Pipe(duplex=False)
        self.answers: Any = receiver
        self.wanted, self.paused, self.resumed = True, False, False
        self._parent = os.getpid()
        self.inherited, self.grown = own_bytes(), 0
        # Until the child has its own handlers, an interrupt would run the parent's.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            with warnings.catch_warnings():
                # Python warns of other threads, but the child takes none of their locks.
                warnings.simplefilter("ignore", DeprecationWarning)
                self.pid = os.fork()
            if not self.pid:
                _serve(function, sender)
        except (OSError, RuntimeError) as error:
            raise Shortage(f"the system starts no process for the algebra: {error}") from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        sender.close()
        self._siblings = _children.alive
        self._siblings[self] = None

    def pause(self) -> None:
        with interrupts_deferred():
            if os.getpid() == self._parent:
                os.kill(self.pid, signal.SIGSTOP)
                self.paused = True

    def resume(self) -> bool:
        """Tell whether the child can go on. It cannot outlive the thread that began it."""
        if os.getpid() != self._parent or self._siblings is not _children.alive:
            self.stop()
        elif self.paused and self.answers is not None:
            with interrupts_deferred():
                os.kill(self.pid, signal.SIGCONT)
                self.paused, self.resumed = False, True
                self._siblings[self] = self._siblings.pop(self)
        return self in self._siblings

    def stop(self) -> None:
        with interrupts_deferred():
            self._siblings.pop(self, None)
            if self.answers is not None and os.getpid() == self._parent:
                self.answers.close()
                # Its finalizer runs now, while interrupts are held back.
                self.answers = None
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(self.pid, signal.SIGKILL)
                    os.waitpid(self.pid, 0)


def _serve(function: Callable[[], Any], sender: Any) -> NoReturn:
    try:
        end_with_parent()
        # The parent shows the progress. A watcher without a listener would draw its own.
        LISTENER.set(lambda stage, work: None)
        GAUGE.set(None)
        # FLINT prints and aborts when its memory runs out. The parent reports that.
        for number in (signal.SIGTERM, signal.SIGABRT, signal.SIGSEGV):
            signal.signal(number, signal.SIG_DFL)
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        try:
            sender.send((False, function()))
        except Exception as error:
            sender.send((True, error))
    finally:
        os._exit(0)
