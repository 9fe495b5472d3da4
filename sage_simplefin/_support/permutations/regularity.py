"""Two properties of a class that its basis shows at a glance.

Each holds when the basis meets every one of a few classes, so that the class holds none.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import product
from operator import or_

from .basics import Perm, inverse, reverse, short_ones_remembered

# One bit for each class: two monotone sequences side by side, or one above the other, and the
# sums of 1 and 21, or the skew sums of 1 and 12.
_SIDE_BY_SIDE, _STACKED, _LAYERED = 0b1111, 0b1111 << 4, 0b11 << 8


def _run(perm: Perm, increasing: bool) -> int:
    """Return the length of the longest monotone prefix."""
    ends = (i for i in range(1, len(perm)) if (perm[i - 1] < perm[i]) != increasing)
    return next(ends, len(perm))


def _juxtapositions(perm: Perm) -> list[bool]:
    starts, ends = ([_run(p, up) for up in (True, False)] for p in (perm, reverse(perm)))
    return [start + end >= len(perm) for start, end in product(starts, ends)]


def _has_layers_of_two(perm: Perm) -> bool:
    return all(abs(value - position) <= 1 for position, value in enumerate(perm))


@short_ones_remembered
def _classes_of(perm: Perm) -> int:
    layered = map(_has_layers_of_two, (perm, reverse(perm)))
    memberships = [*_juxtapositions(perm), *_juxtapositions(inverse(perm)), *layered]
    return sum(member << bit for bit, member in enumerate(memberships))


def _missed(patterns: Sequence[Perm]) -> int:
    return (_SIDE_BY_SIDE | _STACKED | _LAYERED) & ~reduce(or_, map(_classes_of, patterns), 0)


def regular_directions(patterns: Sequence[Perm]) -> list[str]:
    """Return the directions with a regular encoding (Albert, Linton and Ruškuc)."""
    missed = _missed(patterns)
    vertical = [] if missed & _STACKED else ["bottom", "top"]
    return vertical if missed & _SIDE_BY_SIDE else [*vertical, "left", "right"]


def is_polynomial(patterns: Sequence[Perm]) -> bool:
    """Tell whether the basis meets all ten classes (Homberger and Vatter)."""
    return not _missed(patterns)
