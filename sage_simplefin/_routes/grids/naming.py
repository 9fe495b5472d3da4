"""The words in which the types of a specification are shown. Cells are a, b, c, and so on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from string import ascii_lowercase
from typing import TYPE_CHECKING

from ..._support.permutations.basics import spell
from .plain import Grid, Loose, Type

if TYPE_CHECKING:
    from .plain import Pattern

LOOSE_REMARK = "With reversed rules. Any cell may be empty."


def type_name(number: int) -> str:
    return f"T{number}" if number else "C"


def latex_name(number: int) -> str:
    return f"T_{{{number}}}" if number else "C"


def product_name(types: Sequence[int]) -> str:
    powers = (type_name(t) + (f"^{k}" if k > 1 else "") for t, k in Counter(types).items())
    return " ".join(powers) or "1"


def cell_name(cell: int) -> str:
    return ascii_lowercase[cell]


def cell_names(cells: tuple[int, ...]) -> str:
    *others, last = map(cell_name, cells)
    return f"{', '.join(others)} and {last}" if others else last


def rows_of(grid: Grid) -> list[list[int | None]]:
    """Return the cell at each place, with the top row first."""
    columns, rows = (1 + max(place[axis] for place in grid.cells) for axis in (0, 1))
    cells = {place: cell for cell, place in enumerate(grid.cells)}
    return [[cells.get((x, y)) for x in range(columns)] for y in reversed(range(rows))]


def name_cells(grid: Grid) -> str:
    rows = (" ".join("." if c is None else cell_name(c) for c in row) for row in rows_of(grid))
    return f"[{' / '.join(rows)}]"


def name_pattern(pattern: Pattern, grid: Grid) -> str:
    """The cell of each point follows in brackets, unless the grid has only one."""
    values = spell(tuple(value for _, value in pattern))
    cells = "".join(cell_name(cell) for cell, _ in pattern)
    return f"{values}({cells})" if len(grid.cells) > 1 else values


def name_forbidden(grid: Grid) -> str:
    return ", ".join(name_pattern(pattern, grid) for pattern in grid.forbidden)


def name_grid(its: Type | Loose) -> str:
    patterns = name_forbidden(its.grid)
    marked = f" with y on {cell_names(its.marked)}" if its.marked else ""
    return f"{name_cells(its.grid)}{marked} forbids {patterns or 'nothing'}"


def meanings(types: Sequence[Type | Loose]) -> dict[int, str]:
    def meaning(its: Type | Loose) -> str:
        patterns = name_forbidden(its.grid)
        is_loose = isinstance(its, Loose)
        what = "the permutations" if is_loose else "the nonempty permutations"
        filled = "possibly empty" if is_loose else "nonempty"
        if len(its.grid.cells) > 1:
            what = f"the permutations cut into the {filled} cells {name_cells(its.grid)}"
        marked = f", with y for each point of {cell_names(its.marked)}" if its.marked else ""
        return f"{what}{' that avoid ' * bool(patterns)}{patterns}{marked}"

    return dict(enumerate(map(meaning, types)))
