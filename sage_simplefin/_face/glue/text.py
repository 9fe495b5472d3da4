"""Prose as the result of a method."""

from __future__ import annotations

import textwrap
import warnings
from collections.abc import Iterable
from typing import Any

from sage.rings.integer_ring import ZZ

from ..._support.work.limits import check_memory
from .conversions import bytes_of

_WIDTH = 100
OEIS_DIGITS = 1000
OEIS_REMARK = "the OEIS takes terms of at most 1,000 digits, so end its b-file before index {}"
# For each byte of a number: itself, Sage's copy, and 2.4 digits in a line and in the text.
_B_FILE_FACTOR = 7


class Text(str):
    """A string that the prompt shows as ``print`` would."""

    def __repr__(self) -> str:
        return str.__str__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        # As a plain string, so that no pickle names this module.
        return str, (str(self),)


def paragraphs(texts: Iterable[str]) -> Text:
    """Wrap each, with its later lines indented."""

    def wrapped(text: str) -> str:
        indent = " " * (4 + len(text) - len(text.lstrip()))
        return textwrap.fill(
            text, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )

    return Text("\n".join(map(wrapped, texts)))


def b_file_of(given: Iterable[Any]) -> str:
    """For Sage's integers. Python refuses to print very long ones of its own."""
    numbers = list(given)
    check_memory(_B_FILE_FACTOR * bytes_of(numbers), "making the text of the b-file")
    bound = ZZ(10) ** OEIS_DIGITS
    if max(numbers, default=0) >= bound:
        first = next(index for index, number in enumerate(numbers) if number >= bound)
        warnings.warn(OEIS_REMARK.format(first), stacklevel=3)
    return "".join(f"{index} {number!s}\n" for index, number in enumerate(numbers))
