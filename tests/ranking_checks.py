"""Checks of a ranking against brute force."""

import random

import oracles


def check_members(ranking, basis, size):
    listed = list(ranking.iterate())
    assert sorted(tuple(v + 1 for v in p) for p in listed) == oracles.members(basis, size)
    assert all(ranking.rank(listed[rank]) == rank for rank in range(0, len(listed), 13))


def check_large_members(ranking, av, size):
    """Brute force reaches no long run of slots, and no deep inflation."""
    rng = random.Random(1)
    for rank in [0, ranking.count - 1, *(rng.randrange(ranking.count) for _ in range(10))]:
        member = ranking.unrank(rank)
        assert len(member) == size and av._holds(member) and ranking.rank(member) == rank
