"""A specification, as text, LaTeX and equations."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

from sage.structure.sage_object import SageObject

from ..._routes.descriptions import Descriptions
from ..._routes.substitution.meanings import meanings
from ..._series.grammars.rules import POINT, Rule, Rules, alias_order
from ..._support.permutations.basics import Perm, spell_some
from ..._support.permutations.decomposition import name_label
from ..._support.work.progress import run
from ..._support.work.scheduler import Task
from ..glue.conversions import from_stored, latex_label, to_sage, to_stored
from ..glue.notebook import TypesetIfShort
from ..glue.text import Text, paragraphs
from ..storage import Stored, stored_as
from .equations import named_equations

_LINES_IN_REPR = 40


@stored_as("specification")
class Specification(TypesetIfShort, Stored, SageObject):
    r"""
    An unambiguous grammar of a class, from :meth:`PermutationClass.specification`.

    ``C`` is the class without its empty permutation, and ``T1``, ``T2``, ... are subsets of
    it. ``W1``, ``W2``, ... are sets of tuples, which supply the last children of an
    inflation. ``1`` is the permutation of size 1, and every ``+`` is a disjoint union.
    The prompt shows the first 40 types; ``print`` shows them all.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: S = PermutationClass("2413, 3142").specification(); S
        Specification of Av(2413, 3142)
        C = 1 + T1 + T2
        T1 = ⊕[T3, C]
        T2 = ⊖[T4, C]
        T3 = 1 + T2
        T4 = 1 + T1
        sage: latex(PermutationClass("12").specification())
        \begin{aligned}
        \mathcal{C} &= 1 + \ominus[1, \mathcal{C}]
        \end{aligned}
    """

    def __init__(self, patterns: tuple[Perm, ...], grammar: Rules) -> None:
        self._patterns, self._grammar = patterns, grammar
        is_tail: dict[int, bool] = {}
        for number in alias_order(dict(enumerate(grammar))):
            is_tail[number] = any(
                is_tail[rule.parts[0]] if rule.is_alias() else not rule.label
                for rule in grammar[number]
            )
        self._names = ["C"]
        used = {"T": 0, "W": 0}
        for number in range(1, len(grammar)):
            if grammar[number] == (POINT,):
                self._names.append("1")
                continue
            letter = "W" if is_tail[number] else "T"
            used[letter] += 1
            self._names.append(f"{letter}{used[letter]}")
        self._defined = [number for number, name in enumerate(self._names) if name != "1"]

    def _data(self) -> tuple[Any, ...]:
        rules = tuple(
            tuple((to_stored(r.label), r.parts) for r in options) for options in self._grammar
        )
        return tuple(map(to_stored, self._patterns)), rules

    @classmethod
    def _from_data(cls, *data: Any) -> Specification:
        patterns, rules = data
        read = [
            [Rule(from_stored(s), parts, not parts) for s, parts in options] for options in rules
        ]
        grammar = tuple(map(tuple, read))
        return cls(tuple(map(from_stored, patterns)), grammar)

    def _lines(
        self, names: list[str], label: Callable[[Perm], str], nothing: str
    ) -> Iterator[tuple[str, str]]:
        def write(rule: Rule) -> str:
            parts = ", ".join(names[part] for part in rule.parts)
            if rule.label:
                return "1" if rule == POINT else f"{label(rule.label)}[{parts}]"
            return parts if rule.is_alias() else f"({parts})"

        for number in self._defined:
            yield names[number], " + ".join(map(write, self._grammar[number])) or nothing

    def __str__(self) -> str:
        lines = self._lines(self._names, name_label, "∅")
        title = f"Specification of Av({spell_some(self._patterns)})"
        return "\n".join([title, *(f"{name} = {rules}" for name, rules in lines)])

    def _repr_(self) -> str:
        lines = str(self).splitlines()
        shown = [line if len(line) <= 400 else line[:400] + " ..." for line in lines]
        if len(self) > _LINES_IN_REPR:
            shown[_LINES_IN_REPR + 1 :] = [f"... ({len(self)} types; print() shows them all)"]
        return "\n".join(shown)

    def _latex_(self) -> str:
        names = [re.sub(r"([TW])(\d+)", r"\1_{\2}", name) for name in self._names]
        names = [re.sub("[CTW]", r"\\mathcal{\g<0>}", name) for name in names]
        lines = self._lines(names, latex_label, r"\emptyset")
        body = " \\\\\n".join(f"{name} &= {rules}" for name, rules in lines)
        return f"\\begin{{aligned}}\n{body}\n\\end{{aligned}}"

    def __len__(self) -> int:
        return len(self._defined)

    def describe(self, *, progress: bool | None = None) -> Text:
        r"""
        Return what each type is, in words.

        The *members* are the nonempty ones of the class. Each is 1, a sum, a skew sum, or an
        inflation of a simple permutation.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).specification().describe()
            C: the members
            T1: the members that avoid 21
            T2: the sums that contain 21
            T3: the skew sums
            T4: 1, or the sums
        """
        found = run(self._meanings(), progress)
        return paragraphs(f"{self._names[number]}: {found[number]}" for number in self._defined)

    def _meanings(self) -> Task[dict[int, str]]:
        basis = yield from Descriptions(self._patterns).basis()
        return (yield from meanings(basis, self._grammar))

    def rules(self) -> dict[str, list[tuple[Any, tuple[str, ...]]]]:
        r"""
        Return the alternatives of each type, as pairs of a skeleton and names of types.

        The skeleton is ``None`` where the types are taken as they are, without inflating.
        The name ``"1"`` is the permutation of size 1.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("12").specification().rules()
            {'C': [(None, ('1',)), ([2, 1], ('1', 'C'))]}
        """

        def pair(rule: Rule) -> tuple[Any, tuple[str, ...]]:
            parts = tuple(self._names[part] for part in rule.parts) or ("1",)
            return to_sage(rule.label) if len(rule.label) > 1 else None, parts

        return {self._names[n]: list(map(pair, self._grammar[n])) for n in self._defined}

    def equations(self) -> dict[Any, Any]:
        r"""
        Return the system for the generating functions of the types.

        OUTPUT: a dictionary from the variable of each type to its right-hand side, in a
        polynomial ring with the generators ``x``, ``C`` and the other types

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("12").specification().equations()
            {C: x*C + x}
        """
        return named_equations(self._grammar, self._names, lambda: run(self._meanings()))
