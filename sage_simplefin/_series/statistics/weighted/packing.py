"""A polynomial in the variables of some statistics, as the digits of one integer (Kronecker)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

# By the exponent of each variable.
Coefficients = Mapping[tuple[int, ...], int]

# The digits of an integer that is no packed polynomial seldom all leave this many bits free.
_SPARE_BITS = 3


class DoesNotFit(Exception):
    """Some digit is nearly as large as the base."""


class Packing(NamedTuple):
    """The first variable is 2^``bits``, and each further one the last to the power ``stride``."""

    variables: int
    bits: int
    stride: int

    @property
    def values(self) -> list[int]:
        return [1 << self.bits * self.stride**k for k in range(self.variables)]

    def pack(self, polynomial: Coefficients) -> int:
        strides = [self.stride**k for k in range(self.variables)]
        return sum(
            c << self.bits * sum(map(int.__mul__, e, strides)) for e, c in polynomial.items()
        )

    def unpack(self, number: int) -> dict[tuple[int, ...], int]:
        """Return the polynomial with that value and the smallest coefficients."""
        found, place, half = {}, 0, 1 << self.bits - 1
        while number:
            digit = (number + half & 2 * half - 1) - half
            if abs(digit) << _SPARE_BITS >= half:
                raise DoesNotFit
            if digit:
                *lower, last = [place // self.stride**k for k in range(self.variables)]
                found[(*[power % self.stride for power in lower], last)] = digit
            number, place = number - digit >> self.bits, place + 1
        return found

    def wider(self) -> Packing:
        """An odd step changes the base modulo the small primes."""
        return self._replace(bits=self.bits + (2 * self.bits // 3 | 1))

    def longer(self) -> Packing:
        return self._replace(stride=2 * self.stride) if self.variables > 1 else self.wider()
