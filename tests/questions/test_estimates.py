"""Estimates must be honest, and bounds true."""

from fractions import Fraction
from math import inf, sqrt

import oracles
import pytest
from cases import COUNTERS, ORDINARY, RECORDS, leave_out_the_monotone, name_of, random_bases, some
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_simplefin import Av, limits
from sage_simplefin._face.results.growth_estimate import GrowthEstimate
from sage_simplefin._questions import growth_bounds
from sage_simplefin._questions.growth_bounds import Bound, closed_under, lower_bound, upper_bound
from sage_simplefin._questions.unproved.estimates import Growth
from sage_simplefin._routes.descriptions import Descriptions
from sage_simplefin._routes.insertion.regular.few_slots import explore, rate_of_walks
from sage_simplefin._series.analysis.recurrence import Relation
from sage_simplefin._series.estimating.growth import Estimate, estimate
from sage_simplefin._series.guessing.leading_terms import terms_of_recurrence
from sage_simplefin._series.sums_bound import rate_of_sums
from sage_simplefin._support.permutations.basics import SYMMETRIES, apply_symmetry, one_based
from sage_simplefin._support.work.limits import OutOfTime
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import complete

PUBLISHED = {", ".join(case["basis"]): case["counts"] for case in RECORDS}
INFINITE = [case for case in ORDINARY if not Av(case["basis"]).is_finite()]


def runner(task, seconds):
    return run(task, False, seconds)


@pytest.mark.parametrize(
    ("basis", "size", "rate", "exponent"),
    [
        ("1342", 24, 8, -2.5),
        ("12345", 21, 16, -7.5),
        *(("12453", size, 9 + 4 * sqrt(2), None) for size in range(13, 17)),
        pytest.param("12453", 60, 9 + 4 * sqrt(2), None, marks=pytest.mark.exhaustive),
        pytest.param("1243, 1432", 25, 3 + 2 * sqrt(2), -1.5, marks=pytest.mark.exhaustive),
    ],
)
def test_published_rates(basis, size, rate, exponent):
    found = estimate(PUBLISHED[basis][: size + 1])
    assert abs(found.rate - rate) <= found.error < rate / size / 1.5 and not found.is_stretched
    assert found.exponent == (exponent and pytest.approx(exponent, abs=0.05))


@pytest.mark.parametrize(
    ("basis", "size", "rate", "error"),
    [
        # The approximants agree on 6.948 and on 4.383, which belong to other branches.
        ("2143, 4132", 36, 5, 1e-5),
        pytest.param("1243, 2143, 2431", 50, 4, 1e-5, marks=pytest.mark.exhaustive),
        # Here that is 4.08, which is too near for these counts to tell.
        pytest.param("1243, 1324, 1342, 2314", 25, 4, 0.1, marks=pytest.mark.exhaustive),
        ("4312, 12543", 20, 5, 0.1),
        # These counts look stretched, and are not.
        ("1243, 2413", 20, 5, 0.4),
    ],
)
def test_rates_that_mislead_the_approximants(basis, size, rate, error):
    found = estimate(list(map(int, Av(basis).counts(size))))
    assert abs(found.rate - rate) <= found.error < error


@pytest.mark.parametrize(
    ("basis", "size"),
    [("1234, 1342, 4312", 14), pytest.param("1243, 2431", 36, marks=pytest.mark.exhaustive)],
)
def test_a_false_exponent_on_which_they_agree_is_not_given(basis, size):
    found = estimate(list(map(int, Av(basis).counts(size))))
    assert found.error < 1e-5 and found.exponent is None


def test_given_counts_that_no_class_has():
    limits.search = 1_000
    counts = PUBLISHED["1324"]
    for count in (10**400, 10**5000, 51 * counts[50] + 1):
        with pytest.raises(ValueError, match="count of size 51 is more than 51 times"):
            Av(1324).growth_estimate(0.01, counts=[*counts, count])
    assert estimate([*counts, 0]) == estimate([*(9**n for n in range(900)), 1]) == Estimate()


@pytest.mark.parametrize("size", some([24, 16, 20, 30, 40, 50], 6))
def test_the_counts_of_1324_are_seen_to_be_stretched(size):
    # Conway, Guttmann and Zinn-Justin.
    found = estimate(PUBLISHED["1324"][: size + 1])
    assert found.is_stretched and abs(found.rate - 11.60) < found.error


@pytest.mark.parametrize("case", some(COUNTERS[::3], 27), ids=name_of)
def test_the_error_covers_a_proved_rate(case):
    found = estimate(case["counts"][:25])
    assert abs(found.rate - float(Av(case["basis"]).growth_rate(prec=53).center())) <= found.error


def test_a_proof_gives_the_exact_values():
    growth = Av(2413, 3142).growth_estimate(100)
    assert growth.is_proved and (growth.error, 2 * growth.exponent) == (0, -3)
    assert growth.rate == growth.lower_bound == growth.upper_bound == Av(2413, 3142).growth_rate()
    assert Av(123, 321).growth_estimate().rate == 0 and len(Av(1).growth_estimate().plot())
    with pytest.raises(ValueError, match="no growth rate"):
        Av([]).growth_estimate()


def test_an_estimate_says_so_and_few_counts_give_none():
    limits.search = 1_000
    growth = Av(1342).growth_estimate(0.1, counts=PUBLISHED["1342"][:25])
    assert not growth.is_proved and abs(growth.rate - 8) <= growth.error
    assert growth.upper_bound is Infinity and 1 <= growth.lower_bound < 8 and len(growth.plot())
    for shown in (repr(growth), str(latex(growth))):
        assert "estimated, not proved" in shown and "Proved: it is at least" in shown
    assert Av(1342).growth_estimate(0.1, counts=PUBLISHED["1342"][:9]).rate is None
    # These counts have not met the long pattern.
    av = Av(1342, range(1, 31))
    assert av.growth_estimate(0.1, counts=PUBLISHED["1342"][:25]).rate is None


def test_the_sums_of_indecomposables():
    # The layered permutations with layers of size up to 2, and up to 3.
    assert 0 <= (1 + sqrt(5)) / 2 - rate_of_sums([1, 1, 2]) < 1e-9
    assert 0 <= 1.8392867552141612 - rate_of_sums([1, 1, 2, 4]) < 1e-9
    assert rate_of_sums([1] * 30) == 1
    assert [closed_under(Av(b)._patterns) for b in ("321", "1324", "123, 321")] == [
        "sums",
        "skew sums",
        None,
    ]


def test_the_walks_of_a_graph():
    fibonacci = {0: [0, 1], 1: [0, 2], 2: [3]}
    assert 0 <= (1 + sqrt(5)) / 2 - complete(rate_of_walks(fibonacci)) < 1e-9
    assert complete(rate_of_walks({0: [1, 1, 1, 1], 1: [0]})) == pytest.approx(2)
    assert complete(rate_of_walks({0: [1, 1], 1: []})) == 0


@pytest.mark.parametrize("case", some(INFINITE, 15), ids=name_of)
def test_the_lower_bound_holds_where_the_rate_is_proved(case):
    av = Av(case["basis"])
    high = Fraction(str(av.growth_rate(prec=60).upper().exact_rational()))
    assert lower_bound(av._basis(), list(map(int, av.counts(30))), runner, 0.2).value <= high


def is_bounded_by_a_proof(av):
    basis = av._basis()
    return len(basis) == 3 and len(basis[0]) == 3 and not av.is_polynomial()


@pytest.mark.parametrize("basis", some(random_bases(5, 8, is_bounded_by_a_proof, (3, 4, 4)), 8))
def test_subclasses_and_superclasses_enclose_the_rate(basis):
    av = Av(basis)
    rate = av.growth_rate(prec=100)
    below = list(growth_bounds._proved_rates(growth_bounds._subclasses(av._basis()), runner, inf))
    assert below and all(QQ(low.value.as_integer_ratio()) <= rate.upper() for low, _ in below)
    upper = upper_bound(av._known.descriptions, runner, inf)
    assert rate.lower() <= QQ(upper.value.as_integer_ratio()) <= 4


@pytest.mark.parametrize("basis", ["1342, 12345", "2413, 4321, 21354", "25314"])
def test_a_subclass_lies_in_the_class(basis):
    subclasses = list(growth_bounds._subclasses(Av(basis)._basis()))
    assert subclasses
    for patterns in (list(map(one_based, each)) for each in subclasses):
        assert not any(oracles.avoids(tuple(p), patterns) for p in Av(basis).basis())


def test_a_subclass_with_a_proof_gives_the_lower_end_of_its_rate():
    limits.search = 20_000
    # The separable permutations have the rate 3 + 2√2, which is a root of r^2 - 6r + 1.
    rate, reason = lower_bound(Av(25314)._basis(), [1, 1, 2], runner, inf)
    assert -1e-6 < rate**2 - 6 * rate + 1 < 0 and "Av(2413, 3142" in reason


@pytest.mark.parametrize(
    ("basis", "rate"),
    [("12453", 9), ("25314", 4), ("132546", 9), ("213465, 2135476", 25), ("1342, 4321", 1)],
)
def test_a_pattern_that_the_basis_shares_gives_a_lower_bound(basis, rate):
    for name in SYMMETRIES:
        turned = Av([one_based(apply_symmetry(name, p)) for p in Av(basis)._basis()])
        found = growth_bounds._by_a_shared_pattern(turned._basis())
        assert (found.value if found else 1) == rate


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_the_patterns_that_are_like_a_monotone_one(size):
    every = {tuple(v - 1 for v in p) for p in oracles.all_perms(size)}
    assert set(growth_bounds._like_monotone(size)) == set(filter(growth_bounds.by_regev, every))


def test_bounds_that_meet_prove_the_rate(monkeypatch):
    leave_out_the_monotone(monkeypatch)
    limits.search = 1_000
    for basis, rate, exponent in [("2143", 9, -4), ("54312", 16, -7.5)]:
        growth = loads(dumps(Av(basis).growth_estimate(0.05)))
        assert growth.is_proved and (growth.rate, growth.exponent) == (rate, exponent)
        assert "by Regev" in repr(growth)
    growth = Av(12453).growth_estimate(0.05)
    assert not growth.is_proved and 9 <= growth.lower_bound < 14.65
    assert upper_bound(Av(1324, 4321)._known.descriptions, runner, inf).value == 1


def test_the_bounds_are_rounded_outwards_and_0_has_no_sign():
    lower, upper = Bound(Fraction(14, 3), "one"), Bound(Fraction(16, 3), "other")
    growth = GrowthEstimate._of(Av(1324), Growth(Estimate(5, 0.1, -0.01), [1], None, lower, upper))
    assert (growth.lower_bound, growth.upper_bound) == (
        QQ("4666666/1000000"),
        QQ("5333334/1000000"),
    )
    for text in ("at least 4.666666, one", "at most 5.333334, other", "exponent 0.0"):
        assert text in " ".join(repr(growth).split())


def test_the_estimate_does_not_wait_for_the_basis(monkeypatch):
    def slow(self):
        raise OutOfTime("the basis is not found in time")
        yield

    av = Av(12453, 124536)
    av.counts(9)
    monkeypatch.setattr(Descriptions, "basis", slow)
    assert av.growth_estimate(0.05).lower_bound >= 9


def test_a_whole_automaton_gives_the_rate():
    for basis in random_bases(3, 4, lambda av: av.is_insertion_encodable() and not av.is_finite()):
        av, rows = Av(basis), {}
        complete(explore(av._patterns, av._known.descriptions.directions[0], rows))
        assert -1e-12 < float(av.growth_rate()) - complete(rate_of_walks(rows)) < 1e-4


def test_upper_bounds():
    limits.search = 20_000

    def bound(basis):
        found = upper_bound(Av(basis)._known.descriptions, runner, inf)
        return found and tuple(found)

    assert bound("12345") == (16, "the rate of Av(12345), by Regev")
    assert bound("1324, 1432")[0] == 9 and bound("1324") is None
    # That rate is the greater root of r^2 - 3r + 1, and the bound must not fall short of it.
    rate, reason = bound("231, 15432, 2143")
    assert 0 < rate**2 - 3 * rate + 1 < 1e-6 and reason == "the rate of Av(231, 2143)"


def test_the_leading_term_of_a_recurrence():
    # The central binomial coefficients of n, whose constant is that of √(2/π) at every size.
    (term,) = terms_of_recurrence(Relation([(-4, -4), (-2,), (3, 1)], 0, 0), [1, 1, 2, 3])[:1]
    assert (term.rate.low, term.exponent) == (2, Fraction(-1, 2))
    assert float(term.low) == pytest.approx(0.7978845608028654)
    with pytest.raises(ValueError, match="no leading term"):
        terms_of_recurrence(Relation([(-1, -1), (1,)], 0, 0), [1, 1])
