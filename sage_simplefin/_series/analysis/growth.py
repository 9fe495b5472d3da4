"""The growth rate: which of the possible singularities is the radius of convergence.

By Pringsheim's theorem the radius is a singularity, hence one of finitely many poles and
branch points. Some of those belong to other branches, but between any two of them the
system itself tells whether the series converges.
"""

from __future__ import annotations

from fractions import Fraction
from math import prod
from operator import ne
from typing import Any, NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ..._support.work.apart import checkpoint
from ..counting import Counts
from ..rings import INTEGRAL, Integers, factors, fraction_of, in_x, integral, interval_of
from ..solution import Solution
from ..solving.algebra import Workings
from .convergence import Probe

_BITS = 96


class Root(NamedTuple):
    """The only root between two bounds of an irreducible polynomial."""

    polynomial: tuple[int, ...]
    low: Fraction
    high: Fraction

    def value(self) -> Any:
        """Return it in ``AA``. Asking for an interval is safe, but a zero test may call PARI."""
        if len(self.polynomial) == 2:
            return AA(-QQ(self.polynomial[0]) / self.polynomial[1])
        field = RealIntervalField(max(64, self.low.denominator.bit_length() + 32))
        bounds = interval_of(field, self.low).union(interval_of(field, self.high))
        return AA.polynomial_root(in_x(self.polynomial), bounds)

    def of_radius(self) -> Any:
        """Return the minimal polynomial of its reciprocal, in Q[x]."""
        return in_x(self.polynomial).reverse()

    def is_same(self, other: Root) -> bool:
        low, high = max(self.low, other.low), min(self.high, other.high)
        ends = (in_x(self.polynomial)(QQ(end.as_integer_ratio())) for end in (low, high))
        return self.polynomial == other.polynomial and low <= high and bool(prod(ends) <= 0)

    def interval(self, bits: int) -> Any:
        return self.value().interval(RealIntervalField(bits))

    def narrowed(self, bits: int) -> Root:
        polynomial = in_x(self.polynomial)
        low, high = (QQ(end.as_integer_ratio()) for end in (self.low, self.high))
        sign = polynomial(low).sign()
        while (high - low) * 2**bits > low:
            checkpoint()
            middle = (low + high) / 2
            low, high = (middle, high) if polynomial(middle).sign() == sign else (low, middle)
        return Root(self.polynomial, fraction_of(low), fraction_of(high))

    def bounds(self, bits: int) -> tuple[Fraction, Fraction]:
        if bits <= _BITS:
            return self.low, self.high
        interval = self.interval(bits + 2)
        return fraction_of(interval.lower()), fraction_of(interval.upper())


def growth_rate(solution: Solution, counts: Counts | None) -> Root:
    """Return the rate. ``counts`` is needed unless the solution is rational."""
    rates = possible_rates(_singular(solution))
    if not rates:
        return Root((0, 1), Fraction(0), Fraction(0))
    # Every pole of a rational function in lowest terms is a singularity.
    if counts is None or len(rates) == 1:
        return rates[0]
    probe, first, last = Probe(counts.system, 64), 0, len(rates) - 1
    while first < last:
        middle = (first + last) // 2
        if probe.split(1 / rates[middle].low, 1 / rates[middle + 1].high)[1]:
            first = middle + 1
        else:
            last = middle
    return rates[first]


def possible_rates(singular: list[Any]) -> list[Root]:
    """Return the reciprocals of the roots of some polynomials, from the greatest down to 1.

    An infinite class has growth rate at least 1.
    """
    irreducible = {f for polynomial in singular for f, _ in factors(polynomial.reverse())}
    return _separated([root for factor in irreducible for root in roots_from_1(factor)])


def _singular(solution: Solution) -> list[Any]:
    """Return polynomials with every singularity among their roots."""
    *lower, leading = map(integral, solution.rows)
    if len(lower) < 3:
        return [leading, *([lower[1] ** 2 - 4 * leading * lower[0]] if lower[1:] else [])]
    return Workings.of(solution).singular(0)


def roots_from_1(polynomial: Integers) -> list[Root]:
    """Isolate the real roots of an irreducible polynomial that are at least 1.

    By Descartes' rule of signs, in integers. An irreducible polynomial of degree 2 or more is
    not 0 at any rational, so no root falls on the end of an interval.
    """
    degree, x = len(polynomial) - 1, INTEGRAL.gen()
    if degree == 1:
        only = Fraction(-polynomial[0], polynomial[1])
        return [Root(polynomial, only, only)] if only >= 1 else []
    # No root reaches 2 to this power (Fujiwara).
    sizes = [abs(c).bit_length() - abs(polynomial[-1]).bit_length() + 1 for c in polynomial[:-1]]
    power = 1 + max(0, *(-(-size // (degree - k)) for k, size in enumerate(sizes)))
    # Each with the interval that it has stretched over (0, 1).
    scaled = integral(c << power * k for k, c in enumerate(polynomial))
    pending, found = [(scaled, Fraction(0), Fraction(2**power))], []
    while pending:
        checkpoint(heavy=degree > 500)
        scaled, low, high = pending.pop()
        if high <= 1:
            continue
        signs = [c > 0 for c in scaled.reverse()(x + 1).list() if c]
        changes = sum(map(ne, signs, signs[1:]))
        if changes == 1 and low >= 1:
            found.append(Root(polynomial, low, high))
        elif changes:
            left = INTEGRAL([c << degree - k for k, c in enumerate(scaled.list())])
            left, middle = left // left.content(), (low + high) / 2
            pending += [(left, low, middle), (left(x + 1), middle, high)]
    return found


def complex_roots(polynomial: Integers, bits: int) -> list[Any]:
    """Return disjoint balls for the roots of a squarefree polynomial, with about that many bits."""
    working = 2 * bits
    while True:
        roots = isolated_roots(in_x(polynomial), working)
        if roots and all(root.rad() <= abs(root).mid() >> bits - 16 for root in roots):
            return list(map(ComplexBallField(bits), roots))
        working *= 2


def isolated_roots(polynomial: Any, bits: int) -> list[Any]:
    """Return a ball for each root of a squarefree polynomial, or none if the bits are too few."""
    checkpoint(heavy=polynomial.degree() > 60)
    try:
        return list(polynomial.change_ring(ComplexBallField(bits)).roots(multiplicities=False))
    except ValueError:
        return []


def _separated(roots: list[Root]) -> list[Root]:
    """Return distinct numbers from the greatest down, in disjoint intervals.

    By bisection: comparing Sage's algebraic numbers is slow, and can build their number field.
    """
    bits = _BITS
    while True:
        roots = sorted((root.narrowed(bits) for root in roots), key=lambda root: -root.low)
        if all(greater.low > less.high for greater, less in zip(roots, roots[1:])):
            return roots
        bits *= 2
