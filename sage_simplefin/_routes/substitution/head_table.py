"""An automaton that reads the letters of a simple skeleton, each with the profile of its child.

A set of profiles is a mask of their places in a list.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from ..._series.grammars.graphs import merge_alike
from ..._support.work.scheduler import Step, Task
from . import costs

STAGE = "inflating the simples"
# A letter, a set of profiles and a target. A plain tuple, for speed.
Edge = tuple[int, int, int]


class HeadTable(NamedTuple):
    """State 0 is the start. Each of ``results`` has no edge, and ends with a profile."""

    edges: list[list[Edge]]
    results: dict[int, int]

    def merged(self, numbers: Mapping[int, int]) -> Task[HeadTable]:
        """Put its number for each profile at the end, and merge the states that are then alike."""
        edges, results = self
        yield Step(STAGE, costs.merging_heads(len(edges), sum(map(len, edges))))

        def row(state: int, alike: list[int]) -> dict[tuple[int, int], int]:
            found: dict[tuple[int, int], int] = {}
            for letter, profiles, target in edges[state]:
                key = letter, alike[target]
                found[key] = found.get(key, 0) | profiles
            return found

        def signature(state: int, alike: list[int]) -> Hashable:
            if state in results:
                return numbers[results[state]]
            return frozenset(row(state, alike).items())

        alike = merge_alike({s: [e[2] for e in out] for s, out in enumerate(edges)}, signature)
        new = {old: number for number, old in enumerate(sorted(set(alike)))}
        return HeadTable(
            [[(a, group, new[t]) for (a, t), group in row(old, alike).items()] for old in new],
            {new[alike[state]]: numbers[profile] for state, profile in results.items()},
        )

    def distinctions(self, numbers: Mapping[int, int]) -> Task[set[int]]:
        """Return the sets of profiles that lead to the same numbers, from some state."""
        table = yield from self.merged(numbers)
        return {profiles for out in table.edges for _, profiles, _ in out}
