"""Cycles in a graph, given as the nodes that each node uses."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from importlib import import_module

from ..._support.work.interrupts import undisturbed
from .refinement import refinements

Uses = Mapping[int, Collection[int]]


def reachable(starts: Iterable[int], uses: Callable[[int], Iterable[int]]) -> list[int]:
    """Return some nodes and all that they use, the nearest first."""
    queue = list(dict.fromkeys(starts))
    seen = set(queue)
    for node in queue:
        for used in uses(node):
            if used not in seen:
                seen.add(used)
                queue.append(used)
    return queue


def strong_components(uses: Uses) -> list[list[int]]:
    """Return the strongly connected components, each after those that it uses.

    That is the order of Tarjan's search. passagemath's own takes quadratic time.
    """
    # Deciding does not need it, and it takes a tenth of a second to load.
    with undisturbed():
        networkx = import_module("networkx")
    graph = networkx.from_dict_of_lists(uses, networkx.DiGraph)
    return list(map(sorted, networkx.strongly_connected_components(graph)))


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

        def signatures(numbers: list[int], group: list[int] = group) -> list[Hashable]:
            firsts: dict[int, int] = {}
            for node, number in zip(group, numbers):
                alike[node] = firsts.setdefault(number, node)
            return [signature(node, alike) for node in group]

        # From the guess that all are alike.
        for _ in refinements([0] * len(group), signatures):
            pass
        for node in group:
            known.setdefault(signature(node, alike), alike[node])
    return alike


def cycle_breakers(uses: Uses, allowed: Collection[int]) -> list[int]:
    """Return few of the ``allowed`` nodes that meet every cycle, as the allowed ones all do.

    A node with one way in or out is bypassed, and one that then uses itself is taken (Levy and
    Low). When neither applies, the busiest node is taken.
    """
    after = {node: {used for used in needs if used in uses} for node, needs in uses.items()}
    before: dict[int, set[int]] = {node: set() for node in uses}
    for node, needs in after.items():
        for used in needs:
            before[used].add(node)

    def remove(node: int, bypass: bool) -> list[int]:
        sources, targets = before.pop(node) - {node}, after.pop(node) - {node}
        for source in sources:
            after[source].remove(node)
            if bypass:
                after[source] |= targets
        for target in targets:
            before[target].remove(node)
            if bypass:
                before[target] |= sources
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
