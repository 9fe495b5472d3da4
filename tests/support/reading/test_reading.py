import itertools
import random

import numpy
import oracles
import pytest
from sage.combinat.permutation import Permutation, Permutations
from sage.rings.integer_ring import ZZ

from sage_simplefin import PermutationClass

BASIS = [[2, 3, 1], [4, 3, 1, 2]]
TEN = [10, 1, 2, 3, 4, 5, 6, 7, 8, 9]


def read(given):
    # The stored form lists the patterns as they were read, redundant ones included.
    return [list(pattern) for pattern in PermutationClass(given)._data()[0]]


FORMS = [
    BASIS,
    [Permutation(p) for p in BASIS],
    ((2, 3, 1), (4, 3, 1, 2)),
    {(2, 3, 1), (4, 3, 1, 2)},
    [231, 4312],
    {4312, 231},
    [ZZ(231), ZZ(4312)],
    [231, [4, 3, 1, 2], "231"],
    ["231", "4312"],
    ["120", "3201"],
    ["2 3 1", "4,3,1,2"],
    numpy.array([231, 4312]),
    [numpy.array(p, dtype=numpy.uint8) for p in BASIS],
    Permutations(avoiding=BASIS),
    Permutations(5, avoiding=BASIS),
    PermutationClass(BASIS),
    "231, 4312",
    "231 4312",
    "231; 4312",
    "231\n4312\n",
    "Av(231,4312)",
    "Av({231, 4312}).",
    "(231, 4312)",
    "2 3 1, 4 3 1 2",
    "2,3,1; 4,3,1,2",
    "120_3201",
    "Av(120,3201)",
    "[[2, 3, 1], [4, 3, 1, 2]]",
    "[2,3,1], [4,3,1,2]",
    '["231", "4312"]',
    "{231, 4312}",
    r"\{231,\,4312\}",
    r"$\mathrm{Av}(2\,3\,1,\ 4\,3\,1\,2)$",
    r"\operatorname{Av}\left(231,~4312\right)",
    "231,\u00a04312",
    "2\u20093\u20091,\u202f4\u20093\u20091\u20092",
    "２３１，４３１２",
    [[1, 2, 0], [3, 2, 0, 1]],
    {(1, 2, 0), (3, 2, 0, 1)},
    "[[1, 2, 0], [3, 2, 0, 1]]",
    "[(1, 2, 0), (3, 2, 0, 1)]",
    "Av(Basis((Perm((1, 2, 0)), Perm((3, 2, 0, 1)))))",
    "[Perm((1, 2, 0)), Perm((3, 2, 0, 1))]",
    "[Permutation([2, 3, 1]), Permutation([4, 3, 1, 2])]",
    "231 and 4312",
    '"Av(231, 4312)."',
    ",[2,3,1],,[4,3,1,2]",
    "231, and 4312",
    "231 & 4312",
    "2-3-1, 4-3-1-2",
    "Av(2–3–1, 4–3–1–2)",
    r"Av(\textbf{231}, \mathbf{4312})",
    r"{\bf 231}, {\bf 4312}",
    "Av_n(231, 4312)",
    r"\mathrm{Av}_{n}(231, 4312)",
    "Avₙ(231, 4312)",
    "S_n(231, 4312)",
    r"\mathfrak{S}_n(231, 4312)",
    "av/120_3201",
    "permpal.com/perms/basis/120_3201/",
    "[ [2, 3, 1],\n  [4, 3,\n 1, 2] ];",
]


@pytest.mark.parametrize("given", FORMS, ids=range(len(FORMS)))
def test_forms_of_one_basis(given):
    assert read(given) == BASIS


def test_arguments():
    assert read(PermutationClass(231, 4312)) == read(PermutationClass(*BASIS)) == BASIS
    assert read(PermutationClass(avoiding=BASIS)) == read(PermutationClass(basis=BASIS)) == BASIS
    for arguments, options in (((), {}), ((231,), {"avoiding": 4312})):
        with pytest.raises(TypeError, match="give one basis"):
            PermutationClass(*arguments, **options)


def test_generators():
    assert read(iter(p) for p in BASIS) == read(n for n in (231, 4312)) == BASIS


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([1, 3, 2], [[1, 3, 2]]),
        ((2, 1, 3, 4), [[2, 1, 3, 4]]),
        ([(2, 1, 3, 4)], [[2, 1, 3, 4]]),
        (Permutation([1, 3, 2]), [[1, 3, 2]]),
        (132, [[1, 3, 2]]),
        ("[1, 3, 2]", [[1, 3, 2]]),
        ("1,3,2", [[1, 3, 2]]),
        ([1], [[1]]),
        ([12, 21], [[1, 2], [2, 1]]),
        ([1, 12], [[1], [1, 2]]),
        (TEN, [TEN]),
        ("10 1 2 3 4 5 6 7 8 9, 21", [[2, 1], TEN]),
        ("9012345678", [TEN]),
        ("(10)123456789", [TEN]),
        ("10-1-2-3-4-5-6-7-8-9", [TEN]),
        ("Av((10)(9)(8)(7)(6)(5)(4)(3)(2)(1)(0))", [list(range(11, 0, -1))]),
        ("Perm((0, 2, 1))", [[1, 3, 2]]),
        ("Basis((Perm((0,)),))", [[1]]),
        ("[1, 2,\n 3]", [[1, 2, 3]]),
        ([0, 2, 1], [[1, 3, 2]]),
        ([], []),
        ("Av()", []),
        ("[]", []),
        (Permutations(avoiding=[]), []),
        ([[]], [[]]),
        (Permutation([]), [[]]),
        ("[[]]", [[]]),
        ("Av(ε)", [[]]),
    ],
)
def test_small_cases(given, expected):
    assert read(given) == expected


def test_printed_classes_read_back():
    rng = random.Random(1)
    for _ in range(200):
        av = PermutationClass([oracles.random_perm(rng, rng.randint(0, 14)) for _ in range(3)])
        assert read(repr(av)) == read(av._latex_()) == read(av)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[1, 2, 2]], r"\[1, 2, 2\].*2 is repeated.*3 is missing"),
        ([[0, 1, 3]], r"\[0, 1, 3\].*3 is outside 0 to 2"),
        ([[1, 2, 0], [4, 3, 1, 2]], "mixes zero-based"),
        ([(1, 2, 0), 4312], "mixes zero-based"),
        ("[[1, 2, 0], [4, 3, 1, 2]]", "mixes zero-based"),
        ("2-41-3", "vincular"),
        ("2(41)3", "vincular"),
        ("2-4-1-3, 321", "vincular"),
        (r"\textbf{2}413", "vincular"),
        ("(1 3)(2 4)", "cycle"),
        ("(1)(2)(3)(4)(5)(6)(7)(8)(9)(10)", "cycle"),
        ("[(1,2,3), (1,3,2)]", "cycle"),
        ("2413 or 3142", "not one class"),
        ("Av(2413), Av(3142)", "one class"),
        ("2413 and", "ends with"),
        ("[" * 5000, "brackets"),
        ("1-2-2", "repeated"),
        ("Av(,)", "nothing between"),
        ("[;]", "nothing between"),
        ([1, 1], "repeated"),
        ([2, 4, 1], "3 is missing"),
        ([[1, 2.0]], "2.0 is not an integer"),
        ([[True]], "True is not an integer"),
        ([["1", "2"]], "not an integer"),
        ([None], "None is not a permutation"),
        (None, "None is not a basis"),
        (b"231", "bytes"),
        ({1: 2}, "dict"),
        ({1, 2, 3}, "no order"),
        ([{1, 2}], "no order"),
        ([231, 4412], "4412.*repeated"),
        ([120, 3201], "120.*0 is outside"),
        ([-12], "-12"),
        ([10**5000], "integer must be"),
        ("231, 4412", "4412.*repeated"),
        ("231, 3201", "mixes zero-based"),
        (["231", "3201"], "mixes zero-based"),
        (["231, 4312"], "not one permutation"),
        ("12345678910", "spaces between"),
        ("(1,2)(3,4)", "cycle"),
        ("(1 3 2)", "cycle"),
        (["(123)"], "cycle"),
        ([[(1, 2), (3, 4)]], "one-line"),
        ([PermutationClass("12")], r"Av\(12\) is not a permutation"),
        ("Av(2413, 3142", "not of the form"),
        ("1-32", "vincular"),
        ("2[41]3", "vincular"),
        (r"2\underline{41}3", "vincular"),
        ("231,,4312", "nothing between"),
        ("[[2,3,1],[4,3", "brackets"),
        ("23l", "character 'l'"),
        ("231²", "superscript"),
        ("2.31", "character"),
        ("", "blank"),
    ],
    ids=itertools.count(),
)
def test_errors_name_the_cause(given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        PermutationClass(given)


@pytest.mark.exhaustive
def test_limits():
    assert not PermutationClass([range(1, 10**6 + 1)]).is_finite()
    endless = [[range(1, 10**12)], itertools.count(1), itertools.repeat([1])]
    for given in [*endless, itertools.repeat(range(1, 10**6)), "1" * 50_000_001]:
        with pytest.raises(ValueError, match="limit is"):
            PermutationClass(given)
    with pytest.raises(ValueError, match="limit is"):
        _ = range(1, 10**12) in PermutationClass([])


def test_membership_uses_the_same_reader():
    av = PermutationClass("231")
    for given in ([1, 3, 2], (1, 3, 2), 132, "132", "1 3 2", "021", Permutation([1, 3, 2])):
        assert given in av and av(given) == Permutation([1, 3, 2])
    for given in ("231", 231, [1, 1], "1-32", None, "12, 21"):
        assert given not in av
    with pytest.raises(ValueError, match="not in Av"):
        av("2413")


def test_permuta_objects():
    permuta = pytest.importorskip("permuta")
    perms = [permuta.Perm((1, 2, 0)), permuta.Perm((3, 2, 0, 1))]
    for given in (perms, permuta.Basis(*perms), permuta.Av(perms)):
        assert read(given) == read(repr(given)) == BASIS
    assert read(perms[0]) == BASIS[:1]
    assert permuta.Perm((0, 1)) in PermutationClass(BASIS)
    for pattern in (permuta.MeshPatt(perms[0], [(0, 0)]), permuta.VincularPatt(perms[0], [1])):
        for given in (pattern, [pattern], permuta.Av([pattern])):
            with pytest.raises(TypeError, match="mesh or vincular"):
                PermutationClass(given)
