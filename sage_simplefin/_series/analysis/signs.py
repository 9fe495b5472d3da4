"""When the even members are asymptotically half of all: if the signed series converges further."""

from __future__ import annotations

from sage.rings.complex_arb import ComplexBallField

from ..counting import Counts
from ..rings import factors
from ..solving.algebra import solve_in_tower
from .asymptotics import LeadingTerm
from .growth import complex_roots
from .residues import Terms

_BITS = 128


def halved(terms: Terms, signed: Counts) -> Terms | None:
    """Given those of all the members, return half of each, or ``None`` if that is not proved.

    The signed series has no greater coefficients, so it converges in the same disc. It converges
    further if it cannot be singular on the edge.
    """
    rate, *others = [term.rate for term in terms if term]
    radius = abs(~ComplexBallField(_BITS)(rate.interval(_BITS)))
    polynomials = solve_in_tower(signed).singular(0)
    singular = {factor for polynomial in polynomials for factor, _ in factors(polynomial)}
    roots = (root for factor in singular if factor[0] for root in complex_roots(factor, _BITS))
    if not all(map(rate.is_same, others)) or any(abs(root).overlaps(radius) for root in roots):
        return None
    return [term and _half(term) for term in terms]


def _half(term: LeadingTerm) -> LeadingTerm:
    rate, exponent, low, high, exact, _ = term
    if exact:
        above, below = exact
        exact = above, tuple([c * 2**exponent.denominator for c in below])
    return LeadingTerm(rate, exponent, low / 2, high / 2, exact)
