"""The signed sum for the simples as a system of equations, for a class with one counter.

The automaton reads clusters in place of points, so each x of its grammar becomes the series of the
weights of a profile. The whole sum is x, and that is the equation of the full profile. The other
weights come from subclasses, whose systems are parts of this one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ...._series.counting import Counts
from ...._series.grammars.rules import Draft, Rule
from ...._series.grammars.system import System
from ...._series.inversion import SeriesOfSimples
from ...._series.models import SOLVING, FindRelation, algebra, with_recurrence
from ...._support.permutations.basics import spell_some
from ...._support.work.apart import apart
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Task, budgeted
from ...descriptions import Descriptions, search_budget
from ..counters.grammar import counter_rules
from ..counters.one_counter import CounterAutomaton, counters_from, find_counter
from ..regular.automaton import FINAL
from ..regular.paths import Quotient
from ..states.moves import Profile
from ..words import gain_of
from .clusters import Basis, Run, full_profile, lower_profiles, runs, turned

if TYPE_CHECKING:
    from ...._series.solution import Solution

# The one description of each subclass, by its minimal basis.
Describe = Callable[[Basis], Descriptions]
# Finds the series of the simples of a class, if that is known to be rational.
QuotientOf = Callable[[Descriptions], Task[Quotient | None]]


class SignedSeries(SeriesOfSimples):
    def __init__(self, system: System, is_finite: bool) -> None:
        self._counts, self._is_finite = Counts(system), is_finite

    def is_finite(self) -> bool:
        return self._is_finite

    def counts(self, size: int, relation: FindRelation, constant: int) -> Task[list[Any]]:
        def convolved(size: int) -> Task[list[Any]]:
            yield from self._counts.reach(size)
            return self._counts.series(0, size)

        return with_recurrence(size, relation, convolved, self._counts.work_to_reach(size))

    def solve(self, constant: int) -> Task[Solution]:
        with algebra():
            from ...._series.solving.algebra import solve
        found = yield from apart(SOLVING, partial(solve, self._counts, constant), brief=True)
        return (yield from self._singled_out(found))


def signed_series(
    descriptions: Descriptions, describe: Describe, quotient_of: QuotientOf
) -> Task[SignedSeries]:
    """For a class with finitely many simples, or with one counter."""
    equations, is_finite = _Equations(describe, quotient_of), not descriptions.why_infinite()
    if is_finite and (polynomial := (yield from quotient_of(descriptions))):
        root = equations.quotient(*polynomial)
    else:
        root = yield from equations.by_one_counter(descriptions)
    rules = equations.draft.trimmed(root)
    coefficients = {rule.label: rule.label[0] for options in rules for rule in options}
    return SignedSeries(System(rules, coefficients), is_finite)


def _times(coefficient: int, *parts: int) -> Rule:
    """The label of a rule is its coefficient. Without parts, this is a multiple of x."""
    return Rule((coefficient,), parts, not parts)


def _counter(descriptions: Descriptions) -> Task[CounterAutomaton]:
    def find() -> Task[CounterAutomaton]:
        basis = yield from descriptions.basis()
        try:
            return (yield from budgeted(find_counter(basis), search_budget(basis)))
        except TooLarge as error:
            raise TooLarge(f"one counter for Av({spell_some(basis)}): {error}") from None

    return descriptions.kept("the counter of the simples", find).finish()


class _Equations:
    def __init__(self, describe: Describe, quotient_of: QuotientOf) -> None:
        self.draft, self._describe, self._quotient_of = Draft(), describe, quotient_of
        self._powers = [self._new([_times(1)])]
        self._of_subclasses: dict[Basis, int | None] = {}

    def _new(self, rules: Iterable[Rule] = ()) -> int:
        number = self.draft.type(len(self.draft.rules))
        self.draft.rules[number] += rules
        return number

    def _power(self, exponent: int) -> int:
        while len(self._powers) < exponent:
            self._powers.append(self._new([_times(1, self._powers[0], self._powers[-1])]))
        return self._powers[exponent - 1]

    def quotient(self, numerator: Sequence[int], denominator: Sequence[int]) -> int:
        """The constant terms are 0 and 1."""
        number = self._new(_times(int(c), self._power(k)) for k, c in enumerate(numerator) if c)
        self.draft.rules[number] += [
            _times(-c, self._power(k), number) for k, c in enumerate(denominator) if k and c
        ]
        return number

    def _of_run(self, run: Run) -> int:
        signs = [(-1) ** (size - 1) for size in range(run.first, 1 + (run.last or run.first))]
        return self.quotient([0] * run.first + signs, (1,) if run.last else (1, 1))

    def _of_subclass(self, basis: Basis) -> Task[int | None]:
        """Return the type of its simples, if it has any."""
        if basis not in self._of_subclasses:
            descriptions, found = self._describe(basis), None
            if not (quotient := (yield from self._quotient_of(descriptions))):
                found = yield from self.by_one_counter(descriptions)
            elif any(quotient.numerator):
                found = self.quotient(*quotient)
            self._of_subclasses[basis] = found
        return self._of_subclasses[basis]

    def by_one_counter(self, descriptions: Descriptions) -> Task[int]:
        """Return the type of the simples of a class."""
        basis = yield from descriptions.basis()
        direction = (yield from _counter(descriptions)).direction
        full = yield from full_profile(basis)
        exactly: dict[Profile, int] = {}
        for profile, total in (yield from lower_profiles(basis, full, self._of_subclass)).items():
            parts = [_times(-1, part) for lower, part in exactly.items() if lower < profile]
            exactly[profile] = self._new([_times(1, total), *parts])
        terms: dict[Profile, list[Rule]] = {full: []}
        terms |= {profile: [_times(-1, part)] for profile, part in exactly.items()}
        for run in runs(basis, full):
            terms.setdefault(run.profile, []).append(_times(1, self._of_run(run)))
        weights = [self._new() if p == full else self._new(rules) for p, rules in terms.items()]
        profiles = [turned(profile, direction) for profile in terms]
        search = counters_from(basis, direction, profiles)
        automata = yield from budgeted(search, len(profiles) * search_budget(basis))
        yield from self._add_grammar(automata, weights)
        others = [_times(1, part) for part in exactly.values()]
        return self._new([*terms[full], _times(-1, weights[0]), *others])

    def _add_grammar(self, automata: list[CounterAutomaton], weights: list[int]) -> Task[None]:
        """Define the first of the weights, by the grammar that has them all in place of x."""
        rows: list[list[tuple[int, int, tuple[int, ...]]]] = [[] for _ in automata[0].moves]
        for automaton, weight in zip(automata, weights):
            for row, moves in zip(rows, automaton.moves):
                row += [(gain_of(letter), target, (weight,)) for letter, target in moves.items()]
        rules, _ = yield from counter_rules(rows, automata[0].phases, automata[0].below, FINAL)
        types = [self._new() for _ in rules]
        for number, options in zip(types, rules):
            self.draft.rules[number] += [
                _times(1, *label, *(types[part] for part in parts)) for label, parts, _ in options
            ]
        # It stands alone in one term of the whole sum, so it is x less the other terms.
        others = [rule for rule in self.draft.rules[types[0]] if rule.parts != (weights[0],)]
        self.draft.rules[weights[0]] += [_times(1), *(_times(-1, *rule.parts) for rule in others)]
