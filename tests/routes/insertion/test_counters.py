import random
from collections import Counter
from contextlib import suppress
from functools import cache

import oracles
import pytest
from cases import BEYOND, COUNTERS, is_unpromised, model_by, name_of, random_bases, some, zero_based
from formula_checks import check_equations, check_formulas, polynomial_of
from ranking_checks import check_large_members, check_members

from sage_simplefin import Av, limits
from sage_simplefin._questions.table import COUNTER, SPECIFICATION
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._routes.insertion.by_size.sweep import sweep
from sage_simplefin._routes.insertion.by_size.tally import Tally, tally, try_directions
from sage_simplefin._routes.insertion.counters.cores import Cores
from sage_simplefin._routes.insertion.counters.grammar import CounterGrammar
from sage_simplefin._routes.insertion.counters.one_counter import (
    _at_level,
    counter_from,
    find_counter,
)
from sage_simplefin._routes.insertion.ranks import tally_ranking
from sage_simplefin._routes.insertion.words import DIRECTIONS, gain_of
from sage_simplefin._series.models import GrammarModel
from sage_simplefin._support.work.limits import TooLarge
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import budgeted, complete


@pytest.mark.parametrize("case", some(COUNTERS, 16), ids=name_of)
def test_reference_cases(case):
    av = Av(case["basis"])
    model = model_by(COUNTER, av)
    assert model.series.series(0, 30)[1:] == case["counts"][1:]
    assert av.minimal_polynomial() in polynomial_of(case["polynomial"])
    assert av.counts(200)[200] == case["count_200"]


@pytest.mark.parametrize(
    "basis", some(["321", "321, 2143", "1342, 2143", "1243, 2314", "1324, 2413", "1342, 2413"], 2)
)
def test_formulas(basis):
    check_formulas(Av(basis))
    check_equations(Av(basis))


@pytest.mark.parametrize("step", some([10, 1], 2))
def test_counters_agree_with_merged_states(step):
    """At size 26 a state has up to 13 slots. Levels start at 4, and are seldom above 8."""
    bases = list(random_bases(4, 60, is_unpromised, sizes=(4, 4, 4, 5), most=5))[::step]
    with_a_counter = 0
    for basis in bases:
        patterns, av = zero_based(basis), Av(basis)
        size = 26 if len(patterns[-1]) == 4 else 17
        try:
            automaton = complete(budgeted(find_counter(patterns), 400_000))
        except TooLarge:
            size, automaton = 15, None
        expected = complete(cheapest_sweep(patterns, size, False)).counts
        direction = automaton.direction if automaton else "bottom"
        assert complete(tally(patterns, direction, size, False, 1e9)).counts == expected
        if automaton:
            with_a_counter += 1
            model = GrammarModel(complete(CounterGrammar.of(automaton)))
            assert model.series.series(0, size)[1:] == expected[1:]
            check_members(complete(model.ranking(6)), basis, 6)
            check_large_members(complete(model.ranking(80)), av, 80)
    assert with_a_counter >= len(bases) // 6


def test_a_second_run_on_the_same_cores_has_a_stage_of_its_own():
    cores = complete(Cores.of(zero_based([[3, 2, 1]]), "bottom", "counting"))
    for _ in range(2):
        steps = []
        complete(Tally(cores, 12, 1e9).run(False), steps.append)
        assert steps[-1].stage == "counting, at size 12"


def test_counters_agree_with_specifications():
    def wanted(av):
        return av.has_finitely_many_simples() and not av.is_insertion_encodable()

    limits.search, compared = 150_000, 0
    for basis in ["231", *random_bases(5, 10, wanted, sizes=(4,))]:
        with suppress(TooLarge):
            by_counter, specified = (model_by(r, basis).series for r in (COUNTER, SPECIFICATION))
            assert by_counter.series(0, 60) == specified.series(0, 60)
            compared += 1
    assert compared >= 4


def test_the_symmetries_agree():
    images = oracles.symmetric_bases([(1, 3, 4, 2), (3, 1, 2, 4), (2, 3, 4, 1)])
    assert len(images) == 8
    assert len({tuple(model_by(COUNTER, b).series.series(0, 40)) for b in images}) == 1


@pytest.mark.parametrize("basis", ["1234", "2143, 3412", "1342, 25314", "1324"])
def test_a_core_with_its_counters_is_the_state(basis):
    """Follow members twice: through whole states, and through cores."""
    av, rng = Av(basis), random.Random(1)
    cores = complete(Cores.of(av._patterns, "bottom", ""))
    for _ in range(12):
        counted, slots, state = cores.start, 1, bytes(1)
        # Any live letter will do, and those that add a slot come first.
        while slots and slots < 9:
            complete(cores.prepare(counted))
            whole = dict(complete(cores.states.successors(slots, state)))
            moves = {move.letter: move.target for _, move in cores.moves(counted)}
            assert whole.keys() <= moves.keys()
            letter = rng.choices(list(whole), [5 ** gain_of(a) for a in whole])[0]
            counted, slots, state = moves[letter], slots + gain_of(letter), whole[letter]
            assert cores._count(slots, state)[0] == counted


def test_the_automaton_of_av_321():
    """The manual describes it."""
    automaton = complete(counter_from(zero_based([(3, 2, 1)]), "bottom"))
    assert (automaton.level, len(automaton.moves), len(automaton.phases)) == (4, 9, 2)


@pytest.mark.parametrize("basis", ["1243, 2143", "1342, 3142"])
def test_a_wall_in_a_longer_run_does_not_make_a_phase(basis):
    """Cores remember their walls, but the moves of a shorter run may differ."""
    patterns = Av(basis)._patterns
    automaton = complete(find_counter(patterns))
    cores = complete(Cores.of(patterns, automaton.direction, ""))
    assert complete(_at_level(cores, automaton.level + 2))
    assert complete(_at_level(cores, automaton.level - 1)) is None


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("basis", ["1234", "1324, 2143", "2143, 3412", "2413"])
def test_tallies_in_every_direction(basis, direction):
    av, size = Av(basis), 13
    expected = complete(sweep(av._patterns, "bottom", size, False)).counts
    assert complete(tally(av._patterns, direction, size, False, 1e9)).counts == expected
    ranking = tally_ranking(complete(tally(av._patterns, direction, 6, True, 1e9)))
    check_members(ranking, av.basis(), 6)


@pytest.mark.parametrize("basis", ["1234", "2143, 3412"])
def test_large_members_from_several_counters(basis):
    av = Av(basis)
    ranking = tally_ranking(complete(tally(av._patterns, "bottom", 50, True, 1e9)))
    check_large_members(ranking, av, 50)


@pytest.mark.parametrize("case", some(BEYOND, 31), ids=name_of)
def test_classes_beyond_one_counter(case):
    av = Av(case["basis"])
    counts = case["counts"][: None if case["counters"] else 19]
    run(av._known.prepare_long_counts())
    assert av.counts(len(counts) - 1) == counts


def test_the_budget_of_the_search_can_be_raised():
    av = Av(3421, 4312, 4321)
    limits.search = 1000
    with pytest.raises(ValueError, match="(?s)conjecture.*limits.search is 1,000.*may exist"):
        av.minimal_polynomial()
    limits.search = 10**6
    assert av.minimal_polynomial().degrees() == (3, 2)


@pytest.mark.parametrize("basis", ["1234, 1324", "1243, 1432", "1324, 1432", "1234"])
def test_segments_and_bundles_add_up_as_the_moves_do(basis, monkeypatch):
    """At this size, three runs are past their greatest stretch."""
    monkeypatch.setattr("sage_simplefin._routes.insertion.costs.STATES_OF_A_BAND", 100)
    monkeypatch.setattr("sage_simplefin._routes.insertion.costs.threads_for_bands", lambda *_: 2)
    size, patterns = 48, Av(basis)._patterns
    direction = complete(try_directions(patterns, 27, 1e7)).direction
    found = complete(tally(patterns, direction, size, False, 1e9))

    @cache
    def moves(state):
        complete(found.cores.prepare(state))
        return [move.target for _, move in found.cores.moves(state)]

    layer, counts = Counter([found.cores.start]), [1]
    for remaining in range(size, 0, -1):
        following = Counter()
        for state, ways in layer.items():
            for target in moves(state) if 0 < state.slots <= remaining else ():
                following[target] += ways
        layer = following
        counts.append(layer[found.cores.end])
    assert found.counts == counts and counts[-1] > 2**64
