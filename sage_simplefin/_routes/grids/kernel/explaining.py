"""The kernels of a system that is solved already, and their roots, for a reader of the proof.

No result rests on this. The solution is proved by ``check``, with no root.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...._series.grammars.graphs import strong_components
from ...._series.quotients import Quotient
from ...._series.rings import IN_X, IN_X_AND_Y
from ...._series.solution import value_and_slope
from ...._series.solving.polynomials import Polynomial
from .field import Field
from .values import Values, expanded, first_term, over_lower, sides

# An elimination is given up at a polynomial with more terms, and its result is not shown with more.
_MOST_TERMS, _MOST_SHOWN = 400, 60
# A root is sought exactly only in a polynomial of at most this degree.
_GREATEST_DEGREE = 4
_FIRST_TERMS = 6


class Factor(NamedTuple):
    """A factor of a kernel, with the number of its roots y that tend to 1 with x."""

    value: Quotient
    roots: int
    # If there is one: its first terms, and its value if square roots give that.
    first_terms: Any = None
    root: Quotient | None = None


class Kernel(NamedTuple):
    """That of some marked unknowns which depend on one another, through a fusion too."""

    unknowns: list[Any]
    fused: Any
    # What is left for the fused type once the others are eliminated. The kernel is its derivative
    # by that type. If it is too long, it is None, and the kernel is the Jacobian determinant.
    equation: Any
    is_linear: bool
    factors: list[Factor]


def kernels(equations: Mapping[Any, Any], values: Values) -> Iterator[Kernel]:
    """Each comes after those that it needs."""
    field, order = values.field, list(equations)
    known = [unknown for unknown in order if str(unknown) in values.named]
    marked = [unknown for unknown in known if not field.is_free_of_z(values.named[str(unknown)])]
    cleared = {u: u.parent()((equations[u] - u).numerator()) for u in marked}
    uses = {u: [order.index(v) for v in cleared[u].variables() if v in cleared] for u in marked}
    for numbers in strong_components({order.index(u): used for u, used in uses.items()}):
        unknowns = [order[number] for number in sorted(numbers)]
        rows = [cleared[unknown] for unknown in unknowns]
        names = {str(variable) for row in rows for variable in row.variables()}
        fusing = [row for row in rows if any(str(v).endswith("_1") for v in row.variables())]
        fused = [u for u in unknowns if f"{u}_1" in names and any(r.degree(u) for r in fusing)]
        if not (fused and unknowns[1:]):
            continue
        equation = _eliminated(rows, unknowns, fused[0], values)
        if equation and (found := _factors(values.evaluate(equation.derivative(fused[0])), values)):
            yield Kernel(unknowns, fused[0], equation, equation.degree(fused[0]) == 1, found)
            continue
        slopes = [[row.derivative(unknown) for unknown in unknowns] for row in rows]
        is_linear = not any(
            slope.degree(u) > 0 for row in slopes for slope in row for u in unknowns
        )
        determinant = _determinant([list(map(values.evaluate, row)) for row in slopes], field)
        if found := _factors(determinant, values):
            yield Kernel(unknowns, fused[0], None, is_linear, found)


def _eliminated(rows: list[Any], unknowns: list[Any], kept: Any, values: Values) -> Any:
    """Return an irreducible equation for one unknown, or ``None`` if none is short."""
    others = [unknown for unknown in unknowns if unknown != kept]
    while others:
        choices = [(row, u) for row in rows for u in others if row.degree(u) > 0]
        if not choices:
            break
        users = {u: sum(row.degree(u) > 0 for row in rows) for u in others}
        pivot, unknown = min(
            choices, key=lambda c: (c[0].degree(c[1]), users[c[1]] * c[0].number_of_terms())
        )
        others.remove(unknown)
        rest = [row for row in rows if row is not pivot]
        rows = [row.resultant(pivot, unknown) if row.degree(unknown) > 0 else row for row in rest]
        if not all(0 < row.number_of_terms() <= _MOST_TERMS for row in rows):
            return None
    factors = (factor for row in rows for factor, _ in row.factor() if factor.degree(kept) > 0)
    short = (factor for factor in factors if factor.number_of_terms() <= _MOST_SHOWN)
    return next((factor for factor in short if not values.evaluate(factor)), None)


def _determinant(rows: list[list[Quotient]], field: Field) -> Quotient:
    """Up to its sign. The sparsest rows go first."""
    product = field.one
    while rows:
        rows = sorted(rows, key=lambda row: sum(map(bool, row)))
        top = rows.pop(0)
        if not any(top):
            return field.of(0)
        column = min(
            (k for k, e in enumerate(top) if e), key=lambda k: sum(bool(r[k]) for r in rows)
        )
        product *= top[column]
        if rows:
            inverse = top[column].inverse()
            scaled = [entry * inverse if entry else entry for entry in top]
            rows = [
                [a - row[column] * b if row[column] and b else a for a, b in zip(row, scaled)]
                for row in rows
            ]
    return product


def _factors(kernel: Quotient, values: Values) -> list[Factor]:
    """Leave out y - 1, and the factors with no root near it."""
    field = values.field
    if not kernel:
        return []
    above = kernel.above.numerator
    while not above.coefficients(0)[0]:
        above = Polynomial.from_coefficients(above.coefficients(0)[1:], 0)
    if any(not factor.constant()[0] for factor in kernel.below):
        # The numerator alone has roots that the kernel lacks.
        candidates = [Quotient(field, field.tower.element(above), kernel.below)]
    else:
        candidates = list(map(field.of, _split(above, field)))
    found = []
    for value in candidates:
        power, coefficient = first_term(field, value)
        if (count := int(coefficient.valuation())) == 1:
            found.append(_with_root(value, power, values))
        elif count:
            found.append(Factor(value, count))
    return found


def _split(polynomial: Polynomial, field: Field) -> Iterator[Polynomial]:
    """Factor it as if the generators were variables."""
    variables = [0, *(extension.variable for extension in field.tower.extensions)]
    ring = PolynomialRing(QQ, "t", 1 + len(variables))
    for factor, _ in ring(polynomial.by_exponents(variables)).factor():
        yield Polynomial.of_exponents((factor * factor.denominator()).dict(), variables)


def _with_root(value: Quotient, power: int, values: Values) -> Factor:
    """Its least ``power`` of x has a coefficient with the simple root z = 0."""
    field, tower = values.field, values.field.lower

    def series(terms: int) -> Any:
        known = expanded(field, value, power + terms) >> power
        degree = min(terms, max(coefficient.degree() for coefficient in known))
        rows = [IN_X([coefficient[k] for coefficient in known]) for k in range(degree + 1)]
        root = IN_X.zero()
        for _ in range(terms.bit_length()):
            error, slope = value_and_slope(rows, root, terms)
            root = (root - error * slope.inverse_series_trunc(terms)).truncate(terms)
        return root

    first_terms, height = IN_X_AND_Y(1 + series(_FIRST_TERMS)), len(tower.extensions)
    polynomial = over_lower(field, sides(value)[0])
    if polynomial.degree(0) > _GREATEST_DEGREE:
        return Factor(value, 1, first_terms)
    root = field.lower_root(polynomial, series) + field.one
    if any(len(extension.relation) > 2 for extension in tower.extensions[height:]):
        tower.keep(height)
        field.follow_lower()
        return Factor(value, 1, first_terms)
    return Factor(value, 1, first_terms, root)
