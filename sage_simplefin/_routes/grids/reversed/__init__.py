"""Proofs whose rules may be solved for any of their terms, on grids whose cells may be empty.

``search`` spins a ``web`` of equations, until its ``forest`` knows every term of the class.
``series`` counts and solves what is left after pruning.
``plain`` checks it, and ``words`` shows it.
"""
