"""Short stretches that an interrupt must not cut.

Sage answers Ctrl-C and ``alarm()`` by jumping out of compiled code, which can leave FLINT's
or Singular's memory broken. An interrupted import leaves half a module behind.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from cysignals.pysignals import changesignal

from .threads import ARITHMETIC


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C and alarms back, and deliver them at the end."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    arrived: set[int] = set()

    def note(number: int, frame: object) -> None:
        arrived.add(number)

    try:
        with changesignal(signal.SIGALRM, note), changesignal(signal.SIGINT, note):
            yield
    finally:
        for number in arrived:
            signal.raise_signal(number)


@contextmanager
def undisturbed() -> Iterator[None]:
    """Keep both interrupts and other threads away from some of Sage's algebra."""
    with ARITHMETIC, interrupts_deferred():
        yield


@contextmanager
def optional_part(purpose: str, packages: str) -> Iterator[None]:
    """Surround imports from a part of passagemath, and say what to install if it is missing."""
    try:
        with undisturbed():
            yield
    except ImportError as error:
        raise ImportError(f"for {purpose}, run `pip install {packages}` ({error})") from error
