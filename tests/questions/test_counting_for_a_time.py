"""Counts for a given time, and counts that the user brings. No test here depends on the speed."""

import json
from math import comb
from types import SimpleNamespace

import pytest
from cases import RECORDS

from sage_simplefin import Av, OutOfTime, TooLarge, limits
from sage_simplefin._cli.main import main
from sage_simplefin._questions import pacing
from sage_simplefin._questions.pacing import Pacer
from sage_simplefin._routes.insertion.by_size.foresight import Forecast

PUBLISHED = {", ".join(case["basis"]): case["counts"] for case in RECORDS}
SCHROEDER = [1, 1, 2, 6, 22, 90, 394, 1806, 8558, 41586, 206098, 1037718, 5293446, 27297738]
SCHROEDER += [142078746, 745387038, 3937603038]


def test_the_counts_are_right_and_are_kept():
    av = Av(1324)
    assert av.counts_within(0) == [1]
    counts = av.counts_within(0.4)
    assert counts == PUBLISHED["1324"][: len(counts)] == av.counts_within(0)


def test_finite_sets_end_at_a_zero():
    assert Av(123, 321).counts_within(60) == [1, 1, 2, 4, 4, 0]
    assert Av(123, 132, 213, 54321).counts_within(60)[-2:] == [1, 0]
    assert Av([[]]).counts_within(60) == [0]
    assert Av(123, 321).only("involutions").counts_within(60) == [1, 1, 2, 2, 2, 0]


def test_counts_past_the_time_are_held_for_the_next_call(monkeypatch):
    av = Av(123, 132)
    monkeypatch.setattr(Pacer, "count_to", lambda _: av.counts(3000))
    early = av.counts_within(0)
    assert 1 < len(early) < 3000 and early == av.counts(len(early) - 1)
    assert av.counts_within(0)[1:3001] == [2**n for n in range(3000)]


def test_a_subset():
    counts = Av(321).only("involutions").counts_within(0.2)
    assert counts == [comb(n, n // 2) for n in range(len(counts))]


def test_the_memory_ends_it_without_an_error():
    limits.megabytes, limits.search = 2, 10_000
    counts = Av(25314).counts_within(100)
    assert 8 <= len(counts) < 20 and counts == PUBLISHED["25314"][: len(counts)]


def test_a_count_that_is_stopped_keeps_the_sizes_that_it_passed():
    limits.search = 1_000
    av = Av(1324)
    task = av._known.counts(24)
    while av._known.held_size() < 14:
        next(task)
    del task
    held = av.counts_within(0)
    assert 14 < len(held) < 25 and held == PUBLISHED["1324"][: len(held)]
    limits.seconds = 1e-9
    with pytest.raises(OutOfTime, match=rf"size {len(held) - 1} are held: counts_within\(0\)"):
        av.counts(24)
    limits.seconds = 600
    with pytest.raises(TooLarge, match="are held"):
        av.counts(10**9)


class Simulated:
    """A class whose sizes take given times, on a clock of its own."""

    def __init__(self, cost, has_model):
        self.cost, self.has_model, self.now, self.size, self.pace = cost, has_model, 0, 0, {}

    def run(self, size, seconds):
        if size is not None:
            self.now += min(seconds, self.cost(size))
            if self.cost(size) > seconds:
                raise OutOfTime
            self.size = size

    def counts(self, size):
        return size

    def held_size(self):
        return self.size

    def last_size(self):
        return float("inf")

    def has_model_at_hand(self):
        return self.has_model

    def prepare_long_counts(self):
        return None


@pytest.mark.parametrize("seconds", [3, 10, 24, 100, 600])
@pytest.mark.parametrize(
    ("cost", "has_model"),
    [
        (lambda n: 0.01 + 2 * 1.9 ** (n - 25), False),
        (lambda n: 0.03 + 2 * 2.8 ** (n - 19), False),
        (lambda n: 0.02 + 4 * (n / 200) ** 4.2, False),
        (lambda n: (n / 30_000) ** 2, True),
    ],
)
def test_it_comes_near_a_lucky_guess(monkeypatch, cost, has_model, seconds):
    known = Simulated(cost, has_model)
    monkeypatch.setattr(pacing, "monotonic", lambda: known.now)
    Pacer(known, known.run, seconds).count_to()
    assert known.now <= seconds * 1.001
    assert cost(max(known.size + 2, known.size / 0.8)) > seconds


def test_a_growth_that_tables_hide_does_not_cost_the_last_step(monkeypatch):
    def cost(n):
        return 0.015 + 0.1 * (n / 22) ** 4 + 5.8 * 2.1 ** (n - 28)

    misses = 0
    for seconds in range(2, 42):
        known = Simulated(cost, False)
        monkeypatch.setattr(pacing, "monotonic", lambda known=known: known.now)
        Pacer(known, known.run, seconds).count_to()
        misses += cost(known.size + 2) < seconds
    assert misses == 0


def test_a_second_call_is_not_misled_by_the_timings_of_neighbours(monkeypatch):
    known = Simulated(lambda n: (n / 30_000) ** 2, True)
    known.size, known.pace = 15_001, {7_000: 0.05, 15_000: 0.2, 15_001: 0.25}
    monkeypatch.setattr(pacing, "monotonic", lambda: known.now)
    Pacer(known, known.run, 10).advance(float("inf"))
    assert known.size > 20_000


class Provable(Simulated):
    """Its sizes are slow until a search of 2 s has found a model."""

    def __init__(self):
        super().__init__(lambda n: 0.01 + 2 * 1.9 ** (n - 25), False)
        self.descriptions = SimpleNamespace(decided=lambda: None)
        self.formulas = SimpleNamespace(model=lambda purpose: "search")

    def run(self, task, seconds):
        if task != "search":
            super().run(task, seconds)
            return
        self.now += min(seconds, 2)
        if seconds < 2:
            raise OutOfTime
        self.cost, self.has_model = lambda n: (n / 30_000) ** 2, True


@pytest.mark.parametrize(("seconds", "sizes"), [(10, range(50_000, 90_000)), (4, range(23, 27))])
def test_a_proof_gets_a_share_of_the_time(monkeypatch, seconds, sizes):
    known = Provable()
    monkeypatch.setattr(pacing, "monotonic", lambda: known.now)
    Pacer(known, known.run, seconds, seeks_proof=True).count_to()
    assert known.now <= seconds * 1.001 and known.size in sizes


def test_a_forecast_from_trials_that_do_not_grow():
    forecast = Forecast()
    for last in (200, 150):
        forecast.trials = [(8, 100), (10, 200), (12, last)]
        assert forecast.slowing() == 1


def b_file(counts, first, shift=0):
    return "".join(f"{n - shift} {count}\n" for n, count in enumerate(counts) if n >= first)


@pytest.fixture(scope="module")
def av():
    found = Av(1342, 1423)
    found.counts(14)
    return found


def test_every_form_of_given_counts(av, tmp_path):
    path = tmp_path / "b006318.txt"
    path.write_text("# A006318\r\n\r\n" + b_file(SCHROEDER, 1, 1), encoding="utf-16")
    for given, remark in (
        (SCHROEDER, ""),
        (tuple(SCHROEDER[1:]), "entry n is size n + 1"),
        (b_file(SCHROEDER, 0), ""),
        (b_file(SCHROEDER, 5).replace(" ", "\t"), ""),
        (b_file(SCHROEDER, 0, -1), "entry n is size n - 1"),
        (path, "entry n is size n + 1"),
        (str(path), "entry n is size n + 1"),
    ):
        guess = av.conjecture(0.01, counts=given)
        assert str(guess.polynomial) == "x*y + y^2 - 3*y + 2" and not guess.is_proved
        assert "fits the given counts to size 16" in repr(guess) and remark in repr(guess)


def test_given_counts_enter_neither_the_class_nor_a_bound():
    limits.search = 1_000
    av = Av(1324)
    false = [*PUBLISHED["1324"][:45], *(PUBLISHED["1324"][44] * 40**k for k in range(1, 7))]
    growth = av.growth_estimate(0.5, counts=false)
    held = av.counts_within(0)
    assert len(held) < 45 and held == PUBLISHED["1324"][: len(held)]
    assert growth.lower_bound < 8 and "given counts to size 50" in " ".join(repr(growth).split())


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ([*SCHROEDER[:9], 41587], ValueError, "at size 9: they have 41587, and we have 41586"),
        ([], ValueError, "no counts"),
        ([1, 1, 2.0], TypeError, "must be an integer"),
        ([1, -1], ValueError, "negative"),
        ({1, 2}, TypeError, "must be a list"),
        ({0: 1}, TypeError, "must be a list"),
        (12, TypeError, "must be a list"),
        (Av(12), TypeError, "must be a list"),
        ("0 1\n1 1\n3 6\n", ValueError, "line 3 of the b-file has the index 3, not 2"),
        ("0 1\n1 1.0\n", ValueError, "line 2"),
        ("no such file.txt", ValueError, "cannot read the b-file"),
        ("900 5\n901 7\n", ValueError, "begin at size 900"),
    ],
)
def test_bad_counts_are_refused_with_their_cause(av, given, error, message):
    with pytest.raises(error, match=message):
        av.conjecture(0.01, counts=given)


def test_the_command_line(capsys):
    def answer(*arguments):
        status = main(["1324", "--json", *arguments])
        return status, json.loads(capsys.readouterr().out)

    status, record = answer("--counts-within", "0.2")
    assert status == 0 and record["counts"] == PUBLISHED["1324"][: len(record["counts"])]
    status, record = answer("--counts", "34", "--timeout", "1", "--limit", "megabytes=1e6")
    assert status == 1 and "--timeout" in record["error"]
    assert record["counts"] == PUBLISHED["1324"][: len(record["counts"])]
    assert main(["231", "--growth-estimate", "--json"]) == 0
    growth = json.loads(capsys.readouterr().out)["growth_estimate"]
    assert (growth["is_proved"], growth["rate"], growth["exponent"]) == (True, 4, -1.5)
