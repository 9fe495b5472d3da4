"""A generating function in nested square roots, each the principal one near x = 0.

Many forms are guessed from the polynomial and its first terms. The shortest is then proved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..rings import in_x, integral
from ..solution import Known, Solution
from . import roots
from .algebra import Workings
from .branches import Residues
from .galois import refuse_other_roots, undecided
from .layout import Radicals
from .nested import Nested, ranked
from .polynomials import Polynomial
from .radicands import (
    NotFound,
    at_zero,
    below_top,
    multiplier,
    positive_root,
    rebuilt,
    relation,
    residues_of,
    sign_of,
    times,
)
from .subfields import towers
from .tower import Element, Tower

__all__ = ["Nested", "Radicals", "in_radicals"]

# The search takes a time of about the degree in y times the square of that in x. Beyond this,
# which is some seconds, the tower of a system serves if it has only square roots.
_MOST_SEARCHED = 50_000
# Sage's ``series`` works with two terms to spare. After a division by a higher power of x, its last
# coefficients are wrong.
_MOST_CANCELLED = 2


class Form(NamedTuple):
    tower: Tower
    above: Polynomial
    below: Polynomial

    @classmethod
    def of(cls, element: Element) -> Form:
        return cls(element.tower, element.numerator, Polynomial.of(element.denominator))

    def element(self) -> Element:
        return self.tower.quotient(self.above, self.below)

    def expandable(self) -> Form:
        """Return it with a denominator that Sage can expand: a low power of x times a unit."""
        tower, above, below = self
        while True:
            above, common = above.cancel(below.content())
            below //= common
            unit, content = below.cancel()
            if at_zero(tower, unit) and content.valuation() <= _MOST_CANCELLED:
                return Form(tower, above, below)
            factor = multiplier(tower, [above, below], 1)
            above, below = tower.reduce(above * factor), tower.reduce(below * factor)


_Guesses = Callable[[Solution, Sequence[int]], Iterator[Form]]


def in_radicals(solution: Solution, known: Known) -> Radicals:
    """Return the closed form of the root whose first coefficients are ``known``."""
    if solution.degree == 1:
        constant, slope = map(integral, solution.rows)
        return ranked([Nested.of(Tower(), -constant, slope)])[0][1]
    degree = solution.degree
    is_large = degree > 2 and degree * solution.degree_in_x**2 > _MOST_SEARCHED
    if is_large and (found := _shortest(solution, known, _of_system)):
        return found
    if degree > 2:
        refuse_other_roots(solution, briefly=not is_large)
    if found := _shortest(solution, known, _of_polynomial):
        return found
    # A false guess should not cost a form that the system has.
    if not is_large and (found := _shortest(solution, known, _of_system)):
        return found
    refuse_other_roots(solution)
    raise undecided(degree)


def _shortest(solution: Solution, known: Known, guesses: _Guesses) -> Radicals | None:
    """Return the shortest of some forms that is proved."""
    size = 3
    while not solution.is_singled_out_by(first := known(size)):
        size *= 2
    forms: list[Form] = []
    with suppress(NotFound):
        for form in map(Form.expandable, guesses(solution, first)):
            if form not in forms:
                forms.append(form)
    for index, radicals in ranked([Nested.of(*form) for form in forms]):
        if is_root(solution, first, forms[index].element()):
            return radicals
    return None


def is_root(solution: Solution, first: Sequence[int], element: Element) -> bool:
    """Tell whether an element satisfies the polynomial exactly, and begins with ``first``."""
    tower, terms = element.tower, len(first) + element.denominator.valuation()
    expected = (in_x(first) * in_x(element.denominator)).truncate(terms)
    if tower.expand(element.numerator, terms) != expected:
        return False
    # If the tower is larger than the field of the element, this is a power of its polynomial.
    norm, _ = roots.vanishing_polynomial(tower, element).cancel()
    power = Polynomial.of_rows(solution.rows) ** (norm.degree(0) // solution.degree)
    return norm in (power, -power)


def _of_system(solution: Solution, first: Sequence[int]) -> Iterator[Form]:
    if solution.workings:
        tower, values = Workings.of(solution)
        yield Form.of(rebuilt(values[0] + tower.element(first[0])))


def _of_polynomial(solution: Solution, first: Sequence[int]) -> Iterator[Form]:
    if solution.degree == 2:
        polynomial = Polynomial.of_rows(solution.rows)
        yield from _shapes(
            roots.root(Tower(), polynomial, lambda n: in_x(solution.continued(first, n - 1)))
        )
        return
    for tower, series in towers(solution, first):
        guessed = list(_least_quotients(tower, series, 2 * solution.degree_in_x))
        if not all(form.above and form.below for form in guessed):
            continue
        for form in [*_shapes(guessed[0].element()), *guessed]:
            yield form
            yield from _under_the_root(form)


def _shapes(element: Element) -> Iterator[Form]:
    """Yield it with no root below, with none above, and as 1 plus a form with none above."""
    tower = element.tower
    yield Form.of(element)
    for constant in (0, 1):
        inverse = tower.divide(tower.element(1), element - tower.element(constant))
        above = Polynomial.of(inverse.denominator) + inverse.numerator * constant
        yield Form(tower, above, inverse.numerator)


def _least_quotients(tower: Tower, series: Residues, zeros: int) -> Iterator[Form]:
    """Guess the least with the last root only above, with it only below, and of all."""
    lower, top = below_top(tower), tower.extensions[-1].generator
    one, root = residues_of(tower, Polynomial.of(1)), residues_of(tower, top)
    a, b, c = relation(lower, [series, one, root], zeros)
    yield Form(tower, b + c * top, -a)
    a, b, c = relation(lower, [one, series, times(series, root)], zeros)
    yield Form(tower, -a, b + c * top)
    a, b = relation(tower, [one, series], zeros)
    yield Form(tower, -a, b)


def _under_the_root(form: Form) -> Iterator[Form]:
    """If the last root occurs just once, times other roots, take those under it."""
    tower, top = form.tower, form.tower.extensions[-1]
    parts = [part.coefficients(top.variable) for part in form[1:]]
    if sorted(map(len, parts)) != [1, 2]:
        return
    factor, outside = max(parts, key=len)[1].cancel()
    if factor.is_constant():
        return
    root = positive_root(below_top(tower), tower.reduce(factor * factor * -top.relation[0]))
    term = root.numerator * (outside * sign_of(tower, factor))
    above, below = (p[0] * root.denominator + term * (len(p) - 1) for p in parts)
    yield Form(root.tower, above, below)
