"""Patterns of every kind as text: with dashes, underlines or a bar, or as they are printed."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import TypeVar

from ..permutations.basics import one_based
from .objects import InputTooLarge, brief, check_limit, read_basis, read_pattern
from .shaded import SEVERAL_BARS, Shaded, all_adjacent, with_bar, with_boxes, with_lines
from .text import is_permutation
from .tokens import NONCLASSICAL, SIGNED

_Read = TypeVar("_Read")

MOST_PATTERNS, _MAX_CHARACTERS = 10_000, 1_000_000

_DASH = re.compile(r"\\(?:text|[mh]box)\{-\}|--?|[‐‑–−]")
_UNDERLINE = re.compile(r"\\under(?:line|bracket)\s*\{([0-9\s]+)\}")
_BAR = re.compile(
    r"\\(?:bar|overline)\s*(?:\{([0-9\s]+)\}|([0-9]))|\{\s*bar([0-9\s]+)\}|([0-9])[\u0304\u0305]"
)
# A name, a permutation and further arguments. With no name, it is the pair that papers write.
_CALL = re.compile(
    r"(?:patterns\.)?(?P<name>(?!Perm)[A-Za-z]+|(?=\([0-9\s]+,\s*[\[{]\s*[(}\]]))"
    r"\((?P<pattern>Perm\(\([^()]*\)\)|\[[^\]]*\]|[^,]*)(?:,(?P<rest>.*))?\)",
    re.DOTALL,
)
_KINDS: dict[str, tuple[Callable[..., Shaded], int]] = {
    **dict.fromkeys(["", "Mesh", "MeshPatt"], (with_boxes, 1)),
    **dict.fromkeys(["Bivincular", "BivincularPatt"], (with_lines, 2)),
    "VincularPatt": (with_lines, 1),
    "CovincularPatt": (lambda pattern, values: with_lines(pattern, (), values), 1),
    "Vincular": (lambda text: read_vincular(text), 0),
    "Consecutive": (all_adjacent, 0),
    "Barred": (with_bar, 1),
}
_FORMS = (
    "write it as in 2-41-3, Consecutive(123), Bivincular(231, [1], [1]), Barred(21354, 3) "
    "or Mesh(21, [(0, 0), (1, 1)])"
)


def read_notations(text: str) -> list[Shaded]:
    """Return the patterns of a text. One with no dash is classical."""
    pieces = separate(text)
    if not any(map(_notation_of, pieces)):
        return _explained(text, _classical, text)
    check_dashes(text, pieces)
    return [_explained(piece, _notation_of(piece) or with_boxes, piece) for piece in pieces]


def read_vincular(text: str) -> Shaded:
    """Here one with no dash has all its entries adjacent."""
    pieces = separate(text)
    if len(pieces) != 1 or (notation := _notation_of(pieces[0])) in (_from_call, _from_bar):
        raise ValueError(f"{brief(text)} is not one vincular pattern, such as '2-41-3'")
    return _explained(text, notation or _from_dashes, pieces[0])


def _explained(text: str, read: Callable[[str], _Read], piece: str) -> _Read:
    try:
        return read(piece)
    except InputTooLarge:
        raise
    except (ValueError, TypeError) as error:
        cause = str(error)
        if "¯" in text:
            cause = f"the bar may be on the entry before it or on the one after; {_FORMS}"
        elif NONCLASSICAL in cause:
            cause = f"its notation is not known; {_FORMS}"
        elif cause.startswith("cannot read"):
            raise
        raise ValueError(f"cannot read {brief(text)}: {cause}") from None


def _classical(text: str) -> list[Shaded]:
    return [with_boxes(perm) for perm in read_basis(text)]


def separate(text: str) -> list[str]:
    """Cut a list at the separators that stand in no brackets, and drop LaTeX's decoration."""
    check_limit(len(text), _MAX_CHARACTERS, "characters of patterns")
    text = re.sub(r"\\(?=[{}])|\$", "", re.sub(r"\\[,;: ]", " ", text)).strip()
    if whole := re.fullmatch(r"Av\s*\((.*)\)|\{([^{}]*)\}", text, re.DOTALL):
        text = whole[1] or whole[2] or ""
    pieces, start, depth = [], 0, 0
    for mark in re.finditer(r"[][(){},;\n]|\band\b", text):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if not depth and mark[0] not in ")]}":
            pieces.append(text[start : mark.start()])
            start = mark.end()
    check_limit(len(pieces), MOST_PATTERNS, "patterns")
    return [word for piece in [*pieces, text[start:]] for word in _words(piece.strip())]


def _words(piece: str) -> Iterator[str]:
    """Spaces part patterns with dashes, unless they part the values of one."""
    is_dashed = _DASH.search(piece) and re.fullmatch(r"[0-9\s]*", _DASH.sub("", piece))
    if is_dashed and not is_permutation(re.findall("[0-9]+", piece)):
        yield from re.split(r"(?<=[0-9])\s+(?=[0-9])", piece)
    elif piece:
        yield piece


def check_dashes(text: str, pieces: list[str]) -> None:
    """Papers that write dashes mean by 123 the consecutive pattern."""
    plain = [piece for piece in pieces if re.fullmatch("[0-9][0-9 ]+", piece)]
    if plain and _from_dashes in map(_notation_of, pieces):
        dashed = "-".join(_values(plain[:1])[0])
        raise ValueError(
            f"cannot read {brief(text)}: beside a pattern with dashes, {plain[0]} may be classical "
            f"or consecutive; write {dashed} or Consecutive({plain[0]})"
        )


def _notation_of(piece: str) -> Callable[[str], Shaded] | None:
    if (call := _CALL.fullmatch(piece)) and call["name"] in _KINDS:
        return _from_call
    notations = (_BAR, _from_bar), (_UNDERLINE, _from_underlines), (_DASH, _from_dashes)
    return next((read for mark, read in notations if mark.search(piece)), None)


def _from_call(text: str) -> Shaded:
    call = _CALL.fullmatch(text)
    assert call
    read, number = _KINDS[call["name"]]
    try:
        arguments = json.loads(f"[{call['rest'] or ''}]".translate(str.maketrans("(){}", "[][]")))
    except (ValueError, RecursionError):
        raise ValueError(_FORMS) from None
    if len(arguments) != number:
        raise ValueError(SEVERAL_BARS if read is with_bar and arguments else _FORMS)
    return read(call["pattern"].strip("\"' "), *arguments)


def _values(pieces: list[str]) -> list[list[str]]:
    """Return the numerals in each piece of one pattern: its digits, unless spaces part them."""
    if foreign := re.search(r"[^0-9\s]", "".join(pieces)):
        raise ValueError(f"it has the character {foreign[0]!r}; {_FORMS}")
    numerals = [piece.split() for piece in pieces]
    flat = [numeral for piece in numerals for numeral in piece]
    if is_permutation(flat) and not any(re.match("0.", numeral) for numeral in flat):
        return numerals
    return [list("".join(piece)) for piece in numerals]


def _entries(pieces: list[list[str]]) -> list[int]:
    return [int(numeral) for piece in pieces for numeral in piece]


def _from_dashes(text: str) -> Shaded:
    """Entries with no dash between them are adjacent."""
    if re.search(r"^\[|\]$", text):
        raise ValueError(
            "a square bracket may tie an entry to an end of the permutation, or only enclose the "
            "pattern; leave it out, or write Bivincular(pattern, positions, []) with the position "
            "0 for the start and the size for the end"
        )
    if re.search(r"(?<!\S)[-−][0-9]", text):
        raise ValueError(SIGNED)
    blocks = _values(_DASH.split(text))
    if not all(blocks):
        raise ValueError("each dash must stand between two entries")
    ends = list(accumulate(map(len, blocks)))
    return with_lines(_entries(blocks), set(range(1, ends[-1])).difference(ends))


def _from_underlines(text: str) -> Shaded:
    """Entries that are underlined together are adjacent."""
    if _DASH.search(text):
        raise ValueError("it has both dashes and underlines; write it with dashes alone")
    pieces = _values(_UNDERLINE.split(text))
    ends = list(accumulate(map(len, pieces)))
    runs = (range(start + 1, stop) for start, stop in zip(ends[::2], ends[1::2]))
    return with_lines(_entries(pieces), [column for run in runs for column in run])


def _from_bar(text: str) -> Shaded:
    bar, *others = _BAR.finditer(text)
    if _DASH.search(text) or _UNDERLINE.search(text):
        raise ValueError("it has both a bar and dashes or underlines; write it as a Mesh")
    if not others:
        pieces = _values([text[: bar.start()], "".join(bar.groups("")), text[bar.end() :]])
        if len(pieces[1]) == 1:
            entries = one_based(read_pattern(_entries(pieces)))
            return with_bar(entries, entries[len(pieces[0])])
    raise ValueError(SEVERAL_BARS)
