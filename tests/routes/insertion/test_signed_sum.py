"""The simples by the signed sum, against brute force, listing and the inversion formula."""

import random
from functools import cache
from math import factorial

import oracles
import pytest
from cases import load, name_of, random_bases, some, zero_based
from formula_checks import check_minimal_polynomial
from sage.misc.persist import dumps, loads
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av, NoRoute, TooLarge, limits
from sage_simplefin._questions import simples as questions
from sage_simplefin._routes.insertion import costs
from sage_simplefin._routes.insertion.by_size.packed import layers, portable
from sage_simplefin._routes.insertion.counters.one_counter import find_counter
from sage_simplefin._routes.insertion.simples.clusters import Clusters
from sage_simplefin._routes.insertion.simples.signed_sweep import SignedSweep
from sage_simplefin._routes.insertion.simples.signed_tally import SignedTally
from sage_simplefin._routes.insertion.words import DIRECTIONS
from sage_simplefin._series.formulas import Formulas
from sage_simplefin._series.listing.simples import Simples
from sage_simplefin._series.solution import Solution
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import Keeper, complete

SIZE = 8
# Patterns with many blocks, with simple blocks, and with runs that end.
CHOSEN = ["124635, 4321", "21354", "1234, 25314", "213465", "351624, 15432", "12345, 54321"]
CHOSEN += ["321", "24135, 123", "1", "12", "132, 4321"]
RANDOM = list(random_bases(37, 200, bool, sizes=(4, 4, 5, 5, 6), most=3))


@cache
def listed(basis, size):
    levels = complete(Simples(basis).up_to(size))
    return [*map(len, levels), *[0] * size][: size + 1]


def signed(kind, basis, direction, size, counts_of=listed):
    def of_subclass(subclass):
        yield from ()
        return counts_of(subclass, size)

    clusters = complete(Clusters.of(basis, size, factorial(size), of_subclass))
    return complete(kind.of(basis, clusters, direction, size)).counts


def counted(basis, size):
    return Av([[value + 1 for value in pattern] for pattern in basis]).simple_counts(size)


@pytest.mark.parametrize("basis", some([b for b in CHOSEN if b != "1"], 4))
def test_each_method_against_brute_force(basis, monkeypatch):
    patterns = Av(basis)._patterns
    spelled = [tuple(value + 1 for value in pattern) for pattern in patterns]
    expected = listed(patterns, SIZE)
    assert expected[6] == sum(map(oracles.is_simple, oracles.members(spelled, 6)))
    first, second, third, fourth = random.Random(basis).sample(list(DIRECTIONS), 4)
    assert signed(SignedTally, patterns, first, SIZE) == expected
    assert signed(SignedSweep, patterns, second, SIZE) == expected
    monkeypatch.setattr(costs, "PACKED_STATES", 0)
    assert signed(SignedSweep, patterns, third, SIZE) == expected
    monkeypatch.setattr(layers, "KERNEL", portable)
    assert signed(SignedSweep, patterns, fourth, SIZE) == expected


@pytest.mark.parametrize("part", some(range(40), 40))
def test_random_bases_in_any_symmetry(part, monkeypatch):
    for basis in RANDOM[part::40]:
        rng = random.Random(str(basis))
        image = rng.choice(list(zip(*map(oracles.symmetries, basis))))
        monkeypatch.setattr(costs, "PACKED_STATES", rng.choice([0, 10, 1000]))
        kind, direction = (
            rng.choice([SignedSweep, SignedSweep, SignedTally]),
            rng.choice(list(DIRECTIONS)),
        )
        size = 7
        assert signed(kind, zero_based(image), direction, size) == listed(zero_based(basis), size)


def by_inversion(av, size):
    ring = PowerSeriesRing(QQ, "x", default_prec=size + 1)
    x, series = ring.gen(), ring([0, *av.counts(size)[1:]], size + 1)
    return (x - 2 * x**2 / (1 + x) - series.reverse()).padded_list(size + 1)


@pytest.mark.parametrize(
    "case",
    some([("2413", 16), ("2413", 27), ("25314, 3142", 18), ("24153, 41352", 15)], 4),
    ids=str,
)
def test_against_the_inversion_formula(case):
    av, size = Av(case[0]), case[1]
    expected = by_inversion(av, size)
    assert signed(SignedSweep, av._patterns, "left", size) == av.simple_counts(size) == expected


@pytest.mark.parametrize(
    "case", some([("321", 45), ("1342, 2143", 32), ("1243, 2314", 28)], 3), ids=str
)
def test_the_three_methods_agree_past_64_bits(case, monkeypatch):
    av, size = Av(case[0]), case[1]
    polynomial = av.only("simple").minimal_polynomial("one_counter")
    expected = av.simple_counts(size)
    assert expected[: SIZE + 1] == listed(av._patterns, SIZE)
    series = PowerSeriesRing(QQ, "x")(expected, size + 1)
    assert not polynomial(series.parent().gen(), series)
    monkeypatch.setattr(costs, "STATES_OF_A_BAND", 5)
    direction = complete(find_counter(av._patterns)).direction
    assert signed(SignedTally, av._patterns, direction, size, counted) == expected
    assert signed(SignedSweep, av._patterns, direction, 18, counted) == expected[:19]


@pytest.mark.parametrize(
    "case", some(load("simples.jsonl")[2:] + load("simples.jsonl")[:2], 8), ids=name_of
)
def test_the_reference_values(case):
    expected = case["simple_counts"]
    assert Av(case["basis"]).simple_counts(len(expected) - 1) == expected


def test_all_permutations():
    """OEIS A111111."""
    assert Av([]).simple_counts(12)[4:] == [2, 6, 46, 338, 2926, 28146, 298526, 3454434, 43286526]
    with pytest.raises(NoRoute, match="grow like n!"):
        Av([]).only("simple").minimal_polynomial()


def test_without_the_algebra(monkeypatch):
    monkeypatch.setattr(questions, "can_invert", lambda: False)
    monkeypatch.setattr(questions, "inverted_counts", None)
    assert Av(2413).simple_counts(13) == by_inversion(Av(2413), 13)


def test_a_wrong_count_is_caught(monkeypatch):
    monkeypatch.setattr(
        "sage_simplefin._routes.insertion.simples.clusters._is_in_every_simple",
        lambda block: len(block) < 4,
    )
    with pytest.raises(ArithmeticError, match="disagree"):
        Av(1234).simple_counts(13)


def test_albert_and_vatter():
    simples = Av(321).only("simple")
    x, y = (polynomial := check_minimal_polynomial(simples)).parent().gens()
    root = 1 - x - 2 * x**2 - 2 * x**3 - (2 + 2 * x) * y
    assert 4 * polynomial == root**2 - (1 - 2 * x - 3 * x**2)
    assert simples.growth_rate() == 3 and simples.conjecture().is_proved
    with pytest.raises(ValueError, match="needs their automaton"):
        simples.equations()


@pytest.mark.parametrize(
    "basis",
    some(
        ["123, 3142", "231", "1324, 4321", "3412, 4321", "1"],
        3,
    ),
)
def test_formulas(basis):
    """By the automaton, and for finitely many."""
    simples = Av(basis).only("simple")
    polynomial = simples.minimal_polynomial()
    expected = signed(SignedSweep, Av(basis)._patterns, "bottom", 14) if basis != "1" else [0] * 15
    series = PowerSeriesRing(QQ, "x")(expected, 15)
    assert not polynomial(series.parent().gen(), series) and simples.counts(14) == expected
    check_minimal_polynomial(simples)


def test_the_formula_by_inversion():
    av = Av(2413, 41352, 415263)
    formulas = Formulas(Keeper(), 0, lambda purpose: questions._inverted(av._known.formulas))
    solution = run(formulas.solution("a test"))
    assert solution.fits(listed(av._patterns, 12)) and solution.degree == 1
    assert solution.polynomial() == av.only("simple").minimal_polynomial("automaton")


@pytest.mark.exhaustive
def test_a_cubic_by_inversion(monkeypatch):
    """Av(2413) has the series that Bóna found for Av(1342)."""
    bona = Solution([(0, 16), (-1, -20, 8), (1, 3, 3, 1)])
    assert bona.fits(Av(2413).counts(12))

    class Known:
        def __init__(self, *_, **__):
            pass

        def model(self, purpose):
            yield from ()

        def solution(self, purpose):
            yield from ()
            return bona

        def counts(self, size):
            yield from ()
            return bona.continued([1, 1, 2, 6], size)

    monkeypatch.setattr(questions, "ClassFormulas", Known)
    simples = Av(2413).only("simple")
    assert check_minimal_polynomial(simples).degrees()[1] == 3
    assert simples.counts(22) == by_inversion(Av(2413), 22)
    before, last = simples.counts(300)[-2:]
    assert abs(last / before * (300 / 299) ** 2.5 - float(simples.growth_rate())) < 0.01
    assert "n^(-5/2)" in repr(simples.asymptotics())


def test_the_subset():
    av = Av(1342, 4123)
    simples = av.only("simple")
    expected = [p for p in oracles.members([(1, 3, 4, 2), (4, 1, 2, 3)], 7) if oracles.is_simple(p)]
    assert sorted(map(tuple, simples.graded_component(7))) == expected
    assert tuple(simples.random_element(7)) in expected and [1, 2] not in simples
    assert list(map(tuple, av.only("simple", "even").graded_component(7))) == oracles.only(
        expected, ["even"]
    )
    assert simples.by("descents").distribution(7)(1) == len(expected) == simples.counts(11)[7]
    assert loads(dumps(simples)).counts_within(0) == av.simple_counts(11)
    assert simples.is_wilf_equivalent(av.inverse().only("simple"))
    assert not simples.is_wilf_equivalent(Av(321).only("simple"))
    assert Av([]).avoiding(321).only("simple").counts(40) == Av(321).simple_counts(40)
    with pytest.raises(ValueError, match="no member of size 3"):
        simples.random_element(3)


def test_finitely_many_simples_end():
    simples = Av(1324, 4321).only("simple")
    assert sum(simples.counts_within(100)) == 542 and simples.growth_estimate(100).rate == 0


@pytest.mark.exhaustive
def test_refusals():
    limits.megabytes = 200
    with pytest.raises(TooLarge, match=r"come from simples\(\)"):
        Av(1324).only("simple").random_element(20)
    with pytest.raises(TooLarge, match="size 60 is out of reach; size .* should work") as caught:
        Av(1324).simple_counts(60)
    assert Av(1324).simple_counts(caught.value._reach)[14] == 15244986
