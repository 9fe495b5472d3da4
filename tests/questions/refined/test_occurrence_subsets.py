"""``avoiding``, ``containing`` and patterns as statistics, as users call them."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from math import comb, factorial

import mesh_oracles
import oracles
import pytest
from cases import DATA
from refined_checks import as_dict, members
from sage.misc.latex import latex
from sage.misc.persist import load
from sage.misc.randstate import set_random_seed
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av, NoRoute, limits, patterns
from sage_simplefin._support.work.scheduler import complete

BAXTER = "2-41-3", "3-14-2"


def number(mesh, perm):
    return len(mesh_oracles.mesh_occurrences(*mesh, [value - 1 for value in perm]))


def public(mesh):
    return patterns.Mesh([value + 1 for value in mesh[0]], sorted(mesh[1]))


def mixture(rng, size):
    """Return a subset, and its members of one size by brute force."""
    basis = tuple(oracles.random_perm(rng, rng.choice([3, 4, 4])) for _ in range(rng.randrange(3)))
    subset, expected = Av(basis), members(basis, size)
    for _ in range(rng.randint(1, 2)):
        mesh = mesh_oracles.random_mesh(rng, rng.choice([2, 3, 3, 4]))
        times = rng.choice([0, 0, 1, 2, None])
        subset = subset.containing(public(mesh), times)
        expected = [
            p for p in expected if (number(mesh, p) if times is None else number(mesh, p) == times)
        ]
    if rng.random() < 0.4:
        name = rng.choice(list(oracles.SUBSETS))
        subset, expected = subset.only(name), oracles.only(expected, [name])
    return subset, expected


def check_mixture(seed, size=6):
    rng = random.Random(seed)
    subset, expected = mixture(rng, size)
    assert subset.counts(size)[size] == len(expected), subset
    component = subset.graded_component(size)
    assert sorted(map(tuple, component)) == sorted(expected), subset
    assert all(
        list(p) in subset and component.unrank(component.rank(p)) == p for p in component[:3]
    )
    mesh, name = mesh_oracles.random_mesh(rng, 3), rng.choice(list(oracles.STATISTICS))
    weights = [(number(mesh, p), oracles.STATISTICS[name](p)) for p in expected]
    refined = subset.by(public(mesh), name)
    assert refined.total(size) == tuple(sum(w[k] for w in weights) for k in (0, 1)), refined
    low = Counter(weight for weight in weights if max(weight) <= 2)
    assert as_dict(refined.distribution(size, up_to=2)) == low, refined
    if weights:
        first, second = (Fraction(sum(w[0] ** k for w in weights), len(weights)) for k in (1, 2))
        assert refined.variance(size)[0] == QQ(second - first**2), refined
    assert as_dict(refined.distribution(size)) == Counter(weights), refined


@pytest.mark.parametrize("seed", range(8))
def test_a_mixture(seed):
    check_mixture(seed)


@pytest.mark.exhaustive
def test_many_mixtures():
    for seed in range(100, 140):
        check_mixture(seed)
        check_specification(seed)


def test_published_counts():
    # OEIS A001181, A113227 and A238987.
    assert Av([]).avoiding(*BAXTER).counts(14)[-1] == sum(
        comb(15, k - 1) * comb(15, k) * comb(15, k + 1) for k in range(1, 15)
    ) // (15 * comb(15, 2))
    assert Av([]).avoiding("1-23-4").counts(13)[-2:] == [72442465, 647479819]
    assert Av([]).containing(1324, 1).counts(13)[-2:] == [8776255, 64082132]


def test_a_count_of_0_is_not_the_end():
    assert Av(21).containing(12, times=6).counts(6) == [0, 0, 0, 0, 1, 0, 0]
    assert next(iter(Av(21).containing(12, times=21))) == list(range(1, 8))


def test_a_long_pattern_costs_nothing_at_small_sizes():
    long = patterns.Consecutive(list(range(1, 151)))
    assert Av([]).avoiding(long).counts(12)[-1] == factorial(12)
    assert Av([]).by(long).total(12) == Av([]).containing(21, 10**12).counts(12)[-1] == 0


def test_totals_reach_past_distributions():
    """The inversions in Av(321) add up to 4^(n-1) - C(2n-1, n)."""
    assert Av(321).by(21).total(16) == 4**15 - comb(31, 16)
    row = as_dict(Av(132).by(213).distribution(8))
    assert Av(132).by(213).total(8) == sum(value * count for (value,), count in row.items())


def test_few_inversions_in_a_hard_class():
    """With at least k + 2 points, those with k inversions are counted by pairs of partitions."""
    partitions = [1, 1, 2, 3, 5, 7, 11, 15]
    pairs = [sum(partitions[j] * partitions[k - j] for j in range(k + 1)) for k in range(8)]
    assert Av(1324).by("inversions").distribution(26, up_to=7).list() == pairs


def expands_to(subset, counts):
    series = PowerSeriesRing(QQ, "x")(counts, len(counts))
    return not subset.minimal_polynomial()(series.parent().gen(), series)


def test_the_formula_of_exactly_one_occurrence():
    # Bóna's and Noonan's formulas.
    once = Av([]).containing(132, 1)
    assert expands_to(once, [0] * 3 + [comb(2 * n - 3, n - 3) for n in range(3, 40)])
    assert once.counts(300)[-1] == comb(597, 297) and once.growth_rate() == 4
    noonan = [0] + [3 * comb(2 * n, n + 3) // n for n in range(1, 40)]
    assert expands_to(Av([]).containing(321, 1), noonan)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Av(231).containing(123),
        lambda: Av(123).containing(132, 1).only("sum_indecomposable"),
        lambda: Av([]).avoiding(231),
        lambda: Av(123).containing(132, 2),
        lambda: Av(2413, 3142).avoiding(patterns.Mesh(231, [(0, 1), (1, 0), (3, 2)])),
        lambda: Av(231, 312).avoiding("1-23").containing(patterns.Consecutive(321), 2),
        lambda: Av(321, 3412).containing(patterns.Mesh(21, [(0, 0), (1, 1)]), 1).only("even"),
        lambda: Av(12).containing(123, 2),
    ],
)
def test_formulas_fit_the_states(make):
    assert expands_to(make(), make().counts(18))


def check_specification(seed):
    """The split grammar has the counts of the states, and ranks the members of brute force."""
    rng = random.Random(seed)
    basis = rng.choice([(231,), (2413, 3142), (132, 4321), (1342, 2413, 321)])
    mesh, times = (
        mesh_oracles.random_mesh(rng, rng.choice([2, 3, 3, 4])),
        rng.choice([0, 1, 2, None]),
    )
    subset = Av(basis).containing(public(mesh), times)
    if times == 0 and not mesh[1]:
        return
    model = complete(subset._known.routes_by("specification").product().finish())
    assert complete(model.first_counts(9, 0))[1:] == subset.counts(9)[1:], subset
    ranking = complete(model.ranking(5))
    listed = [ranking.unrank(rank) for rank in range(ranking.count)]
    assert [ranking.rank(p) for p in listed] == list(range(ranking.count))
    assert len(set(listed)) == len(listed) and all([v + 1 for v in p] in subset for p in listed)


@pytest.mark.parametrize("seed", range(10))
def test_a_specification_follows_occurrences(seed):
    check_specification(seed)


@pytest.mark.parametrize("boxes", [[(0, 1)], [(1, 0)], [(1, 1), (2, 0)]])
def test_the_other_children_of_a_simple_can_spoil_an_occurrence(boxes):
    subset = Av(321, 1342, 2413).containing(patterns.Mesh(21, boxes), 2)
    series = PowerSeriesRing(QQ, "x")(subset.counts(10), 11)
    assert not subset.minimal_polynomial("specification")(series.parent().gen(), series)


def test_a_published_formula_for_a_mesh_pattern():
    # OEIS A289448.
    subset = Av(231).avoiding(patterns.Mesh(21, [(0, 0), (1, 1), (2, 0), (2, 2)]))
    assert expands_to(subset, [1, 1, 1, 3, 9, 29, 95, 317, 1075, 3699, 12891, 45423, 161587])


def test_a_large_member_with_one_occurrence():
    subset = Av([]).containing(132, 1)
    assert subset.random_element(150) in subset and subset.equations()


def test_a_formula_with_a_statistic():
    refined = Av(231, 312).containing(patterns.Consecutive(321), 1).by("descents")
    x, t = refined.generating_function().parent().gens()
    others = 1 / (1 - x - t * x**2)
    assert refined.generating_function() == others * t**2 * x**3 * others


def test_without_a_proof_there_is_no_formula():
    limits.search = 30_000
    for subset in (Av([]).avoiding(*BAXTER), Av([]).containing(132), Av(321).by(213)):
        with pytest.raises(NoRoute, match="needs a proof"):
            subset.minimal_polynomial()


def test_samples_are_uniform():
    set_random_seed(1)
    subset = Av(4321).avoiding("2-41-3").containing(132, 2)
    count = int(subset.counts(5)[5])
    seen = Counter(tuple(subset.random_element(5)) for _ in range(60 * count))
    assert len(seen) == count > 10 and all(list(p) in subset for p in seen)
    # Chi squared has the mean count - 1, and twice that as its variance.
    assert sum((times - 60) ** 2 / 60 for times in seen.values()) < count + 4 * (2 * count) ** 0.5


def test_order_does_not_matter_and_saving_keeps_the_counts():
    subset = Av(4321).containing(132, 1).only("even").avoiding("3-14-2").avoiding("2-41-3", 1234)
    assert subset == Av(4321).avoiding(1234, *BAXTER).only("even").containing("132", times=1)
    assert repr(subset.by("peaks", 21)) == (
        "Av(4321), only even, avoiding 1234, 2-41-3, 3-14-2, containing 132 exactly once, "
        "by peaks, 21"
    )
    assert r"\underline{41}" in latex(subset)
    counts, loaded = subset.counts(9), pickle.loads(pickle.dumps(subset))
    assert loaded == subset and loaded._known.held_counts() == counts
    assert [1, 2, 4, 3, 5] not in Av([]).avoiding(1234)


def test_what_was_saved_opens():
    subset, refined = load(str(DATA / "stored" / "with_occurrences.sobj"))
    again = Av(4321).avoiding("2-41-3", 1234).containing(132, 1)
    assert subset == again and refined == again.by(patterns.Consecutive(21))
    assert subset._known.held_counts() == again.counts(7)


def test_classical_patterns_join_the_class():
    assert Av([]).avoiding(321).minimal_polynomial() == Av(321).minimal_polynomial()
    assert Av([]).avoiding(321).only("simple").counts(9) == Av(321).only("simple").counts(9)


def test_avoiding_can_make_a_class_finite():
    assert len(list(Av(123).avoiding(321))) == 1 + 1 + 2 + 4 + 4


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda C: C.avoiding(), TypeError, "give a pattern"),
        (lambda C: C.containing("123, 132"), ValueError, "one pattern"),
        (lambda C: C.containing(123, -1), ValueError, "times must be at least 0"),
        (lambda C: C.containing(patterns.Mesh([])), ValueError, "is empty"),
        (lambda C: C.only("2-13"), TypeError, r"call avoiding\(\)"),
        (lambda C: C.by(21).distribution(3, up_to=-1), ValueError, "up_to must be at least 0"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call(Av(321))
