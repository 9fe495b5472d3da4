"""The search for a grid specification. Rows: "grids" and "plain grids".

The game itself, and the merging of types, take a few percent of the work and are not charged.
"""

from __future__ import annotations

from ..._series.costs import convolving

# The compiled board counts the steps of its inner loops.
STEPS_PER_UNIT = 500
# A move cannot be paused, so one that takes longer than this is given up.
MOST_WORK_OF_A_MOVE = 250_000
MOST_STEPS_OF_A_MOVE = MOST_WORK_OF_A_MOVE * STEPS_PER_UNIT
REACHING, WRITING_A_TERM = 1.5, 40
# With so many times the budget of another search, a refusal takes a few seconds in all.
GRIDS_PER_SEARCH = 1.5
# A specification is improved for as long as it took to find, and at least this long.
LEAST_IMPROVING = 100_000


def weight(cells: int, points: int) -> int:
    """How hard a grid looks, by the total size of its patterns. Only the order of moves uses it."""
    return (10 + points) << cells


def move(factors: int) -> float:
    return 8 + factors


def plain_regridding(points: int) -> int:
    return 45 * points + points**2 // 6


def plain_term(points: int, cells: int, is_completed: bool) -> int:
    return (30 + 9 * points) * cells**2 // 2 if is_completed else 200 + 12 * points


# The search with reversed rules: a move, an equation that the plain forest looks at, and one that
# is tried in pruning.
LOOSE_MOVE, PLAIN_EQUATION, PRUNING = 4, 5, 2
# It proves few classes that the others do not, so it gets fewer turns while they are running.
REVERSED_HANDICAP = 5


# Counts with a mark. Row: "marked counts". A polynomial in y is one integer.

# The digits grow by this factor when a count outgrows them.
WIDER_DIGITS = 1.25


def counting_with_mark(nodes: int, marked_nodes: int, factors: list[int], size: int) -> float:
    """For each product of two infinite series, ``factors`` says how many of them are marked."""
    plain, mixed, marked = map(factors.count, range(3))
    at_one, scale = convolving(nodes, 2 * plain + mixed + marked, size), size / 200
    sums = marked_nodes * size * (6 + 40 * scale**2) + 0.3 * size**2 * (mixed + marked)
    products: float = 110_000 * mixed * scale**4.6 + 900_000 * marked * scale**5
    return at_one + sums + products


# The kernel method guesses from this many terms, and then from ever more.
FIRST_TERMS, MOST_TERMS = 32, 1_200
# If the result fails its check, it guesses all the constants once more, from this many.
CAUTIOUS_TERMS = 120


def more_terms(terms: int) -> int:
    return terms * 7 // 5
