"""What a proof by a recurrence in several counters rests on, as users see it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import cache, cached_property
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._routes.insertion.counters.cores import Counted
from ..._routes.insertion.recurring.model import RecurringSeries
from ..._series.models import algebra
from ..._support.work.interrupts import undisturbed
from ..glue.notebook import TypesetIfShort
from ..glue.text import Text, paragraphs
from ..storage import Stored, stored_as
from .line_breaks import broken, stacked
from .numerals import Typeset, Written, words

if TYPE_CHECKING:
    from ..._routes.insertion.recurring.proofs import Quotient, Terms

_State = tuple[int, ...]
# A longer formula is only named in print.
_LONGEST_FORMULA = 300


@stored_as("counter equations")
class CounterEquations(Written, Stored, TypesetIfShort, SageObject):
    r"""
    All that a :doc:`proof with several counters </methods/recurring>` checks.

    A *state* is a tuple: the number of a core, and then its counters. Its series `g` counts its
    completions, less a power of `x` for each slot. The class has the series `1 + x g(start)`.

    - ``direction`` -- the side from which the members are read
    - ``start``, ``end`` -- two states; `g(end) = 1`
    - ``generators`` -- a dictionary that gives each of ``a1``, ``a2``, … a pair: a polynomial
      that is 0 there, and the first terms of that root
    - ``recurrence`` -- the monic χ(z), over the fractions in `x` and the generators
    - ``box`` -- a dictionary that gives `g` where all the counters are below the degree of χ
    - ``moves`` -- a dictionary that gives each state whose equation was checked its right-hand
      side: a dictionary from states to the multiples of their `g`

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: E = Av(1324, 2143).equations("several_counters")
        sage: E.generators
        {a1: (a1^2 + 4*x - 1, 1 + O(x))}
        sage: E.recurrence.degree(), E.box[E.end]
        (2, 1)
        sage: E.start, E.moves[E.start]
        ((1,), {(0,): 1, (1,): x, (2,): x, (3,): x^2})
    """

    def __init__(
        self,
        direction: str,
        start: _State,
        slots: tuple[int, ...],
        generators: tuple[tuple[Terms, tuple[int, ...]], ...],
        lower: tuple[Quotient, ...],
        values: tuple[Quotient, ...],
        box: tuple[tuple[_State, int], ...],
        moves: tuple[tuple[_State, tuple[tuple[_State, int], ...]], ...],
    ) -> None:
        self._stored = direction, start, slots, generators, lower, values, box, moves
        self._slots, self._values, self._box, self._moves = slots, values, box, moves
        self.direction, self.start, self.end = direction, start, (slots.index(0),)
        with algebra():
            names = ["x", *(f"a{k + 1}" for k in range(len(generators)))]
            self._ring = PolynomialRing(QQ, len(names), names)
            series = PowerSeriesRing(QQ, "x")
            self.generators = {
                generator: (self._ring(dict(relation)), series(list(first), len(first)))
                for generator, (relation, first) in zip(self._ring.gens()[1:], generators)
            }
            self.recurrence = self._ring.fraction_field()["z"]([*map(self._fraction, lower), 1])

    @classmethod
    def _of(cls, series: RecurringSeries, moves: dict[Counted, Counter[Counted]]) -> Any:
        # One tuple for each state keeps a pickle small.
        @cache
        def named(state: Counted) -> _State:
            return state.core.number, *state.counters

        def pairs(table: Mapping[Counted, int]) -> tuple[tuple[_State, int], ...]:
            return tuple(zip(map(named, table), table.values()))

        cores = series.cores
        return cls(
            cores.states.direction,
            named(cores.start),
            tuple(core.slots for core in cores.cores),
            *series.proof.checked,
            pairs(series.unknown_of),
            tuple((named(state), pairs(targets)) for state, targets in moves.items()),
        )

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def _fraction(self, quotient: Quotient) -> Any:
        above, below = (self._ring(dict(terms)) for terms in quotient)
        return self._ring.fraction_field()(above, below)

    @cached_property
    def box(self) -> dict[_State, Any]:
        values = list(map(undisturbed()(self._fraction), self._values))
        return {state: values[unknown] for state, unknown in self._box}

    @cached_property
    def moves(self) -> dict[_State, dict[_State, Any]]:
        @cache
        @undisturbed()
        def weight(times: int, gain: int) -> Any:
            return times * self._ring.gen(0) ** (1 + gain)

        def slots(state: _State) -> int:
            return self._slots[state[0]] + sum(state[1:])

        return {
            state: {to: weight(times, slots(to) - slots(state)) for to, times in targets}
            for state, targets in self._moves
            if state != self.end
        }

    def describe(self) -> Text:
        r"""
        Return what the unknowns count, and how many slots each state has.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: print(Av(1324, 2143).equations("several_counters").describe())
            g(state): the ways to fill its slots from the bottom; x counts the new values ...
            start: the state (1,); x g(start) counts the nonempty members
            a1: an algebraic series in which g is written; see the attribute generators
            ...
            (c, i1) has 3 + i1 slots for c = ...
        """
        lines = [
            f"g(state): the ways to fill its slots from the {self.direction}; x counts the new "
            "values less the slots",
            f"start: the state {self.start}; x g(start) counts the nonempty members",
        ]
        lines += [
            f"{name}: an algebraic series in which g is written; see the attribute generators"
            for name in self.generators
        ]
        cores: dict[tuple[int, int], set[int]] = {}
        for (core, *counters), _ in self._box:
            cores.setdefault((len(counters), self._slots[core]), set()).add(core)
        for (runs, slots), numbers in sorted(cores.items()):
            names = [f"i{run + 1}" for run in range(runs)]
            state, total = f"c, {', '.join(names)}".strip(), " + ".join([str(slots), *names])
            listed = shorten(", ".join(map(str, sorted(numbers))), 60, placeholder=" ...")
            lines.append(f"({state}) has {total} slot{'s' * (total != '1')} for c = {listed}")
        return paragraphs(lines)

    @undisturbed()
    def _typeset(self) -> Typeset:
        def formula(left: Typeset, right: Any, attribute: str, name: str = "") -> Typeset:
            if len(text := str(right)) > _LONGEST_FORMULA:
                name = name or left.text
                return words(f"{name} is too long to print; see the attribute {attribute}")
            return Typeset(f"{left.text} = {text}", f"{left.latex} = {latex(right)}")

        lines = [
            words(
                f"From the {self.direction}, {len(self._slots):,} cores with up to "
                f"{max(len(state) for state, _ in self._box) - 1} counters."
            ),
            words(
                f"The {len(self._box):,} values of the box, extended by the recurrence, satisfy "
                f"the {len(self._moves) - 1:,} equations checked."
            ),
        ]
        for generator, (relation, first) in self.generators.items():
            name = Typeset(str(generator), str(latex(generator)))
            lines += [
                formula(name, first, "generators"),
                formula(Typeset("0", "0"), relation, "generators", f"the equation of {generator}"),
            ]
        start = self._fraction(self._values[dict(self._box)[self.start]])
        lines.append(formula(Typeset("χ(z)", r"\chi(z)"), self.recurrence, "recurrence"))
        lines.append(formula(Typeset("g(start)", r"g(\text{start})"), start, "box"))
        typeset = stacked(part for line in lines for part in broken(line.latex))
        return Typeset("\n".join(line.text for line in lines), typeset)
