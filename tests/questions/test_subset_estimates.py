"""The growth of subsets, whose counts may be 0 at some sizes or grow like a factorial."""

from math import comb, factorial, inf, prod

import pytest
from sage.misc.persist import dumps, loads
from sage.rings.infinity import Infinity

from sage_simplefin import Av
from sage_simplefin._series.estimating.subsets import estimate_of_subset


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def baxter(n):
    terms = (prod(comb(n + 1, k + i) for i in range(3)) for k in range(n))
    return sum(terms) // ((n + 1) * comb(n + 1, 2)) if n else 1


def involutions(n):
    return sum(comb(n, 2 * k) * prod(range(1, 2 * k, 2)) for k in range(n // 2 + 1))


@pytest.mark.parametrize("count", [factorial, involutions, lambda n: n % 2 * factorial(n // 2)])
def test_no_rate(count):
    assert estimate_of_subset([count(n) for n in range(24)], True).rate == inf


@pytest.mark.parametrize(
    ("count", "rate"),
    [
        (baxter, 8),
        (lambda n: n % 2 * catalan(n // 2), 2),
        (lambda n: catalan(n) if n % 2 else 3**n, 4),
    ],
)
def test_a_rate(count, rate):
    found = estimate_of_subset([count(n) for n in range(32)], True)
    assert abs(found.rate - rate) <= found.error < 0.05 * rate


def test_counts_that_end_have_no_estimate():
    assert estimate_of_subset([1, 1, 2, 1] + [0] * 30, True).rate is None


def test_a_subset_of_all_permutations():
    simples = Av([]).only("simple")
    growth = loads(dumps(simples.growth_estimate(0.01, counts=simples.counts(20))))
    assert growth.is_factorial and growth.rate is None and not growth.is_proved
    assert "no growth rate, which is not proved" in " ".join(repr(growth).split())
    assert (growth.lower_bound, growth.upper_bound) == (0, Infinity)


def test_only_the_bounds_that_hold():
    """The class has the rate 4, and that of its simples is 3."""
    subset = Av(321).only("simple", lambda p: True)
    subset._owner.growth_rate(prec=40)
    growth = subset.growth_estimate(0.5, counts=Av(321).simple_counts(24))
    assert abs(growth.rate - 3) <= growth.error < 0.01 and not growth.is_factorial
    assert growth.lower_bound == 0 and growth.upper_bound >= 4


def test_a_proved_rate_with_zeros():
    growth = Av(123, 3142).only("simple").growth_estimate(100)
    assert growth.is_proved and (growth.rate, growth.exponent) == (1, 0)
