"""Each kind of move as one object: its terms, its equation, its maps and its words.

The terms are inherited from ``plain``, since a proof rests on them. A new kind needs a class there
and here, its twin in ``moves.hpp``, and its turn in ``options``.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from ..._series.grammars.rules import Rule
from . import marks, plain
from .lines import Lines, flattened, line_of
from .naming import cell_names, product_name, type_name
from .plain import SIDES, Type

# A position, a value and a cell. A plain tuple, for speed.
Point = tuple[int, int, int]
# The points in each cell of a term, which is known as ``plain.half_at`` says.
Halves = dict[tuple[int, bool, bool], list[Point]]
# The cell of the point that a move takes out of a member, the rest, and whatever else is lost.
Split = tuple[int | None, Halves, tuple[int, ...]]


class Move(ABC):
    """What a kind adds to its class in ``plain``. ``its`` is the type whose move this is."""

    # Its equation

    def rules(self, its: Type, number: int, marked_point: int) -> tuple[Rule, ...]:
        """Return those of a grammar, if it has any. ``marked_point`` is the type of x y."""
        return ()

    def fusions(self, its: Type, number: int) -> list[marks.Fusion]:
        """Return its equation, if that needs values at y = 1."""
        return []

    @abstractmethod
    def side(self, its: Type, variable: Callable[[str], Any]) -> Any:
        """Return the right-hand side. The variables are x, y, T1, T1_1, dT1_1, and so on."""

    # Its maps

    @abstractmethod
    def split(self, its: Type, points: list[Point]) -> Split: ...

    def join(self, its: Type, lines: Lines, lost: Sequence[int]) -> None:
        """Finish a member whose factors are in their places, if ``split`` lost something."""
        raise NotImplementedError

    # Its words

    @abstractmethod
    def words(self) -> str: ...

    @abstractmethod
    def formula(self, its: Type) -> str: ...


class Placement(plain.Placement, Move):
    def rules(self, its: Type, number: int, marked_point: int) -> tuple[Rule, ...]:
        found = []
        for choice, (point, parts) in enumerate(its.summands):
            types = tuple(part.type for part in parts)
            if point and point.origin in its.marked:
                found.append(Rule((number, choice), (*types, marked_point)))
            else:
                found.append(Rule((number, choice), types, True))
        return tuple(found)

    def _monomials(self, its: Type) -> list[tuple[int, bool, tuple[int, ...]]]:
        """Gather equal terms: how many, whether their point is marked, and their types."""
        found = Counter(
            (bool(point and point.origin in its.marked), tuple(sorted(p.type for p in parts)))
            for point, parts in its.summands
        )
        ordered = sorted(found, key=lambda key: (len(key[1]), key[1], key[0]))
        return [(found[key], *key) for key in ordered]

    def side(self, its: Type, variable: Callable[[str], Any]) -> Any:
        return variable("x") * sum(
            times * prod(map(variable, [*"y" * has_y, *map(type_name, types)]))
            for times, has_y, types in self._monomials(its)
        )

    def split(self, its: Type, points: list[Point]) -> Split:
        (axis, side), among = SIDES[self.name], self.cells
        furthest = max if side else min
        left, below, holder = furthest((p for p in points if p[2] in among), key=lambda p: p[axis])
        halves: Halves = {}
        for x, y, cell in points:
            if x != left:
                halves.setdefault((cell, x > left, y > below), []).append((x, y, cell))
        return holder, halves, ()

    def words(self) -> str:
        return f"the {self.name} point of {cell_names(self.cells)}"

    def formula(self, its: Type) -> str:
        terms = []
        for times, has_y, types in self._monomials(its):
            front = [str(times)] * (times > 1) + ["y"] * has_y
            terms.append(" ".join(front + [product_name(types)] * bool(types)) or "1")
        if len(terms) == 1 and not its.summands[1:]:
            return f"x {terms[0]}".removesuffix(" 1")
        return f"x ({' + '.join(terms)})" if terms else "0"


class Fusion(plain.Fusion, Move):
    """It loses the cut: the number of points in the marked twin, or else in the first."""

    def _fused(self, its: Type) -> int:
        return its.summands[0].parts[0].type

    def fusions(self, its: Type, number: int) -> list[marks.Fusion]:
        return [marks.Fusion(number, self._fused(its), bool(its.marked))]

    def side(self, its: Type, variable: Callable[[str], Any]) -> Any:
        f = type_name(self._fused(its))
        y, series, value, slope = map(variable, ["y", f, f"{f}_1", f"d{f}_1"])
        return (y * value - series) / (1 - y) if its.marked else slope - value

    def split(self, its: Type, points: list[Point]) -> Split:
        (first, second), counted = self.cells, (its.marked or self.cells)[0]
        halves: Halves = {}
        for x, y, cell in points:
            origin = first if cell == second else cell
            halves.setdefault((origin, False, False), []).append((x, y, cell))
        return None, halves, (sum([cell == counted for _, _, cell in points]),)

    def join(self, its: Type, lines: Lines, lost: Sequence[int]) -> None:
        """The first twin has got all the points."""
        axis = int(its.grid.cells[self.cells[0]][0] == its.grid.cells[self.cells[1]][0])
        first, second = (lines[line_of(its.grid, twin, axis)] for twin in self.cells)
        both = flattened(first)
        cut = len(both) - lost[0] if its.marked == self.cells[1:] else lost[0]
        first[:], second[:] = both[:cut], both[cut:]

    def words(self) -> str:
        return f"fusing {cell_names(self.cells)}"

    def formula(self, its: Type) -> str:
        f = type_name(self._fused(its))
        return f"(y {f}(1) - {f})/(1 - y)" if its.marked else f"{f}'(1) - {f}(1)"


_KINDS: dict[type, Callable[..., Move]] = {plain.Placement: Placement, plain.Fusion: Fusion}


def move_of(its: Type) -> Move:
    return _KINDS[type(its.move)](*its.move)
