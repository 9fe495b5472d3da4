"""Reading one pattern of any kind as a mesh pattern."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import Any

from ..permutations.mesh import Mesh, bivincular
from .containers import permuta_kind
from .objects import check_limit, read_pattern

# A pattern has about the square of this many boxes.
MAX_MESH_SIZE = 200


def read_any_pattern(given: Any) -> Mesh:
    if permuta_kind(given) == "MeshPatt":
        return Mesh(read_pattern(given.pattern), frozenset(given.shading))
    if isinstance(given, str) and "-" in given:
        blocks = [re.findall(r"\S", block) for block in given.split("-")]
        perm = read_pattern(given.replace("-", ""))
        dashes = set(accumulate(map(len, blocks)))
        return bivincular(perm, set(range(1, len(perm))) - dashes)
    perm = read_pattern(given)
    check_limit(len(perm), MAX_MESH_SIZE, "points in a pattern whose occurrences are counted")
    return Mesh(perm, frozenset())
