"""Breaking LaTeX into lines that fit a notebook's cell. MathJax there breaks none itself."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from textwrap import wrap

from .numerals import words

# In characters of about the width of a digit. With the names of a summary beside it, a line then
# takes at most 900 pixels.
LINE_WIDTH = 70
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
_OPENING, _CLOSING = ("{", r"\left"), ("}", r"\right")
# The tokens that are not one character wide. Signs have space on both sides.
_WIDTHS = {"+": 2.5, "-": 2.5, "=": 2.7, r"\sqrt": 2.0, r"\ldots": 2.5, r"\quad": 2.0, r"\,": 0.3}
_WIDTHS |= dict.fromkeys(
    ["^", "_", r"\left", r"\right", r"\text", r"\mathcal", r"\operatorname"], 0.0
)


def _group(tokens: Iterator[str]) -> float:
    """Return the width up to the next closing brace."""
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        if token == r"\frac":
            total += max(_group(tokens) for _ in range(2) if next(tokens) == "{")
        else:
            total += _group(tokens) if token == "{" else _WIDTHS.get(token, 1)
    return total


def width(latex: str) -> float:
    return _group(iter(_TOKEN.findall(latex)))


def _terms(latex: str) -> Iterator[str]:
    """Cut before each sign that stands in no group."""
    depth = start = 0
    for token in _TOKEN.finditer(latex):
        depth += (token[0] in _OPENING) - (token[0] in _CLOSING)
        if not depth and token[0] in "+-" and latex[token.start() - 1 : token.start()] == " ":
            yield latex[start : token.start()]
            start = token.start()
    yield latex[start:]


def broken(latex: str) -> list[str]:
    """Return lines of at most ``LINE_WIDTH``, unless a single term is wider."""
    return filled(_terms(latex))


def filled(terms: Iterable[str]) -> list[str]:
    """Put as many terms on each line as fit."""
    lines, room = [""], float(LINE_WIDTH)
    for term in terms:
        if lines[-1] and width(term) > room:
            # The braces keep the space after a sign that begins a line.
            lines, room = [*lines, r"\quad {}"], LINE_WIDTH - width(r"\quad")
        lines[-1] += term
        room -= width(term)
    return [line.strip() for line in lines]


def prose(text: str) -> list[str]:
    """Return lines of LaTeX that set each line of ``text`` as a paragraph."""
    return [words(line).latex for each in text.splitlines() for line in wrap(each, LINE_WIDTH)]


def fits(latex: str) -> bool:
    return all(width(line) <= LINE_WIDTH for line in broken(latex))


def stacked(lines: Iterable[str], columns: str = "l") -> str:
    return f"\\begin{{array}}{{{columns}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}"
