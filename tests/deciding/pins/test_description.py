import random
from itertools import islice

import oracles
import pytest
from sage.combinat.permutation import Permutation
from sage.misc.sage_unittest import TestSuite as SageSuite

from sage_simplefin import PinWord


def check(p):
    permutation, expected = Permutation(list(p)), oracles.pin_words(p)
    words = permutation.pin_words()
    assert sorted(map(str, words)) == sorted(expected)
    assert words.cardinality() == len(expected)
    assert permutation.is_pin_permutation() == bool(words) == bool(expected)
    proper = any(len(oracles.factors(word)) == 1 for word in expected)
    assert permutation.is_proper_pin_permutation() == proper
    orders = oracles.pin_representations(p)
    assert sorted(permutation.pin_representations()) == sorted(orders)
    knights = {tuple(sorted(x for x, _ in order[:2])) for order in orders if len(order) > 1}
    assert permutation.active_knights() == sorted(knights)
    assert permutation.active_points() == sorted({x for knight in knights for x in knight})


@pytest.mark.parametrize(
    "size", [*range(1, 6), *(pytest.param(n, marks=pytest.mark.exhaustive) for n in (6, 7))]
)
def test_every_small_permutation(size):
    for p in oracles.all_perms(size):
        check(p)


@pytest.mark.parametrize("number", [12, pytest.param(50, marks=pytest.mark.exhaustive)])
def test_larger_pin_permutations_and_near_misses(number):
    rng = random.Random(1)
    for _ in range(number):
        p = list(oracles.decode(oracles.random_pin_word(rng, rng.randint(8, 12), rng.random() / 2)))
        check(tuple(p))
        i = rng.randrange(len(p) - 1)
        p[i : i + 2] = p[i + 1], p[i]
        check(tuple(p))


@pytest.mark.exhaustive
def test_numbers_of_pin_permutations():
    # OEIS A138619.
    counts = [
        sum(Permutation(list(p)).is_pin_permutation() for p in oracles.all_perms(size))
        for size in range(9)
    ]
    assert counts == [1, 1, 2, 6, 24, 120, 664, 3596, 19004]


def test_huge_sets_are_never_listed():
    words = Permutation(list(range(1, 101))).pin_words()
    assert words.cardinality() == 2**102
    assert PinWord("13" * 50) in words and "13" * 49 + "12" not in words and 5 not in words
    first = list(islice(words, 50))
    assert len(set(first)) == 50 and all(word in words for word in first)


def test_symmetries_have_as_many_pin_words():
    rng = random.Random(2)
    for rate in (0, 0.1, 0.5, 1):
        word = oracles.random_pin_word(rng, 200, rate)
        images = oracles.symmetries(oracles.decode(word))
        (count,) = {Permutation(list(p)).pin_words().cardinality() for p in images}
        assert count >= 6


@pytest.mark.parametrize("p", [[], [2, 3, 1], [4, 7, 2, 6, 3, 1, 5]])
def test_sage_suite(p):
    SageSuite(Permutation(p).pin_words()).run(raise_on_failure=True)
