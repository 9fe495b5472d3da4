"""What the models of the insertion encoding have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from ...._series.models import Followed, Model
from ...._series.statistics.question import Distribution, Question
from ...._series.statistics.weighted.grammar import Weighted, most_per_point, of_trees
from ...._support.work.limits import check_time
from ...._support.work.scheduler import Computation, Task
from ..counters.grammar import counter_rules
from ..regular.automaton import FINAL
from ..words import gain_of
from .products import WeightedAutomaton
from .sources import STAGE, Source
from .sums import Run


class WordModel(Model):
    """Any question can be run along its words, although the product may not be finite."""

    @abstractmethod
    def words(self) -> Source: ...

    def distributions(
        self, question: Question, sizes: Sequence[int], most: int, product: Computation[Followed]
    ) -> Task[dict[int, Distribution]]:
        check_layers(sizes[-1])
        return (yield from Run(self.words(), question, sizes[-1], most).run()).rows


def check_layers(size: int) -> None:
    """Even a run with one node in each layer takes this long."""
    check_time(400 * size, f"{STAGE} to size {size:,}")


def of_words(found: WeightedAutomaton, statistics: int) -> Task[Weighted]:
    rows = [[(gain_of(letter), t, weight) for letter, t, weight in row] for row in found.edges]
    rules, _ = yield from counter_rules(rows, found.phases, found.below, FINAL)
    if not found.phases:
        return Weighted(rules, statistics, True, most_per_point(rules, statistics))
    return (yield from of_trees(rules, statistics))
