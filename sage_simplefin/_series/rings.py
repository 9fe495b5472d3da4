"""The rings of the algebra, and their polynomials as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from math import gcd, lcm, prod
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._support.work.apart import checkpoint

# Without these, Sage would fall back on rings that cannot factor. They fail at once.
import_module("sage.rings.polynomial.polynomial_rational_flint")
import_module("sage.rings.polynomial.multi_polynomial_libsingular")
INTEGRAL = PolynomialRing(ZZ, "x")
IN_X = PolynomialRing(QQ, "x")
IN_X_AND_Y = PolynomialRing(QQ, ["x", "y"])

# Coefficients, from the constant up.
Integers = tuple[int, ...]


def integral(coefficients: Iterable[Any]) -> Any:
    """Return an element of Z[x]. Sage overflows on a list of one large Python integer."""
    return INTEGRAL(list(map(ZZ, coefficients)))


def in_x(coefficients: Iterable[Any]) -> Any:
    """Return an element of Q[x] with integer coefficients."""
    return IN_X(integral(coefficients))


def plain_together(polynomials: Sequence[Any]) -> list[Integers]:
    """Scale polynomials alike to coprime integers, with a positive one leading the last."""
    scale = ZZ.one()
    for polynomial in polynomials:
        scale = scale.lcm(polynomial.denominator())
    scaled = [INTEGRAL(p if scale.is_one() else p * scale) for p in polynomials]
    common = ZZ.zero()
    for polynomial in scaled:
        common = common if common.is_one() else common.gcd(polynomial.content())
    common *= scaled[-1].leading_coefficient().sign()
    return [tuple(map(int, (p if common.is_one() else p // common).list())) for p in scaled]


def plain(polynomial: Any) -> Integers:
    return plain_together([polynomial])[0]


def in_x_and_y(rows: Iterable[Iterable[Any]]) -> Any:
    """Return an element of Q[x, y], given the coefficients in x of each power of y."""
    return IN_X_AND_Y({(i, j): c for j, row in enumerate(rows) for i, c in enumerate(row) if c})


def rows_of(polynomial: Any) -> list[Any]:
    """Undo ``in_x_and_y``. The first variable is x, the last is y, and no other may occur."""
    rows: list[dict[int, Any]] = [{} for _ in range(polynomial.degrees()[-1] + 1)]
    for (i, *_, j), coefficient in polynomial.dict().items():
        rows[j][i] = coefficient
    return list(map(IN_X, rows))


def factors(polynomial: Any) -> list[tuple[Integers, int]]:
    """Factor a nonzero polynomial in x, up to a constant.

    By Singular: Sage would call PARI, which crashes outside the main thread.
    """
    if polynomial.degree() < 1:
        return []
    checkpoint(heavy=polynomial.degree() > 120)
    return [(plain(rows_of(f)[0]), int(times)) for f, times in in_x_and_y([polynomial]).factor()]


def ring_with_generators(generators: int, variables: list[str]) -> Any:
    """Each generator is greater than those before it, so monic relations reduce by division."""
    names = [*(f"g{k}" for k in reversed(range(generators))), "x", *variables]
    return PolynomialRing(QQ, names, len(names), order="lex")


def scaled_alike(polynomials: list[Any]) -> list[Any]:
    """Like ``plain_together``, within such a ring."""
    numbers = [c for polynomial in polynomials for c in polynomial.coefficients()]
    above, below = lcm(*[c.denominator() for c in numbers]), gcd(*[c.numerator() for c in numbers])
    scale = polynomials[-1].lc().sign() * QQ(above) / below
    return [polynomial * scale for polynomial in polynomials]


class Factored(NamedTuple):
    """A number times powers of irreducible polynomials, each scaled as by ``scaled_alike``."""

    unit: Any
    factors: dict[Any, int]


def factored(polynomial: Any) -> Factored:
    """Factor an element of such a ring."""
    checkpoint(heavy=polynomial.number_of_terms() > 120)
    found = [] if polynomial.is_constant() else polynomial.factor()
    powers = {scaled_alike([factor])[0]: int(power) for factor, power in found}
    return Factored(polynomial.lc() / prod(f.lc() ** power for f, power in powers.items()), powers)


def fraction_of(number: Any) -> Fraction:
    """Convert a rational or a floating-point number of Sage, exactly."""
    exact = number.exact_rational() if hasattr(number, "exact_rational") else number
    return Fraction(int(exact.numerator()), int(exact.denominator()))


def interval_of(field: Any, number: Fraction) -> Any:
    return field(number.numerator) / number.denominator
