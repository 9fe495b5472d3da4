import random
import re
from collections import Counter
from fractions import Fraction

import oracles
import pytest
from cases import model_by
from sage.misc.randstate import set_random_seed
from scipy.stats import chisquare

from sage_simplefin import Av, TooLarge, limits
from sage_simplefin._questions.table import AUTOMATON, COUNTER, INFLATION, SPECIFICATION
from sage_simplefin._routes.insertion.regular import bounds as word_bounds
from sage_simplefin._routes.insertion.regular.boltzmann import automaton_sampler
from sage_simplefin._series.sampling import boltzmann, bounds
from sage_simplefin._support.work.scheduler import complete

GUILLOTINE, WITH_A_SIMPLE = "2413, 3142, 21354", "3142, 25314, 246135, 362514, 4321"


def check_uniform(drawn, members):
    tally = Counter(drawn)
    assert set(tally) <= set(members)
    assert chisquare([tally[member] for member in members]).pvalue > 0.001


def members_of(av, size):
    return [tuple(v - 1 for v in p) for p in oracles.members(av.basis(), size)]


ROUTES = {
    "automaton": AUTOMATON,
    "specification": SPECIFICATION,
    "inflation": INFLATION,
    "counter": COUNTER,
}


def model(av, kind):
    return model_by(ROUTES[kind], av)


def example(kind):
    return Av({"counter": "1342, 2143", "inflation": "1342, 2413"}.get(kind, WITH_A_SIMPLE))


@pytest.mark.parametrize(("basis", "size"), [(GUILLOTINE, 5), ("132, 4231, 4321", 13), ("321", 6)])
def test_samples_are_uniform(basis, size):
    av = Av(basis)
    members = list(map(tuple, av.graded_component(size)))
    assert len(set(members)) == av.counts(size)[size]
    set_random_seed(1)
    check_uniform((tuple(av.random_element(size)) for _ in range(8 * len(members))), members)


@pytest.mark.parametrize("ulp", [2.0**-52, 0.004], ids=["true rounding", "gross rounding"])
@pytest.mark.parametrize("kind", ROUTES)
def test_upper_bounds_give_uniform_members(kind, ulp, monkeypatch):
    """Gross rounding makes doubt and rejection common, and must change nothing."""
    for module in (bounds, word_bounds):
        monkeypatch.setattr(module, "ULP", ulp)
    av, rng = example(kind), random.Random(1)
    draw = complete(model(av, kind).exact_sampler(5))
    check_uniform((draw(rng) for _ in range(1500)), members_of(av, 5))


@pytest.mark.parametrize("weight", [0.1875, 2.0**-20], ids=["in range", "underflowing"])
@pytest.mark.parametrize("kind", ROUTES)
def test_the_table_bounds_the_counts_from_above(kind, weight):
    own, sizes = model(example(kind), kind), range(121)
    if kind == "automaton":
        table = complete(word_bounds._automaton_table(own.paths, weight, 120))
        complete(own.paths.reach(120))
        rows = list(zip(*own.paths.ways))
    else:
        table = complete(bounds._grammar_table(own.system(), weight, 120))
        rows = [own.series.series(node, 120) for node in range(len(table))]
    for upper, counts in zip(table, rows):
        for size in sizes[1::17]:
            exact = int(counts[size]) * Fraction(weight) ** size
            assert exact <= Fraction(upper[size]) <= max(exact * (1 + 1e-10), 1e-100)


@pytest.mark.parametrize("kind", ROUTES)
def test_boltzmann_gives_every_member_of_a_size_one_chance(kind):
    av, chances = example(kind), {}
    sampler = complete(
        model(av, kind).boltzmann_sampler(5, lambda: av._known.formulas.growth_bounds(64))
    )
    options, totals = sampler.options, Counter()
    for option in options:
        totals[option.symbol] += option.weight
    # Breadth first, as the sampler holds them. Every symbol but the end is worth a point or more.
    pending = [([], [0], 0, 1.0)]
    while pending:
        tree, waiting, points, chance = pending.pop()
        if not waiting and points == 5:
            chances[sampler.assemble(tree)] = chance
        for number, option in enumerate(options if waiting and points + len(waiting) < 7 else ()):
            if option.symbol == waiting[0]:
                own = chance * option.weight / totals[option.symbol]
                rest = [*waiting[1:], *option.children]
                pending.append(([*tree, number], rest, points + option.points, own))
    assert sorted(chances) == members_of(av, 5)
    assert max(chances.values()) / min(chances.values()) < 1 + 1e-12


@pytest.mark.exhaustive
def test_ranks_serve_where_floating_point_runs_out():
    av = Av([231, range(1, 25)])
    assert av.random_element(301) in av


@pytest.mark.parametrize("wide", [25, 1], ids=["one by one", "by counts"])
@pytest.mark.parametrize("kind", ["specification", "automaton"])
def test_boltzmann_is_uniform_given_the_size(kind, wide, monkeypatch):
    monkeypatch.setattr("sage_simplefin._series.sampling.branching._WIDE", wide)
    av = Av("2413, 3142, 4321")
    if kind == "automaton":
        sampler = complete(automaton_sampler(model(av, kind).paths, Fraction(3, 10), 5))
    else:
        sampler = complete(model(av, kind).boltzmann_sampler(5, None))
    process = boltzmann.Process(sampler.options, sampler.groups, 1)
    drawn = [sampler.assemble(complete(process.tree(4, 5))) for _ in range(1200)]
    for size in (4, 5):
        check_uniform([p for p in drawn if len(p) == size], members_of(av, size))


@pytest.mark.exhaustive
def test_large_samples_have_the_exact_law_of_their_first_value():
    """In Av(231), 1 comes first with probability C(n-1) / C(n), and 2 with C(n-2) / C(n)."""
    av = Av(231)
    counts = av.counts(301)
    chances = [float(counts[300] / counts[301]), float(counts[299] / counts[301])]
    set_random_seed(1)
    tally = Counter(min(av.random_element(301)[0], 3) for _ in range(250))
    expected = [250 * chance for chance in (*chances, 1 - sum(chances))]
    assert chisquare([tally[1], tally[2], tally[3]], expected).pvalue > 0.001


@pytest.mark.parametrize(
    "basis",
    ["2413, 3142", "2413, 3142, 2143, 3412", "123, 3142", "213, 321", "21", "321", "1342, 2413"],
)
def test_large_samples_are_members_of_the_right_size(basis):
    av = Av(basis)
    set_random_seed(1)
    exact, near = av.random_element(500), av.random_element(1100, tolerance=0.05)
    assert len(exact) == 500 and 1045 <= len(near) <= 1155
    for member in (exact, near):
        assert sorted(member) == list(range(1, len(member) + 1))
        assert oracles.avoids(oracles.standardize(member[:: len(member) // 30]), av.basis())
    assert exact in av


@pytest.mark.parametrize("basis", [GUILLOTINE, "1324, 4321", "2413, 3142, 4321", "321", "1342"])
@pytest.mark.exhaustive
def test_a_seed_gives_one_result_whatever_came_before(basis):
    def draws(av, seed):
        set_random_seed(seed)
        found = [av.random_element(size) for size in (6, 13)] + [av.simples(7)[:2]]
        if basis != "1342":
            found += [av.random_element(310), av.random_element(1100, tolerance=0.2)]
        return found

    used = Av(basis)
    used.counts(14), used.simple_counts(8), used.random_element(14)
    if used.is_insertion_encodable():
        used.insertion_automaton(), used.simple_counts(30), used.generating_function()
    assert draws(Av(basis), 1) == draws(used, 1) != draws(used, 2)


def test_tolerances():
    assert len(Av(123, 321).random_element(5, tolerance=0.25)) == 4
    assert len(Av(1324).random_element(8, tolerance=0.5)) in range(4, 13)
    with pytest.raises(ValueError, match="no member of size 50 ± 5"):
        Av(123, 321).random_element(50, tolerance=0.1)
    for tolerance, error in ((-0.1, ValueError), (2, ValueError), ("1", TypeError)):
        with pytest.raises(error, match="the tolerance must"):
            Av(231).random_element(10, tolerance=tolerance)


@pytest.mark.parametrize(
    ("members", "size", "tolerance", "is_advised"),
    [
        (lambda: Av(231), 10**7, 0, True),
        (lambda: Av(231), 10**7, 1e-6, True),
        (lambda: Av(231), 10**7, 0.1, False),
        pytest.param(lambda: Av(231).only("even"), 60_000, 0, True, marks=pytest.mark.exhaustive),
        pytest.param(lambda: Av(2143, 3412), 3000, 0, False, marks=pytest.mark.exhaustive),
    ],
)
def test_a_tolerance_is_advised_only_if_it_works(members, size, tolerance, is_advised):
    members = members()
    limits.megabytes = 20 if is_advised else 200
    with pytest.raises(TooLarge) as caught:
        members.random_element(size, tolerance=tolerance)
    assert ("tolerance" in str(caught.value)) == is_advised
    if is_advised:
        advised = int(re.search(r"random_element\((\d+), tolerance=0.1", str(caught.value))[1])
        assert len(members.random_element(advised, tolerance=0.1)) == pytest.approx(advised, 0.1)
