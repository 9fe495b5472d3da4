"""The simple permutations of a class, size by size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import comb, exp, inf, log

from ..._deciding.conditions.families import FAMILIES, PARALLEL
from ..._support.permutations.basics import Perm, standardize
from ..._support.permutations.containment import avoids_all
from ..._support.permutations.occurrences import PatternTrie
from ..._support.work.limits import check_total
from ..._support.work.scheduler import Computation, Step, Task, handicapped

# Past this many subsequences, testing each extension beats listing occurrences.
_MOST_SUBSEQUENCES = 3000
# Fewer simples of one size say little about larger sizes.
_TELLING_COUNT = 4_000
# From this many on they are seen to grow, and the work of a size counts up to so many times over.
_GROWING_COUNT, _MOST_HANDICAP = 100, 30


class Simples:
    """Every simple permutation is one point more than another, or a parallel alternation.

    That is the theorem of Schmerl and Trotter. Two empty sizes in a row are thus the end.
    """

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self._patterns = patterns
        self._levels: dict[int, Computation[list[Perm]]] = {}

    def up_to(self, size: float, most: float = inf) -> Task[list[list[Perm]]]:
        """Return those of each size from 0, until ``size``, the end, or more than ``most``."""
        levels: list[list[Perm]] = [[], [], [], []]
        while len(levels) <= size and (len(levels) < 6 or levels[-1] or levels[-2]):
            if sum(map(len, levels)) > most:
                break
            ahead = _foresee([len(level) for level in levels], int(size)) if size < inf else 1
            start = partial(self._next_level, len(levels), levels[-1])
            level = self._levels.setdefault(len(levels), Computation(start))
            levels.append((yield from handicapped(level.finish(), int(min(ahead, _MOST_HANDICAP)))))
        return levels

    def _next_level(self, size: int, smaller: list[Perm]) -> Task[list[Perm]]:
        stage = f"simples of size {size}"
        relevant = [pattern for pattern in self._patterns if len(pattern) <= size]
        found = set()
        if smaller:
            gaps: PatternTrie[tuple[int, int]] = PatternTrie()
            tested = []
            for pattern in relevant:
                if comb(size - 1, len(pattern) - 1) > _MOST_SUBSEQUENCES:
                    tested.append(pattern)
                    continue
                for column, row in enumerate(pattern):
                    gaps.add(standardize(pattern[:column] + pattern[column + 1 :]), (column, row))
            larger: set[Perm] = set()
            for simple in smaller:
                larger.update(extensions(simple, gaps))
                # Many simples of one size foretell more of the next, so their work counts for more.
                yield Step(stage, (3 * size * size) * (1 + len(smaller) // 30))
            for extension in larger:
                if avoids_all(extension, tested):
                    found.add(extension)
                yield Step(stage, 1 + 10 * sum(map(len, tested)))
        if size % 2 == 0:
            alternations = {family.member(size) for family in FAMILIES if family.kind == PARALLEL}
            found.update(perm for perm in alternations if avoids_all(perm, relevant))
        return sorted(found)


def _foresee(counts: list[int], size: int) -> float:
    """Return how many times more simples the last step will take than the next one, at least.

    That shows once their numbers outgrow one power after another. A hopeless size is refused.
    """
    last = len(counts) - 1
    if counts[last] <= _GROWING_COUNT or last < 8 or not all(counts[-5:]):
        return 1
    # Two sizes at a time, since odd and even ones differ.
    earlier, power = (log(counts[n] / counts[n - 2]) / log(n / (n - 2)) for n in (last - 2, last))
    if power <= earlier:
        return 1
    if counts[last] > _TELLING_COUNT:
        least = counts[last] * exp(min(power * log(size / last), 100))
        check_total(least * (200 + 8 * size), f"listing the simples of size {size:,}")
    return exp(min(max(0, power) * log((size - 1) / last), 100))


def extensions(simple: Perm, gaps: PatternTrie[tuple[int, int]]) -> Iterator[Perm]:
    """Yield the simples with one more point, unless it fills a gap to complete a pattern."""
    size = len(simple)
    # For each column between points, the rows in which the new point may not go. It makes
    # a block exactly when it touches a point or lies in a corner.
    blocked = [0] * (size + 1)
    blocked[0] = blocked[size] = 1 | 1 << size
    for position, value in enumerate(simple):
        blocked[position] |= 3 << value
        blocked[position + 1] |= 3 << value
    for places, positions, values in gaps.occurrences(simple):
        columns, rows = (-1, *positions, size), (-1, *values, size)
        for column, row in places:
            mask = (2 << rows[row + 1]) - (1 << rows[row] + 1)
            for between in range(columns[column] + 1, columns[column + 1] + 1):
                blocked[between] |= mask
    for row in range(size + 1):
        free = [column for column, mask in enumerate(blocked) if not mask >> row & 1]
        if free:
            lifted = [value + (value >= row) for value in simple]
            for column in free:
                yield (*lifted[:column], row, *lifted[column:])
