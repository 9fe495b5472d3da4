"""The growth rate: which of the possible singularities is the radius of convergence.

By Pringsheim's theorem the radius is a singularity, hence one of finitely many poles and
branch points. Some of those belong to other branches, but between any two of them the
system itself tells whether the series converges, with a proof either way.
"""

from __future__ import annotations

from itertools import count
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from .algebra import Solution
from .system import Component, System
from .work import Report


class _Undecided(Exception):
    """The working precision is too low."""


def growth_rate(system: System, solution: Solution, report: Report) -> Any:
    factors = {f.monic() for polynomial in solution.singular for f, _ in polynomial.factor()}
    # The reciprocals of the candidates. An infinite class has growth rate at least 1.
    rates = sorted(
        (r for f in factors for r in f.reverse().roots(AA, multiplicities=False) if r >= 1),
        reverse=True,
    )
    if not rates:
        return AA(0)
    # Every pole of a rational function in lowest terms is a singularity.
    low, high = 0, len(rates) - 1 if solution.minimal_polynomial.degrees()[1] > 1 else 0
    components = system.components() if high else []
    while low < high:
        report("singularities", 1)
        middle = (low + high) // 2
        if _converges_between(system, components, ~rates[middle], ~rates[middle + 1]):
            low = middle + 1
        else:
            high = middle
    return rates[low]


def _converges_between(system: System, components: list[Component], low: Any, high: Any) -> bool:
    for attempt in count(1):
        # A new point each time, in case one is a singularity of some other type.
        bits = 32 << attempt
        # Through intervals: exact arithmetic on two algebraic numbers builds their number field.
        start = low.interval(RealIntervalField(bits)).upper().exact_rational()
        end = high.interval(RealIntervalField(bits)).lower().exact_rational()
        point = _round_down(start + (end - start) * attempt / (2 * attempt + 1), 2**bits)
        try:
            if start < point < end:
                return _converges(system, components, point, 2**bits)
        except _Undecided:
            continue
    raise AssertionError("count() never ends")


def _converges(system: System, components: list[Component], point: Any, scale: int) -> bool:
    """Bound the value of every node at ``point`` from both sides, in steps of 1/``scale``."""
    lower, upper = {system.x: point}, {system.x: point}
    for component in components:
        if component.unknowns:
            bounds = _bound_fixed_point(
                _equations(system, component, lower), _equations(system, component, upper), scale
            )
            if bounds is None:
                return False
            lower.update(zip(component.unknowns, bounds[0]))
            upper.update(zip(component.unknowns, bounds[1]))
        for node in component.nodes:
            if node not in component.unknowns:
                lower[node] = _round_down(system.evaluate(node, lower, QQ(0)), scale)
                upper[node] = -_round_down(-system.evaluate(node, upper, QQ(0)), scale)
    return True


def _round_down(value: Any, scale: int) -> Any:
    return QQ((value * scale).floor()) / scale


def _equations(system: System, component: Component, values: dict[int, Any]) -> list[Any]:
    """Return each unknown as a polynomial in the unknowns, with positive coefficients."""
    ring = PolynomialRing(QQ, len(component.unknowns), "u")
    values.update(zip(component.unknowns, ring.gens()))
    equations: dict[int, Any] = {}
    for node in component.nodes:
        known = equations if node in component.unknowns else values
        known[node] = ring(system.evaluate(node, values, ring.zero()))
    return [equations[node] for node in component.unknowns]


def _bound_fixed_point(lower: list[Any], upper: list[Any], scale: int) -> tuple[Any, Any] | None:
    """Enclose the least fixed point of a map known to lie between two, or show there is none.

    By convexity Newton's iteration from 0 stays below that point. Inside the radius of
    convergence the Jacobian there has spectral radius under 1, so I - J has a nonnegative
    inverse. From above, any point that the map does not increase is a bound.
    """
    slopes = [[h.derivative(u) for u in h.parent().gens()] for h in lower]
    point = vector(QQ, len(lower))
    for _ in range(scale.bit_length()):
        jacobian = matrix(QQ, [[slope(*point) for slope in row] for row in slopes])
        gap = 1 - jacobian
        if not gap.det() or min((inverse := ~gap).list()) < 0:
            return None
        step = inverse * (vector(QQ, [h(*point) for h in lower]) - point)
        if max(step) * scale <= 4:
            break
        point = vector(QQ, [max(0, _round_down(value, scale)) for value in point + step])
    excess = max(abs(h(*point) - value) for h, value in zip(upper, point)) + QQ((1, scale))
    margin = inverse * vector(QQ, [2 * excess] * len(lower))
    ceiling = [-_round_down(-value, scale * scale) for value in point + margin]
    if any(h(*ceiling) > value for h, value in zip(upper, ceiling)):
        raise _Undecided
    return point, ceiling
