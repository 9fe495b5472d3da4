"""The classes of the catalog that take arguments. The basis of each is proved complete."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..._questions.constructions.merges import juxtaposition
from ..._questions.constructions.posets import linear_extensions
from ..._questions.constructions.sifting import patterns_of
from ..._support.permutations.basics import apply_symmetry, one_based
from ..._support.reading.objects import MAX_PATTERN_SIZE, read_basis
from ..._support.reading.relations import read_relations
from ..._support.work.limits import TooLarge
from ..._support.work.progress import run
from ..counted import Counted
from ..glue.conversions import read_flag, read_natural
from ..glue.signatures import declare_signatures
from ..permutation_class import PermutationClass


def PartiallyOrdered(size: int, relations: Any) -> PermutationClass:
    r"""
    Return the class that avoids a partially ordered pattern, in the sense of Gao and Kitaev.

    INPUT:

    - ``size`` -- nonnegative integer; the number of entries of the pattern
    - ``relations`` -- text, in which ``1>2`` says that the first entry is greater than the second;
      or pairs ``(i, j)``, each of which says that entry ``i`` is less than entry ``j``; or a
      ``Poset`` on the labels 1 to ``size``

    EXAMPLES::

        sage: from sage_simplefin import permutation_classes
        sage: permutation_classes.PartiallyOrdered(4, "{1>2, 1>3, 2>4}")
        Av(4231, 4312, 4321)
        sage: permutation_classes.PartiallyOrdered(3, [(3, 1)])
        Av(231, 312, 321)
        sage: permutation_classes.PartiallyOrdered(3, "1>2>3>1")
        Traceback (most recent call last):
        ...
        ValueError: the relations have the cycle ..., so they are no order
    """
    size = read_natural(size, "the size")
    if size > MAX_PATTERN_SIZE:
        raise TooLarge(f"a pattern has at most {MAX_PATTERN_SIZE:,} points, not {size:,}")
    basis = run(linear_extensions(size, read_relations(size, relations)))
    return PermutationClass(map(one_based, basis))


def Juxtaposition(left: Any, right: Any, vertical: bool | str = False) -> PermutationClass:
    r"""
    Return the permutations that are a member of one class followed by a member of another.

    The values of the two parts may interleave in any way.

    INPUT:

    - ``left``, ``right`` -- classes, or bases
    - ``vertical`` -- boolean (default: ``False``); whether to cut by value instead, with ``left``
      below and ``right`` above; ``"vertical"`` and ``"horizontal"`` work too

    EXAMPLES::

        sage: from sage_simplefin import Av, permutation_classes
        sage: permutation_classes.Juxtaposition(Av(21), Av(21))
        Av(321, 2143, 3142)
        sage: permutation_classes.Juxtaposition(Av(21), Av(12), vertical=True)
        Av(213, 231)
    """
    if isinstance(vertical, str) and vertical in ("vertical", "horizontal"):
        vertical = vertical == "vertical"
    vertical = read_flag(vertical, "two classes are juxtaposed at a time, and vertical")
    turned = partial(apply_symmetry, "inverse" if vertical else "identity")
    bases = [list(map(turned, PermutationClass(part)._basis())) for part in (left, right)]
    return PermutationClass([one_based(turned(p)) for p in run(juxtaposition(*bases))])


def Closure(permutations: Any) -> PermutationClass:
    r"""
    Return the finite class of all the patterns of some permutations.

    INPUT:

    - ``permutations`` -- one or more, written as a basis is

    EXAMPLES::

        sage: from sage_simplefin import permutation_classes
        sage: C = permutation_classes.Closure([2413]); C
        Av(123, 321, 2143, 3142, 3412)
        sage: C.counts(5)
        [1, 1, 2, 4, 1, 0]
    """
    if isinstance(permutations, Counted):
        raise TypeError(f"give permutations, not {permutations}: a class holds its patterns")
    return PermutationClass(list(map(one_based, run(patterns_of(read_basis(permutations))))))


declare_signatures([PartiallyOrdered, Juxtaposition, Closure])
