"""Look for a formula for each partially ordered pattern of one size, up to symmetry.

Finished work is kept in a folder, as by census.py.
"""

import argparse
import multiprocessing
from collections import Counter
from functools import cache, partial
from itertools import combinations, product
from pathlib import Path
from time import monotonic

from census import fingerprint, in_chunks

from sage_simplefin import NoRoute, OutOfTime, TooLarge, limits, permutation_classes

PROVED, GUESSED, OPEN = STATUSES = "proved", "guessed", "open"
REASONS = NO_ROUTE, SEARCH, ALGEBRA = "no route", "the search ran on", "the algebra failed"


@cache
def posets(size):
    """Return the relations of one for each class, up to symmetry."""
    pairs, found = list(combinations(range(1, size + 1), 2)), {}
    for choice in product(*([None, (i, j), (j, i)] for i, j in pairs)):
        relations = list(filter(None, choice))
        if all((a, d) in relations for (a, b), (c, d) in product(relations, repeat=2) if b == c):
            av = permutation_classes.PartiallyOrdered(size, relations)
            found.setdefault(av.canonical_symmetry(), relations)
    return list(found.values())


def why_not_proved(av, seconds):
    """Return None for a class with a minimal polynomial, or else with a proved recurrence."""
    try:
        limits.seconds = seconds
        av.minimal_polynomial()
    except NoRoute:
        return NO_ROUTE
    except (TooLarge, OutOfTime) as error:
        if str(error).startswith("the series is not algebraic"):
            av.recurrence()
            return None
        # The class keeps what was found, so this is quick if the search has ended.
        limits.seconds = 1
        try:
            av.equations()
        except (TooLarge, OutOfTime):
            return SEARCH
        return ALGEBRA
    finally:
        limits.seconds = 10 * seconds
    return None


def examine(size, seconds, guessing, numbers):
    records = []
    for relations in (posets(size)[number] for number in numbers):
        av, start = permutation_classes.PartiallyOrdered(size, relations), monotonic()
        reason = why_not_proved(av, seconds)
        record = {"relations": relations, "reason": reason, "seconds": monotonic() - start}
        status = PROVED if not reason else GUESSED if av.conjecture(guessing) else OPEN
        records.append({**record, "status": status})
    return records


def report(records):
    counts = Counter((record["reason"], record["status"]) for record in records)
    print(" | ".join(["", *STATUSES]))
    for reason in (None, *REASONS):
        print(" | ".join([reason or "a formula", *(str(counts[reason, s]) for s in STATUSES)]))
    totals = Counter(record["status"] for record in records)
    print(" | ".join([f"all {len(records):,}", *(str(totals[status]) for status in STATUSES)]))
    for record in records:
        if record["reason"] in (SEARCH, ALGEBRA):
            print(f"{record['reason']}:", ", ".join(f"{i}<{j}" for i, j in record["relations"]))


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--size", type=int, default=5, help="the size of the patterns")
    add("--folder", type=Path, default=Path("census-results"), help="where the results are kept")
    # The algebra of several routes runs at once, and the time for a proof is that of the clock.
    jobs = max(1, multiprocessing.cpu_count() // 2)
    add("--jobs", type=int, default=jobs, help="the number of processes; each may use two cores")
    add("--seconds", type=float, default=30, help="the time for each proof")
    add("--guessing", type=float, default=3, help="the time for each conjecture")
    options = parser.parse_args(arguments)
    limits.threads = 1
    name = f"posets of size {options.size} in {options.seconds:g} and {options.guessing:g} s"
    work = partial(examine, options.size, options.seconds, options.guessing)
    numbers = list(range(len(posets(options.size))))
    report(in_chunks(work, numbers, 1, options.folder / fingerprint() / name, options.jobs))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        raise SystemExit("stopped; run it again to go on") from None
