"""Random members of a class, and where their points lie."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..._costs import series as costs
from ..._permutations.allocation import collector_paused
from ..._reading.objects import brief
from ..._routes.samples import is_for_boltzmann
from ..._work.limits import TooLarge, check_time, limits
from ..._work.progress import watched
from ..._work.scheduler import Step, Task
from ..counted import Counted
from ..glue.conversions import pictures, read_natural, to_sage
from ..sets import InfiniteSetError
from ..sets.ranked import picture_of
from ..sets.seeds import generator

# By default a heat map has about this many points, which gives each of its cells some hundreds.
_POINTS_IN_A_MAP = 3_000_000


def _read_tolerance(tolerance: Any) -> Fraction:
    if isinstance(tolerance, (bool, str)) or not hasattr(tolerance, "__float__"):
        raise TypeError(f"the tolerance must be a real number, not {brief(tolerance)}")
    if not 0 <= float(tolerance) <= 1:
        raise ValueError(f"the tolerance must be between 0 and 1, not {tolerance}")
    return Fraction(float(tolerance))


class Samples(Counted):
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
        :doc:`route </methods/routes>` describes has only the sizes that :meth:`counts` reaches.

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
