"""Parallel alternations and wedge simple permutations (Section 2.4).

A class holds infinitely many members of a family exactly when no basis element is a
pattern of one. The patterns of each family have a plain shape, recognised in linear time.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from operator import gt
from typing import NamedTuple

from ..._support.permutations.basics import (
    SHORT,
    SYMMETRIES,
    Perm,
    apply_symmetry,
    short_ones_remembered,
    undo_symmetry,
)
from ..._support.permutations.containment import avoids_all

PARALLEL = "parallel alternations"
WEDGE_1 = "wedge simple permutations of type 1"
WEDGE_2 = "wedge simple permutations of type 2"


def _parallel(half: int) -> Perm:
    """Return 2 4 6 ... 1 3 5 ..., of size ``2 * half``."""
    return (*range(1, 2 * half, 2), *range(0, 2 * half, 2))


def _fits_parallel(perm: Perm) -> bool:
    """Tell whether ``perm`` has at most one descent."""
    descents = filter(None, map(gt, perm, islice(perm, 1, None)))
    return next(islice(descents, 1, None), None) is None


def _wedge_1(half: int) -> Perm:
    """Return 5 3 6 2 7 1 8 4 and its like, of size ``2 * half``."""
    middle = half - 1
    arms = [middle + side * step for step in range(1, half) for side in (1, -1)]
    return (*arms, 2 * half - 1, middle)


def _spreads_from(level: float, values: Sequence[int]) -> bool:
    low = high = level
    for value in values:
        if value > high:
            high = value
        elif value < low:
            low = value
        else:
            return False
    return True


def _fits_wedge_1(perm: Perm) -> bool:
    """Tell whether the points spread away from the level of the first or the last one."""
    return not perm or _spreads_from(perm[0], perm[1:]) or _spreads_from(perm[-1], perm[:-1])


def _wedge_2(half: int) -> Perm:
    """Return 8 6 4 1 3 5 7 9 2 and its like, of size ``2 * half + 1``."""
    return (*range(2 * half - 1, 1, -2), 0, *range(2, 2 * half + 1, 2), 1)


def _fits_wedge_2(perm: Perm) -> bool:
    """Tell whether ``perm`` falls and then rises, but for a last value of 1 or 2."""
    rising = False
    for index in range(1, len(perm)):
        if perm[index] > perm[index - 1]:
            rising = True
        elif rising:
            return index == len(perm) - 1 and perm[index] <= 1
    return True


class _Shape(NamedTuple):
    member: Callable[[int], Perm]
    fits: Callable[[Perm], bool]
    # The basis of the patterns of the members: that of Brignall, Ruškuc and Vatter, turned
    # to face the way of ``member``.
    basis: str
    symmetries: Sequence[str]


_SHAPES = {
    PARALLEL: _Shape(
        _parallel,
        _fits_parallel,
        "321 2143 3142",
        # The other four symmetries repeat these.
        ("identity", "reverse", "inverse", "inverse-reverse"),
    ),
    WEDGE_1: _Shape(
        _wedge_1, _fits_wedge_1, "1243 1324 1423 1432 2431 3124 4123 4132 4231 4312", SYMMETRIES
    ),
    WEDGE_2: _Shape(
        _wedge_2, _fits_wedge_2, "3421 3412 2431 2413 2314 2143 1432 1423 1324 1243", SYMMETRIES
    ),
}


class Family(NamedTuple):
    kind: str
    symmetry: str

    def member(self, size: int) -> Perm:
        """Return a member, which is simple, of at least this size."""
        return apply_symmetry(self.symmetry, _SHAPES[self.kind].member(max(2, (size + 1) // 2)))

    def fits(self, pattern: Perm) -> bool:
        """Tell whether all long members contain a pattern."""
        return _SHAPES[self.kind].fits(undo_symmetry(self.symmetry, pattern))

    def is_stopped_by(self, pattern: Perm) -> bool:
        """Answer as ``fits`` does by another route: the published basis."""
        basis = [tuple(int(d) - 1 for d in word) for word in _SHAPES[self.kind].basis.split()]
        return avoids_all(pattern, (apply_symmetry(self.symmetry, b) for b in basis))


FAMILIES = tuple(Family(kind, s) for kind, shape in _SHAPES.items() for s in shape.symmetries)


Stop = tuple[Family, Perm]


@short_ones_remembered
def _stops(pattern: Perm) -> dict[int, Stop]:
    images = {name: undo_symmetry(name, pattern) for name in SYMMETRIES}
    fitting = (n for n, (kind, name) in enumerate(FAMILIES) if _SHAPES[kind].fits(images[name]))
    return {number: (FAMILIES[number], pattern) for number in fitting}


def stops(
    patterns: Sequence[Perm], numbers: Iterable[int] = range(len(FAMILIES))
) -> Iterator[Stop | None]:
    """For each of the ``FAMILIES``, the first of ``patterns``, given by size, that stops it."""
    short = bisect(patterns, SHORT, key=len)
    known: dict[int, Stop] = {}
    for pattern in reversed(patterns[:short]):
        known |= _stops(pattern)
    if short == len(patterns):
        return map(known.get, numbers)

    def by_long_patterns(family: Family) -> Stop | None:
        return next(((family, p) for p in patterns[short:] if family.fits(p)), None)

    return (known.get(number) or by_long_patterns(FAMILIES[number]) for number in numbers)


def decide_families(patterns: Sequence[Perm], *kinds: str) -> Family | list[Stop]:
    """Return a family of those kinds that is not stopped, or else what stops each."""
    numbers = [number for number, family in enumerate(FAMILIES) if family.kind in kinds]
    found = []
    for number, stop in zip(numbers, stops(patterns, numbers)):
        if stop is None:
            return FAMILIES[number]
        found.append(stop)
    return found
