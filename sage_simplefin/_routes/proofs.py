"""The two descriptions that a user can ask for by name, whichever route would win."""

from __future__ import annotations

from .._work.limits import NoRoute, TooLarge, limits, with_reasons
from .._work.scheduler import Task
from .descriptions import Descriptions
from .grid_models import GridModel
from .models import Model
from .simples import all_simple_counts, check_simples
from .table import GRID, SPECIFICATION


def required_grids(descriptions: Descriptions) -> Task[GridModel]:
    try:
        if not descriptions.patterns:
            raise TooLarge("the counts n! have no algebraic series")
        found: GridModel = yield from GRID.model(descriptions).finish()
    except TooLarge as error:
        headline = "no grid specification was found; try minimal_polynomial(), or conjecture()"
        raise NoRoute(with_reasons(headline, error)) from None
    return found


def required_specification(descriptions: Descriptions) -> Task[Model]:
    """Refuse as early as the automaton of the simples allows."""
    if reason := descriptions.why_infinite():
        raise ValueError(f"a specification needs finitely many simple permutations, but {reason}")
    try:
        if not SPECIFICATION.model(descriptions).done:
            check_simples(sum((yield from all_simple_counts(descriptions, limits.simples))))
        return (yield from SPECIFICATION.model(descriptions).finish())
    except TooLarge as error:
        if descriptions.directions:
            advice = "generating_function() need none; see insertion_automaton()"
        else:
            advice = "minimal_polynomial() need none"
        advice = f"counts(), simple_counts() and {advice}"
        raise TooLarge(
            with_reasons(f"the specification is out of reach; {advice}", error)
        ) from None
