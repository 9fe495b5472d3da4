from array import array
from collections import deque

import numpy
import pytest
from sage.combinat.affine_permutation import AffinePermutationGroup
from sage.combinat.colored_permutations import SignedPermutations
from sage.combinat.composition import Composition
from sage.combinat.derangements import Derangements
from sage.combinat.dyck_word import DyckWord
from sage.combinat.partition import Partition
from sage.combinat.permutation import Arrangements, CyclicPermutations, Permutation, Permutations
from sage.combinat.posets.posets import Poset
from sage.combinat.tableau import Tableau
from sage.combinat.words.word import Word
from sage.graphs.digraph import DiGraph
from sage.graphs.graph import Graph
from sage.rings.integer_ring import ZZ
from sage.sets.family import Family
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.sets.integer_range import IntegerRange
from sage.sets.set import Set

from sage_simplefin import Av, PinWord

BOTH = [Permutation([1, 2]), Permutation([2, 1])]


class Bag:
    def __init__(self, *items):
        self.items = items

    def __iter__(self):
        return iter(self.items)


@pytest.mark.parametrize(
    ("given", "name"),
    [
        (Poset({2: [1], 1: [3]}), "FinitePoset"),
        (Poset({(1, 2): [(2, 1)]}), "FinitePoset"),
        (DiGraph({1: [2], 2: [3]}), "DiGraph"),
        (Graph({(1, 2): [(2, 1)]}), "Graph"),
        (Graph(), "Graph"),
        (Partition([3, 2, 1]), "Partition"),
        (Partition([]), "Partition"),
        (Composition([1, 3, 2]), "Composition"),
        (Tableau([[1, 2], [1]]), "Tableau"),
        (DyckWord([1, 0]), "DyckWord"),
        (SignedPermutations(3).one(), "SignedPermutation"),
        (AffinePermutationGroup(["A", 2, 1])([2, 3, 1]), "AffinePermutation"),
        (CyclicPermutations([1, 2, 3])([1, 3, 2]), ""),
        (ZZ["x"]([2, 3, 1]), "Polynomial"),
        (PinWord("1"), "PinWord"),
        (Permutation([2, 1]).decomposition_tree(), "DecompositionTree"),
        ({1: 2, 2: 1}.items(), "dict_items"),
        (memoryview(bytes([2, 1])), "memoryview"),
        (Bag(2, 3, 1), "Bag; give list"),
        (Bag(1), "Bag"),
        (Bag("1"), "Bag"),
        (Bag(), "Bag"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_being_iterable_is_not_enough(given, name):
    for basis in (given, [given]):
        with pytest.raises(TypeError, match=f"of type .*{name}"):
            Av(basis)
    assert given not in Av([])


def test_sets_of_sage_have_no_order():
    with pytest.raises(TypeError, match="no order"):
        Av(Set([2, 3, 1]))
    assert Set([]) not in Av([])


@pytest.mark.parametrize(
    ("given", "pattern"),
    [
        (range(1, 4), 123),
        (IntegerRange(ZZ(1), ZZ(4)), 123),
        (deque([2, 3, 1]), 231),
        (array("i", [2, 3, 1]), 231),
        (numpy.array([2, 3, 1]), 231),
        ({1: 2, 2: 3, 3: 1}.values(), 231),
        (Word([2, 3, 1]), 231),
        (Family([2, 3, 1]), 231),
        (FiniteEnumeratedSet([2, 3, 1]), 231),
        (Derangements(2).first(), 21),
        (Arrangements([1, 2, 3], 3).first(), 123),
        (Poset({2: [3], 3: [1]}, facade=True).linear_extensions().first(), 231),
    ],
    ids=lambda value: type(value).__name__,
)
def test_one_pattern(given, pattern):
    assert Av(given) == Av([given]) == Av(pattern)


@pytest.mark.parametrize(
    "given",
    [
        Permutations(2),
        Set(BOTH),
        Set([12, 21]),
        Family(BOTH),
        dict.fromkeys(BOTH).keys(),
        numpy.array([[1, 2], [2, 1]]),
        Av(231).graded_component(2),
        Poset({BOTH[0]: [BOTH[1]]}, facade=True),
        Poset({1: [], 2: []}, facade=True).linear_extensions(),
        Bag(*BOTH),
        Bag([1, 2], "21", 12),
    ],
    ids=lambda value: type(value).__name__,
)
def test_collections_of_patterns(given):
    assert Av(given) == Av(12, 21)


def test_empty_collections():
    assert Av(Set([])) == Av(Av(12, 21).graded_component(2)) == Av(iter([])) == Av([])


def test_objects_of_sympy():
    combinatorics = pytest.importorskip("sympy.combinatorics")
    assert Av(combinatorics.Permutation([1, 2, 0])) == Av(231)
