"""The members of one size of a class, as a Sage set."""

from __future__ import annotations

from typing import Any

from sage.categories.sets_cat import EmptySetError

from ..._series.sampling.ranking import Ranking
from ..._support.permutations.basics import Perm
from ..counted import Counted
from ..glue.conversions import to_sage
from ..storage import stored_as
from .graded import GradedSet
from .seeds import generator


@stored_as("graded component")
class GradedComponent(GradedSet):
    r"""
    The members of one size of a class or a subset.

    Their order is fixed by the given patterns, the size, the limits and the release.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: G = PermutationClass("231, 321").graded_component(3); G
        Permutations of size 3 in Av(231, 321)
        sage: sorted(G)
        [[1, 2, 3], [1, 3, 2], [2, 1, 3], [3, 1, 2]]
    """

    def __init__(self, owner: Counted, size: int) -> None:
        self._owner = owner
        self._size = self._only_size = size
        super().__init__(True)

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._size

    def _repr_(self) -> str:
        return f"Permutations of size {self._size} in {self._owner!r}"

    def _latex_(self) -> str:
        return rf"\{{\pi \in {self._owner._latex_()} : |\pi| = {self._size}\}}"

    def _holds(self, perm: Perm) -> bool:
        return len(perm) == self._size and self._owner._holds(perm)

    def _ranking(self, size: int) -> Ranking:
        return self._owner._ranking(size)

    def _count(self) -> int:
        return int(self._owner._run(self._owner._known.count(self._size)))

    def __bool__(self) -> bool:
        return self._owner._run(self._owner._known.has_size(self._size))

    def _need_members(self) -> None:
        if not self:
            raise EmptySetError(f"{self._owner!r} has no member of size {self._size}")

    def _an_element_(self) -> Any:
        member = self._owner._obvious_member(self._size)
        return self.first() if member is None else to_sage(member)

    def _drawn(self) -> Any:
        return to_sage(self._owner._run(self._owner._known.sampler(self._size))(generator()))
