"""What certificates, automata and specifications say of themselves, against brute force."""

import json
import pickle
import re

import oracles
import pytest
from cases import random_bases, some
from sage.combinat.permutation import Permutation
from sage.misc.persist import dumps, loads

from sage_simplefin import Av, PinWord
from sage_simplefin._cli.main import main
from sage_simplefin._face.automaton_plot import layout_of
from sage_simplefin._face.results.certificates import PartialCertificate
from sage_simplefin._support.permutations.containment import occurrence

FINITE = list(random_bases(32, 24, lambda av: av.has_finitely_many_simples(), (3, 4, 4, 5), 3))


def unwrapped(text):
    return re.sub(r"\n +", " ", text).splitlines()


@pytest.mark.parametrize("basis", some([[(1, 3, 2, 4), (4, 3, 2, 1)], *FINITE], 6), ids=str)
def test_the_longest_pin_permutation_and_simple(basis):
    av = Av(basis)
    _, why = av.has_finitely_many_simples(certificate=True)
    longest = why.longest_proper_pin_permutation()
    assert longest in av and longest.is_proper_pin_permutation()
    assert not oracles.has_pin_sequence(basis, len(longest) + 1)
    assert f"pin-permutation of the class has size {len(longest)}\n" in repr(why)
    if found := re.search(r"longest simple has size (\d+)", repr(why)):
        assert int(found[1]) == len(av.simples().last())


def test_the_smallest_classes_have_certificates_that_show():
    for basis, size in (("1", 0), ("12, 21", 1), ("12", 2)):
        _, why = Av(basis).has_finitely_many_simples(certificate=True)
        assert len(why.longest_proper_pin_permutation()) == size and len(why.plot())
    assert "longest" not in repr(Av([[]]).has_finitely_many_simples(certificate=True)[1])


def test_an_occurrence():
    text = (1, 3, 5, 7, 0, 2, 4, 6)
    assert oracles.standardize([text[k] for k in occurrence(text, (1, 3, 0, 2))]) == (2, 4, 1, 3)


@pytest.mark.parametrize("basis", ["2413", "321", "321, 2341, 3412, 4123", "231", "1243, 3142"])
def test_each_condition_has_a_certificate(basis):
    av = Av(basis)
    for ask in (
        av.has_finitely_many_parallel_alternations,
        av.has_finitely_many_wedge_simples,
        lambda **options: av.has_finitely_many_wedge_simples(2, **options),
        av.has_finitely_many_proper_pin_permutations,
    ):
        answer, why = ask(certificate=True)
        assert answer is ask() and why.verify() and loads(dumps(why)) == why
        assert ("has finitely many" in repr(why)) == answer and "finitely many simple" not in (
            repr(why) if answer else ""
        )


def test_a_false_partial_certificate_is_rejected():
    _, why = Av(2413).has_finitely_many_wedge_simples(1, certificate=True)
    patterns, families, pins, kind = why._data()
    for data in (
        (patterns, families[1:], pins, kind),
        (patterns, families, pins, kind.replace("1", "2")),
        (patterns, (), patterns, "proper pin sequences"),
        (patterns, (), pins, "anything"),
        (((1, 2, 4, 3),), tuple((*f[:2], (1, 2, 4, 3)) for f in families), pins, kind),
    ):
        assert not PartialCertificate._from_data(*data).verify()


def test_the_families_share_a_heading():
    families = Av(1234).infinite_families()
    assert repr(families).count("has infinitely many") == 1 and len(families) > 2
    assert repr(families).count("it holds all") == len(families)
    assert type(pickle.loads(pickle.dumps(families))) is list and Av(231).infinite_families() == []


def configuration_after(p, steps):
    entries = "".join(str(v) if v <= steps else "◇" for v in p)
    return re.sub("◇+", "◇", entries)


def test_a_configuration_leads_to_its_state():
    av = Av(321, 3142, 23451)
    automaton, seen = av.insertion_automaton(), {}
    assert automaton.direction == "bottom"
    for p in (p for n in range(2, 8) for p in av.graded_component(n)):
        word = p.insertion_encoding(automaton.direction)
        for steps in range(1, len(p)):
            state = automaton.process(word[:steps])[1].label()
            seen.setdefault(state, set()).add(configuration_after(p, steps))
    for state, configurations in seen.items():
        shown = automaton.describe(state)
        assert len(shown.replace("◇", "")) == min(len(c.replace("◇", "")) for c in configurations)
        assert shown in configurations
    assert automaton.describe(automaton.state(0)) == "◇"
    with pytest.raises(ValueError, match="is no state"):
        automaton.describe(999)


@pytest.mark.parametrize("p", [[2, 3, 1], [1, 3, 2, 4], [2, 4, 1, 3]], ids=str)
def test_what_is_left_of_a_pattern_is_enough(p):
    automaton, checked = Permutation(p).pin_automaton(optimized=False), 0
    words = [PinWord(word).phi()[::-1] for word in oracles.strict_words(4)]
    for state in automaton.states()[::3]:
        start, _, meaning = automaton.describe(state).partition(": ")
        assert (
            automaton.process(start.removeprefix("after ").replace("at the start", ""))[1] is state
        )
        assert ("is found" in meaning) == state.is_final
        if left := re.match(r"(\d+) is left of", meaning):
            inner = Permutation(list(map(int, left[1]))).pin_automaton(optimized=False)
            for word in filter(inner, words[::4]):
                assert automaton.process(word, initial_state=state)[0]
                checked += 1
    assert checked


def test_the_cycles_are_marked_and_no_arrow_crosses_a_state():
    minimal = Av(321, 2341, 3412, 4123).proper_pin_automaton().minimization()
    layout = layout_of(minimal)
    assert sorted(arrow.label for arrow in layout.arrows if arrow.is_on_a_cycle) == list("DLRU")
    for arrow in layout.arrows:
        controls = arrow.controls
        for a, b, c, d in zip(controls[::3], controls[1::3], controls[2::3], controls[3::3]):
            for t in (0.25, 0.5, 0.75):
                at = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
                assert all(abs(at - state.place) > 0.9 * layout.radius for state in layout.states)
    finite = layout_of(Av(231).proper_pin_automaton().minimization().completion())
    assert not any(arrow.is_on_a_cycle for arrow in finite.arrows)


def kind_of(p):
    if len(p) == 1:
        return "1"
    for name, q in (("sums", p), ("skew sums", p[::-1])):
        if any(max(q[:k]) == k for k in range(1, len(q))):
            return name
    return "inflations of simples"


def fits(p, description):
    for condition in description.split("; or "):
        nouns, _, clauses = condition.partition(" that ")
        kinds = re.split(", or the |, | and ", nouns.removeprefix("the "))
        contained, _, avoided = clauses.partition("avoid")
        patterns = [map(oracles.perm, re.findall(r"\d+", part)) for part in (contained, avoided)]
        has_all = all(oracles.contains(p, q) for q in patterns[0])
        if {"members", kind_of(p)} & set(kinds) and has_all and oracles.avoids(p, [*patterns[1]]):
            return True
    return False


def derived(rules, size):
    """Return the members of each type by size, as tuples of permutations, from the rules alone."""
    known = {}

    def tuples(names, size):
        if not names:
            return [()] * (size == 0)
        return [
            (*first, *rest)
            for share in range(1, size + 2 - len(names))
            for first in members(names[0], share)
            for rest in tuples(names[1:], size - share)
        ]

    def members(name, size):
        if name == "1":
            return [((1,),)] * (size == 1)
        if (name, size) not in known:
            known[name, size] = [
                children if skeleton is None else (oracles.inflate(skeleton, children),)
                for skeleton, parts in rules[name]
                for children in (
                    members(parts[0], size) if len(parts) == 1 else tuples(parts, size)
                )
            ]
        return known[name, size]

    return {name: [each for n in range(1, size + 1) for each in members(name, n)] for name in rules}


@pytest.mark.parametrize(
    "basis", some(["2413, 3142, 23415, 43215", "1324, 4321", *FINITE], 5), ids=str
)
def test_each_type_is_what_its_description_says(basis):
    av = Av(basis)
    if av.simples().cardinality() > 600:
        pytest.skip("its specification is too large")
    specification = av.specification()
    types = derived(specification.rules(), 6)
    members = [p for n in range(1, 7) for p in oracles.members(list(map(tuple, av.basis())), n)]
    lines = unwrapped(specification.describe())
    assert len(lines) == len(specification)
    for name, description in (line.split(": ") for line in lines):
        if name.startswith("W"):
            assert {len(each) for each in types[name]} <= {int(description.split()[2])}
        else:
            assert sorted(p for (p,) in types[name]) == sorted(
                p for p in members if fits(p, description)
            )
    assert unwrapped(loads(dumps(specification)).equations().describe()) == lines


def test_the_unknowns_of_an_automaton_count_what_they_say():
    equations = Av(123, 3142).equations()
    assert unwrapped(equations.describe())[1:] == [
        "T1: the ways to fill the slots of 1◇, read from the left",
        "T2: the ways to fill the slots of ◇1◇, read from the left",
    ]
    x, whole, _, two = next(iter(equations)).parent().gens()
    # The first letter fills the slot, leaves one on either side, or leaves two.
    assert equations[whole].monomial_coefficient(x * two) == 1
    assert "no short description" in Av(321).equations().describe()


def test_b_files(capsys):
    assert Av(231).only("involutions").b_file(3) == "0 1\n1 1\n2 2\n3 4\n"
    with pytest.warns(UserWarning, match="1,000 digits"):
        assert len(Av([]).b_file(2000).split()[-1]) > 5000
    with pytest.raises(ValueError, match="one statistic, not 2"):
        Av(231).by("descents", "peaks").b_file(3)
    assert main(["132", "--b-file", "3", "--by", "descents"]) == 0
    assert capsys.readouterr().out == "0 1\n1 1\n2 1\n3 1\n4 1\n5 3\n6 1\n"
    assert main(["132", "--b-file", "2", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["b_file"] == "0 1\n1 1\n2 2\n"
    with pytest.raises(SystemExit):
        main(["132", "--b-file", "3", "--counts", "0"])


def test_a_leading_term_has_values():
    av = Av(2413, 3142)
    assert av.asymptotics()(4000) / av.counts(4000)[-1] == pytest.approx(1, abs=1e-3)
    terms = Av(231, 312).only("up_down", "even").asymptotics()
    assert [float(terms(n)) for n in range(4, 8)] == pytest.approx([0, 1, 1, 0])
    with pytest.raises(TypeError, match="must be an integer"):
        av.asymptotics()(2.5)


def test_print_shows_the_whole_basis_and_messages_do_not():
    av = Av([p for p in oracles.all_perms(5) if p != (1, 2, 3, 4, 5)])
    assert Av(str(av)) == av and "..." in repr(av)
    with pytest.raises(ValueError, match=r"\.\.\. \(119 patterns\)"):
        av.random_element()
