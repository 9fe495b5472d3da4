"""Grammars whose rules inflate a skeleton.

A type is a set of permutations, or holds some children of a simple one. If a label is the whole
skeleton, a *tail* holds the children after the first. If it is the last letter of the insertion
encoding, a *head* holds the children of the letters before.
"""

from __future__ import annotations

from ..._series.grammars.grammar import Expand, Grammar, Part, Ready, Text
from ..._series.grammars.parsing import Parser, Phrase
from ..._series.grammars.rules import Label, Rules
from ..._support.permutations.basics import Perm, child_offsets
from ..._support.permutations.decomposition import LEAF, SKEW, SUM, Node, decompose, preorder
from ..insertion.words import decode, encode, insertion_order


def letter_label(letter: int) -> Label:
    return (~letter,)


def is_letter_label(label: Label) -> bool:
    return len(label) == 1 and label[0] < 0


class Inflating(Grammar):
    def __init__(self, rules: Rules, direction: str | None = None) -> None:
        """With a ``direction``, the simple skeletons are read letter by letter from there."""
        super().__init__(rules)
        self.direction = direction

    def derive(
        self, whole: Part, expand: Expand, small: int = 0, ready: Ready | None = None
    ) -> Text:
        values: list[int] = []
        pending, small = [(whole, 0)], max(1, small)
        while pending:
            (number, size, token), low = pending.pop()
            # Down the first children, leaving the others for later.
            while size > small:
                label, parts = expand(number, size, token)
                if label == SUM:
                    number, size, token = parts[0]
                    pending.append((parts[1], low + size))
                    continue
                if label == SKEW:
                    _, below, _ = second = parts[1]
                    pending.append((second, low))
                    low += below
                elif label:
                    skeleton, parts = self._children(label, parts, expand)
                    offsets = child_offsets(skeleton, [points for _, points, _ in parts])
                    pending += [(part, low + offset) for part, offset in zip(parts, offsets)][:0:-1]
                    low += offsets[0]
                number, size, token = parts[0]
            if size == 1:
                values.append(low)
            elif ready:
                for value in ready(number, size, token):
                    values.append(low + value)
        return tuple(values)

    def _children(self, label: Label, parts: list[Part], expand: Expand) -> tuple[Perm, list[Part]]:
        """Follow tails or heads, and return the skeleton with its children from the left."""
        if self.direction is None:
            while len(parts) < len(label):
                parts[-1:] = expand(*parts[-1])[1]
            return label, parts
        word, children = [~label[0]], parts[:1]
        while len(parts) > 1:
            label, parts = expand(*parts[1])
            word.append(~label[0])
            children.append(parts[0])
        skeleton = decode(word[::-1], self.direction)
        at = dict(zip(insertion_order(skeleton, self.direction), reversed(children)))
        return skeleton, [at[position] for position in range(len(skeleton))]

    def permutation(self, text: Text) -> Perm:
        return text

    def parse(self, perm: Perm, parser: Parser) -> Phrase:
        return self.parse_tree(decompose(perm), parser, parser.join(LEAF, None, None, point=True))

    def parse_tree(self, root: Node, parser: Parser, leaf: Phrase) -> Phrase:
        phrases: dict[Node, Phrase] = {}
        for node in reversed(list(preorder(root))):
            children = [phrases.pop(child) for child in node.children]
            if not children:
                phrase = leaf
            elif self.direction and len(node.label) > 2:
                phrase = _spelled(node.label, children, self.direction, parser)
            else:
                phrase = children.pop()
                while children:
                    # A long sum is its first summand plus the others.
                    whole = len(node.label) == 2 or len(children) == 1
                    phrase = parser.join(node.label if whole else (), children.pop(), phrase)
            phrases[node] = phrase
        return phrases[root]


def _spelled(skeleton: Perm, children: list[Phrase], direction: str, parser: Parser) -> Phrase:
    head = None
    for letter, position in zip(encode(skeleton, direction), insertion_order(skeleton, direction)):
        head = parser.join(letter_label(letter), children[position], head)
    assert head is not None
    return head
