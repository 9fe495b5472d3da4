"""The list, the picture and the argument of ``describe`` name the states alike."""

import os
import random
import sys
import time

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.combinat.finite_state_machine import Automaton
from sage.combinat.permutation import Permutation
from sage.misc.latex import latex

from sage_simplefin import Av, TooLarge, plot_automaton
from sage_simplefin._face.automaton_plot import layout_of
from sage_simplefin._face.permutations.automaton import shown

DERIVED = {
    "minimal": lambda A: A.minimization(),
    "complete": lambda A: A.completion(),
    "minimal and complete": lambda A: A.minimization().completion(),
    "a sink with a number": lambda A: A.minimization().completion(sink=2),
    "a sink with digits": lambda A: A.minimization().completion(sink="3"),
    "relabelled": lambda A: A.relabeled(labels=[4, 2, 7, 0, 1]),
    "mixed labels": lambda A: A.relabeled(labels=[(0,), 0.0, "1", 1, "2"]),
    "complement": lambda A: A.minimization().complement(),
    "reversed": lambda A: A.transposition().determinisation(),
    "intersection": lambda A: A.intersection(A.completion()),
    "concatenation": lambda A: A.concatenation(A),
    "union": lambda A: A.disjoint_union(A).kleene_star(),
}


@pytest.mark.parametrize("how", DERIVED)
def test_a_state_has_one_name(how):
    automaton = DERIVED[how](Av(123, 3142).insertion_automaton("left"))
    listed = dict(line.split(": ") for line in automaton.describe().splitlines())
    assert len(listed) == len(automaton.states())
    names = dict(zip(automaton.states(), listed))
    for state, name in names.items():
        for argument in (state, state.label(), int(name) if name.isdigit() else name):
            assert automaton.describe(argument) == listed[name]
    layout, drawn = layout_of(automaton), set()

    def nearest(point):
        return min(layout.states, key=lambda state: abs(state.place - point)).label

    for arrow in layout.arrows:
        ends = nearest(arrow.controls[0]), nearest(arrow.tip)
        drawn |= {(*ends, letter) for letter in arrow.label.split(",")}
    assert drawn == {
        (names[move.from_state], names[move.to_state], "".join(move.word_in) or "ε")
        for move in automaton.transitions()
    }


def test_a_state_of_another_automaton_is_not_taken_for_a_number():
    automaton = Av(123, 3142).insertion_automaton()
    with pytest.raises(ValueError, match="is no state"):
        automaton.minimization().describe(automaton.state(3))


def test_the_shortest_word_has_the_fewest_letters():
    moves = [(0, 3, ["a", "b"]), (0, 1, []), (1, 2, []), (2, 3, "c")]
    assert shown(Automaton(moves, initial_states=[0]), "").describe(3) == "after c"


def test_no_other_arrow_meets_a_label():
    arrows = layout_of(Av(321, 2341, 3412, 4123).proper_pin_automaton().minimization()).arrows
    for arrow in arrows:
        points = [
            (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
            for a, b, c, d in zip(*(arrow.controls[k::3] for k in range(4)))
            for t in (step / 40 for step in range(40))
        ]
        for other in arrows:
            gaps = [point - other.label_place for point in points]
            meets = any(abs(z.real) < 3 * len(other.label) and abs(z.imag) < 4 for z in gaps)
            assert meets == (other is arrow)


def random_automaton(size):
    rng = random.Random(1)
    moves = [(state, rng.randrange(size), letter) for state in range(size) for letter in "abcd"]
    return Automaton(moves, initial_states=[0], final_states=[1])


@pytest.mark.parametrize("size", [40, pytest.param(100, marks=pytest.mark.exhaustive)])
def test_a_random_automaton_is_laid_out(size):
    arrows = layout_of(random_automaton(size)).arrows
    assert sum(len(arrow.label.split(",")) for arrow in arrows) == 4 * size


def test_a_tangle_is_refused():
    moves = [(a, b, "a") for a in range(30) for b in range(30)]
    tangle = shown(Automaton(moves, initial_states=[0]), "")
    with pytest.raises(TooLarge, match="900 arrows"):
        plot_automaton(tangle)
    assert tangle._repr_png_() is None and "900 transitions" in tangle._repr_html_()


def test_graphviz_can_be_interrupted(monkeypatch):
    here = os.getpid()

    def endless(*_):
        # Compiled code sees no signal, so it must run where it can be killed.
        assert os.getpid() != here
        time.sleep(600)

    monkeypatch.setattr("pygraphviz.AGraph.layout", endless)
    automaton = random_automaton(100)
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.2)
            layout_of(automaton)
    finally:
        cancel_alarm()


def test_without_graphviz_only_the_picture_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    automaton = Permutation([1]).pin_automaton()
    with pytest.raises(ImportError, match="pip install pygraphviz"):
        plot_automaton(automaton)
    assert r"\begin{tikzpicture}" in latex(automaton) and automaton._repr_png_() is None
