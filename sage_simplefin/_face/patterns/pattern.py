"""The one type of object for every kind of pattern."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from sage.combinat.permutation import Permutation
from sage.structure.sage_object import SageObject

from ..._support.permutations.basics import spell
from ..._support.permutations.mesh import Mesh, bivincular, whole_lines
from ..._support.reading.containers import permuta_kind
from ..._support.reading.shaded import read_any_pattern
from ..glue.conversions import from_stored, latex_word, to_stored
from ..storage import Stored, stored_as


@stored_as("pattern")
class Pattern(Stored, SageObject):
    """A mesh pattern."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh

    def _data(self) -> tuple[Any, ...]:
        return to_stored(self._mesh.perm), tuple(sorted(self._mesh.shaded))

    @classmethod
    def _from_data(cls, *data: Any) -> Pattern:
        return cls(Mesh(from_stored(data[0]), frozenset(data[1])))

    def _repr_(self) -> str:
        perm, shaded = self._mesh
        columns = whole_lines(self._mesh)[0]
        if not shaded:
            return spell(perm)
        if bivincular(perm, columns) == self._mesh and {0, len(perm)}.isdisjoint(columns):
            if len(columns) == len(perm) - 1:
                return f"Consecutive({spell(perm)})"
            return "".join("-" * (x not in columns) + str(y + 1) for x, y in enumerate(perm))[1:]
        return f"Mesh({spell(perm)}, {sorted(shaded)})"

    def _latex_(self) -> str:
        perm, shaded = self._mesh
        boxes = ", ".join(map(str, sorted(shaded)))
        return rf"({latex_word(perm)}, \{{{boxes}\}})" if shaded else latex_word(perm)


def read_mesh(given: Any) -> Pattern:
    """Read one pattern of any kind. Text with a dash is vincular."""
    return given if isinstance(given, Pattern) else Pattern(read_any_pattern(given))


def is_pattern(given: Any) -> bool:
    """Tell a pattern, well formed or not, from a name, a function or a list of those."""
    if isinstance(given, str):
        return any(map(str.isdigit, given)) and not given.lstrip()[:1].isalpha()
    if isinstance(given, (Pattern, Permutation)) or permuta_kind(given) in ("Perm", "MeshPatt"):
        return True
    return isinstance(given, Integral) and not isinstance(given, bool)
