"""The methods that Sage's ``Permutation`` gains. Positions count from 1."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..._deciding.automata import materialize
from ..._deciding.automata.limits import DEFAULT_MAX_STATES
from ..._deciding.pins import description, oscillations
from ..._deciding.pins.ranks import iterate_representations
from ..._routes.insertion.words import encode, name_letter
from ..._support.permutations.basics import inflate
from ..._support.permutations.decomposition import decompose
from ..._support.reading.containers import has_no_order
from ..._support.reading.objects import brief, read_pattern
from ..._support.work.progress import watched
from ..glue.conversions import read_direction, read_flag, read_natural, to_sage
from ..pin_word import PinWords
from .automaton import PINS, shown
from .tree import DecompositionTree


def _senses(direction: str | None) -> list[bool]:
    """Return ``True`` for increasing and ``False`` for decreasing."""
    if direction not in (None, "increasing", "decreasing"):
        raise ValueError(
            f"the direction is 'increasing', 'decreasing' or None, not {brief(direction)}"
        )
    return [True, False] if direction is None else [direction == "increasing"]


def decomposition_tree(self: Any) -> DecompositionTree:
    r"""
    Return the substitution decomposition tree, in time O(n log n).

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([2, 1, 4, 6, 3, 5]).decomposition_tree()
        ⊕[⊖[1, 1], 2413[1, 1, 1, 1]]
    """
    perm = read_pattern(self)
    if not perm:
        raise ValueError("the empty permutation has no decomposition tree")
    return DecompositionTree(decompose(perm))


def inflation(self: Any, children: Any) -> Any:
    r"""
    Return the permutation in which each point is replaced by a block.

    INPUT:

    - ``children`` -- one nonempty permutation for each point, from left to right

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([1, 3, 2]).inflation([[2, 1], [1, 3, 2], [1]])
        [2, 1, 4, 6, 5, 3]
    """
    if isinstance(children, str) or has_no_order(children):
        raise TypeError(f"the children are a list of permutations, not {brief(children)}")
    blocks = [read_pattern(child) for child in islice(children, len(self) + 1)]
    if len(blocks) != len(self) or not all(blocks):
        raise ValueError(f"inflating {brief(self)} takes {len(self)} nonempty permutations")
    return to_sage(inflate(read_pattern(self), blocks))


def insertion_encoding(self: Any, direction: str = "bottom") -> list[str]:
    r"""
    Return the word that :meth:`~sage_simplefin.PermutationClass.insertion_automaton` reads.

    The values are inserted in increasing order, each into one of the *slots* that later values
    will fill. The letter ``"m2"`` goes in the middle of the second slot, leaving a slot on each
    side; ``"l2"`` goes at its left, ``"r2"`` at its right, and ``"f2"`` fills it.

    INPUT:

    - ``direction`` -- the side to start from: ``"bottom"`` (default), or ``"top"``, ``"left"``
      or ``"right"``, which encode the complement, the inverse and the complement of the inverse

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([3, 1, 4, 2]).insertion_encoding()
        ['m1', 'r2', 'f1', 'f1']
        sage: Permutation([3, 1, 4, 2]).insertion_encoding("left")
        ['m1', 'l1', 'f2', 'f1']
    """
    return list(map(name_letter, encode(read_pattern(self), read_direction(direction))))


def is_pin_permutation(self: Any) -> bool:
    r"""
    Return whether the permutation has a pin representation.

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([4, 6, 2, 3, 1, 5]).is_pin_permutation()
        True
        sage: Permutation([4, 7, 2, 6, 3, 1, 5]).is_pin_permutation()
        False
    """
    return description.describe(read_pattern(self)) is not None


def is_proper_pin_permutation(self: Any) -> bool:
    r"""
    Return whether it has a pin representation whose pins, from the third on, all separate.

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([2, 4, 1, 3]).is_proper_pin_permutation()
        True
        sage: Permutation([1, 2, 3]).is_proper_pin_permutation()
        False
    """
    return description.is_proper(read_pattern(self))


def is_oscillation(self: Any, direction: str | None = None) -> bool:
    r"""
    Return whether the permutation is an oscillation (Appendix A.2 of [BBPR2015]_).

    INPUT:

    - ``direction`` -- ``"increasing"``, ``"decreasing"`` or ``None`` (default) for either

    EXAMPLES::

        sage: import sage_simplefin
        sage: p = Permutation([2, 4, 1, 5, 3])
        sage: p.is_oscillation(), p.is_oscillation("decreasing")
        (True, False)
    """
    perm = read_pattern(self)
    return any(oscillations.is_oscillation(perm, sense) for sense in _senses(direction))


def is_quasi_oscillation(self: Any, direction: str | None = None) -> bool:
    r"""
    Return whether the permutation is a quasi-oscillation (Appendix A.3 of [BBPR2015]_).

    INPUT:

    - ``direction`` -- ``"increasing"``, ``"decreasing"`` or ``None`` (default) for either

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([4, 1, 5, 3, 6, 2]).is_quasi_oscillation("increasing")
        True
    """
    return bool(quasi_oscillation_points(self, direction))


def quasi_oscillation_points(self: Any, direction: str | None = None) -> list[tuple[int, int]]:
    r"""
    Return the pairs of an auxiliary point and its main substitution point, as positions.

    The list is empty unless the permutation is a quasi-oscillation in that ``direction``.

    INPUT:

    - ``direction`` -- ``"increasing"``, ``"decreasing"`` or ``None`` (default) for either

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([4, 1, 5, 3, 6, 2]).quasi_oscillation_points()
        [(5, 3)]
        sage: Permutation([2, 4, 1, 3]).quasi_oscillation_points("increasing")
        [(1, 2), (4, 3)]
    """
    perm = read_pattern(self)
    return sorted(
        (auxiliary + 1, main + 1)
        for sense in _senses(direction)
        for auxiliary, main in oscillations.quasi_oscillation_points(perm, sense)
    )


def active_knights(self: Any) -> list[tuple[int, int]]:
    r"""
    Return the pairs of positions whose points can start a pin representation.

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([3, 1, 5, 2, 7, 4, 8, 6]).active_knights()
        [(1, 2), (7, 8)]
    """
    knights = description.active_knights(description.describe(read_pattern(self)) or {})
    return [(first + 1, second + 1) for first, second in knights]


def active_points(self: Any) -> list[int]:
    r"""
    Return the positions of the points that belong to an active knight.

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutation([3, 1, 5, 2, 7, 4, 8, 6]).active_points()
        [1, 2, 7, 8]
    """
    return sorted({position for knight in active_knights(self) for position in knight})


def pin_words(self: Any) -> PinWords:
    r"""
    Return the set P(π) of the pin words that encode the permutation π.

    OUTPUT: a finite Sage set that counts, tests and iterates without building a list; its
    ``describe()`` gives the expression of the paper

    EXAMPLES::

        sage: import sage_simplefin
        sage: sorted(Permutation([2, 1]).pin_words())
        [12, 14, 1R, 1U, 22, 24, 2D, 2R, 32, 34, 3D, 3L, 42, 44, 4L, 4U]
    """
    return PinWords(self)


def pin_representations(self: Any) -> Iterator[tuple[tuple[int, int], ...]]:
    r"""
    Iterate over the orders in which the points form a pin sequence.

    OUTPUT: an iterator of tuples of points ``(position, value)``

    EXAMPLES::

        sage: import sage_simplefin
        sage: sorted(Permutation([2, 1]).pin_representations())
        [((1, 2), (2, 1)), ((2, 1), (1, 2))]
    """
    described = description.describe(read_pattern(self))
    orders = () if described is None else iterate_representations(described)
    return (tuple((x + 1, y + 1) for x, y in order) for order in orders)


def pin_automaton(
    self: Any,
    optimized: bool = True,
    *,
    max_states: int = DEFAULT_MAX_STATES,
    progress: bool | None = None,
) -> Any:
    r"""
    Return the automaton A_π of the permutation π (Appendix C of [BBPR2015]_). It reads backwards.

    M is the set of the words in U, D, L, R, of length 2 or more, that alternate between the two
    axes. The map φ takes a strict pin word into M, by writing its numeral as two directions. L_π is
    the set of the words that hold, in order, the image of each factor of some pin word of π. So π
    is a pattern of the permutation of a strict pin word w exactly when φ(w) is in L_π.

    INPUT:

    - ``optimized`` -- boolean (default: ``True``); if ``False``, the language is exactly
      the reverse of L_π, and otherwise it agrees with that on M
    - ``max_states`` -- integer (default: 1,000,000); past this many states,
      :class:`~sage_simplefin.StateLimitError` is raised
    - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default after
      two seconds on a terminal or in a notebook

    OUTPUT: a deterministic and complete Sage automaton over ``U``, ``D``, ``L``, ``R``, whose
    only final state is a sink; that is unreachable if π is not a pin-permutation. Its
    ``describe()`` says what each state stands for

    EXAMPLES::

        sage: from sage_simplefin import PinWord
        sage: A = Permutation([3, 2, 1]).pin_automaton()
        sage: A(PinWord("1ULDRU").phi()[::-1]), A(PinWord("1URURU").phi()[::-1])
        (True, False)
    """
    max_states = read_natural(max_states, "max_states", 1)
    perm = read_pattern(self)
    optimized = read_flag(optimized, "optimized")
    automaton = watched(lambda: materialize.pin_automaton(perm, optimized, max_states), progress)
    return shown(automaton, PINS, (perm,))
