"""The constructions of classes."""

from __future__ import annotations

from math import comb

# So many permutations share each operation of a batch, and its tables stay in the cache.
BATCH = 1 << 16


def merging(first: int, second: int) -> int:
    """Make and test the unions of two patterns of those sizes. Row ``union``."""
    return comb(first + second, first) ** 2 * 3


def juxtaposing(first: int, second: int) -> int:
    """The same, side by side. Row ``juxtaposition``."""
    return comb(first + second, first) * (first + second) ** 2


def deleting(size: int) -> int:
    """All the deletions of one permutation. Row ``patterns``."""
    return size * (2 + size // 8)


def asking(size: int) -> int:
    """One question to a description, which may take any time. Row ``sifting``."""
    return 2 * size


def pinning(size: int) -> int:
    """The same, with a batch. Row ``substitution closure``."""
    return size * (4 + size)
