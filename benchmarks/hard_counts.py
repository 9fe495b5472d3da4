"""Counting classes that have no route, beside the fallback and against published counts."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from measuring import duration, table
from workloads import load

ROOT = Path(__file__).parents[1]
RECORDS = {", ".join(case["basis"]): case for case in load("records.jsonl")}
HARD = [
    ("25314", 22),
    ("52341", 19),
    ("1324", 25),
    ("362415", 19),
    ("21534, 23451", 22),
]
# Sizes past the published ones, each with two readings that share no states: a pattern with the
# same counts, and a direction. They are the two with the least memory at size 18.
NEW_TERMS = {
    "53421": (30, ("21435", "bottom"), ("53421", "bottom")),
    "35214": (28, ("35214", "top"), ("35214", "right")),
    "53124": (26, ("53124", "right"), ("53124", "bottom")),
    "31524": (26, ("31524", "bottom"), ("31524", "top")),
    "43251": (28, ("43251", "left"), ("43251", "top")),
    "42351": (28, ("42351", "left"), ("42351", "top")),
}
# The memory is what the count adds to Sage.
SCRIPT = """
import json, sys, time
from sage_simplefin import Av, limits

def resident(key):
    return int(open("/proc/self/status").read().split(key + ":")[1].split()[0]) * 1024

basis, size, setup = sys.argv[1:]
limits.seconds, limits.megabytes = 3600, 20_000
counted = lambda: Av(basis).counts(int(size))
exec(setup)
before, start = resident("VmRSS"), time.perf_counter()
counts = counted()
print(json.dumps([time.perf_counter() - start, resident("VmHWM") - before, list(map(int, counts))]))
"""
PORTABLE = """
from sage_simplefin._routes.insertion.by_size.packed import layers
layers.KERNEL = layers.portable
"""
ONE_DIRECTION = """
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._support.work.progress import run
counted = lambda: run(sweep(Av(basis)._patterns, {!r}, int(size), False), False).counts
"""


class Run(NamedTuple):
    seconds: float
    held: int
    counts: list[int]


def count(basis, size, setup=""):
    """Count in a new process. The counts must begin as the published ones."""
    command = [sys.executable, "-c", SCRIPT, basis, str(size), setup]
    run = Run(*json.loads(subprocess.check_output(command, cwd=ROOT)))
    published = RECORDS[basis]["counts"] if basis in RECORDS else []
    assert run.counts[: len(published)] == published[: len(run.counts)], basis
    return run


def megabytes(run):
    return f"{run.held / 1e6:,.0f} MB"


def hard(_):
    def rows():
        for basis, size in HARD:
            median = sorted(count(basis, size, "limits.threads = 2") for _ in range(3))[1]
            others = [count(basis, size, setup) for setup in ("limits.threads = 1", PORTABLE)]
            assert all(other.counts == median.counts for other in others)
            times = [duration(run.seconds) for run in (median, *others)]
            yield basis, size, *times, megabytes(median)

    header = "basis | size | two threads | one thread | not compiled | memory"
    table("Counting without a formula", header, rows())


def records(_):
    """These take up to 20 GB."""
    fives = [b for b, case in RECORDS.items() if len(b) == 5 and case["published_to"] < 100]
    runs = [*((basis, 23) for basis in fives), ("1234, 1324", 300), ("1234, 1324", 600)]

    def timed():
        for basis, size in runs:
            run = count(basis, size)
            yield basis, size, duration(run.seconds), megabytes(run)

    table("Published counts", "basis | size | time | memory", timed())

    found = count("25314", 28)
    counts = found.counts
    rows = []
    for n in range(24, len(counts)):
        ratios = [counts[k] / counts[k - 1] for k in range(n - 6, n + 1)]
        # Neville's rule continues the six ratios before, as a polynomial in 1/n.
        values, nodes = ratios[:-1], [1 / k for k in range(n - 6, n)]
        for gap in range(1, 6):
            values = [
                ((1 / n - nodes[i]) * b - (1 / n - nodes[i + gap]) * a)
                / (nodes[i + gap] - nodes[i])
                for i, (a, b) in enumerate(zip(values, values[1:]))
            ]
        rows.append((n, f"{counts[n]:,}", f"{ratios[-1]:.9f}", f"{values[0] / ratios[-1] - 1:.1e}"))
    title = f"Av(25314): {duration(found.seconds)}, {megabytes(found)}"
    table(title, "size | count | ratio | error of the trend", rows)


def new_terms(_):
    """These take up to 20 GB."""

    def rows():
        for basis, (size, *readings) in NEW_TERMS.items():
            runs = [count(read, size, ONE_DIRECTION.format(side)) for read, side in readings]
            counts, published = runs[0].counts, RECORDS[basis]["counts"]
            assert counts == runs[1].counts and counts[: len(published)] == published, basis
            for (read, side), run in zip(readings, runs):
                yield basis, f"{read} from the {side}", duration(run.seconds), megabytes(run)
            for n in range(RECORDS[basis]["published_to"] + 1, size + 1):
                yield basis, f"size {n}", f"{counts[n]:,}", ""

    table("Past the published counts", "basis | reading, or size | time, or count | memory", rows())
