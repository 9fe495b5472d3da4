"""The minimal polynomial of a system, by exact elimination, one component at a time."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.arith.misc import gcd

from . import roots
from .counting import Counts
from .system import Component
from .tower import IN_X, UNKNOWNS, Element, Tower, Y, coefficients, degree, to_bivariate
from .work import Report


class Solution(NamedTuple):
    """The irreducible P(x, y), and polynomials with every singularity among their roots.

    P has coprime integer coefficients, and the greatest power of x beside the greatest
    power of y has a positive one.
    """

    minimal_polynomial: Any
    singular: list[Any]


def solve(counts: Counts, constant: int, report: Report) -> Solution:
    """Solve for ``constant`` plus the series of type 0."""
    system, tower = counts.system, Tower()
    values = {system.x: tower.element(IN_X.gen())}
    for component in system.components():
        report("algebra", 100 * len(component.nodes))
        if component.unknowns:
            _solve_component(component, counts, tower, values)
        for node in component.nodes:
            if node not in component.unknowns:
                values[node] = system.evaluate(node, values, tower.element(0))
    polynomial = roots.minimal_polynomial(
        tower,
        values[0] + tower.element(constant),
        lambda terms: constant + IN_X(counts.series(0, terms - 1)),
    )
    poles = coefficients(polynomial, Y)[-1].constant_coefficient()
    branch_points = tower.branch_points() if degree(polynomial, Y) > 1 else []
    result = to_bivariate(polynomial)
    scale = poles.leading_coefficient().sign() / gcd(result.coefficients())
    return Solution(result * scale, [poles, *branch_points])


def _solve_component(
    component: Component, counts: Counts, tower: Tower, values: dict[int, Element]
) -> None:
    """Put the values of the unknowns of a component into ``values``."""
    variables = dict(zip(component.unknowns, UNKNOWNS))
    last = component.unknowns[-1]
    if component.nonlinear:
        variables[last] = Y
    values.update({node: tower.element(variable) for node, variable in variables.items()})
    equations = {}
    for node in component.nodes:
        value = counts.system.evaluate(node, values, tower.element(0))
        if node in variables:
            equations[node] = value.denominator * variables[node] - value.numerator
        else:
            values[node] = value

    # No pivot vanishes: up to a denominator, each is a series with constant term 1.
    pivots = []
    for node in component.unknowns[: -1 if component.nonlinear else None]:
        variable, equation = variables[node], equations.pop(node)
        offset, slope = coefficients(equation, variable)
        pivots.append((node, slope, offset))
        for other, rest in equations.items():
            if degree(rest, variable) > 0:
                equations[other] = tower.reduce(
                    rest * slope - equation * coefficients(rest, variable)[1]
                )

    solved = {}
    if component.nonlinear:
        solved[Y] = values[last] = roots.root(
            tower, equations[last], lambda terms: IN_X(counts.series(last, terms - 1))
        )
    for node, slope, offset in reversed(pivots):
        solved[variables[node]] = values[node] = tower.divide(
            tower.substitute(-offset, solved), tower.substitute(slope, solved)
        )
