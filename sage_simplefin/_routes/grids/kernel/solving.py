"""Guessing what the fusions need at y = 1, and solving the rest. Nothing here is trusted."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ...._series.grammars.rules import Rule
from ...._series.grammars.system import Component, System
from ...._series.linear import cross_out, differences, equations, evaluate, settle, solve_sparse
from ...._series.quotients import Quotient
from ...._series.rings import IN_X, INTEGRAL
from ...._series.solution import Solution
from ...._series.solving import roots
from ...._series.solving.algebra import solution_of
from ...._series.solving.fitting import Fitter, OfSystem
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import Element, Tower
from ...._support.work.limits import TooLarge
from .. import costs
from ..marked_counts import MarkedCounts
from ..marks import MarkedSystem
from .check import is_proof, is_series
from .field import Field


class Proposal(NamedTuple):
    """The arguments of ``is_proof``."""

    system: MarkedSystem
    field: Field
    types: dict[int, Quotient]
    at_one: dict[int, Quotient]


def solve(counts: MarkedCounts) -> Solution:
    """Solve for 1 plus the series of type 0."""
    terms = costs.FIRST_TERMS
    while terms <= costs.MOST_TERMS:
        try:
            proposal = propose(counts, terms)
            if proposal and is_proof(*proposal):
                whole = proposal.types[0].above
                nonempty = proposal.field.lower.element(whole.numerator, whole.denominator)
                return solution_of(nonempty, [1, *map(int, counts.series(0, terms)[1:])])
        except (roots.Contradiction, ZeroDivisionError):
            pass
        terms = costs.more_terms(terms)
    raise TooLarge(f"{costs.MOST_TERMS} terms do not show the values at y = 1")


def propose(counts: MarkedCounts, terms: int) -> Proposal | None:
    """Return ``None`` if more terms are needed."""
    system, tower = counts.system, Tower()
    unmarked = [number for number in range(system.xy) if number not in system.marked]
    components = system.components_below(unmarked)
    nonlinear = [component.unknowns for component in components if component.nonlinear]
    fused = [fusion.fused for fusion in system.fusions]
    cut = [fusion.type for fusion in system.fusions if not fusion.is_marked]
    # Here a marked type stands for its value at y = 1.
    values: dict[int, Element] = {system.x: tower.element(INTEGRAL.gen())}
    generating: list[int] = []

    def is_found(nodes: list[int]) -> bool:
        missing = [node for node in dict.fromkeys(nodes) if node not in values]
        source = OfSystem(counts, terms)
        return not Fitter(source, tower, values, generating, missing, terms).those_left()

    # These have the shortest equations, so they show the field soonest.
    for leader in [*(unknowns[-1] for unknowns in nonlinear), 0]:
        is_found([leader])
    if not is_found([*fused, *cut, *chain(*nonlinear)]):
        return None
    for component in components:
        if component.nonlinear:
            evaluate(system, component, values)
        else:
            settle(system, component, values, tower.arithmetic)
    field = Field(tower)
    types = {number: field.of(values[number]) for number in unmarked}
    at_one = {number: field.of(values[number]) for number in fused}
    return Proposal(system, field, _with_marked(system, field, types, at_one), at_one)


def _with_marked(
    system: MarkedSystem, field: Field, types: dict[int, Quotient], at_one: dict[int, Quotient]
) -> dict[int, Quotient]:
    """Once the values at y = 1 are known, a fusion is a linear equation like any other."""
    x, y, over_z = field.of(INTEGRAL.gen()), field.one + field.z, field.z.inverse()
    rules = [options * (number not in types) for number, options in enumerate(system.rules)]
    values = {**types, system.xy: x * y}

    def given(value: Quotient) -> int:
        values[len(rules)] = value
        rules.append(())
        return len(rules) - 1

    for number, fused, is_marked in system.fusions:
        if is_marked:
            constant = given(-at_one[fused] * y * over_z)
            rules[number] = Rule((), (given(over_z), fused)), Rule((), (constant,))
    opened = System(tuple(rules), given=values)
    values[opened.x] = x
    for component in opened.components_below(range(system.xy)):
        if component.nonlinear:
            _solve_quadratic(opened, component, field, values)
        else:
            settle(opened, component, values, field.arithmetic)
    return {number: values[number] for number in range(system.xy)}


def _solve_quadratic(
    system: System, component: Component, field: Field, values: dict[int, Quotient]
) -> None:
    *variables, last = component.unknowns
    c, b, a = _equation_of_last(system, component, field, values)
    root = _square_root(field, b * b - a * c * 4)
    for sign in (1, -1):
        values[last] = (root * sign - b) * (a * 2).inverse()
        sides = equations(system, component, values, field.one)
        linear = {variable: sides[variable] for variable in variables}
        values.update(solve_sparse(linear, field.arithmetic))
        if all(is_series(field, values[unknown]) for unknown in component.unknowns):
            evaluate(system, component, values)
            return
    raise roots.Contradiction


def _equation_of_last(
    system: System, component: Component, field: Field, values: dict[int, Quotient]
) -> list[Quotient]:
    """Return the three coefficients of an equation for the last unknown alone."""
    last = component.unknowns[-1]
    if component.tangled:
        raise TooLarge("the marked types satisfy several nonlinear equations at once")
    # A variable that no relation binds.
    free = len(field.tower.extensions) + 1
    values[last] = field.of(Polynomial.variable(free))
    rows = differences(system, component, values, field.one)
    cross_out(rows, lambda value: value)
    coefficients = rows[last][None].above.numerator.cancel()[0].coefficients(free)
    if len(coefficients) != 3:
        raise TooLarge(f"a marked type satisfies an equation of degree {len(coefficients) - 1}")
    return list(map(field.of, coefficients))


def _square_root(field: Field, square: Quotient) -> Quotient:
    """Take the squares out first: only then does the radicand begin with a term free of z."""
    tower, outside = field.lower, field.one
    if field.holds_a_root(square.above.numerator):
        raise TooLarge("the marked types need nested square roots")
    while (repeated := _repeated_part(tower, square.above.numerator)).degree(0) > 0:
        while (deeper := _repeated_part(tower, repeated)).degree(0) > 0:
            repeated = deeper
        inverse = field.of(repeated).inverse()
        square, outside = square * inverse * inverse, outside * field.of(repeated)
    radicand = square.above.numerator * square.above.denominator
    in_x = roots.square_part(radicand)
    outside *= field.of(tower.element(in_x, square.above.denominator))
    return outside * _root_of_radicand(field, radicand // in_x**2)


def _repeated_part(tower: Tower, polynomial: Polynomial) -> Polynomial:
    return roots.gcd(tower, polynomial, polynomial.derivative(0))


def _root_of_radicand(field: Field, radicand: Polynomial) -> Quotient:
    terms = 8
    while not (series := field.expand(radicand, terms)):
        terms *= 2
    power, first = series.valuation(), series[series.valuation()]
    if power % 2 or first.degree() or not first[0].is_square():
        raise roots.Contradiction
    lowest = IN_X.gen() ** (power // 2) * first[0].sqrt()
    known = [(Polynomial.of(1), IN_X.one(), Polynomial.of(1))]
    known += [(*root, extension.generator) for root, extension in zip(field.roots, field.upper)]
    for other, its_lowest, generator in known:
        ratio = QQ(lowest.leading_coefficient() / its_lowest.leading_coefficient())
        above, below = ratio.numerator(), ratio.denominator()
        if radicand * below**2 == other * above**2:
            return field.of(field.tower.element(generator * above, below))
    return field.adjoin_root(radicand, lowest)
