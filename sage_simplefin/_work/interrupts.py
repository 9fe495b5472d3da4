"""Short stretches that an interrupt must not cut.

Sage answers Ctrl-C and ``alarm()`` by jumping out of compiled code, which can leave FLINT's
or Singular's memory broken. An interrupted import leaves half a module behind.
"""

from __future__ import annotations

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from .threads import ARITHMETIC

# More bytes than a ``struct sigaction`` has on any system.
_ACTION_BYTES = 512


def _load_changesignal() -> Any:
    """Its module tries itself out on SIGFPE, and fails if Python knows no handler to put back.

    That is so under ``-X faulthandler``. Python is given one, and the system keeps its own.
    """
    if signal.getsignal(signal.SIGFPE) is None:
        sigaction, action = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(_ACTION_BYTES)
        sigaction(signal.SIGFPE, None, action)
        signal.signal(signal.SIGFPE, signal.SIG_DFL)
        sigaction(signal.SIGFPE, action, None)
    return import_module("cysignals.pysignals").changesignal


changesignal = _load_changesignal()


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
