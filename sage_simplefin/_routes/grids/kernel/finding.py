"""Guessing which element of a tower a power series in x is. The tower grows as it must."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from ...._series.rings import IN_X
from ...._series.solving.branches import reduced
from ...._series.solving.fitting import Fitter, OfSystem, valuation
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import Element, Series
from ...._support.permutations.batches import Array
from ...._support.work.limits import TooLarge
from .. import costs
from . import newton
from .field import Field

# Series begin at different powers of x. With these to spare, one table mostly serves them all.
_SPARE_TERMS = 8


class Finder:
    """It is the ``Source`` of its ``Fitter``. A node is a type, or negative for another series."""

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
        generators = [extension.generator for extension in self._field.lower.extensions]
        self._find([*([leader] for leader in leaders), numbers], generators)
        return [self._values[number] for number in numbers]

    def elements(self, series: Sequence[Series], over: Sequence[Polynomial]) -> list[Element]:
        """They are roots of equations in the generators that some polynomials hold."""
        nodes = list(map(self._new_node, series))
        self._find([nodes], over)
        return [self._values[node] for node in nodes]

    def _new_node(self, series: Series) -> int:
        node = -1 - len(self._exact)
        self._exact[node] = series
        return node

    def _find(self, groups: Sequence[Sequence[int]], over: Sequence[Polynomial]) -> None:
        tower, terms = self._field.lower, self._least
        # Those that were adjoined by others.
        for index in range(len(self._generating), len(tower.extensions)):
            node = self._new_node(tower.series[index])
            self._values[node] = tower.element(tower.extensions[index].generator)
            self._generating.append(node)
        height = len(tower.extensions)
        held = [
            node
            for node, extension in zip(self._generating, tower.extensions)
            if any(polynomial.degree(extension.variable) > 0 for polynomial in over)
        ]
        while terms <= costs.MOST_TERMS:
            for group in groups:
                self._fit(group, terms, None)
                # Over a part of the tower, an equation takes far fewer terms.
                if len(held) < height:
                    self._fit(group, terms, [*held, *self._generating[height:]])
            if all(node in self._values for node in groups[-1]):
                self._field.follow_lower()
                return
            terms = costs.more_terms(terms)
        raise TooLarge(f"{costs.MOST_TERMS:,} terms do not show the values at y = 1")

    def _fit(self, nodes: Sequence[int], terms: int, inputs: list[int] | None) -> None:
        tower, values, height = self._field.lower, self._values, len(self._generating)
        if missing := [node for node in dict.fromkeys(nodes) if node not in values]:
            Fitter(self, tower, values, self._generating, missing, terms, inputs).those_left()
        for index in range(height, len(self._generating)):
            self._continue(index)

    def _continue(self, index: int) -> None:
        """From now on, the series of a new generator comes quickly, from its relation."""
        tower, node = self._field.lower, self._generating[index]
        extension = tower.extensions[index]
        loss = valuation(tower, extension.slope())
        beginning = newton.Beginning(tower.series[index](loss + 1), loss)
        tower.series[index] = newton.continued(
            extension, beginning, tower.expand, newton.by_inverse
        )
        self._exact[node] = series_of(self._values[node])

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

        def residues(prime: int) -> dict[int, Array]:
            if is_counted and prime not in self._residues:
                self._residues[prime] = self._counts.residues(self._wanted, prime, self._counted)
            found = {node: reduced(series, prime, terms) for node, series in exact.items()}
            return {**self._residues.get(prime, {}), **found}

        return cache(residues)


def series_of(element: Element) -> Series:
    def series(terms: int) -> Any:
        shift = int(element.denominator.valuation())
        above = element.tower.expand(element.numerator, terms + shift) >> shift
        return newton.by_inverse(above, IN_X(element.denominator >> shift), terms)

    return series
