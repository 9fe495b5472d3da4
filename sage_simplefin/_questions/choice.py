"""Which route describes a class.

The routes that a theorem promises are tried first, and the searches only if that gives nothing.
They start in the order of the table, each a moment after the one before, and then take equal turns.
The first to have the answer wins, and one that cannot answer the question drops out.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from .._routes.descriptions import Descriptions, Saved
from .._routes.route import Route
from .._series.formulas import FindSeries
from .._series.models import Model, Series
from .._series.statistics.question import Question
from .._support.reading.objects import brief
from .._support.work.limits import NoRoute, TooLarge, with_reasons
from .._support.work.scheduler import Task, succeeds
from .._support.work.turns import in_turn
from . import table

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


def _groups(descriptions: Descriptions, routes: Sequence[Route[Any]]) -> list[list[Route[Any]]]:
    """Return those that are promised and then the searches, as far as there are any."""
    possible = [route for route in routes if not route.obstacle(descriptions)]
    promised = [route for route in possible if route.is_promised(descriptions)]
    searches = [route for route in possible if route not in promised]
    return [group for group in (promised, searches) if group and descriptions.patterns]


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
    series: Series = yield from chosen(descriptions, routes)
    return series


def rivals_of(descriptions: Descriptions, first: Series) -> list[FindSeries]:
    """Return the other routes of its group. Their algebra may be lighter."""
    own = route_of(descriptions, first)
    group = _groups(descriptions, table.ROUTES)[0]
    return [partial(route.attempt, descriptions) for route in group if route is not own]


def _at_hand(descriptions: Descriptions, routes: Sequence[Route[Any]]) -> Any:
    models = (route.model(descriptions) for route in routes)
    return next((model.result for model in models if model.done), None)


def model_at_hand(descriptions: Descriptions) -> Model | None:
    """Return one that is ready. Only an answer that is unique may depend on this."""
    found: Model | None = _at_hand(descriptions, model_routes())
    return found


def series_at_hand(descriptions: Descriptions) -> Series | None:
    found: Series | None = _at_hand(descriptions, table.ROUTES)
    return found


def route_of(descriptions: Descriptions, series: Series) -> Route[Series]:
    return next(route for route in table.ROUTES if _at_hand(descriptions, [route]) is series)


def to_save(descriptions: Descriptions) -> Saved | None:
    """Return a proof that is worth saving with the class."""
    for route in table.ROUTES:
        model = route.model(descriptions)
        if not descriptions.saved and model.done and (data := model.result.to_save()):
            return Saved(route.algorithm, data, model.spent)
    return descriptions.saved


def why_none(descriptions: Descriptions, question: Question | None = None) -> str:
    """Say in a line for each route why it has failed, or cannot follow a question."""
    lines = []
    for route in table.ROUTES:
        reason = route.kind.why_cannot_follow(question) if question else None
        if reason := reason or route.obstacle(descriptions) or route.model(descriptions).refusal:
            lines.append(route.says(reason))
    return "\n".join(lines)


def required_series(
    descriptions: Descriptions, purpose: str, algorithm: str | None = None
) -> Task[Series]:
    """Return a series, by the route that is named or by any, or say what was tried."""
    if not descriptions.patterns:
        raise NoRoute(f"{purpose} {_FACTORIALS}")
    route = route_named(algorithm) if algorithm else None
    try:
        return (yield from (route.attempt if route else chosen_series)(descriptions))
    except TooLarge as error:
        is_promised = route.is_promised if route else Descriptions.is_known_algebraic
        if is_promised(descriptions):
            advice = "counts() and random_element() work at small sizes"
            raise TooLarge(with_reasons(f"{purpose} is out of reach; {advice}", error)) from None
        if route:
            headline = f"{purpose} needs a proof, and this algorithm found none; try the others"
            raise NoRoute(with_reasons(headline, error)) from None
        headline = f"{purpose} needs a proof, and none was found; try conjecture(), or counts()"
        caveat = "A description of the class may exist all the same."
        raise NoRoute(f"{with_reasons(headline, why_none(descriptions))}\n{caveat}") from None
