"""Asking a user's function about a permutation."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from operator import index
from typing import Any

from sage.structure.parent import Parent

from ..._support.permutations.basics import Perm, spell
from ..._support.reading.containers import Shape, shape_of
from ..._support.reading.objects import brief
from .conversions import to_sage

Function = Callable[[Any], Any]


def is_function(given: Any) -> bool:
    """Sets, permutations and matrices can be called too, but not to say something of a member."""
    is_data = isinstance(given, Parent) or shape_of(given) is Shape.PATTERN
    return callable(given) and not (is_data or hasattr(given, "nrows"))


def name_of(function: Function) -> str:
    return getattr(function, "__name__", repr(function))


def _is_from_permuta(function: Function) -> bool:
    while isinstance(function, partial):
        function = function.func
    return str(getattr(function, "__module__", "")).startswith("permuta.")


def _called(function: Function, perm: Perm) -> Any:
    """Permuta's functions expect its own permutations, which start from 0."""
    if _is_from_permuta(function):
        return function(sys.modules["permuta"].Perm(perm))
    return function(to_sage(perm))


def value_of(function: Function, perm: Perm) -> int:
    value = _called(function, perm)
    try:
        if (number := index(value)) >= 0:
            return number
    except TypeError:
        pass
    raise ValueError(
        f"a statistic must be a nonnegative integer, but {name_of(function)} of {spell(perm)} "
        f"is {brief(value)}"
    )


def passes(function: Function, perm: Perm) -> bool:
    answer = _called(function, perm)
    # A generator, or a method that was not called, would be true whatever the permutation is.
    can_be_false = hasattr(answer, "__bool__") or hasattr(answer, "__len__")
    if answer is None or isinstance(answer, str) or not can_be_false:
        raise TypeError(
            f"{name_of(function)} returned {brief(answer)} for {spell(perm)}, not True or False"
        )
    return bool(answer)
