"""The class Av(B) as a Sage parent."""

from __future__ import annotations

from functools import partial
from typing import Any

from .._questions.wilf import ClassCounts
from .._support.reading.objects import read_basis
from .._support.work.progress import watched
from .constructions.wilf import Comparable, Parts
from .glue.conversions import read_seconds
from .methods.basis import BasisMethods
from .methods.facts import Facts
from .methods.proofs import ProofMethods
from .methods.simples import SimpleMethods
from .refined.items import Given, read_statistics, read_subsets
from .refined.statistics import WithStatistics
from .refined.subset import OccurrenceMethods, Subset
from .results.summary import Summary
from .storage import stored_as

_NOT_GIVEN: Any = object()


@stored_as("permutation class")
class PermutationClass(SimpleMethods, ProofMethods, OccurrenceMethods, Comparable):
    r"""
    The class Av(B) of the permutations that avoid every pattern of `B`.

    INPUT:

    - ``basis`` -- finitely many patterns in one-line notation: lists, tuples, Sage
      permutations, integers such as ``231``, or text such as ``"Av(231, 4312)"``;
      repeated and redundant patterns are allowed. They may also be several arguments, or the
      keyword ``avoiding``

    A tuple is one-line notation here, although ``Permutation((2, 1, 3))`` reads a cycle.
    ``Av`` is a short name. ``<=`` and ``<`` are inclusion, ``&`` is intersection and ``|`` is
    union.

    EXAMPLES::

        sage: from sage_simplefin import Av, PermutationClass
        sage: C = PermutationClass([[2, 4, 1, 3], [3, 1, 4, 2]]); C
        Av(2413, 3142)
        sage: C.has_finitely_many_simples()
        True
        sage: [2, 1, 4, 3] in C, [2, 5, 3, 1, 4] in C
        (True, False)
        sage: C == PermutationClass("3142, 2413, 25314")
        True
        sage: Av(231) < C, C & Av(321, 25314)
        (True, Av(321, 2413, 3142))
        sage: Av(12) | Av(21)
        Av(132, 213, 231, 312)
        sage: latex(C)
        \operatorname{Av}(2413, 3142)

    TESTS::

        sage: TestSuite(C).run()
        sage: PermutationClass([[1, 2, 2]])
        Traceback (most recent call last):
        ...
        ValueError: [1, 2, 2] is not a permutation: the value 2 is repeated, and 3 is missing
    """

    def __init__(self, basis: Any = _NOT_GIVEN, *more: Any, avoiding: Any = _NOT_GIVEN) -> None:
        if (basis is _NOT_GIVEN) == (avoiding is _NOT_GIVEN):
            raise TypeError("give one basis, as in Av(2413, 3142); Av([]) is all permutations")
        given = avoiding if basis is _NOT_GIVEN else basis
        if more:
            given = (given, *more)
        super().__init__(given._patterns if isinstance(given, BasisMethods) else read_basis(given))

    def _parts(self) -> Parts:
        return Parts(self)

    def _compared(self) -> ClassCounts:
        return ClassCounts(self._known)

    def summary(self, seconds: Any = 10, *, progress: bool | None = None) -> Summary:
        r"""
        Return what can be found out about the class in about ``seconds``.

        The result says what it left out, and why. It is typeset in Jupyter, and by ``latex``.

        INPUT:

        - ``seconds`` -- positive number (default: 10)
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).summary(60)
            Av(231)
              verdict              finitely many simples
              reason               231 stops all long alternations, wedges and pin sequences
              simples              none
              insertion encoding   not regular
              counts from size 0   1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012
              proved by            the specification
              growth rate          4
              generating function  -1/2*(sqrt(-4*x + 1) - 1)/x
              asymptotics          c_n ~ 1/√π · 4^n · n^(-3/2)
        """
        return watched(partial(Facts(self).gather, read_seconds(seconds)), progress)

    def by(self, *statistics: Any) -> WithStatistics:
        r"""
        Return the class with some statistics, for their distribution, mean and formulas.

        INPUT:

        - ``statistics`` -- one or more :doc:`names </using/statistics>` such as ``"descents"``,
          patterns as for :meth:`avoiding`, whose occurrences are counted, or functions from a
          ``Permutation`` to a nonnegative integer

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).by("descents").distribution(4)
            t^3 + 6*t^2 + 6*t + 1
            sage: Av([]).by("2-13").distribution(4)
            2*t^2 + 8*t + 14
            sage: Av(1324).by("peaks", lambda p: len(p.cycle_tuples())).distribution(3)
            t1*t2^2 + t2^3 + t1*t2 + 2*t2^2 + t2
        """
        return WithStatistics(self, (), read_statistics(statistics))

    def only(self, *subsets: Any) -> Subset:
        r"""
        Return the members that lie in all of some subsets.

        INPUT:

        - ``subsets`` -- one or more of ``"up_down"``, ``"down_up"``, ``"sum_indecomposable"``,
          ``"skew_indecomposable"``, ``"even"``, ``"involutions"``, ``"derangements"`` and
          ``"simple"``, or functions that say whether a ``Permutation`` is wanted

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(2413, 3142).only("involutions").counts(8)
            [1, 1, 2, 4, 10, 24, 64, 166, 456]
            sage: Av(321).only("even", "up_down").counts(8)
            [1, 1, 1, 1, 3, 2, 7, 7, 20]
            sage: Av(321).only("simple").counts(8)
            [0, 0, 0, 0, 2, 2, 7, 14, 37]
        """
        return self._within(read_subsets(subsets))

    def _within(self, subsets: tuple[Given, ...]) -> Subset:
        return Subset(self, subsets)
