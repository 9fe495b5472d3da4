"""The one rule by which methods share the time: in order, and then in equal turns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .scheduler import Computation, Result, Step, Task, race

# About a tenth of a second. Most methods that succeed do so within it, and then have no rival.
HEAD_START = 300_000


def in_turn(*methods: Callable[[], Task[Result]], unique: bool = False) -> Task[Result]:
    """Return the first result. Each method starts ``HEAD_START`` after the one before it."""

    def late(place: int) -> Task[Result]:
        yield Step("", place * HEAD_START)
        return (yield from methods[place]())

    rivals = [Computation(partial(late, place)) for place in range(len(methods))]
    return race(*rivals, weight=1, unique=unique)
