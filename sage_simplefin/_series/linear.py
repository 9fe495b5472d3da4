"""Linear equations of one component, in any arithmetic that has +, * and g -> 1 / (1 - g).

Solving never subtracts, so intervals stay narrow and leading terms never cancel.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from .._support.work.apart import checkpoint
from .grammars.system import Component, System

# The coefficient of each unknown, and under None the constant. What is missing is 0.
Form = dict[int | None, Any]
Values = dict[int, Any]


class Arithmetic(NamedTuple):
    one: Any
    star: Callable[[Any], Any]


def evaluate(system: System, component: Component, values: Values) -> None:
    """Put the values of the other nodes of a component beside those of its unknowns."""
    unknowns = set(component.unknowns)
    for node in component.nodes:
        if node not in unknowns:
            values[node] = system.evaluate(node, values)


def satisfies(system: System, component: Component, values: Values) -> bool:
    """Tell whether the values of its unknowns, and of all its inputs, solve a component exactly."""
    evaluate(system, component, values)
    return not any(system.evaluate(node, values) - values[node] for node in component.unknowns)


def equations(system: System, component: Component, values: Values, one: Any) -> dict[int, Form]:
    """Return the right-hand side of each unknown, for a component that is not tangled.

    The last unknown of a nonlinear component must have a value, and counts as a constant.
    """
    variables = component.unknowns[: -1 if component.nonlinear else None]
    forms: dict[int, Form] = {unknown: {unknown: one} for unknown in variables}
    sides: dict[int, Form] = {unknown: {} for unknown in component.unknowns}
    for node in component.nodes:
        form: Form = {}
        if node in system.products:
            constant, other = system.products[node]
            if constant in forms:
                constant, other = other, constant
            _add(form, forms.get(other) or {None: values[other]}, values[constant])
        else:
            for term, times in system.sums[node].items():
                _add(form, forms.get(term) or {None: values[term]}, None if times == 1 else times)
        if node in sides:
            sides[node] = form
        elif len(form) > 1 or None not in form:
            forms[node] = form
        else:
            values[node] = form[None]
    return sides


def settle(
    system: System,
    component: Component,
    values: Values,
    arithmetic: Arithmetic,
    last_star: Callable[[Any], Any] | None = None,
) -> None:
    """Put the values of all the nodes of a linear component into ``values``.

    The loop of the last unknown is closed last, by ``last_star`` if that is given.
    """
    if component.unknowns:
        sides = equations(system, component, values, arithmetic.one)
        _eliminate(sides, component.unknowns[:-1], arithmetic.star)
        _eliminate(sides, component.unknowns[-1:], last_star or arithmetic.star)
        values.update({unknown: side[None] for unknown, side in sides.items()})
    evaluate(system, component, values)


def solve_sparse(sides: dict[int, Form], arithmetic: Arithmetic) -> Values:
    """Solve some equations with constants."""
    _eliminate(sides, sides, arithmetic.star)
    return {unknown: side[None] for unknown, side in sides.items()}


def _eliminate(
    sides: dict[int, Form], variables: Collection[int], star: Callable[[Any], Any]
) -> None:
    """Remove some unknowns from all the right-hand sides, first the one that fills in the least."""
    users: dict[int | None, set[int]] = defaultdict(set)
    for unknown, side in sides.items():
        for key in side:
            users[key].add(unknown)
    waiting = list(variables)
    solved: dict[int | None, Form] = {}
    while waiting:
        checkpoint()
        waiting.remove(unknown := min(waiting, key=lambda u: len(sides[u]) * len(users[u])))
        side = solved[unknown] = sides[unknown]
        for key in side:
            users[key].remove(unknown)
        if unknown in side:
            factor = star(side.pop(unknown))
            side.update({key: value * factor for key, value in side.items()})
        for user in users[unknown]:
            _add(sides[user], side, sides[user].pop(unknown))
            for key in side:
                users[key].add(user)
    for side in reversed(solved.values()):
        for key in list(filter(solved.__contains__, side)):
            _add(side, solved[key], side.pop(key))


def differences(system: System, component: Component, values: Values, one: Any) -> dict[int, Form]:
    """Return the ``equations`` of a nonlinear component, as forms that are 0. These subtract."""
    rows, last = equations(system, component, values, one), component.unknowns[-1]
    for node, row in rows.items():
        _add(row, {None: values[last]} if node == last else {node: one}, -1)
    return rows


def cross_out(rows: dict[int, Form], reduce: Callable[[Any], Any]) -> dict[int, Form]:
    """Clear each unknown but the last from the rows of those after it, without dividing.

    Return the rows that did so. No pivot is 0: up to a factor, each is a series that starts with 1.
    """
    pivots = {}
    for variable in list(rows)[:-1]:
        pivot = pivots[variable] = rows.pop(variable)
        others = {key: value for key, value in pivot.items() if key != variable}
        for node, row in rows.items():
            if factor := row.pop(variable, None):
                crossed = {key: value * pivot[variable] for key, value in row.items()}
                _add(crossed, others, -factor)
                rows[node] = {key: reduce(value) for key, value in crossed.items()}
    return pivots


def _add(total: Form, form: Form, factor: Any) -> None:
    for key, value in form.items():
        term = value if factor is None else value * factor
        total[key] = total[key] + term if key in total else term


class Tangent:
    """How a component answers small changes, given ``values`` for its nodes and inputs."""

    def __init__(
        self, system: System, component: Component, values: Values, arithmetic: Arithmetic
    ) -> None:
        self._system, self._component = system, component
        self._values, self._arithmetic = values, arithmetic

    def _forms(self, sources: Values) -> tuple[dict[int, Form], dict[int, Form]]:
        """Return the change of each node, and of each right-hand side, in those of the unknowns.

        ``sources`` has the changes of inputs, and what is added to the equations of nodes.
        """
        system, values, inside = self._system, self._values, set(self._component.nodes)
        forms: dict[int, Form] = {n: {None: v} for n, v in sources.items() if n not in inside}
        forms.update({u: {u: self._arithmetic.one} for u in self._component.unknowns})
        sides: dict[int, Form] = {}
        for node in self._component.nodes:
            form: Form = {None: sources[node]} if node in sources else {}
            if node in system.products:
                first, second = system.products[node]
                weights = [(first, values[second]), (second, values[first])]
            else:
                weights = [(n, None if k == 1 else k) for n, k in system.sums[node].items()]
            for used, weight in weights:
                if used in forms:
                    _add(form, forms[used], weight)
            (sides if node in forms else forms)[node] = form
        return forms, sides

    def steps(self, sources: Values, variables: Collection[int]) -> Values:
        """Return the changes of some unknowns, which all have a source, when the others stay."""
        _, sides = self._forms(sources)
        _eliminate(sides, variables, self._arithmetic.star)
        return {variable: sides[variable][None] for variable in variables}

    def around_last(self, sources: Values) -> tuple[Form, dict[int, Form]]:
        """Return the change of the last equation, and of each node, in that of the last unknown."""
        forms, sides = self._forms(sources)
        *others, last = self._component.unknowns
        _eliminate(sides, others, self._arithmetic.star)
        changes: dict[int, Form] = {node: {} for node in self._component.nodes}
        for node, change in changes.items():
            for key, value in forms[node].items():
                if key is None or key == last:
                    _add(change, {key: value}, None)
                else:
                    _add(change, sides[key], value)
        return sides[last], changes

    def slope(self) -> Any:
        """Return the weight of the loop through the last unknown."""
        _, sides = self._forms({})
        *others, last = self._component.unknowns
        _eliminate(sides, others, self._arithmetic.star)
        return sides[last][last]
