"""Signs of life from work that cannot be paused, such as a search or a solver."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

# What hears a stage and its units of work.
LISTENER: ContextVar[Callable[[str, int], None] | None] = ContextVar("listener", default=None)


def report(stage: str, work: int) -> None:
    """Tell whoever watches this call, who may raise to stop it. No race counts this work."""
    if listener := LISTENER.get():
        listener(stage, work)
