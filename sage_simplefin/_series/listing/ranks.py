"""The members of one size, in the order in which they were listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._support.permutations.basics import Perm
from ..sampling.ranking import Ranking
from .members import Level, index_of, member_at, members


class ListedRanking(Ranking):
    def __init__(self, levels: Sequence[Level]) -> None:
        self._levels = levels
        self.count = int(levels[-1].firsts[-1])

    def unrank(self, rank: int) -> Perm:
        return member_at(self._levels, rank)

    def rank(self, perm: Perm) -> int:
        index = index_of(self._levels, perm)
        assert index is not None
        return index

    def iterate(self) -> Iterator[Perm]:
        return members(self._levels)
