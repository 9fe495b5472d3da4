"""The algorithm "sat": find a cycle whose factors complete no pin word of any pattern.

The manual proves that this decides the question. Words are reversed, as in the automata,
because the pin words of one representation then share a prefix.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pysat.solvers import Solver

from ..._support.permutations.allocation import collector_paused
from ..._support.permutations.basics import Perm, by_size
from ..._support.work.reports import report
from ..pins.description import Description, Shuffle, all_factors, completed, describe_all, root
from ..pins.words import reversed_phi
from .evidence import Period, PinEvidence, PinStoppers
from .factor_graph import CycleFormula, FactorGraph
from .solver import solve

# Assumptions tell which patterns a refutation used, but hundreds of them halve its speed.
_MAX_ASSUMPTIONS = 100


@collector_paused()
def decide_pins_by_sat(patterns: Sequence[Perm]) -> PinEvidence:
    if patterns and len(patterns[0]) <= 1:
        return PinStoppers((patterns[0],))
    descriptions = describe_all(patterns)
    images = {factor: reversed_phi(factor) for factor in all_factors(descriptions.values())}
    report("the graph of the factors", len(images))
    graph = FactorGraph(word for words in images.values() for word in words)

    # Every infinite word reads one point, so a factor that leaves no more is banned outright.
    owners: dict[str, Perm] = {}
    undecided = {}
    for pattern, description in descriptions.items():
        rule = description[root(description)]
        whole = [] if isinstance(rule, Shuffle) else [f for f, rest in rule if rest.size <= 1]
        for factor in whole:
            for word in images[factor]:
                owners.setdefault(word, pattern)
        if isinstance(rule, Shuffle) or len(whole) < len(rule):
            undecided[pattern] = description
    stoppers = [owners[word] for word in graph.ban(owners)]

    if not any(graph.alive):
        return PinStoppers(by_size(stoppers))
    if not undecided:
        return _period(graph, graph.cycle(lambda state: True))
    with Solver(name="glucose4") as solver:
        formula = CycleFormula(graph)
        solver.append_formula(formula.clauses())
        circuit = _Circuit(solver, formula, images)
        avoided: dict[int, Perm] = {}
        for pattern, description in undecided.items():
            report("the clauses", len(description))
            avoided.setdefault(-circuit.completed(description), pattern)
        avoided.pop(circuit.true, None)
        assumed = list(avoided) if len(avoided) <= _MAX_ASSUMPTIONS else []
        if not assumed:
            solver.append_formula([literal] for literal in avoided)
        if solve(solver, assumed):
            return _period(graph, formula.cycle(solver.get_model()))
        core = solver.get_core() if assumed else avoided
        return PinStoppers(by_size(stoppers + [avoided[literal] for literal in core]))


def _period(graph: FactorGraph, cycle: list[int]) -> Period:
    return Period.of_cycle(graph.spell(cycle)[::-1])


class _Circuit:
    """Gates over the variables "this word is present", each forced true by its inputs.

    Constants are folded and equal gates are shared, so a monotone pattern needs a handful.
    """

    def __init__(self, solver: Solver, formula: CycleFormula, images: dict[str, list[str]]) -> None:
        self._solver = solver
        self._last_variable = self.true = formula.variable_count + 1
        self._false = -self.true
        solver.add_clause([self.true])
        self._ands: dict[tuple[int, int], int] = {}
        self._ors: dict[frozenset[int], int] = {}
        self._present = {
            factor: self._any(formula.variable(word) or self._false for word in words)
            for factor, words in images.items()
        }

    def completed(self, description: Description) -> int:
        """Return the literal "all the factors of some pin word are present"."""
        return completed(description, self._present.__getitem__, self._both, self._any, self.true)

    def _both(self, first: int, second: int) -> int:
        if first == self._false or second == self.true:
            return first
        if second == self._false or first in (self.true, second):
            return second
        if (first, second) not in self._ands:
            self._ands[first, second] = self._gate([[first, second]])
        return self._ands[first, second]

    def _any(self, literals: Iterable[int]) -> int:
        inputs = frozenset(literals) - {self._false}
        if self.true in inputs:
            return self.true
        if len(inputs) <= 1:
            return next(iter(inputs), self._false)
        if inputs not in self._ors:
            self._ors[inputs] = self._gate([[literal] for literal in inputs])
        return self._ors[inputs]

    def _gate(self, causes: list[list[int]]) -> int:
        self._last_variable += 1
        for cause in causes:
            self._solver.add_clause([self._last_variable, *(-literal for literal in cause)])
        return self._last_variable
