"""What a decision rests on."""

from __future__ import annotations

from typing import NamedTuple

from ..._support.permutations.basics import Perm, standardize
from ..._support.permutations.decomposition import is_simple
from ..pins.words import decode, phi_inverse, pin_points
from .families import PARALLEL, WEDGE_1, WEDGE_2, Family

PINS = "proper pin sequences"
# What a class must have finitely many of.
CONDITIONS = PARALLEL, WEDGE_1, WEDGE_2, PINS


class Period(NamedTuple):
    """Directions that repeat for ever in a proper pin sequence that avoids the basis."""

    word: str

    @classmethod
    def of_cycle(cls, cycle: str) -> Period:
        """Return the shortest period of a cycle, in its least rotation if it is short."""
        word = cycle[: (cycle + cycle).index(cycle, 1)]
        if len(word) <= 100:
            word = min(word[shift:] + word[:shift] for shift in range(len(word)))
        return cls(word)

    def pin_word(self, size: int) -> str:
        return phi_inverse((self.word * (size // len(self.word) + 1))[: size + 1])

    def permutation(self, size: int) -> Perm:
        return decode(self.pin_word(size))

    def member(self, size: int) -> Perm:
        """Return a simple pattern of the pin sequence, of at least this size.

        A long proper pin sequence is simple as it is, or without one of its first two pins
        (Brignall, Huczynska and Vatter).
        """
        pins = pin_points(self.pin_word(max(size, 6) + 1))
        for kept in (pins[1:], pins[:1] + pins[2:], pins):
            candidate = standardize([value for _, value in sorted(kept)])
            if is_simple(candidate):
                return candidate
        raise ValueError(f"{self.word!r} is not the period of a proper pin sequence")


class PinStoppers(NamedTuple):
    """Patterns such that every long proper pin sequence contains one."""

    patterns: tuple[Perm, ...]


class Stoppers(NamedTuple):
    """Why there are finitely many simples: a pattern for each family, and for the pins."""

    families: tuple[tuple[Family, Perm], ...]
    pins: tuple[Perm, ...]


PinEvidence = Period | PinStoppers
Evidence = Family | Period | Stoppers


def name_witness(witness: Family | Period) -> str:
    if isinstance(witness, Family):
        return f"{witness.kind} (symmetry: {witness.symmetry})"
    word = witness.word if len(witness.word) <= 60 else witness.word[:60] + "..."
    return f"{PINS} with period {word}"
