"""A member of a type as its *lines*: its columns from the left, and then its rows from below.

A line lists its points by number. It may also hold a whole line of a factor, forwards or backwards.
"""

from __future__ import annotations

from typing import Any

from .plain import Grid

Lines = list[list[Any]]


def line_of(grid: Grid, cell: int, axis: int) -> int:
    columns = grid.cells[-1][0] + 1
    return grid.cells[cell][axis] + axis * columns


def flattened(line: list[Any]) -> list[int]:
    points: list[int] = []
    pending = [(iter(line), False)]
    while pending:
        entries, is_backwards = pending[-1]
        for entry in entries:
            if isinstance(entry, int):
                points.append(entry)
                continue
            inner, turns = entry
            is_backwards ^= turns
            pending.append((reversed(inner) if is_backwards else iter(inner), is_backwards))
            break
        else:
            pending.pop()
    return points
