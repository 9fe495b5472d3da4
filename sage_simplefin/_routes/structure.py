"""The descriptions of a whole class: its basis, verdict, specification and automata."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import inf

from .._automata.limits import DEFAULT_MAX_STATES
from .._decision.decide import decide
from .._decision.evidence import Evidence, Stoppers, name_witness
from .._insertion.automaton import cheapest_automaton
from .._insertion.paths import Paths
from .._insertion.regularity import regular_directions
from .._insertion.simples import longest_word, simples_automaton
from .._insertion.table import Table
from .._permutations.basics import Perm
from .._permutations.containment import avoids_all
from .._series.counting import Counts
from .._series.system import System
from .._substitution.simples import Simples
from .._substitution.specification import build_grammar
from .._work.apart import apart
from .._work.limits import TooLarge, limits
from .._work.progress import watched
from .._work.scheduler import Computation, Result, Step, Task, handicapped, race

# Either describes the members of every size.
Model = Counts | Paths
# A basis of this many points is decided in a moment.
_QUICK_POINTS = 300


class Structure:
    def __init__(self, patterns: Sequence[Perm]) -> None:
        self.patterns = patterns
        self._evidence: Evidence | None = None
        self._computations: dict[object, Computation[object]] = {}

    def kept(self, key: object, start: Callable[[], Task[Result]]) -> Computation[Result]:
        """Return the one computation with this key."""
        if key not in self._computations:
            self._computations[key] = Computation(start)
        return self._computations[key]  # type: ignore[return-value]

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

    @property
    def evidence(self) -> Evidence:
        if self._evidence is None:
            self._evidence = watched(partial(decide, self.patterns, "sat", DEFAULT_MAX_STATES))
        return self._evidence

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

    def require_model(self, purpose: str) -> None:
        if not self.directions and (reason := self.why_infinite()):
            raise ValueError(
                f"{purpose} needs finitely many simple permutations or a regular insertion "
                f"encoding, but {reason}, and its encoding is regular in no direction; counts() "
                "and random_element() work at small sizes"
            )

    def basis(self) -> Task[tuple[Perm, ...]]:
        return self.kept("basis", self._minimize).finish()

    def _minimize(self) -> Task[tuple[Perm, ...]]:
        basis: list[Perm] = []
        for pattern in self.patterns:
            shorter = [other for other in basis if len(other) < len(pattern)]
            yield Step("the basis", 1 + 5 * len(pattern) * len(shorter))
            if avoids_all(pattern, shorter):
                basis.append(pattern)
        return tuple(basis)

    @property
    def specification(self) -> Computation[Counts]:
        return self.kept("specification", self._specify)

    def _specify(self) -> Task[Counts]:
        yield Step("deciding", 20 * self.points)
        if reason := self.why_infinite():
            raise TooLarge(reason)
        levels = yield from self.listed_simples.up_to(inf, limits.simples)
        simples = [simple for level in levels for simple in level]
        self._check_simples(len(simples), "at least ")
        building = build_grammar((yield from self.basis()), simples)
        return Counts(System((yield from handicapped(building, 1 + len(simples) // 300))))

    def _check_simples(self, count: int, qualifier: str = "") -> None:
        if count > limits.simples:
            raise TooLarge(
                f"this class has {qualifier}{count:,} simples, too many for a specification "
                f"(limits.simples is {limits.simples:,})"
            )

    def specified(self) -> Task[Counts]:
        """Return the specification, or refuse as early as the automaton allows."""
        if reason := self.why_infinite():
            raise ValueError(
                f"a specification needs finitely many simple permutations, but {reason}"
            )
        try:
            if self.directions and not self.specification.done:
                self._check_simples(sum((yield from self._count_simples(limits.simples, 4))))
            return (yield from self.specification.finish())
        except TooLarge as error:
            advice = (
                "its insertion encoding is regular, so counts(), simple_counts() and "
                "generating_function() can do without one; see insertion_automaton()"
                if self.directions
                else "counts() and random_element() work at small sizes"
            )
            raise TooLarge(f"{error}; {advice}") from None

    def automaton(self, direction: str | None = None) -> Computation[Table]:
        """The minimal automaton in a regular direction, by default the cheapest."""

        def build() -> Task[Table]:
            directions = [direction] if direction else self.directions
            return (yield from cheapest_automaton((yield from self.basis()), directions))

        return self.kept(("automaton", direction), build)

    def paths(self) -> Computation[Paths]:
        def build() -> Task[Paths]:
            return (yield from Paths.of((yield from self.automaton().finish())))

        return self.kept("paths", build)

    def simple_paths(self, direction: str | None = None) -> Computation[Paths]:
        def build() -> Task[Paths]:
            table = yield from self.automaton(direction).finish()
            return (yield from Paths.of((yield from simples_automaton(table))))

        return self.kept(("simples", direction), build)

    def by_automaton(self, task: Task[Result]) -> Task[Result]:
        """Handicap a task that needs the automaton, which many patterns make unpromising."""
        return handicapped(task, 2 + self.points // 25)

    def all_simple_counts(self) -> Task[list[int]]:
        """Count the simples, which must be finitely many, by size from 0 to the longest."""
        return self.kept("simple counts", lambda: self._count_simples(inf, 1)).finish()

    def _count_simples(self, most_listed: float, reluctance: int) -> Task[list[int]]:

        def listed() -> Task[list[int]]:
            levels = yield from self.listed_simples.up_to(inf, most_listed)
            counts = [len(level) for level in levels]
            if sum(counts) > most_listed:
                self._check_simples(sum(counts), "at least ")
            while counts and not counts[-1]:
                counts.pop()
            return counts

        def counted() -> Task[list[int]]:
            building = self.by_automaton(self.simple_paths().finish())
            paths = yield from handicapped(building, reluctance)
            longest = longest_word(paths.table)
            if longest is None:
                raise ArithmeticError("the automaton contradicts the verdict; please report this")
            return (yield from paths.counts(longest)) if longest else []

        rivals = (
            [counted]
            if self.simple_paths().done
            else [listed, counted][: 1 + bool(self.directions)]
        )
        return race(*map(Computation, rivals))

    @property
    def model(self) -> Computation[Model]:
        """Whichever of the specification and the automaton takes less work."""
        return self.kept("model", self._choose_model)

    def _choose_model(self) -> Task[Model]:
        rivals: list[Computation[Model]] = [Computation(self.specification.finish)]
        if self.directions:
            rivals.append(Computation(lambda: self.by_automaton(self.paths().finish())))
        return race(*rivals)

    def model_at_hand(self) -> Model | None:
        """Return one that is ready. Only an answer that is unique may depend on this."""
        if self.paths().done:
            return self.paths().result
        return self.specification.result if self.specification.done else None
