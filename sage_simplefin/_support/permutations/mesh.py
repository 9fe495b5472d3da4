"""Mesh patterns, their symmetries and their occurrences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ..work.reports import report
from .basics import Perm, apply_symmetry, inverse, without_point

# A column and a row, from (0, 0) at the lower left.
Box = tuple[int, int]

_BETWEEN_REPORTS = 50_000
# The masks of a permutation of this size take 50 MB.
_LONGEST_WITH_MASKS = 20_000


class Mesh(NamedTuple):
    """A pattern, and the boxes in which an occurrence may have no other point."""

    perm: Perm
    shaded: frozenset[Box]


def image(mesh: Mesh, symmetry: str) -> Mesh:
    size, boxes = len(mesh.perm), list(mesh.shaded)
    if "inverse" in symmetry:
        boxes = [(row, column) for column, row in boxes]
    if "reverse" in symmetry:
        boxes = [(size - column, row) for column, row in boxes]
    if "complement" in symmetry:
        boxes = [(column, size - row) for column, row in boxes]
    return Mesh(apply_symmetry(symmetry, mesh.perm), frozenset(boxes))


def bivincular(perm: Perm, columns: Iterable[int], rows: Iterable[int] = ()) -> Mesh:
    """Shade whole columns and rows."""
    across = range(len(perm) + 1)
    boxes = [(column, row) for column in columns for row in across]
    return Mesh(perm, frozenset(boxes + [(column, row) for row in rows for column in across]))


def barred(perm: Perm, value: int) -> Mesh:
    """An occurrence of the other points that the barred one cannot complete has its box empty."""
    position = perm.index(value)
    return Mesh(without_point(perm, position), frozenset([(position, value)]))


def whole_lines(mesh: Mesh) -> tuple[list[int], list[int]]:
    """Return the columns, and the rows, that are shaded from end to end."""
    columns, rows = (Counter(box[axis] for box in mesh.shaded) for axis in (0, 1))
    across = range(len(mesh.perm) + 1)
    return (
        [column for column in across if columns[column] == len(across)],
        [row for row in across if rows[row] == len(across)],
    )


class _Axis:
    """The lines of a pattern in one direction. Its points are 1 to k, and the edges 0 and k + 1."""

    def __init__(self, size: int, whole: list[int]) -> None:
        self.placed, self.whole = {0, size + 1}, set(whole)

    def ties(self, line: int) -> tuple[bool, bool]:
        """Tell whether it must lie next to the placed line before it, and to the one after."""
        return (
            line - 1 in self.placed and line - 1 in self.whole,
            line + 1 in self.placed and line in self.whole,
        )

    def place(self, line: int) -> _Place:
        before = max(other for other in self.placed if other < line)
        after = min(other for other in self.placed if other > line)
        place = _Place(line, before, after, *self.ties(line))
        self.placed.add(line)
        return place


class _Place(NamedTuple):
    """A line between the nearest that were placed earlier."""

    line: int
    before: int
    after: int
    follows: bool
    precedes: bool

    def room(self, lines: list[int]) -> range:
        least = lines[self.before] + self.line - self.before
        most = lines[self.after] - self.after + self.line
        return range(
            max(least, most) if self.precedes else least,
            (min(least, most) if self.follows else most) + 1,
        )


# Where a point goes in each direction, and the shaded boxes that it completes.
_Stage = tuple[_Place, _Place, list[Box]]


def _plan(mesh: Mesh) -> list[_Stage]:
    """Order the points: from the left, but first any that a whole line ties to an earlier one."""
    across, up = (_Axis(len(mesh.perm), whole) for whole in whole_lines(mesh))
    boxes = {(x, y) for x, y in mesh.shaded if x not in across.whole and y not in up.whole}
    points = [(position + 1, value + 1) for position, value in enumerate(mesh.perm)]
    stages = []
    while points:
        point = max(points, key=lambda p: any(across.ties(p[0]) + up.ties(p[1])))
        points.remove(point)
        places = across.place(point[0]), up.place(point[1])
        closed = [
            (x, y) for x, y in boxes if {x, x + 1} <= across.placed and {y, y + 1} <= up.placed
        ]
        boxes.difference_update(closed)
        stages.append((*places, closed))
    return stages


class _Search:
    """Places the points of a pattern in a permutation that is no shorter."""

    def __init__(self, mesh: Mesh, perm: Perm) -> None:
        self.perm, self.positions_of, self.stages = perm, inverse(perm), _plan(mesh)
        # The position, and the value, of each line that is placed.
        self.xs = [-1, *[0] * len(mesh.perm), len(perm)]
        self.ys = self.xs.copy()
        self.work = 0

    def placings(self, points: int) -> Iterator[bool]:
        """Yield whenever that many are in place."""
        stack = [iter([True])]
        while stack:
            if not next(stack[-1], False):
                stack.pop()
            elif len(stack) > points:
                yield True
            else:
                stack.append(self._tries(*self.stages[len(stack) - 1]))

    def _tries(self, across: _Place, up: _Place, closed: list[Box]) -> Iterator[bool]:
        xs, ys = self.xs, self.ys
        for position in self._points_in(across.room(xs), up.room(ys)):
            xs[across.line], ys[up.line] = position, self.perm[position]
            if not closed or all(self._is_empty(*box) for box in closed):
                yield True

    def _is_empty(self, x: int, y: int) -> bool:
        xs, ys = self.xs, self.ys
        inside = self._points_in(range(xs[x] + 1, xs[x + 1]), range(ys[y] + 1, ys[y + 1]))
        return next(inside, None) is None

    def _points_in(self, positions: range, values: range) -> Iterator[int]:
        """Yield their positions, by a walk along the shorter side of the rectangle."""
        perm, positions_of = self.perm, self.positions_of
        self.work += 2 + min(len(positions), len(values))
        if self.work > _BETWEEN_REPORTS:
            report(f"searching for a pattern of size {len(self.stages):,}", _BETWEEN_REPORTS // 5)
            self.work = 0
        if len(positions) <= len(values):
            return (x for x in positions if perm[x] in values)
        return (positions_of[y] for y in values if positions_of[y] in positions)


def occurrences(mesh: Mesh, perm: Perm) -> Iterator[tuple[int, ...]]:
    """Yield the positions of each occurrence, in no particular order."""
    # The empty pattern has one box, which is all of the permutation.
    if len(mesh.perm) <= len(perm) and (mesh.perm or not (mesh.shaded and perm)):
        search = _Search(mesh, perm)
        yield from (tuple(search.xs[1:-1]) for _ in search.placings(len(mesh.perm)))


def number_of_occurrences(mesh: Mesh, perm: Perm) -> int:
    """If the last point completes no shaded box, its places are counted and not tried."""
    if 0 < len(mesh.perm) <= len(perm) <= _LONGEST_WITH_MASKS:
        search = _Search(mesh, perm)
        across, up, closed = search.stages[-1]
        if not closed:
            # For each value, the positions of those below it.
            below = [0, *accumulate(1 << position for position in search.positions_of)]
            total = 0
            for _ in search.placings(len(mesh.perm) - 1):
                if (positions := across.room(search.xs)) and (values := up.room(search.ys)):
                    inside = (below[values.stop] ^ below[values.start]) >> positions.start
                    total += (inside & (1 << len(positions)) - 1).bit_count()
            return total
    return sum(1 for _ in occurrences(mesh, perm))
