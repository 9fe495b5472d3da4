"""The two methods of a class or a subset that may answer without a proof."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..._questions.unproved.conjectures import find_conjecture
from ..._questions.unproved.estimates import find_growth
from ..._support.reading.counts import read_counts
from ..._support.work.limits import limits
from ..._support.work.progress import watched
from ..glue.conversions import read_seconds
from ..results.conjecture import Conjecture
from ..results.growth_estimate import GrowthEstimate
from .members import MemberMethods

# With the last guess, that stays within half a minute.
GUESSING_SECONDS = 24


class GuessMethods(MemberMethods):
    def conjecture(
        self, seconds: Any = GUESSING_SECONDS, counts: Any = None, *, progress: bool | None = None
    ) -> Conjecture:
        r"""
        Return an equation or a recurrence that fits the counts. **It is not proved.**

        INPUT:

        - ``seconds`` -- positive number (default: 24); about the most time to take
        - ``counts`` -- (default: ``None``) counts to guess from in place of ours: a list from size
          0, or text or the path of a file in a form of :doc:`/using/input`. They are compared with
          ours as far as is quick, and no proof is looked for
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`Conjecture`; if a proof is found in half of the time, it holds the
        proved formulas and says so

        It uses all the counts that the class holds, and a second call goes on from the first.
        No other method computes from a guess. :doc:`/methods/guessing` says what
        a guess must pass.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1234).conjecture(1, counts=Av(1234).counts(30))
            Av(1234): a conjecture, not proved, that fits the given counts to size ... to spare.
              (n^2 + 8*n + 16)*c(n+2) - ... = 0 for n ≥ 0
            sage: Av(321).conjecture()
            Av(321): proved, so no conjecture is needed.
              the generating function y satisfies x*y^2 - y + 1 = 0
        """
        most = min(read_seconds(seconds), limits.seconds)
        entries = None if counts is None else read_counts(counts)
        finding = partial(find_conjecture, self._known, self._run_for, most, entries)
        return Conjecture._of(self, watched(finding, progress))

    def growth_estimate(
        self, seconds: Any = GUESSING_SECONDS, counts: Any = None, *, progress: bool | None = None
    ) -> GrowthEstimate:
        r"""
        Return an **estimate** of the growth rate with its error, and proved bounds on it.

        INPUT:

        - ``seconds`` -- positive number (default: 24); about the most time to take
        - ``counts`` -- (default: ``None``) counts to estimate from in place of ours, as for
          :meth:`conjecture`. The bounds never use them
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`GrowthEstimate`; if a proof is found early, or the bounds meet, it has the
        exact values

        It uses all the counts that the class holds, and counts on for as long as the time allows.
        For a subset, the only bound is that of its class.

        ALGORITHM:

        Differential approximants, compared with the ratios of the counts; or a fit of those if
        they look stretched. See :doc:`/methods/estimates`.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: C = Av(1324, 1432)
            sage: _ = C.counts(26)
            sage: G = C.growth_estimate(1)
            sage: 4.9 < G.rate < 5.1 and G.error < 0.1, 4 < G.lower_bound < 5
            (True, True)
            sage: Av(321).growth_estimate()
            Av(321): the growth rate is proved to be 4, with the exponent -3/2.
            sage: Av(321).only("simple").growth_estimate()
            Av(321), only simple: the growth rate is proved to be 3, with the exponent -3/2.
        """
        most = min(read_seconds(seconds), limits.seconds)
        entries = None if counts is None else read_counts(counts)
        growth = watched(partial(find_growth, self._known, self._run_for, most, entries), progress)
        return GrowthEstimate._of(self, growth)
