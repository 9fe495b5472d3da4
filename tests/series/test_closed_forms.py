import random
from math import comb

import numpy as np
import pytest
from formula_checks import check_closed_form, value_at
from oracles import symmetric_bases
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from sage_simplefin import Av
from sage_simplefin._face.results.series import symbolic
from sage_simplefin._series.guessing.relations import guess
from sage_simplefin._series.modular import primes_below
from sage_simplefin._series.rings import IN_X, plain_together, rows_of
from sage_simplefin._series.solution import Solution
from sage_simplefin._series.solving import radicals
from sage_simplefin._series.solving.galois import has_other_factor
from sage_simplefin._series.solving.polynomials import Polynomial
from sage_simplefin._series.solving.radicands import extended
from sage_simplefin._series.solving.tower import Tower

RING = PolynomialRing(QQ, ["x", "a", "b", "c", "y"])
x, a, b, c, y = RING.gens()
TERMS = 150
X = PowerSeriesRing(QQ, "x", default_prec=TERMS).gen()
NESTED = "-2*x/(2*x - sqrt(2*sqrt(-4*x + 1) - 1) - 1) + 1"


def solution_of(polynomial):
    return Solution(plain_together(rows_of(polynomial)))


def form_of(polynomial, series):
    def known(size):
        return list(map(ZZ, series.padded_list(size + 1)))

    return symbolic(radicals.in_radicals(solution_of(polynomial), known))


def check_expansions(form, counts):
    variable, point = form.default_variable(), RealIntervalField(3000)(2) ** -100
    for terms in (1, 4, len(counts)):
        assert form.series(variable, terms).truncate() == sum(
            count * variable**n for n, count in enumerate(counts[:terms])
        )
    total = sum(count * point**n for n, count in enumerate(counts))
    assert abs(value_at(form, point) - total) < point ** (len(counts) - 1) / 2


def check_tower(radicands, above, below=1):
    """The polynomial comes from resultants, and the series from Sage's own square roots."""
    polynomial, values = below * y - above, [X, X * 0, X * 0, X * 0, X * 0]
    for k, radicand in enumerate(radicands):
        values[k + 1] = radicand(*values).sqrt()
    for root, radicand in reversed(list(zip((a, b, c), radicands))):
        polynomial = polynomial.resultant(root**2 - radicand, root)
    series = values[-1] = X.parent()(above(*values) / RING(below)(*values))
    (minimal,) = [factor for factor, _ in polynomial.factor() if not factor(*values)]
    form = form_of(minimal, series)
    check_expansions(form, series.padded_list(14))
    return form


def test_catalan_in_catalan():
    """It is 1 / (1 - x C(x C(x))), as for Av(3241, 4321)."""
    catalan = X.parent()([comb(2 * n, n) // (n + 1) for n in range(40)]).add_bigoh(40)
    counts = (1 / (1 - X * catalan(X * catalan))).padded_list(40)
    guess = Av(3241, 4321).conjecture(1, counts=counts)
    assert str(guess.closed_form()) == str(Av(2341, 3241, 45231).closed_form()) == NESTED
    form = guess.closed_form()
    assert form.taylor(form.default_variable(), 0, 9).list() == counts[:10]


@pytest.mark.exhaustive
def test_a_system_that_is_solved_by_one_quartic():
    assert str(Av(3241, 4321).closed_form()) == NESTED


def test_symmetries_print_alike():
    classes = [
        Av(basis) for basis in symmetric_bases([(2, 4, 1, 3), (3, 1, 4, 2), (5, 2, 3, 1, 4)])
    ]
    (text,) = {str(av.closed_form()) for av in classes}
    assert len(text) < 250 and classes[0].minimal_polynomial().degrees()[1] == 8
    check_expansions(classes[0].closed_form(), classes[0].counts(15))


@pytest.mark.parametrize(
    ("radicands", "above", "below", "longest"),
    [
        # Of three subfields, the two with short radicands serve.
        ([1 - 4 * x, 1 + 4 * x**2], a * b + a, 1, 45),
        ([1 - 4 * x, 1 - 8 * x, 1 + 4 * x], a + 2 * b - x * c, 1, 60),
        # A square under the root goes, even if it is not one in x.
        ([1 - 4 * x, (2 * a - 1) * (a + x**2 + 3 * x) ** 2], b, a + x**2 + 3 * x, 30),
        # The conjugate of the series is its negative, and the polynomial has only even powers.
        ([1 - 4 * x, 2 * a - 1], -b, 1, 30),
        # Two roots agree to 12 terms.
        ([1 - 4 * x, 2 * a - 1], a + x**12 * b, 1, 55),
        # The natural radicand is 0 at x = 0, and the other roots have poles there.
        ([1 - 4 * x, (1 - 2 * x - a) / 2 * (2 * a - 1)], b, x, 75),
        ([1 - 4 * x], 1 - 2 * x - 2 * x**2 - 4 * x**3 - 10 * x**4 - a, 2 * x**5, 120),
    ],
)
def test_known_towers(radicands, above, below, longest):
    assert len(text := str(check_tower(radicands, above, below))) <= longest, text


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.exhaustive) for seed in range(1, 20))]
)
def test_random_towers(seed):
    rng, roots = random.Random(seed), (a, b, c)[: 2 + seed % 2]

    def small(generators):
        return sum(rng.choice([-2, -1, 1, 3]) * each for each in (RING(1), *generators))

    radicands = [1 + 4 * x * small(rng.sample([x, *roots[:k]], 1)) for k in range(len(roots))]
    check_tower(radicands, small(roots), 1 + x * small(roots[:1]))


@pytest.mark.parametrize(
    "basis",
    [
        "2413, 3142, 513426",
        "2413, 3142, 563421",
        pytest.param("2413, 3142, 643521, 24315", marks=pytest.mark.exhaustive),
        pytest.param("2413, 3142, 2135476", marks=pytest.mark.exhaustive),
    ],
)
def test_high_degrees(basis):
    """All but the first are too large for the search, and take the tower of their system."""
    check_expansions(Av(basis).closed_form(), Av(basis).counts(12))


def test_a_subset():
    subset = Av(2413, 3142).only("involutions")
    assert subset.minimal_polynomial().degrees()[1] == 4
    check_closed_form(subset)


def test_only_the_right_root_is_proved():
    tower = extended(Tower(), Polynomial.of_rows([[1, -4]]))
    root, below = tower.extensions[0].generator, Polynomial.of_rows([[0, 2]])
    catalan, one = solution_of(x * y**2 - y + 1), Polynomial.of(1)
    assert radicals.is_root(catalan, [1, 1], tower.element(one - root, below))
    assert not radicals.is_root(catalan, [1, 1], tower.element(one + root, below))
    late = Polynomial.of_rows([[0] * 30 + [1]])
    assert not radicals.is_root(catalan, [1, 1], tower.element(one - root + late, below))


def test_a_false_guess_is_never_given(monkeypatch):
    def false(tower, series, zeros):
        yield radicals.Form(tower, tower.extensions[-1].generator, Polynomial.of(1))

    monkeypatch.setattr(radicals, "_least_quotients", false)
    with pytest.raises(ValueError, match="no form in square roots was found, though there may"):
        check_tower([1 - 4 * x, 2 * a - 1], a + b)
    check_closed_form(Av(2413, 3142, 1243))


def test_a_quartic_that_needs_a_cube_root():
    series = X.parent()([comb(4 * n, n) // (3 * n + 1) for n in range(30)])
    with pytest.raises(ValueError, match="degree 4, and the order of its Galois group"):
        form_of(x * y**4 - y + 1, series)


@pytest.mark.parametrize(
    "polynomial",
    # Modulo 397, the last has a repeated root. Modulo 389, it loses its degree.
    [y**4 - x, (y**2 - x) ** 2 - x - 1, ((y**2 - x) ** 2 - x) ** 2 - x, (x - 129) * y**4 - x + 132],
)
def test_no_prime_speaks_against_square_roots(polynomial):
    assert not any(has_other_factor(solution_of(polynomial), p) for p in primes_below(400))


def test_weights_choose_among_the_relations():
    """The series are 1, 1 + x^2 and x."""

    def rows(prime):
        return np.array([[*start, *[0] * 37] for start in ([1, 0, 0], [1, 0, 1], [0, 1, 0])])

    def least(weights):
        return [IN_X(each) for each in guess(rows, 10, weights).polynomials]

    t = IN_X.gen()
    assert least(()) in ([t, 0, -1], [-t, 0, 1])
    assert least((0, 0, 5)) in ([1 + t**2, -1, 0], [-1 - t**2, 1, 0])
