"""Reading the text of a proof by grids as a person would, and its types by brute force."""

import re
from itertools import combinations, combinations_with_replacement, permutations, product
from pathlib import Path

from sage_simplefin import Av
from sage_simplefin._face.grids.specification import GridSpecification

REVERSED = (Path(__file__).parent / "data" / "stored" / "reversed_rules.json").read_text()


def specification_of(basis):
    """That of Av(1342) is stored, since only a compiled search finds it."""
    if basis == "1342":
        return GridSpecification._from_data(REVERSED)
    return Av(basis).grid_specification()


def read_grid(text):
    """Return what stands at each column and row of a text like [a b / . c]."""
    rows = [row.split() for row in reversed(text.strip("[]").split("/"))]
    return {(x, y): word for y, row in enumerate(rows) for x, word in enumerate(row) if word != "."}


def gridded_permutations(places, size):
    """``places`` has the letter at each column and row. A point is its value and its letter."""
    columns, rows = (sorted({place[axis] for place in places}) for axis in (0, 1))
    across, up = (list(combinations_with_replacement(lines, size)) for lines in (columns, rows))
    for perm, xs, ys in product(permutations(range(size)), across, up):
        if all((x, ys[value]) in places for x, value in zip(xs, perm)):
            yield tuple((value, places[x, ys[value]]) for x, value in zip(xs, perm))


def patterns_in(points):
    """Return each as its digits and its letters."""
    found = set()
    for size in range(len(points) + 1):
        for part in combinations(points, size):
            values = sorted(value for value, _ in part)
            digits = "".join(str(values.index(value) + 1) for value, _ in part)
            found.add((digits, "".join(letter for _, letter in part)))
    return found


def obeys(points, its):
    """For the whole list of a type, whatever cells are empty."""
    whole = {("".join(map(str, perm)), letters) for perm, letters in its.forbidden}
    return whole.isdisjoint(patterns_in(points))


def members(its, size, is_loose):
    places = {tuple(map(int, place)): letter for letter, place in its.cells.items()}
    for points in gridded_permutations(places, size):
        if (is_loose or {letter for _, letter in points} == set(its.cells)) and obeys(points, its):
            yield points


def obeys_the_words(points, words, basis):
    """The words are like "12 in a; 132, 213 in bc; 21(ab), and the basis"."""
    found = patterns_in(points)
    anywhere = basis * words.endswith("the basis")
    for part in re.sub(r"(, and )?the basis$|^nothing$", "", words).split("; "):
        listed, _, cells = part.partition(" in ")
        for digits, letters in re.findall(r"(\d+)(?:\((\w+)\))?", listed):
            if letters and (digits, letters) in found:
                return False
            within = (its for other, its in found if other == digits)
            if not letters and any(set(its) <= set(cells or "a") for its in within):
                return False
    return not any(digits in anywhere for digits, _ in found)
