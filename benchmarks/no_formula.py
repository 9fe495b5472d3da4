"""Classes with no formula: counts for a time, estimates of the growth, and Wilf classes."""

import random
from contextlib import suppress
from functools import cache
from itertools import permutations
from math import sqrt
from statistics import median

import workloads
from measuring import measure, shown, table
from oracles import random_perm

from sage_simplefin import Av, limits, wilf_classes
from sage_simplefin._series.estimating.growth import estimate

SECONDS = 10
SIZES = 14, 20, 36, 60
# Bóna; Regev; Bóna; Conway, Guttmann and Zinn-Justin; Albert, Homberger, Pantone, Shar and Vatter.
RATES = {"12453": 9 + 4 * sqrt(2), "1324": 11.60, "1324, 1432": 4.977}


def census():
    """Yield the bases of two or three patterns of size 4. The method was tuned on these."""
    limits.seconds = 30
    yield from (case["basis"] for case in workloads.load("census.jsonl"))


def seeded():
    """Yield bases that it was not tuned on. Most have a pattern of size 5."""
    rng = random.Random(31)
    limits.seconds, limits.search = 2, 100_000
    for _ in range(300):
        yield [random_perm(rng, size) for size in (4, *rng.choices((4, 5), k=rng.randint(1, 3)))]


def coverage(size, proved):
    """Return a row of the table, for some pairs of a rate and its counts."""
    once = cache(estimate)
    found = [(rate, once(counts[: size + 1])) for rate, counts in proved]
    given = [(rate, each) for rate, each in found if each.rate]
    misses = [abs(each.rate - rate) / each.error for rate, each in given]
    covered = sum(miss <= 1 for miss in misses)
    error = median(each.error / rate for rate, each in given)
    shares = f"{covered / len(proved):.1%}", f"{max(misses):.2f}", f"{error:.2g}"
    return size, len(proved), len(given), covered, *shares


def withheld(bases):
    """Estimate the rates of those classes that are infinite and have a proof."""
    proved = []
    for av in map(Av, bases()):
        with suppress(ValueError):
            if not av.is_finite():
                rate = float(av.growth_rate(prec=60).center())
                proved.append((rate, tuple(map(int, av.counts(SIZES[-1])))))
    return lambda: [coverage(size, proved) for size in SIZES]


def growth(basis, size):
    published = {", ".join(c["basis"]): c["counts"] for c in workloads.load("records.jsonl")}
    workloads.load_algebra()

    def call():
        found = Av(basis).growth_estimate(counts=size and published[basis][: size + 1])
        bounds = f"{float(found.lower_bound):.4g}", f"{float(found.upper_bound):.4g}"
        stretched = "yes" if found.is_stretched else "no"
        value = f"{float(found.rate):.7g} ± {float(found.error):.2g}"
        return len(found._counts) - 1, value, stretched, *bounds

    return call


def estimates(_):
    header = (
        "counts to size | classes | estimated | covered | share of all | "
        "worst miss, in errors | median error, relative"
    )
    for name, bases in [("Pairs and triples of size 4", census), ("Seeded bases", seeded)]:
        table(
            f"{name}, with the proof withheld", header, measure(withheld, bases, limit=3600).value
        )

    def rows():
        asked = [(basis, None) for basis in RATES if basis != "1324"] + [("1324", 24), ("1324", 50)]
        for basis, size in asked:
            result = measure(growth, basis, size)
            name = f"{basis}, given counts" if size else basis
            yield name, f"{RATES[basis]:.5g}", *result.value, shown(result)

    header = "basis | published | size | estimate | stretched | at least | at most | time"
    table("growth_estimate()", header, rows())


def within(basis):
    workloads.load_algebra()
    return lambda: len(Av(basis).counts_within(SECONDS)) - 1


def for_a_time(_):
    def rows():
        for basis in ("1324", "25314", "1234, 1324", "1324, 1432", "1324, 4231"):
            reached = measure(within, basis)
            # Just past what is promised of it: one size, or a fifth.
            beyond = reached.value * 5 // 4 + 1 if reached.value > 45 else reached.value + 2
            lucky = measure(workloads.counts, basis, beyond, limit=SECONDS)
            yield basis, reached.value, shown(reached), beyond, shown(lucky)

    header = f"basis | size | time | a greater size | counts() of that, for at most {SECONDS} s"
    table(f"counts_within({SECONDS})", header, rows())


def single_patterns(size):
    def call():
        groups = wilf_classes([pattern] for pattern in permutations(range(1, size + 1)))
        return len(groups), sum(group.is_proved for group in groups)

    return call


def wilf(_):
    results = {size: measure(single_patterns, size) for size in (5, 6)}
    rows = ((size, *result.value, shown(result)) for size, result in results.items())
    table("wilf_classes of single patterns", "size | groups | proved | time", rows)
