"""Patterns with shading or a bar, by brute force from their definitions. Values start at 0."""

from itertools import combinations


def _shape(values):
    return tuple(sorted(values).index(value) for value in values)


def mesh_occurrences(pattern, shaded, perm):
    """Return the positions of each occurrence, in order. A box is (column, row)."""
    found = []
    for positions in combinations(range(len(perm)), len(pattern)):
        values = [perm[position] for position in positions]
        if _shape(values) != tuple(pattern):
            continue
        boxes = {
            (sum(position < x for position in positions), sum(value < y for value in values))
            for x, y in enumerate(perm)
            if x not in positions
        }
        if boxes.isdisjoint(shaded):
            found.append(positions)
    return found


def avoids_barred(pattern, barred, perm):
    """Tell whether each occurrence of the unbarred values is part of one of the whole pattern."""
    bar = pattern.index(barred)
    unbarred = _shape(pattern[:bar] + pattern[bar + 1 :])
    extended = {whole[:bar] + whole[bar + 1 :] for whole in mesh_occurrences(pattern, (), perm)}
    return extended.issuperset(mesh_occurrences(unbarred, (), perm))


def random_mesh(random, size):
    """Return a pattern and its boxes: some scattered, and some whole columns and rows."""
    lines = range(size + 1)
    density, tied = random.choice([0, 0.15, 0.4]), random.choice([0, 0, 0.3])
    columns, rows = ({line for line in lines if random.random() < tied} for _ in range(2))
    shaded = frozenset(
        (x, y)
        for x in lines
        for y in lines
        if x in columns or y in rows or random.random() < density
    )
    return tuple(random.sample(range(size), size)), shaded
