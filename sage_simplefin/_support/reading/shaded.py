"""A mesh pattern from the arguments that give one of each kind."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from numbers import Integral
from typing import Any, NamedTuple

from ..permutations.basics import Perm
from ..permutations.mesh import Mesh, barred, bivincular
from .containers import has_no_order
from .objects import brief, check_limit, mesh_of, read_pattern, read_pattern_from_one

# A pattern has about the square of this many boxes.
MAX_MESH_SIZE = 200
_MOST_ITEMS = 4 * (MAX_MESH_SIZE + 1) ** 2

SEVERAL_BARS = (
    "it has several bars, and only a pattern with one is a mesh pattern; for its avoiders, give "
    "only() a function that tests a Permutation"
)


class Shaded(NamedTuple):
    mesh: Mesh
    has_bar: bool = False


def _checked(perm: Perm) -> Perm:
    check_limit(len(perm), MAX_MESH_SIZE, "points in a pattern whose occurrences are looked for")
    return perm


def _items(given: Any, what: str) -> list[Any]:
    if isinstance(given, (str, bytes, Mapping)) or not isinstance(given, Iterable):
        raise TypeError(f"give a list of {what}, not {brief(given)}")
    items = list(islice(given, _MOST_ITEMS + 1))
    check_limit(len(items), _MOST_ITEMS, what)
    return items


def _is_number(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _read_lines(given: Any, size: int, what: str) -> list[int]:
    """Read some columns or rows of a pattern."""
    lines = _items(given, what)
    for line in lines:
        if not _is_number(line):
            raise TypeError(f"the {what} are integers, not {brief(line)}")
        if not 0 <= line <= size:
            raise ValueError(f"the {what} go from 0 to {size}, so {brief(line)} is not one")
    return list(map(int, lines))


def with_boxes(pattern: Any, boxes: Any = ()) -> Shaded:
    """A pattern that has some already keeps them."""
    perm, before = mesh_of(pattern) or Mesh(read_pattern(pattern), frozenset())
    size, shaded = len(_checked(perm)), set(before)
    for box in _items(boxes, "shaded boxes"):
        pair = [] if isinstance(box, str) or has_no_order(box) else list(islice(box, 3))
        if len(pair) != 2:
            raise TypeError(
                f"a shaded box is a pair (column, row), not {brief(box)}; "
                "give a list of them, as in [(0, 1)]"
            )
        column, row = _read_lines(pair, size, "columns and rows")
        shaded.add((column, row))
    return Shaded(Mesh(perm, frozenset(shaded)))


def with_lines(pattern: Any, positions: Any = (), values: Any = ()) -> Shaded:
    perm = _checked(read_pattern(pattern))
    columns = _read_lines(positions, len(perm), "positions")
    return Shaded(bivincular(perm, columns, _read_lines(values, len(perm), "values")))


def all_adjacent(pattern: Any) -> Shaded:
    perm = _checked(read_pattern(pattern))
    return Shaded(bivincular(perm, range(1, len(perm))))


def with_bar(pattern: Any, value: Any) -> Shaded:
    if (perm := read_pattern_from_one(pattern)) is None:
        raise ValueError(
            f"{brief(pattern)} has values from 0, so the barred value may count from 0 or from 1; "
            "write both from 1"
        )
    values = list(value) if isinstance(value, (list, tuple, set)) else [value]
    if len(values) > 1:
        raise ValueError(f"cannot bar the values {brief(value)}: {SEVERAL_BARS}")
    if not (values and _is_number(values[0])):
        raise TypeError(f"the barred value is an integer, not {brief(value)}")
    if not 1 <= values[0] <= len(perm):
        raise ValueError(f"the barred value is one of 1 to {len(perm)}, not {brief(value)}")
    return Shaded(barred(_checked(perm), int(values[0]) - 1), has_bar=True)
