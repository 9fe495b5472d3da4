"""A class takes its formulas, and nothing else, from one that a theorem makes equivalent."""

from dataclasses import replace

import oracles
import pytest
from refined_checks import as_dict, brute

from sage_simplefin import Av, NoRoute
from sage_simplefin._questions import table
from sage_simplefin._routes.route import Route
from sage_simplefin._series.grammars.rules import POINT, Rule
from sage_simplefin._series.models import RuleSeries
from sage_simplefin._support.work.scheduler import Step


@pytest.mark.parametrize("pattern", ["1243", "2143", "1432", "21354", "32154"])
def test_every_symmetry_has_the_formulas_of_the_monotone_pattern(pattern):
    monotone = Av([range(1, len(pattern) + 1)])
    for image in oracles.symmetries(oracles.perm(pattern)):
        av = Av([image])
        assert av.recurrence() == monotone.recurrence()
        assert av.asymptotics() == monotone.asymptotics()
    assert av.counts(500)[:8] == [len(oracles.members([image], n)) for n in range(8)]


def test_it_says_whose_proof_it_has():
    lender = "Av(1234), which has the same counts by Backelin, West and Xin"
    summary = " ".join(repr(Av(2143).summary(60)).split())
    assert f"proved by Gessel's determinant for {lender}" in summary
    assert "not algebraic" in summary and "conjecture" not in summary
    assert lender in Av(1432).equations().describe()
    assert "same counts" not in Av(4321).equations().describe()


def test_members_statistics_and_subsets_are_its_own():
    av, basis = Av(2143), [(2, 1, 4, 3)]
    av.recurrence()
    assert all(oracles.avoids(tuple(av.random_element(15)), basis) for _ in range(5))
    assert as_dict(av.by("descents").distribution(6)) == brute("2143", 6, ["descents"])
    assert av.only("even").counts(6)[6] == len(oracles.only(oracles.members(basis, 6), ["even"]))
    with pytest.raises(NoRoute):
        av.only("even").recurrence()


def test_a_search_of_the_simplest_class_serves_when_its_own_fail(monkeypatch):
    catalan = ((POINT, Rule((1,), (0,), True), Rule((2,), (0,), True), Rule((3,), (0, 0), True)),)

    def build(descriptions):
        yield Step("", 1)
        return RuleSeries(catalan)

    def obstacle(descriptions):
        return None if descriptions.patterns == ((0, 2, 3, 1),) else "it knows one class"

    monkeypatch.setattr(table, "ROUTES", [Route("toy", "the toy", RuleSeries, build, obstacle)])
    assert "Av(1342), which has the same counts by Stankova" in Av(3142).equations().describe()
    assert Av(2413).growth_rate() == 4
    with pytest.raises(NoRoute, match="this algorithm found none"):
        Av(2413).minimal_polynomial("toy")
    with pytest.raises(NoRoute, match="an equivalent class: no theorem gives a simpler class"):
        Av(1324).minimal_polynomial()


def test_a_borrowed_grammar_gives_formulas_and_no_members(monkeypatch):
    own = Av(1243, 2143)
    polynomial, counts = own.minimal_polynomial(), own.counts(40)

    def obstacle(descriptions):
        return "it is left out" if descriptions.patterns == own._patterns else None

    monkeypatch.setattr(table, "ROUTES", [replace(table.COUNTER, obstacle=obstacle)])
    av = Av(1243, 2143)
    assert av.minimal_polynomial() == polynomial and av.counts(300)[:41] == counts
    assert repr(av.asymptotics()) == repr(own.asymptotics())
    assert "of Av(1234, 1243), which" in av.equations().describe()
    assert all(av.random_element(13) in av for _ in range(5))


def test_stankova_links_the_two_patterns_alone():
    found, chain = Av(1423).is_wilf_equivalent(Av(3142), certificate=True)
    assert found and "exchanging the pattern 1342 for 2413 (Stankova)" in repr(chain)
    assert len({tuple(each.counts(9)) for each, _ in chain}) == 1
    assert not Av(24135).is_wilf_equivalent(Av(13425))
    assert not Av(2413, 4321).is_wilf_equivalent(Av(1342, 4321))
