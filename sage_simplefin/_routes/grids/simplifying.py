"""Writing a term as a product of small grids. The checker does not trust the result."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING

from .plain import Completions, Factor, Place, Term, contains, pairs_in, tidied, touched, without

if TYPE_CHECKING:
    from .plain import Cell, Pattern

# More than the cells of any line, so that it can be split without meeting the next.
STEP = 100


def linked(cells: Iterable[int], links: Iterable[Iterable[int]]) -> list[set[int]]:
    """Return the connected parts."""
    parts = [{cell} for cell in cells]
    for link in map(set, links):
        joined = [part for part in parts if part & link]
        if len(joined) > 1:
            parts = [part for part in parts if not part & link] + [set().union(*joined)]
    return sorted(parts, key=min)


def line_mates(cells: Mapping[int, Cell]) -> list[tuple[int, int]]:
    """Return the pairs of cells that share a column or a row, and each cell with itself."""
    pairs = combinations_with_replacement(sorted(cells), 2)
    return [(a, b) for a, b in pairs if cells[a][0] == cells[b][0] or cells[a][1] == cells[b][1]]


def split_lines(cells: Mapping[int, Cell], allowed: Iterable[Pattern]) -> dict[int, Cell]:
    """Cut each column and row wherever the ``allowed`` pairs put some cells before all the rest.

    A cell moves on by the number of the cells of its line that cannot come after it, even by way
    of others. So cells stay together just if each can come after the other in that sense.
    """
    moved = {cell: list(place) for cell, place in cells.items()}
    for axis in (0, 1):
        # The cells of its line that may have a point after one of its own.
        later = {cell: {cell} for cell in cells}
        for pair in allowed:
            (first, _), (second, _) = sorted(pair, key=lambda point: point[1]) if axis else pair
            if cells[first][axis] == cells[second][axis]:
                later[first].add(second)
        for middle, cell in product(cells, cells):
            if middle in later[cell]:
                later[cell] |= later[middle]
        for cell, place in cells.items():
            line = {other for other in cells if cells[other][axis] == place[axis]}
            moved[cell][axis] = STEP * place[axis] + len(line - later[cell])
    return {cell: (column, row) for cell, (column, row) in moved.items()}


def simplified(term: Term) -> tuple[Place | None, list[Factor]]:
    """Return the point, and the grids whose product has the same members as the term.

    Its patterns must contain no other. Whatever is forbidden here is not completable.
    """
    cells, completions = term.cells, Completions(term.cells, term.forbidden)
    pairs = [pair for a, b in line_mates(cells) for pair in pairs_in(cells, a, b)]
    barred = [pair for pair in pairs if not completions.exist(pair)]
    cells = split_lines(cells, [pair for pair in pairs if pair not in barred])
    # A barred pair whose line was split needs no mention: there is no such pair any more.
    possible = {pair for a, b in line_mates(cells) for pair in pairs_in(cells, a, b)}
    pending = [old for old in term.forbidden if not any(contains(old, pair) for pair in barred)]
    pending += possible.intersection(barred)
    completions = Completions(cells, pending)
    # A part of one of these contains no forbidden pattern. So it is a member if it fills the cells.
    is_barred = cache(lambda part: len(touched(part)) < len(cells) and not completions.exist(part))
    needed, seen = [], set(pending)
    while pending:
        pattern = pending.pop()
        shorter = set(filter(is_barred, (without(pattern, k) for k in range(len(pattern)))))
        if not shorter:
            needed.append(pattern)
        pending += shorter - seen
        seen |= shorter
    return _factored(term, cells, needed)


def loosely_simplified(term: Term) -> tuple[Place | None, list[Factor]]:
    """The same for cells that may be empty, where a pattern is completable if it is a member."""
    pairs = [pair for a, b in line_mates(term.cells) for pair in pairs_in(term.cells, a, b)]
    cells = split_lines(term.cells, [pair for pair in pairs if pair not in term.forbidden])
    needed = [p for p in term.forbidden if len(p) != 2 or p in pairs_in(cells, p[0][0], p[1][0])]
    return _factored(term, cells, needed)


def _factored(
    term: Term, cells: Mapping[int, Cell], needed: list[Pattern]
) -> tuple[Place | None, list[Factor]]:
    factors = []
    for part in linked(cells, [*line_mates(cells), *map(touched, needed)]):
        inside = [pattern for pattern in needed if pattern[0][0] in part]
        grid, order = tidied({cell: cells[cell] for cell in part}, inside)
        factors.append(Factor(grid, tuple(Place(term.origins[c], *cells[c]) for c in order)))
    point = term.point
    return point and Place(point.origin, STEP * point.column, STEP * point.row), factors
