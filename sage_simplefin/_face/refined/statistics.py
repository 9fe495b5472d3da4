"""A class or a subset, with some statistics."""

from __future__ import annotations

from itertools import product
from math import prod
from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._questions.refined.classical import in_least_class
from ..._questions.refined.statistics import StatisticEnumerations
from ..._questions.wilf import Distributions
from ..._series.models import algebra
from ..._series.statistics import costs
from ..._series.statistics.question import Distribution, variable_names
from ..._support.work.interrupts import undisturbed
from ..._support.work.limits import TooLarge, check_memory
from ..constructions.wilf import Comparable, Parts
from ..glue.conversions import pictures, read_natural, read_route
from ..glue.notebook import TypesetIfShort
from ..glue.text import b_file_of
from ..methods.basis import BasisMethods
from ..results.means import mean_by_residue
from ..results.series import load_symbolics, symbolic
from ..storage import stored_as
from .items import Given, names_of, question_of, suffix_of

# Singular, which holds those polynomials, gives an exponent 16 bits.
_GREATEST_EXPONENT = 2**15 - 1


@stored_as("class with statistics")
class WithStatistics(Comparable, TypesetIfShort, SageObject):
    r"""
    A class or a subset with some statistics, from :meth:`PermutationClass.by`.

    The variable ``t`` marks one statistic, and ``t1``, ``t2``, … mark several. With several,
    :meth:`total`, :meth:`mean`, :meth:`variance` and :meth:`mean_asymptotics` return a tuple. The
    formulas are proved, and need local statistics and a :doc:`route </methods/routes>`.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: D = Av(231).by("descents", "peaks"); D
        Av(231) by descents, peaks
        sage: D.distribution(3)
        t1^2 + t1*t2 + 2*t1 + 1
        sage: D.mean(10)
        (9/2, 36/19)
    """

    def __init__(
        self, owner: BasisMethods, subsets: tuple[Given, ...], statistics: tuple[Given, ...]
    ) -> None:
        self._owner, self._subsets, self._statistics = owner, subsets, statistics
        question = question_of(statistics, subsets)
        self._known = StatisticEnumerations(*in_least_class(owner._known, question))
        self._names, self._run = variable_names(len(statistics)), owner._run

    def _findings(self) -> dict[str, Any]:
        return self._known.findings()

    def __setstate__(self, findings: dict[str, Any]) -> None:
        self._known.restore(findings)

    def _data(self) -> tuple[Any, ...]:
        return self._owner, self._subsets, self._statistics

    def _parts(self) -> Parts:
        return Parts(self._owner, self._subsets, self._statistics)

    def _compared(self) -> Distributions:
        return Distributions(self._known)

    def _repr_(self) -> str:
        return f"{self._owner!r}{suffix_of(self._subsets, self._statistics)}"

    def _latex_(self) -> str:
        return self._owner._latex_() + suffix_of(self._subsets, self._statistics, latex=True)

    def _row(self, n: int, progress: bool | None) -> Distribution:
        return self._run(self._known.distributions([read_natural(n, "the size")]), progress)[0]

    def _one_or_all(self, values: list[Any]) -> Any:
        return values[0] if len(values) == 1 else tuple(values)

    def distribution(self, n: int, up_to: Any = None, *, progress: bool | None = None) -> Any:
        r"""
        Return the polynomial whose coefficients count the members of size ``n`` with each value.

        INPUT:

        - ``n`` -- nonnegative integer; the size
        - ``up_to`` -- nonnegative integer or ``None`` (default); the greatest exponent that is
          wanted, of every variable. The lower it is, the further the sizes reach
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1324).by("peaks").distribution(7)
            110*t^3 + 1409*t^2 + 1179*t + 64
            sage: Av(321).by("inversions").distribution(4)
            t^4 + 4*t^3 + 5*t^2 + 3*t + 1
            sage: Av(1324).by("inversions").distribution(30, up_to=5)
            36*t^5 + 20*t^4 + 10*t^3 + 5*t^2 + 2*t + 1
        """
        if up_to is None:
            row = self._row(n, progress)
        else:
            size, most = read_natural(n, "the size"), read_natural(up_to, "up_to")
            row = self._run(self._known.distribution_up_to(size, most), progress)
        if len(self._names) == 1:
            _check_box(row, "a polynomial of that degree")
        elif max(map(max, row), default=0) > _GREATEST_EXPONENT:
            raise TooLarge(
                f"Sage's polynomials in several variables take exponents to {_GREATEST_EXPONENT:,}"
            )
        terms = {w if len(w) > 1 else w[0]: ZZ(count) for w, count in row.items()}
        with undisturbed():
            return PolynomialRing(ZZ, self._names)(terms)

    def table(self, n: int, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return for each size from 0 to ``n`` the numbers of members with the values 0, 1, ….

        A row ends at the greatest value. With several statistics, it has a list for each value of
        the first, and so on.

        INPUT:

        - ``n`` -- nonnegative integer; the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).by("descents").table(4)
            [[1], [1], [1, 1], [1, 3, 1], [1, 6, 6, 1]]
        """
        sizes = range(read_natural(n, "the size") + 1)
        rows = self._run(self._known.distributions(sizes), progress)
        entries = sum(_entries(row, len(self._statistics)) for row in rows)
        check_memory(costs.table_bytes(entries), "a table of so many values")
        return [_nested(row, len(self._statistics)) for row in rows]

    def b_file(self, n: int, *, progress: bool | None = None) -> str:
        r"""
        Return the text of an OEIS b-file of :meth:`table`, read by rows, with the offset 0.

        INPUT:

        - ``n`` -- nonnegative integer; the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).by("descents").b_file(3).splitlines()
            ['0 1', '1 1', '2 1', '3 1', '4 1', '5 3', '6 1']
        """
        if len(self._names) > 1:
            raise ValueError(f"a b-file holds a triangle, so one statistic, not {len(self._names)}")
        return b_file_of(count for row in self.table(n, progress=progress) for count in row)

    def _totals(self, size: int, order: int, progress: bool | None) -> list[Any]:
        indices = range(len(self._statistics))
        return [ZZ(self._run(self._known.moment(size, k, order), progress)) for k in indices]

    def _moments(self, n: int, order: int, progress: bool | None) -> list[Any]:
        """Return the mean of C(s, ``order``) for each statistic s."""
        size = read_natural(n, "the size")
        totals = self._totals(size, order, progress)
        if not (count := self._run(self._known.moment(size, 0, 0), progress)):
            raise ValueError(f"{self!r} has no member of size {size}")
        return [QQ((total, ZZ(count))) for total in totals]

    def total(self, n: int, *, progress: bool | None = None) -> Any:
        r"""
        Return the sum of the statistic over the members of size ``n``.

        For a pattern this needs no distribution, and so reaches much further.

        INPUT:

        - ``n`` -- nonnegative integer; the size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: [Av(132).by(213).total(n) for n in range(3, 9)]
            [1, 11, 81, 500, 2794, 14649]
            sage: Av(321).by("descents", "inversions").total(4)
            (15, 29)
        """
        return self._one_or_all(self._totals(read_natural(n, "the size"), 1, progress))

    def mean(self, n: int, *, progress: bool | None = None) -> Any:
        r"""
        Return the exact mean over the members of size ``n``.

        INPUT:

        - ``n`` -- nonnegative integer; the size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).by("left_to_right_minima").mean(1000)
            500/167
        """
        return self._one_or_all(self._moments(n, 1, progress))

    def variance(self, n: int, *, progress: bool | None = None) -> Any:
        r"""
        Return the exact variance over the members of size ``n``.

        INPUT:

        - ``n`` -- nonnegative integer; the size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).by("descents").variance(100)
            9999/796
        """
        pairs = zip(self._moments(n, 1, progress), self._moments(n, 2, progress))
        return self._one_or_all([2 * second + mean - mean**2 for mean, second in pairs])

    def mean_asymptotics(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the leading term of the mean. It is proved, and claims no limit law.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`MeanAsymptotics` or, where the mean oscillates, a :class:`ByResidue`

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(321).by("descents").mean_asymptotics()
            mean ~ 1/4 · n
            sage: Av(231).by("sum_components").mean_asymptotics()
            mean ~ 3
        """
        self._run(self._known.routes.required("the leading term of the mean"), progress)
        counts = self._run(self._known.members.formulas.leading_terms(), progress)
        if not any(counts):
            raise ValueError(f"{self!r} is finite, so its mean has no leading term")
        totals = (
            self._known.total(index).leading_terms() for index in range(len(self._statistics))
        )
        return self._one_or_all(
            [mean_by_residue(self._run(total, progress), counts) for total in totals]
        )

    def plot(self, n: int, *, progress: bool | None = None, **options: Any) -> Any:
        r"""
        Return a picture of the distribution at size ``n``: bars, or shades for two statistics.

        INPUT:

        - ``n`` -- nonnegative integer; the size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook
        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(321).by("descents").plot(40)
            Graphics object consisting of 1 graphics primitive
        """
        if len(self._statistics) > 2:
            raise ValueError(f"a picture shows one or two statistics, not {len(self._statistics)}")
        plots = pictures()
        if not (row := self._row(n, progress)):
            raise ValueError(f"{self!r} has no member of size {n}")
        _check_box(row, "a picture of so many values")
        return plots.distribution(row, names_of(self._statistics), options)

    def minimal_polynomial(
        self, algorithm: str | None = None, *, progress: bool | None = None
    ) -> Any:
        r"""
        Return the irreducible `P(x, y, t)` that the generating function satisfies, as `y`.

        The coefficients are coprime integers. The generating function starts at size 0.

        INPUT:

        - ``algorithm`` -- ``None`` (default), or the one route to take, as in
          :meth:`PermutationClass.equations`
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).by("descents").minimal_polynomial()
            x*y^2*t - x*y*t + x*y - y + 1
        """
        solving = self._known.solution("the minimal polynomial", read_route(algorithm))
        solution = self._run(solving, progress)
        with algebra():
            return solution.polynomial()

    def generating_function(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the generating function in ℚ(x, t), if it is rational.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231, 312).by("descents").generating_function()
            (x*t - 1)/(x*t + x - 1)
        """
        rows = self._run(self._known.solution("the generating function"), progress).rows
        if len(rows) > 2:
            raise ValueError(
                f"the generating function is algebraic of degree {len(rows) - 1}, not rational; "
                "see minimal_polynomial() and closed_form()"
            )
        with algebra():
            ring = PolynomialRing(QQ, ["x", *self._names])
            return FractionFieldElement(
                ring.fraction_field(), ring(-rows[0]), ring(rows[1]), reduce=False
            )

    def closed_form(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the generating function as a symbolic expression in `x` and `t`, with square roots.

        Every root is the principal one near `x = 0`.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(321).by("sum_components").closed_form()
            2/(t*sqrt(-4*x + 1) - t + 2)
        """
        load_symbolics()
        return symbolic(self._run(self._known.radicals(), progress))


def _check_box(row: Distribution, what: str) -> None:
    """For what holds a number for every value up to the greatest."""
    check_memory(costs.table_bytes(prod(1 + max(values) for values in zip(*row))), what)


def _entries(row: Distribution, depth: int) -> int:
    """Return the total length of the lists that ``_nested`` makes."""
    lengths: dict[tuple[int, ...], int] = {}
    for weight, level in product(row, range(depth)):
        lengths[weight[:level]] = max(lengths.get(weight[:level], 0), weight[level] + 1)
    return sum(lengths.values())


def _nested(row: Distribution, depth: int) -> Any:
    if not depth:
        return ZZ(row.get((), 0))
    parts: list[Distribution] = [{} for _ in range(1 + max((w[0] for w in row), default=-1))]
    for weight, count in row.items():
        parts[weight[0]][weight[1:]] = count
    return [_nested(part, depth - 1) for part in parts]
