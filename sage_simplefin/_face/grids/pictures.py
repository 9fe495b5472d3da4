"""Pictures of the types of a grid specification, and of each case of their rules."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from sage.plot.line import line
from sage.plot.point import point
from sage.plot.polygon import polygon
from sage.plot.text import text

from ..._routes.grids import naming
from ..._routes.grids.avoided import avoided_by
from ..._routes.grids.plain import Loose, Type, types_of
from ..._routes.grids.statements import Case, Factor, Statement, statements
from ..._support.permutations.basics import Perm, apply_symmetry, spell
from ..pictures.plots import ACCENT, INK, finish
from .prose import tied

if TYPE_CHECKING:
    from ..._routes.grids.plain import Pattern, Proof

# Lengths are in points, of which an inch has 72.
_PAGE, _MARGIN, _GAP, _LEADING = 640, 30, 12, 9
# The side of a cell in a type, in a case and in a pattern, and the width of the line of a point.
_LARGE, _MEDIUM, _SMALL, _THIN = 36, 29, 15, 12
_FONT, _LETTERS_IN_A_LINE = 10, 90
# On a screen, letters are widened to whole pixels.
_HINTING = 1.08
_MOST_PATTERNS = 40
_CELL, _MARKED, _GREY = "#e8edf7", "#f7dc8f", "#666666"
# For the factors of a case, which have their names too.
_COLORS = (INK, "#1b7a3d", "#8a2b8f", "#a85400", "#007c89")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# Each is shown if one of its signs is.
_LEGENDS = {
    "irc": "i, r and c invert, reverse and complement a type, in this order.",
    "*": "A star tells two copies of a type apart.",
}
_RISING, _FALLING = (1, 0), (0, 1)


class _Box(NamedTuple):
    """Its drawing takes its lower left corner."""

    width: float
    height: float
    draw: Callable[[float, float], Iterable[Any]]


def _label(words: str, x: float, y: float, size: float, color: str = INK, **options: Any) -> Any:
    # Unless it is clipped, Matplotlib shrinks the page to make room for it.
    return text(words, (x, y), color=color, fontsize=size, zorder=5, clip=True, **options)


def _words(words: str, color: str = "black", size: float = _FONT) -> _Box:
    def draw(x: float, y: float) -> Iterable[Any]:
        yield _label(words, x, y + size / 2, size, color, horizontal_alignment="left")

    width = text_to_path.get_text_width_height_descent(words, FontProperties(size=size), False)[0]
    return _Box(_HINTING * width, size, draw)


def _phrases(words: str, color: str = "black") -> list[_Box]:
    return [_words(part, color) for part in textwrap.wrap(words, _LETTERS_IN_A_LINE)]


def _rectangle(x: float, y: float, width: float, height: float, **options: Any) -> Any:
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
    return polygon(corners, **options)


def _square(x: float, y: float, side: float, is_marked: bool, color: str = INK) -> Any:
    fill = _MARKED if is_marked else _CELL
    return _rectangle(x, y, side, side, color=fill, edgecolor=color, thickness=0.7, zorder=2)


def _letter(cell: int, x: float, top: float, size: float) -> Any:
    return _label(naming.cell_name(cell), x + 0.55 * size, top - 0.65 * size, size, _GREY)


def _stroke(x: float, y: float, side: float, avoided: Perm, **options: Any) -> Any:
    """Draw the way of a cell that avoids 12 or 21."""
    low, high = (y + side * share for share in ((0.2, 0.8) if avoided == _RISING else (0.8, 0.2)))
    return line([(x + 0.2 * side, low), (x + 0.8 * side, high)], zorder=3, **options)


def _extent(its: Type | Loose, side: float) -> tuple[float, float]:
    columns, rows = zip(*its.grid.cells)
    return side * (1 + max(columns)), side * (1 + max(rows))


def _lettered(its: Type | Loose, shown: Sequence[Sequence[Perm]]) -> _Box:
    def draw(left: float, low: float) -> Iterable[Any]:
        for cell, ((column, row), perms) in enumerate(zip(its.grid.cells, shown)):
            x, y = left + column * _LARGE, low + row * _LARGE
            yield _square(x, y, _LARGE, cell in its.marked)
            yield _letter(cell, x, y + _LARGE, 8)
            if list(perms) in ([_RISING], [_FALLING]):
                yield _stroke(x + 4, y + 2, _LARGE - 6, perms[0], color=INK, thickness=1.3)
            elif perms:
                words = "\n".join(map(spell, perms))
                yield _label(words, x + 0.56 * _LARGE, y + 0.43 * _LARGE, 7.5 - (len(perms) > 2))

    return _Box(*_extent(its, _LARGE), draw)


def _pattern(its: Type | Loose, pattern: Pattern) -> _Box:
    places = [its.grid.cells[cell] for cell, _ in pattern]

    def along(axis: int, keys: Sequence[int], start: float) -> Iterable[float]:
        for place, key in zip(places, keys):
            mates = sorted(k for other, k in zip(places, keys) if other[axis] == place[axis])
            yield start + _SMALL * (place[axis] + (mates.index(key) + 1) / (len(mates) + 1))

    def draw(left: float, low: float) -> Iterable[Any]:
        for cell, (column, row) in enumerate(its.grid.cells):
            yield _square(left + column * _SMALL, low + row * _SMALL, _SMALL, cell in its.marked)
        values = [value for _, value in pattern]
        dots = list(zip(along(0, range(len(pattern)), left), along(1, values, low)))
        yield line(dots, color=ACCENT, thickness=0.6, zorder=3)
        yield point(dots, color=ACCENT, size=9, zorder=4)

    return _Box(*_extent(its, _SMALL), draw)


def _name(factor: Factor) -> str:
    return f"{naming.type_name(factor.type)}{factor.sign}"


def _case(types: Sequence[Type | Loose], case: Case) -> _Box:
    """The point has a narrow column and row of its own."""

    def edges(axis: int) -> list[float]:
        thin = case.point[axis + 1] if case.point else -1
        lines = 1 + max([thin, *(place[axis] for place in case.pieces)])
        return [0, *accumulate(_THIN if k == thin else _MEDIUM for k in range(lines))]

    def draw_piece(x: float, y: float, origin: int, index: int, cell: int) -> Iterable[Any]:
        factor, color = case.factors[index], _COLORS[index % len(_COLORS)]
        its, size = types[factor.type], min(8, 44 / len(_name(factor)))
        yield _square(x, y, _MEDIUM, cell in its.marked, color)
        yield _letter(origin, x, y + _MEDIUM, 7)
        yield _label(_name(factor), x + _MEDIUM / 2, y + 0.42 * _MEDIUM, size, color)
        for perm in (_RISING, _FALLING):
            if tuple((cell, value) for value in perm) in its.grid.forbidden:
                image = apply_symmetry(factor.symmetry, perm)
                yield _stroke(x, y, _MEDIUM, image, color=color, thickness=2.5, alpha=0.22)

    def draw(left: float, low: float) -> Iterable[Any]:
        yield from weight.draw(left + (width - weight.width) / 2, low)
        left, low = left + (width - across[-1]) / 2, low + below
        yield _rectangle(left, low, across[-1], up[-1], color="#999999", fill=False, thickness=0.5)
        for (column, row), piece in case.pieces.items():
            yield from draw_piece(left + across[column], low + up[row], *piece)
        if case.point:
            x, y = left + across[case.point.column], low + up[case.point.row]
            yield point([(x + _THIN / 2, y + _THIN / 2)], color=ACCENT, size=95, zorder=4)
            letter = naming.cell_name(case.point.origin)
            yield _label(letter, x + _THIN / 2, y + _THIN / 2, 6.5, "white")

    across, up = edges(0), edges(1)
    weight = _words(" ".join([case.front(), *map(_name, case.factors)]).strip(), size=9)
    width, below = max(across[-1], weight.width), weight.height + 5
    return _Box(width, up[-1] + below, draw)


class _Page:
    """Boxes are set from the left, in lines that wrap."""

    def __init__(self) -> None:
        self._parts: list[Any] = []
        self.bottom = self._right = 0.0
        self.signs: set[str] = set()

    def add(self, boxes: Iterable[_Box], indent: float = _MARGIN, share: float = 0.5) -> None:
        """Begin a new line. A box has that ``share`` of its spare height below it."""
        lines: list[list[tuple[float, _Box]]] = [[]]
        left = indent
        for box in boxes:
            if lines[-1] and left + box.width > _PAGE:
                lines, left = [*lines, []], _MARGIN
            lines[-1].append((left, box))
            self._right = max(self._right, left + box.width)
            left += box.width + _GAP
        for its in filter(None, lines):
            height = max(box.height for _, box in its)
            self.bottom -= height + _LEADING
            for left, box in its:
                self._parts += box.draw(left, self.bottom + share * (height - box.height))

    def definition(self, its: Type | Loose, name: str, basis: Sequence[Perm]) -> None:
        shown, rest = avoided_by(its.grid, basis).drawn(its.grid)
        items = _phrases("; ".join(naming.name_within(*item) for item in rest.within.items()))
        items += [_pattern(its, pattern) for pattern in rest.gridded[:_MOST_PATTERNS]]
        if (more := len(rest.gridded) - _MOST_PATTERNS) > 0:
            items.append(_words(f"and {more} more"))
        if rest.has_basis:
            items.append(_words("and the basis" if items else "the basis"))
        verb = [_words("also forbids" if any(shown) else "forbids")] * bool(items)
        self.add([_words(f"{name}:", INK, 11), _lettered(its, shown), *verb, *items], 0)

    def rule(self, types: Sequence[Type | Loose], rule: Statement, has_cases: bool) -> None:
        formula = re.sub(r"\^(\d+)", lambda power: power[1].translate(_RAISED), rule.formula)
        equation = _phrases(tied(f"{naming.product_name(rule.left)} = {formula}"))
        self.add([*equation, *_phrases(f"by {rule.reason()}", _GREY)])
        if has_cases or not rule.is_placement:
            self.add(map(partial(_case, types), rule.cases), share=0)
            self.signs.update(*(factor.sign for case in rule.cases for factor in case.factors))

    def picture(self) -> Any:
        width, height = self._right + 2 * _LEADING, _LEADING - self.bottom
        frame = line([(-_LEADING, 0), (width - _LEADING, -height)], alpha=0)
        # Sage leaves this much of a figure blank, in inches.
        size = width / 72 + 0.32, height / 72 + 0.32
        return finish([*self._parts, frame], aspect_ratio=1, figsize=size, axes_pad=0)


def draw_type(its: Type | Loose, name: str) -> Any:
    page = _Page()
    page.definition(its, name, ())
    return page.picture()


def draw_types(proof: Proof, numbers: Sequence[int], has_cases: bool, remark: str) -> Any:
    page, types = _Page(), types_of(proof)
    for number in numbers:
        page.definition(types[number], naming.type_name(number), naming.basis_of(types))
        for statement in statements(proof, number):
            page.rule(types, statement, has_cases)
        page.bottom -= _GAP
    for words in (*(_LEGENDS[key] for key in _LEGENDS if page.signs & set(key)), remark):
        page.add(_phrases(words, _GREY), 0)
    return page.picture()
