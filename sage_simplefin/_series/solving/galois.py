"""Showing that square roots do not suffice: the order of the Galois group is no power of 2."""

from __future__ import annotations

from itertools import islice

import numpy as np

from ..._support.work.apart import checkpoint
from ..modular import primes_below
from ..rings import integral
from ..solution import Solution

# Where square roots do not suffice, a good part of all primes show it.
_PRIMES = 40
_FEW_PRIMES = 4


def refuse_other_roots(solution: Solution, briefly: bool = False) -> None:
    """Raise an error if it is shown that square roots do not suffice."""
    degree, primes = solution.degree, _FEW_PRIMES if briefly else _PRIMES
    if degree & (degree - 1):
        reason = "which is no power of 2"
    elif any(has_other_factor(solution, prime) for prime in islice(primes_below(400), primes)):
        reason = "and the order of its Galois group is no power of 2"
    else:
        return
    raise ValueError(
        f"the generating function has degree {degree}, {reason}; closed_form() takes only square "
        "roots, and they do not suffice, so see minimal_polynomial()"
    )


def undecided(degree: int) -> ValueError:
    return ValueError(
        f"the generating function has degree {degree}, and no form in square roots was found, "
        "though there may be one; see minimal_polynomial()"
    )


def has_other_factor(solution: Solution, prime: int) -> bool:
    """Tell whether, at one x, a factor modulo a prime has a degree that does not divide P's."""
    degree, point = solution.degree, prime // 3
    special = integral(integral(row)(point) % prime for row in solution.rows)
    if special.degree() < degree or not special.resultant(special.derivative()) % prime:
        return False
    # The degrees of the factors all divide n just if y^(p^n) = y. This matrix multiplies by y.
    y = np.eye(degree, k=1, dtype=np.int64)
    y[-1] = [int(-c) * pow(int(special[degree]), -1, prime) % prime for c in special.list()[:-1]]
    power = y
    for bit in f"{prime**degree:b}"[1:]:
        checkpoint()
        power = (power @ power @ y if bit == "1" else power @ power) % prime
    return bool((power != y).any())
