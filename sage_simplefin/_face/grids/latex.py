"""The grids and the text of a proof in LaTeX. Arrays serve, so it needs only amsmath."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ..._routes.grids import naming
from ..._routes.grids.avoided import Avoided, avoided_by
from ..._routes.grids.plain import Loose, Type
from ..._routes.grids.statements import Case, Factor
from ..._support.permutations.basics import Perm
from ..glue.conversions import latex_word
from ..results.line_breaks import filled, stacked
from ..results.numerals import words

if TYPE_CHECKING:
    from ..._routes.grids.plain import Cell, Pattern

_ARROWS: dict[tuple[Perm, ...], str] = {((1, 0),): r"\nearrow", ((0, 1),): r"\searrow"}
# TeX sets the paragraphs, so they fit any page. It moves a \vadjust out of the display that holds
# it and onto the page, where it can break. A box would lose it, so there they stay in one piece.
_OPENING = r"""\leavevmode\ifinner\vcenter\else\vadjust\fi{\normalfont\everypar{}\parindent=0pt
\rightskip=0pt plus 1fil \leftskip=0pt \parfillskip=0pt plus 1fil \parskip=0.5ex plus 0.2ex
\lineskiplimit=2pt \lineskip=5pt \arraycolsep=2.5pt
\relpenalty=2000 \binoppenalty=300 \hyphenpenalty=900"""


def mathematics(formula: str) -> str:
    """Convert a formula as the text writes it, such as ``x (T1^2 + T3(1))``."""
    if quotient := re.fullmatch(r"(.* = )(\(.*\)|\S+)/(\(.*\)|\S+)", formula):
        left, *sides = quotient.groups()
        above, below = (side[1:-1] if side[0] == "(" else side for side in sides)
        formula = rf"{left}\frac{{{above}}}{{{below}}}"
    formula = re.sub(r"\b([A-Zrs])(\d+)", r"\1_{\2}", formula.replace("*", " "))
    return re.sub(r"\^(?:(\d+)|\((.*?)\))", r"^{\1\2}", formula).replace("...", r"\dots")


def prose(text: str) -> str:
    """Convert the formulas in a text, which stand between dollar signs."""
    return re.sub(r"\$(.*?)\$", lambda found: f"${mathematics(found[1])}$", text)


def literal(text: str) -> str:
    return " ".join(f"${words(word).latex}$" for word in text.split())


def _array(entries: Mapping[Cell, str]) -> str:
    rows = naming.rows_of(entries, "")
    strut = r"\vphantom{\big|^a}"
    body = "".join(strut + " & ".join(row) + r" \\ \hline " for row in rows)
    return rf"\begin{{array}}{{|{'c|' * len(rows[0])}}} \hline {body}\end{{array}}"


def _lettered(its: Type | Loose, shown: Sequence[Sequence[Perm]]) -> str:
    def entry(cell: int, perms: Sequence[Perm]) -> str:
        letter = naming.cell_name(cell) + "^y" * (cell in its.marked)
        if arrow := _ARROWS.get(tuple(perms)):
            return f"{letter}{{{arrow}}}"
        if not perms:
            return letter
        lines = r" \\ ".join(map(latex_word, perms))
        # The phantom keeps the patterns off the lines.
        return rf"{letter}{{:}}\;\substack{{{lines}}}\vphantom{{\substack{{{lines} \\ 1}}}}"

    return _array({its.grid.cells[cell]: entry(cell, perms) for cell, perms in enumerate(shown)})


def _gridded(pattern: Pattern) -> str:
    return r"\,".join(f"{{{value + 1}}}_{naming.cell_name(cell)}" for cell, value in pattern)


def _items(avoided: Avoided, cells: int) -> list[str]:
    """Return the pieces of a formula that lists them, which may be broken after each."""
    groups = []
    for within, perms in avoided.within.items():
        *others, last = map(latex_word, perms)
        where = rf"\text{{ in }}{''.join(map(naming.cell_name, within))}" * (cells > 1)
        groups.append([*others, last + where])
    items: list[str] = []
    for *others, last in filter(None, [*groups, list(map(_gridded, avoided.gridded))]):
        items += [*(rf"{item},\ " for item in others), rf"{last};\ "]
    if items:
        items[-1] = items[-1].removesuffix(r";\ ") + r",\text{ and }" * avoided.has_basis
    return items + [r"\text{the basis}"] * avoided.has_basis


def _definition(its: Type | Loose, basis: Sequence[Perm]) -> tuple[str, list[str]]:
    shown, rest = avoided_by(its.grid, basis).drawn(its.grid)
    items = _items(rest, len(shown))
    verb = rf"\text{{ {'also ' * any(shown)}forbids }}"
    return _lettered(its, shown), [verb, *items] if items else []


def type_latex(its: Type | Loose) -> str:
    """Return a formula that a notebook can set too."""
    cells, items = _definition(its, ())
    return stacked([cells, *filled(items)]) if items else cells


def definition(its: Type | Loose, basis: Sequence[Perm]) -> str:
    cells, items = _definition(its, basis)
    return "$" + r"\allowbreak ".join([cells, *items]) + r"$\endgraf\nobreak"


def _name(factor: Factor) -> str:
    name = mathematics(naming.type_name(factor.type))
    return rf"{name}^{{\mathrm{{{factor.sign}}}}}" if factor.sign else name


def _case(case: Case) -> str:
    names = list(map(_name, case.factors))
    entries = {
        place: rf"{{}}^{naming.cell_name(piece.origin)}{names[piece.factor]}"
        for place, piece in case.pieces.items()
    }
    if case.point:
        entries[case.point[1:]] = rf"{{}}^{naming.cell_name(case.point.origin)}{{\bullet}}"
    weight = r"\,".join([case.front(), *names])
    grid = _array(entries) if entries else r"\text{empty}"
    return rf"$\begin{{array}}[b]{{c}} {grid} \\ \vphantom{{\Big|}}{weight} \end{{array}}$"


def cases(shown: Iterable[Case]) -> str:
    return indented("\\hskip 1em plus 0.5em\n".join(map(_case, shown)))


def indented(text: str) -> str:
    return rf"\nobreak{{\leftskip=2em {text}\endgraf}}"


def displayed(formula: str) -> str:
    """TeX breaks it after its signs, but not within braces, which a short sum gets."""
    formula = re.sub(r"\([^()]{2,24}\)", r"{\g<0>}", formula)
    return indented(rf"\hangindent=2em $\displaystyle {formula}$") + r"\smallskip"


def headed(heading: str, text: str) -> str:
    return rf"\medbreak\textbf{{\boldmath {heading}}} {text}"


def document(paragraphs: Iterable[str]) -> str:
    return "\n".join([_OPENING, *(rf"{text}\endgraf" for text in paragraphs), "}"])
