"""Which blocks a profile can do without.

The *context* of a block in a basis element is that element with the block shrunk to a marked
point. A permutation that holds a block cannot stand in any context that contains its context.
So it *excuses* another block, if every context of that one does. To show that it cannot stand
there must take no more than two points of any neighbour, since 12 and 21 are never excused.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations, product

from ..._support.permutations.basics import Perm, standardize

# A pattern, and the position of its marked point.
_Marked = tuple[Perm, int]
# The patterns in a context are exponentially many, so blocks of longer ones are always kept.
_LONGEST_PATTERN = 9
_ALWAYS_KEPT = 2


def intervals(perm: Perm, start: int) -> Iterator[tuple[int, Perm]]:
    """Yield the end and the pattern of each block of ``perm`` that begins at ``start``."""
    low = high = perm[start]
    for end in range(start + 1, len(perm) + 1):
        low, high = min(low, perm[end - 1]), max(high, perm[end - 1])
        if high - low == end - start - 1:
            yield end, tuple([value - low for value in perm[start:end]])


def _marked(perm: Perm, positions: Sequence[int], mark: int) -> _Marked:
    return standardize([perm[position] for position in positions]), positions.index(mark)


def _neighbours(perm: Perm, start: int, end: int) -> list[range]:
    """Return the greatest intervals beside a block."""
    found, position = [], 0
    while position < len(perm):
        limit = start if position < start else end if position == start else len(perm)
        stop = max(stop for stop, _ in intervals(perm, position) if stop <= limit)
        if position != start:
            found.append(range(position, stop))
        position = stop
    return found


def excuses(basis: Sequence[Perm], bits: Mapping[Perm, int]) -> dict[int, set[int]]:
    """For each block that can be excused, return masks that must each meet a profile to do so."""
    contexts: dict[_Marked, int] = {}
    places: list[tuple[int, Perm, int, list[range]]] = []
    kept = 0
    for perm in basis:
        for start in range(len(perm)):
            for end, block in intervals(perm, start):
                if len(perm) > _LONGEST_PATTERN or len(block) <= _ALWAYS_KEPT:
                    kept |= bits.get(block, 0)
                if 1 < len(block) < len(perm) <= _LONGEST_PATTERN:
                    context = _marked(perm, [*range(start + 1), *range(end, len(perm))], start)
                    contexts[context] = contexts.get(context, 0) | bits[block]
                    places.append((bits[block], perm, start, _neighbours(perm, start, end)))
    found: dict[int, set[int]] = {}
    for bit, perm, mark, neighbours in places:
        few = [[c for k in range(_ALWAYS_KEPT + 1) for c in combinations(n, k)] for n in neighbours]
        mask = 0
        for chosen in product(*few):
            mask |= contexts.get(_marked(perm, sorted(chain([mark], *chosen)), mark), 0)
        found.setdefault(bit, set()).add(mask & ~bit)
    return {bit: masks for bit, masks in found.items() if all(masks) and not bit & kept}
