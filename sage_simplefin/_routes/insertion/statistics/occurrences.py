"""The words of a source that meet conditions on occurrences, and what they complete."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

from ...._series.statistics.question import Question
from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.permutations.mesh import Mesh, image
from ...._support.work.limits import TooLarge
from ...._support.work.scheduler import Task
from ..by_size.counted_states import spread
from ..regular.automaton import FINAL
from ..regular.table import START, Table, minimize, trim
from ..states import multisets
from ..states.multisets import ANY, AT_MOST, EXACTLY, MOST_TIMES, SOME, Account, Start
from ..states.rest_table import FOREVER, RestTable
from ..states.rests import ends_needed
from ..words import DIRECTIONS, gain_of
from . import costs
from .layers import distinct
from .sources import Moves, Source

KERNEL: Any = multisets
with suppress(ImportError):
    KERNEL = import_module("..states.compiled", __package__)

_TOO_MANY = f"merged states count fewer than {MOST_TIMES:,} occurrences"


def _accounts(basis: Sequence[Perm], question: Question) -> tuple[list[Account], list[Any]]:
    """Return them, and each pattern with its account. Those of the statistics come last."""
    accounts = [Account(AT_MOST, 0)]
    patterns = [(Mesh(perm, frozenset()), 0) for perm in basis]
    for mesh, times in question.conditions:
        patterns.append((mesh, 0 if times == 0 else len(accounts)))
        if times is None:
            accounts.append(Account(SOME, 1))
        elif times >= MOST_TIMES:
            raise TooLarge(_TOO_MANY)
        elif times:
            accounts.append(Account(EXACTLY, times))
    most = question.up_to
    for statistic in question.statistics:
        is_bounded = isinstance(statistic, Mesh) and most < MOST_TIMES
        if isinstance(statistic, Mesh):
            patterns.append((statistic, len(accounts)))
        accounts.append(Account(AT_MOST, int(most)) if is_bounded else Account(ANY, 0))
    return accounts, patterns


class RestWords(Source):
    """A state is one of another source, with a multiset of rests. The words avoid ``basis`` too."""

    def __init__(self, source: Source, basis: Sequence[Perm], question: Question) -> None:
        self._source, self.direction, self.meter = source, source.direction, source.meter
        accounts, patterns = _accounts(basis, question)
        turned = [image(mesh, DIRECTIONS[self.direction]) for mesh, _ in patterns]
        self._table = RestTable(turned, self.meter)
        starts = [Start(a, ends_needed(mesh)) for mesh, (_, a) in zip(turned, patterns)]
        self._stepper = KERNEL.Stepper(self._table, accounts, starts)
        self._statistics = slice(len(accounts) - len(question.statistics), None)
        self._layer = self._stepper.first_layer()
        # For each state of the layer: that of the other source, and the number of its multiset.
        self._pairs = np.zeros(1, np.int64)

    def moves(self, states: Array, remaining: int) -> Task[Moves]:
        later = KERNEL.Layer()
        lengths, letters, pairs, found = yield from self._moves(
            self._pairs[states], remaining, later
        )
        self.held = sum(costs.states_bytes(len(a), a.entries) for a in (self._layer, later))
        self.held += self._table.held
        self._layer, (self._pairs, targets) = later, distinct(pairs)
        return Moves(lengths, letters, targets, found)

    def _moves(self, pairs: Array, remaining: int, later: Any) -> Task[Moves]:
        """Here the targets are pairs too, whose multisets are put into ``later``."""
        outer, outer_of = distinct(pairs >> 32)
        given = yield from self._source.moves(outer, remaining)
        firsts, lengths = given.lengths.cumsum() - given.lengths, given.lengths[outer_of]
        self._table.remaining = remaining - 1
        yield self.meter.step(costs.handling_edges(0), costs.EDGE_BYTES * int(lengths.sum()))
        parts, at_once = [], 1 + costs.MOVES_AT_ONCE // max(1, int(lengths.max()))
        for first in range(0, len(pairs), at_once):
            sources, choices = spread(lengths[first : first + at_once])
            chosen = firsts[outer_of[first + sources]] + choices
            letters, before = given.letters[chosen], self._stepper.handled
            targets, found = self._stepper.step(
                self._layer, later, pairs[first + sources] & 0xFFFFFFFF, letters
            )
            if found.max(initial=0) >= MOST_TIMES:
                raise TooLarge(_TOO_MANY)
            is_move = targets >= 0
            parts.append(
                (
                    np.bincount(sources[is_move], minlength=min(at_once, len(pairs) - first)),
                    letters[is_move],
                    (given.targets[chosen] << 32 | targets)[is_move],
                    found[is_move, self._statistics],
                )
            )
            yield self.meter.step(costs.moving_rests(len(letters), self._stepper.handled - before))
        return Moves(*map(np.concatenate, zip(*parts)))

    def automaton(self) -> Task[Table]:
        """For a source whose states are the same in every layer. This need not end."""
        rows: list[dict[int, int]] = [{}, {}]
        numbers, slots = {0: START}, [1, 0]
        self.meter.stage, self.meter.states = "the automaton of the occurrences", rows
        fresh = [0]
        while fresh:
            moves = yield from self._moves(np.array(fresh), FOREVER, self._layer)
            sources = np.repeat([numbers[pair] for pair in fresh], moves.lengths).tolist()
            fresh = []
            for source, letter, pair in zip(
                sources, moves.letters.tolist(), moves.targets.tolist()
            ):
                if (after := slots[source] + gain_of(letter)) and pair not in numbers:
                    numbers[pair] = len(rows)
                    rows.append({})
                    slots.append(after)
                    fresh.append(pair)
                rows[source][letter] = numbers[pair] if after else FINAL
                self.meter.work += 1
                yield from self.meter.pause()
        return (yield from minimize(trim(Table(self.direction, rows, FINAL))))
