"""How many terms of each series some equations give. ``web.hpp`` has the compiled twin.

An equation gives any one of its nodes as many terms as it has of the least known other, and a
factor x is worth one term. These are the forests of Albert, Bean, Claesson, Nadeau, Pantone and
Ulfarsson.
"""

from __future__ import annotations

from collections.abc import Sequence

from .. import costs

# The number of terms of a series that is determined.
_ALL = 2**30 - 1
# One ``entry`` for each of its nodes.
Equation = Sequence[int]


def entry(node: int, has_x: bool, may_give: bool) -> int:
    return node << 2 | has_x << 1 | may_give


def node_of(entry: int) -> int:
    return entry >> 2


class Forest:
    def __init__(self) -> None:
        self.work = 0.0
        self.equations: list[Equation] = []
        # For each node: its number of terms, the equation that gave the last, and all that hold it.
        self._terms: list[int] = []
        self._reasons: list[int] = []
        self._uses: list[list[int]] = []
        # For each finite number of terms: the nodes that have had it, and how many still do.
        self._levels: list[list[int]] = [[]]
        self._sizes = [0]
        self._pending: list[int] = []

    def knows(self, node: int) -> bool:
        """Tell whether the equations give every term."""
        return node < len(self._terms) and self._terms[node] == _ALL

    def knows_all(self, equation: Equation) -> bool:
        return all(self.knows(node_of(each)) for each in equation)

    def reason(self, node: int) -> int:
        """Return the equation that gives a known node. Every cycle of these gains a term."""
        return self._reasons[node]

    def add(self, equation: Equation) -> None:
        for node in map(node_of, equation):
            while len(self._terms) <= node:
                self._terms.append(0)
                self._reasons.append(-1)
                self._uses.append([])
                self._sizes[0] += 1
            self._uses[node].append(len(self.equations))
        self._pending.append(len(self.equations))
        self.equations.append(equation)
        while self._pending:
            self._apply(self._pending.pop())

    def _apply(self, number: int) -> None:
        self.work += costs.PLAIN_EQUATION
        known = [(min(_ALL, self._terms[e >> 2] + (e >> 1 & 1)), e) for e in self.equations[number]]
        (least, weakest), (second, _), *_ = sorted([*known, (_ALL, 0)])
        if least == second or not weakest & 1:
            return
        node = node_of(weakest)
        old, self._reasons[node] = self._terms[node], number
        self._raise(node, _ALL if second == _ALL else second - (weakest >> 1 & 1))
        self._sizes[old] -= 1
        if not self._sizes[old]:
            # An equation gains at most one term. So the nodes above a gap rest only on one
            # another, and as they have raised themselves this far, they will go on for ever.
            for level, nodes in enumerate(self._levels[old + 1 :], old + 1):
                for other in nodes:
                    if self._terms[other] == level:
                        self._raise(other, _ALL)
            del self._levels[old + 1 :], self._sizes[old + 1 :]

    def _raise(self, node: int, level: int) -> None:
        self._terms[node] = level
        self._pending += self._uses[node]
        if level < _ALL:
            while len(self._levels) <= level:
                self._levels.append([])
                self._sizes.append(0)
            self._levels[level].append(node)
            self._sizes[level] += 1
