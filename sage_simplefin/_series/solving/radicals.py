"""A generating function in nested square roots, each of which tends to 1 at x = 0."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.arith.misc import gcd

from ..rings import Factored, factored, in_x, ring_with_generators, scaled_alike
from ..solution import Known, Solution
from . import roots
from .algebra import Workings
from .polynomials import Polynomial
from .tower import Tower


class Generator(NamedTuple):
    variable: Any
    # It is monic, and may hold the generators before this one.
    relation: Any
    first_term: Any

    @property
    def square(self) -> Any:
        return self.variable**2 - self.relation


class Nested(NamedTuple):
    """A series, as a quotient in a ``ring_with_generators``. They are listed from the first."""

    generators: list[Generator]
    numerator: Any
    denominator: Any

    @classmethod
    def over(cls, relations: list[Any], first_terms: list[Any], above: Any, below: Any) -> Nested:
        """The first terms lie in Q[x]."""
        *variables, x = above.parent().gens()[: len(relations) + 1]
        firsts = [first.leading_coefficient() * x ** first.degree() for first in first_terms]
        return cls(list(map(Generator, reversed(variables), relations, firsts)), above, below)

    def square_roots(self, degree: int) -> list[Generator]:
        """Return the generators that it needs. ``degree`` is that of the series."""
        needed: list[Generator] = []
        for each in reversed(self.generators):
            users = [self.numerator, *(later.relation for later in needed)]
            if any(user.degree(each.variable) > 0 for user in users):
                needed.insert(0, each)
                if each.square.degree(each.variable) > 0:
                    raise ValueError(
                        f"the generating function has degree {degree}, and solving it takes a root "
                        f"of an equation of degree {each.relation.degree(each.variable)}; "
                        "closed_form() takes only square roots, so see minimal_polynomial()"
                    )
        return needed


class Sum(NamedTuple):
    """``above`` over ``below``, times a sum with one term for each product of the roots."""

    above: Factored
    below: Factored
    terms: list[Factored]


class Radicals(NamedTuple):
    """Here a generator stands for the root of its radicand, which may use those before it."""

    radicands: dict[Any, Sum]
    value: Sum


def in_radicals(solution: Solution, known: Known) -> Radicals:
    if solution.degree <= 2:
        # The tower of the system may be larger than the result needs.
        tower, polynomial = Tower(), Polynomial.of_rows(solution.rows)
        if solution.degree == 1:
            element = tower.element(-polynomial.constant(), polynomial.rows()[1])
        else:
            element = roots.root(tower, polynomial, lambda terms: in_x(known(terms - 1)))
    elif not solution.workings:
        raise ValueError(
            f"the equation has degree {solution.degree}, and without a system to follow, "
            "closed_form() takes only degrees 1 and 2"
        )
    else:
        tower, values = Workings.of(solution)
        element = values[0] + tower.element(known(0)[0])
    count = len(tower.extensions)
    ring = ring_with_generators(count, [])

    def converted(polynomial: Any) -> Any:
        return ring({e[::-1]: c for e, c in Polynomial.of(polynomial).monomials(count).items()})

    relations = [converted(extension.polynomial()) for extension in tower.extensions]
    quotient = converted(element.numerator), converted(element.denominator)
    nested = Nested.over(relations, tower.first_terms(), *quotient)
    return written(nested, nested.square_roots(solution.degree))


def written(nested: Nested, square_roots: list[Generator]) -> Radicals:
    """Each generator is its first term times the root of something that tends to 1."""
    scaled = {root.variable: root.variable * root.first_term for root in square_roots}
    count = len(nested.generators)
    radicands = {
        root.variable: _tidy(root.square.subs(scaled), root.first_term**2, count)
        for root in square_roots
    }
    return Radicals(radicands, _tidy(nested.numerator.subs(scaled), nested.denominator, count))


def _tidy(above: Any, below: Any, generators: int) -> Sum:
    ring = below.parent()
    shared = below.gcd(ring(above))
    above, below = ring(above) // shared, below // shared
    by_roots: dict[tuple[int, ...], dict[Any, Any]] = {}
    for exponents, coefficient in above.dict().items():
        by_roots.setdefault(tuple(exponents)[:generators], {})[exponents] = coefficient
    terms = list(map(ring, by_roots.values()))
    if len(terms) < 2:
        return Sum(factored(above), factored(below), [])
    common = gcd(terms)
    inside = scaled_alike([term // common for term in terms])
    return Sum(factored(terms[0] // inside[0]), factored(below), list(map(factored, inside)))
