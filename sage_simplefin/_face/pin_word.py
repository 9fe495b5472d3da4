"""Pin words, and the set of those of a permutation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.rings.integer_ring import ZZ
from sage.sets.set import Set
from sage.structure.sage_object import SageObject

from .._deciding.pins import words
from .._deciding.pins.description import describe
from .._deciding.pins.explanation import explain
from .._deciding.pins.ranks import WordRanks, iterate_words
from .._support.permutations.basics import spell_briefly
from .._support.reading.objects import brief, read_pattern
from .._support.work.progress import watched
from .glue.conversions import latex_word, pictures, read_natural, to_sage, to_stored
from .glue.notebook import TypesetIfShort
from .glue.text import Text, paragraphs
from .sets.ranked import RankedSet
from .storage import Stored, stored_as


def _letters(given: Any) -> str:
    """Return the letters of a string, or of a list or a Sage word of single letters."""
    if isinstance(given, (str, PinWord)):
        return str(given)
    if isinstance(given, (list, tuple)) or hasattr(given, "string_rep"):
        letters = [str(letter) for letter in given]
        if all(len(letter) == 1 for letter in letters):
            return "".join(letters)
    raise TypeError(f"{brief(given)} is not a word: give its letters as a string")


@stored_as("pin word")
class PinWord(TypesetIfShort, Stored, SageObject):
    r"""
    A word over ``1 2 3 4 U D L R`` that encodes a pin sequence (Section 3.1 of [BBPR2015]_).

    It starts with a numeral, and two directions in a row are never on one axis. The empty
    word encodes the empty permutation.

    INPUT:

    - ``letters`` -- a string, or a list or a Sage word of single letters

    EXAMPLES::

        sage: from sage_simplefin import PinWord
        sage: w = PinWord("14L2UR"); w
        14L2UR
        sage: len(w), w[2]
        (6, 'L')
        sage: PinWord("1UD")
        Traceback (most recent call last):
        ...
        ValueError: '1UD' is not a pin word: letters 2 and 3 are 'UD', but directions must
        alternate between U, D and L, R
    """

    def __init__(self, letters: Any) -> None:
        self._letters = _letters(letters)
        try:
            words.check_pin_word(self._letters)
        except ValueError as error:
            raise ValueError(f"{brief(self._letters)} is not a pin word: {error}") from None

    def _data(self) -> tuple[Any, ...]:
        return (self._letters,)

    def _repr_(self) -> str:
        return self._letters

    def _latex_(self) -> str:
        return self._letters or r"\varepsilon"

    def __len__(self) -> int:
        return len(self._letters)

    def __iter__(self) -> Iterator[str]:
        return iter(self._letters)

    def __getitem__(self, index: int | slice) -> str:
        return self._letters[index]

    def __lt__(self, other: object) -> bool:
        """Compare alphabetically, for sorting. The order of the paper is ``precedes``."""
        return self._letters < other._letters if isinstance(other, PinWord) else NotImplemented

    def to_permutation(self) -> Any:
        r"""
        Return the permutation that the word encodes, in linear time.

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("14L2UR").to_permutation()
            [4, 6, 2, 3, 1, 5]
        """
        return to_sage(words.decode(self._letters))

    def is_strict(self) -> bool:
        r"""
        Return whether the word is one numeral followed only by directions.

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("1UR").is_strict(), PinWord("12U").is_strict()
            (True, False)
        """
        return len(words.strong_factors(self._letters)) == 1

    def is_quasi_strict(self) -> bool:
        r"""
        Return whether the word is two numerals followed only by directions.

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("12U").is_quasi_strict(), PinWord("1UR").is_quasi_strict()
            (True, False)
        """
        factors = words.strong_factors(self._letters)
        return len(factors) == 2 and len(factors[0]) == 1

    def factors(self) -> list[PinWord]:
        r"""
        Return the strong numeral-led factors.

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("14L2UR").factors()
            [1, 4L, 2UR]
        """
        return [PinWord(factor) for factor in words.strong_factors(self._letters)]

    def phi(self) -> Any:
        r"""
        Return the image of a strict pin word under φ, which writes its numeral as two directions.

        They are those of its quadrant, in the order that makes the whole word alternate between
        the two axes.

        OUTPUT: a string of directions; for a lone numeral, the set of its two images

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("2RU").phi()
            'LURU'
            sage: sorted(PinWord("1").phi())
            ['RU', 'UR']
        """
        if not self.is_strict():
            raise ValueError(
                f"phi needs a strict pin word, and {brief(self)} is not; see factors()"
            )
        images = words.phi(self._letters)
        return images[0] if len(images) == 1 else Set(images)

    @staticmethod
    def phi_inverse(directions: Any) -> PinWord:
        r"""
        Return the strict pin word that φ sends to a word of M.

        M is the set of the words in U, D, L, R, of length 2 or more, that alternate between the two
        axes. The map φ writes the numeral as the two directions of its quadrant.

        INPUT:

        - ``directions`` -- a string, list or Sage word of at least two of ``U``, ``D``, ``L``,
          ``R``

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord.phi_inverse("LURU")
            2RU
        """
        letters = _letters(directions)
        try:
            words.check_letters(letters, words.DIRECTIONS)
        except ValueError as error:
            raise ValueError(f"{brief(letters)} is not a word of M: {error}") from None
        if len(letters) < 2:
            raise ValueError(f"{letters!r} is not a word of M: it has fewer than two letters")
        return PinWord(words.phi_inverse(letters))

    def quadrant(self, i: int) -> Any:
        r"""
        Return the quadrant, 1 to 4, in which the pin ``i`` lies about the origin.

        Pins are numbered from 1, as in the paper.

        INPUT:

        - ``i`` -- integer, from 1 to the length of the word

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: [PinWord("14L2UR").quadrant(i) for i in range(1, 7)]
            [1, 4, 3, 2, 2, 1]
        """
        number = read_natural(i, "the number of a pin", 1)
        if number > len(self):
            raise ValueError(f"the number of a pin must be at most {len(self)}, not {number}")
        return ZZ(words.quadrant(self._letters, number - 1))

    def precedes(self, other: Any) -> bool:
        r"""
        Return whether this word is below ``other`` in the order ≼.

        That is, its factors can be found in ``other``, in order: each with its directions, and with
        a first pin in the quadrant of its numeral. If that pin is a direction there, it must not
        come straight after the factor before. Then its permutation is a pattern of the other's.

        INPUT:

        - ``other`` -- a pin word, or its letters

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("14L2UR").precedes("2RU4LULURD4L")
            True
            sage: PinWord("2").precedes("1UR")
            False
        """
        return words.precedes(self._letters, PinWord(other)._letters)

    def plot(self) -> Any:
        r"""
        Return a picture of the numbered pins and the origin.

        EXAMPLES::

            sage: from sage_simplefin import PinWord
            sage: PinWord("14L2UR").plot()
            Graphics object consisting of ... graphics primitives
        """
        return pictures().pin_word(self._letters)


@stored_as("pin words")
class PinWords(RankedSet):
    r"""
    The set P(π) of the pin words of a permutation π, held in linear space.

    EXAMPLES::

        sage: from sage_simplefin import PinWord
        sage: P = Permutation([4, 6, 2, 3, 1, 5]).pin_words(); P
        Pin words of 462315
        sage: PinWord("14L2UR") in P, "1URULD" in P
        (True, False)
    """

    def __init__(self, permutation: Any) -> None:
        self._perm = read_pattern(permutation)
        self._description = describe(self._perm)
        super().__init__(True)

    def _data(self) -> tuple[Any, ...]:
        return (to_stored(self._perm),)

    def _repr_(self) -> str:
        return f"Pin words of {spell_briefly(self._perm)}"

    def __bool__(self) -> bool:
        return self._description is not None

    def __iter__(self) -> Iterator[PinWord]:
        return map(PinWord, () if self._description is None else iterate_words(self._description))

    def __contains__(self, given: Any) -> bool:
        try:
            return words.decode(str(PinWord(given))) == self._perm
        except (TypeError, ValueError):
            return False

    def __call__(self, given: Any) -> PinWord:
        word = PinWord(given)
        if word not in self:
            raise ValueError(f"{brief(word)} does not encode {spell_briefly(self._perm)}")
        return word

    def _latex_(self) -> str:
        return f"P({latex_word(self._perm)})"

    def describe(self) -> Text:
        r"""
        Return P(π) as the expression of [BBPR2015]_, with the case that applies at each node.

        For a permutation with no pin word, return the reason.

        EXAMPLES::

            sage: import sage_simplefin
            sage: print(Permutation([2, 1, 3, 5, 4]).pin_words().describe())
            21354 = ⊕[21, 1, 21] is a sum of increasing oscillations (Theorem B.12):
              P(21354) = P(213) · {1R, 1U} ∪ P(132) · {3D, 3L}
            ...
            sage: Permutation([4, 7, 2, 6, 3, 1, 5]).pin_words().describe()
            4726315 has no pin word: it is simple, so each pin after the second must separate ...
        """
        return paragraphs(watched(lambda: explain(self._perm)))

    @cached_property
    def _ranks(self) -> WordRanks:
        assert self._description is not None
        return WordRanks(self._description)

    def _count(self) -> int:
        return self._ranks.count if self else 0

    def _at(self, rank: int) -> PinWord | None:
        return PinWord(self._ranks.unrank(rank)) if rank < self._count() else None

    def _rank_of(self, given: Any) -> int:
        word = str(self(given))
        return self._ranks.rank(word)

    def _need_members(self) -> None:
        if not self:
            raise EmptySetError(f"{spell_briefly(self._perm)} is not a pin-permutation")
