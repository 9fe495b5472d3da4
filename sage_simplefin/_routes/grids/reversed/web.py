"""The equations that a search has made. ``web.hpp`` has the compiled twin.

A node is a grid with a mark, or the product of such a node and another. Node 0 is the class.
"""

from __future__ import annotations

from heapq import heappop, heappush

from ..board import Board, NumberedTerm
from ..options import State, mark_of
from .forest import Equation, Forest, entry, node_of

# The node on the left of an equation, and the index of its move or else one of the next two.
Source = tuple[int, int]
BY_UNMARKING, BY_PRODUCT = -1, -2
# In the state of a product, whose mark says only whether it has one.
_NO_GRID = -1
# The turn of a grid is its number of cells, plus its distance from the class, plus this if it has
# no mark. Of the orders that were tried, this one closes the most classes of the benchmark soonest.
_UNMARKED_DELAY = 2


class Web:
    def __init__(self, board: Board, number: int) -> None:
        self._board, self._forest = board, Forest()
        self._states: list[State] = []
        self._sources: list[Source] = []
        self._of_state: dict[State, int] = {}
        self._of_factors: dict[tuple[int, int], int] = {}
        self._pairs: dict[int, tuple[int, int]] = {}
        self._depths: dict[int, int] = {}
        self._queue: list[tuple[int, int]] = []
        self._expanded: set[int] = set()
        self._made: list[list[NumberedTerm]] = []
        self._node(number, 0, 0)

    @property
    def work(self) -> float:
        return self._forest.work

    def __len__(self) -> int:
        return len(self._states)

    def is_proof(self) -> bool:
        return self._forest.knows(0)

    def state(self, node: int) -> State:
        return self._states[node]

    def factors(self, node: int) -> list[int]:
        """Return the grids whose product a node is, in order."""
        first, others = self._pairs.get(node, (node, None))
        return [first] if others is None else [first, *self.factors(others)]

    def pop(self) -> int | None:
        """Return the node whose moves are due."""
        while self._queue:
            if (node := heappop(self._queue)[1]) not in self._expanded:
                self._expanded.add(node)
                return node
        return None

    def record(self) -> int:
        """Keep the terms of the last move of the board, under the number that is returned."""
        self._made.append(self._board.terms())
        return len(self._made) - 1

    def add(
        self, node: int, index: int, made: int, inherited: tuple[int, ...], is_fusion: bool
    ) -> None:
        """Add the equation of a move that was recorded."""
        equation = [entry(node, False, True)]
        for point, factors in self._made[made]:
            nodes = []
            for number, views in factors:
                mark = min(mark_of(bytes(p.origin for p in view), inherited) for _, view in views)
                nodes.append(self._node(number, mark, self._depths[node] + 1))
            if not nodes:
                continue
            *others, whole = sorted(nodes)
            for other in reversed(others):
                whole = self._product(other, whole)
            # The term with no point comes first.
            if whole not in map(node_of, equation):
                may_give = not is_fusion and self._are_alike(whole, node)
                equation.append(entry(whole, point is not None, may_give))
        self._equate(equation, node, index)

    def solved(self) -> list[tuple[Equation, Source]]:
        """Return the equations whose nodes are all known."""
        found = zip(self._forest.equations, self._sources)
        return [pair for pair in found if self._forest.knows_all(pair[0])]

    def _are_alike(self, node: int, other: int) -> bool:
        """An equation with a mark gives only nodes with one. Its twin gives the others."""
        return bool(self._states[node][1]) == bool(self._states[other][1])

    def _equate(self, equation: Equation, node: int, index: int) -> None:
        self._sources.append((node, index))
        self._forest.add(equation)

    def _node(self, number: int, mark: int, depth: int) -> int:
        unmarked = self._node(number, 0, depth) if mark else 0
        node = self._of_state.setdefault((number, mark), len(self))
        if node == len(self):
            self._states.append((number, mark))
            if mark:
                equation = [entry(unmarked, False, True), entry(node, False, False)]
                self._equate(equation, unmarked, BY_UNMARKING)
        if depth < self._depths.get(node, depth + 1):
            self._depths[node] = depth
            turn = len(self._board.cells(number)) + depth + (0 if mark else _UNMARKED_DELAY)
            heappush(self._queue, (turn, node))
        return node

    def _product(self, first: int, others: int) -> int:
        node = self._of_factors.setdefault((first, others), len(self))
        if node == len(self):
            self._pairs[node] = first, others
            self._states.append((_NO_GRID, int(any(self._states[n][1] for n in (first, others)))))
            factors = [
                entry(each, False, first != others and self._are_alike(each, node))
                for each in (first, others)
            ]
            self._equate([entry(node, False, True), *factors], node, BY_PRODUCT)
        return node
