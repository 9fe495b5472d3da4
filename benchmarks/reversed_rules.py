"""Reversed rules: their formulas, the search beside Tilings, and what they cost other classes."""

import random
import statistics
from math import inf

import workloads
from grids import tilings_searcher
from measuring import SUMMARY, cases_from, duration, measure, measure_each, shown, summary, table

from sage_simplefin import Av, NoRoute
from sage_simplefin._questions import table as routes
from sage_simplefin._routes.grids import plain
from sage_simplefin._routes.grids.reversed.search import Search
from sage_simplefin._support.work.scheduler import complete

# No route proves these. The last two have longer patterns, and so longer searches.
REFUSED = ["1324", "1324, 1432", "12354, 13245", "2143, 415263"]


def polynomial(basis):
    workloads.load_algebra()
    return workloads.proof(basis)


def without_reversed_rules(basis):
    routes.ROUTES.remove(routes.REVERSED)
    return polynomial(basis)


def refusal(basis):
    def call():
        try:
            Av(basis).minimal_polynomial()
        except NoRoute:
            return True
        return False

    workloads.load_algebra()
    return call


def searched_bases(count):
    """Random bases to which no theorem promises a formula."""
    rng, found = random.Random(39), []
    while len(found) < count:
        basis = [
            workloads.random_perm(rng, rng.choice((4, 4, 5))) for _ in range(rng.randint(3, 5))
        ]
        if workloads.is_unpromised(Av(basis)):
            found.append({"basis": basis})
    return found


def reversed_rules(options):
    cases = cases_from(options, "reversed", lambda: workloads.load("reversed.jsonl"))

    def rows():
        results = measure_each(polynomial, cases, 30)
        yield summary("reversed.jsonl", results, 30)
        yield summary("Av(1342)", [r for c, r in zip(cases, results) if c["basis"] == ["1342"]], 30)
        results = measure_each(refusal, [{"basis": basis} for basis in REFUSED], 30)
        assert all(result.value is not False for result in results)
        yield summary("a refusal", results, 30)

    table("Minimal polynomials with reversed rules", SUMMARY, rows())


def cost_of_reversed_rules(options):
    cases = [*workloads.load("grids.jsonl")[::8], *searched_bases(20)]
    before = measure_each(without_reversed_rules, cases, 10)
    proved = [(case, old.seconds) for case, old in zip(cases, before) if not old.failure]
    after = measure_each(polynomial, [case for case, _ in proved], 30)
    ratios = [new.seconds / old for (_, old), new in zip(proved, after)]
    total = sum(new.seconds for new in after) / sum(old for _, old in proved)
    row = len(proved), *(f"{each:.2f}" for each in (total, statistics.median(ratios), max(ratios)))
    header = "classes with another proof | in all | median | greatest"
    table("The time with reversed rules, over that without", header, [row])


def checked_search(basis):
    patterns = [tuple(int(letter) - 1 for letter in pattern) for pattern in basis]
    return lambda: len(list(plain.check(patterns, complete(Search(patterns).run(inf, "")))))


def forest_of_tilings(basis):
    from comb_spec_searcher.rule_db import RuleDBForest
    from tilings.tilescope import TileScopePack

    pack = TileScopePack.point_placements().make_fusion()
    searcher = tilings_searcher(basis, pack, ruledb=RuleDBForest())
    return lambda: bool(searcher.auto_search())


def reversed_beside_tilings(options):
    ours = measure(checked_search, ["1342"], start="forkserver")
    theirs = measure(forest_of_tilings, ["1342"], limit=120)
    ratio = f"{'over ' * bool(theirs.failure)}{theirs.seconds / ours.seconds:,.0f}"
    row = "1342", duration(ours.seconds), shown(theirs), ratio
    table("Reversed rules beside Tilings", "basis | sage_simplefin | Tilings | times faster", [row])
