"""The simples of a class whose patterns are all simple, from the series of the class.

If f counts its nonempty members and s its simples, then f(x - 2x^2/(1 + x) - s) = x (Albert and
Atkinson).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .._support.work.apart import apart, checkpoint
from .._support.work.limits import TooLarge, check_memory
from .._support.work.scheduler import Task
from .formulas import Formulas
from .models import SOLVING, Bounds, FindRelation, Series, algebra, with_recurrence

if TYPE_CHECKING:
    from .solution import Solution

_STAGE = "the simples, from the counts of the class"
# Up to this size, the inverse of a series needs no child process.
_BRIEF_SIZE = 200
_FIRST_TERMS = 16


class SeriesOfSimples(Series):
    """One whose formulas come from its minimal polynomial alone, since its equations have signs."""

    without_algebra = "counts() and conjecture() need none"

    def equations(self) -> Task[object]:
        raise ValueError(
            "equations() of the simples needs their automaton; see minimal_polynomial()"
        )

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        raise TooLarge("the growth rate of the simples comes from their minimal polynomial")

    def _singled_out(self, solution: Solution) -> Task[Solution]:
        size = _FIRST_TERMS
        while True:
            first = tuple(map(int, (yield from self.first_counts(size, 0))))
            with algebra():
                if solution.is_singled_out_by(first):
                    return solution._replace(first=first)
            size *= 2


class InvertedSeries(SeriesOfSimples):
    """For a class with infinitely many simples."""

    def __init__(self, of_the_class: Formulas) -> None:
        self._class = of_the_class

    def is_finite(self) -> bool:
        return False

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        directly = partial(inverted_counts, self._class.counts)
        return with_recurrence(size, relation, directly, size**3 // 500)

    def solve(self, constant: int) -> Task[Solution]:
        solution = yield from self._class.solution("a formula for the simples")
        found = yield from apart(SOLVING, partial(_inverted_solution, solution), True)
        return (yield from self._singled_out(found))


def can_invert() -> bool:
    """Tell whether the algebra is installed. Counts should not depend on that."""
    try:
        with algebra():
            import_module(f"{__package__}.rings")
    except ImportError:
        return False
    return True


def inverted_counts(counts_to: Callable[[int], Task[list[Any]]], size: int) -> Task[list[int]]:
    """Given how to count the class."""
    with algebra():
        from .rings import integral
    counts = yield from counts_to(max(size, 1))
    check_memory(size**1.5 * int(counts[-1]).bit_length(), _STAGE)

    def invert(counts: Sequence[Any]) -> list[int]:
        inverse = integral([0, *counts[1:]]).revert_series(len(counts)).padded_list(len(counts))
        return [int(-inverse[n] - 2 * (-1) ** n) if n > 1 else 0 for n in range(size + 1)]

    return (yield from apart(_STAGE, partial(invert, counts), size <= _BRIEF_SIZE))


def _inverted_solution(solution: Solution) -> Solution:
    """The change of variables is birational, so the polynomial stays irreducible."""
    with algebra():
        from .rings import IN_X_AND_Y, in_x, plain_together, rows_of
        from .solution import Solution
    x, y = IN_X_AND_Y.gens()
    above, total = x - x**2 - (1 + x) * y, IN_X_AND_Y.zero()
    for done, power in enumerate(range(solution.degree_in_x, -1, -1)):
        checkpoint()
        in_y = in_x(row[power] if power < len(row) else 0 for row in solution.rows)
        total = total * above + in_y(1 + x) * (1 + x) ** done
    rows = rows_of(total)
    common = reduce(lambda first, second: first.gcd(second), rows)
    return Solution(plain_together([row // common for row in rows]))
