"""Guessing which element of a tower a power series in x is. The tower grows as it must."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Protocol

import numpy as np

from ...._series.counting import Counts
from ...._series.rings import IN_X
from ...._series.solution import value_and_slope
from ...._series.solving.fitting import Fitter, OfSystem, valuation
from ...._series.solving.roots import Contradiction
from ...._series.solving.tower import Element, Series, Tower
from ...._support.permutations.batches import Array
from ...._support.work.limits import TooLarge
from .. import costs
from .field import Field

# Series begin at different powers of x. With these to spare, one table mostly serves them all.
_SPARE_TERMS = 8


class ModularCounts(Protocol):
    def residues(self, nodes: Sequence[int], prime: int, last: int) -> dict[int, Array]: ...


class Finder:
    """It is the ``Source`` of its ``Fitter``. A node is a type, or negative for any other series."""

    def __init__(self, field: Field, counts: Any, terms: int) -> None:
        """No guess rests on fewer than that many ``terms``."""
        self._field, self._counts, self._least = field, counts, terms
        self._values: dict[int, Element] = {}
        self._generating: list[int] = []
        self._exact: dict[int, Series] = {}
        self._wanted: list[int] = []
        self._residues: dict[int, dict[int, Array]] = {}
        self._counted = 0

    def types(self, numbers: Sequence[int], leaders: Sequence[int]) -> list[Element]:
        """Return their series at y = 1. The ``leaders`` are tried first, each by itself."""
        self._wanted, self._counted = [*leaders, *numbers], 0
        self._find([*([leader] for leader in leaders), numbers])
        return [self._values[number] for number in numbers]

    def elements(self, series: Sequence[Series]) -> list[Element]:
        nodes = [-1 - len(self._exact) - k for k in range(len(series))]
        self._exact.update(zip(nodes, series))
        self._find([nodes])
        return [self._values[node] for node in nodes]

    def _find(self, groups: Sequence[Sequence[int]]) -> None:
        tower, terms = self._field.lower, self._least
        while terms <= costs.MOST_TERMS:
            for group in groups:
                height = len(tower.extensions)
                if missing := [node for node in dict.fromkeys(group) if node not in self._values]:
                    Fitter(self, tower, self._values, self._generating, missing, terms).those_left()
                for index in range(height, len(tower.extensions)):
                    tower.series[index] = by_newton(tower, index)
                    node = self._generating[index]
                    self._exact[node] = series_of(self._values[node])
            if all(node in self._values for node in groups[-1]):
                self._field.follow_lower()
                return
            terms = costs.more_terms(terms)
        raise TooLarge(f"{costs.MOST_TERMS} terms do not show the values at y = 1")

    def first_size(self, node: int) -> int:
        if node not in self._exact:
            return OfSystem(self._counts, self._least).first_size(node)
        first = self._exact[node](self._least)
        return int(first.valuation()) if first else 0

    def series(self, node: int, size: int) -> list[Any]:
        if node not in self._exact:
            return list(self._counts.series(node, size))
        return list(self._exact[node](size + 1).padded_list(size + 1))

    def table(self, nodes: list[int], terms: int) -> Callable[[int], dict[int, Array]]:
        exact = {node: self._exact[node](terms) for node in nodes if node in self._exact}
        is_counted = len(exact) < len(set(nodes))
        if is_counted and terms > self._counted:
            self._counted, self._residues = terms + _SPARE_TERMS, {}

        def reduced(prime: int) -> dict[int, Array]:
            if is_counted and prime not in self._residues:
                self._residues[prime] = self._counts.residues(self._wanted, prime, self._counted)
            found = {node: _reduced(series, terms, prime) for node, series in exact.items()}
            return {**self._residues.get(prime, {}), **found}

        return cache(reduced)


def _reduced(series: Any, terms: int, prime: int) -> Array:
    over = pow(int(series.denominator()), prime - 2, prime)
    return np.array([int(c % prime) for c in series.numerator().padded_list(terms)]) * over % prime


def series_of(element: Element) -> Series:
    def series(terms: int) -> Any:
        shift = int(element.denominator.valuation())
        above = element.tower.expand(element.numerator, terms + shift) >> shift
        inverse = IN_X(element.denominator >> shift).inverse_series_trunc(terms)
        return above.multiplication_trunc(inverse, terms)

    return series


def by_newton(tower: Tower, index: int) -> Series:
    """Continue the series of a generator from its relation, which is far quicker than counting."""
    extension = tower.extensions[index]
    loss = valuation(tower, extension.slope())
    known = loss + _SPARE_TERMS
    found = tower.series[index](known)
    coefficients = extension.polynomial().coefficients(extension.variable)

    def series(terms: int) -> Any:
        nonlocal found, known
        while known < terms:
            reach = min(terms, 2 * known - loss)
            rows = [tower.expand(coefficient, reach + loss) for coefficient in coefficients]
            value, slope = value_and_slope(rows, found, reach + loss)
            # So no term that was handed out ever changes.
            if value.valuation() < known + loss or slope.valuation() != loss:
                raise Contradiction
            inverse = (slope >> loss).inverse_series_trunc(reach)
            found, known = found - (value >> loss).multiplication_trunc(inverse, reach), reach
        return found.truncate(terms)

    return series
