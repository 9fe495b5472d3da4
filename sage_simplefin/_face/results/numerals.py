"""Real numbers as they are printed in a paper. This needs no symbolic ring."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import ROUND_DOWN, Context
from math import isqrt, lcm
from typing import Any, NamedTuple

_DIGITS = 10
# Square factors are looked for up to here. One that is missed only prints less tidily.
_LARGEST_SQUARE_ROOT = 10_000
_SIGNS = {
    "μ^√n": r"\mu^{\sqrt{n}}", "^": r"{}^{\wedge}", "~": r"\sim", "\\": r"\backslash",
    "…": r"\ldots", "ε": r"\varepsilon", "π": r"\pi", "χ": r"\chi", "√": r"\surd",
    "±": r"\pm", "·": r"\cdot", "≥": r"\geq", "≡": r"\equiv",
    "⊕": r"\oplus", "⊖": r"\ominus", "◇": r"\diamond",
    **{sign: f"\\{sign}" for sign in "_%&#${}"},
    **{sign: sign for sign in "<>|"},
}  # fmt: skip
_SIGN = re.compile(f"({'|'.join(map(re.escape, _SIGNS))})")


class Typeset(NamedTuple):
    text: str
    latex: str

    def grouped(self) -> Typeset:
        """Add parentheses, unless this is a plain number."""
        if self.text.rstrip("…").replace(".", "").isdigit():
            return self
        return Typeset(f"({self.text})", rf"\left({self.latex}\right)")


class Written:
    """A result that makes its text and its LaTeX together."""

    def _typeset(self) -> Typeset:
        raise NotImplementedError

    def _repr_(self) -> str:
        return self._typeset().text

    def _latex_(self) -> str:
        return self._typeset().latex


def words(text: str) -> Typeset:
    """Set prose. What LaTeX and MathJax treat differently in text goes into mathematics."""
    # An empty line would end LaTeX's paragraph, and the formula with it.
    pieces = filter(None, _SIGN.split(re.sub(r"\s", " ", text)))
    return Typeset(text, " ".join(_SIGNS.get(piece) or rf"\text{{{piece}}}" for piece in pieces))


def times(factors: Sequence[Typeset]) -> Typeset:
    kept = [factor for factor in factors if factor.text != "1"] or factors[:1]
    if len(kept) > 1 and " " in kept[0].text and not kept[0].text.startswith(("(", "√(")):
        kept = [kept[0].grouped(), *kept[1:]]
    return Typeset(" · ".join(f.text for f in kept), r" \cdot ".join(f.latex for f in kept))


def decimal(number: Any) -> Typeset:
    """Cut an interval or an algebraic number to its first digits."""
    context = Context(_DIGITS, ROUND_DOWN)
    digits, _, power = f"{context.create_decimal(float(number.n(53))):g}".partition("e")
    if power:
        return Typeset(f"{digits}…e{int(power)}", rf"{digits}\ldots \times 10^{{{int(power)}}}")
    return Typeset(f"{digits}…", rf"{digits}\ldots")


def _outside(square: int) -> int:
    """Return what can be taken out from under the square root of a positive integer."""
    outside = 1
    for factor in range(2, min(isqrt(square), _LARGEST_SQUARE_ROOT) + 1):
        while not square % factor**2:
            square, outside = square // factor**2, outside * factor
    return outside * (isqrt(square) if isqrt(square) ** 2 == square else 1)


def _surd(square: int) -> Typeset:
    outside = _outside(square)
    inside, front = square // outside**2, str(outside) if outside > 1 else ""
    return (
        _plain(outside)
        if inside == 1
        else Typeset(f"{front}√{inside}", rf"{front}\sqrt{{{inside}}}")
    )


def _plain(number: Any) -> Typeset:
    return Typeset(str(number), str(number))


def _over(above: Typeset, below: Typeset) -> Typeset:
    if below.text == "1":
        return above
    top = f"({above.text})" if " " in above.text and not above.text.startswith("√(") else above.text
    bottom = below.text if below.text.isdigit() or below.text == "√π" else f"({below.text})"
    return Typeset(f"{top}/{bottom}", rf"\frac{{{above.latex}}}{{{below.latex}}}")


def _root_of(square: Any) -> tuple[Typeset, int]:
    """Write the square root of a positive rational as a surd over an integer."""
    below = int(square.denominator())
    denominator = below // _outside(below)
    return _surd(int(square * denominator**2)), denominator


def in_radicals(middle: Any, factor: Any, radicand: Any) -> Typeset:
    """Write the positive number ``middle + factor * sqrt(radicand)``, given three rationals."""
    if not factor:
        return _over(_plain(middle.numerator()), _plain(middle.denominator()))
    square = factor**2 * radicand
    denominator = lcm(int(middle.denominator()), _root_of(square)[1])
    whole, surd = middle * denominator, _surd(int(square * denominator**2))
    if whole > 0:
        sign = "+" if factor > 0 else "-"
        surd = Typeset(f"{whole} {sign} {surd.text}", f"{whole} {sign} {surd.latex}")
    elif whole:
        surd = Typeset(f"{surd.text} - {-whole}", f"{surd.latex} - {-whole}")
    return _over(surd, _plain(denominator))


def root_over_pi(middle: Any, factor: Any, radicand: Any) -> Typeset:
    """Write the square root of such a number, over that of π."""
    if not factor:
        above, denominator = _root_of(middle)
    else:
        common = lcm(int(middle.denominator()), _root_of(factor**2 * radicand)[1])
        denominator = common // _outside(common)
        inside = in_radicals(middle * denominator**2, factor * denominator**2, radicand)
        above = Typeset(f"√({inside.text})", rf"\sqrt{{{inside.latex}}}")
    front = str(denominator) if denominator > 1 else ""
    return _over(above, Typeset(f"{front}√π", rf"{front}\sqrt{{\pi}}"))
