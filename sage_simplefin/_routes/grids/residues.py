"""Series with a mark, modulo a prime. They serve only to guess, and take cubic time.

A polynomial in y is held as its values at y = 2, 3, ..., so that a product is taken point by point.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from math import comb

import numpy as np

from ..._series.grammars.graphs import reachable
from ..._series.modular import inverses
from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from .marks import MarkedSystem


class Residues(dict[Hashable, Array]):
    """Each series has a row for each size, with one column if it has no mark."""

    def __init__(self, prime: int, last: int, is_marked: Callable[..., bool]) -> None:
        self.prime, self._last, self._is_marked = prime, last, is_marked
        # Enough to determine a polynomial of degree ``last``.
        self.y = np.arange(2, last + 3)
        self._over_z = inverses(self.y - 1, prime)
        # Its difference of the next order is 0, which gives its value at 1.
        weights = [(-1) ** k * comb(last + 1, k + 1) % prime for k in range(last + 1)]
        self._weights = np.array(weights)

    def __missing__(self, key: Hashable) -> Array:
        columns = len(self.y) if self._is_marked(key) else 1
        self[key] = np.zeros((self._last + 1, columns), np.int64)
        return self[key]

    def at_one(self, values: Array) -> Array:
        """For one row, or for all."""
        return values[..., 0] if values.shape[-1] == 1 else values @ self._weights % self.prime

    def product(self, first: Hashable, second: Hashable, size: int) -> Array:
        """Return one term of it. A term that is not yet stored counts as 0."""
        total: Array = np.einsum("ij,ij->j", self[first][: size + 1], self[second][size::-1])
        return total % self.prime

    def cut(self, values: Array, is_marked: bool) -> Array:
        """Return F(y) / (y - 1) for an F that is 0 at y = 1; without a mark, its value there."""
        quotient = values % self.prime * self._over_z % self.prime
        return quotient if is_marked else self.at_one(quotient)


def residues_of_grammar(
    system: MarkedSystem, nodes: Sequence[int], prime: int, last: int
) -> dict[int, Array]:
    """Return the terms of some nodes at y = 1, to size ``last``."""
    fusing = {number: [fused] for number, fused, _ in system.fusions}
    needed = set(reachable(nodes, lambda node: fusing.get(node) or system.inputs(node)))
    products = [(node, *pair) for node, pair in system.products.items() if node in needed]
    sums = [(node, terms) for node, terms in system.sums.items() if node in needed]
    fusions = [fusion for fusion in system.fusions if fusion.type in needed]
    table = Residues(prime, last, system.marked.__contains__)
    table[system.x][1], table[system.xy][1] = 1, table.y
    for size in range(1, last + 1):
        checkpoint()
        for node, first, second in products:
            if second == system.xy:
                first, second = second, first
            if first in (system.x, system.xy):
                table[node][size] = table[first][1] * table[second][size - 1] % prime
            else:
                table[node][size] = table.product(first, second, size)
        for node, terms in sums:
            table[node][size] = sum(table[term][size] * k for term, k in terms.items()) % prime
        for number, fused, is_marked in fusions:
            values = table[fused][size]
            table[number][size] = table.cut(values - table.y * table.at_one(values), is_marked)
    return {node: table.at_one(table[node]) for node in nodes}
