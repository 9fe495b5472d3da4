"""A branching process, run again and again until its size falls in a window.

Each symbol takes its options independently, in a sequence. The tree is the same in whichever
order the pending symbols are served, so many of one kind can be served at once, by counts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.random import default_rng

from ..._support.work.scheduler import Step, Task

# From this many pending symbols of one kind on, one multinomial is cheaper than single draws.
_WIDE = 25
_STEPS_AT_ONCE = 1_000


class Option(NamedTuple):
    symbol: int
    weight: float
    points: int
    children: tuple[int, ...]


class _Batch(NamedTuple):
    """How often one symbol took each of its options, in an order still to be drawn."""

    symbol: int
    counts: Any


class Process:
    def __init__(self, options: Sequence[Option], groups: Sequence[int], seed: int) -> None:
        """Symbols in one of the ``groups`` lead to one another, and are followed in one go."""
        self._options, self._rng = options, default_rng(seed)
        self._options_of: list[list[int]] = [[] for _ in groups]
        self._near, self._far = [], []
        for number, (symbol, _, _, children) in enumerate(options):
            self._options_of[symbol].append(number)
            self._near.append([child for child in children if groups[child] == groups[symbol]])
            self._far.append([child for child in children if groups[child] != groups[symbol]])
        weights = [
            np.array([options[number].weight for number in numbers]) for numbers in self._options_of
        ]
        self._chances = [row / row.sum() for row in weights]
        self._draws = [self._stream(symbol) for symbol in range(len(groups))]

    def _stream(self, symbol: int) -> Callable[[], int]:
        def chunks() -> Iterator[list[int]]:
            size = 16
            while True:
                yield self._rng.choice(
                    self._options_of[symbol], size, p=self._chances[symbol]
                ).tolist()
                size = min(2 * size, 4096)

        return chain.from_iterable(chunks()).__next__

    def tree(self, least: int, most: int) -> Task[list[int]]:
        """Return the options of a tree from symbol 0, breadth first."""
        attempt = 0
        while True:
            attempt += 1
            size, record = yield from self._attempt(most, f"a sample, attempt {attempt:,}")
            if least <= size <= most:
                break
        yield Step("building the sample", size)
        taken: list[list[int]] = [[] for _ in self._options_of]
        for entry in record:
            if isinstance(entry, _Batch):
                numbers = np.repeat(self._options_of[entry.symbol], entry.counts)
                taken[entry.symbol] += self._rng.permutation(numbers).tolist()
            else:
                for number in entry:
                    taken[self._options[number].symbol].append(number)
        sequences = [iter(choices).__next__ for choices in taken]
        children = [[sequences[child] for child in option.children] for option in self._options]
        tree = [sequences[0]()]
        for number in tree:
            for take in children[number]:
                tree.append(take())
        return tree

    def _attempt(self, most: int, stage: str) -> Task[tuple[int, list[_Batch | list[int]]]]:
        options, draws, near = self._options, self._draws, self._near
        record: list[_Batch | list[int]] = []
        pending, size = {0: 1}, 0
        while pending and size <= most:
            symbol = next(iter(pending))
            count = pending.pop(symbol)
            if count >= _WIDE:
                counts = self._rng.multinomial(count, self._chances[symbol])
                record.append(_Batch(symbol, counts))
                for number, times in zip(self._options_of[symbol], counts.tolist()):
                    if times:
                        size += times * options[number].points
                        for child in options[number].children:
                            pending[child] = pending.get(child, 0) + times
                continue
            stack, chosen = [symbol] * count, []
            for _ in range(_STEPS_AT_ONCE):
                number = draws[stack.pop()]()
                chosen.append(number)
                stack += near[number]
                if not stack:
                    break
            else:
                yield Step(stage, _STEPS_AT_ONCE)
            record.append(chosen)
            for number, times in Counter(chosen).items():
                size += times * options[number].points
                for child in self._far[number]:
                    pending[child] = pending.get(child, 0) + times
            for child in stack:
                pending[child] = pending.get(child, 0) + 1
        yield Step(stage, len(record))
        return size, record
