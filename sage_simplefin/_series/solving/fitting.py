"""Solving a component of many unknowns: guess each from its series, and then prove it.

A system has only one solution in power series without a constant term. So elements of a tower
are that solution if they satisfy the equations exactly, and stand for such series.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any, NamedTuple, Protocol

import numpy as np
from sage.rings.rational_field import QQ

from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from ..._support.work.limits import TooLarge
from ..counting import Counts
from ..expansion import Expansion
from ..grammars.system import Component
from ..guessing.relations import MOST_TERMS, guess, product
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
# In a smaller field, dividing takes no time.
_LEAST_SHARED = 6
# A product of nodes.
_Monomial = tuple[int, ...]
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
    first, waiting = component.unknowns[0], list(component.unknowns)
    inputs = {used for node in component.nodes for used in counts.system.inputs(node)}
    inputs.difference_update(component.nodes)

    def left_of(unknowns: list[int]) -> list[int]:
        known = [*inputs, *(node for node in component.unknowns if node not in waiting)]
        source = OfSystem(counts, terms)
        return Fitter(source, tower, values, generating, unknowns, terms, known).those_left()

    while terms <= MOST_TERMS // 2:
        try:
            # Until the first is found, the tower is seldom high enough for the others.
            if first in waiting and not left_of([first]):
                waiting.remove(first)
            if waiting and first not in waiting:
                waiting = left_of(waiting)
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


class _Divisor(NamedTuple):
    """A sum of monomials, each times a polynomial in x."""

    polynomials: list[list[int]]
    value: Element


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
        inputs: Collection[int] | None = None,
    ) -> None:
        """If the unknowns depend only on some ``inputs``, only the generators in those are used."""
        self._source, self._tower, self._values = source, tower, values
        self._generating, self._unknowns, self._terms = generating, unknowns, terms
        nodes = [*generating, *unknowns]
        self._shifts = {node: source.first_size(node) for node in nodes}
        self._table = source.table(nodes, terms + max(self._shifts.values(), default=0))
        # The numbers of those extensions.
        self._used = set(range(len(generating)) if inputs is None else ())
        for node in inputs or ():
            self._use(node)
        self._basis: dict[_Monomial, Element] = {(): tower.element(1)}
        self._divisor: _Divisor | None = None

    def those_left(self) -> list[int]:
        left = [node for node in self._unknowns if not self._find_in_tower(node)]
        if not left:
            return left
        terms = self._terms // _LAG if self._used else self._terms
        dimension = len(self._monomials())
        for degree in range(2, (terms - _SPARE) // dimension // 2):
            if self._find_root(left[0], degree, terms):
                self._unknowns = left[1:]
                return self.those_left()
            # Equations are about as long in x as in y, or longer.
            if degree * degree * dimension > 2 * terms:
                break
        return left

    def _use(self, node: int) -> None:
        """Note the extensions that are needed for the value of a node."""
        pending = [self._values[node].numerator] if self._values[node] else []
        while pending:
            polynomial = pending.pop()
            for index, extension in enumerate(self._tower.extensions):
                if index not in self._used and polynomial.degree(extension.variable) > 0:
                    self._used.add(index)
                    pending += extension.relation
                    pending.append(self._values[self._generating[index]].numerator)

    def _monomials(self) -> list[_Monomial]:
        """Return a basis over Q(x) of the part of the tower that is used."""
        found: list[_Monomial] = [()]
        for index in sorted(self._used):
            node, degree = self._generating[index], len(self._tower.extensions[index].relation)
            found = [lower + (node,) * k for k in range(degree) for lower in found]
        return found

    def _rows(self, monomials: list[_Monomial], terms: int, prime: int) -> Array:
        """Each monomial but the first is an earlier one times its last node."""
        found = {monomials[0]: np.eye(1, terms, dtype=np.int64)[0]}
        for key in monomials[1:]:
            found[key] = product(found[key[:-1]], self._series(key[-1], terms, prime), prime)
        return np.array(list(found.values()))

    def _series(self, node: int, terms: int, prime: int) -> Array:
        return self._table(prime)[node][self._shifts[node] :][:terms]

    def _equation(self, node: int, degree: int, terms: int) -> list[list[list[int]]] | None:
        """Guess the coefficient of each power of a node, as a polynomial for each monomial."""
        monomials = self._monomials()
        keys = [monomial + (node,) * k for k in range(degree + 1) for monomial in monomials]
        if (found := guess(partial(self._rows, keys, terms), _SPARE)) is None:
            return None
        step = len(monomials)
        return [found.polynomials[start : start + step] for start in range(0, len(keys), step)]

    def _find_in_tower(self, node: int) -> bool:
        """Write a node as a quotient. Dividing is slow, and one divisor mostly serves all nodes."""
        if self._divisor and self._find_over(self._divisor, node):
            return True
        above, below = self._equation(node, 1, self._terms) or ([], [])
        if not (denominator := self._element(below)):
            return False
        numerator = -self._element(above) * self._power_of_x(node)
        self._values[node] = self._tower.divide(numerator, denominator)
        if len(denominator.numerator.terms) >= _LEAST_SHARED:
            self._divisor = _Divisor(below, denominator)
        return True

    def _find_over(self, divisor: _Divisor, node: int) -> bool:
        def rows(prime: int) -> Array:
            basis = self._rows(self._monomials(), self._terms, prime)
            factors = (np.array([c % prime for c in p] or [0]) for p in divisor.polynomials)
            below = sum(product(row, factor, prime) for row, factor in zip(basis, factors)) % prime
            return np.vstack([basis, product(below, self._series(node, self._terms, prime), prime)])

        if (found := guess(rows, _SPARE)) is None or not any(found.polynomials[-1]):
            return False
        *above, below = found.polynomials
        scale = self._tower.element(-1, integral(below)) * self._power_of_x(node)
        self._values[node] = self._tower.divide(self._element(above) * scale, divisor.value)
        return True

    def _find_root(self, node: int, degree: int, terms: int) -> bool:
        """Look for an equation of a node over the tower, and if there is one, solve it."""
        tower = self._tower
        total, y = tower.element(0), self._shifted(tower.element(Y), node)
        for coefficient in reversed(self._equation(node, degree, terms) or ()):
            total = total * y + self._element(coefficient)
        if total.numerator.degree(0) < 1:
            return False
        self._values[node] = roots.root(
            tower, total.numerator, lambda n: IN_X([*map(QQ, self._source.series(node, n - 1))])
        )
        self._generating += [node] * (len(tower.extensions) - len(self._generating))
        self._use(node)
        self._divisor = None
        return True

    def _power_of_x(self, node: int) -> Element:
        return self._tower.element(INTEGRAL.gen() ** self._shifts[node])

    def _shifted(self, value: Element, node: int) -> Element:
        return self._tower.element(1, INTEGRAL.gen() ** self._shifts[node]) * value

    def _element(self, polynomials: list[list[int]]) -> Element:
        """Return the sum of the monomials, each times its polynomial in x."""
        tower, basis, pairs = self._tower, self._basis, []
        for key, coefficients in zip(self._monomials(), polynomials):
            if key not in basis:
                basis[key] = basis[key[:-1]] * self._shifted(self._values[key[-1]], key[-1])
            pairs.append((basis[key], tower.element(integral(coefficients))))
        return tower.sum_of_products(pairs)
