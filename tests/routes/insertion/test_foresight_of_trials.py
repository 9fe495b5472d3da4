"""Trials of a made-up method, whose bytes and work are given."""

from types import SimpleNamespace

import pytest

from sage_simplefin import TooLarge, limits
from sage_simplefin._routes.insertion.by_size.foresight import Tried, cheapest
from sage_simplefin._support.work.scheduler import Step, complete


def outcome(peak, work, size, runs, tried=None, prepare=None):
    """Return the work that is reported. Each run that ends is noted."""

    def run(direction, n):
        yield Step("", int(work(direction, n)))
        runs.append((direction, n))
        return SimpleNamespace(direction=direction, peak=peak(direction, n))

    steps = []
    complete(cheapest("it", run, ["bottom", "top"], 6, size, tried, prepare), steps.append)
    return sum(step.work for step in steps)


def test_a_change_of_direction_does_not_hide_the_growth():
    def peak(direction, n):
        return 1.6**n * (200 if direction == "bottom" else 30)

    def work(direction, n):
        return 5_000 + 1_000 * ((direction == "top") == (n < 22))

    runs = []
    with pytest.raises(TooLarge, match="MB at 44"):
        outcome(peak, work, 44, runs)
    assert ("top", 18) in runs and max(n for _, n in runs) < 44


def test_a_size_is_refused_for_its_time_alone():
    def attempt(size):
        return outcome(lambda _, n: 20_000 * n, lambda _, n: n**5, size, [])

    with pytest.raises(TooLarge, match=r"it to size 400 would take .*limits\.seconds is 600"):
        attempt(400)
    assert attempt(50) > 50**5
    limits.seconds = 10**7
    assert attempt(400) > 400**5


def test_trials_are_made_once_and_their_work_is_reported_again():
    tried, first, second = Tried(), [], []
    method = lambda _, n: 2**n, lambda direction, n: 3_000 * n * len(direction)
    assert outcome(*method, 24, first, tried) == outcome(*method, 24, second, tried)
    assert len(first) > 3 and second == [("top", 24)]


def test_shared_work_is_not_taken_for_growth():
    def prepare(n):
        yield Step("", 10**9 * (n > 20))

    assert outcome(lambda _, n: 1.5**n * 100, lambda _, n: 100 * n, 36, [], None, prepare) > 10**9
