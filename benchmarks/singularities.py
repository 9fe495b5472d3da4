"""The two ways to an asymptotic formula: from a grammar, and from the polynomial alone."""

import random
import statistics
from functools import partial
from time import perf_counter

import workloads
from measuring import duration, measure, table

from sage_simplefin import Av
from sage_simplefin._series.analysis.residues import rate_of, terms_by_residue
from sage_simplefin._support.work.apart import apart

LIMIT = 10
PARTS = ["2413, 3142", "321", "231", "1342, 2413", "2413, 41352, 415263, 531642", "1243, 2314"]


def bases():
    """Return those of the test data, and small bases with one or two random members added."""
    rng, found = random.Random(25), [case["basis"] for case in workloads.load("counters.jsonl")]
    for part in PARTS * 60:
        sizes = [rng.randint(4, 6) for _ in range(rng.randint(1, 2))]
        levels = [Av(part).graded_component(size) for size in sizes]
        added = [level.unrank(rng.randrange(level.cardinality())) for level in levels]
        found.append([list(map(int, pattern)) for pattern in (*Av(part).basis(), *added)])
    return list({Av(basis).canonical_symmetry(): basis for basis in found}.values())


def leading_term(basis, has_grammar):
    """The call returns the term and its seconds, or ``None`` for a rational function."""
    workloads.load_algebra()

    def timed(solution, series):
        start, counts = perf_counter(), series if has_grammar else None

        def known(size):
            return [1, *series.series(0, size)[1:]]

        rate = rate_of(solution, known, counts) if has_grammar else None
        (term,) = terms_by_residue(solution, known, counts, rate)
        return term, perf_counter() - start

    def find():
        av = Av(basis)
        solution, model = av._run(av._known.formulas._solved(""))
        if solution.degree == 1 or not model.series:
            return None
        # In a child, as the package does it: Sage's libraries may not survive the alarm.
        return av._run(apart("", partial(timed, solution, model.series), brief=False))

    return find


def singularities(_):
    first, second = [], []
    for basis in bases():
        if ours := measure(leading_term, basis, True, limit=LIMIT, start="forkserver").value:
            other = measure(leading_term, basis, False, limit=LIMIT + 5, start="forkserver").value
            first.append(ours[1])
            second.append(other[1] if other else LIMIT)
            if other:
                a, b = ours[0], other[0]
                assert a.rate.is_same(b.rate) and a.exponent == b.exponent, basis
                assert max(a.low, b.low) <= min(a.high, b.high), basis
    rows = (
        (
            name,
            duration(statistics.median(times)),
            *(sum(t >= s for t in times) for s in (1, LIMIT)),
        )
        for name, times in (("the grammar", first), ("the polynomial alone", second))
    )
    table(f"{len(first)} classes", f"method | median | over 1 s | no answer in {LIMIT} s", rows)
