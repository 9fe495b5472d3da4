"""Counting the words of an automaton: by length, and by a proved linear recurrence."""

from __future__ import annotations

from functools import partial
from itertools import count
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.random import default_rng

from ...._series.costs import counts_bytes
from ...._series.modular import Lift, primes_below
from ...._support.permutations.batches import Array
from ...._support.work.limits import check_total
from ...._support.work.scheduler import Computation, Step, Task
from .. import costs
from .table import START, Table, Transfer, transfer_matrix

# A polynomial is worth checking once its coefficients are this far below the modulus.
_SPARE_BITS = 8
# Modulo a prime next to 2^31, weights that are powers of 2 would look small.
_PRIME_BOUND = 2 * 10**9


class Quotient(NamedTuple):
    """A rational series, by coefficients from the constant up. The denominator starts with 1."""

    numerator: list[int]
    denominator: list[int]


class Paths:
    """The numbers of words that lead from each state of a table to its end."""

    def __init__(self, table: Table, transfer: Transfer) -> None:
        self.table, self.transfer = table, transfer
        # For each length so far, by merged state.
        self.ways: list[Array] = [transfer.unit(object)]
        self.quotient = Computation(partial(find_quotient, transfer))

    @classmethod
    def of(cls, table: Table) -> Task[Paths]:
        return cls(table, (yield from transfer_matrix(table)))

    def reach(self, length: int) -> Task[None]:
        """Extend ``ways`` to this length."""
        ways, transfer = self.ways, self.transfer
        while len(ways) <= length:
            bits = max(ways[-1]).bit_length()
            stage = f"counts from the automaton, size {len(ways):,} of {length:,}"
            expected = counts_bytes(bits, len(ways), length)
            check_total(len(ways[-1]) * expected, f"ranking at size {length:,}")
            yield Step(stage, costs.matrix_product(transfer.entries, bits))
            ways.append(transfer.times(ways[-1]))

    def counts(self, length: int) -> Task[list[int]]:
        """Return the numbers of words of lengths 0 to ``length``."""
        if length <= costs.DIRECT_LENGTH or length < len(self.ways):
            yield from self.reach(length)
            return [ways[START] for ways in self.ways[: length + 1]]
        numerator, denominator = yield from self.quotient.finish()
        weights = [-weight for weight in reversed(denominator[1:])]
        counts = [0] * len(weights)
        for size in range(length + 1):
            earlier = sum(map(mul, weights, counts[size:]))
            counts.append(earlier + (numerator[size] if size < len(numerator) else 0))
            if not size % costs.TERMS_AT_ONCE:
                bits = counts[-1].bit_length()
                check_total(counts_bytes(bits, size, length), f"the counts to size {length:,}")
                stage = f"counts by a recurrence, size {size:,} of {length:,}"
                yield Step(stage, costs.recurrence_terms(len(weights), bits))
        return counts[len(weights) :]


def numerator_over(denominator: list[int], transfer: Transfer) -> Task[list[int] | None]:
    """Return that of the series from the start, if q(M) v = 0 for the unit vector v.

    The polynomial q is the denominator, read from its leading coefficient.
    """
    vector, numerator = np.zeros(len(transfer.starts), object), []
    bits = max(map(abs, denominator)).bit_length()
    for coefficient in denominator:
        yield Step("proving the generating function", costs.matrix_product(transfer.entries, bits))
        vector = transfer.times(vector)
        vector[transfer.final] += coefficient
        numerator.append(vector[START])
    return None if vector.any() else numerator[:-1]


def find_quotient(transfer: Transfer) -> Task[Quotient]:
    """The denominator is found modulo primes, and returned only once it has been checked."""
    lift = Lift()
    for prime in primes_below(_PRIME_BOUND):
        lift.add((yield from _shortest_recurrence(transfer, prime)), prime)
        candidate = lift.nearest_to_zero()
        if max(map(abs, candidate)) << _SPARE_BITS > lift.modulus:
            continue
        if (numerator := (yield from numerator_over(candidate, transfer))) is not None:
            return Quotient(numerator, candidate)
    raise AssertionError


def _shortest_recurrence(transfer: Transfer, prime: int) -> Task[list[int]]:
    """Run Berlekamp and Massey's algorithm on a random projection of the vectors M^n v.

    Sage's version needs all the terms beforehand; this one stops once they agree.
    """
    vector, bound = transfer.unit(np.int64), 2 * len(transfer.starts) + 20
    projection = default_rng(prime).integers(1, prime, len(vector))
    terms, current, previous = np.zeros((3, bound + 1), np.int64)
    current[0] = previous[0] = 1
    times = transfer.modulo(prime)
    length, previous_length, gap, previous_error = 0, 0, 1, 1
    for index in count():
        if index >= min(bound, 2 * length + 10):
            break
        stage = f"the generating function, of degree {length:,} or more"
        yield Step(stage, costs.massey_step(transfer.entries, len(vector), length))
        terms[index] = (projection * vector % prime).sum() % prime
        vector = times(vector)
        recent = terms[index - length : index + 1][::-1]
        error = int((current[: length + 1] * recent % prime).sum()) % prime
        if error:
            before, changed = current[: length + 1].copy(), slice(gap, gap + previous_length + 1)
            factor = error * pow(previous_error, -1, prime) % prime
            current[changed] = (current[changed] - factor * previous[: previous_length + 1]) % prime
            if 2 * length <= index:
                previous, previous_length, previous_error = before, length, error
                length, gap = index + 1 - length, 0
        gap += 1
    return [int(coefficient) for coefficient in current[: length + 1]]
