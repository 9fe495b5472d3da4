"""Cycles in a graph, given as the nodes that each node uses."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from graphlib import TopologicalSorter

from sage.graphs.digraph import DiGraph

Uses = Mapping[int, Collection[int]]


def strong_components(uses: Uses) -> list[list[int]]:
    """Return the strongly connected components, each after those that it uses."""
    lists = {node: list(set(used)) for node, used in uses.items()}
    groups = DiGraph(lists, format="dict_of_lists", loops=True).strongly_connected_components()
    groups = sorted(map(sorted, groups))
    group_of = {node: index for index, group in enumerate(groups) for node in group}
    needs = {
        index: {group_of[used] for node in group for used in lists[node]} - {index}
        for index, group in enumerate(groups)
    }
    return [groups[index] for index in TopologicalSorter(needs).static_order()]


def merge_alike(uses: Uses, signature: Callable[[int, list[int]], Hashable]) -> list[int]:
    """Return for each node, from 0 on, one with the same signature once such nodes are merged.

    ``signature`` gets a node and the result so far, which is ready for the nodes that it uses.
    Node 0 stands for itself.
    """
    alike = list(range(len(uses)))
    known: dict[Hashable, int] = {}
    for group in strong_components(uses):
        first = group[0]
        if len(group) == 1 and first not in uses[first]:
            alike[first] = known.setdefault(signature(first, alike), first) if first else first
            continue
        # Moore's refinement, from the guess that all are alike.
        kinds, names = 0, [first] * len(group)
        while kinds < len(set(names)):
            kinds = len(set(names))
            for node, name in zip(group, names):
                alike[node] = name
            seen: dict[Hashable, int] = {}
            names = [seen.setdefault((alike[n], signature(n, alike)), n) for n in group]
        for node in group:
            known.setdefault(signature(node, alike), alike[node])
    return alike


def cycle_breakers(uses: Uses, allowed: Collection[int]) -> list[int]:
    """Return few of the ``allowed`` nodes that meet every cycle, as the allowed ones all do.

    A node with one way in or out is bypassed, and one that then uses itself is taken (Levy and
    Low). When neither applies, the busiest node is taken.
    """
    after = {node: {used for used in own if used in uses} for node, own in uses.items()}
    before: dict[int, set[int]] = {node: set() for node in uses}
    for node, own in after.items():
        for used in own:
            before[used].add(node)

    def remove(node: int, bypass: bool) -> list[int]:
        sources, targets = before.pop(node) - {node}, after.pop(node) - {node}
        for source in sources:
            after[source].remove(node)
            after[source] |= targets if bypass else set()
        for target in targets:
            before[target].remove(node)
            before[target] |= sources if bypass else set()
        return sorted(sources | targets)

    for node in [node for node in uses if node not in allowed]:
        remove(node, True)
    taken, pending = [], list(after)
    while after:
        stuck = not pending
        node = max(after, key=lambda n: len(before[n]) * len(after[n])) if stuck else pending.pop()
        if node not in after:
            continue
        if stuck or node in after[node]:
            taken.append(node)
            pending += remove(node, False)
        elif min(len(before[node]), len(after[node])) <= 1:
            pending += remove(node, True)
    return taken
