from itertools import permutations

import pytest
from mesh_oracles import mesh_occurrences

from sage_simplefin import Av, TooLarge
from sage_simplefin._questions.constructions.few_occurrences import at_most
from sage_simplefin._support.permutations.basics import one_based, without_point
from sage_simplefin._support.work.progress import run


def basis_by_brute_force(pattern, times, size):
    outside = {
        perm
        for length in range(size + 1)
        for perm in permutations(range(length))
        if len(mesh_occurrences(pattern, (), perm)) > times
    }
    return {p for p in outside if outside.isdisjoint(without_point(p, x) for x in range(len(p)))}


@pytest.mark.parametrize(
    ("pattern", "times"),
    [((), 0), ((), 1), ((0,), 3), ((1, 0), 2), ((1, 2, 0), 0), ((1, 2, 0), 1), ((2, 1, 0), 1)]
    + [
        pytest.param(*case, marks=pytest.mark.exhaustive)
        for case in [((1, 2, 0), 2), ((0, 1), 3), ((1, 3, 0, 2), 1)]
    ],
)
def test_the_basis_is_that_of_brute_force(pattern, times):
    size = min(8, (times + 1) * len(pattern))
    basis = run(at_most(pattern, times))
    assert {p for p in basis if len(p) <= size} == basis_by_brute_force(pattern, times, size)


def test_the_longest_elements_are_there():
    """Exactly two of 132, by the formula of Mansour and Vainshtein (OEIS A082970)."""
    one, two = (Av(map(one_based, run(at_most((0, 2, 1), r)))).counts(10) for r in (1, 2))
    assert [b - a for a, b in zip(one, two)][4:] == [4, 23, 107, 464, 1950, 8063, 33033]


@pytest.mark.parametrize(("pattern", "times"), [((0, 2, 1, 3), 2), ((1, 0), 10**9), ((0,), 200)])
def test_hopeless_ones_are_refused(pattern, times):
    with pytest.raises(TooLarge, match="out of reach"):
        run(at_most(pattern, times))
