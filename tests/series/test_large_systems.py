"""Systems whose series lie in fields of high degree."""

import oracles
from cases import model_by

from sage_simplefin._questions.table import GRID
from sage_simplefin._series.counting import Counts
from sage_simplefin._series.grammars.rules import POINT, Rule
from sage_simplefin._series.grammars.system import System
from sage_simplefin._series.solving import fitting
from sage_simplefin._series.solving.algebra import Workings, solve


def spied(monkeypatch, owner, name):
    """Return a list that gets the results of a method."""
    method, results = getattr(owner, name), []

    def spy(*arguments):
        results.append(method(*arguments))
        return results[-1]

    monkeypatch.setattr(owner, name, spy)
    return results


def test_a_short_generator_and_one_divisor(monkeypatch):
    """The first unknown of the tangled component has an equation of degree 125 in x."""
    shared = spied(monkeypatch, fitting.Fitter, "_find_over")
    basis = [oracles.perm("3421"), oracles.perm("25134")]
    solution = solve(model_by(GRID, "3421, 25134").series, 1)
    assert solution.fits([len(oracles.members(basis, size)) for size in range(8)])
    relation = Workings.of(solution).tower.extensions[-1].polynomial()
    assert solution.degree == 10 and relation.degree_in_x() <= 20
    assert sum(shared) > 5


def test_a_component_is_fitted_without_the_generators_that_its_inputs_lack(monkeypatch):
    bases = spied(monkeypatch, fitting.Fitter, "_monomials")
    monkeypatch.setattr("sage_simplefin._series.solving.algebra._MOST_ELIMINATED", 0)
    # The product of the binary and the ternary trees.
    rules = (Rule((), (1, 2)),), (POINT, Rule((), (1, 1))), (POINT, Rule((), (2, 2, 2)))
    counts = Counts(System(rules))
    solution = solve(counts, 0)
    assert solution.degree == 6 and solution.fits(counts.series(0, 80))
    assert max(map(len, bases)) <= 3
