"""The theorems by which the first summand of every pattern may be exchanged, keeping the counts.

One more exchanges the whole of a single pattern.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..work.limits import check_memory
from .basics import SYMMETRIES, Perm, apply_symmetry, by_size, reverse

Basis = tuple[Perm, ...]

MONOTONE, OF_SIZE_3, OF_SIZE_4 = "Backelin, West and Xin", "Stankova and West", "Stankova"
_BYTES_OF_A_POINT = 40


class Link(NamedTuple):
    """One step between bases: a symmetry, or the exchange of a first summand by a theorem."""

    reason: str
    basis: Basis
    old: Perm = ()
    new: Perm = ()


def _image(name: str, basis: Sequence[Perm]) -> Basis:
    return by_size(apply_symmetry(name, pattern) for pattern in basis)


def least_image(basis: Sequence[Perm]) -> Basis:
    return min(_image(name, basis) for name in SYMMETRIES)


def _exchanges(basis: Basis) -> Iterator[Link]:
    """A falling summand is made to rise, but never the other way: a rising one has many starts."""
    first = basis[0]
    options: list[tuple[str, Perm, Perm]] = [
        (OF_SIZE_3, (1, 2, 0), (2, 0, 1)),
        (OF_SIZE_3, (2, 0, 1), (1, 2, 0)),
    ]
    if first and first[0]:
        rising = tuple(range(first[0] + 1))
        options.append((MONOTONE, reverse(rising), rising))
    if basis == ((1, 3, 0, 2),):
        options.append((OF_SIZE_4, first, (0, 2, 3, 1)))
    for theorem, old, new in options:
        if all(pattern[: len(old)] == old for pattern in basis):
            yield Link(theorem, by_size(new + pattern[len(old) :] for pattern in basis), old, new)


def _links(basis: Basis) -> Iterator[Link]:
    for name in SYMMETRIES[1:]:
        yield Link(name, _image(name, basis))
    if basis:
        yield from _exchanges(basis)


def simplifications(basis: Sequence[Perm]) -> dict[Basis, list[Link]]:
    """Return bases with the same counts, each with the fewest steps to it. They are a few dozen.

    The exchanges at the two ends of a basis do not disturb each other. So if the theorems make
    two bases equivalent, they have the same least simplification, in which both ends rise.
    """
    start = by_size(basis)
    found: dict[Basis, list[Link]] = {start: []}
    queue, points = [start], sum(map(len, start))
    for old in queue:
        check_memory(_BYTES_OF_A_POINT * points * len(found), "the equivalents of this basis")
        for link in _links(old):
            if link.basis not in found:
                found[link.basis] = [*found[old], link]
                queue.append(link.basis)
    return found


def straightened(basis: Basis) -> Basis:
    """Return a basis with the same counts, in which long falling summands at the ends rise.

    A rising summand takes far fewer states to count. One of size 2 makes little difference.
    """
    for name in SYMMETRIES if basis else ():
        image = _image(name, basis)
        for link in _exchanges(image):
            if link.reason == MONOTONE and 2 < len(link.old) < len(image[0]):
                return straightened(link.basis)
    return basis


def _undone(link: Link, before: Basis) -> Link:
    if link.old:
        return Link(link.reason, before, link.new, link.old)
    return next(back for back in _links(link.basis) if back.basis == before)


def chain(first: Sequence[Perm], second: Sequence[Perm]) -> list[Link] | None:
    """Return steps from one basis to another, if there are any."""
    ours, theirs = simplifications(first), simplifications(second)
    ways = [(steps, theirs[basis]) for basis, steps in ours.items() if basis in theirs]
    if not ways:
        return None
    there, back = min(ways, key=lambda way: len(way[0]) + len(way[1]))
    befores = [by_size(second), *(link.basis for link in back)]
    return there + list(map(_undone, back, befores))[::-1]
