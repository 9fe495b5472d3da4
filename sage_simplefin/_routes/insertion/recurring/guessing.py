"""Guessing the recurrence χ from sums of lines: its series, and then the field that they lie in."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ...._series.guessing.relations import primes, product
from ...._series.modular import Lift
from ...._series.rings import integral
from ...._series.solving.fitting import Fitter
from ...._series.solving.roots import Contradiction
from ...._series.solving.tower import Element, Tower
from ...._support.permutations.batches import Array
from ...._support.work.apart import checkpoint
from .costs import LEAST_SHIFTS

# A recurrence is taken seriously once this many terms of its series are known.
_LEAST_TERMS = 8


def _inverse(series: Array, prime: int) -> Array:
    """Over the integers, since Sage would call PARI to make a ring modulo a prime."""
    scale, terms = pow(int(series[0]), -1, prime), len(series)
    inverse = integral((series * scale % prime).tolist()).inverse_series_trunc(terms)
    return np.array([int(c) * scale % prime for c in inverse.padded_list(terms)])


def lower_coefficients(sums: Array, order: int, prime: int) -> Array | None:
    """Return the first terms of those of a monic recurrence that the sums obey, modulo a prime.

    By elimination, with the entry of least valuation as the pivot. Only that many terms are lost.
    """
    groups, length, terms = sums.shape
    windows = [sums[:, shift : shift + order + 1] for shift in range(length - order)]
    rows, known = np.concatenate(windows), terms
    # The row of each column.
    pivots: dict[int, int] = {}
    while len(pivots) < order:
        checkpoint()
        left = [row for row in range(len(rows)) if row not in pivots.values()]
        entries = np.argwhere(rows[left, :order].transpose(2, 0, 1))
        if not len(entries):
            return None
        valuation, row, column = entries[0]
        pivots[column], known = left[row], terms - valuation
        if known < _LEAST_TERMS or rows[left, order, :valuation].any():
            return None
        lowered = rows[left[row], :, valuation:]
        inverse = _inverse(lowered[column], prime)
        pivot = np.pad([product(e, inverse, prime) for e in lowered], ((0, 0), (0, valuation)))
        for other in rows:
            factor = other[column].copy()
            other -= [product(factor, entry, prime) if entry.any() else entry for entry in pivot]
        rows %= prime
        rows[left[row]] = pivot
    if np.delete(rows, list(pivots.values()), axis=0).any():
        return None
    return -rows[[pivots[column] for column in range(order)], order, :known] % prime


def _residues(sums: Array, prime: int) -> Array:
    return (sums % prime).astype(np.int64)


def least_order(sums: Array) -> int | None:
    residues = _residues(sums, prime := next(primes()))
    orders = range(1, sums.shape[1] + 1 - LEAST_SHIFTS)
    return next((k for k in orders if lower_coefficients(residues, k, prime) is not None), None)


class Coefficients:
    """The series of the lower coefficients of χ. By Fatou's lemma their terms are integers."""

    def __init__(self, sums: Array, order: int) -> None:
        self._sums, self._order, self.modulo = sums, order, cache(self._modulo)
        self._first = self.modulo(next(primes()))

    def _modulo(self, prime: int) -> dict[int, Array]:
        found = lower_coefficients(_residues(self._sums, prime), self._order, prime)
        if found is None:
            raise Contradiction
        return dict(enumerate(found))

    def nonzero(self) -> list[int]:
        return [power for power, series in self._first.items() if series.any()]

    def first_size(self, power: int) -> int:
        return int(np.flatnonzero(self._first[power])[0])

    @property
    def terms(self) -> int:
        """How many each has, from its first on."""
        return len(self._first[0]) - max(map(self.first_size, self.nonzero()), default=0)

    def table(self, powers: list[int], terms: int) -> Callable[[int], dict[int, Array]]:
        return self.modulo

    def series(self, power: int, size: int) -> list[int]:
        lift, found = Lift(), None
        for prime in primes():
            if len(residues := self.modulo(prime)[power]) <= size:
                break
            lift.add(residues[: size + 1].tolist(), prime)
            before, found = found, lift.nearest_to_zero()
            if found == before:
                return found
        raise Contradiction


def guess_recurrence(sums: Array, order: int) -> list[Element] | None:
    """Return the lower coefficients of χ, as elements of one tower."""
    tower, coefficients = Tower(), Coefficients(sums, order)
    values: dict[int, Element] = dict.fromkeys(range(order), tower.element(0))
    # The sum of the roots has the shortest equation, so it is the first to extend the field.
    unknowns = coefficients.nonzero()[::-1]
    fitter = Fitter(coefficients, tower, values, [], unknowns, coefficients.terms)
    return None if fitter.those_left() else list(values.values())
