"""Merged states with rests, from each side and with both kinds of moves, against brute force."""

import random
from collections import Counter
from functools import cache
from math import factorial, prod

import mesh_oracles
import oracles
import pytest

from sage_simplefin._routes.insertion.states import multisets
from sage_simplefin._routes.insertion.statistics import occurrences
from sage_simplefin._routes.insertion.statistics.occurrences import RestWords
from sage_simplefin._routes.insertion.statistics.ranks import PathRanking
from sage_simplefin._routes.insertion.statistics.sources import AllWords
from sage_simplefin._routes.insertion.statistics.sums import Run
from sage_simplefin._routes.insertion.words import DIRECTIONS
from sage_simplefin._series.statistics.question import Condition, Question
from sage_simplefin._support.permutations.basics import SYMMETRIES
from sage_simplefin._support.permutations.mesh import Mesh, image
from sage_simplefin._support.work.scheduler import complete

SIZE = 6
PERMS = [tuple(value - 1 for value in p) for p in oracles.all_perms(SIZE)]


@cache
def numbers(mesh):
    return {p: len(mesh_oracles.mesh_occurrences(*mesh, p)) for p in PERMS}


def some_mesh(rng):
    return Mesh(*mesh_oracles.random_mesh(rng, rng.choice([1, 2, 2, 3, 3, 3, 4])))


def some_conditions(rng, most=2):
    return [
        Condition(some_mesh(rng), rng.choice([0, 0, 1, 1, 2, 3, None]))
        for _ in range(rng.randint(1, most))
    ]


def meeting(conditions):
    def meets(p, mesh, times):
        return numbers(mesh)[p] > 0 if times is None else numbers(mesh)[p] == times

    return [p for p in PERMS if all(meets(p, *condition) for condition in conditions)]


def words(question, direction):
    return RestWords(AllWords(direction), (), question)


def rows(question, direction, size=SIZE):
    bound = factorial(size) * 2 ** (size * len(question.chosen))
    return complete(Run(words(question, direction), question, size, bound).run()).rows


def check_shading(seed):
    rng = random.Random(seed)
    mesh, times = some_mesh(rng), rng.choice([0, 1, 2])
    expected = Counter((number,) for number in numbers(mesh).values())
    for symmetry in SYMMETRIES:
        turned = image(mesh, symmetry)
        assert rows(Question([turned], ()), "bottom")[SIZE] == expected, turned
        exactly = rows(Question((), [Condition(turned, times)]), "bottom")[SIZE]
        assert exactly.get((), 0) == expected[times,], turned


@pytest.mark.parametrize("seed", range(8))
def test_a_shading_and_its_symmetries(seed):
    check_shading(seed)


@pytest.mark.exhaustive
def test_hundreds_of_shadings():
    for seed in range(100, 300):
        check_shading(seed)


@pytest.mark.parametrize("seed", range(16))
def test_the_members_of_a_mixture(seed):
    conditions = some_conditions(random.Random(seed))
    question, direction = Question((), conditions), list(DIRECTIONS)[seed % 4]
    ranking = complete(PathRanking(words(question, direction), question, SIZE).run())
    assert sorted(ranking.iterate() if ranking.count else ()) == meeting(conditions)


@pytest.mark.parametrize("seed", range(8))
def test_several_statistics_up_to_a_bound(seed):
    rng = random.Random(seed)
    first, second, conditions = some_mesh(rng), some_mesh(rng), some_conditions(rng, 1)[: seed % 2]
    descents = oracles.STATISTICS["descents"]
    whole = Counter(
        (numbers(first)[p], descents(p), numbers(second)[p]) for p in meeting(conditions)
    )
    for most in (1, 3, float("inf")):
        question = Question([first, "descents", second], conditions, most)
        expected = {weight: count for weight, count in whole.items() if max(weight) <= most}
        assert rows(question, list(DIRECTIONS)[seed // 2])[SIZE] == expected


@pytest.mark.parametrize("seed", range(8))
def test_chosen_occurrences_give_totals(seed):
    rng = random.Random(seed)
    chosen, conditions = [some_mesh(rng) for _ in range(1 + seed % 2)], some_conditions(rng, 1)
    question = Question((), conditions, chosen=chosen)
    expected = sum(prod(numbers(mesh)[p] for mesh in chosen) for p in meeting(conditions))
    assert rows(question, list(DIRECTIONS)[seed // 2])[SIZE].get((), 0) == expected


@pytest.mark.parametrize("seed", range(8))
def test_the_compiled_moves_are_the_plain_ones(seed, monkeypatch):
    """The same states and the same work, so that a seed gives the same member without them."""
    if occurrences.KERNEL is multisets:
        pytest.skip("they are not built")
    rng = random.Random(seed)
    statistics = [some_mesh(rng)][: seed % 2]
    question = Question(statistics, some_conditions(rng, 3), rng.choice([2, float("inf")]))

    def outcome():
        steps = []
        run = Run(words(question, "left"), question, 7, factorial(7))
        return complete(run.run(), steps.append).rows, run.peak, sum(step.work for step in steps)

    compiled = outcome()
    monkeypatch.setattr(occurrences, "KERNEL", multisets)
    assert outcome() == compiled
