"""The proof by a recurrence in several counters."""

from functools import cache
from itertools import product

import pytest
from cases import BEYOND, leave_out_the_grids, load, name_of, some
from formula_checks import (
    check_asymptotics,
    check_closed_form,
    check_counter_equations,
    check_growth_rate,
    check_minimal_polynomial,
    check_recurrence,
    polynomial_of,
    x,
    y,
)
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads

from sage_simplefin import Av, NoRoute, TooLarge
from sage_simplefin._questions.choice import series_at_hand
from sage_simplefin._routes.insertion.by_size.foresight import cheapest_sweep
from sage_simplefin._routes.insertion.counters.cores import Cores, Counted
from sage_simplefin._routes.insertion.recurring import check
from sage_simplefin._routes.insertion.recurring.extension import Extension
from sage_simplefin._routes.insertion.recurring.guessing import guess_recurrence, least_order
from sage_simplefin._routes.insertion.recurring.model import find_recurring
from sage_simplefin._routes.insertion.recurring.samples import Fingerprints, LineSums, box
from sage_simplefin._routes.insertion.recurring.solving import BoxSystem
from sage_simplefin._series.rings import INTEGRAL
from sage_simplefin._support.work.progress import run

CASES = load("two_counters.jsonl")
# The coefficients of their recurrences have equations too long to guess.
UNPROVED = [["2314", "12435"], ["3142", "3412", "34521"]]
# All would take minutes. The benchmarks ``size4`` and ``routes`` run the rest.
SAMPLE = [c for k, c in enumerate(CASES) if k % 3 == 0 or c["basis"] in UNPROVED]
X = INTEGRAL.gen()


def closed(basis, direction):
    cores = run(Cores.of(Av(basis)._patterns, direction, ""))
    run(cores.close())
    return cores


def solved(cores, lower):
    fingerprints = run(Fingerprints.of(cores, len(lower), 24))
    return BoxSystem(cores, len(lower), fingerprints).solve(lower)


@cache
def guessed(basis, direction="bottom", length=8):
    cores = closed(basis, direction)
    sums = run(LineSums.of(cores, length, 60)).sums
    lower = guess_recurrence(sums, least_order(sums))
    return cores, lower, solved(cores, lower)


@pytest.fixture(scope="module")
def smooth():
    return Av(1324, 2143)


def test_the_smooth_permutations(smooth):
    # Haiman's series, in OEIS A032351: (1 - 5x + 3x^2 + x^2 sqrt(1 - 4x)) / (1 - 6x + 8x^2 - 4x^3).
    below = 1 - 6 * x + 8 * x**2 - 4 * x**3
    square = (below * y - 1 + 5 * x - 3 * x**2) ** 2 - x**4 * (1 - 4 * x)
    assert -below * smooth.minimal_polynomial() == square
    for check_formula in (
        check_closed_form,
        check_recurrence,
        check_growth_rate,
        check_asymptotics,
    ):
        check_formula(smooth)
    assert smooth.conjecture().is_proved and "proved by" in repr(smooth.summary(99))
    # The least positive root of the denominator of Haiman's series is the radius.
    radius = 1 / float(smooth.conjecture().asymptotics().growth_rate)
    assert (
        1 - 6 * radius + 8 * radius**2 - 4 * radius**3 == pytest.approx(0, abs=1e-14)
        and radius < 0.25
    )


@pytest.mark.exhaustive
def test_members_and_statistics_beside_several_counters(smooth):
    smooth.minimal_polynomial()
    members = smooth.graded_component(25)
    assert members.cardinality() == smooth.counts(25)[-1] == smooth.by("peaks").distribution(25)(1)
    assert members.rank(members[10**12]) == 10**12 and smooth.random_element(40) in smooth
    with pytest.raises(NoRoute, match=r"distribution\(\) needs none"):
        smooth.by("peaks").minimal_polynomial()


@pytest.mark.exhaustive
def test_large_counts_find_the_proof():
    av = Av(4231, 3412)
    assert av.counts(3000)[:81] == Av(1324, 2143).counts(80)
    assert series_at_hand(av._known.descriptions)


@pytest.mark.parametrize("basis", some(["1324, 2143", "1243, 1324", "1234, 3412", "1342, 2314"], 4))
def test_the_equations_can_be_checked_by_a_reader(basis, smooth):
    av = smooth if Av(basis) == smooth else Av(basis)
    equations = loads(dumps(av.equations("several_counters")))
    check_counter_equations(equations, Av(basis).counts(12))
    assert "χ(z) " in repr(equations) and "box" in latex(equations)


@pytest.mark.parametrize(
    "case", [pytest.param(c, marks=pytest.mark.exhaustive) for c in SAMPLE], ids=name_of
)
def test_reference_classes(case, monkeypatch):
    leave_out_the_grids(monkeypatch)
    av = Av(case["basis"])
    if case["basis"] in UNPROVED:
        with pytest.raises(NoRoute, match="seems to hold"):
            av.minimal_polynomial()
        return
    solution = run(av._known.formulas.solution(""))
    assert solution.continued(solution.first[:30] or av.counts(29), 40) == case["counts"]
    # Merged states know nothing of counters.
    assert av.counts(13) == run(cheapest_sweep(av._patterns, 13, False)).counts
    check_minimal_polynomial(av)
    conjectured = [c["polynomial"] for c in BEYOND if c["basis"] == case["basis"]]
    assert all(av.minimal_polynomial() in polynomial_of(rows) for rows in conjectured if rows)


@pytest.mark.parametrize("basis", some(["1342, 2314, 2341", "1243, 2431", "1324, 2341"], 3))
def test_symmetries_agree(basis):
    found = {
        tuple(run(find_recurring(s._known.descriptions)).proof.solution.rows)
        for s in Av(basis).symmetries()
    }
    assert len(found) == 1


@pytest.mark.parametrize("basis", ["321", "1234, 1243", "231", "1243, 2314", "1342, 3124"])
def test_it_agrees_with_the_other_routes(basis):
    series = run(find_recurring(Av(basis)._known.descriptions))
    assert series.proof.solution.polynomial() == Av(basis).minimal_polynomial()


@pytest.mark.parametrize(
    "case",
    some([("1324", "cores keep coming"), ("1234", "obey none"), ("1243, 1432", "first terms")], 3),
)
def test_refusals(case):
    basis, reason = case
    with pytest.raises(TooLarge, match=reason):
        run(find_recurring(Av(basis)._known.descriptions))


def test_the_right_values_pass():
    assert check.is_proof(*guessed("1324, 2143"))


@pytest.mark.parametrize("power", [0, 1])
def test_a_wrong_recurrence_is_rejected(power):
    cores, lower, values = guessed("1324, 2143")
    wrong = [c + c.tower.element(X**70 * (k == power)) for k, c in enumerate(lower)]
    assert not check.is_proof(cores, wrong, values)
    # Even if the box is solved anew, so that its own equations hold.
    assert not check.is_proof(cores, wrong, solved(cores, wrong))


def test_every_wrong_value_is_rejected():
    cores, lower, values = guessed("1324, 2143")
    error = lower[0].tower.element(X**70)
    for state, value in values.items():
        assert not check.is_proof(cores, lower, {**values, state: value + error})
    # Only the equation of the end fixes the scale.
    assert not check.is_proof(cores, lower, {state: v * 2 for state, v in values.items()})


def test_the_other_branch_is_rejected():
    """The conjugate values satisfy every equation, but their recurrence has a pole at 0."""
    cores, lower, values = guessed("1324, 2143")
    tower = lower[0].tower

    def conjugate(element):
        even, *odd = element.numerator.coefficients(1) or [element.numerator]
        numerator = even.from_coefficients([even, *(-part for part in odd)], 1)
        return tower.element(numerator, element.denominator)

    other = list(map(conjugate, lower)), {state: conjugate(v) for state, v in values.items()}
    assert not check.is_proof(cores, *other)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(check, "are_power_series", lambda *_: True)
        assert check.is_proof(cores, *other)


@pytest.mark.exhaustive
def test_a_recurrence_that_holds_only_on_the_lines_sampled_is_rejected():
    assert not check.is_proof(*guessed("2143, 3412", length=14))


@pytest.mark.parametrize("basis", ["1324, 2143", "1234", "1243, 1324"])
def test_the_error_obeys_the_recurrence_that_the_bound_assumes(basis):
    """With any values in the box, the last ``bound - stretch`` errors give the next."""
    cores, prime, chi = closed(basis, "bottom"), 2**61 - 1, 3 - 7 * X + X**2
    values = {state: pow(5, 1000 * k + 1, prime) for k, state in enumerate(box(cores, 2))}
    g = Extension(values, 2, lambda earlier: (7 * earlier[1] - 3 * earlier[0]) % prime)

    def error(state):
        targets = (move.target for _, move in cores.moves(state))
        return g[state] - sum(11 ** (1 + to.slots - state.slots) * g[to] for to in targets)

    checked = set(check.checked_states(cores, 2))
    for core in cores.cores:
        bounds = [check.bound(core, run, 2) for run in range(len(core.runs))]
        assert checked >= {Counted(core, c) for c in product(*map(range, bounds))}
        for run_, bound in enumerate(bounds):
            law = (chi ** ((bound - core.stretches[run_]) // 2)).list()
            for other, more in product((0, 7), range(3)):
                start = Counted(core, (other,) * len(bounds))
                first = bound + 1 - len(law) + more - other
                errors = [error(start.changed(run_, first + k)) for k in range(len(law))]
                assert not sum(int(c) * e for c, e in zip(law, errors)) % prime
