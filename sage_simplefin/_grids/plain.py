"""Check a grid specification, and print the counts of its class:

    python check.py proof.json [size]

This file needs only the standard library. It derives every rule again from the definitions.

A *grid* is some cells, each with a column and a row, and some forbidden gridded patterns. Its
members are the gridded permutations that avoid those patterns and have a point in every cell. A
*move* writes the members of a grid as a sum of products of grids. See ``place`` and ``fuse``.
A specification gives each of its *types* a move, all of whose factors are types again. A
placement takes out a point and a fusion takes out a cell, so these rules determine the counts.
"""

from __future__ import annotations

import json
import sys
from collections import Counter
from functools import cache, lru_cache
from itertools import combinations, combinations_with_replacement, product
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping, Sequence

    # A column and a row.
    Cell = tuple[int, int]
    # From left to right, the number of the cell of each point, and its value from 0.
    Pattern = tuple[tuple[int, int], ...]
    # See ``census``.
    Census = frozenset[tuple[int, int]]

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
FUSE = "fuse"
# More than the cells of any line, so that it can be split without meeting the next.
STEP = 100
JSON_FORMAT = 1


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
    # A fusion takes out no point.
    point: Place | None
    factors: list[Factor]


class Move(NamedTuple):
    # A side, with the cells among which the point lies; or ``FUSE``, with two twins.
    name: str
    cells: tuple[int, ...]


class Part(NamedTuple):
    """A factor, as a symmetric image of a type. Each cell of that type has a place."""

    type: int
    symmetry: str
    places: tuple[Place, ...]


class Summand(NamedTuple):
    point: Place | None
    parts: tuple[Part, ...]


class Type(NamedTuple):
    """A grid, the cells whose points y counts, and its rule. Type 0 is the class."""

    grid: Grid
    marked: tuple[int, ...]
    move: Move
    summands: tuple[Summand, ...]


# Gridded patterns


def ranks(values: Iterable[Any]) -> dict[Any, int]:
    return {value: rank for rank, value in enumerate(sorted(set(values)))}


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
        if not any(contains(pattern, other) for other, its in kept.items() if its <= points):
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


# Simplifying a term


def linked(cells: Iterable[int], links: Iterable[Iterable[int]]) -> list[set[int]]:
    """Return the connected parts."""
    parts = [{cell} for cell in cells]
    for link in map(set, links):
        joined = [part for part in parts if part & link]
        if len(joined) > 1:
            parts = [part for part in parts if not part & link] + [set().union(*joined)]
    return sorted(parts, key=min)


def touched(pattern: Pattern) -> set[int]:
    return {cell for cell, _ in pattern}


def line_mates(cells: Mapping[int, Cell]) -> list[tuple[int, int]]:
    """Return the pairs of cells that share a column or a row, and each cell with itself."""
    pairs = combinations_with_replacement(sorted(cells), 2)
    return [(a, b) for a, b in pairs if cells[a][0] == cells[b][0] or cells[a][1] == cells[b][1]]


def pairs_in(cells: Mapping[int, Cell], a: int, b: int) -> set[Pattern]:
    return set(extensions(((a, 0),), b, cells))


def split_lines(cells: Mapping[int, Cell], allowed: Iterable[Pattern]) -> dict[int, Cell]:
    """Cut each column and row wherever the ``allowed`` pairs put some cells before all the rest.

    A cell moves on by the number of the cells of its line that cannot come after it, even by way
    of others. So cells stay together just if each can come after the other in that sense.
    """
    moved = {cell: list(place) for cell, place in cells.items()}
    for axis in (0, 1):
        # The cells of its line that may have a point after one of its own.
        later = {cell: {cell} for cell in cells}
        for pair in allowed:
            (first, _), (second, _) = sorted(pair, key=lambda point: point[1]) if axis else pair
            if cells[first][axis] == cells[second][axis]:
                later[first].add(second)
        for middle, cell in product(cells, cells):
            if middle in later[cell]:
                later[cell] |= later[middle]
        for cell, place in cells.items():
            line = {other for other in cells if cells[other][axis] == place[axis]}
            moved[cell][axis] = STEP * place[axis] + len(line - later[cell])
    return {cell: (column, row) for cell, (column, row) in moved.items()}


def simplified(
    cells: Mapping[int, Cell], forbidden: Iterable[Pattern], origins: Sequence[int]
) -> list[Factor] | None:
    """Return the grids whose product has the same members, or ``None`` if there is no member.

    The forbidden patterns must contain no other. Whatever is forbidden here is not completable.
    """
    forbidden = list(forbidden)
    completions = Completions(cells, forbidden)
    if not completions.exist(()):
        return None
    pairs = [pair for a, b in line_mates(cells) for pair in pairs_in(cells, a, b)]
    barred = [pair for pair in pairs if not completions.exist(pair)]
    cells = split_lines(cells, [pair for pair in pairs if pair not in barred])
    # A barred pair whose line was split needs no mention: there is no such pair any more.
    possible = {pair for a, b in line_mates(cells) for pair in pairs_in(cells, a, b)}
    pending = [old for old in forbidden if not any(contains(old, pair) for pair in barred)]
    pending += possible.intersection(barred)
    completions = Completions(cells, pending)
    # A part of one of these contains no forbidden pattern. So it is a member if it fills the cells.
    is_barred = cache(lambda part: len(touched(part)) < len(cells) and not completions.exist(part))
    needed, seen = [], set(pending)
    while pending:
        pattern = pending.pop()
        shorter = set(filter(is_barred, (without(pattern, k) for k in range(len(pattern)))))
        if not shorter:
            needed.append(pattern)
        pending += shorter - seen
        seen |= shorter
    factors = []
    for part in linked(cells, [*line_mates(cells), *map(touched, needed)]):
        inside = [pattern for pattern in needed if pattern[0][0] in part]
        grid, order = tidied({cell: cells[cell] for cell in part}, inside)
        factors.append(Factor(grid, tuple(Place(origins[cell], *cells[cell]) for cell in order)))
    return factors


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


# The moves


def place(grid: Grid, side: str, among: Sequence[int]) -> Iterator[Term]:
    """Take out the point that is furthest to one side, among some cells of one row or column.

    The members correspond one to one to the choices of a term and of a member of each factor.
    """
    for holder in among:
        halves, origins = cut(grid, holder, side, among)
        forbidden = {p: touched(p) for p in minimal(regridded(grid, holder, halves, origins))}
        column, row = grid.cells[holder]
        point = Place(holder, STEP * (3 * column + 1), STEP * (3 * row + 1))
        # The other cells keep a point in some half.
        others = set(range(len(grid.cells))) - {holder}
        for size in range(len(halves), -1, -1):
            for kept in map(set, combinations(range(len(halves)), size)):
                if others.issubset(origins[half] for half in kept):
                    inside = [pattern for pattern, its in forbidden.items() if its <= kept]
                    factors = simplified({half: halves[half] for half in kept}, inside, origins)
                    if factors is not None:
                        yield Term(point, factors)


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


def are_beside(grid: Grid, first: int, second: int) -> int | None:
    """Return the axis along which one follows the other, if each is alone in its line across."""
    for axis in (0, 1):
        a, b = grid.cells[first], grid.cells[second]
        lines = [cell[axis] for cell in grid.cells]
        is_next = a[axis] + 1 == b[axis] and a[1 - axis] == b[1 - axis]
        if is_next and lines.count(a[axis]) == lines.count(b[axis]) == 1:
            return axis
    return None


def fuse(grid: Grid, first: int, second: int) -> Factor | None:
    """Return the grid with one cell in place of two *twins*, or ``None`` if they are none.

    The members correspond one to one to its members with a cut between two points of that cell.
    """
    axis = are_beside(grid, first, second)
    if axis is None:
        return None
    cells = dict(enumerate(grid.cells))
    fused = minimal(tuple((first if c == second else c, v) for c, v in p) for p in grid.forbidden)
    completions = Completions(cells, grid.forbidden)
    for pattern, end in ((p, end) for p in fused for end in range(len(p) + 1)):
        moved = [
            (second if cell == first and (x, y)[axis] >= end else cell, y)
            for x, (cell, y) in enumerate(pattern)
        ]
        if completions.exist(tuple(moved)):
            return None
    del cells[second]
    factors = simplified(cells, fused, range(len(grid.cells)))
    return factors[0] if factors and len(factors) == 1 else None


def terms_of(grid: Grid, move: Move) -> Iterator[Term]:
    """Raise ``ValueError`` if the grid has no such move."""
    cells = move.cells
    if not cells or len(set(cells)) < len(cells) or not set(cells) <= set(range(len(grid.cells))):
        raise ValueError("its move names cells that it does not have")
    if move.name == FUSE:
        if len(cells) != 2 or not (fused := fuse(grid, *cells)):
            raise ValueError("it fuses cells that are no twins")
        return iter([Term(None, [fused])])
    if move.name not in SIDES or len({grid.cells[c][SIDES[move.name][0]] for c in cells}) > 1:
        raise ValueError("its move is no placement in one row or column")
    return place(grid, move.name, cells)


# Checking a specification


def one_cell(basis: Iterable[Sequence[int]]) -> Grid:
    """The patterns count from 0."""
    return tidied({0: (0, 0)}, (tuple((0, v) for v in pattern) for pattern in basis))[0]


def grid_of_class(basis: Iterable[Sequence[int]]) -> Grid:
    return tidied({0: (0, 0)}, minimal(one_cell(basis).forbidden))[0]


def have_same_members(first: Grid, second: Grid) -> bool:
    def lies_in(grid: Grid, other: Grid) -> bool:
        completions = Completions(dict(enumerate(grid.cells)), grid.forbidden)
        return not any(map(completions.exist, set(other.forbidden) - set(grid.forbidden)))

    return first.cells == second.cells and lies_in(first, second) and lies_in(second, first)


def renumbering(point: Place | None, places: Iterable[Iterable[Place]]) -> dict[Place, Place]:
    """Number the columns and the rows of a term from 0."""
    used = [place for some in places for place in some] + ([point] if point else [])
    columns, rows = ranks(p.column for p in used), ranks(p.row for p in used)
    return {p: Place(p.origin, columns[p.column], rows[p.row]) for p in used}


def check_rule(types: Sequence[Type], number: int) -> Iterator[Term]:
    """Derive the rule of a type again, term by term. Raise ``ValueError`` where it differs."""
    grid, marked, move, summands = types[number]
    # The factors inherit the mark. A fusion marks its new cell, which takes the first number.
    inherited = marked
    if move.name == FUSE:
        if len(marked) > 1 or not set(marked) <= set(move.cells):
            raise ValueError("it fuses, and marks more than one twin")
        inherited = move.cells[:1]
    claimed = iter(summands)
    for term in terms_of(grid, move):
        summand = next(claimed, None)
        new = renumbering(term.point, (factor.places for factor in term.factors))
        if summand is None or summand.point != (term.point and new[term.point]):
            raise ValueError("a term is missing")
        factors = {tuple(new[p] for p in factor.places): factor.grid for factor in term.factors}
        for part in summand.parts:
            its = types[part.type]
            image, order = turned(its.grid, part.symmetry)
            derived = factors.pop(tuple(part.places[cell] for cell in order), None)
            if derived is None:
                raise ValueError("the cells of a factor do not lie where its move puts them")
            if not have_same_members(derived, image):
                raise ValueError(f"a factor does not have the members of type {part.type}")
            if its.marked != tuple(c for c, p in enumerate(part.places) if p.origin in inherited):
                raise ValueError(f"a factor does not have the mark of type {part.type}")
        if factors:
            raise ValueError("a factor is missing")
        yield term
    if next(claimed, None):
        raise ValueError("it has a term too many")


def check(basis: Iterable[Sequence[int]], types: Sequence[Type]) -> Iterator[Term]:
    """Yield each term once it is checked. Raise ``ValueError`` if the types are no proof."""
    if not types or types[0].marked or types[0].grid != grid_of_class(basis):
        raise ValueError("type 0 is not the class")
    for number in range(len(types)):
        try:
            yield from check_rule(types, number)
        except ValueError as error:
            raise ValueError(f"the rule of type {number} is false: {error}") from None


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
                if point:
                    found[k + (point.origin in its.marked)] += count
                else:
                    # The k points of the fused cell are cut in two, and a twin gets some.
                    for some in range(1, k):
                        found[some if its.marked else 0] += count
        return found

    # Size by size, so that the recursion stays shallow.
    for size, number in product(range(last + 1), range(len(types))):
        tuples((number,), size)
    return [tuples((0,), size)[0] for size in range(last + 1)]


# A specification as JSON. There the cells, columns, rows and values count from 1.


def to_record(basis: Iterable[Sequence[int]], types: Sequence[Type]) -> dict[str, Any]:
    def up(numbers: Iterable[int]) -> list[int]:
        return [number + 1 for number in numbers]

    def term(summand: Summand) -> dict[str, Any]:
        factors = [
            {"type": part.type, "symmetry": part.symmetry, "places": list(map(up, part.places))}
            for part in summand.parts
        ]
        return {"point": summand.point and up(summand.point), "factors": factors}

    written = [
        {
            "cells": list(map(up, grid.cells)),
            "forbidden": [list(map(up, pattern)) for pattern in grid.forbidden],
            "marked": up(marked),
            "move": {"name": move.name, "cells": up(move.cells)},
            "terms": list(map(term, summands)),
        }
        for grid, marked, move, summands in types
    ]
    return {"format": JSON_FORMAT, "basis": list(map(up, basis)), "types": written}


def from_record(record: Any) -> tuple[list[tuple[int, ...]], tuple[Type, ...]]:
    """Return the basis and the types. Raise ``ValueError`` if they are not well formed."""

    def require(condition: object, fault: str) -> None:
        if not condition:
            raise ValueError(fault)

    def down(numbers: Any) -> Any:
        require(all(type(n) is int and n > 0 for n in numbers), f"{numbers} does not count from 1")
        return tuple(number - 1 for number in numbers)

    def permutation(values: tuple[int, ...]) -> tuple[int, ...]:
        require(sorted(values) == list(range(len(values))), "a pattern is no permutation")
        return values

    def part(factor: Any) -> Part:
        number, places = factor["type"], tuple(Place(*down(p)) for p in factor["places"])
        require(number in range(len(record["types"])), f"there is no type {number}")
        require(factor["symmetry"] in SYMMETRIES, f"there is no symmetry {factor['symmetry']}")
        require(len(places) == len(record["types"][number]["cells"]), "a cell has no place")
        return Part(number, factor["symmetry"], places)

    def read(its: Any) -> Type:
        cells = tuple(map(down, its["cells"]))
        grid = Grid(cells, tuple(tuple(map(down, pattern)) for pattern in its["forbidden"]))
        require(0 < len(set(cells)) == len(cells) < STEP // 2, "a grid has wrong cells")
        for pattern in grid.forbidden:
            permutation(tuple(value for _, value in pattern))
            for (a, low), (b, high) in combinations(pattern, 2):
                rise = (cells[b][1] - cells[a][1]) * (high - low)
                require(cells[a][0] <= cells[b][0] and rise >= 0, "a pattern leaves its cells")
        require(grid == turned(grid, "identity")[0], "a grid is not in order")
        summands = tuple(
            Summand(
                term["point"] and Place(*down(term["point"])), tuple(map(part, term["factors"]))
            )
            for term in its["terms"]
        )
        move = Move(its["move"]["name"], down(its["move"]["cells"]))
        return Type(grid, down(its["marked"]), move, summands)

    try:
        require(record["format"] == JSON_FORMAT, "its format is not that of this file")
        return [permutation(down(p)) for p in record["basis"]], tuple(map(read, record["types"]))
    except (KeyError, IndexError, TypeError) as error:
        raise ValueError(f"it is not the JSON of a grid specification ({error!r})") from None


def main(arguments: Sequence[str]) -> int:
    if len(arguments) not in (1, 2) or not all(map(str.isdecimal, arguments[1:])):
        print("usage: python check.py proof.json [size]", file=sys.stderr)
        return 2
    last = int(arguments[1]) if arguments[1:] else 12
    try:
        with open(arguments[0], "rb") as file:
            record = json.load(file)
        # The command line puts it among its other answers.
        if isinstance(record, dict):
            record = record.get("grid_specification", record)
        basis, types = from_record(record)
        terms = sum(1 for _ in check(basis, types))
    except (OSError, ValueError) as error:
        print(f"{arguments[0]} is rejected: {error}", file=sys.stderr)
        return 1
    name = ", ".join(" ".join(str(value + 1) for value in pattern) for pattern in basis)
    print(f"Av({name}): the proof is correct, with {len(types)} types and {terms} terms")
    print("counts from size 0:", ", ".join(map(str, [int(all(basis)), *counts(types, last)[1:]])))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
