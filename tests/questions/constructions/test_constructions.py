"""Each construction against membership from its definition, past its longest basis element."""

import random
from itertools import combinations, combinations_with_replacement, pairwise

import oracles
import pytest
from cases import load, some, zero_based
from sage.combinat.permutation import Permutation
from sage.combinat.posets.posets import Poset
from sage.matrix.constructor import matrix

from sage_simplefin import Av, NoRoute, TooLarge, guess_basis, limits, permutation_classes
from sage_simplefin._questions.constructions import substitution, sums
from sage_simplefin._routes.descriptions import Descriptions
from sage_simplefin._support.permutations.batches import avoid_all
from sage_simplefin._support.work.scheduler import complete
from sage_simplefin.permutation_classes import Closure, Juxtaposition, PartiallyOrdered


def deletions(p):
    return {oracles.standardize(p[:i] + p[i + 1 :]) for i in range(len(p))}


def basis_by_definition(is_member, size):
    level, basis = {()}, []
    for n in range(1, size + 1):
        grown = {(*p[:i], n, *p[i:]) for p in level for i in range(n)}
        candidates = {p for p in grown if deletions(p) <= level}
        level = set(filter(is_member, candidates))
        basis += sorted(candidates - level)
    return basis


def patterns(av):
    """As it was constructed, so that a redundant one shows."""
    return [tuple(v + 1 for v in p) for p in av._patterns]


def check(av, is_member, size):
    basis = patterns(av)
    assert [p for p in basis if len(p) <= size] == basis_by_definition(is_member, size)
    for p in random.Random(0).sample(basis, min(30, len(basis))):
        assert not is_member(p) and all(map(is_member, deletions(p)))


def drawn(rng, sizes, most=2):
    return [oracles.random_perm(rng, rng.choice(sizes)) for _ in range(rng.randint(1, most))]


def test_batches():
    rng = random.Random(1)
    perms = [oracles.random_perm(rng, 7) for _ in range(150)]
    for _ in range(10):
        basis = drawn(rng, (3, 4, 5, 7, 8))
        assert avoid_all(perms, zero_based(basis)) == [oracles.avoids(p, basis) for p in perms]


@pytest.mark.parametrize("seed", some(range(24), 6))
def test_unions_and_juxtapositions(seed):
    rng = random.Random(seed)
    a, b = drawn(rng, (2, 3, 3)), drawn(rng, (3, 3, 4) if seed % 6 else (3,))
    size = max(map(len, a)) + max(map(len, b)) + 1

    def is_cut(p):
        return any(oracles.avoids(p[:k], a) and oracles.avoids(p[k:], b) for k in range(len(p) + 1))

    check(Av(a) | Av(b), lambda p: oracles.avoids(p, a) or oracles.avoids(p, b), size)
    check(Juxtaposition(a, b), is_cut, size)

    def is_cut_by_value(p):
        parts = (([v for v in p if v <= k], [v for v in p if v > k]) for k in range(len(p) + 1))
        return any(oracles.avoids(low, a) and oracles.avoids(high, b) for low, high in parts)

    check(Juxtaposition(a, b, vertical=True), is_cut_by_value, 6)


def images(basis):
    return map(Av, oracles.symmetric_bases(basis))


def test_the_eight_symmetries_of_a_union():
    a, b = [(1, 3, 4, 2), (3, 2, 1)], [(2, 4, 1, 3), (2, 3, 4, 1)]
    assert [x | y for x, y in zip(images(a), images(b))] == list(images(patterns(Av(a) | Av(b))))


def test_trivial_operands():
    everything, empty, point, c = Av([]), Av([[]]), Av(1), Av(231)
    assert (c | everything, c | empty, c | point, c | Av(2341)) == (everything, c, c, Av(2341))
    assert Juxtaposition(c, point) == Juxtaposition(point, c) == c
    assert Juxtaposition(c, everything) == everything and Juxtaposition(everything, empty) == empty
    for av in (everything, empty, point):
        assert av.sum_closure() == av.skew_closure() == av.substitution_closure() == av
    assert Av(21, 1234).substitution_closure() == Av(21) == Av(12, 21).sum_closure()
    assert (Closure([]), Closure([[]]), Closure([1])) == (empty, point, Av(12, 21))
    assert (PartiallyOrdered(0, []), PartiallyOrdered(1, "")) == (empty, point)
    with pytest.raises(TypeError):
        c | "231"


def components(p):
    cuts = [k for k in range(len(p) + 1) if max(p[:k], default=0) == k]
    return [p[start:stop] for start, stop in pairwise(cuts)]


@pytest.mark.parametrize("seed", some(range(60), 10))
def test_sum_closures(seed):
    rng = random.Random(seed)
    basis = drawn(rng, (3, 4, 4, 5), 3)
    basis[0] = oracles.inflate((1, 2), [oracles.random_perm(rng, rng.randint(1, 2)) for _ in "ab"])

    def is_member(p):
        return all(oracles.avoids(part, basis) for part in components(p))

    closure = Av(basis).sum_closure()
    check(closure, is_member, 8 if seed % 10 else 7)
    assert Av(basis).complement().skew_closure() == closure.complement()
    assert Av(basis).inverse().sum_closure() == closure.inverse()


@pytest.mark.parametrize(
    "basis",
    some(["12345, 321", "321, 214365", "123456, 321", "321, 2341, 1245367", "321, 13254687"], 5),
)
def test_sum_closures_with_long_paths(basis):
    given = patterns(Av(basis))
    closure = Av(basis).sum_closure()
    size = min(12, len(patterns(closure)[-1]) + 1)
    check(closure, lambda p: all(oracles.avoids(part, given) for part in components(p)), size - 2)
    counts, parts = closure.counts(13), Av(basis).only("sum_indecomposable").counts(13)
    assert counts[13] == sum(parts[k] * counts[13 - k] for k in range(1, 14))


@pytest.mark.parametrize("basis", ["321654", "321, 23416785", "4321, 23417856"])
def test_an_infinite_basis_comes_with_a_long_element(basis):
    with pytest.raises(sums.InfiniteBasis) as caught:
        complete(sums.sum_closure(Av(basis)._basis()))
    witness = tuple(v + 1 for v in caught.value.witness)
    assert len(witness) > 24 and components(witness) == [witness] and witness not in Av(basis)
    assert all(
        oracles.standardize(c) in Av(basis) for p in deletions(witness) for c in components(p)
    )
    with pytest.raises(ValueError, match="skew closure has an infinite basis"):
        Av(basis).reverse().skew_closure()


def closure_by_pins(av):
    found = complete(substitution.by_pins(av._basis()))
    return complete(Descriptions(zero_based({tuple(v + 1 for v in p) for p in found})).basis())


@pytest.mark.parametrize("seed", some(range(60), 15))
def test_substitution_closures(seed):
    rng = random.Random(seed)
    while True:
        av = Av(drawn(rng, (3, 4, 4, 4, 5, 6), 5))
        if av.has_finitely_many_simples() and 2 < sum(av.simple_counts()) < 300:
            break
    listed = complete(substitution.by_listing(av._known.descriptions.listed_simples))
    closure = av.substitution_closure()
    assert set(listed) == set(closure_by_pins(av)) == set(closure._patterns)
    given = patterns(av)
    # Its shorter patterns are members, so only a permutation that is simple can fail.
    check(closure, lambda p: not oracles.is_simple(p) or oracles.avoids(p, given), 7)
    assert closure.simples().list() == av.simples().list()


@pytest.mark.exhaustive
def test_a_substitution_closure_without_listing():
    av = Av(1234, 54231)
    closure = av.substitution_closure()
    assert (
        sum(av.simple_counts()) == 627_230
        and len(av._known.descriptions.listed_simples._levels) < 8
    )
    given = patterns(av)
    check(closure, lambda p: not oracles.is_simple(p) or oracles.avoids(p, given), 8)
    assert closure.simple_counts(10) == av.simple_counts(10)


def test_substitution_closures_with_infinitely_many_simples():
    assert Av(25314).substitution_closure() == Av(25314)
    assert Av(1342, 2413).substitution_closure() == Av(2413, 41352, 415263)
    assert Av(2413, 41352, 415263).simple_counts(9) == Av(1342, 2413).simple_counts(9)
    limits.search = 20_000
    with pytest.raises(NoRoute, match="not shown to have a finite basis"):
        Av(1234).substitution_closure()


@pytest.mark.parametrize("seed", some(range(12), 4))
def test_closures(seed):
    rng = random.Random(seed)
    perms = drawn(rng, (4, 6, 8))
    check(Closure(perms), lambda p: any(oracles.contains(text, p) for text in perms), 10)


def has_gridding(rows, p):
    n = len(p)

    def cuts(parts):
        return (
            list(pairwise((0, *c, n)))
            for c in combinations_with_replacement(range(n + 1), parts - 1)
        )

    def fits(sign, values):
        return all(sign * (b - a) > 0 for a, b in pairwise(values)) if sign else not values

    return any(
        all(
            fits(sign, [v for v in p[left:right] if low < v <= high])
            for row, (low, high) in zip(rows[::-1], bands)
            for sign, (left, right) in zip(row, columns)
        )
        for bands in cuts(len(rows))
        for columns in cuts(len(rows[0]))
    )


@pytest.mark.parametrize("seed", some(range(12), 6))
def test_grid_classes(seed):
    rng = random.Random(seed)
    height, width = rng.choice([(2, 2), (2, 3), (3, 2), (1, 3)])
    rows = [rng.choices((0, 1, -1), k=width) for _ in range(height)]
    guess = guess_basis(matrix(rows) if seed % 2 else rows, 6)
    assert list(map(tuple, guess.basis)) == basis_by_definition(lambda p: has_gridding(rows, p), 6)


def test_a_function_is_asked_only_what_is_needed():
    asked, basis = [], [(2, 3, 1), (7, 6, 5, 4, 1, 2, 3), (1, 2, 3, 4, 5, 6, 8, 7)]

    def is_member(p):
        assert isinstance(p, Permutation)
        asked.append(tuple(p))
        return oracles.avoids(p, basis)

    guess = guess_basis(is_member, 8)
    assert (list(map(tuple, guess.basis)), guess.last_size, guess.size) == (basis, 8, 8)
    assert "exact up to size 8, and a guess beyond" in repr(guess) and len(set(asked)) == len(asked)
    assert {p for p in asked if len(p) > 6 and p not in Av(basis)} == set(basis[1:])
    assert guess_basis(Av(basis), 7).basis == guess.basis[:2]
    assert guess_basis(lambda p: True, 4).last_size is None
    assert guess_basis(lambda p: len(p) < 2, 100).permutation_class() == Av(12, 21)


@pytest.mark.parametrize(
    "description, error, cause",
    [
        (
            lambda p: p != [2, 1, 3],
            ValueError,
            r"holds \[1, 3, 2, 4\], but not its pattern \[2, 1, 3\]",
        ),
        (Av(231).only("even"), ValueError, "not closed under patterns"),
        (lambda p: None, TypeError, "returned None"),
        ([[1, 2]], ValueError, "0, 1 and -1, not 2"),
        ([[1], [1, 1]], ValueError, "one length"),
        ([], ValueError, "one length"),
        ([1, 1], TypeError, "a function of a Permutation, or a matrix"),
    ],
)
def test_bad_descriptions(description, error, cause):
    with pytest.raises(error, match=cause):
        guess_basis(description, 6)


@pytest.mark.parametrize("seed", range(8))
def test_partially_ordered_patterns(seed):
    rng = random.Random(seed)
    order = oracles.random_perm(rng, 4)
    pairs = rng.sample(list(combinations(order, 2)), rng.randint(1, 4))

    def is_member(p):
        return not any(all(s[i - 1] < s[j - 1] for i, j in pairs) for s in combinations(p, 4))

    av = PartiallyOrdered(4, pairs)
    check(av, is_member, 6)
    assert av == PartiallyOrdered(4, ", ".join(f"{j}>{i}" for i, j in pairs))
    for facade in (True, False):
        assert av == PartiallyOrdered(4, Poset(([1, 2, 3, 4], pairs), facade=facade))


@pytest.mark.parametrize(
    "text",
    [
        "{2>1>5>3, 5>4}",
        "3<5<1<2; 4 < 5",
        "4<5>3 and 5<1<2",
        "{2>1>5>{3,4}}",
        r"$\{2 >_P 1,\; 1 \gt 5, 5 \succ 3, 4 \prec_{P} 5\}$",
        r"\left\{ 2>1>5>3,~5>4 \right\}",
        "the partially ordered pattern (POP) {2&gt;1>5>3, 5>4, 2} of length 5.",
        "（2＞1＞5＞3，5≻4）",
    ],
)
def test_spellings_of_relations(text):
    assert PartiallyOrdered(5, text) == Av(45123, 45213)


@pytest.mark.parametrize(
    "size, relations, error, cause",
    [
        (4, "1>2, 2>4>1", ValueError, "cycle (1 < 4 < 2 < 1|2 < 1 < 4 < 2|4 < 2 < 1 < 4)"),
        (4, [(2, 2)], ValueError, "cycle 2 < 2"),
        (4, "{1>5}", ValueError, "label 5 is outside 1 to 4"),
        (4, "{1>2, 7}", ValueError, "label 7 is outside"),
        (4, [(0, 1)], ValueError, "label 0 is outside"),
        (4, Poset({0: [1]}), ValueError, "label 0 is outside"),
        (4, Poset({"a": ["b"]}), TypeError, "label 'a' is not an integer"),
        (4, "{1>2} of length 5", ValueError, "has length 5"),
        (4, "1>2 3>4", ValueError, "cannot read"),
        (4, "1>=2", ValueError, "cannot read"),
        (4, "{1>2}, {3>4}", ValueError, "cannot read"),
        (4, [(1, 2, 3)], TypeError, "not a pair"),
        (4, [{1, 2}], TypeError, "not a pair"),
        (4, {1: [2]}, TypeError, "a text, some pairs or a Poset"),
        ("4", "1>2", TypeError, "must be an integer"),
        (15, "1>2", TooLarge, "653,837,184,000 basis elements"),
        (40, [(1, k) for k in range(2, 41)], TooLarge, "at least"),
        (10**5, "1>2", TooLarge, r"over 10\^30"),
    ],
)
def test_bad_relations(size, relations, error, cause):
    with pytest.raises(error, match=cause):
        PartiallyOrdered(size, relations)


@pytest.mark.parametrize("given", ["{1>2, 1>3}", r"\{1 \prec 2\}", ["2<1"], Poset({1: [2]})])
def test_a_class_of_relations_points_to_the_catalog(given):
    with pytest.raises((TypeError, ValueError), match="PartiallyOrdered"):
        Av(given)


def test_oversized_work_is_refused_at_once():
    long = [oracles.random_perm(random.Random(seed), 14) for seed in (1, 2)]
    with pytest.raises(TooLarge, match="may have 28 points"):
        Av(long[:1]) | Av(long[1:])
    with pytest.raises(TooLarge, match="not 100"):
        Closure([range(1, 101)])


def test_the_minimal_basis_of_many_patterns():
    rng = random.Random(3)
    given = [
        oracles.random_perm(rng, size) for size in (5, 6, 7) for _ in range(15 * (size - 4) ** 3)
    ]
    expected = basis_by_definition(lambda p: p not in given, 7)
    assert list(map(tuple, Av(given).basis())) == expected and len(expected) < len(set(given))


@pytest.mark.parametrize("case", some(load("described.jsonl"), 3), ids=lambda c: c["source"])
def test_published_descriptions(case):
    av = {
        "pop": lambda: PartiallyOrdered(case["size"], case["text"]),
        "juxtaposition": lambda: Juxtaposition(*case["of"]),
        "grid": lambda: guess_basis(case["matrix"], 7).permutation_class(),
        "union": lambda: Av(case["of"][0]) | Av(case["of"][1]),
        "skew_closure": lambda: Av(case["of"]).skew_closure(),
        "substitution_closure": lambda: Av(case["of"]).substitution_closure(),
    }[case["kind"]]()
    counts = case.get("counts", [1])[:12]
    assert av.counts(len(counts) - 1) == counts
    assert not case["basis"] or av._patterns == Av(case["basis"])._patterns
    assert case["kind"] != "pop" or av == PartiallyOrdered(case["size"], case["relations"])


def test_tab_shows_only_the_catalog():
    assert [n for n in dir(permutation_classes) if n[0] != "_"] == permutation_classes.__all__
