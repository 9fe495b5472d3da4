import runpy
import subprocess
import sys
from itertools import combinations, permutations
from pathlib import Path

import pytest
from cases import CENSUS
from oracles import symmetric_bases

import sage_simplefin

SCRIPT = Path(__file__).parents[1] / "tools" / "census.py"


@pytest.mark.exhaustive
def test_small_bases_and_resuming(tmp_path):
    command = [sys.executable, str(SCRIPT), "--most", "2", "--folder", str(tmp_path), "--jobs", "2"]
    command += ["--seconds", "1"]
    first = subprocess.run(command, text=True, capture_output=True, check=True).stdout
    few = sum(case["finitely_many_simples"] for case in CENSUS if len(case["basis"]) == 2)
    rows = [line.split(" | ") for line in first.splitlines()]
    assert rows[3][:3] == ["2", "56", "1"] and rows[3][5] == str(few)
    assert f"{few} minimal bases" in first
    # The numbers of Wilf classes are published.
    assert "\n1 | 7 | 3 |" in first and "\n2 | 56 | 38 |" in first
    # Every shared group is proved.
    assert "\n2 | 56 | 38 | 5 | 5\n" in first and "\n1 | 7 | 3 | 2 | 2\n" in first
    assert "\nAv(1234, 1324): open\n" in first
    assert "\nAv(2413, 3142): proved\n    y^2 + (x - 3)*y + 2 = 0\n" in first
    lost, *kept = sorted(tmp_path.glob("*/classify/*")) + sorted(tmp_path.glob("*/wilf/*"))
    lost.unlink()
    before = [path.stat().st_mtime_ns for path in kept]
    second = subprocess.run(command, text=True, capture_output=True, check=True).stdout
    assert second == first
    assert lost.exists() and [path.stat().st_mtime_ns for path in kept] == before


def test_the_results_of_other_code_are_not_reused(tmp_path, monkeypatch):
    fingerprint, source = runpy.run_path(str(SCRIPT))["fingerprint"], tmp_path / "counts.py"
    monkeypatch.setattr(sage_simplefin, "__file__", str(tmp_path / "__init__.py"))
    names = []
    for text in ("n = 1", "n = 2", "n = 1"):
        source.write_text(text)
        names.append(fingerprint())
    assert names[0] == names[2] != names[1]


@pytest.mark.exhaustive
def test_the_partially_ordered_patterns_of_size_3(tmp_path):
    script = SCRIPT.with_name("census_of_posets.py")
    command = [sys.executable, str(script), "--size", "3", "--folder", str(tmp_path), "--jobs", "1"]
    found = subprocess.run(command, text=True, capture_output=True, check=True).stdout
    orders = (pairs for k in range(4) for pairs in combinations(permutations(range(3), 2), k))
    bases = {
        min(tuple(sorted(image)) for image in symmetric_bases(basis))
        for order in orders
        if (basis := [p for p in permutations((1, 2, 3)) if all(p[i] < p[j] for i, j in order)])
    }
    assert f"all {len(bases)} | {len(bases)} | 0 | 0\n" in found
