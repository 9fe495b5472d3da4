"""Polynomials in y and the generators of a tower, with coefficients in Z[x].

Degrees are high in x alone, so that is left to FLINT. Sage's own polynomials over Z[x] spend
most of their time on exponents and coercion, and multiply term by term.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, combinations
from operator import mul
from random import Random
from typing import Any

from ..._support.work.apart import checkpoint
from ..rings import INTEGRAL, integral

# The exponents of a monomial lie side by side in one integer, that of y lowest.
_BITS = 16
_MASK = (1 << _BITS) - 1
# From this degree in y on, one long product in FLINT is quicker than many short ones.
_PACKED_DEGREE = 4
# A product of this many coefficients may take a good part of a second.
_HEAVY_LENGTH = 5_000
# With no more terms than this, a gcd with each is as quick as guessing the content.
_FEW_TERMS = 8

ZERO, ONE = INTEGRAL.zero(), INTEGRAL.one()


class Polynomial:
    """Variable 0 is y, and variable i + 1 is generator i. No term is 0."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[int, Any]) -> None:
        self.terms = terms

    @classmethod
    def of(cls, value: Any) -> Polynomial:
        """Convert an integer or an element of Z[x]."""
        if isinstance(value, Polynomial):
            return value
        return cls({0: ONE * value} if value else {})

    @classmethod
    def variable(cls, index: int) -> Polynomial:
        return cls({1 << _BITS * index: ONE})

    @classmethod
    def of_rows(cls, rows: Iterable[Iterable[int]]) -> Polynomial:
        """Return a polynomial in x and y, given the coefficients in x of each power of y."""
        return cls({power: row for power, row in enumerate(map(integral, rows)) if row})

    def rows(self) -> list[Any]:
        """Return the coefficient of each power of y in Z[x]. There must be no generator."""
        return [self.terms.get(power, ZERO) for power in range(self.degree(0) + 1)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> Polynomial:
        return Polynomial({key: -c for key, c in self.terms.items()})

    def __add__(self, other: Polynomial) -> Polynomial:
        terms = dict(self.terms)
        for key, coefficient in other.terms.items():
            if key not in terms:
                terms[key] = coefficient
            elif total := terms[key] + coefficient:
                terms[key] = total
            else:
                del terms[key]
        return Polynomial(terms)

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __mul__(self, other: Any) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial({key: c * other for key, c in self.terms.items() if other})
        if len(self.terms) > _PACKED_DEGREE < min(self.degree(0), other.degree(0)) + 1:
            return _packed_product(self, other)
        return Polynomial(_product(self.terms, other.terms))

    def __pow__(self, power: int) -> Polynomial:
        result = Polynomial.of(1)
        for _ in range(power):
            result *= self
        return result

    def __floordiv__(self, divisor: Any) -> Polynomial:
        """Divide by an element of Z[x] that divides every coefficient."""
        if divisor == 1:
            return self
        return Polynomial({key: c // divisor for key, c in self.terms.items()})

    def degree(self, index: int) -> int:
        shift = _BITS * index
        return max([key >> shift & _MASK for key in self.terms], default=-1)

    def degree_in_x(self) -> int:
        return max([int(c.degree()) for c in self.terms.values()], default=-1)

    def monomials(self, generators: int) -> dict[tuple[int, ...], int]:
        """Return each coefficient by the exponents of x and of the generators. There is no y."""
        terms = self.by_exponents(range(1, generators + 1))
        return {exponents: int(coefficient) for exponents, coefficient in terms.items()}

    def by_exponents(self, variables: Sequence[int]) -> dict[tuple[int, ...], Any]:
        """Return each coefficient by the exponents of x and of those variables, which are all."""
        return {
            (power, *[key >> _BITS * index & _MASK for index in variables]): coefficient
            for key, row in sorted(self.terms.items())
            for power, coefficient in enumerate(row)
            if coefficient
        }

    @classmethod
    def of_exponents(cls, terms: dict[Any, Any], variables: Sequence[int]) -> Polynomial:
        """Undo ``by_exponents``."""
        rows: dict[int, dict[int, Any]] = {}
        for (power, *exponents), coefficient in terms.items():
            key = sum(int(e) << _BITS * index for e, index in zip(exponents, variables))
            rows.setdefault(key, {})[power] = coefficient
        return cls({key: INTEGRAL(row) for key, row in rows.items()})

    def split(self, variables: Iterable[int]) -> dict[int, Polynomial]:
        """Return a polynomial in some variables for each monomial in the others, by its key."""
        inner = sum(_MASK << _BITS * index for index in variables)
        found: dict[int, Polynomial] = {}
        for key, coefficient in self.terms.items():
            found.setdefault(key & ~inner, Polynomial({})).terms[key & inner] = coefficient
        return found

    def parts(self, variables: Iterable[int]) -> list[Polynomial]:
        """Return the coefficients of the monomials in some variables, as far as they are not 0."""
        found = [self] if self else []
        for index in variables:
            found = [part for each in found for part in each.coefficients(index) if part]
        return found

    def derivative(self, index: int) -> Polynomial:
        parts = [part * power for power, part in enumerate(self.coefficients(index))]
        return Polynomial.from_coefficients(parts[1:], index)

    def constant(self) -> Any:
        return self.terms.get(0, ZERO)

    def is_constant(self) -> bool:
        return not any(self.terms)

    def coefficients(self, index: int) -> list[Polynomial]:
        """Return those of the powers of one variable, from the constant up."""
        shift = _BITS * index
        parts: list[dict[int, Any]] = [{} for _ in range(self.degree(index) + 1)]
        for key, coefficient in self.terms.items():
            power = key >> shift & _MASK
            parts[power][key - (power << shift)] = coefficient
        return list(map(Polynomial, parts))

    @classmethod
    def from_coefficients(cls, parts: Iterable[Polynomial], index: int) -> Polynomial:
        """Undo ``coefficients``."""
        rows = ((power << _BITS * index, part.terms) for power, part in enumerate(parts))
        return cls({key + shifted: c for shifted, terms in rows for key, c in terms.items()})

    def content(self, common: Any = ZERO) -> Any:
        """Return the greatest common divisor, in Z[x], of the coefficients and ``common``."""
        for coefficient in self.terms.values():
            if common.is_one():
                break
            common = common.gcd(coefficient)
        return -common if common.leading_coefficient() < 0 else common

    def cancel(self, common: Any = ZERO) -> tuple[Polynomial, Any]:
        """Return the quotient by ``content(common)``, and that. It takes few long gcds."""
        if len(self.terms) > _FEW_TERMS and not common.is_one():
            # A multiple of the content, and most likely no more than that, up to an integer.
            weights = Random(0).choices(range(1, 1 << _BITS), k=len(self.terms))
            mixed = sum(map(mul, weights, self.terms.values()))
            likely = self.terms[max(self.terms)].gcd(common).gcd(mixed)
            scale = likely.content()
            likely //= scale
            for coefficient in self.terms.values():
                scale = scale if scale.is_one() else scale.gcd(coefficient.content())
            if (common := likely * abs(scale)).degree() < 1:
                return self // common, common
            divided = {key: c.quo_rem(common) for key, c in self.terms.items()}
            if not any(rest for _, rest in divided.values()):
                return Polynomial({key: quotient for key, (quotient, _) in divided.items()}), common
        common = self.content(common)
        return self // common, common

    def at(self, point: int) -> Polynomial:
        """Put an integer for x."""
        values = ((key, c(point)) for key, c in self.terms.items())
        return Polynomial({key: ONE * value for key, value in values if value})

    def shifted(self, step: Polynomial) -> Polynomial:
        """Put y + ``step`` for y."""
        total, value = Polynomial({}), Y + step
        for part in reversed(self.coefficients(0)):
            total = total * value + part
        return total


Y = Polynomial.variable(0)


def _product(firsts: dict[int, Any], seconds: dict[int, Any]) -> dict[int, Any]:
    products: Iterable[tuple[int, Any]]
    if firsts is seconds:
        # A square takes each pair of terms once.
        squares = ((2 * key, c**2) for key, c in firsts.items())
        pairs = combinations(firsts.items(), 2)
        products = chain(squares, ((key + other, (c + c) * d) for (key, c), (other, d) in pairs))
    else:
        products = ((k + j, c * d) for k, c in firsts.items() for j, d in seconds.items())
    terms: dict[int, Any] = {}
    for key, term in products:
        terms[key] = terms[key] + term if key in terms else term
    return {key: coefficient for key, coefficient in terms.items() if coefficient}


def _packed_product(first: Polynomial, second: Polynomial) -> Polynomial:
    """Put a high power of x for y (Kronecker)."""
    stride = first.degree_in_x() + second.degree_in_x() + 1
    checkpoint(heavy=stride * len(first.terms) > _HEAVY_LENGTH)

    def packed(polynomial: Polynomial) -> dict[int, Any]:
        rows: dict[int, list[Any]] = {}
        for key, coefficient in sorted(polynomial.terms.items()):
            row = rows.setdefault(key & ~_MASK, [])
            row += [ZERO[0]] * (stride * (key & _MASK) - len(row)) + coefficient.list()
        return {key: INTEGRAL(row) for key, row in rows.items()}

    terms: dict[int, Any] = {}
    firsts = packed(first)
    for key, row in _product(firsts, firsts if second is first else packed(second)).items():
        coefficients = row.list()
        for power, start in enumerate(range(0, len(coefficients), stride)):
            if part := INTEGRAL(coefficients[start : start + stride]):
                terms[key + power] = part
    return Polynomial(terms)
