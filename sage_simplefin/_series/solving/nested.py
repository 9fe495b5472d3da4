"""A series as a quotient of polynomials in generators, and as principal square roots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..rings import ring_with_generators, scaled_alike
from .layout import Layout, Product, Radicals, Sum, square_factor
from .polynomials import Polynomial
from .tower import Tower

# A root in the denominator must save more characters than this.
_LEAST_SAVED = 8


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

    @classmethod
    def of(cls, tower: Tower, above: Any, below: Any) -> Nested:
        count = len(tower.extensions)
        ring = ring_with_generators(count, [])

        def converted(polynomial: Any) -> Any:
            return ring({e[::-1]: c for e, c in Polynomial.of(polynomial).monomials(count).items()})

        relations = [converted(extension.polynomial()) for extension in tower.extensions]
        return cls.over(relations, tower.first_terms(), converted(above), converted(below))

    def needed(self) -> Nested:
        """Drop the generators that it does not use."""
        kept: list[Generator] = []
        for each in reversed(self.generators):
            users = [self.numerator, self.denominator, *(later.relation for later in kept)]
            if any(user.degree(each.variable) > 0 for user in users):
                kept.insert(0, each)
        return self._replace(generators=kept)

    def has_only_square_roots(self) -> bool:
        return all(each.square.degree(each.variable) < 1 for each in self.generators)


def ranked(forms: Sequence[Nested]) -> list[tuple[int, Radicals]]:
    """Write out forms in square roots, and return them from the shortest, each with its index."""
    layouts: dict[tuple[Generator, ...], _Roots] = {}
    found = []
    for index, form in enumerate(forms):
        if (key := tuple(form.generators)) not in layouts:
            layouts[key] = _Roots(key, form.numerator.parent())
        found += [(length, index, each) for length, each in layouts[key].written(form)]
    return [(index, each) for _, index, each in sorted(found, key=lambda each: each[0])]


class _Roots:
    """Each generator is a multiple of a root whose radicand tends to a positive number at 0."""

    def __init__(self, generators: Sequence[Generator], ring: Any) -> None:
        self._layout, self._ring = Layout(), ring
        self._scaled: dict[Any, Any] = {}
        self._at_zero = {ring("x"): ring.zero()}
        for root in generators:
            # This quotient tends to 1.
            above, below = ring(root.square.subs(self._scaled)), root.first_term**2
            number = _number_in(above) / _number_in(below)
            top, bottom = abs(number.numerator()), number.denominator()
            start = QQ(bottom) / square_factor(top * bottom)
            self._layout.add_root(root.variable, above * start**2, below)
            self._scaled[root.variable] = root.variable * root.first_term * (1 / start)
            self._at_zero[root.variable] = ring(start)

    def written(self, form: Nested) -> Iterator[tuple[int, Radicals]]:
        """Yield ways to write it, each with its length."""
        layout, ring = self._layout, self._ring
        above, below = (ring(part.subs(self._scaled)) for part in form[1:])
        values: list[Sum | Product] = [layout.quotient(above, below)]
        if has_root := bool(layout.roots_in(below)):
            # A denominator must show its zero at x = 0 as a power of x, or digits would cancel.
            if not (below // below.gcd(ring("x") ** below.degree())).subs(self._at_zero):
                return
            values.append(Sum([ring.one(), layout.quotient(above - below, below)]))
        for value in values:
            yield layout.length(value) + _LEAST_SAVED * has_root, Radicals(layout.radicands, value)


def _number_in(polynomial: Any) -> Any:
    return polynomial.lc() / scaled_alike([polynomial])[0].lc()
