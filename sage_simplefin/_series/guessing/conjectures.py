"""Guessing an equation or a recurrence from counts. Nothing here is a proof."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._support.permutations.batches import Array
from ..analysis.recurrence import Relation, check_size, find_relation, tightened
from ..rings import IN_X, Integers, in_x, integral, plain_together
from ..solution import Solution
from .relations import Guess, guess, least_relation, primes, product

# Known equations of classes with few terms to spare have a degree of 6 at most.
_MOST_DEGREE = 16
# The search takes a few seconds on this many counts. Any more only test what it finds.
_MOST_SEARCHED = 1_000
# The terms of some series modulo a prime, given a degree.
_Rows = Callable[[Sequence[int], int, int], Array]


class Guessed(NamedTuple):
    """What some counts suggest. Without an equation or a recurrence, what they rule out."""

    rows: list[Integers] | None = None
    relation: Relation | None = None
    spare: int | None = None
    # Each degree in y with the greatest degree in x at which no equation exists.
    no_equations: tuple[tuple[int, int], ...] = ()
    # Each degree of the coefficients with the greatest order at which no recurrence exists.
    no_recurrences: tuple[tuple[int, int], ...] = ()


def _powers(counts: Sequence[int], degree: int, prime: int) -> Array:
    rows = [np.eye(1, len(counts), dtype=np.int64)[0], np.array([c % prime for c in counts])]
    while len(rows) <= degree:
        rows.append(product(rows[-1], rows[1], prime))
    return np.array(rows)


def _weighted(counts: Sequence[int], degree: int, prime: int) -> Array:
    """Return 1, for what a recurrence misses at its start, and the series of n^k c_n."""
    rows = list(_powers(counts, 1, prime))
    for _ in range(degree):
        rows.append(rows[-1] * np.arange(len(counts)) % prime)
    return np.array(rows)


def _first_guess(rows: _Rows, counts: Sequence[int], spare: int) -> Guess | None:
    for degree in range(1, _MOST_DEGREE + 1):
        if found := guess(partial(rows, counts[:_MOST_SEARCHED], degree), spare):
            return found
    return None


def _ruled_out(rows: _Rows, counts: Sequence[int]) -> tuple[tuple[int, int], ...]:
    prime, found = next(primes()), {}
    for degree in range(1, _MOST_DEGREE + 1):
        series = rows(counts[:_MOST_SEARCHED], degree, prime)
        # A greater degree with the same bound says more.
        found[(len(least_relation(series, prime)[0]) - 1) // len(series) - 1] = degree
    return tuple((degree, bound) for bound, degree in found.items() if bound > 0)


def _equation(counts: Sequence[int], spare: int) -> Guessed | None:
    found = _first_guess(_powers, counts, spare)
    if found is None or not any(found.polynomials[-1]):
        return None
    solution = Solution(plain_together(list(map(integral, found.polynomials))))
    if [times for _, times in solution.polynomial().factor()] != [1]:
        return None
    # If the slope of the equation starts at x^v, a count shows in its value v terms late. So the
    # last count is tested only by going that much further, and the first v need not be.
    series, terms = in_x(counts), len(counts)
    value, slope = solution.at(series, 2 * terms)
    delay = slope.valuation()
    if delay >= terms or value.truncate(terms + delay):
        return None
    tested = terms - max(found.fitted, int(delay) + 1)
    return Guessed(solution.rows, None, tested) if tested >= spare else None


def _recurrence(counts: Sequence[int], spare: int) -> Guessed | None:
    found = _first_guess(_weighted, counts, spare)
    if found is None:
        return None
    missed, *operator = map(in_x, found.polynomials)
    shifts = [power for weight in operator for power in weight.exponents()]
    if not shifts:
        return None
    # The term x^j n^k puts (m - j)^k c_(m-j) at x^m.
    order, n = max(shifts), IN_X.gen()
    polynomials = [
        sum((weight[j] * (n + order - j) ** k for k, weight in enumerate(operator)), IN_X.zero())
        for j in range(order, min(shifts) - 1, -1)
    ]
    start = max(0, missed.degree() + 1 - order)

    def sum_at(size: int) -> Any:
        return sum(p(size) * count for p, count in zip(polynomials, counts[size:]))

    last = len(counts) - len(polynomials)
    if any(map(sum_at, range(start, last + 1))):
        return None
    relation = tightened(polynomials, start, lambda _: list(counts))
    # It says nothing of a count before its start, or where its last coefficient is 0.
    leading = in_x(relation.coefficients[-1])
    silent = [relation.start - 1, *(size for size in range(last + 1) if not leading(size))]
    tested = min(len(counts) - found.fitted, last - max(silent))
    return Guessed(None, relation, tested) if tested >= spare else None


def guess_from(counts: Sequence[int], spare: int) -> Guessed | None:
    """Look for an equation with that many terms to spare, and else for a recurrence."""
    return _equation(counts, spare) or _recurrence(counts, spare)


def guess_or_need(counts: Sequence[int], spare: int, telling: int) -> tuple[Guessed | None, int]:
    """Return a guess, or else the size that one needs, which is 0 if nothing tells it.

    A formula with only ``telling`` terms to spare does tell it.
    """
    if len(counts) <= spare:
        return None, spare + 1
    weak = guess_from(counts, telling)
    if weak is None or weak.spare is None:
        return None, 0
    found = weak if weak.spare >= spare else guess_from(counts, spare)
    return found, 0 if found else len(counts) - 1 + spare - weak.spare


def rule_out(counts: Sequence[int]) -> Guessed:
    return Guessed(None, None, None, _ruled_out(_powers, counts), _ruled_out(_weighted, counts))


def with_recurrence(found: Guessed, counts: Sequence[int]) -> Guessed:
    """Add the recurrence that would follow from an equation, unless it is too large."""
    if found.rows:
        with suppress(ValueError):
            check_size(solution := Solution(found.rows))
            relation = find_relation(solution, partial(solution.continued, counts))
            return found._replace(relation=relation)
    return found
