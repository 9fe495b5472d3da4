"""The table of the routes. No other question imports from a route.

To add one, write what builds its model or its series in its folder, and give it a row.
"""

from __future__ import annotations

from typing import Any

from .._insertion.counters.model import CounterModel, find_counter_model, why_no_counters
from .._insertion.regular.model import AutomatonModel, find_automaton, why_not_regular
from .descriptions import Descriptions
from .grid_models import GridModel, find_grid_model
from .recurring import RecurringSeries, find_recurring
from .route import Route
from .tree_models import (
    InflationModel,
    TreeModel,
    find_inflation,
    find_specification,
    why_no_inflation,
    why_no_specification,
)


def _has_few_simples(descriptions: Descriptions) -> bool:
    return not descriptions.why_infinite()


AUTOMATON = Route(
    "automaton",
    "the insertion automaton",
    AutomatonModel,
    find_automaton,
    why_not_regular,
    lambda descriptions: bool(descriptions.directions),
)
SPECIFICATION = Route(
    "specification",
    "the specification",
    TreeModel,
    find_specification,
    why_no_specification,
    _has_few_simples,
)
INFLATION = Route(
    "inflation",
    "inflation along the automaton of the simples",
    InflationModel,
    find_inflation,
    why_no_inflation,
    _has_few_simples,
)
COUNTER = Route(
    "one_counter", "the automaton with a counter", CounterModel, find_counter_model, why_no_counters
)
GRID: Route[Any] = Route("grids", "the grid specification", GridModel, find_grid_model)
RECURRING = Route(
    "several_counters",
    "the recurrence in several counters",
    RecurringSeries,
    find_recurring,
    why_no_counters,
)
# In the order in which they start: the lighter algebra first, and then the quicker search.
ROUTES: list[Route[Any]] = [AUTOMATON, SPECIFICATION, INFLATION, COUNTER, GRID, RECURRING]
