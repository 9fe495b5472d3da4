"""Gridded patterns: the upper values of a basis element, with a slot for each point.

The *excess* of one is its size less the number of slots that it touches. With k slots and
r values to come, every slot needs a value, so only those of excess at most r - k can form.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations
from math import comb
from typing import NamedTuple

import numpy as np

from ...._support.permutations.basics import Perm, by_size, inverse
from ...._support.permutations.batches import Array
from ...._support.permutations.occurrences import PatternTrie
from ...._support.work.limits import TooLarge, check_memory
from ...._support.work.scheduler import Step, Task
from .. import costs

# In place of a shape or a slot: for the bits that fill a byte, and past the end of a shape.
NOTHING = -1


def without_lowest(perm: Perm) -> Perm:
    return tuple([value - 1 for value in perm if value])


def lowest_blocks(perm: Perm) -> Iterator[tuple[int, Perm]]:
    """Yield each block that holds the lowest value, after the position at which it begins."""
    positions = inverse(perm)
    ends = zip(accumulate(positions, min), accumulate(positions, max))
    for size, (first, last) in enumerate(ends, 1):
        if last - first == size - 1:
            yield first, perm[first : last + 1]


class Shapes(NamedTuple):
    """What the basis elements leave without some lowest values, numbered by size."""

    perms: tuple[Perm, ...]
    numbers: dict[Perm, int]
    # For each shape, and each tuple of positions: the shapes in which it occurs there.
    hosts: list[dict[Perm, list[int]]]


def find_shapes(patterns: Sequence[Perm], stage: str) -> Task[Shapes]:
    found: set[Perm] = {()}
    for pattern in patterns:
        size = len(pattern)
        check_memory(150 * size**2, f"the parts of a pattern of size {size:,}")
        yield Step(stage, costs.shapes(size))
        while pattern := without_lowest(pattern):
            found.add(pattern)
    perms = by_size(found)
    trie: PatternTrie[int] = PatternTrie()
    for number, perm in enumerate(perms):
        trie.add(perm, number)
    hosts: list[dict[Perm, list[int]]] = [{} for _ in perms]
    for host, perm in enumerate(perms):
        for (number,), positions, _ in trie.occurrences(perm):
            hosts[number].setdefault(positions, []).append(host)
            yield Step(stage, len(perm))
    return Shapes(perms, {perm: number for number, perm in enumerate(perms)}, hosts)


class Layout(NamedTuple):
    """The gridded patterns on some slots, one a bit, by excess and then by size.

    So each comes after those that it contains, and the empty one is first.
    """

    shapes: Array
    # For each point from the left, its slot in each pattern.
    slots: Array
    # For each excess, the number of bytes up to the last pattern that has it.
    ends: list[int]


def _ways(size: int, slots: int, excess: int) -> int:
    if not size:
        return int(not excess)
    return comb(slots, size - excess) * comb(size - 1, excess) if excess < size else 0


def layout_size(shapes: Shapes, slots: int, most_excess: int) -> int:
    return sum(_ways(len(p), slots, e) for p in shapes.perms for e in range(most_excess + 1))


def state_length(shapes: Shapes, slots: int, most_excess: int) -> int:
    """Return the bytes of a layout. It begins with any that has a lower excess."""
    excesses = range(min(most_excess + 1, max(1, len(shapes.perms[-1]))))
    sizes = Counter(map(len, shapes.perms)).items()
    return sum((sum(k * _ways(size, slots, e) for size, k in sizes) + 7) // 8 for e in excesses)


def make_layout(shapes: Shapes, slots: int, most_excess: int) -> Layout:
    width = max(1, len(shapes.perms[-1]))
    numbers, rows, ends = [np.zeros(1, np.int32)], [np.full((1, width), NOTHING, np.int16)], []
    for excess in range(most_excess + 1):
        griddings: dict[int, Array] = {}
        for number, perm in enumerate(shapes.perms):
            if perm and _ways(len(perm), slots, excess):
                if len(perm) not in griddings:
                    griddings[len(perm)] = _griddings(len(perm), slots, excess, width)
                rows.append(griddings[len(perm)])
                numbers.append(np.full(len(rows[-1]), number, np.int32))
        bits = sum(map(len, numbers))
        numbers.append(np.full(-bits % 8, NOTHING, np.int32))
        rows.append(np.full((-bits % 8, width), NOTHING, np.int16))
        ends.append((bits + 7) // 8)
    return Layout(np.concatenate(numbers), np.concatenate(rows).T.copy(), ends)


def _griddings(size: int, slots: int, excess: int, width: int) -> Array:
    touched = np.array(list(combinations(range(slots), size - excess)), np.int16)
    # For each choice of the points that share the slot of the one before: the slot of each.
    which = [
        list(accumulate([int(point not in sharing) for point in range(1, size)], initial=0))
        for sharing in combinations(range(1, size), excess)
    ]
    rows = np.full((len(touched) * len(which), width), NOTHING, np.int16)
    rows[:, :size] = touched[:, which].reshape(-1, size)
    return rows


class Locator:
    """Finds gridded patterns among the bits of a layout, by a number that spells each."""

    def __init__(self, slots: int, layout: Layout) -> None:
        self._base, self._points = slots + 1, len(layout.slots)
        if not self._fits(self._points, int(layout.shapes.max()) + 1, slots):
            raise TooLarge("the patterns are too long to compare slots")
        keys = self._keys(layout.shapes, layout.slots)
        self._order = np.argsort(keys)
        self._sorted = keys[self._order]

    @staticmethod
    def _fits(points: int, shapes: int, slots: int) -> bool:
        return bool((slots + 1) ** points * (shapes + 1) < 2**63)

    @classmethod
    def can_serve(cls, shapes: Shapes, slots: int) -> bool:
        return cls._fits(max(1, len(shapes.perms[-1])), len(shapes.perms), slots)

    def _keys(self, shapes: Array, griddings: Array) -> Array:
        keys = np.zeros(griddings.shape[1], np.int64) + shapes
        for slots in griddings:
            keys = keys * self._base + slots + 1
        return keys * self._base ** (self._points - len(griddings))

    def bits_of(self, shapes: Array, griddings: Array) -> Array:
        """Return the bits of some patterns, from their shape or shapes and a row for each point."""
        return self._order[self._sorted.searchsorted(self._keys(shapes, griddings))]
