"""Exactly uniform words of an automaton, from floating-point upper bounds on their numbers."""

from __future__ import annotations

from functools import partial
from random import Random

import numpy as np

from ...._series.sampling.bounds import FLOOR, TABLE, ULP, Draw, choose, scaled, until_accepted
from ...._support.permutations.basics import Perm
from ...._support.permutations.batches import Array
from ...._support.work.limits import check_memory
from ...._support.work.scheduler import Step, Task
from ..words import decode
from .paths import Paths
from .table import START


def _automaton_table(paths: Paths, weight: float, reach: int) -> Task[Array]:
    transfer, widest = paths.transfer, max(map(len, paths.table.moves))
    table = np.zeros((reach + 1, len(transfer.starts)))
    table[0] = transfer.unit(float)
    for length in range(1, reach + 1):
        stage = f"the table for exact samples, size {length:,} of {reach:,}"
        yield Step(stage, 10 + transfer.entries // 100)
        row = transfer.times(table[length - 1]) * (weight * (1 + (widest + 4) * ULP))
        table[length] = np.maximum(row, FLOOR * (row > 0))
    return table.T


def automaton_sampler(paths: Paths, size: int) -> Task[Draw]:
    (direction, moves, _), transfer = paths.table, paths.transfer
    check_memory(9 * len(transfer.starts) * size, TABLE)
    weight, by_state = yield from scaled(partial(_automaton_table, paths), size)
    table, merged = memoryview(by_state.T), transfer.merged

    def attempt(rng: Random) -> Perm:
        state, word = START, []
        for left in reversed(range(size)):
            row = list(moves[state].items())
            options = [(weight, table[left, merged[target]]) for _, target in row]
            total = table[left + 1, merged[state]]
            letter, state = row[choose(rng, options.__iter__, len(row), total)]
            word.append(letter)
        return decode(word, direction)

    return until_accepted(attempt)
