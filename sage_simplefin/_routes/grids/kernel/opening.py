"""A system with a mark, with its fusions written as linear equations.

Those hold *constants*: series that are free of y, but come from a marked type.
"""

from __future__ import annotations

from ...._series.grammars.rules import Rule
from ...._series.grammars.system import System
from ...._series.quotients import Quotient
from ...._series.rings import INTEGRAL
from ..marks import MarkedSystem
from .field import Field


class Opened:
    """Its ``system`` has the types of the marked one, under the same numbers, and some more."""

    def __init__(self, marked: MarkedSystem, field: Field) -> None:
        x, y, over_z = field.of(INTEGRAL.gen()), field.one + field.z, field.z.inverse()
        self._rules, self.marked = list(marked.rules), set(marked.types) & marked.marked
        # The nodes that are known from the start.
        self.values = {number: field.scalar(its) for number, its in marked.scalars.items()}
        self.values[marked.xy] = x * y
        # For a marked type, the constant that is its value at y = 1.
        self.at_one = {its: number for number, its in marked.at_one.items()}
        # For each constant: a node with that value at y = 1, and such a type of the marked system.
        self.constants = {number: its for its, number in self.at_one.items()}
        self.counted = dict(self.constants)
        for number in marked.at_one.keys() - self.constants:
            self._rules[number] = (Rule((), (self.at_one[marked.at_one[number]],)),)
        # The cuts of F are F / z - y F(1) / z.
        first, second = self._known(over_z), self._known(-y * over_z)
        for number, fused, is_marked in marked.fusions:
            if fused not in self.at_one:
                constant = self.at_one[fused] = self._new()
                self.constants[constant] = self.counted[constant] = fused
            cuts = number if is_marked else self._new()
            self._rules[cuts] = Rule((), (first, fused)), Rule((), (second, self.at_one[fused]))
            self.marked.add(cuts)
            if not is_marked:
                self.constants[number], self.counted[number] = cuts, number
        self.system = System(tuple(self._rules), given=[*self.values, *self.constants])
        self.values[self.system.x] = x

    def _new(self) -> int:
        self._rules.append(())
        return len(self._rules) - 1

    def _known(self, value: Quotient) -> int:
        number = self._new()
        self.values[number] = value
        return number
