r"""
Decide whether a permutation class has finitely many simple permutations, and enumerate it.

Importing the package also adds methods to Sage's ``Permutation`` and to
``Permutations(avoiding=...)``.

EXAMPLES::

    sage: from sage_simplefin import PermutationClass
    sage: PermutationClass([[2, 4, 1, 3], [3, 1, 4, 2]]).has_finitely_many_simples()
    True
"""

from . import _environment as _environment  # starts Sage, so it comes first
from . import patterns, permutation_classes
from ._deciding.automata.limits import StateLimitError
from ._face.attach import attach as _attach
from ._face.automaton_plot import plot_automaton
from ._face.constructions.functions import guess_basis, wilf_classes
from ._face.migrations import find_moved_names as _find_moved_names
from ._face.permutation_class import PermutationClass
from ._face.pin_word import PinWord
from ._support.work.limits import NoRoute, OutOfTime, TooLarge, limits
from ._version import __version__ as __version__

Av = PermutationClass

__all__ = [
    "Av",
    "NoRoute",
    "OutOfTime",
    "TooLarge",
    "PermutationClass",
    "PinWord",
    "StateLimitError",
    "guess_basis",
    "limits",
    "patterns",
    "permutation_classes",
    "plot_automaton",
    "wilf_classes",
]

_attach()
_find_moved_names()
