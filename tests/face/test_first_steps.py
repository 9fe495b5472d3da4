import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def make(tmp_path):
    """Return a way to install in an empty folder, with a stand-in for Python of some version."""
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)

    def install(version):
        python = tmp_path / "python"
        python.write_text(
            f"#!{sys.executable} -S\n"
            "import os, shutil, sys\n"
            f"sys.version_info, sys.modules['pip'] = {version}, sys\n"
            "if sys.argv[1] == '-c':\n"
            "    exec(sys.argv[2])\n"
            "elif sys.argv[2] == 'venv':\n"
            "    if '--clear' in sys.argv:\n"
            "        shutil.rmtree('.venv', ignore_errors=True)\n"
            "    os.makedirs('.venv/bin')\n"
            "    shutil.copy(__file__, '.venv/bin')\n"
        )
        python.chmod(0o755)
        command = ["make", ".venv/installed", f"PYTHON={python}"]
        return subprocess.run(command, cwd=tmp_path, text=True, capture_output=True)

    return install


def test_an_old_python_leaves_nothing_behind(make, tmp_path):
    done = make((3, 10, 13))
    assert done.returncode and "needs Python 3.11" in done.stderr
    assert not (tmp_path / ".venv").exists()


def test_a_broken_environment_is_made_afresh(make, tmp_path):
    (tmp_path / ".venv/bin").mkdir(parents=True)
    (tmp_path / ".venv/bin/python").symlink_to(shutil.which("false"))
    assert not make((3, 11, 0)).returncode and (tmp_path / ".venv/installed").exists()


@pytest.mark.exhaustive
@pytest.mark.skipif(not find_spec("passagemath_combinat"), reason="make shell is passagemath's")
def test_the_shell_has_the_names_of_the_manual(tmp_path):
    typed = (
        "set_random_seed(1); latex(loads(dumps(PinWord('1')))), oo, QQ, plot, Permutation\n"
        "print(Permutations(avoiding=[[1, 3, 2]]).has_finitely_many_simples(), 2^10)\n"
        "print(Av(231).closed_form().series(x, 4))\n"
    )
    done = subprocess.run(
        [Path(sys.executable).with_name("sage"), "--simple-prompt"],
        env={**os.environ, "PYTHONSTARTUP": ROOT / "tools/startup.py", "DOT_SAGE": tmp_path},
        input=typed,
        text=True,
        capture_output=True,
    )
    assert "Error" not in done.stdout and "True 1024" in done.stdout and "5*x^3" in done.stdout
