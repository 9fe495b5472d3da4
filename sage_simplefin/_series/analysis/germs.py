"""How a series begins to change at a point, and the arithmetic of that."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..grammars.system import Component, System
from ..linear import Arithmetic, Tangent, Values
from .convergence import interval_star, intervals


@dataclass(frozen=True)
class Germ:
    """With t = 1 - x / ρ, this is value - scale t^order, or scale t^order for an order below 0."""

    value: Any
    order: Fraction
    scale: Any

    @classmethod
    def arithmetic(cls, field: Any) -> Arithmetic:
        return Arithmetic(cls(field(1), Fraction(2), field(0)), cls.star)

    def __add__(self, other: Germ) -> Germ:
        order = min(self.order, other.order)
        scale = sum(germ.scale for germ in (self, other) if germ.order == order)
        return Germ(self.value + other.value if order > 0 else None, order, scale)

    def __mul__(self, other: Germ | int) -> Germ:
        if isinstance(other, int):
            return Germ(
                self.value * other if self.order > 0 else None, self.order, self.scale * other
            )
        first, second = sorted((self, other), key=lambda germ: germ.order)
        if second.order < 0:
            return Germ(None, first.order + second.order, first.scale * second.scale)
        if first.order < 0:
            return Germ(None, first.order, first.scale * second.value)
        scale = first.scale * second.value
        if first.order == second.order:
            scale += second.scale * first.value
        return Germ(first.value * second.value, first.order, scale)

    def star(self) -> Germ:
        value = interval_star(self.value)
        return Germ(value, self.order, self.scale * value**2)


def inputs_of(system: System, component: Component) -> set[int]:
    used = {used for node in component.nodes for used in system.inputs(node)}
    return used.difference(component.nodes)


class Response:
    """How a nonlinear component, whose nodes have ``values``, answers its strongest inputs."""

    def __init__(
        self, system: System, component: Component, values: Values, germs: dict[int, Germ]
    ) -> None:
        self._system, self._values, self._last = system, values, component.unknowns[-1]
        inputs, field = inputs_of(system, component), values[self._last].parent()
        self._order = order = min(germs[node].order for node in inputs)
        sources = {node: germs[node].scale for node in inputs if germs[node].order == order}
        self._tangent = Tangent(system, component, values, intervals(field))
        equation, self._changes = self._tangent.around_last(sources)
        # The weight of the last loop, and what the inputs add to the last equation.
        self.slope, self._push = equation[self._last], equation[None]

    def passed_on(self) -> dict[int, Germ]:
        """Return the germs of the nodes, if the last loop weighs less than 1."""
        scale = self._push * interval_star(self.slope)
        return {
            node: Germ(self._values[node], self._order, c[self._last] * scale + c.get(None, 0))
            for node, c in self._changes.items()
        }

    def halved(self) -> dict[int, Germ]:
        """Return them if it weighs 1. Then the terms of second order balance the inputs."""
        slopes = {node: change[self._last] for node, change in self._changes.items()}
        squares = {
            node: slopes[first] * slopes[second]
            for node, (first, second) in self._system.products.items()
            if node in slopes and first in slopes and second in slopes
        }
        scale = (self._push / self._tangent.around_last(squares)[0][None]).sqrt()
        return {n: Germ(self._values[n], self._order / 2, s * scale) for n, s in slopes.items()}
