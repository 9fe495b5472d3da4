"""Where the states and the arrows of an automaton go. Graphviz decides."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..._series.grammars.graphs import strong_components
from ..._support.work.apart import apart, checkpoint
from ..._support.work.interrupts import optional_part
from ..._support.work.limits import TooLarge
from ..._support.work.progress import run

# Lengths are in points, of which an inch has 72.
RADIUS, FONT_SIZE = 13, 10
_LETTER_WIDTH = 6.5
# Graphviz takes 0.03 s and 3 s on arrows that span so many columns in all.
_FEW_SPANNED, _MOST_SPANNED = 300, 4_000


class State(NamedTuple):
    label: str
    place: complex
    is_initial: bool
    is_final: bool
    is_on_a_cycle: bool


class Arrow(NamedTuple):
    # Cubic Bézier curves that share their ends, and then the tip of the head.
    controls: list[complex]
    tip: complex
    label: str
    label_place: complex
    is_on_a_cycle: bool


class Layout(NamedTuple):
    states: list[State]
    arrows: list[Arrow]
    # The upper right corner.
    extent: complex
    radius: float = RADIUS


def lay_out(states: Sequence[Any], names: Sequence[str]) -> Layout:
    """For the states of one of Sage's automata. In breadth-first order, the arrows stay short."""
    numbers = {state.label(): number for number, state in enumerate(states)}
    letters: dict[tuple[int, int], list[str]] = {}
    targets: dict[int, set[int]] = {number: set() for number in numbers.values()}
    for source, state in enumerate(states):
        for move in state.transitions:
            target = numbers[move.to_state.label()]
            letters.setdefault((source, target), []).append("".join(map(str, move.word_in)) or "ε")
            targets[source].add(target)
    labels = {ends: ",".join(words) for ends, words in letters.items()}
    components = strong_components(targets)
    cycles = _on_cycles(components, targets, {n for n in targets if states[n].is_final})
    columns = _columns([number for group in reversed(components) for number in group], targets)
    spanned = sum(abs(columns[a] - columns[b]) for a, b in labels)
    if spanned > _MOST_SPANNED:
        raise TooLarge(
            f"the {len(letters):,} arrows of this automaton are too tangled to draw; "
            "try its minimization()"
        )
    with optional_part("the layout of an automaton", "pygraphviz"):
        from pygraphviz import AGraph

    def by_graphviz() -> Layout:
        checkpoint(heavy=spanned > _FEW_SPANNED)
        graph = AGraph(directed=True, strict=False, rankdir="LR", ranksep=0.3, nodesep=0.2)
        graph.graph_attr.update(nslimit=4, nslimit1=4)
        graph.node_attr.update(label="", fixedsize=True)
        graph.edge_attr.update(arrowsize=0.7)
        graph.add_nodes_from(targets, shape="circle", width=2 * RADIUS / 72)
        for (a, b), label in labels.items():
            _add_arrow(graph, a, b, _LETTER_WIDTH * len(label) + 6, columns[a] > columns[b])
        graph.layout("dot")
        places = [_place(graph.get_node(number).attr["pos"]) for number in targets]
        placed = [
            State(name, place, state.is_initial, state.is_final, number in cycles)
            for number, name, place, state in zip(targets, names, places, states)
        ]
        arrows = []
        for (a, b), label in labels.items():
            (*controls, tip), place = _read_arrow(graph, a, b, columns[a] > columns[b])
            arrows.append(Arrow(controls, tip, label, place, b in cycles.get(a, ())))
        return Layout(placed, arrows, _place(graph.graph_attr["bb"]))

    # Graphviz cannot be interrupted, and is not safe in threads.
    return run(apart("the layout of an automaton", by_graphviz, brief=True))


def _on_cycles(
    components: list[list[int]], targets: Mapping[int, set[int]], finals: set[int]
) -> dict[int, list[int]]:
    """Return the component of each state on a cycle from which a word can be accepted."""
    useful, found = set(finals), {}
    for group in components:
        if any(state in useful or targets[state] & useful for state in group):
            useful.update(group)
            if len(group) > 1 or group[0] in targets[group[0]]:
                found.update(dict.fromkeys(group, group))
    return found


def _columns(order: list[int], targets: Mapping[int, set[int]]) -> dict[int, int]:
    """Put each state just past those of its neighbours that come before it in ``order``."""
    columns: dict[int, int] = {}
    for state in order:
        before = [columns[s] for s in columns if s in targets[state] or state in targets[s]]
        columns[state] = max(before, default=0) + 1
    return columns


def _add_arrow(graph: Any, source: int, target: int, width: float, is_back: bool) -> None:
    """A label is an empty box of its size, so that no font is needed."""
    if source == target:
        table = f'TABLE FIXEDSIZE="TRUE" WIDTH="{width:.0f}" HEIGHT="16"'
        graph.add_edge(source, target, label=f"<<{table}><TR><TD></TD></TR></TABLE>>")
        return
    # Graphviz keeps arrows off its nodes, but not off its labels. So this label is a node. Both
    # edges go from left to right, which puts it between the states.
    middle = f"{source} to {target}"
    left, right = (target, source) if is_back else (source, target)
    graph.add_node(middle, shape="box", width=width / 72, height=12 / 72)
    graph.add_edge(left, middle, dir="back" if is_back else "none")
    graph.add_edge(middle, right, dir="none" if is_back else "forward", weight=2)


def _read_arrow(
    graph: Any, source: int, target: int, is_back: bool
) -> tuple[list[complex], complex]:
    """Return its control points and then its tip, and the place of its label."""

    def points(start: int | str, end: int | str) -> list[complex]:
        edge = graph.get_edge(end, start) if is_back else graph.get_edge(start, end)
        found = list(map(_place, edge.attr["pos"].split()))
        tip = [found.pop(0)] if end == target else []
        return (found[::-1] if is_back else found) + tip

    if source == target:
        return points(source, target), _place(graph.get_edge(source, target).attr["lp"])
    middle = graph.get_node(f"{source} to {target}")
    place = _place(middle.attr["pos"])
    return [*points(source, middle), place, place, *points(middle, target)], place


def _place(text: str) -> complex:
    *_, x, y = text.split(",")
    return complex(float(x), float(y))
