"""The members of a class or a subset: how many they are, and random ones."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sage.rings.integer_ring import ZZ

from ..._questions.samples import is_for_boltzmann
from ..._series import costs
from ..._support.permutations.allocation import collector_paused
from ..._support.reading.objects import brief
from ..._support.work.limits import OutOfTime, TooLarge, check_memory, check_time, limits
from ..._support.work.progress import watched
from ..._support.work.scheduler import Step, Task
from ..counted import Counted
from ..glue.conversions import bytes_of, pictures, read_natural, read_seconds, to_sage
from ..glue.text import b_file_of
from ..results.series import lazy_series
from ..sets import InfiniteSetError
from ..sets.graded_component import GradedComponent
from ..sets.ranked import picture_of
from ..sets.seeds import generator
from .timed_counts import _CONVERTED_AT_ONCE, TimedCounts

# By default a heat map has about this many points, which gives each of its cells some hundreds.
_POINTS_IN_A_MAP = 3_000_000


def _read_tolerance(tolerance: Any) -> Fraction:
    if isinstance(tolerance, (bool, str)) or not hasattr(tolerance, "__float__"):
        raise TypeError(f"the tolerance must be a real number, not {brief(tolerance)}")
    if not 0 <= tolerance <= 1:
        raise ValueError(f"the tolerance must be between 0 and 1, not {brief(tolerance)}")
    return Fraction(float(tolerance))


class MemberMethods(Counted):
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
        timed = TimedCounts(self._known, self._run_for, most, limits.megabytes * 1e6 / 2)
        watched(timed.count_to, progress)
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

    def random_element(
        self, n: int | None = None, *, tolerance: Any = 0, progress: bool | None = None
    ) -> Any:
        r"""
        Return a uniformly random member of size ``n``, obeying ``set_random_seed``.

        INPUT:

        - ``n`` -- the size; without it, the member is drawn from the whole of a finite class
        - ``tolerance`` -- between 0 (default) and 1; the size may then be anything within
          n (1 ± tolerance), and the time is linear in `n`
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        Without a tolerance the member is exactly uniform. With one it is uniform given its
        size, up to the rounding that :doc:`/methods/sampling` describes. A class that no
        :doc:`route </methods/routes>` describes has only the sizes that :meth:`counts` reaches, and
        one that takes its formulas from an equivalent class has only small sizes.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("2413, 3142")
            sage: p = C.random_element(200)
            sage: len(p), p in C
            (200, True)
            sage: 9000 <= len(C.random_element(10000, tolerance=0.1)) <= 11000
            True
            sage: PermutationClass("123, 321").random_element(5)
            Traceback (most recent call last):
            ...
            ValueError: Av(123, 321) has no member of size 5
        """
        share = _read_tolerance(tolerance)
        if n is None:
            if share:
                raise ValueError("a tolerance needs a size")
            return self._drawn_from_all()
        size = read_natural(n, "the size")
        slack = int(size * share)
        try:
            member = self._run(self._known.sample(size, slack, generator()), progress)
        except TooLarge as error:
            advised = self._size_with_a_tolerance(size, slack)
            if advised is None:
                raise
            headline, *reasons = str(error).splitlines()
            call = f"- random_element({advised}, tolerance=0.1) should work"
            message = "\n".join([f"{headline}, and a tolerance needs no table", *reasons, call])
            raise type(error)(message) from None
        if member is None:
            sizes = f"{size} ± {slack}" if slack else size
            raise ValueError(f"{self!r} has no member of size {sizes}")
        return watched(lambda: to_sage(member), False)

    def _size_with_a_tolerance(self, size: int, slack: int) -> int | None:
        """Return the size, or as much of it as fits, if a tolerance of 0.1 avoids a refusal."""
        advised = int(min(size, 1e6 * limits.megabytes / costs.boltzmann_bytes(1)))
        is_new = is_for_boltzmann(advised, advised // 10) and not is_for_boltzmann(size, slack)
        if not (is_new and self._known.has_model_at_hand()):
            return None
        return advised if self._run(self._known.infinite_model(advised + advised // 10)) else None

    def plot(self, n: int | None = None, **options: Any) -> Any:
        r"""
        Return a picture of a uniformly random member of size ``n``.

        INPUT:

        - ``n`` -- the size; without it, the member is drawn from the whole of a finite class
        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(321).plot(200)
            Graphics object consisting of 5 graphics primitives
        """
        try:
            return picture_of(self.random_element(n), options)
        except InfiniteSetError as error:
            advice = "plot(n) draws a random member, and heat_map(n) many"
            raise InfiniteSetError(str(error).replace("random_element(n)", advice)) from None

    def heat_map(
        self, n: int, samples: int | None = None, *, progress: bool | None = None, **options: Any
    ) -> Any:
        r"""
        Return a picture of where the points of random members of size ``n`` lie.

        INPUT:

        - ``n`` -- positive integer; the size
        - ``samples`` -- the number of members; by default enough for a smooth picture, which
          is three million points in all, from 200 to 30,000 members
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook
        - ``options`` -- those of Sage's ``matrix_plot``

        Positions go right and values up.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").heat_map(30, samples=20)
            Graphics object consisting of 1 graphics primitive
        """
        size = read_natural(n, "the size", 1)
        if samples is None:
            samples = max(200, min(30_000, _POINTS_IN_A_MAP // size))
        total = read_natural(samples, "the number of samples", 1)
        plots, rng = pictures(), generator()

        def draw_all() -> Task[Any]:
            if not (yield from self._known.has_size(size)):
                raise ValueError(f"{self!r} has no member of size {size}")
            check_time(total * costs.drawing(size), f"drawing {total:,} members of size {size:,}")
            draw = yield from self._known.sampler(size)
            tally = plots.HeatMap(size)
            for done in range(total):
                yield Step(f"sample {done + 1:,} of {total:,}", costs.drawing(size))
                tally.add(draw(rng))
            return tally

        with collector_paused():
            return self._run(draw_all(), progress).picture(options)
