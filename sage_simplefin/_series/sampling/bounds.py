"""Exactly uniform members of a large size, from floating-point upper bounds on the counts.

Each entry of a table is at least the sum, in exact arithmetic, of the weights of its options.
An option is taken with probability weight / entry, and with what little is left over the
whole member is drawn again. So every member has the same probability, whatever the rounding.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import accumulate
from math import frexp, ldexp, log2
from random import Random
from typing import Any

import numpy as np

from ..._support.permutations.basics import Perm
from ..._support.permutations.batches import Array
from ..._support.work.limits import TooLarge, check_memory, check_time
from ..._support.work.scheduler import Step, Task
from .. import costs
from ..grammars.grammar import Grammar, Part
from ..grammars.plans import plans, share_of_first
from ..grammars.rules import Label
from ..grammars.system import System

Draw = Callable[[Random], Perm]

# Twice the greatest relative error of one operation.
ULP = 2.0**-52
# Smaller entries are raised to this, so that no product of two underflows.
FLOOR = 2.0**-450
# So that small multiples of the weight of a point are exact.
_WEIGHT_BITS = 32
TABLE = "the table for exact samples"


class OutOfRange(TooLarge):
    """No one weight keeps the counts of all the types within the range of floating point."""


class _Rejected(Exception):
    """The draw fell between the sum of the options and its upper bound."""


def choose(
    rng: Random, options: Callable[[], Iterable[tuple[float, float]]], count: int, total: float
) -> int:
    """Return the index of one of ``count`` options, each weighing the product of a pair."""
    fraction = rng.random()
    target, doubt, reached = fraction * total, (count + 4) * ULP * total, 0.0
    for index, (first, second) in enumerate(options()):
        reached += first * second
        if target < reached + doubt:
            if target < reached - doubt:
                return index
            break
    # In doubt: exact arithmetic, on as many more random bits as it takes.
    ends = list(accumulate(Fraction(a) * Fraction(b) / Fraction(total) for a, b in options()))
    low, width = Fraction(fraction), Fraction(1, 2**53)
    while any(low < end < low + width for end in ends):
        width /= 2**53
        low += width * rng.getrandbits(53)
    for index, end in enumerate(ends):
        if low < end:
            return index
    raise _Rejected


def until_accepted(attempt: Draw) -> Draw:
    def draw(rng: Random) -> Perm:
        while True:
            try:
                return attempt(rng)
            except _Rejected:
                continue

    return draw


def _without_warnings(task: Task[Array]) -> Task[Array]:
    """Silence NumPy for one step at a time, since other code runs between the steps."""
    while True:
        try:
            with np.errstate(all="ignore"):
                step = next(task)
        except StopIteration as end:
            table: Array = end.value
            return table
        yield step


def _last_entry(row: Array) -> float:
    return float(row[np.flatnonzero(row).max(initial=0)])


def scaled(tabulate: Callable[[float, int], Task[Array]], size: int) -> Task[tuple[float, Array]]:
    """Return a weight for each point that keeps the counts of an infinite class within range.

    With it comes the table by node and size, whose first row is the class.
    """
    sizes = [size]
    while sizes[-1] > 64:
        sizes.append(sizes[-1] // 4)
    weight = 0.25
    while True:
        reach = sizes.pop()
        table = yield from _without_warnings(tabulate(weight, reach))
        # A subset may have members at only some sizes.
        recent, earlier = (_last_entry(table[0, : end + 1]) for end in (reach, reach // 2))
        if not (np.isfinite(table).all() and recent > FLOOR**0.5 and earlier):
            raise OutOfRange("the counts of this class leave the range of floating point")
        if not sizes:
            return weight, table
        last, slope = log2(recent), log2(recent / earlier)
        mantissa, exponent = frexp(weight * 2 ** -((last + 6 * slope) / (4 * reach)))
        weight = ldexp(round(mantissa * 2**_WEIGHT_BITS), exponent - _WEIGHT_BITS)


def grammar_sampler(grammar: Grammar, system: System, size: int) -> Task[Draw]:
    check_memory(20 * system.size * size, TABLE)
    check_time(costs.grammar_bounds(system.convolutions, size), TABLE)
    weight, array = yield from scaled(partial(_grammar_table, system), size)
    table, all_plans = [memoryview(row) for row in array], plans(system)

    def attempt(rng: Random) -> Perm:
        def split(lefts: Any, rights: Any, size: int, total: float) -> int:
            def options() -> Iterable[tuple[float, float]]:
                for choice in range(size - 1):
                    share = share_of_first(size, choice)
                    yield lefts[share], rights[size - share]

            return share_of_first(size, choose(rng, options, size, total))

        def expand(number: int, size: int, _: None) -> tuple[Label, list[Part]]:
            choices = all_plans[number]
            rules = [
                (weight, table[plan.inner][size - 1])
                if plan.point and plan.parts
                else (table[plan.node][size], 1.0)
                for plan in choices
            ]
            plan = choices[choose(rng, rules.__iter__, len(choices), table[number][size])]
            if not plan.parts:
                return plan.label, []
            parts: list[Part] = [(0, 0, None)] * len(plan.parts)
            size -= plan.point
            for node, first, second, index in plan.splits:
                share = split(table[first], table[second], size, table[node][size])
                parts[index], size = (first, share, None), size - share
            parts[plan.last] = plan.parts[plan.last], size, None
            return plan.label, parts

        return grammar.permutation(grammar.derive((0, size, None), expand))

    return until_accepted(attempt)


def _grammar_table(system: System, weight: float, reach: int) -> Task[Array]:
    table, mirror = np.zeros((2, system.size, reach + 1))
    rows, mirrored, degrees = list(table), list(mirror), [0] * system.size
    for size in range(1, reach + 1):
        stage = f"the table for exact samples, size {size:,} of {reach:,}"
        yield Step(stage, costs.grammar_bounds_at(system.size, len(system.products), size))
        column = [0.0] * system.size
        column[system.x] = weight * (size == 1)
        for node, (first, second) in system.products.items():
            low, high = max(1, size - degrees[second]), min(size - 1, degrees[first])
            if low <= high:
                at = reach - size
                value = rows[first][low : high + 1].dot(mirrored[second][at + low : at + high + 1])
                column[node] = value and max(FLOOR, float(value) * (1 + (high - low + 3) * ULP))
        for node, terms in system.sums.items():
            value = sum([column[term] * times for term, times in terms.items()])
            # A copy must equal its original, since either may stand for both. And ``derive`` may
            # make no choice for a single point, so those must all weigh the same.
            exact = size == 1 or system.alike[node] != node
            column[node] = value if exact else value * (1 + (len(terms) + 3) * ULP)
        table[:, size] = mirror[:, reach - size] = column
        degrees = [size if value else degree for value, degree in zip(column, degrees)]
    return table
