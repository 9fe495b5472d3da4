"""A route is one row of the table, and a polynomial is compared with the counts in hand."""

import pytest
from refined_checks import as_dict, brute, through

from sage_simplefin import Av, NoRoute, limits
from sage_simplefin._questions import table
from sage_simplefin._questions.table import ROUTES
from sage_simplefin._routes.route import Route
from sage_simplefin._series.grammars.grammar import Grammar
from sage_simplefin._series.grammars.rules import POINT, Rule
from sage_simplefin._series.models import GrammarModel, RuleSeries
from sage_simplefin._series.solution import Solution
from sage_simplefin._support.work.limits import TooLarge
from sage_simplefin._support.work.scheduler import Budget, Step, complete

CATALAN = ((POINT, Rule((1,), (0,), True), Rule((2,), (0,), True), Rule((3,), (0, 0), True)),)


class AroundTheMaximum(Grammar):
    """Av(231). The label says on which sides of the maximum there are points."""

    def derive(self, whole, expand, small=0, ready=None):
        (label,), parts = expand(*whole)
        sides = [self.derive(part, expand) for part in parts]
        left, right = sides[0] if label & 1 else (), sides[-1] if label & 2 else ()
        return (*left, whole[1] - 1, *(len(left) + value for value in right))

    def permutation(self, text):
        return text

    def parse(self, perm, parser):
        top = perm.index(max(perm))
        left, right = perm[:top], perm[top + 1 :]
        sides = [self.parse(side, parser) for side in (left, right) if side] + [None, None]
        return parser.join((bool(left) + 2 * bool(right),), *sides[:2], point=True)


def toy(kind, found):
    def build(descriptions):
        yield Step("the toy", 1)
        return found

    def obstacle(descriptions):
        return None if descriptions.patterns == ((1, 2, 0),) else "it knows one class"

    return Route("toy", "the toy", kind, build, obstacle, lambda descriptions: True)


def test_a_row_gives_a_class_all_that_a_model_can(monkeypatch):
    model = GrammarModel(AroundTheMaximum(CATALAN))
    monkeypatch.setattr(table, "ROUTES", [toy(GrammarModel, model), *ROUTES])
    av = Av(231)
    assert str(av.minimal_polynomial()) == "x*y^2 - y + 1" and len(av.equations()) == 1
    assert "proved by            the toy" in repr(av.summary(60))
    members = av.graded_component(70)
    assert members.rank(members[10**30]) == 10**30
    assert list(members[0]) == list(range(1, 71)) and av.random_element(400) in av
    assert 1600 <= len(av.random_element(2000, tolerance=0.2)) <= 2400
    # It follows no question, so the other routes do.
    assert as_dict(av.by("descents").distribution(6)) == brute("231", 6, ["descents"])
    assert av.by("peaks").minimal_polynomial() and av.only("even").minimal_polynomial()
    limits.search = 1000
    with pytest.raises(NoRoute, match="- the toy: it knows one class"):
        Av(1324).minimal_polynomial()


def test_a_row_may_give_only_a_series(monkeypatch):
    monkeypatch.setattr(table, "ROUTES", [toy(RuleSeries, RuleSeries(CATALAN))])
    av = Av(231)
    assert av.growth_rate() == 4 and av.counts(200)[-1] == Av(132).counts(200)[-1]
    assert av.random_element(9) in av
    with pytest.raises(TooLarge, match="the toy: it follows no statistic"):
        av.by("descents").minimal_polynomial()


def test_a_polynomial_is_compared_with_the_counts_that_are_held(monkeypatch):
    fewer = (CATALAN[0][:3],)
    av = Av(231)
    av.counts(5)
    monkeypatch.setattr(table, "ROUTES", [toy(RuleSeries, RuleSeries(fewer))])
    for ask in (av.minimal_polynomial, av.growth_rate, av.minimal_polynomial):
        with pytest.raises(ArithmeticError, match="counts to size 5; please report"):
            ask()


@pytest.mark.parametrize(
    "ask",
    [
        lambda: through(table.AUTOMATON, "123, 3142"),
        lambda: through(table.SPECIFICATION, "2413, 3142"),
        lambda: through(table.INFLATION, "1342, 2413"),
        lambda: through(table.COUNTER, "321"),
        lambda: through(table.RECURRING, "1324, 2143"),
        lambda: through(table.GRID, "1342, 1432"),
        lambda: through(table.GRID, "2143, 3412"),
        lambda: Av(2413, 3142).only("even"),
        lambda: Av(321).only("up_down"),
    ],
)
def test_a_false_polynomial_is_caught_on_every_route(ask, monkeypatch):
    def spoilt(cls, rows, workings=b"", first=()):
        lowest = [*rows[0], *[0] * 10]
        lowest[9] += 1
        return tuple.__new__(cls, ([tuple(lowest), *rows[1:]], workings, first))

    monkeypatch.setattr(Solution, "__new__", spoilt)
    with pytest.raises(ArithmeticError, match="please report this"):
        ask().minimal_polynomial()


def test_a_finite_subset_is_seen_to_have_no_large_member():
    # A search size by size would meet this limit.
    limits.seconds = 20
    subset = Av(321).only("up_down", "down_up")
    for size in (5000, 10**9):
        with pytest.raises(ValueError, match="has no member of size"):
            subset.random_element(size, tolerance=0.5)
    assert len(subset.random_element(10**9, tolerance=1)) == 1
    assert len(Av(123, 321).only("even").random_element(10**9, tolerance=1)) == 4
    assert len(Av(123, 321).random_element(10**9, tolerance=1)) == 4
    assert len(Av(21).only("up_down").random_element(900, tolerance=1)) == 2


def test_a_budget_is_shared_by_its_tasks_and_heeds_their_outlook():
    def steps(count, outlook=1):
        for _ in range(count):
            yield Step("", 10, outlook)

    budget = Budget(100, "too long")
    complete(budget.spend_on(steps(10, outlook=50)))
    with pytest.raises(TooLarge, match="too long"):
        complete(budget.spend_on(steps(1)))
    complete(Budget(100, foresight=0.3).spend_on(steps(3, outlook=50)))
    with pytest.raises(TooLarge, match="none found"):
        complete(Budget(100, foresight=0.3).spend_on(steps(4, outlook=3)))
