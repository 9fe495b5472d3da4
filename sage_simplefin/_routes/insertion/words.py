"""The insertion encoding of one permutation (Albert, Linton and Ruškuc).

The values are inserted in increasing order. A *slot* is a gap that later values will fill.
A letter says which slot is used, from 0 at the left, and on which sides of the new value a slot
remains. It is an integer, or an array of them, that only the functions here take apart.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate

from ..._support.permutations.basics import Perm, apply_symmetry, inverse, undo_symmetry

# For each way to read a permutation, the symmetry that turns that side to the bottom.
DIRECTIONS = {
    "bottom": "identity",
    "top": "complement",
    "left": "inverse",
    "right": "inverse-complement",
}
# By the sides that keep a slot: fill, value on the right, value on the left, middle.
_NAMES = "frlm"
_GAINS = (-1, 0, 0, 1)


def make_letter(slot: int, left: int, right: int) -> int:
    return 4 * slot + 2 * right + left


def all_letters(slots: int) -> range:
    """Return them by slot, each slot with its fill first."""
    return range(4 * slots)


def slot_of(letter: int) -> int:
    return letter >> 2


def keeps_left(letter: int) -> int:
    """Return 1 if a slot remains on the left of the new value, and else 0."""
    return letter & 1


def keeps_right(letter: int) -> int:
    return letter >> 1 & 1


def is_fill(letter: int) -> bool:
    return not letter & 3


def gain_of(letter: int) -> int:
    """Return how the number of slots changes."""
    return _GAINS[letter & 3]


def shifted(letter: int, slots: int) -> int:
    """Return the same letter, that many slots further right."""
    return letter + 4 * slots


def name_letter(letter: int) -> str:
    return f"{_NAMES[letter & 3]}{slot_of(letter) + 1}"


def read_letter(name: str) -> int:
    """Undo ``name_letter``."""
    return shifted(_NAMES.index(name[0]), int(name[1:]) - 1)


def configuration(word: Sequence[int]) -> str:
    """Return the values that some first letters insert, with ◇ for each slot."""
    entries = ["◇"]
    for value, letter in enumerate(word, 1):
        place = [k for k, entry in enumerate(entries) if entry == "◇"][slot_of(letter)]
        sides = ["◇"] * keeps_left(letter), ["◇"] * keeps_right(letter)
        entries[place : place + 1] = [*sides[0], str(value), *sides[1]]
    return ("" if len(word) < 10 else " ").join(entries)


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
        word.append(make_letter(slot, left, right))
    return word


def width(perm: Perm, direction: str) -> int:
    """Return the greatest number of slots in the encoding."""
    return max(accumulate(map(gain_of, encode(perm, direction)), initial=1))


def decode(word: Sequence[int], direction: str) -> Perm:
    size = len(word)
    # A linked list of the values, headed by ``size``, and the value before each slot.
    following, before = [size] * (size + 1), [size]
    for value, letter in enumerate(word):
        # Without the accessors, since every random member passes through here.
        slot, name = letter >> 2, _NAMES[letter & 3]
        previous = before[slot]
        following[value], following[previous] = following[previous], value
        if name == "l":
            before[slot] = value
        elif name == "f":
            del before[slot]
        elif name == "m":
            before.insert(slot + 1, value)
    value = size
    return undo_symmetry(DIRECTIONS[direction], tuple([value := following[value] for _ in word]))
