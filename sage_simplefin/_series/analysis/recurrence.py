"""The recurrence of the counts, from the differential equation of the minimal polynomial."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from itertools import count
from math import prod
from operator import mul
from typing import Any, NamedTuple

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ

from ..._support.work.apart import checkpoint
from ..._support.work.limits import TooLarge, check_total, with_reasons
from ..._support.work.scheduler import Step, Task
from .. import costs
from ..rings import IN_X, Integers, factors, fraction_of, integral, plain_together
from ..solution import Known, Solution
from ..solving.derivatives import Derivatives
from ..solving.polynomials import ZERO

# The most for the degree in x times the cube of the degree in y, which the order grows with.
MAX_WEIGHT = 20_000


class Relation(NamedTuple):
    """The sum of ``coefficients[i]``, a polynomial in n, times c_(n+i) is 0 from ``start`` on."""

    coefficients: list[Integers]
    start: int
    # From here on the last coefficient is not 0 either.
    solvable: int


FACTORIALS = Relation([(-1, -1), (1,)], 0, 0)


def check_size(solution: Solution) -> None:
    if solution.degree > 1 and solution.degree_in_x * solution.degree**3 > MAX_WEIGHT:
        raise TooLarge(
            with_reasons(
                "the equation is too large for a recurrence; counts() and asymptotics() need none",
                f"its degree in x, {solution.degree_in_x}, times the cube of its degree in y, "
                f"{solution.degree}, is over {MAX_WEIGHT:,}",
            )
        )


def find_relation(solution: Solution, known: Known) -> Relation:
    remainder, *operator = _differential_equation(solution)
    # The term x^j f^(k) puts (m + k - j)(m + k - j - 1)... c_(m+k-j) at x^m.
    terms = [(k - j, k, c) for k, p in enumerate(operator) for j, c in p.dict().items()]
    least, n = min(terms)[0], IN_X.gen()
    polynomials = [IN_X.zero()] * (max(terms)[0] - least + 1)
    for shift, order, coefficient in terms:
        falling = prod((n + shift - least - step for step in range(order)), start=IN_X.one())
        polynomials[shift - least] += coefficient * falling
    return tightened(polynomials, remainder.degree() + 1 + least, known)


def tightened(polynomials: list[Any], start: int, known: Known) -> Relation:
    """Cancel the common factor of a recurrence, and lower its start as far as the counts allow."""
    common = gcd(polynomials)
    start = max(0, start, _past_roots(common))
    polynomials = [polynomial // common for polynomial in polynomials]
    counts = known(int(start) + len(polynomials))
    while 0 < start <= len(counts) + 1 - len(polynomials) and not sum(
        p(start - 1) * c for p, c in zip(polynomials, counts[start - 1 :])
    ):
        start -= 1
    solvable = max(start, _past_roots(polynomials[-1]))
    return Relation(plain_together(polynomials), int(start), int(solvable))


def continue_counts(relation: Relation, counts: list[Any], size: int) -> Task[list[Any]]:
    """Extend Sage integers, known well past ``relation.solvable``, up to ``size``."""
    order = len(relation.coefficients) - 1
    while len(counts) <= size:
        n, bits = len(counts) - order, int(counts[-1].nbits())
        check_total(costs.counts_bytes(bits, len(counts), size), f"the counts to size {size:,}")
        work = costs.recurrence_term(sum(map(len, relation.coefficients)), order, bits)
        yield Step(f"counts by a recurrence, size {len(counts):,} of {size:,}", work)
        *weights, last = [
            reduce(lambda total, c: total * n + c, reversed(polynomial), 0)
            for polynomial in relation.coefficients
        ]
        counts.append(-ZZ.sum(map(mul, counts[n:], weights)) // last)
    return counts


def _past_roots(polynomial: Any) -> int:
    linear = [factor for factor, _ in factors(polynomial) if factor[1:] == (1,)]
    return max((1 - constant for constant, _ in linear), default=0)


def eliminated(row: list[Any], echelon: list[tuple[int, list[Any]]]) -> list[Any]:
    """Clear a row of polynomials at the pivots of some rows, each given after its pivot."""
    for pivot, earlier in echelon:
        row = [entry * earlier[pivot] - other * row[pivot] for entry, other in zip(row, earlier)]
        checkpoint()
        common = gcd([entry for entry in row if entry])
        row = [entry // common for entry in row]
    return row


def _differential_equation(solution: Solution) -> list[Any]:
    """Return polynomials r, p_0, p_1, ... with r + p_0 f + p_1 f' + ... = 0, as few as can be.

    All the derivatives lie in the field of f, so as many as its degree are dependent (Comtet).
    """
    size = solution.degree
    if size == 1:
        return list(map(integral, solution.rows))
    derivatives = Derivatives(solution)
    # Rows in echelon form: the coordinates of a combination, then its coefficients.
    rows: list[tuple[int, list[Any]]] = []
    for order in count():
        derivative = derivatives[order]
        parts = derivative.numerator.coefficients(derivatives.variable)
        row = [part.constant() for part in parts] + [ZERO] * (2 * size - len(parts))
        row[size + order] = derivative.denominator
        row = eliminated(row, rows)
        pivots = [power for power in range(1, size) if row[power]]
        if not pivots:
            break
        rows.append((pivots[0], row))
    return [-row[0], *row[size : size + order + 1]]


def counting_polynomial(solution: Solution) -> tuple[list[Fraction], int]:
    """Return p and the least size from which c_n = p(n), if there is one."""
    *_, above, below = solution.in_x()
    if solution.degree > 1 or below != below[0] * (1 - IN_X.gen()) ** below.degree():
        raise ValueError("these counts are not a polynomial in the size; see asymptotics()")
    whole, part = (-above).quo_rem(below)
    # The proper part has the coefficients p(n) from 0 on.
    poles, n = below.degree(), IN_X.gen()
    around_one = (part(1 - n) / below[0]).padded_list(poles)
    polynomial, binomial = IN_X.zero(), IN_X.one()
    for order, coefficient in enumerate(reversed(around_one), 1):
        polynomial += coefficient * binomial
        binomial *= (n + order) / order
    return [fraction_of(c) for c in polynomial.list()], int(whole.degree() + 1)
