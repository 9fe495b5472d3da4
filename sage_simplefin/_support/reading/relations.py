"""The relations of a partially ordered pattern: as text, as pairs, or as a poset."""

from __future__ import annotations

import re
import unicodedata
from itertools import islice, pairwise, product
from numbers import Integral
from typing import Any

from .containers import Shape, has_no_order, is_infinite, shape_of
from .objects import MAX_CHARACTERS, brief, check_limit

# The position of the less entry and of the greater, from 0.
Relation = tuple[int, int]

MAX_RELATIONS = 2_000_000

_SPELLINGS = {
    r"\\(?:gt|succ|textgreater)(?![a-z])|&gt;|≻": ">",
    r"\\(?:lt|prec|textless)(?![a-z])|&lt;|≺": "<",
    r"\\(?:math[a-z]+|left|right|[bB]igg?[lr]?|q?quad)(?![a-z])|\\[,;:! ()\[\]]|[$~]": " ",
    r"(?<=[<>])\s*_\s*(?:\{[\sA-Za-z]*\}|[A-Za-z])": "",
    r"\\(?=[{}])": "",
    r";|\band\b|\n": ",",
}
_FRAME = re.compile(
    r"\s*(?:(?:the\s+)?(?:partially ordered pattern|\(?POP\)?)\s*)*(?:[pP]\s*=)?"
    r"(?P<relations>.*?)(?:of\s+(?:length|size)\s+(?P<size>\d{1,9}))?[\s.]*",
    re.DOTALL,
)
_ENTRIES = r"(?:-?\d{1,9}|\{\s*\d{1,9}(?:\s*,\s*\d{1,9})*\s*\})"
_CHAIN = re.compile(rf"[\s,]*({_ENTRIES}(?:\s*[<>]\s*{_ENTRIES})*)\s*(?:,[\s,]*|\Z)")
_EXAMPLE = 'write them as in "{1>2, 1>3, 2>4}"'


def read_relations(size: int, given: Any) -> list[Relation]:
    if isinstance(given, str):
        labels, pairs = _from_text(size, given)
    elif hasattr(given, "cover_relations_iterator"):
        # The elements of a poset may be wrapped.
        labels = list(map(given.unwrap, given))
        pairs = [tuple(map(given.unwrap, pair)) for pair in given.cover_relations_iterator()]
    else:
        pairs = _from_pairs(given)
        labels = [label for pair in pairs for label in pair]
    for label in labels:
        if isinstance(label, bool) or not isinstance(label, Integral):
            raise TypeError(f"the label {brief(label)} is not an integer")
        if not 1 <= int(label) <= size:
            raise ValueError(f"the label {brief(label)} is outside 1 to {size}")
    # "(3,1)" may be meant as a pair, and "1>2,3" as two relations.
    if isinstance(given, str) and (lone := set(labels).difference(*pairs)):
        raise ValueError(
            f"cannot read the relations {brief(given)}: the label {min(lone)} is in no relation; "
            f"{_EXAMPLE}, or give a list of pairs (less, greater)"
        )
    return [(int(less) - 1, int(greater) - 1) for less, greater in pairs]


def _from_pairs(given: Any) -> list[tuple[Any, ...]]:
    # The members of a set of permutations would pass for pairs.
    if shape_of(given) is Shape.NONE or is_infinite(given):
        raise TypeError(f"the relations are a text, some pairs or a Poset, not {brief(given)}")
    pairs = []
    for item in given:
        is_sequence = not (isinstance(item, str) or has_no_order(item))
        pair = tuple(islice(item, 3)) if is_sequence else ()
        if len(pair) != 2 or shape_of(item) is Shape.PATTERN:
            raise TypeError(f"the relation {brief(item)} is not a pair (less, greater)")
        pairs.append(pair)
        check_limit(len(pairs), MAX_RELATIONS, "relations")
    return pairs


def _from_text(size: int, given: str) -> tuple[list[Any], list[tuple[Any, ...]]]:
    check_limit(len(given), MAX_CHARACTERS, "characters of text")
    text = given
    for spelling, plain in _SPELLINGS.items():
        text = re.sub(spelling, plain, text)
    frame = _FRAME.fullmatch(unicodedata.normalize("NFKC", text))
    assert frame
    if frame["size"] and int(frame["size"]) != size:
        raise ValueError(f"{brief(given)} has length {frame['size']}, but the size given is {size}")
    text = frame["relations"].strip(" \t,")
    attempts = [text]
    if text[:1] + text[-1:] in ("{}", "[]", "()"):
        attempts.append(text[1:-1])
    for attempt in attempts:
        chains, end = [], 0
        while match := _CHAIN.match(attempt, end):
            chains.append(match[1])
            end = match.end()
        if not attempt[end:].strip():
            break
    else:
        rest = brief(attempt[end:].strip())
        raise ValueError(f"cannot read the relations {brief(given)}, from {rest} on; {_EXAMPLE}")
    labels: list[Any] = []
    pairs: list[tuple[Any, ...]] = []
    for chain in chains:
        groups = [list(map(int, re.findall(r"-?\d+", part))) for part in re.split("[<>]", chain)]
        labels += [label for group in groups for label in group]
        for sign, (left, right) in zip(re.findall("[<>]", chain), pairwise(groups)):
            check_limit(len(pairs) + len(left) * len(right), MAX_RELATIONS, "relations")
            pairs += product(left, right) if sign == "<" else product(right, left)
    return labels, pairs
