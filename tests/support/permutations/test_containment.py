import random

import oracles

from sage_simplefin import PermutationClass


def test_membership_matches_brute_force():
    rng = random.Random(1)
    answers = []
    for _ in range(3000):
        size = rng.randint(0, 13)
        text = oracles.random_perm(rng, size)
        if size and rng.random() < 0.5:
            text = oracles.decode(oracles.random_pin_word(rng, size, 0.4))
        pattern = oracles.random_perm(rng, rng.randint(0, 6))
        answers.append(text in PermutationClass([pattern]))
        assert answers[-1] != oracles.contains(text, pattern)
    assert 500 < sum(answers) < 2500


def test_long_pattern_is_found_in_a_long_text():
    rng = random.Random(2)
    text = oracles.decode(oracles.random_pin_word(rng, 300, 0.3))
    for _ in range(5):
        pattern = oracles.standardize([text[i] for i in sorted(rng.sample(range(300), 40))])
        assert text not in PermutationClass([pattern])
