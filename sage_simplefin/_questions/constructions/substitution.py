"""The basis of the substitution closure: the minimal simples outside the class.

One method lists the simples of the class. The other starts from its basis, and adds pins until no
interval is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ..._deciding.conditions.families import FAMILIES, PARALLEL
from ..._series.listing.simples import Simples, extensions
from ..._support.permutations.basics import Perm, with_point, without_point
from ..._support.permutations.batches import MAX_SIZE, Batch, avoid_all
from ..._support.permutations.containment import avoids_all
from ..._support.permutations.decomposition import Node, decompose, preorder
from ..._support.permutations.occurrences import PatternTrie
from ..._support.work.limits import TooLarge
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Task
from . import costs
from .sizes import check_basis

_NAME = "the substitution closure"
# Enough to share the work of a batch, and few enough for an interrupt.
_AT_ONCE = 4_000


def _alternations(size: int) -> set[Perm]:
    return {f.member(size) for f in FAMILIES if f.kind == PARALLEL and not size % 2}


def _level(levels: Sequence[Sequence[Perm]], size: int) -> Sequence[Perm]:
    return levels[size] if size < len(levels) else []


def by_listing(simples: Simples) -> Task[list[Perm]]:
    """For finitely many simples.

    A simple has a simple deletion, or is a parallel alternation (Schmerl and Trotter). So a basis
    element is at most two points longer than the longest simple of the class.
    """
    meter = Meter(_NAME)
    found: list[Perm] = []
    for size in count(4):
        levels = yield from simples.up_to(size)
        shorter, smaller, members = (_level(levels, n) for n in (size - 2, size - 1, size))
        if size > 5 and not (smaller or shorter):
            break
        meter.stage = f"{_NAME}, from the {len(smaller):,} simples of size {size - 1}"
        larger = _alternations(size)
        for simple in smaller:
            larger.update(extensions(simple, PatternTrie()))
            yield meter.step(costs.deleting(size) * size)
        outside = list(larger.difference(members))
        yield meter.step(len(outside) + len(found) * size**2)
        found += compress(outside, avoid_all(outside, found))
        check_basis(len(found), size, _NAME, "at least ")
    return found


class _Partial(NamedTuple):
    """A permutation outside the class, which may be a pattern of a basis element."""

    perm: Perm
    # The positions of an interval that pins are being added to, and of the last pin. Or else None.
    interval: range | None = None
    pin: int | None = None


def _rank(root: Node) -> tuple[bool, int]:
    """Say how far a permutation is from being simple. A sequence of pins brings it nearer."""
    is_linear, children = len(root.label) == 2, len(root.children)
    return is_linear, children if is_linear else root.size - children


def _largest_child(perm: Perm) -> range:
    """Return its positions, or the first two of a monotone permutation."""
    child = max(decompose(perm).children, key=lambda node: node.size)
    return range(child.start, child.start + max(2, child.size))


def _pins(partial: _Partial) -> Iterator[tuple[int, int, range | None]]:
    """Yield the position and the value of each next pin, and the interval that it extends."""
    perm, interval, pin = partial
    columns = interval or _largest_child(perm)
    low = min(perm[columns.start : columns.stop])
    rows = range(low, low + len(columns))

    def gaps(span: range, last: int | None) -> Sequence[int]:
        """A first pin slices the interval anywhere. A later one parts the last from the rest."""
        if last is None:
            return span[1:]
        return [span[1]] if last == span[0] else [last] if last == span[-1] else []

    def outside(span: range) -> list[tuple[int, bool]]:
        places = [*range(span.start + 1), *range(span.stop, len(perm) + 1)]
        return [(place, place in (span.start, span.stop)) for place in places]

    longer = range(columns.start, columns.stop + 1)
    for position in gaps(columns, pin):
        yield from ((position, value, longer if near else None) for value, near in outside(rows))
    for value in gaps(rows, None if pin is None else perm[pin]):
        yield from (
            (position, value, longer if near else None) for position, near in outside(columns)
        )


def _next_partials(partial: _Partial, root: Node, spare: Sequence[int]) -> list[_Partial]:
    """Without any one of the points ``spare``, the permutation is still outside the class."""
    perm = partial.perm
    for position in spare if partial.interval is None else ():
        if _rank(decompose(smaller := without_point(perm, position))) <= _rank(root):
            return [_Partial(smaller)]
    # Unless it is an alternation, a basis element has a simple deletion, which is in the class.
    if len(spare) == len(perm) or len(root.label) == len(perm):
        return []
    return [
        _Partial(with_point(perm, position, value), interval, position if interval else None)
        for position, value, interval in _pins(partial)
    ]


def by_pins(basis: Sequence[Perm]) -> Task[list[Perm]]:
    """Return some simples outside the class, among which are all the minimal ones.

    This ends if the simples of the class are finitely many, and may end otherwise.
    """
    # An alternation that contains a pattern needs no more than two points for each of its points.
    alternations = (p for size in range(4, 2 * len(basis[-1]) + 1) for p in _alternations(size))
    found = [perm for perm in alternations if not avoids_all(perm, basis)]
    meter, seen = Meter(_NAME), set(map(_Partial, basis))
    meter.states, waiting = seen, defaultdict(list)
    for partial in seen:
        waiting[len(partial.perm)].append(partial)
    while sizes := [size for size, partials in waiting.items() if partials]:
        if (size := min(sizes)) > MAX_SIZE:
            raise TooLarge(f"the search by pins stops at size {MAX_SIZE}")
        partials, waiting[size] = waiting[size][:_AT_ONCE], waiting[size][_AT_ONCE:]
        yield meter.step(len(partials) * costs.pinning(size))
        roots = [decompose(partial.perm) for partial in partials]
        labels = [{node.label for node in preorder(root)} for root in roots]
        barred = _outside(set().union(*labels), basis)
        spares = _spare_points([partial.perm for partial in partials], basis)
        for partial, root, its_labels, spare in zip(partials, roots, labels, spares):
            if partial.perm in its_labels or barred.isdisjoint(its_labels):
                following = _next_partials(partial, root, spare)
                if partial.perm in its_labels and not following:
                    found.append(partial.perm)
                for other in following:
                    if other not in seen:
                        seen.add(other)
                        waiting[len(other.perm)].append(other)
    return found


def _spare_points(perms: Sequence[Perm], basis: Sequence[Perm]) -> list[list[int]]:
    batch = Batch(np.array(perms, np.int8))
    others = ([c for c in range(batch.size) if c != column] for column in range(batch.size))
    flags = [batch.flags(batch.containing(basis, kept, batch.everyone)) for kept in others]
    return [list(compress(range(batch.size), row)) for row in np.transpose(flags).tolist()]


def _outside(perms: set[Perm], basis: Sequence[Perm]) -> set[Perm]:
    groups = ([p for p in perms if len(p) == size] for size in set(map(len, perms)))
    return perms.difference(*(compress(group, avoid_all(group, basis)) for group in groups))
