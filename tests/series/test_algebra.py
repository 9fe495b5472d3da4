from fractions import Fraction
from itertools import pairwise
from math import comb, prod

import pytest
from cases import CENSUS, ORDINARY, PUBLISHED, name_of
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField

from sage_simplefin import PermutationClass
from sage_simplefin._grammars.rules import POINT, Rule
from sage_simplefin._grammars.system import System
from sage_simplefin._series.algebra import solve_in_tower
from sage_simplefin._series.asymptotics import leading_term
from sage_simplefin._series.counting import Counts
from sage_simplefin._series.growth import Root, growth_rate
from sage_simplefin._series.singularity import Analysis
from sage_simplefin._series.solution import Solution

x, y = PolynomialRing(QQ, ["x", "y"]).gens()
REALS = RealField(400)
FINITE = [
    case
    for case in PUBLISHED
    if (av := PermutationClass(case["basis"])).has_finitely_many_simples()
    or av.is_insertion_encodable()
]


def series_of(av, terms):
    return PowerSeriesRing(QQ, "x")(av.counts(terms - 1), terms)


def check_minimal_polynomial(av):
    polynomial = av.minimal_polynomial()
    assert polynomial.parent() is x.parent()
    assert [power for _, power in polynomial.factor()] == [1]
    f = series_of(av, 40 + 2 * polynomial.degree(x))
    assert not polynomial(f.parent().gen(), f)
    return polynomial


def extrapolate(term, size, order=8):
    """Return the limit of a sequence with an expansion in powers of 1/n (Richardson)."""
    sizes = [size - k * (size // 16) for k in range(order + 1)]
    return sum(term(n) * prod(QQ(n) / (n - m) for m in sizes if m != n) for n in sizes)


def check_growth_rate(av, sizes=(240, 3200, 12800), tolerance=1e-5):
    """Compare with the ratios of the counts, and with the interval from the equations."""
    rate = av.growth_rate()
    assert rate.parent() is AA
    assert av.growth_rate(prec=70).overlaps(rate.interval(RealIntervalField(100)))

    def ratio(size):
        counts = av.counts(size + 1)
        return counts[size] and extrapolate(lambda n: counts[n + 1] / counts[n], size, 4)

    assert any(float(ratio(size)) == pytest.approx(float(rate), tolerance) for size in sizes)


def check_asymptotics(av, sizes=(400, 3200, 25600)):
    """A singularity just beyond the radius makes the counts slow to settle, so go further."""
    found = av.asymptotics()
    assert found.growth_rate.parent() is AA and found.exponent.parent() is QQ
    rate, expected = REALS(found.growth_rate), pytest.approx(float(found.constant.n(53)), 1e-4, 0)

    def constant(size):
        counts = av.counts(size)
        return extrapolate(lambda n: counts[n] / rate**n / REALS(n) ** found.exponent, size)

    assert any(float(constant(size)) == expected for size in sizes)


def check_square_root(av):
    """At distance t from the radius, two roots of P(x, y) differ by 4 K √(π t)."""
    found, field = av.asymptotics(), RealField(1500)
    t = field(10) ** -60
    roots = av.minimal_polynomial()((1 - t) / field(found.growth_rate), field["y"].gen()).roots()
    gaps = [float((b - a) / (4 * (field.pi() * t).sqrt())) for (a, _), (b, _) in pairwise(roots)]
    assert pytest.approx(float(found.constant.n(53)), 1e-12) in gaps


def check_recurrence(av):
    found = av.recurrence()
    counts = av.counts(found.start + len(found.coefficients) + 60)

    def holds(n):
        return not sum(p(n) * count for p, count in zip(found.coefficients, counts[n:]))

    assert all(map(holds, range(found.start, found.start + 60)))
    assert found.coefficients[-1] and not (found.start and holds(found.start - 1))


def value_at(expression, point):
    """Evaluate with principal roots, in intervals."""
    operator, operands = expression.operator(), expression.operands()
    if operator is None:
        return point if expression.is_symbol() else point.parent()(QQ(expression))
    if operator.__name__ == "pow":
        base, power = value_at(operands[0], point), QQ(operands[1])
        assert power.denominator() == 1 or (power.denominator() == 2 and base > 0)
        return base ** int(power) if power.is_integer() else base.sqrt() ** int(2 * power)
    return operator(*(value_at(operand, point) for operand in operands))


def check_closed_form(av):
    """At a tiny point, each count stands in digits of its own."""
    point = RealIntervalField(6000)(2) ** -100
    series = sum(count * point**n for n, count in enumerate(av.counts(25)))
    assert abs(value_at(av.closed_form(), point) - series) < point**25 / 2


def check_formulas(av):
    check_minimal_polynomial(av)
    check_growth_rate(av)
    check_recurrence(av)
    if av.minimal_polynomial().degree(y) == 3:
        with pytest.raises(ValueError, match="only square roots"):
            av.closed_form()
    else:
        check_closed_form(av)
    if not av.is_finite():
        check_asymptotics(av)
    if av.is_polynomial():
        polynomial, start = av.counting_polynomial()
        agree = [polynomial(n) == count for n, count in enumerate(av.counts(start + 40))]
        assert all(agree[start:]) and not (start and agree[start - 1])


SOLVABLE = [case for case in CENSUS if case["finitely_many_simples"]] + ORDINARY


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(c, marks=[pytest.mark.exhaustive] * bool(i % 12))
        for i, c in enumerate(SOLVABLE)
    ],
    ids=name_of,
)
def test_formulas_agree_with_the_counts(case):
    check_formulas(PermutationClass(case["basis"]))


@pytest.mark.parametrize(
    ("basis", "exponent"),
    [
        ("231, 312", 0),
        ("2413, 3142, 1324, 4231", 3),
        ("2413, 3142, 21354", "-3/2"),
        ("2413, 3142, 2143, 1324", None),
    ],
)
def test_kinds_of_singularity(basis, exponent):
    av = PermutationClass(basis)
    check_formulas(av)
    assert exponent is None or av.asymptotics().exponent == QQ(exponent)


def test_a_pole_close_to_a_branch_point():
    av = PermutationClass("1342, 2431, 43251")
    assert av.minimal_polynomial().degree(y) == 2 and av.asymptotics().exponent == 0
    assert 4 < av.growth_rate() < 4.15
    check_asymptotics(av)


@pytest.mark.exhaustive
def test_the_check_of_growth_rates_can_tell_close_singularities_apart(monkeypatch):
    av = PermutationClass("2413, 3142, 21354")
    wrong = av.growth_rate() * QQ(50502) / 50640
    monkeypatch.setattr(
        av,
        "growth_rate",
        lambda prec=None: wrong.interval(RealIntervalField(prec)) if prec else wrong,
    )
    with pytest.raises(AssertionError):
        check_growth_rate(av, (240,), 1e-4)


def test_published_asymptotics():
    field = RealIntervalField(100)
    root_pi, root_2 = field.pi().sqrt(), field(2).sqrt()
    # OEIS A000108, A006318 (shifted by one) and A033321.
    published = {
        "231": (1 / root_pi, 4),
        "2413, 3142": ((3 * root_2 - 4).sqrt() / (2 * root_pi), 3 + AA(8).sqrt()),
        "2143, 2413, 3142": (field(125).sqrt() / (18 * root_pi), 5),
    }
    for basis, (constant, rate) in published.items():
        found = PermutationClass(basis).asymptotics()
        assert found.constant.overlaps(constant) and found.constant.relative_diameter() < 2.0**-60
        assert (found.growth_rate, found.exponent) == (rate, QQ("-3/2"))
    fibonacci = PermutationClass("231, 312, 321").asymptotics()
    assert fibonacci.constant == (5 + AA(5).sqrt()) / 10
    assert repr(fibonacci) == "c_n ~ (5 + √5)/10 · ((1 + √5)/2)^n"


def test_oscillating_counts_are_refused():
    # No class is known to do this: 1 / (1 - 4x^2), and sums of blocks of size 2.
    solution = Solution.of_quotient([1], [1, 0, -4], 0)
    with pytest.raises(ValueError, match="same modulus"):
        leading_term(growth_rate(solution, None), solution, None)
    pairs = (Rule((1, 0), (1, 1)), Rule((0, 1), (2, 0))), (POINT,), (Rule((1, 0), (1, 1)),)
    with pytest.raises(ValueError, match="same modulus"):
        Analysis(
            counts := Counts(System(pairs)),
            solve_in_tower(counts),
            Root((-1, 1), Fraction(1), Fraction(1)),
        ).germ(53)


def test_a_loop_that_weighs_1_at_a_branch_point():
    # Sequences of twice the Catalan trees: 1 / sqrt(1 - 4x), with the central binomials.
    trees = (POINT, Rule((0, 1), (1, 1)))
    twice = (Rule((), (1,)), Rule((), (1,)))
    counts = Counts(System(((Rule((), (2,)), Rule((1, 0), (2, 0))), trees, twice)))
    assert counts.series(0, 4) == [0, 2, 6, 20, 70]
    germ = Analysis(counts, solve_in_tower(counts), Root((-4, 1), Fraction(4), Fraction(4))).germ(
        53
    )
    assert germ.order == Fraction(-1, 2) and 1 in germ.scale


@pytest.mark.exhaustive
def test_growth_rates_without_algebra():
    for basis in ("2413, 3142, 623415, 6574321", "2413, 51432, 314562"):
        av = PermutationClass(basis)
        rate, counts = av.growth_rate(prec=53), av.counts(161)
        assert rate.parent() is RealIntervalField(53) and rate.relative_diameter() < 2.0**-50
        estimate = extrapolate(lambda n, counts=counts: counts[n + 1] / counts[n], 160, 2)
        assert float(estimate) == pytest.approx(float(rate.center()), rel=2e-3)
    assert PermutationClass("231").growth_rate(prec=300).overlaps(RealIntervalField(300)(4))
    for prec, error in ((1, ValueError), (5.5, TypeError)):
        with pytest.raises(error, match="the precision must"):
            PermutationClass("231").growth_rate(prec=prec)


def test_large_counts_by_a_recurrence():
    assert PermutationClass("231").counts(3000)[3000] == comb(6000, 3000) // 3001


def test_refusals_say_why():
    with pytest.raises(ValueError, match="degree 5.*only square roots"):
        PermutationClass("3142, 25314, 246135, 362514").closed_form()
    with pytest.raises(ValueError, match="degrees 72 in x and 32 in y, too large for a recurrence"):
        PermutationClass("2413, 3142, 2135476").recurrence()
    with pytest.raises(ValueError, match="not a polynomial class"):
        PermutationClass("231, 312").counting_polynomial()
    with pytest.raises(ValueError, match="is finite"):
        PermutationClass("123, 321").asymptotics()


@pytest.mark.parametrize("basis", ["ε", "1", "12", "12, 21", "123, 321"])
def test_degenerate_formulas(basis):
    av = PermutationClass(basis)
    check_recurrence(av)
    check_closed_form(av)
    polynomial, start = av.counting_polynomial()
    assert polynomial(start + 1) == av.counts(start + 1)[-1] == int(basis == "12")


@pytest.mark.parametrize("case", FINITE, ids=name_of)
def test_published(case):
    av = PermutationClass(case["basis"])
    polynomial = check_minimal_polynomial(av)
    shift = int(not case.get("gf_includes_empty", True))
    if "min_poly" in case:
        published = eval(case["min_poly"], {"x": x, "F": y - shift})
        assert polynomial in (published, -published)
    if "gf" in case:
        f = series_of(av, 60)
        t = f.parent().gen().add_bigoh(60)
        assert eval(case["gf"], {"x": t, "sqrt": lambda s: s.sqrt()}) + shift == f
        point = RealIntervalField(300)(1) / 50
        published = eval(case["gf"], {"x": point, "sqrt": lambda s: s.sqrt()}) + shift
        assert value_at(av.closed_form(), point).overlaps(published)
        if "sqrt" not in case["gf"]:
            assert av.generating_function() == eval(case["gf"], {"x": QQ["x"].gen()}) + shift
    if "growth_rate" in case:
        assert av.growth_rate() == QQ(case["growth_rate"])


@pytest.mark.parametrize(
    ("basis", "degree"),
    [
        ("2413, 3142, 21354", 4),
        ("3142, 25314, 246135, 362514", 5),
        ("2413, 3142, 132546", 8),
        ("2413, 3142, 215436", 8),
        ("3142, 25314, 246135, 362514, 21354", 6),
        ("3142, 25314, 246135, 362514, 13254", None),
        ("2413, 41352, 415263, 531642, 14325", None),
        ("2413, 3142, 216435, 341256, 341625", 16),
        ("3142, 25314, 31425, 246135, 362514, 462351", 12),
        ("2413, 3142, 1234567", 1),
    ],
)
@pytest.mark.exhaustive
def test_towers(basis, degree):
    av = PermutationClass(basis)
    assert degree in (None, check_minimal_polynomial(av).degree(y))
    # Several of these are close to a critical composition, and their counts settle late.
    check_growth_rate(av, (480, 800), 1e-4)
    if av.asymptotics().exponent == QQ("-3/2"):
        check_square_root(av)
    else:
        check_asymptotics(av, (480,))
    if "2413, 3142" in basis:
        check_closed_form(av)
    if degree in (4, 5):
        check_recurrence(av)


def test_growth_rate_is_on_the_right_branch():
    av = PermutationClass("2413, 3142, 132546")
    polynomial = av.minimal_polynomial()
    discriminant = polynomial.resultant(polynomial.derivative(y), y).univariate_polynomial()
    assert min(r for r, _ in discriminant.roots(AA) if r > 0) < 1 / av.growth_rate() == QQ("1/5")


def test_known_growth_rates():
    rates = {"231": 4, "2413, 3142": 3 + AA(8).sqrt(), "1324, 4321": 1, "123, 321": 0, "ε": 0}
    for basis, rate in rates.items():
        assert PermutationClass(basis).growth_rate() == rate
    assert PermutationClass("ε").minimal_polynomial() == y
    assert PermutationClass("1").generating_function() == 1


@pytest.mark.parametrize("basis", ["2413, 3142, 21354", "1234, 2143, 2413", "123, 321"])
def test_equations_define_the_series(basis):
    av = PermutationClass(basis)
    equations = av.specification().equations()
    ring = next(iter(equations)).parent()
    t = PowerSeriesRing(QQ, "x").gen().add_bigoh(9)
    values = [0 * t] * len(equations)
    for _ in range(60):
        values = [equations[variable](t, *values) for variable in ring.gens()[1:]]
    assert 1 + values[0] == series_of(av, 9)
    assert all(values) or av.is_finite()


def test_specification_has_no_useless_or_duplicate_type():
    for basis in ("2413, 3142, 21354", "1234, 2431"):
        rules = PermutationClass(basis).specification().rules()
        assert len({frozenset(own) for own in rules.values()}) == len(rules)
        mentioned = {part for own in rules.values() for _, parts in own for part in parts}
        assert mentioned | {"C", "1"} == {*rules, "1"}
        assert all(own and (len(own) > 1 or own[0][0]) for own in rules.values())
