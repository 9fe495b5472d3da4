"""How long the proper pin-permutations and the simples of a class can be, if they are finite."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from .._automata.limits import StateLimitError
from .._automata.product import PinProduct
from .._permutations.basics import Perm, by_size
from .._pins.words import phi_inverse
from .._work.limits import TooLarge
from .._work.scheduler import budgeted, complete
from .descriptions import Descriptions
from .simples import all_simple_counts

# What a certificate spends on each when it is shown: a few tenths of a second. The first is states
# times patterns.
_QUICK_STATES, _QUICK_WORK = 40_000, 400_000
_MOST_POINTS = 400


def longest_pin_word(patterns: Sequence[Perm], max_states: int) -> str:
    """Return a longest strict pin word of a member, or the empty word if there is none."""
    word = PinProduct(patterns, max_states).longest_word()
    return phi_inverse(word[::-1]) if len(word) > 1 else ""


def _is_short(patterns: Sequence[Perm]) -> bool:
    return sum(map(len, patterns)) <= _MOST_POINTS


def quick_longest_pin_word(patterns: Sequence[Perm]) -> str | None:
    if _is_short(patterns):
        with suppress(StateLimitError):
            return longest_pin_word(patterns, _QUICK_STATES // len(patterns))
    return None


def quick_simple_counts(patterns: Sequence[Perm]) -> list[int] | None:
    if _is_short(patterns):
        with suppress(TooLarge):
            counting = all_simple_counts(Descriptions(by_size(patterns)))
            return complete(budgeted(counting, _QUICK_WORK))
    return None
