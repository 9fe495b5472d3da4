"""Which model follows a question, and what it makes of it."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..._routes.descriptions import Descriptions
from ..._routes.route import Route
from ..._series.models import Followed, Model, Series
from ..._series.statistics.question import Item, Question, is_local
from ..._support.permutations.basics import by_size, inverse
from ..._support.permutations.mesh import Mesh
from ..._support.work.limits import NoRoute, TooLarge, with_reasons
from ..._support.work.scheduler import Computation, Keeper, Task, race
from ..choice import chosen, model_routes, route_named, route_of, why_none
from ..table import INVOLUTIONS, RATIONAL, SPECIFICATION, WordsBySize
from .classical import around

_GLOBAL = ("even", "involutions")
_WITH_OCCURRENCES = (None, RATIONAL.algorithm, SPECIFICATION.algorithm)


def _spelled(item: Item) -> str:
    return item if isinstance(item, str) else "a Python function"


class RefinedRoutes(Keeper):
    def __init__(
        self, descriptions: Descriptions, question: Question, algorithm: str | None = None
    ) -> None:
        super().__init__()
        self._descriptions, self._question, self._algorithm = descriptions, question, algorithm
        self.patterns = descriptions.patterns
        self._must_be_local = question.without(*_GLOBAL, *question.conditions).items
        self._routes = [
            route
            for route in model_routes()
            if algorithm in (None, route.algorithm) and not route.kind.why_cannot_follow(question)
        ]
        # The work on the series of a subset with classical conditions, once that has begun.
        self.difference: Computation[Series] | None = None
        self.are_involutions = "involutions" in question.subsets
        # What is known about the series of each moment: by the statistic and the order.
        self.moments: dict[tuple[int, int], Keeper] = {}
        if self.are_involutions:
            patterns = by_size([*descriptions.patterns, *map(inverse, descriptions.patterns)])
            self._descriptions = Descriptions(patterns)

    def obstacle(self) -> str | None:
        """Say why no route can apply, whatever the class is."""
        for item in self._must_be_local:
            if isinstance(item, Mesh):
                return "no route follows a pattern as a statistic; containing() has formulas"
            if not is_local(item):
                return f"no route follows {_spelled(item)}, which is not local"
        if self._question.conditions and self.are_involutions:
            return "no route follows both involutions and occurrences"
        if self._question.conditions and self._algorithm not in _WITH_OCCURRENCES:
            return route_named(self._algorithm).says("it does not follow occurrences")
        if self._algorithm:
            route = route_named(self._algorithm)
            if reason := route.kind.why_cannot_follow(self._question):
                return route.says(reason)
            if self.are_involutions and route.algorithm != INVOLUTIONS.algorithm:
                return route.says("it does not follow involutions")
        return None

    def base(self) -> Computation[Model]:
        """A model of the class or its involutions, of a kind that can follow the question.

        With conditions, it may leave out some or all of the members that fail them.
        """
        return self.kept("base", self._base)

    def _base(self) -> Task[Model]:
        descriptions, routes = self._descriptions, self._routes
        if reason := self.obstacle():
            raise TooLarge(reason)
        if self.are_involutions:
            return (yield from INVOLUTIONS.build(descriptions))
        if self._question.conditions:
            return (yield from self._base_for_conditions())
        if "even" in self._question.subsets and self.is_regular:
            # Parity makes the algebra of a grammar far heavier than that of an automaton.
            routes = [RATIONAL]
        try:
            found: Model = yield from chosen(descriptions, routes)
        except TooLarge:
            raise TooLarge(why_none(descriptions, self._question)) from None
        return found

    def _base_for_conditions(self) -> Task[Model]:
        """A specification follows them itself. An automaton does not, so it has them built in."""
        descriptions, algorithm = self._descriptions, self._algorithm
        yield descriptions.deciding
        if not descriptions.is_known_algebraic():
            descriptions = yield from around(descriptions, self._question)
        is_regular = descriptions.directions and algorithm != SPECIFICATION.algorithm
        if algorithm != RATIONAL.algorithm and not is_regular:
            yield descriptions.deciding
            if algorithm or not descriptions.why_infinite():
                return (yield from SPECIFICATION.attempt(descriptions))
        return (yield from WordsBySize.model(descriptions, self._question))

    def ready(self) -> Computation[Model]:
        """The base, once it is clear that it can answer the question."""

        def followed() -> Task[Model]:
            yield from self.product().finish()
            return self.base().result

        return self.kept("ready", followed) if self._question.conditions else self.base()

    def product(self) -> Computation[Followed]:
        return self.kept("product", self._product)

    def _product(self) -> Task[Followed]:
        base = yield from self.base().finish()
        try:
            return (yield from base.follow(self._question))
        except TooLarge as error:
            basis = yield from self._descriptions.basis()
            ways = base.other_ways_to_follow(self._question, basis)
            if not ways:
                raise
            own = route_of(self._descriptions, base)
            ways += [partial(self._by, route) for route in self._routes if route is not own]
            try:
                return (yield from race(*map(Computation, ways)))
            except TooLarge:
                raise TooLarge(f"{error}, and no other route was found") from None

    def _by(self, route: Route[Any]) -> Task[Followed]:
        model: Model = yield from route.attempt(self._descriptions)
        return (yield from model.follow(self._question))

    @property
    def is_regular(self) -> bool:
        """Then the product with an automaton has a rational series."""
        is_allowed = RATIONAL in self._routes and not self.are_involutions
        return is_allowed and bool(self._descriptions.directions)

    @property
    def has_series(self) -> bool:
        return self.product().done or bool(self.difference and self.difference.done)

    @property
    def may_subtract(self) -> bool:
        """Tell whether classical conditions are left to the formulas of other classes."""
        return all(map(is_local, self._must_be_local)) and not (self._algorithm or self.is_regular)

    def regular_product(self) -> Task[Followed]:
        if self._question.conditions:
            return self.product().finish()
        return self.kept("regular product", partial(self._by, RATIONAL)).finish()

    def required(self, purpose: str) -> Task[Followed]:
        """Return the product, or say why there is none."""
        advice = "try conjecture(), or counts()"
        if self._question.statistics:
            advice = "distribution() needs none"
        headline = f"{purpose} needs a proof, and none was found; {advice}"
        if reason := self.obstacle():
            raise NoRoute(with_reasons(headline, reason))
        if not self._descriptions.patterns and not self._question.conditions:
            raise NoRoute(with_reasons(headline, "no route describes all permutations"))
        try:
            return (yield from self.product().finish())
        except TooLarge as error:
            is_promised = any(route.is_promised(self._descriptions) for route in self._routes)
            if not is_promised or (self._question.conditions and not self.is_regular):
                raise NoRoute(with_reasons(headline, error)) from None
            raise TooLarge(with_reasons(f"{purpose} is out of reach; {advice}", error)) from None
