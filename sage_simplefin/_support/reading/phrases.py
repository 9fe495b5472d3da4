"""The words around a basis in prose, as in "321- and 2143-avoiding permutations"."""

from __future__ import annotations

import re

_DASH = "[-‐‑–−]"
_QUOTES = "\"'“”‘’`*"
_CLASS = r"(?:(?:the\s+)?(?:class|set)\s+of\s+|the\s+)?"
_BEFORE = re.compile(
    rf"([\s{_QUOTES}]*){_CLASS}(?:permutations\s+(?:avoiding|(?:that|which)\s+avoid)|avoiding)\s+"
    r"(?:both\s+)?(?:the\s+)?(?:patterns?\s+)?",
    re.IGNORECASE,
)
_AFTER = re.compile(
    rf"(?:{_DASH}+|\s)avoiding(?:\s+permutations?)?(?=[\s.,;{_QUOTES}]*$)", re.IGNORECASE
)
_LEADING = re.compile(rf"\A\s*{_CLASS}", re.IGNORECASE)
# The earlier patterns have the word too, or only its hyphen.
_EARLIER = re.compile(
    rf"{_DASH}+(?:avoiding\b|(?=[,;]|\s*(?:and|or)\b|\s*&))|(?<=\d\d){_DASH}+(?=\s+\d\d)",
    re.IGNORECASE,
)


def without_phrase(text: str) -> str:
    """Take away the words that say no more than Av(...) does, and leave all others."""
    if "avoid" not in text.lower():
        return text
    if before := _BEFORE.match(text):
        return before[1] + text[before.end() :]
    if after := _AFTER.search(text):
        patterns = _LEADING.sub("", text[: after.start()])
        return _EARLIER.sub("", patterns) + text[after.end() :]
    return text
