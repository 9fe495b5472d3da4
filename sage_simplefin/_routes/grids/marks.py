"""The equations of a grammar in which y counts some of the points, and cells are fused."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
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


class Scalar(NamedTuple):
    """A quotient of polynomials. Each term is the powers of x and y, and a factor."""

    above: tuple[tuple[tuple[int, int], int], ...]
    below: tuple[tuple[tuple[int, int], int], ...]

    def holds_y(self) -> bool:
        return any(of_y for side in self for (_, of_y), _ in side)


class MarkedSystem(System):
    """The last type is one marked point, x y. It is given, and so are the types that fuse."""

    def __init__(
        self,
        rules: Rules,
        marked: Collection[int],
        fusions: Sequence[Fusion],
        at_one: Mapping[int, int] | None = None,
        scalars: Mapping[int, Scalar] | None = None,
    ) -> None:
        """In a grammar, each fusion comes after that of the type that it uses, if there is one.

        Reversed rules have two more kinds of given types: the value ``at_one`` of a marked type,
        and ``scalars``, which need not be power series.
        """
        self.xy, self.fusions = len(rules) - 1, fusions
        self.at_one, self.scalars = at_one or {}, scalars or {}
        fusing = (fusion.type for fusion in fusions)
        super().__init__(rules, given=[self.xy, *fusing, *self.at_one, *self.scalars])
        # Those whose series are sought.
        self.types = [number for number in range(self.xy) if number not in self.scalars]
        # The nodes that hold y.
        self.marked = {self.xy, *marked, *(n for n, its in self.scalars.items() if its.holds_y())}
        for node, factors in self.products.items():
            if self.marked.intersection(factors):
                self.marked.add(node)
