"""Substitution decomposition trees (Section 2.2), built in one pass."""

from __future__ import annotations

from collections.abc import Iterator

from .allocation import collector_paused
from .basics import Perm, child_offsets, spell, standardize

SUM: Perm = (0, 1)
SKEW: Perm = (1, 0)
LEAF: Perm = (0,)


class Node:
    """A block of ``size`` points from position ``start`` and value ``low``.

    The label of a linear node is ``SUM`` or ``SKEW``, whatever its arity.
    """

    __slots__ = ("children", "label", "low", "size", "start")

    def __init__(self, start: int, low: int, size: int, label: Perm, children: list[Node]) -> None:
        self.start = start
        self.low = low
        self.size = size
        self.label = label
        self.children = children

    def skeleton(self) -> Perm:
        """Return the permutation that the children inflate."""
        if self.label == SUM:
            return tuple(range(len(self.children)))
        if self.label == SKEW:
            return tuple(reversed(range(len(self.children))))
        return self.label


@collector_paused()
def decompose(perm: Perm) -> Node:
    """Return the root of the tree of a nonempty permutation, in O(n log n).

    The points read so far form a forest. A root is *open* while a block may still
    start there: no earlier point has a value in the range spanned since. If the last
    open root does not yet span a block, it misses a later value, and so do all those
    before it. So only the last one is ever tested.
    """
    floor, ceiling = _nearest_earlier_values(perm)
    forest: list[Node] = []
    # Each open root: its index in the forest, and the range of values up to the next.
    open_roots: list[tuple[int, int, int]] = []
    for position, value in enumerate(perm):
        node = Node(position, value, 1, LEAF, [])
        low = high = value
        while open_roots:
            index, own_low, own_high = open_roots[-1]
            start = forest[index].start
            span_low, span_high = min(own_low, low), max(own_high, high)
            if span_low < floor[start] or span_high > ceiling[start]:
                open_roots.pop()
                index, earlier_low, earlier_high = open_roots[-1]
                open_roots[-1] = (index, min(earlier_low, own_low), max(earlier_high, own_high))
            elif span_high - span_low == position - start:
                open_roots.pop()
                low, high = span_low, span_high
                node = _join([*forest[index:], node], low, high - low + 1)
                del forest[index:]
            else:
                break
        open_roots.append((len(forest), low, high))
        forest.append(node)
    return forest[0]


def _nearest_earlier_values(perm: Perm) -> tuple[list[int], list[int]]:
    """Return, for each position, the closest values below and above to its left."""
    size = len(perm)
    # A linked list of the values; its two ends share the last slot.
    lower, upper = list(range(-1, size)), list(range(1, size + 2))
    floor, ceiling = [0] * size, [0] * size
    for position in range(size - 1, -1, -1):
        below = floor[position] = lower[perm[position]]
        above = ceiling[position] = upper[perm[position]]
        upper[below] = above
        lower[above] = below
    return floor, ceiling


def _join(children: list[Node], low: int, size: int) -> Node:
    first = children[0]
    if len(children) > 2:
        label = standardize([child.low for child in children])
    else:
        label = SUM if first.low == low else SKEW
        if first.label == label:
            first.children.append(children[1])
            first.low, first.size = low, size
            return first
    return Node(first.start, low, size, label, children)


def preorder(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.children))


def compose(root: Node) -> Perm:
    """Return the permutation that the labels of a tree describe."""
    values = []
    pending = [(root, 0)]
    while pending:
        node, low = pending.pop()
        if node.children:
            lows = child_offsets(node.skeleton(), [child.size for child in node.children])
            pending.extend(reversed([(c, low + o) for c, o in zip(node.children, lows)]))
        else:
            values.append(low)
    return tuple(values)


def is_simple(perm: Perm) -> bool:
    """Tell whether ``perm`` has size 4 or more and only trivial blocks."""
    return len(perm) >= 4 and len(decompose(perm).label) == len(perm)


def name_label(label: Perm) -> str:
    return {SUM: "⊕", SKEW: "⊖"}.get(label) or spell(label)
