"""Between Sage's objects and the plain values of the inner layers."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from inspect import signature
from math import inf
from operator import index
from typing import Any

from sage.combinat.permutation import Permutation, Permutations

from ..._questions.choice import route_named
from ..._routes.insertion.words import DIRECTIONS
from ..._support.permutations.basics import Perm, one_based
from ..._support.permutations.decomposition import SKEW, SUM
from ..._support.reading.objects import brief
from ..._support.work.interrupts import optional_part
from ..._support.work.limits import TooLarge

ALL_PERMUTATIONS = Permutations()
# Checking what is known to be a permutation takes most of the time. Sage 9.5 has the old name.
_OLD_NAME = "check_input" in signature(Permutation.__init__).parameters
_UNCHECKED = {"check_input" if _OLD_NAME else "check": False}
# Estimates from a greater size would leave the range of floating point. Two numbers enter none.
_GREATEST_EXPONENT, _UNBOUNDED = 50, ("the rank", "max_states")


def to_sage(perm: Perm) -> Any:
    return ALL_PERMUTATIONS.element_class(ALL_PERMUTATIONS, one_based(perm), **_UNCHECKED)


def bytes_of(numbers: Sequence[Any]) -> float:
    """Estimate the memory of a list of integers, from a sample."""
    # Odd, since every other count of a subset may be 0.
    step = 1 + 2 * (len(numbers) // 200)
    sample = sum(int(number).bit_length() for number in numbers[::step])
    return 40 * len(numbers) + step * sample / 8


def read_natural(value: Any, name: str, least: int = 0) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {brief(value)}")
    number = index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {brief(number)}")
    if number > 10**_GREATEST_EXPONENT and name not in _UNBOUNDED:
        raise TooLarge(f"{name} must be at most 10^{_GREATEST_EXPONENT}, not {brief(number)}")
    return number


def read_flag(value: Any, name: str) -> bool:
    """Take no text or other object for ``True``."""
    if value not in (True, False, None):
        raise TypeError(f"{name} must be True or False, not {brief(value)}")
    return bool(value)


def read_seconds(seconds: Any, may_be_zero: bool = False) -> float:
    if isinstance(seconds, (bool, str)) or not hasattr(seconds, "__float__"):
        raise TypeError(f"the time must be a number of seconds, not {brief(seconds)}")
    try:
        number = float(seconds)
    except OverflowError:
        number = inf if seconds > 0 else -inf
    if not (number > 0 or (may_be_zero and number == 0)):
        raise ValueError(f"the time must be positive{' or 0' * may_be_zero}, not {brief(seconds)}")
    return number


def read_direction(direction: Any) -> str:
    if not isinstance(direction, str) or direction not in DIRECTIONS:
        raise ValueError(
            f"the direction is 'bottom', 'top', 'left' or 'right', not {brief(direction)}"
        )
    return direction


def latex_word(perm: Perm) -> str:
    return ("" if len(perm) < 10 else r"\,").join(map(str, one_based(perm))) or r"\varepsilon"


def latex_label(label: Perm) -> str:
    return {SUM: r"\oplus", SKEW: r"\ominus"}.get(label) or latex_word(label)


def to_stored(perm: Perm) -> tuple[int, ...]:
    return tuple(one_based(perm))


def from_stored(values: tuple[int, ...]) -> Perm:
    return tuple([value - 1 for value in values])


def plotting() -> AbstractContextManager[None]:
    return optional_part("pictures", "passagemath-plot")


def pictures() -> Any:
    """Return the module of pictures, which loads Sage's plotting."""
    with plotting():
        from ..pictures import plots
    return plots


def read_route(algorithm: Any) -> str | None:
    return None if algorithm is None else route_named(algorithm).algorithm
