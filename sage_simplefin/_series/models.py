"""What a route finds: an automaton or a grammar of the nonempty members, behind one interface.

The algebra is imported on first use. It runs apart, unless it is brief.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ

from .._support.permutations.basics import Perm
from .._support.work.apart import apart
from .._support.work.interrupts import optional_part
from .._support.work.limits import TooLarge, check_memory, check_time
from .._support.work.scheduler import Computation, Step, Task, handicapped, race
from . import costs
from .counting import Counts
from .grammars.grammar import Grammar
from .grammars.rules import Rules
from .grammars.system import System
from .sampling import bounds
from .sampling.grammar_ranks import GrammarRanking
from .sampling.ranking import Ranking
from .statistics.question import Distribution, Question
from .statistics.weighted.grammar import Weighted
from .statistics.weighted.rows import distributions

if TYPE_CHECKING:
    from .analysis.growth import Root
    from .analysis.recurrence import Relation
    from .analysis.residues import Terms
    from .sampling.boltzmann import Sampler
    from .solution import Solution

Bounds = tuple[Fraction, Fraction]
# Only some models need these results of the algebra, so they come as tasks still to be started.
FindRelation = Callable[[], Task["Relation"]]
FindRate = Callable[[], Task[Bounds]]

# No single step takes long on a minimal polynomial whose degrees have at most this product.
BRIEF_DEGREE = 120
SOLVING = "the minimal polynomial"
# Finding a recurrence is a gamble, so it gets one turn in seven.
_RECURRENCE_HANDICAP = 6
# From this much convolving on, it may be quicker to find a recurrence.
_WORTH_A_RECURRENCE = 4_000_000
# Newton's method needs no child process with less work than this.
_BRIEF_NEWTON = 100_000


def algebra() -> AbstractContextManager[None]:
    return optional_part("algebra", "passagemath-flint passagemath-singular")


def _no_relation() -> Task[Relation]:
    raise TooLarge("no recurrence is wanted")


class Series(ABC):
    """A series without a constant term. The methods add one that they are given."""

    # What the formulas of a series that is not rational are read from.
    series: Counts | None = None
    # Then the workings of its solution are those of that system.
    is_solved_directly = True
    # Then another route may be quicker to its minimal polynomial.
    has_algebra_to_do = False
    # If not, the methods for one size may be quicker.
    has_quick_counts = True
    # What a refusal of the algebra advises.
    without_algebra = "counts(), random_element() and growth_rate(prec=53) need no algebra"

    @classmethod
    def why_cannot_follow(cls, question: Question) -> str | None:
        """Say why no series of this kind can follow some local statistics and subsets."""
        return "it follows no statistic and no subset"

    def to_save(self) -> str | None:
        """Return a proof that is far quicker to check than to find, if it has one."""
        return None

    @classmethod
    def checked(cls, saved: str, basis: Sequence[Perm]) -> Task[Any]:
        """Undo ``to_save``, or raise ``ValueError`` if that is no proof for the basis."""
        raise NotImplementedError

    @abstractmethod
    def equations(self) -> Task[object]:
        """Return what ``equations()`` shows. ``_face/results/equations.py`` has the kinds."""

    @abstractmethod
    def is_finite(self) -> bool: ...

    @abstractmethod
    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        """Return the coefficients of sizes 0 to ``size``."""

    def first_counts(self, size: int, constant: int) -> Task[list[Any]]:
        """Return a few that rest on no algebra: about those to a small ``size``."""
        return self.counts(size, _no_relation, constant)

    @abstractmethod
    def solve(self, constant: int) -> Task[Solution]:
        """Return the minimal polynomial."""

    @abstractmethod
    def growth_bounds(self, bits: int) -> Task[Bounds]:
        """Enclose the growth rate of an infinite class without algebra, or raise ``TooLarge``."""

    def meanings(self, basis: Sequence[Perm]) -> Task[dict[int, str]]:
        """Say in words what some types of its equations are."""
        yield from ()
        return {}

    def quick_terms(self) -> Task[Terms | None]:
        """Return the leading terms, if they can be had without the minimal polynomial."""
        yield from ()
        return None


class Transcendental(Series):
    """One that is proved not to be algebraic. Its formulas come from elsewhere."""

    @abstractmethod
    def why_not_algebraic(self) -> str: ...

    @abstractmethod
    def relation(self) -> Task[Relation]: ...

    @abstractmethod
    def growth_rate(self) -> Root: ...

    @abstractmethod
    def own_sampler(self, size: int) -> Task[bounds.Draw | None]:
        """Return what draws members with no ranks, if that is the better way at this size."""

    def is_finite(self) -> bool:
        return False

    def solve(self, constant: int) -> Task[Solution]:
        raise TooLarge(self.why_not_algebraic())


class SystemSeries(Series):
    @abstractmethod
    def system(self) -> System:
        """Return the equations."""

    def equations(self) -> Task[object]:
        yield from ()
        return self.system()

    def is_finite(self) -> bool:
        return self.greatest_size < inf

    @cached_property
    def greatest_size(self) -> float:
        return self.system().greatest_size()


class Model(SystemSeries):
    """One that counts permutations."""

    # If not, its members come only by their ranks, which are slow to find.
    draws_any_size = True

    def work_of_ranking(self, size: int) -> int:
        """Return what a race should charge for ``ranking``, whatever was computed before."""
        return 0

    @abstractmethod
    def ranking(self, size: int) -> Task[Ranking]:
        """Return the members of a size. The work depends on how far earlier calls have counted."""

    @abstractmethod
    def exact_sampler(self, size: int) -> Task[bounds.Draw]:
        """For a large size in an infinite class."""

    @abstractmethod
    def boltzmann_sampler(self, size: int, rate: FindRate) -> Task[Sampler]:
        """For an infinite class."""

    def follow(self, question: Question) -> Task[Followed]:
        """Return its product with a question to which ``why_cannot_follow`` has no objection."""
        raise NotImplementedError

    def other_ways_to_follow(
        self, question: Question, basis: Sequence[Perm]
    ) -> list[Callable[[], Task[Followed]]]:
        """Return what its route can try if ``follow`` refuses."""
        return []

    def distributions(
        self, question: Question, sizes: Sequence[int], most: int, product: Computation[Followed]
    ) -> Task[dict[int, Distribution]]:
        """Return at least those of the sizes. ``product`` follows the question.

        No size has more members than ``most``.
        """
        weighted = yield from product.finish()
        assert isinstance(weighted, Weighted)
        return dict(zip(sizes, (yield from distributions(weighted, sizes, most))))


# What a model makes of a question: with statistics a weighted grammar, and without them a model.
Followed = Model | Weighted


def with_recurrence(
    size: int, relation: FindRelation, directly: Callable[[int], Task[list[Any]]], work: int
) -> Task[list[Any]]:
    """Count directly, which takes ``work`` at this size, or else by the recurrence."""

    def foreseen() -> Task[list[Any]]:
        check_time(work, f"counting to size {size:,} without a recurrence")
        yield Step("", work)
        return (yield from directly(size))

    def by_recurrence() -> Task[list[Any]]:
        try:
            found = yield from relation()
        except (ImportError, OverflowError, ValueError) as error:
            raise TooLarge(str(error)) from None
        with algebra():
            from .analysis.recurrence import continue_counts
        known = yield from directly(min(size, found.solvable + len(found.coefficients)))
        return (yield from continue_counts(found, known, size))

    rivals = [Computation(foreseen)]
    if work > _WORTH_A_RECURRENCE:
        rivals.append(Computation(lambda: handicapped(by_recurrence(), _RECURRENCE_HANDICAP)))
    return race(*rivals, unique=True)


def counts_from_solution(solution: Solution, size: int, relation: FindRelation) -> Task[list[Any]]:
    """For a solution that holds its first counts."""

    def by_newton(size: int) -> Task[list[Any]]:
        stage = f"the counts to size {size:,}"
        check_memory(30 * size**2, stage)
        is_brief = costs.newton(size, solution.degree) < _BRIEF_NEWTON
        counts = partial(solution.continued, solution.first, size)
        return list(map(ZZ, (yield from apart(stage, lambda: list(map(int, counts())), is_brief))))

    return with_recurrence(size, relation, by_newton, costs.newton(size, solution.degree))


class RuleSeries(SystemSeries):
    series: Counts
    has_algebra_to_do = True

    def __init__(self, rules: Rules) -> None:
        self.series = Counts(System(rules))

    def system(self) -> System:
        return self.series.system

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        def convolved(size: int) -> Task[list[Any]]:
            yield from self.series.reach(size)
            return [constant, *self.series.series(0, size)[1:]]

        return with_recurrence(size, relation, convolved, self.series.work_to_reach(size))

    def solve(self, constant: int) -> Task[Solution]:
        with algebra():
            from .solving.algebra import solve
        return apart(SOLVING, partial(solve, self.series, constant), brief=True)

    def growth_bounds(self, bits: int) -> Task[Bounds]:
        with algebra():
            from .analysis.convergence import enclose_radius
        low, high = yield from enclose_radius(self.system(), bits)
        return 1 / high, 1 / low


class GrammarModel(RuleSeries, Model):
    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar.rules)
        self.grammar = grammar

    def ranking(self, size: int) -> Task[Ranking]:
        check_time(self.series.work_to_reach(size), f"ranking at size {size:,}")
        yield from self.series.reach(size)
        return GrammarRanking(self.grammar, self.series, size)

    def exact_sampler(self, size: int) -> Task[bounds.Draw]:
        return bounds.grammar_sampler(self.grammar, self.system(), size)

    def boltzmann_sampler(self, size: int, rate: FindRate) -> Task[Sampler]:
        with algebra():
            from .sampling.boltzmann import grammar_sampler
        return grammar_sampler(self.grammar, self.system(), size)
