"""Statistics and subsets."""

import statistics
from collections import Counter

import workloads
from measuring import cases_from, duration, measure, shown, table

from sage_simplefin import Av
from sage_simplefin._series.statistics.catalog import STATISTICS
from sage_simplefin._series.statistics.question import is_local
from sage_simplefin.permutation_classes import PartiallyOrdered

SEPARABLE = "2413, 3142"
SIX = ["ascents", "descents", *(name for name in STATISTICS if "_to_" in name)]
FLAT = PartiallyOrdered(4, "1>2, 1>3, 1>4") & PartiallyOrdered(4, "4<1, 4<2, 4<3")


def asking(basis, expression):
    """The expression uses the class C."""
    workloads.load_algebra()
    Av(12).by("peaks").minimal_polynomial()
    return lambda: bool(eval(expression, {"C": Av(basis), "SIX": SIX, "FLAT": FLAT}))


def distribution(basis, name, size):
    return lambda: list(map(int, Av(basis).by(name).distribution(size).list()))


def with_permuta(basis, name, size):
    import permuta  # noqa: F401

    def listed():
        members = workloads.permuta_class(basis.split(", ")).of_length(size)
        counts = Counter(getattr(perm, f"count_{name}")() for perm in members)
        return [counts[value] for value in range(max(counts) + 1)]

    return listed


def spread(name, results, limit):
    times = sorted(limit if result.failure else result.seconds for result in results)
    answered = f"{sum(not result.failure for result in results)} of {len(results)}"
    return name, duration(statistics.median(times)), answered


def many_statistics(options):
    cases = cases_from(options, "ordinary", workloads.generated_ordinary_cases)
    cases += cases_from(options, "counters", lambda: workloads.load("counters.jsonl"))

    def each(expression, limit):
        bases = (case["basis"] for case in cases)
        return [measure(asking, b, expression, limit=limit, start="forkserver") for b in bases]

    def rows():
        for name in filter(is_local, STATISTICS):
            yield spread(name, each(f"C.by({name!r}).distribution(40)", 10), 10)

    table("Distributions at size 40", "statistic | median | within 10 s", rows())
    found = each("C.by('descents').minimal_polynomial()", 30)
    table(
        "Formulas",
        "task | median | within 30 s",
        [spread("the minimal polynomial by descents", found, 30)],
    )


def refined(_):
    def rows():
        for basis, expression in (
            *((b, "C.by('descents').distribution(300)") for b in ("321", SEPARABLE)),
            *(
                (b, "(D := C.by('descents')).mean(5000), D.variance(5000)")
                for b in ("321", SEPARABLE)
            ),
            ("1324", "C.by('descents').distribution(20)"),
            ("1324", "C.by('inversions').distribution(16)"),
            ("1324", "C.by('fixed_points').distribution(14)"),
            (
                SEPARABLE,
                "(S := C.only('involutions')).minimal_polynomial(), S.random_element(1000)",
            ),
            ("1324", "C.only('involutions').counts(16)"),
            (f"{SEPARABLE}, 12354", "C.only('involutions').asymptotics()"),
            ("123, 132", "C.by(SIX).distribution(12)"),
            (SEPARABLE, "(C & FLAT).by(SIX).generating_function()"),
        ):
            result = measure(asking, basis, expression)
            yield basis, f"``{expression}``", shown(result), f"{result.megabytes:.0f} MB"

    def beside():
        for case in (
            ("321", "descents", 12),
            (SEPARABLE, "descents", 10),
            ("1324", "inversions", 10),
            ("1324", "fixed_points", 10),
        ):
            ours, theirs = measure(distribution, *case), measure(with_permuta, *case)
            assert ours.value == theirs.value
            yield *case, shown(ours), shown(theirs)

    table("Statistics and subsets", "basis of C | calls | time | peak memory", rows())
    table("Beside listing", "basis | statistic | size | sage_simplefin | Permuta", beside())
