"""Merging the types that have the same members, although they forbid different patterns."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from .plain import SYMMETRIES, Part, Summand, Type, have_same_members, turned


def _symmetry_onto(its: Type, other: Type) -> str | None:
    for symmetry in SYMMETRIES:
        image, order = turned(its.grid, symmetry)
        marked = tuple(cell for cell, old in enumerate(order) if old in its.marked)
        is_alike = marked == other.marked and image.cells == other.grid.cells
        cells = dict(enumerate(image.cells))
        if is_alike and have_same_members(cells, image.forbidden, other.grid.forbidden):
            return symmetry
    return None


def _redirected(part: Part, number: int, its: Type, symmetry: str) -> Part:
    """The type of the part is the image of another under that symmetry."""
    image, order = turned(its.grid, symmetry)
    twice, second_order = turned(image, part.symmetry)
    wanted = twice, [order[cell] for cell in second_order]
    both = next(name for name in SYMMETRIES if turned(its.grid, name) == wanted)
    return Part(number, both, tuple(part.places[order.index(cell)] for cell in sorted(order)))


def merged(types: Sequence[Type], fingerprints: Sequence[Hashable]) -> tuple[Type, ...]:
    """Only types with equal fingerprints, such as their first counts, are compared."""
    kept: dict[Hashable, list[int]] = {}
    equal_to: dict[int, tuple[int, Type, str]] = {}
    for number, its in enumerate(types):
        alike = kept.setdefault((fingerprints[number], len(its.grid.cells)), [])
        for other in alike:
            if symmetry := _symmetry_onto(types[other], its):
                equal_to[number] = other, types[other], symmetry
                break
        else:
            alike.append(number)

    # Breadth first, which also drops what only a merged type needed.
    numbers, queue = {0: 0}, [0]

    def renumbered(part: Part) -> Part:
        if part.type in equal_to:
            part = _redirected(part, *equal_to[part.type])
        if part.type not in numbers:
            numbers[part.type] = len(queue)
            queue.append(part.type)
        return part._replace(type=numbers[part.type])

    def rewritten(its: Type) -> Type:
        summands = [Summand(point, tuple(map(renumbered, parts))) for point, parts in its.summands]
        return its._replace(summands=tuple(summands))

    return tuple([rewritten(types[number]) for number in queue])
