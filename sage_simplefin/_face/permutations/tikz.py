"""An automaton as TikZ, in the layout of its picture."""

from __future__ import annotations

from ..pictures.layout import Layout
from ..results.numerals import words

# In points: the text of an article. A larger picture is scaled down.
_WIDTH, _HEIGHT = 345, 530


def tikz(layout: Layout) -> str:
    radius = layout.radius
    size = layout.extent + 3 * radius
    scale = min(1, _WIDTH / size.real, _HEIGHT / size.imag)

    def at(point: complex) -> str:
        return f"({scale * point.real:.1f}, {scale * point.imag:.1f})"

    def color(is_on_a_cycle: bool) -> str:
        return "red!75!black" if is_on_a_cycle else "black"

    def label(text: str, place: complex, style: str = "") -> str:
        return rf"\node[{style}scale={0.8 * scale:.2f}] at {at(place)} {{${words(text).latex}$}};"

    lines = [rf"\begin{{tikzpicture}}[x=1pt, y=1pt, >=stealth, line width={0.5 * scale:.2f}pt]"]
    for (start, *controls), tip, _, _, is_on_a_cycle in layout.arrows:
        curves = zip(controls[::3], controls[1::3], controls[2::3])
        path = "".join(f" .. controls {at(a)} and {at(b)} .. {at(end)}" for a, b, end in curves)
        lines.append(rf"\draw[->, {color(is_on_a_cycle)}] {at(start)}{path} -- {at(tip)};")
    lines += [label(a.label, a.label_place, "fill=white, inner sep=2pt, ") for a in layout.arrows]
    for text, place, is_initial, is_final, is_on_a_cycle in layout.states:
        for share in (1, 0.8)[: 1 + is_final]:
            ring = f"{at(place)} circle ({scale * share * radius:.1f}pt)"
            lines.append(rf"\draw[{color(is_on_a_cycle)}] {ring};")
        if is_initial:
            lines.append(rf"\draw[->] {at(place - 2.6 * radius)} -- {at(place - radius)};")
        lines.append(label(text, place))
    return "\n".join([*lines, r"\end{tikzpicture}"])
