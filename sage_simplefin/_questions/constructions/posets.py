"""The basis of a partially ordered pattern: its linear extensions (Gao and Kitaev)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from math import perm as arrangements

from ..._support.permutations.basics import Perm, inverse
from ..._support.work.scheduler import Step, Task
from .sizes import check_basis, most_patterns

_NAME = "the partially ordered pattern"
# With more sets of lowest entries than this, a hopeless pattern is not counted to the end.
_MOST_IDEALS = 20_000
# So many entries without a relation are far too many, and more would be slow to count.
_PLENTY = 30


def _lower_entries(relations: Sequence[tuple[int, int]]) -> dict[int, set[int]]:
    lower: dict[int, set[int]] = {entry: set() for pair in relations for entry in pair}
    for less, greater in relations:
        lower[greater].add(less)
    try:
        TopologicalSorter(lower).prepare()
    except CycleError as error:
        cycle = " < ".join(str(entry + 1) for entry in error.args[1])
        raise ValueError(f"the relations have the cycle {cycle}, so they are no order") from None
    return lower


def _next_entries(masks: Sequence[int], taken: int) -> Iterator[int]:
    """Yield those that can have the next value, once the entries ``taken`` have theirs."""
    return (e for e, mask in enumerate(masks) if not taken >> e & 1 and mask & taken == mask)


def _check_count(size: int, lower: dict[int, set[int]]) -> Task[None]:
    """Count the ways to give the lowest values to each set of entries, and refuse too many."""
    bits = {entry: 1 << bit for bit, entry in enumerate(lower)}
    masks = [sum(map(bits.__getitem__, entries)) for entries in lower.values()]
    isolated, ways, ideals = arrangements(size, min(_PLENTY, size - len(lower))), Counter([0]), 0
    for _ in masks:
        ways, before = Counter(), ways
        for taken, count in before.items():
            yield Step(_NAME, len(masks) // 4)
            for entry in _next_entries(masks, taken):
                ways[taken | 1 << entry] += count
            if (ideals := ideals + 1) % _MOST_IDEALS == 0 or len(ways) > most_patterns(size):
                check_basis(isolated * sum(ways.values()), size, _NAME, "at least ")
    check_basis(isolated * sum(ways.values()), size, _NAME)


def linear_extensions(size: int, relations: Sequence[tuple[int, int]]) -> Task[list[Perm]]:
    """A relation is a pair of positions, of which the first has the less entry."""
    lower = _lower_entries(relations)
    yield from _check_count(size, lower)
    masks = [sum(1 << less for less in lower.get(entry, ())) for entry in range(size)]
    # For each set of entries, the orders in which they can take the lowest values.
    orders: dict[int, list[Perm]] = {0: [()]}
    for _ in range(size):
        orders, before = {}, orders
        for taken, starts in before.items():
            for entry in _next_entries(masks, taken):
                yield Step(_NAME, len(starts))
                orders.setdefault(taken | 1 << entry, []).extend([(*s, entry) for s in starts])
    (complete,) = orders.values()
    return list(map(inverse, complete))
