"""Primes of machine size, and integers from their residues."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd, isqrt

import numpy as np

from .._support.permutations.batches import Array


def primes_below(bound: int) -> Iterator[int]:
    """Yield them downwards, from at most 2^31. Sage would call PARI, which crashes in threads."""
    divisors = np.arange(3, isqrt(bound) + 1, 2)
    return (odd for odd in range(bound - 2 | 1, isqrt(bound), -2) if (odd % divisors).all())


def coprime_below(bound: int, product: int) -> list[int]:
    """Return some large numbers with no common factors, whose product is greater than that one."""
    found, so_far = [], 1
    for odd in range(bound - 2 | 1, 1, -2):
        if so_far > product:
            break
        if gcd(odd, so_far) == 1:
            found.append(odd)
            so_far *= odd
    return found


def inverses(values: Array, prime: int) -> Array:
    """By Fermat. That of 0 is 0."""
    found = np.ones_like(values)
    for bit in bin(prime - 2)[2:]:
        found = found * found % prime
        if bit == "1":
            found = found * values % prime
    return found


class Lift:
    """Some integers, known modulo a growing product of coprime numbers (Chinese remainders)."""

    def __init__(self, length: int = 0) -> None:
        self.modulus, self.residues = 1, [0] * length

    def __len__(self) -> int:
        return len(self.residues)

    def add(self, residues: Sequence[int], prime: int) -> None:
        """A longer list starts afresh, and a shorter one is ignored.

        That suits a relation, since an unlucky prime sees only a shorter one.
        """
        if len(residues) < len(self):
            return
        if len(residues) > len(self):
            self.modulus, self.residues = 1, [0] * len(residues)
        modulus, inverse = self.modulus, pow(self.modulus, -1, prime)
        pairs = zip(self.residues, residues)
        self.residues = [old + modulus * ((new - old) * inverse % prime) for old, new in pairs]
        self.modulus *= prime

    def nearest_to_zero(self, scale: int = 1) -> list[int]:
        """Return the integers of least magnitude that agree with ``scale`` times the residues."""
        modulus = self.modulus
        scaled = (residue * scale % modulus for residue in self.residues)
        return [value - modulus * (2 * value > modulus) for value in scaled]
