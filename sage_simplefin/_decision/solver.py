"""A SAT solver that leaves signals to Sage."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pysat.solvers import Solver

# A few hundredths of a second of work.
_PROPAGATIONS_PER_SLICE = 500_000


def solve(solver: Solver, assumptions: Sequence[int] = ()) -> bool:
    """Run a solver of the MiniSat line in slices, between which Python handles signals.

    Without ``expect_interrupt``, python-sat replaces Sage's handler for Ctrl-C. Its CaDiCaL
    binding always does, which rules that solver out.
    """
    answer: Any = None
    while answer is None:
        solver.prop_budget(_PROPAGATIONS_PER_SLICE)
        answer = solver.solve_limited(assumptions=assumptions, expect_interrupt=True)
    return bool(answer)
