"""The LaTeX of every kind of result is real LaTeX, and compiles."""

import shutil
import subprocess

import pytest
from sage.combinat.finite_state_machine import Automaton
from sage.combinat.permutation import Permutation
from sage.misc.latex import latex
from test_storage import SAMPLES, stored

from sage_simplefin import Av, limits, patterns, wilf_classes
from sage_simplefin._face import storage
from sage_simplefin._face.permutations.automaton import shown as as_shown

PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath, amssymb, tikz}
\usepackage[margin=2cm]{geometry}
\begin{document}
"""


def results():
    yield from (make() for make in SAMPLES.values())
    yield from map(stored, ["conjecture", "given_conjecture", "growth_estimate", "summary"])
    yield Av(1324, 4321).has_finitely_many_simples(certificate=True)[1]
    yield Av(1342, 1432).grid_specification()
    yield from (Av(basis).equations() for basis in ("321", "2143, 3412"))
    yield from (Av(basis).summary(60) for basis in ("2413, 3142, 21354", "1234, 54231"))
    yield Av(123, 3142).generating_function()
    yield wilf_classes([p] for p in Av([]).graded_component(3))[0]
    yield Av(321, 2341, 3412, 4123).proper_pin_automaton().minimization()
    yield Av(123, 3142).insertion_automaton()
    yield Permutation([3, 2, 1]).pin_automaton()
    odd = "$a_%&#\\{^~\n\n<|"
    yield as_shown(Automaton([(odd, odd, odd)], initial_states=[odd]), "")
    yield from (patterns.Vincular("2-41-3"), patterns.Bivincular(231, [1], [1]))
    limits.search = 10_000
    yield from (Av(1324).conjecture(0.3), Av(1324).summary(2))
    yield Av(1324).growth_estimate(0.1, counts=Av(1324).counts(20))


@pytest.mark.exhaustive
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs pdflatex")
def test_every_kind_of_result_compiles(tmp_path):
    shown = list(results())
    assert {getattr(each, "_kind", None) for each in shown} >= set(storage._CLASSES)
    formulas = [str(latex(each)) for each in shown]
    assert all(formula.isascii() and r"\texttt" not in formula for formula in formulas)
    formulas += [patterns.Mesh(231, boxes).tikz() for boxes in ([], [(0, 1), (3, 2)])]
    body = "\n".join(f"\\[{formula}\\]" for formula in formulas)
    (tmp_path / "results.tex").write_text(f"{PREAMBLE}{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "results.tex"]
    done = subprocess.run(command, cwd=tmp_path, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout[-1500:]


def test_some_of_it():
    tree = Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree()
    assert latex(tree) == r"2413[1, \oplus[1, 1], 1, \ominus[1, 1]]"
    automaton = Av(123, 3142).insertion_automaton()
    assert latex(automaton).count(" circle ") == 5 + len(automaton.final_states())
