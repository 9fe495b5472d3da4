"""The coefficients of a system modulo a prime, with many choices of its weights at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from .._support.permutations.batches import Array
from .grammars.system import System


class Expansion:
    def __init__(
        self, system: System, nodes: list[int], terms: Callable[[int], Iterable[tuple[int, Any]]]
    ) -> None:
        """``terms`` gives those of a sum: each is a node, with a label for its weight."""
        needed = system.needed_for([*nodes, system.x])
        self.size, row_of = len(needed), {node: row for row, node in enumerate(needed)}
        self._x, self._wanted = row_of[system.x], [row_of[node] for node in nodes]
        products = [(n, *system.products[n]) for n in needed if n in system.products]
        rows = np.array([[row_of[n] for n in each] for each in products], np.int64).reshape(-1, 3)
        # A product with x is only a shift.
        is_by_x = rows[:, 1] == self._x
        self._by_x, self._others = rows[is_by_x].T, rows[~is_by_x].T
        # The sums of one level use only products and earlier levels.
        depths: dict[int, int] = {}
        levels: dict[int, list[tuple[int, int, int]]] = {}
        self.labels: dict[Any, int] = {}
        for node in filter(row_of.__contains__, system.sums):
            depths[node] = 1 + max(depths.get(used, 0) for used in system.sums[node])
            for used, label in terms(node):
                number = self.labels.setdefault(label, len(self.labels))
                levels.setdefault(depths[node], []).append((row_of[node], row_of[used], number))
        self._levels = [np.array(levels[depth]).T for depth in sorted(levels)]
        self.levels, self.products = len(levels), self._others.shape[1]
        self.terms = sum(map(len, levels.values())) + self._by_x.shape[1]

    def columns(self, weights: Array, prime: int, reach: int) -> Iterator[tuple[int, Array]]:
        """Yield each size from 1, with a row of counts for each of the nodes.

        ``weights`` has a row for each label. Both have a column for each choice. A sum of ``reach``
        products of residues must fit in a word.
        """
        levels = []
        for sums, used, labels in self._levels:
            starts = np.flatnonzero(np.diff(sums, prepend=-1))
            levels.append((starts, sums[starts], used, weights[labels]))
        (shifted, _, unshifted), (products, firsts, seconds) = self._by_x, self._others
        lefts, mirrored = np.zeros((2, len(products), weights.shape[1], reach + 1), np.int64)
        column = np.zeros((self.size, weights.shape[1]), np.int64)
        for size in range(1, reach + 1):
            column[shifted] = column[unshifted]
            column[self._x] = size == 1
            rights = mirrored[:, :, reach - size : reach]
            column[products] = np.einsum("ijk,ijk->ij", lefts[:, :, :size], rights) % prime
            for starts, sums, used, factors in levels:
                column[sums] = np.add.reduceat(column[used] * factors % prime, starts) % prime
            lefts[:, :, size], mirrored[:, :, reach - size] = column[firsts], column[seconds]
            yield size, column[self._wanted]
