"""A polynomial equation or a recurrence as a paper prints it, shortened if it is huge."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial

from sage.rings.integer_ring import ZZ

from .numerals import Typeset

# The coefficient of each power of y, each from its constant term up.
Rows = Sequence[Sequence[int]]
_Factors = Callable[[int], list[str]]

# About twenty lines.
LONGEST_PRINTED = 2_000
# A shortened sum keeps this many terms at each end, and a shortened number this many digits.
_TERMS_KEPT, _DIGITS_KEPT = 2, 6
_GAP = "…"


def _power(variable: str, exponent: int) -> list[str]:
    return [] if not exponent else [variable] if exponent == 1 else [f"{variable}^{exponent}"]


_power_of_y = partial(_power, "y")


def _number(number: int, shorten: bool) -> str:
    # Python refuses to print a long integer.
    digits = str(ZZ(number))
    if shorten and len(digits) > 3 * _DIGITS_KEPT:
        return f"{digits[:_DIGITS_KEPT]}{_GAP}{digits[-_DIGITS_KEPT:]}"
    return digits


def _ends(row: Sequence[object], shorten: bool) -> list[int | None]:
    """Return the powers that occur, from the greatest down, with ``None`` for those left out."""
    powers: list[int | None] = [power for power in reversed(range(len(row))) if row[power]]
    if shorten and len(powers) > 2 * _TERMS_KEPT + 1:
        powers[_TERMS_KEPT:-_TERMS_KEPT] = [None]
    return powers


def _sum(terms: list[tuple[int, list[str]]]) -> str:
    """Join terms, each with its sign and its factors."""
    parts = (f"{'-' if sign < 0 else '+'} {'*'.join(factors) or 1}" for sign, factors in terms)
    return re.sub(r"^\+ |(?<=^-) ", "", " ".join(parts))


def _in_x(row: Sequence[int], shorten: bool, x: str) -> list[tuple[int, list[str]]]:
    def term(power: int) -> tuple[int, list[str]]:
        number = [] if abs(row[power]) == 1 else [_number(abs(row[power]), shorten)]
        return row[power], number + _power(x, power)

    return [(1, [_GAP]) if power is None else term(power) for power in _ends(row, shorten)]


def _in_y(rows: Rows, shorten: bool, x: str = "x", y: _Factors = _power_of_y) -> str:
    """Write the sum of the rows, as polynomials in ``x``, each times its factors ``y``."""
    terms = []
    for power in _ends(list(map(any, rows)), shorten):
        inner = [(1, [_GAP])] if power is None else _in_x(rows[power], shorten, x)
        outer = [] if power is None else y(power)
        if outer and len(inner) > 1:
            sign = -1 if inner[0][0] < 0 else 1
            inner = [(sign, [f"({_sum([(sign * s, factors) for s, factors in inner])})"])]
        terms += [(sign, factors + outer) for sign, factors in inner]
    return _sum(terms)


def is_short(rows: Rows, longest: int = LONGEST_PRINTED) -> bool:
    # Counting the bits first spares writing out millions of digits.
    bits = sum(4 + c.bit_length() for row in rows for c in row if c)
    return bits <= 4 * longest and len(_in_y(rows, False)) <= longest


def collected(rows: Rows, longest: int = LONGEST_PRINTED) -> Typeset:
    """Write a polynomial in x and y. If that takes over ``longest`` characters, keep its ends."""
    return _typeset(_in_y(rows, not is_short(rows, longest)))


def shifted_counts(rows: Rows) -> Typeset:
    """Write the sum of each row, as a polynomial in n, times the count that many sizes on."""
    text, latex = _typeset(_in_y(rows, False, "n", lambda k: [f"c(n+{k})" if k else "c(n)"]))
    return Typeset(text, re.sub(r"c\((.*?)\)", r"c_{\1}", latex))


def _typeset(text: str) -> Typeset:
    latex = re.sub(r"\^(\d+)", r"^{\1}", text).replace("*", " ").replace(_GAP, r"\ldots ")
    return Typeset(text, latex)


def extent(rows: Rows) -> str:
    terms = sum(map(bool, (c for row in rows for c in row)))
    return f"{terms:,} terms, of degree {max(map(len, rows)) - 1:,} in x and {len(rows) - 1:,} in y"
