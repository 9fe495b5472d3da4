import random

import oracles
import pytest
from cases import CENSUS, guards, tight_chain

from sage_simplefin import PermutationClass


def certify(basis, algorithm=None):
    return PermutationClass(basis).has_finitely_many_simples(algorithm, certificate=True)[1]


def altered(certificate, index, value):
    restore, (kind, version, data) = certificate.__reduce__()
    return restore(kind, version, (*data[:index], value, *data[index + 1 :]))


def check_simples(certificate, basis):
    for size in (0, 5, 12):
        simple = certificate.simple(size)
        assert len(simple) >= size and oracles.is_simple(simple) and oracles.avoids(simple, basis)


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
    monkeypatch.setattr("sage_simplefin._decision.verification._PRODUCT_BUDGET", 0)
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


def test_long_patterns_are_checked_too():
    identity = tuple(range(1, 301))
    basis = [identity, *guards(6)]
    certificate = certify(basis)
    assert certificate.verify()
    assert certificate.simple(2000) in PermutationClass(basis)
    assert not altered(certificate, 1, ("UR",)).verify()
