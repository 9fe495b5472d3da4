"""Substitution decomposition trees, as users see them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from sage.combinat.ordered_tree import LabelledOrderedTree
from sage.structure.sage_object import SageObject

from ..._support.permutations.basics import Perm
from ..._support.permutations.decomposition import Node, compose, decompose, name_label, preorder
from ..glue.conversions import from_stored, latex_label, pictures, to_sage, to_stored
from ..glue.notebook import TypesetIfShort
from ..storage import Stored, stored_as


@stored_as("decomposition tree")
class DecompositionTree(TypesetIfShort, Stored, SageObject):
    r"""
    The substitution decomposition tree of a permutation (Section 2.2 of [BBPR2015]_).

    It is the sequence of its children. Unlike Sage's own trees, it may be of any depth. A *simple*
    label has size 4 or more, although Sage's ``is_simple()`` calls 12 and 21 simple too.

    EXAMPLES::

        sage: import sage_simplefin
        sage: T = Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree(); T
        2413[1, ⊕[1, 1], 1, ⊖[1, 1]]
        sage: len(T), T[1]
        (4, ⊕[1, 1])
    """

    def __init__(self, root: Node) -> None:
        self._root = root

    def _data(self) -> tuple[Any, ...]:
        return (to_stored(compose(self._root)),)

    @classmethod
    def _from_data(cls, *data: Any) -> DecompositionTree:
        return cls(decompose(from_stored(data[0])))

    def _written(self, name: Callable[[Perm], str]) -> str:
        pieces = []
        pending: list[Node | str] = [self._root]
        while pending:
            item = pending.pop()
            pieces.append(item if isinstance(item, str) else name(item.label))
            if isinstance(item, Node) and item.children:
                pending.append("]")
                for child in reversed(item.children):
                    pending += (child, ", ")
                pending[-1] = "["
        return "".join(pieces)

    def _repr_(self) -> str:
        return self._written(name_label)

    def _latex_(self) -> str:
        return self._written(latex_label)

    def __len__(self) -> int:
        return len(self._root.children)

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[DecompositionTree]:
        return map(DecompositionTree, self._root.children)

    def __getitem__(self, index: int | slice) -> Any:
        chosen = self._root.children[index]
        return (
            DecompositionTree(chosen) if isinstance(chosen, Node) else list(map(type(self), chosen))
        )

    def label(self) -> Any:
        r"""
        Return the label of the root.

        OUTPUT: ``"⊕"`` or ``"⊖"`` for a linear node, the simple permutation of a prime node,
        or the permutation ``[1]`` for a leaf

        EXAMPLES::

            sage: import sage_simplefin
            sage: T = Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree()
            sage: T.label(), [child.label() for child in T]
            ([2, 4, 1, 3], [[1], '⊕', [1], '⊖'])
        """
        label = self._root.label
        return name_label(label) if len(label) == 2 else to_sage(label)

    def to_permutation(self) -> Any:
        r"""
        Return the permutation obtained by inflating each label with its children.

        EXAMPLES::

            sage: import sage_simplefin
            sage: T = Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree()
            sage: T.to_permutation(), T[3].to_permutation()
            ([2, 5, 6, 1, 4, 3], [2, 1])
        """
        return to_sage(compose(self._root))

    def to_labelled_tree(self) -> Any:
        r"""
        Return the tree as a Sage ``LabelledOrderedTree``, with the labels of :meth:`label`.

        Many of Sage's methods on such trees are recursive, and fail on very deep ones.

        EXAMPLES::

            sage: import sage_simplefin
            sage: T = Permutation([1, 3, 2]).decomposition_tree().to_labelled_tree()
            sage: T.label(), T.depth()
            ('⊕', 3)
        """
        built: dict[Node, Any] = {}
        for node in reversed(list(preorder(self._root))):
            children = [built.pop(child) for child in node.children]
            built[node] = LabelledOrderedTree(children, label=DecompositionTree(node).label())
        # Their LaTeX is TikZ, which a notebook cannot set. Sage has copied the children.
        subtrees = [built[self._root]]
        for subtree in subtrees:
            subtree._repr_latex_ = None
            subtrees += subtree
        return built[self._root]

    def plot(self) -> Any:
        r"""
        Return a picture of the tree, with the values of the permutation under the leaves.

        EXAMPLES::

            sage: import sage_simplefin
            sage: Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree().plot()
            Graphics object consisting of ... graphics primitives
        """
        return pictures().tree(self._root)
