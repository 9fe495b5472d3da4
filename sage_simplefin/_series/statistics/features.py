"""The *features* of a point of a permutation. Statistics and subsets are defined by these alone.

Most are signs: that of the difference, in the other coordinate, to some other point.

- ``left``, ``right``: whether the neighbour on that side is ``LOWER`` or ``HIGHER``, or is ``NONE``
- ``below``, ``above``: whether the next value down or up stands ``LEFT`` or ``RIGHT``, or ``NONE``
- ``first``, ``last``: whether that entry is ``LOWER`` or ``HIGHER``, or is the point ``ITSELF``
- ``lowest``, ``highest``: whether that value stands ``LEFT`` or ``RIGHT``, or is ``ITSELF``
- ``none_upper_left`` and its three symmetries: whether that quadrant is empty
- ``sum_start``, ``skew_start``: a ``Start``

Those are *local*. The others are not:

- ``position``, ``value``, and ``depth`` which is the value from the top: all from 1
- ``inversions``, ``rises``: shares of the pairs in decreasing and in increasing order
- ``odd``, ``odd_rises``: true at one point if the number of those pairs is odd, and else at none
- ``mirrored``: whether its image in the diagonal is a point too
- ``simple``: whether the whole permutation is simple

Which point carries a ``Start``, a share or a parity differs from one method to another. So a
definition may only use such a feature by itself.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from ..._support.permutations.basics import Perm, complement, inverse
from ..._support.permutations.decomposition import is_simple

NONE = ITSELF = 0
LOWER = LEFT = -1
HIGHER = RIGHT = 1
INNER, FIRST, LATER = range(3)


class Start(NamedTuple):
    """Each component has one point that starts it. The others are ``INNER``."""

    # Just one component counts as the ``FIRST``, and the others as ``LATER``.
    kind: int
    # Whether the point is a component by itself.
    is_alone: bool


def _towards(others: Sequence[int | None], values: Perm) -> list[int]:
    return [NONE if o is None else (o > v) - (o < v) for o, v in zip(others, values)]


def _sum_starts(perm: Perm) -> list[Start]:
    is_cut = [True, *(high == place for place, high in enumerate(accumulate(perm, max)))]
    return [
        Start((LATER if place else FIRST) * is_cut[place], is_cut[place] and is_cut[place + 1])
        for place in range(len(perm))
    ]


def _inversions(perm: Perm) -> list[int]:
    return [sum(later < value for later in perm[place:]) for place, value in enumerate(perm)]


# The feature of each point of a nonempty permutation. Symmetry gives the other features.
_DEFINITIONS: dict[str, Callable[[Perm], Sequence[Any]]] = {
    "left": lambda perm: _towards([None, *perm], perm),
    "right": lambda perm: _towards([*perm[1:], None], perm),
    "first": lambda perm: _towards(perm[:1] * len(perm), perm),
    "last": lambda perm: _towards(perm[-1:] * len(perm), perm),
    "none_upper_left": lambda perm: [a == b for a, b in zip(accumulate(perm, max), perm)],
    "none_upper_right": lambda perm: _DEFINITIONS["none_upper_left"](perm[::-1])[::-1],
    "sum_start": _sum_starts,
    "position": lambda perm: range(1, len(perm) + 1),
    "value": lambda perm: [value + 1 for value in perm],
    "inversions": _inversions,
    "odd": lambda perm: [sum(_inversions(perm)) % 2, *[0] * (len(perm) - 1)],
    "mirrored": lambda perm: [perm[value] == place for place, value in enumerate(perm)],
    "simple": lambda perm: [is_simple(perm)] * len(perm),
}


def _both_ways(*pairs: tuple[str, str]) -> dict[str, str]:
    return {a: b for pair in pairs for a, b in (pair, pair[::-1])}


# What a feature is called after a symmetry, if not the same. The complement also changes the signs
# that compare values.
_IN_THE_INVERSE = _both_ways(
    ("left", "below"),
    ("right", "above"),
    ("first", "lowest"),
    ("last", "highest"),
    ("none_upper_left", "none_lower_right"),
    ("position", "value"),
)
_IN_THE_COMPLEMENT = _both_ways(
    ("below", "above"),
    ("lowest", "highest"),
    ("none_upper_left", "none_lower_left"),
    ("none_upper_right", "none_lower_right"),
    ("sum_start", "skew_start"),
    ("value", "depth"),
    ("inversions", "rises"),
    ("odd", "odd_rises"),
)
_COMPARING_VALUES = {"left", "right", "first", "last"}


def after_turning(name: str, symmetry: str) -> tuple[str, bool]:
    """Return a feature's name after a symmetry that reverses nothing, and if its sign changes."""
    if "inverse" in symmetry:
        name = _IN_THE_INVERSE.get(name, name)
    if "complement" in symmetry:
        return _IN_THE_COMPLEMENT.get(name, name), name in _COMPARING_VALUES
    return name, False


def feature_of_each(name: str, perm: Perm) -> Sequence[Any]:
    """Return it for the points of a nonempty permutation, from the left."""
    if name in _DEFINITIONS:
        return _DEFINITIONS[name](perm)
    if _IN_THE_INVERSE.get(name) in _DEFINITIONS:
        by_value = feature_of_each(_IN_THE_INVERSE[name], inverse(perm))
        return [by_value[value] for value in perm]
    return feature_of_each(_IN_THE_COMPLEMENT[name], complement(perm))


class Nesting(NamedTuple):
    """A local feature of a block: it is that of the point to which the block can be shrunk."""

    # That of a whole permutation.
    whole: Any
    # Given that of a block and, within it, that of a smaller one: that of the smaller one.
    inside: Callable[[Any, Any], Any]


def _start_inside(outer: Start, inner: Start) -> Start:
    kind = outer.kind if inner.kind == FIRST else inner.kind * outer.is_alone
    return Start(kind, outer.is_alone and inner.is_alone)


_NEIGHBOUR = Nesting(NONE, lambda outer, inner: inner or outer)
_EXTREME = Nesting(ITSELF, lambda outer, inner: outer or inner)
_QUADRANT = Nesting(True, lambda outer, inner: outer and inner)
LOCAL = {
    **dict.fromkeys(["left", "right", "below", "above"], _NEIGHBOUR),
    **dict.fromkeys(["first", "last", "lowest", "highest"], _EXTREME),
    **{f"none_{v}_{h}": _QUADRANT for v in ("upper", "lower") for h in ("left", "right")},
    **dict.fromkeys(["sum_start", "skew_start"], Nesting(Start(FIRST, True), _start_inside)),
}
