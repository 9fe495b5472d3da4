"""Reference values, and seeded bases for tests and benchmarks."""

import json
import random
from itertools import permutations
from pathlib import Path

import pytest
from oracles import decode, inflate, random_perm, random_pin_word, symmetries

from sage_simplefin import PermutationClass, PinWord
from sage_simplefin._questions import table
from sage_simplefin._support.work.progress import run

DATA = Path(__file__).parent / "data"


def load(name):
    return [json.loads(line) for line in (DATA / name).read_text().splitlines()]


CENSUS = load("census.jsonl")
PUBLISHED = load("published.jsonl")
OEIS = load("oeis.jsonl")
ORDINARY = load("ordinary.jsonl")
COUNTERS = load("counters.jsonl")
MANY_SIMPLES = load("many_simples.jsonl")
BEYOND = load("beyond.jsonl")
GRIDS = load("grids.jsonl")
REVERSED = load("reversed.jsonl")
NAMED = load("named.jsonl")
RECORDS = load("records.jsonl")


def model_by(route, basis):
    """Return what one route makes of a class, whichever would have won."""
    return run(route.model(PermutationClass(basis)._known.descriptions).finish())


def some(cases, step):
    """Every ``step``-th case is quick, and the others are exhaustive."""
    marked = enumerate(cases)
    return [pytest.param(c, marks=[pytest.mark.exhaustive] * bool(i % step)) for i, c in marked]


def name_of(case):
    return case.get("name") or "_".join(case["basis"]) or "empty"


def zero_based(basis):
    return tuple(sorted((tuple(v - 1 for v in p) for p in basis), key=lambda p: (len(p), p)))


def random_bases(seed, count, wanted, sizes=(3, 4, 4, 5), most=4):
    """Yield minimal bases of the classes that are ``wanted``."""
    rng = random.Random(seed)
    while count:
        av = PermutationClass(
            [random_perm(rng, rng.choice(sizes)) for _ in range(rng.randint(1, most))]
        )
        if wanted(av):
            count -= 1
            yield [tuple(map(int, pattern)) for pattern in av.basis()]


def guards(half):
    """Return members of every family of alternations and wedges, so that pins decide."""
    parallel = (*range(2, 2 * half + 1, 2), *range(1, 2 * half, 2))
    arms = [half + side * step for step in range(1, half) for side in (1, -1)]
    wedge_1 = (*arms, 2 * half, half)
    wedge_2 = (*range(2 * half, 2, -2), 1, *range(3, 2 * half + 2, 2), 2)
    return sorted({image for p in (parallel, wedge_1, wedge_2) for image in symmetries(p)})


def random_pin_basis(rng, count, sizes):
    rates = (0, 0.2, 0.5, 1)
    words = [random_pin_word(rng, rng.choice(sizes), rng.choice(rates)) for _ in range(count)]
    return [decode(word) for word in words]


def pattern_of_period(rng, period, size, numeral_rate):
    """Return a pattern of a periodic pin sequence, cut from it in random pieces."""
    pieces, missing = [], size
    while missing:
        length = 1
        while length < missing and rng.random() >= numeral_rate:
            length += 1
        start = rng.randrange(len(period))
        directions = (period * (length // len(period) + 3))[start : start + length + 1]
        pieces.append(str(PinWord.phi_inverse(directions)))
        missing -= length
    return tuple(PinWord("".join(pieces)).to_permutation())


def tight_chain(rng, size, numeral_rate):
    """Yield bases, each forbidding a pattern of the witness of the last, until none is left."""
    basis = guards(max(6, size))
    while True:
        finite, why = PermutationClass(basis).has_finitely_many_simples(certificate=True)
        yield list(basis), finite
        if finite:
            return
        basis.append(pattern_of_period(rng, why.family()[1], size, numeral_rate))


def direct_sum(*summands):
    return inflate(range(len(summands)), summands)


def skew_sum(*summands):
    return inflate(range(len(summands), 0, -1), summands)


def is_unpromised(av):
    """No theorem promises such a class a formula."""
    return not av.is_insertion_encodable() and not av.has_finitely_many_simples()


def unpromised_bases():
    """Return the 1,123 nonempty such bases of size 4, up to symmetry. Any part of one is one."""
    patterns = ["".join(letters) for letters in permutations("1234")]
    found, level = [], [[]]
    while level:
        larger = (PermutationClass([*basis, pattern]) for basis in level for pattern in patterns)
        classes = {av.canonical_symmetry() for av in larger if is_unpromised(av)}
        bases = sorted(["".join(map(str, p)) for p in av.basis()] for av in classes)
        level = [basis for basis in bases if len(basis) > len(level[0])]
        found += level
    return found


def leave_out_the_monotone(patch):
    """Then Av(1234) and its like have no proof, and are counted by merged states."""
    routes = [route for route in table.ROUTES if route is not table.MONOTONE]
    patch.setattr(table, "ROUTES", routes)


def leave_out_the_grids(patch):
    """Then the skew-merged permutations, say, have only a guess, which is quick to make."""
    routes = [route for route in table.ROUTES if route not in (table.GRID, table.REVERSED)]
    patch.setattr(table, "ROUTES", routes)
