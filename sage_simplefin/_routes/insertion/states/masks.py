"""What a forbidden pattern forbids after a move.

A *mask* is one wide integer. It holds the layouts of the next states of all the letters side by
side, and last the layout before the move.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._support.permutations.basics import Perm, standardize
from ...._support.permutations.batches import Array
from ...._support.work.meter import Meter
from .. import costs
from ..words import gain_of, keeps_left, slot_of
from .gridded import NOTHING, Layout, Shapes, lowest_blocks, without_lowest

# Some positions, and the mask of the gridded patterns that have a given shape there.
_Host = tuple[Perm, int]


def _mask(bits: Array) -> int:
    return int.from_bytes(np.packbits(bits).tobytes(), "big")


class _Hosts:
    """Where each shape occurs in the patterns of a mask, found on demand."""

    def __init__(self, shapes: Shapes, shape_of_bit: Array, meter: Meter) -> None:
        self._shapes, self._shape_of_bit, self._meter = shapes, shape_of_bit, meter
        self._width = len(shape_of_bit) // 8
        self._found: dict[Perm, list[_Host]] = {}

    def of(self, shape: Perm) -> list[_Host]:
        if shape not in self._found:
            self._found[shape] = self._find(shape)
        hosts = self._found[shape]
        self._meter.work += costs.mask_operations(len(hosts) * (len(shape) + 2), self._width)
        return hosts

    def _find(self, shape: Perm) -> list[_Host]:
        masks: dict[tuple[int, ...], int] = {}
        found = []
        for positions, hosts in self._shapes.hosts[self._shapes.numbers[shape]].items():
            key = tuple(hosts)
            if key not in masks:
                # One entry more, for NOTHING.
                chosen = np.zeros(len(self._shapes.perms) + 1, bool)
                chosen[hosts] = True
                masks[key] = _mask(chosen.take(self._shape_of_bit))
            if masks[key]:
                found.append((positions, masks[key]))
        # Making a mask takes as long as many operations on it.
        self._meter.work += costs.mask_operations(60 * len(masks), self._width) + len(found)
        return found


class Masks:
    """For the moves from the layout ``source``, with the layout of each letter in ``targets``."""

    def __init__(
        self, shapes: Shapes, source: Layout, targets: dict[int, Layout], meter: Meter
    ) -> None:
        parts = [*targets.values(), source]
        lengths = [len(part.shapes) for part in parts]

        def by_letter(values: list[int], last: int) -> Array:
            return np.repeat(np.array([*values, last], np.int16), lengths)

        used = by_letter(list(map(slot_of, targets)), NOTHING)
        first_right = by_letter([slot_of(letter) + keeps_left(letter) for letter in targets], 0)
        gain = by_letter(list(map(gain_of, targets)), 0)
        slots = range(slot_of(max(targets)) + 1)
        shape_of_bit = np.concatenate([part.shapes for part in parts])
        self._hosts = _Hosts(shapes, shape_of_bit, meter)
        # For each slot: the patterns after the letters that use it.
        self._using = [_mask((used == slot) & (shape_of_bit != NOTHING)) for slot in slots]
        self._using_any = sum(self._using)
        # For each point: where it was in each slot before the move, and on which side of
        # the new value it is.
        self._was_in: list[list[int]] = []
        self._on_left: list[int] = []
        self._on_right: list[int] = []
        for point in range(len(source.slots)):
            now = np.concatenate([part.slots[point] for part in parts])
            right = now >= first_right
            before = now - gain * right
            self._was_in.append([_mask(before == slot) for slot in slots])
            self._on_left.append(_mask(~right))
            self._on_right.append(_mask(right))

    def image(self, shape: Perm, slots: Sequence[int]) -> int:
        """Return the patterns that contain a gridded one, once put back into the old slots.

        Either the occurrence leaves out the new value, or that is its lowest point.
        """
        found = self.begun(shape, slots)
        for positions, mask in self._hosts.of(shape):
            for position, slot in zip(positions, slots):
                mask &= self._was_in[position][slot]
            found |= mask
        return found

    def begun(self, shape: Perm, slots: Sequence[int] = ()) -> int:
        """Return the patterns that complete one whose lowest point is the new value.

        Without ``slots``, it may stand in any.
        """
        lowest, found = shape.index(0), 0
        others = [*slots[:lowest], *slots[lowest + 1 :]]
        for positions, mask in self._hosts.of(without_lowest(shape)):
            for position, slot in zip(positions, others):
                mask &= self._was_in[position][slot]
            if lowest:
                mask &= self._on_left[positions[lowest - 1]]
            if lowest < len(positions):
                mask &= self._on_right[positions[lowest]]
            found |= mask
        return found & (self._using[slots[lowest]] if slots else self._using_any)

    def by_blocks(self, shape: Perm, slots: Sequence[int] = ()) -> dict[Perm, int]:
        """Like ``begun``, with an interval for the new value, by the block that it holds."""
        found = {}
        for first, block in lowest_blocks(shape):
            last = first + len(block) - 1
            if not slots or slots[first] == slots[last]:
                rest = standardize(shape[: first + 1] + shape[last + 1 :])
                rest_slots = [*slots[: first + 1], *slots[last + 1 :]]
                found[block] = self.begun(rest, rest_slots)
        return found
