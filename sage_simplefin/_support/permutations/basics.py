"""Permutations as tuples of the values 0 to n - 1, and their eight symmetries."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from operator import gt, lt
from typing import TypeVar

Perm = tuple[int, ...]

# A name lists its operations in the order in which they are applied.
SYMMETRIES = (
    "identity",
    "reverse",
    "complement",
    "reverse-complement",
    "inverse",
    "inverse-reverse",
    "inverse-complement",
    "inverse-reverse-complement",
)


# A survey of many classes meets the 154 permutations up to this size over and over.
SHORT = 5

_Fact = TypeVar("_Fact")


def short_ones_remembered(function: Callable[[Perm], _Fact]) -> Callable[[Perm], _Fact]:
    class Facts(dict[Perm, _Fact]):
        def __missing__(self, perm: Perm) -> _Fact:
            fact = function(perm)
            if len(perm) <= SHORT:
                self[perm] = fact
            return fact

    return Facts().__getitem__


def inverse(perm: Sequence[int]) -> Perm:
    positions = [0] * len(perm)
    for position, value in enumerate(perm):
        positions[value] = position
    return tuple(positions)


def reverse(perm: Perm) -> Perm:
    return perm[::-1]


def complement(perm: Perm) -> Perm:
    top = len(perm) - 1
    return tuple([top - value for value in perm])


def apply_symmetry(name: str, perm: Perm) -> Perm:
    if "inverse" in name:
        perm = inverse(perm)
    if "reverse" in name:
        perm = reverse(perm)
    return complement(perm) if "complement" in name else perm


def undo_symmetry(name: str, perm: Perm) -> Perm:
    if "complement" in name:
        perm = complement(perm)
    if "reverse" in name:
        perm = reverse(perm)
    return inverse(perm) if "inverse" in name else perm


def is_monotone(perm: Perm, increasing: bool) -> bool:
    if perm and perm[0 if increasing else -1]:
        return False
    return all(map(lt if increasing else gt, perm, islice(perm, 1, None)))


def size_bound(patterns: Sequence[Perm]) -> int | None:
    """Bound the sizes in a class by the theorem of Erdős and Szekeres. ``None`` if it is infinite.

    The patterns are in order of size.
    """
    rising = next((len(p) for p in patterns if is_monotone(p, True)), None)
    if rising is None:
        return None
    falling = next((len(p) for p in patterns if is_monotone(p, False)), None)
    return None if falling is None else max(0, rising - 1) * (falling - 1)


def standardize(values: Sequence[int]) -> Perm:
    """Return the permutation in the same relative order as distinct ``values``."""
    return inverse(sorted(range(len(values)), key=values.__getitem__))


def inflate(skeleton: Perm, children: Sequence[Perm]) -> Perm:
    """Return the substitution of ``children`` in ``skeleton`` (Section 2.2)."""
    lows = child_offsets(skeleton, [len(child) for child in children])
    return tuple([low + value for low, child in zip(lows, children) for value in child])


def child_offsets(skeleton: Perm, sizes: Sequence[int]) -> list[int]:
    """Return the number of points below each child of an inflation."""
    lows = [0] * len(skeleton)
    below = 0
    for position in inverse(skeleton):
        lows[position] = below
        below += sizes[position]
    return lows


def by_size(perms: Iterable[Perm]) -> tuple[Perm, ...]:
    """Return the distinct ``perms``, by size and then lexicographically."""
    return tuple(sorted(sorted(set(perms)), key=len))


def symmetric_bases(basis: Sequence[Perm]) -> list[tuple[Perm, ...]]:
    """Return the distinct images of a basis under the symmetries, in lexicographic order."""
    return sorted({by_size(apply_symmetry(name, p) for p in basis) for name in SYMMETRIES})


def one_based(perm: Perm) -> list[int]:
    return [value + 1 for value in perm]


def spell(perm: Perm) -> str:
    """Return one-line notation, with spaces from ten points on."""
    return ("" if len(perm) < 10 else " ").join(map(str, one_based(perm))) or "ε"


def spell_briefly(perm: Perm) -> str:
    if len(perm) <= 30:
        return spell(perm)
    return f"{spell(perm[:10])} ... ({len(perm)} points)"


def spell_some(perms: Sequence[Perm], most: int = 12) -> str:
    shown = ", ".join(map(spell_briefly, perms[:most]))
    return shown if len(perms) <= most else f"{shown}, ... ({len(perms)} patterns)"


def with_point(perm: Perm, position: int, value: int) -> Perm:
    """Insert a point. The later entries and the greater values move up."""
    lifted = [other + (other >= value) for other in perm]
    return (*lifted[:position], value, *lifted[position:])


def without_point(perm: Perm, position: int) -> Perm:
    value = perm[position]
    return tuple([other - (other > value) for other in perm if other != value])
