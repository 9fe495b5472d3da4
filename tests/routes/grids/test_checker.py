"""The one file that checks a specification must reject every false one."""

import json
import os
import random
import subprocess
import sys
from functools import cache, partial
from itertools import product

import oracles
import pytest
from proof_checks import check_gives_nothing, entries

from sage_simplefin import Av
from sage_simplefin._cli.main import main
from sage_simplefin._routes.grids import plain

check_product = partial(plain.check_product, plain.Placement("lowest", (0,)))


@cache
def proof(basis):
    return Av(basis).grid_specification().to_json()


def factors(record):
    return [f for its in record["types"] for term in its["terms"] for f in term["factors"]]


def fusions(record):
    return [its for its in record["types"] if its["move"]["name"] == "fuse"]


def missing_term(record):
    del record["types"][1]["terms"][2]


def missing_last_term(record):
    del record["types"][1]["terms"][-1]


def repeated_term(record):
    record["types"][1]["terms"] += record["types"][1]["terms"][-1:]


def missing_factor(record):
    terms = [term for its in record["types"] for term in its["terms"]]
    next(term for term in terms if len(term["factors"]) > 1)["factors"].pop()


def forbidden_without_cause(record):
    record["types"][1]["forbidden"].insert(0, [[1, 1], [1, 2]])


def allowed_without_cause(record):
    del record["types"][1]["forbidden"][0]


def false_split(record):
    """The two cells of a row are put one above the other, as two factors of the class."""
    term = next(t for t in record["types"][0]["terms"] if t["factors"][0]["type"] == 1)
    left, right = term["factors"][0]["places"]
    term["factors"] = [
        {"type": 0, "symmetry": "identity", "places": [[origin, column, row + shift]]}
        for shift, (origin, column, row) in enumerate([left, right])
    ]


def other_class(record):
    record["basis"].pop()


def marked_start(record):
    record["types"][0]["marked"] = [1]


def wrong_symmetry(record):
    next(f for f in factors(record) if f["type"] == 1)["symmetry"] = "complement"


def placement_across_lines(record):
    record["types"][1]["move"] = {"name": "leftmost", "cells": [1, 2]}


def false_twins(record):
    fusions(record)[0]["move"]["cells"] = [2, 3]


def lost_mark(record):
    next(its for its in record["types"] if len(its["cells"]) == 1 and its["marked"])["marked"] = []


def pattern_out_of_its_cells(record):
    record["types"][1]["forbidden"][0] = [[2, 1], [1, 2], [1, 3]]


def false_last_rule(record):
    del record["types"][-1]["terms"][-1]


def cell_named_twice(record):
    """Each term is then found twice, so this would double the counts."""
    record["types"][0]["move"]["cells"] *= 2
    record["types"][0]["terms"] *= 2


def absent_cell(record):
    record["types"][0]["move"]["cells"] = [2]


def point_in_another_cell(record):
    point = record["types"][1]["terms"][0]["point"]
    point[0] = 3 - point[0]


FAULTS = {
    false_last_rule: "the rule of type 9 is false",
    cell_named_twice: "a cell twice",
    absent_cell: "a cell that it lacks",
    point_in_another_cell: "its point in the wrong cell",
    missing_term: "of type 1 is false",
    missing_last_term: "a term is missing",
    repeated_term: "a term too many",
    missing_factor: "a factor is missing",
    forbidden_without_cause: "does not have the members of its factors",
    allowed_without_cause: "does not have the members of its factors",
    false_split: "out of its place|does not have the members",
    other_class: "type 0 is not the class",
    marked_start: "type 0 is not the class",
    wrong_symmetry: "does not have the members",
    placement_across_lines: "no placement in one row or column",
    false_twins: "no twins",
    lost_mark: "does not have the mark",
    pattern_out_of_its_cells: "leaves its cells",
}


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.__name__)
def test_a_false_proof_is_rejected(fault):
    record = json.loads(proof("2143, 3412"))
    fault(record)
    with pytest.raises(ValueError, match=FAULTS[fault]):
        list(plain.check(*plain.from_record(record)))
    if fault is not pattern_out_of_its_cells:
        check_gives_nothing(record)


def test_a_fusion_takes_no_mark_beside_one_twin():
    types = list(plain.from_record(json.loads(proof("2143, 3412")))[1])
    number = next(n for n, its in enumerate(types) if its.move.name == plain.FUSE)
    twins = types[number].move.cells
    for marked in (twins, tuple(set(range(4)) - set(twins))[:1]):
        types[number] = types[number]._replace(marked=marked)
        with pytest.raises(ValueError, match="does not allow its mark"):
            list(plain.check_rule(types, types[number]))


def one_cell(*places, forbidden=()):
    return plain.Factor(plain.Grid(((0, 0),), forbidden), tuple(plain.Place(*p) for p in places))


def test_factors_must_lie_as_the_term_does():
    """The terms have two cells of different origins, and forbid nothing."""
    diagonal = plain.Term(None, {0: (0, 0), 1: (1, 1)}, [0, 1], [])
    row = plain.Term(None, {0: (0, 0), 1: (1, 0)}, [0, 1], [])
    column = plain.Term(None, {0: (0, 0), 1: (0, 1)}, [0, 1], [])
    both = plain.Place(0, 0, 0), plain.Place(1, 1, 0)
    check_product(diagonal, None, [one_cell((0, 0, 0)), one_cell((1, 1, 1))])
    check_product(row, None, [plain.Factor(plain.Grid(((0, 0), (1, 0)), ()), both)])
    for term, factors, fault in (
        (diagonal, [one_cell((0, 0, 1)), one_cell((1, 1, 0))], "out of its place"),
        (diagonal, [one_cell((0, 1, 0)), one_cell((1, 0, 1))], "out of its place"),
        (diagonal, [plain.Factor(plain.Grid(((0, 0), (1, 0)), ()), both)], "out of its place"),
        (row, [one_cell((0, 0, 0)), one_cell((1, 1, 0))], "share a row or a column"),
        (column, [one_cell((0, 0, 0)), one_cell((1, 0, 1))], "share a row or a column"),
        (row, [one_cell((0, 0, 0)), one_cell((1, 1, 1))], "does not have the members"),
        (row, [plain.Factor(plain.Grid(((0, 0), (1, 1)), ()), both)], "as those of its type"),
        (row, [one_cell((0, 0, 0))] * 2, "a factor is missing"),
    ):
        with pytest.raises(ValueError, match=fault):
            check_product(term, None, factors)


def test_a_factor_has_neither_more_members_nor_fewer():
    rise = ((0, 0), (0, 1))
    for of_term, of_factor in (([rise], ()), ([], (rise,))):
        term = plain.Term(None, {0: (0, 0)}, [0], of_term)
        with pytest.raises(ValueError, match="does not have the members"):
            check_product(term, None, [one_cell((0, 0, 0), forbidden=of_factor)])


def test_the_point_is_alone_in_its_column():
    term = plain.Term(plain.Place(0, 1, 1), {0: (0, 0)}, [0], [])
    check_product(term, term.point, [one_cell((0, 0, 0))])
    with pytest.raises(ValueError, match="out of its place"):
        check_product(term, term.point, [one_cell((0, 1, 0))])


def test_a_fusion_gives_one_type():
    """The fused grid is a product, which is true, but no equation with a mark says so."""
    free, fusion = plain.Grid(((0, 0),), ()), plain.Fusion(plain.FUSE, (0, 1))
    parts = [plain.Part(1 + k, "identity", (plain.Place(2 * k, k, k),)) for k in (0, 1)]
    summands = (plain.Summand(None, tuple(parts)),)
    its = plain.Type(plain.Grid(((0, 0), (1, 0), (2, 1)), ()), (), fusion, summands)
    types = [its, plain.Type(free, (0,), fusion, ()), plain.Type(free, (), fusion, ())]
    with pytest.raises(ValueError, match="so many factors"):
        list(plain.check_rule(types, its))


def members(cells, forbidden, size):
    """By brute force, the cell of each point of each member."""
    lettered = {chr(cell): place for cell, place in cells.items()}
    patterns = [
        (tuple(v + 1 for _, v in pattern), "".join(chr(cell) for cell, _ in pattern))
        for pattern in forbidden
    ]
    return [letters for _, letters in oracles.gridded_members(lettered, patterns, size)]


@pytest.mark.parametrize("symmetry", ["identity", "inverse"])
def test_twins_are_the_cells_whose_members_are_the_cuts(symmetry):
    rising = [((0, 0), (0, 1)), ((0, 0), (1, 1)), ((1, 0), (1, 1))]
    choices = [[p for p, on in zip(rising, ons) if on] for ons in product((0, 1), repeat=3)]
    grids = [plain.Grid(((0, 0), (1, 0)), tuple(forbidden)) for forbidden in choices]
    grids += [plain.Grid(((0, 0), (1, 0), third), ()) for third in ((0, 1), (1, 1), (2, 0))]
    twins = 0
    for given in grids:
        grid, order = plain.turned(given, symmetry)
        first, second = order.index(0), order.index(1)
        cells = dict(enumerate(grid.cells))
        fused = [[(first if c == second else c, v) for c, v in p] for p in grid.forbidden]
        rest = members({c: cells[c] for c in cells if c != second}, fused, 4)
        cuts = sum(letters.count(chr(first)) - 1 for letters in rest)
        terms = plain.Fusion(plain.FUSE, (first, second)).terms(grid)
        if cuts == len(members(cells, grid.forbidden, 4)):
            twins += len(list(terms))
        else:
            with pytest.raises(ValueError, match="no twins"):
                list(terms)
    assert twins == 3


def test_the_check_takes_no_grid_on_trust():
    """A search hands over its types without the JSON."""
    basis, types = plain.from_record(json.loads(proof("1342, 1432")))
    grid = types[1].grid._replace(forbidden=(((1, 0), (0, 1)), *types[1].grid.forbidden))
    with pytest.raises(ValueError, match="leaves its cells"):
        list(plain.check_rule(types, types[1]._replace(grid=grid)))


def test_a_malformed_proof_is_rejected_without_a_traceback(tmp_path, capsys):
    path, rng = tmp_path / "proof.json", random.Random(1)
    record = json.loads(proof("132"))
    wrong = [[], {}, "", "a", None, True, 0, -1, 1.0, 99, 10**30, [[]], [99], [1, 1, 1, 1]]
    for holder, key in list(entries(record)):
        right = holder[key]
        for value in wrong if isinstance(key, str) else rng.sample(wrong, 1):
            holder[key] = value
            path.write_text(json.dumps(record))
            status, said = plain.main([str(path), "4"]), capsys.readouterr()
            # A few changes leave a proof, such as a column further right.
            assert "is rejected: " in said.err if status else "1, 1, 2, 5, 14" in said.out
        holder[key] = right
    for text in (b"", b"[" * 100_000, b"\xff\xfe\x00", b"null", b"1" * 5_000):
        path.write_bytes(text)
        assert plain.main([str(path)]) == 1


def test_the_file_runs_alone_on_the_output_of_the_command(tmp_path, capsys):
    for name, arguments in (
        ("check.py", ["--checker"]),
        ("proof.json", ["2143, 3412", "--grid-specification", "--json"]),
    ):
        assert main(arguments) == 0
        (tmp_path / name).write_text(capsys.readouterr().out)
    (tmp_path / "own.json").write_text(proof("1342, 1432"), encoding="utf-16")
    (tmp_path / "false.json").write_text(
        proof("1342, 1432").replace("[1, 3, 4, 2]", "[1, 3, 2, 4]")
    )
    (tmp_path / "other.json").write_text("[1]")
    (tmp_path / "empty.json").write_text(Av([[]]).grid_specification().to_json())

    def check(*arguments, line=-1, encoding="utf-8"):
        command = [sys.executable, "-sS", "check.py", *arguments]
        settings = {**os.environ, "PYTHONIOENCODING": encoding, "PYTHONPATH": ""}
        done = subprocess.run(
            command, cwd=tmp_path, env=settings, encoding=encoding, capture_output=True
        )
        return done.returncode, (done.stdout or done.stderr).splitlines()[line]

    assert check("empty.json", line=0)[1].startswith("Av(ε): the proof is correct")
    assert check("empty.json", "2", encoding="ascii") == (0, "counts from size 0: 0, 0, 0")
    assert check("--help", line=0) == (0, "usage: check.py [-h] proof [size]")
    assert check("own.json", "-1")[0] == check("own.json", "many")[0] == 2
    assert check("proof.json", "8") == (
        0,
        "counts from size 0: 1, 1, 2, 6, 22, 86, 340, 1340, 5254",
    )
    assert check("own.json", "6") == (0, "counts from size 0: 1, 1, 2, 6, 22, 90, 394")
    assert check("false.json") == (1, "false.json is rejected: type 0 is not the class")
    assert check("other.json")[0] == check("absent.json")[0] == 1 and check()[0] == 2
