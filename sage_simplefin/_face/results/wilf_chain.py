"""A proof of a Wilf equivalence by theorems."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.sage_object import SageObject

from ..._support.permutations.basics import Perm, spell_briefly
from ..._support.permutations.exchanges import OF_SIZE_4, Link
from ..glue.conversions import from_stored, latex_word, to_stored
from ..glue.notebook import TypesetIfShort
from ..storage import Stored, stored_as
from .line_breaks import stacked
from .numerals import words

_Step = tuple[Any, str, tuple[int, ...], tuple[int, ...]]


@stored_as("Wilf chain")
class WilfChain(Stored, TypesetIfShort, SageObject):
    r"""
    The steps from one class to another, from :meth:`PermutationClass.is_wilf_equivalent`.

    Each step is a symmetry, or exchanges a first summand that all the patterns share, or takes
    Av(2413) to Av(1342) or back. Iterating gives each next class with its reason: the name of the
    symmetry, or the authors of the theorem.
    :doc:`/using/wilf` has the theorems and their sources.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: _, chain = Av(1234).is_wilf_equivalent(Av(2143), certificate=True); chain
        Av(1234)
          ~ Av(2134), exchanging the first summand 12 for 21 (Backelin, West and Xin)
          ~ Av(1243), by the symmetry reverse-complement
          ~ Av(2143), exchanging the first summand 12 for 21 (Backelin, West and Xin)
        sage: list(chain)[1]
        (Av(1243), 'reverse-complement')
    """

    def __init__(self, start: Any, steps: tuple[_Step, ...]) -> None:
        self._start, self._steps = start, steps

    @classmethod
    def _of(cls, start: Any, links: list[Link]) -> WilfChain:
        steps = (
            (start._avoiding(link.basis), link.reason, to_stored(link.old), to_stored(link.new))
            for link in links
        )
        return cls(start, tuple(steps))

    def _data(self) -> tuple[Any, ...]:
        return self._start, self._steps

    def __len__(self) -> int:
        return len(self._steps)

    def __iter__(self) -> Iterator[tuple[Any, str]]:
        return (step[:2] for step in self._steps)

    def _exchanged(self, step: _Step) -> list[Perm]:
        return [from_stored(summand) for summand in step[2:] if summand]

    def _repr_(self) -> str:
        lines = [repr(self._start)]
        for step in self._steps:
            how = f"by the symmetry {step[1]}"
            if summands := " for ".join(map(spell_briefly, self._exchanged(step))):
                part = "pattern" if step[1] == OF_SIZE_4 else "first summand"
                how = f"exchanging the {part} {summands} ({step[1]})"
            lines.append(f"  ~ {step[0]!r}, {how}")
        return "\n".join(lines)

    def _latex_(self) -> str:
        lines = [f"{self._start._latex_()} &"]
        for step in self._steps:
            how = words(step[1]).latex
            if summands := r" \to ".join(map(latex_word, self._exchanged(step))):
                how = rf"{summands} \text{{, by }} {how}"
            lines.append(rf"\quad \sim {step[0]._latex_()} & {how}")
        return stacked(lines, "ll")
