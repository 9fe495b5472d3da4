"""The germ of a system at -ρ, from its germs at ρ.

A node is *pure* if its sizes are all even or all odd. Its germ is then the same up to sign. The
other components are not singular at -ρ by themselves, and only pass on what their inputs do there.
"""

from __future__ import annotations

from typing import Any

from ..._support.work.apart import checkpoint
from ..grammars.system import Component, System
from ..linear import Values, evaluate, settle
from .germs import Germ, Response, inputs_of

_MOST_SWEEPS = 5_000


def parities(system: System) -> dict[int, frozenset[int]]:
    """Return the sizes of each node, modulo 2."""
    found = {system.x: frozenset([1])}
    for component in system.components:
        found |= dict.fromkeys(component.nodes, frozenset())
        is_growing = True
        while is_growing:
            is_growing = False
            for node in component.nodes:
                if node in system.products:
                    first, second = system.products[node]
                    sizes = frozenset((a + b) % 2 for a in found[first] for b in found[second])
                else:
                    sizes = frozenset().union(*(found[term] for term in system.sums[node]))
                is_growing |= sizes != found[node]
                found[node] = sizes
    return found


def opposite_germ(system: System, at_radius: dict[int, Germ]) -> Germ:
    """Here t = 1 + x / ρ, and a scale may be 0. Every periodic critical loop must be pure."""
    field, sizes = at_radius[system.x].value.parent(), parities(system)
    germs = {system.x: at_radius[system.x] * -1}
    for component in system.components:
        if all(len(sizes[node]) == 1 for node in component.nodes):
            germs |= {n: at_radius[n] * (-1) ** min(sizes[n]) for n in component.nodes}
        elif component.nonlinear:
            values = {node: germs[node].value for node in inputs_of(system, component)}
            # No value is larger than at ρ.
            values |= {n: at_radius[n].value.union(-at_radius[n].value) for n in component.unknowns}
            _narrow(system, component, values)
            germs |= Response(system, component, values, germs).passed_on()
        else:
            settle(system, component, germs, Germ.arithmetic(field))
    return germs[0]


def _narrow(system: System, component: Component, values: Values) -> None:
    """An interval that holds the solution is mapped to one that holds it too."""
    widths: list[Any] = []
    for _ in range(_MOST_SWEEPS):
        checkpoint()
        evaluate(system, component, values)
        for node in component.unknowns:
            values[node] = values[node].intersection(system.evaluate(node, values))
        before, widths = widths, [values[node].absolute_diameter() for node in component.unknowns]
        if widths == before:
            break
