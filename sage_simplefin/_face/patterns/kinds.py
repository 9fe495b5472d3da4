"""The five ways to give a pattern, which the catalog exports."""

from __future__ import annotations

from typing import Any

from ..._support.reading.notations import read_vincular
from ..._support.reading.objects import brief
from ..._support.reading.shaded import all_adjacent, with_bar, with_boxes, with_lines
from ..glue.signatures import declare_signatures
from .pattern import Pattern, read_mesh


def Mesh(pattern: Any, shaded: Any = ()) -> Pattern:
    r"""
    Return a mesh pattern. No other point may lie in a shaded box of an occurrence.

    INPUT:

    - ``pattern`` -- a permutation, as in ``132``, ``"132"`` or ``[1, 3, 2]``; or a pattern of this
      catalog or of Permuta, which keeps its shading
    - ``shaded`` -- (default: none) a list of boxes ``(column, row)``, from ``(0, 0)`` at the lower
      left to ``(k, k)`` for a pattern of size `k`

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: maximum = patterns.Mesh(1, [(0, 1)])  # nothing above it on its left
        sage: maximum.occurrences_in([2, 1, 4, 3])
        [[0], [2]]
    """
    return Pattern(*with_boxes(read_mesh(pattern), shaded))


def Vincular(text: Any) -> Pattern:
    r"""
    Return a vincular pattern. Entries with no dash between them are adjacent in an occurrence.

    INPUT:

    - ``text`` -- a string such as ``"2-41-3"``; or LaTeX, in which the adjacent entries are
      underlined. With neither dashes nor underlines, all the entries are adjacent

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: patterns.Vincular(r"2\underline{41}3")
        2-41-3
        sage: patterns.Vincular("1-3-2"), patterns.Vincular("132")
        (132, Consecutive(132))
    """
    if not isinstance(text, str):
        raise TypeError(
            f'a vincular pattern is text in quotes, as in "2-41-3", not {brief(text)}; '
            "see also Consecutive and Bivincular"
        )
    return Pattern(*read_vincular(text))


def Consecutive(pattern: Any) -> Pattern:
    r"""
    Return the pattern whose entries are all adjacent in an occurrence.

    INPUT:

    - ``pattern`` -- a permutation, as in ``132``, ``"132"`` or ``[1, 3, 2]``

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: patterns.Consecutive(21).occurrences_in([3, 1, 4, 2])
        [[0, 1], [2, 3]]
    """
    return Pattern(*all_adjacent(pattern))


def Bivincular(pattern: Any, positions: Any = (), values: Any = ()) -> Pattern:
    r"""
    Return a pattern with some entries adjacent in position, and some in value.

    INPUT:

    - ``pattern`` -- a permutation of size `k`, as in ``132``, ``"132"`` or ``[1, 3, 2]``
    - ``positions`` -- (default: none) a list of the shaded columns. With `i` in it, the entries
      at the positions `i` and `i + 1`, counted from 1, are adjacent. With 0 an occurrence begins
      the permutation, and with `k` it ends it
    - ``values`` -- (default: none) a list of the shaded rows, which say the same of the values

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: fishburn = patterns.Bivincular(231, [1], [1])
        sage: [sum(not fishburn.occurs_in(p) for p in Permutations(n)) for n in range(6)]
        [1, 1, 2, 5, 15, 53]
    """
    return Pattern(*with_lines(pattern, positions, values))


def Barred(pattern: Any, value: Any) -> Pattern:
    r"""
    Return a pattern with one bar.

    Its occurrences are those of the unbarred entries that are part of no occurrence of all the
    entries. So a permutation avoids it if each of the former extends to one of the latter.

    INPUT:

    - ``pattern`` -- a permutation, with the barred entry
    - ``value`` -- the barred value, from 1; not its position

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: p = patterns.Barred(35241, 5); latex(p)
        3\overline{5}241
        sage: p.occurs_in([3, 2, 4, 1]), p.occurs_in([3, 5, 2, 4, 1])
        (True, False)
    """
    return Pattern(*with_bar(pattern, value))


declare_signatures([Mesh, Vincular, Consecutive, Bivincular, Barred])
