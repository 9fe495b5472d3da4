"""The answer to one basis, as text and as JSON."""

from __future__ import annotations

import json
import re
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import groupby
from math import inf
from textwrap import indent, shorten
from time import monotonic
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from .._deciding.automata.limits import StateLimitError
from .._face.constructions.families import PartiallyOrdered
from .._face.glue.text import OEIS_DIGITS, OEIS_REMARK
from .._face.methods.guesses import GUESSING_SECONDS
from .._face.methods.timed_counts import TimedCounts, held_counts
from .._face.permutation_class import PermutationClass
from .._face.refined.statistics import WithStatistics
from .._face.refined.subset import Subset
from .._face.results.collected import LONGEST_PRINTED, collected, extent, is_short
from .._face.results.conjecture import Conjecture
from .._face.results.growth_estimate import GrowthEstimate
from .._questions.choice import is_transcendental
from .._support.permutations.basics import one_based, spell
from .._support.reading.entries import Entry
from .._support.reading.objects import read_pattern
from .._support.work.limits import NoRoute, OutOfTime, TooLarge, check_memory, limits

JSON_FORMAT = 1
# For statistics and subsets, if nothing is asked about them.
DEFAULT_SIZE = 8
_NO_MODEL = "no proof was found; try --conjecture"
_SUMMARY_SECONDS = 10
# The mark of a grid specification, where y is taken.
_MARK = "u"
# Of a time limit, so that what was found can still be sent.
_TIME_SHARE = 0.8
# Within a time limit, the counts so far are sent this often.
_REPORTS = 20
_TERMS_IN_A_PART = 500
# Where --counts-within stops. As text that is some 10 MB, and a formula gives far more in a second.
_TIMED_BYTES = 4e6

# The parsed options.
Request = Namespace
_Members = PermutationClass | Subset
# A sequence as far as it is known, again and again. Each list begins with the one before.
_Stages = Iterable[list[Any]]


class Part(NamedTuple):
    """One result, or under the key ``error`` a failure. Each is sent as soon as it is known."""

    record: dict[str, Any]
    text: str = ""
    # For a piece of a sequence, whose text may be JSON: what stands before and after the whole.
    frame: tuple[str, str] | None = None


class Answer(NamedTuple):
    entry: Entry
    parts: list[Part]

    def output(self, as_json: bool) -> Iterator[str]:
        """Yield it in pieces, since it may be too long to copy."""
        if as_json:
            head = {"format": JSON_FORMAT, "line": self.entry.number, "input": self.entry.text}
            yield json.dumps(head).removesuffix("}")
        for frame, group in groupby(self.parts, lambda part: part.frame):
            if frame:
                yield from (frame[0], *(part.text for part in group), frame[1])
            elif as_json:
                yield from (", " + json.dumps(part.record)[1:-1] for part in group if part.record)
            else:
                yield from (part.text + "\n" for part in group if part.text)
        if as_json:
            yield "}\n"

    def message(self, key: str) -> str | None:
        """Return the ``error`` or the ``note``, if there is one."""
        text = next((part.record[key] for part in self.parts if key in part.record), None)
        return f"line {self.entry.number}: {text}" if text and self.entry.number else text


class _Clock:
    """Shares what is left of ``--timeout`` among the questions that are given a time."""

    def __init__(self, request: Request) -> None:
        self._end: float = monotonic() + _TIME_SHARE * (request.timeout or inf)
        timed = request.summary, request.counts_within, request.growth_estimate, request.conjecture
        self._waiting = sum(map(bool, timed))

    def take(self, most: float) -> float:
        share = (self._end - monotonic()) / self._waiting
        self._waiting -= 1
        return min(most, limits.seconds, max(share, 0.01))


def failure(cause: object) -> Part:
    return Part({"error": str(cause)})


def parts(request: Request, entry: Entry) -> Iterator[Part]:
    if entry.fault:
        yield failure(entry.fault)
        return
    try:
        read = partial(PartiallyOrdered, request.pop) if request.pop else PermutationClass
        yield from _results(request, read(entry.text), entry.number is None)
    except (ValueError, ImportError, ArithmeticError, StateLimitError) as error:
        yield failure(error)
    except MemoryError:
        yield failure("the memory ran out")


def _results(request: Request, av: PermutationClass, is_alone: bool) -> Iterator[Part]:
    progress, clock = request.progress, _Clock(request)
    yield Part({"basis": [one_based(pattern) for pattern in av._patterns]})
    finite, why = av.has_finitely_many_simples(
        request.algorithm, certificate=True, max_states=request.max_states, progress=progress
    )
    family = None if finite else why.family()
    # Its details would take longer than deciding, so a survey goes without them.
    reason = repr(why) if is_alone and request.b_file is None else why._text(why._reasons())
    verdict = {"finitely_many_simples": finite, "family": family, "reason": reason}
    yield Part(verdict, "" if request.summary or request.b_file is not None else reason)
    members = _members(request, av)
    if request.b_file is not None:
        yield from _b_file(request, members, request.b_file)
        return
    if request.summary:
        summary = repr(av.summary(clock.take(_SUMMARY_SECONDS), progress=progress))
        yield Part({"summary": summary}, summary)
    if request.simples:
        simples = list(map(read_pattern, av.simples(progress=progress).list())) if finite else []
        listed = ", ".join(map(spell, simples)) or ("none" if finite else "infinitely many")
        yield Part(
            {"simples": list(map(one_based, simples)) if finite else None}, f"  simples: {listed}"
        )
    if request.simple_counts is not None:
        size = request.simple_counts
        if size is True and not finite and request.counts is None:
            yield Part({"simple_counts": None}, "  simple counts: infinitely many; give a size")
        else:
            last = (None if finite else request.counts) if size is True else size
            if last is None:
                stages: _Stages = [av.simple_counts(progress=progress)]
            else:
                stages = _rising(request, av.simple_counts, last)
            yield from _sequence(request, "simple_counts", stages)
    if request.grid_specification:
        yield _grid_specification(request, av)
    yield from _of_the_members(request, members, clock)


def is_for_a_subset(request: Request) -> bool:
    return bool(request.only or request.avoiding or request.containing)


def _members(request: Request, av: PermutationClass) -> _Members:
    members: _Members = av.only(request.only) if request.only else av
    if request.avoiding:
        members = members.avoiding(*request.avoiding)
    for condition in request.containing:
        members = members.containing(condition["pattern"], condition["times"])
    return members


def _described(request: Request) -> Iterator[Part]:
    """Say what the counts and formulas are about."""
    for key in ("only", "avoiding", "containing", "by"):
        if items := getattr(request, key):
            shown = map(_with_times, items) if key == "containing" else items
            yield Part({key: items}, f"  {key}: {', '.join(shown)}")
    if request.up_to is not None:
        yield Part({"up_to": request.up_to}, f"  up to the value: {request.up_to}")


def _with_times(condition: dict[str, Any]) -> str:
    pattern, times = condition["pattern"], condition["times"]
    return f"{pattern} ({'at least 1' if times is None else f'exactly {times}'})"


def _of_the_members(request: Request, av: _Members, clock: _Clock) -> Iterator[Part]:
    progress, size = request.progress, request.counts
    yield from _described(request)
    is_asked = request.minimal_polynomial or request.growth_rate or request.conjecture
    is_asked = (is_asked or request.growth_estimate) and not request.total and request.up_to is None
    if request.counts_within:
        stages = _counts_within(av, clock.take(request.counts_within), progress)
        yield from _sequence(request, "counts", stages)
    elif size is None and (request.by or is_for_a_subset(request)) and not is_asked:
        size = DEFAULT_SIZE
    if size is not None:
        # A few values can be counted far past all the members.
        if request.up_to is None:
            yield from _sequence(request, "counts", _counts(request, av, size))
        if request.total:
            yield from _sequence(request, "totals", _totals(request, av, size))
        elif request.by:
            yield from _table(request, av, size)
    if request.minimal_polynomial:
        yield _minimal_polynomial(request, av)
    if request.growth_rate:
        rate = _if_proved(lambda: float(av.growth_rate(80, progress=progress).center()))
        yield Part(
            {"growth_rate": rate},
            f"  growth rate: {_why_none(av) if rate is None else f'{rate:.15g}'}",
        )
    given = request.given_counts
    if given:
        yield Part({"from_given_counts": True})
    if request.growth_estimate:
        seconds = clock.take(GUESSING_SECONDS)
        yield _growth_estimate(av.growth_estimate(seconds, given, progress=progress))
    if request.conjecture:
        guess = av.conjecture(clock.take(GUESSING_SECONDS), given, progress=progress)
        yield Part(
            {"conjecture": _record(guess) if request.json else None}, indent(repr(guess), "  ")
        )


def _sizes_to(request: Request, size: int) -> Iterator[int]:
    """Before a size that may run out of time, yield some that cost little beside it."""
    smaller = 4
    while request.timeout and (larger := min(3 * smaller, smaller + 1 + smaller**2 // 100)) <= size:
        yield smaller
        smaller = larger
    yield size


def _rising(request: Request, find: Callable[..., list[Any]], size: int) -> _Stages:
    return (find(n, progress=request.progress) for n in _sizes_to(request, size))


def _counts(request: Request, av: _Members, size: int) -> _Stages:
    """Most methods hold the counts of the sizes that they have passed, even if they are stopped."""
    run, end = partial(av._run_for, progress=request.progress), monotonic() + limits.seconds
    between_reports = (request.timeout or inf) / _REPORTS
    try:
        for n in _sizes_to(request, size):
            is_done = False
            while not is_done and monotonic() + between_reports < end:
                with suppress(OutOfTime):
                    run(av._known.counts(n), between_reports)
                    is_done = True
                yield held_counts(av._known, run)[: size + 1]
        yield av.counts(size, progress=request.progress)
    except (TooLarge, OutOfTime):
        yield held_counts(av._known, run)[: size + 1]
        raise


def _counts_within(av: _Members, seconds: float, progress: bool | None) -> _Stages:
    timed = TimedCounts(av._known, partial(av._run_for, progress=progress), seconds, _TIMED_BYTES)
    while timed.advance(inf):
        yield timed.so_far()
    yield timed.so_far()


def _pieces(
    stages: _Stages, frame: tuple[str, str], write: Callable[[int, Any], str]
) -> Iterator[Part]:
    """Yield the text of the terms as they come, so that a timeout loses none that is written."""
    sent = length = 0
    for terms in stages:
        while piece := terms[sent : sent + _TERMS_IN_A_PART]:
            text = "".join(write(index, term) for index, term in enumerate(piece, sent))
            sent, length = sent + len(piece), length + len(text)
            check_memory(2 * length, f"the first {sent:,} terms and their text")
            yield Part({}, text, frame)
    if not sent:
        yield Part({}, "", frame)


def _sequence(request: Request, key: str, stages: _Stages) -> Iterator[Part]:
    frame = (f', "{key}": [', "]") if request.json else (f"  {key.replace('_', ' ')}: ", "\n")
    # Sage prints long integers far more quickly than Python.
    for part in _pieces(stages, frame, lambda index, count: ", " * bool(index) + str(ZZ(count))):
        yield part if part.text or request.json else part._replace(text="none")


def _by_size(request: Request, find: Callable[..., Any], size: int) -> _Stages:
    """Ask for the greatest size of a stage first, whose work serves the others."""
    for last in _sizes_to(request, size):
        yield [find(n, progress=request.progress) for n in range(last, -1, -1)][::-1]


def _totals(request: Request, av: _Members, size: int) -> _Stages:
    return _by_size(request, av.by(request.by).total, size)


def _tables(request: Request, refined: WithStatistics, size: int) -> _Stages:
    if request.up_to is None:
        return _rising(request, refined.table, size)
    stages = _by_size(request, partial(refined.distribution, up_to=request.up_to), size)
    return ([row.list() for row in rows] for rows in stages)


def _table(request: Request, av: _Members, size: int) -> Iterator[Part]:
    refined = av.by(request.by)
    stages = _tables(request, refined, size)
    if request.json:
        # The rows are lists of Sage's integers, which print as JSON does.
        return _pieces(stages, (', "table": [', "]"), lambda n, row: ", " * bool(n) + str(row))
    row_at = partial(refined.distribution, up_to=request.up_to)
    return _pieces(stages, ("", ""), lambda n, _: f"    size {n}: {row_at(n)}\n")


def _b_file(request: Request, av: _Members, size: int) -> Iterator[Part]:
    if len(request.by) > 1:
        raise ValueError(f"a b-file holds a triangle, so one statistic, not {len(request.by)}")
    if request.total:
        stages = _totals(request, av, size)
    elif request.by:
        tables = _tables(request, av.by(request.by), size)
        stages = ([count for row in table for count in row] for table in tables)
    else:
        stages = _counts(request, av, size)
    frame, end = ((', "b_file": "', '"'), r"\n") if request.json else (("", ""), "\n")
    too_long: list[int] = []

    def line(index: int, count: Any) -> str:
        if len(digits := str(ZZ(count))) > OEIS_DIGITS:
            too_long.append(index)
        return f"{index} {digits}{end}"

    for part in _pieces(stages, frame, line):
        # Pieces are printed by their text alone, so this goes to standard error.
        yield part._replace(record={"note": OEIS_REMARK.format(too_long[0])} if too_long else {})


def _growth_estimate(growth: GrowthEstimate) -> Part:
    def number(value: Any) -> float | None:
        return None if value is None or float(value) == inf else float(value)

    names = "rate", "error", "exponent", "lower_bound", "upper_bound"
    record: dict[str, Any] = {"is_proved": growth.is_proved, "is_stretched": growth.is_stretched}
    record |= {name: number(getattr(growth, name)) for name in names}
    return Part({"growth_estimate": record | {"text": repr(growth)}}, indent(repr(growth), "  "))


def _grid_specification(request: Request, av: PermutationClass) -> Part:
    found = _if_proved(lambda: av.grid_specification(progress=request.progress))
    if found is None:
        return Part({"grid_specification": None}, "  grid specification: none was found")
    if request.json:
        return Part({"grid_specification": json.loads(found.to_json())})
    text = str(found)
    # These call the series y.
    if request.summary or request.minimal_polynomial or request.conjecture:
        text = re.sub(r"\by\b", _MARK, text)
    return Part({}, indent(text, "  "))


def _minimal_polynomial(request: Request, av: _Members) -> Part:
    source = av.by(request.by) if request.by else av
    polynomial = _if_proved(lambda: source.minimal_polynomial(progress=request.progress))
    if polynomial is None:
        why = "no proof was found; try --counts" if request.by else _why_none(av)
        if not (request.by or isinstance(av, Subset)) and is_transcendental(av._known.descriptions):
            why = "none exists, since the series is not algebraic; try --conjecture"
        return Part({"minimal_polynomial": None}, f"  minimal polynomial: {why}")
    if request.json:
        return Part({"minimal_polynomial": str(polynomial)})
    if request.by:
        text = shorten(str(polynomial), LONGEST_PRINTED, placeholder=" …; --json gives it whole")
        return Part({}, f"  minimal polynomial: {text}")
    rows = av._run(av._known.formulas.solution("the minimal polynomial")).rows
    remark = "" if is_short(rows) else f"\n    shortened from {extent(rows)}; --json gives it whole"
    return Part({}, f"  minimal polynomial: {collected(rows).text}{remark}")


def _why_none(av: _Members) -> str:
    return _NO_MODEL if isinstance(av, Subset) or av._patterns else "none exists for the factorials"


def _record(guess: Conjecture) -> dict[str, Any]:
    polynomial, recurrence, spare = guess.polynomial, guess.recurrence, guess.spare_terms
    return {
        "status": "proved" if guess.is_proved else "conjecture" if guess else "no conjecture",
        "is_proved": guess.is_proved,
        "polynomial": None if polynomial is None else str(polynomial),
        "recurrence": None if recurrence is None else repr(recurrence),
        "spare_terms": None if spare is None else int(spare),
        "text": repr(guess),
    }


def _if_proved(find: Callable[[], Any]) -> Any:
    try:
        return find()
    except NoRoute:
        return None
