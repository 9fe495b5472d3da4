"""A SAT solver that leaves signals to Sage."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pysat.solvers import Solver

from ..._support.work.reports import report

# A few hundredths of a second of work.
_PROPAGATIONS_PER_SLICE = 500_000
_FRUITFUL_CONFLICTS = 200


def solve(solver: Solver, assumptions: Sequence[int] = ()) -> bool:
    """Run a solver of the MiniSat line in slices, between which Python handles signals.

    Without ``expect_interrupt``, python-sat replaces Sage's handler for Ctrl-C. Its CaDiCaL
    binding always does, which rules that solver out.
    """
    answer: Any = None
    budget, conflicts = _PROPAGATIONS_PER_SLICE, 0
    while answer is None:
        report(f"the SAT solver, after {conflicts:,} conflicts", budget)
        solver.prop_budget(budget)
        answer = solver.solve_limited(assumptions=assumptions, expect_interrupt=True)
        if answer is None:
            # A slice forgets its decisions and keeps only what its conflicts taught it. One
            # with few of them may never get past the same point.
            before, conflicts = conflicts, solver.accum_stats()["conflicts"]
            budget *= 2 if conflicts - before < _FRUITFUL_CONFLICTS else 1
    return bool(answer)
