"""Short stretches that an interrupt must not cut.

Sage answers Ctrl-C and ``alarm()`` by jumping out of compiled code, which can leave FLINT's
or Singular's memory broken. An interrupted import leaves half a module behind.
"""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from cysignals.pysignals import changesignal

from .guests import as_guest, guests, is_main_thread
from .threads import ARITHMETIC


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C and alarms back, and deliver them at the end."""
    if not is_main_thread():
        with as_guest():
            yield
        return
    arrived: set[int] = set()

    def note(number: int, frame: object) -> None:
        arrived.add(number)

    try:
        with guests.lock, changesignal(signal.SIGALRM, note), changesignal(signal.SIGINT, note):
            yield
    finally:
        for number in arrived:
            signal.raise_signal(number)


@contextmanager
def undisturbed() -> Iterator[None]:
    """Keep both interrupts and other threads away from some of Sage's algebra."""
    # A guest may stand still as it comes, and must not hold the lock then.
    with as_guest(), ARITHMETIC, interrupts_deferred():
        yield


@contextmanager
def optional_part(purpose: str, packages: str) -> Iterator[None]:
    """Surround imports from a part of passagemath, and say what to install if it is missing."""
    try:
        with undisturbed():
            yield
    except ImportError as error:
        raise ImportError(f"for {purpose}, run `pip install {packages}` ({error})") from error
