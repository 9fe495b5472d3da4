# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
# distutils: language = c++
"""The ``Layer`` and the ``Stepper`` of ``multisets.py``, which describes them."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    AT_MOST, EXACTLY, ANY, SOME
    MOST_TIMES = 1 << 30

# A state is its slots, its open ends, its rooms, and then a word for each rest, in order. The high
# half of that is its cell, rest * accounts + account, and the low half is its multiplicity.
ctypedef vector[uint64_t] Words


cdef class Layer:
    cdef Words words
    cdef vector[size_t] starts
    # An open hash table: the high half of a hash, and the number of a state plus 1.
    cdef Words index
    cdef readonly int64_t entries

    def __cinit__(self):
        self.starts.push_back(0)
        self.index.resize(64)

    def __len__(self):
        return self.starts.size() - 1

    cdef int64_t number(self, Words& state, size_t header) except -1:
        cdef uint64_t mixed = 0, word
        for word in state:
            mixed = (mixed ^ word) * 0x9E3779B97F4A7C15ULL
            mixed ^= mixed >> 29
        mixed = mixed * 0x9E3779B97F4A7C15ULL >> 32
        cdef size_t mask = self.index.size() - 1, at = mixed & mask, other
        while self.index[at]:
            other = (self.index[at] & 0xFFFFFFFFULL) - 1
            if (
                self.index[at] >> 32 == mixed
                and self.starts[other + 1] - self.starts[other] == state.size()
                and not memcmp(&self.words[self.starts[other]], state.data(), 8 * state.size())
            ):
                return other
            at = (at + 1) & mask
        self.index[at] = mixed << 32 | self.starts.size()
        self.words.insert(self.words.end(), state.begin(), state.end())
        self.starts.push_back(self.words.size())
        self.entries += state.size() - header
        if 2 * self.starts.size() > self.index.size():
            self.grow()
        return self.starts.size() - 2

    cdef int grow(self) except -1:
        cdef Words old
        old.swap(self.index)
        self.index.resize(2 * old.size())
        cdef size_t mask = self.index.size() - 1, at
        cdef uint64_t word
        for word in old:
            if word:
                at = word >> 32 & mask
                while self.index[at]:
                    at = (at + 1) & mask
                self.index[at] = word
        return 0


cdef class Stepper:
    cdef object table
    cdef readonly int64_t handled
    cdef int accounts
    cdef vector[int] kinds, start_accounts, start_ends, excesses
    cdef vector[char] are_sure, is_forbidden
    cdef vector[int64_t] first_rooms, rooms, sure
    cdef vector[vector[pair[int, int]]] implied
    # The lists that the table has given, each after its length. Place 0 stands for none yet.
    cdef vector[int] lists
    # Their places: by rest and letter, and by slots and then letter and pattern.
    cdef vector[vector[size_t]] after, begun
    # The multiplicity in each cell during a move, and the cells in use.
    cdef vector[int64_t] times
    cdef vector[size_t] used
    cdef vector[int] forbidden
    cdef Words others, state

    def __init__(self, table, accounts, starts):
        self.table, self.accounts = table, len(accounts)
        self.kinds = [kind for kind, _ in accounts]
        self.first_rooms = [room for _, room in accounts]
        self.start_accounts = [account for account, _ in starts]
        self.start_ends = [ends for _, ends in starts]
        self.rooms.resize(self.accounts)
        self.sure.resize(self.accounts)
        self.lists.push_back(0)
        self.store([])

    def first_layer(self):
        cdef Layer layer = Layer()
        cdef int ends = 0, each
        for each in self.start_ends:
            ends |= each
        self.state = [1, ends] + list(self.first_rooms)
        layer.number(self.state, self.state.size())
        return layer

    def step(self, Layer layer, Layer later, const int64_t[:] states, const int64_t[:] letters):
        targets = np.full(len(states), -1, np.int64)
        found = np.zeros((len(states), self.accounts), np.int64)
        cdef int64_t[::1] target = targets
        cdef int64_t[:, ::1] got = found
        cdef int remaining = self.table.remaining, account
        cdef size_t cell
        cdef Py_ssize_t move
        for move in range(states.shape[0]):
            if self.move(layer, states[move], letters[move], remaining):
                target[move] = later.number(self.state, 2 + self.accounts)
                for account in range(self.accounts):
                    got[move, account] = self.times[account]
            for cell in self.used:
                self.times[cell] = 0
            self.used.clear()
        return targets, found

    cdef size_t store(self, list numbers) except 0:
        """Keep a list of rests, and learn what the table has found since the last."""
        cdef size_t place = self.lists.size(), count = len(self.table.excesses)
        cdef int host, other, more
        self.lists.push_back(len(numbers))
        for other in numbers:
            self.lists.push_back(other)
        if self.excesses.size() == count:
            return place
        while self.excesses.size() < count:
            self.are_sure.push_back(self.table.are_sure[self.excesses.size()])
            self.excesses.push_back(self.table.excesses[self.excesses.size()])
        self.implied.resize(count)
        self.after.resize(count)
        self.is_forbidden.resize(count)
        self.times.resize(count * self.accounts)
        for host, other, more in self.table.implications:
            self.implied[host].push_back(pair[int, int](other, more))
        self.table.implications.clear()
        return place

    cdef inline int add(self, size_t place, int account, int64_t times, int spare) except -1:
        cdef size_t cell, at
        self.handled += self.lists[place]
        for at in range(place + 1, place + 1 + self.lists[place]):
            if self.excesses[self.lists[at]] <= spare:
                cell = <size_t>self.lists[at] * self.accounts + account
                if not self.times[cell]:
                    self.used.push_back(cell)
                self.times[cell] += times
        return 0

    cdef int moved(self, const uint64_t* old, size_t length, int letter, int spare) except -1:
        cdef size_t slots = old[0], patterns = self.start_ends.size(), at, place, pattern
        cdef unsigned cell, rest, account
        for at in range(2 + self.accounts, length):
            cell = old[at] >> 32
            rest, account = cell // <unsigned>self.accounts, cell % <unsigned>self.accounts
            if self.after[rest].empty():
                self.after[rest].resize(4 * slots)
            if not self.after[rest][letter]:
                place = self.store(self.table.after(rest, letter))
                self.after[rest][letter] = place
            self.add(self.after[rest][letter], account, old[at] & 0xFFFFFFFFULL, spare)
        if self.begun.size() <= slots:
            self.begun.resize(slots + 1)
        if self.begun[slots].empty():
            self.begun[slots].resize(4 * slots * patterns)
        for pattern in range(patterns):
            account, at = self.start_accounts[pattern], letter * patterns + pattern
            if self.kinds[account] == SOME and not old[2 + account]:
                continue
            if self.start_ends[pattern] & ~old[1]:
                continue
            if not self.begun[slots][at]:
                place = self.store(self.table.begun(pattern, slots, letter))
                self.begun[slots][at] = place
            self.add(self.begun[slots][at], account, 1, spare)
        return 0

    cdef int move(self, Layer layer, size_t number, int letter, int remaining) except -1:
        """Tell whether there is a next state, and leave it in ``state``."""
        cdef const uint64_t* old = &layer.words[layer.starts[number]]
        # As in words.py.
        cdef int slot = letter >> 2, left = letter & 1, right = letter >> 1 & 1
        cdef int slots = <int>old[0] + left + right - 1, account, kind
        cdef unsigned cell, accounts = self.accounts
        if remaining < slots:
            return 0
        self.moved(old, layer.starts[number + 1] - layer.starts[number], letter, remaining - slots)
        for account in range(self.accounts):
            self.rooms[account], self.sure[account] = old[2 + account], 0
        for cell in self.used:
            if self.are_sure[cell // accounts]:
                self.sure[cell % accounts] += self.times[cell]
        for account in range(self.accounts):
            kind = self.kinds[account]
            if kind == SOME:
                if self.times[account] or self.sure[account]:
                    self.rooms[account] = 0
            elif kind != ANY:
                self.rooms[account] -= self.times[account]
                if self.rooms[account] < self.sure[account]:
                    return 0
            if not slots and (kind == EXACTLY or kind == SOME) and self.rooms[account]:
                return 0
        cdef int closed = (not slot and not left) | (slot == <int>old[0] - 1 and not right) << 1
        self.state.clear()
        self.state.push_back(slots)
        self.state.push_back(old[1] & ~closed)
        for account in range(self.accounts):
            self.state.push_back(self.rooms[account])
        self.reduce()
        return 1

    cdef int reduce(self) except -1:
        cdef unsigned cell, account, accounts = self.accounts
        cdef int rest, kind
        cdef int64_t total
        cdef uint64_t word
        cdef bint is_needless
        cdef pair[int, int] other
        self.forbidden.clear()
        self.others.clear()
        for cell in self.used:
            rest, account = cell // accounts, cell % accounts
            if not rest:
                continue
            kind = self.kinds[account]
            if kind == SOME:
                is_needless = not self.rooms[account]
                for other in self.implied[rest]:
                    if other.first != rest and self.times[other.first * accounts + account]:
                        is_needless = True
                if not is_needless:
                    self.others.push_back(<uint64_t>cell << 32 | 1)
                continue
            total = 0
            if account and kind != ANY:
                for other in self.implied[rest]:
                    total += other.second * self.times[other.first * accounts + account]
            if account and (kind == ANY or total <= self.rooms[account] - self.sure[account]):
                self.others.push_back(<uint64_t>cell << 32 | min(self.times[cell], MOST_TIMES))
            elif not self.is_forbidden[rest]:
                self.is_forbidden[rest] = True
                self.forbidden.push_back(rest)
        for word in self.others:
            rest = <unsigned>(word >> 32) // accounts
            if not self.is_forbidden[rest] and self.is_least(rest):
                self.state.push_back(word)
        for rest in self.forbidden:
            if self.is_least(rest):
                self.state.push_back(<uint64_t>rest * accounts << 32 | 1)
        for rest in self.forbidden:
            self.is_forbidden[rest] = False
        sort(self.state.begin() + 2 + accounts, self.state.end())
        return 0

    cdef inline bint is_least(self, int rest) noexcept:
        cdef pair[int, int] other
        for other in self.implied[rest]:
            if self.is_forbidden[other.first] and other.first != rest:
                return False
        return True
