"""Small diagrams side by side, each with a title and some points marked."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sage.plot.line import line
from sage.plot.point import point
from sage.plot.text import text

from ..._deciding.conditions.families import Family
from ..._support.permutations.basics import Perm
from .plots import ACCENT, INK, finish

# A panel is a unit square.
_COLUMNS, _ACROSS, _DOWN, _INCHES = 4, 1.55, 1.65, 1.15


class Panel(NamedTuple):
    title: str
    perm: Perm
    # Positions.
    marked: Collection[int] = ()
    # For a pin sequence: the positions of its pins, in order.
    path: Sequence[int] = ()


def title_of(family: Family) -> str:
    return f"{family.kind.replace(' simple permutations of', ',')}\n{family.symmetry}"


def draw_panels(panels: Sequence[Panel]) -> Any:
    parts = []
    for number, (title, perm, marked, path) in enumerate(panels):
        left, low = number % _COLUMNS * _ACROSS, -(number // _COLUMNS) * _DOWN
        frame = [(left + x, low + y) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
        parts.append(line(frame, color="gray", thickness=0.7))
        above = left + 0.5, low + 1.05
        parts.append(text(title, above, color="black", fontsize=8, vertical_alignment="bottom"))
        size = len(perm)
        dots = [(left + (x + 0.5) / size, low + (y + 0.5) / size) for x, y in enumerate(perm)]
        if path:
            parts.append(line([dots[x] for x in path], color="silver", thickness=0.7, zorder=1))
        area = max(3, min(22, 260 // max(size, 1)))
        parts.append(point(dots, color=INK, size=area, zorder=3))
        if marked:
            parts.append(point([dots[x] for x in marked], color=ACCENT, size=2 * area, zorder=4))
    rows, columns = -(-len(panels) // _COLUMNS), min(_COLUMNS, len(panels))
    corners = [(-0.3, 1.5), (columns * _ACROSS - 0.25, -(rows - 1) * _DOWN - 0.05)]
    figsize = _INCHES * _ACROSS * columns, _INCHES * _DOWN * rows
    return finish([*parts, line(corners, alpha=0)], aspect_ratio=1, figsize=figsize, axes_pad=0)
