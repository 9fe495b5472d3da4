import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sage_simplefin

PACKAGE = Path(sage_simplefin.__file__).parent
FLOORS = ["_support", "_deciding", "_series", "_routes", "_questions", "_face", "_cli"]
ROUTES = ["insertion", "substitution", "grids", "monotone"]


def run(code, *flags):
    return subprocess.run([sys.executable, *flags, "-c", code], text=True, capture_output=True)


def imports(path):
    """Return the modules of the package that a file imports, even for its annotations."""
    package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
    nodes = [
        n
        for n in ast.walk(ast.parse(path.read_text()))
        if isinstance(n, ast.ImportFrom) and n.level
    ]
    return {resolve_name("." * n.level + (n.module or n.names[0].name), package) for n in nodes}


def used_by(folder, prefix="sage_simplefin."):
    """Return what the files of a folder import from, just below a prefix."""
    modules = {module for path in (PACKAGE / folder).rglob("*.py") for module in imports(path)}
    return {m.removeprefix(prefix).split(".")[0] for m in modules if m.startswith(prefix)}


@pytest.mark.parametrize("floor", FLOORS)
def test_imports_point_one_way(floor):
    assert used_by(floor) <= {*FLOORS[: FLOORS.index(floor) + 1], "_version"}


def test_only_the_table_names_a_route():
    for route in ROUTES:
        allowed = {route, "insertion", "descriptions"}
        assert used_by(f"_routes/{route}", "sage_simplefin._routes.") <= allowed
    folders = tuple(f"sage_simplefin._routes.{route}" for route in ROUTES)
    for path in [*(PACKAGE / "_questions").rglob("*.py"), *(PACKAGE / "_routes").glob("*.py")]:
        names_one = any(module.startswith(folders) for module in imports(path))
        assert names_one == (path.name == "table.py"), path


def test_nothing_proved_rests_on_a_guess():
    for path in (PACKAGE / "_questions").rglob("*.py"):
        assert "unproved" in path.parts or not any(".unproved" in m for m in imports(path)), path


def test_every_room_is_on_a_floor_and_no_modules_import_one_another():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(FLOORS)
    names = {
        path: ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        for path in PACKAGE.rglob("*.py")
    }
    order = list(
        TopologicalSorter({name: imports(path) for path, name in names.items()}).static_order()
    )
    assert set(names.values()) <= set(order)


def test_permutations_need_no_sage():
    assert not any(
        "sage." in path.read_text() for path in (PACKAGE / "_support/permutations").glob("*.py")
    )


@pytest.mark.exhaustive
def test_first_import_loads_neither_pictures_nor_algebra():
    done = run(
        "import sage_simplefin, sys\n"
        "print(sage_simplefin.PermutationClass('2413, 3142').has_finitely_many_simples())\n"
        "late = {'plots', 'algebra', 'tower', 'growth'}\n"
        "ours = [m for m in sys.modules if m.startswith('sage_simplefin')]\n"
        "print([m for m in ours if m.rpartition('.')[2] in late], 'permuta' in sys.modules)"
    )
    assert (done.stdout, done.stderr) == ("True\n[] False\n", "")


@pytest.mark.exhaustive
def test_first_formulas_print_no_warning():
    done = run(
        "from sage_simplefin import Av\n"
        "print(Av(231, 312, 321).growth_rate(), Av(231).growth_rate(), Av(231).growth_rate(20))\n"
        "Av(231).summary(), Av(231, 312, 321).summary(), Av(231).recurrence()",
        "-Wdefault:non-integer",
    )
    assert done.stdout.startswith("1.618033988749895? 4 4.0000") and done.stderr == ""


def test_without_sage_the_error_says_what_to_install(tmp_path):
    (tmp_path / PACKAGE.name).symlink_to(PACKAGE)
    # -S leaves out site-packages, and Sage with them.
    done = run(f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import sage_simplefin", "-IS")
    assert "ModuleNotFoundError: sage_simplefin needs SageMath" in done.stderr
    assert ".[passagemath]" in done.stderr


@pytest.mark.exhaustive
@pytest.mark.parametrize("flag", ["-Xfaulthandler", "-Xdev"])
def test_the_import_works_beside_the_fault_handler(flag):
    done = run("from sage_simplefin import Av; print(Av(231).growth_rate())", flag)
    assert done.stdout == "4\n"
