"""An argument of the wrong kind is never read as something else, and a huge one is refused."""

import sys
from functools import partial

import numpy as np
import pytest
from sage.combinat.permutation import Permutation, Permutations
from sage.matrix.constructor import matrix

from sage_simplefin import Av, TooLarge, guess_basis, limits, wilf_classes
from sage_simplefin._support.permutations.batches import avoid_all
from sage_simplefin.permutation_classes import Closure, Juxtaposition, PartiallyOrdered

TAKERS = [
    Av,
    lambda given: Av(21, given),
    lambda given: Av([given]),
    lambda given: Av(21) | given,
    lambda given: given | Av(21),
    lambda given: Av(21) & given,
    lambda given: Av(21) <= given,
    lambda given: Juxtaposition(Av(21), given),
    Closure,
    partial(PartiallyOrdered, 3),
    Permutation([1]).inflation,
    Av(21).only,
    Av(21).by,
    wilf_classes,
]


@pytest.mark.parametrize("take", TAKERS)
def test_a_subset_is_no_class(take):
    for av in (Av(123, 321), Av(321)):
        for given in (av.only("even"), av.by("descents")):
            with pytest.raises(TypeError):
                take(given)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Juxtaposition(Av(21), Av(12), Av(21)), "two classes"),
        (lambda: Juxtaposition(Av(21), Av(12), "sideways"), "True or False"),
        (lambda: Av(21).has_finitely_many_simples(certificate="no"), "True or False"),
        (lambda: Av(21).is_wilf_equivalent(Av(12), Av(21)), "True or False"),
        (lambda: Av(21).counts(9, progress="no"), "True, False or None"),
        (lambda: Permutation([1]).pin_automaton(optimized="no"), "True or False"),
        (lambda: Av(21).only(lambda p: None).counts(3), "returned None"),
        (lambda: Av(21).only(lambda p: p.is_even).counts(3), "not True or False"),
        (lambda: Av(21).only(lambda p: (v > 1 for v in p)).counts(3), "not True or False"),
        (lambda: guess_basis(lambda p: "no", 3), "not True or False"),
        (lambda: Av(321).only(Av(231)), "use &"),
        (lambda: Av(321).only(Permutation([2, 1])), "a name or a function"),
        (lambda: guess_basis({(1, 0), (0, 1)}, 3), "or a matrix"),
        (lambda: Permutation([1, 2]).inflation({(1,), (2, 1)}), "a list of permutations"),
        (lambda: Permutation([1, 2]).inflation("11"), "a list of permutations"),
        (lambda: PartiallyOrdered(3, Permutations(2)), "not a pair"),
        (lambda: wilf_classes(Permutations()), "a list of classes"),
    ],
)
def test_wrong_kinds(ask, words):
    with pytest.raises(TypeError, match=words):
        ask()


@pytest.mark.parametrize("text", ["(3,1)", "3, 1", "[3, 1]", "{3, 1}", "1>2,3"])
def test_a_label_in_no_relation(text):
    with pytest.raises(ValueError, match="is in no relation"):
        PartiallyOrdered(3, text)


def test_what_is_still_read():
    assert Juxtaposition(Av(21), Av(12), "horizontal") == Av(213, 312)
    assert (
        Juxtaposition(Av(21), Av(12), "vertical") == Juxtaposition(21, 12, np.True_) == Av(213, 231)
    )
    assert Av(Av(21).only("even").graded_component(3)) == Av(123)
    assert guess_basis(matrix([[1, -1]]), 4).permutation_class() == Av(213, 312)
    assert guess_basis(Permutations(avoiding=[[2, 3, 1]]), 4).permutation_class() == Av(231)
    assert Av(231).only(lambda p: p.fixed_points()).counts(3) == [0, 1, 1, 4]


def test_a_function_of_permuta_gets_its_own_permutations():
    permuta = pytest.importorskip("permuta")
    depth = Av(123).by(lambda p: sum(max(0, value - place) for place, value in enumerate(p, 1)))
    assert Av(123).by(permuta.Perm.depth).table(5) == depth.table(5)
    avoids = partial(permuta.Perm((1, 2, 0)).avoided_by)
    assert Av(123).only(avoids).counts(6) == Av(123, 231).counts(6)


def test_so_does_one_that_only_says_that_it_is_from_there(monkeypatch):
    def first(perm):
        return sum(perm[:1])

    first.__module__ = "permuta.patterns.perm"
    monkeypatch.setitem(sys.modules, "permuta", type("permuta", (), {"Perm": tuple}))
    assert Av(12).by(first).table(2) == [[1], [1], [0, 1]]


@pytest.mark.parametrize("huge", [10**9, 10**30, 10**50, 10**5000], ids=int.bit_length)
@pytest.mark.parametrize(
    "ask",
    [
        lambda n: Av(231).only("even").counts(n),
        lambda n: Av(231).only("derangements").graded_component(n).cardinality(),
        lambda n: Av(231).by("descents").table(n),
        lambda n: Av(231).by("descents").distribution(n),
        lambda n: Av(231).by("descents").mean(n),
        lambda n: Av(231, 312).by("descents").distribution(n),
        lambda n: Av(21).by("inversions").distribution(n),
        lambda n: Av(231).by(lambda p: n).table(3),
        lambda n: Av(231).by(lambda p: n).distribution(3),
        lambda n: Av(231).by(lambda p: n, "peaks").distribution(3),
        lambda n: Av(231).by("peaks", lambda p: n).table(3),
        lambda n: Av(231).by(lambda p: n).plot(3),
        lambda n: Av(231).simple_counts(n),
    ],
)
def test_huge_numbers(ask, huge):
    limits.seconds = 30
    with pytest.raises(TooLarge):
        ask(huge)


@pytest.mark.parametrize("huge", [10**400, 10**5000], ids=int.bit_length)
def test_numbers_past_floating_point(huge):
    assert Av(12, 21).counts_within(huge) == [1, 1, 0]
    assert Av(231).conjecture(huge).is_proved
    assert Av(231).has_finitely_many_simples("product", max_states=huge)
    for ask in (Av(12).counts, Av(12).counts_within, Av, lambda n: Av([1, 2, n])):
        with pytest.raises(ValueError, match="at least 0|positive|not a permutation"):
            ask(-huge)


def test_a_hopeless_search_for_a_basis():
    limits.seconds = 30
    with pytest.raises(TooLarge, match="to size 30 would take"):
        guess_basis(lambda p: True, 30)


def test_an_infinite_set_is_no_basis():
    with pytest.raises(ValueError, match="is infinite"):
        Av(Av(321).simples())


def test_a_batch_of_long_permutations():
    rising = tuple(range(140))
    assert avoid_all([rising, (*rising[:138], 139, 138)], [(1, 0)]) == [True, False]
