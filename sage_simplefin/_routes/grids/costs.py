"""The search for a grid specification. Rows: "grids" and "plain grids".

The game itself, and the merging of types, take a few percent of the work and are not charged.
"""

from __future__ import annotations

# The compiled board counts the steps of its inner loops.
STEPS_PER_UNIT = 500
# A move cannot be paused, so one that takes longer than this is given up.
MOST_WORK_OF_A_MOVE = 250_000
MOST_STEPS_OF_A_MOVE = MOST_WORK_OF_A_MOVE * STEPS_PER_UNIT
REACHING, WRITING_A_TERM = 1.5, 40
# A specification is improved for as long as it took to find, and at least this long.
LEAST_IMPROVING = 100_000


def weight(cells: int, points: int) -> int:
    """How hard a grid looks, by the total size of its patterns. Only the order of moves uses it."""
    return (10 + points) << cells


def move(factors: int) -> float:
    return 8 + factors


def plain_regridding(points: int) -> int:
    return 45 * points + points**2 // 6


def plain_term(points: int, cells: int) -> int:
    return (30 + 9 * points) * cells**2 // 2


# Counts with a mark. Row: "marked counts". A polynomial in y is one integer.

# The digits grow by this factor when a count outgrows them.
WIDER_DIGITS = 1.25


def marked_convolving(nodes: int, mixed: int, marked: int, size: int) -> float:
    """For the products of two infinite series of which one is marked, and both."""
    scale = size / 200
    sums = nodes * size * (6 + 40 * scale**2) + 0.3 * size**2 * (mixed + marked)
    products: float = 110_000 * mixed * scale**4.6 + 900_000 * marked * scale**5
    return sums + products


# The kernel method guesses from this many terms, and then from ever more.
FIRST_TERMS, MOST_TERMS = 40, 500


def more_terms(terms: int) -> int:
    return terms * 7 // 5
