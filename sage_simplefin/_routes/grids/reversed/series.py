"""The route by reversed rules. They subtract and divide, so they describe no members."""

from __future__ import annotations

import json
from collections.abc import Sequence

from ...._support.permutations.basics import Perm
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Task, handicapped
from ...descriptions import Descriptions, search_budget
from .. import costs, plain
from ..models import KernelSeries, failure_of_a_search, restored, vouched_for
from ..plain import Reversed
from .counts import ReversedCounts
from .search import Search


class ReversedSeries(KernelSeries):
    without_algebra = (
        "the series is algebraic, since grid_specification() has at most one mark; counts(), "
        "growth_estimate() and conjecture() need no algebra"
    )

    def __init__(self, proof: Reversed) -> None:
        self.proof = proof
        super().__init__(ReversedCounts(proof))

    def to_save(self) -> str:
        return json.dumps(plain.to_record(self._basis(), self.proof))

    @classmethod
    def checked(cls, saved: str, basis: Sequence[Perm]) -> Task[ReversedSeries]:
        proof = yield from restored(saved, basis)
        if not isinstance(proof, Reversed):
            raise ValueError("it has no reversed rules")
        return cls(proof)

    def _basis(self) -> list[Perm]:
        return [tuple(v for _, v in pattern) for pattern in self.proof.types[0].grid.forbidden]

    def equations(self) -> Task[Reversed]:
        yield from ()
        return self.proof

    def is_finite(self) -> bool:
        """By Erdős and Szekeres."""
        basis = self._basis()
        return all(any(list(p) == sorted(p, reverse=way) for p in basis) for way in (False, True))


def find_reversed(descriptions: Descriptions) -> Task[ReversedSeries]:
    basis = yield from descriptions.basis()
    if any(len(pattern) < 2 for pattern in basis):
        raise TooLarge("the class has no point to place")
    work = costs.GRIDS_PER_SEARCH * search_budget(basis)
    search = Search(basis).run(work, failure_of_a_search())
    found = ReversedSeries((yield from handicapped(search, costs.REVERSED_HANDICAP)))
    yield from vouched_for(found, found.proof, basis)
    return found
