"""Formulas as a paper prints them: by rising powers, and in LaTeX so that TeX can break them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..._series.solving.layout import Formula, Product, Radicals, Sum
from ..results.line_breaks import width
from ..results.numerals import Typeset
from .latex import mathematics

# TeX breaks no fraction and no radical sign, so a wider one is written on the line.
_WIDEST = 58
# A square root of more characters gets a name.
_LONGEST_RADICAND = 24
# Whether it is negative, and its absolute value.
_Signed = tuple[bool, Typeset]


def _typeset(text: str) -> Typeset:
    return Typeset(text, mathematics(text))


def _joined(parts: Iterable[Typeset], between: str = " ") -> Typeset:
    texts, typeset = zip(*parts)
    return Typeset(between.join(texts), between.join(typeset))


def _in_parentheses(inner: Typeset) -> Typeset:
    return Typeset(f"({inner.text})", f"({inner.latex})")


def _raised(base: Typeset, power: int) -> Typeset:
    return base if power == 1 else Typeset(f"{base.text}^{power}", f"{base.latex}^{{{power}}}")


def _sum(terms: list[_Signed]) -> _Signed:
    """The sign of the first term is taken out."""
    (is_negative, first), *others = terms
    parts = [first]
    for its_sign, term in others:
        parts += [_typeset("+" if its_sign == is_negative else "-"), term]
    return is_negative, _joined(parts)


def _quotient(above: Typeset, below: Typeset, is_one_factor: bool) -> Typeset:
    after = below if is_one_factor else _in_parentheses(below)
    typeset = rf"\frac{{{_bare(above)}}}{{{_bare(below)}}}"
    if max(width(above.latex), width(below.latex)) > _WIDEST:
        typeset = rf"{above.latex}\penalty400\big/{after.latex}"
    return Typeset(f"{above.text}/{after.text}", typeset)


def _bare(factors: Typeset) -> str:
    """Drop the parentheses around one sum."""
    inner, depth = factors.latex[1:-1], 0
    for sign in inner:
        if (depth := depth + (sign == "(") - (sign == ")")) < 0:
            return factors.latex
    return inner if factors.latex[0] + factors.latex[-1] == "()" else factors.latex


class Printer:
    def __init__(self, rename: Callable[[str], str]) -> None:
        """``rename`` says how a variable is shown."""
        self._rename = rename
        self._roots: dict[str, Typeset] = {}
        # The square roots that have got a name.
        self.named: dict[Typeset, str] = {}

    def add_roots(self, radicands: Mapping[Any, Formula]) -> None:
        for generator, radicand in radicands.items():
            text, typeset = self.written(radicand)
            typeset = (
                rf"\sqrt{{{typeset}}}" if width(typeset) <= _WIDEST else f"({typeset})^{{1/2}}"
            )
            root = Typeset(f"sqrt({text})", typeset)
            if len(text) > _LONGEST_RADICAND:
                root = _typeset(self.named.setdefault(root, f"s{len(self.named) + 1}"))
            self._roots[str(generator)] = root

    def closed(self, radicals: Radicals) -> Typeset:
        self.add_roots(radicals.radicands)
        return self.written(radicals.value)

    def written(self, formula: Formula) -> Typeset:
        # A term 0 in front gives each of the others its own sign.
        text, typeset = _sum([(False, _typeset("0")), *self._terms(formula)])[1]
        return Typeset(*(re.sub(r"^0 (\+ |(-) )", r"\2", its) for its in (text, typeset)))

    def up_to_sign(self, formula: Formula) -> Typeset:
        """For a side of an equation whose other side is 0."""
        return _sum(self._terms(formula))[1]

    def _terms(self, formula: Formula) -> list[_Signed]:
        if isinstance(formula, Sum):
            return [term for part in formula.terms for term in self._terms(part)]
        if isinstance(formula, Product):
            if abs(formula.number) != 1 or [power for _, power in formula.powers] != [1]:
                return [self._product(formula)]
            terms = self._terms(formula.powers[0][0])
            return [(is_negative != (formula.number < 0), term) for is_negative, term in terms]
        names = formula.parent().variable_names()
        # First by the powers of the roots and unknowns, and then by those of x and y.
        rank = {"x": -2, "y": -1}
        monomials = []
        for exponents, number in formula.dict().items():
            powers = [(name, int(power)) for name, power in zip(names, exponents) if power]
            kept = sorted(powers, key=lambda power: rank.get(power[0], 0))
            others = [power for power in kept if power[0] not in rank]
            monomials.append(((others, [dict(kept).get(name, 0) for name in rank]), number, kept))
        return [self._monomial(*rest) for _, *rest in sorted(monomials)] or [(False, _typeset("0"))]

    def _monomial(self, number: Any, powers: list[tuple[str, int]]) -> _Signed:
        factors = [_typeset(str(abs(number)))] * (abs(number) != 1 or not powers)
        for name, power in powers:
            factors.append(_raised(self._roots.get(name) or _typeset(self._rename(name)), power))
        return number < 0, _joined(factors)

    def _product(self, product: Product) -> _Signed:
        number, is_negative = abs(product.number), product.number < 0
        sides = [[_typeset(str(n))] * (n != 1) for n in (number.numerator(), number.denominator())]
        factors = [(self._terms(base), power) for base, power in product.powers]
        for terms, power in sorted(factors, key=lambda f: _place(f[0])):
            its_sign, base = _sum(terms)
            is_negative ^= its_sign and bool(power % 2)
            sides[power < 0].append(
                _raised(_in_parentheses(base) if terms[1:] else base, abs(power))
            )
        above, below = sides[0] or [_typeset("1")], sides[1]
        if not below:
            return is_negative, _spaced(above)
        return is_negative, _quotient(_spaced(above), _spaced(below), len(below) == 1)


def _spaced(factors: list[Typeset]) -> Typeset:
    """TeX may break it between two sums, and then shows the sign of the product."""
    text, typeset = _joined(factors)
    return Typeset(text, typeset.replace(") (", r") \* ("))


def _place(terms: list[_Signed]) -> tuple[int, int, str]:
    """Powers of x and y stand first, then sums from the shortest, then roots and unknowns."""
    text = _sum(terms)[1].text
    return 0 if text in ("x", "y") else 1 if terms[1:] else 2, len(text), text
