"""The minimal polynomial of a weighted grammar.

Its system is solved with packed integers for the variables, and the digits of that solution are
read as polynomials. If those satisfy the equations exactly, they are the solution for all values
near the integers, by the implicit function theorem. So what they satisfy, the series does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import islice
from math import prod
from typing import Any, NamedTuple

from sage.arith.misc import gcd
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._support.work.apart import checkpoint
from ...._support.work.limits import TooLarge
from ...counting import Counts
from ...grammars.system import System
from ...linear import satisfies
from ...modular import primes_below
from ...quotients import Numerators, Quotient
from ...rings import IN_X, factored, integral, ring_with_generators, scaled_alike
from ...solution import Solution
from ...solving.algebra import Workings, solve_in_tower, solved
from ...solving.polynomials import Polynomial
from ...solving.radicals import Nested
from ...solving.tower import Element, Tower
from .. import costs
from ..question import Distribution, variable_names
from .grammar import Weighted
from .packing import Coefficients, DoesNotFit, Packing

# Cancelling at integers may remove a small factor that the polynomials do not share.
_SMALL_FACTORS = 2**6 * 3**2 * 5 * 7
# One product or division of polynomials with more terms may hold an interrupt back.
_HEAVY_TERMS = 1000
# The solver's guesses stop at numbers of 2,500 bits, and its other steps are slow long before this.
_MOST_PACKED_BITS = 20_000


def values_of(packing: Packing) -> list[int]:
    """As powers of one another, t1 and t2 would share factors, and so would t1 - 1 and t2 - 1."""
    return [value + _offset(k) for k, value in enumerate(packing.values)]


def _offset(variable: int) -> int:
    return variable and 2 * variable + 1


def ring_of(statistics: int, generators: int = 0) -> Any:
    return ring_with_generators(generators, variable_names(statistics))


class RefinedSolution(NamedTuple):
    # The coefficient of each power of y. They have no common factor.
    rows: list[Any]
    # The integers for the variables at which first terms are given.
    values: Sequence[int] = ()
    # For a degree of 2: the first counts there.
    counts: Sequence[Any] = ()
    nested: Nested | None = None

    @classmethod
    def of_quotient(
        cls, statistics: int, constant: int, *parts: Sequence[Coefficients]
    ) -> RefinedSolution:
        ring = ring_of(statistics)
        above, below = (
            ring({(i, *e): c for i, each in enumerate(part) for e, c in each.items()})
            for part in parts
        )
        return cls(_primitive([-above - constant * below, below]))

    def _at_integers(self, rows: Sequence[Distribution]) -> tuple[Solution, list[int]]:
        """Return the polynomial and some distributions, with integers for the variables."""
        ring = self.rows[0].parent()
        values = list(islice(primes_below(2**20), ring.ngens() - 1))

        def at(polynomial: Coefficients) -> int:
            return sum(c * prod(map(pow, values, e)) for e, c in polynomial.items())

        integers = dict(zip(ring.gens()[1:], values))
        in_x = [ring(row.subs(integers)).univariate_polynomial(IN_X) for row in self.rows]
        return Solution([tuple(map(int, row)) for row in in_x]), list(map(at, rows))

    def fits(self, rows: Sequence[Distribution]) -> bool:
        """Try whether it vanishes at a series that begins so. ``False`` is sure."""
        solution, counts = self._at_integers(rows)
        return solution.fits(counts)

    def is_singled_out_by(self, rows: Sequence[Distribution]) -> bool:
        """Tell whether the slope in y is seen to begin within those terms. ``True`` is sure."""
        solution, counts = self._at_integers(rows)
        return solution.is_singled_out_by(counts)

    def polynomial(self) -> Any:
        x, *variables = self.rows[0].parent().variable_names()
        terms = {
            (i, j, *exponents): number
            for j, row in enumerate(self.rows)
            for (i, *exponents), number in row.dict().items()
        }
        return PolynomialRing(QQ, [x, "y", *variables])(terms)


def _primitive(rows: list[Any]) -> list[Any]:
    checkpoint(heavy=sum(row.number_of_terms() for row in rows) > _HEAVY_TERMS)
    common = gcd(rows)
    return scaled_alike([row // common for row in rows])


class Polynomials(Numerators):
    """Those of a ``ring_of``, modulo the relations of its generators. No factor holds one."""

    def __init__(self, ring: Any) -> None:
        self.ring, self.has_generators = ring, "g0" in ring.variable_names()
        self.relations: list[Any] = []

    def of(self, value: int) -> Quotient:
        return Quotient(self, self.ring(value))

    def product(self, first: Any, second: Any) -> Any:
        product = self.times(first, second)
        return product.reduce(self.relations) if self.relations else product

    def times(self, above: Any, factor: Any) -> Any:
        checkpoint(heavy=above.number_of_terms() > _HEAVY_TERMS)
        return above * factor

    def divided(self, above: Any, factor: Any) -> Any:
        checkpoint(heavy=above.number_of_terms() > _HEAVY_TERMS)
        return above // factor if factor.divides(above) else None

    def inverse(self, above: Any) -> Quotient:
        unit, factors = factored(above)
        return Quotient(self, self.ring(1 / unit), Counter(factors))


class _Field(Polynomials):
    """A tower and its elements, with the variables back in place of their integers."""

    def __init__(self, tower: Tower, packing: Packing) -> None:
        self._packing, self._generators = packing, len(tower.extensions)
        super().__init__(ring_of(packing.variables, self._generators))
        variables = self.ring.gens()[self._generators + 1 :]
        self._shifted = {t: t - _offset(k) for k, t in enumerate(variables) if k}
        # Many elements have the same denominator.
        self._over = cache(lambda denominator: self.inverse(self.lift(denominator)))
        self.relations = [self.lift(extension.polynomial()) for extension in tower.extensions]

    def lift(self, polynomial: Any, scale: int = _SMALL_FACTORS) -> Any:
        terms = {
            (*powers[::-1], *exponents): digit
            for powers, number in Polynomial.of(polynomial).monomials(self._generators).items()
            for exponents, digit in self._packing.unpack(number * scale).items()
        }
        return self.ring(self.ring(terms).subs(self._shifted)) / scale

    def of(self, value: int) -> Quotient:
        """An integer is the packed coefficient of some rules."""
        return Quotient(self, self.lift(value, 1))

    def element(self, element: Element) -> Quotient:
        above = self.lift(element.numerator)
        return Quotient(self, above) * self._over(element.denominator)


def _lifted(
    counts: Counts, workings: Workings, constant: int, packing: Packing
) -> RefinedSolution | None:
    (tower, known), system = workings, counts.system
    field, solution = _Field(tower, packing), solved(counts, workings, constant)
    rows = [field.lift(integral(row)) for row in solution.rows]
    values = {node: field.element(element) for node, element in known.items()}
    if not all(satisfies(system, component, values) for component in system.components):
        return None
    whole, total = values[0] + field.of(constant), field.of(0)
    for row in reversed(rows):
        total = total * whole + Quotient(field, row)
    if total:
        return None
    # It is irreducible at the integers, with the same degree in y.
    rows = list(map(ring_of(packing.variables), rows))
    nested = Nested.over(field.relations, tower.first_terms(), whole.above, whole.denominator())
    # The slope in y starts no later than the root of the discriminant.
    first = counts.series(0, solution.degree_in_x * (solution.degree == 2))
    return RefinedSolution(_primitive(rows), values_of(packing), [constant, *first[1:]], nested)


def solve(weighted: Weighted, constant: int) -> RefinedSolution:
    if not weighted.rules[0]:
        return RefinedSolution.of_quotient(
            weighted.statistics, constant, [], [{(0,) * weighted.statistics: 1}]
        )
    stride = max(costs.FIRST_STRIDE, weighted.heaviest + 1)
    packing = Packing(weighted.statistics, costs.FIRST_BITS_OF_A_TOWER, stride)
    while packing.values[-1].bit_length() < _MOST_PACKED_BITS:
        counts = Counts(System(weighted.rules, weighted.at(values_of(packing))))
        try:
            if found := _lifted(counts, solve_in_tower(counts), constant, packing):
                return found
            packing = packing.longer()
        except DoesNotFit:
            packing = packing.wider()
    raise TooLarge("the polynomials in the variables of the statistics are too large")
