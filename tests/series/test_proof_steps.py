"""The steps of the proofs, on systems made to reach them. Classes seldom do."""

import random
from fractions import Fraction
from functools import partial, reduce
from math import comb, gamma, pi, sqrt

import pytest
from cases import model_by
from formula_checks import check_printed
from sage.arith.misc import binomial
from sage.graphs.digraph import DiGraph
from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from sage_simplefin._face.results.asymptotics import Asymptotics
from sage_simplefin._face.results.series import rational
from sage_simplefin._questions.table import AUTOMATON
from sage_simplefin._routes.insertion.regular import paths
from sage_simplefin._series.analysis import continuation
from sage_simplefin._series.analysis.asymptotics import rational_term, terms_of_system
from sage_simplefin._series.analysis.branch import Branch
from sage_simplefin._series.analysis.continuation import Place
from sage_simplefin._series.analysis.convergence import Probe, enclose
from sage_simplefin._series.analysis.growth import Root, growth_rate, roots_from_1
from sage_simplefin._series.analysis.recurrence import continue_counts, find_relation, tightened
from sage_simplefin._series.analysis.residues import terms_by_residue
from sage_simplefin._series.analysis.singularity import Analysis, is_zero
from sage_simplefin._series.counting import Counts
from sage_simplefin._series.grammars.graphs import cycle_breakers, strong_components
from sage_simplefin._series.grammars.rules import POINT, Rule
from sage_simplefin._series.grammars.system import System
from sage_simplefin._series.guessing.relations import Guess
from sage_simplefin._series.rings import IN_X, INTEGRAL, factors, in_x, plain_together
from sage_simplefin._series.solution import Solution
from sage_simplefin._series.solving import fitting, polynomials, roots
from sage_simplefin._series.solving.algebra import solve, solve_in_tower
from sage_simplefin._series.solving.polynomials import Polynomial, Y
from sage_simplefin._series.solving.tower import Tower
from sage_simplefin._support.work.scheduler import complete

X = INTEGRAL.gen()
TREES = "x + T T"
# With x = 1/4, this is 1 - 4^-140.
NEARLY_1 = {f"N{k}": "x + x + x" + f" + x N{k - 1}" * (k > 1) for k in range(140, 0, -1)}


def system(**equations):
    """Return the counts of equations such as "x + T T". The first is the class."""
    numbers = {name: number for number, name in enumerate(equations)}

    def rule(term):
        parts = tuple(numbers[name] for name in term if name != "x")
        return Rule((), parts, "x" in term) if parts else POINT

    sides = ([term.split() for term in side.split("+")] for side in equations.values())
    return Counts(System(tuple(tuple(map(rule, side)) for side in sides)))


def germ_at(rate, counts):
    root = Root((-rate, 1), Fraction(rate), Fraction(rate))
    return Analysis(counts, solve_in_tower(counts), root).germs(53)[0]


def test_oscillating_counts_are_refused():
    # No class is known to do this: 1 / (1 - 4x^2), and sums of blocks of size 3.
    solution = Solution.of_quotient([1], [1, 0, -4], 0)
    with pytest.raises(ValueError, match="same modulus"):
        rational_term(growth_rate(solution, None), solution, 1)
    with pytest.raises(ValueError, match="same modulus"):
        germ_at(1, system(C="B + B C", B="x P P", P="x"))


@pytest.mark.parametrize("power", [1, 3, 5, 7])
def test_the_factor_from_the_gamma_function(power):
    """Sequences of twice the trees give (1 - 4x)^(-1/2), less 1."""
    below = {f"S{k}": f"S + S{k - 1} + S S{k - 1}" for k in range(power, 1, -1)}
    counts = system(C=f"S{power}", **below, S1="S", S="T + T + T S + T S", T=TREES)
    assert power > 1 or counts.series(0, 4) == [0, 2, 6, 20, 70]
    solution = solve(counts, 1)
    found = Asymptotics._of(*terms_of_system(growth_rate(solution, counts), solution, counts))
    assert 2 * found.exponent == power - 2 and "√π" in repr(found)
    assert float(found.constant.center()) == pytest.approx(1 / gamma(power / 2), 1e-12)
    check_printed(found)


EVEN_TREES = {"E": "x P + E E", "P": "x"}


@pytest.mark.parametrize(
    "equations, residues",
    [
        ({"C": "E + x E + x E + x E"}, 2),
        ({"C": "x + E + x C"}, 2),
        ({"C": "x + E + Q C C", "Q": "x P P P"}, 2),
        # A pole at the radius outweighs the branch point opposite.
        ({"C": "G + G C", "G": "x + E"}, 1),
    ],
)
def test_loops_of_even_sizes(equations, residues):
    """The minimal polynomial alone is the second method."""
    counts = system(**equations, **EVEN_TREES)
    solution = solve(counts, 0)
    terms = terms_of_system(growth_rate(solution, counts), solution, counts)
    expected = terms_by_residue(solution, partial(counts.series, 0), None, None)
    assert len(terms) == len(expected) == residues
    for ours, theirs in zip(terms, expected):
        assert ours.exponent == theirs.exponent
        assert float(ours.low) == pytest.approx(float(theirs.low), 1e-14)


def test_a_singularity_that_only_the_third_derivative_shows():
    # The coefficients of 60 / (1 - x) - (1 - 4x)^(5/2) are positive.
    x = IN_X.gen()
    rows = [3600 - (1 - x) ** 2 * (1 - 4 * x) ** 5, -120 * (1 - x), (1 - x) ** 2]

    def known(size):
        return [60 - binomial(QQ((5, 2)), n) * (-4) ** n for n in range(size + 1)]

    rate, (exponent, constant) = Branch(Solution(plain_together(rows)), known).dominant()
    assert (rate.low, exponent) == (4, Fraction(-7, 2))
    assert float(constant.real()) == pytest.approx(-1 / gamma(-2.5), 1e-12)


def test_a_root_is_followed_around_a_branch_point_and_never_over_one():
    field = ComplexBallField(200)
    x = field["x"].gen()
    rows, place = [-x, 0 * x, x**0], Place(field(1), field(1))
    # The disc about 1 through this point holds 0.
    assert continuation._step(rows, place, field(2.02)) is None
    for corner in (field(0, 1), field(-1), field(0, -1), field(1)):
        place = continuation.walk(rows, place, corner)
    assert place.y.overlaps(field(-1)) and place.y.rad() < 1e-30


def test_a_branch_point_on_a_branch_point():
    # T^2 is 1/4 - √t / 2 at the radius, and so C is 1/2 - t^(1/4) / √2.
    germ = germ_at(4, system(C="T T + C C", T=TREES))
    assert germ.order == Fraction(1, 4)
    assert float(germ.scale.center()) == pytest.approx(sqrt(0.5), 1e-14)


def test_a_loop_that_almost_weighs_1_at_a_branch_point():
    germ = germ_at(4, system(C="x + G C", G="T N140 + T N140", T=TREES, **NEARLY_1))
    assert germ.order == Fraction(1, 2)


def test_a_loop_of_polynomials_that_almost_weighs_1():
    germ = germ_at(4, system(C="T + L", L="x + N140 L", T=TREES, **NEARLY_1))
    assert germ.order == Fraction(1, 2) and germ.scale.overlaps(germ.scale.parent()(0.5))


def test_a_root_is_zero_only_below_cauchys_bound():
    field = RealIntervalField(53)
    # y (1000 y - x) has the roots 0 and 1/4000 at the radius.
    rows, radius = [0 * X, -X, 1000 + 0 * X], field(0.25)
    assert is_zero(rows, field(-1e-6, 1e-6), radius)
    assert not is_zero(rows, field(-1e-6, 0.00025), radius)
    assert not is_zero([X**40, *rows[1:]], field(-1e-6, 1e-6), radius)


def two_sided():
    """Binary trees by the parity of their double leaves. No one type makes this linear."""
    counts = system(C="A + B", A="x + A A + B B", B="x P + A B + A B", P="x")
    assert any(component.tangled for component in counts.system.components)
    return counts


def test_a_tangled_component():
    # C = x + x^2 + C^2.
    counts = two_sided()
    solution = solve(counts, 0)
    assert solution.rows == [(0, 1, 1), (-1,), (1,)]
    (term,) = terms_of_system(growth_rate(solution, counts), solution, counts)
    radius = (sqrt(2) - 1) / 2
    assert float(term.rate.low) == pytest.approx(1 / radius, 1e-14)
    expected = sqrt(4 * radius + 8 * radius**2) / (4 * sqrt(pi))
    assert (term.exponent, float(term.low)) == (Fraction(-3, 2), pytest.approx(expected, 1e-12))


def test_the_probe_is_right_on_both_sides_of_the_radius():
    probe, radius = Probe(two_sided().system, 128), Fraction(sqrt(2) - 1) / 2
    for gap in (Fraction(1, 10), Fraction(1, 10**12)):
        assert probe.converges(radius - gap) is True and probe.converges(radius + gap) is False
    # 1 - 4x - 4x^2 is 7/64 at 3/16.
    value = probe.values(Fraction(3, 16))[0]
    assert value.overlaps((1 - (value.parent()(7) / 64).sqrt()) / 2)
    assert value.relative_diameter() < 2.0**-100


def test_newton_alone_gives_no_upper_bound():
    """With an input on both sides of the radius, the lower bounds settle and prove nothing."""
    own, field = system(T=TREES).system, RealIntervalField(100)
    values = {own.x: field(0.2499, 0.2501)}
    assert not enclose(own, own.components[0], values, {0: field(0)}, field)


def test_a_false_guess_is_found_out(monkeypatch):
    honest, lies = fitting.guess, []

    def lying(residues, spare):
        found = honest(residues, spare)
        if found and not lies:
            # Too late in the series for the choice of a root to notice.
            lies.append(found)
            return Guess([[*found.polynomials[0], *[0] * 60, 1], *found.polynomials[1:]], 0)
        return found

    monkeypatch.setattr(fitting, "guess", lying)
    counts = system(C="x + A A", A="x + C C + x P", P="x")
    monkeypatch.setattr("sage_simplefin._series.solving.algebra._MOST_ELIMINATED", 0)
    solution, series = solve(counts, 0), in_x(counts.series(0, 150))
    assert lies and not sum(row * series**k for k, row in enumerate(solution.in_x())).truncate(150)


def test_a_solution_on_another_branch_is_found_out():
    counts, tower = system(T=TREES), Tower()
    (component,) = counts.system.components

    def root_series(terms):
        return 1 - 2 * in_x(counts.series(0, terms - 1))

    def is_solution(numerator):
        values = {counts.system.x: tower.element(X), 0: tower.element(numerator, 2)}
        return fitting.is_solution(counts, component, tower, values, 0)

    relation, one = [Polynomial.of(4 * X - 1), Polynomial({})], Polynomial.of(1)
    root = tower.adjoin(relation, root_series)
    assert is_solution(one - root) and not is_solution(one + root)
    assert not is_solution(one - root + Polynomial.of(X**50))
    # A generator whose series is no root of its relation stands for nothing.
    tower.keep(0)
    relation[0] *= X**2
    root = tower.adjoin(relation, lambda terms: IN_X(X + X**2).truncate(terms))
    values = {counts.system.x: tower.element(X), 0: tower.element(Polynomial.of(X) - root, 2 * X)}
    assert not fitting.is_solution(counts, component, tower, values, 0)


def test_reducible_polynomials_are_split():
    tower = Tower()
    trees = system(T=TREES)

    def series(terms):
        return in_x(trees.series(0, terms - 1))

    quadratic = Y * Y - Y + Polynomial.of(X)
    value = roots.root(tower, quadratic * (Y**3 - Polynomial.of(X + 2)), series)
    assert [len(extension.relation) for extension in tower.extensions] == [2]
    # Over that field the quadratic splits too.
    again = roots.root(tower, quadratic * (Y + Polynomial.of(1)), series)
    assert len(tower.extensions) == 1 and not (again + value * -1).numerator


@pytest.mark.parametrize("unlucky", [False, True])
def test_squares_and_contents_against_sage(unlucky, monkeypatch):
    if unlucky:
        # Then the guess for a content is the leading coefficient.
        monkeypatch.setattr(polynomials, "mul", lambda weight, coefficient: 0 * coefficient)
    rng, ring = random.Random(1), INTEGRAL["y", "t"]

    def in_sage(polynomial):
        parts = (enumerate(part.coefficients(1)) for part in polynomial.coefficients(0))
        return ring({(i, j): c.constant() for i, part in enumerate(parts) for j, c in part})

    def factor():
        return rng.choice([-6, -1, 1, 4]) * (X + rng.randint(-2, 2)) ** rng.randint(0, 2)

    for _ in range(60):
        monomials = [Y**i * Polynomial.variable(1) ** j for i in range(7) for j in range(2)]
        terms = [own * factor() for own in rng.sample(monomials, rng.randint(1, 14))]
        own, other = sum(terms, Polynomial({})) * factor(), factor() * factor()
        assert in_sage(own * own) == in_sage(own) ** 2
        quotient, common = own.cancel(other)
        assert common == reduce(lambda a, b: a.gcd(b), in_sage(own).coefficients(), other)
        assert in_sage(quotient) * common == in_sage(own)


def test_a_norm_that_is_a_power():
    """In Q(x, t) with t^4 = 1 + x, the norm of y - t^2 is a square."""
    tower, nothing = Tower(), Polynomial({})
    t = tower.adjoin([Polynomial.of(-1 - X), nothing, nothing, nothing], IN_X)
    square = tower.element(t * t)
    found = roots.minimal_polynomial(tower, square, lambda n: IN_X(1 + X)._nth_root_series(2, n))
    assert found.degree(0) == 2


def test_real_roots_are_isolated():
    rng = random.Random(1)
    close = (10**9 * X - 3 * 10**9) ** 2 * (X + 7) - 1
    others = (INTEGRAL([rng.randint(-99, 99) for _ in range(9)]) for _ in range(40))
    for factor in (factor for own in (close, *others) for factor, _ in factors(own)):
        expected = [root for root, _ in in_x(factor).roots(AA) if root >= 1]
        found = sorted(roots_from_1(factor), key=lambda root: root.low)
        assert len(found) == len(expected)
        assert all(rational(f.low) <= r <= rational(f.high) for f, r in zip(found, expected))
    assert len(roots_from_1(factors(close)[0][0])) == 2


def test_a_recurrence_starts_past_the_roots_of_a_cancelled_factor():
    # (n - 7)(c(n+1) - 2 c(n)) = 0 says nothing at 7.
    counts = [2**n + 5 * 2**n // 256 * (n >= 8) for n in range(20)]
    n = IN_X.gen()
    assert tightened([-2 * (n - 7), n - 7], 0, lambda size: counts[: size + 1]).start == 8


def test_counts_are_continued_past_the_roots_of_the_last_coefficient():
    # x^6 / sqrt(1 - 4x), whose first term follows from none before it.
    solution = Solution(plain_together([-(X**12), 0 * X, 1 - 4 * X]))
    counts = [X[0]] * 6 + [X[1] * comb(2 * n, n) for n in range(30)]
    relation = find_relation(solution, lambda size: counts[: size + 1])
    assert (relation.start, relation.solvable) == (0, 6)
    known = counts[: relation.solvable + len(relation.coefficients)]
    assert complete(continue_counts(relation, known, 35)) == counts


def test_a_recurrence_that_only_a_prime_believes(monkeypatch):
    honest, primes = paths._shortest_recurrence, []

    def unlucky(transfer, prime):
        primes.append(prime)
        return (yield from honest(transfer, prime)) if primes[1:] else [1, prime - 2]

    monkeypatch.setattr(paths, "_shortest_recurrence", unlucky)
    own = model_by(AUTOMATON, "231, 312, 321").paths
    assert complete(own.counts(200))[200] == 453973694165307953197296969697410619233826


def test_components_and_cycle_breakers():
    rng = random.Random(1)
    for _ in range(100):
        uses = {node: rng.sample(range(12), rng.randint(0, 3)) for node in range(12)}
        graph, groups = DiGraph(uses, format="dict_of_lists", loops=True), strong_components(uses)
        assert sorted(groups) == sorted(map(sorted, graph.strongly_connected_components()))
        place = {node: index for index, group in enumerate(groups) for node in group}
        assert all(place[used] <= place[node] for node in uses for used in uses[node])
        graph.delete_vertices(cycle_breakers(uses, uses))
        assert graph.is_directed_acyclic()
