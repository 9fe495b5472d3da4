import io
import json
from itertools import permutations

import pytest
from mesh_oracles import mesh_occurrences

from sage_simplefin._cli.main import main

SIZE = 6


def occurring(pattern, shaded=()):
    return lambda perm: len(mesh_occurrences(pattern, shaded, perm))


def by_size(find):
    return [sum(map(find, permutations(range(size)))) for size in range(SIZE + 1)]


IN_231, IN_132 = occurring((1, 2, 0)), occurring((0, 2, 1))
IN_2_13 = occurring((1, 0, 2), [(2, row) for row in range(4)])
IN_MESH = occurring((1, 0), [(0, 0), (1, 2)])


@pytest.fixture
def ask(capsys):
    def asked(*arguments):
        assert main([*arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return asked


@pytest.mark.parametrize(
    "more", [[], pytest.param(["--timeout=300"], marks=pytest.mark.exhaustive)]
)
def test_subsets_combine(ask, more):
    conditions = ["--containing", "132:1", "--containing", "Mesh(21, [(0,0), (1,2)])"]
    record = ask("231", *conditions, "--avoiding", r"2\underline{13}", f"--counts={SIZE}", *more)
    assert record["counts"] == by_size(
        lambda p: not IN_231(p) and IN_132(p) == 1 and IN_MESH(p) > 0 and not IN_2_13(p)
    )
    assert any(record["counts"]) and record["avoiding"] == ["2-13"]
    assert record["containing"] == [
        {"pattern": "132", "times": 1},
        {"pattern": "Mesh(21, [(0, 0), (1, 2)])", "times": None},
    ]


@pytest.mark.parametrize(("piped", "basis"), [(b"", []), (b"321\n", [[3, 2, 1]])])
def test_without_a_basis(ask, monkeypatch, piped, basis):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped)))
    record = ask("--avoiding", "2-41-3, 3-14-2")
    assert record["basis"] == basis and (basis or record["counts"][:7] == [1, 1, 2, 6, 22, 92, 422])


def test_a_pattern_as_a_statistic(ask):
    asked = "231", "--by", "2-13"
    rows = ask(*asked, f"--counts={SIZE}", "--up-to=2")["table"]
    for value in range(3):
        expected = by_size(lambda p, value=value: not IN_231(p) and IN_2_13(p) == value)
        assert [sum(row[value : value + 1]) for row in rows] == expected
    assert max(map(len, rows)) == 3
    totals = by_size(lambda p: 0 if IN_231(p) else IN_2_13(p))
    assert ask(*asked, f"--counts={SIZE}", "--total")["totals"] == totals
    assert ask(*asked, f"--b-file={SIZE}", "--total")["b_file"].split()[1::2] == [*map(str, totals)]
    names = ask("231", "--by", "peaks,Mesh(21, [(0, 0), (1, 2)]),213", "--counts=2")["by"]
    assert names == ["peaks", "Mesh(21, [(0, 0), (1, 2)])", "213"]


def test_the_text_says_what_is_counted(capsys):
    assert main(["Av()", "--containing", "21:3", "--by", "12", "--up-to", "0", "--counts=3"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[-7:-4] == ["  containing: 21 (exactly 3)", "  by: 12", "  up to the value: 0"]
    assert lines[-2:] == ["    size 2: 0", "    size 3: 1"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--avoiding", "1-32, 123"], "classical or consecutive"),
        (["--by", "1-32,123"], "classical or consecutive"),
        (["--avoiding", "1-33"], "repeated"),
        (["--avoiding", "[]"], "give a pattern"),
        (["--containing", "132:-1"], "number of times"),
        (["--containing", "132, 1"], "not one pattern"),
        (["--total"], "one statistic"),
        (["--by", "peaks,21", "--up-to", "2"], "one statistic"),
        (["--by", "21", "--up-to", "2", "--total"], "does not go with"),
        (["--avoiding", "1-32", "--grid-specification"], "whole classes"),
    ],
)
def test_wrong_calls(arguments, words, capsys):
    with pytest.raises(SystemExit) as stop:
        main(["231", *arguments])
    assert stop.value.code == 2 and words in capsys.readouterr().err
