"""The class from which a class may take its formulas, as a theorem gives both the same counts."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from .._routes.descriptions import Descriptions
from .._support.permutations.basics import spell_some
from .._support.permutations.exchanges import least_image, simplifications
from .._support.work.limits import TooLarge
from .._support.work.scheduler import Computation, Step, Task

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
