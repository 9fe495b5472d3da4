"""Counting and guessing in turn, for a conjecture. No proved result uses this."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ..._series.formulas import NotAlgebraic
from ..._series.models import algebra
from ..._support.reading.counts import Entries
from ..._support.work.apart import apart
from ..._support.work.limits import OutOfTime, TooLarge
from ..enumerated import Enumerated
from ..enumerations import Enumerations
from ..pacing import Pacer, Run, basis_within
from ..refined.subsets import SubsetEnumerations
from .given_counts import GivenCounts, compared

if TYPE_CHECKING:
    from ..._series.guessing.conjectures import Guessed

# No guess is shown with fewer terms to spare, and counting goes on until it has the second number.
LEAST_SPARE, _AMPLE_SPARE = 10, 30
# A formula with this many is not shown, but it tells how far to count.
_TELLING_SPARE = 3
_LAST_SIZE = 400
# The most of the time that goes to a proof.
_PROOF_SHARE = 0.5
# Guessing takes a fraction of this, and goes on past the deadline.
_GUESSING_SECONDS = 5
_STAGE = "guessing from the counts"


class Shortfall(NamedTuple):
    """Why nothing was guessed."""

    spare: int
    # The size that the counts must reach, if they are known to stop short of it, or else 0.
    size: int
    lacks_time: bool


class Outcome(NamedTuple):
    found: Guessed
    is_proved: bool
    # Those that a guess rests on.
    counts: list[int]
    shortfall: Shortfall | None = None
    given: GivenCounts | None = None


def least_spare(longest_pattern: int, of_subset: bool = False) -> int:
    """Return how many terms a guess must have to spare.

    A pattern of size L changes the counts at size L, and two copies of it do so again by size 2L.
    A false formula can hold in between. A member of a subset can take twice the size to hold a
    copy.
    """
    return max(LEAST_SPARE, longest_pattern * (2 if of_subset else 1))


def _spare_for_occurrences(known: Enumerated) -> int:
    """Some occurrences, and one too many, may need points of their own.

    The counts can be 0 up to that size, or follow a false formula.
    """
    conditions = known.question.conditions if isinstance(known, SubsetEnumerations) else []
    return max((len(c.mesh.perm) * (1 + (c.times or 1)) for c in conditions), default=0)


def find_conjecture(
    known: Enumerated, run: Run, seconds: float, entries: Entries | None
) -> Outcome:
    inquiry = Inquiry(known, run, seconds)
    if entries:
        return inquiry.guessed(compared(known, entries, run, seconds))
    return inquiry.proved() or inquiry.guessed(None)


class Inquiry:
    """One call of ``conjecture``, with its deadline."""

    def __init__(self, known: Enumerated, run: Run, seconds: float) -> None:
        with algebra():
            from ..._series.guessing import conjectures
        self._guesses = conjectures
        self._known, self._run = known, run
        self._seconds, self._pacer = seconds, Pacer(known, run, seconds)

    def _guess(self, function: Callable[..., Any], *arguments: Any) -> Any:
        task = apart(_STAGE, partial(function, *arguments), brief=True)
        return self._run(task, max(self._pacer.left(), _GUESSING_SECONDS))

    def proved(self) -> Outcome | None:
        known, run = self._known, self._run
        if isinstance(known, Enumerations) and not known.descriptions.patterns:
            factorials = run(known.formulas.relation(), self._seconds)
            return Outcome(self._guesses.Guessed(None, factorials), True, [])
        try:
            run(known.descriptions.decided(), self._seconds)
            rows = run(known.formulas.solution("a proof"), _PROOF_SHARE * self._seconds).rows
        except NotAlgebraic:
            rows = None
        except (TooLarge, OutOfTime):
            return None
        relation = None
        with suppress(ValueError):
            relation = run(known.formulas.relation(), self._pacer.left())
        if not (rows or relation):
            return None
        return Outcome(self._guesses.Guessed(rows, relation), True, [])

    def guessed(self, given: GivenCounts | None) -> Outcome:
        """Count further until a guess has ample terms to spare, unless the counts are given."""
        known, pacer = self._known, self._pacer
        basis = basis_within(known.descriptions, self._run, max(pacer.left(), _GUESSING_SECONDS))
        spare = least_spare(max(map(len, basis), default=0), not isinstance(known, Enumerations))
        spare = max(spare, _spare_for_occurrences(known))
        while True:
            counts = given.counts if given else known.held_counts()
            try:
                found, needed = self._guess(
                    self._guesses.guess_or_need, counts, spare, _TELLING_SPARE
                )
            except (TooLarge, OutOfTime):
                return Outcome(self._guesses.Guessed(), False, counts, None, given)
            aim = len(counts) - 1 + max(_AMPLE_SPARE, spare) - found.spare if found else needed
            if given or not pacer.advance(min(aim or _LAST_SIZE, _LAST_SIZE)):
                break
        if not found:
            lacks_time = not given and pacer.lacks_time and len(counts) <= _LAST_SIZE
            nothing = self._guesses.Guessed()
            with suppress(TooLarge, OutOfTime):
                nothing = self._guess(self._guesses.rule_out, counts)
            return Outcome(nothing, False, counts, Shortfall(spare, needed, lacks_time), given)
        with suppress(TooLarge, OutOfTime):
            found = self._guess(self._guesses.with_recurrence, found, counts)
        return Outcome(found, False, counts, None, given)
