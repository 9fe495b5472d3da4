"""Telling the quotes around patterns from primes, which belong to them."""

from __future__ import annotations

import re

PRIME = "it has a prime, or a quote that was never opened; marked patterns are not supported"

# Markdown's bold is a kind of quote.
QUOTE = r"""["'“”‘’`]|\*\*"""

_DOUBLE = '"“”'
_ENDING = re.compile(r"[^\W_]|[)\]}）］｝]")
_BEGINNING = re.compile(r"[\w(\[{（［｛\\$]|" + QUOTE)
_MORE = re.compile(r"\s*[^\s,;.)\]}]")


class Quotes:
    """The open quotes of a text. One may stay open, as spreadsheets write '231 for text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._open: list[str] = []
        self._closed_at = -1

    def meet(self, start: int, end: int) -> None:
        """Open or close a quote, or raise a ``ValueError`` if the mark does neither."""
        text = self._text
        mark = text[start:end]
        follows = start == self._closed_at or (start > 0 and _ENDING.match(text, start - 1))
        if self._closes(mark) and (follows or not _BEGINNING.match(text, end)):
            self._open.pop()
            self._closed_at = end
        elif self._opens(start, end):
            self._open.append(mark)
        else:
            raise ValueError("it has the character '*'" if mark == "**" else PRIME)

    def _closes(self, mark: str) -> bool:
        if not self._open:
            return False
        last = self._open[-1]
        if "**" in (mark, last):
            return mark == last
        return mark in _DOUBLE or last not in _DOUBLE

    def _opens(self, start: int, end: int) -> bool:
        text = self._text
        if start and _ENDING.match(text, start - 1):
            # As in: 231 and"4312".
            return text[max(start - 3, 0) : start].lower() == "and"
        if start == self._closed_at:
            return bool(_BEGINNING.match(text, end))
        # After a space, what no pattern follows is still a prime.
        return bool(_MORE.match(text, end))
