"""Pin words as strings (Section 3): decoding, factors, φ, quadrants and ≼."""

from __future__ import annotations

import re

from ..._support.permutations.basics import Perm, inverse

NUMERALS = "1234"
DIRECTIONS = "UDLR"
# The directions that may follow a direction, in a pin word and in a word of M.
TURNS = {"U": "LR", "D": "LR", "L": "UD", "R": "UD"}

# The vertical and the horizontal direction of each quadrant.
_SIDES = {"1": "UR", "2": "UL", "3": "DL", "4": "DR"}
_QUADRANTS = {sides[::step]: numeral for numeral, sides in _SIDES.items() for step in (1, -1)}
_FACTOR = re.compile("[1-4][UDLR]*")
_SAME_AXIS = re.compile("[UD]{2}|[LR]{2}")


def check_letters(word: str, alphabet: str) -> None:
    """Refuse a foreign letter, or two directions in a row on one axis."""
    foreign = re.search(f"[^{alphabet}]", word)
    if foreign:
        raise ValueError(
            f"letter {foreign.start() + 1} is {foreign.group()!r}, not one of {', '.join(alphabet)}"
        )
    pair = _SAME_AXIS.search(word)
    if pair:
        raise ValueError(
            f"letters {pair.start() + 1} and {pair.end()} are {pair.group()!r}, "
            "but directions must alternate between U, D and L, R"
        )


def check_pin_word(word: str) -> None:
    check_letters(word, NUMERALS + DIRECTIONS)
    if word and word[0] not in NUMERALS:
        raise ValueError(f"it begins with the direction {word[0]!r}, not with a numeral")


def _coordinates(word: str) -> list[tuple[int, int]]:
    """Return coordinates of p_1, ..., p_n for an origin p_0 at (0, 0).

    Pin i goes out to distance 2i. A direction that separates it lands at 2i - 1, which
    is beyond every earlier pin.
    """
    pins = []
    x = y = 0
    for index, letter in enumerate(word, 1):
        sides = _SIDES.get(letter, letter)
        if letter in "UD":
            x += -1 if x > 0 else 1
        else:
            x = 2 * index if "R" in sides else -2 * index
        if letter in "LR":
            y += -1 if y > 0 else 1
        else:
            y = 2 * index if "U" in sides else -2 * index
        pins.append((x, y))
    return pins


def _ranks(coordinates: list[int]) -> Perm:
    """Standardize in linear time: n pins lie within distance 2n of the origin."""
    reach = 2 * len(coordinates)
    slots = [-1] * (2 * reach + 1)
    for index, coordinate in enumerate(coordinates):
        slots[coordinate + reach] = index
    return inverse([index for index in slots if index >= 0])


def pin_points(word: str, origin: bool = False) -> list[tuple[int, int]]:
    """Return the position and the value of each pin, after those of the origin if asked."""
    pins = [(0, 0)] * origin + _coordinates(word)
    return list(zip(_ranks([x for x, _ in pins]), _ranks([y for _, y in pins])))


def decode(word: str) -> Perm:
    values = [0] * len(word)
    for position, value in pin_points(word):
        values[position] = value
    return tuple(values)


def strong_factors(word: str) -> list[str]:
    """Return the strong numeral-led factors of a pin word."""
    return _FACTOR.findall(word)


def phi(word: str) -> tuple[str, ...]:
    """Return φ of a strict pin word: one word, or two for a lone numeral."""
    sides = _SIDES[word[0]]
    if len(word) == 1:
        return sides, sides[::-1]
    return ((sides if word[1] in "UD" else sides[::-1]) + word[1:],)


def reversed_phi(word: str) -> list[str]:
    """Return φ of a strict pin word backwards, the way that automata read it."""
    return [image[::-1] for image in phi(word)]


def phi_inverse(word: str) -> str:
    return _QUADRANTS[word[:2]] + word[2:]


def quadrant(word: str, index: int) -> str:
    """Return the quadrant of the pin ``word[index]`` about the origin."""
    letter = word[index]
    if letter in NUMERALS:
        return letter
    pair = word[index - 1 : index + 1]
    return _QUADRANTS[phi(pair)[0][1:] if pair[0] in NUMERALS else pair]


def precedes(small: str, large: str) -> bool:
    """Tell whether ``small`` ≼ ``large``, matching each factor as early as possible."""
    free = 0
    for factor in strong_factors(small):
        numeral, tail = factor[0], factor[1:]
        start = free
        while True:
            start = large.find(tail, start + 1) - 1
            if start < 0:
                return False
            # A match that begins with a direction needs an unused letter before it.
            if quadrant(large, start) == numeral and (start > free or large[start] in NUMERALS):
                break
            start += 1
        free = start + len(factor)
    return True
