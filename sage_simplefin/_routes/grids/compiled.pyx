# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# distutils: language = c++
"""The ``Board`` of ``board.py``, and the ``Forest`` and the ``Web`` of ``reversed``.

Those describe the methods. The work is done in ``moves.hpp`` and ``web.hpp``.
"""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from . import costs
from . import plain


cdef extern from "moves.hpp" namespace "grids" nogil:
    const int NO_CELL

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
        int place(int, int, int, uint32_t, bint, int, uint64_t) except +
        int fuse(int, int, int, int, bint, uint64_t) except +


cdef extern from "web.hpp" namespace "grids" nogil:
    cdef cppclass Terms "grids::Forest":
        uint64_t work
        vector[vector[int]] equations
        vector[int] reasons
        void add(const vector[int]&) except +
        bint knows(int)
        bint knows_all(const vector[int]&)

    cdef cppclass Nodes "grids::Web":
        Terms forest
        vector[pair[int, int]] states, sources
        int state(const Moves&, int, uint32_t, int) except +
        vector[int] factors_of(int) except +
        int pop()
        int record(const vector[Term]&) except +
        void add(const Moves&, int, int, int, uint32_t, bint) except +


cdef object _place(Place& place):
    return plain.Place(place.origin, place.column, place.row)


cdef tuple _pattern(Pattern& pattern):
    return tuple([(pattern.cell(k), pattern.value(k)) for k in range(pattern.size)])


cdef uint32_t _bits(cells):
    cdef uint32_t bits = 0
    cdef int cell
    for cell in cells:
        bits |= 1 << cell
    return bits


cdef class Board:
    cdef Moves moves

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
        cdef bint is_loose = isinstance(move, plain.LooseMove)
        if move.name == plain.FUSE:
            first, second = move.cells
            axis = plain.are_beside(plain.Grid(self.cells(number), ()), first, second)
            return self.moves.fuse(number, first, second, axis, is_loose, allowed)
        axis, empty = plain.SIDES[move.name]
        return self.moves.place(number, axis, empty, _bits(move.cells), is_loose, widest, allowed)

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
            point = _place(self.moves.terms[t].point)
            terms.append((None if point.origin == NO_CELL else point, factors))
        return terms


cdef class Forest:
    cdef Terms forest

    @property
    def work(self):
        return self.forest.work / <double>costs.STEPS_PER_UNIT

    def add(self, equation):
        self.forest.add(equation)

    def knows(self, int node):
        return self.forest.knows(node)

    def knows_all(self, equation):
        return self.forest.knows_all(equation)

    def reason(self, size_t node):
        return self.forest.reasons.at(node)


cdef class Web:
    cdef Nodes nodes
    cdef Board board

    def __init__(self, Board board, int number):
        self.board = board
        self.nodes.state(board.moves, number, 0, 0)

    @property
    def work(self):
        return self.nodes.forest.work / <double>costs.STEPS_PER_UNIT

    def __len__(self):
        return self.nodes.states.size()

    def is_proof(self):
        return self.nodes.forest.knows(0)

    def pop(self):
        cdef int node = self.nodes.pop()
        return None if node < 0 else node

    def state(self, size_t node):
        return self.nodes.states.at(node)

    def factors(self, int node):
        return self.nodes.factors_of(node)

    def record(self):
        return self.nodes.record(self.board.moves.terms)

    def add(self, int node, int index, int made, inherited, bint is_fusion):
        self.nodes.add(self.board.moves, node, index, made, _bits(inherited), is_fusion)

    def solved(self):
        cdef Terms* forest = &self.nodes.forest
        cdef size_t k
        found = []
        for k in range(forest.equations.size()):
            if forest.knows_all(forest.equations[k]):
                found.append((forest.equations[k], self.nodes.sources[k]))
        return found
