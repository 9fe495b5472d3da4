"""The generating function of a class, and the formulas that follow from it."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..._questions.choice import lender_of
from ..._series.formulas import NotAlgebraic, check_precision
from ..._series.models import algebra
from ..._support.work.limits import NoRoute
from ..._support.work.scheduler import Result, Task
from ..glue.conversions import read_natural, read_route
from ..glue.text import Text, paragraphs
from ..results import determinant  # noqa: F401
from ..results.asymptotics import by_residue
from ..results.equations import shown_equations
from ..results.rational_function import RationalFunction
from ..results.recurrence import Recurrence
from ..results.series import load_symbolics, rational, real_interval, symbolic
from .members import MemberMethods


def _describe_borrowed(lender: str, describe: Callable[[], Text]) -> Text:
    return Text(f"{paragraphs([f'These are the equations of {lender}.'])}\n{describe()}")


class FormulaMethods(MemberMethods):
    """All are proved, so all need a route that describes the whole class."""

    def _algebraic(self, task: Task[Result], progress: bool | None) -> Result:
        """Callers catch ``NoRoute`` wherever there is no polynomial to be had."""
        try:
            return self._run(task, progress)
        except NotAlgebraic as error:
            raise NoRoute(str(error)) from None

    def equations(self, algorithm: str | None = None, *, progress: bool | None = None) -> Any:
        r"""
        Return the polynomial system from which the formulas follow.

        INPUT:

        - ``algorithm`` -- ``None`` (default), or the one :doc:`route </methods/routes>` to take:
          ``"automaton"``, ``"specification"``, ``"inflation"``, ``"one_counter"``, ``"grids"``,
          ``"several_counters"``, ``"monotone"`` or ``"reversed_rules"``. With ``"grids"``, reversed
          rules are tried too if there is no grammar
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a dictionary from each unknown to its right-hand side, in a polynomial ring with
        the generators ``x``, ``C`` and the other unknowns; its ``describe()`` says what they count

        The system has one solution in power series without a constant term, which iterating
        it from 0 finds. There ``C`` counts the nonempty members. By default it is that of the
        proof in hand, or else of the first route to find one. A proof with several counters has
        no such system, and gives a :class:`CounterEquations` instead. One by grids with a mark has
        `y` too, as :meth:`GridSpecification.equations` says. A monotone pattern has Gessel's
        determinant. If the proof is that of an equivalent class, so is the system, and
        ``describe()`` names that class.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: system = PermutationClass("321").equations("one_counter")
            sage: t = PowerSeriesRing(QQ, "x").gen().add_bigoh(7)
            sage: values = [0 * t] * len(system)
            sage: for _ in range(20):
            ....:     values = [side(t, *values) for side in system.values()]
            sage: values[0].add_bigoh(7)
            x + 2*x^2 + 5*x^3 + 14*x^4 + 42*x^5 + 132*x^6 + O(x^7)
        """
        series = self._run(
            self._known.formulas_by(read_route(algorithm)).model("the system"), progress
        )

        lender = lender_of(self._known.descriptions, series)

        def meanings() -> dict[int, str]:
            basis = lender.descriptions.patterns if lender else self._basis()
            return self._run(series.meanings(basis))

        shown = shown_equations(self._run(series.equations(), progress), meanings)
        if lender:
            shown.describe = partial(_describe_borrowed, str(lender), shown.describe)
        return shown

    def minimal_polynomial(
        self, algorithm: str | None = None, *, progress: bool | None = None
    ) -> Any:
        r"""
        Return the irreducible `P(x, y)` with `P(x, f(x)) = 0` for the generating series `f`.

        The coefficients are coprime integers. Like all the formulas, it is proved. It needs
        finitely many simples, a regular insertion encoding, or one of the other
        :doc:`routes </methods/routes>`; if none is found, see :meth:`conjecture`. A monotone
        pattern of size 4 or more has none, and ``NoRoute`` says why.

        INPUT:

        - ``algorithm`` -- ``None`` (default), or the one route to take, as in :meth:`equations`
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        ALGORITHM:

        The :meth:`equations` of a grammar are solved exactly, or a recurrence is proved on the
        insertion automaton, whichever takes less work. For several counters, or for grids
        with a mark, a solution is guessed and then proved.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").minimal_polynomial()
            x*y^2 - y + 1
            sage: PermutationClass("321").minimal_polynomial(algorithm="grids")
            x*y^2 - y + 1
            sage: PermutationClass("1324, 2143").minimal_polynomial()
            4*x^3*y^2 - 8*x^2*y^2 + 6*x^2*y + 6*x*y^2 + x^2 - 10*x*y - y^2 + 4*x + 2*y - 1
        """
        formulas = self._known.formulas_by(read_route(algorithm))
        solution = self._algebraic(formulas.solution("the minimal polynomial"), progress)
        with algebra():
            return solution.polynomial()

    def generating_function(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the generating function in ℚ(x), if it is rational.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a function that prints with integer coefficients; its ``denominator()`` is monic,
        as always in Sage

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 3142").generating_function()
            (-2*x + 1)/(x^2 - 3*x + 1)
            sage: PermutationClass("321, 2143, 3142").generating_function()
            (-3*x^2 + 3*x - 1)/(2*x^3 - 5*x^2 + 4*x - 1)
            sage: PermutationClass("231").generating_function()
            Traceback (most recent call last):
            ...
            ValueError: the generating function is algebraic of degree 2, not rational; see
            minimal_polynomial() and closed_form()
        """
        solving = self._known.formulas.solution("the generating function")
        solution = self._algebraic(solving, progress)
        if solution.degree > 1:
            raise ValueError(
                f"the generating function is algebraic of degree {solution.degree}, not rational; "
                "see minimal_polynomial() and closed_form()"
            )
        with algebra():
            constant, slope = solution.in_x()
            return RationalFunction._of(-constant / slope)

    def closed_form(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the generating function as a symbolic expression in `x`, with square roots.

        Every root is the principal one near `x = 0`. Unless the minimal polynomial is
        :ref:`very large <closed-forms>`, classes with the same series get the same form. If square
        roots do not suffice, a ``ValueError`` says so.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").closed_form()
            -1/2*(sqrt(-4*x + 1) - 1)/x
            sage: PermutationClass("2413, 3142").closed_form()
            -1/2*x - 1/2*sqrt(x^2 - 6*x + 1) + 3/2
            sage: PermutationClass("2341, 3241, 45231").closed_form()
            -2*x/(2*x - sqrt(2*sqrt(-4*x + 1) - 1) - 1) + 1
        """
        load_symbolics()
        return symbolic(self._algebraic(self._known.formulas.radicals(), progress))

    def growth_rate(self, prec: int | None = None, *, progress: bool | None = None) -> Any:
        r"""
        Return the lim sup of `c_n^{1/n}` for the counts `c_n`, which is 0 for a finite class.

        INPUT:

        - ``prec`` -- a number of bits, or ``None`` (default)
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: without ``prec``, the exact rate in ``AA``; with it, a proved interval of
        ``RealIntervalField(prec)``, which needs no minimal polynomial and can be much quicker

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: rate = PermutationClass("2413, 3142").growth_rate(); rate
            5.828427124746190?
            sage: rate.minpoly()
            x^2 - 6*x + 1
            sage: PermutationClass([2413, 3142, range(1, 13)]).growth_rate(prec=30)
            5.1277033...?
        """
        bits = 0 if prec is None else read_natural(prec, "the precision", 2)
        is_finite = self._is_finite("the growth rate", progress)
        if not bits:
            root = None if is_finite else self._run(self._known.formulas.growth_rate(), progress)
            with algebra():
                from sage.rings.qqbar import AA

                return root.value() if root else AA(0)
        check_precision(bits)
        if is_finite or self._is_known_polynomial():
            low = high = Fraction(not is_finite)
        else:
            low, high = self._run(self._known.formulas.growth_bounds(bits + 2), progress)
        return real_interval(low, high, bits)

    def asymptotics(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the leading term of the counts: `c_n ∼ K γ^n n^α`.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: an :class:`Asymptotics`, with ``constant``, ``growth_rate`` and ``exponent``

        It is proved which singularities of the least modulus contribute. If that cannot be done,
        or the class is finite, a ``ValueError`` says so. Where the counts of a subset oscillate,
        the result is a :class:`ByResidue`.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").asymptotics()
            c_n ~ 1/√π · 4^n · n^(-3/2)
            sage: PermutationClass("1324, 4321").asymptotics().exponent
            11
        """
        if self._is_finite("the asymptotic formula", progress):
            raise ValueError(
                f"{self!r} is finite: its counts end in zeros, and have no leading term"
            )
        return by_residue(self._run(self._known.formulas.leading_terms(), progress))

    def recurrence(self, *, progress: bool | None = None) -> Recurrence:
        r"""
        Return a linear recurrence of the counts, with polynomial coefficients.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`Recurrence`, with ``coefficients`` and ``start``

        It is derived from the minimal polynomial, and need not have the least order. Unless the
        function is rational, the degree of that polynomial in `x` times the cube of its degree
        in `y` must be at most 20,000. That of a monotone pattern, of size up to 20, is derived from
        :doc:`Gessel's determinant </methods/monotone>`.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").recurrence()
            (n + 2)*c(n+1) - (4*n + 2)*c(n) = 0 for n ≥ 0
            sage: PermutationClass("1234").recurrence().coefficients
            [9*n^2 + 18*n + 9, -10*n^2 - 42*n - 41, n^2 + 8*n + 16]
        """
        relation = self._run(self._known.formulas.relation(), progress)
        return Recurrence(tuple(relation.coefficients), relation.start)

    def counting_polynomial(self, *, progress: bool | None = None) -> tuple[Any, Any]:
        r"""
        Return a polynomial `p`, and the least size from which `p(n)` counts the members.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("213, 321").counting_polynomial()
            (1/2*n^2 - 1/2*n + 1, 0)
            sage: PermutationClass("123, 321").counting_polynomial()
            (0, 5)
        """
        if self._is_known_polynomial() is False:
            raise ValueError(
                f"{self!r} is not a polynomial class: it grows at least like the Fibonacci "
                "numbers; see asymptotics()"
            )
        coefficients, start = self._run(self._known.formulas.counting_polynomial(), progress)
        with algebra():
            return QQ["n"](list(map(rational, coefficients))), ZZ(start)
