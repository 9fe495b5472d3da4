"""Print the tables of doc/benchmarks.rst. Every measurement gets a new process."""

import argparse
import multiprocessing
import statistics
from collections import Counter
from pathlib import Path

import cost_workloads
import workloads
from closed_forms import closed_forms
from constructed import constructions
from every_method import every_method
from grids import grids, kernel_method, tilings
from guessing import margins, short_equations
from hard_counts import hard, new_terms, records
from measuring import (
    SUMMARY,
    cases_from,
    duration,
    measure,
    measure_each,
    repeated,
    shown,
    spread,
    summary,
    table,
)
from monotone import monotone
from no_formula import estimates, for_a_time, wilf
from occurrences import occurrences
from refined import many_statistics, refined
from reversed_rules import cost_of_reversed_rules, reversed_beside_tilings, reversed_rules
from simples import simples
from singularities import singularities

from sage_simplefin import PermutationClass

SHAPES = ("identity", "oscillation", "random proper", "nested", "random nested")


def beside_permuta(name, ours, theirs):
    assert ours.value == theirs.value, name
    ratio = theirs.seconds / ours.seconds
    return name, shown(ours), shown(theirs), f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"


def scaling(name, workload, small, large):
    # In turns, and the median: on a shared machine the least would favour the shorter run.
    rounds = [[measure(workload, *size).seconds for size in (small, large)] for _ in range(3)]
    shorter, longer = (statistics.median(column) for column in zip(*rounds))
    return name, duration(shorter), duration(longer)


def question(name, *arguments, **options):
    return name, arguments, options


def spelled(name, arguments, options):
    parts = [*map(str, arguments), *(f"{key}={value}" for key, value in options.items())]
    return f"{name}({', '.join(parts)})"


def permuta(_):
    def rows():
        census = [case["basis"] for case in workloads.CENSUS]
        ours = repeated(workloads.decide, census)
        theirs = measure(workloads.decide_with_permuta, census)
        yield beside_permuta("decide the 373 bases of the census", ours, theirs)
        for basis, size in ((workloads.GUILLOTINE, 11), (["1324"], 11)):
            yield beside_permuta(
                f"count Av({', '.join(basis)}) to size {size}",
                repeated(workloads.counts, basis, size),
                measure(workloads.counts_with_permuta, basis, size),
            )
        ours, sage = measure(workloads.listing, 11), measure(workloads.listing_with_sage, 11)
        assert ours.value == sage.value
        name = f"list Av(231) at size 11 (Sage's own takes {shown(sage)})"
        yield beside_permuta(name, ours, measure(workloads.listing_with_permuta, 11))

    table("Beside Permuta", "task | sage_simplefin | Permuta | times faster", rows())


def ordinary(options):
    cases = cases_from(options, "ordinary", workloads.generated_ordinary_cases)
    results = [measure(workloads.algebra, case["basis"], limit=10) for case in cases]
    table("Formulas", SUMMARY, [summary("random, covered by a theorem", results, 10)])


def questions(_):
    polynomial = question("minimal_polynomial")
    long_monotone = "2413, 3142, " + " ".join(map(str, range(1, 13)))

    def rows():
        for basis, asked in (
            ("2413, 3142", question("counts", 10_000)),
            ("321", question("counts", 10_000)),
            ("2143, 3412", question("counts", 300)),
            ("1324", question("counts", 22)),
            (workloads.block_transpositions(3), question("generating_function")),
            (long_monotone, polynomial),
            (long_monotone, question("growth_rate", prec=53)),
            ("2413, 3142, 2135476", question("asymptotics")),
            ("1324", polynomial),
            ("321645, 14253", polynomial),
            ("2413, 3142", question("random_element", 10_000)),
            ("321", question("random_element", 10_000)),
            ("2413, 3142", question("heat_map", 300, samples=10_000)),
        ):
            result = measure(workloads.call, basis, asked)
            if result.seconds < 0.5:
                result = repeated(workloads.call, basis, asked)
            name = basis
            if not isinstance(basis, str):
                name = f"3 block transpositions ({len(basis)} patterns)"
            time = f"refuses in {duration(result.seconds)}" if result.failure else shown(result)
            yield name, spelled(*asked), time, f"{result.megabytes:.0f} MB"

    table("Single calls", "basis | call | time | peak memory", rows())


def size4(_):
    cases = workloads.generated_cases_of_size_4()
    results = measure_each(workloads.algebra, cases, 60)
    table("Formulas", SUMMARY, [summary("patterns of size 4, covered by no theorem", results, 60)])
    refused = [case for case, result in zip(cases, results) if result.failure]
    guessed = measure_each(workloads.conjecture, refused, 30)
    verdicts = Counter(result.failure or result.value for result in guessed)
    outcome = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items())
    row = outcome, *spread(guessed)
    table("Conjectures for those refused", "outcome | median | slowest | peak memory", [row])


def routes(options):
    def stored(name):
        return cases_from(options, name, lambda: workloads.load(f"{name}.jsonl"))

    def with_a_longer_pattern(name):
        return [case for case in stored(name) if len(case["basis"][-1]) > 4]

    def rows():
        for name, cases, limit in (
            ("random, with many simples", workloads.generated_cases_with_many_simples(), 10),
            ("simples with few slots", stored("many_simples"), 60),
            ("one counter", with_a_longer_pattern("counters"), 30),
            ("several counters", with_a_longer_pattern("two_counters"), 30),
        ):
            yield summary(name, measure_each(workloads.algebra, cases, limit), limit)

    table("Formulas", SUMMARY, rows())


def samples(_):
    def rows():
        for basis in ("2413, 3142", "2413, 3142, 2143, 3412", "1234, 54231", "321"):
            result = measure(workloads.approximate_samples, basis, 10**6, 5)
            mean, slowest = statistics.mean(result.value), max(result.value)
            yield basis, duration(mean), duration(slowest), f"{result.megabytes:.0f} MB"

    table("Samples of about a million points", "basis | mean | slowest | peak memory", rows())


def growth(_):
    def rows():
        for name in SHAPES:
            title = f"{name}, 5,000 to 50,000 points"
            yield scaling(title, workloads.long_pattern, (name, 5000), (name, 50_000))
        title = "1,000 to 10,000 simple patterns of size 30"
        yield scaling(title, workloads.many_simples, (1000,), (10_000,))

    table("Deciding ten times more", "basis | smaller | ten times larger", rows())


def algorithms(_):
    def rows():
        for size in (4, 6, 8, 10, 12, 30):
            results = [
                measure(workloads.side_by_side, size, algorithm, limit=20)
                for algorithm in ("sat", "product", "brv")
            ]
            assert len({result.value for result in results if not result.failure}) == 1
            yield size, results[0].value[0], *map(shown, results)

    table("The three algorithms", "pattern size | patterns | sat | product | brv", rows())


def automata(_):
    def rows():
        for name in (*SHAPES, "uniformly random"):
            results = [measure(workloads.automaton, name, size) for size in (50, 100, 200, 400)]
            sizes = [result.value for result in results]
            most = max(second / first for first, second in zip(sizes, sizes[1:]))
            yield name, *(f"{size:,}" for size in sizes), f"{most:.1f}", shown(results[-1])

    header = "shape | size 50 | 100 | 200 | 400 | most growth on doubling | time at 400"
    table("States of the optimized automaton", header, rows())


def coverage(_):
    def rows():
        for sizes in workloads.SIZES_OF_RANDOM_BASES:
            cases = workloads.unfiltered_cases(sizes)
            results = measure_each(workloads.proof, cases, 20)
            covered = sum(not workloads.is_unpromised(PermutationClass(c["basis"])) for c in cases)
            proved = sum(not result.failure for result in results)
            stopped = sum(result.failure == "over 20 s" for result in results)
            refusals = [result.seconds for result in results if result.failure == "refuses"]
            slowest = duration(max(refusals)) if refusals else "-"
            yield ", ".join(map(str, sizes)), len(cases), covered, proved, stopped, slowest

    table(
        "Unfiltered random bases",
        "pattern sizes | bases | a theorem applies | proved | stopped at 20 s | slowest refusal",
        rows(),
    )


def costs(_):
    def rows():
        for name in (*cost_workloads.TASKS, *cost_workloads.CALLS):
            timed = measure(cost_workloads.accounts, name)
            traced = measure(cost_workloads.accounts, name, traced=True)
            work, foreseen = timed.value
            memory = f"{traced.megabytes * 1e6 / foreseen:.1f}" if foreseen else "-"
            yield name, shown(timed), f"{timed.seconds * 1e6 / work:.2f}", memory

    table(
        "Costs",
        "work | time | microseconds per unit charged | bytes used per byte foreseen",
        rows(),
    )


SECTIONS = {
    section.__name__: section
    for section in (
        permuta,
        ordinary,
        questions,
        size4,
        routes,
        grids,
        kernel_method,
        closed_forms,
        every_method,
        tilings,
        reversed_rules,
        cost_of_reversed_rules,
        reversed_beside_tilings,
        monotone,
        simples,
        occurrences,
        samples,
        growth,
        algorithms,
        automata,
        coverage,
        costs,
        hard,
        records,
        new_terms,
        for_a_time,
        estimates,
        wilf,
        refined,
        many_statistics,
        constructions,
        singularities,
        margins,
        short_equations,
    )
}
# These need 20 GB, so they are run only when named.
LARGE = ("records", "new_terms")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        help=f"any of {', '.join(SECTIONS)} (default: all but {' and '.join(LARGE)})",
    )
    parser.add_argument(
        "--cases",
        type=Path,
        help="a folder with files of bases, to use in place of the seeded and stored ones",
    )
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {unknown.pop()}")
    multiprocessing.set_forkserver_preload(["sage_simplefin"])
    for name in options.sections or [name for name in SECTIONS if name not in LARGE]:
        SECTIONS[name](options)
