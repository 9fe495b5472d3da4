"""The table of the routes. No other question imports from a route.

To add one, write what builds its model or its series in its folder, and give it a row.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._routes.descriptions import Descriptions
from .._routes.grids.counter_kernel import by_kernel
from .._routes.grids.models import GridModel, find_grid_model
from .._routes.grids.reversed.series import ReversedSeries, find_reversed
from .._routes.insertion.by_size.states import StatesBySize
from .._routes.insertion.counters.model import CounterModel, find_counter_model, why_no_counters
from .._routes.insertion.recurring.model import RecurringSeries, find_recurring
from .._routes.insertion.regular.few_slots import bounds_by_few_slots
from .._routes.insertion.regular.model import (
    AutomatonModel,
    find_automaton,
    weighted_series,
    why_not_regular,
)
from .._routes.insertion.simples.by_size import SimplesBySize
from .._routes.insertion.statistics.by_size import WordsBySize
from .._routes.insertion.statistics.quotients import weighted_quotient
from .._routes.monotone.model import MonotoneSeries, find_monotone, why_not_monotone
from .._routes.route import Route
from .._routes.substitution.models import (
    InflationModel,
    InvolutionModel,
    TreeModel,
    find_inflation,
    find_involutions,
    find_specification,
    why_no_inflation,
    why_no_specification,
)
from .._series.models import Series
from .._support.work.scheduler import Task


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
MONOTONE = Route(
    "monotone",
    "Gessel's determinant",
    MonotoneSeries,
    find_monotone,
    why_not_monotone,
    lambda descriptions: not why_not_monotone(descriptions),
)
REVERSED: Route[Any] = Route("reversed_rules", "the reversed rules", ReversedSeries, find_reversed)
# In the order in which they start: the lighter algebra first, and then the quicker search.
ROUTES: list[Route[Any]] = [
    AUTOMATON,
    SPECIFICATION,
    INFLATION,
    COUNTER,
    GRID,
    RECURRING,
    MONOTONE,
    REVERSED,
]


# Whoever asks for grids gets a grammar if there is one, since that also draws members.
STAND_INS = {GRID: [REVERSED]}
# For some routes: another way to solve what they have found.
OTHER_ALGEBRA: dict[Route[Any], Callable[[Any], Task[Series]]] = {COUNTER: by_kernel}
# The search that most often succeeds in a moment.
QUICKEST: Route[Series] = GRID
# The one whose series, and whose products with statistics, are rational.
RATIONAL = AUTOMATON
# It describes only the involutions of a class, so it is not among the others.
INVOLUTIONS = Route("specification", "the specification", InvolutionModel, find_involutions)

# What the routes offer besides, for any class up to one size or for a rational series.
__all__ = [
    "SimplesBySize",
    "StatesBySize",
    "WordsBySize",
    "bounds_by_few_slots",
    "weighted_quotient",
    "weighted_series",
]
