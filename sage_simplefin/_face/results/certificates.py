"""The reasons for a verdict, in a form that can be read, saved and checked."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import count
from typing import Any

from sage.structure.sage_object import SageObject

from ..._deciding.automata.limits import DEFAULT_MAX_STATES
from ..._deciding.automata.longest import longest_pin_word, quick_longest_pin_word
from ..._deciding.conditions.evidence import (
    CONDITIONS,
    PINS,
    Evidence,
    Period,
    Stoppers,
    name_witness,
)
from ..._deciding.conditions.families import WEDGE_1, WEDGE_2, Family
from ..._deciding.conditions.verification import verify, verify_stoppers
from ..._deciding.pins.words import TURNS, decode, pin_points
from ..._routes.insertion.simples.cross_check import automaton_verdict, quick_simple_counts
from ..._support.permutations.basics import Perm, by_size, spell, spell_briefly, spell_some
from ..._support.permutations.containment import contains, occurrence
from ..._support.reading.objects import MAX_PATTERN_SIZE
from ..._support.work.progress import watched
from ..glue.conversions import from_stored, pictures, plotting, read_natural, to_sage, to_stored
from ..glue.notebook import TypesetIfShort
from ..storage import FORMAT, Stored, restore, stored_as
from .line_breaks import LINE_WIDTH, prose, stacked, width
from .numerals import words

# The size of a pattern, and that of the member in which it is marked.
_LONGEST_DRAWN, _LEAST_DRAWN = 30, 10


class Certificate(TypesetIfShort, Stored, SageObject):
    _patterns: tuple[Perm, ...]

    def _claim(self) -> str:
        """Return what follows the name of the class."""
        raise NotImplementedError

    def _reasons(self) -> list[str]:
        """Return lines, of which the indented ones belong to the one before."""
        raise NotImplementedError

    def _details(self) -> list[str]:
        """Return the lines that take some work."""
        return []

    def _text(self, lines: Sequence[str]) -> str:
        heading = f"Av({spell_some(self._patterns)}) {self._claim()}:"
        return "\n  ".join([heading, *lines])

    def _repr_(self) -> str:
        return self._text([*self._reasons(), *self._details()])

    def _latex_(self) -> str:
        lines = [self.permutation_class()._latex_(), words(f"{self._claim()}:").latex]
        if width(" ".join(lines)) < LINE_WIDTH:
            lines = [r"\ ".join(lines)]
        for reason in [*self._reasons(), *self._details()]:
            indent = r"\qquad " if reason.startswith(" ") else r"\quad "
            first, *others = prose(reason.strip())
            lines += [indent + first, *(rf"{indent}\quad {line}" for line in others)]
        return stacked(lines)

    def permutation_class(self) -> Any:
        r"""
        Return the class that the certificate speaks of.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: _, why = PermutationClass("321").has_finitely_many_simples(certificate=True)
            sage: loads(dumps(why)).permutation_class()
            Av(321)
        """
        # By its stored name, since classes import certificates.
        return restore("permutation class", FORMAT, (tuple(map(to_stored, self._patterns)),))

    def _verify(self, evidence: Evidence, progress: bool | None) -> bool:
        if not watched(lambda: verify(self._patterns, evidence), progress):
            return False
        second_verdict = automaton_verdict(by_size(self._patterns))
        return second_verdict in (None, isinstance(evidence, Stoppers))


@stored_as("finite certificate")
class FiniteCertificate(Certificate):
    r"""
    Why a class has finitely many simple permutations.

    It shows the sizes of the longest proper pin-permutation and of the longest simple, if each can
    be found in a few tenths of a second.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: PermutationClass("2413, 3142").has_finitely_many_simples(certificate=True)[1]
        Av(2413, 3142) has finitely many simple permutations:
          parallel alternations are stopped by
            2413 (identity, inverse-reverse)
            3142 (reverse, inverse)
          wedge simple permutations of type 1 are stopped by
            2413 (all)
          wedge simple permutations of type 2 are stopped by
            3142 (identity, reverse-complement, inverse-reverse, inverse-complement)
            2413 (reverse, complement, inverse, inverse-reverse-complement)
          proper pin sequences are stopped by 2413, 3142
          the longest proper pin-permutation of the class has size 4
          it has no simple permutation
    """

    _kinds: tuple[str, ...] = CONDITIONS

    def __init__(self, patterns: tuple[Perm, ...], stoppers: Stoppers) -> None:
        self._patterns, self._stoppers = patterns, stoppers

    def _data(self) -> tuple[Any, ...]:
        families, pins = self._stoppers
        return (
            tuple(map(to_stored, self._patterns)),
            tuple((*family, to_stored(pattern)) for family, pattern in families),
            tuple(map(to_stored, pins)),
        )

    @classmethod
    def _from_data(cls, *data: Any) -> FiniteCertificate:
        patterns, families, pins, *kinds = data
        stoppers = Stoppers(
            tuple((Family(kind, symmetry), from_stored(p)) for kind, symmetry, p in families),
            tuple(map(from_stored, pins)),
        )
        return cls(tuple(map(from_stored, patterns)), stoppers, *kinds)

    def _claim(self) -> str:
        return "has finitely many simple permutations"

    def _reasons(self) -> list[str]:
        symmetries: dict[str, dict[Perm, list[str]]] = {}
        for (kind, symmetry), pattern in self._stoppers.families:
            symmetries.setdefault(kind, {}).setdefault(pattern, []).append(symmetry)
        lines = []
        for kind, stoppers in symmetries.items():
            lines.append(f"{kind} are stopped by")
            lines += [
                f"  {spell_briefly(p)} ({'all' if len(stoppers) == 1 else ', '.join(names)})"
                for p, names in stoppers.items()
            ]
        if PINS in self._kinds:
            lines.append(f"{PINS} are stopped by {spell_some(self._stoppers.pins)}")
        return lines

    @cached_property
    def _longest_word(self) -> str | None:
        has_pins = PINS in self._kinds and self._patterns and all(self._patterns)
        return watched(lambda: quick_longest_pin_word(self._patterns)) if has_pins else None

    @cached_property
    def _simple_counts(self) -> list[int] | None:
        return watched(lambda: quick_simple_counts(self._patterns))

    def _details(self) -> list[str]:
        if not all(self._patterns):
            return []
        lines = []
        if (word := self._longest_word) is not None:
            lines.append(f"the longest proper pin-permutation of the class has size {len(word)}")
        elif PINS in self._kinds:
            lines.append("longest_proper_pin_permutation() may show where they end")
        if self._kinds != CONDITIONS:
            return lines
        if (counts := self._simple_counts) is None:
            return [*lines, "simple_counts() of the class may show where its simples end"]
        if not counts:
            return [*lines, "it has no simple permutation"]
        return [*lines, f"its longest simple has size {len(counts) - 1}, of {sum(counts):,} in all"]

    def longest_proper_pin_permutation(
        self, *, max_states: int = DEFAULT_MAX_STATES, progress: bool | None = None
    ) -> Any:
        r"""
        Return a longest one of the class, from a longest word of its automaton.

        INPUT:

        - ``max_states`` -- integer (default: 1,000,000); past this many states,
          :class:`StateLimitError` is raised
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: _, why = Av(1324, 4321).has_finitely_many_simples(certificate=True)
            sage: p = why.longest_proper_pin_permutation()
            sage: len(p), p.is_proper_pin_permutation(), p in Av(1324, 4321)
            (7, True, True)
        """
        most = read_natural(max_states, "max_states", 1)
        if PINS not in self._kinds:
            raise ValueError(f"this certificate says nothing of {PINS}")
        if not all(self._patterns):
            raise ValueError("the class is empty")
        return to_sage(decode(watched(lambda: longest_pin_word(self._patterns, most), progress)))

    def plot(self) -> Any:
        r"""
        Return a picture of a member of each family, with the pattern that stops it marked in red.

        The last is a longest proper pin sequence of the class, with one pin more.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(1324, 4321).has_finitely_many_simples(certificate=True)[1].plot()
            Graphics object consisting of ... graphics primitives
        """
        with plotting():
            from ..pictures.families import Panel, draw_panels, title_of

        panels = []
        for family, pattern in self._stoppers.families:
            title = f"{title_of(family)}\nstopped by "
            if len(pattern) > _LONGEST_DRAWN:
                too_long = f"{title}{len(pattern):,} points, not shown"
                panels.append(Panel(too_long, family.member(_LEAST_DRAWN)))
                continue
            members = map(family.member, count(_LEAST_DRAWN, 2))
            member = next(member for member in members if contains(member, pattern))
            panels.append(Panel(title + spell(pattern), member, occurrence(member, pattern)))
        if (word := self._longest_word) and len(word) <= 2 * _LONGEST_DRAWN:
            longer = word + TURNS.get(word[-1], "U")[0]
            member, pins = decode(longer), [position for position, _ in pin_points(longer)]
            pattern = next(pattern for pattern in self._patterns if contains(member, pattern))
            title = f"a longest pin sequence and one\nmore pin, stopped by {spell(pattern)}"
            panels.append(Panel(title, member, occurrence(member, pattern), pins))
        if not panels:
            raise ValueError("there is nothing to draw: the longest pin sequence is out of reach")
        return draw_panels(panels)

    def family_stoppers(self) -> dict[tuple[str, str], Any]:
        r"""
        Return, for each family and symmetry, a given pattern that its long members contain.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("2413, 3142")
            sage: _, why = C.has_finitely_many_simples(certificate=True)
            sage: why.family_stoppers()["parallel alternations", "reverse"]
            [3, 1, 4, 2]
        """
        return {(f.kind, f.symmetry): to_sage(p) for f, p in self._stoppers.families}

    def pin_stoppers(self) -> list[Any]:
        r"""
        Return given patterns such that every long proper pin sequence contains one.

        They suffice, but need not all be necessary.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("231, 54321")
            sage: _, why = C.has_finitely_many_simples(certificate=True)
            sage: why.pin_stoppers()
            [[2, 3, 1]]
        """
        return [to_sage(pattern) for pattern in self._stoppers.pins]

    def verify(self, *, progress: bool | None = None) -> bool:
        r"""
        Return whether the certificate holds, by other methods than those that found it.

        Each stopper must be a given pattern. That of a family must avoid the published basis
        of the family. For the pins, a second solver shows that every periodic pin sequence
        holds the factors of a pin word, which is decoded and compared with its pattern.
        Where the insertion automaton is cheap, that of the simples must have no cycle. The
        manual says exactly what this establishes.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("1324, 4321")
            sage: _, why = C.has_finitely_many_simples(certificate=True)
            sage: why.verify()
            True
        """
        return self._verify(self._stoppers, progress)


@stored_as("partial certificate")
class PartialCertificate(FiniteCertificate):
    r"""
    Why a class has finitely many parallel alternations, wedges or proper pin-permutations.

    It has the methods of a :class:`FiniteCertificate`, for those families alone. It does not say
    that the simples are finitely many.

    EXAMPLES::

        sage: from sage_simplefin import Av
        sage: _, why = Av(2413).has_finitely_many_wedge_simples(1, certificate=True); why
        Av(2413) has finitely many wedge simple permutations of type 1:
          wedge simple permutations of type 1 are stopped by
            2413 (all)
        sage: why.verify()
        True
    """

    def __init__(self, patterns: tuple[Perm, ...], stoppers: Stoppers, *kinds: str) -> None:
        super().__init__(patterns, stoppers)
        self._kinds = kinds

    def _data(self) -> tuple[Any, ...]:
        return (*super()._data(), *self._kinds)

    def _claim(self) -> str:
        kind = "wedge simple permutations" if len(self._kinds) > 1 else self._kinds[0]
        return f"has finitely many {kind.replace(PINS, 'proper pin-permutations')}"

    def _verify(self, evidence: Evidence, progress: bool | None) -> bool:
        is_known = self._kinds in (*((kind,) for kind in CONDITIONS), (WEDGE_1, WEDGE_2))
        check = partial(verify_stoppers, self._patterns, self._stoppers, self._kinds)
        return is_known and watched(check, progress)


@stored_as("infinite certificate")
class InfiniteCertificate(Certificate):
    r"""
    An infinite family of simple permutations in a class.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass
        sage: PermutationClass("321").has_finitely_many_simples(certificate=True)[1]
        Av(321) has infinitely many simple permutations:
          it holds all parallel alternations (symmetry: identity)
    """

    def __init__(self, patterns: tuple[Perm, ...], witness: Family | Period) -> None:
        self._patterns, self._witness = patterns, witness

    def _data(self) -> tuple[Any, ...]:
        return tuple(map(to_stored, self._patterns)), tuple(self._witness)

    @classmethod
    def _from_data(cls, *data: Any) -> InfiniteCertificate:
        patterns, witness = data
        kind = Period if len(witness) == 1 else Family
        return cls(tuple(map(from_stored, patterns)), kind(*witness))

    def _claim(self) -> str:
        return "has infinitely many simple permutations"

    def _reasons(self) -> list[str]:
        return [f"it holds all {name_witness(self._witness)}"]

    def family(self) -> tuple[str, str]:
        r"""
        Return the kind of the family, with its symmetry or, for pin sequences, its period.

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("123").has_finitely_many_simples(certificate=True)[1].family()
            ('parallel alternations', 'reverse')
            sage: C = PermutationClass("321, 2341, 3412, 4123")
            sage: kind, period = C.has_finitely_many_simples(certificate=True)[1].family()
            sage: kind, period in ("DL", "RU")
            ('proper pin sequences', True)
        """
        if isinstance(self._witness, Period):
            return PINS, self._witness.word
        return self._witness.kind, self._witness.symmetry

    def simple(self, n: int) -> Any:
        r"""
        Return a simple member of the class of size at least ``n``.

        INPUT:

        - ``n`` -- nonnegative integer; the least size

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").has_finitely_many_simples(certificate=True)[1].simple(8)
            [2, 4, 6, 8, 1, 3, 5, 7]
        """
        return to_sage(self._witness.member(_read_size(n)))

    def plot(self, n: int = 20) -> Any:
        r"""
        Return the diagram of ``simple(n)`` or, for a period, its first ``n`` pins, numbered.

        INPUT:

        - ``n`` -- nonnegative integer (default: 20); the least size

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: PermutationClass("321").has_finitely_many_simples(certificate=True)[1].plot(12)
            Graphics object consisting of ... graphics primitives
        """
        if isinstance(self._witness, Period):
            return pictures().pin_word(self._witness.pin_word(max(1, _read_size(n))))
        return pictures().diagram(list(self.simple(n)))

    def verify(self, *, progress: bool | None = None) -> bool:
        r"""
        Return whether the certificate holds, by other methods than those that found it.

        For an alternation or a wedge, every given pattern must contain an element of the
        published basis of the family. For a period, each given pattern is searched for in a
        pin sequence that is long enough to show it. Where the insertion automaton is cheap,
        that of the simples must have a cycle. The manual says exactly what this establishes.

        INPUT:

        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_simplefin import PermutationClass
            sage: C = PermutationClass("321, 2341, 3412, 4123")
            sage: C.has_finitely_many_simples(certificate=True)[1].verify()
            True
        """
        return self._verify(self._witness, progress)


def _read_size(given: Any) -> int:
    size = read_natural(given, "the size")
    if size > MAX_PATTERN_SIZE:
        raise ValueError(f"the size must be at most {MAX_PATTERN_SIZE:,}, not {size}")
    return size


class InfiniteCertificates(list[InfiniteCertificate]):
    """A list of those of one class, which shows their common heading once."""

    def __reduce__(self) -> tuple[Any, ...]:
        # As a plain list, so that no pickle names this module.
        return list, (list(self),)

    def __repr__(self) -> str:
        patterns = {why._patterns if isinstance(why, InfiniteCertificate) else None for why in self}
        if len(patterns) != 1 or None in patterns:
            return super().__repr__()
        return self[0]._text([line for why in self for line in why._reasons()])


def certificate_of(
    patterns: tuple[Perm, ...], evidence: Evidence
) -> FiniteCertificate | InfiniteCertificate:
    if isinstance(evidence, Stoppers):
        return FiniteCertificate(patterns, evidence)
    return InfiniteCertificate(patterns, evidence)
