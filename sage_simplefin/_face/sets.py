"""Sage sets of permutations that are listed only on request."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from sage.categories.enumerated_sets import EnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import randrange
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from .._permutations.basics import Perm
from .._permutations.decomposition import is_simple
from .._permutations.reading import InputTooLarge, brief, read_pattern
from .conversions import ALL_PERMUTATIONS, read_natural, to_sage
from .progress import reporting
from .storage import Stored, stored_as

if TYPE_CHECKING:
    from .permutation_class import PermutationClass

_CATEGORIES = {
    True: EnumeratedSets().Finite().Facade(),
    False: EnumeratedSets().Infinite().Facade(),
}


class InfiniteSetError(ValueError, NotImplementedError):
    """Sage's infinite sets raise the second kind of error; the rest of this package the first."""


class PermutationSet(Stored, Parent):
    """A set of Sage permutations."""

    def __init__(self, finite: bool) -> None:
        self._finite = finite
        Parent.__init__(self, category=_CATEGORIES[finite], facade=ALL_PERMUTATIONS)

    def _holds(self, perm: Perm) -> bool:
        raise NotImplementedError

    def _refusal_to_list(self) -> str:
        return f"cannot list {self}: it is infinite; iterate over it instead"

    def __contains__(self, given: Any) -> bool:
        try:
            perm = read_pattern(given)
        except InputTooLarge:
            raise
        except (TypeError, ValueError):
            return False
        return self._holds(perm)

    def _element_constructor_(self, given: Any) -> Any:
        perm = read_pattern(given)
        if not self._holds(perm):
            raise ValueError(f"{brief(given)} is not in {self}")
        return to_sage(perm)

    def _an_element_(self) -> Any:
        for member in self:
            return member
        raise EmptySetError(f"{self} is empty")

    def unrank(self, rank: Any) -> Any:
        r"""
        Return the member that iteration reaches after ``rank`` others; ``self[rank]`` does too.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simples().unrank(2)
            [2, 4, 1, 5, 3]
        """
        for member in islice(self, read_natural(rank, "the rank"), None):
            return member
        raise IndexError(f"{self} has no member of rank {rank}")

    def __len__(self) -> int:
        # Python asks for the length before it builds a list, so that fails at once too.
        if not self._finite:
            raise InfiniteSetError(self._refusal_to_list())
        return int(self.cardinality())

    def __bool__(self) -> bool:
        return not self._finite or next(iter(self), None) is not None

    def list(self) -> Any:
        r"""
        Return the list of the members, or raise an error at once if they are infinitely many.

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
        if not self._finite:
            raise InfiniteSetError(self._refusal_to_list())
        return [*iter(self)]


@stored_as("simples")
class SimplePermutations(PermutationSet):
    r"""
    The simple permutations of a class, by size and then in lexicographic order.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: S = PermutationClass("321").simples(5); S
        Simple permutations of size 5 in Av(321)
        sage: [2, 4, 1, 5, 3] in S
        True
    """

    def __init__(self, owner: PermutationClass, size: int | None, progress: bool = False) -> None:
        self._owner, self._size, self._progress = owner, size, progress
        super().__init__(size is not None or not owner._structure.why_infinite())

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._size

    def _repr_(self) -> str:
        size = "" if self._size is None else f" of size {self._size}"
        return f"Simple permutations{size} in {self._owner}"

    def _refusal_to_list(self) -> str:
        return f"cannot list them all: {self._owner._structure.why_infinite()}"

    def _holds(self, perm: Perm) -> bool:
        return self._size in (None, len(perm)) and is_simple(perm) and self._owner._holds(perm)

    def _perms(self) -> Iterator[Perm]:
        simples = self._owner._structure.simples
        with reporting(self._progress) as report:
            if self._size is None:
                yield from simples.iterate(report)
            else:
                yield from simples.of_size(self._size, report)

    def __iter__(self) -> Iterator[Any]:
        return map(to_sage, self._perms())

    def cardinality(self) -> Any:
        r"""
        Return the number of these simple permutations.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("1324, 4321").simples().cardinality()
            542
            sage: PermutationClass("321").simples().cardinality()
            +Infinity
        """
        return ZZ(sum(1 for _ in self._perms())) if self._finite else Infinity


@stored_as("graded component")
class GradedComponent(PermutationSet):
    r"""
    The members of one size of a class.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: G = PermutationClass("231, 321").graded_component(3); G
        Permutations of size 3 in Av(231, 321)
        sage: sorted(G)
        [[1, 2, 3], [1, 3, 2], [2, 1, 3], [3, 1, 2]]
    """

    def __init__(self, owner: PermutationClass, size: int) -> None:
        self._owner, self._size = owner, size
        super().__init__(True)

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._size

    def _repr_(self) -> str:
        return f"Permutations of size {self._size} in {self._owner}"

    def _holds(self, perm: Perm) -> bool:
        return len(perm) == self._size and self._owner._holds(perm)

    def __iter__(self) -> Iterator[Any]:
        count, unrank = self._owner._structure.ranking(self._size)
        return (to_sage(unrank(rank)) for rank in range(count))

    def cardinality(self) -> Any:
        r"""
        Return the number of members of this size.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").graded_component(30).cardinality()
            3814986502092304
        """
        return ZZ(self._owner._structure.counts(self._size)[-1])

    def unrank(self, rank: Any) -> Any:
        r"""
        Return the member that iteration reaches after ``rank`` others.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: G = PermutationClass("231").graded_component(9)
            sage: G.unrank(1000) == G.list()[1000]
            True
        """
        count, unrank = self._owner._structure.ranking(self._size)
        if read_natural(rank, "the rank") >= count:
            raise IndexError(f"{self} has no member of rank {rank}")
        return to_sage(unrank(int(rank)))

    def random_element(self) -> Any:
        r"""
        Return a member of this size, exactly uniformly.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: G = PermutationClass("231").graded_component(50)
            sage: G.random_element() in G
            True
        """
        count, unrank = self._owner._structure.ranking(self._size)
        if not count:
            raise ValueError(f"{self._owner} has no member of size {self._size}")
        return to_sage(unrank(randrange(int(count))))
