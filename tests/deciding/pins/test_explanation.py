"""The expression that ``describe()`` prints must be the set of pin words."""

import random
import re

import oracles
import pytest
from cases import direct_sum, some
from sage.combinat.permutation import Permutation
from test_appendices import ONE, conditions, join, shuffle

from sage_simplefin._deciding.pins.cases import why_no_pin_word


def text_of(p):
    return re.sub(r"\n {3,}", " ", Permutation(list(p)).pin_words().describe())


def evaluated(text):
    """Read the printed equations, and return the words of the first."""
    sides = dict(re.findall(r"^  P\((\d+)\) = (.*)$", text, re.MULTILINE))

    def sets(sequence):
        return [each.strip("{}").split(", ") for each in re.findall(r"\{.*?\}|\w+", sequence)]

    def factor(written):
        if inner := re.fullmatch(r"P\((\d+)\)", written):
            return words(inner[1])
        if " ⧢ " in written:
            return shuffle(*map(sets, written.split(" ⧢ ")))
        return sets(written)[0]

    def words(name):
        products = (map(factor, product.split(" · ")) for product in sides[name].split(" ∪ "))
        return set().union(*(join(*factors) for factors in products))

    return words(next(iter(sides)))


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, pytest.param(6, marks=pytest.mark.exhaustive)])
def test_every_small_permutation(size):
    for p in oracles.all_perms(size):
        text, words = text_of(p), oracles.pin_words(p)
        assert evaluated(text) == words if words else "has no pin word" in text


@pytest.mark.parametrize("seed", some(range(6), 6))
def test_larger_ones(seed):
    rng = random.Random(seed)
    for _ in range(40):
        word = oracles.random_pin_word(rng, rng.randint(6, 9), rng.choice((0.1, 0.3, 0.6)))
        p = oracles.decode(word)
        assert evaluated(text_of(p)) == set(map(str, Permutation(list(p)).pin_words()))


@pytest.mark.parametrize("name", conditions(ONE))
def test_the_conditions_are_named_as_in_the_paper(name):
    child, _ = conditions((2, 4, 1, 3))[name] if name != "1H1+" else conditions((3, 2, 1))[name]
    before = [(2, 1), *[ONE] * name.startswith("2")]
    p = direct_sum(*before, child, ONE)
    for image in oracles.symmetries(p):
        assert f"Theorem B.19, with condition ({name}))" in text_of(image).splitlines()[0]


@pytest.mark.parametrize(
    ("p", "phrase"),
    [
        ("2413", "Theorem B.9"),
        ("21354", "Theorem B.12"),
        ("2154376", "no condition of H"),
        ("462315", "Theorem B.25(a)"),
        ("23514", "Theorem B.25(b)"),
        ("32514", "without condition (C)"),
        ("235614", "Theorem B.31"),
        ("4726315", "it is simple"),
        ("321654", "must be increasing oscillations"),
        ("15837426", "Its block 4726315"),
    ],
)
def test_the_cases(p, phrase):
    assert phrase in " ".join(text_of(oracles.perm(p)).split("\n  P")[0].split())


@pytest.mark.parametrize("size", [6, pytest.param(8, marks=pytest.mark.exhaustive)])
def test_the_conditions_on_trees_single_out_the_pin_permutations(size):
    for p in oracles.all_perms(size):
        try:
            block, _ = why_no_pin_word(tuple(v - 1 for v in p))
        except ValueError:
            assert Permutation(list(p)).is_pin_permutation()
        else:
            assert not Permutation([v + 1 for v in block]).is_pin_permutation()


def test_a_deep_permutation_is_cut_short():
    text = Permutation(list(oracles.decode("1234" * 100))).pin_words().describe()
    assert "and so on" in text and len(text) < 30_000
