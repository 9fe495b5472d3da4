import json
from math import comb, factorial, pi, sqrt

import pytest
from cases import (
    BEYOND,
    COUNTERS,
    MANY_SIMPLES,
    NAMED,
    ORDINARY,
    leave_out_the_grids,
    name_of,
    some,
)
from formula_checks import polynomial_of, published_series, value_at, x, y
from guess_checks import holds
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.real_mpfi import RealIntervalField

from sage_simplefin import Av, NoRoute, OutOfTime, TooLarge, limits
from sage_simplefin._cli.main import main
from sage_simplefin._questions.unproved.conjectures import LEAST_SPARE, least_spare
from sage_simplefin._series.guessing import conjectures
from sage_simplefin._series.guessing.conjectures import guess_from, guess_or_need, rule_out
from sage_simplefin._series.solution import Solution

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(60)]
# These have unboundedly many runs, so the guess is from their published counts.
SLOW_TO_COUNT = "1342-avoiding", "POP {1>5, 2>5, 5>3, 5>4}"


@pytest.fixture
def without_grids(monkeypatch):
    leave_out_the_grids(monkeypatch)


@pytest.fixture(scope="module")
def skew_merged():
    with pytest.MonkeyPatch.context() as patch:
        leave_out_the_grids(patch)
        av = Av(2143, 3412)
        return av, av.conjecture(200)


@pytest.mark.exhaustive
def test_a_guess_says_so_everywhere(skew_merged, without_grids, capsys):
    av, guess = skew_merged
    assert guess and not guess.is_proved and guess.spare_terms >= 30
    summary = " ".join(repr(av.summary(99)).split())
    for shown in (repr(guess), str(latex(guess)), repr(loads(dumps(guess))), summary):
        assert "a conjecture, not proved" in shown and f"{guess.spare_terms} terms" in shown
    assert "left out" not in summary and "estimated, not proved, as 4.0000" in summary
    assert main(["2143, 3412", "--conjecture", "--minimal-polynomial", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["minimal_polynomial"] is None and record["conjecture"]["status"] == "conjecture"
    assert record["conjecture"]["polynomial"] == str(guess.polynomial)
    assert record["conjecture"]["spare_terms"] >= 30


def test_no_other_method_uses_a_guess(skew_merged, without_grids):
    av, _ = skew_merged
    for method in (av.minimal_polynomial, av.growth_rate, av.recurrence, av.closed_form):
        with pytest.raises(ValueError, match=r"none was found.*conjecture\(\)"):
            method()


def test_the_asymptotics_of_a_guess_say_so(skew_merged):
    av, guess = skew_merged
    found = guess.asymptotics()
    for shown in (repr(found), str(latex(found)), repr(loads(dumps(found)))):
        assert "a conjecture, not proved" in shown
    # Atkinson's formula is about half of a central binomial coefficient.
    assert repr(found).startswith("c_n ~ 1/(2√π) · 4^n · n^(-1/2)")
    assert abs(av.counts(70)[70] / (4**70 / 2 / sqrt(70 * pi)) - 1) < 0.05


def test_the_formulas_of_a_guess(skew_merged):
    av, guess = skew_merged
    # Atkinson's formula, in OEIS A029759.
    assert guess.polynomial in (p := (1 - 4 * x) * (1 - 2 * x) ** 2 * y**2 - (1 - 3 * x) ** 2, -p)
    point, counts = RealIntervalField(200)(1) / 50, av.counts(70)
    published = (1 - 3 * point) / ((1 - 2 * point) * (1 - 4 * point).sqrt())
    assert value_at(guess.closed_form(), point).overlaps(published)
    terms = list(enumerate(guess.recurrence.coefficients))
    assert not any(sum(p(n) * counts[n + i] for i, p in terms) for n in range(60))


def test_a_proof_is_preferred():
    av = Av(321)
    found = av.conjecture(200)
    assert found.is_proved and found.spare_terms is None and "proved, so no" in repr(found)
    assert (found.polynomial, found.recurrence) == (av.minimal_polynomial(), av.recurrence())
    assert found.closed_form() is not None and loads(dumps(found)) == found


def test_a_recurrence_without_an_equation():
    guess = Av(2143).conjecture(1, counts=Av(1234).counts(40))
    # OEIS A005802.
    n = guess.recurrence.coefficients[0].parent().gen()
    assert guess.recurrence.coefficients == [
        9 * (n + 1) ** 2,
        -10 * n**2 - 42 * n - 41,
        (n + 4) ** 2,
    ]
    assert guess.polynomial is None and guess.recurrence.start == 0
    # Regev's constant.
    found = guess.asymptotics()
    assert (found.growth_rate, found.exponent, found.is_proved) == (9, -4, False)
    assert float(found.constant) == pytest.approx(81 * sqrt(3) / 16 / pi, rel=1e-13)
    with pytest.raises(ValueError, match="no polynomial equation"):
        guess.closed_form()


@pytest.mark.exhaustive
def test_a_long_pattern_is_not_overlooked():
    limits.search = 10_000
    pattern = [*(v + 2 * k for k in range(29) for v in (2, 1)), 60, 59]
    guess = Av([321, pattern]).conjecture(3)
    assert not guess and guess.polynomial is None and "raise seconds" in guess._status()


@pytest.mark.exhaustive
def test_a_formula_that_holds_between_one_copy_of_a_pattern_and_two_is_not_guessed():
    """These are the compositions with parts below 30. Their recurrence has order 29."""
    av = Av([132, 213, list(range(1, 31))])
    counts, spare = list(map(int, av.counts(100))), least_spare(30)
    false = guess_from(counts[:60], LEAST_SPARE)
    assert false.spare >= 24 and not holds(false, counts)
    found = [guess_from(counts[:size], spare) for size in range(30, 100, 3)]
    assert found[-1] and all(holds(guess, counts) for guess in found if guess)
    assert least_spare(4) == LEAST_SPARE and least_spare(30, of_subset=True) == 60


def test_the_size_that_a_guess_needs():
    assert guess_or_need(CATALAN[:12], LEAST_SPARE, 3) == (None, 14)
    assert guess_or_need(CATALAN[:15], LEAST_SPARE, 3) == (guess_from(CATALAN[:15], 10), 0)
    assert guess_or_need(CATALAN[:5], LEAST_SPARE, 3) == (None, 11)
    assert guess_or_need(list(map(int, Av(1324).counts(14))), LEAST_SPARE, 3) == (None, 0)


def test_a_short_equation_needs_few_counts():
    # The large Schröder numbers, OEIS A006318. Burstein and Pantone, arXiv 1410.0230.
    limits.search = 10_000
    av = Av(2143, 3142, 546132)
    av.counts(13)
    # The counts that are held are used even if the time is gone.
    guess = av.conjecture(1e-6)
    assert guess.polynomial == y**2 + (x - 3) * y + 2 and not guess.is_proved


@pytest.mark.parametrize("error", [OutOfTime, TooLarge])
@pytest.mark.parametrize(
    "step, size", [("guess_or_need", 18), ("rule_out", 8), ("with_recurrence", 18)]
)
def test_a_limit_in_any_step_of_a_guess_is_no_error(step, size, error, monkeypatch):
    def stopped(*_):
        raise error("stopped")

    monkeypatch.setattr(conjectures, step, stopped)
    guess = Av(321).conjecture(0.01, counts=CATALAN[:size])
    assert bool(guess) == (step == "with_recurrence") and guess.recurrence is None
    assert "rule out" not in repr(guess) and loads(dumps(guess)) == guess


def test_a_conjecture_for_a_subset():
    # The central binomial coefficients (Simion and Schmidt), OEIS A001405.
    involutions = Av(321).only("involutions")
    assert involutions.counts(18) == [comb(n, n // 2) for n in range(19)]
    guess = involutions.conjecture(0.2)
    assert guess.polynomial == (2 * x**2 - x) * y**2 + (2 * x - 1) * y + 1 and not guess.is_proved


@pytest.mark.exhaustive
def test_a_refusal_says_whether_time_is_lacking():
    limits.search = 10_000
    timed = Av(25314).conjecture(0.5)
    assert "raise seconds" in timed._status() and repr(loads(dumps(timed))) == repr(timed)
    limits.megabytes = 3
    assert "raise seconds" not in Av(25314).conjecture(200)._status()


def test_the_margin():
    # x y^2 - y + 1 is the sixth of the unknowns, so five terms determine it.
    assert guess_from(CATALAN[: 5 + LEAST_SPARE], LEAST_SPARE).spare == LEAST_SPARE
    assert guess_from(CATALAN[: 4 + LEAST_SPARE], LEAST_SPARE) is None
    assert guess_from([*CATALAN[:-1], CATALAN[-1] + 1], LEAST_SPARE) is None
    assert guess_from([*CATALAN[:-3], *(2 * c for c in CATALAN[-3:])], LEAST_SPARE) is None


def test_what_is_ruled_out_is_so():
    excluded = rule_out(CATALAN[:30])
    assert excluded.no_equations == ((1, 14),) and excluded.no_recurrences == ()
    limits.search = 10_000
    guess = Av(1324).conjecture(1)
    assert not guess and guess.recurrence is None and "rule out every equation" in repr(guess)


@pytest.mark.parametrize("case", some(COUNTERS + MANY_SIMPLES[:8] + ORDINARY, 24), ids=name_of)
def test_guessing_never_contradicts_a_proof(case):
    av = Av(case["basis"])
    proved, counts = av.minimal_polynomial(), list(map(int, av.counts(160)))
    spare = least_spare(len(av.basis()[-1]))
    for size in (spare + 2, spare + 5, spare + 9, 25, 45, 80, 160):
        found = guess_from(counts[: size + 1], spare)
        if found and found.rows:
            assert Solution(found.rows).polynomial() == proved
        elif found:
            assert holds(found, counts)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", [c for c in BEYOND if c["counters"] == 2][::4], ids=name_of)
def test_reference_guesses(case):
    guess = Av(case["basis"]).conjecture(60 if case["polynomial"] else 5)
    assert (
        guess.polynomial in polynomial_of(case["polynomial"]) if case["polynomial"] else not guess
    )


@pytest.mark.parametrize("case", some(NAMED, 99), ids=name_of)
def test_named_classes(case):
    av, formula = Av(case["basis"]), case["generating_function"]
    assert av.counts(18) == case["counts"][:19]
    if case["kind"] not in ("rational", "algebraic") or formula.startswith("F ="):
        return
    if case["name"] in SLOW_TO_COUNT:
        polynomial = Solution(guess_from(case["counts"], LEAST_SPARE).rows).polynomial()
    else:
        polynomial = av.conjecture(200).polynomial
    if "F" in formula:
        published = eval(formula.removesuffix(" = 0").replace("^", "**"), {"x": x, "F": y})
        assert av.minimal_polynomial() == polynomial in (published, -published)
        return
    series = 1 + sum(c * x**n for n, c in enumerate(published_series(formula, 70)) if n)
    assert all(power >= 70 for power, _ in polynomial(x, series).exponents())


@pytest.mark.exhaustive
def test_a_class_that_is_believed_not_to_be_d_finite():
    guess = Av(4123, 4231, 4312).conjecture(8)
    assert not guess and "no conjecture fits" in repr(guess)


@pytest.mark.exhaustive
def test_a_conjecture_uses_the_counts_that_are_held_and_goes_on(without_grids):
    limits.search = 10_000
    av = Av(1324, 24153)
    av.counts(17)
    sizes = [len(av.conjecture(seconds)._counts) - 1 for seconds in (0.01, 0.01, 1, 0.01)]
    assert sizes == sorted(sizes) and sizes[0] >= 17
    # However short the calls, their work adds up.
    assert any(len(av.conjecture(0.3)._counts) - 1 > sizes[-1] for _ in range(200))


@pytest.mark.exhaustive
def test_many_held_counts_all_test_a_guess(skew_merged, without_grids):
    av = Av(2143, 3412)
    av.counts(90)
    guess = av.conjecture(200)
    assert "fits the counts to size 90" in repr(guess)
    assert guess.spare_terms - skew_merged[1].spare_terms == 91 - len(skew_merged[1]._counts)
    catalan = [comb(2 * n, n) // (n + 1) for n in range(1100)]
    assert guess_from(catalan, LEAST_SPARE).spare == 1095
    assert guess_from([*catalan[:-1], 1], LEAST_SPARE) is None


@pytest.mark.parametrize(
    "basis", some(["3241, 4213", "2143, 3412", "1324, 2143", "1234", "1342, 2413"], 3)
)
def test_every_spare_count_is_tested(basis):
    """The equation of the first has a slope that starts at x^2."""
    counts = list(map(int, Av(basis).counts(48)))
    found = guess_from(counts, LEAST_SPARE)
    for size in (48, 47, 46, 45, 49 - found.spare):
        other = guess_from([count + (n == size) for n, count in enumerate(counts)], LEAST_SPARE)
        # An early change leaves room for a longer formula.
        assert other is None or (size < 45 and other[:2] != found[:2])


def test_a_recurrence_does_not_test_a_count_that_it_leaves_out():
    # (n - 30) c(n+1) = (n - 30)(n + 1) c(n) holds whatever c(31) is.
    counts = [factorial(n) * (1 if n <= 30 else 2) for n in range(45)]
    assert guess_from(counts[:32], LEAST_SPARE) is None
    assert guess_from(counts, LEAST_SPARE).spare == 13


def test_the_factorials_are_no_conjecture():
    av = Av([])
    assert av.conjecture().is_proved and av.conjecture().recurrence == av.recurrence()
    assert repr(av.recurrence()) == "c(n+1) - (n + 1)*c(n) = 0 for n ≥ 0"
    for ask in (av.minimal_polynomial, av.growth_rate, av.asymptotics, av.equations):
        with pytest.raises(NoRoute, match="does not exist.*not algebraic") as caught:
            ask()
        assert "may exist" not in str(caught.value)
    assert "none exists" in repr(av.summary())
