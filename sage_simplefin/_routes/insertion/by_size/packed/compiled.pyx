# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, infer_types=True, auto_pickle=False
"""The ``Table`` of ``portable.py``, which describes its methods, as open-addressed shards."""

from cpython.buffer cimport PyBuffer_FillInfo
from cpython.pythread cimport (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
    PyThread_type_lock,
)
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

import numpy as np


cdef extern from "lanes.h" nogil:
    enum:
        LANES
        PLANE_WORDS
    void transpose(uint64_t *squares, size_t count)
    void run_gates(const uint64_t *, const int32_t *, const int32_t *, size_t, uint64_t *)
    void *enlarge(void *memory, size_t size, size_t larger)
    void release(void *memory, size_t size)
    void prefetch "__builtin_prefetch"(const void *)
    int lowest_bit "__builtin_ctzll"(uint64_t)


cdef enum:
    # An entry of an index is 0, or one more than the number of a row, under some bits of its hash.
    NUMBER_BITS = 26
    NUMBER_MASK = (1 << NUMBER_BITS) - 1
    # Rows wait until their shard has this many. Then their cache misses overlap, and share a lock.
    BATCH = 128
    FIRST_ENTRIES = 1024


cdef struct Shard:
    PyThread_type_lock lock
    uint64_t *rows
    size_t count
    size_t room
    uint32_t *index
    size_t entries
    # The number of its first row in the whole table.
    size_t first
    # Threads must not share a cache line.
    char padding[64]


cdef inline uint64_t hash_of(const uint64_t *key, size_t words, size_t gap) noexcept nogil:
    """The words of the key are ``gap`` apart. The factors are odd, and otherwise arbitrary."""
    cdef uint64_t value = 0
    for word in range(words):
        value = (value ^ key[word * gap]) * 0x9E3779B97F4A7C15ULL
        value ^= value >> 32
    value *= 0xD6E8FEB86659FD93ULL
    return value ^ value >> 32


cdef inline uint32_t tag_of(uint64_t hashed) noexcept nogil:
    return <uint32_t>(hashed >> 32) << NUMBER_BITS


cdef inline bint are_equal(const uint64_t *a, const uint64_t *b, size_t words) noexcept nogil:
    cdef uint64_t difference = 0
    for word in range(words):
        difference |= a[word] ^ b[word]
    return not difference


cdef inline void add_number(uint64_t *total, const uint64_t *term, size_t limbs) noexcept nogil:
    cdef uint64_t carry = 0, part
    for limb in range(limbs):
        part = term[limb] + carry
        total[limb] += part
        carry = (part < carry) | (total[limb] < part)


cdef class Rows:
    """Lends the rows of a shard to NumPy, and keeps their table alive."""

    cdef object owner
    cdef void *start
    cdef size_t size

    def __getbuffer__(self, Py_buffer *view, int flags):
        PyBuffer_FillInfo(view, self, self.start, self.size, True, flags)


cdef class Table:
    cdef readonly size_t words, limbs
    cdef size_t stride, shard_count
    cdef uint64_t hash_mask
    cdef Shard *shards
    cdef bint is_full

    def __cinit__(self, size_t words, size_t limbs, size_t shards, uint64_t hash_mask):
        self.words, self.limbs, self.stride, self.hash_mask = words, limbs, words + limbs, hash_mask
        self.shards = <Shard *>calloc(shards, sizeof(Shard))
        if not self.shards:
            raise MemoryError
        for number in range(shards):
            self.shards[number].lock = PyThread_allocate_lock()
            if not self.shards[number].lock:
                raise MemoryError
            self.shard_count += 1

    def __dealloc__(self):
        for number in range(self.shard_count):
            PyThread_free_lock(self.shards[number].lock)
            release(self.shards[number].rows, 8 * self.stride * self.shards[number].room)
            release(self.shards[number].index, 4 * self.shards[number].entries)
        free(self.shards)

    def __len__(self):
        return sum([self.shards[number].count for number in range(self.shard_count)])

    def add(self, const uint64_t[:, ::1] rows):
        assert <size_t>rows.shape[1] == self.stride
        cdef Feeder feeder = Feeder(self, None)
        for row in range(rows.shape[0]):
            feeder.feed(&rows[row, 0], 1, &rows[row, self.words], self.limbs, 0)
        feeder.finish()

    def absorb(self, rows, circuit):
        Feeder(self, None).expand(rows, circuit)

    def close(self):
        cdef size_t first = 0
        for number in range(self.shard_count):
            self.shards[number].first = first
            first += self.shards[number].count

    def forget_index(self):
        for number in range(self.shard_count):
            release(self.shards[number].index, 4 * self.shards[number].entries)
            self.shards[number].index, self.shards[number].entries = NULL, 0

    def pieces(self):
        cdef Rows lent
        found = []
        for number in range(self.shard_count):
            if self.shards[number].count:
                lent = Rows()
                lent.owner, lent.start = self, self.shards[number].rows
                lent.size = 8 * self.stride * self.shards[number].count
                found.append(np.frombuffer(lent, np.uint64).reshape(-1, self.stride))
        return found

    def find(self, const uint64_t[:, ::1] keys):
        assert <size_t>keys.shape[1] == self.words
        cdef uint64_t hashed
        cdef int64_t[::1] numbers
        numbers = found = np.empty(keys.shape[0], np.int64)
        for row in range(keys.shape[0]):
            hashed = hash_of(&keys[row, 0], self.words, 1) & self.hash_mask
            numbers[row] = self.number_of(self.shards + self.shard_of(hashed), hashed, &keys[row, 0])
        return found

    def targets(self, rows, circuit):
        found = np.full((len(rows), len(circuit.letters)), -1, np.int64)
        Feeder(self, found.reshape(-1)).expand(rows, circuit)
        return found

    cdef inline size_t shard_of(self, uint64_t hashed) noexcept nogil:
        return (hashed >> 48) * self.shard_count >> 16

    cdef inline uint64_t *row_at(self, Shard *shard, uint32_t entry) noexcept nogil:
        return shard.rows + ((entry & NUMBER_MASK) - 1) * self.stride

    cdef inline uint32_t *entry_for(
        self, Shard *shard, uint64_t hashed, const uint64_t *key
    ) noexcept nogil:
        """Return the entry of a state, or the empty one where it belongs."""
        cdef size_t place = hashed & shard.entries - 1
        cdef uint32_t entry = shard.index[place]
        while entry:
            if (entry ^ tag_of(hashed)) <= NUMBER_MASK:
                if are_equal(self.row_at(shard, entry), key, self.words):
                    break
            place = place + 1 & shard.entries - 1
            entry = shard.index[place]
        return shard.index + place

    cdef inline int64_t number_of(
        self, Shard *shard, uint64_t hashed, const uint64_t *key
    ) noexcept nogil:
        cdef uint32_t entry = self.entry_for(shard, hashed, key)[0] if shard.entries else 0
        return <int64_t>(shard.first + (entry & NUMBER_MASK) - 1) if entry else -1

    cdef inline void insert(self, Shard *shard, uint64_t hashed, const uint64_t *row) noexcept nogil:
        cdef uint32_t *entry = self.entry_for(shard, hashed, row)
        cdef uint64_t *kept
        if entry[0]:
            add_number(self.row_at(shard, entry[0]) + self.words, row + self.words, self.limbs)
            return
        shard.count += 1
        entry[0] = tag_of(hashed) | shard.count
        kept = self.row_at(shard, entry[0])
        for word in range(self.stride):
            kept[word] = row[word]

    cdef bint make_room(self, Shard *shard) noexcept nogil:
        """Make sure that a batch fits. Pages that no row has touched take no memory."""
        cdef size_t needed = shard.count + BATCH, row_bytes = 8 * self.stride
        cdef size_t entries = max(2 * shard.entries, <size_t>FIRST_ENTRIES)
        cdef void *block
        if needed > NUMBER_MASK:
            return False
        if needed > shard.room:
            block = enlarge(shard.rows, row_bytes * shard.room, row_bytes * 2 * needed)
            if not block:
                return False
            shard.rows, shard.room = <uint64_t *>block, 2 * needed
        if 3 * needed > 2 * shard.entries:
            block = enlarge(NULL, 0, 4 * entries)
            if not block:
                return False
            release(shard.index, 4 * shard.entries)
            shard.index, shard.entries = <uint32_t *>block, entries
            self.reindex(shard)
        return True

    cdef void reindex(self, Shard *shard) noexcept nogil:
        cdef uint64_t hashes[BATCH]
        cdef size_t start = 0, row, count, place, mask = shard.entries - 1
        while start < shard.count:
            count = min(<size_t>BATCH, shard.count - start)
            for row in range(count):
                hashes[row] = hash_of(shard.rows + (start + row) * self.stride, self.words, 1)
                hashes[row] &= self.hash_mask
                prefetch(shard.index + (hashes[row] & mask))
            for row in range(count):
                place = hashes[row] & mask
                while shard.index[place]:
                    place = place + 1 & mask
                shard.index[place] = tag_of(hashes[row]) | (start + row + 1)
            start += count


cdef class Feeder:
    """Brings one thread's states to the shards of a table, a batch at a time.

    It adds them or, if it has ``numbers``, looks them up. A state that waits is its hash, its
    words, and then its ways or its place among those numbers.
    """

    cdef Table table
    cdef int64_t[::1] numbers
    cdef bint is_adding
    cdef size_t stride
    cdef uint64_t[::1] waiting, counts

    def __cinit__(self, Table table, numbers):
        self.table, self.numbers, self.is_adding = table, numbers, numbers is None
        self.stride = 1 + table.stride
        self.waiting = np.empty(table.shard_count * BATCH * self.stride, np.uint64)
        self.counts = np.zeros(table.shard_count, np.uint64)

    cdef inline void feed(
        self, const uint64_t *key, size_t gap, const uint64_t *ways, size_t limbs, size_t place
    ) noexcept nogil:
        """The words of the key are ``gap`` apart."""
        cdef size_t words = self.table.words
        cdef uint64_t hashed = hash_of(key, words, gap) & self.table.hash_mask
        cdef size_t shard = self.table.shard_of(hashed)
        cdef uint64_t *state = &self.waiting[(shard * BATCH + self.counts[shard]) * self.stride]
        state[0] = hashed
        for word in range(words):
            state[1 + word] = key[word * gap]
        if self.is_adding:
            for limb in range(self.table.limbs):
                state[1 + words + limb] = ways[limb] if limb < limbs else 0
        else:
            state[1 + words] = place
        self.counts[shard] += 1
        if self.counts[shard] == BATCH:
            self.deliver(shard)

    cdef void deliver(self, size_t number) noexcept nogil:
        cdef Shard *shard = self.table.shards + number
        cdef uint64_t *batch = &self.waiting[number * BATCH * self.stride]
        cdef uint64_t *state
        cdef size_t count = self.counts[number]
        self.counts[number] = 0
        if not self.is_adding:
            self.fetch(shard, batch, count)
            for row in range(count):
                state = batch + row * self.stride
                self.numbers[state[1 + self.table.words]] = self.table.number_of(
                    shard, state[0], state + 1
                )
            return
        PyThread_acquire_lock(shard.lock, WAIT_LOCK)
        if self.table.make_room(shard):
            self.fetch(shard, batch, count)
            for row in range(count):
                state = batch + row * self.stride
                self.table.insert(shard, state[0], state + 1)
        else:
            self.table.is_full = True
        PyThread_release_lock(shard.lock)

    cdef inline void fetch(self, Shard *shard, const uint64_t *batch, size_t count) noexcept nogil:
        """Ask the cache for the entries of a batch, and then for the rows that they name."""
        cdef uint32_t entry
        if not shard.entries:
            return
        for row in range(count):
            prefetch(shard.index + (batch[row * self.stride] & shard.entries - 1))
        for row in range(count):
            entry = shard.index[batch[row * self.stride] & shard.entries - 1]
            if entry:
                prefetch(self.table.row_at(shard, entry))
                prefetch(self.table.row_at(shard, entry) + self.table.stride - 1)

    cdef finish(self):
        with nogil:
            for shard in range(self.table.shard_count):
                if self.counts[shard]:
                    self.deliver(shard)
        if self.table.is_full:
            raise MemoryError

    cdef expand(self, const uint64_t[:, ::1] rows, circuit):
        """Feed the next states of some rows, a block of ``LANES`` rows at a time."""
        cdef size_t words = circuit.source_words, letters = len(circuit.letters)
        cdef size_t limbs = rows.shape[1] - words, total = rows.shape[0], bits = 64 * self.table.words
        assert circuit.target_words == self.table.words and <size_t>rows.shape[1] > words
        assert limbs <= self.table.limbs or not self.is_adding
        cdef const int32_t[::1] starts = circuit.starts, inputs = circuit.inputs
        cdef const int32_t[::1] trap_ends = circuit.trap_ends
        cdef size_t traps = trap_ends.shape[0], trap_gates = trap_ends[traps - 1] if traps else 0
        # The old states with one more plane that is always set, and the results of some gates.
        cdef uint64_t[::1] old = _planes(64 * words + 1), new = _planes(max(1 + bits, trap_gates))
        cdef uint64_t alive[PLANE_WORDS]
        cdef uint64_t lanes, trapped
        cdef size_t first = 0, count, row, word, lane, gate, part, trap, letter, first_gate
        old[LANES * words :] = ~(<uint64_t>0)
        with nogil:
            while first < total:
                # Lane i of word q of a plane is row 64 q + i of the block.
                count = min(<size_t>LANES, total - first)
                for part in range(<size_t>PLANE_WORDS):
                    alive[part] = 0
                for row in range(count):
                    alive[row // 64] |= (<uint64_t>1) << row % 64
                    for word in range(words):
                        old[word * LANES + row % 64 * PLANE_WORDS + row // 64] = rows[first + row, word]
                transpose(&old[0], words)

                run_gates(&old[0], &starts[0], &inputs[0], trap_gates, &new[0])
                for trap in range(traps):
                    first_gate = trap_ends[trap - 1] if trap else 0
                    for part in range(<size_t>PLANE_WORDS):
                        trapped = ~(<uint64_t>0)
                        for gate in range(first_gate, <size_t>trap_ends[trap]):
                            trapped &= new[gate * PLANE_WORDS + part]
                        alive[part] &= ~trapped

                for letter in range(letters):
                    gate = trap_gates + letter * (1 + bits)
                    run_gates(&old[0], &starts[gate], &inputs[0], 1 + bits, &new[0])
                    transpose(&new[PLANE_WORDS], self.table.words)
                    for part in range(<size_t>PLANE_WORDS):
                        lanes = alive[part] & ~new[part]
                        while lanes:
                            lane = lowest_bit(lanes)
                            lanes &= lanes - 1
                            row = first + 64 * part + lane
                            self.feed(
                                &new[(1 + lane) * PLANE_WORDS + part],
                                LANES,
                                &rows[row, words],
                                limbs,
                                row * letters + letter,
                            )
                first += count
        self.finish()


cdef _planes(size_t count):
    """Return zeroed words that begin a cache line."""
    words = np.zeros((count + 1) * PLANE_WORDS, np.uint64)
    start = -words.ctypes.data // 8 % PLANE_WORDS
    return words[start : start + count * PLANE_WORDS]
