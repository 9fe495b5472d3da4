"""The coefficients of a system, and the member of a given size and rank."""

from __future__ import annotations

from collections.abc import Iterator
from operator import mul
from typing import Any

from sage.rings.integer_ring import ZZ

from .._permutations.basics import Perm
from .._permutations.decomposition import LEAF, Node, compose
from .system import System
from .work import Report, silent


class Counts:
    """The series of every node of a system, extended on demand."""

    def __init__(self, system: System) -> None:
        self.system = system
        self._series: list[list[Any]] = [[ZZ.zero()] for _ in range(system.size)]
        # The last size with a member so far. Many nodes are polynomials, so this saves most
        # of the multiplications.
        self._degrees = [0] * system.size
        self._known = 0

    def series(self, node: int, size: int, report: Report = silent) -> list[Any]:
        """Return the coefficients of a node from size 0 to ``size``."""
        while self._known < size:
            self._extend()
            report("counts", len(self.system.products) * (2 + self._known // 4))
        return self._series[node][: size + 1]

    def _extend(self) -> None:
        system, series, degrees = self.system, self._series, self._degrees
        size, zero = self._known + 1, ZZ.zero()

        def store(node: int, value: Any) -> None:
            # By slice, so that what an interrupted round left behind is overwritten.
            series[node][size:] = [value]
            if value:
                degrees[node] = size

        store(system.x, ZZ(size == 1))
        for node, (first, second) in system.products.items():
            low, high = max(1, size - degrees[second]), min(size - 1, degrees[first])
            if low > high:
                store(node, zero)
                continue
            lefts = series[first][low : high + 1]
            rights = series[second][size - low : size - high - 1 : -1]
            store(node, sum(map(mul, lefts, rights), zero))
        for node, terms in system.sums.items():
            store(node, sum([series[term][size] * times for term, times in terms.items()], zero))
        self._known = size

    def unrank(self, size: int, rank: Any) -> Perm:
        """Return the member of this size and rank. Distinct ranks give distinct members."""
        self.series(0, size)
        top = Node(0, 0, size, LEAF, [])
        # A type, a size, a rank, and the node whose next children they describe.
        pending = [(0, size, rank, top)]
        while pending:
            number, size, rank, parent = pending.pop()
            nodes, choice = self.system.rule_nodes[number], 0
            while rank >= (ways := self._series[nodes[choice]][size]):
                rank -= ways
                choice += 1
            rule, node = self.system.grammar[number][choice], nodes[choice]
            if rule.skeleton:
                child = Node(0, 0, size, rule.skeleton, [])
                parent.children.append(child)
                parent = child
            order = sorted(range(len(rule.parts)), key=rule.parts.__getitem__)
            shares = sorted(zip(order, self._shares(node, size, rank)), reverse=True)
            pending += [(rule.parts[index], *share, parent) for index, share in shares]
        return compose(top)

    def _shares(self, node: int, size: int, rank: Any) -> Iterator[tuple[int, Any]]:
        """Yield the size and the rank that each factor of a product receives."""
        while node in self.system.products:
            first, node = self.system.products[node]
            lefts, rights = self._series[first], self._series[node]
            # From both ends inwards: uneven splits are the likely ones.
            for step in range(2, size + 1):
                taken = size - step // 2 if step % 2 else step // 2
                ways = lefts[taken] * rights[size - taken]
                if rank < ways:
                    break
                rank -= ways
            size -= taken
            first_rank, rank = divmod(rank, rights[size])
            yield taken, first_rank
        yield size, rank
