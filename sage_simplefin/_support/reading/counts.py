"""Counts that a user brings: a list, or a text or a file with a b-file or the counts alone."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Set
from io import BytesIO
from itertools import islice
from operator import index
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from .decoding import lines_of, read_text
from .objects import MAX_CHARACTERS, brief, check_limit

MAX_COUNTS = 1_000_000

_INDEXED = re.compile(r"(-?[0-9]{1,9})(?:\s*[,;]\s*|\s+)([0-9]+)[,;\s]*")
# A line of the OEIS's internal format, or with no key one of its file "stripped".
_OEIS = re.compile(r"(?:%(?P<key>[A-Za-z])\s+|(?=A[0-9]{6}\s+,))(?P<name>A[0-9]{6})(?P<rest>.*)")
# A name before the counts, or else a whole line that is a title or the header of a table.
_WORDS = re.compile(r"[^\W\d](?:.*[:=](?=\W*\d+\W+\d+\W+\d|[\s(\[{]*$)|.*)")
_OPENING = re.compile(r"[\s,$(\[{\\]*")
_CLOSING = re.compile(r"(?:[\s,;.…$)\]}]|\\[lc]?dots|\\)*")
_GAP = re.compile(r"\s*[,;&]\s*|\s+")

# The number of a line, and its text.
_Line = tuple[int, str]


class Entries(NamedTuple):
    # The index of the first.
    offset: int
    values: list[int]


def read_counts(given: Any) -> Entries:
    if isinstance(given, Entries):
        return given
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_a_path(given)):
        try:
            with open(os.path.expanduser(given), "rb") as file:
                given = read_text(file)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise ValueError(f"cannot read the b-file {given!s:.200}: {cause}") from None
    if isinstance(given, (str, bytes)):
        entries = _of_text(given if isinstance(given, str) else read_text(BytesIO(given)))
    elif hasattr(given, "__getitem__") and hasattr(given, "__len__") and not _is_unordered(given):
        entries = Entries(0, list(map(_count, islice(given, MAX_COUNTS + 1))))
    else:
        raise TypeError(f"the counts must be a list, a text or a path, not {brief(given)}")
    check_limit(len(entries.values), MAX_COUNTS, "counts")
    if not entries.values:
        raise ValueError("no counts were given")
    return entries


def _is_unordered(given: Any) -> bool:
    # A set of permutations has a length and items too.
    return isinstance(given, (Mapping, Set)) or hasattr(given, "cardinality")


def _is_a_path(text: str) -> bool:
    if "\n" in text or "\r" in text:
        return False
    has_counts = re.search(r"^[\W\d]*$|\d[,;&\s]+\d+[,;&\s]+\d", text)
    return not has_counts or (not text.isdigit() and os.path.exists(os.path.expanduser(text)))


def _count(value: Any) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"a count must be an integer, not {brief(value)}")
    if value < 0:
        raise ValueError(f"a count cannot be negative, as {brief(value)} is")
    return index(value)


def _integer(digits: str) -> int:
    # Python refuses to read very long integers.
    return int(ZZ(digits, 10))


def _of_text(text: str) -> Entries:
    check_limit(len(text), MAX_CHARACTERS, "characters of text")
    # A spreadsheet may put each cell in quotes, and pad a row with separators.
    stripped = (line.replace('"', " ").partition("#")[0].strip() for line in lines_of(text))
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line.strip(",; \t")]
    if fields := [(number, field) for number, line in lines if (field := _OEIS.match(line))]:
        return _of_oeis(fields)
    for start, (number, line) in enumerate(lines):
        words = _WORDS.match(line)
        if rest := line[words.end() :] if words else line:
            if _INDEXED.fullmatch(rest):
                return _of_b_file(lines[start:])
            return Entries(0, _of_list([(number, rest), *lines[start + 1 :]]))
    return Entries(0, [])


def _of_oeis(fields: list[tuple[int, re.Match[str]]]) -> Entries:
    first, *others = sorted({field["name"] for _, field in fields})
    if others:
        raise ValueError(f"the counts are those of {first} and of {others[0]}; give one sequence")
    offset, terms = 0, []
    for number, field in fields:
        if field["key"] in (None, "S", "T", "U"):
            terms.append((number, field["rest"].strip()))
        elif field["key"] == "O" and (given := re.match(r"\s*-?[0-9]{1,9}", field["rest"])):
            offset = int(given[0])
    return Entries(offset, _of_list(terms))


def _of_b_file(lines: list[_Line]) -> Entries:
    check_limit(len(lines), MAX_COUNTS, "counts")
    offset = 0
    values: list[int] = []
    for number, line in lines:
        if not (entry := _INDEXED.fullmatch(line)):
            raise ValueError(
                f"line {number} of the b-file is not an index and a count: {brief(line)}"
            )
        offset = offset if values else int(entry[1])
        if int(entry[1]) != offset + len(values):
            raise ValueError(
                f"line {number} of the b-file has the index {entry[1]}, not {offset + len(values)}"
            )
        values.append(_integer(entry[2]))
    return Entries(offset, values)


def _of_list(lines: list[_Line]) -> list[int]:
    """Read counts alone. The first, which are small, show what separates two of them."""
    # GAP and Maple end a line with a backslash where they break a long number.
    text = "\n".join(line for _, line in lines).replace("\\\n", "")
    gaps = re.split("([0-9]+)", text, maxsplit=MAX_COUNTS + 1)
    numerals, gaps = gaps[1::2], gaps[::2]
    check_limit(len(numerals), MAX_COUNTS, "counts")
    for place, gap in enumerate(gaps):
        form = _OPENING if place == 0 else _CLOSING if place == len(numerals) else _GAP
        if not form.fullmatch(gap):
            after = f"after {brief(numerals[place - 1])}" if place else "at their start"
            raise ValueError(
                f"cannot read the counts: {after} they have {brief(gap.strip())}; "
                "give nonnegative integers, with none left out"
            )
    for before, gap, after in zip(numerals, gaps[1:], numerals[1:]):
        may_be_thousands = len(before) <= 3 and len(after) == 3 and len(gap) == 1 and gap != "\n"
        if gap.strip() != gaps[1].strip() or (may_be_thousands and gap != gaps[1]):
            raise ValueError(
                f"cannot read the counts: {brief(before + gap + after)} may be one or two; "
                "separate them all alike, and do not break a count or mark its thousands"
            )
    return list(map(_integer, numerals))
