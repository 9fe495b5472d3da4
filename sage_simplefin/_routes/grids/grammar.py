"""Between the derivations of a grid specification and permutations."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..._series.grammars import grammar
from ..._series.grammars.parsing import Parser, Phrase
from ..._series.grammars.rules import Label
from ..._support.permutations.basics import Perm
from .lines import Lines, flattened, line_of
from .moves import Point, move_of
from .plain import Summand, Type, half_at
from .rules import rules_of

# The factor of a term, one of its lines, and whether that runs backwards; or None for the point.
_Piece = tuple[int, int, bool] | None


class Derived(NamedTuple):
    """One step of a derivation, with the numbers of the steps for its factors."""

    # A type, its term, and whatever else its move needs to join the factors.
    label: Label
    size: int
    marked: int
    factors: list[int]


def _turn(symmetry: str) -> tuple[bool, bool, bool]:
    return "inverse" in symmetry, "reverse" in symmetry, "complement" in symmetry


class GridGrammar(grammar.Grammar):
    def __init__(self, types: Sequence[Type]) -> None:
        super().__init__(rules_of(types))
        self.types, self._moves = types, list(map(move_of, types))
        self._lines = [sum(1 + max(lines) for lines in zip(*its.grid.cells)) for its in types]

    def _line(self, number: int, cell: int, axis: int) -> int:
        return line_of(self.types[number].grid, cell, axis)

    @cached_property
    def _pieces(self) -> list[list[list[list[_Piece]]]]:
        """For each type, term and line of that type: what the line consists of."""
        return [
            [self._pieces_of(number, summand) for summand in its.summands]
            for number, its in enumerate(self.types)
        ]

    def _pieces_of(self, number: int, summand: Summand) -> list[list[_Piece]]:
        lines: list[dict[int, _Piece]] = [{} for _ in range(self._lines[number])]
        for axis in (0, 1):
            if point := summand.point:
                lines[self._line(number, point.origin, axis)][point[1 + axis]] = None
            for index, (its, symmetry, places) in enumerate(summand.parts):
                is_inverse, *is_backwards = _turn(symmetry)
                for cell, place in enumerate(places):
                    piece = index, self._line(its, cell, axis ^ is_inverse), is_backwards[axis]
                    lines[self._line(number, place.origin, axis)][place[1 + axis]] = piece
        return [[line[key] for key in sorted(line)] for line in lines]

    def derive(
        self,
        whole: grammar.Part,
        expand: grammar.Expand,
        small: int = 0,
        ready: grammar.Ready | None = None,
    ) -> grammar.Text:
        """For type 0. The text is the permutation."""
        across: list[Any] = []
        up: list[Any] = []
        pending, points, unfinished = [(whole, [across, up])], 0, []
        while pending:
            part, lines = pending.pop()
            (number, choice, *lost), parts = expand(*part)
            point, factors = self.types[number].summands[choice]
            inner: list[Lines] = [[[] for _ in range(self._lines[f.type])] for f in factors]
            for line, pieces in zip(lines, self._pieces[number][choice]):
                line += [(inner[p[0]][p[1]], p[2]) if p else points for p in pieces]
            if point:
                points += 1
            if lost:
                unfinished.append((number, lines, lost))
            pending += zip(parts, inner)
        # The inner ones come first, since the outer ones read them.
        for number, lines, lost in reversed(unfinished):
            self._moves[number].join(self.types[number], lines, lost)
        values = [0] * points
        for value, entry in enumerate(flattened(up)):
            values[entry] = value
        return tuple([values[entry] for entry in flattened(across)])

    def permutation(self, text: grammar.Text) -> Perm:
        return text

    @cached_property
    def _choices(self) -> list[dict[tuple[int | None, frozenset[object]], int]]:
        """A term is known by the cell of its point, and the halves that it keeps."""

        def key(summand: Summand) -> tuple[int | None, frozenset[object]]:
            point, parts = summand
            halves = frozenset(half_at(place, point) for part in parts for place in part.places)
            return point.origin if point else None, halves

        return [{key(s): choice for choice, s in enumerate(its.summands)} for its in self.types]

    def derivation(self, perm: Perm) -> list[Derived]:
        """Return the steps for a member, each before those of its factors."""
        pending = {0: (0, [(position, value, 0) for position, value in enumerate(perm)])}
        steps: list[Derived] = []
        while pending:
            number, points = pending.pop(len(steps))
            label, groups = self._split(number, points)
            its, first = self.types[number], len(steps) + 1 + len(pending)
            marked = sum([cell in its.marked for _, _, cell in points])
            steps.append(Derived(label, len(points), marked, [*range(first, first + len(groups))]))
            for step, part, group in zip(steps[-1].factors, its.summands[label[1]].parts, groups):
                pending[step] = part.type, _turned_back(group, part.symmetry)
        return steps

    def _split(self, number: int, points: list[Point]) -> tuple[Label, list[list[Point]]]:
        """Return the label of a member, and the points of each factor in the cells of its type."""
        holder, halves, lost = self._moves[number].split(self.types[number], points)
        choice = self._choices[number][holder, frozenset(halves)]
        point, parts = self.types[number].summands[choice]
        return (number, choice, *lost), [
            [(x, y, cell) for cell, p in enumerate(places) for x, y, _ in halves[half_at(p, point)]]
            for _, _, places in parts
        ]

    def parse(self, perm: Perm, parser: Parser) -> Phrase:
        steps = self.derivation(perm)
        phrases: dict[int, Phrase] = {}
        for number, (label, size, _, factors) in reversed(list(enumerate(steps))):
            parts: list[Phrase] = [phrases.pop(factor) for factor in factors]
            while len(parts) > 2:
                parts[-2:] = [Phrase(0, frozenset(), (), *parts[-2:])]
            first, rest = [*parts, None, None][:2]
            phrases[number] = Phrase(size, frozenset(label[:1]), label, first, rest)
        return phrases[0]


def _turned_back(points: list[Point], symmetry: str) -> list[Point]:
    is_inverse, is_reverse, is_complement = _turn(symmetry)
    points = [(-x if is_reverse else x, -y if is_complement else y, cell) for x, y, cell in points]
    return [(y, x, cell) for x, y, cell in points] if is_inverse else points
