"""The check of the kernel method must reject every false solution."""

from copy import copy
from functools import cache

import pytest
from cases import model_by
from formula_checks import x, y

from sage_simplefin._questions.table import GRID
from sage_simplefin._routes.grids.kernel import solving
from sage_simplefin._routes.grids.kernel.check import are_coprime, is_proof, is_series
from sage_simplefin._routes.grids.kernel.field import IN_Z, SERIES, Field
from sage_simplefin._series.rings import IN_X, INTEGRAL
from sage_simplefin._series.solving.tower import Tower

X = INTEGRAL.gen()


@cache
def counter(basis):
    return model_by(GRID, basis).counter


def proposal(basis, terms=60):
    found = solving.propose(counter(basis), terms)
    assert is_proof(*found)
    return found


def solved_again(system, field, types, at_one):
    """Return a proposal that satisfies every equation, whatever the values at y = 1."""
    unmarked = {n: value for n, value in types.items() if n not in system.marked}
    return system, field, solving._with_marked(system, field, unmarked, at_one), at_one


def test_a_wrong_value_at_one_is_rejected():
    system, field, types, at_one = proposal("321")
    assert is_proof(*solved_again(system, field, types, at_one))
    wrong = {number: value + field.of(X**70) for number, value in at_one.items()}
    assert not is_proof(*solved_again(system, field, types, wrong))
    assert not is_proof(system, field, types, wrong)


def test_a_wrong_derivative_is_rejected(monkeypatch):
    system = counter("2143, 3412").system
    cut = next(fusion.type for fusion in system.fusions if not fusion.is_marked)
    settle = solving.settle

    def spoilt(its_system, component, values, arithmetic):
        if its_system is system and not done:
            done.append(True)
            values[cut] += values[cut].tower.element(X**70)
        settle(its_system, component, values, arithmetic)

    done = []
    monkeypatch.setattr(solving, "settle", spoilt)
    assert not is_proof(*solving.propose(counter("2143, 3412"), 60))


def with_only(system, fusions):
    """Leave out the other equations, which mostly reject a false solution too."""
    system = copy(system)
    system.sums, system.products, system.fusions = {}, {}, fusions
    return system


def test_each_fusion_is_checked():
    system, field, types, at_one = proposal("2143, 3412")
    assert {fusion.is_marked for fusion in system.fusions} == {True, False}
    for fusion in system.fusions:
        alone = with_only(system, [fusion])
        wrong = {**types, fusion.type: types[fusion.type] + field.of(X**70)}
        assert is_proof(alone, field, types, at_one) and not is_proof(alone, field, wrong, at_one)


def test_a_value_at_one_must_be_free_of_z():
    """The marked type follows the false value, so that every other condition holds."""
    system, field, types, at_one = proposal("2143, 3412")
    fusion = next(fusion for fusion in system.fusions if fusion.is_marked)
    error = field.of(X**70)
    wrong_at_one = {**at_one, fusion.fused: at_one[fusion.fused] + error * field.z}
    wrong = {**types, fusion.type: types[fusion.type] - error * (field.one + field.z)}
    assert not is_proof(with_only(system, [fusion]), field, wrong, wrong_at_one)


def test_an_unmarked_type_must_be_free_of_z():
    """It is still right at z = 0, which is all that the other conditions ask."""
    system, field, types, at_one = proposal("2143, 3412")
    fusion = next(fusion for fusion in system.fusions if not fusion.is_marked)
    wrong = {**types, fusion.type: types[fusion.type] + field.of(X**70) * field.z}
    assert not is_proof(with_only(system, [fusion]), field, wrong, at_one)


def test_z_is_seen_above_below_and_under_a_root():
    field = Field(Tower())
    unit = field.one + field.of(X) * field.z
    root = field.adjoin_root(unit.above.numerator, IN_X.one())
    assert not any(map(field.is_free_of_z, (unit, unit.inverse(), root)))
    assert field.is_free_of_z(root * root * unit.inverse())


def test_a_root_must_begin_as_its_radicand_does():
    for lowest, is_root in ((1, True), (-1, True), (2, False)):
        field = Field(Tower())
        field.adjoin_root((field.one + field.of(X) * field.z).above.numerator, IN_X(lowest))
        assert is_proof(with_only(counter("321").system, []), field, {}, {}) == is_root


def test_a_type_that_misses_its_equation_is_rejected():
    system, field, types, at_one = proposal("321")
    for number in types:
        wrong = {**types, number: types[number] + field.of(X**70)}
        assert not is_proof(system, field, wrong, at_one)


def test_the_wrong_sign_of_a_root_is_rejected():
    system, field, types, at_one = proposal("2143, 3412")
    assert len(field.lower.extensions[0].relation) == 2
    (series,) = field.lower.series
    trace = IN_X(field.lower.extensions[0].traces[1].constant())
    field.lower.series[0] = lambda terms: (trace - series(terms)).truncate(terms)
    assert not is_proof(system, field, types, at_one)
    field.lower.series[0] = lambda terms: (series(terms) + IN_X.gen()).truncate(terms) * 3
    assert not is_proof(system, field, types, at_one)


@pytest.mark.parametrize("factor", [-1, 2])
def test_the_wrong_root_with_y_is_rejected(factor):
    system, field, types, at_one = cached_quadratic()
    (radicand, lowest), *_ = before = field.roots
    field.roots = [(radicand, factor * lowest)]
    try:
        assert not is_proof(system, field, types, at_one)
    finally:
        field.roots = before


@cache
def cached_quadratic():
    return proposal("2143, 2413", 80)


def test_the_generators_are_checked_as_far_as_they_were_used():
    system, field, types, at_one = proposal("321")
    (series,) = field.lower.series
    field.lower.series[0] = lambda terms: (series(terms) + IN_X.gen() ** 90).truncate(terms)
    assert is_proof(system, field, types, at_one)
    field.expand(field.lower.extensions[0].generator, 100)
    assert not is_proof(system, field, types, at_one)


def test_a_pole_is_seen_on_our_branch_alone():
    field = Field(Tower())
    z, t = field.z, field.of(X)
    root = field.adjoin_root((field.one + t * (z - t * 4)).above.numerator, IN_X.one())
    # On z = 4x the root is 1 on our branch, and -1 on the other.
    kernel = (z - t * 4).inverse()
    assert is_series(field, t * (root - field.one) * kernel)
    assert not is_series(field, t * (root + field.one) * kernel)
    assert not is_series(field, t * (root - field.one) * kernel * kernel)
    assert not is_series(field, t * (root - field.one + field.of(X**40)) * kernel)
    assert not is_series(field, (root - field.one) * kernel * t.inverse())
    assert is_series(field, t * (field.one + z + t).inverse())


def test_euclids_algorithm_at_the_origin():
    def series(polynomial):
        rows = polynomial.polynomial(x).list()
        return SERIES([IN_Z(row.list()) for row in rows])

    cusp, near = y**2 - x**3, y**2 - x**3 + x**9
    assert are_coprime(series(cusp), series(near), 30)
    assert not are_coprime(series(cusp), series(near), 5)
    assert not are_coprime(series(cusp * (1 + y)), series(cusp * (y - x)), 30)
    assert are_coprime(series(cusp * (1 + y)), series(x**2 * (1 + y)), 5)
    assert not are_coprime(series(cusp), series(0 * x), 30)
