"""The closed form with statistics. Its first terms are known only with integers for them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from sage.rings.power_series_ring import PowerSeriesRing

from ...._support.work.apart import checkpoint
from ...rings import IN_X, factored, plain_together
from ...solution import Solution
from ...solving.galois import refuse_other_roots, undecided
from ...solving.layout import Radicals
from ...solving.nested import Generator, Nested, ranked
from .lifting import RefinedSolution, ring_of

__all__ = ["Radicals", "in_radicals"]


def in_radicals(solution: RefinedSolution) -> Radicals:
    degree = len(solution.rows) - 1
    if degree == 1:
        return ranked([Nested([], -solution.rows[0], solution.rows[1])])[0][1]
    nested = _quadratic(solution) if degree == 2 else solution.nested
    assert nested is not None
    nested = nested.needed()
    if not nested.has_only_square_roots():
        # It is irreducible at these integers, and its Galois group there is a subgroup.
        rows = [_at_integers(row, solution.values) for row in solution.rows]
        refuse_other_roots(Solution(plain_together(rows)))
        raise undecided(degree)
    forms = [nested._replace(generators=list(_with_variables(nested.generators, solution.values)))]
    if degree == 2:
        (root,), above, below = forms[0]
        conjugate = above.subs({root.variable: -root.variable})
        norm = (above * conjugate).reduce([root.relation])
        forms.append(Nested([root], norm, below * conjugate))
    return ranked(forms)[0][1]


def _at_integers(polynomial: Any, values: Sequence[int]) -> Any:
    """It must be free of the generators."""
    generators = polynomial.parent().ngens() - 1 - len(values)
    return IN_X(polynomial(*[IN_X(0)] * generators, IN_X.gen(), *map(IN_X, values)))


def _square_part(polynomial: Any) -> Any:
    halves = (base ** (power // 2) for base, power in factored(polynomial).factors.items())
    return prod(halves, start=polynomial.parent().one())


def _quadratic(solution: RefinedSolution) -> Nested:
    """The tower of the system may be larger than the result needs."""
    ring = ring_of(len(solution.values), 1)
    (c, b, a), generator = map(ring, solution.rows), ring.gen(0)
    outside = _square_part(b * b - 4 * a * c)
    at_values = [_at_integers(p, solution.values) for p in (a, b, outside)]
    slope, scale = 2 * at_values[0] * IN_X(list(solution.counts)) + at_values[1], at_values[2]
    first = IN_X(slope.truncate(slope.valuation() + 1) // scale.truncate(scale.valuation() + 1))
    relation = generator**2 - (b * b - 4 * a * c) // outside**2
    return Nested.over([relation], [first], generator * outside - b, 2 * a)


def _with_variables(roots: list[Generator], values: Sequence[int]) -> Iterator[Generator]:
    """Find each first term from the series of its square. That at the integers gives its sign."""
    ring = roots[0].variable.parent()
    field, x = ring.fraction_field(), ring("x")
    terms = 1 + 2 * sum(int(root.first_term.degree()) for root in roots)
    series_ring = PowerSeriesRing(field, "u", default_prec=terms)
    series = {variable: series_ring(field(variable)) for variable in ring.gens()}
    series[x] = series_ring.gen()
    integers = [*[1] * (ring.ngens() - len(values)), *values]
    for root in roots:
        checkpoint(heavy=terms > 20)
        square, start = series_ring(root.square(*series.values())), int(root.first_term.degree())
        lowest = ring(square[2 * start])
        first = _square_part(lowest)
        first *= root.first_term(*integers) / first(*integers)
        if square.valuation() != 2 * start or first**2 != lowest:
            raise ArithmeticError("a radicand does not start with a square; please report this")
        unit = ((square >> 2 * start) / field(lowest)).nth_root(2)
        series[root.variable] = unit * field(first) << start
        yield root._replace(first_term=first * x**start)
