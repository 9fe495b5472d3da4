"""How long the proper pin-permutations of a class can be, if they are finitely many."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..._support.permutations.basics import Perm
from ..pins.words import phi_inverse
from .limits import StateLimitError
from .product import PinProduct

# The states times the patterns that a certificate spends when it is shown: tenths of a second.
_QUICK_STATES = 40_000
_MOST_POINTS = 400


def longest_pin_word(patterns: Sequence[Perm], max_states: int) -> str:
    """Return a longest strict pin word of a member, or the empty word if there is none."""
    word = PinProduct(patterns, max_states).longest_word()
    return phi_inverse(word[::-1]) if len(word) > 1 else ""


def quick_longest_pin_word(patterns: Sequence[Perm]) -> str | None:
    if sum(map(len, patterns)) <= _MOST_POINTS:
        with suppress(StateLimitError):
            return longest_pin_word(patterns, _QUICK_STATES // len(patterns))
    return None
