"""The equations of a route, as Sage's polynomials."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import singledispatch
from math import prod
from typing import Any

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._routes.insertion.recurring.model import CounterSystem
from ..._series.grammars.rules import Rules
from ..._series.grammars.system import System
from ..._support.work.interrupts import undisturbed
from ..._support.work.limits import TooLarge, check_memory
from ..._support.work.threads import ARITHMETIC
from ..glue.notebook import LONGEST_TYPESET, AlwaysTypeset
from ..glue.text import Text, paragraphs
from .counter_equations import CounterEquations
from .line_breaks import broken, stacked

# The name of a type that holds one point and nothing else.
POINT_NAME = "1"
# Singular's rings take no more.
_MOST_VARIABLES = 2**15 - 1
# Finds what some types are, in words.
Meanings = Callable[[], dict[int, str]]


class Equations(AlwaysTypeset, dict[Any, Any]):
    """A dictionary from unknowns to right-hand sides, which ``latex`` and notebooks typeset."""

    # The LaTeX that takes the place of Sage's, for some variables.
    renamed: Mapping[str, str] = {}

    def __init__(self, sides: Any, types: Sequence[int], meanings: Meanings) -> None:
        """Each unknown counts one of the ``types``."""
        super().__init__(sides)
        self._types, self._meanings = dict(zip(self, types)), meanings

    def describe(self) -> Text:
        r"""
        Return what each unknown counts, where that can be said.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(2413, 3142).equations().describe()
            C: the members
            T1: the sums
            T2: 1, or the skew sums
        """
        found = {0: "the nonempty members", **self._meanings()}
        lines = [f"{name}: {found[n]}" for name, n in self._types.items() if n in found]
        if len(lines) < len(self._types):
            lines.append("The other unknowns are steps of the proof, with no short description.")
        return paragraphs(lines)

    def __reduce__(self) -> tuple[Any, ...]:
        # As a plain dictionary, so that no pickle names this module.
        return dict, (dict(self),)

    @undisturbed()
    def _latex_(self) -> str:
        lines = []
        for unknown, side in self.items():
            typeset = str(latex(side))
            for old, new in self.renamed.items():
                typeset = typeset.replace(old, new)
            first, *others = broken(typeset)
            lines += [f"{latex(unknown)} & = {first}", *(f"& {line}" for line in others)]
        return stacked(lines, "rl")

    def _repr_latex_(self) -> str | None:
        # Every term takes a few characters, and a large system is slow to write out.
        terms = (side.numerator().number_of_terms() for side in self.values())
        if sum(terms) > LONGEST_TYPESET // 10:
            return None
        return f"$${self._latex_()}$$"


def named_equations(rules: Rules, names: Sequence[str], meanings: Meanings) -> dict[Any, Any]:
    """Return an equation for each name, from the first type that has it."""
    defining: dict[str, int] = {}
    for number, name in enumerate(names):
        if name != POINT_NAME:
            defining.setdefault(name, number)
    if len(defining) >= _MOST_VARIABLES:
        raise TooLarge(f"the system has {len(defining):,} unknowns, too many for a ring of Sage")
    # Every term holds an exponent for every variable.
    terms = sum(len(rules[number]) + 2 for number in defining.values())
    check_memory(2 * terms * len(defining), f"a system of {len(defining):,} equations")
    with ARITHMETIC:
        ring = PolynomialRing(QQ, ["x", *defining])
        variables = dict(zip([POINT_NAME, *defining], ring.gens()))
        one, x = ring.one(), variables[POINT_NAME]
        return Equations(
            {
                variables[name]: ring.sum(
                    prod((variables[names[part]] for part in parts), start=x if point else one)
                    for _, parts, point in rules[number]
                )
                for name, number in defining.items()
            },
            list(defining.values()),
            meanings,
        )


@singledispatch
def shown_equations(equations: object, meanings: Meanings) -> Any:
    """Return the equations of a route as users get them. Each kind is registered below."""
    raise NotImplementedError


@shown_equations.register
def _of_counters(system: CounterSystem, meanings: Meanings) -> Any:
    return CounterEquations._of(*system)


@shown_equations.register
def system_equations(system: System, meanings: Meanings) -> dict[Any, Any]:
    """Return one equation for all the types that count alike."""
    names = {0: "C"}
    for number in system.alike:
        if number and system.rule_nodes[number] == [system.x]:
            continue
        names.setdefault(number, f"T{len(names)}")
    return named_equations(
        system.rules, [names.get(number, POINT_NAME) for number in system.alike], meanings
    )
