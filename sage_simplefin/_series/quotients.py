"""Fractions whose denominators are kept in factors, so that no common divisor is sought."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from math import inf
from typing import Any

from .linear import Arithmetic

# The power of each irreducible polynomial.
Factors = Counter[Any]


class Numerators(ABC):
    """The ring that the numerators lie in. They add and negate by themselves."""

    has_generators = True

    @abstractmethod
    def of(self, value: int) -> Quotient: ...

    @abstractmethod
    def product(self, first: Any, second: Any) -> Any: ...

    @abstractmethod
    def times(self, above: Any, factor: Any) -> Any: ...

    @abstractmethod
    def divided(self, above: Any, factor: Any) -> Any:
        """Return ``None`` unless the factor divides the numerator."""

    @abstractmethod
    def inverse(self, above: Any) -> Quotient: ...

    def without(self, above: Any, factor: Any, most: float = inf) -> tuple[Any, int]:
        """Divide as often as possible, and no more than ``most`` times. Say how often."""
        times = 0
        while times < most and (quotient := self.divided(above, factor)) is not None:
            above, times = quotient, times + 1
        return above, times

    @property
    def arithmetic(self) -> Arithmetic:
        one = self.of(1)
        return Arithmetic(one, lambda gain: (one - gain).inverse())


class Quotient:
    """Its arithmetic takes and gives lowest terms."""

    __slots__ = ("above", "below", "ring")

    def __init__(self, ring: Numerators, above: Any, below: Factors | None = None) -> None:
        self.ring, self.above, self.below = ring, above, below or Counter()

    def cancelled(self, doubtful: Factors | None = None) -> Quotient:
        """Put it into lowest terms. If some factors are ``doubtful``, no others can cancel."""
        above, below = self.above, self.below
        for factor, power in (below if doubtful is None else doubtful).items():
            above, times = self.ring.without(above, factor, power)
            if times:
                below = below - Counter({factor: times})
        return Quotient(self.ring, above, below)

    def __bool__(self) -> bool:
        return bool(self.above)

    def _times(self, above: Any, factors: Factors) -> Any:
        for factor in factors.elements():
            above = self.ring.times(above, factor)
        return above

    def denominator(self) -> Any:
        return self._times(self.ring.of(1).above, self.below)

    def __neg__(self) -> Quotient:
        return Quotient(self.ring, -self.above, self.below)

    def __add__(self, other: Quotient) -> Quotient:
        ours, theirs = self.below, other.below
        total = self._times(self.above, theirs - ours) + self._times(other.above, ours - theirs)
        alike = Counter({f: power for f, power in ours.items() if theirs[f] == power})
        return Quotient(self.ring, total, ours | theirs).cancelled(alike)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient | int) -> Quotient:
        if not isinstance(other, Quotient):
            other = self.ring.of(other)
        ring = self.ring
        if ring.has_generators:
            # Then a factor may divide a product and neither of its parts.
            above = ring.product(self.above, other.above)
            return Quotient(ring, above, self.below + other.below).cancelled()
        first = Quotient(ring, self.above, other.below).cancelled()
        second = Quotient(ring, other.above, self.below).cancelled()
        return Quotient(ring, ring.product(first.above, second.above), first.below + second.below)

    def inverse(self) -> Quotient:
        return self.ring.inverse(self.above) * Quotient(self.ring, self.denominator())
