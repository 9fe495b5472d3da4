"""The command ``sage-simplefin``."""

from __future__ import annotations

import argparse
import io
import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from pathlib import Path

from tqdm import tqdm

from .._automata.limits import DEFAULT_MAX_STATES
from .._decision.decide import ALGORITHMS
from .._version import __version__
from .batch import Answer, Line, Request, answer, read_lines


def _at_least(least: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}, not {text}")
        return int(text)

    return integer


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sage-simplefin",
        description="Decide whether Av(BASIS) has finitely many simple permutations.",
        epilog="Exit status: 0 if every basis got its answer, 1 if not, 2 for a wrong call.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("basis", nargs="*", metavar="BASIS", help='the patterns of one basis, as in "2413, 3142"')
    add("--file", help="read one basis a line; - or no basis at all reads standard input")
    add("--simples", action="store_true", help="list the simples, if they are finitely many")
    add("--counts", type=_at_least(0), metavar="N", help="count the members of sizes 0 to N")
    add("--minimal-polynomial", action="store_true", help="give that of the generating function")
    add("--json", action="store_true", help="print one JSON object a line")
    add("--jobs", type=_at_least(1), default=1, metavar="N", help="use N worker processes")
    add("--algorithm", choices=ALGORITHMS, help="how to decide on pin sequences (default: sat)")
    add(
        "--max-states",
        type=_at_least(1),
        default=DEFAULT_MAX_STATES,
        metavar="N",
        help="where product and brv give up (default: %(default)s)",
    )
    add("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _lines(parser: argparse.ArgumentParser, options: argparse.Namespace) -> list[Line]:
    if options.basis:
        if options.file is not None:
            parser.error("give a basis or --file, not both")
        # The shell may have split one basis at its spaces.
        separator = ", " if all(" " in part or part.isdigit() for part in options.basis) else " "
        return [Line(None, separator.join(options.basis))]
    if options.file is None and sys.stdin.isatty():
        parser.error('give a basis, as in "2413, 3142", or --file')
    try:
        piped = options.file in (None, "-")
        lines = read_lines(sys.stdin.buffer.read() if piped else Path(options.file).read_bytes())
    except OSError as error:
        parser.error(f"cannot read {options.file}: {error.strerror}")
    if not lines:
        parser.error(f"{'standard input' if piped else options.file} holds no basis")
    return lines


def _leave_signals_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _answers(request: Request, lines: list[Line], jobs: int) -> Iterator[Answer]:
    work = partial(answer, request)
    jobs = min(jobs, len(lines))
    if jobs == 1:
        yield from map(work, lines)
        return
    # Forking spares each worker the seconds that Sage takes to load.
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(jobs, context, _leave_signals_to_parent) as pool:
        try:
            # Not pool.map: it cancels its futures when left early, and Python 3.11 then
            # prints a traceback as the workers end.
            under_way: deque[Future[Answer]] = deque()
            for line in lines:
                under_way.append(pool.submit(work, line))
                while under_way and (under_way[0].done() or len(under_way) > 100 * jobs):
                    yield under_way.popleft().result()
            for future in under_way:
                yield future.result()
        except BaseException:
            # Otherwise leaving the pool would wait for the bases under way.
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def _run(arguments: Sequence[str] | None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    lines = _lines(parser, options)
    request = Request(*(getattr(options, field) for field in Request._fields))
    status = 0
    show_bar = len(lines) > 1 and sys.stderr.isatty()
    with tqdm(total=len(lines), unit="basis", leave=False, disable=not show_bar) as bar:
        for output, error in _answers(request, lines, options.jobs):
            with bar.external_write_mode():
                if output:
                    print(output, flush=True)
                if error:
                    print(f"sage-simplefin: {error}", file=sys.stderr)
                    status = 1
            bar.update()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(sys, "set_int_max_str_digits"):
        # Counts for JSON may be longer than Python prints by default.
        sys.set_int_max_str_digits(0)
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        return _run(arguments)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        # Python flushes standard output once more on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except BrokenProcessPool:
        print("sage-simplefin: a worker was killed, perhaps for lack of memory", file=sys.stderr)
        return 1
