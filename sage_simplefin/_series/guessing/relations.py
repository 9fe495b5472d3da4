"""Linear relations among power series, with polynomial coefficients, from their first terms.

Nothing found here is proved. That no relation exists is: one over the integers would show
modulo every prime.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import isqrt
from typing import NamedTuple

import numpy as np
from sage.arith.misc import rational_reconstruction
from sage.rings.integer_ring import ZZ

from ..._support.permutations.batches import Array
from ..._support.work.apart import checkpoint
from ..modular import Lift, primes_below
from ..rings import fraction_of

# The first terms of some series modulo a prime, one series in each row.
Residues = Callable[[int], Array]

# So that a sum of ``MOST_TERMS`` products of residues fits in 63 bits.
_PRIME_BOUND = 2**25
MOST_TERMS = 2**13
# Enough for coefficients of 2,500 bits. A false relation never settles.
_MOST_PRIMES = 200


class Guess(NamedTuple):
    """For each series a polynomial, from the constant up. The sum of the products looks like 0."""

    polynomials: list[list[int]]
    # The number of first terms that determine it.
    fitted: int


def primes() -> Iterator[int]:
    return primes_below(_PRIME_BOUND)


def product(first: Array, second: Array, prime: int) -> Array:
    return np.convolve(first, second)[: len(first)] % prime


def least_relation(rows: Array, prime: int, weights: Sequence[int] = ()) -> tuple[list[int], int]:
    """Return the relation with the fewest unknowns that holds for all the terms given.

    With it comes the number of first terms that went into it. The later ones only confirm it.

    The unknowns are ordered by the power of x, and then by the series. The last one is 1. This
    is the basis of Beckermann and Labahn, which takes one pass for all degrees at once. A series
    with a weight counts as that many more powers of x, so its first unknowns are 0.
    """
    count, terms = rows.shape
    residuals, degrees, fitted = rows % prime, list(weights) or [0] * count, np.zeros(count, int)
    # Each relation as the vector of its unknowns.
    relations = np.zeros((count, 2 * (terms + count) + count * max(degrees)), np.int64)
    relations[range(count), count * np.array(degrees) + range(count)] = 1
    for term in range(terms):
        checkpoint()
        # Division is slow, so only this column and the row of the pivot are reduced.
        column = residuals[:, term] % prime
        failing = np.flatnonzero(column).tolist()
        if not failing:
            continue
        fitted[failing] = term + 1
        pivot = min(failing, key=degrees.__getitem__)
        end = count * degrees[pivot] + pivot + 1
        if end + count > relations.shape[1]:
            relations = np.concatenate([relations, np.zeros_like(relations)], axis=1)
        factors = (column * pow(int(column[pivot]), -1, prime) % prime)[:, None]
        residual, relation = residuals[pivot, term:] % prime, relations[pivot, :end] % prime
        residuals[:, term:] -= factors * residual
        relations[:, :end] -= factors * relation
        # The pivot is multiplied by x.
        residuals[pivot, term + 1 :] = residual[:-1]
        relations[pivot, :count], relations[pivot, count : end + count] = 0, relation
        degrees[pivot] += 1
    least = degrees.index(min(degrees))
    found = (relations[least, : count * degrees[least] + least + 1] % prime).tolist()
    zeros = sum(min(weight, degrees[least]) for weight in weights)
    return found, max(len(found) - 1 - zeros, int(fitted[least]))


def guess(residues: Residues, spare: int, weights: Sequence[int] = ()) -> Guess | None:
    """Return the least relation over the integers, if it has that many terms to spare.

    It is lifted from some primes, and confirmed by one more.
    """
    lift = Lift()
    whole: list[int] | None = None
    for prime, _ in zip(primes(), range(_MOST_PRIMES)):
        rows = residues(prime)
        (count, terms), (relation, fitted) = rows.shape, least_relation(rows, prime, weights)
        if terms - fitted < spare:
            return None
        # An unlucky prime sees a shorter relation.
        if len(relation) < len(lift):
            continue
        if len(relation) > len(lift):
            lift = Lift(len(relation))
        elif whole and [c % prime for c in whole] == [r * whole[-1] % prime for r in relation]:
            starts = enumerate(weights or [0] * count)
            return Guess([whole[row + count * weight :: count] for row, weight in starts], fitted)
        lift.add(relation, prime)
        whole = without_denominators(lift)
    return None


def without_denominators(lift: Lift) -> list[int] | None:
    """Return small integers in proportion to the residues, if there are any."""
    modulus = lift.modulus
    bound, scale = isqrt(modulus // 2), 1
    for residue in lift.residues:
        scaled = residue * scale % modulus
        if bound < scaled < modulus - bound:
            try:
                found = fraction_of(rational_reconstruction(ZZ(scaled), ZZ(modulus)))
            except ArithmeticError:
                return None
            scale *= found.denominator
            if max(scale, abs(found.numerator)) > bound:
                return None
    return lift.nearest_to_zero(scale)
