import random

import oracles
import pytest
from sage.combinat.permutation import Permutation
from sage.misc.persist import dumps, loads

from sage_simplefin import PinWord


def check_canonical(tree):
    """The conditions of the decomposition theorem, which only one tree meets."""
    label, children = tree.label(), list(tree)
    if not children:
        assert label == [1]
        return (1,)
    if isinstance(label, str):
        assert len(children) >= 2 and all(child.label() != label for child in children)
        skeleton = range(len(children))[:: 1 if label == "⊕" else -1]
    else:
        assert oracles.is_simple(label) and len(label) == len(children)
        skeleton = label
    return oracles.inflate(skeleton, [check_canonical(child) for child in children])


def random_inflation(rng, depth):
    skeleton = oracles.random_perm(rng, rng.randint(1, 6))
    if not depth:
        return skeleton
    return oracles.inflate(
        skeleton, [random_inflation(rng, rng.randrange(depth)) for _ in skeleton]
    )


@pytest.mark.exhaustive
def test_trees_are_canonical_and_inflate_back():
    rng = random.Random(1)
    perms = [p for size in range(1, 8) for p in oracles.all_perms(size)]
    for p in perms + [random_inflation(rng, 4) for _ in range(200)]:
        tree = Permutation(list(p)).decomposition_tree()
        assert check_canonical(tree) == p == tuple(tree.to_permutation())


@pytest.mark.exhaustive
def test_depth_is_no_limit():
    p = PinWord("12" * 5000).to_permutation()
    tree = p.decomposition_tree()
    assert tree.to_permutation() == p
    assert repr(tree).count("[") == 9999
    assert loads(dumps(tree)) == tree
    assert tree.to_labelled_tree().label() == "⊖"
    assert p.is_pin_permutation() and next(iter(p.pin_words())).to_permutation() == p


def test_sage_tree():
    tree = Permutation([2, 5, 6, 1, 4, 3]).decomposition_tree().to_labelled_tree()
    assert tree.label() == Permutation([2, 4, 1, 3])
    assert [(child.label(), len(child)) for child in tree][1::2] == [("⊕", 2), ("⊖", 2)]


def test_refusals():
    with pytest.raises(ValueError, match="empty permutation"):
        Permutation([]).decomposition_tree()
    with pytest.raises(ValueError, match="2 nonempty"):
        Permutation([2, 1]).inflation([[1]])
