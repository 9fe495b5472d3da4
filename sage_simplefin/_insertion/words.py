"""The insertion encoding of one permutation (Albert, Linton and Ruškuc).

The values are inserted in increasing order. A *slot* is a gap that later values will fill.
A letter is 4 times the number of the slot used, from 0 at the left, plus ``LEFT`` and
``RIGHT`` for the sides of the new value on which a slot remains.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate

from .._permutations.basics import Perm, apply_symmetry, inverse, undo_symmetry

LEFT, RIGHT = 1, 2
# For each way to read a permutation, the symmetry that turns that side to the bottom.
DIRECTIONS = {
    "bottom": "identity",
    "top": "complement",
    "left": "inverse",
    "right": "inverse-complement",
}
# By the sides that keep a slot: fill, value on the right, value on the left, middle.
_NAMES = "frlm"
# By the sides that keep a slot: how the number of slots changes.
GAIN = (-1, 0, 0, 1)


def name_letter(letter: int) -> str:
    return f"{_NAMES[letter & 3]}{letter // 4 + 1}"


def turn(patterns: Iterable[Perm], direction: str) -> list[Perm]:
    return [apply_symmetry(DIRECTIONS[direction], pattern) for pattern in patterns]


def insertion_order(perm: Perm, direction: str) -> Sequence[int]:
    """Return the positions of the points, in the order in which the letters insert them."""
    order = inverse(perm) if direction in ("bottom", "top") else range(len(perm))
    return order if direction in ("bottom", "left") else order[::-1]


def encode(perm: Perm, direction: str) -> list[int]:
    (turned,) = turn([perm], direction)
    # The first position of each slot.
    starts, word = [0], []
    for value, position in enumerate(inverse(turned)):
        slot = bisect(starts, position) - 1
        left = starts[slot] < position
        right = position + 1 < len(turned) and turned[position + 1] > value
        starts[slot : slot + 1] = [starts[slot]] * left + [position + 1] * right
        word.append(4 * slot + LEFT * left + RIGHT * right)
    return word


def width(perm: Perm, direction: str) -> int:
    """Return the greatest number of slots in the encoding."""
    return max(accumulate((GAIN[letter & 3] for letter in encode(perm, direction)), initial=1))


def decode(word: Sequence[int], direction: str) -> Perm:
    size = len(word)
    # A linked list of the values, headed by ``size``, and the value before each slot.
    following, before = [size] * (size + 1), [size]
    for value, letter in enumerate(word):
        slot, sides = letter >> 2, letter & 3
        previous = before[slot]
        following[value], following[previous] = following[previous], value
        if sides == RIGHT:
            before[slot] = value
        elif not sides:
            del before[slot]
        elif sides != LEFT:
            before.insert(slot + 1, value)
    value = size
    return undo_symmetry(DIRECTIONS[direction], tuple([value := following[value] for _ in word]))
