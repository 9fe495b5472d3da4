"""The costs of statistics and subsets."""

from __future__ import annotations

from math import log

# The product with a grammar. Row: "situations".


def split_rules(rules: int) -> int:
    return 5 + 12 * rules


def trimming(rules: int) -> int:
    return 4 * rules


COMBINING = 3


def tallying(queries: int, ways: int) -> int:
    return 3 + queries + ways // 2


# The distributions of a weighted grammar. Row: "evaluations".


def evaluating(points: int, terms: int, products: int, size: int, levels: int) -> int:
    return 30 + 25 * levels + points * (12 * terms + products * (12 + size)) // 1000


def interpolating(points: int, numbers: int) -> int:
    return 10 * points + numbers * (100 + points) // 400


def table_bytes(entries: int) -> int:
    """Those of a table or a picture for the user, with its zeros."""
    return 150 * entries


# Listing. Row: "listed involutions".

WEIGHED_AT_ONCE, SEARCHING = 50, 100
# Fewer members than this say little about larger sizes.
_TELLING_COUNT = 20_000


def least_continuation(counts: list[int], size: int) -> float:
    """Continue some counts as a power, which most outgrow. Odd and even sizes may differ."""
    last = len(counts) - 1
    if counts[-1] < _TELLING_COUNT or not counts[-3]:
        return 0
    return float(
        counts[-1] * (size / last) ** (log(counts[-1] / counts[-3]) / log(last / (last - 2)))
    )


# Formulas with statistics. A packing starts small, since each that fails costs less than the next.

FIRST_BITS_OF_A_QUOTIENT, FIRST_BITS_OF_A_TOWER, FIRST_STRIDE = 16, 40, 8
