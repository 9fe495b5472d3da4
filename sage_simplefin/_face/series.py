"""Generating functions as Sage's series and fractions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.rings.rational_field import QQ


def lazy_series(coefficient: Callable[[int], Any]) -> Any:
    from sage.rings import lazy_series_ring as rings

    ring = getattr(rings, "LazyPowerSeriesRing", rings.LazyLaurentSeriesRing)
    return ring(QQ, "x")(coefficient, valuation=0)


def rational_function(minimal_polynomial: Any) -> Any:
    y = minimal_polynomial.parent().gen(1)
    degree = minimal_polynomial.degree(y)
    if degree > 1:
        raise ValueError(
            f"the generating function is algebraic of degree {degree}, not rational; "
            "see minimal_polynomial()"
        )
    x = QQ["x"].gen()
    constant, slope = (minimal_polynomial.coefficient({y: k})(x, 0 * x) for k in (0, 1))
    return -constant / slope
