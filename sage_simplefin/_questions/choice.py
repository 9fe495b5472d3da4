"""Which route describes a class.

The routes that a theorem promises are tried first, then the searches and last, for a formula, the
routes of the simplest class that is equivalent by a theorem.
They start in the order of the table, each a moment after the one before, and then take equal turns.
The first to have the answer wins, and one that cannot answer the question drops out.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from .._routes.descriptions import Descriptions, Saved
from .._routes.route import Route
from .._series.formulas import FindSeries
from .._series.models import Model, Series, Transcendental
from .._series.statistics.question import Question
from .._support.reading.objects import brief
from .._support.work.limits import NoRoute, TooLarge, with_reasons
from .._support.work.scheduler import Step, Task, budgeted, succeeds
from .._support.work.turns import HEAD_START, in_turn
from . import table
from .equivalents import Equivalent, borrow, simplest_equivalent

# The first moves of a search cost more than they are charged, which small counts would feel.
_PAUSE = 20_000
_FACTORIALS = (
    "does not exist for all permutations: their numbers n! grow faster than any exponential, so "
    "their series is not algebraic; see counts() and recurrence()"
)


def route_named(algorithm: object) -> Route[Any]:
    for route in table.ROUTES:
        if isinstance(algorithm, str) and algorithm == route.algorithm:
            return route
    names = ", ".join(repr(route.algorithm) for route in table.ROUTES)
    raise ValueError(f"the algorithm is one of {names}, or None; not {brief(algorithm)}")


def model_routes() -> list[Route[Model]]:
    """Return those that describe the members."""
    return [route for route in table.ROUTES if issubclass(route.kind, Model)]


def _transcendental_routes() -> list[Route[Transcendental]]:
    return [route for route in table.ROUTES if issubclass(route.kind, Transcendental)]


def is_transcendental(descriptions: Descriptions) -> bool:
    """Then a theorem promises its formulas, and no search could succeed."""
    return descriptions.counts_as_monotone and bool(_transcendental_routes())


def _groups(descriptions: Descriptions, routes: Sequence[Route[Any]]) -> list[list[Route[Any]]]:
    """Return those that are promised and then the searches, as far as there are any."""
    possible = [route for route in routes if not route.obstacle(descriptions)]
    promised = [route for route in possible if route.is_promised(descriptions)]
    searches = [route for route in possible if route not in promised]
    groups = [promised] if is_transcendental(descriptions) else [promised, searches]
    return [group for group in groups if group and descriptions.patterns]


def chosen(
    descriptions: Descriptions, routes: Sequence[Route[Any]], draws_any_size: bool = False
) -> Task[Any]:
    """Return what the first of some routes finds, whatever was computed before."""

    def attempt(route: Route[Any]) -> Task[Any]:
        found = yield from route.attempt(descriptions)
        if draws_any_size and not found.draws_any_size:
            raise TooLarge(route.says("it draws only small members"))
        return found

    def choose() -> Task[Any]:
        yield descriptions.deciding
        refusals = []
        for group in _groups(descriptions, routes):
            try:
                attempts = [partial(attempt, route) for route in group]
                # Only the race of all the routes is never waited for by one for an order.
                return (yield from in_turn(*attempts, unique=routes is table.ROUTES))
            except TooLarge as error:
                refusals.append(str(error))
        raise TooLarge(refusals[0] if refusals else "no route applies")

    return descriptions.kept((*routes, draws_any_size), choose).finish()


def chosen_model(descriptions: Descriptions) -> Task[Model]:
    """One that draws only small members is the last resort."""
    is_found = yield from succeeds(chosen(descriptions, model_routes(), True))
    found: Model = yield from chosen(descriptions, model_routes(), is_found)
    return found


def chosen_series(descriptions: Descriptions) -> Task[Series]:
    """Return the proof in hand, if there is one. Only an answer that is unique may use this."""
    if found := series_at_hand(descriptions):
        return found
    routes = [route_named(descriptions.saved.algorithm)] if descriptions.saved else table.ROUTES
    try:
        series: Series = yield from chosen(descriptions, routes)
    except TooLarge:
        if not (yield from succeeds(_BORROWED.model(descriptions).finish())):
            raise
        series = _BORROWED.model(descriptions).result
    return series


def quick_series(descriptions: Descriptions) -> Task[Series]:
    """Try the quickest search for a moment. Counts need no algebra, so it need not wait."""
    yield descriptions.deciding
    yield Step("", _PAUSE)
    is_promised = descriptions.is_known_algebraic() or is_transcendental(descriptions)
    if not (is_promised or series_at_hand(descriptions)):
        with suppress(TooLarge):
            return (yield from budgeted(table.QUICKEST.attempt(descriptions), 2 * HEAD_START))
    raise TooLarge("no short search found a description")


# It gives only a series, whatever the route of the other class found. No user names it.
_BORROWED: Route[Any] = Route(
    "", "an equivalent class", Series, partial(borrow, lambda other: chosen(other, table.ROUTES))
)


def lender_of(descriptions: Descriptions, series: Series) -> Equivalent | None:
    """Return the class from which a series was taken, unless it is the class's own."""
    is_borrowed = series is _at_hand(descriptions, [_BORROWED])
    return simplest_equivalent(descriptions).result if is_borrowed else None


def own_transcendental(descriptions: Descriptions) -> Task[Transcendental | None]:
    """Return such a series, if it is of this very class and so can draw its members."""
    for route in _transcendental_routes():
        if is_transcendental(descriptions) and route.is_promised(descriptions):
            return (yield from route.attempt(descriptions))
    return None


def rivals_of(
    descriptions: Descriptions, first: Series, algorithm: str | None = None
) -> list[FindSeries]:
    """Return the other routes, whose algebra may be lighter. A promised one needs no search."""
    if lender := lender_of(descriptions, first):
        return rivals_of(lender.descriptions, first)
    own = route_of(descriptions, first)
    if algorithm:
        routes = _named_routes(algorithm)
    elif own.is_promised(descriptions):
        routes = _groups(descriptions, table.ROUTES)[0]
    else:
        routes = [*chain(*_groups(descriptions, table.ROUTES)), _BORROWED]
    hopeful = [each for each in routes if each is not own and not each.model(descriptions).refusal]
    rivals: list[FindSeries] = [partial(route.attempt, descriptions) for route in hopeful]
    other = table.OTHER_ALGEBRA.get(own)
    return [partial(other, first), *rivals] if other else rivals


def _at_hand(descriptions: Descriptions, routes: Sequence[Route[Any]]) -> Any:
    models = (route.model(descriptions) for route in routes)
    return next((model.result for model in models if model.done), None)


def model_at_hand(descriptions: Descriptions) -> Model | None:
    """Return one that is ready. Only an answer that is unique may depend on this."""
    found: Model | None = _at_hand(descriptions, model_routes())
    return found


def series_at_hand(descriptions: Descriptions) -> Series | None:
    found: Series | None = _at_hand(descriptions, [*table.ROUTES, _BORROWED])
    return found


def route_of(descriptions: Descriptions, series: Series) -> Route[Series]:
    """The name of one that served an equivalent class says so."""
    if lender := lender_of(descriptions, series):
        return replace(_BORROWED, name=f"{route_of(lender.descriptions, series).name} for {lender}")
    return next(route for route in table.ROUTES if _at_hand(descriptions, [route]) is series)


def to_save(descriptions: Descriptions) -> Saved | None:
    """Return a proof that is worth saving with the class."""
    if descriptions.saved:
        return descriptions.saved
    for route in table.ROUTES:
        model = route.model(descriptions)
        if model.done and (data := model.result.to_save()):
            return Saved(route.algorithm, data, model.spent)
    return None


def why_none(descriptions: Descriptions, question: Question | None = None) -> str:
    """Say in a line for each route why it has failed, or cannot follow a question."""
    lines = []
    for route in table.ROUTES:
        reason = route.kind.why_cannot_follow(question) if question else None
        if reason := reason or route.obstacle(descriptions) or route.model(descriptions).refusal:
            lines.append(route.says(reason))
    if is_transcendental(descriptions):
        lines.append("no search was made, since the series of the class is not algebraic")
    elif not question and (reason := _BORROWED.model(descriptions).refusal):
        lines.append(_BORROWED.says(reason))
    return "\n".join(lines)


def _named_routes(algorithm: str) -> list[Route[Any]]:
    """Return the route of that name, and then those that the table lets stand in for it."""
    named = route_named(algorithm)
    return [named, *table.STAND_INS.get(named, ())]


def _first_found(descriptions: Descriptions, routes: Sequence[Route[Any]]) -> Task[Series]:
    refusals = []
    for route in routes:
        try:
            found: Series = yield from route.attempt(descriptions)
            return found
        except TooLarge as error:
            refusals.append(str(error))
    raise TooLarge("\n".join(refusals))


def by_name(descriptions: Descriptions, algorithm: str) -> Task[Series]:
    return _first_found(descriptions, _named_routes(algorithm))


def required_series(
    descriptions: Descriptions, purpose: str, algorithm: str | None = None
) -> Task[Series]:
    """Return a series, by the route that is named or by any, or say what was tried."""
    if not descriptions.patterns:
        raise NoRoute(f"{purpose} {_FACTORIALS}")
    if algorithm:
        return (yield from _required_by_name(descriptions, purpose, algorithm))
    try:
        return (yield from chosen_series(descriptions))
    except TooLarge as error:
        if descriptions.is_known_algebraic():
            raise _out_of_reach(purpose, error) from None
        headline = f"{purpose} needs a proof, and none was found; try conjecture(), or counts()"
        caveat = "A description of the class may exist all the same."
        raise NoRoute(f"{with_reasons(headline, why_none(descriptions))}\n{caveat}") from None


def _required_by_name(descriptions: Descriptions, purpose: str, algorithm: str) -> Task[Series]:
    named, *_ = routes = _named_routes(algorithm)
    try:
        return (yield from _first_found(descriptions, routes))
    except TooLarge as error:
        if named.is_promised(descriptions) and not named.obstacle(descriptions):
            raise _out_of_reach(purpose, error) from None
        headline = f"{purpose} needs a proof, and this algorithm found none; try the others"
        raise NoRoute(with_reasons(headline, error)) from None


def _out_of_reach(purpose: str, error: TooLarge) -> TooLarge:
    advice = "counts() and random_element() work at small sizes"
    return TooLarge(with_reasons(f"{purpose} is out of reach; {advice}", error))
