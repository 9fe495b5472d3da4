"""A file whose lines together are one basis, as PermLab writes them."""

from __future__ import annotations

import re

from .entries import Entry
from .objects import read_basis
from .text import split_patterns

# A name, or brackets around the patterns, show that a line is a class.
_CLASS = re.compile(r"[A-Za-z{]|\[\s*(?:[\[\"']|\d{2,}\s*\])")


def merged(entries: list[Entry]) -> Entry:
    """Return the patterns of all entries as one, or the first fault: a part is another class."""
    patterns = []
    for entry in entries:
        if entry.fault:
            return entry
        try:
            read_basis(entry.text)
        except ValueError as error:
            return entry._replace(fault=str(error))
        # As written, so that a mixture of zero-based and one-based lines still shows.
        patterns += [" ".join(numerals) or "ε" for numerals in split_patterns(entry.text)]
    return Entry(entries[0].number, "; ".join(patterns) or "Av()")


def may_be_one_basis(entries: list[Entry]) -> bool:
    """Tell whether there are several lines, and all that can be read hold one bare pattern."""
    count = 0
    for entry in entries:
        try:
            patterns = split_patterns(entry.text)
        except ValueError:
            continue
        if len(patterns) != 1 or not entry.loose or _CLASS.search(entry.text):
            return False
        count += 1
    return count > 1
