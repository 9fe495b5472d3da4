"""The roots of a polynomial in x and y that are power series, modulo primes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from sage.rings.rational_field import QQ

from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from ..guessing.relations import product
from ..rings import IN_X, factors

# The first coefficients of a series, given a prime and how many.
Residues = Callable[[int, int], Array]


class Branch(NamedTuple):
    """The only root that begins with the coefficients ``first``."""

    first: list[Any]
    residues: Residues


def reduced(polynomial: Any, prime: int, terms: int) -> Array:
    """Return the first coefficients of an element of Q[x] modulo a prime."""
    found = np.zeros(terms, np.int64)
    above = [int(c) % prime for c in polynomial.numerator().list()[:terms]]
    found[: len(above)] = above
    return found * pow(int(polynomial.denominator()), prime - 2, prime) % prime


def simple_root(rows: Sequence[Array], start: int, prime: int) -> Array:
    """Continue a simple root at x = 0 of a polynomial in y, by Newton's method."""
    lengths = [len(rows[0])]
    while lengths[-1] > 1:
        lengths.append((lengths[-1] + 1) // 2)
    root, inverse = np.zeros((2, lengths[0]), np.int64)
    root[0] = start
    for terms in reversed(lengths):
        checkpoint()
        half = (terms + 1) // 2
        value, slope = rows[-1][:terms], np.zeros(half, np.int64)
        for row in reversed(rows[:-1]):
            slope = (product(slope, root[:half], prime) + value[:half]) % prime
            value = (product(value, root[:half], prime) + row[:terms]) % prime
        if terms == 1:
            inverse[0] = pow(int(slope[0]), prime - 2, prime)
        known = inverse[:half]
        inverse[:half] = (2 * known - product(product(slope, known, prime), known, prime)) % prime
        root[:terms] = (root[:terms] - product(value, inverse[:half], prime)) % prime
    return root


def shifted(rows: Sequence[Any], step: Any) -> list[Any]:
    """Put y + ``step`` for y."""
    result = list(rows)
    for low in range(len(rows) - 1):
        checkpoint()
        for power in reversed(range(low, len(rows) - 1)):
            result[power] += result[power + 1] * step
    return result


def branches(rows: Sequence[Any]) -> Iterator[Branch]:
    """Yield all roots in Q[[x]] of a squarefree polynomial, whose rows lie in Q[x].

    Each is followed, one coefficient at a time, until it parts from the others.
    """
    waiting: list[tuple[list[Any], Sequence[Any]]] = [([], rows)]
    while waiting:
        first, rest = waiting.pop()
        for factor, times in sorted(factors(IN_X([row[0] for row in rest]))):
            if len(factor) > 2:
                continue
            start = QQ(-factor[0]) / factor[1]
            if times == 1:
                yield _branch(first, rest, start)
                continue
            moved = [row << power for power, row in enumerate(shifted(rest, start))]
            common = min(row.valuation() for row in moved if row)
            waiting.append(([*first, start], [row >> common for row in moved]))


def _branch(first: list[Any], rest: Sequence[Any], start: Any) -> Branch:
    """After the ``first`` terms, it goes on as the root of ``rest`` that begins with ``start``."""

    def residues(prime: int, terms: int) -> Array:
        *head, last = reduced(IN_X([*first, start]), prime, len(first) + 1)
        tail = simple_root([reduced(row, prime, terms) for row in rest], last, prime)
        return np.array([*head, *tail.tolist()][:terms])

    return Branch([*first, start], cache(residues))
