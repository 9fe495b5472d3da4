"""The derivatives of an algebraic series, in the field that it generates."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ..rings import IN_X, integral
from ..solution import Solution
from .polynomials import ONE, Polynomial
from .tower import Element, Tower


class Derivatives:
    """For a degree of 2 or more. The one generator is the series times the leading coefficient."""

    def __init__(self, solution: Solution) -> None:
        *lower, self._leading = map(integral, solution.rows)
        relation = [
            Polynomial.of(c * self._leading ** (len(lower) - 1 - k)) for k, c in enumerate(lower)
        ]
        self.tower = tower = Tower()
        self._found = [tower.element(tower.adjoin(relation, IN_X), self._leading)]
        (self._extension,) = tower.extensions
        self.variable = self._extension.variable

    @cached_property
    def _slope(self) -> Element:
        """The derivative of the generator."""
        return -self.tower.divide(*self._partials(self._extension.polynomial()))

    def _partials(self, polynomial: Polynomial) -> tuple[Element, Element]:
        by_x = Polynomial(
            {key: c.derivative() for key, c in polynomial.terms.items() if c.degree()}
        )
        return self.tower.element(by_x), self.tower.element(polynomial.derivative(self.variable))

    def __getitem__(self, order: int) -> Element:
        while len(self._found) <= order:
            last, element = self._found[-1], self.tower.element
            by_x, by_generator = self._partials(last.numerator)
            total = (
                by_x + by_generator * self._slope - last * element(last.denominator.derivative())
            )
            self._found.append(total * element(ONE, last.denominator))
        return self._found[order]

    def value(self, order: int, x: Any, y: Any) -> Any:
        """Return a derivative at a point, given the value of the series there."""
        derivative, generator, total = self[order], self._leading(x) * y, 0 * x
        for part in reversed(derivative.numerator.coefficients(self.variable)):
            total = total * generator + part.constant()(x)
        return total / derivative.denominator(x)
