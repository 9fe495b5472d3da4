"""Solving a system with a mark, one stratum at a time. Nothing here is trusted.

A *stratum* is a set of nodes that depend on one another, also through their values at y = 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from ...._series.counting import Counts
from ...._series.grammars.graphs import strong_components
from ...._series.grammars.system import Component
from ...._series.linear import Arithmetic, evaluate, settle
from ...._series.quotients import Quotient
from ...._series.solution import Solution
from ...._series.solving import roots
from ...._series.solving.algebra import solution_of
from ...._series.solving.polynomials import Polynomial, Y
from ...._series.solving.tower import Tower
from ...._support.work.limits import TooLarge
from .. import costs
from ..marks import MarkedSystem
from .check import is_proof
from .field import FIRST_FREE, Field
from .finding import Finder
from .nonlinear import solve_nonlinear
from .opening import Opened
from .small_roots import SmallRoots, solve_linear


class Proposal(NamedTuple):
    """The arguments of ``is_proof``."""

    system: MarkedSystem
    field: Field
    types: dict[int, Quotient]
    at_one: dict[int, Quotient]


def solve(counts: Counts) -> Solution:
    """Solve for 1 plus the series of type 0."""
    proposal, terms = proved(counts), costs.FIRST_TERMS
    whole = proposal.types[0].above
    nonempty = proposal.field.lower.element(whole.numerator, whole.denominator)
    while terms <= costs.MOST_TERMS:
        with suppress(roots.Contradiction):
            return solution_of(nonempty, [1, *map(int, counts.series(0, terms)[1:])])
        terms = costs.more_terms(terms)
    raise TooLarge(f"{costs.MOST_TERMS} terms do not single out the root of the polynomial")


def proved(counts: Counts) -> Proposal:
    """Return the exact series of every type."""
    for terms, by_kernels in ((costs.FIRST_TERMS, True), (costs.CAUTIOUS_TERMS, False)):
        with suppress(roots.Contradiction, ZeroDivisionError):
            if is_proof(*(proposal := propose(counts, terms, by_kernels))):
                return proposal
    raise TooLarge("the kernel method found no solution that passes its check")


def propose(counts: Counts, terms: int, by_kernels: bool = True) -> Proposal:
    """No guess rests on fewer than that many ``terms``."""
    return _Solver(counts, terms, by_kernels).proposal()


class _Solver:
    def __init__(self, counts: Counts, terms: int, by_kernels: bool) -> None:
        system, field = counts.system, Field(Tower())
        assert isinstance(system, MarkedSystem)
        self._system, self._field, self._finder = system, field, Finder(field, counts, terms)
        self._opened, self._uses_kernels = Opened(system, field), by_kernels
        self._values, self._constants = self._opened.values, self._opened.constants
        self._small: dict[Polynomial, SmallRoots] = {}

    def proposal(self) -> Proposal:
        opened, values = self._opened.system, self._values
        wanted = [*self._system.types, *self._constants.values()]
        components = opened.components_below(wanted)
        uses = {node: opened.inputs(node) for node in opened.needed_for(wanted)}
        uses.update({constant: [node] for constant, node in self._constants.items()})
        for stratum in map(set, strong_components(uses)):
            self._solve(stratum, [each for each in components if each.nodes[0] in stratum])
        types = {number: values[number] for number in self._system.types}
        at_one = {f: values[self._opened.at_one[f]] for _, f, _ in self._system.fusions}
        return Proposal(self._system, self._field, types, at_one)

    def _solve(self, stratum: set[int], components: list[Component]) -> None:
        constants = sorted(stratum.intersection(self._constants))
        products = [pair for node in stratum if (pair := self._opened.system.products.get(node))]
        if any(map(stratum.issuperset, products)) or (constants and not self._uses_kernels):
            self._guess(constants, components, 0 in stratum)
        elif constants:
            self._by_kernels(constants, components)
        for component in components:
            self._settle(component)

    def _is_marked(self, component: Component) -> bool:
        return component.unknowns[-1] in self._opened.marked

    def _guess(self, constants: list[int], components: list[Component], has_class: bool) -> None:
        """Fit the constants, and what no linear equation gives, to their counts."""
        nonlinear = [c.unknowns for c in components if c.nonlinear and not self._is_marked(c)]
        nodes = [*constants, *chain(*nonlinear)]
        # These have the shortest equations, so they show the field soonest.
        leaders = [unknowns[-1] for unknowns in nonlinear] + [0] * has_class
        counted = [self._opened.counted.get(node, node) for node in nodes]
        found = self._finder.types(counted, leaders)
        self._values.update(zip(nodes, map(self._field.of, found)))

    def _by_kernels(self, constants: list[int], components: list[Component]) -> None:
        """Solve with a letter for each constant. Then no pole may be left, which fixes them."""
        field, values, over_z = self._field, self._values, self._field.z.inverse()
        letters = range(FIRST_FREE, FIRST_FREE + len(constants))
        values.update({c: field.of(Polynomial.variable(k)) for c, k in zip(constants, letters)})
        kernels = [(self._settle(component), component) for component in components]

        def conditions() -> Iterator[Polynomial]:
            for constant in constants:
                difference = values[self._constants[constant]] - values[constant]
                yield from self._small_roots(Y).conditions(difference * over_z)
            for kernel, component in kernels:
                for small in map(self._small_roots, _parts(field, kernel)):
                    for node in component.unknowns if small.count else ():
                        yield from small.conditions(values[node])

        found = solve_linear(field.lower, conditions(), letters)
        values.update(zip(constants, map(field.of, found)))

    def _small_roots(self, kernel: Polynomial) -> SmallRoots:
        if kernel not in self._small:
            self._small[kernel] = SmallRoots(self._field, self._finder, kernel)
        return self._small[kernel]

    def _settle(self, component: Component) -> Quotient:
        """Find the values of its nodes. If it is linear, return its determinant: its kernel."""
        system, field, kernel = self._opened.system, self._field, self._field.one

        def star(gain: Quotient) -> Quotient:
            nonlocal kernel
            kernel *= field.one - gain
            return (field.one - gain).inverse()

        if not component.nonlinear:
            settle(system, component, self._values, Arithmetic(field.one, star))
        elif self._is_marked(component):
            solve_nonlinear(system, component, field, self._values)
        else:
            evaluate(system, component, self._values)
        return kernel


def _parts(field: Field, kernel: Quotient) -> list[Polynomial]:
    """Split it by the factors of its norm. The roots of each part have shorter equations."""
    whole = kernel.above.numerator
    if field.holds_a_root(whole):
        return [whole]
    through_origin = (f for f in field.inverse(kernel.above).below if not f.constant()[0])
    return [roots.gcd(field.lower, whole, factor) for factor in through_origin]
