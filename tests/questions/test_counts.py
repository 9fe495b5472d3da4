import random
from collections import Counter
from itertools import islice
from math import comb, factorial

import oracles
import pytest
from cases import CENSUS, OEIS, ORDINARY, PUBLISHED, guards, model_by, name_of, zero_based
from sage.rings.infinity import Infinity

from sage_simplefin import PermutationClass, limits
from sage_simplefin._questions.table import SPECIFICATION
from sage_simplefin._series.listing.members import Listing
from sage_simplefin._series.listing.simples import Simples
from sage_simplefin._support.work.scheduler import complete


def specified(basis):
    """Return a class that counts by its specification and not by listing."""
    av = PermutationClass(basis)
    av.specification()
    return av


def random_finite_bases(seed, count):
    rng = random.Random(seed)
    while count:
        basis = [oracles.random_perm(rng, rng.randint(3, 6)) for _ in range(rng.randint(2, 5))]
        basis += rng.sample([(2, 4, 1, 3), (3, 1, 4, 2)], rng.randint(0, 2))
        av = PermutationClass(basis)
        if av.has_finitely_many_simples() and len(list(islice(av.simples(), 200))) < 200:
            count -= 1
            yield basis


@pytest.mark.parametrize("step", [8, pytest.param(1, marks=pytest.mark.exhaustive)])
def test_census(step):
    finite = [case for case in CENSUS if case["finitely_many_simples"]]
    assert len(finite) == 104
    for case in finite[::step]:
        av = specified(case["basis"])
        assert Counter(str(len(p)) for p in av.simples()) == Counter(case["simples_by_size"])
        assert av.counts(9) == case["counts"]


@pytest.mark.parametrize("case", PUBLISHED, ids=name_of)
def test_published(case):
    av = PermutationClass(case["basis"])
    counts = case.get("counts", [1])
    assert av.counts(len(counts) - 1) == counts
    assert [av.generating_series()[n] for n in range(len(counts))] == counts
    numbers = [n for n in case.get("simples_by_length_from_4", []) if n < 2000]
    assert [av.simples(4 + i).cardinality() for i in range(len(numbers))] == numbers
    if "simples_len_ge_4" in case:
        assert list(map(tuple, av.simples())) == list(map(oracles.perm, case["simples_len_ge_4"]))


@pytest.mark.parametrize("case", OEIS, ids=name_of)
def test_oeis(case):
    av = PermutationClass(case["basis"])
    if "generating_function" in case:
        f = av.generating_function()
        assert f == eval(case["generating_function"].replace("^", "**"), {"x": f.parent().gen()})
    counts = case["counts"][: None if "generating_function" in case else 16]
    assert av.counts(len(counts) - 1) == counts


@pytest.mark.parametrize("case", ORDINARY, ids=name_of)
@pytest.mark.exhaustive
def test_ordinary(case):
    av = PermutationClass(case["basis"])
    assert av.is_insertion_encodable() is case["insertion_encodable"]
    assert av.is_polynomial() is case["polynomial"]
    assert av.counts(len(case["counts"]) - 1) == case["counts"]
    if "simple_counts" in case:
        size = None if case["finitely_many_simples"] else 20
        assert av.simple_counts(size) == case["simple_counts"]


def test_the_empty_basis():
    av = PermutationClass([])
    assert av.counts(100)[100] == factorial(100)
    assert sorted(av.random_element(2000)) == list(range(1, 2001))
    assert av.graded_component(30)[-1] == list(range(30, 0, -1))


def test_a_class_with_too_many_simples_to_list():
    av = PermutationClass("2143, 12345, 635241")
    assert av.simples().cardinality() == 329_603_871_390
    (longest,) = av.simples(69)
    assert oracles.is_simple(longest) and longest in av and not av.simples(70)
    assert av.simples(50).an_element() in av.simples(50)
    with pytest.raises(ValueError, match="insertion_automaton.*\n.*329,603,871,390 simples"):
        av.specification()


def test_random_bases_match_brute_force():
    for basis in random_finite_bases(1, 15):
        av, members = specified(basis), oracles.members(basis, 7)
        assert av.counts(7)[7] == len(members)
        assert sorted(map(tuple, av.graded_component(7))) == members
        assert list(map(tuple, av.simples(7))) == list(filter(oracles.is_simple, members))
        # The grammar builds each member once, and finds its rank again.
        ranking = complete(model_by(SPECIFICATION, basis).ranking(7))
        built = list(ranking.iterate())
        assert sorted(tuple(v + 1 for v in p) for p in built) == members
        assert all(ranking.rank(built[rank]) == rank for rank in range(0, len(built), 7))
        assert av.counts(9)[9] == complete(Listing(zero_based(basis)).levels(9))[-1].firsts[-1]


def test_symmetries_have_the_same_counts():
    for basis in random_finite_bases(2, 3):
        images = oracles.symmetric_bases(basis)
        assert len({tuple(specified(image).counts(30)) for image in images}) == 1


@pytest.mark.exhaustive
def test_classes_with_infinitely_many_simples():
    rng = random.Random(3)
    for _ in range(5):
        basis = [oracles.random_perm(rng, rng.randint(4, 7)) for _ in range(2)]
        av, members = PermutationClass(basis), oracles.members(basis, 7)
        assert av.graded_component(7).cardinality() == len(members)
        assert sorted(map(tuple, av.graded_component(7))) == members
        assert list(map(tuple, av.simples(7))) == list(filter(oracles.is_simple, members))


def test_long_patterns_in_the_search_for_simples(monkeypatch):
    basis = [(3, 2, 1), (2, 4, 1, 6, 3, 5), (1, 2, 3, 4, 5, 6)]
    expected = complete(Simples(zero_based(basis)).up_to(9))[9]
    monkeypatch.setattr("sage_simplefin._series.listing.simples._MOST_SUBSEQUENCES", 0)
    assert complete(Simples(zero_based(basis)).up_to(9))[9] == expected != []


def test_infinite_sets_refuse_to_be_listed():
    simples = PermutationClass("123, 3142").simples()
    assert [len(p) for p in islice(simples, 4)] == [4, 6, 8, 10]
    assert simples.cardinality() == Infinity
    assert [2, 4, 1, 3] in simples and [2, 1] not in simples and [3, 1, 4, 2] not in simples
    for listing in (list, tuple, sorted, len, lambda s: s.list()):
        with pytest.raises(ValueError, match="parallel alternations"):
            listing(simples)


def test_what_needs_a_description_of_the_class():
    av = PermutationClass("1324")
    limits.search = 100_000
    with pytest.raises(ValueError, match="needs finitely many simple.*parallel alternations"):
        av.specification()
    tried = "(?s)none was found.*infinitely many.*counter: .*limits.search is 100,000.*may exist"
    for call in (
        av.equations,
        av.minimal_polynomial,
        av.generating_function,
        av.growth_rate,
        av.asymptotics,
        av.recurrence,
        av.closed_form,
    ):
        with pytest.raises(ValueError, match=tried):
            call()


@pytest.mark.exhaustive
def test_hopeless_sizes_are_refused():
    av = PermutationClass("1324")
    with pytest.raises(ValueError, match="size 1,000 is out of reach"):
        av.random_element(1000)
    limits.megabytes = 0.2
    with pytest.raises(ValueError, match="limits.megabytes is 0.2"):
        av.counts(20)
    assert av.counts(5) == [1, 1, 2, 6, 23, 103]
    limits.megabytes = 100
    assert av.counts(20)[14] == 1209639642


def test_small_counts_do_not_wait_for_a_huge_specification():
    identity = list(range(1, 31))
    av = PermutationClass([identity, identity[::-1], *guards(10)])
    assert av.has_finitely_many_simples()
    assert av.counts(8) == [1, 1, 2, 6, 24, 120, 720, 5040, 40320]


def test_patterns_longer_than_the_size_cost_nothing():
    av = PermutationClass([231, range(1, 5001)])
    assert av.counts(100)[100] == comb(200, 100) // 101
    assert av.random_element(100) in av
    longer = PermutationClass([231, range(1, 20001)])
    assert longer.counts(3) == [1, 1, 2, 5] and longer.simple_counts(5) == [0] * 6
    assert len(longer.graded_component(4).list()) == 14 and longer[3] in longer
    assert PermutationClass([321, range(1, 31)]).random_element(9) in PermutationClass(321)
    assert PermutationClass([231, range(1, 11)]).counts(10)[9:] == [4862, 16796 - 1]


def test_degenerate_classes_and_sizes():
    for basis, counts in (("ε", [0, 0, 0]), ("1", [1, 0, 0]), ("12, 21", [1, 1, 0])):
        assert PermutationClass(basis).counts(2) == specified(basis).counts(2) == counts
        assert PermutationClass(basis).cardinality() == len(list(PermutationClass(basis)))
        for size in (2, 50):
            with pytest.raises(ValueError, match=f"no member of size {size}"):
                PermutationClass(basis).random_element(size)
    assert PermutationClass("12").random_element(0) == []
    for size, error in ((-1, ValueError), (2.5, TypeError), ("3", TypeError)):
        with pytest.raises(error, match="the size must be"):
            PermutationClass("12").counts(size)
