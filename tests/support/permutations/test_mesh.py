from random import Random

import pytest
from mesh_oracles import mesh_occurrences, random_mesh

from sage_simplefin._support.permutations.basics import SYMMETRIES, apply_symmetry
from sage_simplefin._support.permutations.mesh import (
    Mesh,
    bivincular,
    image,
    number_of_occurrences,
    occurrences,
)
from sage_simplefin._support.work.reports import LISTENER


def test_occurrences_and_their_images_follow_the_definition():
    random, total = Random(1), 0
    for _ in range(500):
        mesh, size = Mesh(*random_mesh(random, random.randrange(5))), random.randrange(9)
        perm = tuple(random.sample(range(size), size))
        expected = mesh_occurrences(*mesh, perm)
        assert sorted(occurrences(mesh, perm)) == expected, (mesh, perm)
        for name in SYMMETRIES:
            found = number_of_occurrences(image(mesh, name), apply_symmetry(name, perm))
            assert found == len(expected), (mesh, perm, name)
        total += len(expected)
    assert total > 500


def test_adjacent_points_are_not_searched_for():
    perm = tuple(Random(2).sample(range(20_000), 20_000))
    descents = [(x, x + 1) for x in range(len(perm) - 1) if perm[x] > perm[x + 1]]
    mesh = bivincular((1, 0), [1])
    assert sorted(occurrences(mesh, perm)) == descents
    turned = occurrences(image(mesh, "inverse"), apply_symmetry("inverse", perm))
    assert len(list(turned)) == len(descents)


def test_a_fruitless_search_can_be_stopped():
    def stop(stage, work):
        raise InterruptedError

    token = LISTENER.set(stop)
    try:
        with pytest.raises(InterruptedError):
            next(occurrences(Mesh((0, 1, 3, 2), frozenset()), tuple(range(5000))))
    finally:
        LISTENER.reset(token)
