"""The rests of one run by number: what they become, and which imply which."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import islice

from ...._support.permutations.basics import Perm
from ...._support.permutations.mesh import Mesh, occurrences
from ...._support.work.meter import Meter
from ...._support.work.reports import report
from ..statistics import costs
from .gridded import without_lowest
from .rests import DONE, Rest, after, begun, is_sure, settled, without

# Long patterns have too many. One that is left out only keeps some states apart.
_IMPLIED_OF_A_SHAPE = 50
# More values than any size.
FOREVER = 2**30

# The shape, the places and the number of pieces.
_Points = tuple[Perm, tuple[int, ...], int]


def _points_and_boxes(rest: Rest) -> tuple[_Points, int]:
    shape, places, pieces = rest
    rows = len(shape) + 1
    boxes = reduce(lambda bits, piece: bits << rows | piece, pieces) if any(pieces) else 0
    return (shape, places, len(pieces)), boxes


class RestTable:
    """For patterns that are not empty, already turned. ``DONE`` is number 0."""

    def __init__(self, meshes: Sequence[Mesh], meter: Meter) -> None:
        self._meshes, self._meter = meshes, meter
        # The values to come after the move. It may only fall, since the moves are remembered.
        self.remaining = FOREVER
        self._rests = [DONE]
        self._numbers: dict[Rest, int | None] = {}
        self.excesses, self.are_sure = [0], [False]
        # A rest, another or the same, and how many more times than is sure that forms with it.
        self.implications: list[tuple[int, int, int]] = []
        self._shapes = sorted({top for mesh in meshes for top in _tops(mesh.perm)})
        self._removals: dict[Perm, list[list[int]]] = {}
        # By their points: the rests with their shading, and the parts of rests with theirs.
        self._wholes: defaultdict[_Points, list[tuple[int, int]]] = defaultdict(list)
        self._parts: defaultdict[_Points, list[tuple[int, int]]] = defaultdict(list)

    @property
    def held(self) -> int:
        return costs.REST_BYTES * len(self._rests)

    def after(self, number: int, letter: int) -> list[int]:
        return self._numbered(after(self._rests[number], letter))

    def begun(self, pattern: int, slots: int, letter: int) -> list[int]:
        mesh = self._meshes[pattern]
        has_time = len(mesh.perm) - 1 <= self.remaining
        return self._numbered(begun(mesh, slots, letter) if has_time else ())

    def _numbered(self, rests: Iterable[Rest]) -> list[int]:
        found, work = [], costs.MOVING_A_REST
        for rest in rests:
            work += costs.MOVING_A_REST
            if (number := self._numbers.get(rest, -1)) == -1:
                number = self._numbers[rest] = self._add(rest)
            if number is not None:
                found.append(number)
        self._meter.work += work
        return found

    def _add(self, rest: Rest) -> int | None:
        if (kept := settled(rest)) is not rest:
            return None if kept is None else 0
        if rest.slots + rest.excess > self.remaining:
            return None
        number = len(self._rests)
        self._rests.append(rest)
        self.excesses.append(rest.excess)
        self.are_sure.append(is_sure(rest))
        self._relate(number, rest)
        # One letter can begin very many rests of a long pattern, and a move cannot be paused.
        if not number % costs.RESTS_BETWEEN_REPORTS:
            report(self._meter.stage, 0)
        return number

    def _relate(self, number: int, rest: Rest) -> None:
        """A rest implies one that has some of its points, and shades only what must be empty."""
        points, boxes = _points_and_boxes(rest)
        pairs = [(host, number) for host, empty in self._parts[points] if not boxes & ~empty]
        self._wholes[points].append((number, boxes))
        removals = self._removals_of(rest.shape)
        for removed in removals:
            points, empty = _points_and_boxes(reduce(without, removed, rest))
            self._parts[points].append((number, empty))
            pairs += [
                (number, other) for other, boxes in self._wholes[points] if not boxes & ~empty
            ]
        for (host, other), times in Counter(pairs).items():
            if more := times - self.are_sure[other]:
                self.implications.append((host, other, more))
        self._meter.work += costs.relating(len(removals), len(rest.pieces), len(pairs))

    def _removals_of(self, shape: Perm) -> list[list[int]]:
        """Return the sets of points, each from the right, without which a rest may remain."""
        if shape not in self._removals:
            self._meter.work += costs.SEARCHING_A_SHAPE * len(self._shapes)
            self._removals[shape] = [
                [point for point in reversed(range(len(shape))) if point not in kept]
                for other in self._shapes
                for kept in islice(
                    occurrences(Mesh(other, frozenset()), shape), _IMPLIED_OF_A_SHAPE
                )
            ]
        return self._removals[shape]


def _tops(perm: Perm) -> Iterable[Perm]:
    while perm := without_lowest(perm):
        yield perm
