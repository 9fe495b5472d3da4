"""Checks of statistics and subsets against brute force, and of formulas against their rows."""

from functools import cache
from itertools import combinations
from math import prod
from operator import pow

import oracles
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av
from sage_simplefin._questions.choice import chosen_model
from sage_simplefin._questions.table import ROUTES
from sage_simplefin._support.work.progress import run

LOCAL = list(oracles.STATISTICS)[:13]
LOCAL_SUBSETS = list(oracles.SUBSETS)[:4]
# Any values will do at which no radicand or denominator vanishes by chance.
POINTS = [QQ((3, 7)), QQ((-5, 2)), QQ((11, 3))]


@cache
def members(basis, size):
    return oracles.members([tuple(p) for p in Av(basis).basis()], size)


def brute(basis, size, statistics=(), subsets=()):
    return oracles.distribution(oracles.only(members(basis, size), subsets), statistics)


def as_dict(polynomial):
    return {(e,) if isinstance(e, int) else tuple(e): c for e, c in polynomial.dict().items()}


def through(route, basis):
    """Return a class that has chosen one route, whichever would have won."""
    av = Av(basis)
    descriptions = av._known.descriptions
    for length in range(len(ROUTES)):
        for rivals in combinations(ROUTES, length + 1):
            for draws_any_size in (False, True):
                descriptions.kept((*rivals, draws_any_size), route.model(descriptions).finish)
    assert run(chosen_model(descriptions)) is route.model(descriptions).result
    return av


def series_at(refined, terms):
    """Return the generating function with numbers for the variables, and those numbers."""
    refined.table(terms - 1)
    rows = [refined.distribution(n) for n in range(terms)]
    values = POINTS[: rows[0].parent().ngens()]
    return PowerSeriesRing(QQ, "x")([row(*values) for row in rows], terms), values


def check_polynomial(refined, terms=20):
    polynomial = refined.minimal_polynomial()
    assert polynomial.parent().variable_names()[:2] == ("x", "y")
    f, values = series_at(refined, terms)
    assert not polynomial(f.parent().gen(), f, *values)
    x, y = PolynomialRing(QQ, ["x", "y"]).gens()
    assert [k for g, k in polynomial(x, y, *values).factor() if g.degree(y)] == [1]
    return polynomial


def expanded(expression, values):
    """Expand an expression whose radicands start above 0, given a series for each name."""
    operator, operands = expression.operator(), expression.operands()
    if operator is None:
        return values[str(expression)] if expression.is_symbol() else QQ(expression)
    if operator.__name__ == "pow":
        base, power = expanded(operands[0], values), QQ(operands[1])
        if power.is_integer():
            return base ** int(power)
        assert power.denominator() == 2
        root = ((base / base[0]).power_series().log() * power).exp().laurent_series()
        return root * QQ(base[0] ** power)
    # Sage takes a constant out of a radicand, though its root may be irrational.
    if operator.__name__ == "mul_vararg":
        roots = [o for o in operands if o.operator() is pow and o.operands()[1] == QQ(1) / 2]
        if len(roots) > 1:
            radicand = prod(root.operands()[0] for root in roots).expand()
            others = [o for o in operands if not any(o is root for root in roots)]
            operands = [*others, radicand.power(QQ(1) / 2, hold=True)]
    return operator(*(expanded(operand, values) for operand in operands))


def check_closed_form(refined, terms=12):
    f, values = series_at(refined, terms)
    x = f.parent().gen().add_bigoh(terms + 40).laurent_series()
    names = refined.distribution(0).parent().variable_names()
    found = x * 0 + expanded(refined.closed_form(), {"x": x, **dict(zip(names, values))})
    assert found.prec() >= terms and found == f
