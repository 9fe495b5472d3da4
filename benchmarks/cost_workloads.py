"""One task for each group of figures in the files ``costs.py``, with no rival beside it.

A row of ``CALLS`` is a whole call, most of whose work is that of its group. The memory that
is used is what Python sees, so it leaves out that of compiled tables and of GMP.
"""

import sys
from math import inf
from random import Random

import workloads

from sage_simplefin import Av, guess_basis, limits, permutation_classes
from sage_simplefin._questions.table import AUTOMATON, GRID, SPECIFICATION
from sage_simplefin._routes.grids.board import Board
from sage_simplefin._routes.grids.search import Search
from sage_simplefin._routes.insertion import costs
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._routes.insertion.by_size.tally import tally
from sage_simplefin._routes.insertion.counters.one_counter import counter_from
from sage_simplefin._routes.insertion.regular.automaton import cheapest_automaton
from sage_simplefin._routes.insertion.simples.automaton import simples_automaton
from sage_simplefin._routes.insertion.simples.by_size import simple_paths
from sage_simplefin._routes.substitution.specification import build_along, build_grammar
from sage_simplefin._series.listing.members import Listing
from sage_simplefin._series.listing.simples import Simples
from sage_simplefin._support.work.limits import check_total
from sage_simplefin._support.work.scheduler import Step, complete

WIDE = "12345, 12534, 13245, 53241"

NOT_COUNTED = (__name__, Step.__module__)


def patterns(basis):
    return Av(basis)._patterns


def model(route, basis):
    return complete(route.model(Av(basis)._known.descriptions).finish())


def automaton(basis):
    return cheapest_automaton(patterns(basis), Av(basis)._known.descriptions.directions)


def specification(basis):
    levels = complete(Simples(patterns(basis)).up_to(inf))
    return build_grammar(patterns(basis), [simple for level in levels for simple in level])


def inflation(basis):
    simples = complete(simple_paths(Av(basis)._known.descriptions).finish())
    return build_along(patterns(basis), simples.table)


def plain_sweep(basis, size):
    costs.PACKED_STATES = inf
    return sweep(patterns(basis), "bottom", size, False)


def boltzmann(basis, size):
    Av(basis).growth_rate(prec=20)
    return Av(basis)._known.sample(size, size // 10, Random(1))


def bisection(basis, bits):
    Av(231).growth_rate(prec=20)
    return model(SPECIFICATION, basis).growth_bounds(bits)


TASKS = {
    "automaton": lambda: automaton(WIDE),
    "recurrence": lambda: model(AUTOMATON, WIDE).paths.counts(2000),
    "simples": lambda: simples_automaton(complete(automaton(WIDE))),
    "one counter": lambda: counter_from(patterns("1432, 34521"), "top"),
    "several counters": lambda: tally(patterns("1324, 2143"), "bottom", 200, False, inf),
    "grids": lambda: Search(patterns("4132, 13254")).run(inf, ""),
    "plain grids": lambda: Search(patterns("2143, 3142, 163425"), Board()).run(inf, ""),
    "marked counts": lambda: model(GRID, "2143, 2413").counter.reach(150),
    "merged states": lambda: plain_sweep("1324", 20),
    "packed states": lambda: sweep(patterns("25314"), "bottom", 23, False),
    "listing": lambda: Listing(patterns("1324")).levels(12),
    "specification": lambda: specification("123, 654321"),
    "inflation": lambda: inflation("23145, 25431, 43251, 45231"),
    "convolution": lambda: model(SPECIFICATION, "2413, 3142, 21354").series.reach(1500),
    "bisection": lambda: bisection("2413, 3142, 623415, 6574321", 100),
    "exact sample": lambda: model(SPECIFICATION, "231").exact_sampler(50_000),
    "Boltzmann sample": lambda: boltzmann("2413, 3142", 300_000),
}

CALLS = {
    "involutions": lambda: Av("2413, 3142, 2135476").only("involutions").counts(12),
    "product": lambda: Av("1234, 54231").by("inverse_descents").distribution(12),
    "layers": lambda: Av(1324).by("descents").distribution(19),
    "situations": lambda: (
        Av("2413, 3142, 2135476").by("peaks", "inverse_descents").distribution(25)
    ),
    "evaluations": lambda: Av(2413, 3142).by("descents").distribution(250),
    "listed involutions": lambda: Av(1324).only("involutions").counts(15),
    "patterns": lambda: permutation_classes.Closure([Random(1).sample(range(1, 18), 17)]),
    "union": lambda: Av(241635) | Av(351624),
    "juxtaposition": lambda: permutation_classes.Juxtaposition(
        Av("2 4 1 6 3 8 5 10 7 9"), Av("3 5 1 7 6 2 4 10 8 9")
    ),
    "sifting": lambda: guess_basis([[1, -1], [-1, 1]], 10),
    "sum closure": lambda: Av("2143, 123456, 321465").sum_closure(),
    "substitution closure": lambda: Av(1324, 54321).substitution_closure(),
    "recurring": lambda: Av(1432, 3214).minimal_polynomial(),
}


def accounts(name):
    """The call returns the work that a task reports, and the most memory that it foresees."""
    limits.threads = 1
    task, work, foreseen = TASKS[name]() if name in TASKS else None, [0], [0]
    workloads.load_algebra()
    for module in list(sys.modules.values()):
        if vars(module).get("check_total") is check_total and module.__name__ != __name__:
            module.check_total = lambda size, what: foreseen.append(max(foreseen.pop(), size))

    def count(step):
        work[0] += step.work
        return step

    def run():
        if task:
            complete(task, count)
        else:
            # As the steps are made, since a race reports them with handicaps.
            for module in list(sys.modules.values()):
                if vars(module).get("Step") is Step and module.__name__ not in NOT_COUNTED:
                    module.Step = lambda *fields, **named: count(Step(*fields, **named))
            CALLS[name]()
        return work[0], foreseen[0]

    return run
