"""A picture of an automaton, with its cycles in colour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.plot.bezier_path import bezier_path
from sage.plot.circle import circle
from sage.plot.line import line
from sage.plot.polygon import polygon
from sage.plot.text import text

from .layout import FONT_SIZE, RADIUS, Layout, State
from .plots import ACCENT, INK, finish, literal

# In inches. A larger picture is scaled down.
_LONGEST_SIDE = 30
# An arrow goes behind its label.
_BACKING = {"boxstyle": "square,pad=0.25", "facecolor": "white", "edgecolor": "none"}


def _pairs(points: Sequence[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def draw(layout: Layout) -> Any:
    size = layout.extent + complex(5 * RADIUS, 2 * RADIUS)
    scale = min(1, 72 * _LONGEST_SIDE / max(size.real, size.imag))
    corner = complex(-3 * RADIUS, -RADIUS)
    parts = [line(_pairs([corner, corner + size]), alpha=0)]
    for controls, tip, label, place, is_on_a_cycle in layout.arrows:
        color, thickness = (ACCENT, 1.5) if is_on_a_cycle else ("gray", 0.8)
        parts += _arrow(controls, tip, color, scale * thickness)
        parts.append(_label(label, place, scale, color="black", bounding_box=_BACKING))
    for state in layout.states:
        parts += _state(state, scale)
    figsize = scale * size.real / 72, scale * size.imag / 72
    return finish(parts, aspect_ratio=1, figsize=figsize, axes_pad=0, fig_tight=True)


def _label(label: str, place: complex, scale: float, **style: Any) -> Any:
    size = max(3, round(0.9 * scale * FONT_SIZE))
    return text(literal(label), (place.real, place.imag), fontsize=size, zorder=5, **style)


def _arrow(controls: Sequence[complex], tip: complex, color: str, thickness: float) -> list[Any]:
    back, points = controls[-1] - tip, _pairs(controls)
    path = [points[:4], *(points[k : k + 3] for k in range(4, len(points), 3))]
    head = [tip, tip + back * (1 + 0.35j), tip + back * (1 - 0.35j)]
    return [
        bezier_path(path, rgbcolor=color, thickness=thickness, zorder=1),
        polygon(_pairs(head), color=color, zorder=1),
    ]


def _state(state: State, scale: float) -> list[Any]:
    (centre,), color = _pairs([state.place]), ACCENT if state.is_on_a_cycle else INK
    parts = [
        circle(centre, radius, fill=True, facecolor="white", edgecolor=color, zorder=4)
        for radius in ([RADIUS, 0.8 * RADIUS] if state.is_final else [RADIUS])
    ]
    if state.is_initial:
        tail = state.place - 2.6 * RADIUS, state.place - 1.55 * RADIUS
        parts += _arrow(tail, state.place - RADIUS, "gray", 0.8 * scale)
    return [*parts, _label(state.label, state.place, scale, color=INK)]
