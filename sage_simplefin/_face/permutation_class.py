"""The class Av(B) as a Sage parent."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .._automata.limits import DEFAULT_MAX_STATES
from .._automata.materialize import class_automaton
from .._decision.decide import choose_algorithm, decide, decide_pins
from .._decision.evidence import PinStoppers, Stoppers
from .._decision.families import PARALLEL, WEDGE_1, WEDGE_2, all_stopped
from .._enumeration.structure import Structure
from .._environment import optional_part
from .._permutations.basics import Perm, is_monotone, spell_some
from .._permutations.containment import avoids_all
from .._permutations.decomposition import is_simple
from .._permutations.reading import brief, read_basis
from .certificates import certificate_of
from .conversions import latex_word, pictures, read_natural, to_sage, to_stored
from .progress import reporting
from .series import lazy_series, rational_function
from .sets import GradedComponent, PermutationSet, SimplePermutations
from .specification import Specification
from .storage import stored_as

_ALGEBRA = "algebra", "passagemath-flint passagemath-singular"


@stored_as("permutation class")
class PermutationClass(PermutationSet):
    r"""
    The class `\operatorname{Av}(B)` of the permutations that avoid every pattern of `B`.

    INPUT:

    - ``basis`` -- finitely many patterns in one-line notation: lists, tuples, Sage
      permutations, integers such as ``231``, or text such as ``"Av(231, 4312)"``;
      repeated and redundant patterns are allowed

    A tuple is one-line notation here, although ``Permutation((2, 1, 3))`` reads a cycle.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: C = PermutationClass([[2, 4, 1, 3], [3, 1, 4, 2]]); C
        Av(2413, 3142)
        sage: C.has_finitely_many_simples()
        True
        sage: [2, 1, 4, 3] in C, [2, 5, 3, 1, 4] in C
        (True, False)
        sage: C == PermutationClass("3142, 2413, 25314")
        True
        sage: latex(C)
        \operatorname{Av}(2413, 3142)

    TESTS::

        sage: TestSuite(C).run()
        sage: PermutationClass([[1, 2, 2]])
        Traceback (most recent call last):
        ...
        ValueError: [1, 2, 2] is not a permutation: the value 2 is repeated, and 3 is missing
    """

    def __init__(self, basis: Any) -> None:
        patterns = basis._patterns if isinstance(basis, PermutationClass) else read_basis(basis)
        self._patterns: tuple[Perm, ...] = patterns
        self._structure = Structure(patterns)
        # By the theorem of Erdős and Szekeres.
        super().__init__(all(any(is_monotone(p, up) for p in patterns) for up in (True, False)))

    def _data(self) -> tuple[Any, ...]:
        return (tuple(map(to_stored, self._patterns)),)

    def _repr_(self) -> str:
        return f"Av({spell_some(self._patterns)})"

    def _latex_(self) -> str:
        return rf"\operatorname{{Av}}({', '.join(map(latex_word, self._patterns))})"

    def _shortest(self) -> tuple[Perm, ...]:
        return tuple(p for p in self._patterns if len(p) == len(self._patterns[0]))

    def __hash__(self) -> int:
        return hash(self._shortest())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PermutationClass) or self._shortest() != other._shortest():
            return False
        differing = set(self._patterns) ^ set(other._patterns)
        return not any(self._holds(p) or other._holds(p) for p in differing)

    def _holds(self, perm: Perm) -> bool:
        return avoids_all(perm, self._patterns)

    def __iter__(self) -> Iterator[Any]:
        for size in count():
            component = self.graded_component(size)
            if not component:
                return
            yield from component

    def basis(self) -> list[Any]:
        r"""
        Return the minimal permutations outside the class, by size.

        This tests containment between the given patterns, which is NP-complete. Deciding
        never needs it.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("4321, 132, 1243").basis()
            [[1, 3, 2], [4, 3, 2, 1]]
        """
        return [to_sage(pattern) for pattern in self._structure.basis]

    def is_finite(self) -> bool:
        r"""
        Return whether the class has finitely many members.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 321").is_finite(), PermutationClass("123").is_finite()
            (True, False)
        """
        return self._finite

    def cardinality(self) -> Any:
        r"""
        Return the number of members of all sizes, the empty permutation included.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123, 321").cardinality()
            12
            sage: PermutationClass("123").cardinality()
            +Infinity
        """
        if not self._finite:
            return Infinity
        return sum(self.counts(next(n for n in count() if not self.counts(n)[n])), ZZ(0))

    def is_substitution_closed(self) -> bool:
        r"""
        Return whether inflating a member by members always gives a member.

        That is so when every basis element is simple or has size at most 2.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("2413, 3142, 13524").is_substitution_closed()
            True
            sage: PermutationClass("231").is_substitution_closed()
            False
        """
        prime = {p for p in self._patterns if len(p) <= 2 or is_simple(p)}
        return not any(avoids_all(p, prime) for p in self._patterns if p not in prime)

    def has_finitely_many_simples(
        self,
        algorithm: str | None = None,
        certificate: bool = False,
        *,
        max_states: int = DEFAULT_MAX_STATES,
    ) -> Any:
        r"""
        Return whether the class has finitely many simple permutations.

        INPUT:

        - ``algorithm`` -- how to decide on the proper pin-permutations:

          - ``"sat"`` (the default) -- a SAT instance of linear size
          - ``"product"`` -- the product of automata of [BBPR2015]_, exponential in the
            number of patterns
          - ``"brv"`` -- the procedure of [BRV2008]_, for small bases only

        - ``certificate`` -- boolean (default: ``False``); whether to return the reason too
        - ``max_states`` -- integer (default: 1,000,000); past this many states,
          ``"product"`` and ``"brv"`` raise :class:`StateLimitError`

        OUTPUT: a boolean, or a pair of it and a :class:`FiniteCertificate` or an
        :class:`InfiniteCertificate`

        ALGORITHM:

        The simples are finitely many exactly when the parallel alternations, the wedge
        simple permutations and the proper pin-permutations all are [BRV2008]_.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("2413, 3142").has_finitely_many_simples()
            True
            sage: PermutationClass("1324, 4321").has_finitely_many_simples("product")
            True
            sage: answer, why = PermutationClass("123").has_finitely_many_simples(certificate=True)
            sage: answer, why.verify()
            (False, True)
        """
        algorithm = choose_algorithm(algorithm)
        max_states = read_natural(max_states, "max_states", 1)
        if algorithm == "sat":
            evidence = self._structure.evidence
        else:
            evidence = decide(self._patterns, algorithm, max_states)
        answer = isinstance(evidence, Stoppers)
        return (answer, certificate_of(self._patterns, evidence)) if certificate else answer

    def has_finitely_many_parallel_alternations(self) -> bool:
        r"""
        Return whether the class has finitely many parallel alternations, in linear time.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123").has_finitely_many_parallel_alternations()
            False
            sage: PermutationClass("132").has_finitely_many_parallel_alternations()
            True
        """
        return all_stopped(self._patterns, PARALLEL)

    def has_finitely_many_wedge_simples(self, type: int | None = None) -> bool:
        r"""
        Return whether the class has finitely many wedge simple permutations, in linear time.

        INPUT:

        - ``type`` -- 1, 2 or ``None`` (default) for both

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("2413")
            sage: [C.has_finitely_many_wedge_simples(type) for type in (1, 2, None)]
            [True, False, False]
        """
        if type is None:
            return all_stopped(self._patterns, WEDGE_1, WEDGE_2)
        if type not in (1, 2) or type is True:
            raise ValueError(f"the type of a wedge is 1, 2 or None, not {brief(type)}")
        return all_stopped(self._patterns, WEDGE_1 if type == 1 else WEDGE_2)

    def has_finitely_many_proper_pin_permutations(
        self, algorithm: str | None = None, *, max_states: int = DEFAULT_MAX_STATES
    ) -> bool:
        r"""
        Return whether the class has finitely many proper pin-permutations.

        The arguments are those of :meth:`has_finitely_many_simples`.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").has_finitely_many_proper_pin_permutations()
            False
            sage: PermutationClass("231").has_finitely_many_proper_pin_permutations("brv")
            True
        """
        max_states = read_natural(max_states, "max_states", 1)
        evidence = decide_pins(self._patterns, choose_algorithm(algorithm), max_states)
        return isinstance(evidence, PinStoppers)

    def proper_pin_automaton(self, *, max_states: int = DEFAULT_MAX_STATES) -> Any:
        r"""
        Return the deterministic automaton `\mathcal{A}_{\mathcal{C}}` of [BBPR2015]_.

        It accepts the reverse of `\phi(w)` for each strict pin word `w` that encodes a
        member. Past ``max_states`` states, :class:`StateLimitError` is raised.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass, PinWord
            sage: A = PermutationClass("321").proper_pin_automaton()
            sage: A(PinWord("1URURU").phi()[::-1]), A(PinWord("1ULDRU").phi()[::-1])
            (True, False)
        """
        return class_automaton(self._patterns, read_natural(max_states, "max_states", 1))

    def simples(self, size: int | None = None, *, progress: bool = False) -> SimplePermutations:
        r"""
        Return the simple permutations of one size, or all of them by increasing size.

        INPUT:

        - ``size`` -- integer or ``None`` (default)
        - ``progress`` -- boolean (default: ``False``); whether to show progress

        OUTPUT: a lazy Sage set; if it is infinite, listing it raises an error at once

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("3142, 25314, 246135, 362514").simples().list()
            [[2, 4, 1, 3]]
            sage: C = PermutationClass("123, 3142")
            sage: [C.simples(n).cardinality() for n in range(4, 9)]
            [1, 0, 1, 0, 1]
            sage: C.simples()[1]
            [3, 6, 2, 5, 1, 4]
        """
        size = None if size is None else read_natural(size, "the size")
        return SimplePermutations(self, size, progress)

    def counts(self, n: int, *, progress: bool = False) -> list[Any]:
        r"""
        Return the numbers of members of sizes 0 to ``n``.

        With infinitely many simples this lists the members of size `n - 1`, and raises a
        ``ValueError`` if there are more than 20 million.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("2413, 3142").counts(8)
            [1, 1, 2, 6, 22, 90, 394, 1806, 8558]
            sage: PermutationClass("1324").counts(8)
            [1, 1, 2, 6, 23, 103, 513, 2762, 15793]
        """
        with reporting(progress) as report:
            return [ZZ(c) for c in self._structure.counts(read_natural(n, "the size"), report)]

    def graded_component(self, n: int) -> GradedComponent:
        r"""
        Return the members of size ``n``, as a lazy Sage set.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: G = PermutationClass("2413, 3142").graded_component(4)
            sage: G.cardinality(), [2, 4, 1, 3] in G
            (22, False)
        """
        return GradedComponent(self, read_natural(n, "the size"))

    def random_element(self, n: int) -> Any:
        r"""
        Return a member of size ``n``, exactly uniformly, obeying ``set_random_seed``.

        With infinitely many simples, only the sizes that :meth:`counts` reaches work.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("2413, 3142")
            sage: p = C.random_element(200)
            sage: len(p), p in C
            (200, True)
            sage: PermutationClass("123, 321").random_element(5)
            Traceback (most recent call last):
            ...
            ValueError: Av(123, 321) has no member of size 5
        """
        return self.graded_component(n).random_element()

    def specification(self, *, progress: bool = False) -> Specification:
        r"""
        Return an unambiguous grammar of the nonempty members.

        The class must have finitely many simples.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231, 312").specification()
            Specification of Av(231, 312)
            C = T1 + ⊕[T1, C]
            T1 = 1 + ⊖[1, T1]
            sage: PermutationClass("123").specification()
            Traceback (most recent call last):
            ...
            ValueError: a specification needs finitely many simple permutations, but this class
            has infinitely many simples: it holds all parallel alternations (symmetry: reverse)
        """
        with reporting(progress) as report:
            grammar = self._structure.specified("a specification", report).system.grammar
        return Specification(self._patterns, grammar)

    def generating_series(self) -> Any:
        r"""
        Return the ordinary generating series, with constant term 1, as a lazy series in `x`.

        Sage 9.5 has no lazy power series of today's kind, and gets a lazy Laurent series.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: f = PermutationClass("231").generating_series()
            sage: f[10], (f * f)[9]
            (16796, 16796)
        """
        return lazy_series(lambda n: ZZ(self._structure.counts(int(n))[-1]))

    def minimal_polynomial(self, *, progress: bool = False) -> Any:
        r"""
        Return the irreducible `P(x, y)` with `P(x, f(x)) = 0` for the generating series `f`.

        The class must have finitely many simples. The coefficients are coprime integers.

        ALGORITHM:

        The equations of the specification are solved exactly, so the result is proved.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").minimal_polynomial()
            x*y^2 - y + 1
        """
        with optional_part(*_ALGEBRA), reporting(progress) as report:
            return self._structure.solution("the minimal polynomial", report).minimal_polynomial

    def generating_function(self, *, progress: bool = False) -> Any:
        r"""
        Return the generating function in `\mathbb{Q}(x)`, if it is rational.

        The class must have finitely many simples.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: f = PermutationClass("231, 312").generating_function()
            sage: x = f.parent().gen()
            sage: f == (1 - x) / (1 - 2*x)
            True
            sage: PermutationClass("231").generating_function()
            Traceback (most recent call last):
            ...
            ValueError: the generating function is algebraic of degree 2, not rational; see
            minimal_polynomial()
        """
        with optional_part(*_ALGEBRA), reporting(progress) as report:
            solution = self._structure.solution("the generating function", report)
        return rational_function(solution.minimal_polynomial)

    def growth_rate(self, *, progress: bool = False) -> Any:
        r"""
        Return `\limsup c_n^{1/n}` for the counts `c_n`, exactly, in ``AA``.

        The class must have finitely many simples. A finite class has growth rate 0.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: rate = PermutationClass("2413, 3142").growth_rate(); rate
            5.828427124746190?
            sage: rate.minpoly()
            x^2 - 6*x + 1
        """
        with optional_part(*_ALGEBRA), reporting(progress) as report:
            return self._structure.growth_rate(report)

    def heat_map(self, n: int, samples: int = 200, **options: Any) -> Any:
        r"""
        Return a picture of where the points of random members of size ``n`` lie.

        Positions go right and values up. ``options`` are those of Sage's ``matrix_plot``.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("231").heat_map(30, samples=20)
            Graphics object consisting of 1 graphics primitive
        """
        component = self.graded_component(read_natural(n, "the size", 1))
        samples = read_natural(samples, "the number of samples", 1)
        return pictures().heat_map([component.random_element() for _ in range(samples)], options)
