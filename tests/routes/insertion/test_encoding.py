import random
from functools import cache
from math import inf

import oracles
import pytest
from cases import random_bases, zero_based
from sage.combinat.permutation import Permutation

from sage_simplefin import Av
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._routes.insertion.ranks import sweep_ranking, table_ranking
from sage_simplefin._routes.insertion.regular.automaton import cheapest_automaton
from sage_simplefin._routes.insertion.regular.paths import Paths
from sage_simplefin._routes.insertion.simples.automaton import longest_word, simples_automaton
from sage_simplefin._routes.insertion.simples.lexicographic import (
    LexicographicRanking,
    restrict_by_position,
    restrict_by_value,
)
from sage_simplefin._routes.insertion.words import DIRECTIONS, decode, encode
from sage_simplefin._series.listing.members import Listing
from sage_simplefin._series.listing.ranks import ListedRanking
from sage_simplefin._series.listing.simples import Simples
from sage_simplefin._support.permutations.regularity import regular_directions
from sage_simplefin._support.work.scheduler import complete

REGULAR = list(random_bases(1, 12, lambda av: av.is_insertion_encodable() and not av.is_finite()))
# Where each direction stands in oracles.symmetries.
IMAGE = {"bottom": 0, "top": 1, "left": 4, "right": 5}


@cache
def members(basis, size):
    return [tuple(v - 1 for v in p) for p in oracles.members(basis, size)]


def check_ranking(ranking, expected):
    listed = list(ranking.iterate())
    assert sorted(listed) == expected and ranking.count == len(expected)
    for rank in range(0, len(listed), 11):
        assert ranking.unrank(rank) == listed[rank] and ranking.rank(listed[rank]) == rank


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_words(direction):
    rng = random.Random(1)
    for size in range(25):
        p = oracles.random_perm(rng, size)
        expected = oracles.insertion_encoding(oracles.symmetries(p)[IMAGE[direction]])
        assert Permutation(list(p)).insertion_encoding(direction) == expected
        (perm,) = zero_based([p])
        assert decode(encode(perm, direction), direction) == perm


@pytest.mark.parametrize("basis", list(random_bases(2, 12, bool, sizes=(3, 4, 5, 5, 6))), ids=str)
def test_merged_states_and_listing_in_any_class(basis):
    patterns, expected = zero_based(basis), members(tuple(basis), 6)
    levels = complete(Listing(patterns).levels(9))
    check_ranking(ListedRanking(levels[:6]), expected)
    for direction in DIRECTIONS:
        counts = complete(sweep(patterns, direction, 9, False)).counts
        assert counts[1:] == [level.firsts[-1] for level in levels]
        run = complete(complete(sweep(patterns, direction, 6, True)).count_completions())
        check_ranking(sweep_ranking(run), expected)


@pytest.mark.parametrize("basis", REGULAR, ids=str)
def test_automata_in_every_regular_direction(basis):
    patterns, av = zero_based(basis), Av(basis)
    swept = complete(sweep(patterns, "bottom", 11, False)).counts
    simples = complete(Simples(patterns).up_to(8)) + [[]] * 3
    series = set()
    for direction in regular_directions(patterns):
        table = complete(cheapest_automaton(patterns, [direction]))
        paths = complete(Paths.of(table))
        by_recurrence = complete(paths.counts(200))
        complete(paths.reach(200))
        assert by_recurrence == [ways[0] for ways in paths.ways]
        assert by_recurrence[1:12] == swept[1:]
        series.add(tuple(by_recurrence))
        check_ranking(table_ranking(paths, 6), members(tuple(basis), 6))
        simple_paths = complete(Paths.of(complete(simples_automaton(table))))
        assert complete(simple_paths.counts(8)) == list(map(len, simples[:9]))
        check_ranking(table_ranking(simple_paths, 7), simples[7])
        assert (longest_word(simple_paths.table) is not None) == av.has_finitely_many_simples()
    assert len(series) == 1


@pytest.mark.parametrize("direction", ["bottom", "top", "left"])
def test_lexicographic_order_without_listing(direction, monkeypatch):
    monkeypatch.setattr("sage_simplefin._routes.insertion.simples.lexicographic._SORTED_AT_ONCE", 2)
    patterns = zero_based([(1, 3, 2, 4), (4, 3, 2, 1)])
    table = complete(simples_automaton(complete(cheapest_automaton(patterns, [direction]))))
    paths, expected = complete(Paths.of(table)), complete(Simples(patterns).up_to(8))[8]
    complete(paths.reach(8))
    restrict = restrict_by_position if direction == "left" else restrict_by_value
    ranking = LexicographicRanking(table_ranking(paths, 8), 8, lambda: restrict(paths, 8), 2)
    assert list(ranking.iterate()) == expected and len(expected) > 50
    check_ranking(ranking, expected)


@pytest.mark.parametrize("basis", REGULAR[:4] + [[(2, 1)], [(1,)], [()]], ids=str)
def test_the_sage_automaton(basis):
    av = Av(basis)
    automaton = av.insertion_automaton()
    assert automaton.is_deterministic()
    for size in (0, 1, 5):
        for p in oracles.all_perms(size):
            word = Permutation(list(p)).insertion_encoding(automaton.direction)
            assert automaton(word) == oracles.avoids(p, basis)
    if 1 < len(automaton.states()) < 30:
        assert len(automaton.minimization().states()) == len(automaton.states())


@pytest.mark.parametrize("basis", ["1342", "25314, 1243", "231564, 4132"])
def test_masks_by_byte_give_the_same_states(basis, monkeypatch):
    def layers(surplus):
        monkeypatch.setattr("sage_simplefin._routes.insertion.costs.PACKED_STATES", inf)
        monkeypatch.setattr("sage_simplefin._routes.insertion.costs.SURPLUS_PER_BYTE", surplus)
        return complete(sweep(Av(basis)._patterns, "bottom", 12, True)).plain

    assert layers(-inf) == layers(inf)


def test_directions_that_are_not_regular():
    with pytest.raises(ValueError, match="regular in no direction"):
        Av(231).insertion_automaton()
    with pytest.raises(
        ValueError, match="not regular from the top, only from the left and the right"
    ):
        Av(123, 3142).insertion_automaton("top")
    with pytest.raises(ValueError, match="'bottom', 'top', 'left' or 'right', not 'up'"):
        Av(123, 3142).insertion_automaton("up")


def test_regularity_from_alternations():
    """The slots are bounded exactly when no long vertical alternation is a member."""
    low, high = range(1, 6), range(6, 11)
    alternations = [
        tuple(value for pair in zip(low[::a], high[::b]) for value in pair)
        for a in (1, -1)
        for b in (1, -1)
    ]
    for basis in random_bases(3, 60, bool):
        regular = not any(oracles.avoids(p, basis) for p in alternations)
        assert ("bottom" in regular_directions(zero_based(basis))) == regular
        images = [Av(image) for image in oracles.symmetric_bases(basis)]
        assert len({(av.is_insertion_encodable(), av.is_polynomial()) for av in images}) == 1


@pytest.mark.parametrize("basis", REGULAR, ids=str)
def test_polynomial_classes_have_only_the_pole_1(basis):
    av = Av(basis)
    denominator = av.generating_function().denominator()
    assert av.is_polynomial() == (
        denominator == (denominator.parent().gen() - 1) ** denominator.degree()
    )
