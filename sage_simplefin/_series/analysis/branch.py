"""The singularities of a series with nonnegative coefficients, from its minimal polynomial.

They lie among the *candidates*: the roots of the discriminant and of the leading coefficient. At a
singular one, some derivative of the series is unbounded. Its own polynomial shows the rates at
which roots can grow there, and following the series shows which is its rate.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from sage.rings.complex_arb import ComplexBallField

from ..._support.work.apart import checkpoint
from ..rings import IN_X, Integers, factors, in_x, interval_of, rows_of
from ..solution import Known, Solution
from ..solving.derivatives import Derivatives
from ..solving.roots import vanishing_polynomial
from .continuation import Place, narrowed, roots_within, shifted, walk
from .convergence import Undecided
from .growth import Root, complex_roots, possible_rates

# Each precision, with how many bits of the way to a candidate are left when the walk ends.
_ATTEMPTS = ((256, 12), (512, 24), (1024, 48), (2048, 96), (8192, 200))
_ACCURACY = 72
# The radii of the discs that are tried, as powers of 2 of the value at their centre.
_RADII = (-40, -20, -10, -6, -4, -3, -2)
_UNDECIDED = "cannot tell how the series behaves at a possible singularity"


class Contribution(NamedTuple):
    """A singularity ζ adds about ``constant`` ζ^-n n^``exponent`` to the counts."""

    exponent: Fraction
    constant: Any


class Candidate(NamedTuple):
    polynomial: Integers
    # A ball that holds no other root.
    ball: Any

    def at(self, bits: int) -> Any:
        (ball,) = [
            root
            for root in complex_roots(self.polynomial, bits)
            if root.overlaps(root.parent()(self.ball))
        ]
        return ball


class _Limit(NamedTuple):
    """A root is about ``scale`` (1 - x/ζ)^-``order``. If the order is 0, it is only bounded."""

    order: Fraction
    scale: Any
    # Then it is bounded, and meets no other root.
    is_simple: bool = False


class Branch:
    """For a polynomial of degree 2 or more, and the counts that single out its root."""

    def __init__(self, solution: Solution, known: Known) -> None:
        self._solution, self._known, self._derivatives = solution, known, Derivatives(solution)
        polynomial = solution.polynomial()
        checkpoint(heavy=solution.degree**2 * solution.degree_in_x > 500)
        y = polynomial.parent().gen(1)
        self._resultant = rows_of(polynomial.resultant(polynomial.derivative(y), y))[0]
        self._factors = [f for f, _ in factors(self._resultant) if f[0]]
        self._rates = possible_rates(list(map(in_x, self._factors)))
        self._polynomials = {0: solution.in_x()}

    def dominant(self) -> tuple[Root, Contribution]:
        """By Pringsheim's theorem, the radius is the least positive singularity."""
        for rate in self._rates:
            radius = ~ComplexBallField(128)(rate.interval(128))
            if found := self.contribution(Candidate(rate.polynomial[::-1], radius)):
                return rate, found
        raise ValueError("the series has no positive singularity, so it counts nothing")

    def on_the_circle(self, rate: Root) -> Iterator[Candidate]:
        """Yield all the candidates but the radius that may have its modulus."""
        radius = ~ComplexBallField(256)(rate.interval(256))
        for factor in self._factors:
            for root in complex_roots(factor, 256):
                is_radius = root.overlaps(radius) and not in_x(factor) % rate.of_radius()
                if abs(root).overlaps(abs(radius)) and not is_radius:
                    yield Candidate(factor, root)

    def contribution(self, candidate: Candidate) -> Contribution | None:
        """Return ``None`` unless it is singular. No singularity may have a smaller modulus."""
        for bits, closeness in _ATTEMPTS:
            with suppress(Undecided):
                return self._contribution(in_x(candidate.polynomial), candidate.at(bits), closeness)
        raise ValueError(_UNDECIDED)

    def _contribution(self, minimal: Any, point: Any, closeness: int) -> Contribution | None:
        field = point.parent()
        gap = field.base_ring()(1) >> closeness
        rows = [row.change_ring(field) for row in self._polynomials[0]]
        place = walk(rows, self._start(field), point * (1 - gap))
        # Two roots that are conjugate at the point differ at no later order than this.
        for order in range(self._resultant.valuation(minimal) // 2 + 2):
            value = self._derivatives.value(order, *place)
            limit = _limit(self._polynomial(order), minimal, point, gap, value)
            if limit.is_simple:
                break
            if limit.order:
                gamma = interval_of(field, limit.order).gamma()
                return Contribution(limit.order - 1 - order, limit.scale * point**order / gamma)
        return None

    def _polynomial(self, order: int) -> list[Any]:
        if order not in self._polynomials:
            found = vanishing_polynomial(self._derivatives.tower, self._derivatives[order])
            self._polynomials[order] = list(map(IN_X, found.rows()))
        return self._polynomials[order]

    def _start(self, field: Any) -> Place:
        """Sum the series at a small point. It is off the axes, where candidates tend to lie."""
        outer = interval_of(field, Fraction(15, 16) / (self._rates[0].high if self._rates else 1))
        *lower, leading = [abs(row(outer)) for row in self._polynomials[0]]
        # The series converges there, to a root. So Cauchy's bound on the roots bounds its terms.
        bound, terms = 1 + sum(lower) / leading, field.precision() // 4
        x = outer * field(1, 2) / 9
        total = in_x(self._known(terms - 1)).change_ring(field)(x)
        return Place(x, total.add_error(bound * abs(x / outer) ** terms))


def _limit(rows: list[Any], minimal: Any, point: Any, gap: Any, value: Any) -> _Limit:
    """Say how a root behaves as t goes from ``gap`` to 0, at x = ``point`` (1 - t).

    It starts in ``value``. If a disc about t^order times that has no root of the scaled polynomial
    on its edge, for any t, then the scaled root stays inside.
    """
    field, ring = point.parent(), point.parent()["t"]
    zeros = {power: int(row.valuation(minimal)) for power, row in enumerate(rows) if row}
    units = {
        j: rows[j].change_ring(field)(ring([point, -point])).shift(-k) for j, k in zeros.items()
    }
    slopes = {Fraction(zeros[b] - zeros[a], b - a) for a, b in combinations(zeros, 2)}

    def power_of_t(exponent: Fraction) -> Any:
        """Enclose it for t from 0 to ``gap``."""
        if not exponent:
            return field(1)
        return field(0).union(field(gap ** interval_of(gap.parent(), exponent)))

    for order in [*sorted(slope for slope in slopes if slope > 0), Fraction(0)]:
        exponents = {power: zero - power * order for power, zero in zeros.items()}
        least, scaled = min(exponents.values()), value * gap ** interval_of(gap.parent(), order)
        if order and list(exponents.values()).count(least) < 2:
            continue
        throughout, at_the_end = [field(0)] * len(rows), [field(0)] * len(rows)
        for power, exponent in exponents.items():
            throughout[power] = units[power](power_of_t(Fraction(1))) * power_of_t(exponent - least)
            at_the_end[power] = units[power][0] * int(exponent == least)
        centre = field(scaled.mid())
        table, size = shifted(throughout, centre), (abs(centre) + int(not order)).above_abs()
        for radius in [size << power for power in (_RADII if order else (*_RADII, 0, 2, 6, 16))]:
            count = roots_within(table, radius)
            if count and abs(scaled - centre) < radius:
                if not order:
                    return _Limit(order, None, count == 1)
                scale = narrowed(at_the_end, centre, radius, count)
                if scale.rad() < abs(scale).mid() >> _ACCURACY:
                    return _Limit(order, scale)
    raise Undecided
