"""Sets of permutations that are ranked size by size."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, count
from typing import Any, NamedTuple

from ..._series.sampling.ranking import Ranking
from ..._support.work.progress import watched
from ..glue.conversions import to_sage
from .ranked import PermutationSet
from .seeds import generator

# Only a class with a few members of each size gets this far.
_LONGEST_REACHED = 30_000


class _Place(NamedTuple):
    """The members of some size, and a rank among them."""

    ranking: Ranking
    rank: int


class GradedSet(PermutationSet):
    """The members of ``_only_size`` or, if that is ``None``, of all sizes in turn."""

    _only_size: int | None = None

    def _ranking(self, size: int) -> Ranking:
        raise NotImplementedError

    def _counts(self, size: int) -> list[Any]:
        """Return the numbers of sizes 0 to ``size``, whatever ``_only_size`` is."""
        raise NotImplementedError

    def _all_counts(self) -> list[Any]:
        """Return them up to the longest member of a finite set."""
        raise NotImplementedError

    def _ends_before(self, size: int) -> bool:
        """Tell whether there is no member of this size or more. It may say no a little late."""
        raise NotImplementedError

    def _count(self) -> int:
        size = self._only_size
        return int(sum(self._all_counts()) if size is None else self._counts(size)[size])

    def _locate(self, rank: int) -> _Place | None:
        size = self._only_size
        if size is None:
            size = 4
            while (before := [0, *accumulate(self._counts(size))])[-1] <= rank:
                if self._ends_before(size + 1):
                    return None
                if size > _LONGEST_REACHED:
                    raise ValueError(
                        f"the member of that rank has over {size:,} points; ask by size"
                    )
                # In small steps unless the growth is slow: counting can cost what it finds.
                size += size if before[-1] < 100 * before[size // 2 + 1] else 1 + size // 25
            size = bisect(before, rank) - 1
            rank -= int(before[size])
        ranking = self._ranking(size)
        return _Place(ranking, rank) if rank < ranking.count else None

    def _at(self, rank: int) -> Any:
        place = self._locate(rank)
        return place and to_sage(watched(partial(place.ranking.unrank, place.rank), self._progress))

    def _unordered(self, rank: int) -> Any:
        place = self._locate(rank)
        assert place is not None
        return to_sage(place.ranking.any_unrank(place.rank))

    def _drawn(self) -> Any:
        return self._unordered(generator().randrange(self._count()))

    def _an_element_(self) -> Any:
        self._need_members()
        return self._unordered(0)

    def _rank_of(self, given: Any) -> int:
        perm = self._member(given)
        before = sum(self._counts(len(perm))[:-1]) if self._only_size is None else 0
        ranking = self._ranking(len(perm))
        return int(before) + watched(partial(ranking.rank, perm), self._progress)

    def __iter__(self) -> Iterator[Any]:
        for size in count() if self._only_size is None else [self._only_size]:
            if self._only_size is None and self._ends_before(size):
                return
            yield from map(to_sage, self._ranking(size).iterate())
