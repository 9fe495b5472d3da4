from itertools import permutations

import oracles
import pytest
from sage.misc.randstate import set_random_seed

from sage_simplefin import Av
from sage_simplefin._support.permutations.basics import one_based
from sage_simplefin._support.permutations.bijections import carried
from sage_simplefin._support.permutations.exchanges import chain


def check_bijections(size, expected, length):
    rising = tuple(range(size))
    chains = {p: links for p in permutations(rising) if (links := chain([rising], [p]))}
    assert len(chains) == expected
    members = [tuple(v - 1 for v in p) for p in oracles.members([one_based(rising)], length)]
    for pattern, links in chains.items():
        images = sorted(tuple(one_based(carried(member, links))) for member in members)
        assert images == sorted(oracles.members([one_based(pattern)], length)), pattern


def test_each_chain_is_a_bijection():
    check_bijections(4, 11, 6)


@pytest.mark.exhaustive
def test_each_chain_of_size_5_is_a_bijection():
    check_bijections(5, 19, 7)


@pytest.mark.parametrize(("pattern", "size"), [(1432, 40), (3412, 301), (2134765, 301)])
def test_large_members_obey_the_seed_whatever_was_computed(pattern, size):
    first, second = Av(pattern), Av(pattern)
    second.random_element(size)
    drawn = []
    for av in (first, second):
        set_random_seed(1)
        drawn.append(av.random_element(size))
    assert drawn[0] == drawn[1] and len(drawn[0]) == size and drawn[0] in first
    assert drawn[0] != first.random_element(size)
