"""A proof by grids as a paper would give it, in text and in LaTeX at once.

In the sentences here, a formula stands between dollar signs.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..._routes.grids import naming, plain
from ..._routes.grids.naming import cell_name, listed, product_name, type_name
from ..._routes.grids.plain import FUSE, UNMARK, Reversed, types_of
from ..._routes.grids.statements import Case, Statement, statements
from ..._support.permutations.basics import spell_some
from ..glue.text import Text
from ..results.numerals import Typeset
from . import latex

if TYPE_CHECKING:
    from ..._routes.grids.plain import Proof

_WIDTH = 100
_TIE = "\N{NO-BREAK SPACE}"


class Described(Text):
    """A text that ``latex`` sets too."""

    def _latex_(self) -> str:
        return self._typeset

    _typeset: str


def joined(paragraphs: Iterable[Typeset]) -> Described:
    texts, typeset = zip(*paragraphs)
    described = Described("\n".join(texts))
    described._typeset = latex.document(typeset)
    return described


def tied(formula: str) -> str:
    """Let a line end only before a sign, or between two sums."""
    return re.sub(r"(?<!\)) (?![-+=] )|(?<=\)) (?![-+=(])", _TIE, formula)


def wrapped(text: str, first: int = 0, later: int = 0) -> str:
    """Indent its first line and its later ones."""
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=" " * first,
        subsequent_indent=" " * later,
        break_long_words=False,
        break_on_hyphens=False,
    ).replace(_TIE, " ")


def paragraph(text: str, heading: str = "", typeset: str | None = None) -> Typeset:
    """``typeset`` takes the place of the text in LaTeX."""
    plainly = wrapped(
        re.sub(r"\$(.*?)\$", lambda found: tied(found[1]), f"{heading} {text}".strip())
    )
    typeset = latex.prose(text) if typeset is None else typeset
    if heading:
        return Typeset(f"\n{plainly}", latex.headed(latex.prose(heading), typeset))
    return Typeset(plainly, typeset)


def displayed(formula: str, typeset: str | None = None) -> Typeset:
    text = wrapped(tied(formula), 4, 8)
    return Typeset(text, latex.displayed(typeset or latex.mathematics(formula)))


def left_out(what: str, why: str) -> Typeset:
    return paragraph(f"{what}: {why}.", "Note.", f"{what}: {latex.literal(why)}.")


def _notation(proof: Proof, has_cases: bool) -> Iterator[Typeset]:
    types = types_of(proof)
    filled = "any of which may be empty" if isinstance(proof, Reversed) else "each with a point"
    marks = ", and $y$ counts those in its marked cells" * any(its.marked for its in types)
    start = (
        "A type is a set of permutations that horizontal and vertical lines cut into cells, "
        f"{filled}. Its series has its name: $x$ counts the points{marks}."
    )
    together = (
        "By 21 in $ac$ we mean any 21 among the points of those cells, and by the basis any of its "
        "patterns among all the points."
    )
    in_text = (
        "The grid [a b / . c] has a and b in its top row, c below b, and no point at the dot. The "
        "pattern 231(aab) is 231 with its first two points in a and its last in b."
    )
    in_latex = (
        f"A cell shows its letter{', with $y$ if it is marked,' * bool(marks)} and the patterns "
        r"that it avoids, or an arrow if it is monotone. The pattern $2_a\,3_a\,1_b$ is 231 with "
        "its first two points in $a$ and its last in $b$."
    )
    yield paragraph(f"{start} {in_text} {together}", "Types.", f"{start} {in_latex} {together}")
    start = (
        "We take out an extreme point of some cells. It cuts its row and its column in two, and "
        "the pieces must avoid each forbidden pattern, and what is left of it if the point is one "
        "of its own. That empties some pieces and parts others. What remains falls into factors "
        "that share no row, column or forbidden pattern, and each is a type up to symmetry."
    )
    in_text = (
        "In each case, * is the point, and a piece has the letter of the cell that it is cut from, "
        "with the number of its factor if there are several."
    )
    in_latex = (
        r"In each case, $\bullet$ is the point, and a piece has the letter of the cell that it is "
        r"cut from and the type of its factor. The letters $\mathrm{i}$, $\mathrm{r}$ and "
        r"$\mathrm{c}$ invert, reverse and complement that type, in this order, and a star tells "
        "two copies apart. The weight of the case stands below it."
    )
    if not has_cases:
        in_text = in_latex = "The cases are left out here; describe(short=False) has them."
    yield paragraph(f"{start} {in_text}", "Rules.", f"{start} {in_latex}")


def _grid_of(case: Case) -> str:
    entries = {
        place: cell_name(piece.origin) + str(piece.factor + 1) * (len(case.factors) > 1)
        for place, piece in case.pieces.items()
    }
    if case.point:
        entries[case.point[1:]] = "*"
    return naming.in_brackets(entries).replace(" ", _TIE) if entries else ""


def _case(case: Case) -> str:
    where = f"in {cell_name(case.point.origin)}" if case.point else "no point"
    left = " times ".join(factor.words() for factor in case.factors) or "nothing"
    return wrapped(" ".join(filter(None, [f"{where}:", _grid_of(case), "leaves", left])), 4, 8)


def _image(case: Case) -> str:
    """Name the one factor of a fusion or a marking."""
    ((number, symmetry, _),) = case.factors
    return f"${type_name(number)}${naming.symmetry_words(symmetry)}"


def _cells(cells: Sequence[int]) -> str:
    return listed([f"${cell_name(cell)}$" for cell in cells])


def _argument(proof: Proof, rule: Statement, has_cases: bool) -> Iterator[Typeset]:
    """Yield what leads to the equation of a rule."""
    is_loose = isinstance(proof, Reversed)
    if not rule.move:
        yield paragraph("A series that begins with 1 can be divided out of a product:")
    elif rule.move.name == UNMARK:
        yield paragraph(f"With {_cells(rule.move.cells)} marked, it is {_image(rule.cases[0])}. So")
    elif rule.move.name == FUSE:
        cuts = "$k + 1$ cuts" if is_loose else "$k - 1$ cuts between two of them"
        if marked := types_of(proof)[rule.left[0]].marked:
            powers = "1 + y + ... + y^k" if is_loose else "y + ... + y^(k-1)"
            cuts += f", and the mark on {_cells(marked)} turns $y^k$ into ${powers}$"
        yield paragraph(
            f"The cells {_cells(rule.move.cells)} are twins: moving the line between them makes no "
            "forbidden pattern. Fused into one marked cell, they give "
            f"{_image(rule.cases[0])}. With $k$ points that cell has {cuts}. So"
        )
    else:
        point = f"the {rule.move.name} point of {_cells(rule.move.cells)}"
        point += ", if there is one" * is_loose
        if has_cases and rule.cases:
            count = f"are {len(rule.cases)} cases" if rule.cases[1:] else "is one case"
            yield paragraph(f"Take out {point}. There {count}:")
            yield Typeset("\n".join(map(_case, rule.cases)), latex.cases(rule.cases))
        else:
            yield paragraph(f"Taking out {point}{',' * is_loose} gives")


def _types(proof: Proof, has_cases: bool) -> Iterator[Typeset]:
    types = types_of(proof)
    basis = naming.basis_of(types)
    for number, meaning in naming.meanings(types).items():
        typeset = latex.definition(types[number], basis)
        yield paragraph(f"{meaning}.", f"${type_name(number)}$:", typeset)
        rules = statements(proof, number)
        for rule in rules:
            yield from _argument(proof, rule, has_cases)
            equation = f"{product_name(rule.left)} = {rule.formula}"
            is_drawn = has_cases and rule.is_placement and rule.cases
            yield paragraph(f"So ${equation}$.") if is_drawn else displayed(equation)
            if rule.gives != rule.left:
                yield paragraph(f"This equation is solved for ${product_name(rule.gives)}$.")
        if not rules:
            yield paragraph("It needs no rule of its own.")


def _uniqueness(proof: Proof) -> Typeset:
    if isinstance(proof, Reversed):
        period, starts = plain.schedule(proof)
        order = sorted(starts, key=lambda unknown: (starts[unknown] % period, unknown))
        terms = []
        for unknown in order:
            lag = starts[unknown] // period
            power = f"(n{-lag:+})" if lag else "n"
            terms.append(f"$[x^{power}] {product_name(unknown)}$")
        why = (
            f"As $n$ rises, find the coefficients {listed(terms)}, in this order. Each comes from "
            "the equation that is solved for it, or from the factors of its product, and needs "
            "only coefficients that were found before."
        )
    else:
        why = "Taking out a point gives the coefficient of $x^n$ from those of lower powers."
        if any(its.marked for its in proof):
            why += " A fusion gives it from that in a type with fewer cells."
    variables = "$x$ and $y - 1$" if any(its.marked for its in types_of(proof)) else "$x$"
    end = f"So the equations have only one solution in power series in {variables}."
    return paragraph(f"{why} {end}", "Uniqueness.")


def rules_in_prose(proof: Proof, has_cases: bool) -> Iterator[Typeset]:
    title = f"The enumeration of Av({spell_some(naming.basis_of(types_of(proof)))})"
    yield Typeset(
        wrapped(title), latex.headed(latex.prose(title.replace("ε", r"$\varepsilon$")), "")
    )
    yield from _notation(proof, has_cases)
    yield from _types(proof, has_cases)
    yield _uniqueness(proof)
