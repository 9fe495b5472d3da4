"""A subset given by patterns may have no member of one size and some of the next."""

from math import comb

import pytest

from sage_simplefin import Av, NoRoute, guess_basis, limits, wilf_classes
from sage_simplefin.patterns import Consecutive, Mesh, Vincular

ALL = Av([])


def test_symmetries_carry_the_patterns():
    mesh = Mesh(231, [(0, 1), (3, 2)])
    first = Av(1342).avoiding(mesh).containing("2-13", 2)
    second = Av(1423).avoiding(mesh.inverse()).containing(Vincular("2-13").inverse(), 2)
    assert first.is_wilf_equivalent(second, True) == (True, "inverse")
    assert Av(231).by("2-13").is_wilf_equivalent(Av(132).by("31-2"), True) == (True, "reverse")
    assert ALL.containing(132, 1).is_wilf_equivalent(ALL.containing(231, 2), True) == (False, 3)
    assert ALL.avoiding("1-23").is_wilf_equivalent(ALL.avoiding("2-13"), True) == (False, 4)


def test_theorems_serve_only_where_the_subset_is_a_class():
    limits.search = 1000
    _, chain = ALL.avoiding(1234).is_wilf_equivalent(Av(2143), True)
    assert list(chain)[-1][0] == Av(2143) and repr(chain).startswith("Av(1234)\n")
    assert ALL.containing(123, 1).is_wilf_equivalent(ALL.containing(213, 1), True) == (False, 4)
    assert ALL.avoiding(Consecutive(123)).is_wilf_equivalent(Av(213), True) == (False, 4)


def test_equal_zeros_prove_nothing():
    first, second = (Av(132).containing(21, times) for times in (40, 41))
    assert first.is_wilf_equivalent(second, True, seconds=300) == (False, 10)


@pytest.mark.exhaustive
def test_the_twelve_patterns_with_one_dash():
    """Claesson: eight give the Bell numbers, and four the Catalan numbers."""
    words = ["123", "132", "213", "231", "312", "321"]
    dashed = [f"{word[:cut]}-{word[cut:]}" for word in words for cut in (1, 2)]
    limits.search = 1000
    bell, catalan = wilf_classes([ALL.avoiding(pattern) for pattern in dashed], seconds=3)
    assert (len(bell), bell.is_proved, len(catalan)) == (8, False, 4)
    assert repr(catalan).startswith("{Av(), avoiding 13-2; Av(), avoiding 2-13;")
    with pytest.raises(NoRoute, match="nothing more is proved"):
        bell[0].is_wilf_equivalent(ALL.avoiding("1-32"), seconds=0.1)


def test_leading_zeros_are_no_conjecture():
    guess = Av(132, 213).containing(21, 400).conjecture(1, counts=[0] * 29)
    assert not guess and "a guess needs 803" in repr(guess)


def test_given_counts_may_begin_at_the_first_member():
    subset = Av(132).containing(21, 10)
    counts = subset.counts(13)
    assert counts.index(1) == 5
    assert "given counts reach size 13" in repr(subset.conjecture(1, counts[5:]))


def test_a_late_member_shows_that_there_is_no_basis():
    with pytest.raises(ValueError, match="not closed under patterns.*of size 7"):
        guess_basis(ALL.containing(1234567), 7)
    assert guess_basis(ALL.avoiding("2-13"), 7).permutation_class() == Av(213)


def test_counting_and_iteration_go_past_a_zero():
    subset = ALL.containing(132, 1)
    assert subset.counts(2) == [0, 0, 0] and next(iter(subset)) == [1, 3, 2]
    assert subset.counts(9)[3:] == [comb(2 * n - 3, n - 3) for n in range(3, 10)]
    finite = Av(123, 321).containing(2143)
    assert list(finite) == [[2, 1, 4, 3]] and finite.counts_within(300)[:5] == [0, 0, 0, 0, 1]
