"""The members of each size, of a class or a subset."""

from __future__ import annotations

from math import inf, sqrt
from typing import Any

from sage.rings.integer_ring import ZZ

from ..._routes.enumerated import Enumerated
from ..._routes.pacing import Pacer, Run
from ..._work.limits import OutOfTime, TooLarge, check_memory, limits
from ..._work.scheduler import Task
from ..counted import Counted
from ..glue.conversions import bytes_of, read_natural, read_seconds
from ..glue.text import b_file_of
from ..results.series import lazy_series
from ..sets.graded_component import GradedComponent

# So many counts are converted between two looks at the clock. Fewer are always returned whole.
_CONVERTED_AT_ONCE = 500
# A step may begin again from size 0, so it must have room for this many times the size.
_LEAST_ROOM = 1.1


def held_counts(known: Enumerated, run: Run) -> list[Any]:
    """Return the integers that are held, of whichever type, and no copies."""
    return list(run(known.counts(int(min(known.held_size(), known.last_size()))), inf))


class TimedCounts(Pacer):
    """Counts for some seconds, or until the counts fill about ``most_bytes``.

    Converting huge counts for Sage takes as long as finding them, so it is paced with them.
    """

    def __init__(self, known: Enumerated, run: Run, seconds: float, most_bytes: float) -> None:
        super().__init__(known, self._run_and_convert, seconds, seeks_proof=True)
        self._plain_run, self._most_bytes = run, most_bytes
        self._converted = list(map(ZZ, held_counts(self._known, self._plain_run)))

    def advance(self, last: float) -> bool:
        # Their memory grows about as the square of the size, or more slowly.
        room = sqrt(self._most_bytes / bytes_of(self._converted))
        return room > _LEAST_ROOM and super().advance(min(last, room * len(self._converted)))

    def so_far(self) -> list[Any]:
        self._convert()
        return self._converted[: len(held_counts(self._known, self._plain_run))]

    def _run_and_convert(self, task: Task[Any], seconds: float) -> Any:
        result = self._plain_run(task, seconds)
        self._convert()
        return result

    def _convert(self) -> None:
        counts = held_counts(self._known, self._plain_run)
        for first in range(len(self._converted), len(counts), _CONVERTED_AT_ONCE):
            self._converted += map(ZZ, counts[first : first + _CONVERTED_AT_ONCE])
            if not self.left():
                break


class Counting(Counted):
    def counts(self, n: int, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return the numbers of members of sizes 0 to ``n``.

        Any size works for a class that some :doc:`route </methods/routes>` describes. Other
        classes are counted as far as :class:`limits <Limits>` allows; see :meth:`counts_within`.

        INPUT:

        - ``n`` -- nonnegative integer; the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("2413, 3142").counts(8)
            [1, 1, 2, 6, 22, 90, 394, 1806, 8558]
            sage: PermutationClass("1324").counts(14)[-1]
            1209639642
        """
        size = read_natural(n, "the size")
        try:
            counts = self._run(self._known.counts(size), progress)
            if size > _CONVERTED_AT_ONCE and isinstance(counts[-1], int):
                check_memory(
                    2 * bytes_of(counts), f"the counts to size {size:,}, with Sage's copy,"
                )
            return list(map(ZZ, counts))
        except (TooLarge, OutOfTime) as error:
            advice = "counts_within(seconds) needs no size"
            if size := self._known.held_size():
                advice = f"the counts to size {size:,} are held: counts_within(0) returns them"
            error.args = (f"{error}\n- {advice}",)
            raise

    def counts_within(self, seconds: Any, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return the numbers of members from size 0, as far as some time and the limits allow.

        How far that is depends on the machine, but every count is exact. The class keeps them, even
        after Ctrl-C, and a second call goes on. Those of a finite class end at its first 0.

        INPUT:

        - ``seconds`` -- nonnegative number; with 0, the counts that are already held are returned
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: C = Av(1324)
            sage: C.counts_within(0)
            [1]
            sage: C.counts_within(1)[:9]
            [1, 1, 2, 6, 23, 103, 513, 2762, 15793]
            sage: Av(123, 321).counts_within(10)
            [1, 1, 2, 4, 4, 0]
        """
        most = min(read_seconds(seconds, may_be_zero=True), limits.seconds)
        # The class may hold copies, so they get half of the memory.
        timed = TimedCounts(self._known, self._runner(progress), most, limits.megabytes * 1e6 / 2)
        timed.count_to()
        return timed.so_far()

    def b_file(self, n: int, *, progress: bool | None = None) -> str:
        r"""
        Return the text of an OEIS b-file of the counts of sizes 0 to ``n``, so with the offset 0.

        The OEIS takes terms of at most 1,000 digits. If one is longer, a warning gives its index.

        INPUT:

        - ``n`` -- nonnegative integer; the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: print(Av(231).b_file(3))
            0 1
            1 1
            2 2
            3 5
        """
        return b_file_of(self.counts(n, progress=progress))

    def generating_series(self) -> Any:
        r"""
        Return the ordinary generating series, from size 0, as a lazy series in `x`.

        Sage 9.5 has no lazy power series of today's kind, and gets a lazy Laurent series.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: f = PermutationClass("231").generating_series()
            sage: f[10], (f * f)[9]
            (16796, 16796)
        """
        return lazy_series(lambda n: ZZ(self._run(self._known.count(int(n)))))

    def graded_component(self, n: int) -> GradedComponent:
        r"""
        Return the members of size ``n``, as a lazy Sage set.

        INPUT:

        - ``n`` -- nonnegative integer; the size

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: G = PermutationClass("2413, 3142").graded_component(4)
            sage: G.cardinality(), [2, 4, 1, 3] in G
            (22, False)
        """
        return GradedComponent(self, read_natural(n, "the size"))
