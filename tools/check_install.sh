#!/usr/bin/env bash
# Install the committed package outside the checkout, from a wheel and from a git URL, with only
# the parts of passagemath that deciding needs, and run the main job. The wheel is built from the
# source archive with a compiler. The git URL is installed without one.
set -euo pipefail
root=$(git rev-parse --show-toplevel)
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone -q "$root" source
"$python" -m build --outdir dist source > build.log 2>&1 || { cat build.log; exit 1; }
"$python" -m venv env
env/bin/pip install -q passagemath-{combinat,graphs,modules,repl}'>=10.8,<10.9'

for package in dist/*.whl "git+file://$root"; do
    CC=false CXX=false env/bin/pip install -q --no-cache-dir "$package"
    env/bin/python - "$package" <<'PYTHON'
import sys

from sage_simplefin import PermutationClass, PinWord
from sage_simplefin._routes.grids.board import is_compiled
from sage_simplefin._routes.insertion.by_size.packed.layers import KERNEL

assert KERNEL.__name__.endswith("compiled") == sys.argv[1].endswith(".whl"), KERNEL
assert is_compiled() == sys.argv[1].endswith(".whl")
assert PermutationClass("1342, 1432").grid_specification().verify()
assert PermutationClass("2143, 3412").counts(30)[8] == 5254
assert PermutationClass("1324").counts(20)[20] == 198244731603623
separable = PermutationClass([[2, 4, 1, 3], [3, 1, 4, 2]])
for algorithm in ("sat", "product", "brv"):
    assert separable.has_finitely_many_simples(algorithm) is True
assert PermutationClass([[1, 2, 3]]).has_finitely_many_simples() is False
assert separable.counts(5) == [1, 1, 2, 6, 22, 90]
assert len(separable.random_element(500)) == 500
assert PermutationClass("1234, 54231").simples().cardinality() == 627230
assert PermutationClass("123, 3142").counts(300)[5] == 34
assert "pip install" in " ".join(repr(separable.summary()).split())
for needs_more in (separable.minimal_polynomial, separable.closed_form, PinWord("1U").plot):
    try:
        needs_more()
    except ImportError as error:
        assert "pip install passagemath-" in str(error), error
    else:
        raise AssertionError(f"{needs_more} ran without its part of Sage")
PYTHON
    env/bin/sage-simplefin "2413, 3142" | grep "has finitely many simple"
    env/bin/pip uninstall -q -y sage_simplefin
done
