"""The packed layers, against the dictionaries that they stand in for."""

import multiprocessing
import random
import threading
from collections import Counter
from math import inf

import numpy as np
import oracles
import pytest
from cases import RECORDS, leave_out_the_monotone, name_of, random_bases, some, zero_based
from ranking_checks import check_large_members, check_members

from sage_simplefin import Av, OutOfTime, TooLarge, limits
from sage_simplefin._routes.insertion import costs
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._routes.insertion.by_size.packed import compiled, layers, portable
from sage_simplefin._routes.insertion.by_size.packed.limbs import as_limbs
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._routes.insertion.ranks import sweep_ranking
from sage_simplefin._routes.insertion.words import DIRECTIONS
from sage_simplefin._support.work.scheduler import complete

BASES = list(random_bases(22, 40, lambda av: not av.is_finite(), (3, 4, 4, 5, 5, 5, 6), 3))


@pytest.fixture(params=[compiled, portable], ids=["compiled", "portable"])
def kernel(request, monkeypatch):
    """Pack from the start, in small parts and many shards, so that threads really meet."""
    monkeypatch.setattr(layers, "KERNEL", request.param)
    monkeypatch.setattr(costs, "PACKED_STATES", 0)
    monkeypatch.setattr(costs, "rows_at_once", lambda *_: 300)
    monkeypatch.setattr(costs, "threads_for", lambda work, most: most)
    monkeypatch.setattr(costs, "shards", lambda states, threads, _: min(threads, 1 + states // 50))
    return request.param


def plainly(patterns, direction, size, keep=False):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(costs, "PACKED_STATES", inf)
        return complete(sweep(patterns, direction, size, keep))


def ranked(run):
    return sweep_ranking(complete(run.count_completions()))


@pytest.mark.parametrize("basis", some(BASES, 8), ids=str)
def test_counts_and_ranks_are_those_of_the_plain_path(basis, kernel, monkeypatch):
    rng, patterns = random.Random(str(basis)), zero_based(basis)
    direction, size = rng.choice(list(DIRECTIONS)), 11
    plain = plainly(patterns, direction, size, True)
    expected = ranked(plain)
    ranks = [rng.randrange(expected.count) for _ in range(10)]
    for limits.threads, mask in ((1, 2**64 - 1), (3, 2**64 - 1), (2, 0xC000_0000_0000_0007)):
        monkeypatch.setattr(layers, "HASH_MASK", mask)
        assert complete(sweep(patterns, direction, size, False)).counts == plain.counts
        run = complete(sweep(patterns, direction, size, True))
        ranking = ranked(run)
        assert run.packed and not plain.packed
        for rank in ranks:
            assert ranking.unrank(rank) == expected.unrank(rank)
            assert ranking.rank(expected.unrank(rank)) == rank


@pytest.mark.parametrize("basis", ["123, 321", "123, 4321", "12, 4321", "1234, 321, 2413"])
def test_the_layers_of_a_finite_class_run_out(basis, kernel):
    basis = [tuple(map(int, pattern)) for pattern in basis.split(", ")]
    expected = [len(oracles.members(basis, n)) for n in range(8)] + [0] * 4
    for size, direction in zip((4, 6, 7, 11), DIRECTIONS):
        run = complete(sweep(zero_based(basis), direction, size, True))
        assert run.counts == expected[: size + 1] and ranked(run).count == expected[size]


def test_members_against_brute_force(kernel):
    basis = [(1, 3, 4, 2), (2, 5, 3, 1, 4)]
    check_members(ranked(complete(sweep(zero_based(basis), "left", 7, True))), basis, 7)


@pytest.mark.parametrize("mask", [2**64 - 1, 1])
def test_a_table_adds_long_numbers(kernel, mask):
    rng, table, expected = random.Random(1), kernel.Table(2, 3, 2, mask), Counter()
    keys = [(rng.randrange(9), rng.randrange(9) << 60) for _ in range(2000)]
    ways = [rng.choice([1, 2**64 - 1, 2**128 - 1, rng.getrandbits(150)]) for _ in keys]
    for key, number in zip(keys, ways):
        expected[key] += number
    table.add(np.hstack([np.array(keys, np.uint64), as_limbs(ways, 3)]))
    table.close()
    rows = np.vstack(table.pieces())
    assert len(rows) == len(expected)
    assert {(a, b): c + (d << 64) + (e << 128) for a, b, c, d, e in rows.tolist()} == expected
    sought = np.vstack([rows[:, :2], np.array([[10, 0]], np.uint64)])
    assert table.find(sought).tolist() == [*range(len(rows)), -1]


def test_counts_and_ranks_past_64_bits(kernel):
    av, size = Av(123, 3142), 56
    run = complete(sweep(av._patterns, "left", size, True))
    assert run.counts == av.counts(size) and run.counts[-1] > 2**70
    check_large_members(ranked(run), av, size)


@pytest.mark.parametrize("case", some(RECORDS, 6), ids=name_of)
def test_published_counts(case, monkeypatch):
    leave_out_the_monotone(monkeypatch)
    assert Av(case["basis"]).counts(16) == case["counts"][:17]


def test_the_symmetries_agree():
    images = oracles.symmetric_bases([(3, 5, 1, 2, 4)])
    runs = [complete(sweep(zero_based(image), "bottom", 13, False)) for image in images]
    assert len(set(images)) == 8 and len({tuple(run.counts) for run in runs}) == 1


@pytest.mark.exhaustive
def test_a_seed_gives_one_member(monkeypatch):
    from sage.misc.randstate import set_random_seed

    drawn = set()
    for table, limits.threads in ((compiled, 1), (compiled, 4), (portable, 2)):
        monkeypatch.setattr(layers, "KERNEL", table)
        set_random_seed(1)
        drawn.add(Av(1324, 52341).random_element(16))
    assert len(drawn) == 1


def count_in_a_child(size):
    return Av(1324).counts(size)[-1]


def test_a_stopped_count_leaves_no_thread_and_can_be_forked_and_resumed(kernel):
    limits.threads, before = 3, threading.active_count()
    av, expected = Av(1324), next(c for c in RECORDS if c["basis"] == ["1324"])["counts"]
    limits.seconds = 1e-4
    with pytest.raises(OutOfTime):
        av.counts(17)
    limits.seconds = 600
    assert av.counts(17) == expected[:18] and threading.active_count() == before
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(count_in_a_child, [16]) == expected[16]


def test_the_memory_is_limited(kernel):
    limits.megabytes = 2
    with pytest.raises(TooLarge, match="counting.*limits.megabytes is 2"):
        complete(cheapest_sweep(Av(25314)._patterns, 22, False))
