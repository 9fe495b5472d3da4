"""What reversed rules give a class: formulas, counts, and a proof to show and to save."""

import json
import pickle

import oracles
import pytest
from cases import BEYOND, DATA, REVERSED, model_by, name_of, zero_based
from formula_checks import check_formulas, polynomial_of, x, y
from sage.misc.latex import latex
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_simplefin import Av, NoRoute, limits
from sage_simplefin._face.grids.specification import GridSpecification
from sage_simplefin._questions import table
from sage_simplefin._routes.grids import board, plain
from sage_simplefin._routes.grids.kernel.check import is_proof
from sage_simplefin._routes.grids.kernel.solving import propose
from sage_simplefin._routes.grids.reversed import series as reversed_series
from sage_simplefin._routes.grids.reversed.counts import ReversedCounts
from sage_simplefin._routes.grids.reversed.search import Search
from sage_simplefin._support.work.scheduler import complete

compiled = pytest.mark.skipif(not board.is_compiled(), reason="nothing was compiled")
STORED = (DATA / "stored" / "reversed_rules.json").read_text()
GUESSED = {name_of(case): case["polynomial"] for case in BEYOND if case["polynomial"]}
SCHROEDER = y**2 + (x - 3) * y + 2
QUICK = (["1342", "1423"], ["45123", "45213", "54123", "54213"])


@compiled
@pytest.mark.parametrize(
    "case",
    [pytest.param(c, marks=[pytest.mark.exhaustive] * (c["basis"] not in QUICK)) for c in REVERSED],
    ids=name_of,
)
def test_the_polynomials_are_the_published_and_the_guessed_ones(case):
    polynomial = Av(case["basis"]).minimal_polynomial(algorithm="reversed_rules")
    series = sum(count * x**size for size, count in enumerate(case["counts"]))
    assert min(i for i, _ in polynomial(x, series).exponents()) >= len(case["counts"])
    if "equation" in case:
        published = eval(case["equation"], {"x": x, "F": y}).numerator()
        published = polynomial.parent()(published)
        assert polynomial.divides(published) and polynomial.degrees()[1] == published.degrees()[1]
    if "gf" in case:
        t = PowerSeriesRing(QQ, "t", default_prec=100).gen()
        text = case["gf"].replace("(1-8*x)**(3/2)", "sqrt(1-8*x)**3")
        published = eval(text, {"x": t, "sqrt": lambda square: square.sqrt()})
        assert polynomial(t, published).valuation() > 90
    if name_of(case) in GUESSED:
        assert polynomial in polynomial_of(GUESSED[name_of(case)])


@compiled
@pytest.mark.exhaustive
def test_every_formula_and_the_members():
    av = Av(1342)
    check_formulas(av)
    assert av.random_element(12) in av and av.graded_component(7).unrank(100) in av


@compiled
@pytest.mark.exhaustive
def test_a_grammar_is_preferred():
    assert not Av(1342, 1432).grid_specification().has_reversed_rules()
    av = Av(1342, 1423)
    assert av.grid_specification().has_reversed_rules()
    assert av.minimal_polynomial(algorithm="grids") == SCHROEDER


def test_a_refusal_names_both_searches(monkeypatch):
    monkeypatch.setattr(limits, "search", 1_000)
    with pytest.raises(NoRoute, match=r"(?s)specification: .*reversed rules"):
        Av(1324).grid_specification()


@pytest.mark.parametrize("basis", ["12, 21", "123, 321", "12", "132, 321", "231"])
def test_small_classes(basis):
    av, series = Av(basis), model_by(table.REVERSED, basis)
    assert series.is_finite() == av.is_finite()
    assert Av(basis).minimal_polynomial(algorithm="reversed_rules") == av.minimal_polynomial()


@pytest.mark.parametrize("basis", [[[1]], [[]]])
def test_a_class_with_no_point_is_refused(basis):
    with pytest.raises(NoRoute, match="no point to place"):
        Av(basis).equations(algorithm="reversed_rules")


def test_nothing_comes_from_rules_that_the_checker_rejects(monkeypatch):
    def run(self, work, failure):
        yield from ()
        proof = plain.from_record(json.loads(STORED))[1]
        return proof._replace(
            types=(plain.Loose(plain.one_cell([(0, 3, 1, 2)]), ()), *proof[0][1:])
        )

    monkeypatch.setattr(Search, "run", run)
    with pytest.raises(ArithmeticError, match="fails its check"):
        Av(1423).minimal_polynomial(algorithm="reversed_rules")


def test_a_wrong_value_at_one_is_no_proof():
    counts = ReversedCounts(plain.from_record(json.loads(STORED))[1])
    system, field, types, at_one = propose(counts, 40)
    assert is_proof(system, field, types, at_one)
    # The equations still hold, so only the test of values can notice.
    value, marked = next(iter(system.at_one.items()))
    other = next(n for n in system.marked & set(system.types) if types[n] - types[marked])
    system.at_one = {**system.at_one, value: other}
    assert not is_proof(system, field, types, at_one)


def test_a_saved_class_needs_no_search(monkeypatch):
    av = Av(1342, 1423)
    av.equations(algorithm="reversed_rules")
    saved = pickle.dumps(av)
    monkeypatch.setattr(reversed_series, "Search", None)
    assert pickle.loads(saved).minimal_polynomial() == SCHROEDER


def test_a_saved_proof_is_of_its_class_and_its_kind():
    kind, basis = table.REVERSED.kind, zero_based([(1, 3, 4, 2)])
    assert complete(kind.checked(STORED, basis)).to_save() == STORED.strip()
    with pytest.raises(ValueError, match="type 0 is not the class"):
        complete(kind.checked(STORED, zero_based([(1, 4, 2, 3)])))
    with pytest.raises(ValueError, match="it has reversed rules"):
        complete(table.GRID.kind.checked(STORED, basis))
    grammar = Av(132).grid_specification().to_json()
    with pytest.raises(ValueError, match="it has no reversed rules"):
        complete(kind.checked(grammar, zero_based([(1, 3, 2)])))


def test_the_proof_is_shown_and_stored():
    specification = pickle.loads(pickle.dumps(GridSpecification._from_data(STORED)))
    assert specification.to_json() == STORED.strip() and specification.has_reversed_rules()
    text, typeset = str(specification), latex(specification)
    assert "T6 = C T2^2 + x C T8, by the highest point of b; solved for C T8" in text
    assert "T4 = (y T3 - T3(1))/(y - 1)" in text and "T8 = (C T8)/C" in text
    assert (
        text.count(", by ") == 10
        and "solved for $C T_{8}$" in typeset
        and "may be empty" in typeset
    )
    assert "P1: the product C T8" in specification.equations().describe()
    assert specification.counts(6) == [len(oracles.members([(1, 3, 4, 2)], n)) for n in range(7)]


@pytest.mark.parametrize("basis", ["1342, 1423", pytest.param("1342", marks=compiled)])
def test_the_equations_that_are_shown_are_true(basis):
    proof, base, terms = model_by(table.REVERSED, basis).proof, 2**80, 8
    solver = plain.Solver(proof, base)
    list(solver.run(terms + 5))
    ring = PowerSeriesRing(QQ, "t")
    names = {(n,): f"T{n}" if n else "C" for n in range(len(proof.types))}
    products = sorted(rule.gives for rule in proof.rules if len(rule.gives) > 1)
    names.update({unknown: f"P{k}" for k, unknown in enumerate(products, 1)})
    values = {"x": ring.gen(), "y": ring(base)}
    for unknown, name in names.items():
        at_base, at_one = solver.at_base[unknown][:terms], solver.at_one[unknown][:terms]
        values[name], values[f"{name}_1"] = ring(at_base, terms), ring(at_one, terms)
        slopes = [(a - b) // (base - 1) % (base - 1) for a, b in zip(at_base, at_one)]
        values[f"d{name}_1"] = ring(slopes, terms)
    equations = GridSpecification([], proof).equations()
    assert len(equations) == len(names)
    for unknown, side in equations.items():
        at = [values[name] for name in unknown.parent().variable_names()]
        side = unknown.parent().fraction_field()(side)
        assert not (unknown * side.denominator() - side.numerator())(*at)
