"""The route by a grid specification, with a mark or without."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ..._series.counting import Counts
from ..._series.grammars.system import System
from ..._series.models import (
    SOLVING,
    Bounds,
    FindRate,
    FindRelation,
    GrammarModel,
    Model,
    Series,
    algebra,
    counts_from_solution,
)
from ..._series.sampling import bounds
from ..._series.sampling.ranking import Ranking
from ..._support.permutations.basics import Perm
from ..._support.work.apart import apart
from ..._support.work.limits import TooLarge, check_time
from ..._support.work.scheduler import Computation, Step, Task
from ..._support.work.turns import in_turn
from ..descriptions import Descriptions, search_budget
from ..insertion.by_size.sweep import sweep
from . import costs, naming, plain
from .board import is_compiled
from .grammar import GridGrammar
from .marked_counts import MarkedCounts
from .marked_ranks import MarkedRanking
from .merging import merged
from .plain import Reversed, Type
from .rules import has_mark, marked_system
from .search import Search

if TYPE_CHECKING:
    from ..._series.sampling.boltzmann import Sampler
    from ..._series.solution import Solution
    from .plain import Proof

# The counts are compared with those by merged states two sizes past the longest pattern, and
# within this range.
_CHECKED_SIZES = 9, 12


class GridSystem(NamedTuple):
    """The equations of a specification with a mark."""

    types: Sequence[Type]


class GridModel(Model):
    grammar: GridGrammar
    # Those of every type; with a mark, at y = 1.
    counter: Counts

    def to_save(self) -> str:
        types = self.grammar.types
        basis = [[value for _, value in pattern] for pattern in types[0].grid.forbidden]
        return json.dumps(plain.to_record(basis, types))

    @classmethod
    def checked(cls, saved: str, basis: Sequence[Perm]) -> Task[GridModel]:
        proof = yield from restored(saved, basis)
        if isinstance(proof, Reversed):
            raise ValueError("it has reversed rules")
        return model_of(proof)

    def meanings(self, basis: Sequence[Perm]) -> Task[dict[int, str]]:
        yield from ()
        return naming.meanings(self.grammar.types)


class PlainGridModel(GrammarModel, GridModel):
    grammar: GridGrammar

    def __init__(self, types: Sequence[Type]) -> None:
        super().__init__(GridGrammar(types))
        self.counter = self.series


class KernelSeries(Series):
    """One that is counted with a mark, and solved by the kernel method."""

    has_algebra_to_do = True
    has_quick_counts = False

    def __init__(self, counter: Counts) -> None:
        self.counter = counter
        self._solving = Computation(self._solve)

    def _solve(self) -> Task[Solution]:
        with algebra():
            from .kernel.solving import solve
        return apart(SOLVING, partial(solve, self.counter), brief=True)

    def solve(self, constant: int) -> Task[Solution]:
        return self._solving.finish()

    def first_counts(self, size: int, constant: int) -> Task[list[Any]]:
        check_time(self.counter.work_to_reach(size), f"counting to size {size:,} with a mark")
        yield from self.counter.reach(size)
        return [ZZ(constant), *self.counter.series(0, size)[1:]]

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        def by_algebra() -> Task[list[Any]]:
            try:
                solution = yield from self._solving.finish()
            except (ImportError, OverflowError) as error:
                raise TooLarge(str(error)) from None
            return (yield from counts_from_solution(solution, size, relation))

        methods = [partial(self.first_counts, size, constant), by_algebra]
        return in_turn(*(reversed(methods) if self._solving.done else methods), unique=True)

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        raise TooLarge("with a mark, the growth rate comes from the minimal polynomial")


class MarkedGridModel(KernelSeries, GridModel):
    counter: MarkedCounts
    draws_any_size = False
    without_algebra = (
        "the series is algebraic, since grid_specification() has one mark; counts(), "
        "random_element(), growth_estimate() and conjecture() need no algebra"
    )

    def __init__(self, types: Sequence[Type]) -> None:
        self.grammar = GridGrammar(types)
        super().__init__(MarkedCounts(marked_system(types)))

    def system(self) -> System:
        return self.counter.system

    def equations(self) -> Task[GridSystem]:
        yield from ()
        return GridSystem(self.grammar.types)

    def is_finite(self) -> bool:
        """Twins can have any number of points."""
        return False

    def work_of_ranking(self, size: int) -> int:
        work = int(self.counter.work_from_nothing(size))
        check_time(work, f"ranking at size {size:,} with a mark")
        return work

    def ranking(self, size: int) -> Task[Ranking]:
        yield from self.counter.reach(size)
        return MarkedRanking(self.grammar, self.counter, size)

    def exact_sampler(self, size: int) -> Task[bounds.Draw]:
        raise bounds.OutOfRange("with a mark, a sample needs the exact counts")

    def boltzmann_sampler(self, size: int, rate: FindRate) -> Task[Sampler]:
        raise NotImplementedError


def model_of(types: Sequence[Type]) -> GridModel:
    return MarkedGridModel(types) if has_mark(types) else PlainGridModel(types)


def checking(basis: Sequence[Perm], proof: Proof) -> Task[None]:
    """Raise ``ValueError`` unless the plain checker finds it to be a proof for that basis.

    Its steps are of no work, so that no budget can end a check, and no race depends on it.
    """
    total = sum(len(its.summands) for _, its in plain.moves_of(proof))
    for done, _ in enumerate(plain.check(basis, proof), 1):
        yield Step(f"checking the grid specification, term {done:,} of {total:,}", 0)


def restored(saved: str, basis: Sequence[Perm]) -> Task[Proof]:
    _, proof = plain.from_record(json.loads(saved))
    yield from checking(basis, proof)
    return proof


def failure_of_a_search() -> str:
    advice = "; a compiled search would go further, so install again with a C++ compiler"
    return "none found" + ("" if is_compiled() else advice)


def _checked_size(basis: Sequence[Perm]) -> int:
    least, most = _CHECKED_SIZES
    return min(most, max([least, *(len(pattern) + 2 for pattern in basis)]))


def find_grid_model(descriptions: Descriptions) -> Task[GridModel]:
    basis = yield from descriptions.basis()
    work = costs.GRIDS_PER_SEARCH * search_budget(basis)
    types = yield from Search(basis).run(work, failure_of_a_search())
    model = model_of(types)
    yield from model.counter.reach(_checked_size(basis))
    fewer = merged(types, [tuple(series) for series in model.counter.table])
    if len(fewer) < len(types):
        model = model_of(fewer)
    yield from vouched_for(model, model.grammar.types, basis)
    return model


def vouched_for(series: Series, proof: Proof, basis: Sequence[Perm]) -> Task[None]:
    """The checker vouches for the rules, and merged states for the code that counts by them."""
    try:
        yield from checking(basis, proof)
    except ValueError as error:
        raise ArithmeticError(
            f"a grid specification fails its check, as {error}; please report this"
        ) from None
    size = _checked_size(basis)
    short = [pattern for pattern in basis if len(pattern) <= size]
    # The insertion encoding needs a pattern, and a point to begin with.
    if short and len(short[0]) > 1:
        swept = yield from sweep(short, "bottom", size, False)
        if (yield from series.first_counts(size, 1)) != swept.counts:
            raise ArithmeticError(
                f"a grid specification contradicts the counts to size {size}; please report this"
            )
