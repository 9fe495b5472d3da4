"""Answering in worker processes, which can be stopped in the middle of one basis.

The pools of the standard library cannot end one task, and break when one worker dies.
"""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf
from multiprocessing.connection import wait
from time import monotonic
from typing import Any

from .._support.reading.entries import Entry
from .._support.work.apart import end_with_parent
from .._support.work.interrupts import interrupts_deferred
from .answers import Answer, Request, failure, parts

# Answers wait for those before them. This many for each worker keep the others busy.
_MOST_AHEAD = 1_000


def _serve(request: Request, connection: Any) -> None:
    end_with_parent()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(EOFError, BrokenPipeError):
        while True:
            for part in parts(request, connection.recv()):
                connection.send(part)
            connection.send(None)


class _Worker:
    def __init__(self, request: Request) -> None:
        self.connection, other_end = multiprocessing.Pipe()
        # Forking spares each worker the seconds that Sage takes to load.
        self._process = multiprocessing.get_context("fork").Process(
            target=_serve, args=(request, other_end)
        )
        self._process.start()
        other_end.close()
        self.index: int | None = None
        self.deadline = inf

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def answer_in_workers(request: Request, entries: Sequence[Entry], jobs: int) -> Iterator[Answer]:
    """Yield the answers in the order of the entries."""
    workers: list[_Worker] = []
    answers: dict[int, Answer] = {}
    started = delivered = 0
    try:
        while delivered < len(entries):
            with interrupts_deferred():
                workers += [_Worker(request) for _ in range(jobs - len(workers))]
            for worker in workers:
                if worker.index is None and started < min(
                    len(entries), delivered + _MOST_AHEAD * jobs
                ):
                    answers[started] = Answer(entries[started], [])
                    worker.index, worker.deadline = started, monotonic() + (request.timeout or inf)
                    with suppress(OSError):
                        worker.connection.send(entries[started])
                    started += 1
            busy = {worker: answers[worker.index] for worker in workers if worker.index is not None}
            patience = min(60, min(worker.deadline for worker in busy) - monotonic())
            wait([worker.connection for worker in busy], max(0, patience))
            for worker, answer in busy.items():
                if cause := _collect(worker, answer, request):
                    answer.parts.append(failure(cause))
                    worker.stop()
                    workers.remove(worker)
            while delivered < started and all(worker.index != delivered for worker in workers):
                yield answers.pop(delivered)
                delivered += 1
    finally:
        for worker in workers:
            worker.stop()


def _collect(worker: _Worker, answer: Answer, request: Request) -> str | None:
    """Take what a worker has sent. Return the reason to replace it, if there is one."""
    try:
        while worker.connection.poll():
            part = worker.connection.recv()
            if part is None:
                worker.index = None
                return None
            answer.parts.append(part)
    except (EOFError, OSError):
        return "its worker was killed, perhaps for lack of memory"
    if monotonic() > worker.deadline:
        return f"no full answer within {request.timeout:g} s (--timeout)"
    return None
