"""The coefficients of a proof with reversed rules, by the checker's own ``Solver``."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import ceil
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from ...._series.counting import Counts
from ...._support.permutations.batches import Array
from ...._support.work.apart import checkpoint
from ...._support.work.limits import check_total
from ...._support.work.scheduler import Step, Task, complete
from .. import costs, plain
from ..marks import MarkedSystem
from ..plain import Reversed
from .residues import residues_of_reversed
from .system import Translation

# The first terms are cheap, and show how many bits the others need.
_FIRST_SIZE = 24
_SPARE_BITS = 16


class ReversedCounts(Counts):
    """Its table has the values at y = 1 of the types of its system."""

    system: MarkedSystem

    def __init__(self, proof: Reversed) -> None:
        self._proof, translation = proof, Translation(proof)
        super().__init__(translation.system)
        self._meanings, rules = translation.meanings, plain.needed_rules(proof)
        products = [rule.left for rule in rules.values() if not rule.move]
        self._unknowns = len(rules)
        self._marked = sum(plain.is_marked(proof, unknown) for unknown in rules)
        self._marked_factors = [
            plain.is_marked(proof, left[:1]) + plain.is_marked(proof, left[1:]) for left in products
        ]

    def work_from_nothing(self, size: int) -> float:
        return costs.counting_with_mark(self._unknowns, self._marked, self._marked_factors, size)

    def work_to_reach(self, size: int) -> int:
        """The base depends on the size, so the terms that are known do not help."""
        return int(self.work_from_nothing(size)) * (size > self._known)

    def series(self, node: int, size: int) -> list[Any]:
        # The algebra asks for a few more again and again.
        if size > self._known:
            complete(self.reach(size + size // 10), lambda step: checkpoint())
        return self.table[node][: size + 1]

    def residues(self, nodes: Sequence[int], prime: int, last: int) -> dict[int, Array]:
        meanings = {node: self._meanings[node] for node in nodes}
        found = residues_of_reversed(self._proof, [*chain(*meanings.values())], prime, last)
        # The types of the system have no constant terms.
        return {
            number: np.append(0, sum(found[u][1:] * k for u, k in meaning.items()) % prime)
            for number, meaning in meanings.items()
        }

    def reach(self, size: int) -> Task[None]:
        if self._known < _FIRST_SIZE < size:
            yield from self.reach(_FIRST_SIZE)
        if size <= self._known:
            return
        bits = _SPARE_BITS + ceil(self._bits_per_point() * size)
        held = bits * size * (self._unknowns + self._marked * size / 3) / 8
        check_total(held, f"the counts to size {size:,}")
        while True:
            solver = plain.Solver(self._proof, ZZ(2) ** bits)
            try:
                for unknown, term in solver.run(size):
                    if unknown == (0,):
                        work = self.work_from_nothing(term + 1) - self.work_from_nothing(term)
                        stage = f"counts from the reversed rules, size {term:,} of {size:,}"
                        yield Step(stage, int(work))
                break
            except OverflowError:
                bits += bits // 2
        table = list(self.table)
        for number, meaning in self._meanings.items():
            table[number] = [ZZ.zero()] + [
                sum(times * ZZ(solver.at_one[unknown][n]) for unknown, times in meaning.items())
                for n in range(1, size + 1)
            ]
        if size > self._known:
            self.table, self._known = table, size

    def _bits_per_point(self) -> float:
        """A guess, from the last two counts. If it is too small, the solver says so."""
        if self._known < _FIRST_SIZE:
            return 4
        *_, before, last = self.table[0]
        return 0.5 + int(last // max(before, 1) + 1).bit_length()
