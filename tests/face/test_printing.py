"""Equations by powers of y, and lines that fit a page."""

import pickle
import random
import re

import pytest
from formula_checks import polynomial_of, x, y
from sage.misc.latex import latex

from sage_simplefin import Av
from sage_simplefin._cli.main import main
from sage_simplefin._face.results.collected import collected
from sage_simplefin._face.results.conjecture import Conjecture
from sage_simplefin._face.results.line_breaks import LINE_WIDTH, broken, width

HUGE = [[random.Random(i * j).getrandbits(20_000) + 1 for i in range(40)] for j in range(30)]


def widest(typeset):
    lines = [line for line in typeset.split("\n") if "{array}" not in line]
    return max(width(line.rpartition("&")[2].removesuffix(r"\\")) for line in lines)


def test_a_collected_equation_is_the_same_polynomial():
    rng = random.Random(1)
    for _ in range(200):
        rows = [rng.choices([0, 0, 1, -1, 7, -12], k=rng.randint(0, 4)) for _ in range(4)]
        rows.append([0, rng.choice([1, -1, 3])])
        text = collected(rows).text
        assert eval(text.replace("^", "**"), {"x": x, "y": y}) == polynomial_of(rows)[0]
        assert text.count("y") <= 4
    assert collected([[1], [-1], [0, 1]]).text == "x*y^2 - y + 1"


def test_a_huge_equation_is_shortened():
    guess = Conjecture(Av(231), True, tuple(map(tuple, HUGE)), None, None, (), ((), ()), None, None)
    for shown in (repr(guess), guess._latex_()):
        assert len(shown) < 2000 and "shortened" in shown and "1,200 terms" in shown
    assert widest(guess._latex_()) <= LINE_WIDTH + 3


def test_the_command_line_collects_and_shortens(capsys):
    assert main(["2143, 2413, 3142", "--minimal-polynomial"]) == 0
    assert "minimal polynomial: (x^2 - 2*x)*y^2 + (x + 1)*y - 1\n" in capsys.readouterr().out
    assert main(["2413, 3142, 2135476", "--minimal-polynomial"]) == 0
    text = capsys.readouterr().out
    assert len(text) < 2000 and "of degree 72 in x and 32 in y; --json gives it whole" in text


def test_breaking_loses_nothing():
    formula = " + ".join(rf"\frac{{x^{{{k}}} - 1}}{{\left(x + {k}\right)}}" for k in range(40))
    lines = broken(formula)
    assert " ".join(lines).replace(r"\quad {}", "") == formula
    assert len(lines) > 3 and all(line.count("{") == line.count("}") for line in lines)


@pytest.mark.parametrize("basis", ["1324, 4321", "1342, 2413", "1234, 2143, 2413"])
def test_nothing_typeset_runs_off_the_page(basis):
    av = Av(basis)
    for result in (av.summary(100), av.conjecture(100), av.recurrence(), av.equations()):
        if typeset := result._repr_latex_():
            assert widest(typeset) <= LINE_WIDTH + 3


def test_a_typeset_conjecture_says_what_its_letters_are():
    assert r"generating function } y = \sum" in Av(321).conjecture()._latex_()
    assert r"c_n \text{ of members" in Av([]).conjecture()._latex_()


def test_equations_are_a_dictionary_that_is_typeset():
    system = Av(12).specification().equations()
    assert "C & = x C + x" in str(latex(system)) and repr(system) == "{C: x*C + x}"
    saved = pickle.dumps(system)
    assert b"sage_simplefin" not in saved and pickle.loads(saved) == system


def test_one_residue_is_not_named():
    short = Av(231).only(lambda p: len(p) < 3)
    nothing = short.conjecture(0.1, counts=[1, 1, 2] + [0] * 30).asymptotics()
    assert repr(nothing).startswith("c_n = 0 for large n") and "mod" not in latex(nothing)


def test_counter_equations_say_what_they_hold(monkeypatch):
    equations = Av(1324, 2143).equations("several_counters")
    said = re.findall(r"\(c(.*)\) has (\d+).* for c = ([\d, ]*\d)", equations.describe())
    slots = {int(core): int(n) for _, n, cores in said for core in cores.split(", ")}
    assert slots[equations.end[0]] == 0 and slots[equations.start[0]] == 1
    for state, moves in equations.moves.items():
        for to, weight in moves.items():
            gain = slots[to[0]] + sum(to[1:]) - slots[state[0]] - sum(state[1:])
            assert weight.degree() == 1 + gain
    monkeypatch.setattr("sage_simplefin._face.results.counter_equations._LONGEST_FORMULA", 10)
    assert "\nthe equation of a1 is too long to print" in repr(equations)
