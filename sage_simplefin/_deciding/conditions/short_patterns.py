"""Deciding on the pins from what is remembered about short patterns.

Each has a mask of the short periods that it stops. A period that no pattern stops is a witness.
If there is none, a few patterns stop them all, and nearly always every other period too. Up to
symmetry the same few come back again and again, so the solver is asked about them only once.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import product
from operator import and_, or_

from ..._support.permutations.basics import (
    SHORT,
    Perm,
    by_size,
    short_ones_remembered,
    symmetric_bases,
)
from ..pins.description import completed, describe_all
from ..pins.words import phi
from .evidence import Period, PinEvidence, PinStoppers
from .sat import decide_pins_by_sat

_LONGEST_PERIOD = 6


@cache
def _periods() -> tuple[list[Period], dict[str, int]]:
    """Return the periods, the shortest first, and for each word the mask of those with it."""
    words = (
        "".join(letters)
        for pairs in range(1, _LONGEST_PERIOD // 2 + 1)
        for letters in product("DU", "LR", repeat=pairs)
    )
    periods = list(dict.fromkeys(map(Period.of_cycle, words)))
    masks: dict[str, int] = {}
    for index, (word,) in enumerate(periods):
        text = word * (SHORT + 1)
        for start, length in product(range(len(word)), range(2, SHORT + 2)):
            factor = text[start : start + length]
            masks[factor] = masks.get(factor, 0) | 1 << index
    return periods, masks


def _union(masks: Sequence[int]) -> int:
    return reduce(or_, masks, 0)


@short_ones_remembered
def _stopped_by(pattern: Perm) -> int:
    periods, masks = _periods()

    def present(factor: str) -> int:
        return _union([masks.get(word, 0) for word in phi(factor)])

    every = (1 << len(periods)) - 1
    return sum(
        completed(description, present, and_, _union, every)
        for description in describe_all([pattern]).values()
    )


def decide_by_short_patterns(patterns: Sequence[Perm]) -> PinEvidence | None:
    """Return the answer for ``patterns``, given by size, if the short ones show it."""
    periods, _ = _periods()
    masks = {
        pattern: _stopped_by(pattern) for pattern in patterns[: bisect(patterns, SHORT, key=len)]
    }
    alive = (1 << len(periods)) - 1
    if survivors := alive & ~_union(list(masks.values())):
        first = (survivors & -survivors).bit_length() - 1
        return periods[first] if len(masks) == len(patterns) else None
    chosen = []
    while alive:
        stopped = [(mask & alive).bit_count() for mask in masks.values()]
        chosen.append(patterns[stopped.index(max(stopped))])
        alive &= ~masks[chosen[-1]]
    few = by_size(chosen)
    return PinStoppers(few) if _stop_all(few) else None


@lru_cache(4096)
def _stop_all(patterns: tuple[Perm, ...]) -> bool:
    least = symmetric_bases(patterns)[0]
    if least != patterns:
        return _stop_all(least)
    return isinstance(decide_pins_by_sat(patterns), PinStoppers)
