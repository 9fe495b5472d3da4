"""The growth of a set, as users see it. What is estimated and what is proved each say so."""

from __future__ import annotations

import textwrap
from fractions import Fraction
from math import ceil, floor, inf, log10
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._questions.growth_bounds import Bound
from ..._questions.unproved.estimates import Exact, Growth
from ..._series.models import algebra
from ..glue.conversions import pictures
from ..glue.notebook import TypesetIfShort
from ..storage import Stored, stored_as
from .conjecture import given_remark
from .line_breaks import LINE_WIDTH, stacked
from .numerals import decimal, words
from .series import rational, real_interval

_WIDTH = 100
# The bounds are rounded outwards to this many places.
_PLACES = 6
_Ratio = tuple[int, int]
_Bound = tuple[_Ratio, str] | None


def _rounded(bound: Bound | None, is_upper: bool) -> _Bound:
    if bound is None:
        return None
    scaled = (ceil if is_upper else floor)(bound.value * 10**_PLACES)
    return Fraction(scaled, 10**_PLACES).as_integer_ratio(), bound.reason


def _with_error(rate: float, error: float) -> str:
    """Two digits of the error, rounded up to cover the rounding of the rate too."""
    places = max(0, 1 - floor(log10(error)))
    shown = ceil((error + abs(round(rate, places) - rate)) * 10**places) / 10**places
    return f"{rate:.{places}f} ± {shown:.{places}f}"


@stored_as("growth estimate")
class GrowthEstimate(Stored, TypesetIfShort, SageObject):
    r"""
    The growth `c_n ≈ K γ^n n^α`, from :meth:`PermutationClass.growth_estimate`.

    - ``is_proved`` -- whether the next three are exact; otherwise they are **estimates**
    - ``rate`` -- γ, as a float, or in ``AA`` if it is proved; ``None`` without an estimate
    - ``error`` -- how far ``rate`` may be off, by experience and not by proof; 0 if it is proved
    - ``exponent`` -- α, or ``None``; it is estimated only if it has settled
    - ``is_stretched`` -- whether the counts seem to have a further factor `μ^{n^σ}`; the
      error is then wide, and there is no exponent
    - ``lower_bound``, ``upper_bound`` -- **proved** bounds on γ: rationals, or the rate
      itself if it is proved. They are 0 and ``Infinity`` if none is known
    - ``is_factorial`` -- whether the counts of a subset seem to outgrow every exponential; there
      is then no ``rate``

    The counts of a subset may oscillate, or be 0 at some sizes. Then γ is the upper limit of
    `c_n^{1/n}`.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: G = Av(12453).growth_estimate(1, counts=Av(12453).counts(16)); G
        Av(12453): the growth rate is estimated, not proved, as 14.50 ± 0.5..., from the given
          counts to size 16, of which ours confirm those to size ...
          Proved: it is at least 9, the rate of Av(1234), by Regev.
          No upper bound was found.
        sage: G.lower_bound, G.upper_bound, G.is_stretched, G.is_proved
        (9, +Infinity, False, False)
    """

    def __init__(
        self,
        owner: Any,
        exact: tuple[tuple[tuple[int, ...], _Ratio, _Ratio] | None, _Ratio | None] | None,
        estimate: tuple[float | None, float | None, float | None, bool],
        bounds: tuple[_Bound, _Bound],
        counts: tuple[int, ...],
        given: tuple[int, int] | None,
    ) -> None:
        self._stored = owner, exact, estimate, bounds, counts, given
        self._owner, self._bounds, self._counts, self._given = owner, bounds, counts, given
        self.is_proved = exact is not None
        self.rate: Any
        self.error: Any
        self.exponent: Any
        self.rate, self.error, self.exponent, self.is_stretched = estimate
        self.is_factorial = self.rate == inf
        if self.is_factorial:
            self.rate = None
        self.lower_bound, self.upper_bound = (
            rational(Fraction(*bound[0])) if bound else unknown
            for bound, unknown in zip(bounds, (rational(Fraction(0)), Infinity))
        )
        if exact:
            polynomial, *ends = exact[0] or ((0, 1), (0, 1), (0, 1))
            low, high = (Fraction(*end) for end in ends)
            with algebra():
                from ..._series.analysis.growth import Root

                self.rate = self.lower_bound = self.upper_bound = Root(
                    polynomial, low, high
                ).value()
                self._shown = (
                    str(low) if low == high else decimal(real_interval(low, high, 64)).text
                )
            self.error, self.exponent = ZZ(0), exact[1] and rational(Fraction(*exact[1]))

    @classmethod
    def _of(cls, owner: Any, growth: Growth) -> GrowthEstimate:
        found, counts, given, lower, upper = growth
        bounds = _rounded(lower, False), _rounded(upper, True)
        if isinstance(found, Exact):
            root, exponent = found
            rate = root and (
                root.polynomial,
                root.low.as_integer_ratio(),
                root.high.as_integer_ratio(),
            )
            exact = rate, None if exponent is None else exponent.as_integer_ratio()
            return cls(owner, exact, (None, None, None, False), bounds, tuple(counts), None)
        return cls(owner, None, found[:], bounds, tuple(counts), given and given[1:])

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def _finding(self) -> str:
        if self.is_proved:
            exponent = "" if self.exponent is None else f", with the exponent {self.exponent}"
            return f"proved to be {self._shown}{exponent}"
        source = f"from the {given_remark(len(self._counts) - 1, self._given)}"
        stretch = "; they seem to have a factor like μ^√n" * self.is_stretched
        if self.rate is None:
            return f"not estimated, since nothing settles {source}{stretch}"
        exponent = ""
        if self.exponent is not None:
            # Adding 0 takes the sign from -0.0.
            exponent = f", with the exponent {round(self.exponent, 1) + 0:.1f}"
        value = _with_error(self.rate, self.error)
        return f"estimated, not proved, as {value}{exponent}, {source}{stretch}"

    def _claims(self) -> list[str]:
        """Return what is proved of the rate."""
        claims = []
        for side, bound in zip(("least", "most"), self._bounds):
            if bound:
                (above, below), reason = bound
                value = f"{above / below:.{_PLACES}f}".rstrip("0").rstrip(".")
                claims.append(f"at {side} {value}, {reason}")
        return claims

    def _paragraphs(self) -> list[str]:
        if self.is_factorial:
            source = given_remark(len(self._counts) - 1, self._given)
            return [
                f"{self._owner!r}: there seems to be no growth rate, which is not proved. The "
                f"counts grow like a factorial, faster than any exponential, by the {source}."
            ]
        proved = [f"Proved: it is {claim}." for claim in self._claims()]
        unknown = ["No upper bound was found."] * (not self.is_proved and not self._bounds[1])
        return [f"{self._owner!r}: the growth rate is {self._finding()}.", *proved, *unknown]

    def _repr_(self) -> str:
        first, *others = self._paragraphs()
        lines = textwrap.wrap(first, _WIDTH, subsequent_indent="  ")
        for text in others:
            lines += textwrap.wrap(text, _WIDTH, initial_indent="  ", subsequent_indent="    ")
        return "\n".join(lines)

    def _latex_(self) -> str:
        lines = (line for text in self._paragraphs() for line in textwrap.wrap(text, LINE_WIDTH))
        return stacked(words(line).latex for line in lines)

    def plot(self) -> Any:
        r"""
        Return a picture of the ratios `c_n / c_{n-1}` against `1/n`, with the rate on the axis.

        They come in along a straight line, unless the counts are stretched. The bounds are dashed.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).growth_estimate().plot()
            Graphics object consisting of ... graphics primitives
        """
        rate = None if self.rate is None else (float(self.rate), float(self.error))
        bounds = [above / below for (above, below), _ in filter(None, self._bounds)]
        return pictures().ratios(self._counts, rate, bounds, self.is_proved)
