"""The exported functions that take a description, or many classes."""

from __future__ import annotations

from functools import partial
from itertools import islice
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from ..._questions.constructions.sifting import IsMember, checked, has_gridding, sift
from ..._support.permutations.basics import by_size, one_based, spell_some
from ..._support.reading.containers import has_no_order, is_infinite
from ..._support.reading.objects import AVOIDING_TYPES, brief, check_limit
from ..._support.work.progress import run, watched
from ..counted import Counted
from ..glue.conversions import from_stored, read_natural, read_seconds, to_sage, to_stored
from ..glue.signatures import declare_signatures
from ..glue.user_functions import is_function, passes
from ..permutation_class import PermutationClass
from ..refined.subset import Subset
from ..results.line_breaks import prose, stacked
from ..storage import Stored, stored_as
from .wilf import SECONDS_FOR_EACH, Comparable, WilfClass, groups

# An iterator may not end.
_MOST_CLASSES, _MOST_LINES = 3_000_000, 1_000


@stored_as("guessed basis")
class GuessedBasis(Stored, SageObject):
    r"""
    The short basis elements of a class, from :func:`guess_basis`. **Longer ones may exist.**

    - ``basis`` -- the list of the basis elements up to ``size``
    - ``size`` -- how far the search went
    - ``last_size`` -- the size of the last basis element found, or ``None``

    EXAMPLES::

        sage: from sage_simplefin import guess_basis
        sage: guess = guess_basis([[1, 1]], 6)
        sage: guess.basis, guess.last_size, guess.size
        ([[3, 2, 1], [2, 1, 4, 3], [3, 1, 4, 2]], 4, 6)
    """

    def __init__(self, basis: tuple[tuple[int, ...], ...], size: int) -> None:
        self._stored, self._patterns = (basis, size), list(map(from_stored, basis))
        self.basis, self.size = list(map(to_sage, self._patterns)), ZZ(size)
        self.last_size = ZZ(len(basis[-1])) if basis else None

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def permutation_class(self) -> PermutationClass:
        r"""
        Return the class with this basis. It contains the one described, and may be larger.

        What its methods prove is about this class, and is a guess about the one described.

        EXAMPLES::

            sage: from sage_simplefin import guess_basis
            sage: guess_basis([[1, -1]], 5).permutation_class()
            Av(213, 312)
        """
        return PermutationClass(list(map(one_based, self._patterns)))

    def _repr_(self) -> str:
        last = f"the last basis element came at size {self.last_size}"
        return (
            f"Av({spell_some(self._patterns)}): exact up to size {self.size}, and a guess beyond; "
            f"{last if self.basis else 'no basis element was found'}"
        )

    def _latex_(self) -> str:
        status = self._repr_().rpartition(": ")[2]
        return stacked([self.permutation_class()._latex_(), *prose(status)])


def _read_matrix(given: Any) -> list[list[int]]:
    if hasattr(given, "nrows"):
        given = list(map(list, given.rows()))
    rows = None if has_no_order(given) else list(islice(given, _MOST_LINES + 1))
    if rows is None or any(map(has_no_order, rows)):
        raise TypeError(
            f"a description is a function of a Permutation, or a matrix, not {brief(given)}"
        )
    rows = [list(islice(row, _MOST_LINES + 1)) for row in rows]
    check_limit(max([len(rows), *map(len, rows)]), _MOST_LINES, "rows or columns")
    if len(set(map(len, rows))) != 1 or not rows[0]:
        raise ValueError(f"the matrix {brief(given)} must have nonempty rows of one length")
    for entry in (entry for row in rows for entry in row):
        if isinstance(entry, (str, Counted)) or entry not in (0, 1, -1):
            raise ValueError(f"the entries of the matrix are 0, 1 and -1, not {brief(entry)}")
    return [list(map(int, row)) for row in rows]


def guess_basis(description: Any, size: int, *, progress: bool | None = None) -> GuessedBasis:
    r"""
    Return the basis elements, up to ``size``, of a class that is given by a test of membership.

    INPUT:

    - ``description`` -- a function that says whether a nonempty ``Permutation`` is a member; a
      set; or the matrix of a monotone grid class, top row first, with 1 for an increasing cell,
      -1 for a decreasing one and 0 for an empty one
    - ``size`` -- positive integer; how far to search
    - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default after two
      seconds on a terminal or in a notebook

    OUTPUT: a :class:`GuessedBasis`, which **proves nothing beyond that size**

    Up to size 6 a function is asked about every permutation, and a ``ValueError`` shows it if the
    set is not closed under patterns. From there on that is assumed, and it is asked only about
    permutations all of whose patterns are members. A subset that patterns give is checked at every
    size.

    EXAMPLES::

        sage: from sage_simplefin import guess_basis
        sage: guess_basis([[-1, 1], [1, -1]], 7)
        Av(2143, 3412): exact up to size 7, and a guess beyond; the last basis element came at
        size 4
        sage: guess_basis(lambda p: p.number_of_descents() <= 1, 7).permutation_class()
        Av(321, 2143, 3142)
        sage: guess_basis(lambda p: p.is_even(), 7)
        Traceback (most recent call last):
        ...
        ValueError: the set is not closed under patterns, so it has no basis: it holds [2, 3, 1],
        but not its pattern [2, 1]
    """
    size = read_natural(size, "the size", 1)
    is_member: IsMember
    if isinstance(description, Counted):
        is_member = run(checked(description._holds, size), progress)
    elif isinstance(description, Parent):
        is_member = run(checked(lambda perm: to_sage(perm) in description, size), progress)
    elif is_function(description):
        is_member = run(checked(partial(passes, description), size), progress)
    else:
        is_member = partial(has_gridding, _read_matrix(description)[::-1])
    basis = by_size(run(sift(is_member, size, may_be_endless=True), progress))
    guess = GuessedBasis(tuple(map(to_stored, basis)), size)
    if isinstance(description, Subset) and description._question.conditions:
        _check_counts(description, guess, progress)
    return guess


def _check_counts(subset: Subset, guess: GuessedBasis, progress: bool | None) -> None:
    """The search meets no member with a pattern outside the set, but the counts show one."""
    found = guess.permutation_class().counts(guess.size, progress=progress)
    for size, count in enumerate(subset.counts(guess.size, progress=progress)):
        if size and count != found[size]:
            raise ValueError(
                "the set is not closed under patterns, so it has no basis: it holds a permutation "
                f"of size {size}, but not all its patterns"
            )


def wilf_classes(
    classes: Any, *, seconds: Any = SECONDS_FOR_EACH, progress: bool | None = None
) -> list[WilfClass]:
    r"""
    Return some classes in groups that count alike, each marked as proved or not.

    Classes in different groups are proved to differ. A group is proved by symmetries, theorems and
    equal series, as in :meth:`PermutationClass.is_wilf_equivalent`. One that is not may split at a
    greater size.

    INPUT:

    - ``classes`` -- an iterable of classes, bases or subsets; or of classes and subsets that all
      have the same number of statistics, whose distributions are then compared
    - ``seconds`` -- positive number (default: 1); about the most time to spend on the counts of
      each class of a group that has no proof. Less than the default also cuts the search for its
      series short
    - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default after two
      seconds on a terminal or in a notebook

    OUTPUT: a list of :class:`WilfClass`, in the order of their first classes

    EXAMPLES::

        sage: from sage_simplefin import Av, wilf_classes
        sage: wilf_classes([Av(123, 132), Av(132, 321), Av(132, 231), Av(231, 312)])
        [{Av(123, 132), Av(132, 231), Av(231, 312)}: proved, {Av(132, 321)}]
        sage: wilf_classes(Av(p).by("descents") for p in (132, 231, 321))
        [{Av(132) by descents, Av(231) by descents}: proved, {Av(321) by descents}]
    """
    is_one = isinstance(classes, (str, Comparable, *AVOIDING_TYPES))
    if is_one or is_infinite(classes) or not hasattr(classes, "__iter__"):
        raise TypeError(f"give a list of classes, not {brief(classes)}")
    classes = list(islice(classes, _MOST_CLASSES + 1))
    check_limit(len(classes), _MOST_CLASSES, "classes")
    read = [each if isinstance(each, Comparable) else PermutationClass(each) for each in classes]
    return watched(partial(groups, read, read_seconds(seconds)), progress)


declare_signatures([guess_basis, wilf_classes])
