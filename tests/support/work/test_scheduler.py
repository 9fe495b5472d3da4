import gc
import io
import sys

import pytest
from sage.misc.randstate import set_random_seed

from sage_simplefin import Av, limits
from sage_simplefin._support.work.limits import TooLarge
from sage_simplefin._support.work.scheduler import Computation, Step, complete, race


def costing(name, work, error=None):
    def task():
        for _ in range(work):
            yield Step(name, 700)
        if error:
            raise error
        return name

    return Computation(task)


def test_the_least_work_wins_whatever_is_done_already():
    for prepared in ([], [0], [1], [0, 1]):
        rivals = [costing("slow", 31), costing("quick", 30)]
        for index in prepared:
            complete(rivals[index].finish())
        steps = []
        assert complete(race(*rivals), steps.append) == "quick"
        assert sum(step.work for step in steps) == 2 * 30 * 700


def test_rivals_drop_out():
    failing = [costing("a", 1, TooLarge("too large")), costing("b", 5, TooLarge("too long"))]
    assert complete(race(*failing, costing("c", 50))) == "c"
    with pytest.raises(ValueError, match="too large\ntoo long"):
        complete(race(*failing))


def test_the_time_limit_keeps_the_work():
    av, stops = Av(1324), 0
    limits.seconds = 0.01
    while True:
        try:
            assert av.counts(14)[14] == 1209639642
            break
        except ValueError as error:
            assert "limits.seconds" in str(error)
            stops += 1
    assert stops > 1


def test_the_collector_is_left_as_it_was():
    before = gc.get_threshold()
    assert Av(321).counts(40)[4] == 14
    with pytest.raises(ValueError, match="out of reach"):
        Av(2413, 3142).counts(10**7)
    assert gc.get_threshold() == before


def test_bad_limits():
    for name, value, error in (
        ("seconds", 0, ValueError),
        ("simples", "9", TypeError),
        ("second", 1, AttributeError),
    ):
        with pytest.raises(error, match=name):
            setattr(limits, name, value)


@pytest.mark.parametrize("huge", [10**400, 10**5000, 1e308], ids=["400", "5000", "float"])
def test_a_huge_limit_is_none(huge):
    limits.seconds = limits.megabytes = limits.simples = limits.search = huge
    assert "search = inf" in repr(limits) and Av(2143, 3412).counts(6)[6] == 340
    for name, value in (("seconds", -huge), ("threads", huge)):
        with pytest.raises(ValueError, match=f"limits.{name} must be"):
            setattr(limits, name, value)


@pytest.mark.parametrize(
    ("terminal", "slow", "progress", "shown"),
    [
        (True, True, None, True),
        (True, False, None, False),
        (False, True, None, False),
        (True, True, False, False),
        (False, False, True, True),
    ],
)
def test_when_progress_is_shown(terminal, slow, progress, shown, monkeypatch):
    screen = capture_progress(monkeypatch, terminal, slow)
    Av(2413, 4321, 1234).specification(progress=progress)
    assert ("steps" in screen.getvalue()) == shown


def capture_progress(monkeypatch, terminal=True, slow=True):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr("sage_simplefin._support.work.progress._QUIET_SECONDS", 0 if slow else 1000)
    monkeypatch.setattr("sage_simplefin._support.work.progress._SECONDS_BETWEEN_UPDATES", 0)
    return screen


def needs_the_solver():
    return Av(123456, 654321)


def its_certificate():
    return needs_the_solver().has_finitely_many_simples(certificate=True, progress=False)[1]


@pytest.mark.parametrize(
    ("stage", "ask"),
    [
        ("SAT solver", lambda **p: needs_the_solver().has_finitely_many_simples(**p)),
        ("SAT solver", lambda **p: needs_the_solver().infinite_families(**p)),
        ("SAT solver", lambda **p: needs_the_solver().simples(**p)),
        ("SAT solver", lambda **p: its_certificate().verify(**p)),
        ("states so far", lambda **p: needs_the_solver().has_finitely_many_simples("product", **p)),
        ("Sage's automaton", lambda **p: Av([])(range(1, 13)).pin_automaton(**p)),
        ("listing 542 members", lambda **p: Av(1324, 4321).simples(**p).list()),
    ],
)
def test_work_that_cannot_be_paused_shows_its_stage_too(stage, ask, monkeypatch):
    screen = capture_progress(monkeypatch)
    ask(progress=False)
    assert not screen.getvalue()
    ask()
    assert stage in screen.getvalue()


def test_a_long_search_for_a_pattern_shows(monkeypatch):
    set_random_seed(1)
    member = Av(2413, 3142).random_element(2000)
    screen = capture_progress(monkeypatch)
    assert member in Av(2413, 3142)
    assert "searching for a pattern of size 4" in screen.getvalue()


def test_the_time_limit_stops_deciding_only_within_another_question():
    av = needs_the_solver()
    limits.seconds = 1e-9
    with pytest.raises(ValueError, match="limits.seconds.*\n.*the pin words"):
        av.specification()
    assert av.has_finitely_many_simples()
