r"""
A catalog of the kinds of pattern, for ``avoiding``, ``containing`` and ``by``.

Each function returns a :class:`~sage_simplefin.Pattern`.

EXAMPLES::

    sage: from sage_simplefin import patterns
    sage: patterns.Vincular("2-41-3").occurrences_in([3, 2, 5, 1, 4])
    [[0, 2, 3, 4], [1, 2, 3, 4]]
"""

from ._face.patterns.kinds import Barred, Bivincular, Consecutive, Mesh, Vincular

__all__ = ["Barred", "Bivincular", "Consecutive", "Mesh", "Vincular"]
