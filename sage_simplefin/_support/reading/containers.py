"""What the items of an object stand for, judged by its type.

That an object can be iterated says little: a graph gives its vertices, and a partition its parts.
"""

from __future__ import annotations

from array import array
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from enum import Enum, auto
from numbers import Integral
from typing import Any

from sage.categories.sets_cat import Sets
from sage.combinat.permutation import CyclicPermutations, Permutation, Permutations
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject


class Shape(Enum):
    # The values of one pattern.
    PATTERN = auto()
    # Those values, or patterns.
    SEQUENCE = auto()
    # Patterns.
    SET = auto()
    # Perhaps patterns.
    UNKNOWN = auto()
    NONE = auto()


# By package and class, so that none of them has to be imported.
_NAMED = {
    "permuta.Perm": Shape.PATTERN,
    "sympy.Permutation": Shape.PATTERN,
    "sage.Derangement": Shape.PATTERN,
    "sage.FiniteWord_class": Shape.PATTERN,
    "sage.LinearExtensionOfPoset": Shape.PATTERN,
    "numpy.ndarray": Shape.SEQUENCE,
    "pandas.ExtensionArray": Shape.SEQUENCE,
    "pandas.Index": Shape.SEQUENCE,
    "pandas.Series": Shape.SEQUENCE,
    "sympy.Tuple": Shape.SEQUENCE,
    "sage.AbstractFamily": Shape.SEQUENCE,
    "sage.FiniteEnumeratedSet": Shape.SEQUENCE,
    "sage.IntegerRange": Shape.SEQUENCE,
    "sage.lazy_list_generic": Shape.SEQUENCE,
    "sage.FinitePoset": Shape.UNKNOWN,
    # It gives the names of its columns.
    "pandas.DataFrame": Shape.NONE,
}


def permuta_kind(given: object) -> str | None:
    """Recognise Permuta's objects by the names of their classes, without importing it."""
    if type(given) in (str, list, tuple, int):
        return None
    names = {c.__name__ for c in type(given).__mro__ if c.__module__.startswith("permuta.")}
    return next((kind for kind in ("Perm", "MeshPatt", "Av") if kind in names), None)


def shape_of(given: Any) -> Shape:
    if type(given) in (list, tuple):
        return Shape.SEQUENCE
    if isinstance(given, Permutation):
        return Shape.PATTERN
    if isinstance(given, (bytes, bytearray, memoryview, Mapping, ItemsView)):
        return Shape.NONE
    if not isinstance(given, Iterable) or hasattr(given, "_why_no_basis"):
        return Shape.NONE
    for kind in type(given).__mro__:
        if shape := _NAMED.get(f"{kind.__module__.partition('.')[0]}.{kind.__name__}"):
            return shape
    if isinstance(given, Element) and isinstance(parent := given.parent(), Permutations):
        return Shape.UNKNOWN if isinstance(parent, CyclicPermutations) else Shape.PATTERN
    if isinstance(given, (Set, Parent)):
        return Shape.SET
    # To Python, a composition is a sequence, and a partition is an iterator.
    if isinstance(given, SageObject) and not isinstance(given, list):
        return Shape.UNKNOWN
    is_plain = isinstance(given, (Sequence, Iterator, ValuesView, array))
    return Shape.SEQUENCE if is_plain else Shape.UNKNOWN


def is_infinite(given: Any) -> bool:
    """Tell whether Sage knows it to be an infinite set."""
    return isinstance(given, Parent) and given in Sets().Infinite()


def has_no_order(given: Any) -> bool:
    """Tell whether its items, if it has any, come in an order that means nothing."""
    return shape_of(given) in (Shape.SET, Shape.NONE)


def is_evident_pattern(item: Any, holder: Any) -> bool:
    """Tell whether an item of an object of unknown shape can only be a whole pattern."""
    if isinstance(holder, SageObject):
        # The rows of a tableau are tuples, and the letters of a pin word are digits.
        return shape_of(item) is Shape.PATTERN
    if isinstance(item, Integral):
        return int(item) > 9
    return not isinstance(item, str) or len(item) > 1
