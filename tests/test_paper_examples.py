"""The worked examples and figures of Bassino, Bouvel, Pierrot and Rossin."""

from itertools import product

import oracles
from cases import direct_sum
from sage.combinat.permutation import Permutation

from sage_simplefin import PermutationClass, PinWord
from sage_simplefin._deciding.conditions.families import Family
from sage_simplefin._deciding.pins.blocks import EMPTY
from sage_simplefin._deciding.pins.description import Core, Shuffle
from sage_simplefin._deciding.pins.ranks import WordRanks, iterate_words


def test_substitution():
    assert Permutation([1, 3, 2]).inflation([21, 132, 1]) == Permutation([2, 1, 4, 6, 5, 3])


def test_decomposition_tree():
    sigma = [10, 13, 12, 11, 14, 1, 18, 19, 20, 21, 17, 16, 15, 4, 8, 3, 2, 9, 5, 6, 7]
    assert repr(Permutation(sigma).decomposition_tree()) == (
        "3142[⊕[1, ⊖[1, 1, 1], 1], 1, ⊖[⊕[1, 1, 1, 1], 1, 1, 1], "
        "24153[1, 1, ⊖[1, 1], 1, ⊕[1, 1, 1]]]"
    )


def test_pin_representation_and_its_words():
    sigma, pi = Permutation([4, 7, 2, 6, 3, 1, 5]), Permutation([4, 6, 2, 3, 1, 5])
    assert sigma not in PermutationClass(pi) and not sigma.is_pin_permutation()
    assert ((4, 3), (5, 1), (3, 2), (1, 4), (2, 6), (6, 5)) in pi.pin_representations()
    assert "14L2UR" in pi.pin_words() and "3DL2UR" in pi.pin_words()


def test_origins_of_an_increasing_pair():
    figure = ["11", "41", "4R", "21", "31", "3R", "2U", "3U"]
    assert all(word in Permutation([1, 2]).pin_words() for word in figure)


def test_alternation_and_wedges():
    figures = {
        "parallel alternations": "24681357",
        "wedge simple permutations of type 1": "53627184",
        "wedge simple permutations of type 2": "864135792",
    }
    for kind, figure in figures.items():
        assert "".join(str(v + 1) for v in Family(kind, "identity").member(8)) == figure


def test_factors_and_order():
    u = PinWord("14L2UR")
    assert [str(factor) for factor in u.factors()] == ["1", "4L", "2UR"]
    assert u.precedes("2RU4LULURD4L")


def test_language_has_words_outside_m():
    automaton = Permutation([2, 4, 1, 3]).pin_automaton(optimized=False)
    assert automaton(("LLLLL" + PinWord("1RUR").phi())[::-1])


def test_size_one():
    assert sorted(map(str, Permutation([1]).pin_words())) == ["1", "2", "3", "4"]
    assert len(Permutation([1]).pin_automaton(optimized=False).minimization().states()) == 4


def test_identity_has_every_word_on_1_and_3():
    words = Permutation([1, 2, 3, 4, 5, 6]).pin_words()
    assert all("".join(word) in words for word in product("13", repeat=6))


def test_oscillation_figures():
    assert Permutation([2, 4, 1, 6, 3, 8, 5, 9, 7]).is_oscillation("increasing")
    assert Permutation([8, 10, 6, 9, 4, 7, 2, 5, 1, 3]).is_oscillation("decreasing")
    assert Permutation([3, 1, 5, 2, 7, 4, 9, 6, 8]).active_knights() == [(1, 2), (7, 9)]
    assert Permutation([2, 4, 1, 3]).active_knights() == [(1, 2), (1, 3), (2, 4), (3, 4)]
    quasi = Permutation([4, 1, 6, 3, 8, 5, 9, 7, 10, 2])
    assert quasi.quasi_oscillation_points("increasing") == [(9, 7)]
    assert quasi != quasi.inverse()


def test_shuffle_product():
    # Our sequences run from the last word to the first.
    lefts, rights = [("aa",), ("aay",), ("x",)], [("b", "xy"), ("b",)]
    description = {(0, 0, 1): Shuffle(lefts, rights, [Core(EMPTY, 3, 2)])}
    listed = """x.aay.aa.b.? x.aay.b.aa.? x.aay.b.?.aa x.b.aay.aa.? x.b.aay.?.aa
                x.b.?.aay.aa b.x.aay.aa.? b.x.aay.?.aa b.x.?.aay.aa b.?.x.aay.aa"""
    expected = [w.replace(".", "").replace("?", end) for w in listed.split() for end in ("b", "xy")]
    assert sorted(iterate_words(description)) == sorted(expected)
    assert WordRanks(description).count == 20


def test_bounds_on_numbers_of_pin_words():
    perms = [p for size in (4, 5, 6) for p in oracles.all_perms(size) if oracles.is_simple(p)]
    assert max(Permutation(list(p)).pin_words().cardinality() for p in perms) == 48
    assert Permutation(list(direct_sum((2, 4, 1, 3), (2, 3, 1)))).pin_words().cardinality() <= 192
