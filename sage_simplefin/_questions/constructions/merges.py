"""Unions and juxtapositions. A basis element of either is made of one pattern of each basis."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from ..._support.permutations.basics import Perm, by_size, standardize
from ..._support.permutations.batches import MAX_SIZE, Array, Batch
from ..._support.permutations.containment import avoids_all
from ..._support.work.limits import TooLarge, check_time
from ..._support.work.scheduler import Step, Task
from . import costs
from .sizes import check_basis

# The points of the first pattern and of the second that coincide, both in increasing order.
_Shared = tuple[Perm, Perm]
# Of a set of rows, those whose entries in some columns lie outside the class.
_Outside = Callable[[Batch, Sequence[int], int], int]


def _shuffles(first: int, second: int, shared: _Shared) -> tuple[Array, Array]:
    """Return the places of the points of two sequences, in each way to interleave them."""
    ways: list[tuple[list[int], list[int]]] = [([], [])]
    start = 0
    for end, other_end in zip((*shared[0], first), (*shared[1], second)):
        ours, theirs = end - len(ways[0][0]), other_end - len(ways[0][1])
        free = range(start, start := start + ours + theirs)
        between = [(c, [p for p in free if p not in c]) for c in combinations(free, ours)]
        ways = [([*a, *c, start], [*b, *d, start]) for a, b in ways for c, d in between]
        start += 1
    firsts, seconds = (np.array(side)[:, :-1] for side in zip(*ways))
    return firsts, seconds


def _merges(
    first: Perm, second: Perm, positions: tuple[Array, Array], shared: _Shared
) -> Iterator[Array]:
    """Yield the permutations made of two patterns, at each of some pairs of lists of positions."""
    values = [tuple(p[i] for i in points) for p, points in zip((first, second), shared)]
    if standardize(values[0]) != standardize(values[1]):
        return
    ranks = _shuffles(len(first), len(second), (tuple(sorted(values[0])), tuple(sorted(values[1]))))
    entries = np.hstack([ranks[0][:, first], ranks[1][:, second]]).astype(np.int8)
    for places in np.hstack(positions):
        yield entries[:, np.unique(places, return_index=True)[1]]


def overlays(pairs: Sequence[tuple[Perm, Perm]]) -> Iterator[Array]:
    """Yield the permutations made of an occurrence of each of a pair, neither within the other."""
    shuffles = cache(_shuffles)
    for first, second in pairs:
        for count in range(min(len(first), len(second))):
            for shared in product(*(combinations(range(len(p)), count) for p in (first, second))):
                positions = shuffles(len(first), len(second), shared)
                yield from _merges(first, second, positions, (shared[0], shared[1]))


def minimal_outside(candidates: Iterator[Array], outside: _Outside, name: str) -> Task[list[Perm]]:
    """Return those of some permutations outside a class whose deletions all lie in it."""
    basis: set[Perm] = set()
    waiting: dict[int, list[Array]] = defaultdict(list)
    counts: dict[int, int] = defaultdict(int)

    def test(size: int) -> Task[None]:
        rows = np.concatenate(waiting.pop(size))
        yield Step(f"the {name}, with {len(basis):,} basis elements so far", counts.pop(size))
        batch = Batch(rows)
        minimal = batch.everyone
        for deleted in range(size):
            minimal ^= outside(batch, [c for c in range(size) if c != deleted], minimal)
        basis.update(map(tuple, rows[batch.flags(minimal)].tolist()))
        check_basis(len(basis), size, f"the {name}", "at least ")

    for rows in candidates:
        count, size = rows.shape
        waiting[size].append(rows)
        counts[size] += count
        if counts[size] > costs.BATCH:
            yield from test(size)
    for size in list(waiting):
        yield from test(size)
    return list(basis)


def _foresee(
    pairs: Sequence[tuple[Perm, Perm]], work: Callable[[int, int], int], name: str
) -> None:
    sizes = [(len(first), len(second)) for first, second in pairs]
    longest = max(map(sum, sizes), default=0)
    what = f"the {name}, whose basis elements may have {longest:,} points,"
    if longest > MAX_SIZE:
        raise TooLarge(f"{what} is out of reach: the most is {MAX_SIZE}")
    check_time(sum(work(*pair) for pair in sizes), what)


def union(firsts: Sequence[Perm], seconds: Sequence[Perm]) -> Task[tuple[Perm, ...]]:
    """Return the minimal permutations that contain an element of each of two bases (Atkinson)."""
    # An element of one basis that lies outside the other class needs no more points.
    whole = {p for p in firsts if not avoids_all(p, seconds)}
    whole |= {p for p in seconds if not avoids_all(p, firsts)}
    pairs = [(a, b) for a in firsts if a not in whole for b in seconds if b not in whole]
    _foresee(pairs, costs.merging, "union")

    def outside(batch: Batch, columns: Sequence[int], among: int) -> int:
        return batch.containing(seconds, columns, batch.containing(firsts, columns, among))

    return by_size([*whole, *(yield from minimal_outside(overlays(pairs), outside, "union"))])


def juxtaposition(lefts: Sequence[Perm], rights: Sequence[Perm]) -> Task[tuple[Perm, ...]]:
    """No cut serves exactly when a left pattern ends no later than a right one begins."""
    if () in (*lefts, *rights):
        return ((),)
    pairs = list(product(lefts, rights))
    _foresee(pairs, costs.juxtaposing, "juxtaposition")

    def candidates() -> Iterator[Array]:
        for (left, right), overlap in product(pairs, (0, 1)):
            positions = (
                np.arange(len(left))[None],
                np.arange(len(right))[None] + len(left) - overlap,
            )
            yield from _merges(left, right, positions, ((len(left) - 1,) * overlap, (0,) * overlap))

    def outside(batch: Batch, columns: Sequence[int], among: int) -> int:
        for cut in range(len(columns) + 1):
            by_left = batch.containing(lefts, columns[:cut], among)
            among = by_left | batch.containing(rights, columns[cut:], among ^ by_left)
        return among

    return by_size((yield from minimal_outside(candidates(), outside, "juxtaposition")))
