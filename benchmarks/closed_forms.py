"""How long closed forms are, and how long they take once the minimal polynomial is known."""

import os
import random
import statistics
from time import process_time

import workloads
from measuring import duration, measure, table

from sage_simplefin import Av

LIMIT = 10
PARTS = [*["2413, 3142"] * 4, "1342, 2413", "1243, 2314", "2413, 41352, 415263, 531642"]


def random_bases():
    """Return small bases with one to three random members added."""
    rng, found = random.Random(3), {}
    for av in [Av(part) for part in PARTS] * 60:
        levels = [av.graded_component(rng.randint(4, 6)) for _ in range(rng.randint(1, 3))]
        added = [level.unrank(rng.randrange(level.cardinality())) for level in levels]
        basis = [list(map(int, pattern)) for pattern in (*av.basis(), *added)]
        found[Av(basis).canonical_symmetry()] = basis
    return list(found.values())


def closed_form(basis):
    """The call returns the degree, the length of the form or ``None``, and its seconds."""

    def seconds():
        return process_time() + os.times().children_user + os.times().children_system

    def find():
        av = Av(basis)
        degree, start = av.minimal_polynomial().degrees()[1], seconds()
        try:
            length = len(str(av.closed_form()))
        except ValueError:
            length = None
        return int(degree), length, seconds() - start

    return find


def rows(results):
    for degree in sorted({degree for degree, *_ in results if degree & (degree - 1) == 0} - {1}):
        all_lengths = [length for each, length, _ in results if each == degree]
        times = [seconds for each, _, seconds in results if each == degree]
        lengths = list(filter(None, all_lengths)) or [0]
        found = f"{sum(map(bool, lengths))} of {len(all_lengths)}"
        spread = duration(statistics.median(times)), duration(max(times))
        yield degree, found, statistics.median_low(lengths), max(lengths), *spread


def closed_forms(_):
    Av(2413, 3142, 1243).closed_form()
    pairs = [case["basis"] for case in workloads.load("census.jsonl") if len(case["basis"]) == 2]
    names = "grids.jsonl", "published.jsonl", "reversed.jsonl"
    cases = [case["basis"] for name in names for case in workloads.load(name) if case.get("basis")]
    header = "degree | with a form | median length | longest | median time | slowest"
    for title, bases in ("Pairs of size 4", pairs), ("Cases", cases), ("Random", random_bases()):
        results = (measure(closed_form, basis, limit=LIMIT, start="fork") for basis in bases)
        table(title, header, rows([result.value for result in results if result.value]))
