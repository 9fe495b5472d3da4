"""The basis of the sum closure: the minimal sum-indecomposables outside the class.

Each is a basis element with paths of inversions that link its components. The manual proves that
long paths can be made longer or shorter by two, which bounds the search.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from ..._support.permutations.basics import Perm, by_size, with_point, without_point
from ..._support.permutations.containment import avoids_all
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Task

# The points of a link that may not be bare: two at each end. See the manual.
_NOT_BARE = 4


class InfiniteBasis(Exception):
    """A basis element has a path that can be lengthened for ever."""

    def __init__(self, witness: Perm) -> None:
        self.witness = witness


def _first_component(perm: Perm) -> int:
    """Return its size."""
    return next((p + 1 for p, high in enumerate(accumulate(perm, max)) if high == p), 0)


def _is_cut(component: Perm, position: int) -> bool:
    return _first_component(without_point(component, position)) < len(component) - 1


def _longest_bare_path(perm: Perm) -> int:
    """Return the most points in a row that are cuts, and are in just two inversions each."""
    neighbours = [
        [q for q, other in enumerate(perm) if (q - p) * (other - value) < 0]
        for p, value in enumerate(perm)
    ]
    bare = {p for p in range(len(perm)) if len(neighbours[p]) == 2 and _is_cut(perm, p)}
    longest = 0
    while bare:
        path = [bare.pop()]
        for point in path:
            path += bare.intersection(neighbours[point])
            bare.difference_update(neighbours[point])
        longest = max(longest, len(path))
    return longest


def _crossings(perm: Perm, size: int, positions: range, values: range) -> Iterator[Perm]:
    """Add a point among the first ``size`` in one coordinate, and among the others in the other."""
    for beyond in range(size + 1, len(perm) + 1):
        yield from (with_point(perm, position, beyond) for position in positions)
        yield from (with_point(perm, beyond, value) for value in values)


class _Search:
    def __init__(self, basis: Sequence[Perm]) -> None:
        self._basis, self._meter = basis, Meter("the sum closure")
        # A bare path this long has three points in a row that an occurrence leaves unused.
        self._long = 3 * len(basis[-1]) + 1
        self._seen: set[Perm] = set()
        self._meter.states = self._seen

    def run(self) -> Task[tuple[Perm, ...]]:
        found, pending = [], list(self._basis)
        while pending:
            perm = pending.pop()
            if (size := _first_component(perm)) < len(perm):
                for linked in self._links(perm, size):
                    if self._may_lead_on(linked):
                        pending.append(linked)
                    yield from self._meter.pause()
            elif all(self._is_needed(perm, perm, position) for position in range(size)):
                if _longest_bare_path(perm) >= self._long:
                    raise InfiniteBasis(perm)
                found.append(perm)
        return by_size(found)

    def _links(self, perm: Perm, size: int) -> Iterator[Perm]:
        """Yield the ways to link the first component to the rest by a path, the longest last."""
        yield from _crossings(perm, size, range(size), range(size))
        paths = [(with_point(perm, place, size), True) for place in range(size)]
        paths += [(with_point(perm, size, place), False) for place in range(size)]
        # The points of a path are by turns a new maximum and a new last entry of the component.
        for _ in range(self._long + _NOT_BARE):
            size += 1
            last, longer = range(size - 1, size), []
            for path, is_high in paths:
                if not self._may_lead_on(path, is_high):
                    continue
                if is_high:
                    yield from _crossings(path, size, range(0), last)
                    longer.append((with_point(path, size, size - 1), False))
                else:
                    yield from _crossings(path, size, last, range(0))
                    longer.append((with_point(path, size - 1, size), True))
            paths = longer

    def _is_needed(self, perm: Perm, component: Perm, position: int) -> bool:
        """In a basis element, a point is a cut or lies in every occurrence of the old basis."""
        return _is_cut(component, position) or avoids_all(
            without_point(perm, position), self._basis
        )

    def _may_lead_on(self, perm: Perm, is_high: bool | None = None) -> bool:
        """Tell whether it is new, and may be a pattern of a basis element."""
        if is_high is None:
            if perm in self._seen:
                return False
            self._seen.add(perm)
        self._meter.work += len(perm) ** 2
        component = perm[: _first_component(perm)]
        if len(component) < len(perm) and not avoids_all(component, self._basis):
            return False
        # Later points can make cuts only of the last entry and of the maximum.
        settled = (p for p, value in enumerate(component[:-1]) if value < len(component) - 1)
        return all(self._is_needed(perm, component, position) for position in settled)


def sum_closure(basis: Sequence[Perm]) -> Task[tuple[Perm, ...]]:
    return (yield from _Search(basis).run()) if basis else ()
