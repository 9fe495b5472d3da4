"""Sage's methods of enumerated sets, by ranks in place of iteration."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, islice
from operator import index
from typing import Any

from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.combinat.permutation import Permutation
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..._support.permutations.allocation import collector_paused
from ..._support.permutations.basics import Perm
from ..._support.reading.objects import InputTooLarge, brief, read_pattern
from ..._support.work.limits import TooLarge, limits
from ..._support.work.progress import watched
from ..._support.work.reports import report
from ..._support.work.threads import ARITHMETIC
from ..glue.conversions import ALL_PERMUTATIONS, pictures, read_natural, to_sage
from ..storage import Stored
from . import InfiniteSetError
from .seeds import generator

_CATEGORIES = {True: EnumeratedSets().Finite(), False: EnumeratedSets().Infinite()}
_FACADES = {finite: category.Facade() for finite, category in _CATEGORIES.items()}


def picture_of(member: Any, options: dict[str, Any]) -> Any:
    picture = pictures().diagram(member) if isinstance(member, Permutation) else member.plot()
    picture._set_extra_kwds(picture._extra_kwds | options)
    return picture


def may_hold(holds: Callable[[Perm], bool], given: Any) -> bool:
    """Answer ``in``. What is no permutation is no member."""
    try:
        perm = read_pattern(given)
    except InputTooLarge:
        raise
    except (TypeError, ValueError):
        return False
    return holds(perm)


@collector_paused()
def _gather(members: Iterator[Any], stage: str) -> list[Any]:
    listed = []
    while chunk := list(islice(members, 100)):
        listed += chunk
        report(stage, len(chunk))
    return listed


class RankedSet(Stored, Parent):
    r"""
    The methods that all the sets of this package share.

    None of them goes through the members to reach one, and slices agree with iteration.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: G = PermutationClass("231").graded_component(20)
        sage: G[10^9:10^9 + 2] == [G[10^9], G.next(G[10^9])], G[-1] == G.last()
        (True, True)
    """

    # Subclasses work on plain items, and provide ``__iter__`` and the methods that raise here.
    _finite: bool
    _progress: bool | None = None

    def __init__(self, finite: bool, facade: Any = None) -> None:
        self._finite = finite
        categories = _CATEGORIES if facade is None else _FACADES
        with ARITHMETIC:
            Parent.__init__(self, category=categories[finite], facade=facade)

    def _count(self) -> int:
        raise NotImplementedError

    def _at(self, rank: int) -> Any:
        """Return the member of a rank, or ``None`` past the last."""
        raise NotImplementedError

    def _rank_of(self, given: Any) -> int:
        raise NotImplementedError

    def _drawn(self) -> Any:
        return self._at(generator().randrange(self._count()))

    def _why_infinite(self) -> str:
        return "it is infinite; iterate over it instead"

    def _need_finite(self, action: str) -> None:
        if not self._finite:
            raise InfiniteSetError(f"cannot {action} {self!r}: {self._why_infinite()}")

    def _need_members(self) -> None:
        if not self:
            raise EmptySetError(f"{self!r} is empty")

    def _an_element_(self) -> Any:
        return self.first()

    def __len__(self) -> int:
        # Python asks for the length before it builds a list, so that fails at once too.
        self._need_finite("list")
        return self._count()

    def __bool__(self) -> bool:
        return not self._finite or self._count() > 0

    def __reversed__(self) -> Iterator[Any]:
        self._need_finite("reverse")
        return map(self._at, range(self._count() - 1, -1, -1))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return self.unrank_range(key.start, key.stop, key.step)
        if hasattr(key, "__index__") and key < 0:
            self._need_finite("count from the end of")
            if -key > self._count():
                raise IndexError(f"{self!r} has no member of rank {brief(key)}")
            key += self._count()
        return self.unrank(key)

    def is_finite(self) -> bool:
        r"""
        Return whether there are finitely many members.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 321").is_finite(), PermutationClass("123").is_finite()
            (True, False)
        """
        return self._finite

    def is_empty(self) -> bool:
        r"""
        Return whether there is no member.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("1324").graded_component(100).is_empty()
            False
        """
        return not self

    def cardinality(self) -> Any:
        r"""
        Return the number of members, without listing them where that can be avoided.

        A class counts its members of all sizes, the empty permutation included.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 321").cardinality()
            12
            sage: PermutationClass("231").graded_component(30).cardinality()
            3814986502092304
            sage: PermutationClass("1234, 54231").simples().cardinality()
            627230
            sage: PermutationClass("321").simples().cardinality()
            +Infinity
            sage: Permutation(range(1, 101)).pin_words().cardinality() == 2^102
            True
        """
        return ZZ(self._count()) if self._finite else Infinity

    def unrank(self, rank: Any) -> Any:
        r"""
        Return the member that iteration reaches after ``rank`` others; ``self[rank]`` does too.

        INPUT:

        - ``rank`` -- nonnegative integer

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples().unrank(2)
            [2, 4, 1, 5, 3]
        """
        member = self._at(read_natural(rank, "the rank"))
        if member is None:
            raise IndexError(f"{self!r} has no member of rank {brief(rank)}")
        return member

    def rank(self, x: Any) -> Any:
        r"""
        Return the number of members that iteration reaches before the member ``x``.

        INPUT:

        - ``x`` -- a member

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples().rank("24153")
            2
            sage: PermutationClass("231").rank([2, 3, 1])
            Traceback (most recent call last):
            ...
            ValueError: [2, 3, 1] is not in Av(231)
        """
        return ZZ(self._rank_of(x))

    def first(self) -> Any:
        r"""
        Return the member of rank 0.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples(6).first()
            [2, 4, 1, 6, 3, 5]
        """
        self._need_members()
        return self._at(0)

    def last(self) -> Any:
        r"""
        Return the member of the greatest rank.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples(6).last()
            [4, 1, 5, 2, 6, 3]
        """
        self._need_finite("find the last member of")
        self._need_members()
        return self._at(self._count() - 1)

    def next(self, obj: Any) -> Any:
        r"""
        Return the member after ``obj`` or, as Sage does, ``False`` after the last.

        INPUT:

        - ``obj`` -- a member

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples().next([3, 1, 4, 2])
            [2, 4, 1, 5, 3]
        """
        member = self._at(self._rank_of(obj) + 1)
        return False if member is None else member

    def random_element(self) -> Any:
        r"""
        Return a member, exactly uniformly, obeying ``set_random_seed``.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: S = PermutationClass("2143, 12345, 635241").simples(40)
            sage: S.random_element() in S
            True
        """
        self._need_finite("draw uniformly from")
        self._need_members()
        return self._drawn()

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of a uniformly random member of a finite set.

        INPUT:

        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").graded_component(100).plot()
            Graphics object consisting of 5 graphics primitives
        """
        self._need_finite("plot a random member of")
        return picture_of(self.random_element(), options)

    def iterator_range(
        self, start: Any = None, stop: Any = None, step: Any = None
    ) -> Iterator[Any]:
        r"""
        Iterate over the members whose ranks are in a slice.

        INPUT:

        - ``start``, ``stop``, ``step`` -- integers or ``None`` (default), as in a slice of a
          list

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: next(PermutationClass("321").simples().iterator_range(2))
            [2, 4, 1, 5, 3]
        """
        start, stop, step = (None if end is None else index(end) for end in (start, stop, step))
        if step == 0:
            raise ValueError("the step of a slice cannot be 0")
        if min(start or 0, stop or 0) < 0 or (start is None and (step or 1) < 0):
            self._need_finite("count from the end of")
        if self._finite:
            return map(self._at, range(self._count())[start:stop:step])
        if stop is None and (step or 1) > 0:
            return map(self._at, count(start or 0, step or 1))
        return map(self._at, range(start or 0, -1 if stop is None else stop, step or 1))

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        r"""
        Return the list ``self[start:stop:step]``.

        INPUT:

        - ``start``, ``stop``, ``step`` -- integers or ``None`` (default), as in a slice of a
          list

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples()[1:3]
            [[3, 1, 4, 2], [2, 4, 1, 5, 3]]
        """
        members = self.iterator_range(start, stop, step)
        if stop is None and (step or 1) > 0:
            self._need_finite("list")
        ranks = range(self._count() if self._finite else max(start or 0, stop or 0) + 1)
        chosen = ranks[start:stop:step]
        return self._listed(members, -((chosen.start - chosen.stop) // chosen.step))

    def _listed(self, members: Iterator[Any], number: int) -> Any:
        if number * 250 > 1e6 * limits.megabytes:
            raise TooLarge(
                f"a list of {number:,} members of {self!r} would not fit in memory "
                f"(limits.megabytes is {limits.megabytes:,}); iterate, slice or sample"
            )
        return watched(lambda: _gather(members, f"listing {number:,} members"), self._progress)

    def list(self) -> Any:
        r"""
        Return the list of the members, or raise an error at once if they are too many.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("12, 321").list()
            [[], [1], [2, 1]]
            sage: try:
            ....:     PermutationClass("12").list()
            ....: except ValueError as error:
            ....:     print(error)
            cannot list Av(12): it is infinite; iterate over it instead
        """
        self._need_finite("list")
        return self._listed(iter(self), self._count())

    def tuple(self) -> Any:
        r"""
        Return the members as a tuple.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("12, 21").tuple()
            ([], [1])
        """
        return (*self.list(),)


class PermutationSet(RankedSet):
    """A set of Sage permutations."""

    def __init__(self, finite: bool) -> None:
        super().__init__(finite, ALL_PERMUTATIONS)

    def _holds(self, perm: Perm) -> bool:
        raise NotImplementedError

    def _member(self, given: Any) -> Perm:
        perm = read_pattern(given)
        if not self._holds(perm):
            raise ValueError(f"{brief(given)} is not in {self!r}")
        return perm

    def __contains__(self, given: Any) -> bool:
        return may_hold(self._holds, given)

    def _element_constructor_(self, given: Any) -> Any:
        return to_sage(self._member(given))
