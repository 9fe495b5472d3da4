"""The permutations that a long pattern takes from a class, by adding points to the pattern."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

import numpy as np

from ..._support.permutations.basics import Perm
from ..._support.permutations.batches import Array, Batch
from ..._support.work.limits import check_memory
from ..._support.work.scheduler import Step, Task

# A pattern with more points is *long*. Up to here, the tables of merged states are small.
LONGEST_SHORT = 12
# Each added point multiplies the permutations by about the square of the size.
MOST_ADDED = 3
_BYTES_IN_A_SET, _TESTED_AT_ONCE = 100, 100_000


def lost_counts(short: Sequence[Perm], long: Sequence[Perm], size: int) -> Task[list[int]]:
    """Count to a size what avoids ``short``, and contains one of ``long``. These are a basis."""
    counts, kind = [0] * len(long[0]), np.min_scalar_type(size)
    level = np.zeros((0, len(counts) - 1), kind)
    for n in range(len(counts), size + 1):
        stage = f"the permutations of size {n:,} that contain a long pattern"
        level = yield from _avoiding(short, (yield from _with_a_point(level, stage)), stage)
        own = np.array([pattern for pattern in long if len(pattern) == n], kind).reshape(-1, n)
        level = np.vstack([level, own])
        counts.append(len(level))
    return counts


def _with_a_point(level: Array, stage: str) -> Task[Array]:
    """Return each permutation that has a row as a pattern, and one more point."""
    size, found = level.shape[1] + 1, set()
    row_bytes, tries = size * level.itemsize, len(level) * size**2
    check_memory(tries * (_BYTES_IN_A_SET + row_bytes), stage)
    yield Step(stage, tries * (50 + row_bytes) // 200)
    for value in range(size if len(level) else 0):
        lifted = level + (level >= value)
        for position in range(size):
            rows = np.insert(lifted, position, value, axis=1)
            found.update(rows.view(f"V{row_bytes}").ravel().tolist())
            yield Step(stage, 10)
    return np.frombuffer(b"".join(found), level.dtype).reshape(-1, size)


def _avoiding(patterns: Sequence[Perm], rows: Array, stage: str) -> Task[Array]:
    size, kept = rows.shape[1], [rows[:0]]
    if not patterns:
        return rows
    for first in range(0, len(rows), _TESTED_AT_ONCE):
        part = rows[first : first + _TESTED_AT_ONCE]
        tries = size**2 + sum(comb(size, len(pattern)) for pattern in patterns)
        yield Step(stage, tries * (1 + len(part) // 50_000))
        batch = Batch(part)
        kept.append(part[~batch.flags(batch.containing(patterns, range(size), batch.everyone))])
    return np.vstack(kept)
