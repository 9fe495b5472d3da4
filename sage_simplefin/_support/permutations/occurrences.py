"""All the occurrences of many short patterns in a short text."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from typing import Generic, TypeVar

from .basics import Perm

Payload = TypeVar("Payload")


class PatternTrie(Generic[Payload]):
    """Patterns with payloads. A branch is the rank of a value among those before it."""

    def __init__(self) -> None:
        self._branches: list[dict[int, int]] = [{}]
        self._payloads: list[list[Payload]] = [[]]
        # The fewest further points that complete a pattern.
        self._needed = [0]

    def add(self, pattern: Perm, payload: Payload) -> None:
        node = 0
        for index, value in enumerate(pattern):
            rank = sum(earlier < value for earlier in pattern[:index])
            node = self._branches[node].setdefault(rank, len(self._branches))
            remaining = len(pattern) - index - 1
            if node == len(self._branches):
                self._branches.append({})
                self._payloads.append([])
                self._needed.append(remaining)
            self._needed[node] = min(self._needed[node], remaining)
        self._payloads[node].append(payload)

    def occurrences(self, text: Perm) -> Iterator[tuple[list[Payload], Perm, Perm]]:
        """Yield the payloads, the positions and the sorted values of each occurrence."""
        size, needed = len(text), self._needed
        pending: list[tuple[int, Perm, Perm]] = [(0, (), ())]
        while pending:
            node, positions, values = pending.pop()
            if self._payloads[node]:
                yield self._payloads[node], positions, values
            branches = self._branches[node]
            if not branches:
                continue
            for position in range(positions[-1] + 1 if positions else 0, size):
                value = text[position]
                rank = bisect(values, value)
                child = branches.get(rank)
                if child and position + needed[child] < size:
                    grown = (*values[:rank], value, *values[rank:])
                    pending.append((child, (*positions, position), grown))
