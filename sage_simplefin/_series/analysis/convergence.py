"""Whether the series of a system converge at a point, with a proof either way."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sage.rings.real_mpfi import RealIntervalField

from ..._support.work.scheduler import Step, Task
from ..._support.work.threads import ARITHMETIC
from ..grammars.system import Component, System
from ..linear import Arithmetic, Tangent, Values, evaluate, settle
from ..rings import interval_of

_MOST_DOUBLINGS = 3
# An upper bound is looked for at these multiples of the last step of Newton.
_MARGINS = (2, 32)


class Undecided(Exception):
    """The precision is too low, or the point is a singularity."""


class Diverges(Exception):
    """The point is at or past the radius of convergence."""


def interval_star(gain: Any) -> Any:
    if gain.lower() >= 1:
        raise Diverges
    if gain.upper() >= 1:
        raise Undecided
    return ~(1 - gain)


def intervals(field: Any) -> Arithmetic:
    return Arithmetic(field(1), interval_star)


def enclose(system: System, component: Component, values: Values, lows: Values, field: Any) -> bool:
    """Enclose some unknowns of a nonlinear component, from lower bounds, which it raises.

    The others must have values. The equations are convex, so a step of Newton from below the
    least solution stays below it, and a loop of weight 1 there shows that there is none (Pivoteau,
    Salvy and Soria). A point that the equations do not raise is an upper bound. If one is found,
    this returns ``True``, and ``values`` holds an interval for every node.
    """
    tangent = Tangent(system, component, values, intervals(field))
    tiny = field(1) >> field.prec() - 8

    def excess(point: Values) -> Values:
        values.update(point)
        evaluate(system, component, values)
        return {node: system.evaluate(node, values) - value for node, value in point.items()}

    if not lows:
        excess({})
        return True
    try:
        # At a singularity each step gains one bit.
        for _ in range(2 * field.prec()):
            left = excess(lows)
            if not any(left[n].lower() > (tiny * low).upper() for n, low in lows.items()):
                break
            steps = tangent.steps(left, lows)
            raised = {n: field((lows[n] + s).lower()) for n, s in steps.items() if s.lower() > 0}
            if not raised:
                break
            lows.update(raised)
        # The same share for each, since an equation that holds well is still moved by the others.
        share = tiny + field(max((abs(left[n]) / low).upper() for n, low in lows.items() if low))
        slack = {n: field((share * low).upper()) for n, low in lows.items()}
        margins = tangent.steps(slack, lows)
        for factor in _MARGINS:
            highs = {n: field((low + factor * margins[n]).upper()) for n, low in lows.items()}
            if all(value.upper() <= 0 for value in excess(highs).values()):
                excess({node: low.union(highs[node]) for node, low in lows.items()})
                return True
    except Undecided:
        pass
    return False


class Probe:
    """Evaluates what a node needs at points between 0 and 1, in intervals of ``bits`` or more."""

    def __init__(self, system: System, bits: int, node: int = 0) -> None:
        self._system, self._bits, self._components = system, bits, system.components_for(node)
        # The greatest point seen to converge. Its values are lower bounds further on.
        self._point = Fraction(0)
        self._values: Values = {}

    def converges(self, point: Fraction) -> bool | None:
        """Return ``None`` if even a much higher precision cannot tell."""
        try:
            self._evaluate(point)
        except Diverges:
            return False
        except Undecided:
            return None
        return True

    def values(self, point: Fraction) -> dict[int, Any] | None:
        """Return an interval for each node, or ``None`` unless they are seen to converge."""
        try:
            return self._evaluate(point)
        except (Diverges, Undecided):
            return None

    def _evaluate(self, point: Fraction) -> dict[int, Any]:
        for doublings in range(_MOST_DOUBLINGS + 1):
            try:
                with ARITHMETIC:
                    values = self._evaluate_in(RealIntervalField(self._bits << doublings), point)
            except Undecided:
                continue
            if self._point < point:
                self._point, self._values = point, values
            return values
        raise Undecided

    def _evaluate_in(self, field: Any, point: Fraction) -> dict[int, Any]:
        system, arithmetic = self._system, intervals(field)
        values = {system.x: interval_of(field, point)}
        below = self._values if self._point < point else {}
        for component in self._components:
            if not component.nonlinear:
                settle(system, component, values, arithmetic)
                continue
            lows = {n: field(field(below[n]).lower() if below else 0) for n in component.unknowns}
            if not enclose(system, component, values, lows, field):
                raise Undecided
        return values

    def split(self, low: Fraction, high: Fraction) -> tuple[Fraction, bool]:
        """Return a point near the middle of an interval, and whether the series converge there."""
        offset = 0
        while True:
            # A new point each time, in case one is a singularity.
            point = low + (high - low) * (1 + offset) / (2 + 3 * offset)
            verdict = self.converges(point)
            if verdict is not None:
                return point, verdict
            offset += 1
            self._bits += self._bits // 4 * (offset > 1)


def enclose_radius(system: System, bits: int) -> Task[tuple[Fraction, Fraction]]:
    """Enclose the radius of convergence of an infinite class, to ``bits`` significant bits."""
    # All at once, since at a high precision a rival may be far quicker.
    yield Step("the growth rate", bits * system.size * (10 + bits // 20))
    probe = Probe(system, 2 * bits + 64)
    # Past 1, where any infinite class diverges, and such that no simple fraction is met.
    low, high = Fraction(0), Fraction(1021, 1019)
    while (high - low) * 2**bits > low:
        known = (high / (high - low)).__floor__().bit_length() - 1
        yield Step(f"the growth rate, to {known} of {bits} bits", 0)
        point, converges = probe.split(low, high)
        low, high = (point, high) if converges else (low, point)
    return low, high
