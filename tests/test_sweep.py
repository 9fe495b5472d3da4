"""Every public method on seeded random classes. Only right answers and documented refusals pass.

``SWEEP=3000 make test-exhaustive`` takes that many classes.
"""

import os
import random
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import islice
from operator import eq
from pathlib import Path

import oracles
import pytest
from cases import direct_sum, skew_sum, zero_based
from formula_checks import (
    check_closed_form,
    check_equations,
    check_minimal_polynomial,
    check_printed,
    check_recurrence,
)
from mesh_oracles import mesh_occurrences, random_mesh
from refined_checks import as_dict, check_polynomial
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.real_mpfi import RealIntervalField

from sage_simplefin import Av, StateLimitError, limits, patterns
from sage_simplefin._questions.choice import model_at_hand
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._support.work.scheduler import complete

HERE = Path(__file__)
CLASSES = int(os.environ.get("SWEEP", 100))
LIMIT = r"\(limits\.\w+"
NO_PROOF = "none was found"
# Past the longest pattern by enough for two to overlap.
SIZE = 11


# The refusals by a limit in this process. A slow machine has more, and so checks less.
STOPPED = []


@contextmanager
def may_refuse(*reasons):
    try:
        yield
    except ValueError as error:
        if any(re.search(reason, str(error)) for reason in reasons):
            return
        if not re.search(LIMIT, str(error)):
            raise
        STOPPED.append(str(error).partition("\n")[0])


@contextmanager
def skipped_if_stopped():
    """Report a case that did not run all of its checks as skipped, and not as passed."""
    STOPPED.clear()
    yield
    if STOPPED:
        pytest.skip(f"{len(STOPPED)} checks met a limit, such as: {STOPPED[0]}")


def verdicts(av, counts):
    finite, why = av.has_finitely_many_simples(certificate=True)
    parts = (
        av.has_finitely_many_parallel_alternations(),
        av.has_finitely_many_wedge_simples(),
        av.has_finitely_many_proper_pin_permutations(),
    )
    assert repr(why) and why.verify() and finite == all(parts) == (not av.infinite_families())
    with suppress(StateLimitError):
        assert av.proper_pin_automaton(max_states=300).is_deterministic()


def symmetries(av, counts):
    basis = av.basis()
    assert {av.inverse(), av.reverse(), av.complement(), av.canonical_symmetry()} <= {
        *av.symmetries()
    }
    assert av.inverse().reverse().counts(8) == counts[:9] and loads(dumps(av)) == av
    assert av.is_substitution_closed() == all(map(oracles.is_simple, basis))


def sets(av, counts):
    assert not av.is_empty() and av.first() == [] and av.next([]) == [1]
    assert av.unrank_range(3, 6) == list(av.iterator_range(3, 6)) == list(islice(av, 3, 6))
    assert av.rank(av.unrank(40)) == 40
    with may_refuse("is infinite"):
        assert av.is_finite() == (av.cardinality() < 10**9)
        assert av.last() in av and (av.cardinality() > 10**4 or av.list() == list(av.tuple()))
    members = oracles.members(av.basis(), 6)
    assert sorted(map(tuple, av.graded_component(6))) == members
    assert list(map(tuple, av.simples(6))) == list(filter(oracles.is_simple, members))
    with may_refuse("needs a size"):
        assert av.simple_counts(8) == (av.simple_counts() + [0] * 9)[:9]


def descriptions(av, counts):
    with may_refuse("needs finitely many"):
        if len(list(islice(av.simples(), 100))) < 100 and av.has_finitely_many_simples():
            assert "C" in av.specification().rules() and "C: " in av.specification().describe()
    with may_refuse("regular in no direction"):
        if av.is_insertion_encodable() and sum(map(len, av.basis())) < 14:
            automaton, member = av.insertion_automaton(), av.random_element(5)
            assert automaton(member.insertion_encoding(automaton.direction))


def grids(av, counts):
    with may_refuse("no grid specification"):
        specification = loads(dumps(av.grid_specification()))
        assert specification.counts(SIZE) == counts
        assert len(specification) > 15 or specification.verify()


def formulas(av, counts):
    with may_refuse(NO_PROOF, "not algebraic"):
        degree = check_minimal_polynomial(av).degrees()[1]
        assert av.counts(SIZE) == [av.generating_series()[n] for n in range(SIZE + 1)] == counts
        with may_refuse("not rational"):
            assert av.generating_function() and degree == 1
        with may_refuse("only square roots"):
            check_closed_form(av)
        with may_refuse("too large for a recurrence"):
            check_recurrence(av)
        with may_refuse("not a polynomial class"):
            polynomial, start = av.counting_polynomial()
            assert av.is_polynomial() and polynomial(start + 3) == av.counts(start + 3)[-1]
        # Sage is slow to read the terms of a ring with many variables.
        model = model_at_hand(av._known.descriptions)
        if not model or model.system().x < 300:
            equations = av.equations()
            if not isinstance(equations, dict):
                assert "χ(z)" in repr(equations)
            elif len(equations) < 100 and next(iter(equations)).parent().variable_names()[1] == "C":
                check_equations(av, 6)
        rate = av.growth_rate()
        assert av.growth_rate(prec=20).overlaps(rate.interval(RealIntervalField(60)))
        with may_refuse("is finite"):
            check_printed(av.asymptotics())
            assert (
                av.asymptotics()
                .growth_rate.interval(RealIntervalField(60))
                .overlaps(rate.interval(RealIntervalField(60)))
            )


def samples(av, counts):
    model = model_at_hand(av._known.descriptions)
    described = model and model.draws_any_size and not av.is_finite()
    for size, tolerance in [(9, 0), *[(40, 0), (320, 0), (1100, 0.3)] * bool(described)]:
        with may_refuse("no member"):
            member = av.random_element(size, tolerance=tolerance)
            assert abs(len(member) - size) <= size * tolerance
            assert sorted(member) == list(range(1, len(member) + 1))
            assert oracles.standardize(member[:: 1 + size // 60]) in av
    assert av.heat_map(4, 3) and av.plot(4)


def overviews(av, counts):
    text = " ".join(repr(av.summary(0.3)).split())
    cause = text.partition("left out")[2]
    assert "verdict" in text and (
        not cause or re.search(f"not found|found a proof|not algebraic|{LIMIT}", cause)
    )
    guess = av.conjecture(0.3)
    assert not (guess.is_proved and guess.polynomial) or guess.polynomial == av.minimal_polynomial()
    assert guess.is_proved or "conjecture" in repr(guess)
    assert all(map(eq, av.counts_within(0.02), counts))
    assert av.b_file(SIZE).split()[1::2] == list(map(str, counts))
    growth = av.growth_estimate(0.1, counts=counts)
    assert growth.is_proved or 1 <= growth.lower_bound <= growth.upper_bound


def refinements(av, counts):
    rng, members = random.Random(str(av)), oracles.members(av.basis(), 6)
    name, subset = rng.choice(list(oracles.STATISTICS)), rng.choice(list(oracles.SUBSETS))
    refined, chosen = av.by(name), av.only(subset)
    assert as_dict(refined.distribution(6)) == oracles.distribution(members, [name])
    assert sorted(map(tuple, chosen.graded_component(6))) == oracles.only(members, [subset])
    assert as_dict(chosen.by(name).distribution(6)) == oracles.distribution(
        oracles.only(members, [subset]), [name]
    )
    assert refined.distribution(SIZE)(1) == counts[SIZE] and loads(dumps(refined)) == refined
    with may_refuse(NO_PROOF, "is finite", "no member"):
        check_minimal_polynomial(chosen)
        assert chosen.asymptotics() and chosen.random_element(40) in chosen
    with may_refuse(NO_PROOF, "is finite"):
        assert refined.mean_asymptotics().exponent <= 1
        check_polynomial(refined, 14)


def occurrences(av, counts):
    rng, members = random.Random(str(av)), oracles.members(av.basis(), 6)
    perm, shaded = random_mesh(rng, 3)
    pattern = patterns.Mesh([value + 1 for value in perm], shaded)
    found = {p: len(mesh_occurrences(perm, shaded, [v - 1 for v in p])) for p in members}
    for times, subset in ((0, av.avoiding(pattern)), (2, av.containing(pattern, 2))):
        wanted = [member for member in members if found[member] == times]
        assert sorted(map(tuple, subset.graded_component(6))) == wanted
    assert av.by(pattern).total(6) == sum(found.values())
    with may_refuse(NO_PROOF):
        check_minimal_polynomial(av.avoiding(pattern))
    simples = av.only("simple")
    assert simples.counts(10)[9:] == [len(av.simples(size).list()) for size in (9, 10)]
    with may_refuse(NO_PROOF, "not algebraic"):
        check_minimal_polynomial(simples)


def constructions(av, counts):
    assert av.is_wilf_equivalent(av.inverse()) and av <= av | Av(321)
    with may_refuse("infinite basis"):
        closure = av.sum_closure()
        indecomposable = [c.only("sum_indecomposable").counts(9) for c in (av, closure)]
        assert indecomposable[0] == indecomposable[1] and av <= av.skew_closure()
    with may_refuse("not shown to have"):
        closure = av.substitution_closure()
        assert closure.is_substitution_closed() and closure.simple_counts(8) == av.simple_counts(8)


CHECKS = [verdicts, symmetries, formulas, sets, descriptions, samples, overviews]
CHECKS += [refinements, occurrences, constructions, grids]


def test_the_sweep_calls_every_public_method():
    ours = (base for base in Av.__mro__ if base.__module__.startswith("sage_simplefin"))
    public = {name for base in ours for name in vars(base) if not name.startswith("_")}
    texts = (path.read_text() for path in (HERE, HERE.with_name("formula_checks.py")))
    assert public <= {name for text in texts for name in re.findall(r"av\.(\w+)\(", text)}


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(CLASSES))
def test_a_random_class(seed):
    rng = random.Random(seed)
    sizes = [4, *rng.choices((4, 5, 5, 6), k=rng.randint(1, 6))]
    basis = [oracles.random_perm(rng, size) for size in sizes]
    basis += rng.choice([[], [], [], [(2, 4, 1, 3)], [(2, 4, 1, 3), (3, 1, 4, 2)]])
    av = Av(basis)
    counts = complete(cheapest_sweep(zero_based(av.basis()), SIZE, False)).counts
    limits.seconds, limits.search = 2, 150_000
    set_random_seed(seed)
    with skipped_if_stopped():
        for check in CHECKS:
            with may_refuse():
                check(av, counts)


def random_separable(rng, size, signs):
    if size == 1:
        return (1,)
    cut = rng.randint(1, size - 1)
    if signs == "231" and rng.random() < 0.5:
        return skew_sum((1,), random_separable(rng, size - 1, signs))
    join = direct_sum if signs == "231" or rng.random() < 0.5 else skew_sum
    return join(random_separable(rng, cut, signs), random_separable(rng, size - cut, signs))


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(CLASSES // 3))
def test_long_patterns_in_a_thread(seed):
    """Their equations have high degrees. A call of PARI would end the process."""
    rng = random.Random(seed)
    short = rng.choice(["231", "231", "2413, 3142, 2143, 3412"])
    long = [random_separable(rng, rng.randint(9, 12), short) for _ in range(rng.randint(1, 3))]
    av = Av([*Av(short).basis(), *long])
    counts = complete(cheapest_sweep(zero_based(av.basis()), 9, False)).counts
    limits.seconds = 3

    def ask():
        with may_refuse("too large for a recurrence", "is finite"):
            assert av.counts(30)[:10] == counts
            found, field = av.asymptotics(), RealIntervalField(60)
            assert av.growth_rate(prec=40).overlaps(found.growth_rate.interval(field))
            check_printed(found)
            assert av.summary(1) and av.recurrence()

    with skipped_if_stopped(), ThreadPoolExecutor(1) as pool:
        pool.submit(ask).result()
