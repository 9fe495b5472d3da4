from itertools import permutations, product, repeat
from random import Random

import pytest
from mesh_oracles import avoids_barred, mesh_occurrences, random_mesh
from sage.combinat.permutation import Permutation
from sage.misc.latex import latex

from sage_simplefin import Av
from sage_simplefin._face.patterns.pattern import is_pattern, read_mesh, read_meshes
from sage_simplefin.patterns import Barred, Bivincular, Consecutive, Mesh, Vincular

BAXTER = [Bivincular(2413, [2]), Bivincular(3142, [2])]


def random_perm(random, size):
    return tuple(random.sample(range(size), size))


def random_patterns(number):
    random = Random(3)
    for _ in range(number):
        size = random.choice([1, 2, 3, 4, 4, 10, 11])
        yield Mesh(*random_mesh(random, size))
        yield Bivincular(
            random_perm(random, size), [x for x in range(size) if random.random() < 0.4]
        )
        yield Barred([value + 1 for value in random_perm(random, size)], random.randint(1, size))
    yield from (Mesh([]), Mesh([], [(0, 0)]), Consecutive(range(1, 12)))


def test_barred_patterns_follow_their_own_definition():
    random = Random(4)
    for size in range(1, 5):
        for pattern, value in product(permutations(range(size)), range(size)):
            barred = Barred([entry + 1 for entry in pattern], value + 1)
            for perm in (random_perm(random, length) for length in (0, 2, 3, 4, 4, 5, 5, 6)):
                assert barred.occurs_in(perm) != avoids_barred(pattern, value, perm), (barred, perm)


def test_two_passes_through_a_stack():
    """West's description, and Zeilberger's count of size 6."""
    tests = Mesh(2341), Barred(35241, 5)
    assert sum(not any(t.occurs_in(p) for t in tests) for p in permutations(range(6))) == 408


def test_adjacent_positions_and_values():
    random = Random(5)
    for _ in range(200):
        pattern, perm = random_perm(random, 3), random_perm(random, 6)
        positions, values = (random.sample(range(4), random.randrange(3)) for _ in range(2))

        def are_adjacent(chosen, which):
            ends = [-1, *sorted(chosen), 6]
            return all(ends[i] + 1 == ends[i + 1] for i in which)

        expected = [
            list(found)
            for found in mesh_occurrences(pattern, (), perm)
            if are_adjacent(found, positions) and are_adjacent([perm[x] for x in found], values)
        ]
        bivincular = Bivincular(pattern, positions, values)
        assert bivincular.occurrences_in(perm) == expected
        assert bivincular.number_of_occurrences_in(perm) == len(expected)


def test_symmetries_agree_with_those_of_sage():
    perm = Permutation([3, 7, 1, 5, 8, 2, 4, 6])
    for pattern in random_patterns(15):
        count = pattern.number_of_occurrences_in(perm)
        for name in ("reverse", "complement", "inverse"):
            image = getattr(pattern, name)()
            assert image.number_of_occurrences_in(getattr(perm, name)()) == count
            assert image.symmetries() == pattern.symmetries()
    assert len(Vincular("1-32").symmetries()) == 8
    assert Mesh(231).occurrences_in(perm) == sorted(perm.pattern_positions([2, 3, 1]))


def test_what_is_printed_or_typeset_is_read_back():
    for pattern in random_patterns(40):
        assert read_mesh(repr(pattern)) == pattern and repr(read_mesh(repr(pattern))) == repr(
            pattern
        )
        if pattern.permutation():
            assert read_mesh(str(latex(pattern))) == pattern, latex(pattern)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        *zip(
            ["2-41-3", " 2 - 41 - 3 ", "2–41–3", "2--41--3", "2-4 1-3", "1-30-2", "Av(2-41-3)"]
            + [r"$2\underline{41}3$", r"2\text{-}41\text{-}3", "patterns.Vincular('2-41-3')"]
            + ["VincularPatt(Perm((1, 3, 0, 2)), [2])"],
            repeat(BAXTER[:1]),
        ),
        *zip(
            ["2-41-3, 3-14-2", "2-41-3 3-14-2", "2-41-3 and 3-14-2", r"\{2-41-3; 3-14-2\}", BAXTER]
            + [("2-41-3", BAXTER[1]), "2-41-3,\r\n3-14-2\r\n"],
            repeat(BAXTER),
        ),
        *zip(
            [
                213,
                "213",
                "2-1-3",
                "2, 1, 3",
                [2, 1, 3],
                (1, 0, 2),
                Permutation([2, 1, 3]),
                [[2, 1, 3]],
            ]
            + ["[2, 1, 3]", "Perm((1, 0, 2))", "(1, 0, 2)", iter([2, 1, 3])],
            repeat([Mesh(213)]),
        ),
        *zip(
            [r"3\bar{5}241", r"3\bar5 241", "3{bar 5}241", "35\u0304241", r"2\overline{4}130"],
            repeat([Mesh(3241, [(1, 4)])]),
        ),
        (r"\underline{21}\underline{43}", [Bivincular(2143, [1, 3])]),
        ("10 1-2 3-4-5-6-7-8-9", [Bivincular([10, *range(1, 10)], [1, 3])]),
        ("(10, [(0, 1)]), (21, {})", [Mesh(21, [(0, 1)]), Mesh(21)]),
        ("CovincularPatt(Perm((1, 0)), [2])", [Bivincular(21, [], [2])]),
        ([231, 4312], [Mesh(231), Mesh(4312)]),
        (["1-32", "123"], [Bivincular(132, [2]), Mesh(123)]),
        ("Consecutive(12), 123", [Vincular("12"), Mesh(123)]),
    ],
)
def test_spellings(given, expected):
    assert read_meshes(given) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1-32, 123", r"write 1-2-3 or Consecutive\(123\)"),
        ("123 1-32", "classical or consecutive"),
        ("[1-32]", "Bivincular"),
        ("[1-32)", "Bivincular"),
        ("3¯5241", "before it or on the one after"),
        (r"\bar{1}\bar{2}43", "several bars"),
        (r"\overline{12}43", "several bars"),
        ("Barred(1243, 1, 2)", "several bars"),
        (r"1-\bar{3}2", "as a Mesh"),
        (r"1-\underline{32}", "dashes alone"),
        ("1-32-", "between two entries"),
        ("3 -1 -2", "signed"),
        ("1-33", "repeated"),
        ("2(41)3", "write it as in 2-41-3"),
        ("Mesh(21, [(0, 3)])", "from 0 to 2"),
        ("Mesh(21, [(0, 1)]", "write it as in"),
        ("Mesh(21, " + "[" * 5000 + "]" * 5000 + ")", "cannot read"),
        ("1-32, 2-13", "not one pattern"),
        ("", "blank"),
    ],
    ids=lambda text: text[:20],
)
def test_text_that_is_refused(text, words):
    with pytest.raises(ValueError, match=words):
        read_mesh(text)


@pytest.mark.parametrize(
    ("ask", "error", "words"),
    [
        (lambda: Vincular(2 - 41 - 3), TypeError, "in quotes"),
        (lambda: Vincular("1-32, 2-13"), ValueError, "not one vincular"),
        (lambda: Mesh(21, (0, 1)), TypeError, "a list of them"),
        (lambda: Mesh(21, [{0, 1}]), TypeError, "a pair"),
        (lambda: Mesh(21, [(0, -1)]), ValueError, "from 0 to 2"),
        (lambda: Mesh(21, [(0, 1.0)]), TypeError, "integers"),
        (lambda: Mesh(21, repeat((0, 1))), ValueError, "too large"),
        (lambda: Bivincular(21, 1), TypeError, "a list of positions"),
        (lambda: Bivincular(21, [], [3]), ValueError, "values go from 0 to 2"),
        (lambda: Consecutive(range(10**4)), ValueError, "limit is 200"),
        (lambda: Barred(21354, [1, 3]), ValueError, r"several bars.*only\(\)"),
        (lambda: Barred(21354, 0), ValueError, "one of 1 to 5"),
        (lambda: Barred("10243", 2), ValueError, "write both from 1"),
        (lambda: Barred(21354, "3"), TypeError, "an integer"),
        (lambda: read_meshes({1, 2, 3}), TypeError, "no order"),
        (lambda: read_meshes(Av(123, 321)), TypeError, "give its basis"),
        (lambda: Av("2-41-3"), ValueError, r"call Av\(\[\]\).avoiding\('2-41-3'\)"),
        (lambda: Av("Consecutive(123)"), ValueError, "avoiding"),
        (lambda: Av(BAXTER[0]), TypeError, r"call Av\(\[\]\).avoiding"),
        (lambda: Av(BAXTER), TypeError, "avoiding"),
        (lambda: Av(321, BAXTER[0]), TypeError, "avoiding"),
    ],
)
def test_arguments_that_are_refused(ask, error, words):
    with pytest.raises(error, match=words):
        ask()


def test_a_pattern_without_shading_is_classical():
    assert Av(Vincular("2-3-1")) == Av([Mesh(231)]) == Av(231)


def test_patterns_are_told_from_names_and_lists():
    assert all(map(is_pattern, [213, "2-13", "Consecutive(12)", [2, 1, 3], *BAXTER]))
    assert not any(map(is_pattern, ["descents", len, True, [213, 231], ["213"], [], BAXTER]))


def test_the_picture_shades_the_boxes():
    picture = Mesh(231, [(0, 1), (3, 2)]).plot()
    *others, dots = picture
    boxes = [(min(p.xdata), min(p.ydata)) for p in others if type(p).__name__ == "Polygon"]
    assert sorted(boxes) == [(0, 1), (3, 2)] and list(dots) == [(1, 2), (2, 3), (3, 1)]


def test_the_patterns_of_permuta():
    permuta, random = pytest.importorskip("permuta"), Random(6)
    for _ in range(30):
        pattern, shaded = random_mesh(random, 3)
        pattern, perm = permuta.Perm(pattern), permuta.Perm(random_perm(random, 8))
        for theirs in (
            permuta.MeshPatt(pattern, shaded),
            permuta.VincularPatt(pattern, [random.randrange(4)]),
            permuta.CovincularPatt(pattern, [random.randrange(4)]),
            permuta.BivincularPatt(pattern, [random.randrange(4)], [random.randrange(4)]),
        ):
            expected = sorted(map(list, theirs.occurrences_in(perm)))
            for given in (theirs, repr(theirs), str(theirs)):
                assert Mesh(given).occurrences_in(perm) == expected
