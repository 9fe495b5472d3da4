"""The simple permutations of a class, as a Sage set."""

from __future__ import annotations

from typing import Any

from ..._series.sampling.ranking import Ranking
from ..._support.permutations.basics import Perm
from ..._support.permutations.decomposition import is_simple
from ..._support.work.progress import watched
from ..methods.basis import BasisMethods
from ..storage import stored_as
from .graded import GradedSet

# Past this size, finitely many simples have most likely ended, so they are all counted.
_COUNTED_UP_TO = 200


@stored_as("simples")
class SimplePermutations(GradedSet):
    r"""
    The simple permutations of a class, by size and then in lexicographic order.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: S = PermutationClass("321").simples(5); S
        Simple permutations of size 5 in Av(321)
        sage: [2, 4, 1, 5, 3] in S
        True
    """

    def __init__(self, owner: BasisMethods, size: int | None, progress: bool | None = None) -> None:
        self._owner, self._only_size, self._progress = owner, size, progress
        finite = size is not None or not watched(owner._known.descriptions.why_infinite, progress)
        super().__init__(finite)

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._only_size

    def _repr_(self) -> str:
        size = "" if self._only_size is None else f" of size {self._only_size}"
        return f"Simple permutations{size} in {self._owner!r}"

    def _latex_(self) -> str:
        size = "" if self._only_size is None else rf",\ |\pi| = {self._only_size}"
        return rf"\{{\pi \in {self._owner._latex_()} : \pi \text{{ is simple}}{size}\}}"

    def _why_infinite(self) -> str:
        return str(self._owner._known.descriptions.why_infinite())

    def _holds(self, perm: Perm) -> bool:
        return self._only_size in (None, len(perm)) and is_simple(perm) and self._owner._holds(perm)

    def _ranking(self, size: int) -> Ranking:
        return self._owner._run(self._owner._known.simple_ranking(size), self._progress)

    def _counts(self, size: int) -> list[Any]:
        return self._owner._run(self._owner._known.simple_counts(size), self._progress)

    def _all_counts(self) -> list[Any]:
        return self._owner._run(self._owner._known.simples.all_counts(), self._progress)

    def _count(self) -> int:
        size = self._only_size
        if size and size > _COUNTED_UP_TO and not self._owner._known.descriptions.why_infinite():
            return int(sum(self._all_counts()[size : size + 1]))
        return super()._count()

    def _ends_before(self, size: int) -> bool:
        # Two empty sizes in a row are the end (Schmerl and Trotter).
        return self._finite and size > 5 and not any(self._counts(size - 1)[-2:])

    def __bool__(self) -> bool:
        # Every simple contains one of size 4.
        return bool(self._counts(4)[4] if self._only_size is None else self._count())
