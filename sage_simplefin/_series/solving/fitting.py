"""Solving a component of many unknowns: guess each from its series, and then prove it.

A system has only one solution in power series without a constant term. So elements of a tower
are that solution if they satisfy the equations exactly, and stand for such series.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, Protocol

import numpy as np
from sage.rings.rational_field import QQ

from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from ..._support.work.limits import TooLarge
from ..counting import Counts
from ..expansion import Expansion
from ..grammars.system import Component
from ..guessing.relations import MOST_TERMS, Guess, guess, product
from ..linear import satisfies
from ..rings import IN_X, INTEGRAL, integral
from . import roots
from .polynomials import Polynomial, Y
from .tower import Element, Tower

_FIRST_TERMS = 32
# A false guess costs only time, so a small margin will do.
_SPARE = 12
# An element of the tower also satisfies longer equations, which are slow to factor. Those get
# so many times fewer terms, so that the linear one is found first.
_LAG = 2
# The series of each node modulo a prime, without the power of x that it starts with.
_Table = Callable[[int], dict[int, Array]]


def fit(
    counts: Counts,
    component: Component,
    tower: Tower,
    values: dict[int, Element],
    generating: list[int],
) -> None:
    """Put the values of the unknowns into ``values``, and extend the tower and its nodes."""
    height, terms = len(generating), _FIRST_TERMS
    waiting = list(component.unknowns)
    while terms <= MOST_TERMS // 2:
        try:
            source = OfSystem(counts, terms)
            waiting = Fitter(source, tower, values, generating, waiting, terms).those_left()
            if not waiting and is_solution(counts, component, tower, values, height):
                return
        except roots.Contradiction:
            waiting = []
        if not waiting:
            tower.keep(height)
            del generating[height:]
            waiting = list(component.unknowns)
        terms += terms // 2
    raise TooLarge(
        f"{MOST_TERMS // 2:,} terms do not show the solution of {len(component.unknowns)} "
        "nonlinear equations"
    )


def is_solution(
    counts: Counts, component: Component, tower: Tower, values: dict[int, Element], proved: int
) -> bool:
    """Check a guess. The first ``proved`` generators are known to be the series that they claim."""
    unknowns = [values[node] for node in component.unknowns]
    is_exact = satisfies(counts.system, component, values)
    return is_exact and are_power_series(tower, unknowns, 1, proved)


def are_power_series(
    tower: Tower, elements: list[Element], first: int = 0, proved: int = 0
) -> bool:
    """Tell whether the generators stand for power series, and some elements start at x^``first``.

    By Hensel's lemma, a relation has a root that agrees with the claimed series in all but the
    last v of the terms checked, if its slope there starts at x^v and those are more than 2 v.
    """
    new = tower.extensions[proved:]
    losses = [valuation(tower, extension.slope()) for extension in new]
    lows = [int(element.denominator.valuation()) + first for element in elements]
    terms = 2 * sum(losses) + max([1, *lows])
    return not any(tower.expand(extension.polynomial(), terms) for extension in new) and not any(
        tower.expand(element.numerator, low) for element, low in zip(elements, lows) if low
    )


def valuation(tower: Tower, polynomial: Polynomial) -> int:
    terms = 8
    while not (known := tower.expand(polynomial, terms)):
        terms *= 2
        if terms > MOST_TERMS:
            raise roots.Contradiction
    return int(known.valuation())


class Source(Protocol):
    """Some power series, each of which has a number: its *node*."""

    def first_size(self, node: int) -> int: ...

    def series(self, node: int, size: int) -> list[Any]: ...

    def table(self, nodes: list[int], terms: int) -> _Table: ...


class OfSystem(NamedTuple):
    counts: Counts
    terms: int

    def first_size(self, node: int) -> int:
        size = 1
        while not self.series(node, size)[size]:
            size += 1
            # With signs, a series may be 0.
            if size > self.terms + self.counts.system.size:
                return 0
        return size

    def series(self, node: int, size: int) -> list[Any]:
        return self.counts.series(node, size)

    def table(self, nodes: list[int], terms: int) -> _Table:
        system = self.counts.system
        expansion = Expansion(system, nodes, lambda node: system.sums[node].items())

        def expanded(prime: int) -> dict[int, Array]:
            weights = np.array([[times % prime] for times in expansion.labels])
            table = np.zeros((len(nodes), terms), np.int64)
            for size, column in expansion.columns(weights, prime, terms - 1):
                checkpoint()
                table[:, size] = column[:, 0]
            return dict(zip(nodes, table))

        return cache(expanded)


class Fitter:
    """Guesses from one number of terms. Series are divided by their first power of x."""

    def __init__(
        self,
        source: Source,
        tower: Tower,
        values: dict[int, Element],
        generating: list[int],
        unknowns: list[int],
        terms: int,
    ) -> None:
        self._source, self._tower, self._values = source, tower, values
        self._generating, self._unknowns, self._terms = generating, unknowns, terms
        nodes = [*generating, *unknowns]
        self._shifts = {node: source.first_size(node) for node in nodes}
        self._table = source.table(nodes, terms + max(self._shifts.values(), default=0))

    def those_left(self) -> list[int]:
        left = [node for node in self._unknowns if not self._find(node, 1, self._terms)]
        if not left:
            return left
        terms = self._terms // _LAG if self._generating else self._terms
        dimension = len(self._monomials())
        for degree in range(2, (terms - _SPARE) // dimension // 2):
            if self._find(left[0], degree, terms):
                self._unknowns = left[1:]
                return self.those_left()
            # Equations are about as long in x as in y, or longer.
            if degree * degree * dimension > 2 * terms:
                break
        return left

    def _monomials(self) -> list[list[int]]:
        """Return a basis of the tower over Q(x), as products of nodes."""
        found: list[list[int]] = [[]]
        for node, extension in zip(self._generating, self._tower.extensions):
            found = [lower + [node] * k for k in range(len(extension.relation)) for lower in found]
        return found

    def _find(self, node: int, degree: int, terms: int) -> bool:
        """Look for an equation of a node over the tower, and if there is one, solve it."""
        monomials = self._monomials()

        def rows(prime: int) -> Array:
            def series(factor: int) -> Array:
                return self._table(prime)[factor][self._shifts[factor] :][:terms]

            found: dict[tuple[int, ...], Array] = {(): np.eye(1, terms, dtype=np.int64)[0]}
            for power in range(degree + 1):
                for monomial in monomials:
                    if key := (*monomial, *[node] * power):
                        found[key] = product(found[key[:-1]], series(key[-1]), prime)
            return np.array(list(found.values()))

        found = guess(rows, _SPARE)
        if found is None:
            return False
        polynomial = self._polynomial(found, monomials, node)
        if polynomial.degree(0) < 1:
            return False
        self._values[node] = roots.root(
            self._tower, polynomial, lambda n: IN_X([*map(QQ, self._source.series(node, n - 1))])
        )
        self._generating += [node] * (len(self._tower.extensions) - len(self._generating))
        return True

    def _polynomial(self, found: Guess, monomials: list[list[int]], node: int) -> Polynomial:
        tower, x = self._tower, INTEGRAL.gen()

        def shifted(value: Element, its_node: int) -> Element:
            return tower.element(1, x ** self._shifts[its_node]) * value

        basis: dict[tuple[int, ...], Element] = {(): tower.element(1)}
        for monomial in filter(None, map(tuple, monomials)):
            basis[monomial] = basis[monomial[:-1]] * shifted(
                self._values[monomial[-1]], monomial[-1]
            )
        total, y = tower.element(0), shifted(tower.element(Y), node)
        for start in reversed(range(0, len(found.polynomials), len(basis))):
            total *= y
            for element, coefficients in zip(basis.values(), found.polynomials[start:]):
                total += element * tower.element(integral(coefficients))
        return total.numerator
