"""Long numbers as rows of 64-bit limbs, from the lowest up."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ....._support.permutations.batches import Array

_HALF, _LOW_HALF = np.uint64(32), np.uint64(2**32 - 1)


def limbs_for(number: int) -> int:
    return max(1, -(-number.bit_length() // 64))


def as_words(strings: Iterable[bytes], words: int) -> Array:
    """Return a row for each string, filled up with zeros. A word begins with its low byte."""
    joined = b"".join([string.ljust(8 * words, b"\0") for string in strings])
    return np.frombuffer(joined, "<u8").astype(np.uint64).reshape(-1, words)


def as_limbs(numbers: Iterable[int], limbs: int) -> Array:
    return as_words((number.to_bytes(8 * limbs, "little") for number in numbers), limbs)


def total(numbers: Array) -> int:
    """Add up fewer than 2^32 rows."""
    return sum(
        int((limb & _LOW_HALF).sum()) + (int((limb >> _HALF).sum()) << 32) << 64 * place
        for place, limb in enumerate(numbers.T)
    )


def add_runs(numbers: Array, firsts: Array) -> Array:
    """Add up the runs of rows that begin at ``firsts``. No sum may need more limbs."""
    if numbers.shape[1] == 1:
        return np.add.reduceat(numbers[:, 0], firsts)[:, None]
    sums, carry = [], np.uint64(0)
    for limb in numbers.T:
        low = np.add.reduceat(limb & _LOW_HALF, firsts) + carry
        high = np.add.reduceat(limb >> _HALF, firsts) + (low >> _HALF)
        sums.append(low & _LOW_HALF | high << _HALF)
        carry = high >> _HALF
    return np.array(sums).T
