import gc
import random
import tracemalloc
from itertools import islice, product

import oracles
import pytest
from cases import random_bases
from sage.combinat.permutation import Permutation, Permutations
from sage.misc.sage_unittest import TestSuite as SageSuite

from sage_simplefin import Av, PermutationClass
from sage_simplefin._face.attach import attach


@pytest.mark.parametrize("basis", ["2413, 3142", "123", "123, 321", "Av()", "1", "ε"])
def test_sage_suite(basis):
    av = PermutationClass(basis)
    for parent in (av, av.simples(), av.simples(5), av.graded_component(4)):
        SageSuite(parent).run(raise_on_failure=True)


def test_basis_equality_and_hash():
    rng = random.Random(1)
    for _ in range(100):
        given = {oracles.random_perm(rng, rng.randint(2, 6)) for _ in range(5)}
        minimal = {p for p in given if oracles.avoids(p, given - {p})}
        av = PermutationClass(given)
        assert set(map(tuple, av.basis())) == minimal
        assert av == PermutationClass(minimal) and hash(av) == hash(PermutationClass(minimal))
        assert av != PermutationClass(minimal - {max(minimal, key=len)}) and av != given


def test_deciding_never_tests_containment(monkeypatch):
    monkeypatch.delattr("sage_simplefin._support.permutations.containment._Search")
    av = PermutationClass("2413, 3142, 25314, 123456")
    assert repr(av) == "Av(2413, 3142, 25314, 123456)"
    assert av.has_finitely_many_simples() and av.has_finitely_many_simples("product")
    with pytest.raises(NameError):
        av.basis()


@pytest.mark.exhaustive
def test_hashes_tell_classes_apart():
    rng = random.Random(1)
    for size in (7, 20):
        members = PermutationClass(321).graded_component(size)
        patterns = {tuple(members[rng.randrange(len(members))]) for _ in range(40)}
        patterns |= {oracles.random_perm(rng, size) for _ in range(10)}
        classes = [PermutationClass(4321, pattern) for pattern in patterns]
        distinct = sum(not oracles.contains(p, (4, 3, 2, 1)) for p in patterns) + 1
        assert len({hash(av) for av in classes}) == len(set(classes)) == distinct > 20


def test_inclusion_and_intersection():
    bases = list(random_bases(1, 25, bool, sizes=(2, 3, 3, 4), most=3))
    members = [{p for n in range(5) for p in oracles.members(basis, n)} for basis in bases]
    for (first, mine), (second, theirs) in product(zip(map(Av, bases), members), repeat=2):
        assert (first <= second, first < second) == (mine <= theirs, mine < theirs)
        assert (first >= second, first > second) == (mine >= theirs, mine > theirs)
        assert all((p in first & second) == (p in theirs) for p in sorted(mine)[-3:])
        assert first & second <= first
    with pytest.raises(TypeError):
        _ = Av(231) & [1]


def test_symmetries():
    for basis in random_bases(2, 30, bool):
        av, images = Av(basis), [Av(image) for image in oracles.symmetric_bases(basis)]
        assert (av.complement(), av.reverse(), av.inverse()) == (images[1], images[2], images[4])
        assert set(av.symmetries()) == set(images) and len(av.symmetries()) == len(set(images))
        assert {image.canonical_symmetry() for image in images} == {av.symmetries()[0]}
    assert Av(231, 3412).canonical_symmetry().basis() == [[1, 3, 2]]


def test_substitution_closure():
    for basis in ("Av()", "12", "2413", "2413, 13524"):
        assert PermutationClass(basis).is_substitution_closed()
    for basis in ("123", "3142, 13524"):
        assert not PermutationClass(basis).is_substitution_closed()


def test_members_are_sage_permutations():
    members = list(islice(PermutationClass("231"), 9))
    assert all(isinstance(member, Permutation) for member in members)
    assert [len(member) for member in members] == [0, 1, 2, 2, 3, 3, 3, 3, 3]


def test_methods_on_sages_avoiding_sets():
    for avoiding in (Permutations(avoiding=[[1, 3, 2]]), Permutations(4, avoiding=[1, 3, 2])):
        assert avoiding.permutation_class() == PermutationClass("132")
        assert avoiding.has_finitely_many_simples(algorithm="product")
        assert avoiding.has_finitely_many_parallel_alternations()
        assert avoiding.has_finitely_many_wedge_simples(type=1)
        assert avoiding.has_finitely_many_proper_pin_permutations()
        assert avoiding.simples().list() == []
    assert Permutations(avoiding=[]).permutation_class() == Av([])
    assert not Permutations(avoiding=[]).has_finitely_many_simples()
    assert not hasattr(Permutations(3), "has_finitely_many_simples")
    assert not Permutations(avoiding=[[1, 2, 3]]).has_finitely_many_simples()
    assert Permutations(avoiding=[[1, 2, 3]]).simples(6).cardinality() == 7


def test_sages_own_methods_are_kept(monkeypatch):
    monkeypatch.setattr(Permutation, "is_oscillation", lambda self: "Sage's")
    attach()
    assert Permutation([1]).is_oscillation() == "Sage's"


@pytest.mark.exhaustive
def test_classes_leave_nothing_behind():
    rng = random.Random(1)

    def run_through(count):
        for index in range(count):
            av = PermutationClass([oracles.random_perm(rng, size) for size in (3, 4, 6)])
            if av.has_finitely_many_simples() and not index % 20:
                assert av(av.random_element(2)) in av and av.growth_rate() <= 4
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = run_through(200)
        assert run_through(1000) - before < 200_000
    finally:
        tracemalloc.stop()
