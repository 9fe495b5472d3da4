import random

import oracles
import pytest
from cases import CENSUS, guards, random_bases, tight_chain, zero_based

from sage_simplefin import PermutationClass, PinWord, StateLimitError
from sage_simplefin._deciding.conditions.evidence import Period
from sage_simplefin._deciding.conditions.families import FAMILIES
from sage_simplefin._deciding.conditions.sat import decide_pins_by_sat
from sage_simplefin._deciding.conditions.short_patterns import decide_by_short_patterns
from sage_simplefin._deciding.conditions.verification import verify


def certify(basis, algorithm=None):
    return PermutationClass(basis).has_finitely_many_simples(algorithm, certificate=True)[1]


def altered(certificate, index, value):
    restore, (kind, version, data), _ = certificate.__reduce__()
    return restore(kind, version, (*data[:index], value, *data[index + 1 :]))


def check_simples(certificate, basis):
    for size in (0, 5, 12):
        simple = certificate.simple(size)
        assert len(simple) >= size and oracles.is_simple(simple) and oracles.avoids(simple, basis)


@pytest.mark.exhaustive
@pytest.mark.parametrize("algorithm", ["sat", "product"])
def test_census(algorithm):
    kinds = set()
    for case in CENSUS:
        basis = [oracles.perm(p) for p in case["basis"]]
        certificate = certify(basis, algorithm)
        assert certificate.verify()
        if case["finitely_many_simples"]:
            assert len(certificate.family_stoppers()) == 20
            pins = PermutationClass(certificate.pin_stoppers())
            assert pins.has_finitely_many_proper_pin_permutations("product")
        else:
            check_simples(certificate, basis)
            kinds.add(certificate.family()[0])
    assert len(kinds) == 4


@pytest.mark.exhaustive
@pytest.mark.parametrize(("size", "rate"), [(8, 0), (9, 0.2), (10, 0.5)])
def test_tight_chains_and_tampering(size, rate):
    *infinite, (last, _) = tight_chain(random.Random(size), size, rate)
    for basis, _ in infinite:
        for algorithm in ("sat", "product"):
            certificate = certify(basis, algorithm)
            assert certificate.verify()
            check_simples(certificate, basis)
            assert not altered(certificate, 0, last).verify()
    finite = certify(last)
    assert finite.verify()
    assert not altered(finite, 2, last[:-1]).verify()
    assert not altered(finite, 0, last[:-1]).verify()


def test_refutation_does_not_lean_on_the_product(monkeypatch):
    monkeypatch.setattr("sage_simplefin._deciding.conditions.verification._PRODUCT_BUDGET", 0)
    *_, (before, _), (last, _) = tight_chain(random.Random(1), 14, 0.4)
    assert certify(last).verify() and not altered(certify(last), 2, before).verify()


def test_tampered_witnesses():
    period = certify("321, 2341, 3412, 4123")
    for witness in (("UL",), ("ULDR",), ("U",), ("UUR",), ("URU",), ("",), ("XY",)):
        assert not altered(period, 1, witness).verify()
    family = certify("123")
    assert not altered(family, 1, ("parallel alternations", "identity")).verify()
    assert not altered(family, 1, ("spirals", "identity")).verify()


def test_tampered_stoppers():
    certificate = certify("2413, 3142")
    families = certificate._data()[1]
    swapped = ((*families[0][:2], (3, 1, 4, 2)), *families[1:])
    foreign = ((*families[0][:2], (1, 2)), *families[1:])
    for value in (families[1:], swapped, foreign):
        assert not altered(certificate, 1, value).verify()
    for value in ((), ((2, 4, 1, 3),), ((1, 2),)):
        assert not altered(certificate, 2, value).verify()


def test_malformed_certificates():
    finite = certify("2413, 3142")
    patterns, families, _ = finite._data()
    wrong = (*families[0][:2], (3, 1, 4, 2))
    for repeated in ((wrong, *families), (*families, families[0])):
        assert not altered(finite, 1, repeated).verify()
    for certificate in (finite, certify("123"), certify("321, 2341, 3412, 4123")):
        for junk in ((1, 1, 1), (7, 8, 9, 10, 11), (0, 2, 1), (3.0, 2.0, 1.0)):
            assert not altered(certificate, 0, (*certificate._data()[0], junk)).verify()
    assert finite.permutation_class() == PermutationClass(patterns)


def test_the_automaton_checks_a_verdict_by_itself(monkeypatch):
    monkeypatch.setattr("sage_simplefin._face.results.certificates.verify", lambda *_: True)
    finite, infinite = certify("123, 3142, 362514"), certify("123, 3142")
    assert finite.verify() and infinite.verify()
    assert not altered(finite, 0, infinite._data()[0]).verify()
    assert not altered(infinite, 0, finite._data()[0]).verify()


def test_slices_of_the_solver_make_progress(monkeypatch):
    monkeypatch.setattr("sage_simplefin._deciding.conditions.solver._PROPAGATIONS_PER_SLICE", 10)
    oscillation = PinWord("1" + "UR" * 300).to_permutation()
    assert certify([321, 2341, 3412, 4123, oscillation]).verify()


def test_brv_gives_advice_that_helps(monkeypatch):
    monkeypatch.setattr("sage_simplefin._deciding.conditions.brv.MAX_STATES", 5)
    av = PermutationClass("2413, 3142")
    with pytest.raises(StateLimitError, match="whatever max_states is"):
        av.has_finitely_many_simples("brv")
    with pytest.raises(StateLimitError, match="raise max_states"):
        av.has_finitely_many_simples("brv", max_states=3)


def test_infinite_families_are_all_the_obstacles():
    for basis in random_bases(1, 12, bool, sizes=(4,), most=3):
        av = PermutationClass(basis)
        found = av.infinite_families()
        assert bool(found) != av.has_finitely_many_simples()
        assert all(why.permutation_class() == av for why in found)
        named = {why.family() for why in found}
        for family in FAMILIES:
            assert (tuple(family) in named) == oracles.avoids(family.member(10), basis)
        periods = [why for why in found if why.family()[0] == "proper pin sequences"]
        assert len(periods) == (not av.has_finitely_many_proper_pin_permutations("product"))
        assert all(oracles.avoids(why.simple(12), basis) for why in periods)
    assert len(PermutationClass([]).infinite_families()) == 21


def test_short_patterns_agree_with_the_solver():
    shortcuts = 0
    for basis in random_bases(2, 300, bool, sizes=(4, 5, 5, 5, 6), most=12):
        patterns = zero_based(basis)
        quick = decide_by_short_patterns(patterns)
        shortcuts += quick is not None
        assert quick is None or type(quick) is type(decide_pins_by_sat(patterns))
        if isinstance(quick, Period):
            assert verify(patterns, quick)
    assert shortcuts > 150


def test_long_patterns_are_checked_too():
    identity = tuple(range(1, 301))
    basis = [identity, *guards(6)]
    certificate = certify(basis)
    assert certificate.verify()
    assert certificate.simple(2000) in PermutationClass(basis)
    assert not altered(certificate, 1, ("UR",)).verify()
