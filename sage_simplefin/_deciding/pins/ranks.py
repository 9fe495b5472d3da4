"""The pin words of a description in one fixed order: listed, counted and ranked.

A word is chosen from its end. A shuffle first picks its core, and then takes off its summands.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, prod
from typing import NamedTuple

from .blocks import EMPTY, Block
from .description import Core, Description, Shuffle, root
from .words import pin_points, strong_factors


class _Place(NamedTuple):
    """A block or, within its shuffle, a core with the numbers of summands taken off each side."""

    block: Block
    core: Core | None = None
    lefts: int = 0
    rights: int = 0


_END = _Place(EMPTY)


def _options(description: Description, place: _Place) -> list[tuple[str, _Place]]:
    """Return each factor that can come before the part chosen so far, and where it leads."""
    block, core, lefts, rights = place
    rule = description[block]
    if not isinstance(rule, Shuffle):
        return [(factor, _Place(rest)) for factor, rest in rule]
    if core is None:
        return [("", _Place(block, core)) for core in rule.cores]
    options = []
    if lefts < core.lefts:
        options += [(f, _Place(block, core, lefts + 1, rights)) for f in rule.lefts[lefts]]
    if rights < core.rights:
        options += [(f, _Place(block, core, lefts, rights + 1)) for f in rule.rights[rights]]
    return options or [("", _Place(core.block))]


def iterate_words(description: Description) -> Iterator[str]:
    factors: list[str] = []
    # A factor, where it leads, and how many factors follow it in the word.
    pending = [("", _Place(root(description)), 0)]
    while pending:
        factor, place, depth = pending.pop()
        factors[depth:] = [factor]
        if place == _END:
            yield "".join(reversed(factors))
        else:
            pending += [(f, p, depth + 1) for f, p in reversed(_options(description, place))]


def iterate_representations(description: Description) -> Iterator[list[tuple[int, int]]]:
    """Yield each pin representation once, as its points in the order of reading."""
    for word in iterate_words(description):
        # Of the six or eight words of a representation, one starts with 1 and a numeral.
        if word[:2] in ("", "1", "11", "12", "13", "14"):
            yield pin_points(word)


class WordRanks:
    def __init__(self, description: Description) -> None:
        self._description = description
        self._counts = counts = {EMPTY: 1}
        for block, rule in description.items():
            if isinstance(rule, Shuffle):
                counts[block] = sum(self._by_core(rule))
            else:
                counts[block] = sum(counts[rest] for _, rest in rule)
        self.count = counts[root(description)]

    def _by_core(self, shuffle: Shuffle) -> Iterator[int]:
        _, lefts, rights = shuffle.cores[0]
        ways = comb(lefts + rights, lefts) * prod(
            map(len, [*shuffle.lefts[:lefts], *shuffle.rights[:rights]])
        )
        for core in shuffle.cores:
            if core.lefts > lefts:
                # From one core to the next, a summand joins the left and one leaves the right.
                gained = core.rights + 1, len(shuffle.lefts[core.lefts - 1])
                lost = core.lefts, len(shuffle.rights[core.rights])
                ways = ways * prod(gained) // prod(lost)
            yield self._counts[core.block] * ways

    def _branches(self, place: _Place, ways: int) -> Iterator[tuple[str, _Place, int]]:
        """Share the number of words through a place among its options."""
        rule, options = self._description[place.block], _options(self._description, place)
        if isinstance(rule, Shuffle) and place.core is None:
            yield from ((f, p, share) for (f, p), share in zip(options, self._by_core(rule)))
            return
        for factor, onward in options:
            if not isinstance(rule, Shuffle) or place.core is None or onward.core is None:
                yield factor, onward, self._counts[onward.block]
                continue
            lefts, rights = place.core.lefts - place.lefts, place.core.rights - place.rights
            if onward.lefts > place.lefts:
                share, choices = lefts, rule.lefts[place.lefts]
            else:
                share, choices = rights, rule.rights[place.rights]
            yield factor, onward, ways * share // ((lefts + rights) * len(choices))

    def unrank(self, rank: int) -> str:
        place, ways, factors = _Place(root(self._description)), self.count, []
        while place != _END:
            for factor, onward, share in self._branches(place, ways):
                if rank < share:
                    factors.append(factor)
                    place, ways = onward, share
                    break
                rank -= share
        return "".join(reversed(factors))

    def rank(self, word: str) -> int:
        """Return the rank of a word of the description."""
        place, ways, rank = _Place(root(self._description)), self.count, 0
        factors = strong_factors(word)
        while place != _END:
            rule = self._description[place.block]
            core = place.core or (_core_of(rule, factors) if isinstance(rule, Shuffle) else None)
            for factor, onward, share in self._branches(place, ways):
                if factor in ("", factors[-1]) and onward.core in (None, core):
                    del factors[len(factors) - bool(factor) :]
                    place, ways = onward, share
                    break
                rank += share
        return rank


def _core_of(shuffle: Shuffle, factors: list[str]) -> Core:
    """Count the last factors that take off a left summand: they have a numeral of their own."""
    first, lefts = shuffle.cores[0], 0
    for factor in reversed(factors[len(factors) - first.lefts - first.rights :]):
        lefts += lefts < len(shuffle.lefts) and factor in shuffle.lefts[lefts]
    return shuffle.cores[lefts - first.lefts]
