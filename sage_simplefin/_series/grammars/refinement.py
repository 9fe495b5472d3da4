"""Moore's refinement, which merges the states of an automaton or the types of a grammar."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator

# Given a number for each state, what each state looks like with numbers in place of its targets.
Signatures = Callable[[list[int]], Iterable[Hashable]]


def numbered(keys: Iterable[Hashable]) -> list[int]:
    """Number some keys by first appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def refinements(kinds: Iterable[Hashable], signatures: Signatures) -> Iterator[list[int]]:
    """Yield ever finer numberings of some states, from one that tells only their ``kinds`` apart.

    The last is the coarsest in which states of one number have one signature.
    """
    coarser, numbers = None, numbered(kinds)
    while numbers != coarser:
        yield numbers
        coarser, numbers = numbers, numbered(zip(numbers, signatures(numbers)))
