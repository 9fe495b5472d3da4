"""Statistics and subsets as users give them: names, patterns, or functions of a ``Permutation``."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import partial
from math import inf
from typing import Any

from sage.combinat.permutation import Permutation

from ..._series.statistics.catalog import SAGE_NAMES, STATISTICS, SUBSETS
from ..._series.statistics.question import Condition, Item, Question
from ..._support.reading.objects import brief
from ..glue.user_functions import is_function, name_of, passes, value_of
from ..patterns.pattern import Pattern, is_pattern, read_mesh, read_meshes
from ..results.numerals import words

# A pattern, and how many times it occurs. ``None`` is any number but 0.
GivenCondition = tuple[Pattern, int | None]
# A name of the catalog, the user's function, a pattern as a statistic, or a condition as a subset.
Given = str | Callable[[Any], Any] | Pattern | GivenCondition

_TIMES = {None: "", 1: " exactly once", 2: " exactly twice"}


def _name_in(catalog: Collection[str], text: str) -> str | None:
    name = re.sub(r"[\s-]+", "_", text.strip().lower()).removeprefix("number_of_")
    name = SAGE_NAMES.get(name, name)
    return name if name in catalog else None


def _not_empty(pattern: Pattern) -> Pattern:
    if not pattern._mesh.perm:
        raise ValueError("the pattern is empty; one whose occurrences are counted needs a point")
    return pattern


def _read(
    given: Any, catalog: Collection[str], kind: str, other: Collection[str], method: str
) -> Given:
    if kind == "statistic" and is_pattern(given):
        return _not_empty(read_mesh(given))
    if kind == "subset" and is_pattern(given):
        raise TypeError(
            f"a subset is a name or a function of a Permutation, not {brief(given)}; "
            "for a pattern, call avoiding() or containing()"
        )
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
        kinds = "a name" if kind == "subset" else "a name, a pattern"
        raise TypeError(
            f"a {kind} is {kinds} or a function of a Permutation, not {brief(given)}{hint}"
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
        arguments = arguments if arguments[0] and is_pattern(arguments[0]) else arguments[0]
    if not arguments:
        raise TypeError(f"give a {kind}, as in {example}")
    return arguments


def read_statistics(arguments: Sequence[Any]) -> tuple[Given, ...]:
    given = _each(arguments, "statistic", 'by("descents")')
    return tuple(_read(item, STATISTICS, "statistic", SUBSETS, "only") for item in given)


def read_subsets(arguments: Sequence[Any]) -> tuple[Given, ...]:
    given = _each(arguments, "subset", 'only("involutions")')
    return in_order([_read(item, SUBSETS, "subset", STATISTICS, "by") for item in given])


def read_conditions(arguments: Sequence[Any], times: int | None) -> tuple[Given, ...]:
    patterns = [pattern for given in arguments for pattern in read_meshes(given)]
    if not patterns:
        raise TypeError('give a pattern, as in avoiding("2-41-3") or containing(132, times=1)')
    return in_order([(_not_empty(pattern), times) for pattern in patterns])


def in_order(subsets: Iterable[Given]) -> tuple[Given, ...]:
    """Their order does not matter: names as in the catalog, then conditions, then functions."""

    def key(condition: GivenCondition) -> tuple[Any, ...]:
        pattern, times = condition
        return inf if times is None else times, len(pattern._mesh.perm), pattern._data()

    distinct = dict.fromkeys(subsets)
    conditions = sorted((item for item in distinct if isinstance(item, tuple)), key=key)
    return (
        *(name for name in SUBSETS if name in distinct),
        *conditions,
        *filter(callable, distinct),
    )


def _wording(item: Given) -> list[str | Pattern]:
    if isinstance(item, tuple):
        pattern, times = item
        if times == 0:
            return ["avoiding ", pattern]
        return ["containing ", pattern, _TIMES.get(times, f" exactly {times} times")]
    return [item if isinstance(item, (str, Pattern)) else name_of(item)]


def names_of(items: Iterable[Given]) -> list[str]:
    return ["".join(map(str, _wording(item))) for item in items]


def suffix_of(
    subsets: Sequence[Given], statistics: Sequence[Given] = (), latex: bool = False
) -> str:
    """Return what follows the name of a class, as text or in LaTeX."""
    parts: list[str | Pattern] = []
    last = None
    for item in subsets:
        wording = _wording(item) if isinstance(item, tuple) else ["only ", *_wording(item)]
        is_repeated = wording[0] == last != "containing "
        parts += [", ", *wording[is_repeated:]]
        last = wording[0]
    for place, item in enumerate(statistics):
        parts += [", " if place else ", by " if subsets else " by ", *_wording(item)]
    if not latex:
        return "".join(map(str, parts))
    typeset = []
    text = ""
    for part in parts:
        if isinstance(part, Pattern):
            typeset += [words(text).latex, part._latex_()]
        text = "" if isinstance(part, Pattern) else text + part
    return "".join(typeset) + (words(text).latex if text else "")


def _item(given: Given, call: Callable[..., int]) -> Item:
    if isinstance(given, tuple):
        return Condition(given[0]._mesh, given[1])
    if isinstance(given, Pattern):
        return given._mesh
    return given if isinstance(given, str) else partial(call, given)


def question_of(statistics: Sequence[Given], subsets: Sequence[Given]) -> Question:
    return Question(
        [_item(item, value_of) for item in statistics], [_item(item, passes) for item in subsets]
    )
