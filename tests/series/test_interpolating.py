"""Quotients and minimal polynomials that are guessed from values, against those by norms."""

import random

import pytest

from sage_simplefin._series.rings import INTEGRAL
from sage_simplefin._series.solving import roots
from sage_simplefin._series.solving import tower as towers
from sage_simplefin._series.solving.interpolating import solutions
from sage_simplefin._series.solving.polynomials import Polynomial, Y
from sage_simplefin._series.solving.tower import Tower

X, of = INTEGRAL.gen(), Polynomial.of


def tower_of_degree_12():
    """s^2 = 1 - 4x, and t^6 = x t^3 + 1 + s x. Nothing here asks for their series."""
    tower = Tower()
    s = tower.adjoin([of(4 * X - 1), of(0)], pytest.fail)
    t = tower.adjoin([-of(1) - s * X, of(0), of(0), of(-X), of(0), of(0)], pytest.fail)
    return tower, s, t


def random_polynomial(rng, s, t):
    monomials = [s**i * t**j for i in range(2) for j in range(6)]
    return sum((m * INTEGRAL([rng.randint(-9, 9) for _ in range(3)]) for m in monomials), of(0))


def test_a_pole_that_sums_with_simple_weights_would_hide():
    above = [1, -3, 3, -1]
    matrix = [[X**5 * (1 + X) * (i == j) for i in range(4)] for j in range(4)]
    *found, below = next(solutions([*matrix, [c + X**2 for c in above]], 20))
    assert below == X**5 * (1 + X) and found == [c + X**2 for c in above]
    assert not list(solutions([[X**40 + 3], [X + 0]], 10))


@pytest.mark.parametrize("seed", range(3))
def test_a_quotient_is_found_with_no_norm(seed, monkeypatch):
    tower, s, t = tower_of_degree_12()
    rng = random.Random(seed)
    divisor, first, second = (random_polynomial(rng, s, t) for _ in range(3))
    monkeypatch.setattr(tower, "norm", None)
    found = tower.quotient(tower.reduce(divisor * (first + second * Y)), divisor * (2 - X))
    assert not found - tower.element(first + second * Y, 2 - X)


def test_a_long_quotient_comes_from_the_norm():
    tower, s, t = tower_of_degree_12()
    divisor = random_polynomial(random.Random(0), s, t)
    assert not tower.quotient(of(1), divisor) * tower.element(divisor) - tower.element(1)


def test_the_polynomial_from_powers_is_the_minimal_one():
    tower, s, t = tower_of_degree_12()
    for numerator, times in ((t**5 + s * t, 1), (t**3 * X + s, 3)):
        element = tower.element(numerator, 1 + X)
        by_norms = roots._by_norms(tower, element.numerator, element.denominator)
        found = roots._from_powers(tower, element)
        assert found.degree(0) * times == 12
        assert (found**times).cancel()[0] in (by_norms.cancel()[0], -by_norms.cancel()[0])


def test_a_false_guess_is_rejected(monkeypatch):
    def spoilt(columns, most_degree):
        first, *others = next(solutions(columns, most_degree))
        yield [first + X**30, *others]

    tower, s, t = tower_of_degree_12()
    divisor = random_polynomial(random.Random(0), s, t)
    for module in (roots, towers):
        monkeypatch.setattr(module, "solutions", spoilt)
    assert tower._small_quotient(tower.reduce(divisor * t), divisor) is None
    assert roots._from_powers(tower, tower.element(t**5 + s * t)) is None
