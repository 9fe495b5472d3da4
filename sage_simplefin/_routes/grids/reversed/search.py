"""Looking for a proof with reversed rules: make every move, keep every equation, and then prune."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from ...._support.permutations.basics import Perm
from ...._support.work.limits import TooLarge
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Budget, Task
from .. import board as boards
from .. import costs, plain
from ..board import MOST_CELLS, Board, board_for
from ..options import State, marked_cells, moves_on
from ..plain import FUSE, UNMARK, Loose, Move, Part, Place, Reversed, Rule, Summand
from ..search import summands_of
from .forest import Equation, Forest, node_of
from .web import BY_PRODUCT, BY_UNMARKING, Source, Web

if TYPE_CHECKING:
    from ..plain import Cell, Unknown

STAGE = "the reversed rules"


class Search:
    def __init__(self, basis: Sequence[Perm], board: Board | None = None) -> None:
        """No pattern of the basis may contain another, or have fewer than two points."""
        self._board = board or board_for(basis)
        is_plain = isinstance(self._board, Board)
        self._new_forest = Forest if is_plain else boards.COMPILED.Forest
        number = self._board.number(plain.one_cell(basis))
        self._web: Web = (Web if is_plain else boards.COMPILED.Web)(self._board, number)
        self._meter = Meter(STAGE)
        self._meter.states = self._web
        self._moves: dict[tuple[Cell, ...], list[Move]] = {}
        # For a grid and the index of a move: where the web keeps its terms, if it applies.
        self._made: dict[tuple[int, int], int | None] = {}

    def run(self, work: float, failure: str) -> Task[Reversed]:
        """Give up after that much work."""
        yield from Budget(work, failure).spend_on(self._spin())
        return self._proof((yield from self._pruned(self._web.solved())))

    def _moves_of(self, number: int) -> list[Move]:
        cells = self._board.cells(number)
        if cells not in self._moves:
            self._moves[cells] = list(chain(*moves_on(cells, plain.LOOSE_MOVES)))
        return self._moves[cells]

    def _spin(self) -> Task[None]:
        web, board, meter = self._web, self._board, self._meter
        while not web.is_proof():
            if (node := web.pop()) is None:
                raise TooLarge(f"there is none with up to {MOST_CELLS} cells")
            number, mark = web.state(node)
            marked = marked_cells(mark)
            for index, move in enumerate(self._moves_of(number)):
                if (inherited := move.inherited(marked)) is None:
                    continue
                work = board.work + web.work
                if (number, index) not in self._made:
                    fails = board.make(number, move, MOST_CELLS)
                    self._made[number, index] = None if fails else web.record()
                if (made := self._made[number, index]) is not None:
                    web.add(node, index, made, inherited, move.name == FUSE)
                meter.charge(board.work + web.work - work + costs.LOOSE_MOVE)
                yield from meter.pause()

    def _pruned(
        self, solved: list[tuple[Equation, Source]]
    ) -> Task[dict[int, tuple[Equation, Source]]]:
        """Drop the equations with the latest nodes first. Return that of each node that is left."""
        nodes = sorted({node_of(each) for equation, _ in solved for each in equation})
        renamed = {node: number << 2 for number, node in enumerate(nodes)}
        equations = [[renamed[node_of(e)] | e & 3 for e in equation] for equation, _ in solved]
        needed: list[int] = []
        others = sorted(range(len(solved)), key=lambda k: sorted(equations[k], reverse=True))
        while True:
            forest, added = self._new_forest(), []
            for number in chain(needed, others):
                forest.add(equations[number])
                added.append(number)
                if len(added) >= len(needed) and forest.knows(0):
                    break
            self._meter.charge(forest.work + costs.PRUNING * len(added))
            yield from self._meter.pause()
            if len(added) == len(needed):
                known = filter(forest.knows, range(len(nodes)))
                return {nodes[n]: solved[added[forest.reason(n)]] for n in known}
            # Without the last, those before it are no proof.
            others = [k for k in added[len(needed) : -1] if forest.knows_all(equations[k])]
            needed.append(added[-1])

    def _proof(self, kept: dict[int, tuple[Equation, Source]]) -> Reversed:
        web, board = self._web, self._board
        unknowns = {node: tuple(map(web.state, web.factors(node))) for node in kept}
        # In the order of the nodes, so that each product has the same first factor as here.
        nodes = sorted({factor for node in kept for factor in web.factors(node)})
        numbers: dict[State, int] = {web.state(node): k for k, node in enumerate(nodes)}

        def unknown(node: int) -> Unknown:
            return tuple(numbers[state] for state in unknowns[node])

        rules = []
        for node, (equation, (left, index)) in kept.items():
            number, mark = web.state(left)
            if index == BY_UNMARKING:
                _, mark = web.state(node_of(equation[1]))
                move: Move = plain.Unmarking(UNMARK, marked_cells(mark))
                places = tuple(Place(cell, *at) for cell, at in enumerate(board.cells(number)))
                summand = Summand(None, (Part(numbers[number, mark], "identity", places),))
                rules.append(Rule(unknown(node), unknown(left), move, (summand,)))
            elif index != BY_PRODUCT:
                move = self._moves_of(number)[index]
                summands = summands_of(board, (number, mark), move, MOST_CELLS, numbers)
                rules.append(Rule(unknown(node), unknown(left), move, summands))
            elif node != left:
                rules.append(Rule(unknown(node), unknown(left)))
        types = tuple(Loose(board.grid(number), marked_cells(mark)) for number, mark in numbers)
        return Reversed(types, tuple(rules))
