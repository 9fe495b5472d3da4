"""The members of a specification that meet conditions on the occurrences of mesh patterns.

A *query* is a block of a pattern, with the shading of the boxes in and around it. The *tally* of a
permutation has the number of occurrences of each query, up to a cap. That of an inflation follows
from those of its children, so each type is split by its tallies.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, product
from math import prod

from ...._series.grammars.rules import Draft, Rule, Rules
from ...._series.statistics import costs
from ...._series.statistics.question import Condition
from ...._support.permutations.basics import Perm, standardize
from ...._support.permutations.mesh import Mesh, occurrences
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Task

_Tally = tuple[int, ...]
# The children that hold the points of an occurrence, each with the number of its query.
_Way = list[tuple[int, int]]


def _is_block(values: Perm) -> bool:
    return max(values) - min(values) == len(values) - 1


def _part(mesh: Mesh, perm: Perm, columns: Sequence[int], rows: Sequence[int]) -> Mesh:
    """Shade a permutation as some columns and rows of a pattern are."""
    boxes = product(enumerate(columns), enumerate(rows))
    return Mesh(perm, frozenset((x, y) for (x, a), (y, b) in boxes if (a, b) in mesh.shaded))


def _query(mesh: Mesh, start: int, stop: int) -> Mesh:
    values = mesh.perm[start:stop]
    rows = range(min(values), max(values) + 2)
    return _part(mesh, standardize(values), range(start, stop + 1), rows)


def _splittings(mesh: Mesh, most: int) -> Iterator[tuple[Mesh, list[Mesh]]]:
    """Yield each way to write it as an inflation with at most so many children.

    The skeleton is shaded as the boxes are that lie between the children.
    """
    perm = mesh.perm
    pending: list[tuple[int, ...]] = [(0,)]
    while pending:
        cuts = pending.pop()
        if cuts[-1] == len(perm):
            lows = [min(perm[start:stop]) for start, stop in pairwise(cuts)]
            skeleton = _part(mesh, standardize(lows), cuts, [*sorted(lows), len(perm)])
            yield skeleton, [_query(mesh, *block) for block in pairwise(cuts)]
        elif len(cuts) <= most:
            stops = range(cuts[-1] + 1, len(perm) + 1)
            pending += [(*cuts, stop) for stop in stops if _is_block(perm[cuts[-1] : stop])]


class _Tallies:
    def __init__(self, conditions: Sequence[Condition], meter: Meter) -> None:
        self._meter = meter
        # The number of each query with its cap.
        self._numbers: dict[tuple[Mesh, int], int] = {}
        # For each condition: the number of the whole pattern, and the times that it should occur.
        self._goals: list[tuple[int, int]] = []
        # Those that fail in every permutation with a block that has too many.
        self._limits: list[tuple[int, int]] = []
        for mesh, times in conditions:
            size, cap = len(mesh.perm), 1 + (times or 0)
            for start, stop in ((a, b) for b in range(size + 1) for a in range(b)):
                if _is_block(mesh.perm[start:stop]):
                    self._numbers.setdefault((_query(mesh, start, stop), cap), len(self._numbers))
            self._goals.append((self._numbers[mesh, cap], 1 if times is None else times))
            if times is not None and mesh.shaded.isdisjoint(product((0, size), repeat=2)):
                self._limits.append(self._goals[-1])
        self.of_a_point = tuple([int(len(query.perm) == 1) for query, _ in self._numbers])
        self._ways = cache(self._find_ways)

    def _find_ways(self, skeleton: Perm) -> list[list[_Way]]:
        found: list[list[_Way]] = []
        for query, cap in self._numbers:
            found.append([])
            for outer, blocks in _splittings(query, len(skeleton)):
                numbers = [self._numbers[block, cap] for block in blocks]
                found[-1] += [list(zip(places, numbers)) for places in occurrences(outer, skeleton)]
                self._meter.work += costs.SEARCHING
        return found

    def inflated(self, skeleton: Perm, children: Sequence[_Tally]) -> _Tally | None:
        """Return ``None`` if no permutation with such a block meets the conditions."""
        ways = self._ways(skeleton)
        self._meter.work += costs.tallying(len(ways), sum(map(len, ways)))
        tally = tuple(
            min(cap, sum(prod([children[child][query] for child, query in way]) for way in each))
            for (_, cap), each in zip(self._numbers, ways)
        )
        return None if any(tally[query] > times for query, times in self._limits) else tally

    def is_wanted(self, tally: _Tally) -> bool:
        return all(tally[query] == times for query, times in self._goals)


def meeting(rules: Rules, conditions: Sequence[Condition]) -> Task[Rules]:
    """For rules that inflate whole skeletons."""
    meter, draft = Meter("the occurrences in the specification"), Draft()
    tallies = _Tallies(conditions, meter)
    # For each type, the tallies so far. One that holds several children has a tally for each.
    found: list[list[tuple[_Tally, ...]]] = [[] for _ in rules]
    # For each rule, how many tallies of each part it has had.
    had: dict[tuple[int, Rule], list[int]] = {}

    def apply(number: int, rule: Rule, values: Sequence[tuple[_Tally, ...]]) -> None:
        value = (tallies.of_a_point,) if rule.point else sum(values, ())
        if rule.label and not rule.point:
            if (tally := tallies.inflated(rule.label, value)) is None:
                return
            value = (tally,)
        if (number, value) not in draft:
            found[number].append(value)
        parts = tuple(map(draft.type, zip(rule.parts, values)))
        draft.rules[draft.type((number, value))].append(rule._replace(parts=parts))

    is_growing = True
    while is_growing:
        is_growing = False
        for number, rule in ((n, rule) for n, options in enumerate(rules) for rule in options):
            before, now = had.get((number, rule)), [len(found[part]) for part in rule.parts]
            meter.work += 1
            if before == now:
                continue
            had[number, rule], is_growing = now, True
            for chosen in product(*map(range, now)):
                meter.work += costs.COMBINING
                if before is None or any(map(int.__ge__, chosen, before)):
                    apply(number, rule, [found[part][k] for part, k in zip(rule.parts, chosen)])
                yield from meter.pause()
    yield meter.step(costs.trimming(sum(map(len, draft.rules.values()))))
    wanted = [draft.type((0, value)) for value in found[0] if tallies.is_wanted(*value)]
    return draft.finish(draft.union(wanted))
