"""The leading term of the counts at the sizes of each residue, modulo their period."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import lcm
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ..._support.work.apart import checkpoint
from ..counting import Counts
from ..rings import IN_X, fraction_of, in_x, interval_of, plain_together, rows_of
from ..solution import Known, Solution
from ..solving.polynomials import Polynomial
from ..solving.roots import minimal_factor
from .asymptotics import (
    ACCURACY,
    MOST_PERIOD,
    LeadingTerm,
    algebraic_term,
    rational_term,
    terms_of_system,
    turn_of,
)
from .branch import Branch, Candidate
from .growth import Root, growth_rate
from .singularity import Periodic

# One for each residue. None says that the counts are 0 there, from some size on.
Terms = list[LeadingTerm | None]


def rate_of(solution: Solution, known: Known, counts: Counts | None) -> Root:
    if counts or solution.degree == 1:
        return growth_rate(solution, counts)
    return Branch(solution, known).dominant()[0]


def terms_by_residue(
    solution: Solution, known: Known, counts: Counts | None, rate: Root | None
) -> Terms:
    """With ``counts`` and the ``rate`` from them, the system is asked first."""
    if solution.degree == 1:
        return _shortest(_rational_terms(solution, known))
    if counts and rate:
        with suppress(Periodic):
            return [*terms_of_system(rate, solution, counts)]
    terms = _algebraic_terms(solution, known)
    return _after_cancelling(terms, solution, known) if None in terms else terms


def _shortest(terms: Terms) -> Terms:
    """Rational terms are exact, so equal ones are seen to be."""

    def are_equal(a: LeadingTerm | None, b: LeadingTerm | None) -> bool:
        if not (a and b and a.exact and b.exact):
            return a is b
        crossed = in_x(a.exact[0]) * in_x(b.exact[1]) - in_x(a.exact[1]) * in_x(b.exact[0])
        is_alike = a.rate.is_same(b.rate) and a.exponent == b.exponent
        return is_alike and not crossed % a.rate.of_radius()

    periods = (period for period in range(1, len(terms) + 1) if not len(terms) % period)
    return next(terms[:period] for period in periods if all(map(are_equal, terms, terms[period:])))


def with_powers_for_roots(polynomial: Any, power: int) -> Any:
    """Return the polynomial with constant term 1 whose roots are the powers of the roots of one."""
    degree = polynomial.degree()
    logarithm = polynomial.derivative() * polynomial.inverse_series_trunc(power * degree + 1)
    checkpoint(heavy=degree > 500)
    # The derivative of the logarithm has the sums of the powers of the reciprocal roots.
    return IN_X(logarithm.list()[power - 1 :: power][:degree]).integral()._exp_series(degree + 1)


def _rational_terms(solution: Solution, known: Known, period: int = 1) -> Terms:
    """Split the series by residues, until no part oscillates."""
    parts = [solution]
    if period > 1:
        numerator, denominator = solution.in_x()
        below = with_powers_for_roots(denominator, period)(IN_X.gen() ** period)
        above = -numerator * (below // denominator)
        parts = []
        for residue in range(period):
            section = IN_X({k: c for k, c in above.dict().items() if k % period == residue})
            top, bottom = plain_together([section, below])
            parts.append(Solution.of_quotient(top, bottom, 0))
    try:
        rates = [growth_rate(part, None) for part in parts]
        return [
            rational_term(rate, part, period) if rate.high else None
            for rate, part in zip(rates, parts)
        ]
    except Periodic as error:
        if not period < lcm(period, error.period) <= MOST_PERIOD:
            raise
        return _rational_terms(solution, known, lcm(period, error.period))


def _algebraic_terms(solution: Solution, known: Known) -> Terms:
    """Add up what the dominant singularities contribute. Here None says that they may cancel."""
    branch, field = Branch(solution, known), ComplexBallField(4 * ACCURACY)
    rate, (exponent, constant) = branch.dominant()
    constants = {Fraction(1): field(constant)}
    for candidate in branch.on_the_circle(rate):
        if (found := branch.contribution(candidate)) and found.exponent >= exponent:
            turn = turn_of(candidate.ball)
            if (
                not turn
                or turn in constants
                or found.exponent > exponent
                or not _is_turned(candidate, rate, turn.denominator)
            ):
                raise Periodic
            constants[turn] = field(found.constant)
    terms: Terms = []
    for residue in range(lcm(*(turn.denominator for turn in constants))):
        rotated = [c * interval_of(field, -2 * residue * t).exppii() for t, c in constants.items()]
        value = RealIntervalField(2 * ACCURACY)(sum(rotated, field(0)).real())
        if len(constants) == 1:
            return [algebraic_term(rate, solution, exponent, value)]
        low, high = map(fraction_of, value.endpoints())
        is_clear = (high - low) * 2**ACCURACY < low
        terms.append(LeadingTerm(rate, exponent, low, high, None) if is_clear else None)
    return terms


def _is_turned(candidate: Candidate, rate: Root, order: int) -> bool:
    """Prove that ζ^``order`` is that power of the radius.

    Both are roots of one polynomial, whose derivative is not 0 in a box that holds the two.
    """
    powers = with_powers_for_roots(rate.of_radius(), order)
    powers //= powers.gcd(powers.derivative())
    field = candidate.ball.parent()
    box = (candidate.ball**order).union(field(rate.interval(field.precision())) ** -order)
    is_root = not powers(IN_X.gen() ** order) % in_x(candidate.polynomial)
    return is_root and not powers.derivative().change_ring(field)(box).contains_zero()


def _after_cancelling(terms: Terms, solution: Solution, known: Known) -> Terms:
    """Take the even and the odd part of the series by themselves, where they are needed."""
    if len(terms) % 2:
        raise Periodic
    for parity in {residue % 2 for residue, term in enumerate(terms) if term is None}:

        def of_the_part(size: int, parity: int = parity) -> list[Any]:
            return [count * (n % 2 == parity) for n, count in enumerate(known(size))]

        part = _part(solution, parity, of_the_part)
        found = (_rational_terms if part.degree == 1 else _algebraic_terms)(part, of_the_part)
        period = lcm(len(terms), len(found))
        if part.degree > 1 and None in found[parity::2]:
            raise Periodic
        terms, found = terms * (period // len(terms)), found * (period // len(found))
        terms[parity::2] = found[parity::2]
    return terms


def _part(solution: Solution, parity: int, known: Known) -> Solution:
    """Return the minimal polynomial of z = (f(x) ± f(-x)) / 2."""
    ring = PolynomialRing(QQ, ["x", "y", "z"])
    (x, y, z), polynomial = ring.gens(), solution.polynomial()
    checkpoint(heavy=solution.degree > 2)
    both = polynomial(x, y).resultant(polynomial(-x, (-1) ** parity * (2 * z - y)), y)
    multiple = Polynomial.of_rows(plain_together(rows_of(both)))
    least = minimal_factor(multiple, lambda terms: in_x(known(terms - 1)))
    return Solution(plain_together(least.rows()))
