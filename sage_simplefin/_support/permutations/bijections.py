"""The bijections behind the exchange of a monotone first summand, and behind chains of those."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Sequence

from ..work.reports import report
from .basics import Perm, apply_symmetry, standardize
from .containment import contains
from .exchanges import MONOTONE, Link

_STAGE = "exchanging a summand"


def carried(member: Perm, links: Sequence[Link]) -> Perm:
    """Take a member along a chain of single patterns, with symmetries and monotone exchanges."""
    for link in links:
        if link.reason == MONOTONE:
            (pattern,) = link.basis
            member = exchanged(member, standardize(pattern[len(link.new) :]))
        else:
            member = apply_symmetry(link.reason, member)
    return member


def exchanged(perm: Perm, tail: Perm) -> Perm:
    """An involution. For each k, it takes Av(12…k ⊕ tail) to Av(k…21 ⊕ tail)."""
    heights = _board(perm, tail)
    inside = {value for value, height in zip(perm, heights) if value < height}
    # Along the border of the board, a column inserts its value, and a row takes its value out.
    steps = [
        (place, value)
        for place, value in _border(heights)
        if (value in inside if place is None else perm[place] in inside)
    ]
    tableau: list[list[int]] = []
    # The column of the cell that each step adds or removes. It is a row of the transposed shape.
    columns = []
    for place, value in steps:
        report(_STAGE, len(tableau) // 5)
        if place is None:
            row = next(row for row in tableau if row and row[-1] == value)
            row.pop()
            columns.append(len(row))
        else:
            columns.append(_insert(tableau, perm[place]))
    image, tableau = list(perm), [[] for _ in perm]
    for (place, value), row_number in zip(reversed(steps), reversed(columns)):
        report(_STAGE, row_number // 5)
        if place is None:
            tableau[row_number].append(value)
        else:
            image[place] = bump_out(tableau, row_number)
    return tuple(image)


def _board(perm: Perm, tail: Perm) -> list[int]:
    """Return for each column how many of its cells have the tail above them and on their right."""
    rising = next((place for place, value in enumerate(tail) if place != value), len(tail))
    rest, heights, height = standardize(tail[rising:]), [], len(perm)
    for place in range(len(perm)):
        report(_STAGE, len(perm) // 5)
        while rest and height and not contains(_upper_right(perm, place, height), rest):
            height -= 1
        heights.append(height)
    # Each point of the rising start must lie in the board of those after it.
    for _ in range(rising):
        highest = 0
        for place in reversed(range(len(perm))):
            heights[place], is_inside = highest, perm[place] < heights[place]
            highest = max(highest, perm[place] * is_inside)
    return heights


def _upper_right(perm: Perm, place: int, least: int) -> Perm:
    return standardize([value for value in perm[place + 1 :] if value >= least])


def _border(heights: Sequence[int]) -> Iterator[tuple[int | None, int]]:
    """Yield from the top left each column, as its place, and each row, as ``None`` and a value."""
    for place, (height, lower) in enumerate(zip(heights, [*heights[1:], 0])):
        yield place, height
        yield from ((None, value) for value in reversed(range(lower, height)))


def _insert(tableau: list[list[int]], value: int) -> int:
    """By Schensted's rule. Return the column of the new cell."""
    for row in tableau:
        if (column := bisect(row, value)) == len(row):
            row.append(value)
            return column
        row[column], value = value, row[column]
    tableau.append([value])
    return 0


def bump_out(tableau: list[list[int]], row: int) -> int:
    """Undo the insertion that ended in a row, and return its value."""
    value = tableau[row].pop()
    for above in reversed(tableau[:row]):
        column = bisect(above, value) - 1
        above[column], value = value, above[column]
    return value
