"""The rules of a proof as a system for the kernel method, which wants series that begin with x.

So each unknown U becomes u = U - 1. Then P = A B is p = a + b + a b, and a = p - b - a b.
"""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from ...._series.grammars.rules import Rule as Term
from .. import plain
from ..marks import Fusion, MarkedSystem, Scalar
from ..plain import FUSE, UNMARK, Reversed, Rule

if TYPE_CHECKING:
    from ..plain import Unknown

# A series at y = 1, as a sum of multiples of those of the unknowns, without their constant terms.
Meaning = dict["Unknown", int]
_ONE = Counter({(0, 0): 1})


class Translation:
    def __init__(self, proof: Reversed) -> None:
        self._proof, rules = proof, plain.needed_rules(proof)
        self._numbers = {unknown: number for number, unknown in enumerate(rules)}
        self._terms: list[tuple[Term, ...]] = [()] * len(rules)
        self._marked = {
            n for unknown, n in self._numbers.items() if plain.is_marked(proof, unknown)
        }
        self._fusions: list[Fusion] = []
        self._at_one: dict[int, int] = {}
        self._scalars: dict[Scalar, int] = {}
        # For each type of the system that is a series.
        self.meanings: dict[int, Meaning] = {n: {u: 1} for u, n in self._numbers.items()}
        for number, rule in enumerate(rules.values()):
            self._terms[number] = tuple(Term((), parts) for parts in self._side(rule))
        scalars = {number: scalar for scalar, number in self._scalars.items()}
        self.system = MarkedSystem(
            (*self._terms, ()), self._marked, self._fusions, self._at_one, scalars
        )

    def _new(self, meaning: Meaning | None = None) -> int:
        self._terms.append(())
        if meaning:
            self.meanings[len(self._terms) - 1] = meaning
        return len(self._terms) - 1

    def _scalar(self, above: Counter[tuple[int, int]], below: Counter[tuple[int, int]]) -> int:
        """Return a type that stands for -above / below."""
        negated = sorted((powers, -times) for powers, times in above.items() if times)
        scalar = Scalar(tuple(negated), tuple(sorted(below.items())))
        if scalar not in self._scalars:
            self._scalars[scalar] = self._new()
        return self._scalars[scalar]

    def _side(self, rule: Rule) -> list[tuple[int, ...]]:
        """Return the products whose sum is what the rule gives."""
        (gives, left, move, summands), numbers = rule, self._numbers
        if not move and gives == left:
            a, b = numbers[left[:1]], numbers[left[1:]]
            return [(a,), (b,), (a, b)]
        if not move:
            b, minus = numbers[plain.divisor_of(rule)], self._scalar(_ONE, _ONE)
            return [(numbers[left],), (minus, b), (minus, numbers[gives], b)]
        if move.name in (FUSE, UNMARK):
            marked = plain.product_of(summands[0])
            value = self._new({marked: 1})
            self._at_one[value] = numbers[marked]
            if move.name == UNMARK:
                return [(value,)]
            # The cuts between two points, and those at both ends.
            inner, has_mark = self._new({gives: 1, marked: -2}), numbers[gives] in self._marked
            self._fusions.append(Fusion(inner, numbers[marked], has_mark))
            self._marked.update([inner] * has_mark)
            return [(inner,), (value,), (numbers[marked] if has_mark else value,)]
        form, total = plain.linear_form(self._proof, rule), Counter[tuple[int, int]]()
        for factor in form.values():
            total.update(factor)
        others = [other for other in form if other not in ((), gives)]
        constant = (self._scalar(total, form[gives]),)
        return [constant, *((self._scalar(form[u], form[gives]), numbers[u]) for u in others)]
