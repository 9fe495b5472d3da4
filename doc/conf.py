from pathlib import Path

from sage_simplefin import PermutationClass, PinWord, __version__, plot_automaton

project = "sage_simplefin"
copyright = "the sage_simplefin developers"
release = __version__

extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"


def draw_pictures(app):
    """Draw the pictures of the tutorial."""
    word = PinWord("14L2UR")
    _, why = PermutationClass("321, 2341, 3412, 4123").has_finitely_many_simples(certificate=True)
    pictures = {
        "heat_map": PermutationClass("2413, 3142, 21354").heat_map(60, samples=300),
        "simple": why.plot(16),
        "pin_word": word.plot(),
        "tree": word.to_permutation().decomposition_tree().plot(),
        "automaton": plot_automaton(PinWord("1").to_permutation().pin_automaton().minimization()),
    }
    folder = Path(app.srcdir, "_pictures")
    folder.mkdir(exist_ok=True)
    for name, picture in pictures.items():
        picture.save(str(folder / f"{name}.png"))


def setup(app):
    app.connect("builder-inited", draw_pictures)
