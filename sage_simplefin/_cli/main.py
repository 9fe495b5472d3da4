"""The command ``sage-simplefin``."""

from __future__ import annotations

import argparse
import io
import os
import re
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, nullcontext, suppress
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from cysignals.pysignals import changesignal
from tqdm import tqdm

from .._deciding.automata.limits import DEFAULT_MAX_STATES
from .._deciding.conditions.decide import ALGORITHMS
from .._face.patterns.pattern import read_mesh, read_meshes
from .._face.refined.items import read_statistics, read_subsets
from .._routes.grids import plain
from .._support.reading.counts import read_counts
from .._support.reading.decoding import read_text
from .._support.reading.entries import Entry
from .._support.reading.files import read_entries
from .._support.reading.merging import may_be_one_basis
from .._support.reading.notations import check_dashes, separate
from .._support.reading.text import is_permutation
from .._support.work.limits import Limits, limits
from .._version import __version__
from .answers import Answer, Request, is_for_a_subset, parts
from .workers import answer_in_workers

_QUESTIONS = ["summary", "simples", "simple_counts", "counts", "counts_within", "growth_rate"]
_QUESTIONS += ["grid_specification", "minimal_polynomial", "growth_estimate", "conjecture"]


def _is_given(options: Request, name: str) -> bool:
    return getattr(options, name) is not None and getattr(options, name) is not False


def _at_least(least: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}, not {text}")
        return int(text)

    return integer


def _positive(text: str) -> float:
    with suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"must be a positive number, not {text!r}")


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    if name not in limits.__slots__:
        raise argparse.ArgumentTypeError(
            f"the limits are {', '.join(limits.__slots__)}, not {name!r}"
        )
    try:
        Limits(**{name: _positive(value)})
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return name, float(value)


def _read_by(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """Let argparse show the cause of an error, without what only Python can do about it."""

    def option(text: str) -> Any:
        try:
            return read(text)
        except (ValueError, TypeError) as error:
            raise argparse.ArgumentTypeError(str(error).partition("\n- a function")[0]) from None

    return option


# Patterns are kept as they print, which is how JSON shows them too.


def _statistics(text: str) -> list[str]:
    check_dashes(text, pieces := separate(text))
    return list(map(str, read_statistics(pieces)))


def _subsets(text: str) -> list[str]:
    return list(map(str, read_subsets(text.split(","))))


def _avoided(text: str) -> list[str]:
    if not (patterns := read_meshes(text)):
        raise ValueError("give a pattern, as in 2-41-3")
    return list(map(str, patterns))


def _contained(text: str) -> dict[str, Any]:
    pattern, colon, times = text.partition(":")
    if colon and not re.fullmatch(r"\s*[0-9]{1,9}\s*", times):
        raise ValueError(f"give a number of times after the colon, as in 132:1, not {times!r:.80}")
    return {"pattern": str(read_mesh(pattern)), "times": int(times) if colon else None}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sage-simplefin",
        description="Decide whether Av(BASIS) has finitely many simple permutations.",
        epilog="Exit status: 0 if every basis got its answer, 1 if not, 2 for a wrong call.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("basis", nargs="*", metavar="BASIS", help='the patterns of one basis, as in "2413, 3142"')
    add("--file", help="read bases from lines, a table or JSON; - or no basis reads standard input")
    add("--column", metavar="NAME", help="the column of a table, by name or number, or a JSON key")
    add("--one-basis", action="store_true", help="read the whole file as one basis, like PermLab")
    add(
        "--pop",
        type=_at_least(1),
        metavar="SIZE",
        help='read each BASIS as a partially ordered pattern of this size, as in "{1>2, 1>3, 2>4}"',
    )
    add("--summary", action="store_true", help="give what can be found out in ten seconds")
    add("--simples", action="store_true", help="list the simples, if they are finitely many")
    add(
        "--simple-counts",
        nargs="?",
        const=True,
        metavar="N",
        help="count the simples by size, up to N or to the longest",
    )
    add("--counts", type=_at_least(0), metavar="N", help="count the members of sizes 0 to N")
    add("--counts-within", type=_positive, metavar="SECONDS", help="count for at most that long")
    add("--b-file", type=_at_least(0), metavar="N", help="print only an OEIS b-file, to size N")
    add("--grid-specification", action="store_true", help="give one; with --json, for the checker")
    add("--checker", action="store_true", help="print the Python file that checks one, and stop")
    add("--minimal-polynomial", action="store_true", help="give that of the generating function")
    add("--growth-rate", action="store_true", help="give the growth rate, to 15 digits")
    add("--growth-estimate", action="store_true", help="estimate it, and give proved bounds")
    add("--conjecture", action="store_true", help="guess a formula from the counts; not a proof")
    add(
        "--given-counts",
        type=_read_by(read_counts),
        metavar="COUNTS",
        help='guess or estimate from these: a file, or text such as "1, 1, 2, 6, 22"',
    )
    add_names = partial(add, action="extend", default=[], metavar="NAMES")
    add_names(
        "--by",
        type=_read_by(_statistics),
        help="refine --counts and --minimal-polynomial by statistics, such as descents or 2-13",
    )
    add_names(
        "--only",
        type=_read_by(_subsets),
        help="count only the members in some subsets, such as involutions",
    )
    add_names(
        "--avoiding",
        type=_read_by(_avoided),
        metavar="PATTERNS",
        help='count only the members that avoid some patterns, as in "2-41-3, Consecutive(123)"',
    )
    add_names(
        "--containing",
        action="append",
        type=_read_by(_contained),
        metavar="PATTERN[:TIMES]",
        help="count only the members that contain a pattern, or do so exactly TIMES times",
    )
    add("--total", action="store_true", help="with --by, give the sum of the statistic by size")
    add("--up-to", type=_at_least(0), metavar="K", help="with --by, count only the values 0 to K")
    add("--json", action="store_true", help="print one JSON object a line")
    add("--jobs", type=_at_least(1), default=1, metavar="N", help="use N worker processes")
    add("--timeout", type=_positive, metavar="SECONDS", help="give up on a basis after this time")
    add(
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"change one of the {limits!r}",
    )
    add("--algorithm", choices=ALGORITHMS, help="how to decide on pin sequences (default: sat)")
    add(
        "--max-states",
        type=_at_least(1),
        default=DEFAULT_MAX_STATES,
        metavar="N",
        help="where product and brv give up (default: %(default)s)",
    )
    add("--version", action="version", version=f"%(prog)s {__version__}")
    parser.set_defaults(progress=None)
    return parser


def _settle_size(options: Request) -> None:
    """Tell the size after --simple-counts from a pattern that happens to stand there."""
    text = options.simple_counts
    if isinstance(text, str):
        if text.isascii() and text.isdigit() and (len(text) < 3 or not is_permutation(list(text))):
            options.simple_counts = int(text)
        else:
            options.simple_counts, options.basis = True, [text, *options.basis]


def _entries(parser: argparse.ArgumentParser, options: Request) -> list[Entry]:
    if options.basis:
        if options.file is not None:
            parser.error("give a basis or --file, not both")
        if options.column is not None:
            parser.error("--column chooses a column of a file, and there is none")
        # The shell may have split one basis at its spaces.
        separator = ", " if all(" " in part or part.isdigit() for part in options.basis) else " "
        separator = separator if options.pop is None else " "
        return [Entry(None, separator.join(options.basis))]
    # Patterns with no basis beside them are looked for in all permutations.
    has_patterns = options.file is None and (options.avoiding or options.containing)
    by_default = [Entry(None, "Av()")] if has_patterns and options.pop is None else []
    if options.file is None and sys.stdin.isatty():
        if by_default:
            return by_default
        parser.error('give a basis, as in "2413, 3142", or --file')
    piped = options.file in (None, "-")
    name = "standard input" if piped else options.file
    try:
        with nullcontext(sys.stdin.buffer) if piped else open(options.file, "rb") as file:
            entries = read_entries(read_text(file), options.column, options.one_basis)
    except OSError as error:
        parser.error(f"cannot read {name}: {error.strerror}")
    except ValueError as error:
        parser.error(f"cannot read {name}: {error}")
    if not (entries := entries or by_default):
        parser.error(f"{name} holds no basis")
    if may_be_one_basis(entries):
        print(
            f"sage-simplefin: note: each line of {name} has one pattern, and is read as a class "
            "of its own; give --one-basis if together they are one basis, as in PermLab",
            file=sys.stderr,
        )
    return entries


def _answers(request: Request, entries: list[Entry]) -> Generator[Answer, None, None]:
    jobs = min(request.jobs, len(entries))
    if jobs > 1 or request.timeout:
        request.progress = None if len(entries) == 1 else False
        yield from answer_in_workers(request, entries, jobs)
    else:
        yield from (Answer(entry, list(parts(request, entry))) for entry in entries)


def _run(arguments: Sequence[str] | None) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    if options.checker:
        if options.basis or options.file:
            parser.error("--checker prints a file, and takes no basis")
        print(Path(plain.__file__).read_text(encoding="utf-8"), end="")
        return 0
    if options.counts_within and (options.counts is not None or options.by):
        parser.error("--counts-within chooses the size, so it goes with neither --counts nor --by")
    asked = [f"--{name.replace('_', '-')}" for name in _QUESTIONS if _is_given(options, name)]
    if options.b_file is not None and asked:
        parser.error(f"--b-file prints nothing else, so it does not go with {asked[0]}")
    if is_for_a_subset(options) and options.grid_specification:
        parser.error("--grid-specification is for whole classes, not for subsets")
    if options.total or options.up_to is not None:
        if len(options.by) != 1:
            parser.error("--total and --up-to are about one statistic; give it with --by")
        if options.total and options.up_to is not None:
            parser.error("--total sums all the values, so it does not go with --up-to")
    if options.given_counts and not (options.conjecture or options.growth_estimate):
        parser.error("--given-counts serves only --conjecture and --growth-estimate; give one")
    _settle_size(options)
    entries = _entries(parser, options)
    if options.b_file is not None and len(entries) > 1 and not options.json:
        parser.error("a b-file is for one basis; give --json for several")
    if options.given_counts and len(entries) > 1:
        parser.error(f"--given-counts is for one basis, not {len(entries):,}")
    if options.timeout:
        limits.seconds = inf
    if min(options.jobs, len(entries)) > 1:
        limits.threads = 1
    for name, value in options.limit:
        setattr(limits, name, value)
    status = 0
    show_bar = len(entries) > 1 and sys.stderr.isatty()
    with (
        tqdm(total=len(entries), unit="basis", leave=False, disable=not show_bar) as bar,
        closing(_answers(options, entries)) as answers,
    ):
        for answer in answers:
            with bar.external_write_mode():
                sys.stdout.writelines(answer.output(options.json))
                sys.stdout.flush()
                if note := answer.message("note"):
                    print(f"sage-simplefin: note: {note}", file=sys.stderr)
                if error := answer.message("error"):
                    print(f"sage-simplefin: {error}", file=sys.stderr)
                    status = 1
            bar.update()
    return status


def _terminate(number: int, frame: object) -> None:
    sys.exit(128 + number)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(sys, "set_int_max_str_digits"):
        # Counts for JSON may be longer than Python prints by default.
        sys.set_int_max_str_digits(0)
    before = {name: getattr(limits, name) for name in limits.__slots__}
    try:
        with changesignal(signal.SIGTERM, _terminate):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
            return _run(arguments)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        # Python flushes standard output once more on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    finally:
        for name, value in before.items():
            setattr(limits, name, value)
