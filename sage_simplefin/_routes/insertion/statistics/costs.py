"""The costs of statistics and subsets along the insertion encoding."""

from __future__ import annotations

# The trackers, and their product with an automaton. Row: "product".

TRACKING = 12


def highest_level(level: int) -> int:
    """Markers that stay near the ends of a run were never seen to need more."""
    return 2 * level + 6


def row(edges: int) -> int:
    return 4 + 4 * edges


# The product, a layer at a time. Row: "layers".

EDGE_BYTES, RANKED_EDGE_BYTES, KEPT_EDGE_BYTES = 60, 150, 40


def handling_edges(edges: int) -> int:
    """Make them, or sort them."""
    return 200 + edges // 3


def adding_ways(edges: int, numbers_each: int) -> int:
    return 15 + edges * (10 + numbers_each) // 200


# Rests, and their multisets. The figures are those of the compiled moves, whichever are used, so
# that a seed gives the same member everywhere.

MOVING_A_REST, SEARCHING_A_SHAPE, REST_BYTES = 3, 30, 1_500
MOVES_AT_ONCE, RESTS_BETWEEN_REPORTS = 4_000, 200


def relating(parts: int, pieces: int, pairs: int) -> int:
    return 10 + parts * (5 + pieces // 2) + pairs


def moving_rests(moves: int, rests: int) -> int:
    return 40 + moves // 5 + rests // 40


def states_bytes(states: int, rests: int) -> int:
    return 100 * states + 12 * rests
