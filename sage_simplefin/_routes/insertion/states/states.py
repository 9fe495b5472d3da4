"""Which states of the insertion encoding lead to a member, and the moves between those."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from ...._support.permutations.basics import Perm, reverse
from ...._support.work.scheduler import Task
from ..words import gain_of, is_fill, slot_of, turn
from .gridded import state_length
from .moves import ONE_POINT, Profile
from .tables import Tables

# Nothing is forbidden beyond the basis: any number of zero bytes. With one slot this is the
# start, and with none the end.
FREE_STATE = bytes(1)
# The first bit stands for the empty pattern, which cannot be avoided.
DEAD = 128


class _Filling(NamedTuple):
    verdicts: dict[bytes, bool]
    state: bytes
    # The states with one slot fewer that it leads to.
    untried: list[bytes]


def distinct_directions(patterns: Sequence[Perm], directions: Sequence[str]) -> list[str]:
    """Leave out the directions in which a symmetric class looks as it does in another."""
    looks: dict[frozenset[frozenset[Perm]], str] = {}
    for direction in directions:
        turned = turn(patterns, direction)
        looks.setdefault(frozenset([frozenset(turned), frozenset(map(reverse, turned))]), direction)
    return list(looks.values())


class Verdicts(dict[bytes, bool]):
    """Whether states with one number of slots are alive, by their first ``length`` bytes.

    Those hold the patterns with no two points in one slot.
    """

    def __init__(self, length: int) -> None:
        self.length = length

    def knows_alive(self, state: bytes) -> bool:
        return self.get(state[: self.length], False)


class _VerdictsBySlots(dict[int, Verdicts]):
    def __init__(self, tables: Tables) -> None:
        self._shapes = tables.shapes
        self[0].update({FREE_STATE: True, bytes([DEAD]): False})

    def __missing__(self, slots: int) -> Verdicts:
        return self.setdefault(slots, Verdicts(state_length(self._shapes, slots, 0)))


class States:
    def __init__(self, tables: Tables) -> None:
        self.tables, self.meter, self.direction = tables, tables.meter, tables.direction
        self.alive = _VerdictsBySlots(tables)

    @classmethod
    def of(cls, patterns: Sequence[Perm], direction: str, stage: str) -> Task[States]:
        return cls((yield from Tables.of(patterns, direction, stage)))

    def successors(
        self,
        slots: int,
        state: bytes,
        only: Container[int] | None = None,
        profile: Profile = ONE_POINT,
    ) -> Task[list[tuple[int, bytes]]]:
        """Return the letters from a whole state, or from ``only`` some slots, but no dead end."""
        found, usable = [], False
        for letter, target in (yield from self.tables.next_states(slots, state, profile)):
            if is_fill(letter):
                usable = only is None or slot_of(letter) in only
            if not usable:
                continue
            after = slots + gain_of(letter)
            verdicts = self.alive[after]
            alive = verdicts.get(target[: verdicts.length])
            if alive or (alive is None and (yield from self.survives(after, target))):
                found.append((letter, target))
            elif is_fill(letter):
                # If a value cannot fill a slot, it cannot go there and leave a gap either.
                usable = False
        return found

    def survives(self, slots: int, state: bytes) -> Task[bool]:
        """Tell whether some order of filling each slot with one value avoids everything.

        Any completion contains such a one, so the other states lead nowhere.
        """
        path: list[_Filling] = []
        state = state[: self.alive[slots].length]
        while True:
            left = slots - len(path)
            verdict = self.alive[left].get(state) if state[0] < DEAD else False
            if verdict:
                for verdicts, ancestor, _ in path:
                    verdicts[ancestor] = True
                return True
            if verdict is None:
                fillings = yield from self.tables.fillings(left, state)
                path.append(_Filling(self.alive[left], state, fillings))
            while path and not path[-1].untried:
                verdicts, ancestor, _ = path.pop()
                verdicts[ancestor] = False
            if not path:
                return False
            state = path[-1].untried.pop()
