import subprocess
import sys
from pathlib import Path

import pytest
from cases import CENSUS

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
    # 14 pairs that a theorem covers, and 16 that a search proves, such as Av(1234, 1243).
    assert "\n2 | 56 | 38 | 30 | 5 | 3\n" in first
    assert "\nAv(1324, 4231): open\n" in first
    assert "\nAv(2413, 3142): proved\n    y^2 + (x - 3)*y + 2 = 0\n" in first
    lost, *kept = sorted((tmp_path / "count").iterdir())
    lost.unlink()
    before = [path.stat().st_mtime_ns for path in kept]
    second = subprocess.run(command, text=True, capture_output=True, check=True).stdout
    assert second.partition("slowest")[0] == first.partition("slowest")[0]
    assert lost.exists() and [path.stat().st_mtime_ns for path in kept] == before
