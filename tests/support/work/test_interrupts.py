import ctypes
import gc
import os
import random
import signal
import subprocess
import time
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from cases import model_by
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from cysignals.signals import init_cysignals
from pysat.solvers import Solver
from sage.rings.integer_ring import ZZ

from sage_simplefin import PermutationClass
from sage_simplefin._deciding.conditions.solver import solve
from sage_simplefin._questions.table import SPECIFICATION
from sage_simplefin._support.work.apart import apart, stop_children
from sage_simplefin._support.work.interrupts import optional_part
from sage_simplefin._support.work.limits import OutOfTime
from sage_simplefin._support.work.progress import run, watched
from sage_simplefin._support.work.reports import report
from sage_simplefin._support.work.scheduler import Computation, Step


def by_alarm():
    alarm(0.2)
    return AlarmInterrupt


def by_ctrl_c():
    subprocess.Popen(["sh", "-c", f"sleep 0.3; kill -INT {os.getpid()}"])
    return KeyboardInterrupt


def pigeonhole(holes):
    """A formula that no solver refutes in a lifetime."""
    rows = [range(1 + p * holes, 1 + (p + 1) * holes) for p in range(holes + 1)]
    clashes = [[-a, -b] for column in zip(*rows) for a, b in combinations(column, 2)]
    return [*map(list, rows), *clashes]


@pytest.fixture(autouse=True)
def sage_handles_signals():
    # The test runner may have been started with Ctrl-C ignored or handled its own way.
    init_cysignals()
    # Python discards an interrupt that comes while it finalizes what other tests left.
    gc.collect()
    yield
    cancel_alarm()


@pytest.mark.parametrize("interrupt", [by_alarm, by_ctrl_c])
@pytest.mark.exhaustive
def test_signals_work_during_and_after_solving(interrupt):
    solver = Solver(name="glucose4", bootstrap_with=pigeonhole(20))
    with solver, pytest.raises(interrupt()):
        solve(solver)
    assert PermutationClass("1324, 4321").has_finitely_many_simples()
    exponent = ZZ(7) ** 10**6
    # Only Sage's own handler can stop its compiled code.
    with pytest.raises(interrupt()):
        ZZ(3).powermod(exponent, exponent + 2)


@pytest.mark.exhaustive
def test_interrupting_the_algebra_is_safe():
    rng, av = random.Random(1), PermutationClass("2413, 3142, 6543271, 7451326")
    counts = av.counts(100)
    interrupted = 0
    for _ in range(12):
        try:
            alarm(rng.uniform(0.01, 0.15))
            av.minimal_polynomial()
            cancel_alarm()
        except AlarmInterrupt:
            interrupted += 1
    assert interrupted
    assert av.counts(101)[:101] == counts
    assert PermutationClass("231").growth_rate() == 4


@pytest.mark.parametrize(
    ("number", "error"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGALRM, AlarmInterrupt)]
)
def test_an_interrupt_ends_the_child(number, error, tmp_path):
    parent = os.getpid()

    def endless():
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(0.1)
        os.kill(parent, number)
        return ZZ(3).powermod(ZZ(7) ** 10**6, ZZ(7) ** 10**6 + 2)

    with pytest.raises(error):
        run(apart("a test", endless))
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_a_crash_in_the_child_is_an_error():
    with pytest.raises(ValueError, match="a test was ended by the system"):
        run(apart("a test", os.abort))
    with pytest.raises(ZeroDivisionError):
        run(apart("a test", lambda: 1 / 0))


@pytest.mark.parametrize(
    ("number", "error"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGALRM, AlarmInterrupt)]
)
def test_an_import_is_finished_before_the_interrupt(number, error):
    finished = []
    with pytest.raises(error), optional_part("a test", "nothing"):
        try:
            signal.raise_signal(number)
            finished.append(sum(range(1000)))
        except KeyboardInterrupt:
            # As compiled modules do.
            raise ImportError from None
    assert finished


def test_interrupted_enumeration_can_be_resumed():
    for basis, size in (("1324, 4321", 45), ("2413, 3142, 21354", 300), ("1342", 13)):
        av, delay = PermutationClass(basis), 0.002
        while True:
            try:
                alarm(delay)
                counts = av.counts(size)
                cancel_alarm()
                break
            except AlarmInterrupt:
                delay *= 1.5
        assert delay > 0.002 and counts == PermutationClass(basis).counts(size)


class CtrlCWhenFreed:
    # Compiled, so that the next Python code to run is the one that gets the interrupt.
    __del__ = staticmethod(partial(ctypes.CDLL(None)["raise"], signal.SIGINT))


def paused_in_a_child():
    task = apart("a test", signal.pause)
    next(task), next(task)
    return task


def stopped_in_a_child():
    task = paused_in_a_child()
    stop_children()
    return task


def paused_in_a_table():
    task = model_by(SPECIFICATION, 231).exact_sampler(2000)
    next(task)
    return task


@pytest.mark.parametrize("paused", [paused_in_a_child, stopped_in_a_child, paused_in_a_table])
def test_freeing_a_task_swallows_no_interrupt(paused):
    # A list frees its items from the last to the first.
    garbage = [paused(), CtrlCWhenFreed()]
    with pytest.raises(KeyboardInterrupt):
        garbage.clear()
        time.sleep(0.01)
    stop_children()


def test_a_paused_table_leaves_numpy_alone():
    before = np.geterr()
    task = copy_context().run(paused_in_a_table)
    assert np.geterr() == before
    assert len(run(task)(random.Random(1))) == 2000


def test_the_child_of_a_dropped_task_ends_before_the_call(tmp_path):
    def endless():
        (tmp_path / str(os.getpid())).touch()
        signal.pause()

    def task():
        loser = apart("a test", endless)
        while not any(tmp_path.iterdir()):
            yield next(loser)
        del loser
        yield Step("going on", 1)
        with pytest.raises(ProcessLookupError):
            os.kill(int(next(tmp_path.iterdir()).name), 0)

    run(task())


def test_a_child_goes_on_after_the_time_limit(tmp_path):
    def slow():
        (tmp_path / str(os.getpid())).touch()
        start = time.process_time()
        while time.process_time() < start + 0.3:
            pass
        return "done"

    kept, answer, calls = Computation(lambda: apart("a test", slow)), None, 0
    while not answer and calls < 500:
        calls += 1
        with suppress(OutOfTime):
            answer = run(kept.finish(), seconds=0.05)
        assert PermutationClass(231).counts(3)[3] == 5
    assert answer == "done" and calls > 1 and len(list(tmp_path.iterdir())) == 1


def test_few_children_stay_paused(tmp_path):
    def endless():
        (tmp_path / str(os.getpid())).touch()
        signal.pause()

    kept = [Computation(lambda: apart("a test", endless)) for _ in range(6)]
    for started, computation in enumerate(kept, 1):
        while len(list(tmp_path.iterdir())) < started:
            with pytest.raises(OutOfTime):
                run(computation.finish(), seconds=0.05)

    def alive():
        return sum(Path(f"/proc/{path.name}").exists() for path in tmp_path.iterdir())

    assert alive() == 3
    del computation
    kept.clear()
    gc.collect()
    PermutationClass(231).counts(3)
    assert alive() == 0


def test_a_child_draws_no_progress(monkeypatch, tmp_path):
    with (tmp_path / "screen").open("w") as screen:
        monkeypatch.setattr("sage_simplefin._support.work.progress._QUIET_SECONDS", 0)
        monkeypatch.setattr("sage_simplefin._support.work.progress._someone_watches", lambda: True)
        monkeypatch.setattr("sys.stderr", screen)
        run(apart("a test", lambda: watched(lambda: report("inside", 1))), progress=False)
    assert not (tmp_path / "screen").read_text()
