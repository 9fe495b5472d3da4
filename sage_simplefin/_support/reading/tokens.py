"""Cutting a basis written as text into tokens, without its spaces and decoration."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from .quotes import PRIME, QUOTE, Quotes

SIGNED = "it looks like a signed pattern; only classical ones are supported"
NONCLASSICAL = "it looks like a vincular, barred or mesh pattern, and a basis is classical"
PARTIALLY_ORDERED = (
    "it looks like a partially ordered pattern; for its class, call "
    "permutation_classes.PartiallyOrdered(size, relations), or give the command --pop SIZE"
)
RELATION = re.compile(r"\d[\s$}]*(?:[<>≺≻＜＞]|&[lg]t;|\\(?:[lg]t|prec|succ))(?:_\S+?)?[\s${]*\d")
NOT_AV = "it is not of the form Av(...), with the patterns of one class inside"

# A subscript may only give the size, as n, 5, 2n+1 or \le n do. In S_{n,k} it says more.
_TERM = r"(?:\d+[a-zA-Z]?|[a-zA-Z]|\\ell)"
_SIZE = rf"\s*(?:(?:\\[lg]eq?(?:slant)?|[≤≥<>])\s*)?{_TERM}(?:\s*[-+]\s*{_TERM})?\s*"
# Text copied from a PDF has lost the underscore.
_SUBSCRIPT = rf"(?:\\?_\s*(?:\{{{_SIZE}\}}|[a-z]|\d+)|[nₙ]|[₀-₉]+)"
_FONT = (
    r"(?:text|math)(?:bf|it|rm|sf|tt|sc|sl|up|cal|frak|scr|bb|ds|op|normal)"
    r"|text|[mh]box|ensuremath|operatorname\*?|bm|pmb|boldsymbol|emph"
)
_SWITCH = r"bf|it|rm|sf|tt|em|sc|sl|cal|frak|Bbb"
_NAME = r"(?i:av(?:oid)?)|S|𝔖"
# In the order in which they are tried.
_KINDS = {
    "digits": r"[0-9]+(?!\d) *",
    "numeral": r"\d+",
    "comma": r"[,，]",
    "line": r"[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]",
    # Not TeX's space: the sign of Wilf equivalence, or Sage's inverse.
    "tilde": r"(?<=[\d)\]]\s)~(?=\s)|^~(?=\d)|~(?=Perm)",
    "quote": QUOTE,
    "space": r"[\s~\u200b\u2060\u2061\ufeff$]"
    r"""|\\(?:[,;:! ()\[\]]|q?quad|thinspace|enspace)"""
    r"|\\(?:left|right|[bB]igg?[lr]?)(?![a-z])",
    "av": rf"(?:\\(?:{_FONT}|{_SWITCH})\s*\{{\s*(?:{_NAME})\s*\}}"
    rf"|\{{\s*\\(?:{_FONT}|{_SWITCH})\s+(?:{_NAME})\s*\}}"
    rf"|\\?(?:{_NAME})(?!(?!n\b)[A-Za-z]))\s*{_SUBSCRIPT}?(?!/)|Basis(?=\()",
    "link": r"(?i:(?:https?://)?(?:www\.)?permpal\.com/perms/\w+/|/?av/)",
    "perm": r"Perm(?:utation)?(?=\()",
    "nonclassical": r"\\(?:underline|underbracket|overline|bar)|Mesh"
    r"|(?:over)?[Bb]ar(?:red)?(?![a-z])|(?:Bi|Co)?[Vv]incular|Consecutive|[¯‾\u0304\u0305\u0332]",
    "prime": r"[′″‴ʹʼ´]|(?:\^\{?)?\\prime",
    "font": rf"\\(?:{_FONT})\s*\{{|\{{\s*\\(?:bf|it|rm|sf|tt|em)(?![a-z])",
    "open": r"[(\[{（［｛]|\\\{",
    "close": r"[)\]}）］｝]|\\\}",
    "and": r"(?i:and)(?![A-Za-z])|\\?&",
    "or": r"(?i:or)(?![A-Za-z])|∪|\\cup",
    # An underscore separates patterns, as in PermPAL, unless a lone digit follows it.
    "raised": r"[⁰¹²³⁴-⁹₀-₉^]|\\?_(?:\{|[1-9](?![\d_]|\W+(?:\d+\W+)?\d(?!\d)))",
    "stop": r"[;；_]|\\_",
    "dash": r"--?|[‐‑–−]",
    "empty": r"[εϵ]|\\(?:var)?epsilon",
    "end": r"""[./](?=(?:[\s$"'”’`*]|\\[,;:! )\]])*$)""",
    "word": r"(?:avoiding |\\)?[A-Za-z]{2,30}",
    "foreign": r"(?s:.)",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{expression})" for kind, expression in _KINDS.items()))
_REFUSALS = {
    "nonclassical": NONCLASSICAL,
    "prime": PRIME,
    "tilde": "it has the character '~'",
    "or": 'with "or" it is not one class; give each class by itself, or write "and"',
    "raised": "it has a superscript or a subscript",
}


class Token(NamedTuple):
    kind: str
    text: str
    # Whether it follows the token before without a space.
    glued: bool


def tokenize(text: str) -> Iterator[Token]:
    glued = started = False
    quotes = Quotes(text)
    # For each open brace, whether it belongs to a font.
    braces: list[bool] = []
    for match in _TOKEN.finditer(text):
        kind, piece = str(match.lastgroup), match.group()
        if kind == "digits":
            # The usual case, with the spaces after it.
            yield Token("numeral", piece.rstrip(" "), glued)
            glued, started = piece[-1] != " ", True
            continue
        if not piece.isascii():
            piece = unicodedata.normalize("NFKC", piece)
        if kind in _REFUSALS:
            raise ValueError(_REFUSALS[kind])
        if kind == "foreign" or (kind == "numeral" and not piece.isascii()):
            raise ValueError(f"it has the character {piece[0]!r}")
        if kind == "word":
            raise ValueError(f"it has '{piece}', which is not understood")
        if kind == "link" and started:
            raise ValueError(NOT_AV)
        if kind == "quote":
            quotes.meet(*match.span())
        if kind == "font" or piece == "{":
            braces.append(kind == "font")
        elif piece == "}" and braces and braces.pop():
            continue
        if kind in ("space", "quote", "end", "link"):
            glued = False
        elif kind != "font":
            yield Token(kind, piece.lstrip("\\"), glued)
            glued = True
    if any(braces):
        raise ValueError("its brackets do not match")
