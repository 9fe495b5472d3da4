"""The ways to describe a whole class, and the race between them.

To add one, write what builds its model, and give it a row in ``ROUTES``.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

from .._insertion.counter_grammar import CounterGrammar
from .._insertion.one_counter import find_counter
from .._insertion.paths import Paths
from .._substitution.inflating import Inflating
from .._substitution.specification import build_along, build_grammar
from .._work.limits import TooLarge, limits
from .._work.scheduler import Computation, Step, Task, budgeted, handicapped, race
from .descriptions import HEAD_START, Descriptions, check_simples
from .models import AutomatonModel, GrammarModel, Model

# The more simples, the less likely a specification is to win: against an automaton, and
# against inflation, which is the quicker on most random bases with over a hundred.
_SIMPLES_PER_HANDICAP, _SIMPLES_PER_HANDICAP_IF_INFLATING = 300, 40
# A specification is asked for, so the automaton is only there to refuse early.
_REFUSING_HANDICAP = 4


class NoRoute(TooLarge):
    """No theorem promises a description of the class, and no search found one."""


class Route(NamedTuple):
    name: str
    # Why it cannot apply, if that is quickly seen.
    obstacle: Callable[[Descriptions], str | None]
    # Its work counts this many times over.
    handicap: Callable[[Descriptions], int]
    build: Callable[[Descriptions], Task[Model]]
    # Then its algebra is so light that it competes for the formulas even after losing.
    rational: bool = False
    # Then it leaves a specification a head start.
    is_late: bool = False

    def model(self, own: Descriptions) -> Computation[Model]:
        return own.kept(self.name, partial(self.build, own))

    def attempt(self, own: Descriptions) -> Task[Model]:
        if self.is_late and own.is_known_algebraic():
            yield Step("", HEAD_START)
        try:
            return (yield from handicapped(self.model(own).finish(), self.handicap(own)))
        except TooLarge as error:
            raise TooLarge(f"{self.name}: {error}") from None


def _automaton(own: Descriptions) -> Task[Model]:
    return AutomatonModel((yield from Paths.of((yield from own.automaton().finish()))))


def _specification(own: Descriptions) -> Task[Model]:
    yield own.deciding
    if reason := own.why_infinite():
        raise TooLarge(reason)
    levels = yield from own.listed_simples.up_to(inf, limits.simples)
    simples = [simple for level in levels for simple in level]
    check_simples(len(simples), "at least ")
    building = build_grammar((yield from own.basis()), simples)
    each = _SIMPLES_PER_HANDICAP if own.directions else _SIMPLES_PER_HANDICAP_IF_INFLATING
    rules = yield from handicapped(building, 1 + len(simples) // each)
    return GrammarModel(Inflating(rules))


def _counter(own: Descriptions) -> Task[Model]:
    basis = yield from own.basis()
    automaton = yield from budgeted(find_counter(basis), own.search_budget(basis))
    return GrammarModel((yield from CounterGrammar.of(automaton)))


def _inflation(own: Descriptions) -> Task[Model]:
    simples = (yield from own.simple_paths().finish()).table
    rules = yield from build_along((yield from own.basis()), simples)
    return GrammarModel(Inflating(rules, simples.direction))


def _too_wide(own: Descriptions) -> str | None:
    wide = "the class holds alternations or wedges with many slots in every direction"
    return _needless(own) or (None if own.simple_directions else wide)


def _needless(own: Descriptions) -> str | None:
    return "the encoding is regular" if own.directions else None if own.patterns else "no pattern"


AUTOMATON = Route(
    "the insertion automaton",
    lambda own: None if own.directions else "the encoding is regular in no direction",
    # Its tables grow with the basis, and a specification mostly shrinks.
    lambda own: own.automaton_handicap,
    _automaton,
    rational=True,
)
SPECIFICATION = Route(
    "the specification",
    # A regular class may be done before it is decided.
    lambda own: None if own.directions else own.why_infinite(),
    lambda own: 1,
    _specification,
)
COUNTER = Route(
    "the automaton with a counter",
    _needless,
    # With finitely many simples inflation is sure to end, and this seldom beats it.
    lambda own: 1 if own.why_infinite() else 16,
    _counter,
    is_late=True,
)
INFLATION = Route(
    "inflation along the automaton of the simples",
    _too_wide,
    # So that a specification that wins, as on half of 100 random bases, waits half as long again.
    lambda own: 1 if own.why_infinite() else 2,
    _inflation,
    is_late=True,
)
ROUTES = (SPECIFICATION, AUTOMATON, COUNTER, INFLATION)


def chosen_model(own: Descriptions) -> Computation[Model]:
    """The model that takes the least work, whatever was computed before."""

    def choose() -> Task[Model]:
        if not own.directions:
            yield own.deciding
        routes = [route for route in ROUTES if not route.obstacle(own)]
        if not routes:
            raise TooLarge("no route applies")
        rivals = [Computation(partial(route.attempt, own)) for route in routes]
        return (yield from race(*rivals, weight=sum(1 / route.handicap(own) for route in routes)))

    return own.kept("model", choose)


def model_at_hand(own: Descriptions) -> Model | None:
    """Return one that is ready. Only an answer that is unique may depend on this."""
    ready = [route for route in ROUTES if route.model(own).done]
    return max(ready, key=lambda route: route.rational).model(own).result if ready else None


def route_of(own: Descriptions, model: Model) -> Route:
    return next(r for r in ROUTES if r.model(own).done and r.model(own).result is model)


def required_model(own: Descriptions, purpose: str) -> Task[Model]:
    """Return the chosen model, or say what was tried."""
    try:
        return (yield from chosen_model(own).finish())
    except TooLarge as error:
        if own.is_known_algebraic():
            advice = "counts() and random_element() work at small sizes"
            raise TooLarge(f"{purpose} is out of reach: {error}; {advice}") from None
        tried = [f"{r.name}: {r.obstacle(own) or r.model(own).refusal}" for r in ROUTES]
        raise NoRoute(
            f"{purpose} needs a description of the whole class, and none was found, although one "
            f"may exist. Tried {'; '.join(tried)}. conjecture() guesses a formula, and counts() "
            "and random_element() work up to some size"
        ) from None


def specified(own: Descriptions) -> Task[Model]:
    """Return the specification, or refuse as early as the automaton allows."""
    if reason := own.why_infinite():
        raise ValueError(f"a specification needs finitely many simple permutations, but {reason}")
    try:
        if not SPECIFICATION.model(own).done:
            check_simples(sum((yield from own.count_simples(limits.simples, _REFUSING_HANDICAP))))
        return (yield from SPECIFICATION.model(own).finish())
    except TooLarge as error:
        advice = (
            "its insertion encoding is regular, so counts(), simple_counts() and "
            "generating_function() can do without one; see insertion_automaton()"
            if own.directions
            else "counts(), simple_counts() and minimal_polynomial() can do without one"
        )
        raise TooLarge(f"{error}; {advice}") from None
