"""The members of a class that lie in some subsets."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate, count
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.structure.sage_object import SageObject

from ..._questions.refined.subsets import SubsetEnumerations
from ..._questions.simple_subset import subset_of
from ..._questions.wilf import SubsetCounts
from ..._support.permutations.basics import Perm
from ..._support.work.scheduler import succeeds
from ..constructions.wilf import Comparable, Parts
from ..glue.notebook import TypesetIfShort
from ..methods.basis import BasisMethods
from ..methods.formulas import FormulaMethods
from ..methods.guesses import GuessMethods
from ..results.numerals import words
from ..sets import InfiniteSetError
from ..sets.ranked import may_hold
from ..sets.seeds import generator
from ..storage import stored_as
from .items import Given, names_of, question_of, read_statistics, read_subsets
from .statistics import WithStatistics


@stored_as("subset")
class Subset(TypesetIfShort, FormulaMethods, GuessMethods, Comparable, SageObject):
    r"""
    Some members of a class, from :meth:`PermutationClass.only`.

    It has ``in``, and a class's methods for counts, graded components, random members, formulas,
    conjectures, growth estimates and Wilf equivalence. :doc:`/using/statistics` says which subsets
    have formulas. One that is given by a function is saved with it, so that must have a name.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: S = Av(321).only("up_down"); S
        Av(321), only up_down
        sage: [1, 3, 2, 4] in S, [1, 2, 3] in S
        (True, False)
        sage: S.counts(8)
        [1, 1, 1, 2, 5, 5, 14, 14, 42]
        sage: len(S.random_element(500))
        500
    """

    _known: SubsetEnumerations
    # The reader of bases looks for this.
    _why_no_basis = "a subset is no class, and its members are not patterns to avoid"

    def __init__(self, owner: BasisMethods, subsets: tuple[Given, ...]) -> None:
        self._owner, self._subsets = owner, subsets
        self._known = subset_of(owner._known, question_of((), subsets))

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._subsets

    def _parts(self) -> Parts:
        return Parts(self._owner, self._subsets)

    def _compared(self) -> SubsetCounts:
        return SubsetCounts(self._known)

    def _repr_(self) -> str:
        return f"{self._owner!r}, only {', '.join(names_of(self._subsets))}"

    def _latex_(self) -> str:
        return self._owner._latex_() + words(f", only {', '.join(names_of(self._subsets))}").latex

    def _holds(self, perm: Perm) -> bool:
        return self._owner._holds(perm) and self._known.question.weigh(perm) is not None

    def __contains__(self, given: Any) -> bool:
        return may_hold(self._holds, given)

    def __iter__(self) -> Iterator[Any]:
        """By size. Without a route, a finite subset of an infinite class is not seen to end."""
        empty_sizes = 0
        for size in count():
            if self._owner._ends_before(size):
                return
            empty_sizes = 0 if (members := self.graded_component(size)) else empty_sizes + 1
            if empty_sizes > size // 2 > 0 and self._ends_before(size):
                return
            yield from members

    def __length_hint__(self) -> int:
        # Python asks for this before it builds a list.
        if not self._owner.is_finite():
            raise InfiniteSetError(
                f"cannot list {self!r}: it may be infinite; see graded_component(n)"
            )
        return 0

    def _ends_before(self, size: int) -> bool:
        if not self._run(succeeds(self._known.formulas.model("the end"))) or not self._is_finite(
            "the end"
        ):
            return False
        return bool(self.counting_polynomial()[1] <= size)

    def _is_finite(self, purpose: str, progress: bool | None = None) -> bool:
        return (
            self._owner.is_finite()
            or self._run(self._known.formulas.model(purpose), progress).is_finite()
        )

    def _drawn_from_all(self) -> Any:
        if not self._owner.is_finite():
            raise InfiniteSetError(f"{self!r} may be infinite, so give a size: random_element(n)")
        counts = list(map(int, self.counts(len(self._owner._all_counts()))))
        if not any(counts):
            raise EmptySetError(f"{self!r} is empty")
        rank = generator().randrange(sum(counts))
        return self.random_element(bisect(list(accumulate(counts)), rank))

    def by(self, *statistics: Any) -> WithStatistics:
        r"""
        Return the subset with some statistics.

        INPUT:

        - ``statistics`` -- as for :meth:`PermutationClass.by`

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(2413, 3142).only("involutions").by("descents").distribution(5)
            t^4 + 6*t^3 + 10*t^2 + 6*t + 1
        """
        return WithStatistics(self._owner, self._subsets, read_statistics(statistics))

    def only(self, *subsets: Any) -> Subset:
        r"""
        Return the members that lie in some further subsets too.

        INPUT:

        - ``subsets`` -- as for :meth:`PermutationClass.only`

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).only("involutions").only("even")
            Av(231), only even, involutions
        """
        return Subset(self._owner, read_subsets([*self._subsets, *read_subsets(subsets)]))
