"""The search for a specification with a bounded number of cells, as a game.

A grid *loses* if each of its moves has a factor that loses or is too wide. Every other grid wins.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush

from ..._support.work.scheduler import Task
from .options import Needs, Options, State

# A move for each of some states.
Strategy = dict[State, Needs]


def reached(start: State, strategy: Mapping[State, Needs]) -> dict[State, State | None]:
    """Return the states that the start needs, breadth first, each with one that needs it."""
    users: dict[State, State | None] = {start: None}
    queue = [start]
    for state in queue:
        if state in strategy:
            for needed in strategy[state].states:
                if needed not in users:
                    users[needed] = state
                    queue.append(needed)
    return users


class Game:
    """Each state that is needed gets its cheapest move, and another when that one loses."""

    def __init__(
        self,
        options: Options,
        start: State,
        widest: int,
        may_fuse: bool,
        lost: Iterable[State] = (),
    ) -> None:
        self._options, self._start, self._meter = options, start, options.meter
        self.widest, self.may_fuse, self.lost = widest, may_fuse, set(lost)
        self._chosen: Strategy = {}
        # For each state: those that have chosen a move that needs it, with that move.
        self._users: dict[State, list[tuple[State, Needs]]] = {}
        # One of those, by which the start needed it.
        self._first_user: dict[State, tuple[State, Needs]] = {}
        self._open: list[tuple[int, int, State]] = []

    def play(self) -> Task[Strategy | None]:
        """Return a move for the start and for all that it needs, or ``None`` if it loses."""
        while self._start not in self.lost:
            needed = reached(self._start, self._chosen)
            self._first_user = {s: (user, self._chosen[user]) for s, user in needed.items() if user}
            self._open = [self._entry(state) for state in needed if state not in self._chosen]
            if not self._open:
                return {state: self._chosen[state] for state in needed}
            heapify(self._open)
            while self._open:
                yield from self._settle(heappop(self._open)[-1])
        return None

    def _entry(self, state: State) -> tuple[int, int, State]:
        """The widest come first, since they lose soonest."""
        return -self._options.widths[state[0]], -self._options.weights[state[0]], state

    def _settle(self, state: State) -> Task[None]:
        """Give a state a move. If it loses, give its users other ones."""
        pending = [state]
        while pending:
            state = pending.pop()
            if state in self._chosen or state in self.lost or not self._seems_needed(state):
                continue
            if needs := (yield from self._cheapest(state)):
                self._choose(state, needs)
                continue
            self.lost.add(state)
            for user, needs in self._users.pop(state, ()):
                if self._chosen.get(user) is needs:
                    del self._chosen[user]
                    pending.append(user)

    def _seems_needed(self, state: State) -> bool:
        """A state that is needed by another way is found again when no other is open."""
        for _ in range(len(self._chosen) + 1):
            if state == self._start:
                return True
            state, needs = self._first_user.get(state, (state, None))
            if needs is None or self._chosen.get(state) is not needs:
                break
        return False

    def _choose(self, state: State, needs: Needs) -> None:
        self._chosen[state], user = needs, (state, needs)
        for needed in needs.states:
            self._users.setdefault(needed, []).append(user)
            if needed not in self._chosen:
                self._first_user[needed] = user
                heappush(self._open, self._entry(needed))

    def _cheapest(self, state: State) -> Task[Needs | None]:
        """A move costs the weights of the states that it opens. Single cells come last."""
        weights, chosen = self._options.weights, self._chosen
        fusions, lines, singles = self._options.moves(state)
        for moves in (fusions + lines if self.may_fuse else lines, singles):
            best, least = None, 0
            for move in moves:
                needs = self._options.needs(state, move, self.widest)
                yield from self._meter.pause()
                if not needs or not self.lost.isdisjoint(needs.states):
                    continue
                cost = sum([weights[s[0]] for s in needs.states if s not in chosen and s != state])
                if cost <= weights[state[0]]:
                    return needs
                if not best or cost < least:
                    best, least = needs, cost
            if best:
                return best
        return None
