"""The permutations that an automaton accepts, in lexicographic order, without listing them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from ...._series.sampling.ranking import Ranking, SortedRanking
from ...._support.permutations.basics import Perm
from ...._support.work.reports import report
from ..ranks import Branch, WordRanking
from ..regular.paths import Paths
from ..regular.table import START
from ..words import encode, gain_of, keeps_left, keeps_right, slot_of

# The members that begin with some values.
Restriction = Callable[[Perm], Ranking]

# Sorting this many members costs about as much as counting those of each next value.
_SORTED_AT_ONCE = 2_000


class LexicographicRanking(Ranking):
    """Find the values one by one, by counting the members that begin with them."""

    def __init__(
        self, words: Ranking, size: int, restriction: Callable[[], Restriction], most_sorted: int
    ) -> None:
        """``restriction`` is called only if there are more than ``most_sorted`` members."""
        self._words, self._size, self.count = words, size, words.count
        self._make_restriction, self._most_sorted = restriction, most_sorted
        self._count = lru_cache(10_000)(lambda prefix: self._restriction(prefix).count)
        self._sorted = lru_cache(2)(self._sort)

    @cached_property
    def _restriction(self) -> Restriction:
        return self._make_restriction()

    def _is_small(self, prefix: Perm, count: int) -> bool:
        return count <= (_SORTED_AT_ONCE if prefix else self._most_sorted)

    def _sort(self, prefix: Perm) -> Ranking:
        members = self._restriction(prefix) if prefix else self._words
        return SortedRanking(sorted(members.iterate()))

    def _longer(self, prefix: Perm, count: int) -> Iterator[tuple[Perm, int]]:
        """Yield each prefix with one more value that has members, with their number."""
        for value in range(self._size):
            report(f"finding value {len(prefix) + 1} of a simple by its rank", 1)
            if count and value not in prefix and (ways := self._count((*prefix, value))):
                count -= ways
                yield (*prefix, value), ways

    def unrank(self, rank: int) -> Perm:
        prefix: Perm = ()
        count = self.count
        while not self._is_small(prefix, count):
            for prefix, count in self._longer(prefix, count):  # noqa: B007, B020
                if rank < count:
                    break
                rank -= count
        return self._sorted(prefix).unrank(rank)

    def rank(self, perm: Perm) -> int:
        prefix: Perm = ()
        count, rank = self.count, 0
        while not self._is_small(prefix, count):
            for prefix, count in self._longer(prefix, count):  # noqa: B020
                if prefix == perm[: len(prefix)]:
                    break
                rank += count
        return rank + self._sorted(prefix).rank(perm)

    def iterate(self) -> Iterator[Perm]:
        first: list[tuple[Perm, int]] = [((), self.count)]
        path = [iter(first)]
        while path:
            branch = next(path[-1], None)
            if branch is None:
                path.pop()
            elif self._is_small(*branch):
                yield from self._sorted(branch[0]).iterate()
            else:
                path.append(self._longer(*branch))

    def any_unrank(self, rank: int) -> Perm:
        return self._words.unrank(rank)


def restrict_by_value(paths: Paths, size: int) -> Restriction:
    """For an automaton that reads from the bottom or the top.

    Then a prefix only restricts the letter of each value, whatever the state.
    """
    direction, moves, final = paths.table
    # A move to a state without words keeps every row from being empty.
    rows = [{**row, -1: len(moves)} for row in [*moves, {}]]
    letters: Any = np.array([letter for row in rows for letter in row])
    slots: Any = slot_of(letters)
    on_left, on_right = keeps_left(letters) > 0, keeps_right(letters) > 0
    targets = np.array([target for row in rows for target in row.values()])
    starts = np.cumsum([0, *map(len, rows[:-1])])
    # Overflow does no harm to the counts that are used, which are at most the total.
    kind = np.int64 if paths.ways[size][START] < 2**63 else object

    def restrict(prefix: Perm) -> Ranking:
        turned = prefix if direction == "bottom" else [size - 1 - value for value in prefix]
        positions = {value: position for position, value in enumerate(turned)}
        ways, allowed = [np.zeros(len(rows), kind)], []
        ways[0][final] = 1
        # The positions of the prefix that are still empty.
        empty = [False] * len(prefix)
        for value in reversed(range(size)):
            position = positions.get(value)
            if position is not None:
                empty[position] = True
            last = len(prefix) if position is None else position + 1
            slot = sum(is_empty for is_empty, _ in groupby(empty[:last])) - 1
            if position is None:
                usable = (slots > slot) | (slots == slot) & on_left & empty[-1]
            else:
                usable = (slots == slot) & (on_left == (position > 0 and empty[position - 1]))
                if last < len(prefix):
                    usable &= on_right == empty[last]
            allowed.append(usable)
            ways.append(np.add.reduceat(ways[-1].take(targets) * usable, starts))

        def branches(state: int, remaining: int) -> Iterator[Branch]:
            for index, (letter, target) in enumerate(moves[state].items(), starts[state]):
                if allowed[remaining - 1][index]:
                    yield letter, target, ways[remaining - 1][target]

        return WordRanking(direction, size, START, branches)

    return restrict


class _Quota(NamedTuple):
    """A state, the gap of a prefix in which each slot lies, and the values due in each gap."""

    state: int
    gaps: tuple[int, ...]
    due: tuple[int, ...]


def restrict_by_position(paths: Paths, size: int) -> Restriction:
    """For an automaton that reads from the left.

    Then a prefix fixes the first letters, and how many values go into each slot left.
    """
    moves, merged = paths.table.moves, paths.transfer.merged

    def onward(quota: _Quota, remaining: int) -> Iterator[tuple[int, _Quota]]:
        state, gaps, due = quota
        for letter, target in moves[state].items():
            slot = slot_of(letter)
            gap = gaps[slot]
            after = (*gaps[:slot], *[gap] * (1 + gain_of(letter)), *gaps[slot + 1 :])
            in_gap, left = after.count(gap), due[gap] - 1
            if (
                in_gap <= left
                and (in_gap or not left)
                and paths.ways[remaining - 1][merged[target]]
            ):
                yield letter, _Quota(target, after, (*due[:gap], left, *due[gap + 1 :]))

    def restrict(prefix: Perm) -> Ranking:
        rest = [value for value in range(size) if value not in prefix]
        word, state = encode((*prefix, *rest), "left")[: len(prefix)], START
        for letter in word:
            if letter not in moves[state]:
                return SortedRanking([])
            state = moves[state][letter]
        due = tuple(
            len(list(run)) for used, run in groupby(range(size), prefix.__contains__) if not used
        )
        first = _Quota(state, tuple(range(len(due))), due)
        layers: list[dict[_Quota, int]] = [{first: 0}]
        for remaining in range(len(rest), 0, -1):
            layers.append({after: 0 for q in layers[-1] for _, after in onward(q, remaining)})
            report("finding simples in lexicographic order", len(layers[-1]))
        layers.reverse()
        layers[0] = dict.fromkeys(layers[0], 1)
        for remaining, (later, layer) in enumerate(zip(layers, layers[1:]), 1):
            for quota in layer:
                layer[quota] = sum(later[after] for _, after in onward(quota, remaining))

        def branches(quota: _Quota, remaining: int) -> list[Branch]:
            if remaining > len(rest):
                return [(word[size - remaining], first, layers[-1][first])]
            later = layers[remaining - 1]
            return [(a, after, later[after]) for a, after in onward(quota, remaining)]

        return WordRanking("left", size, first, branches)

    return restrict
