"""The basis up to some size, from a test of membership."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations_with_replacement, permutations

from ..._series.listing.members import FIRST_LEVEL, MAX_SIZE, Level, members, next_level
from ..._series.statistics.costs import least_continuation
from ..._support.permutations.basics import Perm, one_based, size_bound, without_point
from ..._support.work.limits import TooLarge, check_time
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Task
from . import costs
from .sizes import check_basis

# Up to this size a description is asked about every permutation: 873 in all.
CHECKED_SIZE = 6

IsMember = Callable[[Perm], bool]


def sift(is_member: IsMember, size: int, may_be_endless: bool = False) -> Task[list[Perm]]:
    """Return the basis elements up to a size, of a class that holds the empty permutation.

    Only permutations whose deletions are all members are tested. If the class ``may_be_endless``,
    a size that its growth puts out of reach is refused early.
    """
    basis: list[Perm] = []
    levels: list[Level] = [FIRST_LEVEL]
    while len(levels) <= size and (count := int(levels[-1].firsts[-1])):
        meter, rejected = Meter(f"testing {count:,} permutations of size {len(levels)}"), []
        for index, perm in enumerate(members(levels)):
            if not is_member(perm):
                basis.append(perm)
                rejected.append(index)
                check_basis(len(basis), len(perm), "the class", "at least ")
            meter.work += costs.asking(len(perm))
            yield from meter.pause()
        levels[-1] = levels[-1].without(rejected)
        if len(levels) == size:
            break
        if may_be_endless and size_bound(basis) is None:
            _foresee([int(level.firsts[-1]) for level in levels], size)
        if len(levels) == MAX_SIZE:
            raise TooLarge(f"the search for a basis stops at size {MAX_SIZE}")
        levels.append((yield from next_level(levels, len(levels))))
    return basis


def _foresee(counts: list[int], size: int) -> None:
    """The counts are from size 1."""
    foreseen = least_continuation([1, *counts], min(size, MAX_SIZE))
    check_time(foreseen * costs.asking(len(counts)), f"testing the permutations to size {size:,}")


def checked(is_member: IsMember, size: int) -> Task[IsMember]:
    """Check at small sizes that a set is closed under patterns. Return a test that remembers it."""
    answers: dict[Perm, bool] = {(): True}
    meter = Meter("checking that the set is a class")
    for length in range(1, min(size, CHECKED_SIZE) + 1):
        for perm in permutations(range(length)):
            answers[perm] = is_member(perm)
            for pattern in _deletions(perm) if answers[perm] else ():
                if not answers[pattern]:
                    raise ValueError(
                        f"the set is not closed under patterns, so it has no basis: it holds "
                        f"{one_based(perm)}, but not its pattern {one_based(pattern)}"
                    )
            yield meter.step(costs.asking(length))
    return lambda perm: answers[perm] if perm in answers else is_member(perm)


def _deletions(perm: Perm) -> list[Perm]:
    return [without_point(perm, position) for position in range(len(perm))]


def patterns_of(perms: Iterable[Perm]) -> Task[list[Perm]]:
    """Return the basis of the class of all their patterns.

    The deletions of a basis element are members, so it is longer than those by one at most.
    """
    found = set(perms)
    if not found:
        return [()]
    longest, pending = max(map(len, found)), list(found)
    if longest >= MAX_SIZE:
        raise TooLarge(f"the permutations may have size {MAX_SIZE - 1} at most, not {longest:,}")
    meter = Meter("listing the patterns")
    meter.states = found
    while pending:
        fresh = set(_deletions(pending.pop())) - found
        found |= fresh
        pending += fresh
        meter.work += costs.deleting(longest)
        yield from meter.pause()
    return (yield from sift(found.__contains__, longest + 1))


def has_gridding(rows: Sequence[Sequence[int]], perm: Perm) -> bool:
    """The matrix has its bottom row first, and the entries 0, 1 and -1."""
    columns = list(zip(*rows))
    choices = combinations_with_replacement(range(len(rows)), len(perm))
    return any(_fits(columns, row_of, perm) for row_of in choices)


def _fits(columns: Sequence[Sequence[int]], row_of: Sequence[int], perm: Perm) -> bool:
    """Given the row of each value, let each column take as many points as it can."""
    column = 0
    last_in: dict[int, int] = {}
    for value in perm:
        row = row_of[value]
        while not (sign := columns[column][row]) or sign * (value - last_in.get(row, value)) < 0:
            column, last_in = column + 1, {}
            if column == len(columns):
                return False
        last_in[row] = value
    return True
