"""How the methods for one size share their turns: a handicap counts work that many times over.

These are measured as a whole, by the benchmarks ``questions``, ``hard`` and ``refined``.
"""

from __future__ import annotations


def listing_first(size: int) -> int:
    """Listed members are the quickest to go through, so at small sizes listing should win."""
    return 45_000 if size <= 12 else 0


def one_size_handicap(size: int) -> int:
    """A model serves every size, so the larger the size the more it is worth waiting for."""
    return max(1, min(size, 60) ** 2 // 50)


def promised_model_handicap(size: int) -> int:
    """Below size 10, the methods for one size seldom take a millisecond."""
    return max(1, 100 // size**2)


def search_handicap(size: int) -> int:
    """A search that may fail gets as many turns as those methods from size 140 on."""
    return one_size_handicap(size) * max(1, 140**2 // size**2)


def quick_search_handicap(size: int) -> int:
    """One that soon gives up gets a fifth as many turns as those methods, from size 36 on."""
    return max(5 * one_size_handicap(size), search_handicap(size) // 3)


def counters_handicap(size: int) -> int:
    """Below size 60, merged states are seldom slow where counters work."""
    return max(1, 60**3 // size**3)


def merged_states_handicap(size: int) -> int:
    """Past size 60, they seldom get there unless counters or a model get there sooner."""
    return max(1, size**3 // 60**3)


def statistics_handicap(size: int) -> int:
    """Statistics multiply the states of one size by far more than they slow a model."""
    return max(1, min(32, size**2 // 50))


# With occurrences, a formula is a gamble. Listing wins only where the patterns are long or many.
STATES_FIRST, LISTING_FOR_OCCURRENCES = 100_000, 8
# A whole distribution is seldom quicker than a part of it, or than a total.
WHOLE_DISTRIBUTION = 8


def formula_handicap(size: int) -> int:
    return search_handicap(size) // one_size_handicap(size)


def many_simples_handicap(size: int) -> int:
    """For all but merged states, which seldom lose the signed sum below size 40."""
    return max(1, 40**4 // size**4)


# A few simples are the quickest to list, and the first ones are listed anyway, as a check.
LISTING_SIMPLES_FIRST = 45_000
# Up to this size, even those of all permutations are listed in a moment.
ONLY_LISTED_SIMPLES = 9
