"""All the moves from the states with one number of slots, by remembered masks.

A state is the set of gridded patterns that the values to come may not form, closed upwards
and held as the bytes of a layout. Its next states are the OR of a mask for each minimal member.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import reduce
from itertools import accumulate
from operator import getitem, or_
from struct import Struct
from typing import NamedTuple

from ...._support.permutations.basics import Perm
from ...._support.work.meter import Meter
from .. import costs
from ..words import gain_of
from .gridded import Layout, Shapes
from .masks import Masks

# The blocks of basis elements, of size 2 or more, in an interval that takes the place of one value.
Profile = frozenset[Perm]
ONE_POINT: Profile = frozenset()


class Cutter(NamedTuple):
    """The letters that leave a value for every slot, and what cuts out their next states."""

    letters: list[int]
    cut: Callable[[bytes], tuple[bytes, ...]]


def excess_after(excess: int, letter: int) -> int:
    """Return the excess that can still form after a letter, or less than 0 if none can."""
    return excess - 1 - gain_of(letter)


class Moves:
    """The moves from the layout ``source``, with the layout of each letter in ``targets``."""

    def __init__(
        self,
        patterns: Sequence[Perm],
        shapes: Shapes,
        source: Layout,
        targets: dict[int, Layout],
        meter: Meter,
    ) -> None:
        self._shapes, self._source, self._targets, self._meter = shapes, source, targets, meter
        self._masks = Masks(shapes, source, targets, meter)
        lengths = [len(target.shapes) for target in targets.values()]
        self._source_width = source.ends[-1]
        self._width = sum(lengths) // 8 + self._source_width
        self._source_bits = (1 << 8 * self._source_width) - 1
        # For each letter: how far its next state is from the low end of a mask, and its length.
        shifts = (8 * self._width - end for end in accumulate(lengths))
        self._fields = dict(zip(targets, zip(shifts, lengths)))
        self._images: dict[int, tuple[int, int]] = {}
        self._cutters: dict[int, Cutter] = {}
        self._by_byte: list[dict[int, int]] = []
        self._surplus = 0.0
        # Whole basis elements are forbidden in any slots, so no state needs to hold them.
        self._always = reduce(or_, map(self._masks.begun, patterns), 0)
        self._patterns, self._profile = patterns, ONE_POINT
        # The moves of all the profiles share these.
        self._of_profile = {ONE_POINT: self}
        self._by_blocks: dict[Perm | int, dict[Perm, int]] = {}

    def of_interval(self, profile: Profile) -> Moves:
        """Return the same moves, with an interval of that profile in place of the new value."""
        if profile not in self._of_profile:
            moves = copy(self)
            moves._profile, moves._images, moves._by_byte, moves._surplus = profile, {}, [], 0
            moves._always = reduce(or_, map(moves._through_interval, self._patterns), 0)
            self._of_profile[profile] = moves
        return self._of_profile[profile]

    def _through_interval(self, pattern: Perm | int) -> int:
        if pattern not in self._by_blocks:
            self._by_blocks[pattern] = self._of_profile[ONE_POINT].by_blocks(pattern)
        masks = self._by_blocks[pattern]
        return reduce(or_, [masks[b] for b in masks if b in self._profile], masks[0,])

    def cutter(self, excess: int) -> Cutter:
        """Return the moves when ``excess`` values are to come beyond one for each slot."""
        excess = min(excess, len(self._source.ends) + 1)
        if excess not in self._cutters:
            letters, fields = [], ""
            for letter, (_, _, ends) in self._targets.items():
                left = excess_after(excess, letter)
                kept = 0
                if left >= 0:
                    kept = ends[min(left, len(ends) - 1)]
                    letters.append(letter)
                    fields += f"{kept}s"
                fields += f"{ends[-1] - kept}x"
            self._cutters[excess] = Cutter(letters, Struct(fields).unpack_from)
        return self._cutters[excess]

    def apply(self, state: bytes) -> bytes:
        """Return the next states of all the letters, uncut."""
        wide = self._by_bytes(state) if self._by_byte else self._by_members(state)
        return wide.to_bytes(self._width, "big")

    def _by_members(self, state: bytes) -> int:
        wide = self._union(int.from_bytes(state, "big") << 8 * (self._source_width - len(state)))
        self._surplus -= len(state) / 2
        if self._surplus > costs.SURPLUS_PER_BYTE * self._source_width:
            self._by_byte = [{} for _ in range(self._source_width)]
        return wide

    def _by_bytes(self, state: bytes) -> int:
        self._meter.work += costs.mask_operations(len(state), self._width)
        try:
            return reduce(or_, map(getitem, self._by_byte, state))
        except KeyError:
            for place, (masks, value) in enumerate(zip(self._by_byte, state), 1):
                if value not in masks:
                    masks[value] = self._union(value << 8 * (self._source_width - place))
            return self._by_bytes(state)

    def _union(self, rest: int) -> int:
        wide, images, members = self._always, self._images, 0
        while rest:
            first = rest.bit_length()
            image, others = images.get(first) or self._image(first)
            wide |= image
            rest &= others
            members += 1
        self._meter.work += costs.union(members, self._width)
        self._surplus += members
        return wide

    def minimal(self, state: int) -> list[int]:
        """Return the bits of the members of a state that contain no other."""
        found = []
        while state:
            found.append(state.bit_length())
            state &= (self._images.get(found[-1]) or self._image(found[-1]))[1]
        return found

    def part(self, wide: int, letter: int) -> int:
        """Return the next state of one letter."""
        shift, width = self._fields[letter]
        return wide >> shift & (1 << width) - 1

    def by_blocks(self, pattern: Perm | int) -> dict[Perm, int]:
        """Follow a minimal bit or a whole pattern, with an interval in place of the new value.

        For each block that the interval may hold, this gives the next states, uncut.
        """
        if isinstance(pattern, int):
            image, _ = self._images.get(pattern) or self._image(pattern)
            return self._masks.by_blocks(*self._gridded(pattern)) | {(0,): image}
        return self._masks.by_blocks(pattern)

    def _gridded(self, bit: int) -> tuple[Perm, list[int]]:
        index = 8 * self._source_width - bit
        shape = self._shapes.perms[self._source.shapes[index]]
        return shape, self._source.slots[: len(shape), index].tolist()

    def _image(self, bit: int) -> tuple[int, int]:
        """Return the mask of one pattern, and the patterns that do not contain it."""
        if self._profile:
            image = self._through_interval(bit)
        else:
            image = self._masks.image(*self._gridded(bit))
        entry = self._images[bit] = image, ~image & self._source_bits
        return entry
