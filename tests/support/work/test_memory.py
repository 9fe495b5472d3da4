"""The limit on memory is measured, and a lack of memory decides nothing beyond its call."""

import gc
import mmap
import os
import signal
import subprocess
import sys
import time
import weakref
from itertools import count

import pytest

from sage_simplefin import Av, NoRoute, OutOfTime, TooLarge, limits
from sage_simplefin._support.work import memory, progress
from sage_simplefin._support.work.apart import apart
from sage_simplefin._support.work.limits import OutOfMemory, check_memory
from sage_simplefin._support.work.memory import give_back
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import Computation, Step, race, succeeds

MB = 10**6


@pytest.fixture(autouse=True)
def a_low_limit():
    give_back()
    limits.megabytes = 40


def taken(megabytes):
    """Straight from the system, whatever earlier tests have left with the allocator."""
    block = mmap.mmap(-1, megabytes * MB, flags=mmap.MAP_PRIVATE)
    block.write(b"x" * len(block))
    return block


def growing(name, steps, each, log=None):
    def task():
        held = []
        for _ in range(steps):
            yield Step(name, 2_000)
            held.append(taken(each))
            # Long enough for a new reading.
            time.sleep(0.004)
            if log is not None:
                log.append(name)
        return name

    return Computation(task)


def failing_once(name, steps):
    tries = count()

    def task():
        for _ in range(steps):
            yield Step(name, 2_000)
        if not next(tries):
            raise MemoryError
        return name

    return Computation(task)


def test_a_call_stops_near_the_limit_and_names_its_stage():
    log = []
    with pytest.raises(OutOfMemory, match="\n- hoarding: .*limits.megabytes is 40"):
        run(growing("hoarding", 40, 4, log).finish())
    assert 30 <= 4 * len(log) <= 60
    assert run(growing("modest", 7, 4).finish()) == "modest"


def test_the_rival_that_has_grown_most_drops_out():
    # Each of them would fit by itself.
    rivals = [growing("lean", 12, 2), growing("fat", 8, 4)]
    outer = [Computation(lambda rival=rival: rival.finish()) for rival in rivals]
    assert run(race(*outer, unique=True)) == "lean"
    assert run(race(*outer, unique=True)) == "fat"


def test_memory_never_decides_a_race_for_an_order():
    with pytest.raises(OutOfMemory, match="fat"):
        run(race(growing("lean", 12, 2), growing("fat", 8, 4)))
    rivals = [failing_once("quick", 3), growing("slow", 9, 1)]
    with pytest.raises(OutOfMemory, match="the memory ran out at this stage: quick"):
        run(race(*rivals))
    assert run(race(*rivals)) == "quick"


def test_a_lack_is_no_failure_and_is_not_remembered():
    inner = failing_once("search", 1)

    def reworded():
        try:
            return (yield from succeeds(inner.finish()))
        except TooLarge:
            raise NoRoute("none was found") from None

    outer = Computation(reworded)
    with pytest.raises(OutOfMemory):
        run(race(outer, unique=True))
    assert outer.refusal is None and inner.refusal is None
    assert run(outer.finish()) is True


def test_a_class_gets_its_formula_once_the_memory_is_there(monkeypatch):
    def greedy(*arguments):
        raise MemoryError

    limits.megabytes, av = 4000, Av(321)
    with monkeypatch.context() as patch:
        patch.setattr("sage_simplefin._routes.insertion.states.tables.find_shapes", greedy)
        with pytest.raises(OutOfMemory):
            av.minimal_polynomial()
    assert av.minimal_polynomial() == Av(231).minimal_polynomial()


def test_resumed_work_brings_its_memory():
    log = []
    hoarding, calls = growing("hoarding", 40, 4, log), 0

    def for_a_while():
        for _, step in zip(range(4), hoarding.finish()):
            yield step
        raise OutOfTime

    with pytest.raises(OutOfMemory):
        for calls in range(40):  # noqa: B007
            with pytest.raises(OutOfTime):
                run(for_a_while())
    assert calls > 2 and 4 * len(log) <= 60


def test_an_allocation_must_fit_beside_what_is_held():
    def task(first):
        held = taken(first)
        time.sleep(0.004)
        check_memory(35 * MB, "a table")
        yield Step("", 1)
        return len(held)

    assert run(task(5))
    with pytest.raises(OutOfMemory, match="a table"):
        run(task(30))


def test_a_child_counts():
    def hoard():
        held = taken(60)
        time.sleep(30)
        return len(held)

    with pytest.raises(OutOfMemory, match="algebra: .*limits.megabytes is 40"):
        run(Computation(lambda: apart("algebra", hoard)).finish())


def test_a_killed_child_is_not_remembered():
    functions = [lambda: 7, lambda: os.kill(os.getpid(), signal.SIGKILL)]
    computation = Computation(lambda: apart("algebra", functions.pop()))
    with pytest.raises(OutOfMemory, match="ended by the system"):
        run(computation.finish())
    assert run(computation.finish()) == 7


_PEAK = """
import psutil
from sage_simplefin import Av, TooLarge, limits
limits.megabytes, before = 100, psutil.Process().memory_info().rss
try:
    {call}
except TooLarge as error:
    assert "limits.megabytes is 100" in str(error)
    print(1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) - before)
"""


@pytest.mark.exhaustive
@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
@pytest.mark.parametrize(
    "call",
    ["Av(123456, 654321).insertion_automaton()", "Av(1324).by('fixed_points').distribution(16)"],
)
def test_the_true_peak_of_a_call(call):
    script = _PEAK.format(call=call)
    peak = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert 50 * MB < int(peak) < 150 * MB


def test_a_dropped_class_is_collected_once_the_process_has_grown(monkeypatch):
    held = 100 * MB
    monkeypatch.setattr(memory, "own_bytes", lambda: held)
    monkeypatch.setattr(progress, "sweep_if_grown", memory._Sweeper().sweep_if_grown)
    av = Av(2143, 3412)
    av.equations()
    # From the oldest generation, Python would collect it only much later.
    gc.collect()
    dropped = weakref.ref(av._known.descriptions)
    del av
    Av(231).counts(5)
    assert dropped() is not None
    held = 500 * MB
    Av(231).counts(5)
    assert dropped() is None
