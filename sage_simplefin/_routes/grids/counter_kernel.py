"""The series of an automaton with one counter by the kernel method, as a rival to its grammar.

The grammar has a nonlinear equation for each pair of phases. Here each phase has a linear one: in
its series, (y - 1)^k stands for k slots above the level.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._series.counting import Counts
from ..._series.grammars.rules import Rule
from ..._support.work.limits import TooLarge
from ..._support.work.scheduler import Task
from ..insertion.counters.grammar import CounterGrammar
from ..insertion.counters.model import CounterModel
from ..insertion.regular.automaton import FINAL
from ..insertion.words import gain_of
from .marks import Fusion, MarkedSystem, Scalar
from .models import KernelSeries

_Y_LESS_ONE = Scalar((((0, 0), -1), ((0, 1), 1)), (((0, 0), 1),))
# The kinds of types: the words from a state, those from a phase at all heights, and their cuts.
_STATE, _PHASE, _CUTS, _SCALAR = range(4)
_FAILURE = "the kernels of the counter do not give its series"


def system_of(grammar: CounterGrammar) -> MarkedSystem:
    _, _, moves, phases, below = grammar.automaton
    numbers: dict[tuple[int, int], int] = {}
    queue: list[tuple[int, int]] = []

    def of(kind: int, state: int) -> int:
        if (key := (kind, grammar.merged[state])) not in numbers:
            numbers[key] = len(queue)
            queue.append((kind, state))
        return numbers[key]

    def after_phase(gain: int, target: int) -> list[tuple[int, ...]]:
        if gain > 0:
            # With z = y - 1, that is (F(y) - F(1)) / z.
            return [(of(_CUTS, target),), (of(_STATE, target),)]
        if gain < 0:
            return [(of(_SCALAR, 0), of(_PHASE, target)), (of(_STATE, below[target]),)]
        return [(of(_PHASE, target),)]

    of(_STATE, 0)
    rules, fusions, at_one, scalars = [], [], {}, {}
    for number, (kind, state) in enumerate(queue):
        row, terms = moves[state], list[tuple[int, ...]]()
        if kind == _SCALAR:
            scalars[number] = _Y_LESS_ONE
        elif kind == _CUTS:
            fusions.append(Fusion(number, of(_PHASE, state), True))
        elif kind == _PHASE:
            terms = [term for a, target in row.items() for term in after_phase(gain_of(a), target)]
        elif state in phases:
            at_one[number] = of(_PHASE, state)
        else:
            terms = [() if target == FINAL else (of(_STATE, target),) for target in row.values()]
        rules.append(tuple(Rule((), parts, True) for parts in terms))
    marked = [number for number, (kind, _) in enumerate(queue) if kind in (_PHASE, _CUTS)]
    return MarkedSystem((*rules, ()), marked, fusions, at_one, scalars)


class _OfTheClass(Counts):
    """The system is linear, so the kernel method needs no counts but those of the class."""

    def __init__(self, model: CounterModel) -> None:
        self.system, self._counts = system_of(model.grammar), model.series

    def series(self, node: int, size: int) -> list[Any]:
        if node:
            raise TooLarge(_FAILURE)
        return self._counts.series(0, size)

    def residues(self, nodes: Sequence[int], prime: int, last: int) -> None:
        raise TooLarge(_FAILURE)


class CounterKernel(KernelSeries):
    def __init__(self, model: CounterModel) -> None:
        self._model = model
        super().__init__(_OfTheClass(model))

    def first_counts(self, size: int, constant: int) -> Task[list[Any]]:
        return self._model.first_counts(size, constant)

    def equations(self) -> Task[object]:
        return self._model.equations()

    def is_finite(self) -> bool:
        return self._model.is_finite()


def by_kernel(model: CounterModel) -> Task[CounterKernel]:
    yield from ()
    return CounterKernel(model)
