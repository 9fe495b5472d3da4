"""The rational function of a weighted grammar whose equations are linear, by elimination.

The work follows the terms that occur, so this suits many statistics and few types.
"""

from __future__ import annotations

from ...._support.work.limits import TooLarge
from ...grammars.system import System
from ...linear import settle
from ...quotients import Quotient
from ...rings import scaled_alike
from .grammar import Weighted
from .lifting import Polynomials, RefinedSolution, ring_of


def eliminated(weighted: Weighted, constant: int) -> RefinedSolution:
    ring = ring_of(weighted.statistics)
    x, *variables = ring.gens()
    system, numerators = System(weighted.rules, weighted.at(variables)), Polynomials(ring)
    if not weighted.rules[0] or any(component.nonlinear for component in system.components):
        raise TooLarge("the equations are not linear")
    values = {system.x: Quotient(numerators, x)}
    for component in system.components:
        settle(system, component, values, numerators.arithmetic)
    whole = values[0]
    below = whole.denominator()
    return RefinedSolution(scaled_alike([-whole.above - constant * below, below]))
