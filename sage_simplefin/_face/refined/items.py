"""Statistics and subsets as users give them: by a name, or as a function of a ``Permutation``."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import partial
from typing import Any

from sage.combinat.permutation import Permutation

from ..._series.statistics.catalog import SAGE_NAMES, STATISTICS, SUBSETS
from ..._series.statistics.question import Question
from ..._support.reading.objects import brief
from ..glue.user_functions import is_function, name_of, passes, value_of

# A name of the catalog, or the user's function.
Given = str | Callable[[Any], Any]


def _name_in(catalog: Collection[str], text: str) -> str | None:
    name = re.sub(r"[\s-]+", "_", text.strip().lower()).removeprefix("number_of_")
    name = SAGE_NAMES.get(name, name)
    return name if name in catalog else None


def _read(
    given: Any, catalog: Collection[str], kind: str, other: Collection[str], method: str
) -> Given:
    if isinstance(given, str):
        if name := _name_in(catalog, given):
            return name
        close = get_close_matches(given, list(catalog), 1)
        hint = (
            f"; for that, call {method}()"
            if _name_in(other, given)
            else "".join(f"; did you mean {c!r}?" for c in close)
        )
        raise ValueError(
            f"there is no {kind} {given!r}{hint}\n- the names are {', '.join(catalog)}\n"
            "- a function of a Permutation works too"
        )
    if not is_function(given):
        hint = "; for the members that lie in another class, use &" if kind == "subset" else ""
        raise TypeError(
            f"a {kind} is a name or a function of a Permutation, not {brief(given)}{hint}"
        )
    # Sage's own methods need no listing, if they return the same number or truth value.
    name = getattr(given, "__name__", "")
    is_same = name.startswith(("number_of_", "is_")) or name in ("length", "major_index")
    function: Given = given
    if is_same and getattr(Permutation, name, None) is given:
        return _name_in(catalog, name) or function
    return function


def _each(arguments: Sequence[Any], kind: str, example: str) -> Sequence[Any]:
    if len(arguments) == 1 and isinstance(arguments[0], (list, tuple)):
        arguments = arguments[0]
    if not arguments:
        raise TypeError(f"give a {kind}, as in {example}")
    return arguments


def read_statistics(arguments: Sequence[Any]) -> tuple[Given, ...]:
    given = _each(arguments, "statistic", 'by("descents")')
    return tuple(_read(item, STATISTICS, "statistic", SUBSETS, "only") for item in given)


def read_subsets(arguments: Sequence[Any]) -> tuple[Given, ...]:
    """Their order does not matter, so the names come first, and in that of the catalog."""
    given = _each(arguments, "subset", 'only("involutions")')
    read = dict.fromkeys(_read(item, SUBSETS, "subset", STATISTICS, "by") for item in given)
    return (*(name for name in SUBSETS if name in read), *filter(callable, read))


def names_of(items: Iterable[Given]) -> list[str]:
    return [item if isinstance(item, str) else name_of(item) for item in items]


def question_of(statistics: Sequence[Given], subsets: Sequence[Given]) -> Question:
    return Question(
        [item if isinstance(item, str) else partial(value_of, item) for item in statistics],
        [item if isinstance(item, str) else partial(passes, item) for item in subsets],
    )
