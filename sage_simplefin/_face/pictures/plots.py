"""Pictures of permutations, pin words and trees, and heat maps."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.matrix_plot import matrix_plot
from sage.plot.point import point
from sage.plot.polygon import polygon
from sage.plot.text import text

from ..._deciding.pins.words import DIRECTIONS, pin_points
from ..._support.permutations.basics import Perm
from ..._support.permutations.decomposition import Node, name_label, preorder
from ..._support.permutations.mesh import Mesh

INK = "#1f3b73"
ACCENT = "#c23b22"
_FAINT, _SHADE = "#dddddd", "#b8c4dc"
# Past this many points, grid lines and numbers would hide them.
_LEGIBLE = 60
_MAX_BINS = 100
# Earlier ratios would take most of the picture.
_FIRST_RATIO = 8


def finish(parts: Sequence[Any], **options: Any) -> Any:
    """Join graphics in linear time, without axes."""
    picture = Graphics()
    for part in parts:
        for primitive in part:
            picture.add_primitive(primitive)
    picture._set_extra_kwds({"axes": False, **options})
    return picture


def literal(label: str) -> str:
    """Keep a user's text as text. Matplotlib takes what stands between two ``$`` for a formula."""
    return label.replace("$", r"\$")


def _grid(size: int) -> list[Any]:
    low, high = -0.5, size - 0.5
    inner = [k + 0.5 for k in range(size - 1)] if size <= _LEGIBLE else []
    return [
        line(ends, color="gray" if at in (low, high) else _FAINT, thickness=0.7, zorder=1)
        for at in (*inner, low, high)
        for ends in ([(at, low), (at, high)], [(low, at), (high, at)])
    ]


def _dots(points: Sequence[tuple[float, float]], size: int) -> Any:
    return point(points, color=INK, size=max(3, min(60, 1200 // max(size, 1))), zorder=4)


def diagram(values: Sequence[int]) -> Any:
    points = [(position, value - 1) for position, value in enumerate(values)]
    return finish([*_grid(len(values)), _dots(points, len(values))], aspect_ratio=1)


def mesh_pattern(mesh: Mesh) -> Any:
    """Draw it as papers do, with the points where the lines cross."""
    size = len(mesh.perm)
    parts = [
        polygon([(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)], color=_SHADE, zorder=0)
        for x, y in mesh.shaded
    ]
    parts += [
        line(ends, color="black", thickness=0.8, zorder=1)
        for at in range(1, size + 1)
        for ends in ([(at, 0), (at, size + 1)], [(0, at), (size + 1, at)])
    ]
    parts.append(_dots([(x + 1, y + 1) for x, y in enumerate(mesh.perm)], size))
    frame = {"xmin": 0, "xmax": size + 1, "ymin": 0, "ymax": size + 1}
    return finish(parts, aspect_ratio=1, figsize=min(8, 1.5 + size / 3), **frame)


def pin_word(word: str) -> Any:
    """Draw each direction as a stroke through the gap that it separates."""
    points = pin_points(word, origin=True)
    size, (origin_x, origin_y) = len(points), points[0]
    parts = _grid(size)
    for ends in (
        [(origin_x, -0.5), (origin_x, size - 0.5)],
        [(-0.5, origin_y), (size - 0.5, origin_y)],
    ):
        parts.append(line(ends, color=ACCENT, linestyle=":", thickness=0.8, zorder=2))
    for letter, (last_x, last_y), (x, y) in zip(word, points, points[1:]):
        if letter in DIRECTIONS:
            beyond = -0.4 if letter in "UR" else 0.4
            end = (x, last_y + beyond) if letter in "UD" else (last_x + beyond, y)
            parts.append(line([(x, y), end], color=INK, thickness=1.3, zorder=3))
    parts.append(_dots(points[1:], size))
    parts.append(point(points[:1], color="white", markeredgecolor=ACCENT, size=60, zorder=4))
    if size <= _LEGIBLE:
        gap, fontsize = 0.18 + size / 70, max(7, 14 - size // 5)
        for number, (x, y) in enumerate(points):
            color = "black" if number else ACCENT
            parts.append(
                text(f"$p_{{{number}}}$", (x + gap, y + gap), color=color, fontsize=fontsize)
            )
    return finish(parts, aspect_ratio=1)


def tree(root: Node) -> Any:
    def middle(node: Node) -> float:
        return node.start + (node.size - 1) / 2

    parts, leaves = [], []
    depths = {root: 0}
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": INK}
    for node in preorder(root):
        place = (middle(node), -depths[node])
        for child in node.children:
            depths[child] = depths[node] + 1
            parts.append(line([place, (middle(child), -depths[child])], color="gray", zorder=1))
        if not node.children:
            leaves.append(place)
        if root.size > _LEGIBLE:
            continue
        if node.children:
            parts.append(text(name_label(node.label), place, color=INK, bounding_box=box, zorder=5))
        else:
            value = str(node.low - root.low + 1)
            parts.append(text(value, (place[0], place[1] - 0.2), color="black", fontsize=9))
    height = min(10, 1.5 + 0.8 * max(depths.values()))
    figsize = (min(12, 2 + 0.3 * root.size), height)
    return finish([*parts, _dots(leaves, 2 * root.size)], figsize=figsize, axes_pad=0.06)


def distribution(
    counts: Mapping[tuple[int, ...], int], names: Sequence[str], options: dict[str, Any]
) -> Any:
    """Draw the share of each value of one statistic, or of each pair of two."""
    total, values = sum(map(int, counts.values())), np.array(list(counts))
    shares = np.zeros(values.max(axis=0) + 1)
    shares[tuple(values.T)] = [int(count) / total for count in counts.values()]
    labels = [literal(name.replace("_", " ")) for name in names]
    if len(names) == 2:
        defaults = {"cmap": "Blues", "flip_y": False, "axes_labels": labels, "colorbar": True}
        defaults["colorbar_label"] = "share"
        return matrix_plot(shares.T, **(defaults | options))
    # One outline, since Sage's bar chart puts no bar over its value.
    corners = [
        (value + side, height)
        for value, share in enumerate(shares.tolist())
        for side, height in ((-0.4, 0), (-0.4, share), (0.4, share), (0.4, 0))
    ]
    defaults = {
        "axes_labels": [labels[0], "share"],
        "axes_labels_size": 1,
        "aspect_ratio": "automatic",
    }
    frame = {"frame": True, "axes": False, "ticks": [MaxNLocator(integer=True), None]}
    return polygon(corners, **({"color": "steelblue"} | defaults | frame | options))


class HeatMap:
    """Counts the points of permutations of one size in each cell of a grid."""

    def __init__(self, size: int) -> None:
        self._size, self._members, self._waiting = size, 0, array("q")
        # Cells of equal width keep the colours comparable; only the last may be narrower.
        self._cells = np.arange(size) // -(-size // _MAX_BINS)
        self._widths = np.bincount(self._cells)
        self._hits = np.zeros((len(self._widths),) * 2, int)

    def add(self, perm: Perm) -> None:
        self._waiting.extend(perm)
        self._members += 1
        if len(self._waiting) > 100_000:
            self._count_waiting()

    def _count_waiting(self) -> None:
        rows = self._cells.take(np.array(self._waiting).reshape(-1, self._size))
        cells = (rows * len(self._widths) + self._cells).ravel()
        self._hits += np.bincount(cells, minlength=self._hits.size).reshape(self._hits.shape)
        self._waiting = array("q")

    def picture(self, options: dict[str, Any]) -> Any:
        self._count_waiting()
        # The square root of the density, since a few cells often take most of the points.
        shades = np.sqrt(self._hits / np.outer(self._widths, self._widths) / self._members)
        extent = (0.5, self._size + 0.5)
        defaults = {"cmap": "Blues", "flip_y": False, "xrange": extent, "yrange": extent, "vmin": 0}
        defaults |= {"colorbar": True, "colorbar_label": "square root of the density of points"}
        return matrix_plot(shades, **{**defaults, **options})


def ratios(
    counts: Sequence[int],
    rate: tuple[float, float] | None,
    bounds: Sequence[float],
    is_proved: bool,
) -> Any:
    """Draw the ratios of the counts against 1/n, with the rate and its error where that is 0."""
    first = min(_FIRST_RATIO, max(1, len(counts) // 3))
    sizes = [size for size in range(first, len(counts)) if counts[size - 1]]
    dots = [(1 / size, counts[size] / counts[size - 1]) for size in sizes]
    picture = point(dots, color=INK, size=14, legend_label="ratios") if dots else Graphics()
    heights = [height for _, height in dots]
    if rate:
        (middle, error), label = rate, "proved rate" if is_proved else "estimate, not proved"
        picture += line([(0, middle - error), (0, middle + error)], color=ACCENT, thickness=2)
        picture += point((0, middle), color=ACCENT, size=40, legend_label=label, zorder=5)
        heights.append(middle)
    # A far bound would flatten the picture.
    near = [bound for bound in bounds if bound < 1.3 * max(heights, default=bound)]
    for bound, legend in zip(near, ("proved bounds", None)):
        ends = [(0, bound), (1 / first, bound)]
        picture += line(ends, color="gray", linestyle="--", legend_label=legend)
    labels = {"axes_labels": ["$1/n$", "$c_n / c_{n-1}$"], "axes_labels_size": 1.2}
    picture._set_extra_kwds({"axes": False, "frame": True, "figsize": (5.5, 4), **labels})
    return picture
