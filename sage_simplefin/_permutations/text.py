"""Splitting a basis written as text into its patterns, each a list of numerals."""

from __future__ import annotations

import re
import unicodedata

# The numerals of one pattern: ["231"] or ["2", "3", "1"]. The empty pattern has none.
Numerals = list[str]

_LATEX_SPACE = re.compile(r"\\(?:[,;:! ]|q?quad|thinspace|enspace)|[~\u200b\u2060\ufeff]")
_DECORATION = re.compile(r"""\\(?:left|right|[bB]igg?[lr]?)(?![a-z])|\\[()\[\]]|[$"'“”‘’]""")
_AV = re.compile(
    r"(?:\\[a-z]+\s*\{\s*Av\s*\}|\{\s*\\[a-z]+\s+Av\s*\}|\\?Av)\s*\((.*)\)", re.I | re.S
)
_EMPTY_PATTERN = re.compile(r"ε|\\(?:var)?epsilon")
_GROUP = re.compile(r"\[([^][{}]*)\]|\{([^][{}]*)\}")
_NONCLASSICAL = re.compile(
    r"\d\s*[-–−]\s*\d|\d[\[{]|[]}]\d|\\(?:underline|underbracket|overline|bar)|Mesh|[\u0304\u0332]"
)


def split_patterns(text: str) -> list[Numerals]:
    """Return the patterns of ``text``, or raise a ``ValueError`` with the cause."""
    if re.search("[⁰¹²³⁴-⁹₀-₉]", text):
        raise ValueError("it has a superscript or a subscript")
    text = _LATEX_SPACE.sub(" ", unicodedata.normalize("NFKC", text))
    text = _DECORATION.sub(" ", text).replace(r"\{", "{").replace(r"\}", "}")
    text = _EMPTY_PATTERN.sub("ε", text.replace(r"\_", "_")).strip()
    text = text.removesuffix(".").rstrip(",; \t\r\n")
    if not text:
        raise ValueError("it is blank; write Av() for the empty basis, ε for the empty pattern")
    if wrapped := _AV.fullmatch(text):
        text = wrapped.group(1).strip()
    elif re.fullmatch(r"\(\s*\d\d+(?:\s*,\s*\d\d+)+\s*\)", text):
        text = text[1:-1]
    _refuse_other_notations(text)
    enclosed = text[:1] + text[-1:] in ("[]", "{}")
    if enclosed and (not _GROUP.match(text) or _GROUP.fullmatch(text)):
        text = text[1:-1]
    if not re.search(r"[][{}]", text):
        return _split_plain(text)
    if re.search(r"[^\s,;]", _GROUP.sub("", text)):
        raise ValueError("its brackets do not each hold one pattern")
    return [_numerals(square or curly) for square, curly in _GROUP.findall(text)]


def _refuse_other_notations(text: str) -> None:
    if _NONCLASSICAL.search(text):
        raise ValueError(
            "it looks like a vincular, barred or mesh pattern; only classical ones are supported"
        )
    if re.search("Av.*[(]", text[:100]):
        raise ValueError("it is not of the form Av(...), with the patterns of one class inside")
    if re.search("[()]", text):
        raise ValueError(
            "parentheses suggest cycle notation; write one-line notation, "
            "with spaces between the values from ten points on"
        )
    if foreign := re.search(r"[^][{}0-9\s,;_ε]", text):
        raise ValueError(f"it has the character {foreign.group()!r}")


def _numerals(group: str) -> Numerals:
    if re.search("[;_ε]", group):
        raise ValueError("its brackets do not each hold one pattern")
    return [numeral for item in _items(group, ",") for numeral in item.split()]


def _items(text: str, separators: str) -> list[str]:
    items = re.split(f"[{separators}]", text.strip().rstrip(separators)) if text.strip() else []
    if not all(item.strip() for item in items):
        raise ValueError("it has two separators with nothing between them")
    return items


def _split_plain(text: str) -> list[Numerals]:
    """Split at semicolons, underscores and line ends, then at commas, then at spaces."""
    patterns = []
    for line in text.splitlines():
        for part in _items(line, ";_"):
            items = [item.split() for item in _items(part, ",")]
            if all(len(item) == 1 for item in items):
                items = [[item[0] for item in items]]
            for item in items:
                digits = [numeral for numeral in item if len(numeral) == 1 and numeral != "ε"]
                patterns += [item] if are_values(digits) else [[numeral] for numeral in item]
    return [[] if numerals == ["ε"] else numerals for numerals in patterns]


def are_values(digits: list[str]) -> bool:
    """Tell, by its single digits, whether a run of numbers is one pattern and not several.

    The only whole pattern of one digit is 1 (or 0), which may stand once among others.
    """
    return digits not in ([], ["0"], ["1"])
