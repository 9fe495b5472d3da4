"""A table of states in NumPy alone, as shards that are sorted by hash."""

from __future__ import annotations

from threading import Lock

import numpy as np

from ....._support.permutations.batches import Array
from .circuits import WORD_BITS, Circuit
from .limbs import add_runs

# Rows are moved so many at a time that their next states take about this many words.
_WORDS_AT_ONCE = 1 << 19
# A shard merges what it has been sent once that is this share of what it holds.
_WAITING_SHARE = 0.5
_ONES = ~np.uint64(0)


def _transposed(squares: Array) -> Array:
    """In each square of 64 rows, exchange bit i of row j with bit j of row i, in place."""
    step, mask = WORD_BITS // 2, _ONES >> np.uint64(WORD_BITS // 2)
    while step:
        pairs, shift = squares.reshape(-1, 2, step * squares.shape[1]), np.uint64(step)
        moved = (pairs[:, 0] >> shift ^ pairs[:, 1]) & mask
        pairs[:, 1] ^= moved
        pairs[:, 0] ^= moved << shift
        step //= 2
        mask ^= mask << np.uint64(step)
    return squares


def _run_gates(planes: Array, circuit: Circuit) -> Array:
    sizes = np.diff(circuit.starts)
    results = np.zeros((len(sizes), planes.shape[1]), np.uint64)
    for wire in range(sizes.max()):
        gates = np.flatnonzero(sizes > wire)
        results[gates] |= planes[circuit.inputs[circuit.starts[gates] + wire]]
    return results


def next_states(rows: Array, circuit: Circuit) -> tuple[Array, Array, Array]:
    """Return the row, the place of the letter and the next state of each move that may go on."""
    words, letters, width = circuit.source_words, len(circuit.letters), -(-len(rows) // WORD_BITS)
    # A plane has one bit of every row. Bit i of its word q is from the row i * width + q.
    padded = np.zeros((words, WORD_BITS * width), np.uint64)
    padded[:, : len(rows)] = rows[:, :words].T
    planes = np.vstack([_transposed(padded.reshape(-1, width)), np.full(width, _ONES)])
    ends = [0, *circuit.trap_ends.tolist()]
    traps, moves = np.split(_run_gates(planes, circuit), ends[-1:])
    moves = moves.reshape(letters, -1, width)
    dead = moves[:, 0]
    if len(traps):
        dead = dead | np.bitwise_or.reduce(np.bitwise_and.reduceat(traps, ends[:-1]))
    bits = ~dead[:, None] >> np.arange(WORD_BITS, dtype=np.uint64)[:, None] & np.uint64(1)
    letter, row = np.nonzero(bits.reshape(letters, -1)[:, : len(rows)])
    states = _transposed(moves[:, 1:].reshape(-1, width)).reshape(letters, -1, WORD_BITS * width)
    return row, letter, states[letter, :, row]


class _Shard:
    def __init__(self, stride: int) -> None:
        self.lock = Lock()
        self.hashes, self.rows = np.zeros(0, np.uint64), np.zeros((0, stride), np.uint64)
        self.waiting: list[tuple[Array, Array]] = []


class Table:
    """Distinct states, each in a row: its ``words``, and then the ``limbs`` of its ways.

    Threads may ``absorb`` side by side, and the order of the rows then depends on chance. The sum
    of the ways must fit. Only the bits of ``hash_mask`` are hashed to, so that tests can collide.
    """

    def __init__(self, words: int, limbs: int, shards: int, hash_mask: int) -> None:
        self.words, self.limbs, self._hash_mask = words, limbs, np.uint64(hash_mask)
        self._shards = [_Shard(words + limbs) for _ in range(shards)]
        self._factors = np.random.default_rng(0).integers(_ONES, size=words, dtype=np.uint64)
        self._factors |= np.uint64(1)

    def __len__(self) -> int:
        """Until the table is closed, this may be too few."""
        return sum(len(shard.rows) for shard in self._shards)

    def add(self, rows: Array) -> None:
        hashes, rows = self._merged(self._hash(rows), rows)
        cuts = np.searchsorted(self._shard_of(hashes), range(1, len(self._shards)))
        for shard, *parts in zip(self._shards, np.split(hashes, cuts), np.split(rows, cuts)):
            with shard.lock:
                shard.waiting.append((parts[0].copy(), parts[1].copy()))
                if sum(len(part) for part, _ in shard.waiting) > _WAITING_SHARE * len(shard.rows):
                    self._settle(shard)

    def absorb(self, rows: Array, circuit: Circuit) -> None:
        """Add the ways of some rows to each of their next states."""
        for part in self._parts(rows, circuit):
            row, _, states = next_states(part, circuit)
            ways = part[row, circuit.source_words :]
            zeros = np.zeros((len(row), self.limbs - ways.shape[1]), np.uint64)
            self.add(np.hstack([states, ways, zeros]))

    def close(self) -> None:
        """Finish what has been added. The methods below need that."""
        for shard in self._shards:
            self._settle(shard)

    def forget_index(self) -> None:
        """Keep only what ``pieces`` needs."""
        for shard in self._shards:
            shard.hashes = shard.hashes[:0].copy()

    def pieces(self) -> list[Array]:
        """Return the rows, in the order of their numbers."""
        return [shard.rows for shard in self._shards if len(shard.rows)]

    def find(self, keys: Array) -> Array:
        """Return the number of each state, or -1."""
        hashes, numbers, first = self._hash(keys), np.full(len(keys), -1), 0
        homes = self._shard_of(hashes)
        for home, shard in enumerate(self._shards):
            sought = np.flatnonzero(homes == home)
            places = shard.hashes.searchsorted(hashes[sought]) if len(sought) else sought
            while len(sought):
                same = places < len(shard.hashes)
                same[same] = shard.hashes[places[same]] == hashes[sought[same]]
                sought, places = sought[same], places[same]
                equal = (shard.rows[places, : self.words] == keys[sought]).all(axis=1)
                numbers[sought[equal]] = first + places[equal]
                sought, places = sought[~equal], places[~equal] + 1
            first += len(shard.rows)
        return numbers

    def targets(self, rows: Array, circuit: Circuit) -> Array:
        """Return for each of some rows, and each letter, the number of the next state, or -1."""
        found = np.full((len(rows), len(circuit.letters)), -1)
        for part, numbers in zip(self._parts(rows, circuit), self._parts(found, circuit)):
            row, letter, states = next_states(part, circuit)
            numbers[row, letter] = self.find(states)
        return found

    def _parts(self, rows: Array, circuit: Circuit) -> list[Array]:
        size = max(WORD_BITS, _WORDS_AT_ONCE // (len(circuit.letters) * self.words))
        return [rows[start : start + size] for start in range(0, len(rows), size)]

    def _hash(self, rows: Array) -> Array:
        keys = rows[:, : self.words]
        return (keys ^ keys >> np.uint64(31)).dot(self._factors) & self._hash_mask

    def _shard_of(self, hashes: Array) -> Array:
        return ((hashes >> np.uint64(48)).astype(np.int64) * len(self._shards)) >> 16

    def _settle(self, shard: _Shard) -> None:
        if shard.waiting:
            hashes, rows = map(np.concatenate, zip((shard.hashes, shard.rows), *shard.waiting))
            (shard.hashes, shard.rows), shard.waiting = self._merged(hashes, rows), []

    def _merged(self, hashes: Array, rows: Array) -> tuple[Array, Array]:
        """Sort some rows by hash, and add up the ways of equal states."""
        if not len(rows):
            return hashes, rows
        order = hashes.argsort()
        hashes, rows = hashes[order], rows.take(order, axis=0)
        differs = self._differs(rows)
        if (differs & (hashes[1:] == hashes[:-1])).any():
            # Different states share a hash, so equal ones need not stand together yet.
            rows = rows[np.lexsort([*rows.T[: self.words], hashes])]
            differs = self._differs(rows)
        firsts = np.flatnonzero(np.append(True, differs))
        merged = rows.take(firsts, axis=0)
        merged[:, self.words :] = add_runs(rows[:, self.words :], firsts)
        return hashes[firsts], merged

    def _differs(self, rows: Array) -> Array:
        differs = np.zeros(len(rows) - 1, bool)
        for column in rows.T[: self.words]:
            differs |= column[1:] != column[:-1]
        return differs
