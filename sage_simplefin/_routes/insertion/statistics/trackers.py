"""The feature of each point, at the moment when a letter inserts it from the bottom.

A *tracker* is a small transducer. Where a feature depends on later letters it guesses, and a wrong
guess has no way on. So a whole word has exactly one run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from ...._series.statistics.features import (
    FIRST,
    HIGHER,
    INNER,
    ITSELF,
    LATER,
    LEFT,
    LOWER,
    NONE,
    RIGHT,
    Start,
)


class Move(NamedTuple):
    """A letter, with the number of slots before it."""

    slot: int
    slots: int
    keeps_left: int
    keeps_right: int

    @property
    def gain(self) -> int:
        return self.keeps_left + self.keeps_right - 1

    @property
    def is_last(self) -> bool:
        return not self.slots + self.gain

    @property
    def slots_on_the_left(self) -> int:
        """Those left of the new value."""
        return self.slot + self.keeps_left

    def reversed(self) -> Move:
        return Move(self.slots - 1 - self.slot, self.slots, self.keeps_right, self.keeps_left)


class Memory(NamedTuple):
    """The state of a tracker."""

    # A place among the slots, as the number of slots on its left.
    marker: int | None = None
    rest: Any = None


_Outcomes = Iterator[tuple[Any, Memory]]
Tracker = Callable[[Memory, Move], _Outcomes]
BLANK = Memory()
# The first slot is *open* until a value is placed at the left end.
_OPEN, _CLOSED = BLANK, Memory(rest=True)


def _open_end(feature: Callable[[bool, Move], Any]) -> Tracker:
    def track(memory: Memory, move: Move) -> _Outcomes:
        yield feature(memory == _OPEN, move), memory if move.slots_on_the_left else _CLOSED

    return track


@_open_end
def _left(is_open: bool, move: Move) -> int:
    return HIGHER if move.keeps_left else NONE if is_open and not move.slot else LOWER


@_open_end
def _first(is_open: bool, move: Move) -> int:
    return LOWER if not is_open else HIGHER if move.slots_on_the_left else ITSELF


@_open_end
def _none_lower_left(is_open: bool, move: Move) -> bool:
    return is_open and not move.slot


def _none_upper_left(memory: Memory, move: Move) -> _Outcomes:
    yield not move.slots_on_the_left, memory


def _sum_start(memory: Memory, move: Move) -> _Outcomes:
    """A component starts when the only slot is at the right end."""
    is_closed = memory == _CLOSED
    kind = FIRST if memory == BLANK else LATER if move.slots == 1 and not is_closed else INNER
    closes = is_closed or not move.reversed().slots_on_the_left
    yield Start(kind, kind != INNER and not move.keeps_left), Memory(rest=closes)


def _side(marker: int | None, move: Move) -> int:
    return NONE if marker is None else LEFT if marker <= move.slot else RIGHT


def _below(memory: Memory, move: Move) -> _Outcomes:
    yield _side(memory.marker, move), Memory(move.slots_on_the_left)


def _above(memory: Memory, move: Move) -> _Outcomes:
    if memory == BLANK or memory.rest == -_side(memory.marker, move):
        marker = move.slots_on_the_left
        sides = [LEFT] if marker > 0 else []
        if marker < move.slots + move.gain:
            sides.append(RIGHT)
        for side in sides or [NONE]:
            yield side, Memory(marker, side)


def _lowest(memory: Memory, move: Move) -> _Outcomes:
    side = _side(memory.marker, move)
    if memory.marker is None:
        yield ITSELF, Memory(move.slots_on_the_left)
    else:
        yield side, Memory(memory.marker + move.gain * (side == RIGHT))


def _highest(memory: Memory, move: Move) -> _Outcomes:
    """The marker stands just left of the slot that is guessed to hold the highest value."""
    marker = memory.marker or 0
    if move.slot != marker:
        yield (
            LEFT if marker < move.slot else RIGHT,
            Memory(marker + move.gain * (marker > move.slot)),
        )
        return
    if move.keeps_left:
        yield LEFT, Memory(marker)
    if move.keeps_right:
        yield RIGHT, Memory(move.slots_on_the_left)
    if move.is_last:
        yield ITSELF, BLANK


def _values_on_the_right(counts: tuple[int, ...], move: Move) -> tuple[int, ...]:
    """Update for each slot how many of the values so far stand on its right."""
    here = counts[move.slot]
    before = [count + 1 for count in counts[: move.slots_on_the_left]]
    return (*before, *[here] * move.keeps_right, *counts[move.slot + 1 :])


def _inversions(memory: Memory, move: Move) -> _Outcomes:
    counts = memory.rest or (0,)
    yield counts[move.slot], Memory(rest=_values_on_the_right(counts, move))


def _odd(memory: Memory, move: Move) -> _Outcomes:
    parity, counts = memory.rest or (0, (0,))
    parity ^= counts[move.slot]
    counts = tuple([count % 2 for count in _values_on_the_right(counts, move)])
    yield move.is_last and parity, Memory(rest=(parity, counts))


def _position(size: int, memory: Memory, move: Move) -> _Outcomes:
    """Guess it. The memory has the first and the last position of each slot."""
    slots = memory.rest or ((1, size),)
    first, last = slots[move.slot]
    least = first + 1 if move.keeps_left else first
    most = last - 1 if move.keeps_right else last
    for position in range(
        least if move.keeps_right else last, 1 + (most if move.keeps_left else first)
    ):
        if least <= position <= most:
            parts = [(first, position - 1)] * move.keeps_left
            parts += [(position + 1, last)] * move.keeps_right
            yield position, Memory(rest=(*slots[: move.slot], *parts, *slots[move.slot + 1 :]))


def _counting(start: int, step: int, memory: Memory, move: Move) -> _Outcomes:
    number = start if memory.rest is None else memory.rest + step
    yield number, Memory(rest=number)


def _reversed(tracker: Tracker) -> Tracker:
    """For one without a marker, whose feature compares no positions."""
    return lambda memory, move: tracker(memory, move.reversed())


_FOR_ANY_SIZE: dict[str, Tracker] = {
    "left": _left,
    "right": _reversed(_left),
    "first": _first,
    "last": _reversed(_first),
    "none_lower_left": _none_lower_left,
    "none_lower_right": _reversed(_none_lower_left),
    "none_upper_left": _none_upper_left,
    "none_upper_right": _reversed(_none_upper_left),
    "sum_start": _sum_start,
    "skew_start": _reversed(_sum_start),
    "below": _below,
    "above": _above,
    "lowest": _lowest,
    "highest": _highest,
    "inversions": _inversions,
    "rises": _reversed(_inversions),
    "odd": _odd,
    "odd_rises": _reversed(_odd),
    "value": partial(_counting, 1, 1),
}
FOR_ONE_SIZE = {"position", "depth"}


def tracker_of(name: str, size: int) -> Tracker:
    """Only those ``FOR_ONE_SIZE`` look at the size."""
    if name in FOR_ONE_SIZE:
        return partial(_position, size) if name == "position" else partial(_counting, size, -1)
    return _FOR_ANY_SIZE[name]
