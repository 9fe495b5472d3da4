import pytest
from matplotlib.text import Text
from sage.combinat.finite_state_machine import Automaton
from sage.combinat.permutation import Permutation
from sage.plot.graphics import Graphics

from sage_simplefin import PermutationClass, PinWord, plot_automaton

PICTURES = {
    "pin word": lambda: PinWord("14L2UR").plot(),
    "empty pin word": lambda: PinWord("").plot(),
    "tree": lambda: Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree().plot(),
    "leaf": lambda: Permutation([1]).decomposition_tree().plot(),
    "automaton": lambda: plot_automaton(PermutationClass("231").proper_pin_automaton()),
    "simple": lambda: PermutationClass("123").has_finitely_many_simples(None, True)[1].plot(),
    "heat map": lambda: PermutationClass("231").heat_map(130, samples=5),
}


@pytest.mark.parametrize("name", PICTURES)
def test_pictures_render(name, tmp_path):
    picture = PICTURES[name]()
    assert isinstance(picture, Graphics)
    picture.save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_pins_are_numbered_where_they_lie():
    labels = {p.string: (p.x, p.y) for p in PinWord("14L2UR").plot() if hasattr(p, "string")}
    order = sorted(labels, key=labels.get)
    assert order == [f"$p_{{{i}}}$" for i in (4, 5, 3, 0, 1, 2, 6)]


def test_heat_map_has_positions_across_and_values_up():
    (image,) = PermutationClass("21").heat_map(3, samples=1)
    assert [list(row) for row in image.xy_data_array] == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    (image,) = PermutationClass("123, 132, 213, 312, 321").heat_map(3, samples=1)
    assert [list(row) for row in image.xy_data_array] == [[0, 0, 1], [1, 0, 0], [0, 1, 0]]


@pytest.mark.parametrize("label", ["$a^^$", r"\$\x$"])
def test_a_label_stays_text(label):
    def statistic(p):
        return p[0]

    statistic.__name__, av = label, PermutationClass("231")
    for picture in (
        plot_automaton(Automaton([(label, label, label)], initial_states=[label])),
        av.by(statistic).plot(3),
        av.by("descents", statistic).plot(3),
    ):
        figure = picture.matplotlib(axes_labels=picture._extra_kwds.get("axes_labels"))
        texts = figure.findobj(Text)
        assert (label, False) in [t._preprocess_math(t.get_text()) for t in texts]


def test_large_automata_are_refused():
    with pytest.raises(ValueError, match="100 states"):
        plot_automaton(Permutation(list(range(1, 9))).pin_automaton())
