"""Draw the pictures of the README and the manual. They are committed, for readers of the source."""

import sys
from pathlib import Path

from sage_simplefin import Av, PinWord, patterns, plot_automaton

# isort: split
from sage.misc.randstate import set_random_seed
from sage.plot.plot import graphics_array
from sage.plot.point import point

from sage_simplefin._deciding.conditions.evidence import Period
from sage_simplefin._deciding.conditions.families import FAMILIES
from sage_simplefin._deciding.pins.words import decode, pin_points
from sage_simplefin._face.pictures.families import Panel, draw_panels, title_of

OPTIONS = {"kinds": {"figsize": (12, 2.6)}}


def points(permutation, size):
    return point(
        list(enumerate(permutation, 1)),
        size=size,
        color="#1f3b73",
        aspect_ratio=1,
        frame=True,
        axes=False,
    )


def families():
    return draw_panels([Panel(title_of(family), family.member(12)) for family in FAMILIES])


def periods():
    def panel(word):
        pins = Period(word).pin_word(12)
        return Panel(f"period {word}", decode(pins), (), [x for x, _ in pin_points(pins)])

    return draw_panels(list(map(panel, ["DL", "RU", "LU", "DR", "DRUL", "DLUR", "DLDR", "DLUL"])))


def kinds():
    shown = {
        "2-41-3": patterns.Vincular("2-41-3"),
        "Consecutive(132)": patterns.Consecutive(132),
        "Bivincular(231, [1], [1])": patterns.Bivincular(231, [1], [1]),
        "Barred(35241, 5)": patterns.Barred(35241, 5),
        "Mesh(21, [(0, 0), (1, 2)])": patterns.Mesh(21, [(0, 0), (1, 2)]),
    }
    return graphics_array([pattern.plot(title=name) for name, pattern in shown.items()])


def main(names):
    word = PinWord("14L2UR")
    _, why = Av(321, 2341, 3412, 4123).has_finitely_many_simples(certificate=True)
    small = Av(321, 2341, 3412, 4123)
    pictures = {
        "longest_simple": lambda: points(Av(2143, 12345, 635241).simples(69)[0], 14),
        "separable": lambda: points(Av(2413, 3142).random_element(10**5, tolerance=0.1), 1),
        "heat_map": lambda: Av(2413, 3142, 2143, 3412).heat_map(100),
        "simple": lambda: why.plot(12),
        "pin_word": word.plot,
        "tree": word.to_permutation().decomposition_tree().plot,
        "descents": lambda: Av(321).by("descents").plot(60),
        "grids": lambda: Av(1342, 1432).grid_specification().plot(),
        "twins": lambda: Av(2143, 3412).grid_specification().plot(["T5", "T6"]),
        "cases": lambda: Av(2143, 3412).grid_specification().plot("T7"),
        "reversed": lambda: Av(1342).grid_specification().plot(),
        "automaton": lambda: plot_automaton(Av(123, 3142).insertion_automaton()),
        "families": families,
        "periods": periods,
        "stopped": lambda: small.has_finitely_many_parallel_alternations(True)[1].plot(),
        "pins_of_321": PinWord("1R4").plot,
        "automaton_of_321": lambda: plot_automaton(
            Av([])([3, 2, 1]).pin_automaton().minimization()
        ),
        "cycles": lambda: plot_automaton(small.proper_pin_automaton().minimization()),
        "kinds": kinds,
        "baxter": lambda: Av([]).avoiding("2-41-3", "3-14-2").heat_map(30),
        "ratios": lambda: Av(1324, 1432).growth_estimate().plot(),
    }
    folder = Path(__file__).parents[1] / "doc" / "pictures"
    folder.mkdir(exist_ok=True)
    for name, picture in pictures.items():
        if name in names or not names:
            set_random_seed(1)
            picture().save(str(folder / f"{name}.png"), dpi=80, **OPTIONS.get(name, {}))


if __name__ == "__main__":
    main(sys.argv[1:])
