"""The distributions of a weighted grammar.

With few statistics, most values up to the greatest occur. The grammar is then expanded many times
at once, modulo a prime and with integers for the variables. Interpolation and Chinese remainders
give the coefficients. With many statistics, it is quicker to multiply only the terms that occur.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, product
from math import isqrt, prod
from operator import mul

import numpy as np

from ...._support.permutations.batches import Array
from ...._support.work.limits import check_memory, check_time
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Computation, Step, Task, race
from ...expansion import Expansion
from ...modular import Lift, primes_below
from .. import costs
from ..question import Distribution, Weight
from .grammar import Weighted

_STAGE = "distributions from the grammar"
_Terms = dict[int, int]
# The table of one batch of points has about this many numbers.
_NUMBERS_AT_ONCE = 8_000_000
# With more, the terms that occur are mostly few among all those that their degrees allow.
_STATISTICS_THAT_FILL_A_BOX = 2


def distributions(weighted: Weighted, sizes: Sequence[int], bound: int) -> Task[list[Distribution]]:
    """Return those of some sizes from 1, in order. No count may pass ``bound``."""
    yield Step(_STAGE, 4 * costs.trimming(sum(map(len, weighted.rules))))
    if not weighted.rules[0]:
        return [{} for _ in sizes]
    whole_box = partial(interpolated, weighted, sizes, bound)
    if weighted.statistics <= _STATISTICS_THAT_FILL_A_BOX:
        return (yield from whole_box())
    by_terms = partial(term_by_term, weighted, sizes)
    return (yield from race(Computation(whole_box), Computation(by_terms), unique=True))


def _degrees(weighted: Weighted, size: int) -> list[int]:
    """Return a bound on each statistic, for the members up to a size."""
    return [most * size for most in weighted.per_point]


def term_by_term(weighted: Weighted, sizes: Sequence[int]) -> Task[list[Distribution]]:
    """A polynomial is a dictionary here, and the exponents of a term are the digits of its key."""
    system, meter = weighted.system(), Meter(_STAGE)
    radices = [degree + 1 for degree in _degrees(weighted, sizes[-1])]
    places = list(accumulate(radices, mul, initial=1))
    needed = set(system.needed_for([0, system.x]))
    # The polynomial of each node, by size.
    table: dict[int, list[_Terms]] = {node: [{}] for node in needed}

    def add(total: _Terms, terms: _Terms, shift: int, factor: int) -> None:
        for key, count in terms.items():
            total[key + shift] = total.get(key + shift, 0) + factor * count
        meter.charge(0.5 + len(terms) / 6)

    for size in range(1, sizes[-1] + 1):
        meter.stage = f"{_STAGE}, size {size:,} of {sizes[-1]:,}"
        table[system.x].append({0: 1} if size == 1 else {})
        for node in filter(needed.__contains__, [*system.products, *system.sums]):
            total: _Terms = {}
            if node in system.products:
                firsts, seconds = (table[factor][1:size] for factor in system.products[node])
                for pair in zip(firsts, reversed(seconds)):
                    fewer, more = sorted(pair, key=len)
                    for key, count in fewer.items():
                        add(total, more, key, count)
                    meter.charge(1)
                    yield from meter.pause()
            else:
                for rule, used in zip(weighted.rules[node], system.rule_nodes[node]):
                    add(total, table[used][size], sum(map(mul, rule.label, places)), 1)
            table[node].append(total)
            meter.charge(1)
            yield from meter.pause()

    def weight(key: int) -> Weight:
        return tuple([key // place % radix for place, radix in zip(places, radices)])

    return [{weight(key): count for key, count in table[0][size].items()} for size in sizes]


def primes_for(size: int, degree: int, bound: int) -> list[int]:
    """Return enough of them. A sum of one product for each size must fit in a word."""
    primes: list[int] = []
    for prime in primes_below(min(2**31, isqrt(2**63 // (size + 1)))):
        primes.append(prime)
        if prod(primes) > bound:
            break
    # The points of the interpolation must differ modulo each.
    assert degree < primes[-1]
    return primes


def interpolated(weighted: Weighted, sizes: Sequence[int], bound: int) -> Task[list[Distribution]]:
    size = sizes[-1]
    shape = len(sizes), *[degree + 1 for degree in _degrees(weighted, size)]
    check_memory(prod(shape) * (150 + bound.bit_length() // 4), _STAGE)
    system, primes = weighted.system(), primes_for(size, max(shape[1:]), bound)

    def terms(node: int) -> zip[tuple[int, Weight]]:
        return zip(system.rule_nodes[node], [rule.label for rule in weighted.rules[node]])

    expansion = Expansion(system, [0], terms)
    check_time(len(primes) * size * _work(expansion, prod(shape[1:]), size // 2), _STAGE)
    # Room for the box is a large step, so a rival goes first.
    yield Step(_STAGE, prod(shape))
    lift, points = Lift(), np.array(list(product(*map(range, shape[1:]))))
    batch = max(1, _NUMBERS_AT_ONCE // (expansion.size * (size + 1)))
    check_memory(8 * min(batch, len(points)) * expansion.size * size, _STAGE)
    for prime in primes:
        parts = []
        for start in range(0, len(points), batch):
            parts.append(
                (yield from _counts(expansion, points[start : start + batch], prime, size))[sizes]
            )
        values = np.hstack(parts).reshape(shape)
        for axis in range(1, len(shape)):
            yield Step(_STAGE, costs.interpolating(shape[axis], values.size))
            values = _coefficients(values.swapaxes(0, axis), prime).swapaxes(0, axis)
        lift.add(values.ravel().tolist(), prime)
    rows = np.array(lift.residues, object).reshape(shape)
    return [{tuple(at.tolist()): row[tuple(at)] for at in np.argwhere(row)} for row in rows]


def _coefficients(values: Array, prime: int) -> Array:
    """Interpolate along the first axis, from the values at 0, 1, 2, ..., in Newton's form."""
    table = values.copy()
    for order in range(1, len(table)):
        table[order:] = (table[order:] - table[order - 1 : -1]) * pow(order, -1, prime) % prime
    for point in reversed(range(len(table) - 1)):
        table[point:-1] = (table[point:-1] - point * table[point + 1 :]) % prime
    return table


def _work(expansion: Expansion, points: int, size: int) -> int:
    return costs.evaluating(points, expansion.terms, expansion.products, size, expansion.levels)


def _counts(expansion: Expansion, points: Array, prime: int, reach: int) -> Task[Array]:
    """Return those of type 0 by size, with a column for each row of ``points``."""
    weights = np.ones((len(expansion.labels), len(points)), np.int64)
    for weight, label in zip(weights, expansion.labels):
        for variable in np.repeat(points.T, label, axis=0):
            weight[:] = weight * variable % prime
    counts = np.zeros((reach + 1, len(points)), np.int64)
    for size, column in expansion.columns(weights, prime, reach):
        counts[size] = column[0]
        yield Step(f"{_STAGE}, size {size:,} of {reach:,}", _work(expansion, len(points), size))
    return counts
