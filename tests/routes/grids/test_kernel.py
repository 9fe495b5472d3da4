"""The check of the kernel method must reject every false solution."""

from copy import copy
from functools import cache
from math import comb

import pytest
from cases import model_by
from formula_checks import x, y

from sage_simplefin._questions.table import GRID
from sage_simplefin._routes.grids.kernel import solving
from sage_simplefin._routes.grids.kernel.check import are_coprime, is_proof, is_series
from sage_simplefin._routes.grids.kernel.field import IN_Z, SERIES, Field
from sage_simplefin._routes.grids.kernel.newton import Beginning, by_inverse, continued
from sage_simplefin._series.quotients import Quotient
from sage_simplefin._series.rings import IN_X, INTEGRAL
from sage_simplefin._series.solving.polynomials import Polynomial
from sage_simplefin._series.solving.roots import Contradiction
from sage_simplefin._series.solving.tower import Tower

X = INTEGRAL.gen()


@cache
def counter(basis):
    return model_by(GRID, basis).counter


def proposal(basis):
    found = solving.propose(counter(basis), 32)
    assert is_proof(*found)
    return found


def square_root(field, square, first=1, loss=0):
    extension = field.next_extension([-square.above.numerator, Polynomial({})])
    return field.adjoin(extension, Beginning(SERIES(first), loss))


@pytest.mark.parametrize("basis", ["321", "2143, 3412"])
def test_a_wrong_constant_is_rejected(basis, monkeypatch):
    """All the equations hold, whatever the values at y = 1 and the derivatives there."""
    solve_linear, lengths = solving.solve_linear, []

    def spoilt(tower, *arguments):
        found = solve_linear(tower, *arguments)
        lengths.append(len(found))
        found[wrong] += tower.element(X**70)
        return found

    monkeypatch.setattr(solving, "solve_linear", spoilt)
    for wrong in (0, 1):  # noqa: B007
        assert not is_proof(*solving.propose(counter(basis), 32))
    assert lengths == [2, 2]


def test_a_value_at_one_must_be_that_of_the_equations():
    system, field, types, at_one = proposal("321")
    wrong = {number: value + field.of(X**70) for number, value in at_one.items()}
    assert not is_proof(system, field, types, wrong)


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
    root = square_root(field, unit)
    assert not any(map(field.is_free_of_z, (unit, unit.inverse(), root)))
    assert field.is_free_of_z(root * root * unit.inverse())


def test_a_root_must_begin_as_hensels_lemma_asks():
    def is_accepted(radicand, first, loss):
        field = Field(Tower())
        square_root(field, radicand(field.one, field.of(X), field.z), first, loss)
        return is_proof(with_only(counter("321").system, []), field, {}, {})

    t, z = SERIES.gen(), IN_Z.gen()
    for first, is_root in ((1, True), (-1, True), (2, False)):
        assert is_accepted(lambda one, x, z: one + x * z, first, 0) == is_root
    assert is_accepted(lambda one, x, z: x * x * (one + x * z), t, 1)
    assert not is_accepted(lambda one, x, z: x * x * (one + x * z), t, 0)
    # The slope must start at the loss, and be a unit but for that.
    assert not is_accepted(lambda one, x, z: x * x * x, 0, 1)
    assert not is_accepted(lambda one, x, z: z * z + x, z, 0)
    assert not is_accepted(lambda one, x, z: (z + x) * (z + x) + x * x * x, t + z, 1)
    assert not is_accepted(lambda one, x, z: x * x * 2, t, 1)


def test_a_term_that_is_no_polynomial_in_z_is_not_cut_short():
    field = Field(Tower())
    y_ = field.one + field.z
    root = square_root(field, y_ * y_ + field.of(X), SERIES([1 + IN_Z.gen()]))
    with pytest.raises(Contradiction):
        field.expand(root.above.numerator, 2)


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


@pytest.mark.parametrize("factor", [1, -1, 2])
def test_the_wrong_root_with_y_is_rejected(factor):
    system, field, types, at_one = proposal("2143, 2413")
    (extension,), ((first, loss),) = field.upper, field.beginnings
    other = Field(field.lower)
    other.adjoin(extension, Beginning(factor * first, loss))

    def moved(values):
        return {n: Quotient(other, other.of(v.above).above, v.below) for n, v in values.items()}

    assert is_proof(system, other, moved(types), moved(at_one)) == (factor == 1)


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
    root = square_root(field, field.one + t * (z - t * 4))
    # On z = 4x the root is 1 on our branch, and -1 on the other.
    kernel = (z - t * 4).inverse()
    assert is_series(field, t * (root - field.one) * kernel)
    assert not is_series(field, t * (root + field.one) * kernel)
    assert not is_series(field, t * (root - field.one) * kernel * kernel)
    assert not is_series(field, t * (root - field.one + field.of(X**40)) * kernel)
    assert not is_series(field, (root - field.one) * kernel * t.inverse())
    assert is_series(field, t * (field.one + z + t).inverse())


def test_a_hint_is_not_trusted():
    field = Field(Tower())
    kernel = field.z - field.of(X)
    value = field.of(X) * kernel.inverse()
    (factor,) = value.below
    # The first clears it but is not prime to it, and the second the other way round.
    for hint in (factor, Polynomial.of(1)):
        field.hints[factor] = {hint}
        assert not is_series(field, value)


def test_newtons_method_continues_only_a_root():
    tower = Tower()
    extension = tower.extension(1, [Polynomial.of(4 * X - 1), Polynomial({})])
    root = continued(extension, Beginning(IN_X(1), 0), tower.expand, by_inverse)
    assert ((1 - root(30)) / 2).list()[1:] == [comb(2 * n, n) // (n + 1) for n in range(29)]
    for wrong in (Beginning(IN_X(2), 0), Beginning(IN_X(1), 1)):
        with pytest.raises(Contradiction):
            continued(extension, wrong, tower.expand, by_inverse)(30)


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
