import pickle
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from IPython.core.formatters import DisplayFormatter
from sage.combinat.finite_state_machine import Automaton
from sage.combinat.permutation import Permutation
from sage.repl.display.formatter import SageDisplayFormatter
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_ipython import BackendIPythonCommandline, BackendIPythonNotebook

from sage_simplefin import Av, PinWord


@contextmanager
def sage_formatter(backend):
    manager = get_display_manager()
    backend.install = lambda **_: None
    before = manager.switch_backend(backend)
    try:
        yield SageDisplayFormatter()
    finally:
        manager.switch_backend(before)


@pytest.fixture(params=["Python kernel", "Sage kernel"])
def cell(request):
    """Return what a kernel sends for a value, by its MIME type."""
    if request.param == "Python kernel":
        yield lambda value: DisplayFormatter().format(value)[0]
    else:
        with sage_formatter(BackendIPythonNotebook()) as formatter:
            yield lambda value: formatter.format(value)[0]


SMALL = {
    "insertion": lambda: Av(123, 3142).insertion_automaton(),
    "class": lambda: Av(1).proper_pin_automaton(),
    "of 21": lambda: Permutation([2, 1]).pin_automaton(),
    "grids": lambda: Av(132).grid_specification(),
    "derived": lambda: Permutation([1]).pin_automaton().minimization(),
}


@pytest.mark.parametrize("name", SMALL)
def test_a_small_automaton_is_drawn(cell, name):
    sent = cell(SMALL[name]())
    assert set(sent) == {"text/plain", "image/png"} and sent["image/png"].startswith(b"\x89PNG")


def test_a_large_automaton_is_described(cell):
    automaton = Permutation([5, 4, 3, 2, 1]).pin_automaton()
    size, sent = len(automaton.states()), cell(automaton)
    assert set(sent) == {"text/plain", "text/html"}
    assert f"{size} states (1 final) and {4 * size} transitions" in sent["text/html"]


def test_a_summary_is_typeset(cell):
    assert cell(Av(12).summary())["text/latex"].startswith("$$\\begin{array}")


def test_what_mathjax_cannot_set_is_sent_as_text(cell):
    tree = Permutation([1, 3, 2]).decomposition_tree().to_labelled_tree()
    for value in (tree, tree[1], Av([range(1, 2000)]), PinWord("1" * 5000)):
        assert set(cell(value)) == {"text/plain"}


def test_the_shell_opens_no_viewer():
    with sage_formatter(BackendIPythonCommandline()):
        for value in (SMALL["insertion"](), Av(12).summary()):
            assert value._rich_repr_(get_display_manager()) is None


def test_automata_are_saved_as_sages_own():
    automaton = SMALL["insertion"]()
    saved = pickle.dumps(automaton)
    loaded = pickle.loads(saved)
    assert b"sage_simplefin" not in saved and type(loaded) is Automaton
    assert loaded == automaton and loaded.direction == "left"


def test_equations_are_typeset(cell):
    assert "C & =" in cell(Av(231).equations())["text/latex"]
    assert set(cell(Av(1234, 54231).equations())) == {"text/plain"}


def test_progress_leaves_nothing_in_a_notebook(monkeypatch, capsys):
    sent = []
    handle = SimpleNamespace(update=lambda data, raw: sent.append(data))
    monkeypatch.setattr("IPython.display.display", lambda data, **_: sent.append(data) or handle)
    monkeypatch.setattr("sage_simplefin._support.work.progress._in_notebook", lambda: True)
    monkeypatch.setattr("sage_simplefin._support.work.progress._QUIET_SECONDS", 0)
    Av(1324).counts(12)
    assert "steps" in sent[0]["text/plain"] and not any(sent[-1].values())
    assert not capsys.readouterr().err
