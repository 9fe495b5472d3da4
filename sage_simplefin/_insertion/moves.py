"""All the moves from the states with one number of slots.

A state is the set of gridded patterns that the values to come may not form, closed upwards
and held as the bytes of a layout. The next states of all letters lie side by side in one
wide integer, which is the OR of a mask for each minimal member of the state.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate
from operator import getitem, or_
from struct import Struct
from typing import NamedTuple

import numpy as np

from .._permutations.basics import Perm, inverse, standardize
from .gridded import NOTHING, Array, Layout, Shapes, without_lowest
from .words import GAIN, LEFT

# A mask for each value of each byte pays once the states have had, for each of their bytes, this
# many more minimal members than half their length. One lookup costs about half a member.
_SURPLUS_PER_BYTE = 500


class Cutter(NamedTuple):
    """The letters that leave a value for every slot, and what cuts out their next states."""

    letters: list[int]
    cut: Callable[[bytes], tuple[bytes, ...]]


def excess_after(excess: int, letter: int) -> int:
    """Return the excess that can still form after a letter, or less than 0 if none can."""
    return excess - 1 - GAIN[letter & 3]


def _mask(bits: Array) -> int:
    return int.from_bytes(np.packbits(bits).tobytes(), "big")


class Moves:
    """The moves from the layout ``own``, with the layout of each letter in ``targets``.

    ``work`` and ``held`` add up the units of work done and the bytes kept.
    """

    def __init__(
        self, patterns: Sequence[Perm], shapes: Shapes, own: Layout, targets: dict[int, Layout]
    ) -> None:
        self._shapes, self._own, self._targets = shapes, own, targets
        # The layout itself comes last, which gives each pattern's upward closure too.
        parts = [*targets.values(), own]
        lengths = [len(part.shapes) for part in parts]
        self._width, self._own_width = sum(lengths) // 8, own.ends[-1]
        self._own_bits = (1 << 8 * self._own_width) - 1
        ends = accumulate(lengths)
        self._fields = {a: (8 * self._width - end, n) for a, end, n in zip(targets, ends, lengths)}
        self._cost = 0.1 + self._width / 4000
        self.work = 0.0
        self.held = 4 * sum(lengths)

        def by_letter(values: list[int], last: int) -> Array:
            return np.repeat(np.array([*values, last], np.int16), lengths)

        used = by_letter([letter >> 2 for letter in targets], NOTHING)
        first_right = by_letter([(letter >> 2) + (letter & LEFT) for letter in targets], 0)
        gain = by_letter([GAIN[letter & 3] for letter in targets], 0)
        slots = range(max(targets) // 4 + 1)
        self._shape_of = np.concatenate([part.shapes for part in parts])
        self._using = [_mask((used == slot) & (self._shape_of != NOTHING)) for slot in slots]
        # For each point: where it was in each slot before the move, and on which side of
        # the new value it is.
        self._was_in: list[list[int]] = []
        self._on_left: list[int] = []
        self._on_right: list[int] = []
        for point in range(len(own.slots)):
            now = np.concatenate([part.slots[point] for part in parts])
            right = now >= first_right
            before = now - gain * right
            self._was_in.append([_mask(before == slot) for slot in slots])
            self._on_left.append(_mask(~right))
            self._on_right.append(_mask(right))
        self.held += self._width * len(own.slots) * (len(slots) + 2)

        self._host_masks: dict[int, list[tuple[Perm, int]]] = {}
        self._images: dict[int, tuple[int, int]] = {}
        self._cutters: dict[int, Cutter] = {}
        self._by_byte: list[dict[int, int]] = []
        self._surplus = 0.0
        # Whole basis elements are forbidden in any slots, so no state needs to hold them.
        self._always = 0
        for pattern in patterns:
            self._always |= self._begun(pattern, None)
        self._always &= sum(self._using)

    def cutter(self, excess: int) -> Cutter:
        """Return the moves when ``excess`` values are to come beyond one for each slot."""
        excess = min(excess, len(self._own.ends) + 1)
        if excess not in self._cutters:
            letters, fields = [], ""
            for letter, (_, _, ends) in self._targets.items():
                left = excess_after(excess, letter)
                kept = ends[min(left, len(ends) - 1)] if left >= 0 else 0
                letters += [letter] * (left >= 0)
                fields += f"{kept}s" * (left >= 0) + f"{ends[-1] - kept}x"
            self._cutters[excess] = Cutter(letters, Struct(fields).unpack_from)
        return self._cutters[excess]

    def apply(self, state: bytes) -> bytes:
        """Return the next states of all the letters, uncut."""
        if self._by_byte:
            self.work += 1 + len(state) * self._cost
            try:
                wide = reduce(or_, map(getitem, self._by_byte, state))
            except KeyError:
                self._add_bytes(state)
                return self.apply(state)
        else:
            wide = self._union(int.from_bytes(state, "big") << 8 * (self._own_width - len(state)))
            self._surplus -= len(state) / 2
            if self._surplus > _SURPLUS_PER_BYTE * self._own_width:
                self._by_byte = [{} for _ in range(self._own_width)]
        return wide.to_bytes(self._width, "big")

    def _add_bytes(self, state: bytes) -> None:
        for place, (masks, value) in enumerate(zip(self._by_byte, state), 1):
            if value not in masks:
                masks[value] = self._union(value << 8 * (self._own_width - place))
                self.held += 100 + self._width

    def _union(self, rest: int) -> int:
        wide, images, members = self._always, self._images, 0
        while rest:
            first = rest.bit_length()
            image, others = images.get(first) or self._image(first)
            wide |= image
            rest &= others
            members += 1
        self.work += (6 + members) * (0.15 + self._cost)
        self._surplus += members
        return wide

    def minimal(self, state: int) -> list[int]:
        """Return the bits of the members of a state that contain no other."""
        found = []
        while state:
            found.append(state.bit_length())
            state &= (self._images.get(found[-1]) or self._image(found[-1]))[1]
        self.work += len(found) * (0.1 + self._own_width / 4000)
        return found

    def part(self, wide: int, letter: int) -> int:
        """Return the next state of one letter."""
        shift, width = self._fields[letter]
        self.work += self._cost
        return wide >> shift & (1 << width) - 1

    def by_blocks(self, pattern: Perm | int) -> dict[Perm, int]:
        """Follow a minimal bit or a whole pattern, with an interval in place of the new value.

        For each block that the interval may hold, this gives the next states, uncut.
        """
        shape, slots = self._gridded(pattern) if isinstance(pattern, int) else (pattern, None)
        found = {}
        positions = inverse(shape)
        for size in range(1, len(shape) + 1):
            first, last = min(positions[:size]), max(positions[:size])
            if last - first == size - 1 and (slots is None or slots[first] == slots[last]):
                rest = standardize(shape[: first + 1] + shape[last + 1 :])
                wide = self._begun(rest, slots and slots[: first + 1] + slots[last + 1 :])
                using = self._using[slots[first]] if slots else sum(self._using)
                found[shape[first : last + 1]] = wide & using
        if isinstance(pattern, int):
            found[(0,)] = self._images[pattern][0]
        return found

    def _gridded(self, bit: int) -> tuple[Perm, list[int]]:
        index = 8 * self._own_width - bit
        shape = self._shapes.perms[self._own.shapes[index]]
        return shape, self._own.slots[: len(shape), index].tolist()

    def _image(self, bit: int) -> tuple[int, int]:
        """Return the mask of one pattern, and the patterns that do not contain it."""
        shape, slots = self._gridded(bit)
        number = self._shapes.numbers[shape]
        image, was_in = 0, self._was_in
        for positions, mask in self._hosts(number):
            for position, slot in zip(positions, slots):
                mask &= was_in[position][slot]
            image |= mask
        image |= self._begun(shape, slots) & self._using[slots[shape.index(0)]]
        self.work += 5 + self._cost * len(self._hosts(number)) * (len(shape) + 1)
        self.held += 200 + self._width + self._own_width
        entry = self._images[bit] = image, ~image & self._own_bits
        return entry

    def _begun(self, shape: Perm, slots: list[int] | None) -> int:
        """Return the patterns that complete one whose lowest point is the new value."""
        lowest, found, was_in = shape.index(0), 0, self._was_in
        others = slots[:lowest] + slots[lowest + 1 :] if slots else []
        hosts = self._hosts(self._shapes.numbers[without_lowest(shape)])
        for positions, mask in hosts:
            for position, slot in zip(positions, others):
                mask &= was_in[position][slot]
            if lowest:
                mask &= self._on_left[positions[lowest - 1]]
            if lowest < len(positions):
                mask &= self._on_right[positions[lowest]]
            found |= mask
        self.work += 2 + self._cost * len(hosts) * (len(others) + 3)
        return found

    def _hosts(self, number: int) -> list[tuple[Perm, int]]:
        """Return, for each tuple of positions, the patterns that have a shape there."""
        if number not in self._host_masks:
            masks: dict[tuple[int, ...], int] = {}
            found = []
            for positions, hosts in self._shapes.hosts[number].items():
                key = tuple(hosts)
                if key not in masks:
                    # One entry more, for NOTHING.
                    chosen = np.zeros(len(self._shapes.perms) + 1, bool)
                    chosen[hosts] = True
                    masks[key] = _mask(chosen.take(self._shape_of))
                if masks[key]:
                    found.append((positions, masks[key]))
            self.work += len(masks) * (5 + self._width / 60) + len(found)
            self.held += len(masks) * self._width
            self._host_masks[number] = found
        return self._host_masks[number]
