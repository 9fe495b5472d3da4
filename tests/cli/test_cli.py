import json
import os
import signal
import subprocess
import sys

import pytest
from cases import CENSUS, DATA

from sage_simplefin import PermutationClass, limits
from sage_simplefin._cli.main import main

COMMAND = [sys.executable, "-m", "sage_simplefin"]
TEXT = "# é, a comment\n2413, 3142\n\n123\u00a0 # Catalan\n,,\n"


def records(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_one_basis(capsys):
    assert main(["3142, 25314, 246135, 362514", "--simples", "--counts", "5"]) == 0
    output = capsys.readouterr().out
    assert "has finitely many simple" in output and "  simples: 2413\n" in output
    assert "  counts: 1, 1, 2, 6, 23, 102\n" in output


@pytest.mark.parametrize("words", [["231", "4312"], ["231,", "4312"], ["2 3 1", "4 3 1 2"]])
def test_a_basis_split_by_the_shell(words, capsys):
    assert main([*words, "--json"]) == 0
    assert records(capsys)[0]["basis"] == [[2, 3, 1], [4, 3, 1, 2]]


def test_json_keeps_its_format(capsys):
    expected = json.loads((DATA / "stored" / "answer.json").read_text())
    assert (
        main([expected["input"], "--json", "--simples", "--counts=6", "--minimal-polynomial"]) == 0
    )
    (record,) = records(capsys)
    assert expected.pop("reason") and record["reason"]
    assert {key: record[key] for key in expected} == expected


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_people_save_them(encoding, newline, tmp_path, capsys):
    path = tmp_path / "bases.txt"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert main(["--file", str(path), "--json"]) == 0
    found = [(r["line"], r["finitely_many_simples"]) for r in records(capsys)]
    assert found == [(2, True), (4, False)]


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.exhaustive
def test_a_bad_line_spoils_nothing_else(jobs):
    lines = [", ".join(case["basis"]) for case in CENSUS[:50]]
    text = "\n".join([*lines[:2], "1223", *lines[2:]])
    done = subprocess.run(
        [*COMMAND, "--json", "--jobs", jobs], input=text, text=True, capture_output=True
    )
    assert done.returncode == 1
    assert done.stderr.startswith("sage-simplefin: line 3: '1223'") and done.stderr.count("\n") == 1
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert "repeated" in answers.pop(2)["error"]
    expected = [case["finitely_many_simples"] for case in CENSUS[:50]]
    assert [answer["finitely_many_simples"] for answer in answers] == expected


@pytest.mark.parametrize(
    "arguments",
    [
        ["--file", "missing.txt"],
        ["12", "--file", "-"],
        ["12", "--jobs", "0"],
        ["12", "--limit", "threads=1.5"],
    ],
)
def test_wrong_calls(arguments, capsys):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2 and "error:" in capsys.readouterr().err


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGPIPE, signal.SIGTERM])
@pytest.mark.exhaustive
def test_stopping_gives_no_traceback(stop, jobs, tmp_path):
    path = tmp_path / "bases.txt"
    path.write_text("1324, 4321\n" * 20_000)
    with subprocess.Popen(
        [*COMMAND, "--file", str(path), "--jobs", jobs],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        process.stdout.readline()
        if stop == signal.SIGINT:
            os.killpg(process.pid, stop)
            process.stdout.read()
        if stop == signal.SIGTERM:
            process.terminate()
            process.stdout.read()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == 128 + stop
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.exhaustive
def test_formulas_and_simple_counts(capsys):
    options = ["--json", "--growth-rate", "--minimal-polynomial", "--simple-counts"]
    for basis in ("123, 3142", "1324, 4321", "1324"):
        assert main([*options, basis]) == 0
    regular, finite, neither = records(capsys)
    assert regular["growth_rate"] == pytest.approx((3 + 5**0.5) / 2, rel=1e-15)
    assert regular["minimal_polynomial"] == "x^2*y - 3*x*y + 2*x + y - 1"
    assert (regular["simple_counts"], sum(finite["simple_counts"])) == (None, 542)
    assert neither["growth_rate"] is neither["minimal_polynomial"] is None
    assert main(["321", "--simple-counts", "7", "--summary"]) == 0
    output = capsys.readouterr().out
    assert "  simple counts: 0, 0, 0, 0, 2, 2, 7, 14\n" in output and "4^n" in output


def run_on(tmp_path, text, *options):
    (tmp_path / "bases.txt").write_text(text)
    return main(["--file", str(tmp_path / "bases.txt"), "--json", *options])


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.exhaustive
def test_a_hard_basis_times_out_alone(jobs, tmp_path, capsys):
    text = "231\n2413, 3142, 1 2 3 4 5 6 7 8 9 10 11 12 13 14\n12\n"
    assert run_on(tmp_path, text, "--minimal-polynomial", "--timeout=3", "--jobs", jobs) == 1
    first, hard, last = records(capsys)
    assert first["minimal_polynomial"] and last["minimal_polynomial"]
    assert "within 3 s" in hard["error"] and hard["finitely_many_simples"] is True


@pytest.mark.parametrize(("jobs", "killed"), [("1", False), ("2", False), ("2", True)])
def test_running_out_of_memory_spoils_one_line(jobs, killed, tmp_path, capsys, monkeypatch):
    def reader(text):
        if text == "321" and killed:
            os.kill(os.getpid(), signal.SIGKILL)
        if text == "321":
            raise MemoryError
        return PermutationClass(text)

    monkeypatch.setattr("sage_simplefin._cli.answers.PermutationClass", reader)
    assert run_on(tmp_path, "12\n321\n231\n123\n", "--jobs", jobs) == 1
    answers = records(capsys)
    assert "memory" in answers.pop(1)["error"]
    assert [answer["finitely_many_simples"] for answer in answers] == [True, True, False]


@pytest.mark.parametrize(
    ("options", "threads"), [([], 5), (["--jobs=2"], 1), (["--jobs=2", "--limit=threads=3"], 3)]
)
def test_workers_count_on_one_thread(options, threads, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(PermutationClass, "counts", lambda *_, **__: [limits.threads])
    limits.threads = 5
    assert run_on(tmp_path, "12\n21\n", "--counts=0", *options) == 0
    assert [answer["counts"] for answer in records(capsys)] == [[threads]] * 2


def test_columns_and_limits(tmp_path, capsys):
    table = 'id,B\n1,"1324,4321"\n'
    assert run_on(tmp_path, table, "--column", "b") == 0
    assert run_on(tmp_path, table, "--column", "2", "--counts=30", "--limit", "seconds=1e-6") == 1
    answered, stopped = records(capsys)
    assert (
        answered["basis"] == [[1, 3, 2, 4], [4, 3, 2, 1]] and "limits.seconds" in stopped["error"]
    )
    with pytest.raises(SystemExit):
        run_on(tmp_path, table)
    assert "columns id, B" in capsys.readouterr().err


def test_one_pattern_on_each_line(tmp_path, capsys):
    def run(*options):
        assert run_on(tmp_path, "2 4 1 3\n3 1 4 2\n", *options) == 0
        out, err = capsys.readouterr()
        return [json.loads(line)["basis"] for line in out.splitlines()], err

    bases, note = run()
    assert bases == [[[2, 4, 1, 3]], [[3, 1, 4, 2]]] and note.count("--one-basis") == 1
    assert run("--one-basis") == ([[[2, 4, 1, 3], [3, 1, 4, 2]]], "")


def test_a_signed_pattern_split_by_the_shell(capsys):
    assert main(["3", "-1", "-2"]) == 1
    assert "signed" in capsys.readouterr().err


def test_statistics_and_subsets(capsys):
    assert (
        main(["132", "--by", "number_of_descents", "--counts=3", "--minimal-polynomial", "--json"])
        == 0
    )
    (answer,) = records(capsys)
    assert answer["by"] == ["descents"] and answer["table"] == [[1], [1], [1, 1], [1, 3, 1]]
    assert answer["minimal_polynomial"] == "x*y^2*t - x*y*t + x*y - y + 1"
    assert main(["321", "--only=involutions", "--by=descents,fixed_points"]) == 0
    text = capsys.readouterr().out
    assert "counts: 1, 1, 2, 3, 6, 10, 20, 35, 70" in text and "size 2: t2^2 + t1\n" in text
    assert main(["321", "--only=up_down", "--growth-rate", "--json"]) == 0
    assert records(capsys)[0]["growth_rate"] == 2
    with pytest.raises(SystemExit):
        main(["321", "--by=descent"])
    assert "did you mean 'descents'" in capsys.readouterr().err


def test_partially_ordered_patterns(tmp_path, capsys):
    assert main(["--pop", "4", "{1>2,", "1>3,", "2>4}", "--json"]) == 0
    assert records(capsys)[0]["basis"] == [[4, 2, 3, 1], [4, 3, 1, 2], [4, 3, 2, 1]]
    assert run_on(tmp_path, "{1>2, 2>3}\n1>4\n1<3, 2<3\n", "--pop=3", "--json") == 1
    first, second, third = records(capsys)
    assert (first["basis"], third["basis"]) == ([[3, 2, 1]], [[1, 2, 3], [2, 1, 3]])
    assert "label 4" in second["error"]
    assert main(["{1>2, 1>3}"]) == 1 and "--pop SIZE" in capsys.readouterr().err
