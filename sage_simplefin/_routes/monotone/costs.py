"""The costs and the limits of monotone patterns. The benchmark ``monotone`` has the times."""

from __future__ import annotations

from math import isqrt

# The longest patterns that get a recurrence, and Regev's constant.
LONGEST_FOR_A_RECURRENCE, LONGEST_FOR_A_CONSTANT = 20, 1_000
# To import the algebra. Merged states need none, and so are the quicker at small sizes.
LOADING = 200_000
# Up to this size, members are listed or ranked at little cost, and then drawn more quickly.
RANKED_SIZE = 12
# The most work for one shape. It grows so fast with the rows that more would gain little.
MOST_FOR_A_SHAPE = 60_000_000


def determinant(rows: int, size: int) -> int:
    """Its products of series have ever longer coefficients."""
    return rows**2 * (20 + size**2 * size.bit_length() // 30)


def recurrence(rows: int) -> int:
    return 5_000 + rows**9 // 20_000


def weights(rows: int, last: int) -> int:
    return last * (2 + rows)


def weights_bytes(rows: int, last: int, bits: int) -> int:
    return 2 * rows * last * (40 + bits // 4)


def trial(rows: int) -> int:
    return 30 * rows + rows**7 // 10_000


def shape(rows: int, size: int) -> int:
    """One trial in about this root has the right size."""
    return isqrt(3 * size) * trial(rows)
