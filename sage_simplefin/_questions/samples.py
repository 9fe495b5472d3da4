"""Random members of one class or subset: exactly of a size, or about it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Protocol

from .._series import costs
from .._series.formulas import Formulas
from .._series.models import Model
from .._series.sampling.bounds import Draw, OutOfRange
from .._series.sampling.ranking import Ranking
from .._support.permutations.basics import Perm
from .._support.work.limits import check_memory
from .._support.work.scheduler import Result, Task, succeeds
from .members import MembersBySize

if TYPE_CHECKING:
    from .._series.sampling.boltzmann import Sampler

# Up to this size, or with so few sizes to spare, a sample of exactly the size is the cheaper.
_EXACT_SIZE, _EXACT_SLACK = 1_000, 20


class BySize(Protocol):
    def model(self) -> Task[Model]: ...

    def ranking(self, size: int) -> Task[Ranking]: ...

    def resume(self, key: object, size: int, start: Callable[[], Task[Result]]) -> Task[Result]: ...


def by_rank(ranking: Ranking, rng: Random) -> Perm:
    return ranking.any_unrank(rng.randrange(ranking.count))


def exact_sampler(members: BySize, size: int, finite: bool) -> Task[Draw]:
    """Return what draws a member of a size that has some."""

    def bounded() -> Task[Draw | None]:
        try:
            return (yield from (yield from members.model()).exact_sampler(size))
        except OutOfRange:
            return None

    if isinstance(members, MembersBySize) and (draw := (yield from members.own_sampler(size))):
        return draw
    large = size > costs.RANKED_SIZE and not finite and (yield from succeeds(members.model()))
    if large and (draw := (yield from members.resume("bounds", size, bounded))):
        return draw
    return partial(by_rank, (yield from members.ranking(size)))


def is_for_boltzmann(size: int, slack: int) -> bool:
    return size > _EXACT_SIZE and slack > _EXACT_SLACK


def boltzmann_sampler(model: Model, formulas: Formulas, size: int) -> Task[Sampler]:
    """For an infinite set."""
    check_memory(costs.boltzmann_bytes(size), f"a sample of size {size:,}")
    return (yield from model.boltzmann_sampler(size, partial(formulas.growth_bounds, 64)))
