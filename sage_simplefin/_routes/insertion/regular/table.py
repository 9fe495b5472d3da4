"""A finite automaton of insertion encodings, as a table."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...._series.grammars.refinement import refinements
from ...._support.permutations.batches import Array
from ...._support.work.scheduler import Step, Task

START = 0


class Table(NamedTuple):
    """A deterministic automaton in which every state leads to ``final``.

    ``moves[state]`` maps letters, in increasing order, to states. ``final`` has no slot and
    no move. The words that lead there from ``START`` encode nonempty permutations. If there
    are none, ``START`` and ``final`` are the only states.
    """

    direction: str
    moves: list[dict[int, int]]
    final: int


def leading_to_the_end(table: Table) -> set[int]:
    """Return the states that do, in a table that is still to be trimmed."""
    sources: list[list[int]] = [[] for _ in table.moves]
    for state, row in enumerate(table.moves):
        for target in row.values():
            sources[target].append(state)
    queue, useful = [table.final], {table.final}
    for state in queue:
        fresh = set(sources[state]) - useful
        useful |= fresh
        queue += fresh
    return useful


def trim(table: Table) -> Table:
    useful = leading_to_the_end(table)
    numbers = {state: number for number, state in enumerate(sorted(useful | {START}))}
    rows = [{a: numbers[t] for a, t in table.moves[s].items() if t in useful} for s in numbers]
    return Table(table.direction, rows, numbers[table.final])


def _alike(table: Table, by_letter: bool) -> Task[list[int]]:
    """Number the states by first appearance, alike if they accept the same words.

    Unless ``by_letter``, it is enough that their moves lead to alike states in some order,
    so that they accept equally many words of each length.
    """
    size, stage = len(table.moves), f"merging the {len(table.moves):,} states of an automaton"
    yield Step(stage, size)
    width = max(1, *map(len, table.moves))
    # One more state, alike to none, pads the rows.
    targets = np.array([[*row.values(), *[size] * (width - len(row))] for row in table.moves])

    def signatures(numbers: list[int]) -> Any:
        rows = np.array([*numbers, -1], np.int32)[targets]
        if not by_letter:
            rows.sort()
        return rows.view(f"V{rows.itemsize * width}").ravel().tolist()

    kinds = ((s == table.final, *(row if by_letter else ())) for s, row in enumerate(table.moves))
    for numbers in refinements(kinds, signatures):  # noqa: B007
        yield Step(stage, size)
    return numbers


def _one_of_each(table: Table, numbers: list[int]) -> list[dict[int, int]]:
    rows = dict(zip(numbers, table.moves))
    return [{letter: numbers[target] for letter, target in row.items()} for row in rows.values()]


def minimize(table: Table) -> Task[Table]:
    numbers = yield from _alike(table, by_letter=True)
    return Table(table.direction, _one_of_each(table, numbers), numbers[table.final])


class Transfer(NamedTuple):
    """The matrix M that counts the moves of a table, with alike states merged.

    The entry ``merged[state]`` of M^n applied to ``unit()`` counts the words of length n
    that lead from that state to the final one.
    """

    merged: list[int]
    final: int
    # The columns of each row in turn, repeated as often as they count, and where rows begin.
    columns: Array
    starts: Array
    # How many times each of those counts, if not once.
    weights: Array = None

    @classmethod
    def of_rows(cls, merged: list[int], final: int, targets: list[list[int]]) -> Transfer:
        # NumPy sums no empty row. One more entry, which is always 0, gives each a column.
        rows = [row or [len(targets)] for row in [*targets, []]]
        starts = np.cumsum([0, *map(len, rows[:-1])])
        return cls(merged, final, np.array([column for row in rows for column in row]), starts)

    @property
    def entries(self) -> int:
        return len(self.columns)

    def unit(self, kind: Any) -> Array:
        vector = np.zeros(len(self.starts), kind)
        vector[self.final] = 1
        return vector

    def rows(self) -> list[list[int]]:
        """Return the targets of each merged state."""
        padding = len(self.starts) - 1
        rows = np.split(self.columns, self.starts[1:])[:padding]
        return [[target for target in row.tolist() if target != padding] for row in rows]

    def times(self, vector: Array) -> Array:
        terms = vector.take(self.columns)
        return np.add.reduceat(terms if self.weights is None else terms * self.weights, self.starts)

    def modulo(self, prime: int) -> Callable[[Array], Array]:
        """Return ``times`` for vectors of residues."""
        if self.weights is None:
            return lambda vector: self.times(vector) % prime
        weights = (self.weights % prime).astype(np.int64)
        return lambda v: (
            np.add.reduceat(v.take(self.columns) * weights % prime, self.starts) % prime
        )


def transfer_matrix(table: Table) -> Task[Transfer]:
    numbers = yield from _alike(table, by_letter=False)
    rows = [list(row.values()) for row in _one_of_each(table, numbers)]
    return Transfer.of_rows(numbers, numbers[table.final], rows)
