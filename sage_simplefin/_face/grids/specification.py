"""A grid specification and its types, as users see them."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Sequence
from threading import RLock
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._routes.grids import naming, plain
from ..._routes.grids.models import checking, model_of
from ..._routes.grids.reversed.series import ReversedSeries
from ..._routes.grids.statements import statements
from ..._series.costs import list_bytes
from ..._support.permutations.basics import Perm, spell_some
from ..._support.reading.objects import brief
from ..._support.work.limits import check_memory
from ..._support.work.progress import run
from ..glue.conversions import plotting, read_natural, to_sage
from ..glue.notebook import Drawn
from ..glue.text import Text, paragraphs
from ..results.line_breaks import stacked
from ..storage import Stored, stored_as
from .equations import grid_equations
from .latex import definition_lines, latex_of

_WIDTH = 100
# At the prompt, and in a picture by default. One picture holds no more than the last number.
_TYPES_SHOWN, _MOST_DRAWN = 12, 30
_LISTS = (list, tuple, range)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=" " * 6)


@stored_as("grid specification")
class GridSpecification(Drawn, Stored, SageObject):
    r"""
    A proof of the counts of a class, from :meth:`PermutationClass.grid_specification`.

    Each type is a *grid*: some cells, and some patterns that are forbidden in them. Its members
    are the ways to put points in the cells, at least one in each, that avoid those patterns. ``C``
    is the class without its empty permutation. ``[a b / . c]`` has ``a`` and ``b`` in its top row,
    and ``c`` below ``b``. ``231(aab)`` is the pattern 231 with its first two points in ``a``.

    A rule takes out one point, and writes the rest as a sum of products of types. Or it fuses two
    cells, and then `y` counts the points in some. :doc:`/methods/grids` explains both.

    If it :meth:`has_reversed_rules`, any cell may be empty, so that ``C`` is the whole class. A
    rule may then be solved for one of its terms; see :doc:`/methods/reversed`.

    The prompt and a notebook show the first 12 types; ``print`` and ``latex`` show them all.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: S = Av(132).grid_specification(); S
        Grid specification of Av(132)
        C: [a] forbids 132
          C = x (1 + 2 C + C^2), by the highest point of a
        sage: len(Av(1342, 1432).grid_specification())
        3
    """

    def __init__(self, basis: Sequence[Perm], proof: plain.Proof) -> None:
        self._basis, self._proof, self._types = basis, proof, plain.types_of(proof)
        # A class hands out only checked types. Stored ones are checked when first used.
        self._is_checked = True
        self._model: Any = None
        self._lock = RLock()

    def _data(self) -> tuple[Any, ...]:
        return (self.to_json(),)

    @classmethod
    def _from_data(cls, *data: Any) -> GridSpecification:
        specification = cls(*plain.from_record(json.loads(data[0])))
        specification._is_checked = False
        return specification

    def _checked_proof(self, progress: bool | None = None) -> plain.Proof:
        if not self._is_checked:
            try:
                run(checking(self._basis, self._proof), progress)
            except ValueError as error:
                raise ValueError(f"the stored grid specification is no proof: {error}") from None
            self._is_checked = True
        return self._proof

    def __len__(self) -> int:
        return len(self._types)

    def _text(self, shown: int) -> str:
        lines = [f"Grid specification of Av({spell_some(self._basis)})"]
        lines += [naming.LOOSE_REMARK] * self.has_reversed_rules()
        for number, its in enumerate(self._types[:shown]):
            lines.append(_wrapped(f"{naming.type_name(number)}: {naming.name_grid(its)}"))
            for left, formula, _, words in statements(self._proof, number):
                lines.append(_wrapped(f"{naming.product_name(left)} = {formula}, by {words}", "  "))
        if shown < len(self):
            lines.append(f"... ({len(self)} types; print() shows them all)")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self._text(len(self))

    def _repr_(self) -> str:
        return self._text(_TYPES_SHOWN)

    def _latex_(self) -> str:
        return latex_of(self._proof)

    def _picture(self) -> Any:
        return self.plot()

    def has_reversed_rules(self) -> bool:
        r"""
        Return whether its cells may be empty, and its rules may subtract and divide.

        If not, it is a grammar.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).grid_specification().has_reversed_rules()
            False
            sage: Av(1342).grid_specification().has_reversed_rules()
            True
        """
        return isinstance(self._proof, plain.Reversed)

    def types(self) -> list[GridType]:
        r"""
        Return the types, of which the first is the class.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1342, 1432).grid_specification().types()[0]
            C: [a] forbids 1342, 1432
        """
        return [
            GridType(naming.type_name(number), *its.grid, its.marked)
            for number, its in enumerate(self._types)
        ]

    def describe(self) -> Text:
        r"""
        Return what each type is, in words.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1342, 1432).grid_specification().describe()
            C: the nonempty permutations that avoid 1342, 1432
            T1: the permutations cut into the nonempty cells [a b] that avoid 132(aab), ...
        """
        found = naming.meanings(self._types)
        return paragraphs(f"{naming.type_name(number)}: {text}" for number, text in found.items())

    def equations(self) -> dict[Any, Any]:
        r"""
        Return the system for the generating functions of the types.

        OUTPUT: a dictionary from the variable of each type to its right-hand side

        With a mark, ``T6_1`` is the value of ``T6`` at `y = 1`, and ``dT6_1`` is that of its
        derivative by `y`. The right-hand side of a fusion may then be a quotient. So may that of
        a reversed rule, where ``P1``, ``P2``, ... are the products that a rule is solved for.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).grid_specification().equations()
            {C: x*C^2 + 2*x*C + x}
        """
        return grid_equations(self._checked_proof())

    def counts(self, n: int, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return the numbers of members of sizes 0 to ``n``, from the rules alone.

        INPUT:

        - ``n`` -- nonnegative integer; the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(2143, 3412).grid_specification().counts(8)
            [1, 1, 2, 6, 22, 86, 340, 1340, 5254]
        """
        size = read_natural(n, "the size")
        check_memory(list_bytes(size), f"the counts to size {size:,}")
        with self._lock:
            if not self._model:
                proof = self._checked_proof(progress)
                if isinstance(proof, plain.Reversed):
                    self._model = ReversedSeries(proof)
                else:
                    self._model = model_of(proof)
            task = self._model.first_counts(size, int(all(self._basis)))
            return list(map(ZZ, run(task, progress)))

    def verify(self, *, progress: bool | None = None) -> bool:
        r"""
        Return whether every rule follows from the definitions, and the first type is the class.

        The rules are derived again in plain Python, by the file that checks :meth:`to_json`. That
        is also done, once, before a specification gives any count or equation.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1324, 4231).grid_specification().verify()
            True
        """
        try:
            run(checking(self._basis, self._proof), progress)
        except ValueError:
            return False
        self._is_checked = True
        return True

    def to_json(self) -> str:
        r"""
        Return the whole proof as JSON, which a referee can check without Sage.

        ``sage-simplefin --checker`` prints the one file that does so; see :doc:`/using/proofs`.

        EXAMPLES::

            sage: import json
            sage: from sage_simplefin import Av
            sage: json.loads(Av(132).grid_specification().to_json())["types"][0]["move"]
            {'cells': [1], 'name': 'highest'}
        """
        return json.dumps(plain.to_record(self._basis, self._proof))

    def plot(self, types: Any = None) -> Any:
        r"""
        Return a picture of some types, each with its forbidden patterns and its rule.

        A stroke shows a monotone cell, and the marked cells are yellow.

        INPUT:

        - ``types`` -- a list of up to 30 names or numbers, as in ``["C", "T1"]`` or
          ``range(12, 24)``; by default the first 12

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1342, 1432).grid_specification().plot(["T1"])
            Graphics object consisting of ... graphics primitives
        """
        numbers, remark = list(range(min(len(self), _TYPES_SHOWN))), ""
        if types is not None:
            numbers = list(map(self._number_of, types if isinstance(types, _LISTS) else [types]))
            if not 0 < len(numbers) <= _MOST_DRAWN:
                raise ValueError(f"a picture holds 1 to {_MOST_DRAWN} types, not {len(numbers)}")
        elif len(numbers) < len(self):
            remark = f"{len(numbers)} of {len(self)} types; plot(types) draws others"
        with plotting():
            from .pictures import draw_types
        if self.has_reversed_rules():
            remark = f"{naming.LOOSE_REMARK} {remark}".strip()
        return draw_types(self._proof, numbers, remark)

    def _number_of(self, given: Any) -> int:
        names = list(map(naming.type_name, range(len(self))))
        name = given.name if isinstance(given, GridType) else given
        if not isinstance(name, str):
            name = naming.type_name(read_natural(given, "a type that has no name"))
        if name not in names:
            raise ValueError(f"there is no type {brief(given)}; the last is {names[-1]}")
        return names.index(name)


@stored_as("grid type")
class GridType(Drawn, Stored, SageObject):
    r"""
    One type of a :class:`GridSpecification`.

    - ``name`` -- ``"C"``, ``"T1"``, ...
    - ``cells`` -- a dictionary from the letter of each cell to its column and row, counted from 1
      at the lower left
    - ``forbidden`` -- pairs of a permutation and the letters of the cells of its points
    - ``marked`` -- the letters of the cells whose points `y` counts

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: T = Av(1342, 1432).grid_specification().types()[1]
        sage: T.name, len(T.cells), T.marked
        ('T1', 2, '')
        sage: T.forbidden[0]
        ([...], '...')
    """

    def __init__(self, name: str, cells: Any, forbidden: Any, marked: tuple[int, ...]) -> None:
        self._stored = name, cells, forbidden, marked
        self._type = plain.Loose(plain.Grid(cells, forbidden), marked)
        self.name, self.marked = name, "".join(map(naming.cell_name, marked))
        self.cells = {naming.cell_name(c): (ZZ(x + 1), ZZ(y + 1)) for c, (x, y) in enumerate(cells)}
        self.forbidden = [
            (
                to_sage(tuple(v for _, v in pattern)),
                "".join(naming.cell_name(c) for c, _ in pattern),
            )
            for pattern in forbidden
        ]

    def _data(self) -> tuple[Any, ...]:
        return self._stored

    def _repr_(self) -> str:
        return _wrapped(f"{self.name}: {naming.name_grid(self._type)}")

    def _latex_(self) -> str:
        return stacked(definition_lines(self._type))

    def _picture(self) -> Any:
        return self.plot()

    def plot(self) -> Any:
        r"""
        Return a picture of the cells, and of the first 40 forbidden patterns in them.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1342, 1432).grid_specification().types()[1].plot()
            Graphics object consisting of ... graphics primitives
        """
        with plotting():
            from .pictures import draw_type
        return draw_type(self._type, self.name)
