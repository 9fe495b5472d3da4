"""What the kernel method proposes, against counts that do not come from it."""

import json
from itertools import combinations
from math import comb

import pytest
from cases import COUNTERS, DATA, model_by, name_of, some
from formula_checks import x, y
from oracles import symmetric_bases

from sage_simplefin import Av, TooLarge, permutation_classes
from sage_simplefin._questions.table import COUNTER, GRID
from sage_simplefin._routes.grids import board, plain
from sage_simplefin._routes.grids.counter_kernel import CounterKernel
from sage_simplefin._routes.grids.kernel import solving
from sage_simplefin._routes.grids.kernel.adjoining import roots_of
from sage_simplefin._routes.grids.kernel.check import is_root, is_series
from sage_simplefin._routes.grids.kernel.field import Field
from sage_simplefin._routes.grids.kernel.finding import Finder
from sage_simplefin._routes.grids.kernel.small_roots import SmallRoots
from sage_simplefin._routes.grids.reversed.counts import ReversedCounts
from sage_simplefin._series.rings import IN_X, INTEGRAL
from sage_simplefin._series.solving import algebra
from sage_simplefin._series.solving.polynomials import Polynomial
from sage_simplefin._series.solving.roots import Contradiction
from sage_simplefin._series.solving.tower import Tower

compiled = pytest.mark.skipif(not board.is_compiled(), reason="nothing was compiled")
slow, X, PRIME = pytest.mark.exhaustive, INTEGRAL.gen(), 33_554_393
TANGLED = "15234, 15243, 25134, 25143, 35124, 35142, 45123, 45132"
CUBIC = "23415 23514 24315 24513 25314 25413 32415 32514 34512 34521 35412 35421 42513 43512 43521"
TWO_SMALL_ROOTS = "12453, 12543, 13452, 13542, 14352, 23451, 23541, 24351"


def stored_counts():
    record = json.loads((DATA / "stored" / "reversed_rules.json").read_text())
    return ReversedCounts(plain.from_record(record)[1])


@pytest.mark.parametrize("basis", ["321", "2143, 3412", "2143, 2413", None])
def test_the_residues_are_those_of_the_exact_counts(basis):
    counts = model_by(GRID, basis).counter if basis else stored_counts()
    types = counts.system.types
    for nodes in (types, types[-1:]):
        found = counts.residues(nodes, PRIME, 30)
        for node in nodes:
            assert found[node].tolist() == [c % PRIME for c in counts.series(node, 30)]


def test_a_linear_stratum_needs_no_counts(monkeypatch):
    counts = model_by(GRID, "2143, 3412").counter
    monkeypatch.setattr(counts, "residues", None)
    # By Atkinson.
    assert solving.solve(counts).polynomial() in {
        sign * ((1 - 2 * x) ** 2 * (1 - 4 * x) * y**2 - (1 - 3 * x) ** 2) for sign in (1, -1)
    }


@compiled
@pytest.mark.parametrize(
    ("basis", "degree"),
    [
        (CUBIC.split(), 3),
        pytest.param("2431, 45231", 3, marks=slow),
        pytest.param(TANGLED, 2, marks=slow),
        pytest.param(TWO_SMALL_ROOTS, 10, marks=slow),
        pytest.param("3142, 14352", 3, marks=slow),
    ],
    ids=["cubic", "not linear", "tangled", "two small roots", "three extensions"],
)
def test_the_polynomial_fits_the_counts(basis, degree):
    counts = model_by(GRID, basis).counter
    solution = solving.solve(counts)
    assert solution.degree == degree
    assert solution.fits([1, *counts.series(0, 60)[1:]])
    assert solution.fits([len(Av(basis).graded_component(n).list()) for n in range(8)])


@compiled
@slow
def test_all_symmetries_have_one_polynomial():
    found = {
        Av(image).minimal_polynomial(algorithm="grids")
        for image in symmetric_bases([(2, 4, 3, 1), (4, 5, 2, 3, 1)])
    }
    assert len(found) == 1


@compiled
@slow
def test_the_separable_permutations_beside_an_increasing_one():
    av = permutation_classes.Juxtaposition(Av(2413, 3142), Av(21))
    polynomial = av.minimal_polynomial(algorithm="grids")
    counts = Av(av.basis()).counts(13)
    assert polynomial.degrees()[1] == 4
    assert (
        min(i for i, _ in polynomial(x, sum(c * x**n for n, c in enumerate(counts))).exponents())
        > 13
    )


def test_the_small_factor_of_a_kernel_with_a_square_root():
    field = Field(Tower())
    t, z = field.of(X), field.z
    catalan = next(
        r for r in roots_of(field, [t, -field.one, field.one + z]) if is_series(field, r)
    )
    # Two roots, in powers of the square root of x, and a unit.
    kernel = (z * z - t * z * 3 - t) * (field.one + catalan) * (field.one + z)
    small = SmallRoots(field, Finder(field, None, 32), kernel.above.numerator)
    assert small.count == 2
    assert small.factor == (z * z - t * z * 3 - t).above.numerator


def test_a_cubic_with_y_is_solved_in_its_series():
    field = Field(Tower())
    point = field.of(X) * (field.one + field.z)
    # u = x y (1 + u)^3, for the ternary trees.
    (trees,) = roots_of(field, [point, point * 3 - field.one, point * 3, point])
    assert is_root(field, *field.upper, *field.beginnings) and is_series(field, trees)
    times_point = field.expand((trees * point).above.numerator, 9)
    assert not (trees * point).below and (trees * point).above.denominator == 1
    for n in range(1, 8):
        assert times_point[n + 1](1) == 2 ** (n + 1) * comb(3 * n, n) // (2 * n + 1)


def test_a_square_root_that_the_field_has_is_not_adjoined_again():
    field = Field(Tower())
    first, second = field.one + field.of(X) * field.z, field.one - field.of(4 * X)
    squares = first, first * second, second, first * second * field.z * field.z
    for square in squares:
        root, other = roots_of(field, [-square, field.of(0), field.one])
        assert not root * root - square and not root + other
    assert len(field.upper) == len(field.lower.extensions) == 1


def test_the_finder_extends_the_tower_only_as_it_must():
    field = Field(Tower())

    def root_of(square):
        return lambda terms: IN_X(IN_X.completion("x")(square).sqrt(prec=terms).list()).truncate(
            terms
        )

    squares = [1 - 4 * X, 1 + 3 * X]
    finder = Finder(field, None, 32)
    for square in [*squares, *(a * b for a, b in combinations(squares, 2))]:
        (found,) = finder.elements([root_of(square)], [])
        assert not found * found - field.lower.element(Polynomial.of(square))
    assert len(field.lower.extensions) == 2


@pytest.mark.parametrize("basis", ["321", "2143, 3412"])
def test_the_counts_serve_if_the_kernels_fail(basis, monkeypatch):
    def fail(*_):
        raise Contradiction

    counts = model_by(GRID, basis).counter
    expected = solving.solve(counts).rows
    monkeypatch.setattr(solving, "solve_linear", fail)
    assert solving.solve(counts).rows == expected


@pytest.mark.parametrize(
    "case", some([c for c in COUNTERS if len(c["basis"]) < 4][:12], 6), ids=name_of
)
def test_the_kernels_of_a_counter_give_the_polynomial_of_its_grammar(case):
    model = model_by(COUNTER, case["basis"])
    by_kernels = solving.solve(CounterKernel(model).counter)
    assert by_kernels.rows == algebra.solve(model.series, 1).rows


def test_the_kernels_of_a_counter_serve_if_its_grammar_fails(monkeypatch):
    def fail(*_):
        raise TooLarge("too slow")

    expected = Av(321).minimal_polynomial(), Av(321).growth_rate(), str(Av(321).asymptotics())
    monkeypatch.setattr(algebra, "solve", fail)
    assert Av(321).minimal_polynomial(algorithm="one_counter") == expected[0]
    av = Av(321)
    av.equations(algorithm="one_counter")
    assert (av.minimal_polynomial(), av.growth_rate(), str(av.asymptotics())) == expected


def test_a_kernel_is_split_by_the_factors_of_its_norm():
    field = Field(Tower())
    t, z = field.of(X), field.z
    root, _ = roots_of(field, [t * 4 - field.one, field.of(0), field.one])
    first, second = z - t * root, z * z - t
    parts = solving._parts(field, first * first * second * (field.one + z))
    assert set(parts) == {first.above.numerator, second.above.numerator}
