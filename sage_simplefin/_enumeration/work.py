"""How long computations report what they are doing."""

from __future__ import annotations

from collections.abc import Callable

# Called with the name of the current stage and the units of work just done, each of about
# a microsecond. It may raise, which abandons the computation.
Report = Callable[[str, int], None]


def silent(stage: str, work: int) -> None:
    """Report to no one."""
