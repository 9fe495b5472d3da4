"""The rules that are shown under a type, in either kind of proof, and their cases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from .moves import move_of
from .naming import symmetry_letters, symmetry_words, type_name
from .plain import SIDES, Move, Part, Place, Reversed, Summand, ranks
from .reversed import words

if TYPE_CHECKING:
    from .plain import Cell, Proof, Unknown


class Piece(NamedTuple):
    """A cell of a case: the old cell that it is cut from, and which cell it is of which factor."""

    origin: int
    factor: int
    cell: int


class Factor(NamedTuple):
    type: int
    symmetry: str
    # The letters of the symmetry, with a star for each earlier factor that it could be taken for.
    sign: str

    def words(self) -> str:
        return type_name(self.type) + symmetry_words(self.symmetry)


class Case(NamedTuple):
    """A term of a move, as it lies. Its columns and rows count from 0."""

    # The old cell of the point that is taken out, and where that point lies.
    point: Place | None
    is_point_marked: bool
    pieces: dict[Cell, Piece]
    factors: list[Factor]

    def front(self) -> str:
        """Return what the point counts for, or 1 if there is nothing else."""
        if self.point:
            return "x y" if self.is_point_marked else "x"
        return "" if self.factors else "1"


class Statement(NamedTuple):
    """A rule as it is shown: a product of types, its value, and the reason."""

    left: Unknown
    formula: str
    words: str
    # A division has none.
    move: Move | None
    cases: list[Case]
    gives: Unknown

    @property
    def is_placement(self) -> bool:
        return bool(self.move and self.move.name in SIDES)

    def reason(self) -> str:
        """Return its words, with the symmetry if the equation names just one type."""
        if self.is_placement or not self.move or not (factor := self.cases[0].factors[0]).sign:
            return self.words
        return f"{self.words}, which gives {factor.words()}"


def _case(summand: Summand, marked: Sequence[int]) -> Case:
    point, parts = summand
    places = [place for part in parts for place in part.places] + ([point] if point else [])
    columns, rows = (ranks(place[axis] for place in places) for axis in (1, 2))
    pieces, factors = {}, list[Factor]()
    for index, (number, symmetry, its) in enumerate(sorted(parts, key=_leftmost)):
        for cell, (origin, column, row) in enumerate(its):
            pieces[columns[column], rows[row]] = Piece(origin, index, cell)
        copies = sum(factor[:2] == (number, symmetry) for factor in factors) if its[1:] else 0
        factors.append(Factor(number, symmetry, symmetry_letters(symmetry) + "*" * copies))
    point = point and Place(point.origin, columns[point.column], rows[point.row])
    return Case(point, bool(point and point.origin in marked), pieces, factors)


def _leftmost(part: Part) -> int:
    return min(place.column for place in part.places)


def _cases(summands: Sequence[Summand], marked: Sequence[int]) -> list[Case]:
    """Order them by the cell of the point, and then from the simplest."""
    cases = [_case(summand, marked) for summand in summands]
    return sorted(
        cases, key=lambda case: (case.point.origin if case.point else -1, len(case.pieces))
    )


def lacks_the_empty_member(proof: Proof) -> bool:
    """Tell whether the series of the class is 1 more than that of its type."""
    return not isinstance(proof, Reversed) and () not in proof[0].grid.forbidden


def statements(proof: Proof, number: int) -> list[Statement]:
    """Return the moves of a type, and the divisions that give it or a product that it begins."""
    if not isinstance(proof, Reversed):
        move, left = move_of(its := proof[number]), (number,)
        cases = _cases(its.summands, its.marked)
        return [Statement(left, move.formula(its), move.words(), its.move, cases, left)]
    found = []
    for rule in proof.rules:
        if (shown := rule.left if rule.move else rule.gives)[0] == number:
            cases = _cases(rule.summands, proof.types[number].marked)
            said = words.formula(proof, rule), words.reason(rule)
            found.append(Statement(shown, *said, rule.move, cases, rule.gives))
    return found
