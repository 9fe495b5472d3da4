"""P(π) as Appendix B writes it: the case that applies at each node of the decomposition tree.

The words come from the one rule of ``blocks.py``. This only sorts them into the paper's terms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..._support.permutations.basics import Perm, spell_briefly
from ..._support.permutations.decomposition import SKEW, SUM, Node, compose, decompose, preorder
from .blocks import Block, Diagram
from .description import Choices, describe, outer_summands
from .oscillations import is_oscillation, quasi_oscillation_points


class Product(NamedTuple):
    """A pin word of ``inner``, one of the ``words``, and a shuffle of two sequences of sets."""

    inner: Perm
    words: Choices
    lefts: Sequence[Choices] = ()
    rights: Sequence[Choices] = ()


class Case(NamedTuple):
    reason: str
    # P(π) is their union.
    products: list[Product]


def _span(*nodes: Node) -> Block:
    return Block(nodes[0].start, min(n.low for n in nodes), sum(n.size for n in nodes))


def _by_rest(diagram: Diagram, block: Block) -> dict[Block, Choices]:
    """Return the last factors of a block after each smaller one, the largest first."""
    found: dict[Block, list[str]] = {}
    for factor, rest in diagram.endings(block):
        found.setdefault(rest, []).append(factor)
    return {rest: tuple(sorted(found[rest])) for rest in sorted(found, key=lambda b: -b.size)}


def _is_oscillation(node: Node, increasing: bool) -> bool:
    """Past size 3 they are simple, so a deep child needs no look."""
    is_flat = node.size <= 3 or node.size == len(node.children)
    return is_flat and is_oscillation(compose(node), increasing)


def _others(node: Node) -> list[int]:
    """Return the children of a linear node that are not oscillations of its direction."""
    return [k for k, c in enumerate(node.children) if not _is_oscillation(c, node.label == SUM)]


def _inflated(node: Node) -> list[int]:
    return [k for k, child in enumerate(node.children) if child.children]


def case_of(perm: Perm) -> Case:
    """For a nonempty pin-permutation."""
    root, diagram = decompose(perm), Diagram(perm)
    endings = _by_rest(diagram, diagram.whole)
    by_pattern: dict[Perm, list[str]] = {}
    for rest, words in endings.items():
        by_pattern.setdefault(diagram.pattern(rest), []).extend(words)
    products = [Product(inner, tuple(sorted(words))) for inner, words in by_pattern.items()]
    if not root.children:
        return Case("a single point, which any numeral reads", products)
    if root.label in (SUM, SKEW):
        return _linear_case(root, diagram, products)
    inflated = _inflated(root)
    if not inflated:
        return Case("simple, so its pin words are strict or quasi-strict (Theorem B.9)", products)
    if len(inflated) == 2:
        return Case(
            "a quasi-oscillation with its auxiliary and main substitution points inflated "
            "(Theorem B.31)",
            products,
        )
    reason = "a simple permutation with one active point inflated"
    if len(products) == 1:
        return Case(f"{reason}; P(T) · Q_x(α) (Theorem B.25, without condition (C))", products)
    letter = "b" if root.children[inflated[0]].size == 2 else "a"
    reason += f", by a child that can be read in two pieces (Theorem B.25({letter}))"
    return Case(reason, products)


def _linear_case(root: Node, diagram: Diagram, by_endings: list[Product]) -> Case:
    children = root.children
    kind, way = ("sum", "increasing") if root.label == SUM else ("skew sum", "decreasing")
    lefts, rights = outer_summands(diagram, diagram.whole)

    def around(inner: Block, words: Choices, first: int, last: int) -> Product:
        outer = lefts[:first][::-1], rights[: len(children) - 1 - last][::-1]
        return Product(diagram.pattern(inner), words, *outer)

    if not (others := _others(root)):
        if len(children) == 2:
            return Case(f"a {kind} of two {way} oscillations (Lemma B.18)", by_endings)
        pairs = range(len(children) - 1)
        products = [around(_span(*children[k : k + 2]), (), k, k + 1) for k in pairs]
        return Case(f"a {kind} of {way} oscillations (Theorem B.12)", products)
    (odd,) = others
    products, lengths = [around(_span(children[odd]), (), odd, odd)], []
    for first, last in ((odd, odd + 1), (odd - 1, odd)):
        if first >= 0 and last < len(children):
            endings = _by_rest(diagram, _span(children[first], children[last]))
            del endings[_span(children[odd])]
            products += [around(rest, words, first, last) for rest, words in endings.items()]
            lengths += [[len(word) for words in endings.values() for word in words]] * bool(endings)
    condition = f"condition ({_condition(lengths)})" if lengths else "no condition of H"
    reason = f"a {kind} whose child {odd + 1} alone is no {way} oscillation"
    return Case(f"{reason} (Theorem B.19, with {condition})", products)


def _condition(lengths: list[list[int]]) -> str:
    """Name it by the factors that end the odd child after a neighbour, on one side or on both."""
    every = [length for side in lengths for length in side]
    if len(lengths) == 1:
        if len(every) == 1:
            return "1H1" if every == [2] else "1H1+"
        return "1H2" if max(every) == 2 else "1H2*"
    return {2: "2H1", 3: "2H2*"}.get(len(every)) or ("2H2" if max(every) == 2 else "2H3")


def why_no_pin_word(perm: Perm) -> tuple[Perm, str]:
    """Return a block that has no pin word although its children do, and why (Section 5.2)."""
    for node in reversed(list(preorder(decompose(perm)))):
        if reason := _obstacle(node):
            return compose(node), reason
    raise ValueError("it is a pin-permutation")


def _obstacle(node: Node) -> str | None:
    if node.label in (SUM, SKEW):
        way = "increasing" if node.label == SUM else "decreasing"
        if len(others := _others(node)) < 2:
            return None
        first, second = (spell_briefly(compose(node.children[k])) for k in others[:2])
        return f"all children but one must be {way} oscillations, and {first} and {second} are not"
    if not node.children:
        return None
    label, inflated = node.label, _inflated(node)
    if describe(label) is None:
        subject = f"its skeleton {spell_briefly(label)}" if inflated else "it"
        return (
            f"{subject} is simple, so each pin after the second must separate the one before it "
            f"from the others. {_dead_ends(label)}"
        )
    if len(inflated) > 2:
        return f"it inflates {len(inflated)} points of a simple permutation, and at most two may be"
    if len(inflated) == 1:
        (point,), diagram = inflated, Diagram(label)
        if all(rest != Block(point, label[point], 1) for _, rest in diagram.endings(diagram.whole)):
            return (
                f"it inflates the entry {label[point] + 1} of {spell_briefly(label)}, which is not "
                "active: no pin sequence of that simple permutation starts there"
            )
    if len(inflated) == 2 and not _is_inflated_quasi_oscillation(node, inflated):
        return (
            f"it inflates two points of {spell_briefly(label)}, which must then be a "
            "quasi-oscillation. They must be its main substitution point and its auxiliary point, "
            "the latter inflated by 12 if it is increasing and by 21 if it is decreasing"
        )
    return None


def _is_inflated_quasi_oscillation(node: Node, inflated: list[int]) -> bool:
    return any(
        sorted((auxiliary, main)) == inflated and compose(node.children[auxiliary]) == pair
        for pair in (SUM, SKEW)
        for auxiliary, main in quasi_oscillation_points(node.label, pair == SUM)
    )


# Longer walks are not spelled out.
_LONGEST_WALK = 30


def _dead_ends(simple: Perm) -> str:
    """Follow the pins backwards from each extreme point, until one separates nothing."""
    if len(simple) > _LONGEST_WALK:
        return "Backwards from each of its four extreme points, that fails"
    walks = []
    for axis, furthest in ((1, max), (1, min), (0, min), (0, max)):
        points, walk = list(enumerate(simple)), []
        pin = furthest(points, key=lambda point: point[axis])
        while True:
            walk.append(str(pin[1] + 1))
            axis = 1 - axis
            points.sort(key=lambda point: point[axis])
            place = points.index(pin)
            points.remove(pin)
            if place not in (1, len(points) - 1):
                break
            pin = points[0 if place == 1 else -1]
        walks.append(" after ".join(walk))
    return (
        "The last pin is an extreme point, and each pin forces the one before it. But the entry "
        f"named last separates no single point from the rest in any of: {'; '.join(walks)}"
    )
