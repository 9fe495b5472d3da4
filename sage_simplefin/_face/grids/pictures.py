"""Pictures of the types of a grid specification, and of their rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.plot.line import line
from sage.plot.point import point
from sage.plot.polygon import polygon
from sage.plot.text import text

from ..._routes.grids import naming
from ..._routes.grids.moves import Statement
from ..._routes.grids.plain import Grid, Loose, Type, types_of
from ..._routes.grids.statements import statements
from ..pictures.plots import ACCENT, INK, finish

if TYPE_CHECKING:
    from ..._routes.grids.plain import Pattern, Proof

# Lengths are in cells.
_PAGE, _MARGIN, _GAP, _CELLS_PER_INCH = 38, 2, 0.5, 4.2
_LETTER = 0.36
_MOST_PATTERNS = 40
_CELL, _MARKED = "#e8edf7", "#f7dc8f"


def _extent(grid: Grid) -> tuple[int, int]:
    rows = naming.rows_of(grid)
    return len(rows[0]), len(rows)


class _Page:
    """Things are set from the left, in lines that wrap, each centred on its line."""

    def __init__(self) -> None:
        self.parts: list[Any] = []
        self.dots: list[tuple[float, float]] = []
        self._left, self._height, self.bottom, self.right = 0.0, 0.0, 0.0, 0.0

    def new_line(self, height: float, indent: float = _MARGIN) -> None:
        self._left, self._height = indent, height
        self.bottom -= height + 1.1

    def reserve(self, width: float) -> None:
        if self._left + width > _PAGE:
            self.new_line(self._height)

    def _take(self, width: float, height: float) -> tuple[float, float]:
        """Return the lower left corner of the room for one thing."""
        self.reserve(width)
        left, self._left = self._left, self._left + width + _GAP
        self.right = max(self.right, self._left)
        return left, self.bottom + (self._height - height) / 2

    def words(self, words: str, color: str = "black") -> None:
        width = _LETTER * len(words)
        left, middle = self._take(width, 0)
        self.parts.append(text(words, (left + width / 2, middle), color=color, fontsize=10))

    def _cells(self, its: Type | Loose) -> tuple[float, float]:
        left, low = self._take(*_extent(its.grid))
        for cell, (column, row) in enumerate(its.grid.cells):
            x, y = left + column, low + row
            corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
            color = _MARKED if cell in its.marked else _CELL
            self.parts.append(polygon(corners, color=color, edgecolor=INK, thickness=0.6))
        return left, low

    def lettered(self, its: Type | Loose) -> None:
        left, low = self._cells(its)
        for cell, (column, row) in enumerate(its.grid.cells):
            middle = left + column + 0.5, low + row + 0.5
            self.parts.append(text(naming.cell_name(cell), middle, color=INK, fontsize=9))

    def factor(self, its: Type | Loose, name: str) -> None:
        """A stroke shows a cell that is monotone."""
        left, low = self._cells(its)
        for cell, (column, row) in enumerate(its.grid.cells):
            for first, last in ((0, 1), (1, 0)):
                if ((cell, last), (cell, first)) in its.grid.forbidden:
                    x, y = left + column + 0.2, low + row + 0.2
                    ends = [(x, y + 0.6 * first), (x + 0.6, y + 0.6 * last)]
                    self.parts.append(line(ends, color=INK, thickness=0.9, zorder=3))
        under = left + _extent(its.grid)[0] / 2, low - 0.4
        self.parts.append(text(name, under, color=INK, fontsize=8))

    def pattern(self, its: Type | Loose, pattern: Pattern) -> None:
        left, low = self._cells(its)
        places = [its.grid.cells[cell] for cell, _ in pattern]

        def along(axis: int, keys: Sequence[int]) -> list[float]:
            found = []
            for place, key in zip(places, keys):
                mates = sorted(k for other, k in zip(places, keys) if other[axis] == place[axis])
                found.append(place[axis] + (mates.index(key) + 1) / (len(mates) + 1))
            return found

        across, up = along(0, range(len(pattern))), along(1, [value for _, value in pattern])
        dots = [(left + x, low + y) for x, y in zip(across, up)]
        self.parts.append(line(dots, color=ACCENT, thickness=0.6, zorder=3))
        self.dots += dots

    def definition(self, its: Type | Loose, name: str) -> None:
        self.new_line(_extent(its.grid)[1], 0)
        self.words(f"{name}:", INK)
        self.lettered(its)
        self.words("forbids" if its.grid.forbidden else "forbids nothing")
        for pattern in its.grid.forbidden[:_MOST_PATTERNS]:
            self.pattern(its, pattern)
        if (more := len(its.grid.forbidden) - _MOST_PATTERNS) > 0:
            self.words(f"and {more} more")

    def rule(self, types: Sequence[Type | Loose], statement: Statement) -> None:
        used = [types[number] for piece in statement.pieces for number in piece.types]
        self.new_line(max([1, *(_extent(each.grid)[1] for each in used)]))
        self.words(f"{statement.words}:", "gray")
        self.words(f"{naming.product_name(statement.left)} =")
        for front, _, factors in statement.pieces:
            self.reserve(
                _LETTER * len(front) + sum(_extent(types[f].grid)[0] + _GAP for f in factors)
            )
            if front:
                self.words(front)
            for factor in factors:
                self.factor(types[factor], naming.type_name(factor))

    def picture(self) -> Any:
        dots = point(self.dots, color=ACCENT, size=9, zorder=4)
        frame = line([(-0.5, 0), (self.right, self.bottom - 0.8)], alpha=0)
        size = (self.right + 1) / _CELLS_PER_INCH, (2 - self.bottom) / _CELLS_PER_INCH
        return finish([*self.parts, dots, frame], aspect_ratio=1, figsize=size, axes_pad=0.005)


def draw_type(its: Type | Loose, name: str) -> Any:
    page = _Page()
    page.definition(its, name)
    return page.picture()


def draw_types(proof: Proof, numbers: Sequence[int], remark: str) -> Any:
    page, types = _Page(), types_of(proof)
    for number in numbers:
        page.definition(types[number], naming.type_name(number))
        for statement in statements(proof, number):
            page.rule(types, statement)
        page.bottom -= 0.7
    if remark:
        page.new_line(0, 0)
        page.words(remark, "gray")
    return page.picture()
