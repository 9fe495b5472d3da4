"""The proof that some values are the series of the states. The manual has it in full."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product

from ...._series.rings import INTEGRAL
from ...._series.solving.fitting import are_power_series
from ...._series.solving.tower import Element
from ...._support.work.apart import checkpoint
from ..counters.cores import Core, Cores, Counted
from ..words import gain_of
from .extension import Extension


def is_proof(cores: Cores, lower: list[Element], box: dict[Counted, Element]) -> bool:
    """Tell whether the values of a box, extended by χ, satisfy the equations of all the states.

    The monic χ has the coefficients ``lower``. The cores must be closed, and the box must hold
    the states whose counters are below the degree of χ.
    """
    tower, order = lower[0].tower, len(lower)
    if not are_power_series(tower, lower):
        return False
    weights = [-coefficient for coefficient in lower]
    powers = [tower.element(INTEGRAL.gen() ** power) for power in range(3)]
    known: dict[object, Element] = {}

    def one_of(value: Element) -> Element:
        """Equal values become one object, so that a sum is worked out only once."""
        return known.setdefault((value.numerator, value.denominator), value)

    @cache
    def total(terms: tuple[tuple[Element, Element], ...]) -> Element:
        return one_of(tower.sum_of_products(terms))

    values = {state: one_of(value) for state, value in box.items()}
    g = Extension(values, order, lambda earlier: total(tuple(zip(weights, earlier))))
    for state in checked_states(cores, order):
        checkpoint()
        terms = [(powers[1 + gain_of(m.letter)], g[m.target]) for _, m in cores.moves(state)]
        if g[state] is not (total(tuple(terms)) if state.slots else one_of(powers[0])):
            return False
    return True


def checked_states(cores: Cores, order: int) -> Iterator[Counted]:
    for core in cores.cores:
        for counters in product(*(range(bound(core, run, order)) for run in range(len(core.runs)))):
            yield Counted(core, counters)


def bound(core: Core, run: int, order: int) -> int:
    """The error of an equation is 0 for all the values of a counter if it is for those below this.

    From the greatest stretch on the error obeys χ, or χ² if a move splits the run.
    """
    moves = core.moves[run, core.stretches[run]]
    splits = any(move.left is not None and move.right is not None for move in moves)
    return core.stretches[run] + (2 if splits else 1) * order
