"""The leading term of the counts, by the transfer theorem of Flajolet and Odlyzko."""

from __future__ import annotations

from cmath import phase
from fractions import Fraction
from math import factorial, lcm, prod, tau
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ..._support.work.apart import checkpoint
from ..counting import Counts
from ..rings import IN_X, Integers, fraction_of, in_x, interval_of, plain_together
from ..solution import Solution
from ..solving.algebra import Workings
from .growth import Root, isolated_roots
from .singularity import Analysis, Periodic

ACCURACY = 64
_MOST_BITS = 2048
MOST_PERIOD = 840


class LeadingTerm(NamedTuple):
    """c_n ~ K rate^n n^exponent, with K between two bounds."""

    rate: Root
    exponent: Fraction
    low: Fraction
    high: Fraction
    # If known, two polynomials whose quotient at the radius is K for an integer exponent, and
    # π K^2 for half an odd one.
    exact: tuple[Integers, ...] | None
    # Or else a ratio r and a power p with K^2 = r / π^p.
    over_pi: tuple[tuple[int, int], int] | None = None


def _evaluate(polynomial: Integers, point: Any) -> Any:
    """Evaluate by pairs: Sage's algebraic numbers recurse on the depth of an expression."""
    parts = [point.parent()(coefficient) for coefficient in polynomial or (0,)]
    while len(parts) > 1:
        pairs = zip(parts[::2], [*parts[1::2], 0])
        parts, point = [low + high * point for low, high in pairs], point * point
    return parts[0]


def _enclosed_at_radius(rate: Root, above: Integers, below: Integers) -> Any:
    """Enclose a quotient of polynomials that are not 0 at the radius. They may nearly cancel."""
    bits = 4 * ACCURACY
    while True:
        checkpoint()
        radius = ~rate.interval(bits)
        value = _evaluate(above, radius) / _evaluate(below, radius)
        if not value.contains_zero() and value.relative_diameter() * 4**ACCURACY < 1:
            return RealIntervalField(2 * ACCURACY)(value)
        bits *= 2


def exactly_at_radius(rate: Root, above: Integers, below: Integers) -> Any:
    """Return such a quotient in ``AA``."""

    def nonzero(number: Any) -> Any:
        # A divisor is tested for zero. Unless its interval settles that, Sage calls PARI.
        number.interval(RealIntervalField(ACCURACY))
        return number

    radius = ~nonzero(rate.value())
    return nonzero(_evaluate(above, radius) / nonzero(_evaluate(below, radius)))


def quadratic_parts(rate: Root, above: Integers, below: Integers) -> tuple[Any, Any, Any]:
    """For a rate of degree 1 or 2, write a quotient at the radius as a + b √d, with rationals."""
    minimal = rate.of_radius().monic()
    value = in_x(above) * in_x(below).inverse_mod(minimal) % minimal
    middle = -minimal[1] / 2
    sign = 1 if 1 / rate.low > fraction_of(middle) else -1
    return value(middle), sign * value[1], middle**2 - minimal[0]


def ratio_in_radicals(
    rate: Root, first: tuple[Integers, ...], second: tuple[Integers, ...], take_root: bool
) -> tuple[Any, Any, Any] | None:
    """Write the ratio of two quotients at the radius, or its root, as a + b √d, if that is seen."""
    minimal = rate.of_radius()
    above, below = (in_x(a) * in_x(b) % minimal for a, b in zip(first, second[::-1]))
    ratio = above.leading_coefficient() / below.leading_coefficient()
    if above == ratio * below:
        a, b, d = ratio, QQ(0), QQ(0)
    elif minimal.degree() == 2:
        a, b, d = quadratic_parts(rate, *plain_together([above, below]))
    else:
        return None
    if not take_root:
        return a, b, d
    if not b:
        return (a.sqrt(), b, d) if a.is_square() else (b, QQ(1), a)
    # If the root is p + q √d, then p^2 is half of a, plus or minus the root of the norm.
    if not (norm := a * a - b * b * d).is_square():
        return None
    for square in ((a + norm.sqrt()) / 2, (a - norm.sqrt()) / 2):
        if square > 0 and square.is_square():
            p, q = square.sqrt(), b / (2 * square.sqrt())
            sign = 1 if q > 0 or p * p > q * q * d else -1
            return sign * p, sign * q, d
    return None


def terms_of_system(rate: Root, solution: Solution, counts: Counts) -> list[LeadingTerm]:
    """For an infinite class that is not rational: one term, or those at even and odd sizes."""
    germ, *opposite = Analysis(counts, Workings.of(solution), rate).germs(ACCURACY)
    field, exponent = RealIntervalField(2 * ACCURACY), -germ.order - 1
    factor = abs(~interval_of(field, -germ.order).gamma())
    if not opposite:
        return [algebraic_term(rate, solution, exponent, field(germ.scale) * factor)]
    swing, terms = opposite[0].scale, []
    for scale in (germ.scale + swing, germ.scale - swing):
        low, high = map(fraction_of, (field(scale) * factor).endpoints())
        # Intervals cannot show that the two singularities cancel, or that one adds nothing.
        if swing.contains_zero() or not (high - low) * 2**ACCURACY < low:
            raise Periodic
        terms.append(LeadingTerm(rate, exponent, low, high, None))
    return terms


def rational_term(rate: Root, solution: Solution, period: int) -> LeadingTerm:
    """For a series whose sizes all leave one residue modulo ``period``: the term at those."""
    above, below = solution.in_x()
    poles, *quotient = _behaviour(-above, below, rate.of_radius())
    _prove_dominant(below, -poles, rate, period)
    exact = tuple(plain_together([period * quotient[0], quotient[1] * factorial(-poles - 1)]))
    low, high = map(fraction_of, _enclosed_at_radius(rate, *exact).endpoints())
    return LeadingTerm(rate, Fraction(-poles - 1), low, high, exact)


def algebraic_term(
    rate: Root, solution: Solution, exponent: Fraction, constant: Any
) -> LeadingTerm:
    """For counts that do not oscillate: add the exact constant, if the degree is 2."""
    low, high = map(fraction_of, constant.endpoints())
    if solution.degree > 2 or exponent.denominator != 2:
        return LeadingTerm(rate, exponent, low, high, None)
    # The singular part is the root of the discriminant over twice the leading coefficient.
    c, b, a = solution.in_x()
    _, above, below = _behaviour(b * b - 4 * a * c, 4 * a * a, rate.of_radius())
    steps = int(exponent + Fraction(1, 2))
    # Γ(exponent + 1) over √π.
    halves = [Fraction(2 * k + 1, 2) for k in range(min(steps, 0), max(steps, 0))]
    square = Fraction(prod(halves)) ** (2 if steps >= 0 else -2)
    exact = tuple(plain_together([above * square.denominator, below * square.numerator]))
    return LeadingTerm(rate, exponent, low, high, exact)


def _behaviour(above: Any, below: Any, minimal: Any) -> tuple[int, Any, Any]:
    """Return k, u, v such that a quotient is about (u / v)(ρ) (1 - x / ρ)^k near the root ρ."""
    slope, parts, orders = -IN_X.gen() * minimal.derivative() % minimal, [], []
    for polynomial in (above, below):
        order = polynomial.valuation(minimal)
        orders.append(int(order))
        parts.append(polynomial // minimal**order * slope**order % minimal)
    return orders[0] - orders[1], parts[0], parts[1]


def _prove_dominant(denominator: Any, multiplicity: int, rate: Root, period: int) -> None:
    """Show that only ``period`` poles of at least this multiplicity have the least modulus."""
    parts = denominator.squarefree_decomposition()
    poles = IN_X.prod(part for part, power in parts if power >= multiplicity)
    bits = 64
    while bits <= _MOST_BITS + 8 * poles.degree():
        radius = ~rate.interval(bits)
        near = [
            root for root in isolated_roots(poles, bits) if root.abs().lower() <= radius.upper()
        ]
        if len(near) == period:
            return
        if near and all(turns := list(map(turn_of, near))):
            raise Periodic(lcm(*(turn.denominator for turn in turns if turn)))
        bits *= 2
    raise Periodic


def turn_of(point: Any) -> Fraction | None:
    """Return the argument of a ball as a part of a turn, in (0, 1], if it looks like a fraction."""
    share = Fraction(phase(complex(point.mid())) / tau)
    near = share.limit_denominator(MOST_PERIOD)
    return 1 - -near % 1 if abs(share - near) < 1e-12 else None
