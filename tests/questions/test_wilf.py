import random
from itertools import combinations, permutations

import oracles
import pytest
from cases import CENSUS, direct_sum, leave_out_the_monotone, some
from oracles import random_perm
from refined_checks import members
from sage.misc.persist import dumps, loads

from sage_simplefin import Av, NoRoute, TooLarge, limits, wilf_classes
from sage_simplefin._questions import wilf
from sage_simplefin._questions.table import GRID
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._series.solution import Solution
from sage_simplefin._series.statistics.catalog import image_of
from sage_simplefin._support.permutations.basics import SYMMETRIES, apply_symmetry, one_based
from sage_simplefin._support.permutations.exchanges import chain, simplifications, straightened
from sage_simplefin._support.work.scheduler import complete


def brute_counts(av):
    return [len(members(av, n)) for n in range(7)]


def test_all_the_bases_of_size_3():
    classes = [Av(b) for k in (1, 2, 3) for b in combinations(oracles.all_perms(3), k)]
    groups = wilf_classes(classes)
    expected = {}
    for av in classes:
        expected.setdefault(tuple(brute_counts(av)), []).append(av)
    assert list(map(list, groups)) == list(expected.values())
    assert all(group.is_proved and group.size is None for group in groups)


def test_certificates():
    def certified(first, second):
        return Av(first).is_wilf_equivalent(second, certificate=True)

    assert certified("231, 4321", "231, 4321, 54321") == (True, "identity")
    assert certified("1342", "2431") == (True, "reverse")
    assert certified("2413, 3142", "1342, 2341") == (True, Av(2413, 3142).minimal_polynomial())
    assert certified("123, 321", "123, 4321") == (False, 3)
    assert certified([], [range(1, 41)]) == (False, 40) and certified([[]], [1]) == (False, 0)
    assert certified("1342", "1234") == (False, 6) and Av(12).is_wilf_equivalent(Av(21)) is True


def test_series_that_differ_late():
    def rising(size):
        return Av([[2, 3, 1], [3, 1, 2], range(1, size + 1)])

    assert rising(30).is_wilf_equivalent(rising(31), True, seconds=1e-9) == (False, 30)


def test_one_polynomial_is_not_enough():
    """The roots 1 ± x^5 √(1 + x) begin alike."""
    solution = Solution([(1, *[0] * 9, -1, -1), (-2,), (1,)])
    assert not solution.is_singled_out_by([1, 0, 0, 0, 0])
    assert solution.is_singled_out_by([1, 0, 0, 0, 0, 1])


def test_equal_counts_prove_nothing():
    limits.search = 10_000
    with pytest.raises(NoRoute, match=r"agree up to size \d+, and nothing more is proved"):
        Av(1342).is_wilf_equivalent(Av(2143, 415263), seconds=0.05)


def test_few_seconds_cut_the_searches_short():
    av = Av(2143, 415263)
    with pytest.raises(NoRoute, match="and search longer"):
        av.is_wilf_equivalent(Av(1342), seconds=1e-9)
    assert 0 < GRID.model(av._known.descriptions).spent < limits.search
    assert Av(321).is_wilf_equivalent(Av(132), seconds=1e-9)


def test_long_patterns_are_told_apart_without_a_search(monkeypatch):
    monkeypatch.setattr(wilf, "_by_series", None)
    first, second = (Av([random_perm(random.Random(seed), 17)]) for seed in (1, 2))
    assert first.is_wilf_equivalent(second, True, seconds=300) == (False, 19)
    assert first._known.held_size() == 19


def test_counts_that_differ_early_go_no_further():
    classes = [Av(1324), Av(4231), Av(1342), Av(1234)]
    assert list(map(len, wilf_classes(classes))) == [2, 1, 1]
    assert max(len(av._known.held_counts()) for av in classes) == 8


def test_bad_arguments():
    assert wilf_classes([]) == [] and len(wilf_classes(iter(["231", [[1, 3, 2]]]))) == 1
    for given in (Av(231), "231", 231):
        with pytest.raises(TypeError, match="a list of classes"):
            wilf_classes(given)


@pytest.mark.exhaustive
@pytest.mark.parametrize("patterns, published", [(2, 38), (3, 242)])
def test_the_published_numbers(patterns, published):
    groups = wilf_classes(case["basis"] for case in CENSUS if len(case["basis"]) == patterns)
    assert len(groups) == published
    assert all(len({tuple(av.counts(17)) for av in group}) == 1 for group in groups)


def test_every_polynomial_of_a_group_is_compared():
    late = Av([[2, 3, 1], [3, 1, 2], range(1, 31)])
    groups = wilf_classes([Av(231, 312), Av(132, 231), late], seconds=1e-9)
    assert [(len(group), group.is_proved) for group in groups] == [(2, True), (1, True)]


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_the_images_of_the_catalog(symmetry):
    definitions = oracles.STATISTICS | oracles.SUBSETS
    known = {name: image for name in definitions if (image := image_of(name, symmetry))}
    assert len(known) >= 6
    for p in (p for size in range(7) for p in oracles.all_perms(size)):
        turned = tuple(one_based(apply_symmetry(symmetry, tuple(v - 1 for v in p))))
        for name, image in known.items():
            assert definitions[name](p) == definitions[image](turned), name


def check_groups(sets, terms):
    groups, expected = wilf_classes(sets, seconds=0.02), {}
    for each in sets:
        expected.setdefault(repr(terms(*each._parts())), []).append(each)
    assert list(map(list, groups)) == list(expected.values())
    assert loads(dumps(groups)) == groups
    return groups


def test_subsets():
    def terms(av, subsets, _):
        return [len(oracles.only(members(av, n), subsets)) for n in range(8)]

    finite = [Av(123, 321).only(name) for name in ("even", "involutions", "derangements")]
    names = ("up_down", "down_up", "involutions", "sum_indecomposable", "skew_indecomposable")
    sets = [Av(p).only(name) for p in (132, 231, 213) for name in names]
    groups = check_groups([*finite, Av(132), *sets], terms)
    assert all(group.is_proved for group in groups) and max(map(len, groups)) > 2
    assert finite[0].is_wilf_equivalent(finite[1], True) == (False, 2)
    assert finite[0].is_wilf_equivalent(Av(123, 321).only(lambda p: p.is_even()))
    whole = Av(21).only("involutions")
    assert Av(12).is_wilf_equivalent(whole) and whole.is_wilf_equivalent("12")


def test_statistics():
    def terms(av, _, names):
        return [sorted(oracles.distribution(members(av, n), names).items()) for n in range(8)]

    names = ("descents", "peaks", "left_to_right_maxima")
    groups = check_groups([Av(p).by(name) for p in (132, 231, 312, 321) for name in names], terms)
    assert all(group.is_proved for group in groups) and max(map(len, groups)) > 2
    pair = [Av(p).by("descents", "peaks") for p in (132, 231)]
    assert pair[0].is_wilf_equivalent(pair[1], True) == (True, pair[0].minimal_polynomial())
    # These agree, but no route follows the inversions.
    with pytest.raises(NoRoute, match="nothing more is proved"):
        Av(231, 312).by("inversions").is_wilf_equivalent(
            Av(231, 312).by(lambda p: p.length()), seconds=0.05
        )
    for other in (Av(132), Av(132).by("descents")):
        with pytest.raises(TypeError, match="as many statistics"):
            pair[0].is_wilf_equivalent(other)


def test_a_chain_of_theorems():
    assert Av(1234).is_wilf_equivalent(Av(2143)) is True
    _, steps = Av(231564).is_wilf_equivalent(Av(312564), True)
    assert list(steps) == [(Av(312564), "Stankova and West")] and "231 for 312" in repr(steps)
    assert list(Av(123).is_wilf_equivalent(Av(213), True)[1]) == [
        (Av(213), "Backelin, West and Xin")
    ]


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_every_step_of_a_chain_is_what_it_says(symmetry):
    start = basis = ((2, 1, 0, 3, 5, 6, 4),)
    end = (apply_symmetry(symmetry, (1, 0, 2, 3, 6, 4, 5)),)
    for reason, after, old, new in chain(start, end):
        (pattern,) = basis
        if old:
            assert pattern[: len(old)] == old and after == (new + pattern[len(old) :],)
            assert {old, new} in (
                {(1, 2, 0), (2, 0, 1)},
                {tuple(sorted(old)), tuple(sorted(old))[::-1]},
            )
        else:
            assert after == (apply_symmetry(reason, pattern),)
        basis = after
    assert basis == end


def test_long_patterns():
    rising = list(range(1, 20_001))
    other = rising[:9_000][::-1] + rising[9_000:-7] + rising[-7:][::-1]
    answer, steps = Av([rising]).is_wilf_equivalent(Av([other]), True)
    assert answer and len(steps) == 3
    limits.megabytes = 1
    with pytest.raises(TooLarge, match="the equivalents of this basis"):
        Av([rising]).is_wilf_equivalent(Av([other]))


def test_the_theorems_say_nothing_of_subsets_or_statistics():
    first, second = (Av(p).only("derangements") for p in (123, 213))
    assert len(oracles.only(members(Av(123), 4), ["derangements"])) != len(
        oracles.only(members(Av(213), 4), ["derangements"])
    )
    for pair in [
        (first, second),
        (Av(123), first),
        (Av(123).by("descents"), Av(213).by("descents")),
    ]:
        assert not pair[0].is_wilf_equivalent(pair[1]) and len(wilf_classes(pair)) == 2


@pytest.mark.parametrize("seed", some(range(10), 10))
def test_the_exchanges_keep_the_counts(seed):
    rng = random.Random(seed)
    for first in ((1, 2), (2, 1), (1, 2, 3), (3, 2, 1), (2, 3, 1), (3, 1, 2), (1, 3, 2), (1,)):
        rests = [random_perm(rng, rng.randint(1, 3)) for _ in range(rng.randint(1, 3))]
        # One pattern may lack the summand, and then no theorem applies.
        others = [random_perm(rng, 4) for _ in range(rng.randint(0, 1))]
        av = Av([direct_sum(first, rest) for rest in rests] + others)
        classes = {
            av._avoiding(basis).canonical_symmetry() for basis in simplifications(av._basis())
        }
        assert len({tuple(own_counts(each, 9)) for each in classes}) == 1


def own_counts(av, size):
    """``counts`` may go through an equivalent."""
    return complete(cheapest_sweep(av._basis(), size, False)).counts


@pytest.mark.parametrize(
    ("basis", "easier"),
    [
        ("1432", "1234"),
        ("3214765", "1234567"),
        ("321564, 321645", "123564, 123645"),
        ("321564, 2413", "321564, 2413"),
        ("21354", "21354"),
        ("231654", "231456"),
        ("4321", "4321"),
    ],
)
def test_falling_summands_are_straightened(basis, easier):
    for name in SYMMETRIES:
        av = Av([one_based(apply_symmetry(name, pattern)) for pattern in Av(basis)._basis()])
        found = av._avoiding(straightened(av._basis()))
        assert found.canonical_symmetry() == Av(easier).canonical_symmetry()


@pytest.mark.parametrize("basis", some(["1432", "45312", "321564, 321645", "432156"], 3))
def test_an_equivalent_gives_the_counts_but_not_the_members(basis, monkeypatch):
    leave_out_the_monotone(monkeypatch)
    av = Av(basis)
    assert av.counts(14) == own_counts(av, 14)
    patterns = [one_based(pattern) for pattern in av._basis()]
    assert all(oracles.avoids(tuple(av.random_element(14)), patterns) for _ in range(5))


@pytest.mark.parametrize("methods", [*permutations(["cheapest_sweep", "try_directions"])])
def test_no_method_draws_members_from_an_equivalent(methods, monkeypatch):
    """Each wins only at some sizes, so the other is left out and it is asked for its basis."""

    def tell(basis, *_):
        raise LookupError(basis)

    def refuse(*_):
        raise TooLarge("it is left out")

    for name, function in zip(methods, (tell, refuse)):
        monkeypatch.setattr(f"sage_simplefin._routes.insertion.by_size.states.{name}", function)
    limits.search = 1_000
    with pytest.raises(LookupError) as told:
        Av(1432).random_element(60)
    assert told.value.args == (Av(1432)._basis(),)


def test_counts_through_an_equivalent_are_compared_with_those_in_hand(monkeypatch):
    leave_out_the_monotone(monkeypatch)
    av = Av(1432)
    av.counts(8)
    monkeypatch.setattr(
        "sage_simplefin._routes.insertion.by_size.states.straightened", lambda _: ((0, 2, 1, 3),)
    )
    with pytest.raises(ArithmeticError, match="two ways of counting disagree"):
        av.counts(14)


@pytest.mark.parametrize(("size", "groups"), [(4, 3), (5, 16), (6, 91), (7, 595)])
def test_the_published_numbers_of_groups_of_single_patterns(size, groups):
    left, least = {(pattern,) for pattern in permutations(range(size))}, set()
    while left:
        found = simplifications(left.pop())
        left -= found.keys()
        least.add(min(found))
    assert len(least) == groups


def test_the_single_patterns_of_size_5_are_all_proved():
    groups = wilf_classes([pattern] for pattern in permutations(range(1, 6)))
    assert len(groups) == 16 and all(group.is_proved for group in groups)


def test_a_theorem_is_compared_with_the_counts_in_hand(monkeypatch):
    first, second = Av(1234), Av(1324)
    first.counts(8), second.counts(8)
    monkeypatch.setattr("sage_simplefin._face.constructions.wilf.chain", lambda *_: ["a link"])
    with pytest.raises(ArithmeticError, match="counts of size 7; please report"):
        first.is_wilf_equivalent(second)
