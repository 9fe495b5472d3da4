"""A uniformly random permutation of a given shape, by two hook walks and RSK backwards."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from ..._support.permutations.basics import Perm
from ..._support.permutations.bijections import bump_out


def hook_walks(shape: Sequence[int], rng: Random) -> list[int]:
    """Return the row of each entry of a uniform standard tableau, from the greatest entry down.

    A walk starts in any cell, and jumps within its hook until it is in a corner (Greene, Nijenhuis
    and Wilf).
    """
    lengths, rows, below = [*shape, 0], [], rng.randrange
    for cells in range(sum(shape), 0, -1):
        row, column = 0, below(cells)
        while column >= lengths[row]:
            column -= lengths[row]
            row += 1
        bottom = len(shape) - 1
        # Once in the bottom row of its column, it can only end in that row.
        while lengths[row + 1] > column:
            while lengths[bottom] <= column:
                bottom -= 1
            arm = lengths[row] - 1 - column
            jump = 1 + below(arm + bottom - row)
            if jump <= arm:
                column += jump
            else:
                row += jump - arm
        lengths[row] -= 1
        rows.append(row)
    return rows


def of_shape(shape: Sequence[int], rng: Random) -> Perm:
    """Its longest falling subsequence has a point for each row that is not empty."""
    tableau: list[list[int]] = [[] for _ in shape]
    for value, row in enumerate(reversed(hook_walks(shape, rng))):
        tableau[row].append(value)
    return tuple(reversed([bump_out(tableau, row) for row in hook_walks(shape, rng)]))
