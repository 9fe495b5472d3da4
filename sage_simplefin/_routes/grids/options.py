"""The moves of each grid, and the grids that each of them needs. No move is made twice."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from ..._support.work.meter import Meter
from . import costs, plain
from .board import Board, Origins
from .plain import FUSE, Move

if TYPE_CHECKING:
    from .plain import Cell

# The number of a grid, and a bit for each of its marked cells. A plain tuple, for speed.
State = tuple[int, int]


class Moves(NamedTuple):
    fusions: list[Move]
    # Placements in a whole row or column, the longest first, and in one cell of a longer line.
    lines: list[Move]
    singles: list[Move]


class Needs(NamedTuple):
    """What a move leads to."""

    move: Move
    states: list[State]
    width: int


def moves_on(cells: tuple[Cell, ...], kinds: Mapping[str, type[Move]]) -> Moves:
    lines = [
        kinds[side](side, tuple(number for number, cell in enumerate(cells) if cell[axis] == line))
        for side, (axis, _) in plain.SIDES.items()
        for line in sorted({cell[axis] for cell in cells})
    ]
    lines.sort(key=lambda move: -len(move.cells))
    singles = [kinds[side](side, (c,)) for side, among in lines if len(among) > 1 for c in among]
    pairs = combinations(range(len(cells)), 2)
    beside = [pair for pair in pairs if plain.are_beside(plain.Grid(cells, ()), *pair) is not None]
    return Moves([kinds[FUSE](FUSE, pair) for pair in beside], lines, singles)


def marked_cells(mark: int) -> tuple[int, ...]:
    return tuple([cell for cell in range(mark.bit_length()) if mark >> cell & 1])


def mark_of(origins: bytes, inherited: tuple[int, ...]) -> int:
    return sum([1 << cell for cell, origin in enumerate(origins) if origin in inherited])


class Options:
    def __init__(self, board: Board, meter: Meter) -> None:
        self.board, self.meter = board, meter
        # For each grid: its number of cells, and how hard it looks.
        self.widths: list[int] = []
        self.weights: list[int] = []
        self._moves: dict[tuple[Cell, ...], Moves] = {}
        # The factors of a move, or else the width at which it was given up.
        self._made: dict[tuple[int, Move], list[Origins] | int] = {}
        self._needs: dict[tuple[State, Move], Needs] = {}

    def start(self, grid: plain.Grid) -> State:
        self._weigh_up_to(number := self.board.number(grid))
        return number, 0

    def _weigh_up_to(self, last: int) -> None:
        for number in range(len(self.widths), last + 1):
            width = len(self.board.cells(number))
            self.widths.append(width)
            self.weights.append(costs.weight(width, self.board.points(number)))

    def moves(self, state: State) -> Moves:
        cells = self.board.cells(state[0])
        if cells not in self._moves:
            self._moves[cells] = moves_on(cells, plain.MOVES)
        return self._moves[cells]

    def needs(self, state: State, move: Move, widest: int) -> Needs | None:
        """Return ``None`` if the move does not apply, or has a factor with more cells."""
        needs = self._needs.get((state, move)) or self._find_needs(state, move, widest)
        return needs if needs and needs.width <= widest else None

    def _find_needs(self, state: State, move: Move, widest: int) -> Needs | None:
        number, mark = state
        if (inherited := move.inherited(marked_cells(mark))) is None:
            return None
        factors = self._factors(number, move, widest)
        if isinstance(factors, int):
            return None
        if inherited:
            # Of the marks that a symmetry of the grid exchanges, the least stands for all.
            states = {
                (n, min([mark_of(view, inherited) for view in views])) for n, views in factors
            }
        else:
            states = {(n, 0) for n, _ in factors}
        width = max([self.widths[n] for n, _ in states], default=0)
        needs = self._needs[state, move] = Needs(move, sorted(states), width)
        return needs

    def _factors(self, number: int, move: Move, widest: int) -> list[Origins] | int:
        found, board = self._made.get((number, move), 0), self.board
        if isinstance(found, int) and found <= widest:
            work = board.work
            found = self._made[number, move] = board.make(number, move, widest) or board.factors()
            factors = [] if isinstance(found, int) else found
            self._weigh_up_to(max([number for number, _ in factors], default=0))
            self.meter.charge(board.work - work + costs.move(len(factors)))
        return found
