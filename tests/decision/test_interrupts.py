import os
import subprocess
from itertools import combinations

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from cysignals.signals import init_cysignals
from pysat.solvers import Solver
from sage.rings.integer_ring import ZZ

from sage_simplefin import PermutationClass
from sage_simplefin._decision.solver import solve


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
    yield
    cancel_alarm()


@pytest.mark.parametrize("interrupt", [by_alarm, by_ctrl_c])
def test_signals_work_during_and_after_solving(interrupt):
    solver = Solver(name="glucose4", bootstrap_with=pigeonhole(20))
    with solver, pytest.raises(interrupt()):
        solve(solver)
    assert PermutationClass("1324, 4321").has_finitely_many_simples()
    exponent = ZZ(7) ** 10**6
    # Only Sage's own handler can stop its compiled code.
    with pytest.raises(interrupt()):
        ZZ(3).powermod(exponent, exponent + 2)


def test_interrupted_enumeration_can_be_resumed():
    for basis, size in (("1324, 4321", 45), ("2413, 3142, 21354", 300), ("1342", 9)):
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
