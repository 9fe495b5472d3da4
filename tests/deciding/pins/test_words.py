import random

import oracles
import pytest

from sage_simplefin import PinWord


def random_words(seed, count, longest):
    rng = random.Random(seed)
    return [
        oracles.random_pin_word(rng, rng.randint(1, longest), rng.random()) for _ in range(count)
    ]


def test_decoding_and_kinds():
    for word in random_words(1, 1000, 20):
        w = PinWord(word)
        assert str(w) == word and tuple(w.to_permutation()) == oracles.decode(word)
        assert [str(f) for f in w.factors()] == oracles.factors(word)
        numerals = [i for i, letter in enumerate(word) if letter.isdigit()]
        assert (w.is_strict(), w.is_quasi_strict()) == (numerals == [0], numerals == [0, 1])


def test_phi_and_its_inverse():
    for word in (w for length in range(1, 6) for w in oracles.strict_words(length)):
        images = PinWord(word).phi()
        images = [images] if len(word) > 1 else list(images)
        assert sorted(images) == sorted(oracles.phi(word))
        assert {str(PinWord.phi_inverse(image)) for image in images} == {word}


def quadrants(word):
    """Read them off the diagram: a first pin in front of the word plays its origin."""
    p = oracles.decode("1" + word)
    orders = oracles.pin_representations(p)
    points = next(order for order in orders if oracles.letters(order) == word)
    (x0, y0), *pins = points
    return [{(1, 1): 1, (0, 1): 2, (0, 0): 3, (1, 0): 4}[x > x0, y > y0] for x, y in pins]


def test_quadrants_match_the_diagram():
    for word in random_words(2, 300, 7):
        assert [PinWord(word).quadrant(i + 1) for i in range(len(word))] == quadrants(word)


def precedes(factors, word, where, free=0):
    if not factors:
        return True
    first = factors[0]
    return any(
        precedes(factors[1:], word, where, start + len(first))
        for start in range(free, len(word))
        if word.startswith(first, start)
        or (
            start > free
            and not word[start].isdigit()
            and where[start] == int(first[0])
            and word.startswith(first[1:], start + 1)
        )
    )


def test_order_matches_its_definition():
    answers = []
    for large in random_words(3, 100, 8):
        where = quadrants(large)
        for small in random_words(len(answers), 40, 4):
            answers.append(PinWord(small).precedes(PinWord(large)))
            assert answers[-1] == precedes(oracles.factors(small), large, where)
    assert 300 < sum(answers) < 3000


def test_order_gives_pattern_containment():
    words = {p: oracles.pin_words(p) for size in (2, 3, 4) for p in oracles.all_perms(size)}
    for large in random_words(4, 40, 9):
        for pattern, small in words.items():
            expected = oracles.contains(oracles.decode(large), pattern)
            assert any(PinWord(u).precedes(large) for u in small) == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PinWord("U1"), "begins with the direction"),
        (lambda: PinWord("1LR"), "letters 2 and 3"),
        (lambda: PinWord("15"), "letter 2 is '5'"),
        (lambda: PinWord(None), "not a word"),
        (lambda: PinWord("12").phi(), "strict"),
        (lambda: PinWord("12").quadrant(0), "at least 1"),
        (lambda: PinWord("12").quadrant(3), "at most 2"),
        (lambda: PinWord.phi_inverse("U"), "two letters"),
        (lambda: PinWord.phi_inverse("UD"), "alternate"),
    ],
)
def test_refusals(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
