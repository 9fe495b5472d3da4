"""The grids that a search has met, numbered up to symmetry, and the moves on them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..._support.permutations.basics import Perm
from ..._support.work.limits import TooLarge
from . import costs, plain
from .plain import Factor, Grid, Move, Place
from .simplifying import loosely_simplified, simplified

if TYPE_CHECKING:
    from .plain import Cell

# A symmetry that takes a numbered grid to a factor, and the place of each cell of that grid.
View = tuple[str, tuple[Place, ...]]
# The point of a term, and for each factor the number of its grid and all its views.
NumberedTerm = tuple[Place | None, list[tuple[int, list[View]]]]
# The number of the grid of a factor, and for each of its views the old cell of each cell.
Origins = tuple[int, tuple[bytes, ...]]

# As the width of a move: it does not apply, or would take too long.
NEVER = 1000
# The compiled board keeps a point in one byte, and a move doubles the cells.
LONGEST_COMPILED, MOST_CELLS = 15, 8
# One test of containment cannot be paused, and can take exponential time.
LONGEST = 20

COMPILED: Any = None
with suppress(ImportError):
    COMPILED = import_module(f"{__package__}.compiled")


class Board:
    """A new grid keeps the orientation in which it was first met."""

    def __init__(self) -> None:
        # The units of work so far.
        self.work = 0.0
        self._grids: list[Grid] = []
        # For each image of a numbered grid: its number, the symmetries, and their orders of cells.
        self._images: dict[Grid, tuple[int, list[tuple[str, list[int]]]]] = {}
        self._terms: list[NumberedTerm] = []

    def number(self, grid: Grid) -> int:
        if grid not in self._images:
            for symmetry in plain.SYMMETRIES:
                image, order = plain.turned(grid, symmetry)
                self._images.setdefault(image, (len(self._grids), []))[1].append((symmetry, order))
            self._grids.append(grid)
        return self._images[grid][0]

    def grid(self, number: int) -> Grid:
        return self._grids[number]

    def cells(self, number: int) -> tuple[Cell, ...]:
        return self._grids[number].cells

    def points(self, number: int) -> int:
        """Return the total size of the forbidden patterns."""
        return sum(map(len, self._grids[number].forbidden))

    def make(self, number: int, move: Move, widest: int) -> int:
        """Return 0, or else the width of a factor that has more than ``widest`` cells."""
        grid, points, self._terms = self._grids[number], self.points(number), []
        if costs.plain_regridding(points) > costs.MOST_WORK_OF_A_MOVE:
            return NEVER
        self.work += costs.plain_regridding(points)
        simplify = loosely_simplified if isinstance(move, plain.LooseMove) else simplified
        try:
            for point, factors in map(simplify, move.terms(grid)):
                widths = [len(factor.places) for factor in factors]
                self.work += costs.plain_term(points, sum(widths), simplify is simplified)
                if not move.allows(len(factors)):
                    return NEVER
                if width := next((width for width in widths if width > widest), 0):
                    return width
                self._terms.append((point, list(map(self._numbered, factors))))
        except ValueError:
            return NEVER
        return 0

    def _numbered(self, factor: Factor) -> tuple[int, list[View]]:
        number, views = self.number(factor.grid), []
        for symmetry, order in self._images[factor.grid][1]:
            place_of = dict(zip(order, factor.places))
            views.append((symmetry, tuple(place_of[cell] for cell in sorted(order))))
        return number, views

    def terms(self) -> list[NumberedTerm]:
        """Return those of the last move."""
        return self._terms

    def factors(self) -> list[Origins]:
        """Return those of the last move, each once, and with only what a search needs."""
        found = (
            (number, tuple(bytes(place.origin for place in places) for _, places in views))
            for _, factors in self._terms
            for number, views in factors
        )
        return list(dict.fromkeys(found))


def is_compiled() -> bool:
    return COMPILED is not None


def board_for(basis: Sequence[Perm]) -> Board:
    if any(len(pattern) > LONGEST for pattern in basis):
        raise TooLarge(f"it takes no pattern past size {LONGEST}")
    if COMPILED and all(len(pattern) <= LONGEST_COMPILED for pattern in basis):
        board: Board = COMPILED.Board()
        return board
    return Board()
