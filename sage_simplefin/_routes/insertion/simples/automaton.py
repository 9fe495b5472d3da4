"""The automaton of the simple permutations of a class, if their slots are bounded.

Beside the state of the class it keeps the blocks that are still growing: the values from
some value on, if no earlier one lies between them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count

from ...._support.permutations.basics import Perm
from ...._support.work.meter import Meter
from ...._support.work.scheduler import Computation, Step, Task, favour, with_outlook
from .. import costs
from ..regular.automaton import FINAL, Explorer
from ..regular.table import START, Table, leading_to_the_end, minimize, trim
from ..states.states import distinct_directions
from ..words import gain_of, keeps_left, keeps_right, slot_of

# The simples of size 4 have this many slots at most, and every other contains one of them.
_LEAST_WIDTH = 2


# The range of the slots inside a block, and whether a slot touches it on the left and the right.
# A plain tuple, for speed.
_Block = tuple[int, int, int, int]
# From the outside in. The first holds all the values so far.
_Blocks = tuple[_Block, ...]
# With the size so far, up to 3.
_Tag = tuple[_Blocks, int]


def _grow(blocks: _Blocks, letter: int, is_last: bool) -> _Blocks | None:
    """Return the blocks after a letter, or ``None`` if one has become a proper interval."""
    slot, left, right = slot_of(letter), keeps_left(letter), keeps_right(letter)
    gain = gain_of(letter)
    grown: list[_Block] = []
    for start, stop, on_left, on_right in blocks:
        if start <= slot < stop:
            block = start, stop + gain, on_left, on_right
        elif on_left and slot == start - 1:
            block = slot + left, stop + gain, left, on_right
        elif on_right and slot == stop:
            block = start, slot + left, on_left, right
        else:
            break
        if block[0] == block[1] and (grown or not is_last):
            return None
        grown.append(block)
    grown.append((slot + left, slot + left, left, right))
    (_, last, _, on_right), inner = grown[0], grown[1:]
    if inner and not is_last:
        # A block that touches every slot takes all the values to come, and ends as an interval.
        start, stop, left, right = inner[0]
        if start == left and stop + right == last + on_right:
            return None
    # Of two blocks around the same slots, the inner one can only close when the outer does.
    distinct = [block for block, outer in zip(inner[1:], inner) if block[:2] != outer[:2]]
    return (*grown[:2], *distinct)


class _WithBlocks:
    """The states of a class, each with its blocks and with the size so far, up to 4."""

    def __init__(self, final: int, expand: Callable[[int], Task[dict[int, int]]] | None) -> None:
        """``expand`` finds the moves of a state of the class, if they are not all known."""
        self._final, self._expand = final, expand
        self.rows: list[dict[int, int]] = [{}, {}]
        # By the number of slots: those still to be followed, and the numbers of all.
        self._waiting: dict[int, list[tuple[int, int, _Tag]]] = defaultdict(list)
        self._waiting[1].append((START, START, ((), 0)))
        self.by_slots: dict[int, list[int]] = defaultdict(list)
        self._numbers: dict[tuple[int, int], int] = {}
        self._tags: dict[_Tag, int] = {}
        self._grown: dict[_Tag, dict[int, tuple[int, _Tag] | None]] = {}
        self._meter = Meter("the simples")
        self._meter.states = self.rows

    def follow(self, moves: list[dict[int, int] | None], width: float) -> Task[None]:
        """Find the moves of all the states that no more than ``width`` slots lead to."""
        waiting = self._waiting
        while slots := min((k for k, due in waiting.items() if due and k <= width), default=0):
            batch, waiting[slots] = waiting[slots], []
            self._meter.stage = f"the simples with {slots} slots"
            for number, state, tag in batch:
                row = moves[state]
                if row is None:
                    assert self._expand
                    row = yield from self._expand(state)
                self._add_moves(self.rows[number], slots, row, tag)
                self.by_slots[slots].append(number)
                self._meter.work += len(row)
                yield from self._meter.pause()

    def _add_moves(self, row: dict[int, int], slots: int, moves: dict[int, int], tag: _Tag) -> None:
        """Keep those ``moves`` of a state of the class that make no proper interval."""
        (blocks, size), rows, tags_after = tag, self.rows, self._grown.setdefault(tag, {})
        for letter, target in moves.items():
            if target == self._final:
                if size >= 3 and _grow(blocks, letter, True) is not None:
                    row[letter] = FINAL
                continue
            if letter not in tags_after:
                tags_after[letter] = self._next(tag, letter)
            if after := tags_after[letter]:
                row[letter] = self._numbers.setdefault((target, after[0]), len(rows))
                if row[letter] == len(rows):
                    self._waiting[slots + gain_of(letter)].append((len(rows), target, after[1]))
                    rows.append({})

    def _next(self, tag: _Tag, letter: int) -> tuple[int, _Tag] | None:
        """Return the tag after a letter, with its number."""
        self._meter.work += costs.GROWING_BLOCKS
        blocks = _grow(tag[0], letter, False)
        if blocks is None:
            return None
        more = blocks, min(3, tag[1] + 1)
        return self._tags.setdefault(more, len(self._tags)), more


def simples_automaton(table: Table) -> Task[Table]:
    """Return the minimal automaton of the members of size 4 or more with no proper interval."""
    product = _WithBlocks(table.final, None)
    yield from product.follow(list(table.moves), float("inf"))
    return (yield from minimize(trim(Table(table.direction, product.rows, FINAL))))


def narrow_simples(patterns: Sequence[Perm], directions: Sequence[str]) -> Task[Table]:
    """Return that automaton for any class, in whichever direction bounds the slots of the simples.

    If none does, this does not end.
    """
    rivals = [partial(_narrow, patterns, d) for d in distinct_directions(patterns, directions)]
    return (yield from minimize((yield from favour(list(map(Computation, rivals))))))


def _narrow(patterns: Sequence[Perm], direction: str) -> Task[Table]:
    explorer = yield from Explorer.of(patterns, direction)
    product = _WithBlocks(FINAL, explorer.expand)
    table, outlook, before = Table(direction, product.rows, FINAL), 1.0, (1, 1)
    for width in count(_LEAST_WIDTH):
        yield from with_outlook(product.follow(explorer.rows, width), outlook)
        yield Step("", len(product.rows), outlook)
        useful = leading_to_the_end(table)
        # The widths of the simples have no gap.
        if width > _LEAST_WIDTH and useful.isdisjoint(product.by_slots[width]):
            return trim(table)
        outlook = costs.simples_outlook(len(product.rows) / before[0], len(useful) / before[1])
        before = len(product.rows), len(useful)
    raise AssertionError


def longest_word(table: Table) -> int | None:
    """Return the length of the longest word: 0 without words, and ``None`` with a cycle."""
    waiting = [0] * len(table.moves)
    for row in table.moves:
        for target in row.values():
            waiting[target] += 1
    depths = [0] * len(table.moves)
    queue = [state for state, count in enumerate(waiting) if not count]
    for state in queue:
        for target in table.moves[state].values():
            depths[target] = max(depths[target], depths[state] + 1)
            waiting[target] -= 1
            if not waiting[target]:
                queue.append(target)
    return depths[table.final] if len(queue) == len(table.moves) else None
