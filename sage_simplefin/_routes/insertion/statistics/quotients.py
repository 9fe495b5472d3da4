"""The rational function of an automaton with weights.

Its denominator is found with packed integers for the variables. It is then checked with integers so
large that no two terms of any polynomial in the check can meet.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._series.statistics import costs
from ...._series.statistics.weighted.grammar import Weighted
from ...._series.statistics.weighted.packing import Coefficients, DoesNotFit, Packing
from ...._support.work.limits import check_memory
from ...._support.work.scheduler import Step, Task
from ..regular.paths import find_quotient, numerator_over
from ..regular.table import Transfer

_STAGE = "the generating function with statistics"


def _transfer(weighted: Weighted, values: list[int]) -> Transfer:
    rules, coefficients = weighted.rules, weighted.at(values)
    rows = [[(*rule.parts, len(rules))[0] for rule in options] for options in rules]
    weights = [
        [coefficients[rule.label] for rule in options] or [0] for options in (*rules, (), ())
    ]
    transfer = Transfer.of_rows([], len(rules), [*rows, []])
    return transfer._replace(weights=np.array([w for row in weights for w in row], object))


def weighted_quotient(weighted: Weighted) -> Task[tuple[list[Coefficients], list[Coefficients]]]:
    """Return the numerator and the denominator by powers of x, without the empty permutation."""
    packing = Packing(weighted.statistics, costs.FIRST_BITS_OF_A_QUOTIENT, costs.FIRST_STRIDE)
    while True:
        _, packed = yield from find_quotient(_transfer(weighted, packing.values))
        try:
            denominator: list[Coefficients] = list(map(packing.unpack, packed))
        except DoesNotFit:
            packing = packing.wider()
            continue
        if (numerator := (yield from proved_numerator(weighted, denominator))) is not None:
            return numerator, denominator
        packing = packing.longer()


def proved_numerator(
    weighted: Weighted, denominator: Sequence[Coefficients]
) -> Task[list[Coefficients] | None]:
    """Return ``None`` unless the denominator annihilates the automaton, as polynomials."""
    plain, heaviest = _transfer(weighted, [1] * weighted.statistics), weighted.heaviest
    # The same steps with absolute values bound all the coefficients, and all the degrees.
    vector, most, degree = plain.unit(object) * 0, 1, 0
    for coefficient in denominator:
        yield Step(_STAGE, 10 + plain.entries // 10)
        vector = plain.times(vector)
        vector[plain.final] += sum(map(abs, coefficient.values()))
        most, degree = max(most, vector.max()), max([degree + heaviest, *map(max, coefficient)])
    packing = Packing(weighted.statistics, most.bit_length() + 5, degree + 1)
    check_memory(plain.entries * packing.bits * packing.stride**packing.variables / 8, _STAGE)
    packed = list(map(packing.pack, denominator))
    numerator = yield from numerator_over(packed, _transfer(weighted, packing.values))
    return None if numerator is None else list(map(packing.unpack, numerator))
