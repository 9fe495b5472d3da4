"""How large a constructed basis may be."""

from __future__ import annotations

from ..._support.reading.objects import MAX_PATTERNS, MAX_TOTAL_SIZE
from ..._support.work.limits import TooLarge


def most_patterns(size: int) -> int:
    return min(MAX_PATTERNS, MAX_TOTAL_SIZE // max(1, size))


def check_basis(count: int, size: int, name: str, qualifier: str = "") -> None:
    """Refuse a basis of ``count`` patterns, of about that size, that no class can hold."""
    if count > most_patterns(size):
        shown = f"{qualifier}{count:,}" if count < 10**30 else "over 10^30"
        raise TooLarge(
            f"{name} has {shown} basis elements, and a class takes at most {MAX_PATTERNS:,}, with "
            f"{MAX_TOTAL_SIZE:,} points in all"
        )
