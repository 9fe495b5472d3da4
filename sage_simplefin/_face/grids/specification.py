"""A grid specification and its types, as users see them."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Sequence
from functools import partial
from math import inf
from threading import RLock
from time import monotonic
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._routes.grids import naming, plain
from ..._routes.grids.models import checking, model_of
from ..._routes.grids.reversed.series import ReversedSeries
from ..._routes.grids.statements import statements
from ..._series.costs import list_bytes
from ..._series.models import algebra
from ..._support.permutations.basics import Perm, spell_some
from ..._support.reading.objects import brief
from ..._support.work.limits import OutOfTime, TooLarge, check_memory, with_reasons
from ..._support.work.progress import run
from ..._support.work.scheduler import Keeper
from ..glue.conversions import plotting, read_flag, read_natural, read_seconds, to_sage
from ..glue.notebook import Drawn
from ..results.numerals import Typeset
from ..results.series import load_symbolics
from ..storage import Stored, stored_as
from .equations import grid_equations
from .latex import type_latex
from .prose import Described, joined, left_out, rules_in_prose, wrapped
from .solution import Solution, all_names, solution_of, used_names, working_out

if TYPE_CHECKING:
    from ..._routes.grids.kernel.worked import Worked

# At the prompt, and in a picture by default. One picture holds no more than the last number.
_TYPES_SHOWN, _MOST_DRAWN = 12, 30
# With more cases than this, the short form is the default.
_MOST_CASES = 100
_LISTS = (list, tuple, range)


@stored_as("grid specification")
class GridSpecification(Drawn, Stored, SageObject):
    r"""
    A proof of the counts of a class, from :meth:`PermutationClass.grid_specification`.

    Each type is a *grid*: some cells, and some patterns that are forbidden in them. Its members
    are the ways to put points in the cells, at least one in each, that avoid those patterns. ``C``
    is the class without its empty permutation. ``[a b / . c]`` has ``a`` and ``b`` in its top row,
    and ``c`` below ``b``. ``231(aab)`` is the pattern 231 with its first two points in ``a``.
    ``21 in ac`` is every 21 among the points of ``a`` and ``c``, and ``the basis`` is every pattern
    of the basis among all the points.

    A rule takes out one point, and writes the rest as a sum of products of types. Or it fuses two
    cells, and then `y` counts the points in some. :doc:`/methods/grids` explains both.

    If it :meth:`has_reversed_rules`, any cell may be empty, so that ``C`` is the whole class. A
    rule may then be solved for one of its terms; see :doc:`/methods/reversed`.

    The prompt and a notebook show the first 12 types; ``print`` shows them all, and
    :meth:`describe` and ``latex`` give the whole proof.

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
        self._algebra, self._lock = Keeper(), RLock()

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

    def _checked_model(self, progress: bool | None) -> Any:
        if not self._model:
            proof = self._checked_proof(progress)
            self._model = (
                ReversedSeries(proof) if isinstance(proof, plain.Reversed) else model_of(proof)
            )
        return self._model

    def __len__(self) -> int:
        return len(self._types)

    def _text(self, shown: int) -> str:
        lines = [f"Grid specification of Av({spell_some(self._basis)})"]
        lines += [naming.LOOSE_REMARK] * self.has_reversed_rules()
        for number, its in enumerate(self._types[:shown]):
            grid = naming.name_grid(its, naming.basis_of(self._types))
            lines.append(wrapped(f"{naming.type_name(number)}: {grid}", 0, 6))
            for rule in statements(self._proof, number):
                equation = f"{naming.product_name(rule.left)} = {rule.formula}"
                lines.append(wrapped(f"{equation}, by {rule.reason()}", 2, 6))
        if shown < len(self):
            lines.append(f"... ({len(self)} types; print() shows them all)")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self._text(len(self))

    def _repr_(self) -> str:
        return self._text(_TYPES_SHOWN)

    def _latex_(self) -> str:
        return self.describe()._latex_()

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

    def describe(
        self, short: bool | None = None, seconds: float = 10, *, progress: bool | None = None
    ) -> Described:
        r"""
        Return the proof as a paper would give it, from the types to the formula.

        INPUT:

        - ``short`` -- whether to leave out the cases of the rules, and very long formulas. By
          default the cases are shown if there are at most 100, and such formulas are left out
        - ``seconds`` -- nonnegative number (default: 10); the time for solving the equations. If
          that does not suffice, or they are out of reach, the text ends by saying so
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a string, which ``latex`` typesets; ``latex(S)`` is ``latex(S.describe())``

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(132).grid_specification().describe(seconds=60)
            The enumeration of Av(132)
            ...
            C: the nonempty permutations that avoid 132.
            Take out the highest point of a. There are 4 cases:
                in a: [*] leaves nothing
                in a: [. * / a .] leaves C
                in a: [* . / . a] leaves C
                in a: [. * . / a1 . . / . . a2] leaves C times C
            So C = x (1 + 2 C + C^2).
            ...
            Result. The generating function of the class is f = 1 + C. So
                f = (1 - sqrt(1 - 4 x))/(2 x)
        """
        has_cases, time = self._has_cases(short, range(len(self))), read_seconds(seconds, True)
        rules = list(rules_in_prose(self._checked_proof(progress), has_cases))
        return joined([*rules, *self._ending(short is not None and has_cases, time, progress)])

    def _has_cases(self, short: Any, numbers: Collection[int]) -> bool:
        if short is not None:
            return not read_flag(short, "short")
        moves = plain.moves_of(self._proof)
        return sum(len(its.summands) for number, its in moves if number in numbers) <= _MOST_CASES

    def _ending(self, is_whole: bool, seconds: float, progress: bool | None) -> list[Typeset]:
        """The kernels are sought last, so that they take no time from the solution."""
        worked, why, end = None, "", monotonic() + seconds
        try:
            for is_explained in (False, True):
                worked = self._worked(used_names, is_explained, progress, end - monotonic())
        except OutOfTime:
            why = "the time ran out; give describe() more seconds"
        except (TooLarge, ImportError) as error:
            why = str(error).splitlines()[-1].removeprefix("- ")
        if not worked:
            return [left_out("The equations give the counts, but they are not solved here", why)]
        with algebra():
            from .ending import ending
        lacking = [left_out("Any kernels, and a shorter formula, are left out", why)] * bool(why)
        return [*ending(self._proof, worked, is_whole), *lacking]

    def _worked(
        self, names: Callable[..., Any], is_explained: bool, progress: bool | None, seconds: float
    ) -> Worked:
        with self._lock:
            counter, equations = self._checked_model(progress).counter, self.equations()
            goal = names(equations), is_explained
            start = partial(working_out, self._proof, counter, equations, *goal)
            computation = self._algebra.kept(goal, start)
            return (
                computation.result
                if computation.done
                else run(computation.finish(), progress, seconds)
            )

    def solution(self, *, progress: bool | None = None) -> Solution:
        r"""
        Return the exact series of every unknown of the :meth:`equations`.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a dictionary from the variables of the equations, among them ``T6_1`` and
        ``dT6_1``, to symbolic expressions in `x` and the mark `y`

        Each square root is the principal one near `x = 0`. Any other root is a symbol ``r1``,
        ``r2``, ... The attribute ``roots`` gives for each a polynomial that vanishes at it, and
        the first terms of its series, which no other root of that polynomial has.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: S = Av(2143, 3412).grid_specification()
            sage: solution = S.solution()
            sage: {(side - T).subs(solution).simplify_full() for T, side in S.equations().items()}
            {0}

        A cubic series::

            sage: solution = Av(4231, 42513).grid_specification().solution()
            sage: ((r, (polynomial, first_terms)),) = solution.roots.items()
            sage: r, polynomial.degree(r)
            (r1, 3)
        """
        load_symbolics()
        try:
            worked = self._worked(all_names, False, progress, inf)
        except TooLarge as error:
            headline = "the series are out of reach; equations() and counts() need no algebra"
            raise TooLarge(with_reasons(headline, error)) from None
        return solution_of(worked, next(iter(self.equations())).parent())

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
            task = self._checked_model(progress).first_counts(size, int(all(self._basis)))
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

    def plot(self, types: Any = None, short: bool | None = None) -> Any:
        r"""
        Return a picture of some types, each with what it forbids, its rule, and the cases of that.

        A cell shows the patterns that it avoids, or a stroke if it is monotone, and the marked
        cells are yellow. In a case, the red point is taken out. Each cell there has the letter of
        the cell that it is cut from, and the name of its factor. So ``T3ir`` is ``T3``, inverted
        and then reversed, and ``c`` complements. A star tells two copies of one type apart.

        INPUT:

        - ``types`` -- a list of up to 30 names or numbers, as in ``["C", "T1"]`` or
          ``range(12, 24)``; by default the first 12
        - ``short`` -- whether to leave out the cases; by default, if there are more than 100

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
            remark = f"{len(numbers)} of {len(self)} types; plot(types) draws others."
        with plotting():
            from .pictures import draw_types
        has_cases = self._has_cases(short, numbers)
        remarks = [naming.LOOSE_REMARK * self.has_reversed_rules(), remark]
        remarks.append("short=False draws the cases." * (short is None and not has_cases))
        return draw_types(self._proof, numbers, has_cases, " ".join(filter(None, remarks)))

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
    - ``forbidden`` -- pairs of a permutation and the letters of the cells of its points. The
      list is whole, while text and pictures gather the patterns that are one permutation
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
        return wrapped(f"{self.name}: {naming.name_grid(self._type)}", 0, 6)

    def _latex_(self) -> str:
        return type_latex(self._type)

    def _picture(self) -> Any:
        return self.plot()

    def plot(self) -> Any:
        r"""
        Return a picture of the cells, and of what they forbid.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1342, 1432).grid_specification().types()[1].plot()
            Graphics object consisting of ... graphics primitives
        """
        with plotting():
            from .pictures import draw_type
        return draw_type(self._type, self.name)
