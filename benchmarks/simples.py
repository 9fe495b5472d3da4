"""The simples of classes that have infinitely many: counts, formulas, and beside Permuta."""

import random
from os import times
from statistics import median

import workloads
from measuring import measure, repeated, shown, table
from oracles import random_perm

from sage_simplefin import Av

SECONDS, BASES = 2, 50
# A count of the simples is stopped once it has taken this many times as long as that of the class,
# or ten times the seconds.
PATIENCE = 20


def simple_counts(basis, size):
    return lambda: int(Av(basis).simple_counts(size)[-1])


def with_permuta(basis, size):
    import permuta  # noqa: F401

    return lambda: sum(perm.is_simple() for perm in workloads.permuta_class(basis).of_length(size))


def formula(basis):
    workloads.load_algebra()

    def call():
        found = Av(basis).only("simple").conjecture()
        return "proved" if found.is_proved else "guessed" if found else "none"

    return call


def seeded():
    """Yield bases of one to three patterns of sizes 4 and 5, with infinitely many simples."""
    rng, seen = random.Random(37), set()
    while len(seen) < BASES:
        av = Av([random_perm(rng, size) for size in rng.choices((4, 5), k=rng.randint(1, 3))])
        if av not in seen and not av.has_finitely_many_simples():
            seen.add(av)
            yield [list(map(int, pattern)) for pattern in av.basis()]


def reached(basis):
    workloads.load_algebra()
    return lambda: len(Av(basis).counts_within(SECONDS)) - 1


def timed(method, basis, size):
    """Return the processor time of a call on a new class."""
    workloads.load_algebra()

    def call():
        start = sum(times()[:4])
        getattr(Av(basis), method)(size)
        return max(sum(times()[:4]) - start, 0.01)

    return call


def ratio(basis):
    """One that is refused or stopped counts as infinite."""
    size = measure(reached, basis, start="forkserver").value
    of_class = measure(timed, "counts", basis, size, start="forkserver")
    limit = min(PATIENCE * of_class.seconds, 10 * SECONDS)
    of_simples = measure(timed, "simple_counts", basis, size, limit=limit, start="forkserver")
    return size, float("inf") if of_simples.failure else of_simples.value / of_class.value


def simples(_):
    def rows():
        for basis, size in (("1324", 24), ("321", 60), ("2143, 3412", 60), ("1243, 2431", 60)):
            counted, found = measure(simple_counts, basis, size), measure(formula, basis)
            memory = f"{counted.megabytes:.0f} MB"
            yield basis, size, shown(counted), memory, found.value, shown(found)

    header = "basis | size | simple_counts() | peak memory | formula | conjecture()"
    table("The simples", header, rows())

    sizes, ratios = zip(*map(ratio, seeded()))
    within, failed = sum(r <= 10 for r in ratios), ratios.count(float("inf"))
    header = "bases | median size | median ratio | at most 10 | refused or stopped"
    row = BASES, f"{median(sizes):g}", f"{median(ratios):.1f}", within, failed
    table(f"simple_counts() against counts(), at the size reached in {SECONDS} s", header, [row])

    ours, theirs = repeated(simple_counts, ["1324"], 11), measure(with_permuta, ["1324"], 11)
    assert ours.value == theirs.value
    row = shown(ours), shown(theirs), f"{theirs.seconds / ours.seconds:,.0f}"
    table("The simples of size 11 in Av(1324)", "sage_simplefin | Permuta | times faster", [row])
