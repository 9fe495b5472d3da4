"""Each named class against its definition, or else its published counts."""

from itertools import combinations, pairwise, product

import oracles
import pytest
from cases import NAMED

from sage_simplefin import permutation_classes


def is_monotone(values, sign=1):
    return all(sign * (b - a) > 0 for a, b in pairwise(values))


def splits(p):
    for mask in product((0, 1), repeat=len(p)):
        yield [[v for v, side in zip(p, mask) if side == s] for s in (0, 1)]


def cuts(p):
    return [(p[:k], p[k:]) for k in range(1, len(p))]


def is_layered(p):
    parts = ((a, b) for a, b in cuts(p) if max(a) < min(b))
    return is_monotone(p, -1) or any(is_layered(a) and is_layered(b) for a, b in parts)


def is_separable(p):
    parts = ((a, b) for a, b in cuts(p) if max(a) < min(b) or min(a) > max(b))
    return len(p) < 2 or any(is_separable(a) and is_separable(b) for a, b in parts)


def through_a_stack(p):
    top = p.index(max(p)) if p else 0
    return p and (*through_a_stack(p[:top]), *through_a_stack(p[top + 1 :]), p[top])


def leaves_a_deque(p):
    deque, entered = [], 0
    for value in p:
        deque += range(entered + 1, value + 1)
        entered = max(entered, value)
        if value not in (deque[0], deque[-1]):
            return False
        deque.remove(value)
    return True


def is_on_an_x(p):
    rests = (rest for end, rest in ((p[0], p[1:]), (p[-1], p[:-1])) if end in (min(p), max(p)))
    return len(p) < 2 or any(map(is_on_an_x, rests))


def inversions(p):
    return sum(a > b for a, b in combinations(p, 2))


def has_nested_rows(p):
    rows = [{later for later in p[i:] if later < value} for i, value in enumerate(p)]
    return all(a <= b or b <= a for a, b in combinations(rows, 2))


def is_smooth(p):
    """The reflections below it span the tangent space (Lakshmibai and Seshadri)."""

    def is_below(i, j):
        q = list(range(1, len(p) + 1))
        q[i], q[j] = q[j], q[i]
        return all(a <= b for k in range(len(p)) for a, b in zip(sorted(q[:k]), sorted(p[:k])))

    return sum(is_below(*pair) for pair in combinations(range(len(p)), 2)) == inversions(p)


DEFINITIONS = {
    "Increasing": is_monotone,
    "Decreasing": lambda p: is_monotone(p, -1),
    "Layered": is_layered,
    "Unimodal": lambda p: any(is_monotone(p[:k]) and is_monotone(p[k:], -1) for k in range(len(p))),
    "Gilbreath": lambda p: all(max(a) - min(a) < len(a) for a, _ in cuts(p)),
    "StackSortable": lambda p: is_monotone(through_a_stack(p)),
    "FullyCommutative": lambda p: any(is_monotone(a) and is_monotone(b) for a, b in splits(p)),
    "SkewMerged": lambda p: any(is_monotone(a) and is_monotone(b, -1) for a, b in splits(p)),
    "Grassmannian": lambda p: sum(a > b for a, b in pairwise(p)) <= 1,
    "RiffleShuffles": lambda p: any(is_monotone(a + b) for a, b in splits(p)),
    "Boolean": lambda p: inversions(p) == sum(max(a) > len(a) for a, _ in cuts(p)),
    "Separable": is_separable,
    "InputRestrictedDeque": leaves_a_deque,
    "XShaped": is_on_an_x,
    "Smooth": is_smooth,
    "Vexillary": has_nested_rows,
    "Square": lambda p: all(
        v in (min(p[: i + 1]), max(p[: i + 1]), min(p[i:]), max(p[i:])) for i, v in enumerate(p)
    ),
}
BY_COUNTS = [
    "DefinedByInclusions",
    "HexagonAvoiding",
    "MaximallyClustered",
    "TwoPopStacksInParallel",
]


@pytest.mark.parametrize("name", DEFINITIONS)
def test_definitions(name):
    found = getattr(permutation_classes, name)().graded_component(6)
    assert sorted(map(tuple, found)) == list(filter(DEFINITIONS[name], oracles.all_perms(6)))


@pytest.mark.parametrize("name", [*BY_COUNTS, "Smooth", "SkewMerged", "Vexillary", "Square"])
def test_published_counts(name):
    make = getattr(permutation_classes, name)
    entry = make.__doc__.partition("OEIS")[2].split()[0][:7]
    (case,) = [case for case in NAMED if entry in case["source"]]
    assert make().counts(10) == case["counts"][:11]


def test_every_named_class_is_tested():
    others = {"Closure", "Juxtaposition", "PartiallyOrdered"}
    assert {*DEFINITIONS, *BY_COUNTS, *others} == set(permutation_classes.__all__)
