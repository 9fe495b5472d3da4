"""From sums of lines to a proved minimal polynomial."""

from __future__ import annotations

from typing import NamedTuple

from ...._series.rings import INTEGRAL, Integers
from ...._series.solution import Solution
from ...._series.solving.algebra import solution_of
from ...._series.solving.fitting import valuation
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.roots import Contradiction
from ...._series.solving.tower import Element
from ...._support.work.limits import TooLarge
from ..counters.cores import Cores
from .check import is_proof
from .guessing import guess_recurrence
from .samples import LineSums
from .solving import BoxSystem

# A polynomial in x and the generators: the exponents of each term, with its coefficient.
Terms = tuple[tuple[tuple[int, ...], int], ...]
Quotient = tuple[Terms, Terms]


class Checked(NamedTuple):
    """What the check was given, as plain data."""

    # The relation of each generator, and enough first terms to single it out.
    generators: tuple[tuple[Terms, Integers], ...]
    lower: tuple[Quotient, ...]
    # The value of each unknown of the box.
    values: tuple[Quotient, ...]


class Proof(NamedTuple):
    solution: Solution
    checked: Checked


def prove(cores: Cores, lines: LineSums, order: int, system: BoxSystem) -> Proof | None:
    """Return ``None`` if more terms are needed. They seldom mend a guess that is rejected."""
    try:
        if (lower := guess_recurrence(lines.sums, order)) is None:
            return None
        box = system.solve(lower)
        if not is_proof(cores, lower, box):
            raise TooLarge(f"one of order {order} was guessed, and the check rejects it")
        x = lower[0].tower.element(INTEGRAL.gen())
        solution = solution_of(box[cores.start] * x, lines.counts)
        values = {unknown: box[state] for state, unknown in system.unknown_of.items()}
        return Proof(solution, _checked(lower, [values[k] for k in range(len(values))]))
    except Contradiction:
        return None


def _checked(lower: list[Element], values: list[Element]) -> Checked:
    tower = lower[0].tower

    def terms(polynomial: Polynomial) -> Terms:
        return tuple(polynomial.monomials(len(tower.extensions)).items())

    def quotient(element: Element) -> Quotient:
        return terms(element.numerator), terms(Polynomial.of(element.denominator))

    generators = []
    for extension, series in zip(tower.extensions, tower.series):
        known = valuation(tower, extension.slope()) + 1
        first = tuple(map(int, series(known).padded_list(known)))
        generators.append((terms(extension.polynomial()), first))
    return Checked(tuple(generators), tuple(map(quotient, lower)), tuple(map(quotient, values)))
