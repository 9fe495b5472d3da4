import random
from itertools import product

import oracles
import pytest
from cases import direct_sum, random_pin_basis
from sage.combinat.finite_state_machine import Automaton
from sage.combinat.permutation import Permutation

from sage_simplefin import PermutationClass, PinWord, StateLimitError


def table_of(automaton):
    moves = {(t.from_state, t.word_in[0]): t.to_state for t in automaton.iter_transitions()}
    (start,) = automaton.initial_states()
    return start, moves


def accepts(table, word):
    state, moves = table
    for letter in word:
        state = moves.get((state, letter))
    return state is not None and state.is_final


def check_language(p, optimized):
    """Run beside the subset construction on all the pin words, so every word is compared."""
    automaton = Permutation(list(p)).pin_automaton(optimized)
    assert automaton.is_deterministic() and automaton.is_complete()
    (sink,) = automaton.final_states()
    assert all(move.to_state is sink for move in sink.transitions)
    start, moves = table_of(automaton)

    # A thread is the factors still to find, last first, and the rest of a word being matched.
    def step(threads, letter):
        after = set()
        for factors, rest in threads:
            if not rest:
                after.add((factors, ""))
            for word in [rest] if rest else [w[::-1] for w in oracles.phi(factors[0])]:
                if word[0] == letter:
                    after.add((factors, word[1:]) if word[1:] else (factors[1:], ""))
        return None if ((), "") in after else frozenset(after)

    threads = frozenset((tuple(oracles.factors(w)[::-1]), "") for w in oracles.pin_words(p))
    queue = [(start, threads, "")]
    seen = set(queue)
    for state, threads, last in queue:
        assert state.is_final == (threads is None)
        for letter in oracles.next_directions(last) if threads else "":
            item = (moves[state, letter], step(threads, letter), letter if optimized else "")
            if item not in seen:
                seen.add(item)
                queue.append(item)


@pytest.mark.parametrize("optimized", [True, False])
@pytest.mark.exhaustive
def test_exact_languages(optimized):
    rng = random.Random(1)
    small = [p for size in range(1, 5) for p in oracles.all_perms(size)]
    larger = [oracles.decode(oracles.random_pin_word(rng, n, 0.25)) for n in range(5, 11)]
    oscillation = oracles.decode("1URURU")
    special = [direct_sum((1,), oscillation), oracles.decode("13DLDLUR"), oracles.perm("4726315")]
    for p in small + larger + special + [oracles.random_perm(rng, 5) for _ in range(10)]:
        check_language(p, optimized)


@pytest.mark.exhaustive
def test_acceptance_is_containment():
    rng = random.Random(2)
    answers = []
    for p in random_pin_basis(rng, 60, range(3, 9)):
        tables = [table_of(Permutation(list(p)).pin_automaton(o)) for o in (True, False)]
        for _ in range(25):
            word = oracles.random_pin_word(rng, rng.randint(2, 20), 0)
            answers.append(oracles.contains(oracles.decode(word), p))
            assert {accepts(t, PinWord(word).phi()[::-1]) for t in tables} == {answers[-1]}
    assert 200 < sum(answers) < 1300


@pytest.mark.parametrize(
    ("word", "factor"),
    [(lambda n: "1" * n, 4), (lambda n: "1" + "UR" * n, 2), (lambda n: "1" + "ULDR" * n, 2)],
)
def test_growth_of_the_number_of_states(word, factor):
    small, large = (
        len(PinWord(word(n)).to_permutation().pin_automaton().states()) for n in (20, 40)
    )
    assert large <= factor * small


def test_empty_permutation_accepts_everything():
    assert Permutation([]).pin_automaton()("") and Permutation([]).pin_automaton()("UU")


@pytest.mark.parametrize("basis", ["Av()", "ε", "1", "12", "231", "2413, 3142", "1342, 25314"])
def test_class_automaton(basis):
    av = PermutationClass(basis)
    automaton = av.proper_pin_automaton()
    assert isinstance(automaton, Automaton) and automaton.is_deterministic()
    table, patterns = table_of(automaton), av.basis()
    members = {
        image[::-1]
        for length in range(1, 7)
        for word in oracles.strict_words(length)
        if oracles.avoids(oracles.decode(word), patterns)
        for image in oracles.phi(word)
    }
    words = ("".join(w) for length in range(8) for w in product("UDLR", repeat=length))
    assert {word for word in words if accepts(table, word)} == members


def test_state_limit_leaves_the_class_usable():
    av = PermutationClass("2413, 3142, 1234567")
    for call in (
        lambda: av.has_finitely_many_simples("product", max_states=3),
        lambda: av.has_finitely_many_proper_pin_permutations("brv", max_states=3),
        lambda: av.proper_pin_automaton(max_states=3),
        lambda: Permutation([1, 2, 3]).pin_automaton(max_states=3),
    ):
        with pytest.raises(StateLimitError, match="more than 3 states"):
            call()
    assert av.has_finitely_many_simples("product")
