"""The formulas of Appendices A and B, against brute force and against the package."""

import random
from itertools import combinations

import oracles
import pytest
from cases import direct_sum, skew_sum
from oracles import perm
from sage.combinat.permutation import Permutation

ONE = (1,)
Q_MINUS, H_MINUS, V_MINUS = "12 14 22 24 32 34 42 44", "1R 2R 3L 4L", "1U 2D 3D 4U"
Q_PLUS, H_PLUS, V_PLUS = "11 13 21 23 31 33 41 43", "1L 2L 3R 4R", "1D 2U 3U 4D"


def words_of(p):
    """Return P(p), on which the package and brute force must agree, in all symmetries."""
    for image in oracles.symmetries(p)[::-1]:
        words = {str(word) for word in Permutation(list(image)).pin_words()}
        assert words == oracles.pin_words(image)
    return words


def join(*sets):
    words = {""}
    for choices in sets:
        choices = choices.split() if isinstance(choices, str) else choices
        words = {word + choice for word in words for choice in choices}
    return words


def shuffle(first, second):
    if not first or not second:
        return join(*first, *second)
    return join(first[0], shuffle(first[1:], second)) | join(second[0], shuffle(first, second[1:]))


def increasing_oscillations(size):
    if size < 4:
        return {1: {ONE}, 2: {(2, 1)}, 3: {(2, 3, 1), (3, 1, 2)}}[size]
    omega = [3, 1] + [value for k in range(2, size) for value in (2 * k + 1, 2 * k - 2)]
    patterns = map(oracles.standardize, combinations(omega[: size + 3], size))
    return set(filter(oracles.is_simple, patterns))


def increasing_quasi_oscillations(size):
    """Return triples of a permutation, its auxiliary point and its main substitution point."""
    if size < 6:
        small = {4: "2413:12 2413:43 3142:31 3142:24", 5: "25314:13 25314:53 41352:43 41352:23"}
        return {(perm(item[:size]), *perm(item[-2:])) for item in small[size].split()}
    found = set()
    for xi in increasing_oscillations(size - 1):
        starts_231, ends_132 = xi[0] == 2, xi[-1] != size - 2
        for added in (size, 0):
            points = [[x, y] for x, y in enumerate(xi, 1)]
            least, greatest = points[xi.index(1)], points[xi.index(size - 1)]
            if added:
                main = greatest if ends_132 else points[-1]
                (points[0] if starts_231 else least)[not starts_231] = size + 1
            else:
                main = points[0] if starts_231 else least
                (greatest if ends_132 else points[-1])[ends_132] = -1
            points = sorted([*points, [added, added]])
            beta = oracles.standardize([y for _, y in points])
            found.add((beta, points.index([added, added]) + 1, points.index(main) + 1))
    return found


@pytest.mark.parametrize("size", range(1, 8))
@pytest.mark.exhaustive
def test_recognition_of_oscillations(size):
    rising = increasing_oscillations(size)
    quasi = increasing_quasi_oscillations(size) if size > 3 else set()
    for p in oracles.all_perms(size):
        permutation = Permutation(list(p))
        assert permutation.is_oscillation("increasing") == (p in rising)
        assert permutation.is_oscillation("decreasing") == (p[::-1] in rising)
        assert permutation.is_oscillation() == bool({p, p[::-1]} & rising)
        up = sorted((a, m) for beta, a, m in quasi if beta == p)
        down = sorted((size + 1 - a, size + 1 - m) for beta, a, m in quasi if beta == p[::-1])
        assert permutation.quasi_oscillation_points("increasing") == up
        assert permutation.quasi_oscillation_points("decreasing") == down
        assert permutation.is_quasi_oscillation() == bool(up + down)


def from_outside(xi, origin):
    """Return P^(1)(xi) or P^(3)(xi), by Lemma B.13."""
    size, low_is_h = len(xi), xi[0] == 2
    if size <= 2:
        return {1: ["3", "3D 3L"], 3: ["1", "1R 1U"]}[origin][size - 1]
    if origin == 3:
        return "1" + (("RU" if low_is_h else "UR") * size)[: size - 1]
    return "3" + (("LD" if low_is_h else "DL") * size)[: size - 1][::-1]


@pytest.mark.parametrize("size", range(3, 9))
def test_pin_words_of_oscillations_and_their_sums(size):
    for xi in increasing_oscillations(size):
        horizontal, vertical = f"{Q_MINUS} {H_MINUS}", f"{Q_MINUS} {V_MINUS}"
        expected = set()
        for tail in (from_outside(xi, 1)[2:], from_outside(xi, 3)[2:]):
            expected |= join(horizontal if tail[0] in "UD" else vertical, tail)
        if size == 3:
            expected |= join(words_of((1, 2)), "4" if xi[0] == 2 else "2")
        if size == 4:
            # Lemma B.15: of size 4, each is a decreasing oscillation too.
            turns = (V_PLUS, "RD LU") if xi[0] == 2 else (H_PLUS, "UL DR")
            expected |= join(f"{Q_PLUS} {turns[0]}", turns[1])
        assert words_of(xi) == expected

        # Lemmas B.17 and B.18.
        tail = from_outside(xi, 3)[1:]
        mixed = join("13 23 33 43", tail) | join("1D 4D" if xi[0] == 2 else "1L 2L", tail)
        if size == 3:
            mixed |= join(words_of((1, 2)), "3" + tail[0])
        separated = join("2U 3U" if xi[0] == 2 else "3R 4R", tail)
        whole = join(expected, "3") | join("1 2 3 4", "1" + tail)
        assert words_of(direct_sum(ONE, xi)) == mixed | separated | whole


def test_one_plus_21_needs_both_separated_forms():
    mixed = join("13 23 33 43 1D 4D", "R") | join("13 23 33 43 1L 2L", "U")
    whole = join(words_of((2, 1)), "3") | join("1 2 3 4", "1R 1U")
    assert words_of((1, 3, 2)) - mixed - whole == {"2UR", "3UR", "3RU", "4RU"}


@pytest.mark.exhaustive
def test_sums_of_oscillations():
    rng = random.Random(1)
    for _ in range(6):
        xis = [rng.choice(sorted(increasing_oscillations(rng.randint(1, 4)))) for _ in range(4)]
        expected = set()
        for i in range(3):
            lefts = [from_outside(xi, 1) for xi in xis[:i][::-1]]
            rights = [from_outside(xi, 3) for xi in xis[i + 2 :]]
            expected |= join(words_of(direct_sum(*xis[i : i + 2])), shuffle(lefts, rights))
        assert words_of(direct_sum(*xis)) == expected


def conditions(s):
    """Return, for each condition of the set H, a child and the ways to read it in two pieces.

    A way is the part read first and the factor that follows. Those of 3 need a point y.
    """
    a_s, s_a = direct_sum(ONE, s), direct_sum(s, ONE)
    both, under, over = direct_sum(ONE, s, ONE), skew_sum(ONE, s), skew_sum(s, ONE)
    two_ways = [(under, "1D"), (over, "1L")]
    starred = [(s, "1DL"), (a_s, "1D")]
    return {
        "1H1": (under, [(s, "1L")]),
        "1H1+": (oracles.inflate(perm("24153"), [ONE, ONE, ONE, s, ONE]), [(s, "1DLDL")]),
        "1H2*": (skew_sum(a_s, ONE), starred),
        "1H2": (skew_sum(ONE, s, ONE), two_ways),
        "2H1": (under, [(s, "1L"), (s, "3U")]),
        "2H2*": (skew_sum(a_s, ONE), [*starred, (a_s, "3R")]),
        "2H2": (skew_sum(ONE, s, ONE), [*two_ways, (under, "3R"), (over, "3U")]),
        "2H3": (skew_sum(both, ONE), [(both, "1D"), (s_a, "1DL"), (a_s, "3RU"), (both, "3R")]),
    }


def random_simple_pin_permutation(rng):
    while not oracles.is_simple(p := oracles.decode(oracles.random_pin_word(rng, 5, 0))):
        pass
    return p


@pytest.mark.parametrize("name", conditions(ONE))
@pytest.mark.exhaustive
def test_conditions_of_the_set_h(name):
    rng = random.Random(name)
    for _ in range(2):
        child, ways = conditions(random_simple_pin_permutation(rng))[name]
        others = sorted(increasing_oscillations(rng.randint(2, 3)))
        before = [rng.choice(others), *[ONE] * name.startswith("2")]
        after = [ONE, rng.choice(others)]
        lefts = [from_outside(xi, 1) for xi in before[::-1]]
        rights = [from_outside(xi, 3) for xi in after]
        expected = join(words_of(child), shuffle(lefts, rights))
        for first, factor in ways:
            rest = shuffle(lefts, rights[1:]) if factor[0] == "1" else shuffle(lefts[1:], rights)
            expected |= join(words_of(first), factor, rest)
        assert words_of(direct_sum(*before, child, *after)) == expected


@pytest.mark.parametrize("size", range(4, 9))
@pytest.mark.exhaustive
def test_inflated_quasi_oscillations(size):
    rng = random.Random(size)
    for beta, auxiliary, main in sorted(increasing_quasi_oscillations(size)):

        def inflated(children, beta=beta):
            return oracles.inflate(beta, [children.get(i + 1, ONE) for i in range(size)])

        # Definition B.28.
        horizontal, top = abs(auxiliary - main) == 2, auxiliary > main
        pair = ("DL" if top else "UR")[:: 1 if horizontal else -1]
        turned = (pair * size)[size - 3 : size - 1].translate(str.maketrans("UDLR", "DURL"))
        w = (pair * size)[: size - 3] + turned
        starts = oracles.pin_representations(beta)
        q_x = {oracles.letters(order) for order in starts if order[0][0] == auxiliary}
        assert len(q_x) == (2 if size == 4 else 1)

        # Condition (C) with |T| = 2, then with |T| >= 3, then two inflated points.
        proper = join(f"{Q_PLUS} {H_PLUS if horizontal else V_PLUS}", w)
        assert words_of(inflated({auxiliary: (1, 2)})) == join(words_of((1, 2)), q_x) | proper
        inner = oracles.random_perm(rng, rng.randint(2, 4))
        t = direct_sum(inner, ONE) if top else direct_sum(ONE, inner)
        in_two_pieces = join(words_of(inner), "3" if top else "1", w)
        assert words_of(inflated({auxiliary: t})) == join(words_of(t), q_x) | in_two_pieces
        expected = join(words_of(inner), "1" if top else "3", w)
        assert words_of(inflated({auxiliary: (1, 2), main: inner})) == expected
