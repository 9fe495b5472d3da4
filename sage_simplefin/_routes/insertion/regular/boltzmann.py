"""Words of an automaton of about a given length, by Boltzmann sampling."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...._series.sampling.boltzmann import TUNING, Sampler, tune
from ...._series.sampling.branching import Option
from ...._support.work.scheduler import Step, Task
from ..words import decode
from .paths import Paths, Quotient


def automaton_sampler(paths: Paths, radius: Fraction, size: int) -> Task[Sampler]:
    """``radius`` is a close lower bound on the radius of convergence."""
    quotient = yield from paths.quotient.finish()

    def series(point: Fraction) -> Fraction | None:
        numerator, denominator = (_evaluate(polynomial, point) for polynomial in quotient)
        return numerator / denominator if point < radius and denominator else None

    point = yield from tune(series, size, 20 * len(quotient.denominator))
    values = yield from _state_values(paths, quotient, point)
    direction, moves, final = paths.table
    options, letters = [Option(final, 1.0, 0, ())], [0]
    for state, row in enumerate(moves):
        for letter, target in row.items():
            options.append(Option(state, values[target] / values[state], 1, (target,)))
            letters.append(letter)
    return Sampler(
        options, [0] * len(moves), lambda tree: decode([letters[n] for n in tree[:-1]], direction)
    )


def _evaluate(polynomial: list[int], point: Fraction) -> Fraction:
    total = Fraction(0)
    for coefficient in reversed(polynomial):
        total = total * point + coefficient
    return total


def _state_values(paths: Paths, quotient: Quotient, point: Fraction) -> Task[list[int]]:
    """Return integers in exact proportion to the series of the states at a point."""
    transfer = paths.transfer
    # The coefficients of their numerators over the common denominator, one power at a time.
    vector, total = np.zeros((2, len(transfer.starts)), object)
    power = 1
    for coefficient in quotient.denominator[:-1]:
        yield Step(TUNING, transfer.entries // 10 + len(vector))
        vector = transfer.times(vector)
        vector[transfer.final] += coefficient
        total, power = total * point.denominator + vector * power, power * point.numerator
    return [total[merged] for merged in transfer.merged]
