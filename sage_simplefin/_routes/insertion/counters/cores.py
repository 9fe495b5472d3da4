"""States whose long runs of twin slots are kept as numbers.

With m the most points of a gridded pattern, a run of m slots or more is *long*. The *core* of a
state has each long run cut to m slots, and a *counter* for each holds the rest. A move leaves
m slots of a long run together, unless it splits that run, so the moves of a core serve all
its states.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...._support.permutations.basics import Perm
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Task, with_outlook
from .. import costs
from ..states.moves import ONE_POINT, Profile
from ..states.states import FREE_STATE, States
from ..words import gain_of, shifted, slot_of
from .twins import Twins


class Core:
    __slots__ = ("moves", "number", "runs", "slots", "state", "stretches", "walled")

    def __init__(self, number: int, slots: int, state: bytes, runs: list[range]) -> None:
        self.number, self.slots, self.state, self.runs = number, slots, state, runs
        self.moves: _Moves = {}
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


# By the long run that is used, or None, and the counter that it is stretched by.
_Moves = dict[tuple[int | None, int], list[Move]]


class _Cut(NamedTuple):
    counted: Counted
    # For each slot of the whole state, its long run.
    run_of: list[int | None]


class Cores:
    """The cores of one class in one direction, made on demand."""

    def __init__(self, states: States) -> None:
        self.states, self.meter, self._twins = states, states.meter, Twins(states.tables)
        self.long = states.tables.most_points
        self.cores: list[Core] = []
        # Like the moves of a core, for an interval in place of the new value.
        self._of_intervals: dict[tuple[Core, Profile], _Moves] = defaultdict(dict)
        self._counted: dict[tuple[int, bytes], _Cut] = {}
        self.end = self._count(0, FREE_STATE).counted
        length = states.tables.layout(1).ends[-1]
        self.start = self._count(1, FREE_STATE.ljust(length, FREE_STATE)).counted

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, stage: str) -> Task[Cores]:
        states = yield from States.of(patterns, direction, stage)
        yield from states.tables.moves(1, states.tables.ample)
        return cls(states)

    def _count(self, slots: int, state: bytes) -> _Cut:
        if (slots, state) not in self._counted:
            self._counted[slots, state] = self._cut(slots, state)
        return self._counted[slots, state]

    def _cut(self, slots: int, state: bytes) -> _Cut:
        runs = self._twins.runs(slots, state) if slots >= self.long else []
        runs = [run for run in runs if len(run) >= self.long]
        run_of: list[int | None] = [None] * slots
        for number, run in enumerate(runs):
            run_of[run.start : run.stop] = [number] * len(run)
        if spare := {slot for run in runs for slot in run[self.long :]}:
            kept = [slot for slot in range(slots) if slot not in spare]
            core = self._count(len(kept), self._twins.keep(slots, state, kept)).counted.core
        else:
            core = Core(len(self.cores), slots, state, runs)
            self.cores.append(core)
        return _Cut(Counted(core, tuple(len(run) - self.long for run in runs)), run_of)

    def prepare(self, counted: Counted, profile: Profile = ONE_POINT) -> Task[None]:
        """Find the moves that a state needs.

        An interval fits in no slot in which a point does not, so the same stretches serve it.
        """
        core = counted.core
        for used, counter in [(None, 0), *enumerate(counted.counters)]:
            for more in range(counter + 1):
                if used is not None and more > core.stretches[used]:
                    break
                if (used, more) not in core.moves:
                    moves = core.moves[used, more] = yield from self._find_moves(core, used, more)
                    if used is not None and _is_walled(core.runs[used], more, moves):
                        core.stretches[used], core.walled[used] = more, True
                    yield self.meter.step(len(moves))
        if profile:
            found = self._of_intervals[core, profile]
            for key in _needed(counted):
                if key not in found:
                    found[key] = yield from self._find_moves(core, *key, profile)
                    yield self.meter.step(len(found[key]))

    def close(self) -> Task[None]:
        """Find the moves of all the states of all the cores. This need not end."""
        self.meter.states = self.cores
        for done, core in enumerate(self.cores, 1):
            if len(core.runs) > costs.MOST_SOLVED_RUNS or core.slots > costs.widest_core(self.long):
                raise TooLarge("the runs of slots seem unbounded")
            preparing = self.prepare(Counted(core, tuple(core.stretches)))
            yield from with_outlook(preparing, costs.closing_outlook(done, len(self.cores)))
        self.meter.states = ()

    def _find_moves(
        self, core: Core, used: int | None, more: int, profile: Profile = ONE_POINT
    ) -> Task[list[Move]]:
        """Return the moves in one long run with ``more`` slots, or those outside all of them."""
        slots, state, runs = core.slots + more, core.state, list(core.runs)
        if used is None:
            only = set(range(slots)).difference(*runs)
        else:
            run = runs[used]
            if more:
                # The cost of the larger tables is foreseen there.
                yield from self.states.tables.moves(slots - 1, self.states.tables.ample)
                state = self._twins.stretch(core.slots, state, run, len(run) + more)
            runs[used:] = [range(later.start + more, later.stop + more) for later in runs[used:]]
            runs[used] = run = range(run.start, run.stop + more)
            only = set(run)
        found: list[Move] = []
        successors = (
            (yield from self.states.successors(slots, state, only, profile)) if only else []
        )
        for letter, after in successors:
            slot, gain = slot_of(letter), gain_of(letter)
            target, run_of = self._count(slots + gain, after)
            homes = tuple(
                None if slot in other else run_of[other.start + gain * (other.start > slot)]
                for other in runs
            )
            left = right = None
            if used is not None:
                left = run_of[run.start] if slot - run.start >= self.long else None
                right = run_of[slot + 1 + gain] if run.stop - slot > self.long else None
            found.append(Move(letter, target, homes, left, right))
        return found

    def moves(
        self, counted: Counted, profile: Profile = ONE_POINT
    ) -> Iterator[tuple[int | None, Move]]:
        """Yield the moves of a prepared state, each with the long run that it uses.

        Their letters and targets are those of the state itself. A target may be a dead end.
        """
        core, counters = counted
        found = self._of_intervals[core, profile] if profile else core.moves
        for used, more in _needed(counted):
            beyond = 0 if used is None else counters[used] - more
            for move in found[used, more]:
                letter, (target, base), homes, left, right = move
                summed, slot = (
                    list(base),
                    slot_of(letter) if used is None else core.runs[used].start,
                )
                for run, home, counter in zip(core.runs, homes, counters):
                    if home is not None:
                        summed[home] += counter
                        letter = shifted(letter, counter * (run.start < slot))
                for on_left in shares(move, beyond):
                    shared = list(summed)
                    if left is not None:
                        shared[left] += on_left
                    if right is not None:
                        shared[right] += beyond - on_left
                    whole = Counted(target, tuple(shared))
                    yield used, Move(shifted(letter, on_left), whole, homes, left, right)


def _needed(counted: Counted) -> list[tuple[int | None, int]]:
    """Return the keys of the moves of its core that serve a state."""
    return [(None, 0), *enumerate(map(min, counted.counters, counted.core.stretches))]


def shares(move: Move, beyond: int) -> range:
    """Return how many of the slots beyond the greatest stretch can be on the left of the value."""
    return range(beyond if move.right is None else 0, 1 + (0 if move.left is None else beyond))


def _is_walled(run: range, more: int, moves: list[Move]) -> bool:
    """Tell whether a stretched run has an unusable slot, and each move m slots on that side.

    In no stretching can a slot be used that has at least as many on both sides as that one.
    """
    first, last = run.start, run.stop + more - 1
    for move in moves:
        slot = slot_of(move.letter)
        if move.left is None and move.right is not None:
            first = max(first, slot + 1)
        elif move.right is None and move.left is not None:
            last = min(last, slot - 1)
        else:
            return False
    return first <= last
