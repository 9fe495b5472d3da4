"""Mesh patterns, given numbers of occurrences, and patterns as statistics."""

import random
from itertools import product

import workloads
from measuring import SUMMARY, cases_from, measure, shown, summary, table

from sage_simplefin import Av, limits, patterns

BAXTER = 'Av([]).avoiding("2-41-3", "3-14-2")'
# A pattern of size 3 whose shading is neither vincular nor bivincular.
MESH = (1, 3, 2), ((0, 0), (1, 2), (2, 1), (2, 2))


def random_mixtures():
    """Up to two basis elements, and one or two conditions with scattered, tied or no shading."""
    rng = random.Random(1)

    def perm(*sizes):
        size = rng.choice(sizes)
        return "".join(map(str, rng.sample(range(1, size + 1), size)))

    def condition():
        pattern = perm(2, 3, 3, 4, 4)
        lines, kind = range(len(pattern) + 1), rng.choice(["classical", "vincular", "mesh"])
        columns = [x for x in lines[1:-1] if kind == "vincular" and rng.random() < 0.5]
        boxes = product(lines, lines)
        shaded = [
            (x, y) for x, y in boxes if x in columns or (kind == "mesh" and rng.random() < 0.3)
        ]
        return {"pattern": pattern, "shaded": shaded, "times": rng.choice([0, 0, 1, 2])}

    return [
        {
            "basis": [perm(3, 4, 4, 4) for _ in range(rng.randrange(3))],
            "conditions": [condition() for _ in range(rng.randint(1, 2))],
        }
        for _ in range(50)
    ]


def counting(case, size):
    def count():
        subset = Av(case["basis"])
        for each in case["conditions"]:
            pattern = patterns.Mesh(each["pattern"], list(map(tuple, each.get("shaded", ()))))
            subset = subset.containing(pattern, each["times"])
        counts = subset.counts(size)
        known = case.get("counts", {})
        assert all(counts[n] == known.get(str(n), counts[n]) for n in range(size + 1)), case
        return int(counts[size])

    return count


def asking(expression):
    workloads.load_algebra()
    limits.megabytes = 8000
    return lambda: bool(eval(expression, {"Av": Av}))


def with_permuta(size):
    from permuta import MeshPatt, Perm

    pattern = MeshPatt(Perm([value - 1 for value in MESH[0]]), MESH[1])
    return lambda: sum(perm.avoids(pattern) for perm in Perm.of_length(size))


def occurrences(options):
    def mixtures():
        given = cases_from(options, "occurrences", list)
        for name, cases in (("given cases", given), ("random mixtures", random_mixtures())):
            if cases:
                found = [measure(counting, c, 14, limit=5, start="forkserver") for c in cases]
                yield summary(name, found, 5)

    def calls():
        for expression in (
            f"{BAXTER}.counts(40)",
            f"{BAXTER}.conjecture()",
            'Av([]).avoiding("1-23-4").counts(40)',
            "Av([]).containing(1324, 1).counts(21)",
            "Av(132).by(213).total(40)",
            "Av(321).by(231).total(40)",
            'Av(1324).by("inversions").distribution(30, up_to=15)',
            "Av([]).containing(132, 1).minimal_polynomial()",
            "Av([]).containing(132, 2).minimal_polynomial()",
            "Av([]).containing(321, 1).minimal_polynomial()",
            'Av(2413, 3142).avoiding("1-23-4").minimal_polynomial()',
        ):
            result = measure(asking, expression)
            yield f"``{expression}``", shown(result), f"{result.megabytes:.0f} MB"

    def beside(size=10):
        case = {"basis": [], "conditions": [{"pattern": MESH[0], "shaded": MESH[1], "times": 0}]}
        ours, theirs = measure(counting, case, size), measure(with_permuta, size)
        assert ours.value == theirs.value
        yield size, shown(ours), shown(theirs), f"{theirs.seconds / ours.seconds:,.0f}"

    table("Conditions on occurrences, to size 14", SUMMARY.replace("bases", "sets"), mixtures())
    table("Occurrences", "call | time | peak memory", calls())
    table("The avoiders of a mesh pattern", "size | sage_simplefin | Permuta | ratio", beside())
