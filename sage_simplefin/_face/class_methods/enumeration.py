"""Counting the simples of a class, and its specifications."""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ

from ..._routes.proofs import required_grids, required_specification
from ..._work.progress import watched
from ..glue.conversions import read_natural
from ..results.grid_specification import GridSpecification
from ..results.specification import Specification
from .base import ClassBase


class Enumeration(ClassBase):
    def simple_counts(self, n: int | None = None, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return the numbers of simple permutations of sizes 0 to ``n``.

        Simples start at size 4, although Sage's ``is_simple()`` calls 1, 12 and 21 simple too.
        Without ``n``, the list ends at the longest simple, and is empty if there is none.
        They are counted without listing if they are finitely many, or their slots are bounded.

        INPUT:

        - ``n`` -- nonnegative integer or ``None`` (default); the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simple_counts(8)
            [0, 0, 0, 0, 2, 2, 7, 14, 37]
            sage: counts = PermutationClass("2143, 12345, 635241").simple_counts()
            sage: sum(counts), len(counts) - 1, counts[-1]
            (329603871390, 69, 1)
        """
        if n is not None:
            task = self._known.simple_counts(read_natural(n, "the size"))
        elif reason := watched(self._known.descriptions.why_infinite, progress):
            raise ValueError(f"simple_counts() needs a size, since {reason}")
        else:
            task = self._known.simples.all_counts()
        return list(map(ZZ, self._run(task, progress)))

    def specification(self, *, progress: bool | None = None) -> Specification:
        r"""
        Return an unambiguous grammar of the nonempty members.

        The class must have finitely many simples, and no more than ``limits.simples``.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231, 312").specification()
            Specification of Av(231, 312)
            C = T1 + ⊕[T1, C]
            T1 = 1 + ⊖[1, T1]
            sage: PermutationClass("123").specification()
            Traceback (most recent call last):
            ...
            ValueError: a specification needs finitely many simple permutations, but this class
            has infinitely many simples: it holds all parallel alternations (symmetry: reverse)
        """
        model = self._run(required_specification(self._known.descriptions), progress)
        return Specification(self._patterns, model.system().rules)

    def grid_specification(self, *, progress: bool | None = None) -> GridSpecification:
        r"""
        Return a proof of the counts that a person can read, and a referee can check.

        It is searched for within ``limits.search``, whether or not the class has another proof.
        If none is found, this raises :exc:`NoRoute`.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a :class:`GridSpecification`

        ALGORITHM:

        A game on the tilings of [ABCNPU2022]_ that have few cells; see :doc:`/methods/grids`.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: S = Av(1324, 4231).grid_specification()
            sage: S.counts(8), S.verify()
            ([1, 1, 2, 6, 22, 86, 336, 1282, 4758], True)
        """
        model = self._run(required_grids(self._known.descriptions), progress)
        return GridSpecification(self._basis(), model.grammar.types)
