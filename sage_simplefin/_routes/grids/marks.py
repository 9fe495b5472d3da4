"""The equations of a grammar in which y counts some of the points, and cells are fused."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..._series.grammars.rules import Rules
from ..._series.grammars.system import System


class Fusion(NamedTuple):
    """A type whose members are those of a marked type, with a cut between two marked points.

    If it is marked itself, by the points on one side of the cut, its series is
    (F(y) - y F(1)) / (y - 1). If not, it is the value of that at y = 1, F'(1) - F(1).
    """

    type: int
    fused: int
    is_marked: bool


class MarkedSystem(System):
    """The last type is one marked point, x y. It is given, and so are the types that fuse."""

    def __init__(self, rules: Rules, marked: Collection[int], fusions: Sequence[Fusion]) -> None:
        """Each fusion comes after that of the type that it uses, if there is one."""
        self.xy, self.fusions = len(rules) - 1, fusions
        super().__init__(rules, given=[self.xy, *(fusion.type for fusion in fusions)])
        # The nodes that hold y.
        self.marked = {self.xy, *marked}
        for node, factors in self.products.items():
            if self.marked.intersection(factors):
                self.marked.add(node)
