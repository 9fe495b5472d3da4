"""The route by a recurrence in several counters: the search for a proof, and what it gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ...._series.models import Bounds, FindRelation, Series, algebra, counts_from_solution
from ...._support.permutations.basics import Perm
from ...._support.work.apart import apart
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Budget, Computation, Step, Task, budgeted, race
from ...descriptions import Descriptions, search_budget
from ..counters.cores import Cores, Counted
from ..states.states import distinct_directions
from ..words import DIRECTIONS
from . import costs
from .samples import Fingerprints, LineSums

if TYPE_CHECKING:
    from ...._series.solution import Solution
    from .proofs import Proof
    from .solving import BoxSystem

_STAGE = "a recurrence in the counters"
_EQUATIONS = "the equations of the states"
# The lengths of the lines and the terms with which one is sought. Its order may be that much less.
_TRIALS = ((8, 36), (14, 60))
# Each direction has the budget of a search to show one, and each longer count this many times that.
_TERMS_BUDGET = 30
# The outlook of the cores counts once this share of the budget is spent.
_FORESEEING_SHARE = 1 / 8
# To write out one move for ``equations()``.
_MOVE = 5


class _Lead(NamedTuple):
    """Some sums of lines that obey a recurrence."""

    cores: Cores
    lines: LineSums
    order: int


class CounterSystem(NamedTuple):
    """The equations of a proof with several counters."""

    series: RecurringSeries
    # The targets of the moves of each state whose equation was checked.
    moves: dict[Counted, Counter[Counted]]


class RecurringSeries(Series):
    def __init__(self, cores: Cores, system: BoxSystem, proof: Proof) -> None:
        self.cores, self.proof, self.unknown_of = cores, proof, system.unknown_of

    def equations(self) -> Task[CounterSystem]:
        with algebra():
            from .check import checked_states
        moves = {}
        for state in checked_states(self.cores, len(self.proof.checked.lower)):
            targets = moves[state] = Counter(move.target for _, move in self.cores.moves(state))
            yield Step(_EQUATIONS, _MOVE * len(targets))
        return CounterSystem(self, moves)

    def is_finite(self) -> bool:
        return False

    def solve(self, constant: int) -> Task[Solution]:
        yield from ()
        return self.proof.solution

    def first_counts(self, size: int, constant: int) -> Task[list[Any]]:
        """These were counted with the counters."""
        yield from ()
        return list(self.proof.solution.first)

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        raise TooLarge("without a grammar, the growth rate comes from the minimal polynomial")

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        return counts_from_solution(self.proof.solution, size, relation)


def _lead(cores: Cores, length: int, terms: int) -> Task[_Lead | None]:
    with algebra():
        from .guessing import least_order
    lines = yield from LineSums.of(cores, length, terms)
    yield Step(_STAGE, length**4 * terms // 30)
    order = least_order(lines.sums)
    return _Lead(cores, lines, order) if order else None


def _first_lead(basis: Sequence[Perm], direction: str, budget: float) -> Task[_Lead]:
    cores = yield from Cores.of(basis, direction, _STAGE)
    closing = Budget(budget, "new cores keep coming", _FORESEEING_SHARE)
    yield from closing.spend_on(cores.close())
    for length, terms in _TRIALS:
        if lead := (yield from _lead(cores, length, terms)):
            return lead
    raise TooLarge(f"the series obey none of order up to {length - costs.LEAST_SHIFTS}")


def find_recurring(descriptions: Descriptions) -> Task[RecurringSeries]:
    """The direction is the first to show a recurrence. Its terms then grow until that is proved."""
    with algebra():
        from .proofs import prove
        from .solving import BoxSystem
    basis = yield from descriptions.basis()
    budget, directions = search_budget(basis), distinct_directions(basis, list(DIRECTIONS))
    rivals = [Computation(partial(_first_lead, basis, d, budget)) for d in directions]
    cores, lines, order = yield from budgeted(race(*rivals, weight=1, unique=True), budget)
    budget *= _TERMS_BUDGET
    while True:
        terms = lines.sums.shape[2]
        fingerprints = yield from Fingerprints.of(cores, order, costs.fingerprint_terms(terms))
        yield cores.meter.step(10 * len(fingerprints), costs.box_bytes(len(fingerprints)))
        system = BoxSystem(cores, order, fingerprints)
        proving = partial(prove, cores, lines, order, system)
        if proof := (yield from apart(f"proving {_STAGE}", proving, True)):
            return RecurringSeries(cores, system, proof)
        if (terms := terms * 5 // 3) > costs.MOST_TERMS:
            raise TooLarge(
                f"one of order {order} seems to hold, but no algebraic form of it was found"
            )
        lead = yield from budgeted(_lead(cores, order + costs.LEAST_SHIFTS + 1, terms), budget)
        if not lead:
            raise TooLarge(f"one of order {order} holds only for the first terms")
        cores, lines, order = lead
