"""Looking for a small grid specification: games with ever more cells.

Of two specifications, the one with no mark is preferred, and then the one with fewer types.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain

from ..._support.permutations.basics import Perm
from ..._support.work.limits import TooLarge
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Budget, Task, budgeted
from . import costs, plain
from .board import MOST_CELLS, Board, board_for
from .game import Game, Strategy, reached
from .options import Options, State, mark_of, marked_cells
from .plain import Move, Part, Place, Summand, Type

STAGE = "the grid specification"


def _renumbering(point: Place | None, places: Iterable[Iterable[Place]]) -> dict[Place, Place]:
    """Number the columns and the rows of a term from 0."""
    used = [place for some in places for place in some] + ([point] if point else [])
    columns, rows = plain.ranks(p.column for p in used), plain.ranks(p.row for p in used)
    return {p: Place(p.origin, columns[p.column], rows[p.row]) for p in used}


def summands_of(
    board: Board, state: State, move: Move, widest: int, numbers: Mapping[State, int]
) -> tuple[Summand, ...]:
    """Make a move again, and write its terms for the checker, given the number of each type."""
    number, mark = state
    board.make(number, move, widest)
    inherited, summands = move.inherited(marked_cells(mark)) or (), []
    for point, factors in board.terms():
        new, parts = _renumbering(point, (views[0][1] for _, views in factors)), []
        for its, views in factors:
            marks = [mark_of(bytes(p.origin for p in view), inherited) for _, view in views]
            symmetry, places = views[marks.index(min(marks))]
            parts.append(Part(numbers[its, min(marks)], symmetry, tuple(new[p] for p in places)))
        parts.sort(key=lambda part: min(place[1:] for place in part.places))
        summands.append(Summand(point and new[point], tuple(parts)))
    return tuple(summands)


class Search:
    def __init__(self, basis: Sequence[Perm], board: Board | None = None) -> None:
        """No pattern of the basis may contain another."""
        self._meter = Meter(STAGE)
        self._options = Options(board or board_for(basis), self._meter)
        self._meter.states = self._options.widths
        self._start = self._options.start(plain.one_cell(basis))
        # The game that is being played, or else the one that was won.
        self._game = Game(self._options, self._start, 1, False)
        self._best: Strategy = {}

    def run(self, work: float, failure: str) -> Task[tuple[Type, ...]]:
        """Give up after that much work. Improving a result may take about as much again."""
        budget = Budget(work, failure)
        strategy = yield from budget.spend_on(self._first_strategy())
        more = max(budget.spent, costs.LEAST_IMPROVING)
        if self._game.may_fuse and self._game.widest < MOST_CELLS:
            unmarked = Game(self._options, self._start, self._game.widest + 1, False)
            with suppress(TooLarge):
                if found := (yield from budgeted(unmarked.play(), min(more, work - budget.spent))):
                    self._game, strategy = unmarked, found
        self._best = strategy
        with suppress(TooLarge):
            yield from budgeted(self._shrink(), more)
        return (yield from self._types(self._best))

    def _first_strategy(self) -> Task[Strategy]:
        for widest in range(1, MOST_CELLS + 1):
            for may_fuse in (False, True):
                self._game = Game(self._options, self._start, widest, may_fuse)
                if strategy := (yield from self._game.play()):
                    return strategy
        raise TooLarge(f"there is none with up to {MOST_CELLS} cells")

    def _shrink(self) -> Task[None]:
        """Play again with what was learnt, and then change single moves while that saves types."""
        won = self._game
        again = Game(self._options, self._start, won.widest, won.may_fuse, won.lost)
        self._best = min(self._best, (yield from again.play()) or self._best, key=len)
        before = len(self._best) + 1
        while len(self._best) < before:
            before = len(self._best)
            for state in list(self._best):
                fusions, lines, singles = self._options.moves(state)
                for move in chain(fusions if won.may_fuse else (), lines, singles):
                    self._try(state, move)
                    yield from self._meter.pause()

    def _try(self, state: State, move: Move) -> None:
        best = self._best
        needs = self._options.needs(state, move, self._game.widest) if state in best else None
        if needs and needs is not best[state] and all(each in best for each in needs.states):
            changed = {**best, state: needs}
            kept = reached(self._start, changed)
            self._meter.charge(costs.REACHING * len(kept))
            if (len(kept), len(needs.states)) < (len(best), len(best[state].states)):
                self._best = {each: changed[each] for each in kept}

    def _types(self, strategy: Strategy) -> Task[tuple[Type, ...]]:
        numbers = {state: number for number, state in enumerate(reached(self._start, strategy))}
        board, types = self._options.board, []
        for number, mark in numbers:
            move, work = strategy[number, mark].move, board.work
            summands = summands_of(board, (number, mark), move, self._game.widest, numbers)
            types.append(Type(board.grid(number), marked_cells(mark), move, summands))
            self._meter.charge(board.work - work + costs.WRITING_A_TERM * len(summands))
            yield from self._meter.pause()
        return tuple(types)
