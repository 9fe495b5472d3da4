"""From the tokens of a basis to its patterns, each a list of numerals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from ..permutations.allocation import collector_paused
from .phrases import without_phrase
from .tokens import NONCLASSICAL, NOT_AV, SIGNED, Token, tokenize

# The numerals of one pattern: ["231"] or ["2", "3", "1"]. The empty pattern has none.
Numerals = list[str]

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SEPARATORS = ("comma", "stop", "line", "and")
_DEEPEST = 10
_BRACKETS = "its brackets do not each hold one pattern"
_CYCLES = (
    "parentheses suggest cycle notation; write one-line notation, "
    "with spaces between the values from ten points on"
)
_OCCURRENCES = (
    "what it ends with may count occurrences, or be a pattern that must occur; for that, call "
    "containing(pattern, times), and write Av(...) with commas if all are patterns to avoid"
)


class _Group(NamedTuple):
    """What stands between brackets. Its kind is the opening one, or the name before it."""

    kind: str
    items: list[Token | _Group]
    glued: bool
    name: str = ""


_Items = list[Token | _Group]


def split_patterns(text: str) -> list[Numerals]:
    """Return the patterns of ``text``, or raise a ``ValueError`` with the cause."""
    if text.isdigit() and text.isascii():
        return [[text]]
    with collector_paused():
        items = _trimmed(_nest(_unsigned(tokenize(without_phrase(text)))))
    if not items:
        raise ValueError("it is blank; write Av() for the empty basis, ε for the empty pattern")
    bracketed = False
    while len(items) == 1 and isinstance(group := items[0], _Group) and _is_basis(group, bracketed):
        items, bracketed = _trimmed(group.items), group.kind in "[{"
        if group.kind == "av" and _counts_occurrences(group.name, items):
            raise ValueError(_OCCURRENCES)
    with collector_paused():
        return _patterns(items)


def _unsigned(tokens: Iterable[Token]) -> Iterator[Token]:
    """Refuse a dash that leans on the number after it, and not on one before."""
    previous, minus = "", False
    for token in tokens:
        if minus and token.kind == "numeral" and token.glued:
            raise ValueError(SIGNED)
        minus = token.kind == "dash" and not (token.glued and previous in ("numeral", "close"))
        previous = token.kind
        yield token


def _counts_occurrences(name: str, items: _Items) -> bool:
    """Recognise S_n(132, 1), with one occurrence, and S_n(132; 123), with one of 123."""
    ends = [i for i, item in enumerate(items) if item.kind in ("stop", "and", "line")]
    tail = items[ends[-1] + 1 :] if ends else items
    last = _numerals(tail)
    # Values that are apart make a pattern, and then a semicolon is the natural separator.
    is_list = len(tail) == 2 * len(last) - 1 > 1 and len({item.kind for item in tail[1::2]}) == 1
    if not last or (is_list and max(map(len, last)) <= len(str(len(last)))):
        return False
    ends_in_digit = tail[-1].kind == "numeral" and len(last[-1]) == 1
    if sum(isinstance(item, Token) and item.text == ";" for item in items) == 1:
        if len(tail) == 1 and ends_in_digit:
            return True
        if "S" in name and not (len(last) > 1 and is_permutation(last)):
            return True
    # Av(132, 1) has two patterns.
    is_plain = name.rstrip("} ").lower().endswith(("av", "avoid", "basis"))
    return ends_in_digit and len(tail) > 2 and tail[-2].kind == "comma" and not is_plain


def _nest(tokens: Iterable[Token]) -> _Items:
    groups, closings = [_Group("", [], False)], [""]
    for token in tokens:
        items = groups[-1].items
        if token.kind == "open":
            named = token.text == "(" and items and isinstance(items[-1], Token)
            name = items.pop() if named and items[-1].kind in ("av", "perm") else None
            if isinstance(name, Token):
                groups.append(_Group(name.kind, [], name.glued, name.text))
            else:
                groups.append(_Group(token.text, [], token.glued))
            closings.append(_CLOSING[token.text])
            items.append(groups[-1])
            if len(groups) > _DEEPEST:
                raise ValueError(_BRACKETS)
        elif token.kind != "close":
            items.append(token)
        elif token.text == closings.pop():
            groups.pop()
        else:
            raise ValueError("its brackets do not match")
    if len(groups) > 1:
        raise ValueError(NOT_AV if groups[1].kind == "av" else "its brackets do not match")
    return groups[0].items


def _trimmed(items: _Items) -> _Items:
    start, stop = 0, len(items)
    while stop and items[stop - 1].kind in ("comma", "stop", "line"):
        stop -= 1
    while start < stop and items[start].kind == "line":
        start += 1
    if start == stop and any(item.kind != "line" for item in items):
        raise ValueError("it has separators with nothing between them")
    return items[start:stop]


def _numerals(items: _Items) -> Numerals:
    return [item.text for item in items if isinstance(item, Token) and item.kind == "numeral"]


def _is_basis(group: _Group, bracketed: bool) -> bool:
    """Tell whether the only group holds the basis, and not its one pattern."""
    if group.kind != "(":
        return group.kind == "av" or (group.kind != "perm" and not bracketed)
    numerals = _numerals(group.items)
    if not numerals:
        return any(isinstance(item, _Group) for item in group.items) and not bracketed
    # (12, 21) cannot be a cycle that anyone means, but (1, 2) and (123) can.
    commas = sum(item.kind in ("comma", "and") for item in group.items)
    return commas >= len(numerals) - 1 > 0 and min(map(len, numerals)) > 1 and not bracketed


def is_permutation(numerals: Numerals) -> bool:
    values = {int(numeral) for numeral in numerals if len(numeral) < 10}
    origin = int(0 not in values)
    return values == set(range(origin, origin + len(numerals)))


def _patterns(items: _Items) -> list[Numerals]:
    numerals, kinds = _numerals(items), [item.kind for item in items]
    if "av" in kinds:
        raise ValueError(NOT_AV)
    # One pattern, whatever lines it is wrapped over.
    plain = kinds[:1] == ["numeral"] and set(kinds) <= {"numeral", "comma", "line"}
    if plain and is_permutation(numerals) and not _commas_divide(kinds):
        return [numerals]
    # Brackets alone say where each pattern ends.
    if set(kinds) <= {"[", "{", "comma", "stop", "line"}:
        return [_enclosed(item) for item in items if isinstance(item, _Group)]
    words = [_word(run) for run in _runs(items)]
    if any(item.kind in "[{" for item in items) and any(
        w.kind in ("numeral", "empty") for w in words
    ):
        raise ValueError(_BRACKETS)
    # Among patterns with dashes, one without any has all its points adjacent.
    if any(item.kind == "dash" for item in items) and any(
        w.kind == "numeral" and len(w.numerals[0]) > 1 for w in words
    ):
        raise ValueError(NONCLASSICAL)
    return [pattern for part in _parts(words) for pattern in _part_patterns(part)]


def _commas_divide(kinds: list[str]) -> bool:
    """Tell whether commas do more than separate values, as in 1,,2 or in the blocks 1 3, 2 4."""
    if ("comma", "comma") in pairwise(kinds):
        return True
    if "comma" not in kinds or "line" in kinds:
        return False
    return all(len(list(run)) > 1 for kind, run in groupby(kinds) if kind == "numeral")


class _Word(NamedTuple):
    """A separator, a numeral whose role its neighbours decide, or a whole pattern."""

    kind: str
    numerals: Numerals


def _runs(items: _Items) -> Iterator[_Items]:
    """Group the items that are written together, or joined by dashes."""
    run: _Items = []
    for item in items:
        if run:
            kinds = {item.kind, run[-1].kind}
            together = "dash" in kinds or (item.glued and not kinds <= {"[", "{"})
            if not together or not kinds.isdisjoint(_SEPARATORS):
                yield run
                run = []
        run.append(item)
    if run:
        yield run


def _word(run: _Items) -> _Word:
    first = run[0]
    if len(run) > 1:
        return _Word("pattern", _joined(run))
    if isinstance(first, _Group):
        return _Word("pattern", _enclosed(first))
    if first.kind in ("dash", "perm"):
        raise ValueError(f"it has the character {first.text[0]!r}")
    return _Word(first.kind, [first.text] if first.kind == "numeral" else [])


def _joined(run: _Items) -> Numerals:
    """Read 2-4-1-3, or 123456789(10) with parentheses around the values of several digits."""
    kinds = [item.kind for item in run]
    if "dash" in kinds:
        numerals = _numerals(run)
        alternating = kinds == ["numeral", "dash"] * (len(numerals) - 1) + ["numeral"]
        if alternating and (is_permutation(numerals) or max(map(len, numerals)) == 1):
            return numerals
        raise ValueError(NONCLASSICAL if len(numerals) > 1 else "it has the character '-'")
    values: Numerals = []
    for item in run:
        if isinstance(item, Token):
            values += item.text if item.kind == "numeral" else ["?"]
        else:
            inside = _numerals(item.items)
            values += inside if item.kind == "(" and len(inside) == len(item.items) == 1 else ["?"]
    bare = "numeral" in kinds
    # Permuta puts parentheses around every value, from 0. From 1, they would be fixed points.
    if "?" not in values and "(" in kinds and len(values) >= 10 and (bare or "0" in values):
        return values
    raise ValueError(NONCLASSICAL if bare or "(" not in kinds else _CYCLES)


def _enclosed(group: _Group) -> Numerals:
    """Read [2, 3, 1], Perm((1, 2, 0)) or the zero-based tuple (1, 2, 0)."""
    items = _trimmed(group.items)
    # Sage reads Permutation((1, 2, 3)) as a cycle, and SymPy reads Permutation(0, 1, 2) as one.
    if group.name == "Permutation" and any(item.kind == "comma" for item in items):
        raise ValueError(_CYCLES)
    if group.kind == "perm" and len(items) == 1 and isinstance(inner := items[0], _Group):
        items = _trimmed(inner.items)
        values = _numerals(items)
        is_tuple = group.name == "Permutation" and inner.kind == "("
        if is_tuple and values not in ([], ["1"]) and "0" not in values:
            raise ValueError(_CYCLES)
    if any(item.kind not in ("numeral", "comma", "line") for item in items):
        if any(item.kind == "dash" for item in items):
            return _joined(items)
        cycles = any(item.kind == "(" for item in (group, *items))
        raise ValueError(_CYCLES if cycles else _BRACKETS)
    words = [_word(run) for run in _runs(items) if run[0].kind != "line"]
    numerals = [numeral for part in _parts(words) for word in part for numeral in word.numerals]
    commas = sum(item.kind == "comma" for item in group.items)
    if group.kind == "(" and not ("0" in numerals and commas >= max(1, len(numerals) - 1)):
        raise ValueError(_CYCLES)
    return numerals


def _parts(words: list[_Word]) -> Iterator[list[_Word]]:
    """Split at semicolons, underscores, line ends and "and", which all end a pattern."""
    part: list[_Word] = []
    previous = "start"
    for word in words:
        doubled = (
            word.kind == previous
            or previous in ("start", "and")
            or (word.kind, previous) == ("comma", "stop")
        )
        if word.kind in ("comma", "stop", "and") and doubled:
            raise ValueError("it has two separators with nothing between them")
        if word.kind in ("stop", "line", "and"):
            yield part
            part = []
        else:
            part.append(word)
        previous = previous if word.kind == "line" else word.kind
    if previous == "and":
        raise ValueError('it ends with "and"')
    yield part


def _part_patterns(part: list[_Word]) -> Iterator[Numerals]:
    """Split at commas, unless they stand between the values of one pattern, then at spaces."""
    fields: list[list[_Word]] = [[]]
    for word in part:
        if word.kind == "comma":
            fields.append([])
        else:
            fields[-1].append(word)
    if all(len(field) <= 1 for field in fields):
        fields = [[word for field in fields for word in field]]
    for field in fields:
        numerals = [word.numerals[0] for word in field if word.kind == "numeral"]
        if not are_values([numeral for numeral in numerals if len(numeral) == 1]):
            yield from (word.numerals for word in field)
        elif len(numerals) == len(field):
            yield numerals
        else:
            raise ValueError("it mixes values and patterns")


def are_values(digits: list[str]) -> bool:
    """Tell, by its single digits, whether a run of numbers is one pattern and not several.

    The only whole pattern of one digit is 1 (or 0), which may stand once among others.
    """
    return digits not in ([], ["0"], ["1"])
