"""The leading term of a mean: that of the total of a statistic, over that of the counts."""

from __future__ import annotations

from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any

from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._series.models import algebra
from ..._support.work.interrupts import undisturbed
from ..storage import Stored, stored_as
from .asymptotics import Asymptotics, ByResidue, leading_product
from .numerals import Typeset, Written, decimal, in_radicals
from .series import real_interval

if TYPE_CHECKING:
    from ..._series.analysis.residues import Terms


@stored_as("mean asymptotics")
class MeanAsymptotics(Written, Stored, SageObject):
    r"""
    The leading term `K γ^n n^α` of a mean, from :meth:`WithStatistics.mean_asymptotics`.

    - ``exponent`` -- α, in ``QQ``
    - ``constant`` -- `K`: in ``QQ`` or ``AA`` if it is known exactly, and otherwise a proved
      interval; 0 if the statistic is 0 on all large members
    - ``growth_rate`` -- γ: 1, or a proved interval if the statistic is so seldom positive

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: M = Av(2413, 3142).by("peaks").mean_asymptotics(); M
        mean ~ (2 - √2)/2 · n
        sage: M.exponent, M.constant
        (1, 0.2928932188134525?)
    """

    def __init__(self, total: Asymptotics | None, counts: Asymptotics) -> None:
        self._total, self._counts = total, counts
        self.exponent, self.growth_rate = (
            total.exponent - counts.exponent if total else QQ(0),
            QQ(1),
        )
        if total and not total._root.is_same(counts._root):
            rates = [real_interval(a._root.low, a._root.high, 64) for a in (total, counts)]
            self.growth_rate = rates[0] / rates[1]

    def _data(self) -> tuple[Any, ...]:
        return self._total, self._counts

    @cached_property
    def _exact(self) -> tuple[Any, Any, Any] | None:
        """The constant as a + b √d with rationals, if it is seen to be one."""
        total, counts = self._total, self._counts
        if not total:
            return QQ(0), QQ(0), QQ(0)
        if not (
            total._exact
            and counts._exact
            and self.exponent.is_integer()
            and total._root.is_same(counts._root)
        ):
            return None
        with algebra():
            from ..._series.analysis.asymptotics import ratio_in_radicals

            return ratio_in_radicals(
                total._root, total._exact, counts._exact, not total.exponent.is_integer()
            )

    @cached_property
    def constant(self) -> Any:
        with algebra():
            from sage.rings.qqbar import AA

            if self._exact:
                middle, factor, radicand = self._exact
                return middle + factor * AA(radicand).sqrt() if factor else middle
            assert self._total is not None
            return self._total._interval / self._counts._interval

    @undisturbed()
    def _typeset(self) -> Typeset:
        if not self._total:
            return Typeset("mean = 0 for large n", r"\text{mean} = 0 \text{ for large } n")
        constant = in_radicals(*self._exact) if self._exact else decimal(self.constant)
        rate = Typeset("1", "1") if self.growth_rate.parent() is QQ else decimal(self.growth_rate)
        product = leading_product(constant, rate, self.exponent)
        return Typeset(f"mean ~ {product.text}", rf"\text{{mean}} \sim {product.latex}")


def mean_by_residue(totals: Terms, counts: Terms) -> MeanAsymptotics | ByResidue:
    means = []
    for residue in range(lcm(len(totals), len(counts))):
        total, count = (terms[residue % len(terms)] for terms in (totals, counts))
        means.append(
            count and MeanAsymptotics(total and Asymptotics._of(total), Asymptotics._of(count))
        )
    first = means[0]
    if first and (
        len(means) == 1 or (all(m and m._exact for m in means) and len(set(map(repr, means))) == 1)
    ):
        return first
    return ByResidue(tuple(means))
