"""Oscillations and quasi-oscillations (Appendix A), from their pin words."""

from __future__ import annotations

from ..._support.permutations.basics import Perm, reverse
from .words import decode, pin_points


def _alternate(pair: str, length: int) -> str:
    return (pair * length)[:length]


def is_oscillation(perm: Perm, increasing: bool) -> bool:
    if not perm:
        return False
    target = perm if increasing else reverse(perm)
    return any(decode("1" + _alternate(pair, len(perm) - 1)) == target for pair in ("UR", "RU"))


def quasi_oscillation_points(perm: Perm, increasing: bool) -> list[tuple[int, int]]:
    """Return the positions of each auxiliary point and its main substitution point.

    An increasing quasi-oscillation is read from its main substitution point, then the
    auxiliary point diagonally beyond it, then an oscillation that runs the other way,
    and last one pin that turns back.
    """
    size = len(perm)
    if size < 4:
        return []
    target = perm if increasing else reverse(perm)
    opposite = {"U": "D", "D": "U", "L": "R", "R": "L"}
    pairs = set()
    for numeral, pair in (("1", "DL"), ("1", "LD"), ("3", "UR"), ("3", "RU")):
        directions = _alternate(pair, size - 2)
        word = "1" + numeral + directions[:-1] + opposite[directions[-1]]
        if decode(word) == target:
            (main, _), (auxiliary, _) = pin_points(word)[:2]
            pairs.add((auxiliary, main) if increasing else (size - 1 - auxiliary, size - 1 - main))
    return sorted(pairs)
