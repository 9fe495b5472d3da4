"""States whose long runs of twin slots are kept as numbers.

With m the most points of a gridded pattern, a run of m slots or more is *long*. The *core* of a
state has each long run cut to m slots, and a *counter* for each holds the rest. A move leaves
m slots of a long run together, unless it splits that run, so the moves of a core serve all
its states.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._permutations.basics import Perm
from .._work.scheduler import Step, Task
from .states import START_STATE, States
from .twins import Twins
from .words import GAIN


class Core:
    __slots__ = ("moves", "number", "runs", "slots", "state", "stretches", "walled")

    def __init__(self, number: int, slots: int, state: bytes, runs: list[range]) -> None:
        self.number, self.slots, self.state, self.runs = number, slots, state, runs
        # By the long run that is used, or None, and the counter that it is stretched by.
        self.moves: dict[tuple[int | None, int], list[Move]] = {}
        # For each long run, a counter whose moves serve all greater ones. With this one, its
        # middle slot has m others on both sides. A lower one is enough once the run is *walled*:
        # it has an unusable slot, which confines the moves to its ends.
        self.stretches = [len(run) + 1 for run in runs]
        self.walled = [False] * len(runs)


class Counted(NamedTuple):
    """A state, as its core and its counters."""

    core: Core
    counters: tuple[int, ...]

    @property
    def slots(self) -> int:
        return self.core.slots + sum(self.counters)

    def changed(self, run: int, change: int) -> Counted:
        counters = self.counters
        return Counted(self.core, (*counters[:run], counters[run] + change, *counters[run + 1 :]))


class Move(NamedTuple):
    """A move from a core, with only the run that it uses stretched."""

    letter: int
    target: Counted
    # The run of the target that holds each long run. None for the one that is used.
    homes: tuple[int | None, ...]
    # Those that hold the slots of that one on each side of the value, if they are m or more.
    left: int | None
    right: int | None


class Cores:
    """The cores of one class in one direction, made on demand."""

    def __init__(self, states: States) -> None:
        self.states, self._twins = states, Twins(states)
        self.long = states.most_points
        self.cores: list[Core] = []
        self._counted: dict[tuple[int, bytes], tuple[Counted, list[int | None]]] = {}
        self._held = 0
        self.end = self._count(0, bytes(1))[0]

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, stage: str) -> Task[Cores]:
        return cls((yield from States.of(patterns, direction, stage)))

    def start(self, stage: str) -> Task[Counted]:
        yield from self.states.moves(1, self.states.ample, stage)
        yield from self.states.admit(2, stage)
        return self._count(1, START_STATE.ljust(self.states.layout(1).ends[-1], bytes(1)))[0]

    def step(self, stage: str, work: int = 0, held: int = 0) -> Step:
        """Account for the work since the last step, and for ``held`` bytes of the caller."""
        own, self._twins.work = int(self._twins.work), 0
        step = self.states.step(stage, 0, held + self._held + self._twins.held)
        return step._replace(work=step.work + own + work)

    def _count(self, slots: int, state: bytes) -> tuple[Counted, list[int | None]]:
        """Return a state as a core with counters, and the long run of each of its slots."""
        if (slots, state) not in self._counted:
            runs = self._twins.runs(slots, state) if slots >= self.long else []
            runs = [run for run in runs if len(run) >= self.long]
            run_of: list[int | None] = [None] * slots
            for number, run in enumerate(runs):
                run_of[run.start : run.stop] = [number] * len(run)
            if spare := {slot for run in runs for slot in run[self.long :]}:
                kept = [slot for slot in range(slots) if slot not in spare]
                core = self._count(len(kept), self._twins.keep(slots, state, kept))[0].core
            else:
                core = Core(len(self.cores), slots, state, runs)
                self.cores.append(core)
            counted = Counted(core, tuple(len(run) - self.long for run in runs))
            self._counted[slots, state] = counted, run_of
            self._twins.work += 10
            self._held += 500 + len(state)
        return self._counted[slots, state]

    def prepare(self, counted: Counted, stage: str) -> Task[None]:
        """Find the moves that a state needs."""
        core = counted.core
        for used, counter in [(None, 0), *enumerate(counted.counters)]:
            for more in range(counter + 1):
                if used is not None and more > core.stretches[used]:
                    break
                if (used, more) not in core.moves:
                    moves = core.moves[used, more] = yield from self._find_moves(
                        core, used, more, stage
                    )
                    if used is not None and _is_walled(core.runs[used], more, moves):
                        core.stretches[used], core.walled[used] = more, True
                    yield self.step(stage)

    def _find_moves(self, core: Core, used: int | None, more: int, stage: str) -> Task[list[Move]]:
        slots, state, runs = core.slots + more, core.state, list(core.runs)
        if used is None:
            only = set(range(slots)).difference(*runs)
        else:
            run = runs[used]
            if more:
                yield from self.states.moves(slots - 1, self.states.ample, stage)
                state = self._twins.stretch(core.slots, state, run, len(run) + more)
            runs[used:] = [range(own.start + more, own.stop + more) for own in runs[used:]]
            runs[used] = run = range(run.start, run.stop + more)
            only = set(run)
        found: list[Move] = []
        for letter, after in (
            (yield from self.states.successors(slots, state, stage, only)) if only else ()
        ):
            slot, gain = letter >> 2, GAIN[letter & 3]
            target, run_of = self._count(slots + gain, after)
            homes = tuple(
                None if slot in own else run_of[own.start + gain * (own.start > slot)]
                for own in runs
            )
            left = right = None
            if used is not None:
                left = run_of[run.start] if slot - run.start >= self.long else None
                right = run_of[slot + 1 + gain] if run.stop - slot > self.long else None
            found.append(Move(letter, target, homes, left, right))
            self._twins.work += 4
        self._held += 200 * len(found)
        return found

    def moves(self, counted: Counted) -> Iterator[tuple[int | None, Move]]:
        """Yield the moves of a prepared state, each with the long run that it uses.

        Their letters and targets are those of the state itself. A target may be a dead end.
        """
        core, counters = counted
        for used, more in [(None, 0), *enumerate(map(min, counters, core.stretches))]:
            beyond = 0 if used is None else counters[used] - more
            for move in core.moves[used, more]:
                letter, (target, base), homes, left, right = move
                summed, slot = list(base), letter >> 2 if used is None else core.runs[used].start
                for run, home, counter in zip(core.runs, homes, counters):
                    if home is not None:
                        summed[home] += counter
                        letter += 4 * counter * (run.start < slot)
                for on_left in shares(move, beyond):
                    own = list(summed)
                    if left is not None:
                        own[left] += on_left
                    if right is not None:
                        own[right] += beyond - on_left
                    whole = Counted(target, tuple(own))
                    yield used, Move(letter + 4 * on_left, whole, homes, left, right)


def shares(move: Move, beyond: int) -> range:
    """Return how many of the slots beyond the greatest stretch can be on the left of the value."""
    return range(beyond if move.right is None else 0, 1 + (0 if move.left is None else beyond))


def _is_walled(run: range, more: int, moves: list[Move]) -> bool:
    """Tell whether a stretched run has an unusable slot, and each move m slots on that side.

    In no stretching can a slot be used that has at least as many on both sides as that one.
    """
    first, last = run.start, run.stop + more - 1
    for move in moves:
        slot = move.letter >> 2
        if move.left is None and move.right is not None:
            first = max(first, slot + 1)
        elif move.right is None and move.left is not None:
            last = min(last, slot - 1)
        else:
            return False
    return first <= last
