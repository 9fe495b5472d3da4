"""The class from which a class may take its formulas, as a theorem gives both the same counts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .._routes.descriptions import Descriptions, search_budget
from .._series.models import Series
from .._support.permutations.basics import spell_some
from .._support.permutations.exchanges import least_image, simplifications
from .._support.work.limits import TooLarge, limits
from .._support.work.scheduler import Computation, Step, Task, budgeted, succeeds

# For each point of a basis, to find the few dozen that are equivalent to it.
_SIMPLIFYING = 50


class Equivalent(NamedTuple):
    descriptions: Descriptions
    # The authors of the theorems that lead to it.
    theorems: tuple[str, ...]

    def __str__(self) -> str:
        name = f"Av({spell_some(self.descriptions.patterns)})"
        return f"{name}, which has the same counts by {' and by '.join(self.theorems)}"


def simplest_equivalent(descriptions: Descriptions) -> Computation[Equivalent]:
    """It refuses if that is only a symmetry of the class, since the routes try those."""
    return descriptions.kept("the simplest equivalent", partial(_find, descriptions))


def _find(descriptions: Descriptions) -> Task[Equivalent]:
    basis = yield from descriptions.basis()
    yield Step("the equivalent classes", _SIMPLIFYING * descriptions.points)
    found = simplifications(basis)
    least = min(found)
    if least == least_image(basis):
        raise TooLarge("no theorem gives a simpler class its counts")
    theorems = tuple(dict.fromkeys(link.reason for link in found[least] if link.old))
    return Equivalent(Descriptions(least), theorems)


def borrow(choose: Callable[[Descriptions], Task[Series]], own: Descriptions) -> Task[Series]:
    """Return the series that is chosen for the simplest equivalent of a class."""
    lender = yield from simplest_equivalent(own).finish()
    other = lender.descriptions
    search, budget = choose(other), search_budget(other.patterns)
    # With long patterns a search has more work, and a second one in full would make refusals slow.
    if budget > limits.search and not other.counts_as_monotone:
        search = budgeted(search, budget / 2)
    if not (yield from succeeds(search)):
        raise TooLarge(f"none was found for {lender}")
    return (yield from choose(other))
