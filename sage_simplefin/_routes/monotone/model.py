"""The route for one monotone pattern of size 4 or more. Its series is not algebraic."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ..._series.models import Bounds, FindRelation, Transcendental, algebra
from ..._series.sampling.bounds import Draw
from ..._series.sampling.shuffling import by_shuffling
from ..._support.permutations.basics import Perm, is_monotone
from ..._support.work.apart import apart
from ..._support.work.limits import TooLarge, check_memory, check_time
from ..._support.work.scheduler import Computation, Step, Task
from ..descriptions import Descriptions
from . import costs
from .shapes import Shapes
from .tableaux import of_shape

if TYPE_CHECKING:
    from ..._series.analysis.growth import Root
    from ..._series.analysis.recurrence import Relation
    from ..._series.analysis.residues import Terms
    from .gessel import InBessel

_DETERMINANT = "Gessel's determinant"


class Determinant(NamedTuple):
    rows: int
    terms: InBessel


class MonotoneSeries(Transcendental):
    has_quick_counts = False

    def __init__(self, pattern: Perm) -> None:
        self._pattern, self._rows = pattern, len(pattern) - 1
        self._recurrence = Computation(self._find_recurrence)

    def why_not_algebraic(self) -> str:
        rows = self._rows
        term = f"by Regev c_n ~ K · {rows**2}^n · n^({Fraction(1 - rows**2, 2)})"
        if rows % 2:
            return f"{term}, and for an algebraic series that exponent is never a negative integer"
        return (
            f"{term} with K · π^({rows - 1}/2) algebraic, and for an algebraic series K · √π "
            "would be algebraic"
        )

    def _check_length(self, most: int, what: str) -> None:
        if self._rows >= most:
            raise TooLarge(
                f"{what} is found only for a monotone pattern of size up to {most:,}, not "
                f"{self._rows + 1:,}; growth_rate() has no such limit"
            )

    def equations(self) -> Task[Determinant]:
        self._check_length(costs.LONGEST_FOR_A_RECURRENCE, _DETERMINANT)
        with algebra():
            from .gessel import in_bessel
        terms = yield from apart(_DETERMINANT, partial(in_bessel, self._rows), True)
        return Determinant(self._rows, terms)

    def relation(self) -> Task[Relation]:
        return self._recurrence.finish()

    def _find_recurrence(self) -> Task[Relation]:
        self._check_length(costs.LONGEST_FOR_A_RECURRENCE, "the recurrence")
        with algebra():
            from .gessel import find_recurrence
        return apart("the recurrence", partial(find_recurrence, self._rows), True)

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        rows, is_solved = self._rows, self._recurrence.done
        yield Step("", 0 if is_solved else costs.LOADING)
        with algebra():
            from ..._series.analysis.recurrence import continue_counts
        is_cheap = costs.determinant(rows, size) < costs.recurrence(rows) and not is_solved
        if is_cheap or rows >= costs.LONGEST_FOR_A_RECURRENCE:
            return (yield from self._expanded(size))
        found = yield from self.relation()
        first = yield from self._expanded(min(size, found.solvable + len(found.coefficients)))
        return (yield from continue_counts(found, first, size))

    def _expanded(self, size: int) -> Task[list[Any]]:
        with algebra():
            from .gessel import expanded
        stage = f"{_DETERMINANT} to size {size:,}"
        check_time(costs.determinant(self._rows, size), stage)
        check_memory(self._rows * size**2 * size.bit_length(), stage)
        return list(map(ZZ, (yield from apart(stage, partial(expanded, self._rows, size), True))))

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        yield from ()
        return Fraction(self._rows**2), Fraction(self._rows**2)

    def growth_rate(self) -> Root:
        with algebra():
            from ..._series.analysis.growth import Root
        rate = self._rows**2
        return Root((-rate, 1), Fraction(rate), Fraction(rate))

    def quick_terms(self) -> Task[Terms]:
        self._check_length(costs.LONGEST_FOR_A_CONSTANT, "Regev's constant")
        with algebra():
            from .regev import leading_term
        find = partial(leading_term, self.growth_rate(), self._rows)
        return [(yield from apart("the asymptotic formula", find, True))]

    def own_sampler(self, size: int) -> Task[Draw | None]:
        if size <= costs.RANKED_SIZE:
            return None
        # A monotone subsequence seldom has twice the root of the size, so most shuffles serve.
        if 4 * size <= (self._rows + 2) ** 2:
            return by_shuffling([self._pattern], size)
        if (work := costs.shape(self._rows, size)) > costs.MOST_FOR_A_SHAPE:
            raise TooLarge(f"a shape with {self._rows:,} rows would take {work // 10**6:,} s or so")
        shapes = Shapes(self._rows, size)
        yield from shapes.prepare()

        def draw(rng: Random) -> Perm:
            member = of_shape(shapes.draw(rng), rng)
            return member[::-1] if is_monotone(self._pattern, True) else member

        return draw


def why_not_monotone(descriptions: Descriptions) -> str | None:
    if descriptions.counts_as_monotone and any(
        is_monotone(descriptions.patterns[0], rises) for rises in (True, False)
    ):
        return None
    return "the basis is not one monotone pattern of size 4 or more"


def find_monotone(descriptions: Descriptions) -> Task[MonotoneSeries]:
    yield Step(_DETERMINANT, 1)
    return MonotoneSeries(descriptions.patterns[0])
