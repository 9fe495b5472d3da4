"""The three conditions together (Section 5), by any of the algorithms."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from ..._support.permutations.basics import Perm, by_size
from ..automata.product import PinProduct
from .brv import decide_pins_by_brv
from .evidence import Evidence, Period, PinEvidence, PinStoppers, Stoppers
from .families import FAMILIES, Family, stops
from .sat import decide_pins_by_sat
from .short_patterns import decide_by_short_patterns

ALGORITHMS = ("sat", "product", "brv")


def choose_algorithm(algorithm: str | None) -> str:
    if algorithm is None:
        return "sat"
    if algorithm not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {algorithm!r}; use 'sat', 'product' or 'brv'")
    return algorithm


def decide_pins(patterns: Sequence[Perm], algorithm: str, max_states: int) -> PinEvidence:
    """Decide on the proper pin-permutations that avoid ``patterns``, given by size."""
    if algorithm == "sat":
        return decide_by_short_patterns(patterns) or decide_pins_by_sat(patterns)
    if algorithm == "brv":
        return decide_pins_by_brv(patterns, max_states)
    product = PinProduct(patterns, max_states)
    cycle = product.find_cycle()
    if cycle is None:
        return PinStoppers(by_size(product.stoppers))
    return Period.of_cycle(cycle[::-1])


def decide(patterns: Sequence[Perm], algorithm: str, max_states: int) -> Evidence:
    """Decide on the simple permutations that avoid ``patterns``, given by size."""
    stopped: Any = tuple(takewhile(bool, stops(patterns)))
    if len(stopped) < len(FAMILIES):
        return FAMILIES[len(stopped)]
    pins = decide_pins(patterns, algorithm, max_states)
    return pins if isinstance(pins, Period) else Stoppers(stopped, pins.patterns)


def all_witnesses(patterns: Sequence[Perm]) -> list[Family | Period]:
    """Return every family of alternations and wedges that is not stopped, and one period."""
    pins = decide_pins(patterns, "sat", 0)
    families = [family for family, stop in zip(FAMILIES, stops(patterns)) if stop is None]
    return [*families, pins] if isinstance(pins, Period) else [*families]
