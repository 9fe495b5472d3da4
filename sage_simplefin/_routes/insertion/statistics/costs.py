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
