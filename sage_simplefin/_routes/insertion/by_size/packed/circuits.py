"""The moves as circuits: each bit of a next state is the OR of a few bits of the old one.

A gridded pattern P is forbidden after a move when, put back into the old slots with the new
value, it contains one that was. A state is closed upwards, so only the greatest such occurrences
need be looked at: P itself, and those that begin with the new value and lie in no other. If an
interval takes the place of that value, they begin with one of its blocks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from ....._support.permutations.basics import Perm, standardize
from ....._support.permutations.batches import Array
from ....._support.permutations.containment import contains
from ...states.gridded import NOTHING, Layout, Locator, lowest_blocks
from ...states.moves import ONE_POINT, Profile, excess_after
from ...states.tables import Tables
from ...words import all_letters, gain_of, keeps_left, slot_of

WORD_BITS = 64
# In place of a bit of the old state: a whole basis element is forbidden in any slots.
_ALWAYS = -1
# Dead ends are looked for among this many slots. Those with more are rare, and count nothing.
_TRAP_SIZES = (2, 3)


class Circuit(NamedTuple):
    """The moves of some letters with one gain, from the states of one layout.

    A *gate* is the OR of the ``inputs`` from its ``starts`` to that of the next. An input is a bit
    of the old state, or the one past the last, which is always set. First come the gates of the
    traps. Then each letter has one that says that it leads nowhere, and one for each new bit.
    """

    letters: list[int]
    source_words: int
    target_words: int
    starts: Array
    inputs: Array
    # Where the gates of each trap end. A state is dead if all the gates of some trap are set.
    trap_ends: Array


def words_for(length: int) -> int:
    return -(-8 * length // WORD_BITS)


def _in_words(bits: Array) -> Array:
    """A layout begins with the high bit of its first byte, and a word with its low byte."""
    return bits ^ 7


class _Start(NamedTuple):
    """An occurrence of ``shape`` in what is new and some ``positions`` of a pattern."""

    shape: Perm
    positions: Perm
    # The part of it that is new, and the position at which that begins.
    block: Perm
    first: int
    # For each number of points of the pattern to the left of the new value: whether it counts.
    cuts: Array


def _greatest_starts(size: int, starts: list[_Start], basis: set[Perm]) -> list[_Start]:
    """Given those in one pattern, say at which cuts each matters."""
    starts.sort(key=lambda start: (start.shape not in basis, -len(start.shape)))
    for cut in range(size + 1):
        kept: list[tuple[set[int], Perm]] = []
        for shape, positions, block, first, cuts in starts:
            if sum(position < cut for position in positions) != first:
                continue
            wider = (its for larger, its in kept if larger.issuperset(positions))
            if not any(len(block) == 1 or contains(its, block) for its in wider):
                cuts[cut] = True
                # Beside a whole basis element nothing else matters.
                if shape in basis:
                    break
                kept.append((set(positions), block))
    return [start for start in starts if start.cuts.any()]


def find_starts(tables: Tables, profile: Profile = ONE_POINT) -> list[list[_Start]]:
    """Return those of each shape."""
    shapes, basis = tables.shapes, set(tables.patterns)
    found: list[list[_Start]] = [[] for _ in shapes.perms]
    for shape in dict.fromkeys([*tables.patterns, *shapes.perms[1:]]):
        for first, block in lowest_blocks(shape):
            if len(block) == 1 or block in profile:
                upper = standardize(shape[:first] + shape[first + len(block) :])
                for positions, hosts in shapes.hosts[shapes.numbers[upper]].items():
                    for host in hosts:
                        cuts = np.zeros(len(shapes.perms[host]) + 1, bool)
                        found[host].append(_Start(shape, positions, block, first, cuts))
    return [_greatest_starts(len(p), inside, basis) for p, inside in zip(shapes.perms, found)]


class _Wires(NamedTuple):
    """For each wire: a letter, a bit of its next state, and a bit of the old state that sets it."""

    letters: Array
    outputs: Array
    inputs: Array


class Wiring:
    """For the states with some number of slots, and at most ``excess`` values to spare.

    A move takes ``extra`` values more than one.
    """

    def __init__(
        self, tables: Tables, starts: list[list[_Start]], slots: int, excess: int, extra: int
    ) -> None:
        self._extra = extra
        self._tables, self._starts, self._slots = tables, starts, slots
        self._source = Locator(slots, tables.layout(slots, excess))
        self._traps = [trap for size in _TRAP_SIZES for trap in self._find_traps(size)]
        self._wires: dict[int, _Wires] = {}
        for gain in (-1, 0, 1):
            letters = [letter for letter in all_letters(slots) if gain_of(letter) == gain]
            if (left := excess_after(excess - extra, letters[0])) >= 0:
                wires = self._find_wires(np.array(letters), gain, tables.layout(slots + gain, left))
                self._wires[gain] = _Wires(
                    *(np.concatenate(p, dtype=np.int32) for p in zip(*wires))
                )

    def _find_wires(self, letters: Array, gain: int, target: Layout) -> Iterator[_Wires]:
        shapes = self._tables.shapes
        for number in np.unique(target.shapes[target.shapes != NOTHING]).tolist():
            bits = np.flatnonzero(target.shapes == number)
            # A column for each letter and each gridding of this shape, and a row for each point.
            letter, output = np.repeat(letters, len(bits)), np.tile(bits, len(letters))
            now = target.slots[: len(shapes.perms[number]), output]
            used: Array = slot_of(letter)
            is_right = now >= used + keeps_left(letter)
            before, cut = now - gain * is_right, (~is_right).sum(axis=0)
            yield _Wires(letter, output, self._source.bits_of(number, before))
            for shape, positions, block, first, cuts in self._starts[number]:
                chosen = np.flatnonzero(cuts[cut])
                if shape in shapes.numbers and shape not in self._tables.patterns:
                    points = [before[position, chosen] for position in positions]
                    points[first:first] = [used[chosen]] * len(block)
                    inputs = self._source.bits_of(shapes.numbers[shape], np.array(points))
                else:
                    inputs = np.full(len(chosen), _ALWAYS)
                yield _Wires(letter[chosen], output[chosen], inputs)

    def _find_traps(self, size: int) -> list[list[list[int]]]:
        """Some slots are a trap if one value in each makes a forbidden pattern, in any order.

        For each order, this lists the bits that would forbid it.
        """
        numbers = self._tables.shapes.numbers
        parts = [part for k in range(2, size + 1) for part in combinations(range(size), k)]
        orders = [
            [(numbers[shape], part) for part in parts if (shape := _part(order, part)) in numbers]
            for order in permutations(range(size))
        ]
        if self._slots < size or not all(orders):
            return []
        chosen = np.array(list(combinations(range(self._slots), size))).T
        gates = [
            np.array([self._source.bits_of(n, chosen[list(part)]) for n, part in order]).T.tolist()
            for order in orders
        ]
        return list(map(list, zip(*gates)))

    def circuit(self, excess: int, gain: int) -> Circuit | None:
        """Return the moves with one gain and just that excess, if they leave enough values."""
        letters = [letter for letter in all_letters(self._slots) if gain_of(letter) == gain]
        if (left := excess_after(excess - self._extra, letters[0])) < 0:
            return None
        length = self._tables.length(self._slots + gain, left)
        source_words = words_for(self._tables.length(self._slots, excess))
        target_words, wires = words_for(length), self._wires[gain]
        letter, output, inputs = (column[wires.outputs < 8 * length] for column in wires)
        trap_gates = [gate for trap in self._traps for gate in trap]
        each = 1 + WORD_BITS * target_words
        first = len(trap_gates) + each * np.searchsorted(letters, letter)
        # The first bits stand for the empty pattern and the single points. Each is a dead end.
        is_fatal = output <= self._slots + gain
        gates = np.concatenate(
            [
                np.repeat(np.arange(len(trap_gates)), list(map(len, trap_gates))),
                first[is_fatal],
                first + 1 + _in_words(output),
            ]
        )
        of_traps = np.array([bit for gate in trap_gates for bit in gate], np.int32)
        inputs = np.concatenate([of_traps, inputs[is_fatal], inputs])
        inputs = np.where(inputs == _ALWAYS, WORD_BITS * source_words, _in_words(inputs))
        sizes = np.bincount(gates, minlength=len(trap_gates) + each * len(letters))
        return Circuit(
            letters,
            source_words,
            target_words,
            np.concatenate([[0], sizes.cumsum()]).astype(np.int32),
            inputs[np.argsort(gates, kind="stable")].astype(np.int32),
            np.cumsum(list(map(len, self._traps)), dtype=np.int32),
        )


def _part(perm: Sequence[int], positions: Sequence[int]) -> Perm:
    return standardize([perm[position] for position in positions])
