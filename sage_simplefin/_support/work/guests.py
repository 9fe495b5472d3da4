"""Keeping Ctrl-C and alarms for the main thread while a *guest*, another thread, is in a call.

The handler of cysignals knows nothing of threads. It jumps into the stack of whichever one is in
Sage's compiled code, or leaves the interrupt to the next one that enters it. So while there is a
guest, these signals are only noted. The guests then stand still between two steps, and the last
of them passes the signal on to the main thread.
"""

from __future__ import annotations

import faulthandler
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from time import monotonic, sleep
from typing import Any

from cysignals.pysignals import getossignal, setossignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt

_ERRORS: dict[int, Any] = {signal.SIGINT: KeyboardInterrupt, signal.SIGALRM: AlarmInterrupt}
# The system's handlers that cysignals has set. It has the same one for all three signals.
_SAGES = [
    getossignal(number)
    for number in (*_ERRORS, signal.SIGHUP)
    if signal.getsignal(number) in (python_check_interrupt, signal.SIG_DFL)
]
# A guest stands still for so long, and then works for as long: another may need its lock.
_PATIENCE_SECONDS = 0.5
_SECONDS_TO_WAKE = 0.01


class _Notes:
    """Takes the place of Sage's handler for one signal.

    Only ``faulthandler`` lets every thread set a handler. That one writes a traceback to a pipe.
    """

    def __init__(self, number: int) -> None:
        self._number, self._sages = number, getossignal(number)
        reader, self._writer = os.pipe()
        os.set_blocking(reader, False)
        os.set_blocking(self._writer, False)
        self._reader = FileIO(reader, closefd=False)
        # After a fork, that of the parent is still registered.
        faulthandler.unregister(number)
        self._register(chain=True)
        self._noting = getossignal(number)

    def _register(self, chain: bool) -> None:
        faulthandler.register(self._number, self._writer, all_threads=False, chain=chain)

    def start(self) -> None:
        self._register(chain=False)
        setossignal(self._number, self._noting)

    def stop(self) -> None:
        if getossignal(self._number) == self._noting:
            setossignal(self._number, self._sages)
        # Whoever has put our handler aside, as ``os.system`` does, gets one back that calls Sage's.
        self._register(chain=True)

    def take(self) -> bool:
        # By its first word, since the rest may come after we have read.
        return b"Stack" in (self._reader.read() or b"")


class _Guests:
    """Whoever calls a method, or changes the system's handlers, holds the lock."""

    def __init__(self) -> None:
        self._notes: dict[int, _Notes] = {}
        self.forget()

    def forget(self) -> None:
        """After a fork, the one thread is the main one."""
        for notes in self._notes.values():
            notes.stop()
        self.lock, self._notes, self._next_wait = threading.RLock(), {}, 0.0
        self._passed_on = threading.Condition(self.lock)
        self.present: set[int] = set()
        self._arrived: set[int] = set()

    def enter(self) -> None:
        self._read_notes()
        if not self.present:
            # These notes are of signals that Sage's handler has had too.
            self._arrived.clear()
        elif self._arrived and not self._passed_on.wait(_PATIENCE_SECONDS):
            self._next_wait = monotonic() + _PATIENCE_SECONDS
        self.present.add(threading.get_ident())
        self._divert()

    def leave(self) -> None:
        self.present.discard(threading.get_ident())
        if self.present:
            return
        for notes in self._notes.values():
            notes.stop()
        self._read_notes()
        while self._arrived:
            signal.pthread_kill(threading.main_thread().ident or 0, self._arrived.pop())
            sleep(_SECONDS_TO_WAKE)
            self._take_back()
        self._passed_on.notify_all()

    def make_way(self) -> None:
        self._read_notes()
        if is_main_thread() and self.present and self._arrived:
            self._passed_on.notify_all()
            raise _ERRORS[self._arrived.pop()]
        if threading.get_ident() in self.present:
            # Sage's notebook kernel sets its handlers again for each cell.
            self._divert()
            if self._arrived and monotonic() > self._next_wait:
                self.leave()
                self.enter()

    def _divert(self) -> None:
        """A handler that the user has set stays."""
        for number in _ERRORS:
            if getossignal(number) in _SAGES:
                if number not in self._notes:
                    self._notes[number] = _Notes(number)
                self._notes[number].start()
                self._take_back()

    def _read_notes(self) -> None:
        self._arrived.update(number for number, notes in self._notes.items() if notes.take())

    def _take_back(self) -> None:
        """Take an interrupt that Sage's handler has had, and the main thread has yet to raise."""
        try:
            python_check_interrupt(signal.SIGINT, None)
        except KeyboardInterrupt as error:
            # With another handler in Python, the main thread would never raise it.
            if signal.getsignal(signal.SIGINT) is python_check_interrupt:
                is_alarm = isinstance(error, AlarmInterrupt)
                self._arrived.add(signal.SIGALRM if is_alarm else signal.SIGINT)


guests = _Guests()
os.register_at_fork(after_in_child=guests.forget)


def is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def make_way() -> None:
    """Call this between two steps. It lets an interrupt that was noted reach the main thread."""
    if guests.present:
        with guests.lock:
            guests.make_way()


@contextmanager
def as_guest() -> Iterator[None]:
    """Surround what may enter Sage's compiled code. In the main thread this does nothing."""
    if is_main_thread() or threading.get_ident() in guests.present:
        yield
        return
    try:
        with guests.lock:
            guests.enter()
        yield
    finally:
        with guests.lock:
            guests.leave()
