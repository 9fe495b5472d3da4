"""The one file that checks a specification must reject every false one."""

import json
import subprocess
import sys
from functools import cache

import pytest

from sage_simplefin import Av
from sage_simplefin._cli.main import main
from sage_simplefin._face.results.grid_specification import GridSpecification
from sage_simplefin._grids import plain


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


FAULTS = {
    missing_term: "of type 1 is false",
    missing_last_term: "a term is missing",
    repeated_term: "a term too many",
    missing_factor: "a factor is missing|do not lie where",
    forbidden_without_cause: "does not have the members of type 1",
    allowed_without_cause: "does not have the members of type 1",
    false_split: "do not lie where its move puts them",
    other_class: "type 0 is not the class",
    marked_start: "type 0 is not the class",
    wrong_symmetry: "does not have the members of type 1",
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
        stored = GridSpecification._from_data(json.dumps(record))
        assert stored.verify() is False
        for use in (stored.equations, lambda: stored.counts(3)):
            with pytest.raises(ValueError, match="is no proof"):
                use()


def test_a_fusion_takes_no_mark_beside_one_twin():
    types = list(plain.from_record(json.loads(proof("2143, 3412")))[1])
    number = next(n for n, its in enumerate(types) if its.move.name == plain.FUSE)
    twins = types[number].move.cells
    for marked in (twins, tuple(set(range(4)) - set(twins))[:1]):
        types[number] = types[number]._replace(marked=marked)
        with pytest.raises(ValueError, match="marks more than one twin"):
            list(plain.check_rule(types, number))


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

    def check(*arguments):
        command = [sys.executable, "-IS", "check.py", *arguments]
        done = subprocess.run(command, cwd=tmp_path, text=True, capture_output=True)
        return done.returncode, (done.stdout or done.stderr).splitlines()[-1]

    assert check("proof.json", "8") == (
        0,
        "counts from size 0: 1, 1, 2, 6, 22, 86, 340, 1340, 5254",
    )
    assert check("own.json", "6") == (0, "counts from size 0: 1, 1, 2, 6, 22, 90, 394")
    assert check("false.json") == (1, "false.json is rejected: type 0 is not the class")
    assert check("other.json")[0] == check("absent.json")[0] == 1 and check()[0] == 2
