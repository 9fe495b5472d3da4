"""The leading term of the counts, as users see it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._series.models import algebra
from ..._support.work.interrupts import undisturbed
from ..glue.conversions import read_natural
from ..storage import Stored, stored_as
from .line_breaks import stacked
from .numerals import Typeset, Written, decimal, in_radicals, root_over_pi, times
from .series import rational, real_interval

if TYPE_CHECKING:
    from ..._series.analysis.asymptotics import LeadingTerm
    from ..._series.analysis.residues import Terms

_Ratio = tuple[int, int]
_GUESSED = "(a conjecture, not proved)"
_MOST_DIGITS = 300


def _bounds(stored: tuple[_Ratio, _Ratio]) -> tuple[Fraction, Fraction]:
    low, high = stored
    return Fraction(*low), Fraction(*high)


def _over_pi(ratio: _Ratio, power: int) -> Typeset:
    """Write the square root of a rational over a power of π."""
    text, latex = root_over_pi(rational(Fraction(*ratio)), 0, 0)
    exponent = f"{power}/2" if power % 2 else str(power // 2)
    pi = Typeset(f"π^({exponent})" if power % 2 else f"π^{exponent}", rf"\pi^{{{exponent}}}")
    if power == 2:
        pi = Typeset("π", r"\pi")
    return Typeset(text.replace("√π", pi.text), latex.replace(r"\sqrt{\pi}", pi.latex))


def _decimal(interval: Any) -> Typeset:
    """It may be past the range of floating point."""
    power = int(interval.upper().log10().floor())
    if power < _MOST_DIGITS:
        return decimal(interval)
    text, latex = decimal(interval / interval.parent()(10) ** power)
    return Typeset(f"{text}e{power}", rf"{latex} \times 10^{{{power}}}")


def leading_product(constant: Typeset, rate: Typeset, exponent: Any) -> Typeset:
    factors = [constant]
    if rate.text != "1":
        base = rate.grouped()
        factors.append(Typeset(f"{base.text}^n", f"{base.latex}^n"))
    if exponent:
        text = f"^{exponent}" if exponent > 0 and exponent.is_integer() else f"^({exponent})"
        factors.append(
            Typeset("n", "n") if exponent == 1 else Typeset(f"n{text}", f"n^{{{exponent}}}")
        )
    return times(factors)


@stored_as("asymptotics")
class Asymptotics(Written, Stored, SageObject):
    r"""
    The leading term `K γ^n n^α` of the counts, from :meth:`PermutationClass.asymptotics`.

    - ``growth_rate`` -- γ, in ``AA``
    - ``exponent`` -- α, in ``QQ``
    - ``constant`` -- `K`: in ``AA`` if the generating function is rational, and otherwise a
      proved interval of 64 bits

    Numbers are printed exactly where a square root will do, and otherwise cut to ten digits.
    Calling it with a size gives the value of the term there, in ``RR``.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: A = PermutationClass("2143, 2413, 3142").asymptotics(); A
        c_n ~ 5√5/(18√π) · 5^n · n^(-3/2)
        sage: A.constant, A.growth_rate, A.exponent
        (0.3504350725...?, 5, -3/2)
        sage: A(100)
        2.764445285...e66
        sage: latex(A)
        c_n \sim \frac{5\sqrt{5}}{18\sqrt{\pi}} \cdot 5^n \cdot n^{-3/2}
    """

    def __init__(
        self,
        polynomial: tuple[int, ...],
        rate: tuple[_Ratio, _Ratio],
        exponent: _Ratio,
        constant: tuple[_Ratio, _Ratio],
        exact: tuple[tuple[int, ...], ...] | None,
        over_pi: tuple[_Ratio, int] | None = None,
    ) -> None:
        self._stored = polynomial, rate, exponent, constant, exact, *([over_pi] if over_pi else [])
        with algebra():
            from ..._series.analysis.asymptotics import quadratic_parts
            from ..._series.analysis.growth import Root

            self.exponent = rational(Fraction(*exponent))
            self._interval, self._exact = real_interval(*_bounds(constant), 64), exact
            self._root = root = Root(polynomial, *_bounds(rate))
            self._constant = _over_pi(*over_pi) if over_pi else _decimal(self._interval)
            self._rate = decimal(real_interval(root.low, root.high, 64))
            if len(polynomial) <= 3:
                self._rate = in_radicals(*quadratic_parts(root, (1,), (0, 1)))
                if exact:
                    write = in_radicals if self.exponent.is_integer() else root_over_pi
                    self._constant = write(*quadratic_parts(root, *exact))

    # Printing needs neither of these, and an algebraic number of high degree is slow to make.

    @cached_property
    def growth_rate(self) -> Any:
        with algebra():
            return self._root.value()

    @cached_property
    def constant(self) -> Any:
        if not (self._exact and self.exponent.is_integer()):
            return self._interval
        with algebra():
            from ..._series.analysis.asymptotics import exactly_at_radius

            return exactly_at_radius(self._root, *self._exact)

    @classmethod
    def _of(cls, term: LeadingTerm) -> Asymptotics:
        def ratios(low: Fraction, high: Fraction) -> tuple[_Ratio, _Ratio]:
            return low.as_integer_ratio(), high.as_integer_ratio()

        exponent = term.exponent.as_integer_ratio()
        rate, constant = ratios(term.rate.low, term.rate.high), ratios(term.low, term.high)
        return cls(term.rate.polynomial, rate, exponent, constant, term.exact, term.over_pi)

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def __call__(self, n: Any) -> Any:
        size = read_natural(n, "the size", 1)
        with algebra():
            from sage.rings.real_mpfr import RealField

            # The power multiplies the error of the rate by the size.
            wide = RealField(64 + size.bit_length())
            rate = wide(rational(self._root.bounds(wide.precision())[0]))
            value = wide(self._interval.center()) * rate**size * wide(size) ** wide(self.exponent)
            return RealField(53)(value)

    @undisturbed()
    def _typeset(self) -> Typeset:
        product = leading_product(self._constant, self._rate, self.exponent)
        return Typeset(f"c_n ~ {product.text}", rf"c_n \sim {product.latex}")


@stored_as("by residue")
class ByResidue(Written, Stored, SageObject):
    r"""
    Leading terms that depend on the residue of the size.

    - ``period`` -- the modulus
    - ``self[n]`` -- the leading term at the sizes congruent to ``n``, or ``None`` if those have no
      members from some size on
    - ``self(n)`` -- the value of that term at ``n``

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: A = Av(231, 312).only("up_down", "even").asymptotics(); A
        n ≡ 0 (mod 4): c_n = 0 for large n
        n ≡ 1 (mod 4): c_n ~ 1
        n ≡ 2 (mod 4): c_n ~ 1
        n ≡ 3 (mod 4): c_n = 0 for large n
        sage: A.period, A[6].growth_rate, A[3]
        (4, 1, None)
    """

    def __init__(self, terms: tuple[Any, ...]) -> None:
        self._terms, self.period = terms, ZZ(len(terms))

    def _data(self) -> tuple[Any, ...]:
        return (self._terms,)

    def __getitem__(self, size: Any) -> Any:
        return self._terms[index(size) % len(self._terms)]

    def __call__(self, n: Any) -> Any:
        term = self[read_natural(n, "the size", 1)]
        return ZZ(0).n() if term is None else term(n)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._terms)

    def _typeset(self) -> Typeset:
        nothing = Typeset("c_n = 0 for large n", r"c_n = 0 \text{ for large } n")
        terms = list(enumerate(nothing if term is None else term._typeset() for term in self))
        if self.period == 1:
            return terms[0][1]
        text = "\n".join(f"n ≡ {r} (mod {self.period}): {term.text}" for r, term in terms)
        lines = [rf"n \equiv {r} \pmod{{{self.period}}}: & {term.latex}" for r, term in terms]
        return Typeset(text, stacked(lines, "ll"))


@stored_as("guessed asymptotics")
class GuessedAsymptotics(Written, Stored, SageObject):
    r"""
    The leading term that a guessed formula implies, from :meth:`Conjecture.asymptotics`.

    It has the attributes of an :class:`Asymptotics`, or of a :class:`ByResidue` if the counts
    oscillate, and ``is_proved``, which is false. However it is shown, it says that it is a guess.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: A = Av(1234).conjecture(1, counts=Av(1234).counts(30)).asymptotics()
        sage: A.growth_rate, A.exponent, A.is_proved
        (9, -4, False)
    """

    is_proved = False

    def __init__(self, implied: Asymptotics | ByResidue) -> None:
        self._implied = implied

    def _data(self) -> tuple[Any, ...]:
        return (self._implied,)

    def __getattr__(self, name: str) -> Any:
        if name not in ("growth_rate", "exponent", "constant", "period"):
            raise AttributeError(name)
        return getattr(self._implied, name)

    def __getitem__(self, size: Any) -> GuessedAsymptotics | None:
        term = self._terms()[index(size) % len(self._terms())]
        return term and GuessedAsymptotics(term)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self._terms())))

    def __call__(self, n: Any) -> Any:
        return self._implied(n)

    def _terms(self) -> list[Any]:
        return list(self._implied) if isinstance(self._implied, ByResidue) else [self._implied]

    def _typeset(self) -> Typeset:
        text, latex = self._implied._typeset()
        return Typeset(f"{text} {_GUESSED}", rf"{latex} \quad \text{{{_GUESSED}}}")


def by_residue(terms: Terms) -> Asymptotics | ByResidue:
    found = tuple([term and Asymptotics._of(term) for term in terms])
    return found[0] if len(found) == 1 and found[0] else ByResidue(found)
