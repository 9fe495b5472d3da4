import random
from collections import Counter
from math import factorial

import oracles
import pytest
from cases import zero_based

from sage_simplefin import Av
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._series.listing.from_above import lost_counts
from sage_simplefin._series.sampling.shuffling import by_shuffling, most_avoid
from sage_simplefin._support.work.scheduler import complete


@pytest.mark.parametrize("seed", range(6))
def test_what_is_lost_equals_brute_force(seed):
    rng = random.Random(seed)
    short = [oracles.random_perm(rng, rng.randint(3, 4)) for _ in range(seed % 3)]
    long = []
    for size in (5, 5, 6):
        long += rng.sample(
            [p for p in oracles.all_perms(size) if oracles.avoids(p, short + long)], 1
        )
    expected = [
        sum(not oracles.avoids(p, long) for p in oracles.members(short, n)) for n in range(8)
    ]
    assert complete(lost_counts(zero_based(short), zero_based(long), 7)) == expected


def test_one_pattern_is_in_a_square_and_one_of_the_next_size():
    pattern = oracles.random_perm(random.Random(1), 70)
    assert Av([pattern]).counts(71)[69:] == [
        factorial(69),
        factorial(70) - 1,
        factorial(71) - 70**2 - 1,
    ]


def test_values_past_one_byte():
    pattern = [1, 0, *range(2, 256)]
    assert complete(lost_counts([], [tuple(pattern)], 257))[255:] == [0, 1, 256**2 + 1]


def test_short_and_long_patterns_together():
    long = [[2, 4, 1, 3, 6, 5, 9, 7, 8, 10, 13, 11, 12], [*range(8, 15), *range(1, 8)]]
    basis = [[3, 2, 1], *long]
    expected = complete(cheapest_sweep(zero_based(basis), 15, False)).counts
    # The last pattern is redundant.
    av = Av([*basis, range(14, 0, -1)])
    (subtracted,) = av._known.up_to(15).members._subtractions(15)
    assert complete(subtracted()) == expected == av.counts(15)


def test_shuffling_is_uniform():
    draw, rng = by_shuffling(zero_based([[1, 3, 4, 2]]), 4), random.Random(1)
    seen = Counter(draw(rng) for _ in range(4600))
    assert set(seen) == set(zero_based(oracles.members([(1, 3, 4, 2)], 4)))
    assert min(seen.values()) > 150 and max(seen.values()) < 250


def test_members_of_a_class_that_lacks_few():
    av = Av([oracles.random_perm(random.Random(2), 30)])
    assert len(member := av.random_element(100)) == 100 and member in av
    # A pattern of size 5 has 56/120 occurrences at size 8, and 126/120 at size 9.
    five = [(0, 2, 1, 4, 3)]
    assert most_avoid(five, 8) and not most_avoid(five, 9) and not most_avoid(five * 2, 8)
