"""Comparing the counts that a user brings with our own. They are kept nowhere."""

from __future__ import annotations

from typing import NamedTuple

from ..._support.reading.counts import Entries
from ..._support.reading.objects import brief
from ..enumerated import Enumerated
from ..pacing import Pacer, Run

# The comparison takes this share of the time of a call, and within these seconds.
_SHARE, _SECONDS = 0.1, (0.3, 2.0)
# An index may differ from the size by this much, if that makes so many counts agree.
_MOST_SHIFT, _LEAST_AGREEING = 3, 7


class GivenCounts(NamedTuple):
    # From size 0. Ours stand for any that come before the first entry.
    counts: list[int]
    # Ours agree with them up to this size.
    checked: int
    # The size of an entry, less its index.
    shift: int


def _first_difference(ours: list[int], entries: Entries, shift: int) -> int | None:
    sized = enumerate(entries.values, entries.offset + shift)
    return next((n for n, count in sized if 0 <= n < len(ours) and count != ours[n]), None)


def _leading_zeros(counts: list[int]) -> int:
    return next((size for size, count in enumerate(counts) if count), len(counts))


def compared(known: Enumerated, entries: Entries, run: Run, seconds: float) -> GivenCounts:
    offset, values = entries
    least, most = _SECONDS
    pacer = Pacer(known, run, min(most, max(least, _SHARE * seconds)))
    pacer.count_to(offset + len(values) + 2)
    if (late := _leading_zeros(known.held_counts())) > _MOST_SHIFT:
        pacer.count_to(late + _LEAST_AGREEING)
    ours = known.held_counts()
    if len(ours) > known.last_size():
        ours += [0] * min(offset + len(values) + _MOST_SHIFT, 10**6)
    if offset >= len(ours):
        raise ValueError(
            f"the given counts begin at size {offset}, and ours reach only {len(ours) - 1}; "
            "give the earlier ones too"
        )
    shift = 0
    if (size := _first_difference(ours, entries, 0)) is not None:
        # A list may begin at size 1, and the OEIS often has the count of size n + 1 at index n.
        # For a subset, it may also begin at the first member.
        to_the_first = _leading_zeros(ours) - _leading_zeros(values) - offset
        shifts = [
            shift
            for shift in {*range(-_MOST_SHIFT, _MOST_SHIFT + 1), to_the_first}
            if min(len(values), len(ours) - max(0, offset + shift)) >= _LEAST_AGREEING
            and _first_difference(ours, entries, shift) is None
        ]
        if len(shifts) != 1:
            raise ValueError(
                f"the given counts differ from ours at size {size}: they have "
                f"{brief(values[size - offset])}, and we have {brief(ours[size])}"
            )
        (shift,) = shifts
    first = offset + shift
    counts = ours[: max(0, first)] + values[max(0, -first) :]
    if not counts:
        raise ValueError("the given counts all have negative indices")
    return GivenCounts(counts, min(len(ours), len(counts)) - 1, shift)
