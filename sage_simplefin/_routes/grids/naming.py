"""The words in which the types of a specification are shown. Cells are a, b, c, and so on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import TYPE_CHECKING

from ..._support.permutations.basics import Perm, spell
from .avoided import Avoided, avoided_by, perm_of
from .plain import Grid, Loose, Type, ranks

if TYPE_CHECKING:
    from .plain import Cell, Pattern

LOOSE_REMARK = "With reversed rules. Any cell may be empty."


def type_name(number: int) -> str:
    return f"T{number}" if number else "C"


def product_name(types: Sequence[int]) -> str:
    powers = (type_name(t) + (f"^{k}" if k > 1 else "") for t, k in Counter(types).items())
    return " ".join(powers) or "1"


def value_name(variable: str) -> str:
    """Show T1_1 as T1(1), and dT1_1 as T1'(1)."""
    if not variable.endswith("_1"):
        return variable
    return variable[:-2].removeprefix("d") + "'" * variable.startswith("d") + "(1)"


def cell_name(cell: int) -> str:
    return ascii_lowercase[cell]


def listed(names: Sequence[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def cell_names(cells: tuple[int, ...]) -> str:
    return listed(list(map(cell_name, cells)))


def symmetry_words(symmetry: str) -> str:
    """Return what follows the name of a type, as in "T2 inverted and reversed"."""
    done = {"inverse": "inverted", "reverse": "reversed", "complement": "complemented"}
    steps = [done[step] for step in symmetry.split("-") if step in done]
    return f" {listed(steps)}" if steps else ""


def symmetry_letters(symmetry: str) -> str:
    return "" if symmetry == "identity" else "".join(step[0] for step in symmetry.split("-"))


def rows_of(entries: Mapping[Cell, str], blank: str) -> list[list[str]]:
    """Lay out what stands at some columns and rows, with the top row first."""
    columns, rows = (ranks(place[axis] for place in entries) for axis in (0, 1))
    return [[entries.get((x, y), blank) for x in columns] for y in reversed(rows)]


def in_brackets(entries: Mapping[Cell, str]) -> str:
    return f"[{' / '.join(map(' '.join, rows_of(entries, '.')))}]"


def name_cells(grid: Grid) -> str:
    return in_brackets({place: cell_name(cell) for cell, place in enumerate(grid.cells)})


def name_pattern(pattern: Pattern) -> str:
    return f"{spell(perm_of(pattern))}({''.join(cell_name(cell) for cell, _ in pattern)})"


def name_within(cells: tuple[int, ...], perms: Sequence[Perm]) -> str:
    return f"{', '.join(map(spell, perms))} in {''.join(map(cell_name, cells))}"


def name_avoided(avoided: Avoided) -> str:
    parts = [name_within(*item) for item in avoided.within.items()]
    said = "; ".join(filter(None, [*parts, ", ".join(map(name_pattern, avoided.gridded))]))
    return ", and ".join(filter(None, [said, "the basis" * avoided.has_basis]))


def name_forbidden(grid: Grid, basis: Sequence[Perm]) -> str:
    if len(grid.cells) == 1:
        return ", ".join(spell(perm_of(pattern)) for pattern in grid.forbidden)
    return name_avoided(avoided_by(grid, basis))


def name_grid(its: Type | Loose, basis: Sequence[Perm] = ()) -> str:
    patterns = name_forbidden(its.grid, basis)
    marked = f" with y on {cell_names(its.marked)}" if its.marked else ""
    return f"{name_cells(its.grid)}{marked} forbids {patterns or 'nothing'}"


def basis_of(types: Sequence[Type | Loose]) -> list[Perm]:
    return list(map(perm_of, types[0].grid.forbidden))


def meanings(types: Sequence[Type | Loose]) -> dict[int, str]:
    def meaning(its: Type | Loose) -> str:
        patterns = name_forbidden(its.grid, basis_of(types))
        is_loose = isinstance(its, Loose)
        what = "the permutations" if is_loose else "the nonempty permutations"
        filled = "possibly empty" if is_loose else "nonempty"
        if len(its.grid.cells) > 1:
            what = f"the permutations cut into the {filled} cells {name_cells(its.grid)}"
        marked = f", with y for each point of {cell_names(its.marked)}" if its.marked else ""
        return what + marked + f"{',' * bool(marked)} that avoid {patterns}" * bool(patterns)

    return dict(enumerate(map(meaning, types)))
