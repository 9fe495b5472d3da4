"""Statistics and subsets as a user meets them."""

import random
from collections import Counter

import oracles
import pytest
from cases import load, some
from formula_checks import check_minimal_polynomial, published_series
from refined_checks import LOCAL, as_dict, brute, expanded, members, series_at
from sage.combinat.permutation import Permutation
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av, NoRoute, OutOfTime, TooLarge, limits

REFINED = load("refined.jsonl")
# How far the tests go where there is no route.
REACH = {"involutions": 13, "derangements": 12, "up_down": 24}


def label(case):
    return f"{'_'.join(case['basis'])} {case.get('statistic') or case['subset']}"


@pytest.mark.parametrize("case", some([c for c in REFINED if "statistic" in c], 5), ids=label)
def test_published_distributions(case):
    refined = Av(case["basis"]).by(case["statistic"])
    table = refined.table(max(map(int, case["rows"])))
    for size, row in case["rows"].items():
        assert table[int(size)] + [0] * (len(row) - len(table[int(size)])) == row
    if "gf" in case and case["statistic"] in LOCAL:
        f, (t,) = series_at(refined, 12)
        x = f.parent().gen().add_bigoh(30)
        published = eval(case["gf"], {"x": x, "t": t, "sqrt": lambda s: s.sqrt()})
        closed = expanded(refined.closed_form(), {"x": x.laurent_series(), "t": t})
        assert (
            [published[n] for n in range(1, 12)]
            == [closed[n] for n in range(1, 12)]
            == f.list()[1:]
        )


# The published subsets that must get a formula.
PROVED = {
    "2413_3142 involutions",
    "2413_3142 up_down",
    "321_2143_3142_1324 even",
    "123 sum_indecomposable",
}
SUBSETS = [case for case in REFINED if "subset" in case]


def check_published_counts(subset, case, reach):
    published = {int(n): count for n, count in case["counts"].items() if 0 < int(n) <= reach}
    counts = subset.counts(max(published))
    assert len(published) > 5 and {n: counts[n] for n in published} == published


@pytest.mark.parametrize("case", some([c for c in SUBSETS if label(c) not in PROVED], 7), ids=label)
def test_published_subsets_without_a_route(case):
    subset = Av(case["basis"]).only(case["subset"])
    check_published_counts(subset, case, REACH.get(case["subset"], 17))


@pytest.mark.parametrize("name", sorted(PROVED))
def test_published_subsets_with_a_formula(name):
    (case,) = [case for case in SUBSETS if label(case) == name]
    subset = Av(case["basis"]).only(case["subset"])
    polynomial = check_minimal_polynomial(subset)
    check_published_counts(subset, case, 40)
    if "gf" in case:
        assert published_series(case["gf"], 30)[1:] == subset.counts(29)[1:]
    if "equation" in case:
        x, y = polynomial.parent().gens()
        assert eval(case["equation"], {"x": x, "F": y - 1}) in (polynomial, -polynomial)


IMAGES = {
    "reverse": {"descents": "ascents", "peaks": "peaks", "first_entry": "last_entry"},
    "complement": {"peaks": "valleys", "left_to_right_maxima": "left_to_right_minima"},
    "inverse": {"descents": "inverse_descents", "left_to_right_maxima": "right_to_left_minima"},
}
IMAGES["reverse"] |= {"sum_components": "skew_components"}
IMAGES["inverse"] |= {"right_to_left_maxima": "right_to_left_maxima"}
LARGE = [("231, 4321", 40), ("1342, 2143", 30), ("1342, 2413", 24), ("2413, 3142, 12453", 40)]
LARGE += [("1243, 2134", 18), ("1342", 13)]


@pytest.mark.parametrize("case", some(LARGE, 6), ids=str)
def test_symmetries_and_totals_at_large_sizes(case):
    av, size = Av(case[0]), case[1]
    for symmetry, names in IMAGES.items():
        image = getattr(av, symmetry)()
        for name, other in names.items():
            found = av.by(name).distribution(size)
            assert found == image.by(other).distribution(size) and found(1) == av.counts(size)[-1]
    assert av.only("up_down").counts(size) == av.complement().only("down_up").counts(size)
    assert (
        av.only("sum_indecomposable").counts(size)[-1]
        == av.by("sum_components").distribution(size)[1]
    )


@pytest.mark.parametrize(
    "basis", [[], [[]], "1", "12", "12, 21", "123, 321", "21, 1 2 3 4 5 6 7 8 9 10 11"], ids=str
)
def test_the_smallest_and_the_greatest_classes(basis):
    av = Av(basis)
    listed = [oracles.members([tuple(p) for p in av.basis()], n) for n in range(6)]
    for name in ("peaks", "last_entry", "inversions", "excedances"):
        for size, perms in enumerate(listed):
            assert as_dict(av.by(name).distribution(size)) == oracles.distribution(perms, [name])
    for name in oracles.SUBSETS:
        subset = av.only(name)
        assert subset.counts(5) == [len(oracles.only(perms, [name])) for perms in listed]
        assert sorted(map(tuple, subset.graded_component(4))) == oracles.only(listed[4], [name])
        if basis and name not in ("derangements", "simple"):
            x = PowerSeriesRing(QQ, "x").gen()
            assert subset.generating_function()(x).padded_list(15) == subset.counts(14)
            total = 0 * x + subset.by("descents").generating_function()(x, 1)
            assert total.padded_list(15) == subset.counts(14)


def cycles(p):
    return len(p.cycle_tuples())


def test_functions_work_by_listing_beside_names():
    refined = Av(1342).only(lambda p: p[:1] != [1], "even").by(cycles, "peaks")
    chosen = [p for p in oracles.only(members("1342", 6), ["even"]) if p[0] != 1]
    expected = Counter(
        (cycles(Permutation(list(p))), oracles.STATISTICS["peaks"](p)) for p in chosen
    )
    assert as_dict(refined.distribution(6)) == expected
    assert loads(dumps(Av(231).by(cycles))).mean(3) == QQ(10) / 5
    with pytest.raises(NoRoute, match="a Python function"):
        Av(231).by(cycles).minimal_polynomial()
    with pytest.raises(ValueError, match="nonnegative integer, but <lambda> of 21 is -1"):
        Av(12).by(lambda p: p[1] - p[0]).distribution(2)
    with pytest.raises(TooLarge, match="going through the 3,814,986,502,092,304 members"):
        Av(231).by(cycles).distribution(30)


def test_names():
    av = Av(231)
    for sage_name in ("descents", "idescents", "peaks", "inversions", "fixed_points", "saliances"):
        method = getattr(Permutation, f"number_of_{sage_name}")
        assert av.by(method.__name__) == av.by(method)
        assert av.by(method).distribution(5) == av.by(
            lambda p, method=method: method(p)
        ).distribution(5)
    assert av.by("Major index") == av.by(Permutation.major_index) != av.by("length")
    assert av.only(Permutation.is_even, "up-down") == av.only("up_down").only("even")
    with pytest.raises(
        ValueError, match="(?s)no statistic 'peak'; did you mean 'peaks'.*excedances"
    ):
        av.by("peak")
    with pytest.raises(ValueError, match=r"(?s)call only\(\).*descents"):
        av.by("even")
    with pytest.raises(ValueError, match="(?s)no subset 'alternating'.*up_down, down_up"):
        av.only("alternating")
    for wrong in ((), (3.5,), (None,)):
        with pytest.raises(TypeError, match="statistic"):
            av.by(*wrong)


def test_all_statistics_at_once():
    names = list(oracles.STATISTICS)
    assert as_dict(Av(1342).by(*names).distribution(6)) == brute("1342", 6, names)


@pytest.mark.parametrize("basis", ["321", "2413, 3142", "321, 2341"])
def test_moments_by_their_own_grammars(basis):
    size, name = 70, random.Random(basis).choice(LOCAL)
    for source in (Av(basis), Av(basis).only("up_down")):
        mean, variance = source.by(name).mean(size), source.by(name).variance(size)
        row = source.by(name).distribution(size).dict()
        total = sum(row.values())
        assert mean == sum(k * c for k, c in row.items()) / total
        assert variance == sum((k - mean) ** 2 * c for k, c in row.items()) / total


@pytest.mark.parametrize(
    "case",
    some(
        [
            ("2413, 3142", "involutions"),
            ("321", "down_up"),
            ("1324", "derangements"),
            ("132, 4321", "even"),
        ],
        4,
    ),
)
def test_random_members_are_uniform(case, monkeypatch):
    """By the tables that large sizes use, where the subset has a model."""
    monkeypatch.setattr("sage_simplefin._series.costs.RANKED_SIZE", 0)
    basis, name = case
    subset, expected = Av(basis).only(name), oracles.only(members(basis, 6), [name])
    set_random_seed(1)
    drawn = Counter(tuple(subset.random_element(6)) for _ in range(20 * len(expected)))
    assert sorted(drawn) == expected
    assert (
        sum((count - 20) ** 2 / 20 for count in drawn.values())
        < len(expected) + 5 * len(expected) ** 0.5
    )


def test_large_members_of_a_periodic_subset():
    subset = Av(231, 312).only("up_down", "even")
    assert [bool(subset.graded_component(n)) for n in range(400, 404)] == [False, True, True, False]
    assert (
        subset.random_element(401) in subset
        and subset.random_element(400, tolerance=0.01) in subset
    )
    with pytest.raises(ValueError, match="no member of size 400"):
        subset.random_element(400)
    for other in (Av(321).only("up_down"), Av(2413, 3142).only("involutions", "even"), subset):
        member = other.random_element(1500, tolerance=0.2)
        assert 1200 <= len(member) <= 1800 and oracles.only([tuple(member)], other._subsets)


def test_a_finite_subset_of_an_infinite_class():
    subset = Av(21).only("up_down")
    assert [*iter(subset)] == [[], [1], [1, 2]] and subset.growth_rate() == 0
    with pytest.raises(ValueError, match="is finite"):
        subset.asymptotics()
    with pytest.raises(ValueError, match="may be infinite"):
        list(subset)
    assert Av(123, 321).only("involutions").random_element() in Av(123, 321)


def test_refusals_give_the_reason():
    for subset, reason in (
        (Av(321).only("derangements"), "derangements, which is not local"),
        (Av(321).only("even"), "it does not follow parity"),
        (Av(321).only("involutions"), "also avoids the inverses"),
        (Av([]).only("up_down"), "all permutations"),
    ):
        with pytest.raises(NoRoute, match=f"(?s)conjecture.*{reason}"):
            subset.minimal_polynomial()
    guess = Av(321).only("even").conjecture(0.5)
    assert not guess.is_proved and "conjecture" in repr(guess)
    assert Av(321).only("up_down").conjecture().is_proved


def test_limits_and_printing():
    refined = Av(1324).by("inversions")
    limits.seconds = 1e-4
    with pytest.raises(OutOfTime):
        refined.distribution(9)
    limits.seconds, limits.megabytes = 600, 3
    with pytest.raises(TooLarge, match="size 18 is out of reach"):
        refined.distribution(18)
    assert refined.distribution(9)(1) == 94776
    assert latex(Av(21).only("up_down").by("peaks")).endswith(r"\_ \text{down, by peaks}")
    assert refined.plot(5) and Av(321).by("descents", "peaks").plot(9)
