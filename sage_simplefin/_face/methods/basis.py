"""The basis of a class, how classes compare, and the classes that are made from others."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..._questions.constructions.closures import substitution_closure, sum_closure
from ..._questions.constructions.merges import union
from ..._questions.enumerations import Enumerations
from ..._support.permutations.basics import (
    Perm,
    complement,
    inverse,
    is_monotone,
    one_based,
    reverse,
    spell,
    spell_some,
    symmetric_bases,
)
from ..._support.permutations.containment import avoids_all
from ..._support.permutations.decomposition import is_simple
from ..._support.permutations.regularity import is_polynomial
from ..._support.work.progress import run, watched
from ..glue.conversions import latex_word, to_sage, to_stored
from ..glue.notebook import TypesetIfShort
from ..sets import InfiniteSetError
from ..sets.graded import GradedSet
from .formulas import FormulaMethods
from .guesses import GuessMethods

# A pattern of up to the first size is sought in one of up to the second, for so many patterns.
_LONGEST_SOUGHT, _LONGEST_HASHED, _MOST_HASHED = 12, 2_000, 100


class BasisMethods(TypesetIfShort, FormulaMethods, GuessMethods, GradedSet):
    """The patterns of a class, and what is known about it."""

    _known: Enumerations

    def __init__(self, patterns: tuple[Perm, ...]) -> None:
        self._patterns = patterns
        self._known = Enumerations(patterns)
        super().__init__(self._known.size_bound is not None)

    def _is_finite(self, purpose: str, progress: bool | None = None) -> bool:
        return self._finite

    def _is_known_polynomial(self) -> bool:
        return is_polynomial(self._patterns)

    def _drawn_from_all(self) -> Any:
        if not self._finite:
            raise InfiniteSetError(f"{self!r} is infinite, so give a size: random_element(n)")
        return GradedSet.random_element(self)

    def _obvious_member(self, size: int) -> Perm | None:
        for increasing in (True, False):
            if not any(is_monotone(p, increasing) for p in self._patterns if len(p) <= size):
                return tuple(range(size))[:: 1 if increasing else -1]
        return None

    def _counts(self, size: int) -> list[Any]:
        return self._run(self._known.counts(size))

    def _all_counts(self) -> list[Any]:
        return self._run(self._known.all_counts())

    def _ends_before(self, size: int) -> bool:
        return not self._run(self._known.has_size(size))

    def __bool__(self) -> bool:
        return bool(self._known.descriptions.empty_count)

    def _data(self) -> tuple[Any, ...]:
        return (tuple(map(to_stored, self._patterns)),)

    def _repr_(self) -> str:
        return f"Av({spell_some(self._patterns)})"

    def __str__(self) -> str:
        """The prompt and the messages shorten a long basis, and ``print`` does not."""
        return f"Av({', '.join(map(spell, self._patterns))})"

    def _latex_(self) -> str:
        return rf"\operatorname{{Av}}({', '.join(map(latex_word, self._patterns))})"

    def _holds(self, perm: Perm) -> bool:
        return watched(lambda: avoids_all(perm, self._patterns))

    def _shortest(self) -> tuple[Perm, ...]:
        return tuple(p for p in self._patterns if len(p) == len(self._patterns[0]))

    @cached_property
    def _hash(self) -> int:
        """Hash the start of the minimal basis, as far as containment is sure to be quick."""
        basis: list[Perm] = []
        for pattern in self._patterns:
            if len(pattern) > _LONGEST_HASHED or len(basis) == _MOST_HASHED:
                break
            if avoids_all(pattern, basis):
                basis.append(pattern)
                if len(pattern) > _LONGEST_SOUGHT:
                    break
        return hash((self._shortest(), *basis))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BasisMethods) or self._shortest() != other._shortest():
            return False
        differing = set(self._patterns) ^ set(other._patterns)
        return not any(self._holds(p) or other._holds(p) for p in differing)

    def __le__(self, other: object) -> bool:
        if not isinstance(other, BasisMethods):
            return NotImplemented
        shared = set(self._patterns)
        return not any(self._holds(p) for p in other._patterns if p not in shared)

    def __lt__(self, other: object) -> bool:
        return (
            self <= other and not other <= self
            if isinstance(other, BasisMethods)
            else NotImplemented
        )

    def __ge__(self, other: object) -> bool:
        return other <= self if isinstance(other, BasisMethods) else NotImplemented

    def __gt__(self, other: object) -> bool:
        return other < self if isinstance(other, BasisMethods) else NotImplemented

    def __and__(self, other: object) -> Any:
        if not isinstance(other, BasisMethods):
            return NotImplemented
        return self._avoiding(self._avoiding(self._patterns + other._patterns)._basis())

    def _avoiding(self, patterns: Iterable[Perm]) -> BasisMethods:
        return type(self)([one_based(pattern) for pattern in patterns])  # type: ignore[arg-type]

    def inverse(self) -> Any:
        r"""
        Return the class of the inverses of the members.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231, 1423).inverse()
            Av(312, 1342)
        """
        return self._avoiding(map(inverse, self._patterns))

    def reverse(self) -> Any:
        r"""
        Return the class of the members read from right to left.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231, 1423).reverse()
            Av(132, 3241)
        """
        return self._avoiding(map(reverse, self._patterns))

    def complement(self) -> Any:
        r"""
        Return the class of the members turned upside down. This is not a complement of sets.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231, 1423).complement()
            Av(213, 4132)
        """
        return self._avoiding(map(complement, self._patterns))

    def symmetries(self) -> list[Any]:
        r"""
        Return the distinct images of the class under the eight symmetries of the square.

        Each has its minimal basis, and they are in the lexicographic order of those.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).symmetries()
            [Av(132), Av(213), Av(231), Av(312)]
        """
        return [self._avoiding(basis) for basis in symmetric_bases(self._basis())]

    def canonical_symmetry(self) -> Any:
        r"""
        Return the first of the :meth:`symmetries`, which is the same class for all of them.

        Its basis is the one that Permuta's ``lex_min`` picks.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(321, 2413).canonical_symmetry()
            Av(123, 2413)
        """
        return self._avoiding(symmetric_bases(self._basis())[0])

    def basis(self) -> list[Any]:
        r"""
        Return the minimal permutations outside the class, by size.

        This tests containment between the given patterns, which is NP-complete. Deciding
        never needs it.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("4321, 132, 1243").basis()
            [[1, 3, 2], [4, 3, 2, 1]]
        """
        return [to_sage(pattern) for pattern in self._basis()]

    def is_substitution_closed(self) -> bool:
        r"""
        Return whether inflating a member by members always gives a member.

        That is so when every basis element is simple or has size at most 2.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("2413, 3142, 13524").is_substitution_closed()
            True
            sage: PermutationClass("231").is_substitution_closed()
            False
        """
        prime = {p for p in self._patterns if len(p) <= 2 or is_simple(p)}
        others = [p for p in self._patterns if p not in prime]
        return watched(lambda: not any(avoids_all(p, prime) for p in others))

    def __or__(self, other: object) -> Any:
        if not isinstance(other, BasisMethods):
            return NotImplemented
        return self._avoiding(run(union(self._basis(), other._basis())))

    def sum_closure(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the class of all the direct sums of members.

        If its basis is infinite, a ``ValueError`` says so. Either answer is proved.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(12).sum_closure()
            Av(231, 312)
            sage: Av(321654).sum_closure()
            Traceback (most recent call last):
            ...
            ValueError: the sum closure has an infinite basis
            - one element is ..., whose oscillation can be lengthened
        """
        return self._avoiding(self._run(sum_closure(self._known.descriptions, False), progress))

    def skew_closure(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the class of all the skew sums of members, as :meth:`sum_closure` does.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(21).skew_closure()
            Av(132, 213)
        """
        return self._avoiding(self._run(sum_closure(self._known.descriptions, True), progress))

    def substitution_closure(self, *, progress: bool | None = None) -> Any:
        r"""
        Return the largest class with the same simples: that of all the repeated inflations.

        With infinitely many simples, :exc:`NoRoute` may say that no finite basis was proved.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(231).substitution_closure()
            Av(2413, 3142)
            sage: Av(123, 321, 2143, 3142, 3412).substitution_closure()
            Av(3142, 25314, 246135, 362514)
        """
        return self._avoiding(self._run(substitution_closure(self._known.descriptions), progress))

    def is_polynomial(self) -> bool:
        r"""
        Return whether the counts are a polynomial in the size from some size on.

        Finite classes are. This takes linear time [HV2016]_.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("1324, 4321").is_polynomial()
            True
            sage: PermutationClass("231, 312").is_polynomial()
            False
        """
        return is_polynomial(self._patterns)
