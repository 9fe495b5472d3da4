"""The one type of object for every kind of pattern."""

from __future__ import annotations

from itertools import islice, pairwise
from numbers import Integral
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._support.permutations.basics import SYMMETRIES, Perm, one_based, spell, with_point
from ..._support.permutations.mesh import (
    Mesh,
    bivincular,
    image,
    number_of_occurrences,
    occurrences,
    whole_lines,
)
from ..._support.reading.containers import Shape, is_infinite, shape_of
from ..._support.reading.notations import MOST_PATTERNS, read_notations
from ..._support.reading.objects import brief, check_limit, mesh_of, read_pattern
from ..._support.reading.shaded import with_boxes
from ..._support.reading.text import are_values
from ..._support.work.progress import watched
from ..glue.conversions import from_stored, latex_word, pictures, to_sage, to_stored
from ..glue.notebook import TypesetIfShort
from ..glue.text import Text
from ..storage import Stored, stored_as

_COLLECTIONS = Shape.SEQUENCE, Shape.SET


def _argument(perm: Perm) -> str:
    return spell(perm) if len(perm) < 10 else str(one_based(perm))


@stored_as("pattern")
class Pattern(TypesetIfShort, Stored, SageObject):
    r"""
    A pattern of any kind, from the catalog :mod:`~sage_simplefin.patterns`.

    Each is a mesh pattern: a permutation with some shaded boxes. Two are equal if they have the
    same permutation and the same boxes. What one prints is read back wherever a pattern is taken.

    EXAMPLES::

        sage: from sage_simplefin import patterns
        sage: p = patterns.Vincular("2-41-3"); p
        2-41-3
        sage: p == patterns.Bivincular(2413, [2], [])
        True
        sage: latex(p)
        2\,\underline{41}\,3
    """

    def __init__(self, mesh: Mesh, has_bar: bool = False) -> None:
        # A pattern with one shaded box is shown with a bar if it was given with one.
        self._mesh, self._has_bar = mesh, has_bar

    def _data(self) -> tuple[Any, ...]:
        return to_stored(self._mesh.perm), tuple(sorted(self._mesh.shaded))

    @classmethod
    def _from_data(cls, *data: Any) -> Pattern:
        return cls(Mesh(from_stored(data[0]), frozenset(data[1])))

    def _findings(self) -> dict[str, Any]:
        return {"has_bar": True} if self._has_bar else {}

    def __setstate__(self, findings: dict[str, Any]) -> None:
        self._has_bar = findings["has_bar"]

    def _with_bar(self) -> tuple[Perm, int]:
        ((position, value),) = self._mesh.shaded
        return with_point(self._mesh.perm, position, value), value

    def _blocks(self) -> list[Perm] | None:
        """Return the runs of adjacent entries, if the shading says no more than those."""
        perm, shaded = self._mesh
        columns = set(whole_lines(self._mesh)[0]) - {0, len(perm)}
        if bivincular(perm, columns).shaded != shaded:
            return None
        cuts = [column for column in range(len(perm) + 1) if column not in columns]
        return [perm[start:stop] for start, stop in pairwise(cuts)]

    def _repr_(self) -> str:
        perm, shaded = self._mesh
        if not shaded:
            return spell(perm)
        if self._has_bar:
            whole, value = self._with_bar()
            return f"Barred({_argument(whole)}, {value + 1})"
        blocks, (columns, rows) = self._blocks(), whole_lines(self._mesh)
        if blocks == [perm]:
            return f"Consecutive({_argument(perm)})"
        if blocks and len(perm) < 10:
            return "-".join(map(spell, blocks))
        if bivincular(perm, columns, rows) == self._mesh:
            return f"Bivincular({_argument(perm)}, {columns}, {rows})"
        return f"Mesh({_argument(perm)}, {sorted(shaded)})"

    def _latex_(self) -> str:
        perm, shaded = self._mesh
        if not shaded:
            return latex_word(perm)
        if self._has_bar:
            whole, barred = self._with_bar()
            entries = [rf"\overline{{{v + 1}}}" if v == barred else str(v + 1) for v in whole]
            return ("" if len(whole) < 10 else r"\,").join(entries)
        if blocks := self._blocks():
            runs = [("" if len(perm) < 10 else r"\,").join(map(str, one_based(b))) for b in blocks]
            return r"\,".join(
                rf"\underline{{{run}}}" if len(block) > 1 else run
                for block, run in zip(blocks, runs)
            )
        return rf"({latex_word(perm)}, \{{{', '.join(map(str, sorted(shaded)))}\}})"

    def permutation(self) -> Any:
        r"""
        Return the underlying permutation. That of a barred pattern lacks the barred entry.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Barred(21354, 3).permutation()
            [2, 1, 4, 3]
        """
        return to_sage(self._mesh.perm)

    def shading(self) -> list[tuple[int, int]]:
        r"""
        Return the sorted list of the shaded boxes, each as ``(column, row)``.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Consecutive(21).shading()
            [(1, 0), (1, 1), (1, 2)]
        """
        return sorted(self._mesh.shaded)

    def _image(self, symmetry: str) -> Pattern:
        return Pattern(image(self._mesh, symmetry), self._has_bar)

    def reverse(self) -> Pattern:
        r"""
        Return the pattern that occurs in the reverse of a permutation as this one does in it.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Vincular("1-32").reverse()
            23-1
        """
        return self._image("reverse")

    def complement(self) -> Pattern:
        r"""
        Return the pattern that occurs in the complement of a permutation as this one does in it.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Barred(35241, 5).complement()
            Barred(31425, 1)
        """
        return self._image("complement")

    def inverse(self) -> Pattern:
        r"""
        Return the pattern that occurs in the inverse of a permutation as this one does in it.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Vincular("2-31").inverse()
            Bivincular(312, [], [2])
        """
        return self._image("inverse")

    def symmetries(self) -> list[Pattern]:
        r"""
        Return the distinct images under the eight symmetries of the square, in a fixed order.

        The list is the same for each of them.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Consecutive(123).symmetries()
            [Bivincular(123, [], [1, 2]), Consecutive(123), Bivincular(321, [], [1, 2]),
             Consecutive(321)]
        """
        return sorted(set(map(self._image, SYMMETRIES)), key=Pattern._data)

    def occurs_in(self, permutation: Any) -> bool:
        r"""
        Return whether a permutation contains the pattern.

        INPUT:

        - ``permutation`` -- a ``Permutation``, or anything else that is read as one

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: p = patterns.Vincular("2-41-3")
            sage: p.occurs_in([2, 4, 1, 3]), p.occurs_in([2, 5, 3, 1, 4])
            (True, False)
        """
        perm = read_pattern(permutation)
        return watched(lambda: next(occurrences(self._mesh, perm), None) is not None)

    def occurrences_in(self, permutation: Any) -> list[list[int]]:
        r"""
        Return the sorted list of the occurrences, each as its list of indices.

        The indices start at 0, like those of Sage's ``pattern_positions``.

        INPUT:

        - ``permutation`` -- a ``Permutation``, or anything else that is read as one

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Vincular("1-32").occurrences_in(Permutation([1, 2, 5, 3, 4]))
            [[0, 2, 3], [1, 2, 3]]
        """
        perm = read_pattern(permutation)
        return watched(lambda: sorted(map(list, occurrences(self._mesh, perm))))

    def number_of_occurrences_in(self, permutation: Any) -> Any:
        r"""
        Return the number of occurrences, without keeping them.

        INPUT:

        - ``permutation`` -- a ``Permutation``, or anything else that is read as one

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Vincular("1-23").number_of_occurrences_in(range(1, 101))
            4851
        """
        perm = read_pattern(permutation)
        return ZZ(watched(lambda: number_of_occurrences(self._mesh, perm)))

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of the points and the shading.

        INPUT:

        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Mesh(21, [(0, 0), (1, 1)]).plot()
            Graphics object consisting of 7 graphics primitives
        """
        picture = pictures().mesh_pattern(self._mesh)
        picture._set_extra_kwds(picture._extra_kwds | options)
        return picture

    def tikz(self) -> str:
        r"""
        Return that picture as TikZ, small enough for a formula in a paper.

        EXAMPLES::

            sage: from sage_simplefin import patterns
            sage: patterns.Mesh(21, [(0, 0), (1, 2)]).tikz()
            \begin{tikzpicture}[scale=0.3, baseline=(current bounding box.center)]
            \fill[black!25] (0, 0) rectangle +(1, 1) (1, 2) rectangle +(1, 1);
            \draw (0.01, 0.01) grid (2.99, 2.99);
            \fill (1, 2) circle (0.2) (2, 1) circle (0.2);
            \end{tikzpicture}
        """
        perm = self._mesh.perm
        boxes = "".join(f" {box} rectangle +(1, 1)" for box in self.shading())
        dots = "".join(f" {point} circle (0.2)" for point in enumerate(one_based(perm), 1))
        lines = [
            r"\begin{tikzpicture}[scale=0.3, baseline=(current bounding box.center)]",
            rf"\fill[black!25]{boxes};",
            rf"\draw (0.01, 0.01) grid ({len(perm)}.99, {len(perm)}.99);",
            rf"\fill{dots};",
            r"\end{tikzpicture}",
        ]
        return Text("\n".join(lines))


def read_mesh(given: Any) -> Pattern:
    """Read one pattern of any kind. Text with a dash is vincular."""
    if isinstance(given, Pattern):
        return given
    found = read_notations(given) if isinstance(given, str) else [with_boxes(given)]
    if len(found) != 1:
        raise ValueError(f"{brief(given)} is not one pattern")
    return Pattern(*found[0])


def read_meshes(given: Any) -> list[Pattern]:
    """Read one pattern, a text with several, or a collection of those."""

    def read(item: Any) -> list[Pattern]:
        is_text = isinstance(item, str)
        return [Pattern(*each) for each in read_notations(item)] if is_text else [read_mesh(item)]

    if is_pattern(given) or isinstance(given, str) or shape_of(given) not in _COLLECTIONS:
        return read(given)
    if is_infinite(given) or hasattr(given, "has_finitely_many_simples"):
        raise TypeError(f"{brief(given)} is not a list of patterns; for a class, give its basis")
    items = list(islice(given, MOST_PATTERNS + 1))
    check_limit(len(items), MOST_PATTERNS, "patterns")
    if is_pattern(items):
        return read(given if shape_of(given) is Shape.SET else items)
    return [pattern for item in items for pattern in read(item)]


def is_pattern(given: Any) -> bool:
    """Tell a pattern, well formed or not, from a name, a function or a list of any of those."""
    if isinstance(given, str):
        return any(map(str.isdigit, given))
    if isinstance(given, Integral):
        return not isinstance(given, bool)
    if mesh_of(given) or shape_of(given) is Shape.PATTERN:
        return True
    is_flat = isinstance(given, (list, tuple)) and all(isinstance(v, Integral) for v in given)
    return is_flat and are_values([str(max(value, -1)) for value in given if value < 10])
