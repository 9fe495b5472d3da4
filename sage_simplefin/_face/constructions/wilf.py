"""Wilf equivalence, of two classes or of many."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from math import inf
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ..._questions import wilf
from ..._series.models import algebra
from ..._series.statistics.catalog import image_of
from ..._support.permutations.basics import SYMMETRIES, Perm, apply_symmetry, by_size
from ..._support.permutations.exchanges import chain, simplifications
from ..._support.work.limits import NoRoute, with_reasons
from ..._support.work.progress import run
from ..glue.conversions import read_flag, read_seconds
from ..glue.notebook import TypesetIfShort
from ..methods.basis import BasisMethods
from ..patterns.pattern import Pattern
from ..results.line_breaks import LINE_WIDTH, stacked, width
from ..results.numerals import words
from ..results.wilf_chain import WilfChain
from ..storage import Stored, stored_as

SECONDS_FOR_A_PAIR, SECONDS_FOR_EACH = 10, 1
_MOST_SHOWN = 8


class Parts(NamedTuple):
    owner: BasisMethods
    # Names of the catalog, functions, and patterns. Those of a subset come with a number of times.
    subsets: tuple[Any, ...] = ()
    statistics: tuple[Any, ...] = ()

    def with_whole_basis(self) -> Parts:
        """Move to the class the classical patterns that are avoided."""
        pairs = [item for item in self.subsets if isinstance(item, tuple)]
        avoided = [(p, times) for p, times in pairs if times == 0 and not p._mesh.shaded]
        if not avoided:
            return self
        owner = self.owner._avoiding([*self.owner._basis(), *(p._mesh.perm for p, _ in avoided)])
        return Parts(owner, tuple(s for s in self.subsets if s not in avoided), self.statistics)


class _Image(NamedTuple):
    basis: tuple[Perm, ...]
    subsets: frozenset[Any]
    statistics: tuple[Any, ...]


class Comparable(Stored):
    """A class, a subset of one, or either with statistics."""

    def _parts(self) -> Parts:
        raise NotImplementedError

    def _compared(self) -> wilf.Compared:
        raise NotImplementedError

    def _image(self, symmetry: str) -> _Image | None:
        """Return ``None`` if a subset or a statistic has no known image."""

        def turned(item: Any) -> Any:
            if symmetry == "identity":
                return item
            if isinstance(item, tuple):
                return turned(item[0]), item[1]
            if isinstance(item, Pattern):
                return item._image(symmetry)
            return image_of(item, symmetry) if isinstance(item, str) else None

        owner, subsets, statistics = self._parts().with_whole_basis()
        basis = by_size(apply_symmetry(symmetry, pattern) for pattern in owner._basis())
        image = _Image(basis, frozenset(map(turned, subsets)), tuple(map(turned, statistics)))
        return None if None in (*image.subsets, *image.statistics) else image

    def is_wilf_equivalent(
        self,
        other: Any,
        certificate: bool = False,
        *,
        seconds: Any = SECONDS_FOR_A_PAIR,
        progress: bool | None = None,
    ) -> Any:
        r"""
        Return whether two sets have equally many members of every size.

        With statistics, return whether they have the same distribution at every size. Either
        answer is proved. Without a proof, a ``ValueError`` says how far the counts agree.

        INPUT:

        - ``other`` -- a class, a basis or a subset; with as many statistics as this one has
        - ``certificate`` -- boolean (default: ``False``); whether to return the reason too
        - ``seconds`` -- positive number (default: 10); about the most time to spend on counts,
          for classes without proved series. Less than the default also cuts the searches for
          series short; otherwise only ``limits.search`` does
        - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default
          after two seconds on a terminal or in a notebook

        OUTPUT: a boolean or, with ``certificate``, a pair. Beside ``False`` stands the least size
        at which the counts differ. Beside ``True`` stands the name of a symmetry; or else a
        :class:`WilfChain` of theorems; or else the minimal polynomial, of which both series are
        the same root.

        EXAMPLES::

            sage: from sage_simplefin import Av
            sage: Av(123, 132).is_wilf_equivalent(Av(231, 312), certificate=True)
            (True, 2*x*y - x - y + 1)
            sage: Av(1342).is_wilf_equivalent(Av(1423), certificate=True)
            (True, 'inverse')
            sage: Av(1234).is_wilf_equivalent(Av(1324), certificate=True)
            (False, 7)
            sage: Av(1234).is_wilf_equivalent(Av(2143))
            True
            sage: Av(1342).is_wilf_equivalent(Av(2143, 415263), seconds=0.1)
            Traceback (most recent call last):
            ...
            NoRoute: the counts agree up to size ..., and nothing more is proved; ...
            sage: Av(132).only("up_down").is_wilf_equivalent(Av(231).only("down_up"))
            False
            sage: Av(132).by("descents").is_wilf_equivalent(Av(321).by("left_to_right_maxima"))
            False
        """
        certificate = read_flag(certificate, "certificate")
        if not isinstance(other, Comparable):
            other = type(self._parts().owner)(other)
        answer, reason = _compare(self, other, read_seconds(seconds), progress)
        return (answer, reason) if certificate else answer


def _check_statistics(sets: Sequence[Comparable]) -> None:
    by_number = {len(each._parts().statistics): each for each in sets}
    if len(by_number) > 1:
        first, second, *_ = by_number.values()
        raise TypeError(f"cannot compare {first!r} with {second!r}: they need as many statistics")


def _basis_of_class(compared: Comparable) -> tuple[Perm, ...] | None:
    """The theorems say nothing of subsets or statistics."""
    owner, subsets, statistics = compared._parts().with_whole_basis()
    return None if subsets or statistics else owner._basis()


def _check_held_counts(classes: Sequence[Comparable]) -> None:
    """For classes that are equivalent by a theorem."""
    held = [each._parts().with_whole_basis().owner._known.held_counts() for each in classes]
    for size, counts in enumerate(zip_longest(*held)):
        if len(set(counts) - {None}) > 1:
            raise ArithmeticError(
                f"a theorem on Wilf equivalence contradicts the counts of size {size}; "
                "please report this"
            )


def _comparison(
    sets: Sequence[Comparable], seconds: float, is_hurried: bool, progress: bool | None
) -> wilf.Comparison:
    """A user who gives less time than the default *is hurried*. Others get the whole searches."""
    group = [each._compared() for each in sets]
    with ExitStack() as held:
        # In one order, so that two threads cannot wait for each other.
        for lock in sorted((each.lock for each in group), key=id):
            held.enter_context(lock)
        return run(wilf.compare(group, seconds, seconds if is_hurried else inf), progress)


def _compare(
    first: Comparable, second: Comparable, seconds: float, progress: bool | None
) -> tuple[bool, Any]:
    _check_statistics([first, second])
    target = second._image("identity")
    for symmetry in SYMMETRIES:
        if first._image(symmetry) == target:
            return True, symmetry
    bases = [_basis_of_class(each) for each in (first, second)]
    links = chain(bases[0], bases[1]) if bases[0] and bases[1] else None
    if links:
        _check_held_counts([first, second])
        return True, WilfChain._of(first._parts().with_whole_basis().owner, links)
    is_hurried = seconds < SECONDS_FOR_A_PAIR
    size, keys, solution = _comparison([first, second], seconds, is_hurried, progress)
    if keys:
        return False, ZZ(size)
    if solution:
        with algebra():
            return True, solution.polynomial()
    headline = f"the counts agree up to size {size - 1}, and nothing more is proved"
    reasons = "no symmetry or exchange takes one to the other\na proof of each series was not found"
    advice = "more seconds count further" + ", and search longer" * is_hurried
    raise NoRoute(with_reasons(f"{headline}; {advice}", reasons))


@stored_as("Wilf class")
class WilfClass(TypesetIfShort, Stored, SageObject):
    r"""
    A group of classes from :func:`wilf_classes`. It can be indexed and iterated, like a tuple.

    - ``classes`` -- the tuple of them, in the order in which they were given
    - ``is_proved`` -- whether they are proved to be Wilf equivalent
    - ``size`` -- how far their counts are known to agree, or ``None`` if that is proved for all

    EXAMPLES::

        sage: from sage_simplefin import Av, wilf_classes
        sage: (group,) = wilf_classes([Av(1342), Av(2143, 415263)], seconds=0.1); group
        {Av(1342), Av(2143, 415263)}: not proved; the counts agree up to size ...
        sage: group.is_proved, len(group), group[1]
        (False, 2, Av(2143, 415263))
    """

    def __init__(self, classes: tuple[Any, ...], size: int | None) -> None:
        self.classes, self.is_proved = classes, size is None
        self.size = None if size is None else ZZ(size)

    def _data(self) -> tuple[Any, ...]:
        return self.classes, None if self.size is None else int(self.size)

    def __len__(self) -> int:
        return len(self.classes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.classes)

    def __getitem__(self, index: Any) -> Any:
        return self.classes[index]

    def _repr_(self) -> str:
        names = list(map(repr, self.classes[:_MOST_SHOWN]))
        # A subset has a comma of its own.
        has_subsets = any(each._parts().subsets for each in self.classes[:_MOST_SHOWN])
        shown = ("; " if has_subsets else ", ").join(names)
        if len(self) > _MOST_SHOWN:
            shown += f", ... ({len(self)} classes)"
        if len(self) == 1:
            return f"{{{shown}}}"
        return f"{{{shown}}}: {self._status()}"

    def _status(self) -> str:
        return (
            "proved" if self.is_proved else f"not proved; the counts agree up to size {self.size}"
        )

    def _latex_(self) -> str:
        lines = [r"\{"]
        for number, each in enumerate(self.classes, 1):
            name = each._latex_() + (r",\ " if number < len(self) else r"\}")
            if number > 1 and width(lines[-1] + name) > LINE_WIDTH:
                lines.append(r"\quad ")
            lines[-1] += name
        return stacked(lines + [words(self._status()).latex] * (len(self) > 1))


def _orbits(sets: Sequence[Comparable]) -> list[list[int]]:
    """Return the places of the sets that symmetries and exchanges take to one another."""
    orbits: list[list[int]] = []
    orbit_of: dict[Hashable, list[int]] = {}
    for place, each in enumerate(sets):
        if basis := _basis_of_class(each):
            keys: list[Hashable] = [min(simplifications(basis))]
        else:
            keys = [each._image(symmetry) for symmetry in SYMMETRIES]
        if keys[0] not in orbit_of:
            orbits.append([])
            for key in keys:
                orbit_of.setdefault(key, orbits[-1])
        orbit_of[keys[0]].append(place)
    return orbits


def groups(sets: Sequence[Comparable], seconds: float) -> list[WilfClass]:
    _check_statistics(sets)
    found: list[tuple[list[int], int | None]] = []
    # Lists of orbits that are not yet told apart. The first of an orbit stands for all.
    pending = [_orbits(sets)] if sets else []
    while pending:
        group = pending.pop()
        places = sorted(place for orbit in group for place in orbit)
        if len(group) == 1:
            if _basis_of_class(sets[places[0]]):
                _check_held_counts([sets[place] for place in places])
            found.append((places, None))
            continue
        firsts = [sets[orbit[0]] for orbit in group]
        is_hurried = seconds < SECONDS_FOR_EACH
        size, keys, solution = _comparison(firsts, seconds * len(group), is_hurried, None)
        if not keys:
            found.append((places, None if solution else size - 1))
            continue
        parts: dict[Hashable, list[list[int]]] = {}
        for orbit, key in zip(group, keys):
            parts.setdefault(key, []).append(orbit)
        pending += parts.values()
    return [WilfClass(tuple(sets[p] for p in places), size) for places, size in sorted(found)]
