"""Tables of bases, and rows that might belong to one."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .entries import Entry, is_blank
from .phrases import without_phrase
from .text import split_patterns

_DELIMITERS = "\t;,"
# The usual names of the column, in the order of preference.
_NAMES = ("basis", "bases", "patterns", "avoiding", "avoids", "class", "av", "pattern")
_TITLE_LINES = 20
# A name, with no brackets or with words in them.
_WORDS = re.compile(r"\s*[^\W\d][^([{]*(?:[([{][\W\d]*[^\W\d].*)?")


class _Header(NamedTuple):
    # The index of the first line after it.
    end: int
    delimiter: str
    width: int
    column: int


def _cells(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _cause(text: str) -> str | None:
    """Return why the text is no basis, if so."""
    try:
        split_patterns(text.partition("#")[0])
    except ValueError as error:
        return str(error)
    return None


def _is_basis(text: str) -> bool:
    return _cause(text) is None


def _find_header(lines: list[str], column: str | None) -> _Header | None:
    """Look for a row of names above the first basis. Titles may come before it."""
    wanted = _NAMES if column is None else (column.strip().casefold(),)
    unknown: list[str] = []
    candidates = [
        index for index, line in enumerate(lines) if not is_blank(line) or re.match("#[,;\t]", line)
    ]
    for index in candidates[:_TITLE_LINES]:
        line = lines[index]
        # "231-avoiding permutations" is a basis, but may well be a title.
        is_data = _is_basis(line) and without_phrase(line) == line
        if is_data or line.lstrip()[0] in "[{" or len(line) > csv.field_size_limit():
            break
        for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
            cells = _cells(line, delimiter)
            names = [cell.casefold() for cell in cells]
            if name := next((name for name in wanted if name in names), None):
                if names.count(name) > 1:
                    raise ValueError(
                        f"line {index + 1} has two columns {name!r}; give --column a number"
                    )
                return _Header(index + 1, delimiter, len(cells), names.index(name))
            are_names = all(re.match(r"[^\W\d][^([{]*$|#$|$", cell) for cell in cells)
            if sum(map(bool, cells)) > 1 and are_names and not _is_basis(line):
                below = [lines[later] for later in candidates if later > index][:_TITLE_LINES]
                if not unknown and _is_header(line, delimiter, below):
                    unknown = cells
    if unknown and not (column or "").isdigit():
        raise ValueError(
            f"the table has the columns {', '.join(filter(None, unknown))}, and none is called "
            f"{wanted[0]!r}; choose one with --column, or put # before a title"
        )
    return None


def _is_header(line: str, delimiter: str, below: list[str]) -> bool:
    """Tell a row of unknown names from a sentence with a comma, by the lines under it."""
    rows = [row for row in below if re.search(r"\d", row) and len(row) < csv.field_size_limit()]
    is_prose = delimiter != "\t" and not re.search(rf"{delimiter}\S", line)
    if is_prose and 2 * sum(map(_is_basis, rows)) >= len(rows):
        return False
    width = len(_cells(line, delimiter))
    return 2 * sum(len(_cells(row, delimiter)) == width for row in rows) > len(rows)


def _numbered_column(lines: list[str], number: int) -> _Header:
    start = next((index for index, line in enumerate(lines) if not is_blank(line)), 0)
    unquoted = re.sub('"[^"]*"', "", lines[start])
    delimiter = next((mark for mark in _DELIMITERS if mark in unquoted), ",")
    cells = _cells(lines[start], delimiter)
    has_names = number <= len(cells) and not _is_basis(cells[number - 1])
    return _Header(start + has_names, delimiter, len(cells), number - 1)


def read_table(lines: list[str], column: str | None) -> list[Entry] | None:
    """Return the bases of a table, or ``None`` if the lines have no header to say which."""
    header = _find_header(lines, column)
    if header is None and column and column.isdigit() and int(column):
        header = _numbered_column(lines, int(column))
    if header is None:
        return None
    limit = csv.field_size_limit(1 << 30)
    try:
        return list(_rows(lines, header))
    finally:
        csv.field_size_limit(limit)


def _rows(lines: list[str], header: _Header) -> Iterator[Entry]:
    end, delimiter, width, column = header
    kept = ("\n" if line.lstrip().startswith("#") else line + "\n" for line in lines[end:])
    reader, last_line = csv.reader(kept, delimiter=delimiter, skipinitialspace=True), end
    for cells in reader:
        number, last_line = last_line + 1, end + reader.line_num
        while cells and not cells[-1].strip():
            cells.pop()
        if not cells:
            continue
        # With one column, a delimiter can only be part of the basis.
        cells = [delimiter.join(cells)] if width == 1 else cells
        text = cells[column].strip() if column < len(cells) else ""
        if len(cells) > width:
            fault = f"the row has {len(cells)} cells for {width} columns; put the basis in quotes"
            yield Entry(number, lines[number - 1].strip(), fault)
        else:
            yield Entry(number, text, None if text else "the cell of the basis is empty")


def with_headers_named(entries: list[Entry]) -> list[Entry]:
    """Point to --column on the lines of words above the first basis."""
    named = list(entries)
    for index, entry in enumerate(entries[:-1][:_TITLE_LINES]):
        if entry.fault or not entry.loose or not (cause := _cause(entry.text)):
            break
        cells = re.split(f"[{_DELIMITERS}]", entry.text.replace('"', ""))
        if any(map(_WORDS.fullmatch, cells)):
            fault = (
                f"cannot read {entry.text[:60]!r}: {cause}; if it is the header of a table, "
                "choose a column with --column, and if it is a title, put # before it"
            )
            named[index] = entry._replace(fault=fault)
    return named


def with_ids_refused(entries: list[Entry]) -> Iterator[Entry]:
    """Refuse the rows of a file without a header that may hold an id beside the basis."""
    leading = [re.match(r'"?(\d{1,9})"?\s*[,;\s]\s*\S', entry.text) for entry in entries]
    numbers = [None, *(int(match[1]) if match else None for match in leading), None]
    for entry, before, number, after in zip(entries, numbers, numbers[1:], numbers[2:]):
        # No two permutations differ by 1.
        numbered = number is not None and (before == number - 1 or after == number + 1)
        if entry.fault is None and _may_hold_id(entry.text, numbered):
            fault = (
                f"{entry.text[:60]!r} may be an id and a basis, or one basis; give the table a "
                "header with a column 'basis', choose one with --column, or write Av(...)"
            )
            entry = entry._replace(fault=fault)
        yield entry


def _may_hold_id(text: str, numbered: bool) -> bool:
    row = text.strip(",; \t")
    # Most rows are plain enough to pass without being read twice.
    if not re.match(r'"|\d', row) or not (numbered or re.search(r'[";\t[A]|\b[01]\b', row)):
        return False
    try:
        patterns = split_patterns(row)
    except ValueError:
        return bool(re.match(r'"?\d+"?\s*[,;\t]\s*"?(?:Av|\[)', row))
    outside = re.sub('"[^"]*"', '"', row)
    # A quoted list beside a bare number, or beside anything if it has several patterns.
    for quoted in re.findall(r'"([^"]*\d[,;\s]+\d[^"]*)"', row) if outside != '"' else ():
        if re.search(r"\d", outside) or not _is_basis(quoted) or len(split_patterns(quoted)) > 1:
            return True
    # One number set off by another mark than those between the rest.
    if re.fullmatch(r"\d+ *\t[^\t]*\d[,; ]+\d[^\t]*", row) or re.fullmatch(
        r"\d+ *;[^;]*\d\d *[, ] *\d\d[^;]*", row
    ):
        return True
    lone_point = ["1"] in patterns or ["0"] in patterns
    return len(patterns) > 1 and (lone_point or (numbered and len(patterns[0]) == 1))
