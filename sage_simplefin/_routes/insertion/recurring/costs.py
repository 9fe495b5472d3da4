"""The proof by a recurrence in several counters. Row: "recurring"."""

from __future__ import annotations

# Each sum of lines is to test a recurrence at this many places, or more.
LEAST_SHIFTS = 3
MOST_TERMS = 450


def fingerprint_terms(terms: int) -> int:
    """States that differ do so early. If they do not, the check fails."""
    return 12 + terms // 6


def box_bytes(states: int) -> int:
    """The check extends the box several times over."""
    return 2_000 * states
