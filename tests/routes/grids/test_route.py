"""What a grid specification gives a class: formulas, ranks and samples."""

import random
from collections import Counter

import oracles
import pytest
from cases import BEYOND, GRIDS, model_by, name_of, some
from formula_checks import check_formulas, polynomial_of, x, y
from ranking_checks import check_large_members, check_members
from sage.misc.latex import latex
from sage.misc.randstate import set_random_seed

from sage_simplefin import Av, NoRoute, TooLarge, limits
from sage_simplefin._questions.choice import route_of, series_at_hand
from sage_simplefin._questions.table import GRID
from sage_simplefin._routes.grids import costs
from sage_simplefin._support.work.progress import run

GUESSED = {name_of(case): case["polynomial"] for case in BEYOND if case["polynomial"]}


@pytest.mark.parametrize("case", some(GRIDS[4::2] + GRIDS[:4], 43), ids=name_of)
def test_the_polynomials_are_the_published_and_the_guessed_ones(case):
    av = Av(case["basis"])
    polynomial = av.minimal_polynomial()
    series = sum(count * x**size for size, count in enumerate(case["counts"]))
    assert min(i for i, _ in polynomial(x, series).exponents() or [(99, 0)]) >= len(case["counts"])
    if "equation" in case:
        published = eval(case["equation"], {"x": x, "F": y})
        assert polynomial in (published, -published)
    if name_of(case) in GUESSED:
        assert polynomial in polynomial_of(GUESSED[name_of(case)])


@pytest.mark.exhaustive
@pytest.mark.parametrize("basis", ["1342, 1432", "1324, 4231", "2143, 3142, 263514"])
def test_every_formula(basis):
    check_formulas(Av(basis))


@pytest.mark.parametrize("basis", ["1342, 1432", "1324, 4231", "2143, 3412", "1243, 1342", "321"])
def test_ranks(basis):
    for image in oracles.symmetric_bases(list(map(oracles.perm, basis.split(", "))))[::3]:
        model = model_by(GRID, image)
        for size in (1, 2, 6):
            check_members(run(model.ranking(size)), image, size)
    check_large_members(run(model.ranking(30)), Av(image), 30)


def is_uniform(draws, members):
    """By χ², within five standard deviations."""
    tally, expected = Counter(draws), len(draws) / len(members)
    statistic = sum((tally[member] - expected) ** 2 / expected for member in members)
    return set(tally) == set(members) and statistic < len(members) + 5 * (2 * len(members)) ** 0.5


def test_samples_are_uniform():
    basis, rng = [(1, 3, 4, 2), (1, 4, 3, 2)], random.Random(1)
    model = model_by(GRID, basis)
    members = [tuple(v - 1 for v in p) for p in oracles.members(basis, 5)]
    draw = run(model.exact_sampler(5))
    assert is_uniform([draw(rng) for _ in range(2000)], members)
    members = [tuple(v - 1 for v in p) for p in oracles.members(basis, 4)]
    sampler = run(model.boltzmann_sampler(4, None))
    assert is_uniform([run(sampler.draw(4, 4, seed)) for seed in range(300)], members)


@pytest.mark.exhaustive
def test_large_samples():
    set_random_seed(1)
    av, skew_merged = Av(1324, 4231), Av(2143, 3412)
    assert av.random_element(600) in av and len(av.random_element(600)) == 600
    assert 16_000 <= len(av.random_element(20_000, tolerance=0.2)) <= 24_000
    assert len(skew_merged.random_element(310, tolerance=0.2)) == 310
    egge = Av(2143, 3142, 254613)
    assert egge.random_element(70) in egge


def test_the_route_is_named_and_statistics_go_on_without_it():
    limits.search = 100_000
    av = Av(1324, 4231)
    assert av.growth_rate().minpoly().list() == [2, -4, 1]
    descriptions = av._known.descriptions
    assert route_of(descriptions, series_at_hand(descriptions)) is GRID
    members = oracles.members([(1, 3, 2, 4), (4, 2, 3, 1)], 6)
    assert av.by("descents").distribution(6)[1] == oracles.distribution(members, ["descents"])[1,]
    with pytest.raises(NoRoute, match="the grid specification: it follows no statistic"):
        av.by("descents").minimal_polynomial()


def test_a_specification_that_was_asked_for_displaces_no_better_route():
    av = Av(321)
    assert "y" in av.grid_specification().equations().popitem()[0].parent().variable_names()
    assert av.counts(500) == Av(231).counts(500) and av.random_element(2000) in av


def test_the_equations_with_a_mark_hold():
    specification = Av(2143, 3412).grid_specification()
    equations, terms = specification.equations(), 8
    counter = model_by(GRID, "2143, 3412").counter
    run(counter.reach(terms))
    series = {
        its.name: sum(
            c * x**n * y**k for n in range(terms) for k, c in enumerate(counter.by_marks(number, n))
        )
        for number, its in enumerate(specification.types())
    }
    values = {"x": x, "y": y, **series}
    values |= {f"{name}_1": f(x, 1) for name, f in series.items()}
    values |= {f"d{name}_1": f.derivative(y)(x, 1) for name, f in series.items()}
    point = [values[name] for name in next(iter(equations)).parent().variable_names()]
    for unknown, side in equations.items():
        error = (side - unknown).numerator()(*point)
        assert all(power >= terms for power, _ in error.exponents())
    assert "(1)" in latex(equations) and "_1" not in latex(equations)


def test_without_the_algebra_a_mark_still_counts(monkeypatch):
    monkeypatch.setattr(costs, "MOST_TERMS", 20)
    limits.search = 100_000
    av = Av(2143, 3412)
    with pytest.raises(TooLarge, match=r"the series is algebraic.*counts\(\)") as refusal:
        av.minimal_polynomial()
    assert not isinstance(refusal.value, NoRoute)
    assert av.counts(36) == next(c for c in GRIDS if c["basis"] == ["2143", "3412"])["counts"]


def test_what_is_shown():
    specification = Av(1342, 1432).grid_specification()
    assert "T1: [a b] forbids 132(aab), 132(abb)" in repr(specification)
    assert latex(specification).count("Take out") == 3
    assert len(specification.plot(["T1", 0])) < len(specification.plot())
    for wrong, error in (("T3", ValueError), ([], ValueError), ([1.5], TypeError)):
        with pytest.raises(error):
            specification.plot(wrong)


def test_a_huge_basis_is_refused_at_once():
    with pytest.raises(NoRoute, match="no pattern past size 20"):
        Av(4321, range(1, 22)).grid_specification()
    limits.search = 10_000
    rng = random.Random(1)
    with pytest.raises(NoRoute, match="none found"):
        Av([oracles.random_perm(rng, 12) for _ in range(3_000)]).grid_specification()
