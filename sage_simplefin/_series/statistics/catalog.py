"""The named statistics and subsets. To add one, add a line here and its definition to the tests.

Each is a function of one point, whose parameters are the names of :mod:`features`. A statistic is
the sum over the points, and a subset holds the permutations all of whose points pass.
"""

from __future__ import annotations

from collections.abc import Callable

from .features import HIGHER, INNER, LATER, LOWER, NONE, RIGHT

STATISTICS: dict[str, Callable[..., int]] = {
    "descents": lambda left: left == HIGHER,
    "ascents": lambda left: left == LOWER,
    "inverse_descents": lambda below: below == RIGHT,
    "peaks": lambda left, right: left == right == LOWER,
    "valleys": lambda left, right: left == right == HIGHER,
    "left_to_right_maxima": lambda none_upper_left: none_upper_left,
    "left_to_right_minima": lambda none_lower_left: none_lower_left,
    "right_to_left_maxima": lambda none_upper_right: none_upper_right,
    "right_to_left_minima": lambda none_lower_right: none_lower_right,
    "sum_components": lambda sum_start: sum_start.kind != INNER,
    "skew_components": lambda skew_start: skew_start.kind != INNER,
    "first_entry": lambda first: first != LOWER,
    "last_entry": lambda last: last != LOWER,
    "inversions": lambda inversions: inversions,
    "major_index": lambda position, left: (position - 1) * (left == HIGHER),
    "fixed_points": lambda position, value: value == position,
    "excedances": lambda position, value: value > position,
}

SUBSETS: dict[str, Callable[..., bool]] = {
    "up_down": lambda left, right: left * right >= 0 and (left, right) != (NONE, LOWER),
    "down_up": lambda left, right: left * right >= 0 and (left, right) != (NONE, HIGHER),
    "sum_indecomposable": lambda sum_start: sum_start.kind != LATER,
    "skew_indecomposable": lambda skew_start: skew_start.kind != LATER,
    "even": lambda odd: not odd,
    "involutions": lambda mirrored: mirrored,
    "derangements": lambda position, value: value != position,
    "simple": lambda simple: simple,
}
WITHOUT_THE_EMPTY_PERMUTATION = {"sum_indecomposable", "skew_indecomposable", "simple"}

# The names of methods of Sage's permutations, for the same number or the same test.
SAGE_NAMES = {
    "idescents": "inverse_descents",
    "length": "inversions",
    "saliances": "right_to_left_maxima",
    "is_even": "even",
    "is_derangement": "derangements",
}


def _exchanging(*pairs: str, keeping: str = "") -> dict[str, str]:
    images = {name: name for name in keeping.split()}
    for first, second in map(str.split, pairs):
        images |= {first: second, second: first}
    return images


_KEPT_BY_BOTH_DIAGONALS = (
    "sum_components skew_components inversions fixed_points "
    "sum_indecomposable skew_indecomposable even involutions derangements simple"
)
# What a name turns into under a symmetry. One that is not listed has no image in the catalog.
IMAGES = {
    "inverse": _exchanging(
        "descents inverse_descents",
        "left_to_right_maxima right_to_left_minima",
        keeping=f"left_to_right_minima right_to_left_maxima {_KEPT_BY_BOTH_DIAGONALS}",
    ),
    "reverse": _exchanging(
        "descents ascents",
        "left_to_right_maxima right_to_left_maxima",
        "left_to_right_minima right_to_left_minima",
        "first_entry last_entry",
        "sum_components skew_components",
        "sum_indecomposable skew_indecomposable",
        keeping="peaks valleys simple",
    ),
    "complement": _exchanging(
        "descents ascents",
        "peaks valleys",
        "left_to_right_maxima left_to_right_minima",
        "right_to_left_maxima right_to_left_minima",
        "sum_components skew_components",
        "sum_indecomposable skew_indecomposable",
        "up_down down_up",
        keeping="simple",
    ),
    "reverse-complement": _exchanging(
        "peaks valleys",
        "left_to_right_maxima right_to_left_minima",
        "left_to_right_minima right_to_left_maxima",
        keeping=f"descents ascents inverse_descents {_KEPT_BY_BOTH_DIAGONALS}",
    ),
}


def image_of(name: str, symmetry: str) -> str | None:
    """Return what is to the image of a permutation as ``name`` is to the permutation."""
    image: str | None = name
    if symmetry.startswith("inverse"):
        image, symmetry = IMAGES["inverse"].get(name), symmetry.removeprefix("inverse").lstrip("-")
    return IMAGES[symmetry].get(image or "") if symmetry in IMAGES else image
