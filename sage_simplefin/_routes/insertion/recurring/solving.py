"""Solving the equations of the states in a box, given a recurrence. This proves nothing yet."""

from __future__ import annotations

from collections import Counter

from ...._series.grammars.graphs import strong_components
from ...._series.linear import Form, solve_sparse
from ...._series.rings import INTEGRAL
from ...._series.solving.tower import Element
from ..counters.cores import Cores, Counted
from ..words import gain_of
from .extension import Extension


class BoxSystem:
    """The states with one fingerprint share an unknown, and the equation of the narrowest.

    Unknown 0 is the series 1 of the end. A state outside the box has an unknown too.
    """

    def __init__(self, cores: Cores, order: int, fingerprints: dict[Counted, int]) -> None:
        narrowest: dict[int, Counted] = {}
        for state in sorted(fingerprints, key=lambda state: state.slots):
            narrowest.setdefault(fingerprints[state], state)
        numbers = {fingerprint: number for number, fingerprint in enumerate(narrowest)}
        self.unknown_of = {state: numbers[found] for state, found in fingerprints.items()}
        # For an unknown outside the box, those that the recurrence combines.
        self.earlier: dict[int, tuple[int, ...]] = {}

        def combine(earlier: tuple[int, ...]) -> int:
            self.earlier[number := len(numbers) + len(self.earlier)] = earlier
            return number

        unknown_of = Extension(self.unknown_of, order, combine)
        # For the others, how many moves lead to each unknown with each power of x.
        self.moves = [
            Counter((unknown_of[m.target], 1 + gain_of(m.letter)) for _, m in cores.moves(state))
            for state in narrowest.values()
        ]

    def solve(self, lower: list[Element]) -> dict[Counted, Element]:
        """Take the coefficients of χ but the last, and return the values of the box."""
        tower = lower[0].tower
        weights = [-coefficient for coefficient in lower]
        terms = {
            unknown: [
                (u, tower.element(k * INTEGRAL.gen() ** power)) for (u, power), k in row.items()
            ]
            for unknown, row in enumerate(self.moves)
        }
        terms |= {
            unknown: [(u, weight) for u, weight in zip(earlier, weights) if weight]
            for unknown, earlier in self.earlier.items()
        }
        values = {0: tower.element(1)}
        for group in strong_components({u: [t for t, _ in row] for u, row in terms.items()}):
            if group != [0]:
                sides: dict[int, Form] = {unknown: {} for unknown in group}
                for unknown, side in sides.items():
                    known = [(w, values[u]) for u, w in terms[unknown] if u in values]
                    side[None] = tower.sum_of_products(known)
                    for used, weight in terms[unknown]:
                        if used in sides:
                            side[used] = side[used] + weight if used in side else weight
                values |= solve_sparse(sides, tower.arithmetic)
        return {state: values[unknown] for state, unknown in self.unknown_of.items()}
