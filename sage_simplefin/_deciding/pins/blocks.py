"""The uniform rule behind P(π): the ways in which a pin word of a block can end.

Before a numeral, the pins read so far form a block, since no later pin separates them.
Backwards from the end of a block, the last pin is one of its four extreme points. A
point in a corner is a numeral and completes a strong numeral-led factor. Any other is
a direction: it must lie next to an edge, and the pin before it is the point on that edge.
"""

from __future__ import annotations

from typing import NamedTuple

from ..._support.permutations.basics import Perm, inverse
from .words import NUMERALS


class Block(NamedTuple):
    """The first position, the least value and the size of a block."""

    start: int
    low: int
    size: int


# A strong numeral-led factor, and the block that is read before it.
Ending = tuple[str, Block]

EMPTY = Block(0, 0, 0)
_POINT_ENDINGS = [(numeral, EMPTY) for numeral in NUMERALS]

# A side and a corner on it, for the second pin -> the numerals that the first pin has
# when the origin makes the second one a direction.
_FIRST_NUMERALS = {
    "U1": "23", "U2": "14", "D3": "14", "D4": "23",
    "R1": "34", "R4": "12", "L2": "34", "L3": "12",
}  # fmt: skip


def is_inside(inner: Block, outer: Block) -> bool:
    return not inner.size or 0 <= inner.start - outer.start <= outer.size - inner.size


class Diagram:
    """The points of a permutation, found by column and by row."""

    def __init__(self, perm: Perm) -> None:
        self.rows = perm
        self.columns = inverse(perm)
        self.whole = Block(0, 0, len(perm))

    def pattern(self, block: Block) -> Perm:
        start, low, size = block
        return tuple([value - low for value in self.rows[start : start + size]])

    def endings(self, block: Block, sides: str = "UDLR") -> list[Ending]:
        """Return the last factors of a nonempty block whose last pin is on ``sides``."""
        if block.size == 1:
            return _POINT_ENDINGS
        found: list[Ending] = []
        for side in sides:
            self._walk(block, side, found)
        # A corner point is met from two sides.
        return list(dict.fromkeys(found))

    def _walk(self, block: Block, side: str, found: list[Ending]) -> None:
        rows, columns = self.rows, self.columns
        left, bottom, size = block
        right, top = left + size - 1, bottom + size - 1
        letters: list[str] = []
        # Each pin but the last takes with it the line of the pin that separated it.
        lines = 1
        # Among three points the middle one is next to both edges, so the walk forks.
        fork = None
        while True:
            if side == "U":
                across, low, high, names = columns[top], left, right, "21LR"
                top -= lines
            elif side == "D":
                across, low, high, names = columns[bottom], left, right, "34LR"
                bottom += lines
            elif side == "L":
                across, low, high, names = rows[left], bottom, top, "32DU"
                left += lines
            else:
                across, low, high, names = rows[right], bottom, top, "41DU"
                right -= lines
            lines = 2
            if across == low + 1 != high or across == high - 1 != low:
                letters.append(side)
                if high - low == 2:
                    fork = (names[3], left, right, bottom, top)
                side = names[2] if across == low + 1 else names[3]
                continue
            if across in (low, high):
                numeral = names[across == high]
                tail = "".join(reversed(letters))
                shift = across == low
                rest = (left + shift, bottom) if side in "UD" else (left, bottom + shift)
                found.append((numeral + tail, Block(*rest, high - low)))
                if high - low == 1:
                    for first in _FIRST_NUMERALS[side + numeral]:
                        found.append((first + side + tail, EMPTY))
            if fork is None:
                return
            side, left, right, bottom, top = fork
            fork = None
