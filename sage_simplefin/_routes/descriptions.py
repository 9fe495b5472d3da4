"""What every route is given: a class with its basis and verdict, and a place to keep its work."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import NamedTuple

from .._deciding.automata.limits import DEFAULT_MAX_STATES
from .._deciding.conditions.decide import decide
from .._deciding.conditions.evidence import Evidence, Stoppers, name_witness
from .._series.listing.members import Listing
from .._series.listing.simples import Simples
from .._support.permutations.basics import Perm, by_size
from .._support.permutations.containment import avoids_all, contains
from .._support.permutations.exchanges import simplifications
from .._support.permutations.regularity import regular_directions
from .._support.work.apart import apart
from .._support.work.limits import limits
from .._support.work.progress import watched
from .._support.work.scheduler import Computation, Keeper, Step, Task, race

# A basis of this many points is decided in a moment.
_QUICK_POINTS = 300
# With this many, listing the members may find the minimal ones sooner than containment.
_MANY_PATTERNS = 200
# Past size 4 the tables are ten times larger, and so is the work of a search that succeeds.
_WITH_LONG_PATTERNS = 4


def search_budget(basis: Sequence[Perm]) -> float:
    """Return the work after which a search gives up.

    With the costs that a search is charged, this decides which classes get a proof. After a change,
    run ``make census`` and the benchmark ``coverage``, and see that no class has lost its proof.
    """
    is_long = any(len(pattern) > 4 for pattern in basis)
    return limits.search * (_WITH_LONG_PATTERNS if is_long else 1)


class Saved(NamedTuple):
    """A proof that was saved with its class. It is not trusted until its route has checked it."""

    algorithm: str
    data: str
    # That of the search. It is reported again, so that saving changes the winner of no race.
    work: int


class Descriptions(Keeper):
    def __init__(self, patterns: Sequence[Perm]) -> None:
        super().__init__()
        self.patterns = patterns
        self._evidence: Evidence | None = None
        # The work on the formulas of each route that a user has named.
        self.by_algorithm: defaultdict[str, Keeper] = defaultdict(Keeper)
        # The route that gave a saved class its proof, and what it stored.
        self.saved: Saved | None = None

    @property
    def empty_count(self) -> int:
        """The number of members of size 0."""
        return int(() not in self.patterns[:1])

    @cached_property
    def points(self) -> int:
        return sum(map(len, self.patterns))

    @cached_property
    def directions(self) -> list[str]:
        return regular_directions(self.patterns)

    @cached_property
    def counts_as_monotone(self) -> bool:
        """Tell whether the basis is one pattern of size 4 or more, equivalent to a monotone one."""
        first, *others = self.patterns or [()]
        return (
            len(first) > 3
            and all(len(other) > len(first) for other in others)
            and (tuple(range(len(first))),) in simplifications([first])
            and all(contains(other, first) for other in others)
        )

    @property
    def deciding(self) -> Step:
        """The step to take before asking for the verdict in a race."""
        return Step("deciding", 20 * self.points)

    @property
    def evidence(self) -> Evidence:
        if self._evidence is None:
            self._evidence = watched(partial(decide, self.patterns, "sat", DEFAULT_MAX_STATES))
        return self._evidence

    @property
    def is_decided(self) -> bool:
        return self._evidence is not None

    def decided(self) -> Task[Evidence]:
        """Return the evidence in a way that a time limit can stop."""
        if self._evidence is None and self.points > _QUICK_POINTS:
            start = partial(apart, "deciding", lambda: self.evidence)
            self._evidence = yield from self.kept("evidence", start).finish()
        return self.evidence

    @cached_property
    def listed_simples(self) -> Simples:
        return Simples(self.patterns)

    def why_infinite(self) -> str | None:
        if isinstance(self.evidence, Stoppers):
            return None
        return f"this class has infinitely many simples: it holds all {name_witness(self.evidence)}"

    def is_known_algebraic(self) -> bool:
        """Tell whether a theorem promises a description of the whole class."""
        return bool(self.directions) or not self.why_infinite()

    def basis(self) -> Task[tuple[Perm, ...]]:
        return self.kept("basis", self._minimize).finish()

    def _minimize(self) -> Task[tuple[Perm, ...]]:
        def by_containment() -> Task[tuple[Perm, ...]]:
            basis: list[Perm] = []
            for size, patterns in groupby(self.patterns, len):
                shorter = tuple(basis)
                for pattern in patterns:
                    yield Step("the basis", 1 + 5 * size * len(shorter))
                    if avoids_all(pattern, shorter):
                        basis.append(pattern)
            return tuple(basis)

        def by_listing() -> Task[tuple[Perm, ...]]:
            listing = Listing(self.patterns)
            yield from listing.levels(len(self.patterns[-1]))
            return by_size(listing.minimal)

        if len(self.patterns) < _MANY_PATTERNS or len(self.patterns[0]) < 2:
            return by_containment()
        return race(Computation(by_containment), Computation(by_listing))
