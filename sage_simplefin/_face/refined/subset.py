"""The members of a class that lie in some subsets."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate, count
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.structure.sage_object import SageObject

from ..._questions.refined.classical import in_least_class
from ..._questions.refined.subsets import SubsetEnumerations
from ..._questions.simple_subset import subset_of
from ..._questions.wilf import SubsetCounts
from ..._support.permutations.basics import Perm
from ..._support.work.scheduler import succeeds
from ..constructions.wilf import Comparable, Parts
from ..glue.conversions import read_natural
from ..glue.notebook import TypesetIfShort
from ..methods.basis import BasisMethods
from ..methods.formulas import FormulaMethods
from ..methods.guesses import GuessMethods
from ..sets import InfiniteSetError
from ..sets.ranked import may_hold
from ..sets.seeds import generator
from ..storage import stored_as
from .items import (
    Given,
    in_order,
    question_of,
    read_conditions,
    read_statistics,
    read_subsets,
    suffix_of,
)
from .statistics import WithStatistics


class OccurrenceMethods:
    """Those that a class and a subset both have."""

    def _within(self, subsets: tuple[Given, ...]) -> Subset:
        """Return the members that lie in some further subsets, which have been read."""
        raise NotImplementedError

    def avoiding(self, *patterns: Any) -> Subset:
        r"""
        Return the :class:`Subset` of the members in which none of some patterns occurs.

        INPUT:

        - ``patterns`` -- one or more: classical ones such as ``213``, vincular ones such as
          ``"2-41-3"``, or any of the catalog ``patterns``

        ALGORITHM:

        Merged states with rests. See :doc:`/methods/occurrences`.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: B = Av([]).avoiding("2-41-3", "3-14-2")
            sage: B.counts(10)
            [1, 1, 2, 6, 22, 92, 422, 2074, 10754, 58202, 326240]
            sage: Av(321).avoiding("12-3").counts(6)
            [1, 1, 2, 4, 5, 3, 0]
        """
        return self._within(read_conditions(patterns, 0))

    def containing(self, pattern: Any, times: Any = None) -> Subset:
        r"""
        Return the :class:`Subset` of the members in which a pattern occurs.

        INPUT:

        - ``pattern`` -- one pattern, of any kind that :meth:`avoiding` takes
        - ``times`` -- nonnegative integer or ``None`` (default); the exact number of occurrences,
          by default any but 0

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: S = Av([]).containing(132, times=1); S
            Av(), containing 132 exactly once
            sage: S.counts(10)
            [0, 0, 0, 1, 5, 21, 84, 330, 1287, 5005, 19448]
            sage: Av(231).containing("21-3").counts(6)
            [0, 0, 0, 1, 6, 26, 100]
        """
        number = None if times is None else read_natural(times, "times")
        conditions = read_conditions([pattern], number)
        if len(conditions) > 1:
            raise ValueError(
                f"containing() takes one pattern, not {len(conditions)}; "
                "for all of them, call it once for each"
            )
        return self._within(conditions)


@stored_as("subset")
class Subset(
    TypesetIfShort, FormulaMethods, GuessMethods, OccurrenceMethods, Comparable, SageObject
):
    r"""
    Some members of a class, from :meth:`PermutationClass.only`, :meth:`avoiding` or
    :meth:`containing`.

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
        self._question = question_of((), subsets)
        self._known = subset_of(*in_least_class(owner._known, self._question))

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._subsets

    def _parts(self) -> Parts:
        return Parts(self._owner, self._subsets)

    def _compared(self) -> SubsetCounts:
        return SubsetCounts(self._known)

    def _repr_(self) -> str:
        return f"{self._owner!r}{suffix_of(self._subsets)}"

    def _latex_(self) -> str:
        return self._owner._latex_() + suffix_of(self._subsets, latex=True)

    def _holds(self, perm: Perm) -> bool:
        return self._owner._holds(perm) and self._question.weigh(perm) is not None

    def __contains__(self, given: Any) -> bool:
        return may_hold(self._holds, given)

    def __iter__(self) -> Iterator[Any]:
        """By size. Without a route, a finite subset of an infinite class is not seen to end."""
        empty_sizes = 0
        for size in count():
            if self._owner._ends_before(size) or size >= self._known.last_size():
                return
            empty_sizes = 0 if (members := self.graded_component(size)) else empty_sizes + 1
            if empty_sizes > size // 2 > 0 and self._ends_before(size):
                return
            yield from members

    def __length_hint__(self) -> int:
        # Python asks for this before it builds a list.
        if not self._is_in_finite_class():
            raise InfiniteSetError(
                f"cannot list {self!r}: it may be infinite; see graded_component(n)"
            )
        return 0

    def _is_in_finite_class(self) -> bool:
        """That class also avoids the classical patterns that the subset does."""
        return self._known.known.size_bound is not None

    def _ends_before(self, size: int) -> bool:
        if not self._run(succeeds(self._known.formulas.model("the end"))) or not self._is_finite(
            "the end"
        ):
            return False
        return bool(self.counting_polynomial()[1] <= size)

    def _is_finite(self, purpose: str, progress: bool | None = None) -> bool:
        return (
            self._is_in_finite_class()
            or self._run(self._known.formulas.model(purpose), progress).is_finite()
        )

    def _drawn_from_all(self) -> Any:
        if not self._is_in_finite_class():
            raise InfiniteSetError(f"{self!r} may be infinite, so give a size: random_element(n)")
        counts = list(map(int, self.counts(len(self._run(self._known.known.all_counts())))))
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
        return self._within(read_subsets(subsets))

    def _within(self, subsets: tuple[Given, ...]) -> Subset:
        return Subset(self._owner, in_order([*self._subsets, *subsets]))
