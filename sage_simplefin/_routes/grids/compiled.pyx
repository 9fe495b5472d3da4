# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# distutils: language = c++
"""The ``Board`` of ``board.py``, which describes its methods, on the moves of ``moves.hpp``."""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from . import costs
from . import plain


cdef extern from "moves.hpp" namespace "grids" nogil:
    const int NEVER

    cdef cppclass Pattern:
        int size
        int cell(int)
        int value(int)
        void add(int, int)

    cdef cppclass Grid:
        vector[pair[int, int]] cells
        vector[Pattern] forbidden

    cdef struct Place:
        int origin, column, row

    cdef cppclass View:
        int symmetry
        vector[Place] places

    cdef cppclass Factor:
        int number
        vector[View] views

    cdef cppclass Term:
        Place point
        vector[Factor] factors

    cdef cppclass Moves "grids::Board":
        uint64_t work
        vector[Grid] grids
        vector[Term] terms
        int number(const Grid&) except +
        int place(int, int, int, uint32_t, int, uint64_t) except +
        int fuse(int, int, int, int, uint64_t) except +


cdef object _place(Place& place):
    return plain.Place(place.origin, place.column, place.row)


cdef tuple _pattern(Pattern& pattern):
    return tuple([(pattern.cell(k), pattern.value(k)) for k in range(pattern.size)])


cdef class Board:
    cdef Moves moves
    cdef bint is_fusion

    @property
    def work(self):
        return self.moves.work / <double>costs.STEPS_PER_UNIT

    def number(self, grid):
        cdef Grid made
        made.cells = grid.cells
        made.forbidden.resize(len(grid.forbidden))
        for k, pattern in enumerate(grid.forbidden):
            for cell, value in pattern:
                made.forbidden[k].add(cell, value)
        return self.moves.number(made)

    def cells(self, size_t number):
        return tuple(self.moves.grids.at(number).cells)

    def points(self, size_t number):
        cdef Grid* grid = &self.moves.grids.at(number)
        return sum([grid.forbidden[k].size for k in range(grid.forbidden.size())])

    def grid(self, size_t number):
        cdef Grid* grid = &self.moves.grids.at(number)
        patterns = [_pattern(grid.forbidden[k]) for k in range(grid.forbidden.size())]
        return plain.Grid(tuple(grid.cells), tuple(patterns))

    def make(self, int number, move, int widest):
        cdef uint64_t allowed = costs.MOST_STEPS_OF_A_MOVE
        self.is_fusion = move.name == plain.FUSE
        if self.is_fusion:
            first, second = move.cells
            axis = plain.are_beside(plain.Grid(self.cells(number), ()), first, second)
            self.moves.fuse(number, first, second, axis, allowed)
            return 0 if self.moves.terms.size() else NEVER
        axis, empty = plain.SIDES[move.name]
        among = sum([1 << cell for cell in move.cells])
        return self.moves.place(number, axis, empty, among, widest, allowed)

    def factors(self):
        cdef Factor* factor
        cdef View* view
        cdef size_t t, f, v, c
        cdef char origins[16]
        found = {}
        for t in range(self.moves.terms.size()):
            for f in range(self.moves.terms[t].factors.size()):
                factor, views = &self.moves.terms[t].factors[f], []
                for v in range(factor.views.size()):
                    view = &factor.views[v]
                    for c in range(view.places.size()):
                        origins[c] = view.places[c].origin
                    views.append(origins[: view.places.size()])
                found[factor.number, tuple(views)] = None
        return list(found)

    def terms(self):
        cdef Factor* factor
        cdef View* view
        terms = []
        for t in range(self.moves.terms.size()):
            factors = []
            for f in range(self.moves.terms[t].factors.size()):
                factor, views = &self.moves.terms[t].factors[f], []
                for v in range(factor.views.size()):
                    view = &factor.views[v]
                    places = [_place(view.places[c]) for c in range(view.places.size())]
                    views.append((plain.SYMMETRIES[view.symmetry], tuple(places)))
                factors.append((factor.number, views))
            terms.append((None if self.is_fusion else _place(self.moves.terms[t].point), factors))
        return terms
