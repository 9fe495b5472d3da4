"""The moves and the search, against brute force and against their plain twins."""

import random
from collections import Counter
from math import inf

import oracles
import pytest
from cases import GRIDS, name_of, random_bases, some, zero_based

from sage_simplefin import Av, NoRoute, OutOfTime, limits
from sage_simplefin._routes.grids import board, plain
from sage_simplefin._routes.grids import models as grid_models
from sage_simplefin._routes.grids.merging import merged
from sage_simplefin._routes.grids.options import moves_on
from sage_simplefin._routes.grids.rules import has_mark
from sage_simplefin._routes.grids.search import Search
from sage_simplefin._support.work.scheduler import complete

compiled = pytest.mark.skipif(not board.is_compiled(), reason="nothing was compiled")


@compiled
@pytest.mark.parametrize("kinds", [plain.MOVES, plain.LOOSE_MOVES], ids=["filled", "loose"])
@pytest.mark.parametrize("seed", some(range(12), 6))
def test_the_compiled_moves_are_the_plain_ones(seed, kinds):
    rng = random.Random(seed)
    basis = zero_based(oracles.random_perm(rng, rng.choice((3, 4, 4, 5))) for _ in range(2))
    boards = board.Board(), board.COMPILED.Board()
    made = 0
    assert [each.number(plain.grid_of_class(basis)) for each in boards] == [0, 0]
    numbers = [0]
    while made < 25:
        number = rng.choice(numbers)
        grid = boards[0].grid(number)
        move = rng.choice([move for moves in moves_on(grid.cells, kinds) for move in moves])
        twins = number, boards[1].number(grid)
        if boards[1].grid(twins[1]) != grid:
            continue
        widths = [each.make(n, move, 4) for each, n in zip(boards, twins)]
        assert bool(widths[0]) == bool(widths[1])
        made += 1
        if not widths[0]:
            assert len({str(list(map(as_plain(each), each.terms()))) for each in boards}) == 1
            numbers += [n for n, _ in boards[0].factors() if len(boards[0].cells(n)) < 4]


def as_plain(its_board):
    def factor(number, views):
        images = [(*plain.turned(its_board.grid(number), name), places) for name, places in views]
        assert len({grid for grid, _, _ in images}) == 1
        return len(views), images[0][0], [images[0][2][cell] for cell in images[0][1]]

    return lambda term: (term[0], sorted(factor(*each) for each in term[1]))


@pytest.mark.parametrize("basis", ["1342, 1432", "2143, 3412", "231, 4123"])
def test_every_type_has_the_members_that_its_rule_counts(basis):
    specification = Av(basis).grid_specification()
    counter = grid_models.model_of(specification._types).counter
    complete(counter.reach(4))
    for number, its in enumerate(specification.types()):
        forbidden = [(tuple(p), letters) for p, letters in its.forbidden]
        for size in range(1, 5):
            members = oracles.gridded_members(its.cells, forbidden, size)
            assert counter.table[number][size] == len(members)
            if its.marked:
                marks = Counter(sum(map(letters.count, its.marked)) for _, letters in members)
                assert +Counter(dict(enumerate(counter.by_marks(number, size)))) == marks


@compiled
@pytest.mark.parametrize("case", some(GRIDS[4:] + GRIDS[:4], 22), ids=name_of)
def test_the_cases_are_closed_and_verified(case):
    specification = Av(case["basis"]).grid_specification()
    assert specification.counts(len(case["counts"]) - 1) == case["counts"]
    assert has_mark(specification._types) <= bool(case["marks"])
    assert specification.verify()


@compiled
@pytest.mark.parametrize("seed", some(range(20), 20))
def test_random_bases_and_their_symmetries(seed):
    limits.search, closed = 15_000, 0
    for basis in random_bases(seed, 12 if seed else 4, lambda av: len(av.basis()) > 1):
        expected = [len(oracles.members(basis, size)) for size in range(7)]
        merged_states = Av(basis).counts(13)
        for image in oracles.symmetric_bases(basis):
            try:
                counts = Av(image).grid_specification().counts(13)
            except NoRoute:
                break
            closed += 1
            assert counts[:7] == expected and counts == merged_states
    assert closed >= 8


def test_the_plain_search_finds_a_proof_too(monkeypatch):
    monkeypatch.setattr(board, "COMPILED", None)
    specification = Av(1342, 1432).grid_specification()
    assert len(specification) == 3 and specification.verify()
    limits.search = 20_000
    with pytest.raises(NoRoute, match="a compiled search would go further"):
        Av(1324).grid_specification()


def test_a_pattern_too_long_for_the_compiled_board():
    av = Av(21, range(1, 18))
    assert av.grid_specification().counts(18) == [1] * 17 + [0, 0]


@pytest.mark.parametrize(
    ("basis", "counts"), [([[]], [0, 0, 0]), ("1", [1, 0, 0]), ("12, 21", [1, 1, 0])]
)
def test_the_smallest_classes(basis, counts):
    specification = Av(basis).grid_specification()
    assert specification.counts(2) == counts and specification.verify()


def test_refusals_and_limits():
    with pytest.raises(NoRoute, match="n! have no algebraic"):
        Av([]).grid_specification()
    limits.search = 30_000
    with pytest.raises(NoRoute, match=r"none found.*\(limits.search is 30,000\)"):
        Av(1324).grid_specification()


@compiled
def test_a_search_that_was_stopped_goes_on_to_the_same_result():
    av, limits.seconds = Av(1243, 1342), 1e-9
    for _ in range(3):
        with pytest.raises(OutOfTime):
            av.grid_specification()
    limits.seconds = 600
    assert av.grid_specification() == Av(1243, 1342).grid_specification()


@compiled
def test_types_with_the_same_members_are_merged():
    basis = zero_based(map(oracles.perm, ["3124", "45132", "32415"]))
    types = complete(Search(basis).run(inf, ""))
    model = grid_models.model_of(types)
    complete(model.counter.reach(7))
    fewer = merged(types, list(map(tuple, model.counter.table)))
    assert len(fewer) < len(types) and sum(1 for _ in plain.check(basis, fewer))


def test_nothing_comes_from_types_that_the_checker_rejects(monkeypatch):
    """The class differs from the one of its types only past the counts that are compared."""
    monkeypatch.setattr(
        grid_models, "Search", lambda basis: Search([p for p in basis if len(p) < 13])
    )
    av = Av(1324, 4231, range(1, 14))
    with pytest.raises(ArithmeticError, match="fails its check, as type 0 is not the class"):
        av.grid_specification()


def test_the_check_is_of_the_merged_types(monkeypatch):
    def without_a_term(types, fingerprints):
        return (types[0]._replace(summands=types[0].summands[1:]),)

    monkeypatch.setattr(grid_models, "merged", without_a_term)
    with pytest.raises(ArithmeticError, match="fails its check, as the rule of type 0 is false"):
        Av(2413, 3142).grid_specification()


def test_the_product_compares_the_counts_with_merged_states(monkeypatch):
    other = grid_models.model_of(Av(132).grid_specification()._types)
    monkeypatch.setattr(other.grammar, "types", Av(12).grid_specification()._types)
    monkeypatch.setattr(grid_models, "model_of", lambda types: other)
    with pytest.raises(ArithmeticError, match="contradicts the counts to size 9"):
        Av(12).grid_specification()


def test_the_check_shows_its_progress_and_is_no_work():
    steps = []
    complete(grid_models.find_grid_model(Av(1342, 1432)._known.descriptions), steps.append)
    checks = [step for step in steps if step.stage.startswith("checking")]
    assert len({step.stage for step in checks}) == 24 and not any(s.work for s in checks[1:])


def test_a_stored_model_is_checked_against_its_basis():
    av = Av(1342, 1432)
    model = complete(grid_models.find_grid_model(av._known.descriptions))
    data, basis = model.to_save(), [(0, 3, 2, 1), (0, 2, 3, 1)]
    assert data == av.grid_specification().to_json()
    assert complete(model.checked(data, basis)).grammar.types == model.grammar.types
    false = data.replace('"highest"', '"lowest"', 1)
    for wrong in ((data, basis[:1]), (false, basis), (data[:-1], basis), ("[]", basis)):
        with pytest.raises(ValueError):
            complete(model.checked(*wrong))
