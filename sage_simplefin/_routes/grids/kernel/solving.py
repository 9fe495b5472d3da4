"""Guessing what the fusions need at y = 1, and solving the rest. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ...._series.counting import Counts
from ...._series.grammars.rules import Rule
from ...._series.grammars.system import Component, System
from ...._series.linear import cross_out, differences, equations, evaluate, settle, solve_sparse
from ...._series.quotients import Quotient
from ...._series.rings import IN_X, INTEGRAL
from ...._series.solution import Solution
from ...._series.solving import roots
from ...._series.solving.algebra import solution_of
from ...._series.solving.fitting import Fitter, OfSystem
from ...._series.solving.polynomials import Polynomial, Y
from ...._series.solving.tower import Element, Tower
from ...._support.permutations.batches import Array
from ...._support.work.limits import TooLarge
from .. import costs
from ..marks import MarkedSystem
from .check import is_proof, is_series
from .field import Field


class Proposal(NamedTuple):
    """The arguments of ``is_proof``."""

    system: MarkedSystem
    field: Field
    types: dict[int, Quotient]
    at_one: dict[int, Quotient]


class _AtOne:
    """The series at y = 1, for the ``Fitter``. Many terms are counted only modulo primes."""

    def __init__(self, counts: Any, terms: int) -> None:
        exact = OfSystem(counts, terms)
        self.first_size, self.series = exact.first_size, exact.series
        self._counts, self._last = counts, terms + 8
        self._tables: dict[int, dict[int, Array]] = {}

    def table(self, nodes: list[int], terms: int) -> Callable[[int], dict[int, Array]]:
        if terms > self._last + 1:
            self._last, self._tables = terms - 1, {}
        return self._residues

    def _residues(self, prime: int) -> dict[int, Array]:
        if prime not in self._tables:
            self._tables[prime] = self._counts.residues(prime, self._last)
        return self._tables[prime]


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
    terms = costs.FIRST_TERMS
    while terms <= costs.MOST_TERMS:
        with suppress(roots.Contradiction, ZeroDivisionError):
            proposal = propose(counts, terms)
            if proposal and is_proof(*proposal):
                return proposal
        terms = costs.more_terms(terms)
    raise TooLarge(f"{costs.MOST_TERMS} terms do not show the values at y = 1")


def propose(counts: Counts, terms: int) -> Proposal | None:
    """Return ``None`` if more terms are needed."""
    system, tower = counts.system, Tower()
    assert isinstance(system, MarkedSystem)
    unmarked = [number for number in system.types if number not in system.marked]
    components = system.components_below(unmarked)
    nonlinear = [component.unknowns for component in components if component.nonlinear]
    fused = [fusion.fused for fusion in system.fusions]
    cut = [fusion.type for fusion in system.fusions if not fusion.is_marked]
    # Here a marked type stands for its value at y = 1.
    values: dict[int, Element] = {system.x: tower.element(INTEGRAL.gen())}
    for number in system.scalars.keys() - system.marked:
        scalar = Field(tower).scalar(system.scalars[number]).above
        values[number] = tower.element(scalar.numerator, scalar.denominator)
    generating: list[int] = []
    source = _AtOne(counts, terms)

    def is_found(nodes: list[int]) -> bool:
        missing = [node for node in dict.fromkeys(nodes) if node not in values]
        return not Fitter(source, tower, values, generating, missing, terms).those_left()

    # These have the shortest equations, so they show the field soonest.
    for leader in [*(unknowns[-1] for unknowns in nonlinear), 0]:
        is_found([leader])
    if not is_found([*fused, *system.at_one.values(), *cut, *chain(*nonlinear)]):
        return None
    values.update({number: values[marked] for number, marked in system.at_one.items()})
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
    values.update({number: field.scalar(scalar) for number, scalar in system.scalars.items()})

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
    for component in opened.components_below(system.types):
        if component.nonlinear:
            _solve_quadratic(opened, component, field, values)
        else:
            settle(opened, component, values, field.arithmetic)
    return {number: values[number] for number in system.types}


def _solve_quadratic(
    system: System, component: Component, field: Field, values: dict[int, Quotient]
) -> None:
    *variables, last = component.unknowns
    for value in _solutions(field, *_equation_of_last(system, component, field, values)):
        values[last] = value
        sides = equations(system, component, values, field.one)
        linear = {variable: sides[variable] for variable in variables}
        values.update(solve_sparse(linear, field.arithmetic))
        if all(is_series(field, values[unknown]) for unknown in component.unknowns):
            evaluate(system, component, values)
            return
    raise roots.Contradiction


def _solutions(
    field: Field, c: Quotient, b: Quotient, a: Quotient | None = None
) -> Iterator[Quotient]:
    """Yield those of a t^2 + b t + c = 0."""
    if a is None:
        yield -c * b.inverse()
        return
    root, over = _square_root(field, b * b - a * c * 4), (a * 2).inverse()
    yield from ((root * sign - b) * over for sign in (1, -1))


def _equation_of_last(
    system: System, component: Component, field: Field, values: dict[int, Quotient]
) -> list[Quotient]:
    """Return the two or three coefficients of an equation for the last unknown alone."""
    last = component.unknowns[-1]
    if component.tangled:
        raise TooLarge("the marked types satisfy several nonlinear equations at once")
    # A variable that no relation binds.
    free = len(field.tower.extensions) + 1
    values[last] = field.of(Polynomial.variable(free))
    rows = differences(system, component, values, field.one)

    def in_last(value: Quotient) -> list[Quotient]:
        return list(map(field.of, value.above.numerator.cancel()[0].coefficients(free)))

    pivots = cross_out(rows, lambda value: value)
    equation = in_last(rows[last][None])
    # Crossing out multiplies by the pivots, which are not 0.
    for variable, row in pivots.items():
        pivot = in_last(row[variable])
        while len(equation) > 2 and (rest := _exact_quotient(equation, pivot)):
            equation = rest
    if len(equation) not in (2, 3):
        raise TooLarge(f"a marked type satisfies an equation of degree {len(equation) - 1}")
    return equation


def _exact_quotient(dividend: list[Quotient], divisor: list[Quotient]) -> list[Quotient] | None:
    """Divide by a polynomial that is no constant. The coefficients are from the constant up."""
    *lower, leading = divisor
    if not lower:
        return None
    rest, quotient, inverse = list(dividend), list[Quotient](), leading.inverse()
    while len(rest) > len(lower):
        quotient.insert(0, rest.pop() * inverse)
        for power, coefficient in enumerate(lower, -len(lower)):
            rest[power] -= quotient[0] * coefficient
    return None if any(rest) else quotient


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
    if radicand.degree(0) < 1 and (below := _root_in(field.lower, radicand, lowest)):
        return field.of(below)
    return field.adjoin_root(radicand, lowest)


def _root_in(tower: Tower, radicand: Polynomial, lowest: Any) -> Element | None:
    """Return the square root that begins so, if the tower has it already."""
    wider, height = Field(tower), len(tower.extensions)
    generator = wider.adjoin_root(radicand, lowest).above.numerator

    def series(terms: int) -> Any:
        return IN_X([coefficient[0] for coefficient in wider.expand(generator, terms)])

    root = roots.root(tower, Y * Y - radicand, series)
    is_new = len(tower.extensions) > height
    tower.keep(height)
    return None if is_new else root
