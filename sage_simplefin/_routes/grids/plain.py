"""Check a grid specification, and print the counts of its class:

    python check.py proof.json [size]

This file needs only the standard library. It derives every rule again from the definitions.

A *grid* is some cells, each with a column and a row, and some forbidden gridded patterns. Its
members are the gridded permutations that avoid those patterns and have a point in every cell. A
*move* writes the members of a grid as a sum of *terms*. See ``Placement`` and ``Fusion``. A
specification gives each of its *types* a move, and writes each term as a product of types. A
placement takes out a point and a fusion takes out a cell, so these rules determine the counts.

In a proof with *reversed rules* the grids are *loose*: their cells may be empty. A rule may then be
solved for one of its terms, and a product for one of its factors. Such rules determine the counts
if every cycle among them gains a term. See ``Rule`` and ``schedule``.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter, defaultdict
from functools import cache, lru_cache
from itertools import combinations, permutations, product, zip_longest
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

    # A column and a row.
    Cell = tuple[int, int]
    # From left to right, the number of the cell of each point, and its value from 0.
    Pattern = tuple[tuple[int, int], ...]
    # See ``census``.
    Census = frozenset[tuple[int, int]]
    # The series of a product of types, whose numbers are sorted. That of no type is 1.
    Unknown = tuple[int, ...]
    # For some unknowns, a polynomial: its coefficient for each power of x and of y.
    Linear = dict[Unknown, Counter[tuple[int, int]]]

# A name lists its operations in the order in which they are applied.
SYMMETRIES = (
    "identity",
    "reverse",
    "complement",
    "reverse-complement",
    "inverse",
    "inverse-reverse",
    "inverse-complement",
    "inverse-reverse-complement",
)
# The side of a placed point on which nothing lies: its axis, and 0 for before or 2 for after.
SIDES = {"lowest": (1, 0), "highest": (1, 2), "leftmost": (0, 0), "rightmost": (0, 2)}
FUSE, UNMARK, DIVIDE = "fuse", "unmark", "divide"
# Of a specification, and of a proof with reversed rules.
JSON_FORMAT, REVERSED_FORMAT = 1, 2


class Grid(NamedTuple):
    """Both are sorted, and no column or row is empty."""

    cells: tuple[Cell, ...]
    forbidden: tuple[Pattern, ...]


class Place(NamedTuple):
    """Where a cell of a factor lies: in which old cell, and where among the cells of its term."""

    origin: int
    column: int
    row: int


class Factor(NamedTuple):
    grid: Grid
    # One for each of its cells.
    places: tuple[Place, ...]


class Term(NamedTuple):
    """The point that a move takes out, if any, and the cells that are left, with their origins."""

    point: Place | None
    cells: Mapping[int, Cell]
    origins: Sequence[int]
    forbidden: list[Pattern]


class Move(NamedTuple):
    """Each kind is a subclass, and is listed in ``MOVES`` or ``LOOSE_MOVES``."""

    name: str
    cells: tuple[int, ...]

    def filled(self, cells: Mapping[int, Cell]) -> Mapping[int, Cell]:
        """Return the cells in which every member has a point."""
        return cells

    def terms(self, grid: Grid) -> Iterator[Term]:
        """Yield those that have a member. Raise ``ValueError`` if the grid has no such move."""
        raise NotImplementedError

    def allows(self, factors: int) -> bool:
        """Tell whether a term may be written as a product of so many types."""
        return True

    def inherited(self, marked: tuple[int, ...]) -> tuple[int, ...] | None:
        """Return the origins of the marked cells of its terms, or ``None`` for a wrong mark."""
        return marked

    def marks(self, marked: tuple[int, ...], point: Place | None, inner: int) -> Iterable[int]:
        """Return the number of marked points of each member that comes from one of a term."""
        raise NotImplementedError


class Part(NamedTuple):
    """A factor, as a symmetric image of a type. Each cell of that type has a place."""

    type: int
    symmetry: str
    places: tuple[Place, ...]


class Summand(NamedTuple):
    """What a specification claims a term to be."""

    point: Place | None
    parts: tuple[Part, ...]


class Type(NamedTuple):
    """A grid, the cells whose points y counts, and its rule. Type 0 is the class."""

    grid: Grid
    marked: tuple[int, ...]
    move: Move
    summands: tuple[Summand, ...]


class Loose(NamedTuple):
    """A type whose cells may be empty. Its series counts the empty member too."""

    grid: Grid
    marked: tuple[int, ...]


class Rule(NamedTuple):
    """An equation, and the unknown that it is solved for.

    With a move, ``left`` is one type, and is the sum of the terms of that move. Without one, it is
    a product, and is divided by its first type or by all the others.
    """

    gives: Unknown
    left: Unknown
    move: Move | None = None
    summands: tuple[Summand, ...] = ()


class Reversed(NamedTuple):
    """A product that no rule gives is its first type times the others. Type 0 is the class."""

    types: tuple[Loose, ...]
    rules: tuple[Rule, ...]


if TYPE_CHECKING:
    Proof = Sequence[Type] | Reversed


# Gridded patterns


def ranks(values: Iterable[Any]) -> dict[Any, int]:
    return {value: rank for rank, value in enumerate(sorted(set(values)))}


def touched(pattern: Pattern) -> set[int]:
    return {cell for cell, _ in pattern}


def without(pattern: Pattern, position: int) -> Pattern:
    gone = pattern[position][1]
    return tuple([(cell, value - (value > gone)) for cell, value in pattern if value != gone])


@lru_cache(maxsize=4096)
def census(pattern: Pattern) -> Census:
    """Return (c, k) for the k-th point in each cell c. A part of the pattern has a part of this."""
    cells = [cell for cell, _ in pattern]
    return frozenset([(cell, cells[:place].count(cell)) for place, cell in enumerate(cells)])


def contains(text: Pattern, pattern: Pattern, start: int = 0, found: tuple[int, ...] = ()) -> bool:
    """The first points of the pattern have been ``found`` before ``start``, with those values."""
    if len(found) == len(pattern):
        return True
    cell, value = pattern[len(found)]
    for position in range(start, len(text) + len(found) + 1 - len(pattern)):
        if text[position][0] == cell:
            image = text[position][1]
            for (_, earlier), its_image in zip(pattern, found):
                if (earlier < value) != (its_image < image):
                    break
            else:
                if contains(text, pattern, position + 1, (*found, image)):
                    return True
    return False


def minimal(patterns: Iterable[Pattern]) -> list[Pattern]:
    """Return those that contain no other."""
    kept: dict[Pattern, Census] = {}
    for pattern in sorted(set(patterns), key=len):
        points = census(pattern)
        if not any(contains(pattern, other) for other, its in kept.items() if its < points):
            kept[pattern] = points
    return list(kept)


def gaps(pattern: Pattern, new: int, cells: Mapping[int, Cell]) -> Iterator[tuple[int, int]]:
    """Yield each position and value that one more point can have in the cell ``new``."""
    column, row = cells[new]
    left = right = low = high = 0
    for cell, _ in pattern:
        x, y = cells[cell]
        left, right = left + (x < column), right + (x <= column)
        low, high = low + (y < row), high + (y <= row)
    return product(range(left, right + 1), range(low, high + 1))


def extensions(pattern: Pattern, new: int, cells: Mapping[int, Cell]) -> Iterator[Pattern]:
    for position, value in gaps(pattern, new, cells):
        lifted = [(cell, old + (old >= value)) for cell, old in pattern]
        yield (*lifted[:position], (new, value), *lifted[position:])


def pairs_in(cells: Mapping[int, Cell], a: int, b: int) -> set[Pattern]:
    return set(extensions(((a, 0),), b, cells))


class Completions:
    """A pattern is *completable* if some member contains it.

    Then one more point in each cell that it leaves untouched is enough.
    """

    def __init__(self, cells: Mapping[int, Cell], forbidden: Iterable[Pattern]) -> None:
        self.cells = cells
        self.forbidden = [(pattern, census(pattern)) for pattern in forbidden]
        self.plans: dict[Census, tuple[list[int], list[list[Pattern]]]] = {}

    def exist(self, pattern: Pattern) -> bool:
        points = census(pattern)
        if points not in self.plans:
            self.plans[points] = self._plan(points)
        return self._extend(pattern, *self.plans[points])

    def _plan(self, points: Census) -> tuple[list[int], list[list[Pattern]]]:
        """Return the untouched cells that matter, and what to look for as they get their points."""
        completed = points.union([(cell, 0) for cell in self.cells])
        possible = [(other, its - points) for other, its in self.forbidden if its <= completed]
        missing = sorted({cell for _, lacking in possible for cell, _ in lacking})
        due: list[list[Pattern]] = [[] for _ in range(len(missing) + 1)]
        for other, lacking in possible:
            due[missing.index(max(lacking)[0]) + 1 if lacking else 0].append(other)
        return missing, due

    def _extend(self, pattern: Pattern, missing: list[int], due: list[list[Pattern]]) -> bool:
        for other in due[0]:
            if contains(pattern, other):
                return False
        if not missing:
            return True
        longer = extensions(pattern, missing[0], self.cells)
        return any(self._extend(each, missing[1:], due[1:]) for each in longer)


def have_same_members(
    cells: Mapping[int, Cell], first: Collection[Pattern], second: Collection[Pattern]
) -> bool:
    """Compare two ways to forbid patterns in the same cells, of which these have a point."""
    return not any(
        any(map(Completions(cells, forbidden).exist, set(others).difference(forbidden)))
        for forbidden, others in ((first, second), (second, first))
    )


# Grids


def tidied(cells: Mapping[int, Cell], forbidden: Iterable[Pattern]) -> tuple[Grid, list[int]]:
    """Number the columns, rows and cells from 0. Return the old number of each cell too."""
    columns, rows = (ranks(place[axis] for place in cells.values()) for axis in (0, 1))
    order = sorted(cells, key=cells.__getitem__)
    new = {cell: number for number, cell in enumerate(order)}
    patterns = [tuple([(new[cell], value) for cell, value in pattern]) for pattern in forbidden]
    places = tuple((columns[cells[cell][0]], rows[cells[cell][1]]) for cell in order)
    return Grid(places, tuple(sorted(patterns, key=lambda p: (len(p), p)))), order


def turned(grid: Grid, symmetry: str) -> tuple[Grid, list[int]]:
    """Return the image under a symmetry, and the old number of each of its cells."""

    def image(x: int, y: int) -> Cell:
        if "inverse" in symmetry:
            x, y = y, x
        return -x if "reverse" in symmetry else x, -y if "complement" in symmetry else y

    patterns = []
    for pattern in grid.forbidden:
        points = sorted((image(x, y), cell) for x, (cell, y) in enumerate(pattern))
        values = ranks(y for (_, y), _ in points)
        patterns.append(tuple([(cell, values[y]) for (_, y), cell in points]))
    return tidied({cell: image(*place) for cell, place in enumerate(grid.cells)}, patterns)


def one_cell(basis: Iterable[Sequence[int]]) -> Grid:
    """The patterns count from 0."""
    return tidied({0: (0, 0)}, (tuple((0, v) for v in pattern) for pattern in basis))[0]


def grid_of_class(basis: Iterable[Sequence[int]]) -> Grid:
    return tidied({0: (0, 0)}, minimal(one_cell(basis).forbidden))[0]


# The moves


class Placement(Move):
    """Take out the point that is furthest to one side, among some cells of one row or column.

    The members correspond one to one to the choices of a term and of one of its members.
    """

    def terms(self, grid: Grid) -> Iterator[Term]:
        for point, halves, origins, patterns in self.cuts(grid):
            assert point
            forbidden = {pattern: touched(pattern) for pattern in patterns}
            # The other cells keep a point in some half.
            others = set(range(len(grid.cells))) - {point.origin}
            for size in range(len(halves), -1, -1):
                for kept in map(set, combinations(range(len(halves)), size)):
                    if others.issubset(origins[half] for half in kept):
                        cells = {half: halves[half] for half in sorted(kept)}
                        inside = [pattern for pattern, its in forbidden.items() if its <= kept]
                        if Completions(cells, inside).exist(()):
                            yield Term(point, cells, origins, inside)

    def cuts(self, grid: Grid) -> Iterator[Term]:
        """Yield all the halves that are left, for each cell that the point may lie in."""
        side, among = self
        if len({grid.cells[cell][SIDES[side][0]] for cell in among}) != 1:
            raise ValueError("its move is no placement in one row or column")
        for holder in among:
            halves, origins = cut(grid, holder, side, among)
            forbidden = minimal(regridded(grid, holder, halves, origins))
            column, row = grid.cells[holder]
            point = Place(holder, 3 * column + 1, 3 * row + 1)
            yield Term(point, dict(enumerate(halves)), origins, forbidden)

    def marks(self, marked: tuple[int, ...], point: Place | None, inner: int) -> Iterable[int]:
        assert point
        return [inner + (point.origin in marked)]


def cut(grid: Grid, holder: int, side: str, among: Sequence[int]) -> tuple[list[Cell], list[int]]:
    """Return the halves that a point of ``holder`` leaves, and the old cell of each.

    Each line becomes three, of which the point takes the middle one.
    """
    axis, empty = SIDES[side]
    halves, origins = [], []
    for cell, place in enumerate(grid.cells):
        sides = [(0, 2) if place[k] == grid.cells[holder][k] else (0,) for k in (0, 1)]
        for shift in product(*sides):
            if not (cell in among and shift[axis] == empty):
                halves.append((3 * place[0] + shift[0], 3 * place[1] + shift[1]))
                origins.append(cell)
    return halves, origins


def regridded(
    grid: Grid, holder: int, halves: Sequence[Cell], origins: Sequence[int]
) -> Iterator[Pattern]:
    """Yield the patterns in the halves that give a forbidden one, with the point or without."""
    numbers = {half: number for number, half in enumerate(halves)}
    column, row = grid.cells[holder]

    @cache
    def half(cell: int, is_right: bool, is_above: bool) -> int | None:
        x, y = grid.cells[cell]
        is_right, is_above = is_right and x == column, is_above and y == row
        return numbers.get((3 * x + 2 * is_right, 3 * y + 2 * is_above))

    cells = dict(enumerate(grid.cells))
    for pattern in grid.forbidden:
        # What is left of the pattern, and the position and the value of the point.
        ways = [(pattern, x, y) for x, y in gaps(pattern, holder, cells)]
        ways += [(without(pattern, x), x, y) for x, (c, y) in enumerate(pattern) if c == holder]
        for rest, position, value in ways:
            points: Any = [(half(c, x >= position, y >= value), y) for x, (c, y) in enumerate(rest)]
            if None not in touched(points):
                yield tuple(points)


class Fusion(Move):
    """Put one cell in place of two *twins*. It has the number of the first, and is marked.

    The members correspond one to one to those of the term with a cut between two points of it.
    """

    def terms(self, grid: Grid) -> Iterator[Term]:
        if len(self.cells) != 2 or (axis := are_beside(grid, *self.cells)) is None:
            raise ValueError("it fuses cells that are no twins")
        (first, second), cells = self.cells, dict(enumerate(grid.cells))
        fused = [tuple((first if c == second else c, v) for c, v in p) for p in grid.forbidden]
        completions = Completions(self.filled(cells), grid.forbidden)
        for pattern, end in ((p, end) for p in fused for end in range(len(p) + 1)):
            moved = [
                (second if cell == first and (x, y)[axis] >= end else cell, y)
                for x, (cell, y) in enumerate(pattern)
            ]
            if completions.exist(tuple(moved)):
                raise ValueError("it fuses cells that are no twins")
        del cells[second]
        yield Term(None, cells, range(len(grid.cells)), minimal(fused))

    def allows(self, factors: int) -> bool:
        return factors == 1

    def inherited(self, marked: tuple[int, ...]) -> tuple[int, ...] | None:
        return self.cells[:1] if marked in ((), self.cells[:1], self.cells[1:]) else None

    def marks(self, marked: tuple[int, ...], point: Place | None, inner: int) -> Iterable[int]:
        return [some if marked else 0 for some in range(1, inner)]


def are_beside(grid: Grid, first: int, second: int) -> int | None:
    """Return the axis along which one follows the other, if each is alone in its line across."""
    for axis in (0, 1):
        a, b = grid.cells[first], grid.cells[second]
        lines = [cell[axis] for cell in grid.cells]
        is_next = a[axis] + 1 == b[axis] and a[1 - axis] == b[1 - axis]
        if is_next and lines.count(a[axis]) == lines.count(b[axis]) == 1:
            return axis
    return None


class LooseMove:
    """What the moves on a grid whose cells may be empty have in common."""

    __slots__ = ()

    def filled(self, cells: Mapping[int, Cell]) -> Mapping[int, Cell]:
        return {}


class LoosePlacement(LooseMove, Placement):
    """Either the cells of the move are all empty, or one of them holds the point."""

    def terms(self, grid: Grid) -> Iterator[Term]:
        whole = whole_term(grid)
        whole.forbidden.extend(((cell, 0),) for cell in self.cells)
        for point, cells, origins, forbidden in (whole, *self.cuts(grid)):
            if () not in forbidden:
                kept = {cell: cells[cell] for cell in cells if ((cell, 0),) not in forbidden}
                inside = [pattern for pattern in forbidden if touched(pattern) <= kept.keys()]
                yield Term(point, kept, origins, inside)


class LooseFusion(LooseMove, Fusion):
    """Here the cut may also come before all the points of the fused cell, or after them."""


class Unmarking(LooseMove, Move):
    """A grid with no mark is, at y = 1, the same grid with the cells of this move marked."""

    def terms(self, grid: Grid) -> Iterator[Term]:
        yield whole_term(grid)

    def allows(self, factors: int) -> bool:
        return factors == 1

    def inherited(self, marked: tuple[int, ...]) -> tuple[int, ...] | None:
        return None if marked or not self.cells else self.cells


def whole_term(grid: Grid) -> Term:
    return Term(None, dict(enumerate(grid.cells)), range(len(grid.cells)), list(grid.forbidden))


MOVES: dict[str, type[Move]] = {**dict.fromkeys(SIDES, Placement), FUSE: Fusion}
LOOSE_MOVES: dict[str, type[Move]] = {
    **dict.fromkeys(SIDES, LoosePlacement),
    FUSE: LooseFusion,
    UNMARK: Unmarking,
}


# Checking a specification


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def check_grid(grid: Grid) -> None:
    cells = grid.cells
    require(0 < len(set(cells)) == len(cells), "a grid has wrong cells")
    for pattern in grid.forbidden:
        values = sorted(value for _, value in pattern)
        require(values == list(range(len(pattern))), "a pattern is no permutation")
        for (a, low), (b, high) in combinations(pattern, 2):
            rise = (cells[b][1] - cells[a][1]) * (high - low)
            require(cells[a][0] <= cells[b][0] and rise >= 0, "a pattern leaves its cells")
    require(grid == tidied(dict(enumerate(cells)), grid.forbidden)[0], "a grid is not in order")


def half_at(place: Place, point: Place | None) -> tuple[int, bool, bool]:
    """A cell of a term is known by its origin, and by being right of and above the point."""
    if point is None:
        return place.origin, False, False
    return place.origin, place.column > point.column, place.row > point.row


def check_product(move: Move, term: Term, point: Place | None, factors: Sequence[Factor]) -> None:
    """Raise ``ValueError`` unless the factors, in their places, have the members of the term."""
    old = {cell: Place(term.origins[cell], *place) for cell, place in term.cells.items()}
    numbers = {half_at(place, term.point): cell for cell, place in old.items()}
    places = [place for factor in factors for place in factor.places]
    has_all = sorted(half_at(place, point) for place in places) == sorted(numbers)
    require(has_all, "a term or a factor is missing, or is too many")
    new = {numbers[half_at(place, point)]: place for place in places}

    # The factors may split a line of the term, but they keep the order of its lines.
    moved = [(old[cell], new[cell]) for cell in old]
    moved += [(term.point, point)] if term.point and point else []
    for ((a, new_a), (b, new_b)), axis in product(permutations(moved, 2), (1, 2)):
        require(a[axis] >= b[axis] or new_a[axis] < new_b[axis], "a cell is out of its place")

    # Each factor lies as in its own grid, and shares no line and no pattern with another.
    for axis in (1, 2):
        lines = [line for _, its in factors for line in {place[axis] for place in its}]
        require(len(lines) == len(set(lines)), "two factors share a row or a column")
    claimed: list[Pattern] = []
    for grid, its in factors:
        columns, rows = ranks(p.column for p in its), ranks(p.row for p in its)
        shape = tuple((columns[place.column], rows[place.row]) for place in its)
        require(shape == grid.cells, "the cells of a factor do not lie as those of its type")
        its_cells = [numbers[half_at(place, point)] for place in its]
        claimed += [tuple([(its_cells[c], v) for c, v in pattern]) for pattern in grid.forbidden]

    # To split a line is to forbid the pairs of points that it leaves no room for.
    cells = {cell: (place.column, place.row) for cell, place in new.items()}
    for pair in combinations(cells, 2):
        claimed += pairs_in(term.cells, *pair) - pairs_in(cells, *pair)
    is_equal = have_same_members(move.filled(term.cells), term.forbidden, claimed)
    require(is_equal, "a term does not have the members of its factors")


def check_rule(types: Sequence[Type | Loose], rule: Type) -> Iterator[Term]:
    """Derive the rule of a type again, term by term. Raise ``ValueError`` where it differs."""
    grid, marked, move, summands = rule
    check_grid(grid)
    require(len(set(move.cells)) == len(move.cells), "its move names a cell twice")
    require(set(move.cells) <= set(range(len(grid.cells))), "its move names a cell that it lacks")
    if (inherited := move.inherited(marked)) is None:
        raise ValueError("its move does not allow its mark")
    image_of = cache(lambda its, symmetry: turned(types[its].grid, symmetry))
    for term, summand in zip_longest(move.terms(grid), summands):
        require(term, "it has a term too many")
        require(summand, "a term is missing")
        point, parts = summand
        is_alike = (point and point.origin) == (term.point and term.point.origin)
        require(is_alike, "a term has its point in the wrong cell")
        require(move.allows(len(parts)), "its move does not allow so many factors")
        factors = []
        for its, symmetry, places in parts:
            image, order = image_of(its, symmetry)
            factors.append(Factor(image, tuple(places[cell] for cell in order)))
            its_mark = tuple(c for c, place in enumerate(places) if place.origin in inherited)
            require(types[its].marked == its_mark, f"a factor does not have the mark of type {its}")
        check_product(move, term, point, factors)
        yield term


def check(basis: Iterable[Sequence[int]], proof: Proof) -> Iterator[Term]:
    """Yield each term once it is checked. Raise ``ValueError`` if that is no proof."""
    types = types_of(proof)
    if not types or types[0].marked or types[0].grid != grid_of_class(basis):
        raise ValueError("type 0 is not the class")
    if isinstance(proof, Reversed):
        check_directions(proof)
    for number, rule in moves_of(proof):
        try:
            yield from check_rule(types, rule)
        except ValueError as error:
            raise ValueError(f"the rule of type {number} is false: {error}") from None


def types_of(proof: Proof) -> Sequence[Type | Loose]:
    return proof.types if isinstance(proof, Reversed) else proof


def moves_of(proof: Proof) -> list[tuple[int, Type]]:
    """Return each move that is to be checked, with the number of its type."""
    if not isinstance(proof, Reversed):
        return list(enumerate(proof))
    return [
        (left[0], Type(*proof.types[left[0]], move, summands))
        for _, left, move, summands in proof.rules
        if move
    ]


def counts(types: Sequence[Type], last: int) -> list[int]:
    """Return the numbers of members of type 0, of sizes 0 to ``last``."""
    # For some types and a size: the tuples of their members, by the number of marked points.
    known: dict[tuple[tuple[int, ...], int], Counter[int]] = {}

    def tuples(numbers: tuple[int, ...], size: int) -> Counter[int]:
        if size < len(numbers) or not numbers:
            return Counter([0] if size == len(numbers) == 0 else [])
        if (numbers, size) not in known:
            found = members(types[numbers[0]], size) if len(numbers) == 1 else split(numbers, size)
            known[numbers, size] = found
        return known[numbers, size]

    def split(numbers: tuple[int, ...], size: int) -> Counter[int]:
        found: Counter[int] = Counter()
        for share in range(1, size):
            firsts, others = tuples(numbers[:1], share), tuples(numbers[1:], size - share)
            for (j, a), (k, b) in product(firsts.items(), others.items()):
                found[j + k] += a * b
        return found

    def members(its: Type, size: int) -> Counter[int]:
        found: Counter[int] = Counter()
        for point, parts in its.summands:
            numbers = tuple(sorted(part.type for part in parts))
            for k, count in tuples(numbers, size - bool(point)).items():
                for marks in its.move.marks(its.marked, point, k):
                    found[marks] += count
        return found

    # Size by size, so that the recursion stays shallow.
    for size, number in product(range(last + 1), range(len(types))):
        tuples((number,), size)
    return [tuples((0,), size)[0] for size in range(last + 1)]


# Reversed rules


def product_of(summand: Summand) -> Unknown:
    return tuple(sorted(part.type for part in summand.parts))


def is_marked(proof: Reversed, unknown: Unknown) -> bool:
    return any(proof.types[number].marked for number in unknown)


def linear_form(proof: Reversed, rule: Rule) -> Linear:
    """Return the terms of a placement, less its left side."""
    form: Linear = defaultdict(Counter, {rule.left: Counter({(0, 0): -1})})
    marked = proof.types[rule.left[0]].marked
    for summand in rule.summands:
        powers = (1, int(summand.point.origin in marked)) if summand.point else (0, 0)
        form[product_of(summand)][powers] += 1
    return dict(form)


def divisor_of(rule: Rule) -> Unknown:
    return rule.left[1:] if rule.gives == rule.left[:1] else rule.left[:1]


def gains(proof: Reversed, rule: Rule) -> dict[Unknown, int]:
    """Return the unknowns that a rule uses, and how many more terms it gives than it has of each.

    Raise ``ValueError`` if it cannot be solved for what it claims to give.
    """
    gives, left, move, summands = rule
    if move and move.name in (FUSE, UNMARK):
        require(gives == left, f"it uses the move '{move.name}' backwards")
        return {product_of(summand): 0 for summand in summands}
    require(is_marked(proof, gives) == is_marked(proof, left), "it gains or loses a mark")
    if not move:
        first, others = left[:1], left[1:]
        if gives == left:
            return {first: 0, others: 0}
        require(others and gives in (first, others), "it gives no factor of its product")
        is_unit = all(() not in proof.types[its].grid.forbidden for its in divisor_of(rule))
        require(is_unit, "it divides by a series with no constant term")
        return {left: 0, divisor_of(rule): 0}
    form = linear_form(proof, rule)
    powers = {unknown: min(factor)[0] for unknown, factor in form.items()}
    require(gives in form and form[gives][min(form[gives])], "it does not hold what it gives")
    return {other: powers[other] - powers[gives] for other in form if other not in ((), gives)}


def needed_rules(proof: Reversed) -> dict[Unknown, Rule]:
    """Return the rule of the class, and that of each unknown that those so far use."""
    given = {rule.gives: rule for rule in proof.rules}
    require(len(given) == len(proof.rules), "two rules give the same series")
    found: dict[Unknown, Rule] = {}
    queue: list[Unknown] = [(0,)]
    for unknown in queue:
        if unknown not in found:
            require(unknown in given or len(unknown) > 1, f"no rule gives the types {unknown}")
            found[unknown] = given.get(unknown, Rule(unknown, unknown))
            queue += gains(proof, found[unknown])
    return found


def schedule(proof: Reversed) -> tuple[int, dict[Unknown, int]]:
    """Return a period, and a start for each unknown: its term n is due at start + n * period.

    Every term is then due later than those that it needs. Such starts exist just if every cycle of
    rules gains a term. They are the least distances from the class, by Bellman and Ford.
    """
    uses = {unknown: gains(proof, rule) for unknown, rule in needed_rules(proof).items()}
    period = len(uses) + 1
    starts: dict[Unknown, int] = {(0,): 0}
    for _ in range(period):
        before = dict(starts)
        for unknown, used in uses.items():
            for other, gain in used.items():
                latest = starts[unknown] + gain * period - 1
                starts[other] = min(latest, starts.get(other, latest))
        if starts == before:
            return period, starts
    raise ValueError("a cycle of its rules gains no term")


def terms_due(proof: Reversed, last: int) -> list[tuple[Unknown, int]]:
    """Return unknowns and sizes, in their order, until every unknown has reached size ``last``."""
    period, starts = schedule(proof)
    end = last * period + max(starts.values())
    due = [
        (time, unknown, size)
        for unknown, start in starts.items()
        for size, time in enumerate(range(start, end + 1, period))
    ]
    return [(unknown, size) for _, unknown, size in sorted(due)]


def check_directions(proof: Reversed) -> None:
    """Raise ``ValueError`` unless the rules, if they are true, determine every count."""
    for number, rule in enumerate(proof.rules):
        try:
            require(len(rule.left) == 1 or not rule.move, "its move is on a product")
            gains(proof, rule)
        except ValueError as error:
            raise ValueError(f"rule {number} cannot be solved: {error}") from None
    schedule(proof)
    for grid, _ in proof.types:
        check_grid(grid)


class Solver:
    """The terms of the unknowns, at y = 1 and at y = ``base``.

    The digits of the second kind are the coefficients of the powers of y.
    """

    def __init__(self, proof: Reversed, base: Any) -> None:
        self.proof, self.base, self.rules = proof, base, needed_rules(proof)
        self.forms = {
            unknown: linear_form(proof, rule)
            for unknown, rule in self.rules.items()
            if rule.move and rule.move.name in SIDES
        }
        self.at_one: dict[Unknown, list[Any]] = {unknown: [] for unknown in self.rules}
        self.at_base = {u: [] if is_marked(proof, u) else self.at_one[u] for u in self.rules}

    def run(self, last: int) -> Iterator[tuple[Unknown, int]]:
        """Yield each term before finding it. Raise ``OverflowError`` if the base is too small."""
        for unknown, size in terms_due(self.proof, last):
            yield unknown, size
            self.at_one[unknown].append(self._term(unknown, size, self.at_one, self.base**0))
            if self.at_base[unknown] is not self.at_one[unknown]:
                self.at_base[unknown].append(self._term(unknown, size, self.at_base, self.base))

    def _term(self, unknown: Unknown, size: int, table: Mapping[Unknown, list[Any]], y: Any) -> Any:
        _, left, move, summands = rule = self.rules[unknown]
        if not move and unknown == left:
            return sum(map(mul, table[left[:1]], table[left[1:]][size::-1]))
        if not move:
            # The divisor begins with 1.
            return table[left][size] - sum(
                map(mul, table[unknown], table[divisor_of(rule)][size:0:-1])
            )
        if move.name == UNMARK:
            return self.at_one[product_of(summands[0])][size]
        if move.name == FUSE:
            fused, base = product_of(summands[0]), self.base
            if (size + 1) * self.at_one[fused][size] >= base - 1:
                raise OverflowError("the base is too small")
            cuts = (base * self.at_base[fused][size] - self.at_one[fused][size]) // (base - 1)
            # Casting out nines gives the sum of the digits.
            return cuts if y == base else cuts % (base - 1)
        form, total, own = self.forms[unknown], 0, 0
        lowest = min(form[unknown])[0]
        for other, factor in form.items():
            for (of_x, of_y), times in factor.items():
                if (other, of_x) == (unknown, lowest):
                    own += times * y**of_y
                elif (index := size + lowest - of_x) >= 0:
                    total -= times * y**of_y * (table[other][index] if other else int(index == 0))
        return total // own


def counts_by_reversed(proof: Reversed, last: int) -> list[int]:
    """Return the numbers of members of type 0, of sizes 0 to ``last``."""
    base = 16 ** (last + 4)
    while True:
        solver = Solver(proof, base)
        try:
            list(solver.run(last))
        except OverflowError:
            base *= base
        else:
            return solver.at_one[0,][: last + 1]


# A proof as JSON. There the cells, columns, rows and values count from 1.


def to_record(basis: Iterable[Sequence[int]], proof: Proof) -> dict[str, Any]:
    def up(numbers: Iterable[int]) -> list[int]:
        return [number + 1 for number in numbers]

    def term(summand: Summand) -> dict[str, Any]:
        factors = [
            {"type": part.type, "symmetry": part.symmetry, "places": list(map(up, part.places))}
            for part in summand.parts
        ]
        return {"point": summand.point and up(summand.point), "factors": factors}

    def grid(its: Type | Loose) -> dict[str, Any]:
        return {
            "cells": list(map(up, its.grid.cells)),
            "forbidden": [list(map(up, pattern)) for pattern in its.grid.forbidden],
            "marked": up(its.marked),
        }

    def move(its: Type | Rule) -> dict[str, Any]:
        name, cells = its.move or (DIVIDE, ())
        return {"move": {"name": name, "cells": up(cells)}, "terms": list(map(term, its.summands))}

    patterns = list(map(up, basis))
    if not isinstance(proof, Reversed):
        types = [{**grid(its), **move(its)} for its in proof]
        return {"format": JSON_FORMAT, "basis": patterns, "types": types}
    types = list(map(grid, proof.types))
    rules = [{"gives": list(r.gives), "left": list(r.left), **move(r)} for r in proof.rules]
    return {"format": REVERSED_FORMAT, "basis": patterns, "types": types, "rules": rules}


def from_record(record: Any) -> tuple[list[tuple[int, ...]], tuple[Type, ...] | Reversed]:
    """Return the basis and the proof. Raise ``ValueError`` if they are not well formed."""

    def each(read: Callable[[Any], Any], entries: Any) -> Any:
        require(type(entries) is list, f"{entries!r:.40} is no list")
        return tuple(map(read, entries))

    def down(numbers: Any, length: int | None = None) -> Any:
        is_counted = all(each(lambda n: type(n) is int and n > 0, numbers))
        require(is_counted, f"{numbers!r:.40} does not count from 1")
        require(length in (None, len(numbers)), f"{numbers!r:.40} is not {length} numbers")
        return tuple(number - 1 for number in numbers)

    def pairs(entries: Any) -> Any:
        return each(lambda pair: down(pair, 2), entries)

    def place(numbers: Any) -> Place:
        return Place(*down(numbers, 3))

    def type_number(number: Any) -> Any:
        is_type = type(number) is int and 0 <= number < len(record["types"])
        require(is_type, f"there is no type {number!r:.40}")
        return number

    def part(factor: Any) -> Part:
        number, symmetry = type_number(factor["type"]), factor["symmetry"]
        places = each(place, factor["places"])
        require(symmetry in SYMMETRIES, f"there is no symmetry {symmetry!r:.40}")
        require(len(places) == len(record["types"][number]["cells"]), "a cell has no place")
        return Part(number, symmetry, places)

    def summand(term: Any) -> Summand:
        point = None if term["point"] is None else place(term["point"])
        return Summand(point, each(part, term["factors"]))

    def loose(its: Any) -> Loose:
        cells, marked = pairs(its["cells"]), down(its["marked"])
        grid = Grid(cells, each(pairs, its["forbidden"]))
        check_grid(grid)
        require(set(marked) <= set(range(len(cells))), "a grid marks a cell that it lacks")
        return Loose(grid, marked)

    def move(its: Any, kinds: Mapping[str, type[Move]]) -> tuple[Move, tuple[Summand, ...]]:
        name = its["move"]["name"]
        require(name in list(kinds), f"there is no move {name!r:.40}")
        return kinds[name](name, down(its["move"]["cells"])), each(summand, its["terms"])

    def read(its: Any) -> Type:
        return Type(*loose(its), *move(its, MOVES))

    def rule(its: Any) -> Rule:
        gives, left = (tuple(sorted(each(type_number, its[key]))) for key in ("gives", "left"))
        require(gives and left, "a rule names no type")
        if its["move"]["name"] == DIVIDE:
            require(gives != left, "a division gives its own product")
            return Rule(gives, left)
        return Rule(gives, left, *move(its, LOOSE_MOVES))

    try:
        is_known = record["format"] in (JSON_FORMAT, REVERSED_FORMAT)
        require(is_known, "its format is not that of this file")
        basis = list(each(down, record["basis"]))
        check_grid(one_cell(basis))
        if record["format"] == REVERSED_FORMAT:
            return basis, Reversed(each(loose, record["types"]), each(rule, record["rules"]))
        return basis, each(read, record["types"])
    except (KeyError, IndexError, TypeError) as error:
        raise ValueError(f"it is not the JSON of a grid specification ({error!r})") from None


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        description="Check a grid specification, and print the counts of its class.",
        epilog="The exit status is 0 if the proof is correct, and 1 if it is rejected.",
    )
    parser.add_argument("proof", help="a JSON file, from sage-simplefin or to_json()")
    parser.add_argument("size", nargs="?", type=int, default=12, help="of the last count (12)")
    options = parser.parse_args(arguments)
    if options.size < 0:
        parser.error("the size must not be negative")
    try:
        with open(options.proof, "rb") as file:
            record = json.load(file)
        # The command line puts it among its other answers.
        if isinstance(record, dict):
            record = record.get("grid_specification", record)
        basis, proof = from_record(record)
        terms = sum(1 for _ in check(basis, proof))
    except (OSError, ValueError, RecursionError) as error:
        print(f"{options.proof} is rejected: {error}", file=sys.stderr)
        return 1
    empty = "\N{GREEK SMALL LETTER EPSILON}"
    name = ", ".join(" ".join(str(value + 1) for value in pattern) or empty for pattern in basis)
    types = len(types_of(proof))
    print(f"Av({name}): the proof is correct, with {types} types and {terms} terms")
    if isinstance(proof, Reversed):
        found = counts_by_reversed(proof, options.size)
    else:
        found = [int(all(basis)), *counts(proof, options.size)[1:]]
    print("counts from size 0:", ", ".join(map(str, found)))
    return 0


if __name__ == "__main__":
    # Not every terminal has the name of the empty permutation.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(main(sys.argv[1:]))
