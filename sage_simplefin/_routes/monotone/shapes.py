"""The shape of a uniformly random permutation whose tableaux have at most some rows.

The *hooks* of a shape are the lengths of the hooks of its first column, with empty rows counted.
By the hook length formula, their chance is proportional to the product of the squares of their
differences, over that of the squares of their factorials. All the arithmetic is in integers.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from math import gcd, isqrt, perm, prod
from operator import mul
from random import Random

from ..._support.work.limits import check_memory
from ..._support.work.reports import report
from ..._support.work.scheduler import Step, Task
from . import costs

# Coefficients, from the constant up.
_Polynomial = list[int]


def _times(first: _Polynomial, second: _Polynomial) -> _Polynomial:
    product = [0] * (len(first) + len(second) - 1)
    for i, a in enumerate(first):
        for j, b in enumerate(second, i):
            product[j] += a * b
    return product


def _dot(first: Sequence[int], second: Sequence[int]) -> int:
    total: int = sum(map(mul, first, second))
    return total


def _precision(rows: int, last: int) -> int:
    """So many bits make the rounding tell in hardly any trial. Any number gives the same law."""
    return 16 + 2 * rows * last.bit_length()


class Shapes:
    """Each hook h gets the weight t^h / h!^2, rounded up. A trial then draws hooks of any sum."""

    def __init__(self, rows: int, size: int) -> None:
        self._rows, self._size = rows, size
        # This makes the mean size of a trial about right.
        self._t = (4 * size + rows**2) ** 2 // (4 * rows) ** 2
        self._mode = isqrt(self._t)
        self._weights: list[int] = []
        # For each h and each j, the sum of the weights up to h, each times its hook to the power j.
        self._moments: list[list[int]] = []

    def prepare(self) -> Task[None]:
        rows, t, mode = self._rows, self._t, self._mode
        last, stage = self._size + rows - 1, f"the shapes of size {self._size:,}"
        bits = _precision(rows, last)
        check_memory(costs.weights_bytes(rows, last, bits), stage)
        weights = [1 << bits] * (last + 1)
        for hook in range(mode, 0, -1):
            weights[hook - 1] = -(-weights[hook] * hook**2 // t)
        for hook in range(mode + 1, last + 1):
            weights[hook] = -(-weights[hook - 1] * t // hook**2)
        self._weights, sums = weights, [0] * (2 * rows - 1)
        for hook, weight in enumerate(weights):
            yield Step(stage, costs.weights(rows, 1))
            sums = [total + weight * hook**j for j, total in enumerate(sums)]
            self._moments.append(sums)

    def draw(self, rng: Random) -> list[int]:
        """Return the lengths of the rows, from the longest."""
        while True:
            report(f"drawing a shape of size {self._size:,}", costs.trial(self._rows))
            hooks = sorted(self._trial(rng))
            shape = [hook - place for place, hook in enumerate(hooks)][::-1]
            if sum(shape) == self._size:
                kept = prod(map(self._unrounded, hooks), start=Fraction(1))
                if rng.randrange(kept.denominator) < kept.numerator:
                    return shape

    def _unrounded(self, hook: int) -> Fraction:
        """Return the true weight over the rounded one."""
        mode = self._mode
        falling = Fraction(perm(max(hook, mode), abs(hook - mode)))
        true = Fraction(self._t) ** (hook - mode) * falling ** (2 if hook < mode else -2)
        return true * self._weights[mode] / self._weights[hook]

    def _trial(self, rng: Random) -> list[int]:
        hooks, vanishing = [], [1]
        for left in range(self._rows, 0, -1):
            density = self._orthogonal_square(vanishing, rng.randrange(left))
            target = rng.randrange(_dot(density, self._moments[-1]))
            hooks.append(bisect(self._moments, target, key=lambda sums: _dot(density, sums)))
            vanishing = _times(vanishing, [-hooks[-1], 1])
        return hooks

    def _orthogonal_square(self, first: _Polynomial, steps: int) -> _Polynomial:
        """Square one of the orthogonal multiples of ``first``, by their three-term recurrence."""
        moments = self._moments[-1]
        before, norm_before, current = [0], 1, first
        for _ in range(steps):
            square = _times(current, current)
            norm, mean = _dot(square, moments), _dot(square, moments[1:])
            overlap = _dot(_times(current, before), moments[1:])
            factors = norm * norm_before, -mean * norm_before, -overlap * norm
            columns = zip_longest([0, *current], current, before, fillvalue=0)
            following = [_dot(factors, column) for column in columns]
            common = gcd(*following)
            before, norm_before, current = current, norm, [c // common for c in following]
        return _times(current, current)
