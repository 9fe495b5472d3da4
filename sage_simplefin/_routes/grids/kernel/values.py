"""The exact series of every unknown of a proof, by the names that its equations use."""

from __future__ import annotations

from functools import partial, reduce
from operator import mul
from typing import TYPE_CHECKING, Any

from ...._series.counting import Counts
from ...._series.quotients import Quotient
from ...._series.rings import IN_X, INTEGRAL
from ...._series.solving.algebra import solve_in_tower
from ...._series.solving.polynomials import Polynomial
from ...._series.solving.tower import Extension
from .. import plain
from ..marks import MarkedSystem
from ..naming import type_name
from ..plain import Reversed
from ..reversed.words import unknown_names
from .field import FIRST_FREE, Field, series_quotient
from .solving import proved

if TYPE_CHECKING:
    from ..plain import Proof


def sides(value: Quotient) -> tuple[Polynomial, Polynomial]:
    """Return a numerator, and a denominator in x and z."""
    return value.above.numerator, value.denominator().numerator * value.above.denominator


def expanded(field: Field, value: Quotient, terms: int) -> Any:
    """Return the first terms in x of a series whose coefficients are polynomials in z."""
    above, below = sides(value)
    shift = int(below.content().valuation())
    dividend, divisor = (field.expand(side, terms + shift) >> shift for side in (above, below))
    return series_quotient(dividend, divisor, terms)


def at_one(field: Field, value: Quotient, terms: int) -> Any:
    """Return those terms at y = 1."""
    return IN_X([coefficient[0] for coefficient in expanded(field, value, terms)])


def first_term(field: Field, value: Quotient) -> tuple[int, Any]:
    """Return the least power of x in such a series, and its coefficient. It must not be 0."""
    terms = 4
    while not (series := expanded(field, value, terms)):
        terms *= 2
    return int(series.valuation()), series[series.valuation()]


def over_lower(field: Field, polynomial: Polynomial) -> Polynomial:
    """Return a multiple that is free of the generators that hold z."""
    for extension in reversed(field.upper):
        polynomial = field.tower.norm(polynomial, extension)[1]
    return polynomial


class Values:
    """T1 is the series of a type, T1_1 its value at y = 1, and dT1_1 that of its derivative."""

    def __init__(self, proof: Proof, counts: Counts) -> None:
        system = counts.system
        if isinstance(proof, Reversed):
            known = unknown_names(proof)
            names = {n: known[u] for n, u in enumerate(plain.needed_rules(proof)) if u in known}
        else:
            names = {number: type_name(number) for number in range(len(proof))}
        constants, cuts = {}, {}
        if isinstance(system, MarkedSystem):
            proposal = proved(counts)
            self.field, types = proposal.field, proposal.types
            constants = {**proposal.at_one, **{f: types[n] for n, f in system.at_one.items()}}
            cuts = {fused: types[n] for n, fused, is_marked in system.fusions if not is_marked}
        else:
            workings = solve_in_tower(counts)
            self.field, elements = Field(workings.tower), workings.values(system, 0)
            names = {n: name for n, name in names.items() if system.alike[n] in elements}
            types = {n: self.field.of(elements[system.alike[n]]) for n in names}
        # The systems count no empty member.
        empty = self.field.of(int(isinstance(proof, Reversed)))
        self.named = {name: types[number] + empty for number, name in names.items()}
        self.named |= {f"{names[n]}_1": value + empty for n, value in constants.items()}
        self.named |= {f"d{names[n]}_1": value + constants[n] for n, value in cuts.items()}

    def of(self, name: str) -> Quotient | None:
        """Return ``None`` for an unknown that the class does not depend on."""
        if name in self.named or not (name[0] == "d" and name[1:] in self.named):
            return self.named.get(name)
        difference = self.named[name[1:].removesuffix("_1")] - self.named[name[1:]]
        above, below = sides(difference * self.field.z.inverse())
        # The equation of the quotient is slow to solve. Those of its roots' first terms are quick.
        terms = 1 + next(power for power, part in enumerate(below.coefficients(0)) if part)
        near = {e.variable: self._taylor(e, terms) for e in self.field.roots_under(above)[::-1]}
        return self._at_one(self.field.substituted(above, near) * self.field.of(below).inverse())

    def _taylor(self, extension: Extension, terms: int) -> Quotient:
        """Return the first terms in z of a generator."""
        field = self.field
        rest, total, power = field.of(extension.generator), field.of(0), field.one
        for _ in range(terms):
            value = self._at_one(rest)
            rest, total = (rest - value) * field.z.inverse(), total + value * power
            power *= field.z
        return total

    def _at_one(self, value: Quotient) -> Quotient:
        """Both sides of the quotient may vanish there, so its equation is solved instead."""
        field, (above, below) = self.field, sides(value)
        equation = over_lower(field, below * Polynomial.variable(FIRST_FREE) - above)
        lowest = next(filter(None, equation.coefficients(0))).coefficients(FIRST_FREE)
        return field.lower_root(
            Polynomial.from_coefficients(lowest, 0), partial(at_one, field, value)
        )

    def evaluate(self, polynomial: Any) -> Quotient:
        """Put the series into one of Sage's polynomials, in x, y and the unknowns."""
        field = self.field
        named = {**self.named, "y": field.one + field.z}
        _, *names = polynomial.parent().variable_names()
        by_powers: dict[tuple[int, ...], dict[int, Any]] = {}
        for (of_x, *powers), number in (polynomial * polynomial.denominator()).dict().items():
            by_powers.setdefault(tuple(powers), {})[of_x] = number
        total = field.of(0)
        for key, in_x in by_powers.items():
            factors = (named[name] for name, power in zip(names, key) for _ in range(power))
            total += reduce(mul, factors, field.of(INTEGRAL(in_x)))
        return total
