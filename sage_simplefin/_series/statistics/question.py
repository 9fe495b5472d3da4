"""Some statistics of the members that lie in some subsets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from inspect import signature
from math import comb, inf
from typing import Any, NamedTuple

from ..._support.permutations.basics import Perm
from ..._support.permutations.mesh import Mesh, number_of_occurrences, occurrences
from .catalog import STATISTICS, SUBSETS, WITHOUT_THE_EMPTY_PERMUTATION
from .features import LOCAL, feature_of_each


class Condition(NamedTuple):
    """The subset in which a pattern occurs exactly so many times or, with ``None``, at all."""

    mesh: Mesh
    times: int | None

    def holds(self, perm: Perm) -> bool:
        found = sum(1 for _ in zip(range(1 + (self.times or 0)), occurrences(self.mesh, perm)))
        return found > 0 if self.times is None else found == self.times


# A name from the catalog, a function of a whole permutation, or the occurrences of a pattern that
# is not empty: as a statistic, or in a condition.
Item = str | Callable[[Perm], int] | Mesh | Condition
# One number for each statistic.
Weight = tuple[int, ...]
# How many members have each weight, if any have.
Distribution = dict[Weight, int]

_WEIGHTS_KEPT = 10_000


def variable_names(statistics: int) -> list[str]:
    return ["t"] if statistics == 1 else [f"t{k}" for k in range(1, statistics + 1)]


def _features_of(item: Item) -> list[str]:
    return list(signature((STATISTICS | SUBSETS)[item]).parameters) if isinstance(item, str) else []


def is_local(item: Item) -> bool:
    return isinstance(item, str) and LOCAL.keys() >= set(_features_of(item))


class Question:
    """A member is left out if a statistic passes ``up_to``.

    Along the insertion encoding, a member counts once for each way to choose an occurrence of each
    of the ``chosen`` patterns.
    """

    def __init__(
        self,
        statistics: Sequence[Item],
        subsets: Sequence[Item],
        up_to: float = inf,
        chosen: Sequence[Mesh] = (),
    ) -> None:
        self.statistics, self.subsets = tuple(statistics), tuple(subsets)
        self.up_to, self.chosen = up_to, tuple(chosen)
        self.is_bounded = up_to < inf
        self.items = self.statistics + self.subsets
        self.conditions = [item for item in self.subsets if isinstance(item, Condition)]
        # Those whose occurrences are counted.
        self.patterns = [item for item in self.statistics if isinstance(item, Mesh)]
        self.patterns += [condition.mesh for condition in self.conditions]
        self.needs_rests = bool(self.patterns or self.chosen or self.is_bounded)
        self._needs = {item: _features_of(item) for item in self.items}
        self.features = sorted({name for names in self._needs.values() for name in names})
        self.weigh_point = lru_cache(_WEIGHTS_KEPT)(self._weigh_point)

    def without(self, *subsets: Item) -> Question:
        others = [item for item in self.subsets if item not in subsets]
        return Question(self.statistics, others, self.up_to, self.chosen)

    def has_room_at(self, size: int) -> bool:
        """Tell whether so many points have subsets enough for the occurrences that are wanted."""
        wanted = [*self.conditions, *((mesh, 1) for mesh in self.chosen)]
        return all(comb(size, len(mesh.perm)) >= (1 if k is None else k) for mesh, k in wanted)

    @cached_property
    def is_named(self) -> bool:
        """Tell whether it is free of functions."""
        return not any(map(callable, self.items))

    def _weigh_point(self, features: tuple[Any, ...]) -> Weight | None:
        """Return what a point adds to each named statistic, or ``None`` if it fails a subset."""
        known = dict(zip(self.features, features))

        def value(item: Item, table: dict[str, Any]) -> int:
            return int(table[str(item)](*[known[name] for name in self._needs[item]]))

        if not all(value(item, SUBSETS) for item in self.subsets if isinstance(item, str)):
            return None
        weight = tuple([value(i, STATISTICS) if isinstance(i, str) else 0 for i in self.statistics])
        if min(weight, default=0) < 0:
            raise ArithmeticError("a point takes something from a statistic; please report this")
        return weight

    def weigh(self, perm: Perm) -> Weight | None:
        """Return the statistics of a permutation, or ``None`` if it is not in the subsets."""
        totals = [0] * len(self.statistics)
        if perm:
            columns = [feature_of_each(name, perm) for name in self.features]
            weights: list[Any] = list(map(self.weigh_point, zip(*columns)))
            if None in weights:
                return None
            totals = list(map(sum, zip(totals, *weights)))
        elif WITHOUT_THE_EMPTY_PERMUTATION.intersection(self.subsets):
            return None
        if not all(condition.holds(perm) for condition in self.conditions):
            return None
        if not all(item(perm) for item in self.subsets if callable(item)):
            return None
        for index, item in enumerate(self.statistics):
            if isinstance(item, Mesh):
                totals[index] = number_of_occurrences(item, perm)
            elif callable(item):
                totals[index] = item(perm)
        return tuple(totals) if max(totals, default=0) <= self.up_to else None
