"""The coefficients of a system."""

from __future__ import annotations

from operator import mul
from typing import Any

from sage.rings.integer_ring import ZZ

from .._support.work.apart import checkpoint
from .._support.work.limits import check_time, check_total
from .._support.work.scheduler import Step, Task, complete
from . import costs
from .grammars.system import System


class Counts:
    """The series of every node of a system, extended on demand."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.table: list[list[Any]] = [[ZZ.zero()] for _ in range(system.size)]
        # The last size with a member so far. Many nodes are polynomials, so this saves most
        # of the multiplications.
        self._degrees = [0] * system.size
        self._known = 0

    def work_from_nothing(self, size: int) -> float:
        return costs.convolving(self.system.size, self.system.convolutions, size)

    def work_to_reach(self, size: int) -> int:
        return max(0, int(self.work_from_nothing(size) - self.work_from_nothing(self._known)))

    def _bytes_at(self, size: int) -> float:
        bits = int(self.table[0][self._known].nbits())
        return self.system.size * costs.counts_bytes(bits, self._known, size)

    def reach(self, size: int) -> Task[None]:
        """Extend the ``table`` to ``size``."""
        while self._known < size:
            check_total(self._bytes_at(size), f"the counts to size {size:,}")
            work = self.work_to_reach(self._known + 1)
            yield Step(f"counts from the grammar, size {self._known:,} of {size:,}", work)
            if self._known < size:
                self._extend()

    def series(self, node: int, size: int) -> list[Any]:
        """Return the coefficients of a node from size 0 to ``size``."""
        complete(self.reach(size), lambda step: checkpoint())
        return self.table[node][: size + 1]

    def _extend(self) -> None:
        self.fill(self._known + 1)
        self._known += 1

    def store(self, node: int, size: int, value: Any) -> None:
        # By slice, so that what an interrupted round left behind is overwritten.
        self.table[node][size:] = [value]
        if value:
            self._degrees[node] = size

    def fill(self, size: int) -> None:
        """Work out the next term of each node that is not given."""
        system, series, degrees, store = self.system, self.table, self._degrees, self.store
        zero = ZZ.zero()
        store(system.x, size, ZZ(size == 1))
        for node, (first, second) in system.products.items():
            low, high = max(1, size - degrees[second]), min(size - 1, degrees[first])
            if low > high:
                store(node, size, zero)
                continue
            lefts = series[first][low : high + 1]
            rights = series[second][size - low : size - high - 1 : -1]
            store(node, size, sum(map(mul, lefts, rights), zero))
        for node, terms in system.sums.items():
            total = sum([series[term][size] * times for term, times in terms.items()], zero)
            store(node, size, total)


def sizes_of(system: System, reach: int) -> Task[int]:
    """Return a mask of the sizes up to ``reach`` at which type 0 has a member."""
    check_time(system.size * reach * (1 + reach // 20_000), f"the sizes of members to {reach:,}")
    masks = [2 * (node == system.x) for node in range(system.size)]
    # The sizes of the second factor of each product so far, with the last one as bit 0.
    mirrored = dict.fromkeys(system.products, 0)
    for size in range(1, reach + 1):
        yield Step(
            f"the sizes of the members, {size:,} of {reach:,}", system.size * (1 + size // 10_000)
        )
        for node, (first, second) in system.products.items():
            mirrored[node] = (mirrored[node] | masks[second] >> size - 1 & 1) << 1
            masks[node] |= bool(masks[first] & mirrored[node]) << size
        for node, terms in system.sums.items():
            masks[node] |= any(masks[term] >> size for term in terms) << size
    return masks[0]
