"""The types and rules of a grid specification in LaTeX. Arrays serve, so no package is needed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..._routes.grids import naming
from ..._routes.grids.moves import Statement
from ..._routes.grids.naming import latex_name
from ..._routes.grids.plain import Loose, Reversed, Type, types_of
from ..._routes.grids.statements import statements
from ..results.numerals import words

if TYPE_CHECKING:
    from ..._routes.grids.plain import Proof

# In digits. A cell takes about three, and a point of a pattern two.
_LINE_WIDTH = 56


def _cells(its: Type | Loose, is_lettered: bool) -> str:
    def entry(cell: int | None) -> str:
        if cell is None:
            return ""
        sign = naming.cell_name(cell) if is_lettered else r"\bullet"
        for arrow, forbidden in ((r"\nearrow", (1, 0)), (r"\searrow", (0, 1))):
            if (
                not is_lettered
                and tuple((cell, value) for value in forbidden) in its.grid.forbidden
            ):
                sign = arrow
        return f"{sign}^y" if cell in its.marked else sign

    rows = naming.rows_of(its.grid)
    body = "".join(" & ".join(map(entry, row)) + r" \\ \hline " for row in rows)
    return rf"\begin{{array}}{{|{'c|' * len(rows[0])}}} \hline {body}\end{{array}}"


def _wrapped(pieces: Iterable[tuple[str, int]]) -> list[str]:
    """Each piece comes with its width."""
    lines, room = [""], _LINE_WIDTH
    for piece, width in pieces:
        if lines[-1] and width > room:
            lines, room = [*lines, r"\quad {}"], _LINE_WIDTH
        lines[-1] += f"{piece} "
        room -= width
    return [line.strip() for line in lines]


def definition_lines(its: Type | Loose) -> list[str]:
    pieces = [(_cells(its, True) + r"\text{ forbids }", 8 + 3 * len(naming.rows_of(its.grid)[0]))]
    for index, pattern in enumerate(its.grid.forbidden, 1):
        points = (
            f"{{{value + 1}}}" + f"_{naming.cell_name(cell)}" * (len(its.grid.cells) > 1)
            for cell, value in pattern
        )
        comma = r",\;" * (index < len(its.grid.forbidden))
        pieces.append(((r"\,".join(points) or r"\varepsilon") + comma, 2 * len(pattern) + 2))
    return _wrapped(pieces + [(r"\text{nothing}", 7)] * (not its.grid.forbidden))


def rule_lines(types: Sequence[Type | Loose], statement: Statement) -> list[str]:
    def factor(number: int) -> tuple[str, int]:
        width = 3 + 3 * len(naming.rows_of(types[number].grid)[0])
        return f"{{{_cells(types[number], False)}}}_{{{latex_name(number)}}}", width

    pieces = []
    for text, front, numbers in statement.pieces:
        factors = list(map(factor, numbers))
        product = r"\,".join([front, *(picture for picture, _ in factors)])
        pieces.append((product, max(5, len(text)) + sum(width for _, width in factors)))
    reason = f"({statement.words})"
    return _wrapped([*pieces, (rf"\quad {words(reason).latex}", len(reason))])


def latex_of(proof: Proof) -> str:
    lines, types = [], types_of(proof)
    if isinstance(proof, Reversed):
        lines.append(f"& {words(naming.LOOSE_REMARK).latex}")
    for number, its in enumerate(types):
        blocks: list[tuple[Sequence[int], str, list[str]]] = [
            ((number,), ":", definition_lines(its))
        ]
        blocks += [(rule.left, "=", rule_lines(types, rule)) for rule in statements(proof, number)]
        for left, sign, (first, *others) in blocks:
            name = " ".join(map(latex_name, left))
            lines += [f"{name} &{sign} {first}", *(f"& {line}" for line in others)]
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
