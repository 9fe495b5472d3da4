"""The search with reversed rules, against brute force, merged states and its plain twins."""

import random
from collections import Counter
from itertools import combinations
from math import inf

import oracles
import pytest
from cases import REVERSED, random_bases, some, zero_based

from sage_simplefin import TooLarge
from sage_simplefin._routes.grids import board, plain
from sage_simplefin._routes.grids.reversed.counts import ReversedCounts
from sage_simplefin._routes.grids.reversed.forest import Forest, entry
from sage_simplefin._routes.grids.reversed.search import Search
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._support.work.scheduler import complete

compiled = pytest.mark.skipif(not board.is_compiled(), reason="nothing was compiled")
FORESTS = [Forest, *([board.COMPILED.Forest] if board.is_compiled() else [])]


def proof_of(basis, work=inf, its_board=None):
    return complete(Search(zero_based(basis), its_board).run(work, "none"))


def basis_of(text):
    return [oracles.perm(pattern) for pattern in text.split(", ")]


def unbounded(equations, nodes):
    """With no short cut: a finite number of terms is at most the number of nodes."""
    terms = [0] * nodes
    while True:
        before = list(terms)
        for equation in equations:
            for node, has_x, may_give in equation:
                others = [terms[n] + x for n, x, _ in equation if n != node]
                if may_give:
                    given = min(others, default=inf) - has_x
                    terms[node] = max(terms[node], given if given <= nodes else inf)
        if terms == before:
            return [node for node in range(nodes) if terms[node] == inf]


@pytest.mark.parametrize("kind", FORESTS)
def test_a_forest_knows_just_the_series_whose_terms_grow_for_ever(kind):
    rng, sizes = random.Random(1), set()
    for _ in range(150):
        forest, equations = kind(), []
        for _ in range(9):
            nodes = rng.sample(range(7), rng.choice((1, *[2] * 8, *[3] * 8)))
            equations.append([(n, rng.random() < 0.4, rng.random() < 0.7) for n in nodes])
            forest.add([entry(*each) for each in equations[-1]])
            known = [node for node in range(7) if forest.knows(node)]
            assert known == unbounded(equations, 7)
            sizes.add(len(known))
    assert sizes == set(range(8))


@compiled
@pytest.mark.parametrize("basis", some(["1342, 1423", "132, 4321", "321", "1243, 2143"], 4))
def test_the_compiled_search_is_the_plain_one(basis):
    found = [proof_of(basis_of(basis), inf, each()) for each in (board.Board, board.COMPILED.Board)]
    for proof in found:
        list(plain.check(zero_based(basis_of(basis)), proof))
    # The boards may list the factors of a term in different orders.
    assert len({tuple(plain.counts_by_reversed(proof, 12)) for proof in found}) == 1
    assert len({len(proof.types) for proof in found}) == 1


def members_by_marks(its, size):
    """By brute force, over the sets of cells that are not empty."""
    found = Counter([0] * (size == 0))
    forbidden = [
        (tuple(v + 1 for _, v in pattern), "".join(chr(cell) for cell, _ in pattern))
        for pattern in its.grid.forbidden
    ]
    for count in range(1, size + 1):
        for cells in combinations(range(len(its.grid.cells)), count):
            lettered = {chr(cell): its.grid.cells[cell] for cell in cells}
            for _, letters in oracles.gridded_members(lettered, forbidden, size):
                found[sum(ord(letter) in its.marked for letter in letters)] += 1
    return found


@pytest.mark.parametrize(
    "basis, size", [("1342, 1423", 4), pytest.param("1342", 3, marks=compiled)]
)
def test_every_type_has_the_members_that_the_rules_count(basis, size):
    proof, base = proof_of(basis_of(basis)), 10**9
    solver = plain.Solver(proof, base)
    list(solver.run(size + 3))
    for number, its in enumerate(proof.types):
        marks = members_by_marks(its, size)
        assert solver.at_base[number,][size] == sum(n * base**k for k, n in marks.items())
        assert solver.at_one[number,][size] == sum(marks.values())


@compiled
@pytest.mark.parametrize(
    "seed, count", [(0, 8), pytest.param(1, 150, marks=pytest.mark.exhaustive)]
)
def test_random_systems_count_as_merged_states_do(seed, count):
    proved = 0
    for basis in random_bases(seed, count, lambda av: True, (3, 4, 4, 4), 5):
        try:
            proof = proof_of(basis, 100_000)
        except TooLarge:
            continue
        list(plain.check(zero_based(basis), proof))
        swept = complete(sweep(zero_based(basis), "bottom", 11, False))
        assert plain.counts_by_reversed(proof, 11) == swept.counts
        proved += 1
    assert proved >= count // 2


@compiled
@pytest.mark.parametrize("basis", some(oracles.symmetric_bases(basis_of("1342, 1423")), 3))
def test_every_symmetry(basis):
    (case,) = [case for case in REVERSED if case["basis"] == ["1342", "1423"]]
    proof = proof_of(basis)
    list(plain.check(zero_based(basis), proof))
    assert ReversedCounts(proof).series(0, 40)[1:] == case["counts"][1:]


def test_a_base_that_is_too_small_is_noticed(monkeypatch):
    proof = proof_of(basis_of("1342, 1423"))
    with pytest.raises(OverflowError):
        list(plain.Solver(proof, 2**20).run(14))
    monkeypatch.setattr(ReversedCounts, "_bits_per_point", lambda self: 0)
    assert ReversedCounts(proof).series(0, 30)[1:] == plain.counts_by_reversed(proof, 30)[1:]


def test_no_rule_can_be_dropped():
    proof = proof_of(basis_of("1342, 1423"))
    assert {rule.gives for rule in proof.rules} <= plain.needed_rules(proof).keys()
