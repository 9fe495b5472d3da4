"""The simple permutations of a class, size by size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import comb

from .._decision.families import FAMILIES, PARALLEL
from .._permutations.basics import Perm, standardize
from .._permutations.containment import avoids_all
from .._permutations.occurrences import PatternTrie
from .work import Report, silent

# Past this many subsequences, testing each extension beats listing occurrences.
_MAX_SUBSEQUENCES = 3000


class Simples:
    """Every simple permutation is one point more than another, or a parallel alternation.

    That is the theorem of Schmerl and Trotter. Two empty sizes in a row are thus the end.
    """

    def __init__(self, patterns: Sequence[Perm]) -> None:
        self._patterns = patterns
        self._levels: list[list[Perm]] = [[], [], [], []]

    def of_size(self, size: int, report: Report = silent) -> list[Perm]:
        while len(self._levels) <= size and not self._ended():
            self._levels.append(self._next_level(report))
        return self._levels[size] if size < len(self._levels) else []

    def iterate(self, report: Report = silent) -> Iterator[Perm]:
        for size in count(4):
            yield from self.of_size(size, report)
            if size >= len(self._levels):
                return

    def _ended(self) -> bool:
        return len(self._levels) > 5 and not self._levels[-1] and not self._levels[-2]

    def _next_level(self, report: Report) -> list[Perm]:
        size = len(self._levels)
        stage = f"simples of size {size}"
        relevant = [pattern for pattern in self._patterns if len(pattern) <= size]
        found = set()
        if self._levels[-1]:
            gaps: PatternTrie[tuple[int, int]] = PatternTrie()
            tested = []
            for pattern in relevant:
                if comb(size - 1, len(pattern) - 1) > _MAX_SUBSEQUENCES:
                    tested.append(pattern)
                    continue
                for column, row in enumerate(pattern):
                    gaps.add(standardize(pattern[:column] + pattern[column + 1 :]), (column, row))
            extensions: set[Perm] = set()
            for simple in self._levels[-1]:
                extensions.update(_extensions(simple, gaps))
                report(stage, 3 * size * size)
            for extension in extensions:
                if avoids_all(extension, tested):
                    found.add(extension)
                report(stage, 1 + 50 * len(tested))
        if size % 2 == 0:
            alternations = {family.member(size) for family in FAMILIES if family.kind == PARALLEL}
            found.update(perm for perm in alternations if avoids_all(perm, relevant))
        return sorted(found)


def _extensions(simple: Perm, gaps: PatternTrie[tuple[int, int]]) -> Iterator[Perm]:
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
