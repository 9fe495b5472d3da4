"""The one reader of patterns and bases, as people write them."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator, Sized
from functools import lru_cache
from itertools import chain, islice
from numbers import Integral, Real
from operator import index
from typing import Any

from sage.combinat.permutation import (
    Permutation,
    Permutations,
    StandardPermutations_all_avoiding,
    StandardPermutations_avoiding_generic,
)
from sage.rings.integer import Integer

from ..permutations.basics import SHORT, Perm, by_size
from ..permutations.mesh import Mesh
from .containers import Shape, is_evident_pattern, is_infinite, permuta_kind, shape_of
from .text import Numerals, are_values, split_patterns
from .tokens import NONCLASSICAL, PARTIALLY_ORDERED, RELATION, SIGNED

MAX_PATTERN_SIZE = 2_000_000
MAX_TOTAL_SIZE = 5_000_000
MAX_PATTERNS = 500_000
MAX_CHARACTERS = 50_000_000

AVOIDING_TYPES = (StandardPermutations_all_avoiding, StandardPermutations_avoiding_generic)


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print very long integers.
        digits = str(Integer(x))
        if len(digits) <= self.maxother:
            return digits
        return f"{digits[:20]}...{digits[-20:]} ({len(digits.lstrip('-')):,} digits)"


_BRIEF = _Brief()
_BRIEF.maxlist = _BRIEF.maxtuple = _BRIEF.maxset = 15
_BRIEF.maxstring = _BRIEF.maxother = 80

# A pattern, and the value that it starts from, 0 or 1, unless its type says so.
_Reading = tuple[Perm, int | None]


class InputTooLarge(ValueError):
    """The input is past a stated limit, whatever else it is."""


def brief(value: object) -> str:
    return _BRIEF.repr(value)


def read_basis(given: Any) -> tuple[Perm, ...]:
    """Return the distinct patterns of ``given`` by size, redundant ones included."""
    patterns: list[Perm] = []
    origins: dict[int | None, Perm] = {}
    total = 0
    for pattern, origin in _readings(given):
        patterns.append(pattern)
        origins.setdefault(origin, pattern)
        total += len(pattern)
        if total > MAX_TOTAL_SIZE or len(patterns) > MAX_PATTERNS:
            check_limit(total, MAX_TOTAL_SIZE, "points in a basis")
            check_limit(len(patterns), MAX_PATTERNS, "patterns in a basis")
    if 0 in origins and 1 in origins:
        raise ValueError(
            f"cannot read {brief(given)}: it mixes zero-based patterns, such as "
            f"{brief(list(origins[0]))}, with one-based ones"
        )
    return by_size(patterns)


def read_pattern(given: Any) -> Perm:
    return _read_one(given)[0]


def read_pattern_from_one(given: Any) -> Perm | None:
    """Return ``None`` if its values are written from 0."""
    pattern, origin = _read_one(given)
    return None if origin == 0 or permuta_kind(given) else pattern


def mesh_of(given: Any) -> Mesh | None:
    """Return the value of one of our patterns, or of a mesh pattern of Permuta."""
    # Surveys give these by the million.
    if isinstance(given, Permutation):
        return None
    if permuta_kind(given) == "MeshPatt":
        return Mesh(read_pattern(given.pattern), frozenset(given.shading))
    mesh = getattr(given, "_mesh", None)
    return mesh if isinstance(mesh, Mesh) else None


def check_limit(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputTooLarge(f"the input is too large: the limit is {limit:,} {what}")


def _is_integer(value: object) -> bool:
    if type(value) in (int, str, list, tuple):
        return type(value) is int
    return isinstance(value, Integral) and not isinstance(value, bool)


def _wrong_type(given: Any, what: str) -> TypeError:
    # Sage names the class of an element after its parent.
    names = (kind.__name__ for kind in type(given).__mro__)
    name = next(name for name in names if not name.endswith(("_with_category", "element_class")))
    hint = "; give list(...) if its items are meant" if shape_of(given) is Shape.UNKNOWN else ""
    if hasattr(given, "cover_relations_iterator"):
        hint = f"; {PARTIALLY_ORDERED}"
    if hasattr(given, "_why_no_basis"):
        hint = f"; {given._why_no_basis}"
    return TypeError(f"{brief(given)} is not {what}: it is of type {name}{hint}")


def _readings(given: Any) -> Iterator[_Reading]:
    kind = permuta_kind(given)
    if isinstance(given, str):
        yield from _read_text(given)
    elif isinstance(given, AVOIDING_TYPES):
        yield from map(_read_one, given.patterns())
    elif given is Permutations():
        # What Sage makes of Permutations(avoiding=[]).
        return
    elif kind == "Av":
        yield from map(_read_one, given.basis)
    elif (
        kind or _is_integer(given) or mesh_of(given) or (shape := shape_of(given)) is Shape.PATTERN
    ):
        yield _read_one(given)
    elif shape is Shape.NONE:
        raise _wrong_type(given, "a basis")
    elif shape is Shape.UNKNOWN:
        yield from _read_unknown(given)
    elif shape is Shape.SET and is_infinite(given):
        raise InputTooLarge(f"{brief(given)} is infinite, and a basis must be finite")
    else:
        items = iter(given)
        first = list(islice(items, 1))
        if first and _is_integer(first[0]):
            yield from _read_flat(given, first + list(islice(items, MAX_PATTERN_SIZE)))
        else:
            yield from map(_read_one, chain(first, items))


def _read_unknown(given: Any) -> Iterator[_Reading]:
    """Read an object of an unknown type only if its items show that it holds patterns."""
    empty = True
    for item in given:
        if not is_evident_pattern(item, given):
            raise _wrong_type(given, "a basis")
        empty = False
        yield _read_one(item)
    if empty:
        raise _wrong_type(given, "a basis")


def _read_flat(given: Any, items: list[Any]) -> Iterator[_Reading]:
    """Read a list that starts with an integer: [1, 3, 2], or else [231, 4312]."""
    check_limit(len(items), MAX_PATTERN_SIZE, "points in a pattern")
    # Python refuses to print a huge negative number.
    if are_values([str(max(i, -1)) for i in items if isinstance(i, Real) and i < 10]):
        yield _read_one(given if shape_of(given) is Shape.SET else items)
    else:
        yield from map(_read_one, items)


def _read_one(given: Any) -> _Reading:
    # Surveys give the same few short patterns, as text or as integers, over and over.
    if (type(given) is str and len(given) <= SHORT) or (
        type(given) in (int, Integer) and 0 < given < 10**SHORT
    ):
        return _read_short(given)
    return _read_any(given)


@lru_cache(4096, typed=True)
def _read_short(given: Any) -> _Reading:
    return _read_any(given)


def _read_any(given: Any) -> _Reading:
    if type(given) not in (list, tuple):
        kind = permuta_kind(given)
        if kind == "Perm":
            return _validate(given, list(given), 0), None
        if mesh := mesh_of(given):
            if mesh.shaded:
                raise TypeError(
                    f"{brief(given)} is a mesh or vincular pattern, not a classical one; "
                    "for the permutations that avoid it, call Av([]).avoiding(pattern)"
                )
            return mesh.perm, None
        if isinstance(given, str):
            readings = list(islice(_read_text(given), 2))
            if len(readings) != 1:
                raise ValueError(f"{brief(given)} is not one permutation")
            return readings[0]
        if _is_integer(given):
            return _read_integer(index(given)), 1
        shape = shape_of(given)
        if shape is Shape.SET:
            raise TypeError(f"{brief(given)} is not a permutation: a set has no order")
        if shape not in (Shape.PATTERN, Shape.SEQUENCE):
            raise _wrong_type(given, "a permutation")
    items = iter(given)
    values = list(islice(items, 1))
    # If the first item is wrong, the others may be costly to make, and are not needed.
    if values and _is_integer(values[0]):
        values += islice(items, MAX_PATTERN_SIZE)
    origin = int(0 not in filter(_is_integer, values))
    return _validate(
        given if isinstance(given, Sized) else values, values, origin
    ), origin if values else None


def _read_integer(number: int) -> Perm:
    if not 0 < number < 10**9:
        raise ValueError(
            f"{brief(number)} is not a permutation: an integer must be made of the digits 1 to n, "
            "for n up to 9; write longer patterns as lists"
        )
    return _validate(number, [int(digit) for digit in str(number)], 1)


def _read_text(text: str) -> Iterator[_Reading]:
    check_limit(len(text), MAX_CHARACTERS, "characters of text")
    try:
        patterns = split_patterns(text)
    except ValueError as error:
        cause = PARTIALLY_ORDERED if RELATION.search(text) else str(error)
        if cause == NONCLASSICAL:
            cause += f"; call Av([]).avoiding({brief(text)}), or give the command --avoiding"
        raise ValueError(f"cannot read {brief(text)}: {cause}") from None
    return map(_read_numerals, patterns)


def _read_numerals(numerals: Numerals) -> _Reading:
    check_limit(len(numerals), MAX_PATTERN_SIZE, "points in a pattern")
    written = " ".join(numerals)
    if len(numerals) == 1:
        if len(written) > 10 or (len(written) == 10 and len(set(written)) < 10):
            raise ValueError(
                f"{brief(written)} is not a permutation: "
                "from ten points on, put spaces between the values"
            )
        numerals = list(written)
    if not all(numeral.isdigit() and len(numeral) < 10 for numeral in numerals):
        raise ValueError(f"{brief(written)} is not a permutation: it mixes values and patterns")
    values = [int(numeral) for numeral in numerals]
    origin = int(0 not in values)
    return _validate(written, values, origin), origin if values else None


def _validate(given: object, values: list[Any], origin: int) -> Perm:
    size = len(values)
    check_limit(size, MAX_PATTERN_SIZE, "points in a pattern")
    for kind in set(map(type, values)) - {int}:
        if kind is bool or not issubclass(kind, Integral):
            culprit = next(value for value in values if type(value) is kind)
            hint = " (only classical patterns in one-line notation are read)"
            raise TypeError(
                f"{brief(given)} is not a permutation: {brief(culprit)} is not an integer"
                + (hint if isinstance(culprit, Sized) else "")
            )
    pattern = tuple([index(value) - origin for value in values])
    if len(set(pattern)) == size and (not size or (min(pattern), max(pattern)) == (0, size - 1)):
        return pattern
    if min(pattern) + origin < 0:
        raise ValueError(f"{brief(given)} is not a permutation: {SIGNED}")
    seen = set()
    for value in pattern:
        if value in seen or not 0 <= value < size:
            break
        seen.add(value)
    fault = "is repeated" if value in seen else f"is outside {origin} to {size - 1 + origin}"
    missing = min(set(range(size)).difference(pattern)) + origin
    raise ValueError(
        f"{brief(given)} is not a permutation: the value {brief(value + origin)} {fault}, "
        f"and {missing} is missing"
    )
