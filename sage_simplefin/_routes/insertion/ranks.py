"""Permutations of one size, in the order of their insertion encodings."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ..._series.sampling.ranking import Ranking
from ..._support.permutations.basics import Perm
from .by_size.sweep import Sweep
from .by_size.tally import Tally
from .regular.paths import Paths
from .regular.table import START
from .states.states import FREE_STATE
from .words import decode, encode, gain_of

_FORKS_KEPT = 100_000

# A letter, the state that it leads to, and the number of words that begin so.
Branch = tuple[int, Hashable, Any]
# The branches from a state, given the number of letters to come.
Branches = Callable[[Any, int], Iterable[Branch]]


class _Fork(NamedTuple):
    letters: list[int]
    targets: list[Hashable]
    # The number of words before those of each branch.
    before: list[int]


class WordRanking(Ranking):
    """A member has one path, although a letter may have several branches."""

    def __init__(self, direction: str, size: int, start: Hashable, branches: Branches) -> None:
        self._direction, self._size, self._start = direction, size, start

        @lru_cache(_FORKS_KEPT)
        def fork(state: Hashable, remaining: int) -> _Fork:
            letters, targets, before = [], [], [0]
            for letter, target, ways in branches(state, remaining):
                if ways:
                    letters.append(letter)
                    targets.append(target)
                    before.append(before[-1] + int(ways))
            return _Fork(letters, targets, before)

        self._fork = fork
        self.count = fork(start, size).before[-1]

    def unrank(self, rank: int) -> Perm:
        state, word, fork = self._start, [], self._fork
        for remaining in range(self._size, 0, -1):
            letters, targets, before = fork(state, remaining)
            choice = bisect(before, rank) - 1
            rank -= before[choice]
            word.append(letters[choice])
            state = targets[choice]
        return decode(word, self._direction)

    def rank(self, perm: Perm) -> int:
        # Each state that the letters so far may lead to, with the number of members before it.
        paths = [(self._start, 0)]
        for index, letter in enumerate(encode(perm, self._direction)):
            reached, paths = paths, []
            for state, rank in reached:
                letters, targets, before = self._fork(state, self._size - index)
                for choice, other in enumerate(letters):
                    if other == letter:
                        paths.append((targets[choice], rank + before[choice]))
        return paths[0][1]


def table_ranking(paths: Paths, size: int) -> WordRanking:
    """Rank the words of an automaton whose ways reach ``size``."""
    moves, merged = paths.table.moves, paths.transfer.merged

    def branches(state: int, remaining: int) -> Iterator[Branch]:
        ways = paths.ways[remaining - 1]
        return ((letter, target, ways[merged[target]]) for letter, target in moves[state].items())

    return WordRanking(paths.table.direction, size, START, branches)


def sweep_ranking(run: Sweep) -> WordRanking:
    """Rank the words of a sweep whose layers count completions."""

    def branches(state: tuple[int, bytes], remaining: int) -> Iterator[Branch]:
        slots, _ = state
        for letter, target, ways in run.branches(remaining, *state) if run.counts[-1] else ():
            yield letter, (slots + gain_of(letter), target), ways

    return WordRanking(run.states.direction, run.size, (1, FREE_STATE), branches)


def tally_ranking(run: Tally) -> WordRanking:
    """Rank the words of a tally that has kept its ways."""
    direction, size = run.cores.states.direction, len(run.counts) - 1
    return WordRanking(direction, size, run.cores.start, run.branches)
