"""One monotone pattern: against brute force, merged states, hook lengths and published formulas."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import factorial, pi, prod, sqrt
from random import Random

import oracles
import pytest
from cases import leave_out_the_monotone
from sage.misc.randstate import set_random_seed

from sage_simplefin import Av, NoRoute, TooLarge
from sage_simplefin._cli.main import main
from sage_simplefin._routes.monotone import gessel, shapes
from sage_simplefin._routes.monotone.model import MonotoneSeries
from sage_simplefin._routes.monotone.tableaux import of_shape
from sage_simplefin._support.work.scheduler import complete


def rising(size):
    return Av([range(1, size + 1)])


def partitions(size, rows, most):
    if not rows:
        yield from [()] * (not size)
        return
    for first in range(min(size, most), (size - 1) // rows, -1):
        yield from ((first, *rest) for rest in partitions(size - first, rows - 1, first))


def by_shape(size, rows):
    """Return the number of permutations of each shape, by the hook of every cell."""

    def hooks(shape):
        for i, length in enumerate(shape):
            yield from (length - j + sum(r > j for r in shape[i + 1 :]) for j in range(length))

    return {s: (factorial(size) // prod(hooks(s))) ** 2 for s in partitions(size, rows, size)}


def longest_rise(member):
    best = []
    for value in member:
        best.append(1 + max((b for b, v in zip(best, member) if v < value), default=0))
    return max(best)


def assert_fits(seen, weights):
    """Pearson's test, at 4.5 standard deviations. The rare outcomes count as one."""
    assert set(seen) <= set(weights)
    share, expected, found = sum(seen.values()) / sum(weights.values()), Counter(), Counter()
    for outcome, weight in weights.items():
        key = outcome if weight * share >= 5 else None
        expected[key] += weight * share
        found[key] += seen[outcome]
    freedom = len(expected) - 1
    misfit = sum((found[key] - mean) ** 2 / max(1, mean) for key, mean in expected.items())
    assert freedom > 2 and misfit < freedom + 4.5 * sqrt(2 * freedom)


@pytest.mark.parametrize("k", [*range(4, 11), pytest.param(14, marks=pytest.mark.exhaustive)])
def test_the_recurrence_gives_the_sums_over_shapes(k):
    av = rising(k)
    found, counts = av.recurrence(), av.counts(80)
    assert (found.start, len(found.coefficients)) == (0, k // 2 + 1)
    assert counts == gessel.expanded(k - 1, 80)
    assert all(counts[n] == sum(by_shape(n, k - 1).values()) for n in (0, 3, k, k + 1, 22))


@pytest.mark.parametrize(("basis", "size"), [("4321", 30), ("12345", 18), ("654321", 13)])
def test_merged_states_and_brute_force_agree(basis, size, monkeypatch):
    av = Av(basis)
    av.recurrence()
    counts = av.counts(100)
    assert counts[7] == len(oracles.members([oracles.perm(basis)], 7))
    leave_out_the_monotone(monkeypatch)
    assert Av(basis).counts(size) == counts[: size + 1]


def test_published_formulas():
    # OEIS A005802, A047889 and A047890.
    assert repr(Av(1234).recurrence()).startswith("(n^2 + 8*n + 16)*c(n+2) - (10*n^2 + 42*n + 41)")
    assert Av(12345).counts(1000)[5:11] == [119, 694, 4582, 33324, 261808, 2190688]
    assert Av(654321).counts(1000)[6:11] == [719, 5003, 39429, 344837, 3291590]
    assert repr(Av(4321).asymptotics()) == "c_n ~ 81√3/(16π) · 9^n · n^(-4)"
    assert float(Av(12345).asymptotics().constant.center()) == pytest.approx(1536 / pi**1.5)
    assert Av(12345).asymptotics()._latex_().startswith(r"c_n \sim \frac{1536}{\pi^{3/2}}")


@pytest.mark.parametrize("k", [4, 5, 6, 7, 8, pytest.param(13, marks=pytest.mark.exhaustive)])
def test_the_counts_approach_the_leading_term(k):
    av = rising(k)
    term, counts = av.asymptotics(), av.counts(4000)
    half, whole = ((counts[n] / term(n)).log() for n in (2000, 4000))
    # The error is a series in 1/n, and this cancels its first term.
    assert abs(2 * whole - half) < abs(whole) / 50
    assert av.growth_rate() == (k - 1) ** 2 and (k - 1) ** 2 in av.growth_rate(prec=60)
    assert repr(pickle.loads(pickle.dumps(term))) == repr(term)


def test_the_equation_holds_for_the_bessel_functions():
    ((_, side),) = Av(54321).equations().items()
    x = side.numerator().base_ring()[["x"]].gen().add_bigoh(40)
    i0, i1 = (
        sum(x ** (2 * n + s) / (factorial(n) * factorial(n + s)) for n in range(20)) for s in (0, 1)
    )
    series = side.numerator()(x, 0, i0, i1) / side.denominator()(x, 0, i0, i1)
    assert [series[2 * n] * factorial(n) ** 2 for n in range(9)] == Av(12345).counts(8)
    assert "Gessel" in Av(54321).equations("monotone").describe()


@pytest.mark.parametrize(
    ("basis", "reason"),
    [("1234", r"n\^\(-4\).*negative integer"), ("54321", r"π\^\(3/2\)"), ("2143", "Regev")],
)
def test_the_algebraic_formulas_are_refused_with_the_reason(basis, reason):
    for name in ("minimal_polynomial", "closed_form", "generating_function"):
        with pytest.raises(NoRoute, match=f"(?s)not algebraic.*{reason}"):
            getattr(Av(basis), name)()
    with pytest.raises(NoRoute, match="no search was made"):
        Av(basis).by("descents").minimal_polynomial()


def test_the_route_takes_only_its_own_classes():
    assert Av(1234, 21345).recurrence() == Av(1234).recurrence()
    assert Av(1234, 4321, 21345).growth_rate() == 0
    for basis in ("123", "1324", "2143", "1234, 52341", "1234, 1243"):
        with pytest.raises(NoRoute, match="not one monotone pattern"):
            Av(basis).equations("monotone")


def test_a_long_pattern_has_what_is_cheap_and_is_refused_the_rest():
    av = rising(40)
    assert av.counts(41)[40:] == [factorial(40) - 1, factorial(41) - 40**2 - 1]
    assert av.growth_rate() == 39**2 and "…e" in repr(av.asymptotics())
    assert longest_rise(av.random_element(400)) < 40
    with pytest.raises(TooLarge, match="up to 20, not 40"):
        av.recurrence()
    with pytest.raises(TooLarge, match="determinant to size 5,000 would take"):
        av.counts(5000)
    with pytest.raises(TooLarge, match="a shape with 39 rows"):
        av.random_element(1000)


@pytest.mark.parametrize(("rows", "size", "bits"), [(3, 14, None), (4, 13, None), (3, 14, 6)])
def test_shapes_have_their_share_however_the_weights_are_rounded(rows, size, bits, monkeypatch):
    if bits:
        monkeypatch.setattr(shapes, "_precision", lambda *_: bits)
    found, rng = shapes.Shapes(rows, size), Random(1)
    complete(found.prepare())
    assert_fits(Counter(tuple(found.draw(rng)) for _ in range(600)), by_shape(size, rows))


def test_the_next_hook_has_exactly_its_marginal_law():
    found = shapes.Shapes(5, 4)
    complete(found.prepare())
    weights, exact, mixed = found._weights, Counter(), Counter()
    for others in combinations(set(range(9)) - {2}, 4):
        hooks = (2, *others)
        weight = prod((a - b) ** 2 for a, b in combinations(hooks, 2))
        exact.update(dict.fromkeys(others, weight * prod(weights[h] for h in hooks)))
    for steps in range(4):
        square = found._orthogonal_square([-2, 1], steps)
        masses = [w * sum(c * h**j for j, c in enumerate(square)) for h, w in enumerate(weights)]
        mixed.update({h: Fraction(mass, 4 * sum(masses)) for h, mass in enumerate(masses)})
    assert all(mixed[h] == Fraction(exact[h], sum(exact.values())) for h in range(9))


def test_the_permutations_of_a_shape_are_equally_likely():
    rng = Random(2)
    seen = Counter(of_shape([3, 2, 1, 0], rng) for _ in range(8000))
    assert len(seen) == 16**2 and {longest_rise(p) for p in seen} == {3}
    assert_fits(seen, dict.fromkeys(seen, 1))


@pytest.mark.parametrize(
    ("pattern", "size"),
    [("1234", 5), *(pytest.param(p, 7, marks=pytest.mark.exhaustive) for p in ("1234", "4321"))],
)
def test_members_are_uniform(pattern, size, monkeypatch):
    monkeypatch.setattr(shapes.costs, "RANKED_SIZE", 0)
    basis, rng = oracles.perm(pattern), Random(3)
    members = oracles.members([basis], size)
    draw = complete(MonotoneSeries(tuple(v - 1 for v in basis)).own_sampler(size))
    seen = Counter(tuple(v + 1 for v in draw(rng)) for _ in range(8 * len(members)))
    assert_fits(seen, dict.fromkeys(members, 1))


def test_large_members_avoid_the_pattern_and_obey_the_seed():
    set_random_seed(4)
    member = rising(8).random_element(1000)
    assert sorted(member) == list(range(1, 1001)) and longest_rise(member) == 7
    assert longest_rise(list(Av(4321).graded_component(400).random_element())[::-1]) == 3
    assert len(Av(4321).random_element(2000, tolerance=0.1)) == 2000
    set_random_seed(4)
    assert rising(8).random_element(1000) == member


def test_a_conjecture_and_the_command_line_say_what_is_proved(capsys):
    found = Av(2143).conjecture(60)
    assert found.is_proved and (found.polynomial, found.recurrence) == (None, Av(1234).recurrence())
    assert main(["4321", "--minimal-polynomial", "--conjecture"]) == 0
    printed = capsys.readouterr().out
    assert "not algebraic" in printed and "proved, so no conjecture is needed" in printed
