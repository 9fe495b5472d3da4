"""The formulas of statistics and subsets, against their counts, and the steps of their proofs."""

from contextlib import suppress
from math import comb

import oracles
import pytest
from cases import some
from formula_checks import (
    REALS,
    check_closed_form,
    check_minimal_polynomial,
    check_recurrence,
    extrapolate,
)
from refined_checks import LOCAL, LOCAL_SUBSETS, as_dict, brute, check_polynomial, members, through
from refined_checks import check_closed_form as check_refined_closed_form
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av, NoRoute, TooLarge, limits
from sage_simplefin._questions.table import AUTOMATON, COUNTER, INFLATION, SPECIFICATION
from sage_simplefin._routes.insertion.statistics.quotients import (
    proved_numerator,
    weighted_quotient,
)
from sage_simplefin._series.counting import Counts
from sage_simplefin._series.grammars.rules import Rule
from sage_simplefin._series.grammars.system import System
from sage_simplefin._series.solving.algebra import solve_in_tower
from sage_simplefin._series.solving.polynomials import Polynomial
from sage_simplefin._series.statistics.catalog import STATISTICS
from sage_simplefin._series.statistics.weighted import lifting
from sage_simplefin._series.statistics.weighted.elimination import eliminated
from sage_simplefin._series.statistics.weighted.grammar import Weighted
from sage_simplefin._series.statistics.weighted.packing import DoesNotFit, Packing
from sage_simplefin._series.statistics.weighted.rows import (
    distributions,
    interpolated,
    term_by_term,
)
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import complete
from sage_simplefin.permutation_classes import PartiallyOrdered

ROUTED = [
    (AUTOMATON, "1342, 3124, 4321"),
    (SPECIFICATION, "2413, 3142, 2143"),
    (INFLATION, "1243, 2413, 3214"),
    (COUNTER, "321"),
    (COUNTER, "321, 31452"),
]


def terms_of(found):
    return list(found) if hasattr(found, "period") else [found]


def check_terms(found, value, size=640):
    """Extrapolate along each residue. The sizes that are used all leave the same one."""
    terms = terms_of(found)
    step = 16 * len(terms)
    for residue, term in enumerate(terms):

        def scaled(n, term=term, residue=residue):
            growth = REALS(
                term.growth_rate.center()
                if hasattr(term.growth_rate, "center")
                else term.growth_rate
            )
            return (
                value(n + residue) / growth ** (n + residue) / REALS(n + residue) ** term.exponent
            )

        if term is None or not term.constant:
            assert not value(step * 8 + residue)
        else:
            limit = extrapolate(scaled, size // step * step, 6)
            assert float(limit) == pytest.approx(float(term.constant.n(53)), 2e-2)


@pytest.mark.parametrize(
    "case", some([(*r, name) for r in ROUTED for name in LOCAL], 11), ids=lambda c: str(c[1:])
)
def test_statistics_on_each_route(case):
    refined = through(*case[:2]).by(case[2])
    if check_polynomial(refined).degrees()[1] in (1, 2, 4):
        check_refined_closed_form(refined)
    totals, counts = run(refined._known.total(0).counts(700)), Av(case[1]).counts(700)
    check_terms(refined.mean_asymptotics(), lambda n: int(totals[n]) / counts[n])


@pytest.mark.parametrize(
    "names",
    some([("descents", "peaks"), ("sum_components", "left_to_right_maxima", "ascents")], 2),
    ids=str,
)
@pytest.mark.parametrize("basis", ["231", "321, 2341"])
def test_joint_formulas(basis, names):
    check_polynomial(Av(basis).by(*names), 10)
    check_refined_closed_form(Av(basis).by(*names), 9)


def test_nested_roots_with_a_statistic():
    refined = Av(2413, 3142).only("involutions").by("sum_components")
    assert check_polynomial(refined).degrees()[1] == 4
    check_refined_closed_form(refined)
    with pytest.raises(ValueError, match="only square roots"):
        Av(2413, 3142).by("descents").closed_form()


SUBSETS = [(*r, name) for r in ROUTED for name in LOCAL_SUBSETS]
SUBSETS += [(*r, name) for r in ROUTED[:2] for name in ("even", "involutions")]


@pytest.mark.parametrize("case", some(SUBSETS, 6), ids=lambda c: str(c[1:]))
def test_subsets_on_each_route(case):
    subset = through(*case[:2]).only(case[2])
    degree = check_minimal_polynomial(subset).degrees()[1]
    check_recurrence(subset)
    if degree <= 2:
        check_closed_form(subset)
    counts = subset.counts(700)
    check_terms(subset.asymptotics(), counts.__getitem__)
    rate = max(float(term.growth_rate) for term in terms_of(subset.asymptotics()) if term)
    assert (
        float(subset.growth_rate()) == rate == pytest.approx(float(subset.growth_rate(30).center()))
    )


def test_packing():
    packing, polynomial = Packing(2, 10, 4), {(0, 0): -3, (3, 1): 17, (1, 5): -60}
    assert packing.unpack(packing.pack(polynomial)) == polynomial
    with pytest.raises(DoesNotFit):
        packing.unpack(packing.pack({(1, 1): 100}))


def weighted_of(basis, name):
    return run(Av(basis).by(name)._known.routes.product().finish())


def test_a_denominator_that_is_right_at_one_integer_is_rejected():
    weighted = weighted_of("321, 2341", "descents")
    numerator, denominator = complete(weighted_quotient(weighted))
    assert complete(proved_numerator(weighted, denominator)) == numerator
    for bits in range(1, 40):
        wrong = [dict(each) for each in denominator]
        wrong[1][0,], wrong[1][1,] = wrong[1].get((0,), 0) - 2**bits, wrong[1].get((1,), 0) + 1
        assert complete(proved_numerator(weighted, wrong)) is None


@pytest.mark.parametrize("broken", ["unknowns", "polynomial"])
def test_a_lift_that_is_right_only_at_its_integer_is_rejected(broken, monkeypatch):
    weighted, packing = weighted_of("2413, 3142", "descents"), Packing(1, 40, 8)
    counts = Counts(System(weighted.rules, weighted.at(packing.values)))
    workings = solve_in_tower(counts)
    assert lifting._lifted(counts, workings, 1, packing)
    lift, unknown = (
        lifting._Field.lift,
        max(counts.system.components, key=lambda c: c.nonlinear).unknowns[-1],
    )

    def wrongly(field, polynomial, *scale):
        is_row = not scale and not isinstance(polynomial, Polynomial) and polynomial.degree() == 1
        is_broken = (
            is_row if broken == "polynomial" else polynomial is workings.known[unknown].numerator
        )
        return lift(field, polynomial, *scale) + is_broken * (field.ring("t") - 2**40)

    monkeypatch.setattr(lifting._Field, "lift", wrongly)
    assert lifting._lifted(counts, workings, 1, packing) is None


def test_a_lift_must_satisfy_the_equations_as_well_as_its_polynomial():
    """The equation is changed once it is solved, so the value still fits its polynomial."""
    packing, branching = Packing(1, 40, 8), Rule((0,), (0, 0), True)
    rules = ((Rule((1,), (), True), branching),)
    counts = Counts(System(rules, {(1,): 2**40}))
    workings = solve_in_tower(counts)
    assert lifting._lifted(counts, workings, 1, packing)
    counts.series(0, 100)
    counts.system.sums[0][counts.system.x] += 1
    assert lifting._lifted(counts, workings, 1, packing) is None


def test_packings_that_start_too_small(monkeypatch):
    cases = [
        ("2413, 3142", ["descents"]),
        ("231, 4321", ["descents", "peaks"]),
        ("231", ["peaks", "ascents"]),
    ]
    expected = [Av(basis).by(names).minimal_polynomial() for basis, names in cases]
    for name, value in (("BITS_OF_A_QUOTIENT", 5), ("BITS_OF_A_TOWER", 9), ("STRIDE", 2)):
        monkeypatch.setattr(f"sage_simplefin._series.statistics.costs.FIRST_{name}", value)
    assert [Av(basis).by(names).minimal_polynomial() for basis, names in cases] == expected


def test_even_members_and_even_involutions():
    for subsets in (["even"], ["even", "involutions"]):
        subset = Av(2413, 3142, 2143).only(subsets)
        assert subset.counts(7) == [
            len(oracles.only(members("2413, 3142, 2143", n), subsets)) for n in range(8)
        ]
        check_minimal_polynomial(subset)


def test_the_even_members_are_half_of_all():
    av = Av(2413, 3142)
    ((whole,), (even,)) = (
        run(each._known.formulas.leading_terms()) for each in (av, av.only("even"))
    )
    assert 2 * even.low <= whole.high and whole.low <= 2 * even.high
    assert float(av.only("even").asymptotics().constant) == pytest.approx(float(whole.low) / 2)


def test_involutions_with_a_loop_of_even_sizes():
    subset = Av(2413, 3142, 12354).only("involutions")
    found, counts = subset.asymptotics(), subset.counts(300)
    predicted = REALS(found.growth_rate) ** 300 * REALS(300) ** found.exponent
    assert float(counts[300] / predicted) == pytest.approx(float(found.constant.n(53)), 0.2)


HEAVY = [Rule((9, 0), (), True), Rule((0, 1), (0,), True), Rule((1, 0), (0,), True)]


def test_weights_past_the_first_stride():
    x, y, s, t = PolynomialRing(QQ, ["x", "y", "t1", "t2"]).gens()
    linear = x * s**9 + x * (s + t) * y - y
    words = Weighted((tuple(HEAVY),), 2, True, (9, 1))
    found = lifting.RefinedSolution.of_quotient(2, 0, *complete(weighted_quotient(words)))
    assert found.polynomial() == eliminated(words, 0).polynomial() == linear
    trees = Weighted(((*HEAVY, Rule((0, 0), (0, 0), True)),), 2, False, (9, 1))
    assert lifting.solve(trees, 0).polynomial() == linear + x * y**2


def test_the_narayana_numbers_where_sums_of_products_fill_a_word():
    size = 200
    (row,) = complete(distributions(weighted_of("2413, 3142, 132", "descents"), [size], 4**size))
    assert row == {(k,): comb(size, k) * comb(size, k + 1) // size for k in range(size)}


SIX = ["ascents", "descents", *LOCAL[5:9]]


@pytest.mark.parametrize("basis", ["21", "123, 132", "231, 4321", "321, 3412, 2341"])
def test_six_statistics(basis):
    refined = Av(basis).by(SIX)
    function = refined.generating_function()
    assert function.numerator().gcd(function.denominator()) == 1
    x, *variables = function.parent().ring().gens()
    rows = [brute(basis, n, SIX) for n in range(8)]
    series = x.parent()({(n, *w): c for n, row in enumerate(rows) for w, c in row.items()})
    difference = series * function.denominator() - function.numerator()
    assert all(exponents[0] >= 8 for exponents in difference.exponents())
    assert as_dict(refined.distribution(7)) == rows[7]
    assert refined.distribution(25)(*[1] * 6) == Av(basis).counts(25)[25]


def test_nonlinear_equations_take_three_statistics_and_no_more():
    check_polynomial(Av(321).by(SIX[2:5]), 8)
    with pytest.raises(TooLarge, match="not linear"):
        Av(321).by(SIX[2:6]).minimal_polynomial()


@pytest.mark.parametrize(
    "basis, route", [("1324, 2143", "recurrence in several counters"), ("1342, 1432", "grid")]
)
@pytest.mark.exhaustive
def test_two_routes_follow_no_statistic(basis, route):
    with pytest.raises(NoRoute, match=f"{route}.*follows no statistic"):
        Av(basis).by("descents").minimal_polynomial()


def test_the_separables_that_avoid_two_flat_patterns():
    """After arXiv:2603.03474."""
    av = Av(2413, 3142) & PartiallyOrdered(5, "1>{2,3,4,5}") & PartiallyOrdered(5, "5<{1,2,3,4}")
    function = av.by(SIX).generating_function()
    parts = function.numerator(), function.denominator()
    assert [part.number_of_terms() for part in parts] == [293, 17]
    assert function(function.parent().gen(), *[1] * 6) == function.parent()(
        av.generating_function()
    )


@pytest.mark.parametrize("basis", ["231", "321", "1342, 3124, 4321"])
def test_terms_and_interpolation_agree(basis):
    weighted = run(Av(basis).by(LOCAL[2:5])._known.routes.product().finish())
    sizes = range(1, 11)
    assert complete(term_by_term(weighted, sizes)) == complete(interpolated(weighted, sizes, 4**10))


@pytest.mark.parametrize("basis", ["231", "321", "231, 312", "1324"])
def test_a_new_line_of_the_catalog_whose_values_pass_the_size(basis, monkeypatch):
    monkeypatch.setitem(STATISTICS, "toy", lambda left, right: 300 * (left == right) + (left > 0))

    def toy(p):
        signs = [
            [0 if o is None else (o > v) - (o < v) for o, v in zip(side, p)]
            for side in ([None, *p], [*p[1:], None])
        ]
        return sum(300 * (left == right) + (left > 0) for left, right in zip(*signs))

    av = Av(basis)
    refined = av.by("toy")
    with suppress(NoRoute):
        limits.search = 50_000
        refined.mean_asymptotics()
    assert refined.distribution(7) == av.by(toy).distribution(7)
    assert av.by("peaks", "toy", "descents").distribution(7) == av.by(
        "peaks", toy, "descents"
    ).distribution(7)


def test_a_distribution_is_compared_with_its_count(monkeypatch):
    monkeypatch.setattr("sage_simplefin._series.statistics.weighted.rows._degrees", lambda *_: [3])
    refined = through(SPECIFICATION, "231").by("descents")
    refined.mean_asymptotics()
    for _ in range(2):
        with pytest.raises(ArithmeticError, match="count of size 30; please report"):
            refined.distribution(30)


def test_a_polynomial_is_compared_with_the_distributions(monkeypatch):
    scaled = lifting.scaled_alike

    def spoilt(rows):
        x, t = rows[0].parent().gens()
        return scaled([rows[0] + x**7 * (t - 1), *rows[1:]])

    monkeypatch.setattr(lifting, "scaled_alike", spoilt)
    for basis in ("231", "231, 312"):
        with pytest.raises(ArithmeticError, match="first distributions; please report"):
            Av(basis).by("descents").minimal_polynomial()
