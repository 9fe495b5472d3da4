"""The kernel method: the series of a grammar with a mark, as a guess and a check.

Here the variable of a ``Polynomial`` is z = y - 1. ``solving`` proposes, and ``check`` proves.
"""
