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
from ...._series.grammars.rules import Rule
from ...._series.grammars.system import Component, System
from ...._series.linear import Arithmetic, evaluate, settle
from ...._series.quotients import Quotient
from ...._series.rings import INTEGRAL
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
    for terms in (costs.FIRST_TERMS, costs.CAUTIOUS_TERMS):
        with suppress(roots.Contradiction, ZeroDivisionError):
            if is_proof(*(proposal := propose(counts, terms))):
                return proposal
    raise TooLarge("the kernel method found no solution that passes its check")


def propose(counts: Counts, terms: int) -> Proposal:
    """No guess rests on fewer than that many ``terms``."""
    return _Solver(counts, terms).proposal()


class _Solver:
    """The *constants* are what is free of y, but comes from a marked type. Once they have values, a
    fusion is a linear equation like any other.
    """

    def __init__(self, counts: Counts, terms: int) -> None:
        system, field = counts.system, Field(Tower())
        assert isinstance(system, MarkedSystem)
        self._system, self._field, self._finder = system, field, Finder(field, counts, terms)
        self._x, self._y = field.of(INTEGRAL.gen()), field.one + field.z
        self._over_z = field.z.inverse()
        self._small: dict[Polynomial, SmallRoots] = {}
        self._values = {number: field.scalar(its) for number, its in system.scalars.items()}
        self._values[system.xy] = self._x * self._y
        rules = list(system.rules)

        def new(value: Quotient | None = None) -> int:
            rules.append(())
            if value:
                self._values[len(rules) - 1] = value
            return len(rules) - 1

        # For a marked type, the constant that is its value at y = 1.
        self._at_one = {marked: number for number, marked in system.at_one.items()}
        # For each constant, the node that has that value at y = 1.
        self._constants = {number: marked for marked, number in self._at_one.items()}
        for number, marked in system.at_one.items():
            if number not in self._constants:
                rules[number] = (Rule((), (self._at_one[marked],)),)
        # The types of the system whose counts the constants have.
        self._counted = dict(self._constants)
        first, second = new(self._over_z), new(-self._y * self._over_z)
        for number, fused, is_marked in system.fusions:
            if fused not in self._at_one:
                constant = self._at_one[fused] = new()
                self._constants[constant] = self._counted[constant] = fused
            cut = number if is_marked else new()
            rules[cut] = Rule((), (first, fused)), Rule((), (second, self._at_one[fused]))
            if not is_marked:
                self._constants[number], self._counted[number] = cut, number
        self._opened = System(tuple(rules), given=[*self._values, *self._constants])
        self._values[self._opened.x] = self._x

    def proposal(self) -> Proposal:
        opened, values = self._opened, self._values
        wanted = [*self._system.types, *self._constants.values()]
        components = opened.components_below(wanted)
        uses = {node: opened.inputs(node) for node in opened.needed_for(wanted)}
        uses.update({constant: [node] for constant, node in self._constants.items()})
        for stratum in map(set, strong_components(uses)):
            self._solve(stratum, [each for each in components if each.nodes[0] in stratum])
        types = {number: values[number] for number in self._system.types}
        at_one = {fused: values[self._at_one[fused]] for _, fused, _ in self._system.fusions}
        return Proposal(self._system, self._field, types, at_one)

    def _solve(self, stratum: set[int], components: list[Component]) -> None:
        constants = sorted(stratum.intersection(self._constants))
        products = [self._opened.products[n] for n in stratum if n in self._opened.products]
        if any(map(stratum.issuperset, products)):
            self._guess(constants, components, 0 in stratum)
        elif constants:
            self._by_kernels(constants, components)
        for component in components:
            self._settle(component)

    def _is_marked(self, component: Component) -> bool:
        return component.unknowns[-1] in self._system.marked

    def _guess(self, constants: list[int], components: list[Component], has_class: bool) -> None:
        """For a stratum that is not linear."""
        nonlinear = [c.unknowns for c in components if c.nonlinear and not self._is_marked(c)]
        nodes = [*constants, *chain(*nonlinear)]
        # These have the shortest equations, so they show the field soonest.
        leaders = [unknowns[-1] for unknowns in nonlinear] + [0] * has_class
        found = self._finder.types([self._counted.get(node, node) for node in nodes], leaders)
        self._values.update(zip(nodes, map(self._field.of, found)))

    def _by_kernels(self, constants: list[int], components: list[Component]) -> None:
        """Solve with a letter for each constant. Then no pole may be left, which fixes them."""
        field, values = self._field, self._values
        letters = range(FIRST_FREE, FIRST_FREE + len(constants))
        values.update({c: field.of(Polynomial.variable(k)) for c, k in zip(constants, letters)})
        kernels = [(self._settle(component), component) for component in components]

        def conditions() -> Iterator[Polynomial]:
            for constant in constants:
                difference = values[self._constants[constant]] - values[constant]
                yield from self._small_roots(Y).conditions(difference * self._over_z)
            for kernel, component in kernels:
                if not field.is_free_of_z(kernel):
                    small = self._small_roots(kernel.above.numerator)
                    for node in component.unknowns if small.count else ():
                        yield from small.conditions(values[node])

        values.update(
            zip(constants, map(field.of, solve_linear(field.lower, conditions(), letters)))
        )

    def _small_roots(self, kernel: Polynomial) -> SmallRoots:
        if kernel not in self._small:
            self._small[kernel] = SmallRoots(self._field, self._finder, kernel)
        return self._small[kernel]

    def _settle(self, component: Component) -> Quotient:
        """Find the values of its nodes. If it is linear, return its determinant: its kernel."""
        field, kernel = self._field, self._field.one

        def star(gain: Quotient) -> Quotient:
            nonlocal kernel
            kernel *= field.one - gain
            return (field.one - gain).inverse()

        if not component.nonlinear:
            settle(self._opened, component, self._values, Arithmetic(field.one, star))
        elif self._is_marked(component):
            solve_nonlinear(self._opened, component, field, self._values)
        else:
            evaluate(self._opened, component, self._values)
        return kernel
