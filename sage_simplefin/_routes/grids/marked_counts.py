"""The coefficients of a system with a mark.

A polynomial in y is held as its value at a power of 2, so that its coefficients are the digits.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._series.counting import Counts
from ..._support.permutations.batches import Array
from . import costs
from .marks import MarkedSystem
from .residues import residues_of_grammar


def _digits(number: Any, width: int) -> Any:
    """Return a row of ``width`` bytes for each, from the lowest up."""
    count = -(-number.nbits() // (8 * width))
    whole = int(number).to_bytes(count * width, "little")
    return np.frombuffer(whole, np.uint8).reshape(count, width)


class MarkedCounts(Counts):
    """Its own table has the values at y = 1."""

    system: MarkedSystem

    def __init__(self, system: MarkedSystem) -> None:
        super().__init__(system)
        # The bytes of a digit, and the values at that base. One assignment changes both.
        self._packed = 8, Counts(system)
        infinite = [f for f in system.products.values() if not {system.x, system.xy} & set(f)]
        self._marked_factors = [sum(node in system.marked for node in pair) for pair in infinite]

    def work_from_nothing(self, size: int) -> float:
        nodes, marked = self.system.size, len(self.system.marked)
        return costs.counting_with_mark(nodes, marked, self._marked_factors, size)

    def residues(self, nodes: Sequence[int], prime: int, last: int) -> dict[int, Array]:
        return residues_of_grammar(self.system, nodes, prime, last)

    def by_marks(self, node: int, size: int) -> list[int]:
        """Return the numbers of members of a size with 0, 1, ... marked points."""
        width, packed = self._packed
        if node not in self.system.marked:
            return [int(self.table[node][size])]
        return [
            int.from_bytes(digit, "little") for digit in _digits(packed.table[node][size], width)
        ]

    def fill(self, size: int) -> None:
        system = self.system
        self.store(system.xy, size, ZZ(size == 1))
        super().fill(size)
        # A fusion multiplies a count by less than the size. So no digit overflows, nor their sum.
        greatest = max(self.table[node][size] for node in system.marked - system.given)
        self._widen(int(greatest * size ** len(system.fusions) + 2).bit_length() // 8 + 1, size)
        width, packed = self._packed
        base = ZZ(256) ** width
        packed.store(system.xy, size, base * (size == 1))
        packed.fill(size)
        for number, fused, is_marked in system.fusions:
            cut = (packed.table[fused][size] - base * self.table[fused][size]) // (base - 1)
            # Casting out nines gives the sum of the digits.
            self.store(number, size, cut % (base - 1))
            packed.store(number, size, cut if is_marked else self.table[number][size])

    def _widen(self, needed: int, size: int) -> None:
        width, packed = self._packed
        if needed <= width:
            return
        wider, repacked = int(needed * costs.WIDER_DIGITS), copy(packed)

        def padded(number: Any) -> Any:
            digits = _digits(number, width)
            longer = np.zeros((len(digits), wider), np.uint8)
            longer[:, :width] = digits
            return ZZ(int.from_bytes(longer.tobytes(), "little"))

        repacked.table = [
            list(map(padded, series[:size])) if node in self.system.marked else series
            for node, series in enumerate(packed.table)
        ]
        self._packed = wider, repacked
