"""Checking a verdict by the insertion encoding, which uses no theorem about pins."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...._support.permutations.basics import Perm, by_size
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import budgeted, complete
from ...descriptions import Descriptions
from .automaton import longest_word
from .by_size import all_simple_counts, simple_directions, simple_paths

# About half a second with a regular encoding. Without one it is seldom cheap, so far less.
_BUDGET, _BUDGET_IF_NOT_REGULAR = 500_000, 40_000
# No automaton is that cheap with longer patterns, or with more.
_LONGEST_PATTERN = 12
_MOST_POINTS = 400


def automaton_verdict(patterns: Sequence[Perm]) -> bool | None:
    """Tell whether the automaton of the simples is acyclic, if there is a cheap one."""
    descriptions = Descriptions(patterns)
    if descriptions.points > _MOST_POINTS or not simple_directions(descriptions):
        return None
    if max(map(len, patterns)) > _LONGEST_PATTERN:
        return None
    budget = _BUDGET if descriptions.directions else _BUDGET_IF_NOT_REGULAR
    try:
        paths = complete(budgeted(simple_paths(descriptions).finish(), budget))
    except TooLarge:
        return None
    return longest_word(paths.table) is not None


def quick_simple_counts(patterns: Sequence[Perm]) -> list[int] | None:
    """For a certificate that is shown. The simples must be finitely many."""
    descriptions = Descriptions(by_size(patterns))
    if descriptions.points <= _MOST_POINTS:
        with suppress(TooLarge):
            return complete(budgeted(all_simple_counts(descriptions), _BUDGET))
    return None
