"""The text of ``describe()`` for the pin words of a permutation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._support.permutations.basics import Perm, spell_briefly
from ..._support.permutations.decomposition import Node, compose, decompose, name_label
from .cases import Product, case_of, why_no_pin_word
from .description import Choices, describe

_MOST_CASES, _MOST_LISTED = 40, 12
_LEGEND = "Here · joins words, and ⧢ interleaves two sequences in all the ways that keep each."


def _some(items: Sequence[str], separator: str) -> str:
    shown = [*items[:_MOST_LISTED], f"... ({len(items)} in all)"]
    return separator.join(items if len(items) <= _MOST_LISTED else shown)


def _set(words: Choices) -> str:
    return words[0] if len(words) == 1 else f"{{{', '.join(sorted(words))}}}"


def _product(product: Product) -> str:
    inner, words, *sides = product
    factors = [f"P({spell_briefly(inner)})"] * bool(inner) + ([_set(words)] if words else [])
    sequences = [[_set(choices) for choices in side] for side in sides if side]
    if len(sequences) == 2:
        factors.append(f"(({_some(sequences[0], ', ')}) ⧢ ({_some(sequences[1], ', ')}))")
    elif sequences:
        factors.append(_some(sequences[0], " · "))
    return " · ".join(factors)


def _root(node: Node) -> str:
    """Write the root of a tree over the patterns of its children."""
    if node.size == len(node.label):
        return spell_briefly(compose(node))
    children = [spell_briefly(compose(child)) for child in node.children]
    label = name_label(node.label) if len(node.label) == 2 else spell_briefly(node.label)
    return f"{spell_briefly(compose(node))} = {label}[{_some(children, ', ')}]"


def _cases(perm: Perm) -> Iterator[str]:
    queue = [perm]
    for number, inner in enumerate(queue):
        if number == _MOST_CASES:
            yield "... and so on, for the smaller permutations."
            return
        reason, products = case_of(inner)
        yield f"{_root(decompose(inner))} is {reason}:"
        yield f"  P({spell_briefly(inner)}) = {_some(list(map(_product, products)), ' ∪ ')}"
        for product in products[:_MOST_LISTED]:
            if product.inner and product.inner not in queue:
                queue.append(product.inner)


def explain(perm: Perm) -> list[str]:
    """Return paragraphs."""
    if not perm:
        return ["The one pin word of the empty permutation is empty."]
    if describe(perm) is None:
        block, reason = why_no_pin_word(perm)
        if block == perm:
            return [f"{_root(decompose(perm))} has no pin word: {reason}."]
        return [
            f"{_root(decompose(perm))} has no pin word, since every pattern of it would have one.",
            f"Its block {_root(decompose(block))} has none: {reason}.",
        ]
    paragraphs = list(_cases(perm))
    return paragraphs + [_LEGEND] * any("⧢" in paragraph for paragraph in paragraphs)
