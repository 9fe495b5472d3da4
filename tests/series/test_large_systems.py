"""Systems whose series lie in fields of high degree."""

import oracles
from cases import model_by

from sage_simplefin._questions.table import GRID
from sage_simplefin._series.solving.algebra import Workings, solve


def test_the_generator_is_a_type_with_a_short_equation():
    """The first unknown of the tangled component has one of degree 125 in x."""
    basis = [oracles.perm("3421"), oracles.perm("25134")]
    solution = solve(model_by(GRID, "3421, 25134").series, 1)
    assert solution.fits([len(oracles.members(basis, size)) for size in range(8)])
    relation = Workings.of(solution).tower.extensions[-1].polynomial()
    assert solution.degree == 10 and relation.degree_in_x() <= 20
