"""The rules of a specification, without its geometry. A label is a type and one of its terms."""

from __future__ import annotations

from collections.abc import Sequence

from ..._series.grammars.rules import Rules
from .marks import MarkedSystem
from .moves import move_of
from .plain import Type


def has_mark(types: Sequence[Type]) -> bool:
    return any(its.marked for its in types)


def rules_of(types: Sequence[Type]) -> Rules:
    """A marked point is a last part, of one more type."""
    return tuple(move_of(its).rules(its, number, len(types)) for number, its in enumerate(types))


def marked_system(types: Sequence[Type]) -> MarkedSystem:
    narrowest_first = sorted(enumerate(types), key=lambda item: len(item[1].grid.cells))
    fusions = [each for n, its in narrowest_first for each in move_of(its).fusions(its, n)]
    marked = [number for number, its in enumerate(types) if its.marked]
    return MarkedSystem((*rules_of(types), ()), marked, fusions)
