import random
from math import inf

import oracles
import pytest
from cases import MANY_SIMPLES, direct_sum, model_by, name_of, skew_sum, some, zero_based
from formula_checks import check_equations, check_minimal_polynomial
from ranking_checks import check_large_members, check_members

from sage_simplefin import Av, limits
from sage_simplefin._questions.table import INFLATION, SPECIFICATION
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._routes.insertion.ranks import table_ranking
from sage_simplefin._routes.insertion.regular.paths import Paths
from sage_simplefin._routes.insertion.simples.automaton import longest_word, narrow_simples
from sage_simplefin._routes.insertion.simples.cross_check import automaton_verdict
from sage_simplefin._routes.insertion.words import DIRECTIONS, width
from sage_simplefin._routes.substitution import profiles
from sage_simplefin._routes.substitution.contexts import excuses
from sage_simplefin._routes.substitution.inflating import Inflating
from sage_simplefin._routes.substitution.specification import build_along
from sage_simplefin._series.listing.simples import Simples
from sage_simplefin._series.models import GrammarModel
from sage_simplefin._support.work.scheduler import complete


def with_few_simples(seed, count):
    """Half of the patterns are sums or skew sums, which have the blocks that profiles are about."""
    rng = random.Random(seed)

    def pattern(size):
        if rng.random() < 0.5:
            return oracles.random_perm(rng, size)
        first = rng.randint(1, size - 1)
        parts = oracles.random_perm(rng, first), oracles.random_perm(rng, size - first)
        return rng.choice([direct_sum, skew_sum])(*parts)

    while count:
        av = Av([pattern(rng.choice((4, 4, 5, 5, 6))) for _ in range(rng.randint(3, 8))])
        if not av.is_insertion_encodable() and av.has_finitely_many_simples():
            count -= 1
            yield [tuple(map(int, pattern)) for pattern in av.basis()]


@pytest.mark.parametrize("case", some(MANY_SIMPLES, 13), ids=name_of)
def test_reference_cases(case):
    av = Av(case["basis"])
    assert av.simple_counts(None if case["finite"] else 40) == case["simple_counts"]
    counts = case["counts"]
    assert model_by(INFLATION, av).series.series(0, len(counts) - 1)[1:] == counts[1:]
    check_minimal_polynomial(av)


@pytest.mark.parametrize("basis", some(list(with_few_simples(1, 120)), 15), ids=str)
def test_random_classes(basis):
    patterns, av = zero_based(basis), Av(basis)
    direction = random.Random(str(basis)).choice(list(DIRECTIONS))
    table = complete(narrow_simples(patterns, [direction]))
    paths, listed = complete(Paths.of(table)), complete(Simples(patterns).up_to(9)) + [[]] * 4
    assert complete(paths.counts(9)) == list(map(len, listed[:10]))
    assert sorted(table_ranking(paths, 7).iterate()) == listed[7]
    model = GrammarModel(Inflating(complete(build_along(patterns, table)), direction))
    assert (
        model.series.series(0, 13)[1:] == complete(cheapest_sweep(patterns, 13, False)).counts[1:]
    )
    if sum(complete(paths.counts(longest_word(table)))) < 150:
        assert sum(map(len, complete(Simples(patterns).up_to(99)))) == av.simples().cardinality()
        assert model.series.series(0, 40) == model_by(SPECIFICATION, av).series.series(0, 40)
    check_members(complete(model.ranking(6)), basis, 6)
    check_large_members(complete(model.ranking(30)), av, 30)


@pytest.mark.parametrize("basis", some(list(with_few_simples(2, 40)), 10), ids=str)
def test_excused_blocks_change_nothing(basis, monkeypatch):
    fewer = model_by(INFLATION, basis).series.series(0, 30)
    monkeypatch.setattr(profiles, "excuses", lambda basis, bits: {})
    assert model_by(INFLATION, basis).series.series(0, 30) == fewer


@pytest.mark.parametrize(
    "basis",
    [
        # 4321 excuses 321, which a state may hold in its place.
        "23415, 24135, 43215, 43521, 2413, 3142",
        "2341, 3412, 43215, 24135, 43521",
        # Two neighbours that each lose a block must not both go unnoticed.
        "2413, 3142, 321654, 231654, 321564",
        "2413, 3142, 321465, 231546, 213654, 132564",
        pytest.param("23415, 24135, 43215, 43521, 461253", marks=pytest.mark.exhaustive),
    ],
)
def test_classes_with_excused_blocks(basis):
    av = Av(basis)
    expected = complete(cheapest_sweep(av._patterns, 11, False)).counts
    assert model_by(INFLATION, av).series.series(0, 11)[1:] == expected[1:]


def test_an_excuse_uses_two_points_of_a_neighbour_at_most():
    def excuses_of(block, basis):
        blocks = profiles.Blocks()
        complete(blocks.read(Av(basis)._patterns, 2))
        masks = excuses(Av(basis)._patterns, blocks.bits).get(blocks.bits[block], ())
        return [[own for own, bit in blocks.bits.items() if bit & mask] for mask in masks]

    # In both, 231 and 321 matter below the same neighbour: 21, or 321, which a profile may lose.
    assert excuses_of((1, 2, 0), "32154, 23154") == [[(2, 1, 0)]]
    assert excuses_of((1, 2, 0), "321654, 231654") == []


def test_the_symmetries_agree():
    images = oracles.symmetric_bases([(1, 3, 4, 2), (2, 4, 1, 3)])
    assert len(images) == 8
    assert len({tuple(model_by(INFLATION, b).series.series(0, 40)) for b in images}) == 1


def test_infinitely_many_simples_with_few_slots():
    av = Av(1342, 2413)
    assert av.simple_counts(200)[-3:] == [1, 0, 1] and len(av.simples(200).first()) == 200
    check_equations(av)
    check_large_members(complete(model_by(INFLATION, av).ranking(60)), av, 60)


@pytest.mark.exhaustive
def test_simples_without_listing():
    av = Av(1423, 35421, 134562)
    simples = av.simples()
    assert simples.cardinality() == 9_390_784
    for member in (simples.random_element(), simples[5_000_000]):
        assert oracles.is_simple(member) and member in av
    assert simples.rank(member) == 5_000_000 and simples[4_999_999] < member
    with pytest.raises(ValueError, match="9,390,784 simples, too many for a specification"):
        av.specification()


def test_verdicts_are_checked_without_pins():
    for basis, finite in (("2413, 3142", True), ("1342, 2413", False), ("321", None)):
        assert automaton_verdict(Av(basis)._patterns) is finite


def test_a_search_for_few_slots_has_a_budget_only_if_it_may_not_end():
    limits.search = 1
    assert model_by(INFLATION, "2413, 3142").series.series(0, 5)[5] == 90
    with pytest.raises(ValueError, match="limits.search is 1"):
        model_by(INFLATION, "1342, 2413")


def test_simples_that_need_more_than_six_slots():
    basis = Av(2314, 43215, 53421, 461253)._patterns
    listed = [simple for level in complete(Simples(basis).up_to(inf)) for simple in level]
    direction = max(DIRECTIONS, key=lambda d: max(width(simple, d) for simple in listed) == 7)
    assert len(listed) == 2238 and max(width(simple, direction) for simple in listed) == 7
    paths = complete(Paths.of(complete(narrow_simples(basis, [direction]))))
    assert sum(complete(paths.counts(longest_word(paths.table)))) == 2238
