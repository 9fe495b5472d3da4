"""The class of the permutations with at most so many occurrences of a classical pattern.

A basis element for r occurrences contains one for r - 1. Either that has more than r already, and
is all of it, or it has exactly r, and any further occurrence supplies the other points.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations, islice

from ..._support.permutations.basics import Perm, by_size, spell_briefly
from ..._support.permutations.batches import MAX_SIZE, Batch
from ..._support.permutations.mesh import Mesh, occurrences
from ..._support.work.limits import TooLarge, limits
from ..._support.work.scheduler import Step, Task
from . import costs
from .merges import minimal_outside, overlays

# The work may be so many times ``limits.search``. A costlier basis is too large for any route.
_SEARCHES = 5


def at_most(pattern: Perm, times: int) -> Task[tuple[Perm, ...]]:
    """Return the basis."""
    if not pattern:
        return () if times else (pattern,)
    name = f"class with at most {times:,} of {spell_briefly(pattern)}"
    basis, work = [pattern], 0
    for allowed in range(1, times + 1):
        yield Step(f"the {name}", sum(map(costs.deleting, map(len, basis))))
        kept = {perm for perm in basis if _has_more(perm, pattern, allowed)}
        pairs = [(perm, pattern) for perm in basis if perm not in kept]
        work += sum(costs.merging(len(perm), len(pattern)) for perm, _ in pairs)
        if work > _SEARCHES * limits.search or (times + 1) * len(pattern) > MAX_SIZE:
            raise TooLarge(
                f"the {name}, whose basis elements may have {(times + 1) * len(pattern):,} points, "
                f"is out of reach (limits.search is {limits.search:,})"
            )
        outside = partial(_rows_with_more, pattern, allowed)
        basis = [*kept, *(yield from minimal_outside(overlays(pairs), outside, name))]
    return by_size(basis)


def _has_more(perm: Perm, pattern: Perm, allowed: int) -> bool:
    return any(islice(occurrences(Mesh(pattern, frozenset()), perm), allowed, None))


def _rows_with_more(
    pattern: Perm, allowed: int, batch: Batch, columns: Sequence[int], among: int
) -> int:
    # For each number, the rows in which at least so many occurrences have been seen.
    seen = [among] + [0] * (allowed + 1)
    for chosen in combinations(columns, len(pattern)):
        rows = batch.containing([pattern], chosen, among ^ seen[-1])
        for number in range(allowed, -1, -1):
            seen[number + 1] |= seen[number] & rows
    return seen[-1]
