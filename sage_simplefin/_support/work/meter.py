"""The account of a task: the work since its last step."""

from __future__ import annotations

from collections.abc import Iterable, Sized

from .limits import check_memory
from .scheduler import Step

# Smaller steps would cost more to report than to do.
_WORK_OF_A_STEP = 1_000


class Meter:
    """The tables of one task share a meter, and charge it for what they look up.

    So the mathematics that uses them keeps no accounts. It only pauses now and then.
    """

    __slots__ = ("outlook", "stage", "states", "work")

    def __init__(self, stage: str) -> None:
        self.stage = stage
        # What the task has found, if the user should see how many.
        self.states: Sized = ()
        self.work, self.outlook = 0.0, 1.0

    def charge(self, work: float) -> None:
        self.work += work

    def step(self, work: int = 0, held: float = 0) -> Step:
        """Report the work so far and some to come, which will allocate ``held`` bytes."""
        stage = self.stage
        if len(self.states):
            stage += f", with {len(self.states):,} states so far"
        if held:
            check_memory(held, stage)
        done, self.work = int(self.work), self.work % 1
        return Step(stage, done + work, self.outlook)

    def is_due(self) -> bool:
        return self.work > _WORK_OF_A_STEP

    def pause(self) -> Iterable[Step]:
        """For ``yield from``: a step, if there is enough work to report."""
        return (self.step(),) if self.work > _WORK_OF_A_STEP else ()
