"""What the text, the pictures and the LaTeX of a proof by grids say is true."""

import random
import re
import shutil
import subprocess
from itertools import combinations, product

import pytest
from sage.misc.latex import latex
from shown_grids import (
    gridded_permutations,
    members,
    obeys,
    obeys_the_words,
    read_grid,
    specification_of,
)

from sage_simplefin import Av
from sage_simplefin._cli.main import main
from sage_simplefin._face.grids.specification import GridType
from sage_simplefin._routes.grids import naming, plain

slow = pytest.mark.exhaustive


def unwrapped(text):
    return re.sub(r"\n {6,}", " ", str(text))


@pytest.mark.parametrize(
    ("basis", "size"),
    [
        ("2143, 3412", 4),
        pytest.param("1324, 4231", 4, marks=slow),
        pytest.param("1342", 4, marks=slow),
        # Some of its types are images that do not avoid the basis.
        pytest.param("1432, 2431, 42153", 5, marks=slow),
    ],
)
def test_what_is_left_out_follows_from_what_is_shown(basis, size):
    specification = specification_of(basis)
    lines = re.findall(r"^\w+: (\[.*?\]).* forbids (.*)", unwrapped(specification), re.MULTILINE)
    assert len(lines) == len(specification)
    for (grid, words), its in zip(lines, specification.types()):
        if size < 5 or len(its.cells) < 3:
            for n in range(size + 1):
                for points in gridded_permutations(read_grid(grid), n):
                    assert obeys_the_words(points, words, basis.split(", ")) == obeys(points, its)


def test_patterns_are_gathered_only_where_all_their_cuts_are_forbidden():
    rng, basis, said = random.Random(1), [(0, 2, 1), (1, 2, 0)], ""
    for _ in range(40):
        cells = dict(enumerate(rng.sample(list(product(range(2), repeat=2)), rng.randint(2, 3))))
        cells = plain.tidied(cells, [])[0].cells
        places = dict(zip(cells, "abc"))
        every = [points for n in (2, 3) for points in gridded_permutations(places, n)]
        perms = [*basis, rng.choice([(1, 0), (0, 1, 2), (2, 0, 1)])]
        chosen = [p for p in every if tuple(v for v, _ in p) in perms and rng.random() < 0.93]
        patterns = [tuple(("abc".index(letter), v) for v, letter in points) for points in chosen]
        grid = plain.tidied(dict(enumerate(cells)), plain.minimal(patterns))[0]
        words, its = naming.name_forbidden(grid, basis), GridType("T1", *grid, ())
        said += words
        assert all(obeys_the_words(p, words, ["132", "231"]) == obeys(p, its) for p in every)
    assert all(part in said for part in ("the basis", " in ab", " in abc", "132("))


def test_the_lists_are_short_and_the_data_are_whole():
    specification = specification_of("2143, 3412")
    short = "T5: [a b c d] forbids 21 in acd; 231(bbc), 231(bbd), 312(abb), and the basis"
    assert short in str(specification) and len(specification.types()[5].forbidden) == 16
    assert "fusing c and d, which gives T6 reversed and complemented" in str(specification)
    # A type by itself has no class to refer to.
    assert "2143 in abcd" in repr(specification.types()[5])


def undone(points, words):
    """Undo the symmetry of a factor. A point is two coordinates, and then the two of its cell."""
    if "complemented" in words:
        points = [(x, -y, column, -row) for x, y, column, row in points]
    if "reversed" in words:
        points = [(-x, y, -column, row) for x, y, column, row in points]
    return [(y, x, row, column) for x, y, column, row in points] if "inverted" in words else points


def is_in_case(points, taken, grid, factors, types, is_loose):
    """Tell whether a member, without the point at ``taken``, lies as a case says."""
    star = next((place for place, word in grid.items() if word == "*"), None)
    pieces = {place: word for place, word in grid.items() if place != star}
    laid = []
    for x, (y, letter) in enumerate(points):
        side = star and (x > taken, y > points[taken][0])
        fitting = [
            place
            for place, word in pieces.items()
            if word[0] == letter and side == (star and (place[0] > star[0], place[1] > star[1]))
        ]
        if x != taken and not fitting:
            return False
        laid += [(x, y, *place) for place in fitting if x != taken]
    if not is_loose and {point[2:] for point in laid} != set(pieces):
        return False
    pairs = product(combinations(laid, 2), (0, 1))
    if any((p[k] - q[k]) * (p[k + 2] - q[k + 2]) < 0 for (p, q), k in pairs):
        return False
    for number, words in enumerate(factors, 1):
        own = [place for place, word in pieces.items() if word[1:] in ("", str(number))]
        cells = sorted(point[2:] for point in undone([(0, 0, *place) for place in own], words))
        image = sorted(undone([point for point in laid if point[2:] in own], words))
        lettered = [(point[1], "abcdefgh"[cells.index(point[2:])]) for point in image]
        if not obeys(lettered, types[words.split()[0]]):
            return False
    return True


@pytest.mark.parametrize(
    ("basis", "size"),
    [
        ("1324, 4231", 4),
        ("1342", 3),
        pytest.param("2143, 3412", 5, marks=slow),
        pytest.param("1342", 4, marks=slow),
    ],
)
def test_each_member_is_in_just_one_case(basis, size):
    specification = specification_of(basis)
    types, is_loose = {t.name: t for t in specification.types()}, specification.has_reversed_rules()
    text, tested = re.sub(r"\n {8}", " ", specification.describe(False, 0)), 0
    for name, about in re.findall(r"^(C|T\d+): (.*?)\n\n", text, re.MULTILINE | re.DOTALL):
        for side, among, lines in re.findall(
            r"Take out the (\w+) point of (.*?)\. .*\n((?: .*\n)+)", about
        ):
            cells = re.findall(r"\b[a-h]\b", among)
            cases = re.findall(r"(?:in (\w)|no point): (\[.*\])? ?leaves (.*)", lines)
            for points in (p for n in range(size + 1) for p in members(types[name], n, is_loose)):
                keys = {x: y if side.endswith("est") else x for x, (y, _) in enumerate(points)}
                furthest = min if side in ("lowest", "leftmost") else max
                taken = furthest(
                    (x for x in keys if points[x][1] in cells), key=keys.get, default=None
                )
                holder, tested = "" if taken is None else points[taken][1], tested + 1
                fits = [
                    is_in_case(points, taken, read_grid(grid), factors, types, is_loose)
                    for where, grid, left in cases
                    if where == holder
                    for factors in [left.split(" times ") * (left != "nothing")]
                ]
                assert sum(fits) == 1, (name, points)
    assert tested > 100


def labels(picture):
    return [part.string for part in picture if hasattr(part, "string")]


def test_a_picture_has_every_case_with_its_point_and_its_symmetry():
    specification = specification_of("2143, 3412")
    whole, short = specification.plot("T7"), specification.plot("T7", short=True)
    weights = [label for label in labels(whole) if label.startswith("x ")]
    assert sorted(weights) == ["x T2 T8", "x T6rc", "x T7", "x T8", "x y C", "x y T7"]
    assert sum(part.options().get("size", 0) > 50 for part in whole) == 6
    assert not any(label.startswith("x ") for label in labels(short))
    assert labels(specification.plot("T5", short=True)).count("T6rc") == 4
    assert "132\n312" in labels(specification_of("1324, 4231").plot("T4"))
    with pytest.raises(TypeError, match="True or False"):
        specification.plot(short="no")


def test_a_long_proof_is_short_unless_all_is_asked_for():
    specification = specification_of("2143, 3142, 263514")
    assert " leaves " not in specification.describe(seconds=0)
    assert specification.describe(False, 0).count(" leaves") == specification.to_json().count(
        "point"
    )


def test_the_mark_and_the_series_have_two_names(capsys):
    assert main(["321", "--grid-specification"]) == 0
    assert "with y on" in capsys.readouterr().out
    assert main(["321", "--grid-specification", "--minimal-polynomial"]) == 0
    proof, polynomial = capsys.readouterr().out.split("minimal polynomial")
    assert "with u on" in proof and not re.search(r"\by\b", proof) and "y^2" in polynomial


@slow
@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no TeX")
@pytest.mark.parametrize(
    ("basis", "around", "breaks"),
    [
        ("2143, 3412", r"\[ @ \]", True),
        ("1342", r"\begin{equation} @ \end{equation}", True),
        ("1324, 4231", "@", True),
        ("2143, 2413", r"$$ @ $$", True),
        ("132", r"\noindent $ @ $", False),
        ("132", r"\begin{gather*} @ \end{gather*}", False),
    ],
)
def test_the_latex_breaks_across_pages_and_keeps_to_the_width(tmp_path, basis, around, breaks):
    body = around.replace("@", latex(specification_of(basis).describe(seconds=600)))
    start = r"\documentclass{article} \usepackage{amsmath} \begin{document}"
    (tmp_path / "proof.tex").write_text(f"{start}\n{body}\n\\end{{document}}\n")
    for command in (
        "pdflatex -halt-on-error -interaction=nonstopmode proof",
        "pdftotext proof.pdf",
    ):
        done = subprocess.run(command.split(), cwd=tmp_path, text=True, capture_output=True)
        assert done.returncode == 0, done.stdout[-1500:]
    text = (tmp_path / "proof.txt").read_text()
    assert "The enumeration of" in text and "Result." in text
    if breaks:
        assert text.count("\f") > 2 and "Overfull" not in (tmp_path / "proof.log").read_text()


@pytest.mark.parametrize("basis", [[[]], [1], [12, 21], [123, 321]])
def test_the_least_classes(basis):
    specification = Av(basis).grid_specification()
    described = specification.describe(seconds=600)
    formula = described.split("f = ")[-1].replace(" x", "*x").replace("+*", "+").replace("^", "**")
    assert eval(formula, {"x": 10}) == sum(c * 10**n for n, c in enumerate(Av(basis).counts(5)))
    assert str(latex(specification)).isascii() and specification.plot()
