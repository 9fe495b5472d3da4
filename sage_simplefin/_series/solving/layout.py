"""Writing polynomials in square roots as short sums of products, which are plain data."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from typing import Any, NamedTuple

from ..rings import factored, scaled_alike

# Larger squares are not looked for in a number, unless it is one.
_MOST_TRIED = 200
_BRACKETS = len("()*")

# A ``Sum``, a ``Product``, one generator, or a polynomial that is free of the generators.
Formula = Any


class Sum(NamedTuple):
    terms: list[Formula]


class Product(NamedTuple):
    number: Any
    powers: list[tuple[Formula, int]]


class Radicals(NamedTuple):
    """Here a generator stands for the root of its radicand, which may use those before it."""

    radicands: dict[Any, Formula]
    value: Formula


def square_factor(number: Any) -> int:
    """Return an integer whose square divides another. Factoring would call PARI."""
    rest, found = abs(int(number)), 1
    for divisor in range(2, min(_MOST_TRIED, rest)):
        while rest % divisor**2 == 0:
            rest, found = rest // divisor**2, found * divisor
    return found * isqrt(rest) if isqrt(rest) ** 2 == rest else found


def _product(*formulas: Formula, below: Sequence[Formula] = ()) -> Product:
    number, powers = 1, []
    for formula, sign in [*((f, 1) for f in formulas), *((f, -1) for f in below)]:
        if isinstance(formula, Product):
            number *= formula.number**sign
            powers += [(base, power * sign) for base, power in formula.powers]
        else:
            powers.append((formula, sign))
    return Product(number, powers)


def _factors(polynomial: Any) -> Product:
    unit, powers = factored(polynomial)
    return Product(unit, list(powers.items()))


class Layout:
    """It knows the radicands so far, and so how long each root is."""

    def __init__(self) -> None:
        self.radicands: dict[Any, Formula] = {}
        self._lengths: dict[Any, int] = {}

    def add_root(self, generator: Any, above: Any, below: Any) -> None:
        shared = below.gcd(above)
        above, below = above // shared, below // shared
        radicand: Formula
        if not below.is_constant():
            radicand = self.quotient(above, below)
        elif self.roots_in(square := above * (1 / below.lc())):
            # Sage would take a number out of a product, and write its root apart.
            both = self.formula(square), self._sum(square)
            radicand = min(both[abs(both[0].number) != 1 :], key=self.length)
        else:
            # Without a root or a denominator, a radicand reads best multiplied out.
            radicand = square
        self.radicands[generator] = radicand
        self._lengths[generator] = len("sqrt()") + self.length(radicand)

    def roots_in(self, polynomial: Any) -> list[Any]:
        return [root for root in self.radicands if polynomial.degree(root) > 0]

    def quotient(self, above: Any, below: Any) -> Product:
        shared = below.gcd(above)
        above, below = above // shared, below // shared
        return _product(self.formula(above), below=[self.formula(below, _factors)])

    def formula(self, polynomial: Any, plain: Any = None) -> Product:
        """The longest root is written once, the next at most twice, and so on (Horner)."""
        if not self.roots_in(polynomial):
            return (plain or self._plain)(polynomial)
        root, even, odd = self._parts(polynomial)
        if not even:
            return _product(self.formula(odd, plain), root)
        common = even.gcd(odd)
        (inside,) = scaled_alike([polynomial // common])
        return _product(self.formula(polynomial // inside, plain), self._sum(inside))

    def _plain(self, polynomial: Any) -> Product:
        """It is factored, unless that takes more than a pair of brackets."""
        factors = _factors(polynomial)
        if len(factors.powers) < 2:
            return factors
        (whole,) = scaled_alike([polynomial])
        expanded = Product(polynomial.lc() / whole.lc(), [(whole, 1)])
        return expanded if self.length(expanded) + _BRACKETS < self.length(factors) else factors

    def _parts(self, polynomial: Any) -> tuple[Any, Any, Any]:
        root = max(self.roots_in(polynomial), key=self._lengths.__getitem__)
        odd = polynomial // root
        return root, polynomial - odd * root, odd

    def _sum(self, polynomial: Any) -> Sum:
        root, even, odd = self._parts(polynomial)
        rest = [self.formula(even)] if even else []
        return Sum([*rest, _product(self.formula(odd), root)])

    def length(self, formula: Formula) -> int:
        """Return about how many characters Sage prints. It must not depend on Sage's version."""
        if isinstance(formula, Sum):
            return sum(self.length(term) + len(" + ") for term in formula.terms) - len(" + ")
        if not isinstance(formula, Product):
            return self._lengths.get(formula) or len(str(formula))
        number, powers = formula
        total = len(str(abs(number))) + 1 if abs(number) != 1 or not powers else 0
        for base, power in powers:
            is_sum = isinstance(base, Sum) or base.number_of_terms() > 1
            has_brackets = is_sum and (len(powers) > 1 or power != 1)
            total += self.length(base) + 2 * has_brackets + 2 * (abs(power) > 1) + 1
        return total - 1
