"""Each way to find a distribution or a subset, by itself, against brute force."""

import random
from functools import cache
from math import factorial

import oracles
import pytest
from cases import is_unpromised, random_bases, some, zero_based
from refined_checks import LOCAL, LOCAL_SUBSETS, brute, members, through

from sage_simplefin import Av, limits
from sage_simplefin._questions.refined.following import RefinedRoutes
from sage_simplefin._questions.table import AUTOMATON, COUNTER, INFLATION, SPECIFICATION
from sage_simplefin._routes.insertion.statistics.ranks import PathRanking
from sage_simplefin._routes.insertion.statistics.sources import AllWords, CoreWords, MergedWords
from sage_simplefin._routes.insertion.statistics.sums import Run
from sage_simplefin._routes.insertion.words import DIRECTIONS
from sage_simplefin._series.listing.involutions import InvolutionListing, as_permutations
from sage_simplefin._series.statistics.catalog import STATISTICS, SUBSETS
from sage_simplefin._series.statistics.question import Question, is_local
from sage_simplefin._series.statistics.weighted.rows import distributions
from sage_simplefin._support.work.limits import TooLarge
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import complete, succeeds

ALONG_WORDS = [name for name in SUBSETS if name not in ("involutions", "simple")]
SIZE = 7


def spelled(basis):
    return ", ".join("".join(map(str, pattern)) for pattern in basis)


def one_based(perms):
    return [tuple(value + 1 for value in perm) for perm in perms]


def check_ranking(ranking, expected):
    listed = list(ranking.iterate())
    assert sorted(one_based(listed)) == expected and ranking.count == len(expected)
    assert all(ranking.rank(listed[rank]) == rank for rank in range(0, len(listed), 3))


def test_the_catalog_is_that_of_the_oracles():
    assert list(STATISTICS) == list(oracles.STATISTICS) and list(SUBSETS) == list(oracles.SUBSETS)
    assert list(filter(is_local, STATISTICS)) == LOCAL
    every = Question(STATISTICS, ())
    subsets = {name: Question((), [name]) for name in SUBSETS}
    for p in (p for size in range(7) for p in oracles.all_perms(size)):
        (perm,) = zero_based([p])
        assert every.weigh(perm) == tuple(f(p) for f in oracles.STATISTICS.values())
        for name, question in subsets.items():
            assert (question.weigh(perm) == ()) == oracles.SUBSETS[name](p)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", [MergedWords, CoreWords])
@pytest.mark.parametrize("basis", some(["1342", "2413, 12534", "231, 4321", "25314, 3412"], 4))
def test_along_the_words(basis, kind, direction):
    """A class with no symmetry tells each statistic from its images."""
    patterns, rng = Av(basis)._patterns, random.Random(basis + direction)
    questions = [([name], []) for name in STATISTICS] + [([], [name]) for name in ALONG_WORDS]
    questions += [
        (rng.sample(list(STATISTICS), k), rng.sample(ALONG_WORDS, 3 - k)) for k in (1, 2, 3)
    ]
    for statistics, subsets in questions:
        question, source = (
            Question(statistics, subsets),
            complete(kind.of(patterns, direction, SIZE)),
        )
        rows = complete(Run(source, question, SIZE, factorial(SIZE)).run()).rows
        assert rows == {n: brute(basis, n, statistics, subsets) for n in {SIZE, *rows}}
        if not statistics:
            ranking = PathRanking(complete(kind.of(patterns, direction, 6)), question, 6)
            check_ranking(complete(ranking.run()), oracles.only(members(basis, 6), subsets))


def test_the_eulerian_numbers_past_64_bits():
    size, row = 30, [1]
    for n in range(2, size + 1):
        row = [(k + 1) * a + (n - k) * b for k, (a, b) in enumerate(zip([*row, 0], [0, *row]))]
    for direction in ("bottom", "right"):
        found = Run(AllWords(direction), Question(["descents"], ()), size, factorial(size))
        assert complete(found.run()).rows[size] == {(k,): count for k, count in enumerate(row)}


def has_few_simples(av):
    return not av.is_finite() and av.has_finitely_many_simples() and av.simples().cardinality() < 30


def has_a_counter(av):
    limits.search = 100_000
    found = is_unpromised(av) and run(succeeds(COUNTER.model(av._known.descriptions).finish()))
    limits.search = 1_000_000
    return found


# For each route: a seed, what a random class must have, and some chosen ones. The first is quick.
ROUTED = {
    AUTOMATON: (1, lambda av: av.is_insertion_encodable(), ["1342, 3124, 4321"]),
    SPECIFICATION: (2, has_few_simples, ["1243, 1324, 2413, 4312"]),
    INFLATION: (3, has_few_simples, ["1342, 2413", "1243, 2413, 3214"]),
    COUNTER: (4, has_a_counter, ["1342, 2143", "321", "1243, 2314"]),
}
DRAWN = 6


@cache
def drawn_for(route):
    """This takes seconds, so it waits until a test needs it."""
    seed, wanted, _ = ROUTED[route]
    return list(map(spelled, random_bases(seed, DRAWN, wanted, sizes=(4, 4, 5), most=4)))


@pytest.fixture(
    params=[
        case
        for route, (_, _, chosen) in ROUTED.items()
        for case in some([(route, which) for which in (*chosen, *range(DRAWN))], 20)
    ],
    ids=lambda case: f"{case[0].name[4:17]}: {case[1]}",
)
def case(request):
    route, which = request.param
    return route, which if isinstance(which, str) else drawn_for(route)[which]


def test_weighted_grammars(case):
    """Merged states take over at sizes where a marker can leave the ends of a run."""
    av, rng, size = through(*case), random.Random(case[1]), 15
    questions = [([name], []) for name in LOCAL] + [
        (rng.sample(LOCAL, 2), [rng.choice(LOCAL_SUBSETS)])
    ]
    for statistics, subsets in questions:
        question = Question(statistics, subsets)
        try:
            weighted = run(RefinedRoutes(av._known.descriptions, question).product().finish())
        except TooLarge as error:
            assert "second counter" in str(error) and {"first_entry", "last_entry"} & {*statistics}
            continue
        rows = complete(distributions(weighted, range(1, size + 1), factorial(size)))
        assert rows[:SIZE] == [brute(case[1], n + 1, statistics, subsets) for n in range(SIZE)]
        source = complete(MergedWords.of(av._patterns, "bottom", size))
        assert rows[-1] == complete(Run(source, question, size, factorial(size)).run()).rows[size]


def check_model(av, basis, subsets):
    question = Question((), subsets)
    model = run(RefinedRoutes(av._known.descriptions, question).product().finish())
    for size in (1, 2, SIZE - 1, SIZE):
        check_ranking(run(model.ranking(size)), oracles.only(members(basis, size), subsets))
    ranking, rng = run(model.ranking(41)), random.Random(1)
    for rank in [rng.randrange(ranking.count) for _ in range(3 * bool(ranking.count))]:
        member = ranking.unrank(rank)
        assert av._holds(member) and oracles.only(one_based([member]), subsets)
        assert len(member) == 41 and ranking.rank(member) == rank


def test_models_of_subsets(case):
    av = through(*case)
    for subsets in [*([name] for name in LOCAL_SUBSETS), ["down_up", "skew_indecomposable"]]:
        check_model(av, case[1], subsets)
    if case[0] in (AUTOMATON, SPECIFICATION):
        check_model(av, case[1], ["even"])
        check_model(av, case[1], ["even", "up_down"])


def has_involution_grammar(av):
    return has_few_simples(av & av.inverse())


# The profiles of the first keep other blocks than those of the inverses.
INVOLUTIONS = ["2314, 13452, 52413", "1342, 2341, 4321", "2413, 3142", "231"]
INVOLUTIONS += map(spelled, random_bases(5, 20, has_involution_grammar, sizes=(4, 4, 5), most=3))


@pytest.mark.parametrize("basis", some(INVOLUTIONS, 30))
def test_the_grammar_of_the_involutions(basis):
    av, rng = Av(basis), random.Random(basis)
    for more in ([], ["even"], ["up_down"], ["even", "sum_indecomposable"]):
        check_model(av, basis, ["involutions", *more])
    levels = complete(InvolutionListing(av._patterns).levels(11))
    listed = one_based(as_permutations(levels[11]))
    for name in LOCAL:
        subsets = ["involutions", *rng.choice([[], [], ["even"], ["down_up"]])]
        routes = RefinedRoutes(av._known.descriptions, Question([name], subsets))
        (row,) = complete(distributions(run(routes.product().finish()), [11], factorial(11)))
        assert row == oracles.distribution(oracles.only(listed, subsets), [name])


@pytest.mark.parametrize(
    "basis", some(list(random_bases(6, 30, bool, (2, 3, 3, 4, 4, 5), 2)), 6), ids=str
)
def test_listing_involutions(basis):
    """At size 9 an involution has more cycles than a pattern of size 4 has points."""
    levels = complete(InvolutionListing(zero_based(basis)).levels(9))
    every = complete(InvolutionListing(()).levels(9))
    assert list(map(len, every)) == [1, 1, 2, 4, 10, 26, 76, 232, 764, 2620]
    for level, whole in zip(levels, every):
        candidates = oracles.only(one_based(as_permutations(whole)), ["involutions"])
        assert one_based(as_permutations(level)) == [
            p for p in candidates if oracles.avoids(p, basis)
        ]
