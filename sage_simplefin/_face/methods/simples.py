"""Whether the simples of a class are finitely many, why, and which they are."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ

from ..._deciding.automata.limits import DEFAULT_MAX_STATES
from ..._deciding.automata.materialize import class_automaton
from ..._deciding.conditions.decide import all_witnesses, choose_algorithm, decide, decide_pins
from ..._deciding.conditions.evidence import PINS, PinStoppers, Stoppers
from ..._deciding.conditions.families import PARALLEL, WEDGE_1, WEDGE_2, Family, decide_families
from ..._support.reading.objects import brief
from ..._support.work.progress import watched
from ..glue.conversions import read_flag, read_natural
from ..permutations.automaton import CLASS, shown
from ..results.certificates import InfiniteCertificates, PartialCertificate, certificate_of
from ..sets.simples import SimplePermutations
from .basis import BasisMethods


class SimpleMethods(BasisMethods):
    def has_finitely_many_simples(
        self,
        algorithm: str | None = None,
        certificate: bool = False,
        *,
        max_states: int = DEFAULT_MAX_STATES,
        progress: bool | None = None,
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
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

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
        algorithm, certificate = choose_algorithm(algorithm), read_flag(certificate, "certificate")
        max_states = read_natural(max_states, "max_states", 1)
        if algorithm == "sat":
            evidence = watched(lambda: self._known.descriptions.evidence, progress)
        else:
            evidence = watched(partial(decide, self._patterns, algorithm, max_states), progress)
        answer = isinstance(evidence, Stoppers)
        return (answer, certificate_of(self._patterns, evidence)) if certificate else answer

    def infinite_families(self, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return an :class:`InfiniteCertificate` for each obstacle to finitely many simples.

        The list has every family of alternations and of wedges that the class holds, each of
        which a basis must stop. If the proper pin-permutations are infinitely many, it ends
        with one period; stopping that one may reveal another.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").infinite_families()
            Av(321) has infinitely many simple permutations:
              it holds all parallel alternations (symmetry: identity)
              it holds all parallel alternations (symmetry: inverse)
              it holds all proper pin sequences with period DL
            sage: [why.family() for why in _]
            [('parallel alternations', 'identity'),
             ('parallel alternations', 'inverse'),
             ('proper pin sequences', 'DL')]
            sage: PermutationClass("2413, 3142").infinite_families()
            []
        """
        witnesses = watched(partial(all_witnesses, self._patterns), progress)
        return InfiniteCertificates(certificate_of(self._patterns, each) for each in witnesses)

    def _of_families(self, certificate: bool, *kinds: str) -> Any:
        found = decide_families(self._patterns, *kinds)
        if not read_flag(certificate, "certificate"):
            return not isinstance(found, Family)
        if isinstance(found, Family):
            return False, certificate_of(self._patterns, found)
        return True, PartialCertificate(self._patterns, Stoppers(tuple(found), ()), *kinds)

    def has_finitely_many_parallel_alternations(self, certificate: bool = False) -> Any:
        r"""
        Return whether the class has finitely many parallel alternations, in linear time.

        INPUT:

        - ``certificate`` -- boolean (default: ``False``); whether to return a pair, with a
          :class:`PartialCertificate` or an :class:`InfiniteCertificate`

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123").has_finitely_many_parallel_alternations()
            False
            sage: PermutationClass("132").has_finitely_many_parallel_alternations()
            True
        """
        return self._of_families(certificate, PARALLEL)

    def has_finitely_many_wedge_simples(
        self, type: int | None = None, certificate: bool = False
    ) -> Any:
        r"""
        Return whether the class has finitely many wedge simple permutations, in linear time.

        INPUT:

        - ``type`` -- 1, 2 or ``None`` (default) for both
        - ``certificate`` -- boolean (default: ``False``); whether to return a pair, with a
          :class:`PartialCertificate` or an :class:`InfiniteCertificate`

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("2413")
            sage: [C.has_finitely_many_wedge_simples(type) for type in (1, 2, None)]
            [True, False, False]
        """
        if type is None:
            return self._of_families(certificate, WEDGE_1, WEDGE_2)
        if type not in (1, 2) or type is True:
            raise ValueError(f"the type of a wedge is 1, 2 or None, not {brief(type)}")
        return self._of_families(certificate, WEDGE_1 if type == 1 else WEDGE_2)

    def has_finitely_many_proper_pin_permutations(
        self,
        algorithm: str | None = None,
        certificate: bool = False,
        *,
        max_states: int = DEFAULT_MAX_STATES,
        progress: bool | None = None,
    ) -> Any:
        r"""
        Return whether the class has finitely many proper pin-permutations.

        INPUT:

        - ``algorithm`` -- ``"sat"`` (the default), ``"product"`` or ``"brv"``, as in
          :meth:`has_finitely_many_simples`
        - ``certificate`` -- boolean (default: ``False``); whether to return a pair, with a
          :class:`PartialCertificate` or an :class:`InfiniteCertificate`
        - ``max_states`` -- integer (default: 1,000,000); past this many states, ``"product"``
          and ``"brv"`` raise :class:`StateLimitError`
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").has_finitely_many_proper_pin_permutations()
            False
            sage: PermutationClass("231").has_finitely_many_proper_pin_permutations("brv")
            True
        """
        max_states = read_natural(max_states, "max_states", 1)
        work = partial(decide_pins, self._patterns, choose_algorithm(algorithm), max_states)
        certificate, found = read_flag(certificate, "certificate"), watched(work, progress)
        if not certificate:
            return isinstance(found, PinStoppers)
        if isinstance(found, PinStoppers):
            return True, PartialCertificate(self._patterns, Stoppers((), found.patterns), PINS)
        return False, certificate_of(self._patterns, found)

    def proper_pin_automaton(
        self, *, max_states: int = DEFAULT_MAX_STATES, progress: bool | None = None
    ) -> Any:
        r"""
        Return the deterministic automaton A_C of [BBPR2015]_.

        It accepts the reverse of φ(w) for each strict pin word w that encodes a member, where φ
        writes the numeral as the two directions of its quadrant. So it has a cycle exactly when the
        proper pin-permutations are infinitely many. Its ``describe()`` says what each state stands
        for.

        INPUT:

        - ``max_states`` -- integer (default: 1,000,000); past this many states,
          :class:`StateLimitError` is raised
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass, PinWord
            sage: A = PermutationClass("321").proper_pin_automaton()
            sage: A(PinWord("1URURU").phi()[::-1]), A(PinWord("1ULDRU").phi()[::-1])
            (True, False)
        """
        max_states = read_natural(max_states, "max_states", 1)
        automaton = watched(partial(class_automaton, self._patterns, max_states), progress)
        return shown(automaton, CLASS, self._patterns)

    def simples(
        self, size: int | None = None, *, progress: bool | None = None
    ) -> SimplePermutations:
        r"""
        Return the simple permutations of one size, or all of them by increasing size.

        They start at size 4, as in [BBPR2015]_. Sage's ``is_simple()`` calls 1, 12 and 21 simple
        too.

        INPUT:

        - ``size`` -- integer or ``None`` (default)
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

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

    def simple_counts(self, n: int | None = None, *, progress: bool | None = None) -> list[Any]:
        r"""
        Return the numbers of simple permutations of sizes 0 to ``n``.

        Simples start at size 4, although Sage's ``is_simple()`` calls 1, 12 and 21 simple too.
        Without ``n``, the list ends at the longest simple, and is empty if there is none.
        They are counted without listing, :doc:`about as far </methods/simples>` as the class is.
        ``only("simple")`` has their formulas and conjectures.

        INPUT:

        - ``n`` -- nonnegative integer or ``None`` (default); the greatest size
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").simple_counts(8)
            [0, 0, 0, 0, 2, 2, 7, 14, 37]
            sage: PermutationClass("1324").simple_counts(20)[-1]
            809761371031
            sage: counts = PermutationClass("2143, 12345, 635241").simple_counts()
            sage: sum(counts), len(counts) - 1, counts[-1]
            (329603871390, 69, 1)
        """
        if n is not None:
            task = self._known.simple_counts(read_natural(n, "the size"))
        elif reason := watched(self._known.descriptions.why_infinite, progress):
            raise ValueError(f"simple_counts() needs a size, since {reason}")
        else:
            task = self._known.simples.all_counts()
        return list(map(ZZ, self._run(task, progress)))
