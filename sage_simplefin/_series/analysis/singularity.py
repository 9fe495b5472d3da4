"""The leading term of an algebraic series at its radius ρ, straight from its system.

All coefficients are positive, so leading terms never cancel, and intervals give them. Only
whether a loop weighs exactly 1 at ρ needs algebra.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import gcd
from typing import Any

from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ..counting import Counts
from ..grammars.system import Component
from ..linear import Arithmetic, Tangent, Values, settle
from ..rings import IN_X
from ..solving.algebra import Workings
from ..solving.roots import vanishing_polynomial
from .convergence import Diverges, Probe, Undecided, enclose, intervals
from .germs import Germ, Response, inputs_of
from .growth import Root, possible_rates
from .opposite import opposite_germ, parities

_MOST_TERMS = 512
_MOST_BITS = 2**14


class Periodic(ValueError):
    """Another singularity may have the modulus of the radius. ``period`` is a guess, or 0."""

    def __init__(self, period: int = 0) -> None:
        super().__init__(period)
        self.period = period

    def __str__(self) -> str:
        return (
            "cannot prove which other singularities of the same modulus contribute, so the counts "
            "may oscillate; growth_rate() and recurrence() do not depend on that"
        )


class Analysis:
    def __init__(self, counts: Counts, workings: Workings, rate: Root) -> None:
        self._counts, self._system, self._workings = counts, counts.system, workings
        self._root = rate
        self._minimal = rate.of_radius()
        # By the last unknown of a component.
        self._critical: set[int] = set()
        self._gaps: dict[int, list[Any]] = {}
        # Whether a critical loop has only even sizes. Then -ρ may be singular too.
        self._has_even_loop = False

    def germs(self, accuracy: int) -> list[Germ]:
        """Return the germ of the class at ρ and, if it is as strong, that at -ρ.

        The first has that many correct bits in its scale.
        """
        bits = 4 * accuracy
        while bits <= _MOST_BITS:
            with suppress(Undecided):
                germs = self._germs_in(RealIntervalField(bits))
                if germs[0].scale > 0 and germs[0].scale.relative_diameter() * 2**accuracy < 1:
                    return [germs[0], *self._opposite(germs)]
            bits *= 2
        raise ValueError(
            f"cannot tell with {_MOST_BITS:,} bits which equations are singular at the radius; "
            "growth_rate() and recurrence() do not depend on that"
        )

    def _opposite(self, germs: dict[int, Germ]) -> list[Germ]:
        if not self._has_even_loop:
            return []
        try:
            germ = opposite_germ(self._system, germs)
        except (Diverges, Undecided):
            raise Periodic from None
        return [germ] if germ.order == germs[0].order else []

    def _germs_in(self, field: Any) -> dict[int, Germ]:
        radius = ~self._root.interval(field.prec())
        germs = {self._system.x: Germ(radius, Fraction(1), radius)}
        for component in self._system.components:
            if component.nonlinear:
                self._solve_nonlinear(component, germs, field)
            else:
                self._solve_linear(component, germs, field)
        return germs

    def _solve_linear(self, component: Component, germs: dict[int, Germ], field: Any) -> None:
        # Any part of a component weighs less than the whole, so only its last loop can weigh 1.
        def last_star(gain: Germ) -> Germ:
            if gain.value.upper() < 1:
                return gain.star()
            self._prove_critical(component, gain.value, germs)
            return Germ(None, -gain.order, ~gain.scale)

        settle(self._system, component, germs, Germ.arithmetic(field), last_star)

    def _enclose(self, component: Component, values: Values, field: Any) -> None:
        """Put an interval for each node into ``values``, even if the component is singular."""
        system, (*others, last) = self._system, component.unknowns
        lows = {node: field(0) for node in component.unknowns}
        # Only rounding can put the lower end of ρ at the singularity.
        with suppress(Diverges):
            if enclose(system, component, values, lows, field):
                return

        def slope_at(value: Any) -> Any:
            values[last] = value
            try:
                if enclose(system, component, values, {n: lows[n] for n in others}, field):
                    return Tangent(system, component, values, intervals(field)).slope()
            except Diverges:
                pass
            raise Undecided

        low = lows[last]
        margin = low.upper() >> field.prec() // 2
        # At the solution the slope is at most 1, and it only grows.
        while not slope_at(high := field((low + field(margin)).upper())).lower() > 1:
            margin *= 256
        slope_at(low.union(high))

    def _solve_nonlinear(self, component: Component, germs: dict[int, Germ], field: Any) -> None:
        values = {node: germs[node].value for node in inputs_of(self._system, component)}
        self._enclose(component, values, field)
        response = Response(self._system, component, values, germs)
        if response.slope.upper() < 1:
            germs |= response.passed_on()
        else:
            self._prove_critical(component, response.slope, germs)
            germs |= response.halved()

    def _prove_critical(self, component: Component, gain: Any, germs: dict[int, Germ]) -> None:
        """Show that a last loop whose weight lies in ``gain`` weighs 1 at ρ, and less elsewhere."""
        last = component.unknowns[-1]
        if last not in self._critical:
            if all(germs[node].order >= 1 for node in inputs_of(self._system, component)):
                proved = self._is_singular(last)
            else:
                proved = is_zero(self._gap(component), 1 - gain, germs[self._system.x].value)
            if not proved:
                raise Undecided
            self._prove_aperiodic(component)
            self._critical.add(last)

    def _is_singular(self, node: int) -> bool:
        """Tell whether a series diverges between ρ and the next place where it can be singular."""
        rate, *rates = possible_rates([self._minimal, *self._workings.singular(node)])
        # Sage's algebraic numbers are slow to compare, and the intervals do not meet.
        while rate.polynomial != self._root.polynomial or rate.low > self._root.high:
            rate, *rates = rates
        beyond = 1 / rates[0].high if rates else 1 / rate.low + 1
        return not Probe(self._system, 64, node).split(1 / rate.low, beyond)[1]

    def _gap(self, component: Component) -> list[Any]:
        """Return a polynomial that 1 less the weight of the last loop satisfies, at ρ."""
        last, tower = component.unknowns[-1], self._workings.tower
        if last not in self._gaps:
            values = self._workings.values(self._system, last)
            slope = Tangent(self._system, component, values, tower.arithmetic).slope()
            rows = vanishing_polynomial(tower, tower.element(1) - slope).rows()
            self._gaps[last] = [IN_X(row) % self._minimal for row in rows]
        return self._gaps[last]

    def _prove_aperiodic(self, component: Component) -> None:
        """If the sizes of a loop have no common divisor, it weighs less off the positive axis.

        In a component of pure nodes that divisor may be 2, and it weighs less off the real axis.
        """
        sizes = parities(self._system)
        period = 2 if all(len(sizes[node]) == 1 for node in component.nodes) else 1
        self._has_even_loop |= period == 2
        inputs = inputs_of(self._system, component).union(component.nodes)
        terms = 16
        while terms <= _MOST_TERMS:
            ring = PowerSeriesRing(QQ, "x", default_prec=terms)
            series = {node: ring(self._counts.series(node, terms - 1), terms) for node in inputs}
            arithmetic = Arithmetic(ring.one(), lambda gain: ~(1 - gain))
            weight = Tangent(self._system, component, series, arithmetic).slope()
            if gcd(*map(int, weight.exponents())) == period:
                return
            terms *= 2
        raise Periodic


def is_zero(rows: list[Any], value: Any, radius: Any) -> bool:
    """Tell whether a root of a polynomial is proved to be 0, given an interval that holds it.

    The coefficients are ``rows`` at ``radius``, and are 0 there only if the row is. Cauchy's
    bound keeps the other roots away from 0.
    """
    lowest, *others = [abs(row(radius)) for row in rows if row] + [0 * radius]
    bound = lowest / (lowest + radius.parent()(max(other.upper() for other in others)))
    return not rows[0] and bool(abs(value) < bound)
