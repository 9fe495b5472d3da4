"""Members of about a given size, by Boltzmann sampling (Duchon, Flajolet, Louchard, Schaeffer)."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import exp
from typing import Any, NamedTuple

import numpy as np

from ..._support.permutations.allocation import collector_paused
from ..._support.permutations.basics import Perm
from ..._support.work.scheduler import Step, Task
from ..._support.work.threads import ARITHMETIC
from ..analysis.convergence import Probe
from ..grammars.grammar import Grammar, Part
from ..grammars.plans import plans
from ..grammars.rules import Label
from ..grammars.system import System
from ..rings import fraction_of
from .branching import Option, Process

TUNING = "tuning the sampler"


class Sampler(NamedTuple):
    options: list[Option]
    groups: list[int]
    assemble: Callable[[list[int]], Perm]

    def draw(self, least: int, most: int, seed: int) -> Task[Perm]:
        tree = yield from Process(self.options, self.groups, seed).tree(least, most)
        with collector_paused():
            return self.assemble(tree)


def tune(series: Callable[[Fraction], Any], size: int, work: int) -> Task[Fraction]:
    """Return a point at which the mean size is near ``size``, or one close to the radius.

    ``series`` gives ``None`` past the radius. Any point would give uniform members.
    """
    low, high = Fraction(0), Fraction(1)
    nudge = 1 + Fraction(1, 2 ** (8 * size).bit_length())
    while high - low > low * (nudge - 1) / 2:
        yield Step(TUNING, work)
        middle = (low + high) / 2
        beyond = series(middle * nudge)
        if beyond is None or float(beyond / series(middle)) > exp(size * (nudge - 1)):
            high = middle
        else:
            low = middle
    return low


def grammar_sampler(grammar: Grammar, system: System, size: int) -> Task[Sampler]:
    probe = Probe(system, 100 + 2 * size.bit_length())

    def middles(point: Fraction) -> dict[int, Fraction] | None:
        with ARITHMETIC:
            values = probe.values(point)
            return values and {node: fraction_of(value.center()) for node, value in values.items()}

    def series(point: Fraction) -> Fraction | None:
        values = middles(point)
        return values[0] if values else None

    values = middles((yield from tune(series, size, 200 * system.size)))
    assert values is not None
    options, rules = [], []
    for number, alternatives in enumerate(plans(system)):
        for rule in alternatives:
            weight = float(values[rule.node] / values[system.alike[number]])
            options.append(Option(number, weight, int(rule.point), rule.parts))
            rules.append(rule)
    group_of = {node: n for n, group in enumerate(system.components) for node in group.nodes}

    def assemble(tree: list[int]) -> Perm:
        # The children of each node follow those of the nodes before it.
        numbers = np.array(tree)
        firsts = [
            1,
            *(1 + np.cumsum(np.take([len(rule.parts) for rule in rules], numbers))).tolist(),
        ]
        sizes = np.take([int(rule.point) for rule in rules], numbers).tolist()
        end = len(tree)
        for index in np.flatnonzero(np.diff(firsts))[::-1].tolist():
            first = firsts[index]
            pair = end - first == 2
            sizes[index] += sizes[first] + sizes[first + 1] if pair else sum(sizes[first:end])
            end = first

        def expand(_: int, size: int, index: int) -> tuple[Label, list[Part]]:
            first, end, label = firsts[index], firsts[index + 1], rules[tree[index]].label
            if end - first == 2:
                return label, [(0, sizes[first], first), (0, sizes[first + 1], first + 1)]
            return label, [(0, sizes[child], child) for child in range(first, end)]

        return grammar.permutation(grammar.derive((0, sizes[0], 0), expand))

    return Sampler(options, [group_of[number] for number in system.alike], assemble)
