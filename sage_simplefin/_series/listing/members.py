"""The members of any class, by inserting a new maximum into those one size smaller."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import log
from typing import NamedTuple

import numpy as np

from ..._support.permutations.basics import Perm
from ..._support.permutations.batches import Array
from ..._support.work.limits import TooLarge, check_memory, check_total
from ..._support.work.scheduler import Computation, Step, Task

# The places of one member are the bits of a machine integer.
# Fewer members than this say little about larger sizes.
_TELLING_COUNT = 100_000
# An estimate must not keep a rival going for long where listing is then refused.
_MOST_FORESEEN = 5_000_000
MAX_SIZE = 62
# Members are handled this many at a time, which keeps interrupts prompt.
_CHUNK = 1 << 15
_PATTERNS_AT_ONCE = 1_000
_BITS_SET = np.array([byte.bit_count() for byte in range(256)], np.int32)


class Level(NamedTuple):
    """The members of one size, ordered by their parents and then by the place of the maximum.

    The *parent* of a member is what remains without its maximum.
    """

    size: int
    # For each member, the mask of the places where a new maximum may go.
    sites: Array
    # For each member, the index of its first child. The last entry is the number of children.
    firsts: Array
    # For the greatest values in turn: the position in each member, and the index of the rest.
    positions: list[Array]
    deletions: list[Array]

    def child(self, members: Array, places: Array) -> Array:
        """Return the index of the child of each member at an allowed place."""
        earlier = self.sites[members] & _below(places)
        index = self.firsts[members]
        for shift in range(0, self.size, 8):
            index = index + _BITS_SET[earlier >> shift & 255]
        return index

    def children(self, start: int, stop: int) -> tuple[Array, Array]:
        """Return the parent and the place of each child of a range of members."""
        parents, places = np.nonzero(self.sites[start:stop, None] >> np.arange(self.size + 1) & 1)
        return parents + start, places

    def without(self, children: Sequence[int]) -> Level:
        """Return the level with some places forbidden, given the indices of their children."""
        sites = self.sites.copy()
        for index in children:
            parent, place = self.parent_and_place(index)
            sites[parent] &= ~(1 << place)
        return self._replace(sites=sites, firsts=_firsts(sites, self.size))

    def parent_and_place(self, child: int) -> tuple[int, int]:
        parent = int(self.firsts.searchsorted(child, "right")) - 1
        sites = int(self.sites[parent])
        for _ in range(child - int(self.firsts[parent])):
            sites &= sites - 1
        return parent, (sites & -sites).bit_length() - 1


FIRST_LEVEL = Level(0, np.array([1], np.int64), np.array([0, 1]), [], [])


def _firsts(sites: Array, size: int) -> Array:
    firsts = np.zeros(len(sites) + 1, np.int64)
    for shift in range(0, size + 1, 8):
        firsts[1:] += _BITS_SET[sites >> shift & 255]
    return np.cumsum(firsts, out=firsts)


def _below(places: Array) -> Array:
    return (np.int64(1) << places.astype(np.int64)) - 1


class Listing:
    """Level n gives the members of size n + 1, for patterns that are not empty."""

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self._patterns = patterns
        self._longest = max(map(len, patterns), default=1)
        self._levels: dict[int, Computation[Level]] = {}
        # The patterns that contain no other, of the sizes from 2 that have been listed.
        self.minimal: set[Perm] = set()

    def levels(self, size: int) -> Task[list[Level]]:
        """Return the levels below ``size``."""
        if size > MAX_SIZE:
            raise TooLarge(f"listing stops at size {MAX_SIZE}")
        levels = [FIRST_LEVEL.without([0] if (0,) in self._patterns else [])]
        charged = 0
        while len(levels) < size:
            if len(levels) > 4 and levels[-1].firsts[-1]:
                expected = self._foresee(levels[-1], size - 1)
                yield Step("listing", max(0, expected - charged))
                charged = max(charged, expected)
            start = partial(self._next_level, tuple(levels))
            level = self._levels.setdefault(len(levels), Computation(start))
            levels.append((yield from level.finish()))
        return levels

    def _foresee(self, level: Level, size: int) -> int:
        """Return the work that the growth so far promises, or refuse a hopeless size."""
        count, known = int(level.firsts[-1]), level.size + 1
        growth = count / len(level.sites)
        # As if the growth were polynomial, which it seldom is.
        least = count * (size / known) ** (log(growth) / log(known / level.size))
        if count > _TELLING_COUNT:
            # A level has a word for each parent.
            check_total(2 * least, f"listing the members of size {size}")
        return int(min(least * self._longest / 15, _MOST_FORESEEN))

    def _next_level(self, levels: Sequence[Level]) -> Task[Level]:
        level, children = (yield from next_level(levels, self._longest)), []
        for pattern in (pattern for pattern in self._patterns if len(pattern) == level.size + 1):
            if (child := index_of([*levels, level], pattern)) is not None:
                children.append(child)
                self.minimal.add(pattern)
                if not len(children) % _PATTERNS_AT_ONCE:
                    yield Step("listing", _PATTERNS_AT_ONCE)
        return level.without(children) if children else level


def next_level(levels: Sequence[Level], longest: int) -> Task[Level]:
    """Find the places in each member of the next size that complete no pattern known so far.

    If a new maximum completes a pattern of size k, it still does without one of any k
    other points. So the places allowed are those that ``longest`` deletions all allow.
    """
    last, size = levels[-1], len(levels)
    count, depth = int(last.firsts[-1]), min(size, longest)
    stage = f"listing the {count:,} members of size {size}"
    check_memory(1.15 * count * (16 + 5 * depth), stage)
    yield Step(stage, depth * (60 + count // 15))
    sites = np.full(count, (1 << size + 1) - 1, np.int64)
    positions = [np.empty(count, np.int8) for _ in range(depth)]
    deletions = [np.empty(count, np.int32) for _ in range(depth)]
    for start in range(0, len(last.sites), _CHUNK):
        parents, places = last.children(start, start + _CHUNK)
        chunk = slice(last.firsts[start], last.firsts[start] + len(parents))
        position, rest = places, parents
        for index in range(depth):
            if index:
                before = last.positions[index - 1][parents]
                position = before + (before >= places)
                smaller = last.deletions[index - 1][parents]
                rest = levels[-2].child(smaller, places - (before < places))
            positions[index][chunk], deletions[index][chunk] = position, rest
            # Putting the point back splits the place there in two.
            mask = last.sites[rest]
            sites[chunk] &= mask & _below(position + 1) | mask >> position << position + 1
        yield Step(stage, 1)
    return Level(size, sites, _firsts(sites, size), positions, deletions)


def index_of(levels: Sequence[Level], perm: Perm) -> int | None:
    """Return the index of a permutation among the members of its size, if it is one."""
    index = 0
    for value, level in enumerate(levels[: len(perm)]):
        place = sum(other < value for other in perm[: perm.index(value)])
        sites = int(level.sites[index])
        if not sites >> place & 1:
            return None
        index = int(level.firsts[index]) + (sites & (1 << place) - 1).bit_count()
    return index


def member_at(levels: Sequence[Level], index: int) -> Perm:
    """Return a child of the last level."""
    places = []
    for level in reversed(levels):
        index, place = level.parent_and_place(index)
        places.append(place)
    values: list[int] = []
    for value, place in enumerate(reversed(places)):
        values.insert(place, value)
    return tuple(values)


def members(levels: Sequence[Level]) -> Iterator[Perm]:
    """Yield the children of the last level, in order."""
    # Runs of members of one size, with the index of the first, to be extended depth first.
    pending = [(0, np.zeros((1, 0), np.int8))]
    while pending:
        start, run = pending.pop()
        size = run.shape[1]
        if size == len(levels):
            yield from map(tuple, run.tolist())
            continue
        parents, places = levels[size].children(start, start + len(run))
        grown = np.full((len(parents), size + 1), size, np.int8)
        grown[np.arange(size + 1) != places[:, None]] = run[parents - start].ravel()
        first = int(levels[size].firsts[start])
        pending += [(first + at, grown[at : at + 256]) for at in range(0, len(grown), 256)][::-1]
