"""The bases of a file: one a line, wrapped in brackets, as JSON, or in a table."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from .decoding import lines_of
from .entries import Entry, is_blank
from .merging import merged
from .tables import read_table, with_headers_named, with_ids_refused
from .text import are_values, split_patterns

_WRAPPED = (
    "a line ends with a comma, so lines {} to {} may be one basis or several; put brackets "
    "around a basis that is wrapped, or take the comma away"
)
_OBJECT = re.compile(r'\[?\s*\{\s*"\w+"\s*:')
_GAP = re.compile(r"[\s,]*")


def read_entries(text: str, column: str | None = None, one_basis: bool = False) -> list[Entry]:
    """Return the bases, or raise a ``ValueError`` if the whole file cannot be read."""
    lines = lines_of(text)
    entries = read_table(lines, column)
    if entries is None:
        if column is not None and not any(line.lstrip().startswith(("{", "[")) for line in lines):
            raise ValueError(f"it has no header with a column {column!r}")
        entries = list(_Scanner(lines, column or "basis").entries(doubt_commas=not one_basis))
        entries = list(with_ids_refused(with_headers_named(entries)))
    return [merged(entries)] if one_basis and entries else entries


class _Scanner:
    def __init__(self, lines: list[str], key: str) -> None:
        self._key, self._whole = key, "\n".join(lines)
        self._starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
        self._lines = ["" if is_blank(line) else line.partition("#")[0].strip() for line in lines]
        changes = (
            sum(map(text.count, "([{")) - sum(map(text.count, ")]}")) for text in self._lines
        )
        # Before each line: the number of open brackets, and the least from there on.
        self._depths = list(accumulate(changes, initial=0))
        self._least = list(accumulate(reversed(self._depths), min))[::-1]
        # A spreadsheet pads its short rows with commas, and puts no space after them.
        rows = [text for text in self._lines if text]
        self._padded = len(rows) > 2 and len({text.count(",") for text in rows}) == 1
        self._padded &= not any(", " in text for text in rows) or all(
            text[-1] == "," for text in rows
        )

    def entries(self, doubt_commas: bool) -> Iterator[Entry]:
        index = 0
        # Those since the last that did not end with a comma.
        run: list[Entry] = []
        while index < len(self._lines):
            if not self._lines[index]:
                index += 1
                continue
            found, index = self._json(index) or self._plain(index)
            run += found
            last = self._lines[index - 1]
            if self._padded or not last.endswith(",") or last.endswith(",,") or _is_whole(found):
                if doubt_commas and len(run) > len(found) and not last.endswith(","):
                    fault = _WRAPPED.format(run[0].number, index)
                    run = [Entry(run[0].number, " ".join(entry.text for entry in run), fault)]
                yield from run
                run = []
        yield from run

    def _plain(self, start: int) -> tuple[list[Entry], int]:
        """Return the entry that starts on a line, and the line after it."""
        lines, depths, end = self._lines, self._depths, start + 1
        closes = self._least[end] <= depths[start]
        for following in range(end, len(lines)):
            if last := lines[following] and lines[end - 1]:
                is_open = depths[end] > depths[start] and (closes or last.endswith(","))
                joined = last.endswith(" and") or lines[following].startswith(("and ", ", "))
                if not (is_open or joined) or (not closes and lines[following].startswith("Av")):
                    break
                end = following + 1
        return [Entry(start + 1, "\n".join(filter(None, lines[start:end])), loose=True)], end

    def _json(self, start: int) -> tuple[list[Entry], int] | None:
        """Return the entries of a JSON value that starts on a line, and the line after it."""
        if self._lines[start][0] not in "[{":
            return None
        whole, decoder = self._whole, json.JSONDecoder(parse_float=str)
        first = whole.index(self._lines[start][0], self._starts[start])
        try:
            value, stop = decoder.raw_decode(whole, first)
        except (ValueError, RecursionError) as error:
            if not _OBJECT.match(whole, first):
                return None
            (entry,), end = self._plain(start)
            return [entry._replace(fault=f"it is not valid JSON: {error}")], end
        end = start + 1 + whole.count("\n", first, stop)
        if not is_blank(whole[stop : self._starts[end] - 1]):
            return None
        if isinstance(value, dict):
            bases = value if self._key in value else value.get("bases", value)
            items = bases if isinstance(bases, list) else [bases]
            return ([self._entry(start + 1, item) for item in items], end) if value else None
        if _is_one_basis(value):
            return [Entry(start + 1, re.sub(r"\s*\n\s*", " ", whole[first:stop]), loose=True)], end
        entries, number, position = [], start + 1, first + 1
        for item in value:
            begin = _GAP.match(whole, position).end()  # type: ignore[union-attr]
            number += whole.count("\n", position, begin)
            entries.append(self._entry(number, item))
            position = decoder.raw_decode(whole, begin)[1]
            number += whole.count("\n", begin, position)
        return entries, end

    def _entry(self, number: int, item: Any) -> Entry:
        if isinstance(item, dict):
            if item.get(self._key) is None:
                fault = f"the JSON object has no {self._key!r}; choose a key with --column"
                return Entry(number, json.dumps(item), fault)
            item = item[self._key]
        text = item if isinstance(item, str) else json.dumps(item, ensure_ascii=False)
        return Entry(number, text)


def _is_whole(entries: list[Entry]) -> bool:
    """Tell whether the text shows by itself that it is no part of a longer basis."""
    return len(entries) != 1 or bool(re.match(r"Av|\[\s*[\[\"]|\[\s*\d\d", entries[0].text))


def _is_one_basis(items: list[Any]) -> bool:
    """Tell whether a JSON list is a basis, and not a list of them."""

    def is_pattern(item: Any) -> bool:
        if isinstance(item, list):
            digits = [str(value) for value in item if type(value) is int and value < 10]
            return item in ([], [0], [1]) or are_values(digits)
        if isinstance(item, str):
            try:
                return "Av" not in item and len(split_patterns(item)) == 1
            except ValueError:
                return True
        return not isinstance(item, dict)

    return all(map(is_pattern, items))
