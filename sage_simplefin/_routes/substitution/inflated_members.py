"""The automaton of the inflations of the simples that avoid the basis, whatever their profiles."""

from __future__ import annotations

from collections.abc import Sequence

from ..._support.work.scheduler import Task
from ..insertion.regular.table import START, Table
from ..insertion.words import gain_of
from .head_table import Edge
from .threats import BASIS, Threats

# A state of the automaton of the simples, and one that follows the basis.
_Pair = tuple[int, int]


def slots_of(table: Table) -> list[int]:
    slots, queue = {START: 1}, [START]
    for state in queue:
        for letter, target in table.moves[state].items():
            if target not in slots:
                slots[target] = slots[state] + gain_of(letter)
                queue.append(target)
    return [slots.get(state, 0) for state in range(len(table.moves))]


class InflatedMembers:
    """The automaton over the profiles met so far. Each state is a pair, with its ``edges``."""

    def __init__(self, simples: Table, threats: Threats) -> None:
        self.final, self.slots, self._threats = simples.final, slots_of(simples), threats
        # Last the letters that leave the fewest slots, which a search then tries first.
        self._moves = [
            sorted(row.items(), key=lambda move: -gain_of(move[0])) for row in simples.moves
        ]
        self.pairs: list[_Pair] = [(START, 0)]
        self._numbers = {(START, 0): 0}
        self.edges: list[list[Edge]] = []
        self._alive: dict[_Pair, bool] = {}
        self._known, self._meter = 0, threats.meter
        self._meter.states = self.pairs

    def extend(self, profiles: Sequence[int]) -> Task[None]:
        """Add the edges for new profiles at the end of ``profiles``."""
        self._threats.admit(profiles)
        every, old = (1 << len(profiles)) - 1, len(self.edges)
        for number, pair in enumerate(self.pairs):
            if number >= old:
                self.edges.append([])
            fresh = every >> self._known << self._known if number < old else every
            self.edges[number] += yield from self._edges_of(pair, fresh)
            yield from self._meter.pause()
        self._known = len(profiles)

    def _edges_of(self, pair: _Pair, profiles: int) -> Task[list[Edge]]:
        (simple, state), threats, edges = pair, self._threats, []
        for letter, target in self._moves[simple]:
            effects = threats.effects(BASIS, self.slots[simple], state, letter)
            if not (yield from self._survives((target, effects.plain))):
                continue
            allowed = profiles
            # The blocks come by size, so a small one that is fatal spares a look at many.
            for block, after in effects.added.items():
                if threats.holding[block] & allowed and not (
                    yield from self._survives((target, after))
                ):
                    allowed &= ~threats.holding[block]
            for group, after in threats.split(allowed, effects) if allowed else ():
                if (yield from self._survives((target, after))):
                    number = self._numbers.setdefault((target, after), len(self.pairs))
                    if number == len(self.pairs):
                        self.pairs.append((target, after))
                    edges.append((letter, group, number))
        return edges

    def _survives(self, first: _Pair) -> Task[bool]:
        """Tell whether single points can complete a simple skeleton without a basis element."""
        if first not in self._alive:
            yield from self._search({first: None})
        return self._alive[first]

    def _search(self, before: dict[_Pair, _Pair | None]) -> Task[None]:
        """Settle whether one pair is alive. ``before`` gets the pair from which each is reached."""
        alive, threats, slots, pending = self._alive, self._threats, self.slots, list(before)
        while pending:
            simple, state = pair = pending.pop()
            if state >= threats.complete[slots[simple]] or alive.get(pair) is False:
                continue
            if pair in alive or simple == self.final:
                ancestor: _Pair | None = pair
                while ancestor:
                    alive[ancestor], ancestor = True, before[ancestor]
                return
            for letter, target in self._moves[simple]:
                after = target, threats.plain(BASIS, slots[simple], state, letter)
                if after not in before:
                    before[after] = pair
                    pending.append(after)
            yield from self._meter.pause()
        alive.update(dict.fromkeys(before, False))
