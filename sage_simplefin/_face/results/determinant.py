"""Gessel's determinant, as the equation of a monotone pattern."""

from __future__ import annotations

from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._routes.monotone.model import Determinant
from ..._support.work.interrupts import undisturbed
from .equations import Equations, Meanings, shown_equations


@shown_equations.register
def determinant_equation(determinant: Determinant, meanings: Meanings) -> Any:
    rows, terms = determinant
    meaning = (
        "the sum of c_n x^(2n)/n!^2 over the counts c_n, from size 0. By Gessel it is the "
        f"{rows} by {rows} determinant of the Bessel functions I_|i-j|(2x), which is written in "
        "I0 = I_0(2x) and I1 = I_1(2x)"
    )
    # The route has t for x^2, and J_1 for I1 / x.
    pole = max(j - 2 * e for e, j in terms)
    with undisturbed():
        ring = PolynomialRing(QQ, ["x", "F", "I0", "I1"])
        x, unknown, *_ = ring.gens()
        above = ring({(2 * e - j + pole, 0, rows - j, j): c for (e, j), c in terms.items()})
        return Equations({unknown: above / x**pole}, [0], lambda: {0: meaning})
