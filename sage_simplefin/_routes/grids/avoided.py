"""What a grid forbids, said briefly: many of its patterns are one permutation, cut in all ways."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from ..._support.permutations.basics import Perm, by_size, standardize
from .plain import Grid, touched

if TYPE_CHECKING:
    from .plain import Pattern

Cells = tuple[int, ...]
# A longer permutation has too many parts to look at, so its cuts are listed one by one.
_LONGEST_GATHERED = 12
# What fits into the picture of a cell.
_MOST_IN_A_CELL, _LONGEST_IN_A_CELL = 3, 5


class Avoided(NamedTuple):
    """A gridded permutation obeys all of this just if it contains no pattern of the grid."""

    # For some sets of cells, the permutations that their points avoid together.
    within: dict[Cells, list[Perm]]
    gridded: list[Pattern]
    # Whether all the points together avoid the basis, where that has to be said.
    has_basis: bool

    def drawn(self, grid: Grid) -> tuple[list[list[Perm]], Avoided]:
        """Return what each cell shows in a picture, and the rest."""
        shown = []
        for cell in range(len(grid.cells)):
            said = {perm for cells, perms in self.within.items() if cell in cells for perm in perms}
            alone = [perm_of(pattern) for pattern in grid.forbidden if touched(pattern) == {cell}]
            own = [perm for perm in alone if perm in said]
            fits = len(own) <= _MOST_IN_A_CELL and all(len(p) <= _LONGEST_IN_A_CELL for p in own)
            shown.append(own * fits)
        rest = {cells: p for cells, p in self.within.items() if cells[1:] or not shown[cells[0]]}
        return shown, self._replace(within=rest)


def perm_of(pattern: Pattern) -> Perm:
    return tuple([value for _, value in pattern])


class _Cuts:
    """The ways to put the points of one permutation into the cells of a grid."""

    def __init__(self, grid: Grid, forbidden: dict[Perm, set[Cells]], perm: Perm) -> None:
        """``forbidden`` has, for each permutation, the cells of its points in each pattern."""
        self._places, self._perm = grid.cells, perm
        # For each position: the parts that end there, each with the cells that it may not have.
        self._parts: list[list[tuple[tuple[int, ...], set[Cells]]]] = [[] for _ in perm]
        for size in {len(other) for other in forbidden if other}:
            for positions in combinations(range(len(perm)), size):
                if cells := forbidden.get(standardize([perm[k] for k in positions])):
                    self._parts[positions[-1]].append((positions, cells))

    def are_forbidden(self, cells: Collection[int]) -> bool:
        """Tell whether each way that keeps to these cells contains a pattern of the grid."""
        stack: list[Cells] = [()]
        while stack:
            start = stack.pop()
            if len(start) == len(self._perm):
                return False
            stack += [(*start, cell) for cell in cells if self._may_end((*start, cell))]
        return True

    def _may_end(self, cells: Cells) -> bool:
        last = len(cells) - 1
        (column, row), value = self._places[cells[last]], self._perm[last]
        for cell, other in zip(cells, self._perm):
            x, y = self._places[cell]
            if x > column or (row - y) * (value - other) < 0:
                return False
        return not any(tuple([cells[k] for k in part]) in bad for part, bad in self._parts[last])


def avoided_by(grid: Grid, basis: Sequence[Perm] = ()) -> Avoided:
    """A type need not avoid the basis, since it may be a symmetric image. So that is tested."""
    by_perm: dict[Perm, list[Pattern]] = defaultdict(list)
    for pattern in grid.forbidden:
        by_perm[perm_of(pattern)].append(pattern)
    every = range(len(grid.cells))
    if len(every) == 1:
        return Avoided({(0,): list(by_perm)} if by_perm else {}, [], False)
    forbidden = {perm: {tuple(c for c, _ in p) for p in its} for perm, its in by_perm.items()}
    has_basis = any(perm in by_perm for perm in basis) and all(
        len(perm) <= _LONGEST_GATHERED and _Cuts(grid, forbidden, perm).are_forbidden(every)
        for perm in basis
    )
    within: dict[Cells, list[Perm]] = defaultdict(list)
    gridded = []
    for perm in by_size(set(by_perm).difference(basis if has_basis else ())):
        left = by_perm[perm]
        if len(left) > 1 and len(perm) <= _LONGEST_GATHERED:
            for cells in _groups(_Cuts(grid, forbidden, perm), left):
                within[tuple(sorted(cells))].append(perm)
                left = [pattern for pattern in left if not touched(pattern) <= cells]
        for pattern in left:
            if len(cells := touched(pattern)) == 1:
                within[tuple(cells)].append(perm)
            else:
                gridded.append(pattern)
    return Avoided(dict(sorted(within.items())), gridded, has_basis)


def _groups(cuts: _Cuts, patterns: list[Pattern]) -> list[set[int]]:
    """Return sets of cells that avoid a permutation together, each for several of its patterns."""
    found: list[set[int]] = []
    all_touched = list(map(touched, patterns))
    for cells in all_touched:
        if len(cells) > 1 and not any(cells <= its for its in found) and cuts.are_forbidden(cells):
            for more in all_touched:
                if more & cells and not more <= cells and cuts.are_forbidden(cells | more):
                    cells = cells | more
            if sum(its <= cells for its in all_touched) > 1:
                found.append(cells)
    return found
