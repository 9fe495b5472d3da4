"""What an occurrence of a mesh pattern has still to place, as values are inserted from the bottom.

See ``doc/methods/occurrences.rst``.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ...._support.permutations.basics import Perm, without_point
from ...._support.permutations.mesh import Mesh
from ...._support.work.limits import check_memory
from ..words import gain_of, keeps_left, keeps_right, slot_of
from .gridded import without_lowest

# An end is *open* until a value is placed there. These are the bits of a set of ends.
LEFT_END, RIGHT_END = 1, 2
# The shadings of one point that leave only the first, last, lowest or highest value of its slot.
_EXTREMES = (3, 0), (0, 3), (1, 1), (2, 2)
_BYTES_OF_A_POINT = 100


class Rest(NamedTuple):
    """The upper values of a pattern. They cut the slots into pieces, and the values into rows."""

    shape: Perm
    # The slot of each point. Point i stands between the pieces ``places[i] + i`` and the next.
    places: tuple[int, ...]
    # For each piece, a bit for each row in which it is shaded. The lowest row is the lowest bit.
    pieces: tuple[int, ...]

    @property
    def slots(self) -> int:
        return len(self.pieces) - len(self.shape)

    @property
    def excess(self) -> int:
        """The values that it needs beyond one for each slot."""
        return len(self.places) - len(set(self.places))


# That of an occurrence which is certain.
DONE = Rest((), (), ())


def ends_needed(mesh: Mesh) -> int:
    """Return those that must be open when an occurrence begins."""
    return LEFT_END * ((0, 0) in mesh.shaded) | RIGHT_END * ((len(mesh.perm), 0) in mesh.shaded)


def ends_closed(slots: int, letter: int) -> int:
    left = not slot_of(letter) and not keeps_left(letter)
    right = slot_of(letter) == slots - 1 and not keeps_right(letter)
    return LEFT_END * left | RIGHT_END * right


def _own_shading(rest: Rest) -> tuple[int, ...] | None:
    """Return that of the two pieces beside its only point, if nothing else is shaded."""
    if len(rest.shape) != 1:
        return None
    own = rest.pieces[rest.places[0] : rest.places[0] + 2]
    return own if sum(own) == sum(rest.pieces) else None


def is_sure(rest: Rest) -> bool:
    """Tell whether an extreme value of its slot forms it, whatever values come."""
    own = _own_shading(rest)
    return own is not None and any(not (own[0] & ~a or own[1] & ~b) for a, b in _EXTREMES)


def settled(rest: Rest) -> Rest | None:
    """Return ``None`` if it shades a whole slot, and ``DONE`` if it will form exactly once."""
    shape, places, pieces = rest
    if (full := (2 << len(shape)) - 1) in pieces:
        for slot in range(rest.slots):
            if slot not in places and pieces[slot + bisect_left(places, slot)] == full:
                return None
    return DONE if not shape or _own_shading(rest) in _EXTREMES else rest


def after(rest: Rest, letter: int) -> Iterator[Rest]:
    """Yield what a rest with some points may become, not yet settled."""
    shape, places, pieces = rest
    slot, left, right = slot_of(letter), keeps_left(letter), keeps_right(letter)
    first, last = bisect_left(places, slot), bisect_right(places, slot)
    gain = gain_of(letter)
    moved = tuple([place + gain for place in places]) if gain else places
    # The new value has ``cut`` points on its left, and is none of them.
    for cut in range(first if right else last, 1 + (last if left else first)):
        piece = slot + cut
        if not pieces[piece] & 1:
            parts = pieces[piece : piece + 1] * (left + right)
            yield Rest(
                shape, places[:cut] + moved[cut:], pieces[:piece] + parts + pieces[piece + 1 :]
            )
    lowest = shape.index(0)
    if places[lowest] == slot and (left or lowest == first) and (right or lowest == last - 1):
        kept = pieces[: slot + lowest + left] + pieces[slot + lowest + 2 - right :]
        yield Rest(
            without_lowest(shape),
            places[:lowest] + moved[lowest + 1 :],
            tuple([rows >> 1 for rows in kept]),
        )


def begun(mesh: Mesh, slots: int, letter: int) -> Iterator[Rest]:
    """Yield the rests of the occurrences whose lowest point is the new value, not yet settled.

    They count only if the ``ends_needed`` are open.
    """
    size, lowest = len(mesh.perm), mesh.perm.index(0)
    columns = [0] * (size + 1)
    for column, row in mesh.shaded:
        columns[column] |= 1 << row
    border, gain = slot_of(letter) + keeps_left(letter), gain_of(letter)
    shape = without_lowest(mesh.perm)
    for places in _placings(columns, lowest, slots, letter):
        # The first piece of each column. The new value has ``border`` slots on its left.
        starts = [place + point + 1 for point, place in enumerate(places)]
        starts.insert(lowest, border + lowest)
        pieces: list[int] = []
        for rows, end in zip(columns, [*starts, slots + gain + size - 1]):
            pieces += [rows >> 1] * (end - len(pieces))
        yield Rest(shape, places, tuple(pieces))


def _placings(columns: list[int], lowest: int, slots: int, letter: int) -> list[tuple[int, ...]]:
    """Return the new slots of the other points. Between two old slots stands a lower value.

    So the points beside a column that is shaded at the bottom come from one old slot.
    """
    slot, gain = slot_of(letter), gain_of(letter)
    border = slot + keeps_left(letter)
    # The places so far, and the old slot of the last point.
    found: list[tuple[tuple[int, ...], int]] = [((), 0)]
    for point, rows in enumerate(columns[:-1]):
        if point == lowest:
            found = [(places, slot) for places, old in found if old == slot or not rows & 1]
            continue
        least, end, shift = (0, border, 0) if point < lowest else (border, slots + gain, gain)
        found = [
            ((*places, place), place - shift)
            for places, old in found
            for place in range(
                max(least, old + shift), min(end, old + shift + 1) if rows & 1 else end
            )
        ]
        if len(found) > 10_000:
            check_memory(_BYTES_OF_A_POINT * len(found) * len(columns), "the rests of a pattern")
    return [places for places, old in found if old == slots - 1 or not columns[-1] & 1]


def without(rest: Rest, point: int) -> Rest:
    """Return the other points, with every box shaded that is empty wherever ``rest`` forms."""
    shape, places, pieces = rest
    piece, row = places[point] + point, shape[point]
    # The rows and the pieces on both sides of the point join, and it lies where they meet.
    joined = pieces[piece] & pieces[piece + 1] & ~(1 << row)
    below = (1 << row) - 1
    return Rest(
        without_point(shape, point),
        places[:point] + places[point + 1 :],
        tuple(
            [
                rows & below | rows >> 1 & ~below & (rows | ~(1 << row))
                for rows in (*pieces[:piece], joined, *pieces[piece + 2 :])
            ]
        ),
    )
