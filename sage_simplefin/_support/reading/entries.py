"""One basis of a file."""

from __future__ import annotations

from typing import NamedTuple


class Entry(NamedTuple):
    """The line on which a basis starts, its text, and why it must not be read, if so."""

    number: int | None
    text: str
    fault: str | None = None
    # Whether only the ends of its lines set it apart, and no table or JSON structure.
    loose: bool = False


def is_blank(line: str) -> bool:
    """Tell whether a line holds no more than separators and a comment."""
    return not line.partition("#")[0].strip().strip(',;" \t')
