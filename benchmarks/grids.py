"""Grid specifications: their formulas and checks, and the search beside Tilings."""

import statistics
from math import ceil
from types import SimpleNamespace

import workloads
from measuring import SUMMARY, cases_from, duration, measure, measure_each, shown, summary, table

from sage_simplefin import Av
from sage_simplefin._routes.grids import board

PACKS = ("point_placements", "row_and_col_placements", "point_and_row_and_col_placements")
TILINGS_SECONDS = 60


def lines(options, marks):
    cases = cases_from(options, "grids", lambda: workloads.load("grids.jsonl"))
    return [case for case in cases if case["marks"] == marks]


def search(basis):
    return lambda: len(Av(basis).grid_specification())


def plain_search(basis):
    board.COMPILED = None
    return search(basis)


def verification(basis):
    specification = Av(basis).grid_specification()
    return specification.verify


def polynomial(basis):
    workloads.load_algebra()
    return workloads.proof(basis)


def grids(options):
    plain, marked = lines(options, 0), lines(options, 1)

    def rows():
        for name, workload, cases, limit in (
            ("no mark: the search", search, plain, 20),
            ("no mark: the search, not compiled", plain_search, plain[::3], 20),
            ("no mark: the minimal polynomial", polynomial, plain, 20),
            ("no mark: verify()", verification, plain, 60),
            ("a mark: the minimal polynomial", polynomial, marked, 60),
        ):
            results = measure_each(workload, cases, limit)
            assert all(result.value is not False for result in results)
            yield summary(name, results, limit)

    table("Grid specifications", SUMMARY, rows())


def after_the_search(basis, algorithm, size):
    workloads.load_algebra()
    av = Av(basis)
    av.equations(algorithm=algorithm)
    return lambda: bool(av.counts(size) if size else av.minimal_polynomial(algorithm=algorithm))


def kernel_method(options):
    reversed_lines = cases_from(options, "reversed", lambda: workloads.load("reversed.jsonl"))
    cases = [(case["basis"], "grids") for case in lines(options, 1)]
    cases += [(case["basis"], "reversed_rules") for case in reversed_lines]

    def rows():
        for name, size in (("the minimal polynomial", None), ("counts(200)", 200)):
            results = [
                measure(after_the_search, *case, size, limit=30, start="forkserver")
                for case in cases
            ]
            times = sorted(result.seconds for result in results)
            yield *summary(name, results, 30), duration(times[ceil(0.9 * len(times)) - 1])

    table("From the specification on", f"{SUMMARY} | 90% within", rows())


def tilings_searcher(basis, pack, **options):
    import logzero
    import requests
    from tilings.tilescope import TileScope

    # It would look some classes up on the web. Here it is told that they are not there.
    requests.get = requests.post = lambda *_, **__: SimpleNamespace(status_code=404, ok=False)
    logzero.loglevel(logzero.ERROR)
    return TileScope("_".join(basis), pack, **options)


def search_with_tilings(basis, pack):
    from tilings.tilescope import TileScopePack

    searcher = tilings_searcher(basis, getattr(TileScopePack, pack)())
    return lambda: bool(searcher.auto_search())


def tilings(options):
    ratios = []

    def rows():
        for case in lines(options, 0)[::3]:
            ours = measure(search, case["basis"], start="forkserver")
            best, its_pack = TILINGS_SECONDS, None
            for pack in PACKS:
                # A pack can only be the best if it beats those before.
                result = measure(search_with_tilings, case["basis"], pack, limit=best)
                if not result.failure:
                    best, its_pack = result.seconds, pack
            ratios.append(best / ours.seconds)
            over = "" if its_pack else "over "
            theirs = f"{over}{duration(best)}", its_pack or "-", f"{over}{ratios[-1]:,.0f}"
            yield ", ".join(case["basis"]), shown(ours), *theirs
        yield "median", "", "", "", f"{statistics.median(ratios):,.0f} or more"

    table("Beside Tilings", "basis | sage_simplefin | Tilings | its pack | times faster", rows())
