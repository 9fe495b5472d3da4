"""The rule by which a route is chosen, and the routes that a user names."""

from functools import partial

import oracles
import pytest
from refined_checks import through
from sage.misc.randstate import set_random_seed

from sage_simplefin import Av, NoRoute, TooLarge, limits
from sage_simplefin._questions import equivalents, table
from sage_simplefin._questions.choice import chosen_series, route_of, series_at_hand
from sage_simplefin._routes.route import Route
from sage_simplefin._series.grammars.rules import POINT, Rule
from sage_simplefin._series.models import RuleSeries
from sage_simplefin._support.work.progress import run
from sage_simplefin._support.work.scheduler import Step, complete
from sage_simplefin._support.work.turns import HEAD_START, in_turn

ALGORITHMS = [route.algorithm for route in table.ROUTES]


def taking(work, result, log=None):
    def task(*_):
        for _ in range(work // 10_000):
            yield Step("", 10_000)
            if log is not None:
                log.append(result)
        if isinstance(result, Exception):
            raise result
        return result

    return task


def test_methods_start_in_order_and_then_take_equal_turns():
    log = []
    slow, quick = taking(10 * HEAD_START, "a", log), taking(HEAD_START, "b", log)
    assert complete(in_turn(slow, quick)) == "b"
    alone = HEAD_START // 10_000
    assert set(log[: alone - 1]) == {"a"} and abs(log.count("a") - 2 * alone) <= 1
    assert complete(in_turn(taking(HEAD_START - 10_000, "a"), taking(0, "b"))) == "a"
    assert complete(in_turn(taking(0, TooLarge("no")), taking(9 * HEAD_START, "b"))) == "b"


def test_searches_wait_for_what_is_promised(monkeypatch):
    found = [RuleSeries(((),)), RuleSeries(((),))]
    search = Route("search", "the search", RuleSeries, taking(0, found[0]))
    for outcome, winner in ((found[1], found[1]), (TooLarge("no"), found[0])):
        build = taking(10 * HEAD_START, outcome)
        promised = Route("sure", "the sure", RuleSeries, build, is_promised=lambda _: True)
        monkeypatch.setattr(table, "ROUTES", [search, promised])
        assert run(chosen_series(Av(231)._known.descriptions)) is winner


@pytest.mark.parametrize(
    "basis, algorithms",
    [
        ("132, 4321", ["automaton", "specification", "grids"]),
        ("231", ["specification", "inflation", "one_counter", "grids", "several_counters"]),
    ],
)
def test_each_route_can_be_named(basis, algorithms):
    patterns = list(map(oracles.perm, basis.split(", ")))
    counts = [len(oracles.members(patterns, size)) for size in range(8)]
    for algorithm in ALGORITHMS:
        av = Av(basis)
        if algorithm not in [*algorithms, "reversed_rules"]:
            with pytest.raises(NoRoute, match="regular|monotone"):
                av.minimal_polynomial(algorithm)
            continue
        polynomial, descriptions = av.minimal_polynomial(algorithm), av._known.descriptions
        x = polynomial.parent().gen(0)
        rest = polynomial(x, sum(count * x**size for size, count in enumerate(counts)))
        assert min(power for power, _ in rest.exponents()) >= len(counts)
        assert route_of(descriptions, series_at_hand(descriptions)).algorithm == algorithm


def test_equations_are_those_of_the_proof_in_hand_unless_a_route_is_named():
    av = Av(1324, 2143)
    assert av.equations("grids") == av.equations() == av.grid_specification().equations()
    assert not table.RECURRING.model(av._known.descriptions).spent
    assert type(av.equations(algorithm="several_counters")).__name__ == "CounterEquations"


def test_a_route_that_is_named_is_the_only_one_tried():
    with pytest.raises(NoRoute, match="the specification: the simples are infinitely many"):
        Av(321).equations("specification")
    for wrong in ("grid", 1, ["grids"], ""):
        with pytest.raises(ValueError, match="the algorithm is one of 'automaton'"):
            Av(321).minimal_polynomial(wrong)
    subset, refined = Av(231).only("up_down"), Av(231).by("peaks")
    for each in (subset, refined):
        assert each.minimal_polynomial("one_counter") == each.minimal_polynomial("specification")
        with pytest.raises(NoRoute, match="it follows no statistic"):
            each.minimal_polynomial("grids")
    with pytest.raises(NoRoute, match="does not follow involutions"):
        Av(231).only("involutions").equations("inflation")


def endless(*_):
    while True:
        yield Step("", 10_000)


@pytest.mark.parametrize(
    "algebra", [taking(0, TooLarge("too heavy")), taking(0, OverflowError("too high")), endless]
)
@pytest.mark.parametrize("first, asked", [("one_counter", None), ("grids", "grids")])
def test_another_route_takes_over_if_the_algebra_of_the_first_fails(algebra, first, asked):
    av = Av(321)
    av.equations(first)
    series_at_hand(av._known.descriptions).solve = algebra
    assert av.minimal_polynomial(asked) == through(table.SPECIFICATION, "231").minimal_polynomial()
    assert not asked or not table.COUNTER.model(av._known.descriptions).spent


def toy_routes(monkeypatch, *builds):
    routes = [Route(f"toy{k}", f"toy {k}", RuleSeries, build) for k, build in enumerate(builds)]
    monkeypatch.setattr(table, "ROUTES", routes)


def catalan(solvable):
    """The nonempty binary trees."""
    left, right, both = Rule((1,), (0,), True), Rule((2,), (0,), True), Rule((3,), (0, 0), True)
    found = RuleSeries(((POINT, left, right, both),))
    if not solvable:
        found.solve = taking(0, TooLarge("too heavy"))
    return taking(0, found)()


def test_the_equivalent_class_takes_over_if_the_algebra_fails(monkeypatch):
    av, expected = Av(321), Av(231).minimal_polynomial()
    own = av._known.descriptions
    toy_routes(monkeypatch, lambda descriptions: catalan(descriptions is not own))
    monkeypatch.setattr(equivalents, "least_image", lambda basis: None)
    assert av.minimal_polynomial() == expected


def test_a_borrowed_proof_has_the_rivals_of_its_lender(monkeypatch):
    av, expected = Av(321), Av(231).minimal_polynomial()

    def only_for_the_lender(solvable, descriptions):
        if descriptions is av._known.descriptions:
            raise TooLarge("none found")
        return catalan(solvable)

    toy_routes(monkeypatch, *(partial(only_for_the_lender, each) for each in (False, True)))
    monkeypatch.setattr(equivalents, "least_image", lambda basis: None)
    assert av.minimal_polynomial() == expected


def test_searches_take_over_from_one_another_when_what_is_promised_has_failed(monkeypatch):
    expected = Av(231).minimal_polynomial()
    toy_routes(monkeypatch, lambda _: catalan(False), lambda _: catalan(True))
    build = taking(0, TooLarge("no"))
    table.ROUTES.append(Route("sure", "the sure", RuleSeries, build, is_promised=lambda _: True))
    assert Av(321).minimal_polynomial() == expected


def test_for_counts_the_grid_search_does_not_wait_for_the_counter():
    av, patterns = Av(4231, 42513), [oracles.perm("4231"), oracles.perm("42513")]
    assert av.counts(40)[:8] == [len(oracles.members(patterns, size)) for size in range(8)]
    descriptions = av._known.descriptions
    assert route_of(descriptions, series_at_hand(descriptions)) is table.GRID
    assert table.COUNTER.model(descriptions).spent < HEAD_START


def test_a_seed_draws_one_member_whatever_is_in_hand():
    drawn = set()
    for algorithm in (None, "grids", "several_counters", "one_counter"):
        av = Av(1234, 1243, 1324, 1342)
        if algorithm:
            av.equations(algorithm)
        set_random_seed(1)
        drawn.add(av.random_element(70))
    assert len(drawn) == 1


def test_a_lack_of_memory_is_no_verdict_on_the_class(monkeypatch):
    outcomes = [RuleSeries(((),)), MemoryError()]
    route = Route("toy", "the toy", RuleSeries, lambda _: taking(0, outcomes.pop())())
    monkeypatch.setattr(table, "ROUTES", [route])
    av = Av(1324)
    with pytest.raises(TooLarge, match="memory") as refusal:
        av.equations()
    assert not isinstance(refusal.value, NoRoute) and limits.megabytes > 1000
    assert len(av.equations()) == 1
