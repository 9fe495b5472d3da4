import random

import oracles
import pytest
from cases import CENSUS, PUBLISHED, guards, name_of, random_pin_basis, tight_chain

from sage_simplefin import PermutationClass
from sage_simplefin._deciding.conditions.families import FAMILIES

ALGORITHMS = ("sat", "product", "brv")


@pytest.mark.parametrize("algorithm", ["sat", "product"])
@pytest.mark.exhaustive
def test_census_in_all_symmetries(algorithm):
    assert len(CENSUS) == 373
    for case in CENSUS:
        for basis in oracles.symmetric_bases([oracles.perm(p) for p in case["basis"]]):
            verdict = PermutationClass(basis).has_finitely_many_simples(algorithm)
            assert verdict is case["finitely_many_simples"], basis


@pytest.mark.parametrize(
    "case", [c for c in PUBLISHED if "finitely_many_simples" in c], ids=name_of
)
def test_published_verdicts(case):
    for algorithm in ALGORITHMS:
        verdict = PermutationClass(case["basis"]).has_finitely_many_simples(algorithm)
        assert verdict is case["finitely_many_simples"]


@pytest.mark.parametrize(
    ("basis", "finite"),
    [
        ([], False),
        ([[]], True),
        ([[], [2, 1]], True),
        ([[1]], True),
        ([[1, 2]], True),
        ([[2, 3, 1], [2, 3, 1], [2, 4, 1, 3]], True),
        ([[1, 2, 3], [1, 2, 3, 4]], False),
        ([[4, 7, 2, 6, 3, 1, 5]], False),
    ],
)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_edge_cases(basis, finite, algorithm):
    av = PermutationClass(basis)
    assert av.has_finitely_many_proper_pin_permutations(algorithm) is finite
    verdict, certificate = av.has_finitely_many_simples(algorithm, certificate=True)
    assert verdict is finite and certificate.verify()


LEMMAS = {
    None: "123 2413 3412",
    1: "1243 1324 1423 1432 2431 3124 4123 4132 4231 4312",
    2: "2134 2143 3124 3142 3241 3412 4123 4132 4231 4312",
}


@pytest.mark.parametrize("wedge", LEMMAS)
@pytest.mark.exhaustive
def test_families_match_the_lemmas(wedge):
    classes = oracles.symmetric_bases([oracles.perm(p) for p in LEMMAS[wedge].split()])
    inside = [p for size in range(4, 8) for p in oracles.members(classes[0], size)]
    rng = random.Random(1)
    answers = []
    for _ in range(400):
        basis = []
        for index in rng.sample(range(8), rng.choice((4, 8, 8))):
            p = rng.choice(inside) if rng.random() < 0.85 else oracles.random_perm(rng, 5)
            basis.append(oracles.symmetries(p)[index])
        av = PermutationClass(basis)
        answers.append(
            av.has_finitely_many_wedge_simples(wedge)
            if wedge
            else av.has_finitely_many_parallel_alternations()
        )
        assert answers[-1] == all(any(oracles.avoids(p, c) for p in basis) for c in classes)
    assert 5 < sum(answers) < 395


@pytest.mark.exhaustive
def test_each_family_recognises_exactly_its_patterns():
    for family in FAMILIES:
        member = family.member(14)
        assert oracles.is_simple(member)
        for p in (p for size in range(6) for p in oracles.all_perms(size)):
            pattern = tuple(value - 1 for value in p)
            expected = oracles.contains(member, pattern)
            assert family.fits(pattern) == expected
            assert family.is_stopped_by(pattern) == expected


@pytest.mark.exhaustive
def test_pin_step_matches_a_search_over_pin_sequences():
    rng = random.Random(1)
    answers = []
    for _ in range(60):
        basis = random_pin_basis(rng, rng.randint(2, 5), (4, 4, 5))
        av = PermutationClass(basis + guards(11))
        assert av.has_finitely_many_parallel_alternations() and av.has_finitely_many_wedge_simples()
        answers.append(not oracles.has_pin_sequence(basis, 20))
        assert av.has_finitely_many_simples("product") == answers[-1], basis
        assert av.has_finitely_many_simples() == answers[-1], basis
    assert 10 < sum(answers) < 50


@pytest.mark.exhaustive
def test_sat_agrees_with_product():
    rng = random.Random(2)
    answers = []
    for _ in range(2500):
        av = PermutationClass(random_pin_basis(rng, rng.randint(1, 8), range(4, 8)))
        answers.append(av.has_finitely_many_proper_pin_permutations("product"))
        assert av.has_finitely_many_proper_pin_permutations("sat") == answers[-1], av
    assert 400 < sum(answers) < 2100


@pytest.mark.exhaustive
def test_brv_agrees_with_product():
    rng = random.Random(3)
    answers = []
    for _ in range(25):
        av = PermutationClass(random_pin_basis(rng, rng.randint(1, 4), (3, 4, 4, 5)))
        answers.append(av.has_finitely_many_proper_pin_permutations("product"))
        assert av.has_finitely_many_proper_pin_permutations("brv") == answers[-1], av
    assert 3 < sum(answers) < 22


@pytest.mark.parametrize(("size", "rate"), [(6, 0), (8, 0), (7, 0.2), (8, 0.3), (9, 0.6), (7, 1)])
@pytest.mark.exhaustive
def test_tight_pairs(size, rate):
    rng = random.Random(size)
    for _ in range(4):
        chain = list(tight_chain(rng, size, rate))
        assert len(chain) > 1
        for basis, finite in chain:
            assert PermutationClass(basis).has_finitely_many_simples("product") == finite
        for basis, finite in chain[-2:]:
            for image in oracles.symmetric_bases(basis):
                assert PermutationClass(image).has_finitely_many_simples() == finite


def test_long_patterns():
    identity = list(range(1, 3001))
    assert PermutationClass([identity, identity[::-1]]).has_finitely_many_simples()
    assert not PermutationClass([identity, *guards(500)]).has_finitely_many_simples()
    assert PermutationClass([identity[:100], 2413, 3142]).has_finitely_many_simples("product")


def test_refusals():
    av = PermutationClass("123")
    with pytest.raises(ValueError, match="unknown algorithm 'fast'"):
        av.has_finitely_many_simples("fast")
    with pytest.raises(ValueError, match="1, 2 or None"):
        av.has_finitely_many_wedge_simples(3)
    with pytest.raises(ValueError, match="up to size 8"):
        PermutationClass([range(1, 101)]).has_finitely_many_proper_pin_permutations("brv")
    with pytest.raises(ValueError, match="5000 pin words"):
        PermutationClass(oracles.all_perms(6)).has_finitely_many_proper_pin_permutations("brv")
