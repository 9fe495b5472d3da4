"""What is known about a class, or about a subset of one, behind one interface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial
from math import inf
from random import Random
from threading import RLock
from typing import Any

from .._routes.descriptions import Descriptions
from .._series.formulas import Formulas
from .._series.models import Model
from .._series.sampling.bounds import Draw
from .._series.sampling.ranking import Ranking, SortedRanking
from .._support.permutations.basics import Perm
from .._support.work.scheduler import Task, succeeds
from .samples import BySize, boltzmann_sampler, exact_sampler, is_for_boltzmann


def size_ahead(size: int) -> int:
    """Return how far a model counts for a lazy series, which asks for one size after another."""
    return size + size // 4


class Enumerated(ABC):
    # Those of the class. A subset shares its lock too.
    descriptions: Descriptions
    lock: RLock
    # For each size that a ``Pacer`` has counted to or begun, the seconds spent on it.
    pace: dict[int, float]

    @abstractmethod
    def formulas_by(self, algorithm: str | None) -> Formulas:
        """Return those of one route, or by default of any."""

    @property
    def formulas(self) -> Formulas:
        return self.formulas_by(None)

    @abstractmethod
    def has_model_at_hand(self) -> bool: ...

    @abstractmethod
    def counts(self, size: int) -> Task[list[Any]]:
        """Return the numbers of members of sizes 0 to ``size``."""

    @abstractmethod
    def count(self, size: int) -> Task[Any]: ...

    @abstractmethod
    def held_counts(self) -> list[int]: ...

    @abstractmethod
    def findings(self) -> dict[str, Any]:
        """Return as plain data what is worth saving."""

    @abstractmethod
    def restore(self, findings: dict[str, Any]) -> None: ...

    def held_size(self) -> int:
        return len(self.held_counts()) - 1

    @abstractmethod
    def last_size(self) -> float:
        """Return a size from which on there is no member, or ``inf`` if none is known."""

    @abstractmethod
    def prepare_long_counts(self) -> Task[bool]:
        """Tell whether counters serve, which ``counts`` would only try at large sizes."""

    @abstractmethod
    def has_size(self, size: int) -> Task[bool]: ...

    # The next five are for the set without the patterns that are longer than ``size``.

    @abstractmethod
    def _at(self, size: int) -> BySize: ...

    @abstractmethod
    def _model_at(self, size: int) -> Task[Model]: ...

    @abstractmethod
    def _formulas_at(self, size: int) -> Formulas: ...

    @abstractmethod
    def _size_bound_at(self, size: int) -> float:
        """Return a size that no member is already known to pass, or ``inf``."""

    @abstractmethod
    def _class_has_size(self, size: int) -> Task[bool]: ...

    def ranking(self, size: int) -> Task[Ranking]:
        """Return the members of a size, in an order that depends on nothing else."""
        if not size:
            return SortedRanking([()] if self.held_counts()[0] else [])
        if not (yield from self._class_has_size(size)):
            return SortedRanking([])
        return (yield from self._at(size).ranking(size))

    def sampler(self, size: int) -> Task[Draw]:
        """Return what draws a member, exactly uniformly, of a size that has some."""
        if not size:
            return lambda rng: ()
        is_finite = self._size_bound_at(size) < inf
        return (yield from exact_sampler(self._at(size), size, is_finite))

    def sample(self, size: int, slack: int, rng: Random) -> Task[Perm | None]:
        """Return a member within ``slack`` of a size, uniform given its size, if there is one."""
        least, most = size - slack, size + slack
        if is_for_boltzmann(size, slack) and (model := (yield from self.infinite_model(most))):
            start = partial(boltzmann_sampler, model, self._formulas_at(most), size)
            sampler = yield from self._at(most).resume("Boltzmann", size, start)
            return (yield from sampler.draw(least, most, rng.getrandbits(128)))
        for near in self._nearest_first(size, least, most):
            if (yield from self.has_size(near)):
                return (yield from self.sampler(near))(rng)
        return None

    def infinite_model(self, size: int) -> Task[Model | None]:
        if self._size_bound_at(size) < inf or not (yield from succeeds(self._model_at(size))):
            return None
        model = yield from self._model_at(size)
        return model if model.draws_any_size and not model.is_finite() else None

    def _nearest_first(self, size: int, least: int, most: int) -> Iterator[int]:
        """Yield the sizes of a range. What is learnt on the way can cut it short."""
        below, above = size, size + 1
        while True:
            top = int(min(most, self._size_bound_at(most)))
            below = min(below, top)
            if below >= least and (above > top or size - below <= above - size):
                yield below
                below -= 1
            elif above <= top:
                yield above
                above += 1
            else:
                return
