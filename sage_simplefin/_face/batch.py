"""Files of bases, one a line, and the answer to each."""

from __future__ import annotations

import codecs
import json
import re
from typing import Any, NamedTuple

from .._automata.limits import StateLimitError
from .._permutations.basics import one_based, spell
from .permutation_class import PermutationClass

JSON_FORMAT = 1

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Line(NamedTuple):
    number: int | None
    text: str


class Request(NamedTuple):
    algorithm: str | None
    max_states: int
    simples: bool
    counts: int | None
    minimal_polynomial: bool
    json: bool


class Answer(NamedTuple):
    output: str
    error: str | None


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    if content.count(0) > len(content) // 4:
        little_endian = content[1::2].count(0) > content[::2].count(0)
        return content.decode("utf-16-le" if little_endian else "utf-16-be", "replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on all that a basis may contain; any other character is reported.
        return "\n".join(map(_decode_line, content.splitlines()))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")


def read_lines(content: bytes) -> list[Line]:
    """Return the lines that hold more than blanks, separators and a comment."""
    lines = re.split("\r\n|\r|\n", _decode(content).replace("\ufeff", "").rstrip("\x1a"))
    uncommented = (line.partition("#")[0].strip() for line in lines)
    return [Line(n, text) for n, text in enumerate(uncommented, 1) if text.strip(',;" \t')]


def answer(request: Request, line: Line) -> Answer:
    record: dict[str, Any] = {"format": JSON_FORMAT, "line": line.number, "input": line.text}
    report: list[str] = []
    error = None
    try:
        _fill(request, PermutationClass(line.text), record, report)
    except (ValueError, ImportError, OverflowError, StateLimitError) as failure:
        record["error"] = str(failure)
        error = f"line {line.number}: {failure}" if line.number else str(failure)
    return Answer(json.dumps(record) if request.json else "\n".join(report), error)


def _fill(
    request: Request, av: PermutationClass, record: dict[str, Any], report: list[str]
) -> None:
    """Add each result to the JSON record and the text, so that a failure keeps those before."""
    record["basis"] = [one_based(pattern) for pattern in av._patterns]
    finite, why = av.has_finitely_many_simples(
        request.algorithm, certificate=True, max_states=request.max_states
    )
    record["finitely_many_simples"] = finite
    record["family"] = None if finite else why.family()
    record["reason"] = repr(why)
    report.append(repr(why))
    if request.simples:
        simples = list(av._structure.simples.iterate()) if finite else []
        record["simples"] = [one_based(simple) for simple in simples] if finite else None
        listed = ", ".join(map(spell, simples)) or ("none" if finite else "infinitely many")
        report.append(f"  simples: {listed}")
    if request.counts is not None:
        counts = av.counts(request.counts)
        record["counts"] = [int(count) for count in counts]
        report.append(f"  counts: {', '.join(map(str, counts))}")
    if request.minimal_polynomial:
        polynomial = str(av.minimal_polynomial()) if finite else None
        record["minimal_polynomial"] = polynomial
        report.append(f"  minimal polynomial: {polynomial or 'needs finitely many simples'}")
